//! Membership in a kernel modulo primes, from values on a grid.
//!
//! On a free chart, a form of R/I has coordinates that are forms in the parameters. These are zero if they vanish on a
//! simplex of integer points of their degree.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::Result;
use crate::arith::{LANES, LaneField, LaneMask, Lanes, Residues, TILE};
use crate::groebner::points::{Horner, Products, Source};
use crate::poly::{Monomial, MonomialIdeal, RawPoly};
use crate::watch::Watch;

/// The coordinates of the points that are evaluated together.
const BATCH: usize = 32;

/// The monomials of each degree up to `top`.
fn monomials(variables: usize, top: u64, watch: &dyn Watch) -> Result<Vec<Vec<Monomial>>> {
    let (all, mut lists) = (Vec::from_iter(0..variables), vec![vec![Monomial::one()]]);
    for degree in 0..top as usize {
        watch.poll()?;
        let next = MonomialIdeal::default().next_standard(&lists[degree], &all)?;
        lists.push(next.into_iter().map(|entry| entry.0).collect());
    }
    Ok(lists)
}

/// The parameters of the grid for a monomial: its exponents, with 1 in place of the last.
fn place(monomial: &Monomial, count: usize) -> Vec<u32> {
    (0..count).map(|at| if at + 1 < count { monomial.exponent(at) } else { 1 }).collect()
}

fn parameters(field: &LaneField, values: &[u32]) -> Vec<Lanes> {
    values.iter().map(|&value| field.element([value; LANES])).collect()
}

/// What is checked of some forms of one degree, under a source with one chart or two free ones.
pub(super) enum Check<'a> {
    /// Their values at the images of a grid.
    Image { source: &'a Source, polys: &'a [RawPoly], horner: Horner, grid: Vec<Vec<u32>> },
    /// In each bidegree, F(x + z) is a bilinear form in the values of the monomials of x and of z.
    Join {
        source: &'a Source,
        polys: &'a [RawPoly],
        monomials: Vec<Vec<Monomial>>,
        grids: Vec<Vec<Vec<Monomial>>>,
    },
}

impl<'a> Check<'a> {
    /// For free charts. `step` is the degree of the source's forms, of which there are `count`.
    pub(super) fn new(
        source: &'a Source,
        polys: &'a [RawPoly],
        count: usize,
        step: u64,
        watch: &dyn Watch,
    ) -> Result<Self> {
        let top = polys[0].lead().degree() * step;
        let grids: Vec<_> = source
            .charts
            .iter()
            .map(|chart| monomials(chart.dimension, top, watch))
            .collect::<Result<_>>()?;
        if grids.len() > 1 {
            return Ok(Self::Join { source, polys, monomials: monomials(count, top, watch)?, grids });
        }
        let grid = grids[0][top as usize].iter().map(|monomial| place(monomial, source.charts[0].dimension));
        Ok(Self::on_grid(source, polys, count, grid.collect()))
    }

    /// For one chart, and the parameters of some points.
    pub(super) fn on_grid(
        source: &'a Source,
        polys: &'a [RawPoly],
        count: usize,
        grid: Vec<Vec<u32>>,
    ) -> Self {
        Self::Image { source, polys, horner: Horner::new(polys, count), grid }
    }

    /// The lanes in which some form does not lie in the kernel, and those that decide nothing. The primes are above the
    /// degree of the grid.
    pub(super) fn failures(&self, field: &LaneField, watch: &dyn Watch) -> Result<[LaneMask; 2]> {
        let (Self::Image { source, polys, .. } | Self::Join { source, polys, .. }) = self;
        let mut residues = Residues::new(field);
        let of = |poly: &RawPoly| Vec::from_iter(poly.coefficients().map(|c| residues.of(c)));
        let (coefficients, sampler) = (Vec::from_iter(polys.iter().map(of)), source.sampler(field));
        let mut failed = LaneMask::ZERO;
        match self {
            Self::Image { horner, grid, .. } => {
                let check = |points: &[Vec<u32>]| {
                    watch.poll()?;
                    let batch =
                        sampler.batch(&Vec::from_iter(points.iter().map(|point| parameters(field, point))));
                    Ok(Lanes::any_nonzero(horner.values(field, &coefficients, &batch, 0).iter().flatten()))
                };
                let batches = grid.par_chunks((BATCH / source.size()).max(1).next_multiple_of(TILE));
                failed = batches.map(check).try_reduce(|| failed, |a, b| Ok(a | b))?;
            }
            Self::Join { monomials, grids, .. } => {
                failed = of_join(source, polys, &coefficients, monomials, grids, field, watch)?;
            }
        }
        Ok([failed & !sampler.dropped, sampler.dropped])
    }
}

/// F(x + z) is the sum of F_(a+b)·(a + b)!·x^a/a!·z^b/b!.
fn of_join(
    source: &Source,
    polys: &[RawPoly],
    coefficients: &[Vec<Lanes>],
    monomials: &[Vec<Monomial>],
    grids: &[Vec<Vec<Monomial>>],
    field: &LaneField,
    watch: &dyn Watch,
) -> Result<LaneMask> {
    let top = monomials.len() - 1;
    let mut factorials = vec![field.one()];
    (1..=top).for_each(|k| factorials.push(field.mul(factorials[k - 1], field.element([k as u32; LANES]))));
    let inverses = Vec::from_iter(factorials.iter().map(|&factorial| field.invert(factorial)));
    let scaled =
        |c: Lanes, m: &Monomial, by: &[Lanes]| m.factors().fold(c, |c, (_, e)| field.mul(c, by[e as usize]));
    // A row for each monomial over its factorial, with its coordinates at every point.
    let table = |factor: usize, degree: usize| -> Result<Vec<Lanes>> {
        let (chart, monomials) = (&source.charts[factor], &monomials[degree]);
        let (constants, grid) = (chart.constants(field, &mut { LaneMask::ZERO }), &grids[factor][degree]);
        let last = chart.free.iter().flatten().last();
        let products =
            Products::new(&Vec::from_iter(monomials.iter().map(|m| m.restrict(|v| Some(&v) != last))));
        let (size, width) = (chart.size, grid.len() * chart.size);
        let mut rows = vec![Lanes::ZERO; monomials.len() * width];
        for (at, point) in grid.iter().enumerate() {
            watch.poll()?;
            let point = chart.point(field, &constants, &parameters(field, &place(point, chart.dimension)));
            for (row, values) in rows.chunks_mut(width).zip(products.values(field, &point).chunks(size)) {
                row[at * size..][..size].copy_from_slice(values);
            }
        }
        rows.chunks_mut(width)
            .zip(monomials)
            .for_each(|(row, m)| field.scale(row, scaled(field.one(), m, &inverses)));
        Ok(rows)
    };
    // Exponents as digits, so that the key of a product is the sum of the keys.
    let key =
        |m: &Monomial| m.factors().map(|(v, e)| u64::from(e) * (top as u64 + 1).pow(v as u32)).sum::<u64>();
    let keys = Vec::from_iter(monomials.iter().map(|list| Vec::from_iter(list.iter().map(key))));
    let terms = |(poly, coefficients): (&RawPoly, &Vec<Lanes>)| {
        FxHashMap::from_iter(
            poly.monomials().zip(coefficients).map(|(m, &c)| (key(m), scaled(c, m, &factorials))),
        )
    };
    let terms = Vec::from_iter(polys.iter().zip(coefficients).map(terms));
    let is_symmetric = std::sync::Arc::ptr_eq(&source.charts[0], &source.charts[1]);
    let (mut failed, mut left) = (LaneMask::ZERO, Vec::new());
    for low in 0..=if is_symmetric { top / 2 } else { top } {
        let (high, first, second) = (top - low, table(0, top - low)?, table(1, low)?);
        let (height, width) = (first.len() / keys[high].len(), second.len() / keys[low].len());
        for terms in &terms {
            let mut sum = vec![Lanes::ZERO; height * width];
            for (outer, first) in keys[high].chunks(64).zip(first.chunks(64 * height)) {
                watch.poll()?;
                left.clear();
                for a in outer {
                    left.extend(
                        keys[low].iter().map(|b| terms.get(&(a + b)).copied().unwrap_or(Lanes::ZERO)),
                    );
                }
                let mut partial = vec![Lanes::ZERO; outer.len() * width];
                field.subtract_product(&mut partial, &left, &second, width, 0..width);
                left.clear();
                (0..height).for_each(|column| left.extend(first[column..].iter().step_by(height)));
                field.subtract_product(&mut sum, &left, &partial, width, 0..width);
            }
            failed |= Lanes::any_nonzero(&sum);
        }
    }
    Ok(failed)
}

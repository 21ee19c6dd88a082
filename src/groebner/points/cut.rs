//! The points of a chart that a map sends into a hyperplane u = c·v.
//!
//! On a line of parameters, with coordinate t, the chart is a free module over k[t]. Its quotient by the form u - c·v is
//! a finite algebra, and the other forms over v are the coordinates of a point in it.

use super::chart::Chart;
use super::products::Point;
use super::source::{Sampler, Source};
use crate::Result;
use crate::arith::{Echelon, LANES, LaneField, LaneMask, Lanes, solve};
use crate::poly::RawPoly;
use crate::watch::{Unwatched, Watch};

/// The largest dimension of that algebra, and the most values of t.
const LARGEST_SIZE: usize = 128;

/// For each form and each generator of the module, their product: its coordinates at 1, then at t, and so on.
pub(super) struct Line(Vec<Vec<Vec<Lanes>>>);

/// How the algebra is found. A *column* is a power of t times a generator, and its *level* is its degree as a form.
#[derive(Clone)]
pub(super) struct Cut {
    /// For a torus, the one parameter that moves. Otherwise all do.
    parameter: Option<usize>,
    /// The least and the highest power of t in a product. The least is a common factor, and is left out.
    powers: [usize; 2],
    /// What a form adds to a level.
    step: usize,
    levels: Vec<usize>,
    /// The columns that are multiplied by the form, a pivot for each, and the basis of the quotient, which begins with 1.
    rows: Vec<usize>,
    pivots: Vec<usize>,
    standard: Vec<usize>,
}

impl Cut {
    /// For a source with one chart, unless the algebra would be large. It has no pivots until it has learned them.
    pub(super) fn new(source: &Source) -> Option<Self> {
        let (chart, forms) = (&*source.charts[0], source.polys());
        let top = chart.degrees.iter().copied().max().unwrap_or(0);
        let (parameter, powers) = if chart.free.is_some() {
            (None, [0, top + forms.iter().map(RawPoly::degree).max()? as usize])
        } else {
            let ranges =
                (0..chart.parameters).filter_map(|at| Some((Some(at), powers_of(chart, at, forms)?)));
            ranges.filter(|(_, [low, high])| low < high).min_by_key(|(_, [low, high])| high - low)?
        };
        let (step, levels) = (powers[1] - powers[0] - top, chart.degrees.clone());
        let (rows, pivots, standard) = Default::default();
        (chart.dimension > 1 && (step * chart.size).max(powers[1]) <= LARGEST_SIZE).then_some(Self {
            parameter,
            powers,
            step,
            levels,
            rows,
            pivots,
            standard,
        })
    }

    /// The dimension of the algebra.
    pub(super) fn size(&self) -> usize {
        self.step * self.levels.len()
    }

    /// A line for each lane's seed. The primes are above the powers of t.
    pub(super) fn line(&self, sampler: &Sampler, seeds: [u64; LANES]) -> Line {
        let (field, size, count) = (sampler.field, self.levels.len(), self.powers[1] + 1);
        let [mut origin, mut direction] =
            [seeds, seeds.map(|seed| !seed)].map(|seeds| sampler.parameters(seeds).swap_remove(0));
        if let Some(parameter) = self.parameter {
            direction.fill(Lanes::ZERO);
            (origin[parameter], direction[parameter]) = (Lanes::ZERO, field.one());
        }
        let mut system = Vec::new();
        for t in 0..count {
            let t = field.element([t as u32; LANES]);
            system.extend(std::iter::successors(Some(field.one()), |&x| Some(field.mul(x, t))).take(count));
            let moved = origin.iter().zip(&direction).map(|(&a, &b)| field.dot(&[a, b], &[field.one(), t]));
            system.extend(sampler.forms_on_chart(0, &Vec::from_iter(moved)).into_iter().flatten());
        }
        let width = system.len() / count;
        singular_lanes(field, &mut system, width);
        let product = |start: usize| {
            let rows = system.chunks(width).skip(self.powers[0]);
            Vec::from_iter(rows.flat_map(|row| &row[count + start..][..size]).copied())
        };
        let form = |start: usize| (0..size).map(|generator| product(start + generator * size)).collect();
        Line((0..width - count).step_by(size * size).map(form).collect())
    }

    /// Finds the pivots on one line, over a field with one prime. Returns whether the quotient has the expected basis.
    pub(super) fn learn(
        &mut self,
        field: &LaneField,
        line: &Line,
        c: Lanes,
        watch: &dyn Watch,
    ) -> Result<bool> {
        let (size, top) = (self.levels.len(), self.powers[1] - self.powers[0] - 1);
        if field.primes()[0] as usize <= self.powers[1] {
            return Ok(false);
        }
        let level = |column: &usize| column / size + self.levels[column % size];
        let mut falling =
            Vec::from_iter((0..(top + self.step + 1) * size).filter(|c| level(c) <= top + self.step));
        falling.sort_by_key(|column| std::cmp::Reverse(level(column)));
        let rows = Vec::from_iter(falling.iter().copied().filter(|column| level(column) <= top));
        let (form, mut echelon) = (hyperplane(field, line, c), Echelon::new(field, falling.len(), watch));
        let mut matrix = vec![Lanes::ZERO; rows.len() * echelon.stride()];
        for (entries, &row) in matrix.chunks_mut(echelon.stride()).zip(&rows) {
            let entries: &mut [i32] = bytemuck::cast_slice_mut(entries);
            entries
                .iter_mut()
                .zip(times(&form, row, &falling))
                .for_each(|(entry, value)| *entry = value.0[0]);
        }
        let rank = echelon.extend(matrix)?.len();
        let pivots = Vec::from_iter(echelon.pivots().iter().map(|&pivot| falling[pivot]));
        let standard = Vec::from_iter(falling.into_iter().rev().filter(|column| !pivots.contains(column)));
        let fits =
            rank == rows.len() && standard[0] == 0 && standard.iter().all(|column| level(column) <= top);
        (self.rows, self.pivots, self.standard) = (rows, pivots, standard);
        Ok(fits && self.point(field, line, c).1.not_any())
    }

    /// The point, in the variables before u and v, and the lanes in which the line is too special to give one.
    pub(super) fn point(&self, field: &LaneField, line: &Line, c: Lanes) -> (Point, LaneMask) {
        let (form, size, rank) = (hyperplane(field, line, c), self.size(), self.rows.len());
        let mut system = Vec::new();
        for &row in &self.rows {
            system.extend(times(&form, row, &self.pivots).chain(times(&form, row, &self.standard)));
        }
        let mut singular = singular_lanes(field, &mut system, rank + size);
        let tails = Vec::from_iter(system.chunks(rank + size).flat_map(|row| &row[rank..]).copied());
        let (others, v) = (&line.0[..line.0.len() - 2], &line.0[line.0.len() - 1]);
        let (mut products, mut left) = (Vec::new(), Vec::new());
        for &row in &self.standard {
            for form in [v].into_iter().chain(others) {
                products.extend(times(form, row, &self.standard));
                left.extend(times(form, row, &self.pivots));
            }
        }
        field.subtract_product(&mut products, &left, &tails, size, 0..size);
        let width = size * (others.len() + 1);
        singular |= singular_lanes(field, &mut products, width);
        let matrix = |start: usize| {
            vec![Vec::from_iter(products.chunks(width).flat_map(|row| &row[start..][..size]).copied())]
        };
        (Point::new(field, vec![size], (size..width).step_by(size).map(matrix).collect()), singular)
    }
}

/// Solves a system that is too small to be watched.
fn singular_lanes(field: &LaneField, system: &mut [Lanes], width: usize) -> LaneMask {
    solve(field, system, width, &Unwatched).unwrap_or(!LaneMask::ZERO)
}

/// The least and the highest power of a torus's parameter in some forms.
fn powers_of(chart: &Chart, parameter: usize, forms: &[RawPoly]) -> Option<[usize; 2]> {
    let weights = chart.exponents(parameter);
    let monomials = forms.iter().flat_map(RawPoly::monomials);
    let powers = monomials.map(|m| m.factors().map(|(v, e)| weights[v] as usize * e as usize).sum());
    powers.map(|power| [power; 2]).reduce(|a: [usize; 2], b| [a[0].min(b[0]), a[1].max(b[1])])
}

/// The products of u - c·v with the generators.
fn hyperplane(field: &LaneField, Line(forms): &Line, c: Lanes) -> Vec<Vec<Lanes>> {
    let factors = [field.one(), c.negated()];
    let product = |(u, v): (&Vec<Lanes>, &Vec<Lanes>)| {
        u.iter().zip(v).map(|(&u, &v)| field.dot(&[u, v], &factors)).collect()
    };
    forms[forms.len() - 2].iter().zip(&forms[forms.len() - 1]).map(product).collect()
}

/// Some coordinates of a form times the column `row`.
fn times<'a>(form: &'a [Vec<Lanes>], row: usize, columns: &'a [usize]) -> impl Iterator<Item = Lanes> + 'a {
    let (product, shift) = (&form[row % form.len()], row - row % form.len());
    columns.iter().map(move |column| product.get(column.wrapping_sub(shift)).copied().unwrap_or(Lanes::ZERO))
}

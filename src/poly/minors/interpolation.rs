//! Determinants from their values at points, modulo as many primes as a bound on their coefficients asks for.

use std::collections::BTreeMap;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::grid::Grid;
use super::matrix::{GradedMatrix, Minor};
use crate::Result;
use crate::arith::{Crt, Kernel, LANES, LaneField, LaneMask, Lanes, Primes, word};
use crate::poly::{Field, Monomial, RawPoly, TermOrder};
use crate::watch::Watch;

/// The residues of the minors of one degree, modulo the lane group with some number.
type Task<'a> = &'a (dyn Fn(usize) -> Result<Vec<Lanes>> + Sync);

/// Does such a task for a degree and a count of lane groups. It may divide them among ranks, and save them.
pub(crate) type Spread<'a> = &'a dyn Fn(u64, usize, Task) -> Result<Vec<Vec<Lanes>>>;

pub(super) fn determinants(
    matrix: &GradedMatrix,
    minors: &[Minor],
    kernel: Kernel,
    spread: Spread,
    watch: &dyn Watch,
) -> Result<Vec<RawPoly>> {
    let mut by_degree = BTreeMap::<u64, Vec<usize>>::new();
    (0..minors.len()).for_each(|at| by_degree.entry(matrix.degree(&minors[at])).or_default().push(at));
    let mut polys = vec![RawPoly::default(); minors.len()];
    for (degree, places) in by_degree {
        let grid = Grid::new(matrix.variables, degree, watch)?;
        let batch =
            Batch { matrix, minors: places.iter().map(|&at| &minors[at]).collect(), grid: &grid, watch };
        let coefficients = match matrix.field {
            Field::Prime(p) if u64::from(p) > degree => {
                batch.modulo(p)?.into_iter().map(IBig::from).collect()
            }
            // A field that is too small for the grid takes the determinant over the integers.
            _ => batch.over_integers(degree, kernel, spread)?,
        };
        let mut coefficients = coefficients.into_iter();
        for at in places {
            let terms = grid.monomials.iter().cloned().zip(&mut coefficients).collect();
            polys[at] = RawPoly::new(terms, TermOrder::GREVLEX, matrix.field);
        }
    }
    Ok(polys)
}

/// Minors of one degree.
struct Batch<'a> {
    matrix: &'a GradedMatrix,
    minors: Vec<&'a Minor>,
    grid: &'a Grid,
    watch: &'a dyn Watch,
}

impl Batch<'_> {
    /// The coefficients of each in turn. They are at most the product of the columns' sums of absolute values.
    fn over_integers(&self, degree: u64, kernel: Kernel, spread: Spread) -> Result<Vec<IBig>> {
        let norm = |minor: &Minor, column: usize| -> UBig {
            let entries = minor.rows.iter().map(|&row| &self.matrix.columns[column][row]);
            entries.flat_map(RawPoly::coefficients).map(UnsignedAbs::unsigned_abs).sum()
        };
        let bound = |minor: &&Minor| minor.columns.iter().map(|&column| norm(minor, column).bit_len()).sum();
        let bits: usize = self.minors.iter().map(bound).max().unwrap_or(0);
        let (mut primes, mut fields, mut reached) = (Primes::new(0), Vec::new(), 0);
        while reached < bits + 2 {
            let field = LaneField::new(primes.take()?, kernel);
            reached += field.primes().iter().map(|p| p.ilog2() as usize).sum::<usize>();
            fields.push(field);
        }
        let count = self.minors.len() * self.grid.monomials.len();
        let group = |field: &LaneField| -> Result<Vec<Lanes>> {
            let lanes: Vec<Vec<u32>> =
                field.primes().par_iter().map(|&p| self.modulo(p)).collect::<Result<_>>()?;
            Ok((0..count)
                .map(|at| field.element(std::array::from_fn::<_, LANES, _>(|i| lanes[i][at])))
                .collect())
        };
        let residues = spread(degree, fields.len(), &|at| group(&fields[at]))?;
        let crt = Crt::new(fields.iter().map(|field| (field, LaneMask::ZERO)), count, self.watch)?;
        let (one, residues) =
            (crt.multiplier(&IBig::ONE), Vec::from_iter(residues.iter().map(Vec::as_slice)));
        let mut numbers = Vec::with_capacity(count);
        for start in (0..count).step_by(256) {
            self.watch.poll()?;
            numbers.extend(crt.lift(&one, &residues, start..count.min(start + 256)));
        }
        Ok(numbers)
    }

    /// The same modulo a prime above the degree.
    fn modulo(&self, p: u32) -> Result<Vec<u32>> {
        let (Self { matrix, minors, grid, watch }, height) = (self, self.matrix.height());
        let mut columns = Vec::from_iter(minors.iter().flat_map(|minor| &minor.columns).copied());
        columns.sort_unstable();
        columns.dedup();
        let (mut numbers, mut entries) = (FxHashMap::<&Monomial, usize>::default(), Vec::new());
        for (column, row) in columns.iter().flat_map(|&column| (0..height).map(move |row| (column, row))) {
            let mut terms = Vec::new();
            for (monomial, c) in matrix.columns[column][row].terms() {
                let next = numbers.len();
                terms.push((*numbers.entry(monomial).or_insert(next), u64::from(word::residue(c, p))));
            }
            entries.push((column * height + row, terms));
        }
        let (points, modulus) = (grid.monomials.len(), Barrett::new(p));
        let mut fractions = vec![(0, 1); minors.len() * points];
        let (mut powers, mut values) = (vec![0; numbers.len()], vec![0; height * matrix.width()]);
        let mut square = Vec::new();
        for (point, exponents) in grid.monomials.iter().enumerate() {
            watch.poll()?;
            for (monomial, &number) in &numbers {
                let factors = monomial.factors().filter(|factor| factor.0 + 1 < matrix.variables);
                powers[number] = factors.fold(1, |power, (variable, exponent)| {
                    (0..exponent)
                        .fold(power, |x, _| modulus.reduce(x * u64::from(exponents.exponent(variable))))
                });
            }
            for (place, terms) in &entries {
                values[*place] = terms.iter().fold(0, |sum, &(at, c)| modulus.reduce(sum + c * powers[at]));
            }
            for (index, minor) in minors.iter().enumerate() {
                square.clear();
                for column in &minor.columns {
                    square.extend(minor.rows.iter().map(|row| values[column * height + row]));
                }
                fractions[index * points + point] = modulus.determinant(&mut square, minor.rows.len());
            }
        }
        let mut coefficients = modulus.quotients(&fractions);
        for values in coefficients.chunks_mut(points) {
            watch.poll()?;
            grid.interpolate(values, p);
        }
        Ok(coefficients)
    }
}

/// Arithmetic modulo a prime below 2^31, without division.
#[derive(Clone, Copy)]
struct Barrett {
    p: u64,
    reciprocal: u64,
}

impl Barrett {
    fn new(p: u32) -> Self {
        Self { p: p.into(), reciprocal: u64::MAX / u64::from(p) }
    }

    /// For a value below 2^63.
    #[inline(always)]
    fn reduce(self, value: u64) -> u64 {
        let rest = value - ((u128::from(value) * u128::from(self.reciprocal)) >> 64) as u64 * self.p;
        if rest < self.p { rest } else { rest - self.p }
    }

    /// The determinant of a square matrix, as a numerator and a nonzero denominator.
    fn determinant(self, square: &mut [u64], size: usize) -> (u64, u64) {
        let (mut pivots, mut denominator, mut is_negated) = (1, 1, false);
        for step in 0..size {
            let Some(row) = (step..size).find(|row| square[row * size + step] != 0) else { return (0, 1) };
            if row != step {
                (step..size).for_each(|column| square.swap(row * size + column, step * size + column));
                is_negated = !is_negated;
            }
            let (upper, lower) = square.split_at_mut((step + 1) * size);
            let (pivot, by) = (upper[step * size + step], &upper[step * size + step + 1..]);
            for row in lower.chunks_exact_mut(size) {
                let factor = self.p - row[step];
                for (entry, by) in row[step + 1..].iter_mut().zip(by) {
                    *entry = self.reduce(*entry * pivot + factor * by);
                }
            }
            // This row has been multiplied by all pivots before it.
            denominator = self.reduce(denominator * pivots);
            pivots = self.reduce(pivots * pivot);
        }
        (if is_negated { self.p - pivots } else { pivots }, denominator)
    }

    /// The values of fractions, with one inversion.
    fn quotients(self, fractions: &[(u64, u64)]) -> Vec<u32> {
        let (mut values, mut product) = (Vec::with_capacity(fractions.len()), 1);
        for &(numerator, denominator) in fractions {
            values.push(self.reduce(numerator * product) as u32);
            product = self.reduce(product * denominator);
        }
        let mut inverse = u64::from(word::inverse(product as u32, self.p as u32));
        for (value, fraction) in values.iter_mut().zip(fractions).rev() {
            *value = self.reduce(u64::from(*value) * inverse) as u32;
            inverse = self.reduce(inverse * fraction.1);
        }
        values
    }
}

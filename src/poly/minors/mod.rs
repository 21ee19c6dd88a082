//! The minors of a graded matrix of forms.

mod expansion;
mod grid;
mod interpolation;
mod matrix;

pub(crate) use self::interpolation::Spread;
pub(crate) use self::matrix::{GradedMatrix, Minor};
use super::{Monomial, RawPoly};
use crate::Result;
use crate::arith::Kernel;
use crate::watch::Watch;

/// The most points at which a minor is evaluated.
const MOST_POINTS: u64 = 1 << 20;

/// A term of an expansion costs as much as this many products of words.
const TERM_COST: f64 = 30.0;

impl GradedMatrix {
    /// The normalised determinants of some minors of one size.
    pub(crate) fn determinants(
        &self,
        minors: &[Minor],
        kernel: Kernel,
        spread: Spread,
        watch: &dyn Watch,
    ) -> Result<Vec<RawPoly>> {
        let polys = if minors.first().is_some_and(|minor| self.suits_interpolation(minor)) {
            interpolation::determinants(self, minors, kernel, spread, watch)?
        } else {
            expansion::determinants(self, minors, watch)?
        };
        Ok(polys.into_iter().map(|poly| poly.normalised(self.field)).collect())
    }

    /// An expansion meets each set of columns that the first rows can take, with as many terms as their entries give.
    fn suits_interpolation(&self, minor: &Minor) -> bool {
        let (size, width) = (minor.rows.len(), self.width() as f64);
        let points = Monomial::count(self.variables as u64, self.degree(minor));
        let (mut products, mut sets) = (1.0, 1.0);
        for &row in &minor.rows {
            let lengths = || self.columns.iter().map(|column| column[row].len());
            let share = size as f64 / width;
            products *= (lengths().sum::<usize>() as f64 * share).max(1.0);
            sets *= (lengths().filter(|&length| length > 0).count() as f64 * share).clamp(1.0, 2.0);
        }
        let expansion = TERM_COST * products.min(sets * points as f64);
        size > 2 && points <= MOST_POINTS && points as f64 * (size as f64).powi(3) < expansion
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::{Field, TermOrder, random};
    use crate::watch::Unwatched;

    #[test]
    fn interpolation_agrees_with_expansion() {
        let mut rng = fastrand::Rng::with_seed(61);
        for field in [Field::Rational, Field::Prime(3), Field::Prime(11), Field::Prime(2147483647)].repeat(12)
        {
            let (variables, size) = (rng.usize(1..5), rng.usize(1..5));
            let row_degrees = Vec::from_iter((0..size).map(|_| rng.u64(..3)));
            let column_degrees = Vec::from_iter((0..size + 1).map(|_| rng.u64(1..4)));
            let mut entry = |column: u64, row: u64| match column.checked_sub(row) {
                Some(degree) if rng.u8(..6) > 0 => {
                    let terms = random::form(&mut rng, variables, degree, 4, field).into_terms();
                    let long = terms.into_iter().map(|(m, c)| (m, c * rng.i64(..))).collect();
                    RawPoly::new(long, TermOrder::GREVLEX, field)
                }
                _ => RawPoly::default(),
            };
            let column = |&column: &u64| row_degrees.iter().map(|&row| entry(column, row)).collect();
            let columns = column_degrees.iter().map(column).collect();
            let matrix = GradedMatrix { variables, field, row_degrees, column_degrees, columns };
            let without = |left: usize| Minor {
                rows: (0..size).collect(),
                columns: (0..=size).filter(|&column| column != left).collect(),
            };
            let minors = Vec::from_iter((0..=size).map(without));
            assert_eq!(
                interpolation::determinants(
                    &matrix,
                    &minors,
                    Kernel::best(),
                    &|_, count, task| (0..count).map(task).collect(),
                    &Unwatched
                )
                .unwrap(),
                expansion::determinants(&matrix, &minors, &Unwatched).unwrap()
            );
        }
    }
}

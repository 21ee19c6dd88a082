//! Polynomials in x whose coefficients are power series in s over a finite field, and Hensel's lemma for them.

use crate::Result;
use crate::poly::{Galois, trim};
use crate::watch::Watch;

/// The coefficient of each power of s, as a polynomial in x. Those past its end are zero.
#[derive(Clone)]
pub(super) struct Series(pub(super) Vec<Vec<u32>>);

impl Series {
    /// Takes the coefficient of each power of x.
    pub(super) fn from_columns(columns: &[Vec<u32>]) -> Self {
        Self(transposed(columns))
    }

    pub(super) fn columns(&self) -> Vec<Vec<u32>> {
        transposed(&self.0)
    }

    /// The leading coefficient in x, which does not vanish at s = 0.
    pub(super) fn lead(&self) -> Self {
        Self::from_columns(&self.columns()[self.0[0].len() - 1..])
    }

    /// The product, modulo s^`precision`.
    pub(super) fn times(
        &self,
        other: &Self,
        precision: usize,
        field: &Galois,
        watch: &dyn Watch,
    ) -> Result<Self> {
        let coefficient = |power: usize| watch.poll().map(|()| self.coefficient(other, power, field));
        (0..precision).map(coefficient).collect::<Result<_>>().map(Self)
    }

    /// One coefficient of the product.
    fn coefficient(&self, other: &Self, power: usize, field: &Galois) -> Vec<u32> {
        let own = (power + 1).saturating_sub(other.0.len())..self.0.len().min(power + 1);
        field.sum_of_products(own.map(|at| (&self.0[at][..], &other.0[power - at][..])))
    }

    /// The quotient by the leading coefficient, modulo s^`precision`.
    pub(super) fn monic(&self, precision: usize, field: &Galois) -> Self {
        let (lead, mut monic) = (self.lead(), Self(Vec::new()));
        let scale = field.inverse(lead.0[0][0]);
        for power in 0..precision {
            let own = self.0.get(power).cloned().unwrap_or_default();
            monic
                .0
                .push(field.scaled(&field.difference(own, &lead.coefficient(&monic, power, field)), scale));
        }
        monic
    }

    /// For a monic series, its monic factor that is `start` at s = 0, and the cofactor. There are none unless `start` is a
    /// factor there, and coprime to its cofactor.
    pub(super) fn split(
        &self,
        start: &[u32],
        field: &Galois,
        watch: &dyn Watch,
    ) -> Result<Option<[Self; 2]>> {
        let (rest, excess) = field.divide(self.0[0].clone(), start);
        let Some(inverse) = field.inverse_modulo(&rest, start).filter(|_| excess.is_empty()) else {
            return Ok(None);
        };
        let (mut g, mut h) = (Self(vec![start.to_vec()]), Self(vec![rest]));
        for (power, own) in self.0.iter().enumerate().skip(1) {
            watch.poll()?;
            let error = field.difference(own.clone(), &g.coefficient(&h, power, field));
            let step = field.product_modulo(&field.divide(error.clone(), start).1, &inverse, start);
            h.0.push(field.divide(field.difference(error, &field.product(&step, &h.0[0])), start).0);
            g.0.push(step);
        }
        Ok(Some([g, h]))
    }
}

fn transposed(rows: &[Vec<u32>]) -> Vec<Vec<u32>> {
    let column = |at: usize| {
        let mut column = rows.iter().map(|row| row.get(at).copied().unwrap_or(0)).collect();
        trim(&mut column);
        column
    };
    (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(column).collect()
}

//! Minimal generators.

use std::sync::Arc;

use super::{Ideal, Polynomial};
use crate::poly::{HilbertSeries, Monomial, RawPoly};
use crate::{Result, modular};

impl Ideal {
    /// A minimal generating set of a homogeneous ideal: the elements of the reduced grevlex basis that those before them do
    /// not generate. It depends on the ideal alone, and its degrees rise.
    ///
    /// ```
    /// let ideal = conelift::Ideal::parse("a,b,c\n0\n a^2 - b*c, a*b - c^2")?;
    /// assert_eq!(ideal.groebner_basis(conelift::Order::Grevlex)?.len(), 3);
    /// assert_eq!(ideal.minimal_generators()?.len(), 2);
    /// # Ok::<(), conelift::Error>(())
    /// ```
    pub fn minimal_generators(&self) -> Result<Vec<Polynomial>> {
        let top = self.polys().iter().map(RawPoly::degree).max();
        let series = self.hilbert_series()?;
        let minimal = self.minimal_among(self.basis()?, series, self.ring.len(), top)?;
        Ok(Polynomial::share(&self.ring, &Arc::new(minimal)))
    }

    /// Elements of the basis of a homogeneous ideal over Q that generate it, and are most likely the fewest.
    pub(crate) fn few_generators(&self) -> Result<Arc<Vec<RawPoly>>> {
        let basis = self.basis()?;
        let kept = modular::generating_elements(basis, &self.options)?;
        let copies = || Vec::from_iter(kept.iter().map(|&element| basis[element].clone())).into();
        Ok(if kept.len() == basis.len() { Arc::clone(basis) } else { copies() })
    }

    /// Minimal generators of another ideal over this field, by its series and its reduced basis in any order. If it has generators up
    /// to the degree `top`, the basis is needed only that far.
    pub(crate) fn minimal_among(
        &self,
        basis: &[RawPoly],
        series: &HilbertSeries,
        variables: usize,
        top: Option<u64>,
    ) -> Result<Vec<RawPoly>> {
        let mut basis =
            Vec::from_iter(basis.iter().filter(|poly| top.is_none_or(|top| poly.degree() <= top)).cloned());
        basis.sort_by_key(RawPoly::degree);
        if basis.first().map(RawPoly::degree) == basis.last().map(RawPoly::degree)
            || basis.iter().all(|poly| poly.len() == 1)
        {
            return Ok(basis);
        }
        let is_least = |lower: &[usize], degree: u64, count: usize| {
            let degrees = || lower.iter().map(|&element| basis[element].degree());
            let multiples = degrees()
                .map(|own| Monomial::count(variables as u64, degree - own))
                .fold(0, u64::saturating_add);
            // Forms span no more in any degree than a regular sequence does, up to the first degree in which they differ.
            let regular = (lower.len() <= variables)
                .then(|| HilbertSeries::of_complete_intersection(degrees(), variables));
            series
                .forms_in_ideal(degree, variables)
                .is_some_and(|forms| forms.saturating_sub(multiples) >= count as u64)
                || regular.and_then(|regular| regular.first_difference(series))
                    == Some((degree, count.into()))
        };
        let kept = modular::minimal_elements(&basis, self.field(), &self.options, &is_least)?;
        Ok(kept.into_iter().map(|element| std::mem::take(&mut basis[element])).collect())
    }
}

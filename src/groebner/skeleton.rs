//! The shape of a basis, which is the same modulo every lucky prime.

use dashu_int::IBig;

use crate::poly::{Monomial, RawPoly};

/// The monomials of a reduced basis.
#[derive(Default)]
pub(crate) struct Skeleton {
    pub(super) monomials: Vec<Monomial>,
    /// The indices into `monomials` of each element's terms, largest first.
    pub(super) elements: Vec<Vec<u32>>,
}

impl Skeleton {
    pub(crate) fn len(&self) -> usize {
        self.elements.len()
    }

    pub(crate) fn lead(&self, element: usize) -> &Monomial {
        &self.monomials[self.elements[element][0] as usize]
    }

    pub(crate) fn leads(&self) -> impl Iterator<Item = &Monomial> {
        (0..self.len()).map(|element| self.lead(element))
    }

    pub(crate) fn monomials(&self, element: usize) -> impl Iterator<Item = &Monomial> {
        self.elements[element].iter().map(|&index| &self.monomials[index as usize])
    }

    /// The number of terms after the leading one.
    pub(crate) fn tail_len(&self, element: usize) -> usize {
        self.elements[element].len() - 1
    }

    /// The number of terms after the leading one that agree with it in the first `count` variables.
    pub(crate) fn head_len(&self, element: usize, count: usize) -> usize {
        let head = |index: &u32| self.monomials[*index as usize].restrict(|variable| variable < count);
        let (terms, lead) = (&self.elements[element][1..], head(&self.elements[element][0]));
        terms.partition_point(|index| head(index) == lead)
    }

    /// One element with these coefficients, the leading one first.
    pub(crate) fn poly(&self, element: usize, coefficients: impl IntoIterator<Item = IBig>) -> RawPoly {
        let all = self.monomials(element).cloned().zip(coefficients);
        let mut terms = Vec::with_capacity(all.size_hint().0);
        terms.extend(all.filter(|term| !term.1.is_zero()));
        RawPoly::from_sorted(terms)
    }
}

//! The polynomials of an F4 run: the generators, and then the basis as it grows.

use std::ops::Range;

use crate::arith::{LaneField, Residues};
use crate::groebner::{Skeleton, System};
use crate::poly::Monomial;

pub(super) struct Store {
    monomials: Vec<Monomial>,
    /// The packed exponents of each monomial.
    keys: Vec<u64>,
    key_layout: KeyLayout,
    /// For each term of each polynomial, the index of its monomial.
    terms: Vec<u32>,
    /// For each term, its coefficient.
    pub(super) coefficients: Vec<i32>,
    /// Where each polynomial's terms begin, and where the last one's end.
    starts: Vec<usize>,
    generators: usize,
}

/// Exponents side by side in a word, so that keys add when monomials multiply. The last variable is left out,
/// because the degree gives it.
#[derive(Clone, Copy)]
pub(super) struct KeyLayout {
    bits: usize,
    last: usize,
}

impl KeyLayout {
    /// Whether distinct monomials of this degree have distinct keys.
    pub(super) fn separates(self, degree: u64) -> bool {
        degree >> self.bits == 0
    }

    pub(super) fn key(self, monomial: &Monomial) -> u64 {
        let factors = monomial.factors().filter(|factor| factor.0 < self.last);
        factors.fold(0, |key, (variable, exponent)| {
            key.wrapping_add(u64::from(exponent) << (self.bits * variable))
        })
    }
}

impl Store {
    pub(super) fn new(system: System, field: &LaneField) -> Self {
        let last = system.variables - 1;
        let mut store = Self {
            monomials: Vec::new(),
            keys: Vec::new(),
            key_layout: KeyLayout { bits: 64 / last.max(2), last },
            terms: Vec::new(),
            coefficients: Vec::new(),
            starts: vec![0],
            generators: system.generators.len(),
        };
        let mut residues = Residues::new(field);
        for generator in system.generators {
            for (monomial, coefficient) in generator.terms() {
                let index = store.push_monomial(monomial);
                store.terms.push(index);
                store.coefficients.push(residues.of(coefficient).0[0]);
            }
            store.starts.push(store.terms.len());
        }
        store
    }

    fn push_monomial(&mut self, monomial: &Monomial) -> u32 {
        self.keys.push(self.key_layout.key(monomial));
        self.monomials.push(monomial.clone());
        self.monomials.len() as u32 - 1
    }

    /// Adds the new basis elements of one block, as `(column, coefficient)` terms. Its columns have these monomials.
    pub(super) fn extend<'a>(
        &mut self,
        monomial: impl Fn(usize) -> &'a Monomial,
        basis: Vec<Vec<(u32, i32)>>,
    ) {
        let mut indices = Vec::new();
        for row in basis {
            for (column, coefficient) in row {
                indices.resize(indices.len().max(column as usize + 1), None);
                let index = *indices[column as usize]
                    .get_or_insert_with(|| self.push_monomial(monomial(column as usize)));
                self.terms.push(index);
                self.coefficients.push(coefficient);
            }
            self.starts.push(self.terms.len());
        }
    }

    /// The number of polynomials.
    fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn basis_len(&self) -> usize {
        self.len() - self.generators
    }

    /// The polynomial that is this element of the basis.
    pub(super) fn basis_poly(&self, element: usize) -> u32 {
        (self.generators + element) as u32
    }

    pub(super) fn lead(&self, element: usize) -> &Monomial {
        &self.monomials[self.terms[self.starts[self.generators + element]] as usize]
    }

    /// The places of a polynomial's terms.
    pub(super) fn span(&self, poly: u32) -> Range<usize> {
        self.starts[poly as usize]..self.starts[poly as usize + 1]
    }

    /// Each monomial of a polynomial, with its key.
    pub(super) fn monomials(&self, poly: u32) -> impl ExactSizeIterator<Item = (&Monomial, u64)> {
        self.terms[self.span(poly)].iter().map(|&index| self.monomial(index))
    }

    /// One of them.
    pub(super) fn monomial_at(&self, poly: u32, term: usize) -> (&Monomial, u64) {
        self.monomial(self.terms[self.span(poly)][term])
    }

    fn monomial(&self, index: u32) -> (&Monomial, u64) {
        (&self.monomials[index as usize], self.keys[index as usize])
    }

    pub(super) fn key_layout(&self) -> KeyLayout {
        self.key_layout
    }

    pub(super) fn into_basis(self) -> (Skeleton, Vec<Vec<i32>>) {
        let spans = || self.starts[self.generators..].windows(2).map(|ends| ends[0]..ends[1]);
        let elements = spans().map(|span| self.terms[span].to_vec()).collect();
        let tails = spans().map(|span| self.coefficients[span][1..].to_vec()).collect();
        (Skeleton { monomials: self.monomials, elements }, tails)
    }
}

//! Seeded random inputs for the tests.

use fastrand::Rng;

use super::{Field, Monomial, RawPoly, TermOrder};

pub(crate) fn monomial(rng: &mut Rng, variables: usize, degree: u64) -> Monomial {
    Monomial::from_factors((0..degree).map(|_| (rng.usize(..variables), 1))).unwrap()
}

/// A nonzero form with at most `terms` terms.
pub(crate) fn form(rng: &mut Rng, variables: usize, degree: u64, terms: usize, field: Field) -> RawPoly {
    loop {
        let terms = (0..terms).map(|_| (monomial(rng, variables, degree), rng.i32(-9..=9).into())).collect();
        let form = RawPoly::new(terms, TermOrder::GREVLEX, field);
        if !form.is_zero() {
            return form.normalised(field);
        }
    }
}

/// A few forms of low degree, some sparse and some dense.
pub(crate) fn forms(rng: &mut Rng, variables: usize, field: Field) -> Vec<RawPoly> {
    let terms = rng.usize(2..9);
    let one = |rng: &mut Rng| {
        let degree = [1, 2, 2, 2, 2, 3, 3][rng.usize(..7)];
        form(rng, variables, degree, terms, field)
    };
    (0..rng.usize(1..=variables)).map(|_| one(rng)).collect()
}

//! A test that an ideal is prime, from the orbits of Frobenius on its linear sections modulo primes.
//!
//! If a section consists of distinct points, the components of the highest dimension are reduced. One of degree a then gives
//! orbits of a points in all in each such section. So there is only one if no a below the degree does that in every section.
//! If a section is regular, there are no other components.

use super::section;
use crate::Result;
use crate::ideal::Ideal;
use crate::poly::Galois;
use crate::poly::factor::{DegreeSieve, DistinctDegrees};

/// What the sections show.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::ideal) enum Verdict {
    Prime,
    /// Its part of the highest dimension is prime.
    PrimeAtTheTop,
    /// They are reduced, and most likely there are several components.
    Splits,
    Unknown,
}

/// Whether regular sections show that the ideal is prime. They do on a Cohen–Macaulay variety, unless the field is small or
/// the choices are bad.
pub(in crate::ideal) fn is_prime_by_sections(ideal: &Ideal) -> Result<bool> {
    Ok(verdict(ideal, true, 30, 3)? == Verdict::Prime)
}

/// The verdict of a few sections, which need not be regular.
pub(in crate::ideal) fn by_sections(ideal: &Ideal) -> Result<Verdict> {
    let failures = if (1..100).contains(&ideal.ring().characteristic()) { 6 } else { 1 };
    // Frobenius acts on a section of a variety as a random permutation. The larger that is, the more a miss costs.
    let patience = 3 + ideal.hilbert_series()?.degree().bits() as usize;
    match verdict(ideal, true, patience, failures)? {
        Verdict::Unknown => verdict(ideal, false, patience, failures),
        verdict => Ok(verdict),
    }
}

/// Gives up once `patience` sections in a row have shown nothing new, or `failures` in a row were not reduced.
fn verdict(ideal: &Ideal, if_regular: bool, patience: usize, failures: usize) -> Result<Verdict> {
    let (mut sieve, mut failed) = (None, 0);
    for seed in 0.. {
        let Some((p, poly)) = section::point_polynomial(ideal, seed, if_regular)? else {
            failed += 1;
            if failed >= failures + 2 * usize::from(sieve.is_some()) {
                break;
            }
            continue;
        };
        failed = 0;
        // The section has no fewer points than the degree.
        let sieve = sieve.get_or_insert_with(|| DegreeSieve::new(poly.len() - 1));
        sieve.add(DistinctDegrees::new(&poly, &Galois::prime(p), ideal.runner())?.degrees());
        match (sieve.is_irreducible(), if_regular) {
            (true, true) => return Ok(Verdict::Prime),
            (true, false) => return Ok(Verdict::PrimeAtTheTop),
            _ if sieve.is_worth_more(patience) => {}
            _ => return Ok(Verdict::Splits),
        }
    }
    Ok(Verdict::Unknown)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_prime_ideals_pass() {
        let passes = |generators: &str| {
            is_prime_by_sections(&Ideal::parse(&format!("a,b,c,d\n32003\n{generators}")).unwrap()).unwrap()
        };
        for prime in
            ["a+b", "a*c-b^2, a*d-b*c, b*d-c^2", "a^7+b^7+c^7+d^7", "a^2+b^2", "a^3+b*c*d, b^4-a*c^3+d^4"]
        {
            assert!(passes(prime), "{prime}");
        }
        for other in ["a*b", "a^2", "(a^2+b^2+c^2)*(a^2+2*b*d)", "a*c-b^2, a*d-b*c", "a*b, a*c", "a^2, a*b"] {
            assert!(!passes(other), "{other}");
        }
    }
}

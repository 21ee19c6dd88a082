//! What has to be proved of the last stage of an ideal that is not homogeneous.
//!
//! Only the affine part of that stage is wanted. Where the number of solutions has a lower bound that its leading
//! monomials meet, it is enough that its elements lie in the ideal. That spares most of the pairs.

use super::attempt::Attempt;
use super::fingerprint::Fingerprint;
use super::proved::Extent;
use crate::Result;
use crate::groebner::{Skeleton, System};
use crate::poly::{Field, HilbertSeries, Monomial, MonomialIdeal, RawPoly};

/// The basis of a system over a prime field. The proof rests on its being complete.
pub(super) type PrimeBasis<'a> = &'a dyn Fn(System, u32) -> Result<Vec<RawPoly>>;

/// The extent to which `skeleton` is proved, which is the whole basis of `stage` modulo a prime. With their last variable
/// set to 1, the generators of `stage` give the ideal of `affine`.
pub(super) fn last_extent(
    affine: System,
    stage: System,
    skeleton: &Skeleton,
    prime_basis: PrimeBasis,
    attempt: &Attempt,
) -> Result<Extent<'static>> {
    let (options, h) = (attempt.options, affine.variables);
    // A regular sequence needs no other bound.
    let is_regular = || -> Result<bool> {
        let series =
            HilbertSeries::of_monomials(skeleton.leads().cloned().collect(), h + 1, &options.runner)?;
        Ok(series.dimension() == 0)
    };
    if !options.verify || affine.generators.len() != h || (stage.generators.len() == h && is_regular()?) {
        return Ok(Extent::Whole(None));
    }
    let leads = skeleton.leads().map(|lead| lead.restrict(|variable| variable < h)).collect();
    let problem = Fingerprint::new(affine.generators, None, affine.order).digest();
    let [prime] = options.schedule.primes(&problem, attempt.number).take()?;
    let is_complete = is_complete(&MonomialIdeal::minimal(leads), affine, prime, prime_basis)?;
    Ok(if is_complete { Extent::UpTo(u64::MAX) } else { Extent::Whole(None) })
}

/// Whether elements of the ideal over Q with these minimal leading monomials are sure to be a basis of it.
///
/// If n equations in n variables have a finite scheme modulo a prime, it is a complete intersection, and lifts flatly to
/// the p-adic integers. So over Q there are at least as many standard monomials as there.
fn is_complete(leads: &MonomialIdeal, affine: System, prime: u32, prime_basis: PrimeBasis) -> Result<bool> {
    if leads.contains(&Monomial::one()) {
        return Ok(true);
    }
    let powers = leads.generators().iter().filter(|lead| lead.variables().len() == 1).count();
    if [powers, affine.generators.len()] != [affine.variables; 2] {
        return Ok(false);
    }
    let field = Field::Prime(prime);
    let reduce = |poly: &RawPoly| RawPoly::new(poly.terms().to_vec(), affine.order, field).normalised(field);
    let generators = &Vec::from_iter(affine.generators.iter().map(reduce));
    let basis = prime_basis(System { generators, ..affine }, prime)?;
    let modular: MonomialIdeal = basis.iter().map(|poly| poly.lead().clone()).collect();
    let holds = |a: &MonomialIdeal, b: &MonomialIdeal| b.generators().iter().all(|lead| a.contains(lead));
    Ok(holds(leads, &modular) && holds(&modular, leads))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::groebner::Buchberger;
    use crate::poly::{TermOrder, random};
    use crate::watch::Unwatched;

    fn exact(system: System, field: Field) -> Result<Vec<RawPoly>> {
        let mut algorithm = Buchberger::new(system, field);
        assert!(algorithm.advance(isize::MAX, &Unwatched)?);
        Ok(algorithm.into_basis())
    }

    /// The monomials are some or all of the true ones, times a variable or not. Tiny primes are often unlucky.
    #[test]
    fn only_the_whole_leading_ideal_is_taken_for_complete() {
        let (mut rng, mut accepted) = (fastrand::Rng::with_seed(72), 0);
        for round in 0..300 {
            let one = |_| random::form(&mut rng, 4, 2, 4 + round % 3, Field::Rational).dehomogenised(3);
            let generators = &Vec::from_iter((0..3 + usize::from(round % 7 == 0)).map(one));
            let affine = System { generators, variables: 3, order: TermOrder::GREVLEX, series: None };
            let basis = exact(affine, Field::Rational).unwrap();
            let leads = Vec::from_iter(basis.iter().map(|poly| poly.lead().clone()));
            let prime = [3, 5, 7, 32003][round % 4];
            let verdict = |leads| {
                is_complete(&MonomialIdeal::minimal(leads), affine, prime, &|system, p| {
                    exact(system, Field::Prime(p))
                })
                .unwrap()
            };
            for index in 0..leads.len() {
                let (mut fewer, mut higher) = (leads.clone(), leads.clone());
                let lead = fewer.remove(index);
                higher.splice(index..=index, (0..3).map(|v| lead.mul(&Monomial::variable(v)).unwrap()));
                assert!(!verdict(fewer) && !verdict(higher));
            }
            accepted += usize::from(verdict(leads));
        }
        assert!(accepted > 30, "{accepted}");
    }
}

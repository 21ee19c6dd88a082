//! Minimal generators: found modulo one prime, and proved to be those over Q.

use super::one_prime::modulo_a_prime;
use crate::groebner::syzygies::{Rank, Redundancy};
use crate::poly::{Field, RawPoly};
use crate::proof::kernel_lifts;
use crate::{Error, Options, Progress, Result, Stage};

/// Elements of a homogeneous reduced grevlex basis over Q that generate its ideal, and are most likely the fewest.
///
/// They generate it modulo a prime at which the basis is one too. What they span over Q is no smaller than that.
pub(crate) fn generating_elements(basis: &[RawPoly], options: &Options) -> Result<Vec<usize>> {
    if basis.first().map(RawPoly::degree) == basis.last().map(RawPoly::degree) {
        return Ok((0..basis.len()).collect());
    }
    let mut options = options.clone().verify(false);
    options.runner = options.runner.quiet();
    match minimal_elements(basis, Field::Rational, &options, &|_, _, _| false) {
        Err(Error::Memory(_)) => Ok((0..basis.len()).collect()),
        kept => kept,
    }
}

/// The elements of a homogeneous reduced basis, which is sorted by degree, that those before them do not generate.
///
/// `is_least` gets those of lower degrees, and a degree with a number. It may know that there are no fewer of that degree.
pub(crate) fn minimal_elements(
    basis: &[RawPoly],
    field: Field,
    options: &Options,
    is_least: &dyn Fn(&[usize], u64, usize) -> bool,
) -> Result<Vec<usize>> {
    let runner = &options.runner;
    modulo_a_prime(basis, field, options, &|coefficients, proves| {
        let (mut redundancy, mut kept, mut end) = (Redundancy::new(coefficients, runner), Vec::new(), 0);
        let mut journal = runner
            .journal("minimal", |own| _ = own.forms(basis).add(&(coefficients.field.primes()[0], proves)));
        for elements in basis.chunk_by(|a, b| a.degree() == b.degree()) {
            let degree = elements[0].degree();
            runner.report(Progress::degree(Stage::Prove, degree))?;
            let circuit = redundancy.next(elements.len())?;
            let needed = journal.long_step(|bookmarks| {
                let saved = (&mut bookmarks.at(|_| ()).notebook(), bookmarks.at(|own| _ = own.add(&0u8)));
                let minor = Rank::of(&circuit, coefficients, saved, runner)?.minor;
                let (needed, rank) = (minor.other_inputs(elements.len()), minor.inputs.len());
                // If the redundant elements are the last ones, only a higher rank over Q could change them.
                let is_settled = needed.first().is_none_or(|&first| first == rank)
                    && (rank == circuit.outputs || is_least(&kept, degree, needed.len()));
                let holds = !proves
                    || is_settled
                    || kernel_lifts(&circuit, &minor, &needed, coefficients, bookmarks, runner)?;
                Ok(holds.then_some(needed))
            })?;
            let Some(needed) = needed else { return Ok(None) };
            end += elements.len();
            kept.extend(needed.into_iter().rev().map(|input| end - 1 - input));
        }
        journal.close().map(|()| Some(kept))
    })
}

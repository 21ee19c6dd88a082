//! The proof of a lifted basis by further replays, until the modulus is past the bound on minors.
//!
//! It holds no normal forms, and turns only the basis itself into residues. Where a few short generators give long
//! coefficients, the bound is near their length, and this costs about as much as the lift did.

use super::attempt::Attempt;
use super::comparison::{BATCH, Comparison};
use super::join::Lifted;
use crate::arith::{LANES, PRIME_BITS};
use crate::groebner::{Learned, System};
use crate::poly::{Forms, HilbertSeries};
use crate::proof::MinorBound;
use crate::run::Arithmetic;
use crate::{Progress, Result, Stage};

/// The bound may ask for this many times the primes of the lift: where those have up to `LONG` bits, and where they
/// have more. A certificate's conversions are quadratic in that length.
const MOST_PRIMES: [usize; 2] = [3, 4];
const LONG: usize = 3000;

/// Below this many bits of modulus a certificate costs less than finding the bound.
const SHORT: usize = 500;

/// Where steps are saved the tasks are shorter, so that there are this many rounds where there can be: in a first run, and in one that has
/// been stopped.
const SAVED_ROUNDS: [usize; 2] = [16, 48];

/// The bits of a lane group, nearly.
const GROUP_BITS: usize = LANES * PRIME_BITS - 2;

/// Whether all elements of a basis lie in the ideal of `system`, whose series over Q is `series`. Returns `None` if the
/// bound asks for too many primes. `implied` is as for [`MinorBound::new`].
pub(super) fn lie_in_ideal(
    elements: &[Lifted],
    learned: &Learned,
    (system, implied): (System, Forms),
    series: &HilbertSeries,
    attempt: &mut Attempt,
) -> Result<Option<bool>> {
    let (options, longest) =
        (attempt.options, elements.iter().map(|own| own.modulus_bits).max().unwrap_or(0));
    if options.arithmetic == Arithmetic::Exact || longest < SHORT {
        return Ok(None);
    }
    let leads = learned.skeleton.leads().cloned().collect();
    let (limit, field) = (MOST_PRIMES[usize::from(longest > LONG)] * longest, attempt.learning_field()?);
    let Some(bound) = MinorBound::new((system, implied), &leads, series, limit, &field, &options.runner)?
    else {
        return Ok(None);
    };
    let counted = |own: &Lifted| if own.is_hinted { 0 } else { own.modulus_bits };
    let missing = |(element, own): (usize, &Lifted)| {
        let bits = match own.outline {
            None => bound.modulus_bits(&own.poly),
            // The stretches of the element have to be those of its replays.
            Some(outline) if outline.terms != learned.skeleton.tail_len(element) + 1 => None,
            Some(outline) => bound.modulus_bits_by_size(own.poly.degree(), outline),
        };
        Some(bits?.saturating_sub(counted(own)))
    };
    let Some(missing) = elements.iter().enumerate().map(missing).collect::<Option<Vec<usize>>>() else {
        return Ok(None);
    };
    are_replayed(elements, &missing, learned, attempt).map(Some)
}

/// Whether each element is a multiple of its replay modulo new primes, whose product has the bits that it is `missing`.
fn are_replayed(
    elements: &[Lifted],
    missing: &[usize],
    learned: &Learned,
    attempt: &mut Attempt,
) -> Result<bool> {
    let (runner, most) = (&attempt.options.runner, missing.iter().copied().max().unwrap_or(0));
    let mut journal = runner.journal("further replays", |subject| {
        Lifted::describe(elements, attempt.describe(attempt.key(&learned.skeleton), subject)).list(missing);
    });
    let (first, mut bits, mut dealer) = (attempt.groups, 0, runner.dealer());
    let batch = if runner.keeps_steps() {
        (most / GROUP_BITS / (SAVED_ROUNDS[usize::from(runner.has_resumed()?)] * runner.workers()))
            .clamp(1, BATCH)
    } else {
        BATCH
    };
    while bits < most {
        let groups = attempt.groups - first;
        runner.report(Progress { primes: groups * LANES, share: 1.0, ..Progress::stage(Stage::Prove) })?;
        let (gains, end): (Vec<Option<usize>>, usize) = journal.step(|| {
            let count = (most - bits).div_ceil(GROUP_BITS).min(batch * runner.workers());
            let fields = attempt.fields(count)?;
            let wanted: Vec<bool> = missing.iter().map(|&missing| missing > bits).collect();
            Ok((
                Comparison { elements, wanted: &wanted, learned, runner }.gains(&fields, &mut dealer)?,
                attempt.groups,
            ))
        })?;
        attempt.skip_to(end)?;
        bits += gains.iter().flatten().sum::<usize>();
        // If most lanes are dropped, the learning prime was unlucky.
        if gains.contains(&None) || 2 * bits < (end - first) * GROUP_BITS {
            return Ok(false);
        }
    }
    journal.close().map(|()| true)
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use dashu_int::IBig;
    use fastrand::Rng;

    use super::*;
    use crate::Options;
    use crate::arith::random_integer;
    use crate::groebner::f4;
    use crate::groebner::plain::buchberger;
    use crate::modular::attempt::until_lucky;
    use crate::modular::fingerprint::Fingerprint;
    use crate::modular::join::Holding;
    use crate::modular::lies::{corrupt, disguised, forced_primes, product};
    use crate::modular::lift::{Request, lift_from};
    use crate::poly::{Field, Monomial, RawPoly, TermOrder, random};
    use crate::run::checkpoint::Checkpoint;
    use crate::run::tests::{on_three_ranks, saving};
    use crate::watch::Unwatched;

    const Q: Field = Field::Rational;

    /// A complete intersection whose generators have norms of several sizes, and its number of variables.
    fn problem(rng: &mut Rng, degree: u64) -> (Vec<RawPoly>, usize) {
        let variables = rng.usize(3..6) + usize::from(degree == 1);
        let form = |degree: u64| {
            let (terms, bits) =
                (random::form(rng, variables, degree, 300, Q).into_terms(), rng.usize(100..300));
            let long = |(monomial, c): (Monomial, IBig)| (monomial, c * random_integer(rng, bits) + 1);
            RawPoly::new(terms.into_iter().map(long).collect(), TermOrder::GREVLEX, Q).normalised(Q)
        };
        ([degree; 3].map(form).into(), variables)
    }

    /// What the first attempt lifts, after `change`, and the verdict on it.
    fn first_lift(
        (generators, variables): (&[RawPoly], usize),
        options: &Options,
        mut change: impl FnMut(&mut [Lifted]),
    ) -> Option<(Vec<RawPoly>, bool)> {
        let system = System { generators, variables, order: TermOrder::GREVLEX, series: None };
        let holding = if options.runner.ranks() > 1 { Holding::Slices } else { Holding::Whole };
        let attempt = &mut |mut attempt: Attempt| {
            let mut learned = f4::learn(system, &attempt.learning_field()?, true, &options.runner)?.unwrap();
            let series = HilbertSeries::of_monomials(
                learned.skeleton.leads().cloned().collect(),
                variables,
                &Unwatched,
            )?;
            let request = Request { wanted: &vec![true; learned.skeleton.len()], head: 0, margins: None };
            let Some((mut lifted, _)) = lift_from(&mut learned, request, holding, &mut attempt)? else {
                return Ok(Some(None));
            };
            change(&mut lifted);
            let verdict = lie_in_ideal(&lifted, &learned, (system, Forms::default()), &series, &mut attempt)?;
            let basis =
                Lifted::basis(lifted, &options.runner).sorted(system.order).into_whole(&options.runner)?;
            Ok(Some(verdict.map(|verdict| (basis, verdict))))
        };
        until_lucky(&Fingerprint::new(generators, None, system.order), options, attempt).unwrap()
    }

    #[test]
    fn a_true_basis_is_proved_and_one_false_coefficient_is_refused() {
        let mut rng = Rng::with_seed(71);
        for _ in 0..12 {
            let (generators, variables) = problem(&mut rng, 2);
            let plain = buchberger(&generators, TermOrder::GREVLEX, Q);
            let options = Options::default();
            assert_eq!(first_lift((&generators, variables), &options, |_| ()), Some((plain, true)));
            let change = |lifted: &mut [Lifted]| {
                let own = lifted.iter_mut().filter(|own| own.poly.len() > 1).nth(rng.usize(..3)).unwrap();
                let mut terms = own.poly.terms().to_vec();
                terms[rng.usize(..own.poly.len())].1 *= 2;
                *own = Lifted {
                    poly: RawPoly::from_sorted(terms),
                    modulus_bits: 0,
                    is_hinted: false,
                    outline: None,
                };
            };
            assert!(!first_lift((&generators, variables), &options, change).unwrap().1);
        }
    }

    #[test]
    fn a_false_coefficient_in_the_slice_of_one_rank_is_refused_by_all() {
        for round in 0..12 {
            let (generators, variables) = problem(&mut Rng::with_seed(194 + round), 2);
            let plain = buchberger(&generators, TermOrder::GREVLEX, Q);
            on_three_ranks(|rank, options| {
                assert_eq!(
                    first_lift((&generators, variables), &options, |_| ()),
                    Some((plain.clone(), true))
                );
                let change = |lifted: &mut [Lifted]| {
                    let (mut rng, own) = (Rng::with_seed(round), &mut lifted[round as usize % 3]);
                    let mut terms = own.poly.terms().to_vec();
                    terms[rng.usize(1..own.poly.len())].1 *= 1 + u8::from(rank == round as usize / 4);
                    (own.poly, own.modulus_bits) = (RawPoly::from_sorted(terms), 0);
                };
                assert!(!first_lift((&generators, variables), &options, change).unwrap().1);
            });
        }
    }

    /// Modulo the first primes the generators are others, so the lift settles on the basis of those.
    #[test]
    fn a_lift_that_settles_too_early_is_refused() {
        let (mut rng, mut refused) = (Rng::with_seed(72), 0);
        for _ in 0..12 {
            let (mut generators, variables) = problem(&mut rng, 1);
            let others = buchberger(&generators, TermOrder::GREVLEX, Q);
            let height = others.iter().map(RawPoly::height).max().unwrap();
            let primes = forced_primes(1 + LANES * (height / 160 + 2));
            generators[2] = disguised(&mut rng, &generators[2], &product(&primes));
            let options = Options::default().first_primes(primes);
            let plain = buchberger(&generators, TermOrder::GREVLEX, Q);
            if let Some((basis, verdict)) = first_lift((&generators, variables), &options, |_| ()) {
                assert_eq!(verdict, basis == plain);
                refused += usize::from(!verdict);
            }
        }
        assert!(refused >= 2, "{refused}");
    }

    /// The short files hold what was proved. The others go, and the lift is sealed again from forged residues.
    #[test]
    fn a_verdict_does_not_pass_to_the_elements_of_a_later_lift() {
        let mut rng = Rng::with_seed(182);
        for _ in 0..60 {
            let ((generators, variables), folder) = (problem(&mut rng, 1), tempfile::tempdir().unwrap());
            let system =
                System { generators: &generators, variables, order: TermOrder::GREVLEX, series: None };
            let basis = |options: Options| {
                crate::modular::basis(
                    system,
                    None,
                    Q,
                    &saving(folder.path(), options.first_primes(Vec::new())),
                )
            };
            let right = basis(Options::default()).unwrap();
            for path in folder.path().read_dir().unwrap().map(|entry| entry.unwrap().path()) {
                if path.extension().unwrap() == "steps" && ![92, 52].contains(&path.metadata().unwrap().len())
                {
                    std::fs::remove_file(path).unwrap();
                }
            }
            corrupt(folder.path(), rng.u64(..));
            let handle = crate::Cancellation::new();
            let options = Options::default().cancel_on(&handle);
            let stop =
                move |progress: Progress| _ = (progress.stage == Stage::Prove).then(|| handle.cancel());
            assert!(basis(options.on_progress(stop)).is_err());
            assert_eq!(basis(Options::default()).unwrap(), right);
        }
    }

    #[test]
    fn stored_residues_count_for_nothing() {
        let (mut rng, mut refused) = (Rng::with_seed(73), 0);
        for _ in 0..80 {
            let ((generators, variables), folder) = (problem(&mut rng, 1), tempfile::tempdir().unwrap());
            let mut options = Options::default();
            options.runner.checkpoint = Some(Arc::new(Checkpoint::new(folder.path(), drop)));
            let Some((right, _)) = first_lift((&generators, variables), &options, |_| ()) else { continue };
            corrupt(folder.path(), rng.u64(..));
            if let Some((basis, verdict)) = first_lift((&generators, variables), &options, |_| ()) {
                assert_eq!(verdict, basis == right);
                refused += usize::from(!verdict);
            }
        }
        assert!(refused >= 2, "{refused}");
    }
}

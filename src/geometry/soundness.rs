//! Every operation, while its unproved steps, reconstructions and stored residues lie.

use std::sync::Arc;

use fastrand::Rng;

use super::Point;
use crate::modular::lies::{corrupt, disguised, forced_primes, product};
use crate::poly::{Field, RawPoly, Ring, random};
use crate::run::checkpoint::Checkpoint;
use crate::{Error, Ideal, Options, Order, Result};

const Q: Field = Field::Rational;
pub(super) const OPERATIONS: usize = 8;

/// The bases that one operation gives.
pub(super) fn answer(ideal: &Ideal, operation: usize, options: Options) -> Result<Vec<Vec<RawPoly>>> {
    let ideal = Ideal::from_polys(ideal.ring().clone(), ideal.polys().to_vec()).with_options(options);
    let centre = [Point::new((0..ideal.ring().len() as i32).map(|at| 2 - 3 * at))];
    let other = ideal
        .derive(ideal.ring(), vec![ideal.polys()[0].derivative(0, ideal.field()).normalised(ideal.field())]);
    let ideals = match operation {
        0 => return Ok(vec![ideal.basis_in(Order::Lex)?.to_vec()]),
        1 => vec![ideal.project(&centre)?],
        2 => ideal.partial_elimination_ideals(&centre)?.ideals,
        3 => vec![ideal.radical()?],
        4 => vec![ideal.saturation()?.ideal],
        5 => vec![ideal.saturation_by(&other)?.ideal],
        6 => vec![ideal.intersection(&other)?, ideal.quotient(&other)?],
        _ => match ideal.secants(&centre[0]) {
            Err(Error::Input(_)) => Vec::new(),
            secants => secants?.into_iter().flat_map(|secant| [secant.cone, secant.locus]).collect(),
        },
    };
    ideals.iter().map(|ideal| Ok(ideal.basis()?.to_vec())).collect()
}

/// Products of small forms with repeated factors, so that radicals and saturations have work to do.
pub(super) fn problem(
    rng: &mut Rng,
    variables: usize,
    mut disguise: impl FnMut(&mut Rng, RawPoly) -> RawPoly,
) -> Ideal {
    let factors = [1, 1, 1, 2].map(|degree| {
        let form = random::form(rng, variables, degree, 3, Q);
        disguise(rng, form)
    });
    let generator = |rng: &mut Rng| factors[rng.usize(..3)].mul(&factors[rng.usize(..4)], Q).unwrap();
    let mut generators = Vec::from_iter((0..rng.usize(2..4)).map(|_| generator(rng)));
    generators[0] = disguise(rng, generators[0].clone());
    Ideal::from_polys(Ring::unnamed(variables, Q), generators)
}

/// An unproved run may be wrong, but it ends, and without a panic. Returns whether it was wrong.
fn misleads(ideal: &Ideal, operation: usize, options: &Options, right: &Vec<Vec<RawPoly>>) -> bool {
    let unproved = answer(ideal, operation, options.clone().verify(false));
    assert!(matches!(unproved, Ok(_) | Err(Error::Proof(_))), "{unproved:?}");
    assert_eq!(&answer(ideal, operation, options.clone()).unwrap(), right, "{operation} {:?}", ideal.polys());
    unproved.ok().as_ref() != Some(right)
}

#[test]
fn inputs_that_are_built_against_the_primes_get_the_right_answer() {
    let (mut rng, mut misled) = (Rng::with_seed(51), 0);
    for round in 0..30 * OPERATIONS {
        let primes = forced_primes([1, 9, 17][round % 3]);
        let modulus = product(&primes);
        let disguise = |rng: &mut Rng, form: RawPoly| {
            if rng.u8(..4) == 0 { disguised(rng, &form, &modulus) } else { form }
        };
        let (ideal, operation) = (problem(&mut rng, 3, disguise), round % OPERATIONS);
        let right = answer(&ideal, operation, Options::default()).unwrap();
        misled += usize::from(misleads(&ideal, operation, &Options::default().first_primes(primes), &right));
    }
    assert!(misled >= 20, "{misled}");
}

#[test]
fn forged_checkpoints_get_the_right_answer() {
    let (mut rng, mut misled) = (Rng::with_seed(52), 0);
    for round in 0..15 * OPERATIONS {
        let (ideal, operation) = (problem(&mut rng, 3 + round % 3 / 2, |_, form| form), round % OPERATIONS);
        let (folder, mut options) = (tempfile::tempdir().unwrap(), Options::default());
        options.runner.checkpoint = Some(Arc::new(Checkpoint::new(folder.path(), drop)));
        let right = answer(&ideal, operation, options.clone()).unwrap();
        for _ in 0..3 {
            corrupt(folder.path(), rng.u64(..));
            misled += usize::from(misleads(&ideal, operation, &options, &right));
        }
    }
    assert!(misled >= 20, "{misled}");
}

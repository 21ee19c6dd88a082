//! From a problem to the invariants of its answer, without lifting anything.

use std::cell::RefCell;
use std::convert::Infallible;

use dashu_ratio::RBig;

use super::{Description, Detail, Target, Task};
use crate::poly::{Monomial, RawPoly};
use crate::{Error, Ideal, Point, Polynomial, Projection, Result};

/// What `describe` gives, with a Hilbert polynomial in place of the generators of each ideal. Over Q it comes from two primes
/// that agree, and is not proved.
pub(super) fn by_two_primes(
    ideal: &Ideal,
    task: &Task,
    target: Option<&Target>,
    describe: impl Fn(&Ideal) -> Result<Description>,
) -> Result<Description> {
    // Faults of the centres are found over the input's field, so that no message names a prime.
    if !task.centres().is_empty() {
        Projection::new(ideal.ring(), task.centres())?;
    }
    let mut data = data(task);
    let forms = target.iter().flat_map(|target| &target.forms);
    data.extend(forms.map(|form| numbers(form.iter().map(|term| &term.1))));
    ideal.by_two_primes_beside(&data, |reduced| Ok(describe(reduced)?.without_generators()))
}

/// Only a homogeneous ideal has invariants, or minimal generators. Components over Q have no invariants modulo primes.
pub(super) fn require_graded(ideal: &Ideal, task: &Task, detail: Detail) -> Result<()> {
    if detail.invariants && task.has_components() && ideal.ring().characteristic() == 0 {
        return Err(Error::Input(
            "--invariants works modulo primes, where a component over Q may split; leave it out, or give --char".into(),
        ));
    }
    let purpose = match detail {
        Detail { invariants: true, .. } => "--invariants gives dimensions and degrees of projective schemes",
        Detail { minimal: true, .. } => "--minimal gives minimal generators of homogeneous ideals",
        _ => return Ok(()),
    };
    if ideal.is_homogeneous() && data(task).iter().all(RawPoly::is_homogeneous) {
        return Ok(());
    }
    Err(Error::Input(format!("{purpose}, so every polynomial has to be homogeneous")))
}

/// The forms of a task but for its map, and a linear form with the numbers of each of its points.
fn data(task: &Task) -> Vec<RawPoly> {
    let all = RefCell::new(Vec::new());
    let point = |point: &Point| all.borrow_mut().push(numbers(point.coordinates().iter()));
    let forms = |_: &str, _, forms: &Vec<Polynomial>| {
        all.borrow_mut().extend(forms.iter().map(|form| form.poly().clone()));
        Ok::<_, Infallible>(())
    };
    let Ok(_) = task.convert(point, forms, |_| Ok(()));
    all.into_inner()
}

/// A linear form whose coefficients have the prime factors of these fractions.
fn numbers<'a>(fractions: impl Iterator<Item = &'a RBig>) -> RawPoly {
    let term = |(at, c): (usize, &RBig)| {
        (Monomial::variable(at % Monomial::MAX_VARIABLES), c.numerator() * c.denominator())
    };
    RawPoly::from_sorted(fractions.enumerate().filter(|(_, c)| !c.is_zero()).map(term).collect())
}

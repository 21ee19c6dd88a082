//! The basis of an ideal plus a cone, without the cone's own forms.
//!
//! Those have many times the terms of the base's. Each replay makes them from the base modulo its primes, and the proof by further
//! replays needs only their norms.

use std::sync::Arc;

use dashu_int::IBig;

use super::attempt::{agree, until_lucky};
use super::fingerprint::Fingerprint;
use super::proved::{Extent, LeastSize, learn_and_lift};
use crate::arith::{LaneField, Limbed, Residues};
use crate::groebner::{System, f4};
use crate::poly::{Field, Forms, RawPoly, Shear, TermOrder};
use crate::run::Slices;
use crate::watch::Watch;
use crate::{Options, Progress, Result, Stage};

/// The reduced grevlex basis over Q of normalised generators and the images of `base`, by rising leading monomial.
pub(crate) fn basis_with_cone(
    generators: &[RawPoly],
    (base, shear): (&[RawPoly], &Arc<Shear>),
    variables: usize,
    least: &LeastSize,
    options: &Options,
) -> Result<Slices> {
    let (order, runner) = (TermOrder::GREVLEX, &options.runner);
    let problem = Fingerprint::new(generators, None, order).with_cone(base, shear);
    agree(options, Field::Rational, || problem.clone())?;
    let basis = until_lucky(&problem, options, &mut |mut attempt| {
        let (field, mut all, mut sources) = (attempt.learning_field()?, generators.to_vec(), Vec::new());
        for form in base {
            runner.poll()?;
            let (stand_in, source) = stand_in(form, Arc::clone(shear), &field);
            all.push(stand_in);
            sources.push(source);
        }
        let system = System { generators: &all, variables, order, series: None };
        let extent = Extent::WithCone(least, Forms { held: base, shear: Some(shear) });
        learn_and_lift(extent, system, attempt, |field| f4::learn_for(system, sources, field, runner))
    })?;
    runner.report(Progress::stage(Stage::Prepare))?;
    Ok(basis.sorted(order))
}

/// A short form with every monomial that the image of `form` may have, and a source for its coefficients. Modulo the prime of `field`,
/// it is a multiple of the image.
fn stand_in(form: &RawPoly, shear: Arc<Shear>, field: &LaneField) -> (RawPoly, f4::Source) {
    let (expansion, limbed) =
        (shear.expansion(form.monomials()), Limbed::new(&Vec::from_iter(form.coefficients())));
    let monomials = Vec::from_iter(expansion.monomials().cloned());
    let source = move |field: &LaneField, residues: &mut Residues| {
        shear.apply_in(field, &expansion, residues.of_limbed(&limbed))
    };
    // Adding the prime keeps each term.
    let nonzero = |lanes| IBig::from(field.values(lanes)[0] + field.primes()[0]);
    let terms = monomials.into_iter().zip(source(field, &mut Residues::new(field)).into_iter().map(nonzero));
    (RawPoly::from_sorted(terms.collect()), Box::new(source))
}

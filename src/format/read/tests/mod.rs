//! Tests of the readers, and what they share.

mod passing;
mod plain;
mod random;
mod scripts;
mod systems;

use super::syntax::Syntax;
use super::{Input, ReadOptions, ideal};
use crate::Ring;
use crate::poly::RawPoly;

/// A printer that shares no code with the readers.
fn print(poly: &RawPoly, ring: &Ring) -> String {
    let mut text = String::new();
    for (monomial, coefficient) in poly.terms() {
        let signed = format!("{coefficient:+}");
        let (sign, size) = signed.split_at(1);
        let mut factors = Vec::from_iter((size != "1" || monomial.is_one()).then(|| size.to_string()));
        factors.extend(monomial.factors().map(|(variable, exponent)| match exponent {
            1 => ring.variables()[variable].clone(),
            _ => format!("{}^{exponent}", ring.variables()[variable]),
        }));
        text += &format!("{sign}{}", factors.join("*"));
    }
    text.trim_start_matches('+').into()
}

fn shown(input: &Input) -> String {
    input.generators.iter().map(|poly| print(poly, &input.ring)).collect::<Vec<_>>().join(", ")
}

fn read(text: &str) -> Input {
    ideal(text.as_bytes(), &ReadOptions::default()).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn assert_refused(text: &str, cause: &str) {
    match ideal(text.as_bytes(), &ReadOptions::default()) {
        Ok(input) => panic!("{text:.200} was read as {:.200}", shown(&input)),
        Err(error) => assert!(error.to_string().contains(cause), "no {cause:?} in {error}"),
    }
}

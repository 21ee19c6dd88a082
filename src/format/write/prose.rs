//! The sentences that the text and LaTeX answers share.

use crate::format::Answer;
use crate::format::answer::{Basis, Size};
use crate::geometry::Step;

/// A count with its noun.
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub(super) fn proof(answer: &Answer) -> String {
    match answer.input.ring().characteristic() {
        0 if answer.input.is_proved() => "Proved over Q.".into(),
        0 => "Not proved: --no-verify skipped the proof over Q.".into(),
        p => format!("Proved: computed exactly in characteristic {p}."),
    }
}

pub(super) fn size(size: &Size) -> String {
    format!("dimension {}, degree {}", size.dimension, size.degree)
}

/// The dimension and degree of an ideal's scheme.
pub(super) fn scheme(basis: &Basis) -> String {
    match &basis.size {
        None => "not homogeneous".into(),
        Some(known) if basis.is_unit() => format!("the unit ideal; {}", size(known)),
        Some(known) if known.dimension < 0 => format!("empty; {}", size(known)),
        Some(known) => size(known),
    }
}

/// What a secant cone is. It is reduced, and a union of lines through the centre or the centre alone.
pub(super) fn cone(basis: &Basis) -> String {
    named(basis, |size| match size.dimension {
        0 => Some("the centre alone".into()),
        1 if size.degree > 2u8.into() => Some(format!("{} lines", size.degree)),
        _ => basis.shape.map(|shape| shape.to_string()),
    })
}

/// What a secant locus is.
pub(super) fn locus(basis: &Basis) -> String {
    named(basis, |size| {
        let finite = || (size.dimension == 0).then(|| format!("a finite scheme of length {}", size.degree));
        basis.shape.map(|shape| shape.to_string()).or_else(finite)
    })
}

fn named(basis: &Basis, name: impl Fn(&Size) -> Option<String>) -> String {
    let named = basis.size.as_ref().and_then(|known| Some(format!("{}; {}", name(known)?, size(known))));
    named.unwrap_or_else(|| scheme(basis))
}

/// For each centre but the last, whether the projection from it is an isomorphism, or is not defined at the centre.
pub(super) fn steps(steps: &[Step]) -> impl Iterator<Item = String> {
    (1..).zip(steps).map(|(number, step)| {
        let scheme = if number == 1 { "the scheme" } else { "the scheme as projected so far" };
        match step {
            Step::Isomorphism => {
                format!("The projection from centre {number} is an isomorphism onto its image.")
            }
            Step::LongFibre => {
                format!("The projection from centre {number} is not an isomorphism onto its image.")
            }
            Step::CentreOnScheme => {
                format!("Centre {number} lies on {scheme}, so the projection from it is not defined there.")
            }
        }
    })
}

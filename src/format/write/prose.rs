//! The sentences that the text and LaTeX answers share.

use num_bigint::{BigInt, Sign};

use crate::task::{Answer, NamedIdeal, Role, Size};

/// A count with its noun.
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub(super) fn proof(answer: &Answer) -> String {
    match answer.input.ring().characteristic() {
        0 if answer.is_proved() => "Proved over Q.".into(),
        0 if answer.detail.invariants => {
            "Not proved: these invariants are those modulo two primes that agree.".into()
        }
        0 => "Not proved: --no-verify skipped the proof over Q.".into(),
        p => format!("Proved: computed exactly in characteristic {p}."),
    }
}

pub(super) fn size(size: &Size) -> String {
    format!("dimension {}, degree {}", size.dimension, size.degree)
}

/// What follows the title of an ideal.
pub(super) fn about(ideal: &NamedIdeal) -> String {
    match &ideal.role {
        Role::Scheme => scheme(ideal),
        Role::Cone => cone(ideal),
        Role::Locus => locus(ideal),
        Role::Component(name) => named(ideal, |_| name.clone()),
    }
}

/// The numbers and degrees of an ideal's minimal generators, if they are known.
pub(super) fn minimal(ideal: &NamedIdeal) -> Option<String> {
    let degrees = ideal.generator_degrees.as_ref()?;
    let (total, runs) =
        (count(degrees.len(), "minimal generator"), Vec::from_iter(degrees.chunk_by(u64::eq)));
    let run = |run: &&[u64]| format!("{} of degree {}", run.len(), run[0]);
    Some(match runs[..] {
        [] => total,
        [only] => format!("{total} of degree {}", only[0]),
        _ => format!("{total}: {}", Vec::from_iter(runs.iter().map(run)).join(", ")),
    })
}

/// The dimension and degree of an ideal's scheme.
fn scheme(ideal: &NamedIdeal) -> String {
    match &ideal.size {
        None => "not homogeneous".into(),
        Some(known) if ideal.is_unit() => format!("the unit ideal; {}", size(known)),
        Some(known) if known.dimension < 0 => format!("empty; {}", size(known)),
        Some(known) => size(known),
    }
}

/// What a secant cone is. It is reduced, and a union of lines through the centre or the centre alone.
fn cone(ideal: &NamedIdeal) -> String {
    named(ideal, |size| match size.dimension {
        0 => Some("the centre alone".into()),
        1 if size.degree > 2u8.into() => Some(format!("{} lines", size.degree)),
        _ => ideal.shape.map(|shape| shape.to_string()),
    })
}

/// What a secant locus is.
fn locus(ideal: &NamedIdeal) -> String {
    named(ideal, |size| {
        let finite = || (size.dimension == 0).then(|| format!("a finite scheme of length {}", size.degree));
        ideal.shape.map(|shape| shape.to_string()).or_else(finite)
    })
}

fn named(ideal: &NamedIdeal, name: impl Fn(&Size) -> Option<String>) -> String {
    let named = ideal.size.as_ref().and_then(|known| Some(format!("{}; {}", name(known)?, size(known))));
    named.unwrap_or_else(|| scheme(ideal))
}

/// What a person calls the finding or column of this name.
pub(super) fn label(name: &str) -> String {
    capitalised(&name.replace('_', " "))
}

pub(super) fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// A polynomial in t, constant term first. `braces` go around its exponents.
pub(super) fn rising(coefficients: &[BigInt], braces: [&str; 2], times: &str) -> String {
    let mut text = String::new();
    for (degree, c) in coefficients.iter().enumerate().filter(|(_, c)| c.sign() != Sign::NoSign) {
        text += match (c.sign(), text.is_empty()) {
            (Sign::Minus, _) => "-",
            (_, true) => "",
            (_, false) => "+",
        };
        let size = c.magnitude().to_string();
        let factor = if size == "1" { String::new() } else { format!("{size}{times}") };
        text += &match degree {
            0 => size,
            1 => format!("{factor}t"),
            _ => format!("{factor}t^{}{degree}{}", braces[0], braces[1]),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}

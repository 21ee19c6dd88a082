//! Families of examples over Q. Each gives a ring in `x0, x1, ...` and normalised generators.

mod dense;
mod determinantal;
mod grassmannian;
mod subsets;
mod systems;
#[cfg(test)]
mod tests;
mod toric;

pub(crate) use dense::ci;
pub(crate) use determinantal::{Matrix, minors, pfaffians};
pub(crate) use grassmannian::grassmannian;
pub(crate) use systems::{cyclic, katsura};
pub(crate) use toric::{scroll, segre, veronese};

use crate::poly::{Field, Monomial, RawPoly, TermOrder};
use crate::{Error, Result, Ring};

/// The most terms in one example, which keeps it to a few hundred megabytes.
const MAX_TERMS: usize = 4_000_000;

fn require(holds: bool, rule: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::Input(rule.into())) }
}

/// Sizes are computed with saturation, so `count` may stand for a larger number.
fn check_size(count: usize, limit: usize, what: &str) -> Result<()> {
    if count > limit {
        return Err(Error::Limit(format!("this example has more {what} than the limit of {limit}")));
    }
    Ok(())
}

fn ring(variables: usize) -> Result<Ring> {
    check_size(variables, Ring::MAX_VARIABLES, "variables")?;
    Ring::new((0..variables).map(|i| format!("x{i}")), 0)
}

fn product(variables: impl IntoIterator<Item = usize>) -> Result<Monomial> {
    Monomial::from_factors(variables.into_iter().map(|variable| (variable, 1)))
}

fn polynomial(terms: impl IntoIterator<Item = Result<(Monomial, i32)>>) -> Result<RawPoly> {
    let terms = terms.into_iter().map(|term| term.map(|(m, c)| (m, c.into()))).collect::<Result<_>>()?;
    Ok(RawPoly::new(terms, TermOrder::GREVLEX, Field::Rational).normalised(Field::Rational))
}

/// The number of monomials of this degree on P^n, or `usize::MAX` if the computation overflows.
fn monomial_count(n: usize, degree: usize) -> usize {
    let top = n.saturating_add(degree);
    (0..n.min(degree))
        .try_fold(1usize, |count, i| Some(count.checked_mul(top - i)? / (i + 1)))
        .unwrap_or(usize::MAX)
}

/// The monomials of a positive degree on P^n, falling in lexicographic order.
fn monomials(n: usize, degree: usize) -> impl Iterator<Item = Result<Monomial>> {
    let first = vec![(0, degree as u64)];
    let next = move |factors: &Vec<(usize, u64)>| {
        // The last factor before x_n gives up one power, and the variable after it takes that and x_n's.
        let mut factors = factors.clone();
        let tail = factors.pop_if(|factor| factor.0 == n).map_or(0, |factor| factor.1);
        let (variable, exponent) = factors.pop()?;
        factors.extend((exponent > 1).then_some((variable, exponent - 1)));
        factors.push((variable + 1, tail + 1));
        Some(factors)
    };
    std::iter::successors(Some(first), next).map(Monomial::from_factors)
}

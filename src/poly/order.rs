//! Term orders.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use rayon::prelude::*;

use super::monomial::{Monomial, exponent_of, variable_of};
use crate::{Error, Result};

/// A term order. The first variable of the ring is the largest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// The graded reverse lexicographic order.
    #[default]
    Grevlex,
    /// The lexicographic order.
    Lex,
    /// Grevlex on this many first variables, then grevlex on the rest.
    Eliminate(usize),
}

/// Writes `grevlex`, `lex` or `elim:K`.
impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Grevlex => f.write_str("grevlex"),
            Self::Lex => f.write_str("lex"),
            Self::Eliminate(count) => write!(f, "elim:{count}"),
        }
    }
}

/// Reads `grevlex`, `lex` or `elim:K`.
impl FromStr for Order {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match (text, text.strip_prefix("elim:").map(str::parse)) {
            ("grevlex", _) => Ok(Self::Grevlex),
            ("lex", _) => Ok(Self::Lex),
            (_, Some(Ok(count))) => Ok(Self::Eliminate(count)),
            _ => Err(Error::Input("an order is grevlex, lex, or elim:K for a number K of variables".into())),
        }
    }
}

/// A product of grevlex orders on consecutive blocks of variables. Lex has one variable a block.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct TermOrder {
    /// The first variable of each block but the first, rising.
    starts: Vec<usize>,
}

impl TermOrder {
    pub(crate) const GREVLEX: &'static Self = &Self { starts: Vec::new() };

    pub(crate) fn new(order: Order, variables: usize) -> Self {
        match order {
            Order::Grevlex => Self::default(),
            Order::Lex => Self::blocks(1..variables, variables),
            Order::Eliminate(count) => Self::blocks([count], variables),
        }
    }

    /// The order on `variables` variables in which a new block begins at each of `starts`.
    pub(crate) fn blocks(starts: impl IntoIterator<Item = usize>, variables: usize) -> Self {
        let mut starts: Vec<usize> =
            starts.into_iter().filter(|start| (1..variables).contains(start)).collect();
        starts.sort_unstable();
        starts.dedup();
        Self { starts }
    }

    pub(crate) fn starts(&self) -> &[usize] {
        &self.starts
    }

    pub(crate) fn is_grevlex(&self) -> bool {
        self.starts.is_empty()
    }

    /// The order for forms homogenised with a new last variable, under which setting it to 1 keeps each
    /// leading term.
    pub(crate) fn homogenised(&self, variables: usize) -> Self {
        if self.is_grevlex() {
            return Self::default();
        }
        Self::blocks(self.starts.iter().copied().chain([variables]), variables + 1)
    }

    pub(crate) fn cmp(&self, a: &Monomial, b: &Monomial) -> Ordering {
        let (mut a, mut b) = (a.packed(), b.packed());
        match self.starts[..] {
            [] => return grevlex(a, b),
            // The order of a simple projection.
            [1] => {
                let power = |factors: &[u32]| factors.first().copied().filter(|&f| variable_of(f) == 0);
                return power(a).cmp(&power(b)).then_with(|| grevlex(a, b));
            }
            _ => {}
        }
        while let (Some(&x), Some(&y)) = (a.first(), b.first()) {
            let first = variable_of(x.min(y));
            let Some(&end) = self.starts.get(self.starts.partition_point(|&start| start <= first)) else {
                return grevlex(a, b);
            };
            let inside = |factors: &[u32]| factors.iter().take_while(|&&f| variable_of(f) < end).count();
            let ((a_block, a_rest), (b_block, b_rest)) = (a.split_at(inside(a)), b.split_at(inside(b)));
            match grevlex(a_block, b_block) {
                Ordering::Equal => (a, b) = (a_rest, b_rest),
                decided => return decided,
            }
        }
        a.len().cmp(&b.len())
    }

    /// The indices of distinct monomials, from the largest to the smallest.
    pub(crate) fn falling(&self, monomials: &[Monomial]) -> impl Iterator<Item = usize> + use<> {
        let mut keyed: Vec<(u128, usize)> =
            monomials.iter().map(|monomial| self.key(monomial)).zip(0..).collect();
        keyed.par_sort_unstable_by(|a, b| {
            b.0.cmp(&a.0).then_with(|| self.cmp(&monomials[b.1], &monomials[a.1]))
        });
        keyed.into_iter().map(|entry| entry.1)
    }

    /// The first four words that a comparison reads: of each block its degree, and then its factors from the last.
    /// Where two keys differ, they compare as their monomials do.
    fn key(&self, monomial: &Monomial) -> u128 {
        let (mut rest, mut start, mut key, mut room) = (monomial.packed(), 0, 0, 4);
        for end in self.starts.iter().copied().chain([usize::MAX]).take(room) {
            let block;
            (block, rest) = rest.split_at(rest.iter().take_while(|&&f| variable_of(f) < end).count());
            // The limits on variables and exponents keep a degree below 2^32.
            let degree: u32 = block.iter().map(|&f| exponent_of(f)).sum();
            let factors = if end - start == 1 { &[] } else { block };
            for word in std::iter::once(degree).chain(factors.iter().rev().map(|f| !f)).take(room) {
                room -= 1;
                key |= u128::from(word) << (32 * room);
            }
            start = end;
        }
        key
    }
}

/// In equal degree, the monomial whose last factor has the later variable or the higher power is smaller,
/// and that is the order of the packed factors, reversed.
fn grevlex(a: &[u32], b: &[u32]) -> Ordering {
    let degree = |factors: &[u32]| factors.iter().map(|&f| u64::from(exponent_of(f))).sum::<u64>();
    degree(a).cmp(&degree(b)).then_with(|| b.iter().rev().cmp(a.iter().rev()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sorting_by_keys_agrees_with_comparing() {
        let mut rng = fastrand::Rng::with_seed(4);
        for round in 0..400 {
            let (variables, top) = (1 + round % 9, [2, 3, Monomial::MAX_EXPONENT.into()][round % 7 % 3]);
            let order = TermOrder::blocks((0..round % 5).map(|_| rng.usize(..variables)), variables);
            let mut random = || Monomial::from_factors((0..variables).map(|v| (v, rng.u64(..3) * top / 2)));
            let mut monomials: Vec<Monomial> = (0..60).map(|_| random().unwrap()).collect();
            monomials.sort_unstable();
            monomials.dedup();
            let sorted: Vec<Monomial> = order.falling(&monomials).map(|at| monomials[at].clone()).collect();
            monomials.sort_by(|a, b| order.cmp(b, a));
            assert_eq!(sorted, monomials);
        }
    }

    #[test]
    fn orders_agree_with_their_definitions() {
        let mut rng = fastrand::Rng::with_seed(3);
        let key = |e: &[i64]| (e.iter().sum::<i64>(), e.iter().rev().map(|x| -x).collect::<Vec<_>>());
        let monomial = |e: &[i64]| Monomial::from_factors(e.iter().map(|&x| x as u64).enumerate()).unwrap();
        for _ in 0..5000 {
            let [a, b] = [(); 2].map(|()| (0..5).map(|_| rng.i64(0..3)).collect::<Vec<_>>());
            let compare = |order| TermOrder::new(order, 5).cmp(&monomial(&a), &monomial(&b));
            assert_eq!(compare(Order::Grevlex), key(&a).cmp(&key(&b)));
            assert_eq!(compare(Order::Lex), a.cmp(&b));
            let blocks = |e: &[i64]| (key(&e[..2]), key(&e[2..]));
            assert_eq!(compare(Order::Eliminate(2)), blocks(&a).cmp(&blocks(&b)));
            assert_eq!(compare(Order::Eliminate(1)), (a[0], key(&a[1..])).cmp(&(b[0], key(&b[1..]))));
        }
    }
}

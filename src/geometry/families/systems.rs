//! The cyclic and Katsura systems, the usual benchmarks for Gröbner bases.

use super::{MAX_TERMS, check_size, polynomial, product, require, ring};
use crate::poly::{Field, Monomial, RawPoly, TermOrder};
use crate::{Result, Ring};

/// The cyclic n-roots: for k < n, the sum of the products of k cyclically consecutive variables; and the
/// product of all, less 1. Unless `affine`, a last variable homogenises them.
pub(crate) fn cyclic(n: usize, affine: bool) -> Result<(Ring, Vec<RawPoly>)> {
    require(n > 0, "the cyclic system needs at least one variable")?;
    // Its n^2 terms hold n^3/2 variables, and twelve of those take the room of one short term.
    check_size(n.saturating_pow(3) / 24, MAX_TERMS, "terms, weighted by their length,")?;
    let window = |start: usize, k: usize| Ok((product((start..start + k).map(|i| i % n))?, 1));
    let sums = (1..n).map(|k| polynomial((0..n).map(|start| window(start, k))));
    let last = polynomial([window(0, n), Ok((Monomial::one(), -1))]);
    system(n, sums.chain([last]), affine)
}

/// Katsura's system in x0..xn. With x_(-i) = x_i, and x_i = 0 for i > n: the sum of all x_i is 1, and for
/// m < n the sum of all x_i x_(m-i) is x_m. Unless `affine`, a last variable homogenises them.
pub(crate) fn katsura(n: usize, affine: bool) -> Result<(Ring, Vec<RawPoly>)> {
    require(n > 0, "Katsura's system needs a size of at least 1")?;
    check_size(n.saturating_mul(n), MAX_TERMS, "terms")?;
    // The index i runs from -n to n, and is held as i + n.
    let linear = (0..=2 * n).map(|i| Ok((Monomial::variable(i.abs_diff(n)), 1)));
    let quadric = |m: usize| {
        let products = (m..=2 * n).map(|i| Ok((product([i.abs_diff(n), i.abs_diff(n + m)])?, 1)));
        polynomial(products.chain([Ok((Monomial::variable(m), -1))]))
    };
    let first = polynomial(linear.chain([Ok((Monomial::one(), -1))]));
    system(n + 1, [first].into_iter().chain((0..n).map(quadric)), affine)
}

fn system(
    variables: usize,
    equations: impl Iterator<Item = Result<RawPoly>>,
    affine: bool,
) -> Result<(Ring, Vec<RawPoly>)> {
    let ring = ring(variables + usize::from(!affine))?;
    let finish = |f: RawPoly| {
        if affine { Ok(f) } else { f.homogenised(variables, TermOrder::GREVLEX, Field::Rational) }
    };
    Ok((ring, equations.map(|f| finish(f?)).collect::<Result<_>>()?))
}

//! Scrolls, Veronese and Segre varieties: images of monomial maps, cut out by binomial quadrics.

use rustc_hash::FxHashMap;

use super::{MAX_TERMS, check_size, monomial_count, monomials, polynomial, product, require, ring};
use crate::poly::{Monomial, RawPoly};
use crate::{Result, Ring};

/// The rational normal scroll S(a1, ..., ak): the 2 by 2 minors of k catalecticant blocks, side by side.
/// Block i has `a_i + 1` consecutive variables, and one with `a_i = 0` makes a cone.
pub(crate) fn scroll(degrees: &[usize]) -> Result<(Ring, Vec<RawPoly>)> {
    require(degrees.iter().any(|&a| a > 0), "a scroll needs at least one positive degree")?;
    let ring = ring(degrees.iter().fold(degrees.len(), |sum, &a| sum.saturating_add(a)))?;
    let (mut tops, mut start) = (Vec::new(), 0);
    for &a in degrees {
        tops.extend(start..start + a);
        start += a + 1;
    }
    check_size(tops.len() * (tops.len() - 1), MAX_TERMS, "terms")?;
    let pairs = tops.iter().enumerate().flat_map(|(k, &i)| tops[k + 1..].iter().map(move |&j| (i, j)));
    Ok((ring, pairs.map(|(i, j)| binomial([i, j + 1], [i + 1, j])).collect::<Result<_>>()?))
}

/// The image of P^n under the monomials of degree `d`, which the variables follow in lexicographic order.
pub(crate) fn veronese(n: usize, d: usize) -> Result<(Ring, Vec<RawPoly>)> {
    require(n > 0 && d > 0, "a Veronese variety needs a positive dimension and degree")?;
    let ring = ring(monomial_count(n, d))?;
    Ok((ring, quadrics(&monomials(n, d).collect::<Result<Vec<_>>>()?)?))
}

/// The Segre embedding of P^n1 x ... x P^nk. The index in the last factor changes fastest.
pub(crate) fn segre(dimensions: &[usize]) -> Result<(Ring, Vec<RawPoly>)> {
    let valid = dimensions.len() > 1 && !dimensions.contains(&0);
    require(valid, "a Segre variety needs at least two factors, each of positive dimension")?;
    let ring = ring(dimensions.iter().fold(1usize, |count, n| count.saturating_mul(n.saturating_add(1))))?;
    let (mut map, mut start) = (vec![Monomial::one()], 0);
    for &n in dimensions {
        let products =
            map.iter().flat_map(|m| (start..=start + n).map(move |v| m.mul(&Monomial::variable(v))));
        map = products.collect::<Result<_>>()?;
        start += n + 1;
    }
    Ok((ring, quadrics(&map)?))
}

/// A basis of the quadrics that vanish on the image of `map`: each product of two variables, less the
/// first one with the same image.
fn quadrics(map: &[Monomial]) -> Result<Vec<RawPoly>> {
    let mut first = FxHashMap::default();
    let mut quadrics = Vec::new();
    for (i, a) in map.iter().enumerate() {
        for (j, b) in map.iter().enumerate().skip(i) {
            let pair = *first.entry(a.mul(b)?).or_insert([i, j]);
            if pair != [i, j] {
                quadrics.push(binomial(pair, [i, j])?);
            }
        }
        check_size(2 * quadrics.len(), MAX_TERMS, "terms")?;
    }
    Ok(quadrics)
}

fn binomial(plus: [usize; 2], minus: [usize; 2]) -> Result<RawPoly> {
    polynomial([Ok((product(plus)?, 1)), Ok((product(minus)?, -1))])
}

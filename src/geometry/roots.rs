//! The roots of a polynomial in a prime field, after Cantor and Zassenhaus. Polynomials have their constant term first.

use crate::Result;
use crate::arith::word::mul;
use crate::poly::Galois;
use crate::watch::Watch;

/// The distinct roots of a nonzero polynomial, in rising order.
pub(super) fn roots(poly: Vec<u32>, p: u32, watch: &dyn Watch) -> Result<Vec<u32>> {
    let field = Galois::prime(p);
    // The gcd of a monic `modulus` and (x + shift)^exponent - x^degree.
    let common = |modulus: &[u32], shift: u32, exponent: u32, degree: usize| {
        let mut difference = power(&[shift, 1], exponent, modulus, p, watch)?;
        difference.resize(difference.len().max(degree + 1), 0);
        difference[degree] = (difference[degree] + p - 1) % p;
        field.gcd(modulus.to_vec(), difference, watch)
    };
    let split = common(&field.gcd(poly, Vec::new(), watch)?, 0, p, 1)?;
    if split.len() > p as usize {
        return Ok((0..p).collect());
    }
    let (mut rng, mut roots, mut pending) = (fastrand::Rng::with_seed(0), Vec::new(), vec![split]);
    while let Some(product) = pending.pop() {
        match product[..] {
            [] | [_] => {}
            [constant, _] => roots.push((p - constant) % p),
            _ => {
                let squares = common(&product, rng.u32(..p), p / 2, 0)?;
                pending.extend([divide(product, &squares, p).0, squares]);
            }
        }
    }
    roots.sort_unstable();
    Ok(roots)
}

/// The quotient and remainder by a monic divisor.
fn divide(mut poly: Vec<u32>, divisor: &[u32], p: u32) -> (Vec<u32>, Vec<u32>) {
    let degree = divisor.len() - 1;
    for top in (degree..poly.len()).rev() {
        let factor = p - poly[top];
        for (entry, &c) in poly[top - degree..top].iter_mut().zip(divisor) {
            *entry = (*entry + mul(factor, c, p)) % p;
        }
    }
    (poly.split_off(degree.min(poly.len())), poly)
}

fn power(base: &[u32], exponent: u32, modulus: &[u32], p: u32, watch: &dyn Watch) -> Result<Vec<u32>> {
    let product = |a: &[u32], b: &[u32]| {
        let mut sums = vec![0; a.len() + b.len()];
        for (shift, &factor) in a.iter().enumerate() {
            sums[shift..].iter_mut().zip(b).for_each(|(sum, &c)| *sum = (*sum + mul(factor, c, p)) % p);
        }
        divide(sums, modulus, p).1
    };
    let mut power = vec![1];
    for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
        watch.poll()?;
        power = product(&power, &power);
        if exponent >> bit & 1 == 1 {
            power = product(&power, base);
        }
    }
    Ok(power)
}

//! The roots of a polynomial in a prime field. Polynomials have their constant term first.

use crate::Result;
use crate::poly::Galois;
use crate::watch::Watch;

/// The distinct roots of a nonzero polynomial, in rising order, after Cantor and Zassenhaus.
pub(super) fn roots(poly: Vec<u32>, p: u32, watch: &dyn Watch) -> Result<Vec<u32>> {
    let field = Galois::prime(p);
    // The gcd of a monic `modulus` and (x + shift)^exponent - `less`.
    let common = |modulus: &[u32], shift: u32, exponent: u32, less: &[u32]| {
        let power = field.power_modulo(&[shift, 1], exponent, modulus, watch)?;
        field.gcd(modulus.to_vec(), field.difference(power, less), watch)
    };
    let split = common(&field.gcd(poly, Vec::new(), watch)?, 0, p, &[0, 1])?;
    if split.len() > p as usize {
        return Ok((0..p).collect());
    }
    let (mut rng, mut roots, mut pending) = (fastrand::Rng::with_seed(0), Vec::new(), vec![split]);
    while let Some(product) = pending.pop() {
        match product[..] {
            [] | [_] => {}
            [constant, _] => roots.push((p - constant) % p),
            _ => {
                let squares = common(&product, rng.u32(..p), p / 2, &[1])?;
                pending.extend([field.divide(product, &squares).0, squares]);
            }
        }
    }
    roots.sort_unstable();
    Ok(roots)
}

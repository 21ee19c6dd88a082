//! A test that an ideal over a prime field is prime, from the orbits of Frobenius on its linear sections.
//!
//! If a regular section consists of distinct points, the ideal is radical and unmixed. A component of degree a then gives
//! orbits of a points in all in each such section. So it is prime if no a below its degree does that in every one.

use super::section;
use crate::Result;
use crate::ideal::Ideal;
use crate::poly::Galois;
use crate::watch::Watch;

/// The most sections that are taken. Frobenius acts on those of a variety as a random permutation, so few are needed.
const SECTIONS: u64 = 30;

/// The most of them that may fail to be regular and reduced.
const FAILURES: u64 = 3;

/// Whether the test passes. It does on a Cohen–Macaulay variety, unless the field is small or the choices are bad.
pub(in crate::ideal) fn is_prime_by_sections(ideal: &Ideal) -> Result<bool> {
    let (mut possible, mut failures) = (Vec::new(), 0);
    for seed in 0..SECTIONS {
        let Some(poly) = section::point_polynomial(ideal, seed)? else {
            failures += 1;
            if failures == FAILURES {
                break;
            }
            continue;
        };
        let mut sums = Vec::from_iter((0..poly.len()).map(|sum| sum == 0));
        for length in factor_degrees(&poly, ideal.ring().characteristic(), ideal.runner())? {
            (length..sums.len()).rev().for_each(|sum| sums[sum] |= sums[sum - length]);
        }
        if possible.is_empty() {
            possible = Vec::from_iter(1..poly.len() - 1);
        }
        possible.retain(|&degree| sums[degree]);
        if possible.is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The degrees of the irreducible factors of a monic squarefree polynomial, constant term first.
///
/// Its greatest common divisor with x^(p^i) - x is the product of those whose degree divides i.
fn factor_degrees(poly: &[u32], p: u32, watch: &dyn Watch) -> Result<Vec<usize>> {
    let (size, modulus) = (poly.len() - 1, u128::from(p));
    if size == 1 {
        return Ok(vec![1]);
    }
    let add = |sums: &mut [u128], factor: u32, row: &[u32]| {
        sums.iter_mut().zip(row).for_each(|(sum, &c)| *sum += u128::from(u64::from(factor) * u64::from(c)));
    };
    let reduced = |sums: &[u128]| Vec::from_iter(sums.iter().map(|sum| (sum % modulus) as u32));
    let product = |a: &[u32], b: &[u32]| {
        let mut sums = vec![0; 2 * size];
        a.iter().enumerate().for_each(|(at, &c)| add(&mut sums[at..], c, b));
        for at in (size..2 * size).rev() {
            let factor = p - (sums[at] % modulus) as u32;
            add(&mut sums[at - size..], factor, poly);
        }
        watch.poll().map(|()| reduced(&sums[..size]))
    };
    let (x, mut frobenius) = (vec![0, 1], vec![1]);
    for bit in (0..=p.ilog2()).rev() {
        frobenius = product(&frobenius, &frobenius)?;
        if p >> bit & 1 == 1 {
            frobenius = product(&x, &frobenius)?;
        }
    }
    let mut powers = vec![vec![1]];
    for at in 1..size {
        powers.push(product(&powers[at - 1], &frobenius)?);
    }
    let (mut degrees, mut image, mut rest) = (Vec::new(), x, size);
    for step in 1.. {
        if rest < 2 * step {
            break;
        }
        let mut sums = vec![0; size];
        image.iter().zip(&powers).for_each(|(&c, power)| add(&mut sums, c, power));
        image = reduced(&sums);
        sums[1] += modulus - 1;
        let common = Galois::prime(p).gcd(poly.to_vec(), reduced(&sums), watch)?.len() - 1;
        let new = common - degrees.iter().filter(|&&degree| step % degree == 0).sum::<usize>();
        degrees.extend(std::iter::repeat_n(step, new / step));
        rest -= new;
    }
    degrees.extend((rest > 0).then_some(rest));
    Ok(degrees)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_prime_ideals_pass() {
        let passes = |generators: &str| {
            is_prime_by_sections(&Ideal::parse(&format!("a,b,c,d\n32003\n{generators}")).unwrap()).unwrap()
        };
        for prime in
            ["a+b", "a*c-b^2, a*d-b*c, b*d-c^2", "a^7+b^7+c^7+d^7", "a^2+b^2", "a^3+b*c*d, b^4-a*c^3+d^4"]
        {
            assert!(passes(prime), "{prime}");
        }
        for other in ["a*b", "a^2", "(a^2+b^2+c^2)*(a^2+2*b*d)", "a*c-b^2, a*d-b*c", "a*b, a*c", "a^2, a*b"] {
            assert!(!passes(other), "{other}");
        }
    }
}

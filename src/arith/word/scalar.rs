//! Arithmetic modulo one number below 2^31, one value at a time.

use dashu_base::Sign;
use dashu_int::IBig;
use num_integer::{ExtendedGcd, Integer};

pub(crate) fn mul(a: u32, b: u32, p: u32) -> u32 {
    (u64::from(a) * u64::from(b) % u64::from(p)) as u32
}

pub(crate) fn pow(mut base: u32, mut exponent: u32, p: u32) -> u32 {
    let mut power = 1 % p;
    while exponent > 0 {
        if exponent & 1 == 1 {
            power = mul(power, base, p);
        }
        base = mul(base, base, p);
        exponent >>= 1;
    }
    power
}

/// The inverse of `a` modulo the prime `p`; zero for zero.
pub(crate) fn inverse(a: u32, p: u32) -> u32 {
    let ExtendedGcd { gcd, x, .. } = ((a % p) as i32).extended_gcd(&(p as i32));
    if gcd == 1 { x.rem_euclid(p as i32) as u32 } else { 0 }
}

/// `value` modulo `p`, in `0..p`.
pub(crate) fn residue(value: &IBig, p: u32) -> u32 {
    let (sign, words) = value.as_sign_words();
    let rest = match words {
        [] => 0,
        [word] => (word % u64::from(p)) as u32,
        _ => (value % i64::from(p)).unsigned_abs() as u32,
    };
    if sign == Sign::Negative && rest != 0 { p - rest } else { rest }
}

/// The representative of `a` in `(-p/2, p/2]`, for `a` in `0..p`.
pub(crate) fn centred(a: u32, p: u32) -> i32 {
    if a > p / 2 { -((p - a) as i32) } else { a as i32 }
}

/// Miller–Rabin with the bases 2, 7 and 61, which no composite below 2^32 passes (Jaeschke 1993).
pub(crate) fn is_prime(n: u32) -> bool {
    if let Some(factor) = [2, 3, 5, 7, 11, 13, 61].into_iter().find(|&q| n.is_multiple_of(q)) {
        return n == factor;
    }
    if n < 2 {
        return false;
    }
    let twos = (n - 1).trailing_zeros();
    [2, 7, 61].into_iter().all(|base| {
        let first = pow(base, (n - 1) >> twos, n);
        first == 1
            || std::iter::successors(Some(first), |&x| Some(mul(x, x, n)))
                .take(twos as usize)
                .any(|x| x == n - 1)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primality_agrees_with_trial_division() {
        let plain = |n: u32| n > 1 && (2..=n.isqrt()).all(|q| !n.is_multiple_of(q));
        for n in (0..5000).chain((1 << 31) - 300..1 << 31).chain([3_215_031_751, 25_326_001]) {
            assert_eq!(is_prime(n), plain(n), "{n}");
        }
    }

    #[test]
    fn inverses_multiply_to_one() {
        let mut rng = fastrand::Rng::with_seed(1);
        for p in [2, 3, 32003, (1 << 31) - 1] {
            for _ in 0..100 {
                let a = rng.u32(1..p);
                assert_eq!(mul(a, inverse(a, p), p), 1);
            }
        }
    }
}

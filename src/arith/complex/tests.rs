//! Decimals of roots, against roots that are known.

use dashu_int::IBig;

use super::solutions;
use crate::poly::factor::integer::{plus_multiple, product};
use crate::watch::Unwatched;

fn integers(poly: &[i64]) -> Vec<IBig> {
    poly.iter().map(|&c| c.into()).collect()
}

/// Whether each root is real, and the value of the numerator over the denominator there.
fn values(poly: &[IBig], numerator: &[IBig], denominator: &[IBig]) -> Vec<(bool, [String; 2])> {
    let found =
        solutions(poly, (&[numerator.to_vec()], denominator), None, &mut |_| Ok(()), &Unwatched).unwrap();
    found.into_iter().map(|mut solution| (solution.is_real, solution.values.remove(0))).collect()
}

fn written(poly: &[IBig], numerator: &[IBig], denominator: &[IBig]) -> String {
    let each = |(is_real, [re, im]): (bool, [String; 2])| if is_real { re } else { format!("({re} {im})") };
    Vec::from_iter(values(poly, numerator, denominator).into_iter().map(each)).join(" ")
}

#[test]
fn digits_are_rounded_correctly() {
    let of = |poly: &[i64], numerator: &[i64], denominator: &[i64]| {
        written(&integers(poly), &integers(numerator), &integers(denominator))
    };
    assert_eq!(of(&[-2, 0, 1], &[0, 1], &[1]), "-1.41421356237310 1.41421356237310");
    assert_eq!(of(&[1, 0, 1], &[0, 1], &[1]), "(0 -1.00000000000000) (0 1.00000000000000)");
    assert_eq!(
        of(&[-2, 0, 0, 1], &[1], &[0, 1]),
        "0.793700525984100 (-0.396850262992050 -0.687364818499301) (-0.396850262992050 0.687364818499301)"
    );
    // A tie, and a carry into another digit.
    assert_eq!(of(&[-2, 0, 1], &[1_000_000_000_000_005], &[10]), "1.00000000000001e14 1.00000000000001e14");
    assert_eq!(
        of(&[-2, 0, 1], &[-9_999_999_999_999_996], &[1_000_000]),
        "-10000000000.0000 -10000000000.0000"
    );
    // The two terms cancel in 17 digits.
    assert_eq!(
        of(&[-2, 0, 1], &[-768_398_401, 543_339_720], &[1]),
        "-1536796802.00000 -6.50704113060745e-10"
    );
}

#[test]
fn roots_that_are_close_or_huge_are_told_apart() {
    // Mignotte's x^9 - 2(ax - 1)^2 has two real roots near 1/a, at a distance of √2·a^(-11/2).
    let (a, mut power) = (IBig::from(10).pow(40), vec![IBig::ZERO; 9]);
    power.push(IBig::ONE);
    let line = [IBig::NEG_ONE, a];
    let found = written(&plus_multiple(power, &(-2).into(), &product(&line, &line)), &line, &[IBig::ONE]);
    assert!(
        found.starts_with("-7.07106781186548e-181 7.07106781186548e-181 2.96193629594517e51 ("),
        "{found}"
    );
    let poly = [IBig::from(10).pow(1001), IBig::ZERO, IBig::ONE];
    assert_eq!(
        written(&poly, &integers(&[0, 1]), &[IBig::ONE]),
        "(0 -3.16227766016838e500) (0 3.16227766016838e500)"
    );
}

#[test]
fn the_roots_of_a_chebyshev_polynomial_are_cosines() {
    let doubled = |poly: Vec<IBig>, _| plus_multiple(integers(&[-1]), &2.into(), &product(&poly, &poly));
    let found = values(&(0..6).fold(integers(&[0, 1]), doubled), &integers(&[0, 1]), &[IBig::ONE]);
    assert_eq!(found.len(), 64);
    for ((is_real, [re, im]), at) in found.into_iter().zip(0..) {
        let plain = -(std::f64::consts::PI * f64::from(2 * at + 1) / 128.0).cos();
        assert!(is_real && im == "0" && (re.parse::<f64>().unwrap() - plain).abs() < 2e-15, "{re} {plain}");
    }
}

//! The families against the benchmark files and against their equations written out.

use std::collections::{BTreeMap, HashSet};

use dashu_int::IBig;

use super::*;
use crate::format::read::{self, ReadOptions};

type Example = (Ring, Vec<RawPoly>);

fn bench(name: &str) -> Example {
    let bytes = std::fs::read(format!("{}/data/bench/{name}.ms", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let input = read::ideal(&bytes, &ReadOptions::default()).unwrap();
    (input.ring, input.generators)
}

#[track_caller]
fn assert_generators(example: Result<Example>, expected: &str) {
    let (ring, generators) = example.unwrap();
    assert_eq!(generators, read::polynomials(expected, &ring, "test").unwrap());
}

#[test]
fn scrolls_and_systems_are_the_benchmark_files() {
    for (name, example) in [
        ("scroll-1-8", scroll(&[1, 8])),
        ("scroll-5-10", scroll(&[5, 10])),
        ("scroll-10-20", scroll(&[10, 20])),
        ("scroll-20-30", scroll(&[20, 30])),
        ("scroll-16", scroll(&[16])),
        ("cyclic-7", cyclic(7, false)),
        ("cyclic-8", cyclic(8, false)),
        ("katsura-9", katsura(9, false)),
        ("katsura-10", katsura(10, false)),
    ] {
        assert!(example.unwrap() == bench(name), "{name}");
    }
}

/// For each monomial of the binomials, the least one that they make equal to it. This determines their span.
fn classes(binomials: &[RawPoly]) -> BTreeMap<&Monomial, &Monomial> {
    let mut least: BTreeMap<_, _> = binomials.iter().flat_map(RawPoly::monomials).map(|m| (m, m)).collect();
    loop {
        let before = least.clone();
        for binomial in binomials {
            let [(a, c), (b, d)] = binomial.terms() else { panic!("not a binomial") };
            assert_eq!(*c, -d);
            let lower = least[a].min(least[b]);
            least.extend([(a, lower), (b, lower)]);
        }
        if least == before {
            return least;
        }
    }
}

#[test]
fn the_veronese_quadrics_are_a_basis_of_those_in_the_benchmark_file() {
    let ((ring, quadrics), (file_ring, file_quadrics)) = (veronese(3, 5).unwrap(), bench("veronese-3-5"));
    assert_eq!((ring, quadrics.len()), (file_ring, 56 * 57 / 2 - 286));
    assert!(classes(&quadrics) == classes(&file_quadrics));
}

#[test]
fn small_examples_have_their_known_equations() {
    assert_generators(scroll(&[0, 2]), "x1*x3-x2^2");
    assert_generators(veronese(1, 3), "x0*x2-x1^2, x0*x3-x1*x2, x1*x3-x2^2");
    assert_generators(segre(&[1, 2]), "x0*x4-x1*x3, x0*x5-x2*x3, x1*x5-x2*x4");
    assert_generators(cyclic(3, true), "x0+x1+x2, x0*x1+x1*x2+x2*x0, x0*x1*x2-1");
    assert_generators(katsura(1, true), "x0+2*x1-1, x0^2+2*x1^2-x0");
    assert_eq!(segre(&[1, 1, 1]).unwrap().1.len(), 36 - 27);
}

#[test]
fn a_seed_always_gives_the_same_forms() {
    assert_generators(ci(2, &[1, 2], 1), "-4*x0-2*x1+4*x2, +3*x0^2-6*x0*x1+6*x0*x2+1*x1^2-6*x1*x2-9*x2^2");
    assert_ne!(ci(2, &[1, 2], 1).unwrap(), ci(2, &[1, 2], 2).unwrap());
}

#[test]
fn dense_forms_have_the_shape_of_the_benchmark_files() {
    let support =
        |forms: &[RawPoly]| forms.iter().map(|f| f.monomials().cloned().collect()).collect::<Vec<Vec<_>>>();
    let ((ring, forms), (file_ring, file_forms)) = (ci(4, &[3, 4], 0).unwrap(), bench("ci-4-3-4"));
    assert_eq!((ring, support(&forms)), (file_ring, support(&file_forms)));
    let seen: HashSet<_> = forms.iter().flat_map(RawPoly::coefficients).cloned().collect();
    assert_eq!(seen, (-9..=9).filter(|&c| c != 0).map(Into::into).collect());
}

#[test]
fn bad_and_huge_arguments_are_refused() {
    let huge = usize::MAX;
    for example in [
        scroll(&[]),
        scroll(&[0]),
        veronese(0, 2),
        segre(&[3]),
        ci(1, &[2, 2], 0),
        ci(3, &[0], 0),
        cyclic(0, true),
        katsura(0, true),
    ] {
        assert!(matches!(example, Err(Error::Input(_))));
    }
    for example in [
        scroll(&[huge, huge]),
        veronese(huge, huge),
        veronese(1, huge),
        segre(&[huge, 1]),
        ci(40, &[40], 0),
        cyclic(huge, false),
        katsura(huge, false),
    ] {
        assert!(matches!(example, Err(Error::Limit(_))));
    }
}

#[test]
fn the_minors_of_a_matrix_satisfy_the_relations_of_its_grassmannian() {
    let mut rng = fastrand::Rng::with_seed(79);
    let value = |poly: &RawPoly, point: &[IBig]| -> IBig {
        let power = |(variable, exponent): (usize, u32)| point[variable].pow(exponent as usize);
        poly.terms().iter().map(|(monomial, c)| c * monomial.factors().map(power).product::<IBig>()).sum()
    };
    for (k, n) in [(2, 5), (3, 5), (3, 7), (4, 7), (4, 8), (5, 8)] {
        let entries = Vec::from_iter((0..k * n).map(|_| IBig::from(rng.i8(..))));
        // Each minor begins with its antidiagonal, so all are normalised by the same sign.
        let minors = minors(k, Matrix::Generic { rows: k, columns: n }).unwrap().1;
        let point = Vec::from_iter(minors.iter().map(|minor| value(minor, &entries)));
        let relations = grassmannian(k, n).unwrap().1;
        assert!(!relations.is_empty() && relations.iter().all(|relation| value(relation, &point).is_zero()));
    }
}

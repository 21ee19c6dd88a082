//! A test for reducedness on a linear section modulo one prime.
//!
//! If l is no zero divisor of the graded ring A and A/l is reduced, so is A. Linear forms are a regular sequence
//! exactly when cutting by them keeps the numerator of the Hilbert series; with generators taken modulo a prime, that
//! also shows that the ideal keeps its series there, so that reducedness carries over to Q. The test passes on reduced
//! Cohen–Macaulay rings, unless a random choice is bad. It never passes on a ring that is not reduced.

use bytemuck::cast_slice_mut;
use dashu_ratio::RBig;

use crate::Result;
use crate::arith::{Echelon, LANES, LaneField, Lanes, Primes, word};
use crate::groebner::f4::{self, System};
use crate::ideal::Ideal;
use crate::poly::{Field, HilbertSeries, LinearMap, Monomial, MonomialIdeal, Poly, Reducer, TermOrder};

/// The most points whose multiplication matrix is formed.
const MAX_POINTS: usize = 3000;

pub(super) fn is_reduced(ideal: &Ideal) -> Result<bool> {
    let series = ideal.hilbert_series()?;
    let (Ok(dimension), Ok(points @ ..=MAX_POINTS)) =
        (usize::try_from(series.dimension()), usize::try_from(series.degree()))
    else {
        return Ok(false);
    };
    let p = match ideal.field() {
        Field::Prime(p) => p,
        Field::Rational => Primes::new(1).take::<1>()?[0],
    };
    let (field, lanes) = (Field::Prime(p), LaneField::uniform(p, ideal.options().kernel));
    let (count, kept) = (ideal.ring().len(), ideal.ring().len() - dimension);

    // The section's last two variables are general too: one is to vanish at no point, and the other to tell them apart.
    let mut rng = fastrand::Rng::with_seed(0);
    let mut image = |variable: usize| {
        let general = 0..if variable + 2 >= kept { variable.min(kept) } else { 0 };
        let terms = general.map(|other| (other, RBig::from(word::centred(rng.u32(..p), p))));
        terms.chain((variable < kept).then_some((variable, RBig::ONE))).collect()
    };
    let section = LinearMap::new((0..count).map(&mut image).collect());
    let reduced: Vec<Poly> = ideal
        .polys()
        .iter()
        .map(|poly| Poly::new(poly.terms().to_vec(), TermOrder::GREVLEX, field))
        .collect();
    let mut generators = section.apply(&reduced, TermOrder::GREVLEX, field)?;
    generators.retain(|poly| !poly.is_zero());

    // Where a section's series first departs from this one it is larger, so F4 may be driven by it.
    let expected: HilbertSeries = series.cut(dimension);
    let system = System {
        generators: &generators,
        variables: kept,
        order: TermOrder::GREVLEX,
        series: Some(&expected),
    };
    let Some(learned) = f4::learn(system, &lanes, false, ideal.options())? else { return Ok(false) };
    let leads: MonomialIdeal = learned.skeleton.leads().cloned().collect();
    if kept < 2 || leads.occurring(kept)[kept - 1] {
        return Ok(false);
    }
    let matrix = multiplication_matrix(&learned.polys(&lanes), &leads, kept, p)?;
    debug_assert_eq!(matrix.len(), points);
    Ok(characteristic_polynomial(&matrix, &lanes).is_some_and(|poly| is_squarefree(poly, p)))
}

/// With the last variable set to 1: for each standard monomial, its product with the variable before the last.
fn multiplication_matrix(
    basis: &[Poly],
    leads: &MonomialIdeal,
    count: usize,
    p: u32,
) -> Result<Vec<Vec<(usize, u32)>>> {
    let variables: Vec<usize> = (0..count - 1).collect();
    let (mut standard, mut start) = (vec![Monomial::one()], 0);
    while start < standard.len() {
        let next = leads.next_standard(&standard[start..], &variables)?;
        start = standard.len();
        standard.extend(next.into_iter().map(|entry| entry.0));
    }
    standard.sort_unstable();
    let reducer = Reducer::new(basis, TermOrder::GREVLEX, Field::Prime(p));
    let index =
        |monomial: &Monomial| standard.binary_search(&monomial.restrict(|variable| variable < count - 1));
    let column = |monomial: &Monomial| {
        // The divisors are monic, so this is the normal form itself.
        let form = reducer.remainder(&Poly::monomial(monomial.mul(&Monomial::variable(count - 2))?))?;
        Ok(form
            .terms()
            .iter()
            .map(|(m, c)| (index(m).expect("a remainder is standard"), word::residue(c, p)))
            .collect())
    };
    standard.iter().map(column).collect()
}

/// The minimal polynomial of the first basis vector, constant term first, if it has the degree of the matrix.
fn characteristic_polynomial(matrix: &[Vec<(usize, u32)>], lanes: &LaneField) -> Option<Vec<u32>> {
    let (size, p) = (matrix.len(), lanes.primes()[0]);
    let mut echelon = Echelon::new(lanes, size + 1);
    let mut rows = vec![Lanes::ZERO; size * echelon.stride()];
    let mut power: Vec<u32> = (0..size).map(|index| u32::from(index == 0)).collect();
    for exponent in 0..=size {
        let mut next = vec![0u128; size];
        for (index, &value) in power.iter().enumerate() {
            // Plain values are the Montgomery forms of a multiple of the matrix, which has the same echelon form.
            cast_slice_mut::<_, i32>(&mut rows)[index * echelon.stride() * LANES + exponent] =
                word::centred(value, p);
            matrix[index]
                .iter()
                .for_each(|&(row, entry)| next[row] += u128::from(u64::from(entry) * u64::from(value)));
        }
        power = next.into_iter().map(|sum| (sum % u128::from(p)) as u32).collect();
    }
    if echelon.extend(rows).len() < size || echelon.pivots().contains(&size) {
        return None;
    }
    let mut poly = vec![1; size + 1];
    for (row, &pivot) in echelon.pivots().iter().enumerate() {
        poly[pivot] = lanes.values(Lanes::splat(-echelon.row(row)[size]))[0];
    }
    Some(poly)
}

/// Euclid's algorithm on a monic polynomial and its derivative.
fn is_squarefree(mut a: Vec<u32>, p: u32) -> bool {
    let mut b: Vec<u32> = a.iter().zip(0..).skip(1).map(|(&c, exponent)| word::mul(c, exponent, p)).collect();
    loop {
        b.truncate(b.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
        let Some(&lead) = b.last() else { return a.len() == 1 };
        let inverse = word::inverse(lead, p);
        while a.len() >= b.len() {
            let (factor, shift) = (word::mul(a[a.len() - 1], inverse, p), a.len() - b.len());
            a[shift..].iter_mut().zip(&b).for_each(|(a, &b)| *a = (*a + p - word::mul(factor, b, p)) % p);
            a.pop();
        }
        std::mem::swap(&mut a, &mut b);
    }
}

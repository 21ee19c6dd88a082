//! A test for reducedness on a linear section modulo one prime.
//!
//! If l is no zero divisor of the graded ring A and A/l is reduced, so is A. Linear forms are a regular sequence
//! exactly when cutting by them keeps the numerator of the Hilbert series; with generators taken modulo a prime, that
//! also shows that the ideal keeps its series there, so that reducedness carries over to Q. The test passes on reduced
//! Cohen–Macaulay rings, unless a random choice is bad. It never passes on a ring that is not reduced.
//!
//! An unmixed ideal needs no regular sequence. If a section by d forms is a set of distinct points modulo the prime, it
//! is one over Q, and the scheme has a tangent space of dimension at most d at each. Every component of dimension d
//! meets it, so is smooth there, and an unmixed ideal that is generically reduced is radical.

use bytemuck::cast_slice_mut;
use dashu_ratio::RBig;

use crate::Result;
use crate::arith::{Echelon, LANES, LaneField, Lanes, Primes, TEST_PRIME, word};
use crate::groebner::change;
use crate::groebner::{System, f4};
use crate::ideal::Ideal;
use crate::modular::substitute;
use crate::poly::{
    Field, Galois, HilbertSeries, LinearMap, Monomial, MonomialIdeal, RawPoly, Reducer, TermOrder,
};
use crate::watch::Watch;

/// Coefficients of more bits than this take several primes, so a test modulo one prime is cheap beside any step over Q.
pub(super) const LONG: usize = 64;

/// The most points whose multiplication matrix is formed.
const MAX_POINTS: usize = 3000;

/// The verdict of the test, or `None` if it would take more [`work`] than the budget.
pub(super) fn is_reduced(ideal: &Ideal, is_unmixed: bool, budget: u64) -> Result<Option<bool>> {
    let Some(section) = Section::new(ideal, 0)? else { return Ok(Some(false)) };
    // A complete intersection is Cohen–Macaulay, so it has a regular section.
    let is_unmixed = is_unmixed && ideal.polys().len() >= section.kept;
    let changed = section.by_change_of_coordinates()?;
    if changed.is_none() && work(ideal)? > budget {
        return Ok(None);
    }
    section
        .basis(changed, !is_unmixed)?
        .map_or(Ok(false), |basis| section.has_distinct_points(&basis))
        .map(Some)
}

/// A prime, and the polynomial of one coordinate on a section modulo it, if that tells all its points apart and they are
/// distinct. With `if_regular`, only if the section is by a regular sequence.
pub(super) fn point_polynomial(
    ideal: &Ideal,
    seed: u64,
    if_regular: bool,
) -> Result<Option<(u32, Vec<u32>)>> {
    let Some(section) = Section::new(ideal, seed)? else { return Ok(None) };
    let Some(basis) = section.basis(section.by_change_of_coordinates()?, if_regular)? else {
        return Ok(None);
    };
    Ok(section.squarefree_polynomial(&basis)?.map(|poly| (section.lanes.primes()[0], poly)))
}

/// An estimate of the operations on terms that a section takes: Horner's rule on each generator, and then F4.
pub(in crate::ideal) fn work(ideal: &Ideal) -> Result<u64> {
    let (series, count) = (ideal.hilbert_series()?, ideal.ring().len() as u64);
    let kept = count.saturating_sub(series.dimension().max(0) as u64).max(1);
    let horner = |poly: &RawPoly| {
        let step = |done: u64| {
            let prefixes = Monomial::count(count - kept + 2, done).min(poly.len() as u64);
            Monomial::count(kept, poly.lead().degree() - done).saturating_mul(prefixes * kept)
        };
        (1..=poly.lead().degree()).map(step).fold(0, u64::saturating_add)
    };
    let points = u64::try_from(series.degree()).unwrap_or(u64::MAX);
    Ok(ideal
        .polys()
        .iter()
        .map(horner)
        .fold(points.saturating_pow(2).saturating_mul(10), u64::saturating_add))
}

/// A general linear section modulo one prime, in the first `kept` variables.
struct Section<'a> {
    ideal: &'a Ideal,
    kept: usize,
    lanes: LaneField,
    /// For each variable, a linear form in the earlier ones that are kept.
    shears: Vec<Vec<(usize, RBig)>>,
}

impl<'a> Section<'a> {
    /// Returns `None` if the scheme is empty or the whole space, or if its degree is too large.
    fn new(ideal: &'a Ideal, seed: u64) -> Result<Option<Self>> {
        let (series, count) = (ideal.hilbert_series()?, ideal.ring().len());
        let (Ok(dimension), Ok(..=MAX_POINTS)) =
            (usize::try_from(series.dimension()), usize::try_from(series.degree()))
        else {
            return Ok(None);
        };
        let p = match ideal.field() {
            Field::Prime(p) => p,
            Field::Rational if seed == 0 => TEST_PRIME,
            Field::Rational => Primes::new(seed).take::<1>()?[0],
        };
        let (mut rng, kept) = (fastrand::Rng::with_seed(seed), count - dimension);
        // The last two variables are general too: one is to vanish at no point, and the other to tell them apart.
        let shear = |variable: usize| {
            let general = 0..if variable + 2 >= kept { variable.min(kept) } else { 0 };
            general.map(|other| (other, RBig::from(word::centred(rng.u32(..p), p)))).collect()
        };
        let (lanes, shears) = (LaneField::uniform(p, ideal.runner().kernel), (0..count).map(shear).collect());
        Ok((kept >= 2).then_some(Self { ideal, kept, lanes, shears }))
    }

    /// Its basis, given what a change of coordinates found. Unless it has to be regular, that of its saturation.
    fn basis(&self, changed: Option<Vec<RawPoly>>, if_regular: bool) -> Result<Option<Vec<RawPoly>>> {
        let basis = match changed.filter(|basis| if_regular || self.cuts_regularly(basis)) {
            Some(basis) => Some(basis),
            None => self.by_substitution(if_regular)?,
        };
        Ok(basis.and_then(|basis| {
            if if_regular || self.is_regular(&basis) { Some(basis) } else { self.saturated(&basis) }
        }))
    }

    /// Whether only variables before the last kept one lead in a basis.
    fn is_regular(&self, basis: &[RawPoly]) -> bool {
        basis.iter().flat_map(|poly| poly.lead().variables()).all(|variable| variable + 1 < self.kept)
    }

    /// Whether only kept variables do.
    fn cuts_regularly(&self, basis: &[RawPoly]) -> bool {
        basis.iter().flat_map(|poly| poly.lead().variables()).all(|variable| variable < self.kept)
    }

    /// A basis of the saturation of the section, if the last kept variable vanishes at none of its points.
    fn saturated(&self, basis: &[RawPoly]) -> Option<Vec<RawPoly>> {
        let last = self.kept - 1;
        let has_power = |variable: usize| basis.iter().any(|poly| poly.lead().variables().eq([variable]));
        let divided = |poly: &RawPoly| poly.over_monomial(&poly.lead().restrict(|variable| variable == last));
        (0..last).all(has_power).then(|| basis.iter().map(divided).collect())
    }

    /// Whether the basis is regular, and its points are distinct.
    fn has_distinct_points(&self, basis: &[RawPoly]) -> Result<bool> {
        Ok(self.squarefree_polynomial(basis)?.is_some())
    }

    /// If so, the polynomial of the ratio of the last two variables on them, constant term first.
    fn squarefree_polynomial(&self, basis: &[RawPoly]) -> Result<Option<Vec<u32>>> {
        let (leads, p): (MonomialIdeal, _) =
            (basis.iter().map(|poly| poly.lead().clone()).collect(), self.lanes.primes()[0]);
        let series = || self.ideal.series_of(leads.generators().to_vec(), self.kept);
        if !self.is_regular(basis) || series()?.dimension() != 0 || series()?.degree() > MAX_POINTS.into() {
            return Ok(None);
        }
        let matrix = multiplication_matrix(basis, &leads, self.kept, p, self.ideal.runner())?;
        let Some(poly) = characteristic_polynomial(&matrix, &self.lanes, self.ideal.runner())? else {
            return Ok(None);
        };
        Ok(Galois::prime(p).is_squarefree(&poly, self.ideal.runner())?.then_some(poly))
    }

    /// The map that adds its shear to each of the first `count` variables, and takes the others to their shears.
    fn map(&self, count: usize) -> LinearMap {
        let image = |(variable, shear): (usize, &Vec<_>)| {
            shear.iter().cloned().chain((variable < count).then_some((variable, RBig::ONE))).collect()
        };
        LinearMap::new(self.shears.iter().enumerate().map(image).collect())
    }

    /// Its basis. With `if_regular`, only if the section is by a regular sequence.
    fn by_substitution(&self, if_regular: bool) -> Result<Option<Vec<RawPoly>>> {
        let (ideal, order, field) = (self.ideal, TermOrder::GREVLEX, Field::Prime(self.lanes.primes()[0]));
        let reduced: Vec<RawPoly> =
            ideal.polys().iter().map(|poly| RawPoly::new(poly.terms().to_vec(), order, field)).collect();
        let mut generators = substitute(&self.map(self.kept), &reduced, order, field, ideal.runner())?;
        generators.retain(|poly| !poly.is_zero());
        // Where a section's series first departs from this one it is larger, so F4 may be driven by it.
        let expected: HilbertSeries = ideal.hilbert_series()?.cut(ideal.ring().len() - self.kept);
        let series = if_regular.then_some(&expected);
        let system = System { generators: &generators, variables: self.kept, order, series };
        Ok(f4::learn(system, &self.lanes, false, ideal.runner())?.map(|learned| learned.polys(&self.lanes)))
    }

    /// The basis in general coordinates with the later variables set to zero, if that is the cheaper way. Where none of
    /// those is in a leading monomial, they are a regular sequence and this is the basis of their section.
    fn by_change_of_coordinates(&self) -> Result<Option<Vec<RawPoly>>> {
        let (ideal, count, field) =
            (self.ideal, self.ideal.ring().len(), Field::Prime(self.lanes.primes()[0]));
        let Some(basis) = ideal.basis_modulo(field)? else { return Ok(None) };
        let (mut table, budget) =
            (change::table(&basis, count, field, ideal.runner()), change::budget(&basis));
        let (series, forms) = (ideal.hilbert_series()?, self.map(count));
        let outcome = change::learn(
            &mut table,
            series,
            &forms,
            TermOrder::GREVLEX,
            budget,
            &self.lanes,
            ideal.runner(),
        )?;
        let change::Outcome::Done(learned) = outcome else { return Ok(None) };
        let cut = |poly: RawPoly| {
            let is_kept = |monomial: &Monomial| monomial.variables().all(|variable| variable < self.kept);
            let mut terms = poly.into_terms();
            terms.truncate(terms.partition_point(|term| is_kept(&term.0)).max(1));
            RawPoly::from_sorted(terms)
        };
        Ok(Some(learned.polys(&self.lanes).into_iter().map(cut).collect()))
    }
}

/// With the last variable set to 1: for each standard monomial, its product with the variable before the last.
fn multiplication_matrix(
    basis: &[RawPoly],
    leads: &MonomialIdeal,
    count: usize,
    p: u32,
    watch: &dyn Watch,
) -> Result<Vec<Vec<(usize, u32)>>> {
    let variables: Vec<usize> = (0..count - 1).collect();
    let (mut standard, mut start) = (vec![Monomial::one()], 0);
    while start < standard.len() {
        let next = leads.next_standard(&standard[start..], &variables)?;
        start = standard.len();
        standard.extend(next.into_iter().map(|entry| entry.0));
    }
    standard.sort_unstable();
    let reducer = Reducer::new(basis, TermOrder::GREVLEX, Field::Prime(p), watch);
    let index =
        |monomial: &Monomial| standard.binary_search(&monomial.restrict(|variable| variable < count - 1));
    let column = |monomial: &Monomial| {
        // The divisors are monic, so this is the normal form itself.
        let form = reducer.remainder(&RawPoly::monomial(monomial.mul(&Monomial::variable(count - 2))?))?;
        Ok(form
            .terms()
            .iter()
            .map(|(m, c)| (index(m).expect("a remainder is standard"), word::residue(c, p)))
            .collect())
    };
    standard.iter().map(column).collect()
}

/// The minimal polynomial of the first basis vector, constant term first, if it has the degree of the matrix.
fn characteristic_polynomial(
    matrix: &[Vec<(usize, u32)>],
    lanes: &LaneField,
    watch: &dyn Watch,
) -> Result<Option<Vec<u32>>> {
    let (size, p) = (matrix.len(), lanes.primes()[0]);
    let mut echelon = Echelon::new(lanes, size + 1, watch);
    let mut rows = vec![Lanes::ZERO; size * echelon.stride()];
    let mut power: Vec<u32> = (0..size).map(|index| u32::from(index == 0)).collect();
    for exponent in 0..=size {
        watch.poll()?;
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
    if echelon.extend(rows)?.len() < size || echelon.pivots().contains(&size) {
        return Ok(None);
    }
    let mut poly = vec![1; size + 1];
    for (row, &pivot) in echelon.pivots().iter().enumerate() {
        poly[pivot] = lanes.values(Lanes::splat(-echelon.row(row)[size]))[0];
    }
    Ok(Some(poly))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::families;
    use crate::poly::Ring;

    #[test]
    fn both_ways_to_a_section_give_the_same_verdict() {
        let (mut rng, mut verdicts) = (fastrand::Rng::with_seed(45), [0; 2]);
        for _ in 0..60 {
            // A scroll is reduced. With some of its variables replaced by zero or by others, it need not be.
            let (ring, minors) = families::scroll(&[rng.usize(3..8), rng.usize(4..8)]).unwrap();
            let mut images: Vec<_> = (0..ring.len()).map(|variable| vec![(variable, RBig::ONE)]).collect();
            for _ in 0..rng.usize(..3) {
                images[rng.usize(..ring.len())] =
                    Vec::from_iter(rng.bool().then(|| (rng.usize(..ring.len()), RBig::ONE)));
            }
            let forms = LinearMap::new(images)
                .apply(&minors, TermOrder::GREVLEX, Field::Rational, &crate::watch::Unwatched)
                .unwrap();
            let forms = forms.into_iter().map(|form| form.normalised(Field::Rational)).collect();
            let ideal = Ideal::from_polys(Ring::unnamed(ring.len(), Field::Rational), forms);
            let section = Section::new(&ideal, 0).unwrap().unwrap();
            let verdict = |basis: Vec<RawPoly>| section.has_distinct_points(&basis).unwrap();
            if let Some(changed) = section.by_change_of_coordinates().unwrap().map(verdict) {
                assert_eq!(changed, section.by_substitution(true).unwrap().is_some_and(verdict));
                verdicts[usize::from(changed)] += 1;
            }
        }
        assert!(verdicts.iter().all(|&count| count >= 5), "{verdicts:?}");
    }
}

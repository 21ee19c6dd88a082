//! A proof that a polynomial in several variables is irreducible, or a candidate for a factor.
//!
//! Let f have no content in x. Then each factor has x, and keeps its degree in x wherever f does. So f is irreducible if a
//! specialisation of that degree is: at an integer point over Q, and on a line over a finite field. Most points and lines
//! show it, by the theorems of Hilbert and Bertini.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use dashu_int::IBig;
use fastrand::Rng;
use num_integer::Integer;

use super::finite::DistinctDegrees;
use super::plane;
use super::rational::rational_factors;
use super::sieve::DegreeSieve;
use super::sparse::{Sparse, Terms};
use crate::Result;
use crate::arith::{Primes, TEST_PRIME, bit_length, word};
use crate::poly::{Field, Galois, Monomial, Partition, RawPoly, TermOrder};
use crate::watch::Watch;

/// After this many attempts, a small field gives way to a larger extension, of at most so many elements.
const LARGER_FIELD: (u64, u32) = (4, 1 << 22);

/// What one attempt shows.
pub(crate) enum Split {
    Irreducible,
    /// Most likely a proper factor, times a polynomial without the main variable.
    Candidate(RawPoly),
    Unlucky,
}

/// Splits polynomials over one field.
pub(crate) struct Splitter<'a> {
    field: Field,
    points: [OnceCell<Galois>; 2],
    watch: &'a dyn Watch,
}

impl<'a> Splitter<'a> {
    pub(crate) fn new(field: Field, watch: &'a dyn Watch) -> Self {
        Self { field, points: Default::default(), watch }
    }

    /// The irreducible factors of a squarefree polynomial without a monomial factor, if its exponents lie on a line.
    ///
    /// It is then a polynomial in one quotient of monomials, which is a coordinate on the torus. That covers binomials,
    /// binary forms and polynomials in one variable.
    pub(crate) fn on_a_segment(&self, poly: &RawPoly) -> Result<Option<Vec<RawPoly>>> {
        let ends = [poly.lead(), &poly.terms()[poly.len() - 1].0];
        let length = ends.iter().flat_map(|end| end.factors()).fold(0, |gcd: u32, factor| gcd.gcd(&factor.1));
        let monomial = |up: u32, down: u32| {
            let part = |side: usize, times: u32| {
                ends[side].factors().map(move |(v, e)| (v, u64::from(e / length) * u64::from(times)))
            };
            Monomial::from_factors(part(0, up).chain(part(1, down)))
        };
        let Some((variable, top)) = ends[0].factors().next() else { return Ok(None) };
        let mut dense = vec![IBig::ZERO; length as usize + 1];
        for (m, c) in poly.terms() {
            let up = m.exponent(variable) / (top / length);
            if up > length || monomial(up, length - up).ok().as_ref() != Some(m) {
                return Ok(None);
            }
            dense[up as usize] = c.clone();
        }
        let factors = match self.field {
            Field::Rational => rational_factors(&dense, self.watch)?,
            Field::Prime(p) => {
                let field = Galois::prime(p);
                let factors = DistinctDegrees::new(&field.image(&dense), &field, self.watch)?.factors()?;
                factors.into_iter().map(|factor| factor.into_iter().map(IBig::from).collect()).collect()
            }
        };
        let spread = |factor: Vec<IBig>| {
            let degree = factor.len() as u32 - 1;
            let terms = factor.into_iter().zip(0..).map(|(c, up)| Ok((monomial(up, degree - up)?, c)));
            Ok(RawPoly::new(terms.collect::<Result<_>>()?, TermOrder::GREVLEX, self.field)
                .normalised(self.field))
        };
        factors.into_iter().map(spread).collect::<Result<_>>().map(Some)
    }

    /// One attempt on a polynomial that has no content in the main variable, and is coprime to that derivative.
    pub(crate) fn attempt(&self, poly: &RawPoly, main: usize, attempt: u64) -> Result<Split> {
        let others = poly.degrees().restrict(|variable| variable != main);
        let dropped = others.factors().max_by_key(|factor| factor.1).filter(|_| poly.is_homogeneous());
        if let Some((dropped, _)) = dropped {
            let chart =
                poly.map_monomials(TermOrder::GREVLEX, self.field, |m| Ok(m.restrict(|v| v != dropped)))?;
            return Ok(match self.attempt(&chart, main, attempt)? {
                Split::Candidate(factor) => {
                    Split::Candidate(factor.homogenised(dropped, TermOrder::GREVLEX, self.field)?)
                }
                other => other,
            });
        }
        let rng = &mut Rng::with_seed(attempt);
        match self.field {
            Field::Rational => self.at_a_point(poly, main, attempt, rng),
            Field::Prime(p) if attempt < LARGER_FIELD.0 => {
                self.on_a_line(poly, main, self.points[0].get_or_init(|| Galois::extending(p)), rng)
            }
            Field::Prime(p) => self.on_a_line(
                poly,
                main,
                self.points[1].get_or_init(|| Galois::within(p, LARGER_FIELD.1)),
                rng,
            ),
        }
    }

    fn at_a_point(&self, poly: &RawPoly, main: usize, attempt: u64, rng: &mut Rng) -> Result<Split> {
        let degrees = poly.degrees();
        let count = degrees.variables().next_back().unwrap_or(0) + 1;
        let anchor = Vec::from_iter((0..count).map(|_| rng.u32(2..256 << (2 * attempt).min(20))));
        let mut image = vec![IBig::ZERO; degrees.exponent(main) as usize + 1];
        for (m, c) in poly.terms() {
            self.watch.poll()?;
            let powers =
                m.factors().filter(|f| f.0 != main).map(|(v, e)| IBig::from(anchor[v]).pow(e as usize));
            image[m.exponent(main) as usize] += powers.product::<IBig>() * c;
        }
        let mut primes = Primes::new(attempt);
        let test = Galois::prime(if attempt == 0 { TEST_PRIME } else { primes.take::<1>()?[0] });
        let reduced = test.image(&image);
        if reduced.len() < image.len() || !test.is_squarefree(&reduced, self.watch)? {
            return Ok(Split::Unlucky);
        }
        let [least, _, ..] = &rational_factors(&image, self.watch)?[..] else {
            return Ok(Split::Irreducible);
        };
        let (mut numbers, mut modulus) = (BTreeMap::<Monomial, IBig>::new(), IBig::ONE);
        // Mignotte's bound on the coefficients of a factor.
        while bit_length(&modulus) < 2 * poly.height() + degrees.degree() as usize + 96 {
            let [p] = primes.take()?;
            let field = Galois::prime(p);
            let Some(terms) =
                Sparse::new(poly, main, &field, self.watch).lift(&anchor, &field.image(least), rng)?
            else {
                break;
            };
            let residues = BTreeMap::from_iter(spread(terms, main)?);
            residues.keys().for_each(|m| _ = numbers.entry(m.clone()).or_default());
            let inverse = word::inverse(word::residue(&modulus, p), p);
            for (m, number) in &mut numbers {
                let gap = (residues.get(m).unwrap_or(&0) + p - word::residue(number, p)) % p;
                *number += &modulus * word::centred(word::mul(gap, inverse, p), p);
            }
            modulus *= p;
            if numbers.values().all(|number| bit_length(number) + 16 < bit_length(&modulus)) {
                return Ok(Split::Candidate(RawPoly::new(
                    Vec::from_iter(numbers),
                    TermOrder::GREVLEX,
                    self.field,
                )));
            }
        }
        Ok(Split::Unlucky)
    }

    fn on_a_line(&self, poly: &RawPoly, main: usize, field: &Galois, rng: &mut Rng) -> Result<Split> {
        let (sparse, p) = (Sparse::new(poly, main, field, self.watch), field.characteristic());
        let conjugate = |values: &[u32]| Vec::from_iter(values.iter().map(|&value| field.pow(value, p)));
        let (mut sieve, mut fewest) = (DegreeSieve::new(poly.degree_in(main) as usize), None);
        for _ in 0..40 {
            let end = sparse.random_point(rng);
            let anchor = if field.size() > p { conjugate(&end) } else { sparse.random_point(rng) };
            let Some(image) = sparse.good_image(&anchor)? else { continue };
            let split = DistinctDegrees::new(&image, field, self.watch)?;
            sieve.add(split.degrees());
            fewest =
                fewest.into_iter().chain([(split, anchor, end)]).min_by_key(|own| own.0.degrees().count());
            if !sieve.is_worth_more(6) {
                break;
            }
        }
        if sieve.is_irreducible() {
            return Ok(Split::Irreducible);
        }
        let Some((split, anchor, end)) = fewest else { return Ok(Split::Unlucky) };
        let (local, line) = (split.factors()?, sparse.on_line(&anchor, &end)?);
        let mut partition = Partition::new(local.len());
        for factor in plane::factors(&line, &local, field, self.watch)? {
            // If it divides a factor over the prime field, the conjugate of its value at the end does so at the anchor.
            let at_end = factor.poly.0.iter().fold(Vec::new(), |sum, c| field.plus_multiple(sum, 1, c));
            let is_conjugate = |other: &[u32]| {
                field.size() > p && !at_end.is_empty() && field.divide(conjugate(&at_end), other).1.is_empty()
            };
            for at in (0..local.len()).filter(|&at| factor.local.contains(&at) || is_conjugate(&local[at])) {
                partition.join(factor.local[0], at);
            }
        }
        let mut images = BTreeMap::<usize, Vec<u32>>::new();
        for (at, factor) in local.iter().enumerate() {
            let image = images.entry(partition.part(at)).or_insert_with(|| vec![1]);
            *image = field.product(image, factor);
        }
        let Some(least) = images.values().min_by_key(|image| image.len()).filter(|_| images.len() > 1) else {
            return Ok(Split::Irreducible);
        };
        let Some(terms) = sparse.lift(&anchor, least, rng)? else { return Ok(Split::Unlucky) };
        let terms = spread(terms, main)?.into_iter().map(|(m, c)| Some((m, field.residue(c)?.into())));
        Ok(terms.collect::<Option<_>>().map_or(Split::Unlucky, |terms| {
            Split::Candidate(RawPoly::new(terms, TermOrder::GREVLEX, self.field))
        }))
    }
}

/// The terms with the main variable put back.
fn spread(terms: Terms, main: usize) -> Result<Vec<(Monomial, u32)>> {
    let all = terms
        .into_iter()
        .zip(0..)
        .flat_map(|(terms, power)| terms.into_iter().map(move |term| (term, power)));
    all.map(|((m, c), power)| Ok((m.mul(&Monomial::power(main, power)?)?, c))).collect()
}

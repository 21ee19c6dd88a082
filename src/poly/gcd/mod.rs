//! Greatest common divisors of polynomials in many variables, by sparse interpolation.
//!
//! Give the variables weights for which f has a single highest term. Then so has each factor of f, and one that is no
//! monomial has terms of different weights: it has a positive *width*. At any point, and modulo any prime that keeps
//! that term, the width of a common factor is at most the degree of the gcd of the [`Images`]. So a candidate of that
//! width is the gcd if it divides both.

mod galois;
mod images;

use std::cell::OnceCell;

use dashu_int::IBig;
use fastrand::Rng;
pub(crate) use galois::{Galois, trim};

use self::images::{Images, Support, Values};
use super::{Field, RawPoly, TermOrder};
use crate::Result;
use crate::arith::{Primes, TEST_PRIME, bit_length, word};
use crate::watch::Watch;

/// The highest degree of an image, whose gcd takes quadratic time.
const MAX_WIDTH: usize = 1 << 13;
const ATTEMPTS: u64 = 5;

/// Takes greatest common divisors over one field.
pub(crate) struct Gcd<'a> {
    field: Field,
    points: OnceCell<Galois>,
    watch: &'a dyn Watch,
}

/// Two polynomials without monomial factors, with weights for which the first has a single highest term.
struct Weighted<'a> {
    polys: [&'a RawPoly; 2],
    weights: Vec<u64>,
    powers: [Vec<usize>; 2],
}

impl<'a> Gcd<'a> {
    pub(crate) fn new(field: Field, watch: &'a dyn Watch) -> Self {
        Self { field, points: OnceCell::new(), watch }
    }

    /// The normalised gcd of two nonzero polynomials in grevlex, or `None` if their degrees are too high or the field
    /// has too few points.
    pub(crate) fn of(&self, f: &RawPoly, g: &RawPoly) -> Result<Option<RawPoly>> {
        let (a, b) = (f.monomial_factor(), g.monomial_factor());
        let common = RawPoly::monomial(a.colon(&a.colon(&b)));
        if f.len() == 1 || g.len() == 1 {
            return Ok(Some(common));
        }
        let (f, g) = (f.over_monomial(&a), g.over_monomial(&b));
        for attempt in 0..ATTEMPTS {
            let mut rng = Rng::with_seed(attempt);
            if let Some(pair) = Weighted::new(&f, &g, &mut rng, self.watch)?
                && let Some(divisor) = self.attempt(&pair, attempt, &mut rng)?
            {
                return divisor.mul(&common, self.field).map(Some);
            }
        }
        Ok(None)
    }

    fn attempt(&self, pair: &Weighted, attempt: u64, rng: &mut Rng) -> Result<Option<RawPoly>> {
        let mut primes = Primes::new(attempt);
        let rational;
        let points = match self.field {
            Field::Prime(p) => self.points.get_or_init(|| Galois::extending(p)),
            Field::Rational => {
                rational = Galois::prime(if attempt == 0 { TEST_PRIME } else { primes.take::<1>()?[0] });
                &rational
            }
        };
        let (images, count) = (Images::new(pair.polys, &pair.powers, points, self.watch), pair.weights.len());
        let anchor = images.random_point(count, rng);
        let image = images.divisor_at(&anchor)?;
        let Some(width) = image.len().checked_sub(1) else { return Ok(None) };
        if width == 0 {
            return Ok(Some(RawPoly::one()));
        }
        for poly in pair.polys {
            if let Some(divisor) = self.confirmed(pair, poly.clone(), width)? {
                return Ok(Some(divisor));
            }
        }
        let degrees: Vec<u32> = (0..count).map(|variable| pair.polys[0].degree_in(variable)).collect();
        let Some((support, values)) = images.interpolate(&anchor, &image, &degrees, rng)? else {
            return Ok(None);
        };
        let (mut numbers, mut modulus) = (vec![IBig::ZERO; support.iter().map(Vec::len).sum()], IBig::ONE);
        if !join(&mut numbers, &mut modulus, &values, points) {
            return Ok(None);
        }
        // Mignotte's bound on the coefficients of a factor.
        let most = 2 * pair.polys[0].height() + degrees.iter().map(|&d| d as usize).sum::<usize>() + 64;
        loop {
            let settled = numbers.iter().all(|number| bit_length(number) + 4 < bit_length(&modulus));
            if settled || self.field != Field::Rational {
                let found = self.confirmed(pair, self.assembled(&support, &numbers), width)?;
                if found.is_some() || self.field != Field::Rational {
                    return Ok(found);
                }
            }
            let points = Galois::prime(primes.take::<1>()?[0]);
            let images = Images::new(pair.polys, &pair.powers, &points, self.watch);
            let [start, ratio] = [(); 2].map(|()| images.random_point(count, rng));
            let values = images.on_support(&support, &start, &ratio)?;
            if bit_length(&modulus) > most
                || !values.is_some_and(|values| join(&mut numbers, &mut modulus, &values, &points))
            {
                return Ok(None);
            }
        }
    }

    fn assembled(&self, support: &Support, numbers: &[IBig]) -> RawPoly {
        let terms = support.iter().flatten().cloned().zip(numbers.iter().cloned());
        RawPoly::new(terms.collect(), TermOrder::GREVLEX, self.field)
    }

    /// The candidate without its monomial factor, if it has this width and divides both polynomials.
    fn confirmed(&self, pair: &Weighted, candidate: RawPoly, width: usize) -> Result<Option<RawPoly>> {
        if powers(&candidate, &pair.weights).into_iter().max() != Some(width) {
            return Ok(None);
        }
        let candidate = candidate.over_monomial(&candidate.monomial_factor()).normalised(self.field);
        for poly in pair.polys {
            if poly.over(&candidate, self.field, self.watch)?.is_none() {
                return Ok(None);
            }
        }
        Ok(Some(candidate))
    }
}

impl<'a> Weighted<'a> {
    /// Raises the weights of variables that tell the highest terms apart, until either polynomial has only one.
    fn new(f: &'a RawPoly, g: &'a RawPoly, rng: &mut Rng, watch: &dyn Watch) -> Result<Option<Self>> {
        let variables = f.monomials().chain(g.monomials()).filter_map(|m| m.variables().next_back());
        let mut weights = vec![0; variables.max().map_or(0, |last| last + 1)];
        let mut polys = if f.len() <= g.len() { [f, g] } else { [g, f] };
        for _ in 0..4 * weights.len() + 16 {
            watch.poll()?;
            let mut powers = polys.map(|poly| powers(poly, &weights));
            if powers.iter().flatten().any(|&power| power > MAX_WIDTH) {
                break;
            }
            let [first, second] = [0, 1].map(|side| {
                let top = powers[side].iter().max();
                let terms = polys[side].monomials().zip(&powers[side]);
                terms.filter(|term| Some(term.1) == top).map(|term| term.0).collect::<Vec<_>>()
            });
            if first.len() == 1 || second.len() == 1 {
                if first.len() > 1 {
                    polys.reverse();
                    powers.reverse();
                }
                return Ok(Some(Self { polys, weights, powers }));
            }
            let at = rng.usize(1..first.len());
            let differing = first[0].lcm(first[at]).colon(&first[0].colon(&first[0].colon(first[at])));
            weights[rng.choice(differing.variables()).unwrap_or(0)] += 1;
        }
        Ok(None)
    }
}

/// The weight of each term, less the lowest.
fn powers(poly: &RawPoly, weights: &[u64]) -> Vec<usize> {
    let all: Vec<u64> =
        poly.monomials().map(|m| m.factors().map(|(v, e)| weights[v] * u64::from(e)).sum()).collect();
    let lowest = all.iter().copied().min().unwrap_or(0);
    all.into_iter().map(|weight| usize::try_from(weight - lowest).unwrap_or(usize::MAX)).collect()
}

/// One step of Chinese remaindering, to the numbers of least size. It fails on values outside the prime field.
fn join(numbers: &mut [IBig], modulus: &mut IBig, values: &Values, points: &Galois) -> bool {
    let p = points.characteristic();
    let inverse = word::inverse(word::residue(modulus, p), p);
    for (number, &value) in numbers.iter_mut().zip(values.iter().flatten()) {
        let Some(residue) = points.residue(value) else { return false };
        let digit = word::mul((residue + p - word::residue(number, p)) % p, inverse, p);
        *number += &*modulus * word::centred(digit, p);
    }
    *modulus *= p;
    true
}

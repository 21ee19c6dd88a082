//! The forms of a cone, from those of its base, by Taylor's formula.
//!
//! Let t be the variable along the vertex, and D the derivative in the direction n. The part of f(y + t·n/q) with t^k is D^k f/(k!·q^k),
//! so each of its coefficients takes one product for each variable. The cone's forms have many times the terms of the base's, and this
//! is cheap enough to make them wherever they are needed.

use std::borrow::Borrow;

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use num_integer::Integer;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Monomial, RawPoly, TermOrder};
use crate::arith::{LaneField, Lanes, Residues, exact_combination};

/// The words of the coefficients that are worth handing to another thread.
const SHARED_WORDS: usize = 1 << 13;

/// A prime that is unlikely to divide a coefficient.
const WITNESS: u64 = (1 << 61) - 1;

type Term = (Monomial, IBig);

/// A ring map over Q into one more variable t, which adds a multiple of t to each of the others.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Shear {
    /// The place of t. Only the variables before it move, so grevlex keeps its leading monomials.
    pivot: usize,
    /// The multiples are these over `denominator`.
    slopes: Vec<IBig>,
    denominator: UBig,
}

/// The monomials of the image of one form, and how their coefficients come about.
pub(crate) struct Expansion {
    /// For each power of t from the first, and each of its terms, where its parents end in `parents`.
    ends: Vec<Vec<u32>>,
    parents: Vec<Parent>,
    /// Each monomial that the image may have, falling, with its place in its power of t.
    terms: Vec<(Monomial, u32)>,
}

/// A term of the power of t before, which has one more factor `variable`.
#[derive(Clone, Copy)]
struct Parent {
    place: u32,
    variable: u32,
    exponent: u32,
}

impl Shear {
    /// With a slope for each variable before t.
    pub(crate) fn new(slopes: &[RBig]) -> Self {
        let denominator = slopes.iter().fold(UBig::ONE, |common, slope| common.lcm(slope.denominator()));
        let scaled = |slope: &RBig| slope.numerator() * (&denominator / slope.denominator());
        Self { pivot: slopes.len(), slopes: slopes.iter().map(scaled).collect(), denominator }
    }

    /// The numbers that define it.
    pub(crate) fn numbers(&self) -> Vec<IBig> {
        self.slopes.iter().cloned().chain([self.denominator.clone().into()]).collect()
    }

    /// A monomial in the larger ring.
    pub(crate) fn embed(&self, monomial: &Monomial) -> Monomial {
        monomial.rename(|variable| variable + usize::from(variable >= self.pivot))
    }

    /// A bound on the bits that the sum of the absolute values of a form's coefficients gains in its image.
    pub(crate) fn growth(&self, degree: u64) -> usize {
        let step =
            self.slopes.iter().map(UnsignedAbs::unsigned_abs).max().unwrap_or_default() + &self.denominator;
        step.pow(degree as usize).bit_len()
    }

    pub(crate) fn expansion<'a>(&self, monomials: impl Iterator<Item = &'a Monomial>) -> Expansion {
        let (t, mut power) =
            (Monomial::variable(self.pivot), Vec::from_iter(monomials.map(|own| self.embed(own))));
        let (mut ends, mut parents, mut terms) = (Vec::new(), Vec::new(), Vec::new());
        while !power.is_empty() {
            let (mut places, mut next, mut links) = (FxHashMap::default(), Vec::new(), Vec::new());
            for (monomial, place) in power.iter().zip(0..) {
                let moves =
                    |factor: &(usize, u32)| self.slopes.get(factor.0).is_some_and(|slope| !slope.is_zero());
                for (variable, exponent) in monomial.factors().filter(moves) {
                    let child = monomial.colon(&Monomial::variable(variable)).mul(&t);
                    let child = places
                        .entry(child.expect("the caller has bounded the degree"))
                        .or_insert_with_key(|child| {
                            next.push(child.clone());
                            next.len() - 1
                        });
                    links.push((*child, Parent { place, variable: variable as u32, exponent }));
                }
            }
            links.sort_by_key(|link| link.0);
            let end = |links: &[(usize, Parent)]| {
                parents.extend(links.iter().map(|link| link.1));
                parents.len() as u32
            };
            ends.extend((!next.is_empty()).then(|| links.chunk_by(|a, b| a.0 == b.0).map(end).collect()));
            terms.extend(std::mem::replace(&mut power, next).into_iter().zip(0..));
        }
        terms.sort_by(|a, b| TermOrder::GREVLEX.cmp(&b.0, &a.0));
        Expansion { ends, parents, terms }
    }

    /// The normalised image of a normalised form in grevlex, whose degree is no more than an exponent may be.
    pub(crate) fn apply(&self, form: &RawPoly) -> RawPoly {
        RawPoly::from_sorted(self.layers(form).1.flatten().collect())
    }

    /// The number of its terms, and those in order, a few at a time. A layer has one power of t and of each later variable.
    pub(crate) fn layers<'a>(&'a self, form: &'a RawPoly) -> (usize, impl Iterator<Item = Vec<Term>> + 'a) {
        let later = |term: &Term| term.0.restrict(|variable| variable >= self.pivot);
        let block = |terms: &'a [Term]| (terms, self.expansion(terms.iter().map(|term| &term.0)));
        let blocks = Vec::from_iter(form.terms().chunk_by(|a, b| later(a) == later(b)).map(block));
        let (common, has_all_terms) = self.survey(&blocks);
        let count = if has_all_terms {
            blocks.iter().map(|block| block.1.terms.len()).sum()
        } else {
            let powers = blocks.iter().flat_map(|(terms, expansion)| self.powers(terms, &common, expansion));
            powers.flatten().filter(|number| !number.is_zero()).count()
        };
        let layers = move |(terms, mut expansion): (&[Term], Expansion)| {
            let mut places = std::mem::take(&mut expansion.terms).into_iter();
            self.powers(terms, &common, expansion).map(move |mut numbers| {
                let own = places.by_ref().take(numbers.len());
                let own =
                    own.map(|(monomial, place)| (monomial, std::mem::take(&mut numbers[place as usize])));
                Vec::from_iter(own.filter(|term| !term.1.is_zero()))
            })
        };
        (count, blocks.into_iter().flat_map(layers))
    }

    /// The least common denominator of an image, and whether it is sure to have every term of its expansions.
    ///
    /// D^k f/k! is linear over the integers, so short remainders of the coefficients tell both.
    fn survey(&self, blocks: &[(&[Term], Expansion)]) -> (UBig, bool) {
        let top = blocks.iter().map(|block| block.1.ends.len()).max().unwrap_or(0);
        let scales = Vec::from_iter((0..=top).map(|k| self.denominator.pow(k)));
        let (modulus, mut common, mut has_all_terms) = (IBig::from(&scales[top] * WITNESS), UBig::ONE, true);
        for (terms, expansion) in blocks {
            let mut powers =
                vec![terms.par_iter().with_min_len(64).map(|term| &term.1 % &modulus).collect::<Vec<_>>()];
            for k in 1..=expansion.ends.len() {
                powers.push(self.derivative(&powers[k - 1], expansion.parents_in(k), &k.into()));
            }
            has_all_terms &= powers.iter().flatten().all(|number| number % i128::from(WITNESS) != 0);
            // Most often the highest power of t has all of the denominator.
            for (power, scale) in powers.iter().zip(&scales).rev() {
                for number in power {
                    if (&common % scale).is_zero() {
                        break;
                    }
                    common = common.lcm(&(scale / Gcd::gcd(scale, number)));
                }
            }
        }
        (common, has_all_terms)
    }

    /// The coefficients of each power of t in turn, in the image of `common` times some terms. They have to be integers.
    fn powers<'a, E: Borrow<Expansion>>(
        &'a self,
        terms: &[Term],
        common: &UBig,
        expansion: E,
    ) -> impl Iterator<Item = Vec<IBig>> + use<'a, E> {
        let mut next = Some(Vec::from_iter(terms.iter().map(|term| &term.1 * common)));
        (1..).map_while(move |k: usize| {
            let (power, expansion) = (next.take()?, expansion.borrow());
            next = (k <= expansion.ends.len())
                .then(|| self.derivative(&power, expansion.parents_in(k), &(&self.denominator * k)));
            Some(power)
        })
    }

    /// D of one power of t, over a number that divides it.
    fn derivative<'a>(
        &self,
        power: &[IBig],
        parents: impl Iterator<Item = &'a [Parent]>,
        divisor: &UBig,
    ) -> Vec<IBig> {
        let term =
            |own: &Parent| (&power[own.place as usize], &self.slopes[own.variable as usize] * own.exponent);
        let sum = |parents: &[Parent]| exact_combination(&Vec::from_iter(parents.iter().map(term)), divisor);
        let grain = SHARED_WORDS / power.first().map_or(1, |number| number.as_sign_words().1.len() + 1);
        Vec::from_iter(parents).into_par_iter().with_min_len(grain.max(1)).map(sum).collect()
    }

    /// From the coefficients of a form, those of an integer multiple of its image, for each monomial of the expansion. Nothing is
    /// divided, so this holds modulo every prime.
    pub(crate) fn apply_in(&self, field: &LaneField, expansion: &Expansion, form: Vec<Lanes>) -> Vec<Lanes> {
        let (mut residues, top) = (Residues::new(field), expansion.ends.len());
        let mut multiples =
            |number: &IBig| Vec::from_iter((0..=top).map(|times| residues.of(&(number * times))));
        let (slopes, steps) =
            (Vec::from_iter(self.slopes.iter().map(&mut multiples)), multiples(self.denominator.as_ibig()));
        let (mut powers, mut weights, mut values) = (vec![form], Vec::new(), Vec::new());
        for k in 1..=top {
            let sum = |parents: &[Parent]| {
                weights.clear();
                values.clear();
                weights
                    .extend(parents.iter().map(|own| slopes[own.variable as usize][own.exponent as usize]));
                values.extend(parents.iter().map(|own| powers[k - 1][own.place as usize]));
                field.dot(&weights, &values)
            };
            powers.push(expansion.parents_in(k).map(sum).collect());
        }
        let mut scale = field.one();
        for (power, step) in powers.iter_mut().zip(steps).rev() {
            field.scale(power, scale);
            scale = field.mul(scale, step);
        }
        expansion
            .terms
            .iter()
            .map(|(monomial, place)| powers[monomial.exponent(self.pivot) as usize][*place as usize])
            .collect()
    }
}

impl Expansion {
    pub(crate) fn monomials(&self) -> impl Iterator<Item = &Monomial> {
        self.terms.iter().map(|term| &term.0)
    }

    /// Those of each term with t^k, from k = 1 on.
    fn parents_in(&self, k: usize) -> impl Iterator<Item = &[Parent]> {
        let mut start = self.ends[..k - 1].last().and_then(|ends| ends.last()).map_or(0, |&end| end as usize);
        self.ends[k - 1]
            .iter()
            .map(move |&end| &self.parents[std::mem::replace(&mut start, end as usize)..end as usize])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{Kernel, Primes, random_integer, word};
    use crate::poly::{Field, LinearMap, random};
    use crate::watch::Unwatched;

    #[test]
    fn an_image_is_that_of_horners_rule_and_a_multiple_of_it_modulo_any_prime() {
        let (mut rng, q) = (fastrand::Rng::with_seed(176), Field::Rational);
        for round in 0..300 {
            let (variables, bits) = (rng.usize(1..5), [1, 3, 70][round % 3]);
            let pivot = rng.usize(..=variables);
            let slope = |_| {
                RBig::from_parts(random_integer(&mut rng, bits), UBig::from([1u8, 2, 12][rng.usize(..3)]))
            };
            let slopes = Vec::from_iter((0..pivot).map(slope));
            let image = |variable: usize| match slopes.get(variable) {
                Some(slope) => vec![(variable, RBig::ONE), (pivot, slope.clone())],
                None => vec![(variable + 1, RBig::ONE)],
            };
            let (shear, map) = (Shear::new(&slopes), LinearMap::new((0..variables).map(image).collect()));
            let terms = random::form(&mut rng, variables, round as u64 % 7, 1 + round % 20, q).into_terms();
            let long = |(monomial, c): (Monomial, IBig)| {
                (monomial, (c * (2 * random_integer(&mut rng, bits) + 1)) << rng.usize(..9))
            };
            let form = RawPoly::from_sorted(terms.into_iter().map(long).collect()).normalised(q);
            if form.is_zero() {
                continue;
            }
            let plain =
                map.apply(std::slice::from_ref(&form), TermOrder::GREVLEX, q, &Unwatched).unwrap().remove(0);
            assert_eq!((shear.layers(&form).0, &shear.apply(&form)), (plain.len(), &plain));
            assert!(
                plain.coefficients().map(UnsignedAbs::unsigned_abs).sum::<UBig>().bit_len()
                    <= form.height() + form.len().bit_len() + shear.growth(form.degree())
            );

            let field = LaneField::new(Primes::after(vec![3, 5], 1).take().unwrap(), Kernel::best());
            let (expansion, mut residues) = (shear.expansion(form.monomials()), Residues::new(&field));
            let lanes =
                shear.apply_in(&field, &expansion, form.coefficients().map(|c| residues.of(c)).collect());
            let right = FxHashMap::from_iter(plain.terms().iter().cloned());
            assert!(right.keys().all(|monomial| expansion.monomials().any(|own| own == monomial)));
            for (lane, p) in field.primes().into_iter().enumerate() {
                let residue = |monomial| right.get(monomial).map_or(0, |c| word::residue(c, p));
                let pairs = Vec::from_iter(
                    expansion.monomials().zip(&lanes).map(|(m, &own)| (residue(m), field.values(own)[lane])),
                );
                let (a, b) = *pairs.iter().find(|pair| pair.0 != 0).unwrap();
                assert!(
                    pairs.iter().all(|&(c, d)| word::mul(a, d, p) == word::mul(b, c, p))
                        && (b != 0 || lane < 2)
                );
            }
        }
    }
}

//! The forms of a cone, from those of its base, by Taylor's formula.
//!
//! Let t be the variable along the vertex, and D the derivative in the direction n. The part of f(y + t·n/q) with t^k is D^k f/(k!·q^k),
//! so each of its coefficients takes one product for each variable. The cone's forms have many times the terms of the base's, and this
//! is cheap enough to make them wherever they are needed.

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use num_integer::Integer;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Monomial, RawPoly, TermOrder};
use crate::arith::{LaneField, Lanes, Residues};

/// The words of the coefficients that are worth handing to another thread.
const SHARED_WORDS: usize = 1 << 13;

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

    /// A bound on the bits of the sum of the absolute values of the coefficients of an image.
    pub(crate) fn norm_bits(&self, form: &RawPoly) -> usize {
        let step =
            self.slopes.iter().map(UnsignedAbs::unsigned_abs).max().unwrap_or_default() + &self.denominator;
        form.height() + form.len().bit_len() + step.pow(form.lead().degree() as usize).bit_len()
    }

    pub(crate) fn expansion(&self, form: &RawPoly) -> Expansion {
        let (t, mut power) =
            (Monomial::variable(self.pivot), Vec::from_iter(form.monomials().map(|own| self.embed(own))));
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
        let (expansion, grain) = (self.expansion(form), (64 * SHARED_WORDS / form.height()).max(1));
        let mut powers = vec![Vec::from_iter(form.coefficients().cloned())];
        for k in 1..=expansion.ends.len() {
            let product = |own: &Parent| {
                &powers[k - 1][own.place as usize] * (&self.slopes[own.variable as usize] * own.exponent)
            };
            let sum = |parents: &[Parent]| parents.iter().map(product).sum::<IBig>() / k;
            powers.push(
                Vec::from_iter(expansion.parents_in(k))
                    .into_par_iter()
                    .with_min_len(grain)
                    .map(sum)
                    .collect(),
            );
        }
        // The least common denominator. Most often the highest power of t has all of it.
        let (scales, mut common) =
            (Vec::from_iter((0..powers.len()).map(|k| self.denominator.pow(k))), UBig::ONE);
        for (power, scale) in powers.iter().zip(&scales).rev() {
            for number in power {
                if (&common % scale).is_zero() {
                    break;
                }
                common = common.lcm(&(scale / Gcd::gcd(scale, number)));
            }
        }
        for (power, scale) in powers.iter_mut().zip(&scales) {
            let (factor, divisor) = RBig::from_parts(common.clone().into(), scale.clone()).into_parts();
            power.par_iter_mut().with_min_len(grain).for_each(|number| {
                if !divisor.is_one() {
                    *number /= &divisor;
                }
                *number *= &factor;
            });
        }
        let term = |(monomial, place): (Monomial, u32)| {
            let number = std::mem::take(&mut powers[monomial.exponent(self.pivot) as usize][place as usize]);
            (!number.is_zero()).then_some((monomial, number))
        };
        RawPoly::from_sorted(expansion.terms.into_iter().filter_map(term).collect())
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
            assert_eq!(shear.apply(&form), plain);
            assert!(
                plain.coefficients().map(UnsignedAbs::unsigned_abs).sum::<UBig>().bit_len()
                    <= shear.norm_bits(&form)
            );

            let field = LaneField::new(Primes::after(vec![3, 5], 1).take().unwrap(), Kernel::best());
            let (expansion, mut residues) = (shear.expansion(&form), Residues::new(&field));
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

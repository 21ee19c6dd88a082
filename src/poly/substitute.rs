//! Linear changes of variables.

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use num_integer::Integer;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Field, Monomial, RawPoly, TermOrder};
use crate::Result;
use crate::watch::Watch;

/// A ring map that sends each variable to a linear form.
#[derive(Clone, Debug)]
pub(crate) struct LinearMap {
    /// For each variable, the `(variable, numerator)` terms of its image.
    images: Vec<Vec<(usize, IBig)>>,
    denominator: UBig,
}

type Sum = FxHashMap<Monomial, IBig>;

/// A term, as its `(variable, exponent)` factors that are still to be substituted and its coefficient.
type Term<'a> = (&'a [(usize, u32)], &'a IBig);

impl LinearMap {
    /// Takes the `(variable, coefficient)` terms of each image. Zero terms are dropped.
    pub(crate) fn new(images: Vec<Vec<(usize, RBig)>>) -> Self {
        let denominator =
            images.iter().flatten().fold(UBig::ONE, |common, term| common.lcm(term.1.denominator()));
        let scaled =
            |(variable, c): (usize, RBig)| (variable, c.numerator() * (&denominator / c.denominator()));
        let images = images
            .into_iter()
            .map(|image| image.into_iter().filter(|term| !term.1.is_zero()).map(scaled).collect());
        Self { images: images.collect(), denominator }
    }

    pub(crate) fn identity(variables: usize) -> Self {
        Self::new((0..variables).map(|variable| vec![(variable, RBig::ONE)]).collect())
    }

    pub(crate) fn is_identity(&self) -> bool {
        self.denominator.is_one()
            && self.images.iter().enumerate().all(|(variable, image)| image[..] == [(variable, IBig::ONE)])
    }

    /// For each variable, the terms of its image, times [`Self::denominator`].
    pub(crate) fn images(&self) -> &[Vec<(usize, IBig)>] {
        &self.images
    }

    pub(crate) fn denominator(&self) -> &UBig {
        &self.denominator
    }

    /// The largest sum of absolute values of the numerators in one image.
    pub(crate) fn norm(&self) -> UBig {
        let norm =
            |image: &Vec<(usize, IBig)>| image.iter().map(|term| (&term.1).unsigned_abs()).sum::<UBig>();
        self.images.iter().map(norm).max().unwrap_or_default()
    }

    /// A bound on the number of terms in the images of some forms.
    pub(crate) fn most_terms(&self, forms: &[RawPoly]) -> u64 {
        let power = |(variable, exponent): (usize, u32)| {
            Monomial::count(self.images[variable].len().max(1) as u64, exponent.into())
        };
        let terms = |monomial: &Monomial| monomial.factors().map(power).fold(1, u64::saturating_mul);
        forms.iter().flat_map(RawPoly::monomials).map(terms).fold(0, u64::saturating_add)
    }

    /// The normalised images of some forms, with their terms in `order`.
    pub(crate) fn apply(
        &self,
        forms: &[RawPoly],
        order: &TermOrder,
        field: Field,
        watch: &dyn Watch,
    ) -> Result<Vec<RawPoly>> {
        let one = |form: &RawPoly| {
            debug_assert!(form.is_homogeneous());
            let factors: Vec<Vec<(usize, u32)>> = form.monomials().map(|m| m.factors().collect()).collect();
            let mut terms: Vec<Term> = factors.iter().map(Vec::as_slice).zip(form.coefficients()).collect();
            terms.sort_unstable_by_key(|term| term.0);
            let mut sum = Sum::default();
            self.add_image(&mut terms, field, &mut sum, watch)?;
            Ok(RawPoly::new(sum.into_iter().collect(), order, field).normalised(field))
        };
        forms.par_iter().map(one).collect()
    }

    /// Horner's rule in the first variable of each term. `terms` is sorted by its factors.
    fn add_image(&self, terms: &mut [Term], field: Field, sum: &mut Sum, watch: &dyn Watch) -> Result<()> {
        let first = |term: &Term| term.0.first().copied();
        for run in terms.chunk_by_mut(|a, b| first(a).map(|f| f.0) == first(b).map(|f| f.0)) {
            let Some((variable, mut exponent)) = first(&run[run.len() - 1]) else {
                *sum.entry(Monomial::one()).or_default() += run[0].1;
                continue;
            };
            let mut inner = Sum::default();
            for power in run.chunk_by_mut(|a, b| first(a) == first(b)).rev() {
                let lower = power[0].0[0].1;
                inner = self.times_power(inner, variable, exponent - lower, field, Sum::default(), watch)?;
                exponent = lower;
                power.iter_mut().for_each(|term| term.0 = &term.0[1..]);
                self.add_image(power, field, &mut inner, watch)?;
            }
            *sum = self.times_power(inner, variable, exponent, field, std::mem::take(sum), watch)?;
        }
        Ok(())
    }

    /// `addend + value * image(variable)^exponent`, or just `value` if the exponent is 0.
    fn times_power(
        &self,
        mut value: Sum,
        variable: usize,
        exponent: u32,
        field: Field,
        mut addend: Sum,
        watch: &dyn Watch,
    ) -> Result<Sum> {
        let image = &self.images[variable];
        // The power of a single term takes one step.
        let stride = if image.len() == 1 { exponent.max(1) } else { 1 };
        for step in (0..exponent / stride).rev() {
            let mut next = if step == 0 { std::mem::take(&mut addend) } else { Sum::default() };
            for (target, scalar) in image {
                watch.poll()?;
                let (power, scalar) =
                    (Monomial::power(*target, stride.into())?, field.integer(scalar.pow(stride as usize)));
                for (monomial, coefficient) in &value {
                    *next.entry(monomial.mul(&power)?).or_default() += field.integer(coefficient * &scalar);
                }
            }
            value = next;
        }
        Ok(value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::random;

    #[test]
    fn substitution_agrees_with_multiplying_out() {
        let mut rng = fastrand::Rng::with_seed(15);
        for field in [Field::Rational, Field::Prime(7)].repeat(60) {
            let images: Vec<RawPoly> =
                (0..4).map(|i| random::form(&mut rng, 3, 1, 1 + i % 3, field)).collect();
            let terms = |image: &RawPoly| {
                image.terms().iter().map(|(m, c)| (m.variables().sum(), c.clone().into())).collect()
            };
            let form = random::form(&mut rng, 4, 4, 9, field);
            let mut plain = RawPoly::default();
            for (monomial, coefficient) in form.terms() {
                let factors =
                    monomial.factors().flat_map(|(v, e)| std::iter::repeat_n(&images[v], e as usize));
                let constant = RawPoly::from_sorted(vec![(Monomial::one(), coefficient.clone())]);
                plain =
                    plain.sub(&factors.fold(constant, |product, f| product.mul(f, field).unwrap()), field);
            }
            let map = LinearMap::new(images.iter().map(terms).collect());
            assert_eq!(
                map.apply(&[form], TermOrder::GREVLEX, field, &crate::watch::Unwatched).unwrap(),
                [plain.normalised(field)]
            );
        }
    }
}

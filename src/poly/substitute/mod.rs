//! Linear changes of variables.

mod horner;
mod keys;
mod numbers;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use num_integer::Integer;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use self::horner::Horner;
use self::keys::{Packed, Unpacked};
use self::numbers::{FixedWidth, Modular, Numbers};
use super::{Field, Monomial, RawPoly, TermOrder};
use crate::Result;
use crate::watch::Watch;

/// The most forms that share the work on their monomials, and the most words that they have at one of those.
const BATCH: usize = 32;
const MOST_WORDS: usize = 160;

/// The most bits by which coefficients of a fixed width may grow.
const MOST_GROWTH: usize = 384;

/// A ring map that sends each variable to a linear form.
#[derive(Clone, Debug)]
pub(crate) struct LinearMap {
    /// For each variable, the `(variable, numerator)` terms of its image.
    images: Vec<Vec<(usize, IBig)>>,
    denominator: UBig,
}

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
        debug_assert!(forms.iter().all(RawPoly::is_homogeneous));
        let variables = self.images.iter().flatten().map(|term| term.0 + 1).max().unwrap_or(0);
        let step = (self.norm().max(UBig::ONE) - 1u8).bit_len();
        let substitution = Substitution { images: &self.images, variables, step, order, field, watch };
        let size = forms.len().div_ceil(rayon::current_num_threads()).clamp(1, BATCH);
        let batches = forms.chunk_by(|a, b| degree(a) == degree(b)).flat_map(|run| run.chunks(size));
        let images = Vec::from_iter(batches).into_par_iter().map(|batch| substitution.of_batch(batch));
        Ok(images.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }
}

/// That of a form, from one term.
fn degree(form: &RawPoly) -> u64 {
    form.monomials().next().map_or(0, Monomial::degree)
}

/// The choice of representations for one map.
struct Substitution<'a> {
    images: &'a [Vec<(usize, IBig)>],
    /// The number of variables that the images reach.
    variables: usize,
    /// The bits by which each degree may enlarge the sum of the absolute values of the coefficients.
    step: usize,
    order: &'a TermOrder,
    field: Field,
    watch: &'a dyn Watch,
}

impl Substitution<'_> {
    /// The images of at least one form, all of one degree.
    fn of_batch(&self, forms: &[RawPoly]) -> Result<Vec<RawPoly>> {
        let growth = self.step.saturating_mul(degree(&forms[0]) as usize);
        let words = |form: &RawPoly| (form.height() + form.len().bit_len() + growth) / 64 + 1;
        let monomials = || FxHashSet::from_iter(forms.iter().flat_map(RawPoly::monomials)).len();
        if let Field::Prime(prime) = self.field
            && growth >= 64
            && monomials() * forms.len() <= 2 * forms.iter().map(RawPoly::len).sum::<usize>()
        {
            return self.with(Modular { forms: forms.len(), prime }, forms);
        }
        match forms {
            [_] if growth > MOST_GROWTH => self.with(self.field, forms),
            [form] => self.with(FixedWidth { forms: 1, words: words(form) }, forms),
            _ => {
                if growth <= MOST_GROWTH {
                    let widths: Vec<usize> = forms.iter().map(words).collect();
                    let used: usize = forms.iter().zip(&widths).map(|(form, words)| form.len() * words).sum();
                    let words = widths.into_iter().fold(1, usize::max);
                    if monomials() * forms.len() * words <= 2 * used && forms.len() * words <= MOST_WORDS {
                        return self.with(FixedWidth { forms: forms.len(), words }, forms);
                    }
                }
                let (left, right) = forms.split_at(forms.len() / 2);
                let (left, right) = rayon::join(|| self.of_batch(left), || self.of_batch(right));
                Ok(left?.into_iter().chain(right?).collect())
            }
        }
    }

    fn with(&self, numbers: impl Numbers, forms: &[RawPoly]) -> Result<Vec<RawPoly>> {
        let &Self { images, variables, order, field, watch, .. } = self;
        match Packed::new(variables, degree(&forms[0])) {
            Some(keys) => Horner { images, keys, numbers, field, watch }.apply(forms, order),
            None => Horner { images, keys: Unpacked, numbers, field, watch }.apply(forms, order),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Order;
    use crate::arith::random_integer;
    use crate::poly::random;

    fn multiplied_out(form: &RawPoly, images: &[RawPoly], field: Field) -> RawPoly {
        let mut plain = RawPoly::default();
        for (monomial, coefficient) in form.terms() {
            let factors = monomial.factors().flat_map(|(v, e)| std::iter::repeat_n(&images[v], e as usize));
            let constant = RawPoly::from_sorted(vec![(Monomial::one(), coefficient.clone())]);
            plain = plain.sub(&factors.fold(constant, |product, f| product.mul(f, field).unwrap()), field);
        }
        plain
    }

    #[test]
    fn substitution_agrees_with_multiplying_out() {
        let mut rng = fastrand::Rng::with_seed(15);
        for (round, p) in [0, 7, 0, 32003, 0, (1 << 31) - 1, 32003].repeat(30).into_iter().enumerate() {
            let field = if p == 0 { Field::Rational } else { Field::Prime(p) };
            // Monomials of degree 4 are packed in up to 42 variables, and images of 200 bits have no fixed width.
            let (variables, bits) = ([3, 42, 90][round % 3], [1, 3, 62, 70, 200][round % 5]);
            let mut long = |form: RawPoly, bits: usize| {
                let term = |(monomial, c): (Monomial, IBig)| (monomial, c * random_integer(&mut rng, bits));
                RawPoly::new(form.into_terms().into_iter().map(term).collect(), TermOrder::GREVLEX, field)
            };
            let shapes = &mut fastrand::Rng::with_seed(round as u64);
            let images: Vec<RawPoly> =
                (0..4).map(|i| long(random::form(shapes, variables, 1, 1 + i % 3, field), bits)).collect();
            let terms = |image: &RawPoly| {
                image.terms().iter().map(|(m, c)| (m.variables().sum(), c.clone().into())).collect()
            };
            // Forms go together if they have one degree and most of their monomials in common.
            let (count, length) = ([1, 3, 12][shapes.usize(..3)], [3, 90][shapes.usize(..2)]);
            let form =
                |i: u64| long(random::form(shapes, 4, [4, 2, 0][i as usize / 5], length, field), 1 + round);
            let forms: Vec<RawPoly> = (0..count).map(form).collect();
            let order = &TermOrder::new([Order::Grevlex, Order::Lex][round / 2 % 2], variables);
            let plain = |form| multiplied_out(form, &images, field).sorted(order).normalised(field);
            let map = LinearMap::new(images.iter().map(terms).collect());
            assert_eq!(
                map.apply(&forms, order, field, &crate::watch::Unwatched).unwrap(),
                Vec::from_iter(forms.iter().map(plain))
            );
        }
    }
}

//! Horner's rule in the first variable of each term, for forms of one degree together.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::keys::Keys;
use super::numbers::Numbers;
use crate::Result;
use crate::poly::{Field, Monomial, RawPoly, TermOrder};
use crate::watch::Watch;

type Sum<K, N> = FxHashMap<<K as Keys>::Key, <N as Numbers>::Row>;

/// A term, as its `(variable, exponent)` factors that are still to be substituted and its coefficients.
type Term<'a, N> = (&'a [(usize, u32)], <N as Numbers>::Row);

pub(super) struct Horner<'a, K, N> {
    /// For each variable, the `(variable, coefficient)` terms of its image.
    pub(super) images: &'a [Vec<(usize, IBig)>],
    pub(super) keys: K,
    pub(super) numbers: N,
    pub(super) field: Field,
    pub(super) watch: &'a dyn Watch,
}

impl<K: Keys, N: Numbers> Horner<'_, K, N> {
    /// The normalised images, with their terms in `order`.
    pub(super) fn apply(&self, forms: &[RawPoly], order: &TermOrder) -> Result<Vec<RawPoly>> {
        let mut rows = FxHashMap::<&Monomial, N::Row>::default();
        for (index, form) in forms.iter().enumerate() {
            rows.reserve(form.len().saturating_sub(rows.len()));
            for (monomial, coefficient) in form.terms() {
                self.numbers.set(rows.entry(monomial).or_default(), index, coefficient);
            }
        }
        let rows = Vec::from_iter(rows);
        let factors: Vec<(usize, u32)> = rows.iter().flat_map(|row| row.0.factors()).collect();
        let (mut rest, mut terms) = (&factors[..], Vec::<Term<N>>::with_capacity(rows.len()));
        for (monomial, row) in rows {
            let own;
            (own, rest) = rest.split_at(monomial.factors().len());
            terms.push((own, row));
        }
        terms.sort_unstable_by_key(|term| term.0);
        let mut sum = Sum::<K, N>::default();
        self.add_image(&mut terms, &mut sum)?;

        let mut sum = Vec::from_iter(sum);
        sum.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let unpack = |(key, row)| Ok((self.keys.monomial(key)?, row));
        let mut sum: Vec<(Monomial, N::Row)> = sum.into_iter().map(unpack).collect::<Result<_>>()?;
        sum.sort_by(|a, b| order.cmp(&b.0, &a.0));
        let mut images = Vec::from_iter(forms.iter().map(|_| Vec::with_capacity(sum.len())));
        for (monomial, row) in sum {
            for (form, terms) in images.iter_mut().enumerate() {
                let coefficient = self.field.integer(self.numbers.get(&row, form));
                terms.extend((!coefficient.is_zero()).then(|| (monomial.clone(), coefficient)));
            }
        }
        let finish = |mut terms: Vec<(Monomial, IBig)>| {
            terms.shrink_to_fit();
            self.watch.poll().map(|()| RawPoly::from_sorted(terms).normalised(self.field))
        };
        images.into_iter().map(finish).collect()
    }

    /// `terms` is sorted by its factors.
    fn add_image(&self, terms: &mut [Term<N>], sum: &mut Sum<K, N>) -> Result<()> {
        let first = |term: &Term<N>| term.0.first().copied();
        for run in terms.chunk_by_mut(|a, b| first(a).map(|f| f.0) == first(b).map(|f| f.0)) {
            let Some((variable, mut exponent)) = first(&run[run.len() - 1]) else {
                // Only the terms of one degree meet in a sum, and one monomial has degree 0.
                sum.insert(K::Key::default(), std::mem::take(&mut run[0].1));
                continue;
            };
            let mut inner = Sum::<K, N>::default();
            for power in run.chunk_by_mut(|a, b| first(a) == first(b)).rev() {
                let lower = power[0].0[0].1;
                inner = self.times_power(inner, variable, exponent - lower, Sum::<K, N>::default())?;
                exponent = lower;
                power.iter_mut().for_each(|term| term.0 = &term.0[1..]);
                self.add_image(power, &mut inner)?;
            }
            *sum = self.times_power(inner, variable, exponent, std::mem::take(sum))?;
        }
        Ok(())
    }

    /// `addend + value * image(variable)^exponent`, or just `value` if the exponent is 0.
    fn times_power(
        &self,
        mut value: Sum<K, N>,
        variable: usize,
        exponent: u32,
        mut addend: Sum<K, N>,
    ) -> Result<Sum<K, N>> {
        let image = &self.images[variable];
        // The power of a single term takes one step.
        let stride = if image.len() == 1 { exponent.max(1) } else { 1 };
        for step in (0..exponent / stride).rev() {
            let mut next = if step == 0 { std::mem::take(&mut addend) } else { Sum::<K, N>::default() };
            next.reserve(value.len().saturating_sub(next.len()));
            for (target, scalar) in image {
                self.watch.poll()?;
                let power = self.keys.power(*target, stride)?;
                let scalar =
                    if stride == 1 { scalar } else { &self.field.integer(scalar.pow(stride as usize)) };
                for (key, row) in &value {
                    self.numbers.add_multiple(next.entry(K::product(key, &power)?).or_default(), row, scalar);
                }
            }
            value = next;
        }
        Ok(value)
    }
}

//! A digest of a problem that is the same on every machine and in every release. It picks the primes, and names what a
//! checkpoint stores, so its encoding is part of the checkpoint format.

use dashu_int::IBig;

use crate::groebner::Skeleton;
use crate::poly::{LinearMap, Monomial, RawPoly, Shear, TermOrder};

#[derive(Clone)]
pub(super) struct Fingerprint {
    hasher: blake3::Hasher,
    /// Bytes that wait for the hasher, which is fast only on long inputs.
    pending: Vec<u8>,
}

impl Fingerprint {
    /// For the basis of `generators` in `order`, in the variables `forms` if they are changed.
    pub(super) fn new(generators: &[RawPoly], forms: Option<&LinearMap>, order: &TermOrder) -> Self {
        let mut print = Self { hasher: blake3::Hasher::new(), pending: Vec::with_capacity(1 << 12) };
        print.list(generators, Self::poly);
        print.list(forms.as_slice(), |print, forms| {
            print.integer(forms.denominator().as_ibig());
            print.list(forms.images(), |print, image| {
                print.list(image, |print, (variable, coefficient)| {
                    print.number(*variable as u64);
                    print.integer(coefficient);
                });
            });
        });
        print.list(order.starts(), |print, &start| print.number(start as u64));
        print
    }

    /// For the same with the images of `base` as further generators. No skeleton begins as this does.
    pub(super) fn with_cone(mut self, base: &[RawPoly], shear: &Shear) -> Self {
        self.number(u64::MAX);
        self.list(base, Self::poly);
        self.list(&shear.numbers(), Self::integer);
        self
    }

    /// For residues of the elements of `skeleton`.
    pub(super) fn with_skeleton(mut self, skeleton: &Skeleton) -> Self {
        for element in 0..skeleton.len() {
            self.number(skeleton.tail_len(element) as u64);
            skeleton.monomials(element).for_each(|monomial| self.monomial(monomial));
        }
        self
    }

    pub(super) fn digest(&self) -> [u8; 32] {
        self.hasher.clone().update(&self.pending).finalize().into()
    }

    fn number(&mut self, number: u64) {
        self.pending.extend(number.to_le_bytes());
        if self.pending.len() >= 1 << 16 {
            self.hasher.update(&self.pending);
            self.pending.clear();
        }
    }

    fn list<T>(&mut self, items: &[T], each: impl Fn(&mut Self, &T)) {
        self.number(items.len() as u64);
        items.iter().for_each(|item| each(self, item));
    }

    fn poly(&mut self, poly: &RawPoly) {
        self.list(poly.terms(), |print, (monomial, coefficient)| {
            print.monomial(monomial);
            print.integer(coefficient);
        });
    }

    fn integer(&mut self, value: &IBig) {
        self.number((*value < IBig::ZERO).into());
        let words = value.as_sign_words().1;
        self.number(words.len() as u64);
        self.pending.extend(words.iter().flat_map(|word| word.to_le_bytes()));
    }

    fn monomial(&mut self, monomial: &Monomial) {
        self.number(monomial.factors().len() as u64);
        monomial
            .factors()
            .for_each(|(variable, exponent)| self.number((variable as u64) << 32 | u64::from(exponent)));
    }
}

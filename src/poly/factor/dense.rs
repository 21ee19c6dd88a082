//! Arithmetic with polynomials in one variable over a finite field. Results have no zeros at the top.

use dashu_int::IBig;

use crate::Result;
use crate::arith::word;
use crate::poly::{Galois, trim};
use crate::watch::Watch;

impl Galois {
    /// The image of a polynomial with integer coefficients.
    pub(crate) fn image(&self, poly: &[IBig]) -> Vec<u32> {
        let mut image = poly.iter().map(|c| self.element(word::residue(c, self.characteristic()))).collect();
        trim(&mut image);
        image
    }

    pub(crate) fn scaled(&self, poly: &[u32], factor: u32) -> Vec<u32> {
        self.plus_multiple(Vec::new(), factor, poly)
    }

    pub(crate) fn monic(&self, poly: &[u32]) -> Vec<u32> {
        self.scaled(poly, self.inverse(poly.last().copied().unwrap_or(0)))
    }

    pub(crate) fn plus_multiple(&self, mut poly: Vec<u32>, factor: u32, other: &[u32]) -> Vec<u32> {
        poly.resize(poly.len().max(other.len()), 0);
        self.add_multiple(&mut poly, factor, other);
        trim(&mut poly);
        poly
    }

    pub(crate) fn difference(&self, poly: Vec<u32>, other: &[u32]) -> Vec<u32> {
        self.plus_multiple(poly, self.neg(1), other)
    }

    pub(crate) fn product(&self, a: &[u32], b: &[u32]) -> Vec<u32> {
        self.sum_of_products([(a, b)].into_iter())
    }

    pub(super) fn sum_of_products<'p>(
        &self,
        pairs: impl Iterator<Item = (&'p [u32], &'p [u32])> + Clone,
    ) -> Vec<u32> {
        let length = pairs.clone().map(|(a, b)| a.len() + b.len()).max().unwrap_or(0);
        let rows = pairs.flat_map(|(a, b)| {
            let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
            short.iter().enumerate().map(move |(start, &c)| (c, start, long))
        });
        let mut sum = self.combination(length, rows);
        trim(&mut sum);
        sum
    }

    /// The quotient and the remainder by a nonzero divisor.
    pub(crate) fn divide(&self, mut poly: Vec<u32>, divisor: &[u32]) -> (Vec<u32>, Vec<u32>) {
        trim(&mut poly);
        let degree = divisor.len() - 1;
        let scale = if divisor[degree] == 1 { 1 } else { self.inverse(divisor[degree]) };
        for top in (degree..poly.len()).rev() {
            if poly[top] != 0 {
                let factor = self.mul(poly[top], scale);
                poly[top] = factor;
                self.add_multiple(&mut poly[top - degree..top], self.neg(factor), divisor);
            }
        }
        let quotient = poly.split_off(degree.min(poly.len()));
        trim(&mut poly);
        (quotient, poly)
    }

    pub(crate) fn product_modulo(&self, a: &[u32], b: &[u32], modulus: &[u32]) -> Vec<u32> {
        self.divide(self.product(a, b), modulus).1
    }

    pub(crate) fn power_modulo(
        &self,
        base: &[u32],
        exponent: u32,
        modulus: &[u32],
        watch: &dyn Watch,
    ) -> Result<Vec<u32>> {
        (0..u32::BITS - exponent.leading_zeros()).rev().try_fold(vec![1], |power, bit| {
            watch.poll()?;
            let square = self.product_modulo(&power, &power, modulus);
            Ok(if exponent >> bit & 1 == 1 { self.product_modulo(&square, base, modulus) } else { square })
        })
    }

    /// The inverse modulo a polynomial of positive degree, if the two are coprime.
    pub(crate) fn inverse_modulo(&self, poly: &[u32], modulus: &[u32]) -> Option<Vec<u32>> {
        let (rest, cofactor) = self.remainder_below(poly, modulus, 1);
        rest.first().map(|&unit| self.scaled(&cofactor, self.inverse(unit)))
    }

    /// In Euclid's algorithm, the first remainder r of at most `length` coefficients, and c with r = c·poly modulo
    /// `modulus`.
    pub(crate) fn remainder_below(
        &self,
        poly: &[u32],
        modulus: &[u32],
        length: usize,
    ) -> (Vec<u32>, Vec<u32>) {
        let mut previous = (modulus.to_vec(), Vec::new());
        let mut current = (self.divide(poly.to_vec(), modulus).1, vec![1]);
        while current.0.len() > length {
            let (quotient, rest) = self.divide(previous.0, &current.0);
            let mut cofactor = previous.1;
            cofactor.resize(quotient.len() + current.1.len() - 1, 0);
            for (start, &c) in quotient.iter().enumerate() {
                self.add_multiple(&mut cofactor[start..], self.neg(c), &current.1);
            }
            previous = std::mem::replace(&mut current, (rest, cofactor));
        }
        current
    }

    pub(crate) fn derivative(&self, poly: &[u32]) -> Vec<u32> {
        let term = |(&c, exponent): (&u32, u32)| self.mul(c, self.element(exponent % self.characteristic()));
        let mut derivative = poly.iter().zip(0..).skip(1).map(term).collect();
        trim(&mut derivative);
        derivative
    }

    pub(crate) fn is_squarefree(&self, poly: &[u32], watch: &dyn Watch) -> Result<bool> {
        Ok(self.gcd(poly.to_vec(), self.derivative(poly), watch)?.len() == 1)
    }

    /// The polynomial at x + `shift`.
    pub(super) fn shifted(&self, mut poly: Vec<u32>, shift: u32) -> Vec<u32> {
        trim(&mut poly);
        for done in 1..poly.len() {
            for at in (done..poly.len()).rev() {
                poly[at - 1] = self.add(poly[at - 1], self.mul(shift, poly[at]));
            }
        }
        poly
    }
}

//! Monomials of bounded degree as integers that add when they multiply, and compare as the term order does.
//!
//! Each variable has a field, with the sum of the exponents in its block up to that variable. The first block comes first,
//! and within a block the longest sum: that is grevlex on each block in turn.

use crate::poly::{Monomial, TermOrder};

pub(super) struct Layout {
    bits: u32,
    /// For each variable, the position of its field and whether it begins a block.
    fields: Vec<(u32, bool)>,
    /// The key of each variable.
    units: Vec<u128>,
}

impl Layout {
    /// In 64 bits or else in 128, if those hold the monomials up to `degree`.
    pub(super) fn new(variables: usize, order: &TermOrder, degree: u64) -> Option<Self> {
        let most = Monomial::MAX_EXPONENT.count_ones();
        let widths = [u64::BITS, u128::BITS].map(|word| (word / variables.max(1) as u32).min(most));
        let bits = widths.into_iter().find(|&bits| bits > 0 && degree >> bits == 0)?;
        let (mut fields, mut units, mut start) = (Vec::new(), Vec::new(), 0);
        for end in order.starts().iter().copied().chain([variables]) {
            let position = |variable: usize| (variables - end + variable - start) as u32 * bits;
            for variable in start..end {
                fields.push((position(variable), variable == start));
                units.push((variable..end).map(|later| 1 << position(later)).sum());
            }
            start = end;
        }
        Some(Self { bits, fields, units })
    }

    pub(super) fn holds(&self, degree: u64) -> bool {
        degree >> self.bits == 0
    }

    pub(super) fn is_narrow(&self) -> bool {
        self.bits as usize * self.fields.len() <= u64::BITS as usize
    }

    pub(super) fn variables(&self) -> usize {
        self.fields.len()
    }

    /// It means nothing for a monomial whose degree the layout does not hold.
    pub(super) fn key(&self, monomial: &Monomial) -> u128 {
        monomial.factors().fold(0, |key, (variable, exponent)| {
            key.wrapping_add(self.units[variable].wrapping_mul(exponent.into()))
        })
    }

    /// The exponent of each variable.
    #[inline(always)]
    pub(super) fn exponents(&self, key: u128) -> impl Iterator<Item = u32> {
        let (mask, mut before) = ((1 << self.bits) - 1, 0);
        self.fields.iter().map(move |&(position, begins_block)| {
            let sum = (key >> position) as u32 & mask;
            let exponent = if begins_block { sum } else { sum - before };
            before = sum;
            exponent
        })
    }

    pub(super) fn monomial(&self, key: u128) -> Monomial {
        Monomial::from_factors(self.exponents(key).map(u64::from).enumerate()).expect("a field holds no more")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::random;

    #[test]
    fn keys_multiply_and_compare_as_monomials_do() {
        let mut rng = fastrand::Rng::with_seed(71);
        for _ in 0..3000 {
            let (variables, degree) = (rng.usize(1..30), rng.u64(1..8));
            let order =
                TermOrder::blocks(Vec::from_iter((0..rng.u8(..4)).map(|_| rng.usize(..30))), variables);
            let layout = Layout::new(variables, &order, 2 * degree).unwrap();
            let [a, b] = [degree, rng.u64(..=degree)].map(|d| random::monomial(&mut rng, variables, d));
            assert_eq!(layout.key(&a).cmp(&layout.key(&b)), order.cmp(&a, &b));
            assert_eq!(layout.monomial(layout.key(&a) + layout.key(&b)), a.mul(&b).unwrap());
            assert!(!layout.is_narrow() || (layout.key(&a) + layout.key(&b)) >> 64 == 0);
        }
        assert!(Layout::new(2, TermOrder::GREVLEX, 1 << 20).is_none());
        assert!(Layout::new(129, TermOrder::GREVLEX, 0).is_none());
    }
}

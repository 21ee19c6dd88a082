//! Linear combinations of any length, summed in registers and reduced once.
//!
//! With 31-bit primes a 64-bit sum holds only a few products. A *fold* makes room for more at a third of the cost of a
//! reduction: it replaces h·2^32 + l by h·(2^32 mod p) + l.

use super::{Coefficient, Isa, LaneField, Lanes};

/// The sums for `R` vectors: in pairs as `Isa::load_pair` arranges them, and an odd one on its own.
struct Sums<I: Isa, const R: usize>([I::Sum; R]);

impl<I: Isa, const R: usize> Sums<I, R> {
    #[inline(always)]
    fn product(isa: I, coefficient: &impl Coefficient, values: &[Lanes; R]) -> Self {
        let mut sums = [isa.product(coefficient.factor(isa), isa.load(&values[R - 1])); R];
        let factors = coefficient.factors(isa);
        for (sums, pair) in sums.as_chunks_mut::<2>().0.iter_mut().zip(values.as_chunks().0) {
            let pair = isa.load_pair(pair);
            *sums = [isa.product(factors[0], pair[0]), isa.product(factors[1], pair[1])];
        }
        Self(sums)
    }

    #[inline(always)]
    fn subtract(&mut self, isa: I, other: Self) {
        for r in 0..R {
            self.0[r] = isa.sub(self.0[r], other.0[r]);
        }
    }

    #[inline(always)]
    fn fold(&mut self, isa: I, carry: &Lanes) {
        let (pair, single) = (isa.load_twice(carry), isa.load(carry));
        for r in 0..R {
            self.0[r] = isa.fold(self.0[r], if r < R / 2 * 2 { pair[r % 2] } else { single });
        }
    }

    #[inline(always)]
    fn reduce(self, isa: I, field: &LaneField) -> [Lanes; R] {
        let mut out = [Lanes::ZERO; R];
        for (out, sums) in out.as_chunks_mut::<2>().0.iter_mut().zip(self.0.as_chunks().0) {
            *out = isa.reduce_pair(*sums, &field.moduli);
        }
        if R % 2 == 1 {
            out[R - 1] = isa.reduce(self.0[R - 1], &field.moduli);
        }
        out
    }
}

/// The fewest products that a sum takes between two folds, with any prime.
const SHORT_RUN: usize = 5;

impl LaneField {
    /// `start` less the sum of `coefficients[i] * values(&sources[i])`, for every source.
    #[inline(always)]
    pub(super) fn subtract_terms<'a, 's, I: Isa, C: Coefficient, S, const R: usize>(
        &self,
        isa: I,
        start: &[Lanes; R],
        coefficients: &[C],
        sources: &'s [S],
        values: impl Fn(&'s S) -> &'a [Lanes; R],
    ) -> [Lanes; R] {
        let mut sums = Sums::product(isa, &self.one, start);
        let (mut coefficients, mut sources) = (&coefficients[..sources.len()], sources);
        // Short runs have a fixed length, so that their loop is unrolled.
        if self.fold_run < 2 * SHORT_RUN {
            debug_assert!(self.fold_run >= SHORT_RUN);
            while let (Some(own), Some(theirs)) =
                (coefficients.split_first_chunk::<SHORT_RUN>(), sources.split_first_chunk::<SHORT_RUN>())
            {
                for at in 0..SHORT_RUN {
                    sums.subtract(isa, Sums::product(isa, &own.0[at], values(&theirs.0[at])));
                }
                sums.fold(isa, &self.carry);
                (coefficients, sources) = (own.1, theirs.1);
            }
        }
        loop {
            let count = sources.len().min(self.fold_run);
            for (coefficient, source) in coefficients[..count].iter().zip(sources) {
                sums.subtract(isa, Sums::product(isa, coefficient, values(source)));
            }
            (coefficients, sources) = (&coefficients[count..], &sources[count..]);
            // A folded sum weighs as much as two products, and `run` leaves room for one.
            if count >= self.run || !sources.is_empty() {
                sums.fold(isa, &self.carry);
            }
            if sources.is_empty() {
                return sums.reduce(isa, self);
            }
        }
    }
}

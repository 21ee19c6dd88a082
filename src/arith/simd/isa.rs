//! What a kernel asks of an instruction set.

use super::{LANES, Lanes};

/// Eight primes, with what it takes to reduce modulo them.
#[derive(Clone, Debug)]
pub(crate) struct Moduli {
    pub(super) primes: Lanes,
    /// 1/p modulo 2^32.
    pub(super) inverses: Lanes,
    pub(super) reciprocals: [f32; LANES],
}

impl Moduli {
    /// F_2 has no Montgomery form: a sum is reduced there to its parity.
    #[inline(always)]
    pub(super) fn is_binary(&self) -> bool {
        self.primes.0[0] == 2
    }
}

/// What the kernels need of an instruction set. A value of the type shows that the processor has it.
pub(crate) trait Isa: Copy {
    /// Eight 32-bit factors.
    type Factor: Copy;
    /// Eight 64-bit sums.
    type Sum: Copy;

    fn load(self, lanes: &Lanes) -> Self::Factor;
    /// Asks for what is at an address to be brought into the cache.
    fn prefetch<T>(self, address: *const T);
    fn splat(self, value: i32) -> Self::Factor;
    fn product(self, a: Self::Factor, b: Self::Factor) -> Self::Sum;
    fn add(self, a: Self::Sum, b: Self::Sum) -> Self::Sum;
    fn sub(self, a: Self::Sum, b: Self::Sum) -> Self::Sum;
    #[cfg(feature = "workloads")]
    fn low_halves(self, sum: Self::Sum) -> Self::Factor;
    fn store(self, sum: Self::Sum) -> [i64; LANES];
    /// `sum / 2^32` modulo each lane's prime, within the bound that `LaneField` states.
    fn reduce(self, sum: Self::Sum, moduli: &Moduli) -> Lanes;
    /// The high half of each sum, with its sign, times `carry`, plus the low half without sign.
    fn fold(self, sum: Self::Sum, carry: Self::Factor) -> Self::Sum;

    /// Sixteen lanes, in an arrangement of the set's own choice that `load_twice` and `reduce_pair` share.
    #[inline(always)]
    fn load_pair(self, pair: &[Lanes; 2]) -> [Self::Factor; 2] {
        [self.load(&pair[0]), self.load(&pair[1])]
    }

    #[inline(always)]
    fn load_twice(self, lanes: &Lanes) -> [Self::Factor; 2] {
        [self.load(lanes); 2]
    }

    #[inline(always)]
    fn reduce_pair(self, sums: [Self::Sum; 2], moduli: &Moduli) -> [Lanes; 2] {
        [self.reduce(sums[0], moduli), self.reduce(sums[1], moduli)]
    }
}

/// A multiplier: [`Lanes`] when each lane has its own prime, `i32` when all lanes share one.
pub(crate) trait Coefficient: Copy + Default + Send + Sync {
    fn factor<I: Isa>(&self, isa: I) -> I::Factor;
    /// The factors for a pair of vectors.
    fn factors<I: Isa>(&self, isa: I) -> [I::Factor; 2];
}

impl Coefficient for Lanes {
    #[inline(always)]
    fn factor<I: Isa>(&self, isa: I) -> I::Factor {
        isa.load(self)
    }

    #[inline(always)]
    fn factors<I: Isa>(&self, isa: I) -> [I::Factor; 2] {
        isa.load_twice(self)
    }
}

impl Coefficient for i32 {
    #[inline(always)]
    fn factor<I: Isa>(&self, isa: I) -> I::Factor {
        isa.splat(*self)
    }

    #[inline(always)]
    fn factors<I: Isa>(&self, isa: I) -> [I::Factor; 2] {
        [isa.splat(*self); 2]
    }
}

//! The kernels' operations for AVX2 and AVX-512.
//!
//! A token comes only from `detect`, so each method below runs on a processor with its instructions.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{Isa, LANES, Lanes, Moduli};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512(Avx2);

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        is_x86_feature_detected!("avx2").then_some(Self(()))
    }

    /// Runs `job`, inlined, with AVX2 enabled.
    #[inline(always)]
    pub(super) fn enable<T>(self, job: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2")]
        fn run<T>(job: impl FnOnce() -> T) -> T {
            job()
        }
        // SAFETY: the token shows that the processor has AVX2.
        unsafe { run(job) }
    }

    /// Subtracts the nearest multiple of each prime. The product may wrap; the difference does not.
    #[inline(always)]
    fn centre(self, rest: __m256i, moduli: &Moduli) -> Lanes {
        // SAFETY: the token shows that the processor has AVX2.
        cast(unsafe {
            let quotient =
                _mm256_cvtps_epi32(_mm256_mul_ps(_mm256_cvtepi32_ps(rest), cast(moduli.reciprocals)));
            _mm256_sub_epi32(rest, _mm256_mullo_epi32(quotient, cast(moduli.primes)))
        })
    }
}

/// The even lanes in the first register and the odd ones in the second.
impl Isa for Avx2 {
    type Factor = [__m256i; 2];
    type Sum = [__m256i; 2];

    #[inline(always)]
    fn load(self, lanes: &Lanes) -> Self::Factor {
        let even = cast(*lanes);
        // SAFETY: the token shows that the processor has AVX2.
        [even, unsafe { _mm256_shuffle_epi32::<0b11_11_01_01>(even) }]
    }

    #[inline(always)]
    fn prefetch<T>(self, address: *const T) {
        // SAFETY: every x86-64 processor has the instruction, which reads nothing and takes any address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
    }

    #[inline(always)]
    fn splat(self, value: i32) -> Self::Factor {
        // SAFETY: the token shows that the processor has AVX2.
        [unsafe { _mm256_set1_epi32(value) }; 2]
    }

    #[inline(always)]
    fn product(self, a: Self::Factor, b: Self::Factor) -> Self::Sum {
        // SAFETY: the token shows that the processor has AVX2.
        unsafe { [_mm256_mul_epi32(a[0], b[0]), _mm256_mul_epi32(a[1], b[1])] }
    }

    #[inline(always)]
    fn add(self, a: Self::Sum, b: Self::Sum) -> Self::Sum {
        // SAFETY: the token shows that the processor has AVX2.
        unsafe { [_mm256_add_epi64(a[0], b[0]), _mm256_add_epi64(a[1], b[1])] }
    }

    #[inline(always)]
    fn sub(self, a: Self::Sum, b: Self::Sum) -> Self::Sum {
        // SAFETY: the token shows that the processor has AVX2.
        unsafe { [_mm256_sub_epi64(a[0], b[0]), _mm256_sub_epi64(a[1], b[1])] }
    }

    #[cfg(feature = "workloads")]
    #[inline(always)]
    fn low_halves(self, sum: Self::Sum) -> Self::Factor {
        sum
    }

    #[inline(always)]
    fn store(self, sum: Self::Sum) -> [i64; LANES] {
        let [even, odd]: [[i64; 4]; 2] = cast(sum);
        [even[0], odd[0], even[1], odd[1], even[2], odd[2], even[3], odd[3]]
    }

    #[inline(always)]
    fn reduce(self, sum: Self::Sum, moduli: &Moduli) -> Lanes {
        if moduli.is_binary() {
            return Lanes(self.store(sum).map(|value| value as i32 & 1));
        }
        let multiple = self.product(sum, self.load(&moduli.inverses));
        let [even, odd] = self.sub(sum, self.product(multiple, self.load(&moduli.primes)));
        // SAFETY: the token shows that the processor has AVX2.
        let high_halves = unsafe { _mm256_blend_epi32::<0b1010_1010>(_mm256_srli_epi64::<32>(even), odd) };
        self.centre(high_halves, moduli)
    }

    #[inline(always)]
    fn fold(self, sum: Self::Sum, carry: Self::Factor) -> Self::Sum {
        // SAFETY: the token shows that the processor has AVX2.
        let (high, low) = unsafe {
            let mask = _mm256_set1_epi64x(u32::MAX.into());
            (
                [_mm256_srli_epi64::<32>(sum[0]), _mm256_srli_epi64::<32>(sum[1])],
                [_mm256_and_si256(sum[0], mask), _mm256_and_si256(sum[1], mask)],
            )
        };
        self.add(self.product(high, carry), low)
    }
}

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        Avx2::detect().filter(|_| is_x86_feature_detected!("avx512f")).map(Self)
    }

    /// Runs `job`, inlined, with AVX-512F enabled.
    #[inline(always)]
    pub(super) fn enable<T>(self, job: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,avx512f")]
        fn run<T>(job: impl FnOnce() -> T) -> T {
            job()
        }
        // SAFETY: the token shows that the processor has AVX2 and AVX-512F.
        unsafe { run(job) }
    }
}

/// Each lane in the low half of a 64-bit element.
impl Isa for Avx512 {
    type Factor = __m512i;
    type Sum = __m512i;

    #[inline(always)]
    fn load(self, lanes: &Lanes) -> Self::Factor {
        // SAFETY: the token shows that the processor has AVX-512F.
        unsafe { _mm512_cvtepu32_epi64(cast(*lanes)) }
    }

    #[inline(always)]
    fn prefetch<T>(self, address: *const T) {
        self.0.prefetch(address);
    }

    #[inline(always)]
    fn splat(self, value: i32) -> Self::Factor {
        // SAFETY: the token shows that the processor has AVX-512F.
        unsafe { _mm512_set1_epi32(value) }
    }

    #[inline(always)]
    fn product(self, a: Self::Factor, b: Self::Factor) -> Self::Sum {
        // SAFETY: the token shows that the processor has AVX-512F.
        unsafe { _mm512_mul_epi32(a, b) }
    }

    #[inline(always)]
    fn add(self, a: Self::Sum, b: Self::Sum) -> Self::Sum {
        // SAFETY: the token shows that the processor has AVX-512F.
        unsafe { _mm512_add_epi64(a, b) }
    }

    #[inline(always)]
    fn sub(self, a: Self::Sum, b: Self::Sum) -> Self::Sum {
        // SAFETY: the token shows that the processor has AVX-512F.
        unsafe { _mm512_sub_epi64(a, b) }
    }

    #[cfg(feature = "workloads")]
    #[inline(always)]
    fn low_halves(self, sum: Self::Sum) -> Self::Factor {
        sum
    }

    #[inline(always)]
    fn store(self, sum: Self::Sum) -> [i64; LANES] {
        cast(sum)
    }

    #[inline(always)]
    fn reduce(self, sum: Self::Sum, moduli: &Moduli) -> Lanes {
        if moduli.is_binary() {
            return Lanes(self.store(sum).map(|value| value as i32 & 1));
        }
        let multiple = self.product(sum, self.load(&moduli.inverses));
        let exact = self.sub(sum, self.product(multiple, self.load(&moduli.primes)));
        // SAFETY: the token shows that the processor has AVX-512F.
        let high_halves = unsafe { _mm512_cvtepi64_epi32(_mm512_srli_epi64::<32>(exact)) };
        self.0.centre(high_halves, moduli)
    }

    #[inline(always)]
    fn fold(self, sum: Self::Sum, carry: Self::Factor) -> Self::Sum {
        // SAFETY: the token shows that the processor has AVX-512F.
        let (high, low) = unsafe {
            (_mm512_srli_epi64::<32>(sum), _mm512_and_si512(sum, _mm512_set1_epi64(u32::MAX.into())))
        };
        self.add(self.product(high, carry), low)
    }

    /// The even lanes of both vectors, and then the odd ones.
    #[inline(always)]
    fn load_pair(self, pair: &[Lanes; 2]) -> [Self::Factor; 2] {
        let even = cast(*pair);
        // SAFETY: the token shows that the processor has AVX-512F.
        [even, unsafe { _mm512_shuffle_epi32::<0b11_11_01_01>(even) }]
    }

    #[inline(always)]
    fn load_twice(self, lanes: &Lanes) -> [Self::Factor; 2] {
        self.load_pair(&[*lanes; 2])
    }

    #[inline(always)]
    fn reduce_pair(self, sums: [Self::Sum; 2], moduli: &Moduli) -> [Lanes; 2] {
        const ODD: __mmask16 = 0xaaaa;
        if moduli.is_binary() {
            // SAFETY: the token shows that the processor has AVX-512F.
            return cast(unsafe {
                let low_halves = _mm512_mask_blend_epi32(ODD, sums[0], _mm512_slli_epi64::<32>(sums[1]));
                _mm512_and_si512(low_halves, _mm512_set1_epi32(1))
            });
        }
        let (inverses, primes) = (self.load_twice(&moduli.inverses), self.load_twice(&moduli.primes));
        let even = self.sub(sums[0], self.product(self.product(sums[0], inverses[0]), primes[0]));
        let odd = self.sub(sums[1], self.product(self.product(sums[1], inverses[1]), primes[1]));
        // SAFETY: the token shows that the processor has AVX-512F.
        cast(unsafe {
            let rest = _mm512_mask_blend_epi32(ODD, _mm512_srli_epi64::<32>(even), odd);
            let quotient =
                _mm512_cvtps_epi32(_mm512_mul_ps(_mm512_cvtepi32_ps(rest), cast([moduli.reciprocals; 2])));
            _mm512_sub_epi32(rest, _mm512_mullo_epi32(quotient, primes[0]))
        })
    }
}

//! Eight prime fields side by side.

use std::array::from_fn;

use super::{Coefficient, Isa, Kernel, LANES, LaneMask, Lanes, Moduli};
use crate::arith::word;

/// One prime below 2^31 a lane.
///
/// An element x is held as a representative of x·2^32 (Montgomery form) of size at most p/2·(1 + 2^-14), and
/// at most p/2 + 1024. So it is zero exactly when its representative is.
#[derive(Clone, Debug)]
pub(crate) struct LaneField {
    pub(super) kernel: Kernel,
    pub(super) moduli: Moduli,
    pub(super) one: Lanes,
    /// The Montgomery form of 2^32.
    pub(super) radix: Lanes,
    /// How many products a sum takes between two reductions, beside its starting value.
    pub(super) run: usize,
    /// 2^32 modulo each prime, by which a sum is folded.
    pub(super) carry: Lanes,
    /// How many products a sum takes between two folds.
    pub(super) fold_run: usize,
}

impl LaneField {
    /// A factor may also be any integer up to this size: it then acts as itself over 2^32.
    pub(crate) const PLAIN_BITS: usize = 28;

    /// The primes are odd, or all of them are 2.
    pub(crate) fn new(primes: [u32; LANES], kernel: Kernel) -> Self {
        let binary = primes[0] == 2;
        debug_assert!(primes.iter().all(|&p| p < 1 << 31 && (p == 2) == binary));
        let carry = primes.map(|p| ((1u64 << 32) % u64::from(p)) as u32);
        let one = if binary { [1; LANES] } else { carry };
        let carry = Lanes(from_fn(|i| word::centred(carry[i], primes[i])));
        let newton = |p: u32| (0..4).fold(p, |x, _| x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x))));
        // A sum t reduces to at most |t|/2^32 + p/2, and that has to fit in 31 bits.
        let half = u64::from(primes.into_iter().fold(0, u32::max)) / 2 + 2;
        let factor = (half + 1024).max(1 << Self::PLAIN_BITS);
        let products = (((1 << 31) - half) << 32) / (factor * factor);
        // Neither a folded sum nor a starting value is larger than this, which is below 2^62 and so can be reduced.
        let folded = (u64::from(carry.0.into_iter().fold(0, |most, c| c.unsigned_abs().max(most))) + 2) << 31;
        Self {
            kernel,
            moduli: Moduli {
                primes: Lanes(primes.map(|p| p as i32)),
                inverses: Lanes(primes.map(|p| newton(p) as i32)),
                reciprocals: primes.map(|p| (1.0 / f64::from(p)) as f32),
            },
            one: Lanes(from_fn(|i| word::centred(one[i], primes[i]))),
            radix: Lanes(from_fn(|i| word::centred(word::mul(one[i], one[i], primes[i]), primes[i]))),
            run: products as usize - 1,
            carry,
            fold_run: ((i64::MAX as u64 - folded) / (factor * factor)) as usize,
        }
    }

    /// One prime in every lane.
    pub(crate) fn uniform(prime: u32, kernel: Kernel) -> Self {
        Self::new([prime; LANES], kernel)
    }

    pub(crate) fn kernel(&self) -> Kernel {
        self.kernel
    }

    pub(crate) fn primes(&self) -> [u32; LANES] {
        self.moduli.primes.0.map(|p| p as u32)
    }

    pub(crate) fn one(&self) -> Lanes {
        self.one
    }

    /// The elements with these plain values.
    pub(crate) fn element(&self, values: [u32; LANES]) -> Lanes {
        let primes = self.primes();
        self.mul(Lanes(from_fn(|i| word::centred(values[i] % primes[i], primes[i]))), self.radix)
    }

    /// The plain values of an element, each in `0..p`.
    pub(crate) fn values(&self, element: Lanes) -> [u32; LANES] {
        let plain = self.mul(element, Lanes::splat(1));
        from_fn(|i| (if plain.0[i] < 0 { plain.0[i] + self.moduli.primes.0[i] } else { plain.0[i] }) as u32)
    }

    /// Whether two lists have the same elements in the lanes that are not `dropped`, as far as both reach.
    pub(crate) fn are_congruent(&self, dropped: LaneMask, a: &[Lanes], b: &[Lanes]) -> bool {
        let primes = self.primes();
        let congruent = |(a, b): (&Lanes, &Lanes)| {
            a == b || dropped.iter_zeros().all(|lane| a.0[lane].abs_diff(b.0[lane]) % primes[lane] == 0)
        };
        a.iter().zip(b).all(congruent)
    }

    pub(crate) fn mul(&self, a: Lanes, b: Lanes) -> Lanes {
        dispatch!(self.kernel, |isa| isa.reduce(isa.product(isa.load(&a), isa.load(&b)), &self.moduli))
    }

    /// The inverse, with zero in a lane that is zero.
    pub(crate) fn invert(&self, a: Lanes) -> Lanes {
        if self.moduli.primes == Lanes::splat(self.moduli.primes.0[0]) && a == Lanes::splat(a.0[0]) {
            return self.element([word::inverse(self.values(a)[0], self.primes()[0]); LANES]);
        }
        // Fermat: each lane is raised to its own p - 2, by a shared chain of squares.
        let exponents = self.moduli.primes.0.map(|p| (p - 2).max(1));
        dispatch!(self.kernel, |isa| {
            let (mut square, mut power) = (a, self.one);
            for bit in 0..31 {
                let factor =
                    Lanes(from_fn(
                        |i| if exponents[i] >> bit & 1 == 1 { square.0[i] } else { self.one.0[i] },
                    ));
                power = isa.reduce(isa.product(isa.load(&power), isa.load(&factor)), &self.moduli);
                square = isa.reduce(isa.product(isa.load(&square), isa.load(&square)), &self.moduli);
            }
            power
        })
    }

    /// Multiplies each of `values` by `factor`.
    pub(crate) fn scale(&self, values: &mut [Lanes], factor: Lanes) {
        dispatch!(self.kernel, |isa| {
            let factor = isa.load(&factor);
            for value in values {
                *value = isa.reduce(isa.product(isa.load(value), factor), &self.moduli);
            }
        })
    }

    /// Writes `values[i] * factor` to `out[i * stride]`.
    pub(crate) fn scale_into(&self, values: &[Lanes], factor: Lanes, out: &mut [Lanes], stride: usize) {
        dispatch!(self.kernel, |isa| {
            let factor = isa.load(&factor);
            for (i, value) in values.iter().enumerate() {
                out[i * stride] = isa.reduce(isa.product(isa.load(value), factor), &self.moduli);
            }
        })
    }

    /// The sum of `a[i] * b[i]`, as far as both reach.
    pub(crate) fn dot<C: Coefficient>(&self, a: &[C], b: &[Lanes]) -> Lanes {
        dispatch!(self.kernel, |isa| {
            let mut total = Lanes::ZERO;
            for (a, b) in a.chunks(self.run).zip(b.chunks(self.run)) {
                let mut sum = isa.product(isa.load(&total), isa.load(&self.one));
                for (a, b) in a.iter().zip(b) {
                    sum = isa.add(sum, isa.product(a.factor(isa), isa.load(b)));
                }
                total = isa.reduce(sum, &self.moduli);
            }
            total
        })
    }

    /// The combination of `values` with small integer weights.
    pub(crate) fn combination(&self, weights: &[i32], values: &[Lanes]) -> Lanes {
        self.mul(self.dot(weights, values), self.radix)
    }

    /// Subtracts from each of `targets` the products of at most `self.run` terms, all in registers.
    #[inline(always)]
    pub(super) fn subtract_run<'a, I: Isa, C: Coefficient + 'a, const R: usize>(
        &self,
        isa: I,
        targets: &[Lanes; R],
        terms: impl Iterator<Item = (&'a C, &'a [Lanes; R])>,
    ) -> [Lanes; R] {
        self.subtract_scaled_run(isa, isa.load(&self.one), targets, terms)
    }

    /// The same, with `targets` times `scale`.
    #[inline(always)]
    pub(super) fn subtract_scaled_run<'a, I: Isa, C: Coefficient + 'a, const R: usize>(
        &self,
        isa: I,
        scale: I::Factor,
        targets: &[Lanes; R],
        terms: impl Iterator<Item = (&'a C, &'a [Lanes; R])>,
    ) -> [Lanes; R] {
        let mut sums = [isa.product(scale, scale); R];
        for r in 0..R {
            sums[r] = isa.product(isa.load(&targets[r]), scale);
        }
        for (coefficient, values) in terms {
            let factor = coefficient.factor(isa);
            for r in 0..R {
                sums[r] = isa.sub(sums[r], isa.product(factor, isa.load(&values[r])));
            }
        }
        let mut out = [Lanes::ZERO; R];
        for r in 0..R {
            out[r] = isa.reduce(sums[r], &self.moduli);
        }
        out
    }
}

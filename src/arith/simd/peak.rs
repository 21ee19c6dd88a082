//! The processor's own limit, against which the kernels are measured.

use super::{Isa, Kernel, LANES, Lanes};

/// Independent sums: enough to hide the latency of a product, and few enough to stay in registers.
const CHAINS: usize = 6;

impl Kernel {
    /// The multiply-adds in one round of [`Self::peak`].
    pub(crate) const PEAK_PRODUCTS: usize = CHAINS * LANES;

    /// Does nothing but multiply-adds. Each takes a factor from its own sum, so that none can be hoisted.
    pub(crate) fn peak(self, rounds: usize) -> [[i64; LANES]; CHAINS] {
        let seeds: [Lanes; CHAINS] = std::hint::black_box([Lanes([3, 5, 7, 11, 13, 17, 19, 23]); CHAINS]);
        dispatch!(self, |isa| {
            let factor = isa.splat(seeds[0].0[0]);
            let mut sums = [isa.product(factor, factor); CHAINS];
            for (sum, seed) in sums.iter_mut().zip(&seeds) {
                *sum = isa.product(isa.load(seed), factor);
            }
            for _ in 0..rounds {
                for sum in &mut sums {
                    *sum = isa.add(*sum, isa.product(isa.low_halves(*sum), factor));
                }
            }
            let mut out = [[0; LANES]; CHAINS];
            for (out, sum) in out.iter_mut().zip(sums) {
                *out = isa.store(sum);
            }
            out
        })
    }
}

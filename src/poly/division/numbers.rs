//! Numbers for the packed monomials that a division meets.

const EMPTY: u32 = u32::MAX;

pub(super) struct MonomialNumbers {
    width: usize,
    words: Vec<u64>,
    /// Open addressing, at most half full: the hash of a monomial, and its number.
    buckets: Vec<(u32, u32)>,
    len: usize,
}

impl MonomialNumbers {
    /// For monomials of `width` words.
    pub(super) fn new(width: usize) -> Self {
        Self { width, words: Vec::new(), buckets: vec![(0, EMPTY); 256], len: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(super) fn monomial(&self, number: u32) -> &[u64] {
        &self.words[number as usize * self.width..][..self.width]
    }

    /// Appends the number of the product of `factor` with each of `monomials`.
    pub(super) fn number_products(&mut self, factor: &[u64], monomials: &[u64], out: &mut Vec<u32>) {
        while 2 * (self.len + monomials.len() / self.width) > self.buckets.len() {
            self.grow();
        }
        // A width that the compiler knows unrolls every loop.
        match self.width {
            1 => self.number_each(&factor[..1], monomials, out),
            2 => self.number_each(&factor[..2], monomials, out),
            3 => self.number_each(&factor[..3], monomials, out),
            4 => self.number_each(&factor[..4], monomials, out),
            _ => self.number_each(factor, monomials, out),
        }
    }

    /// The hashes come first, so that the look-ups of their buckets overlap.
    #[inline(always)]
    fn number_each(&mut self, factor: &[u64], monomials: &[u64], out: &mut Vec<u32>) {
        let (width, last, first) = (factor.len(), self.buckets.len() - 1, out.len());
        out.resize(first + monomials.len() / width, 0);
        let mut touched = 0;
        for (hash, monomial) in out[first..].iter_mut().zip(monomials.chunks_exact(width)) {
            let mut mixed = 0u64;
            for at in 0..width {
                let wide = u128::from(mixed ^ (monomial[at] + factor[at])) * 0x9e37_79b9_7f4a_7c15;
                mixed = (wide >> 64) as u64 ^ wide as u64;
            }
            *hash = (mixed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32;
            touched ^= self.buckets[*hash as usize & last].0;
        }
        std::hint::black_box(touched);
        for (entry, monomial) in out[first..].iter_mut().zip(monomials.chunks_exact(width)) {
            let (hash, mut at) = (*entry, *entry as usize & last);
            *entry = loop {
                let (other, number) = self.buckets[at];
                if number == EMPTY {
                    self.buckets[at] = (hash, self.len as u32);
                    (0..width).for_each(|at| self.words.push(monomial[at] + factor[at]));
                    self.len += 1;
                    break self.len as u32 - 1;
                }
                if other == hash {
                    let known = &self.words[number as usize * width..][..width];
                    if (0..width).fold(0, |any, at| any | known[at] ^ (monomial[at] + factor[at])) == 0 {
                        break number;
                    }
                }
                at = (at + 1) & last;
            };
        }
    }

    fn grow(&mut self) {
        let mut buckets = vec![(0, EMPTY); 2 * self.buckets.len()];
        let last = buckets.len() - 1;
        for &bucket in self.buckets.iter().filter(|bucket| bucket.1 != EMPTY) {
            let mut at = bucket.0 as usize & last;
            while buckets[at].1 != EMPTY {
                at = (at + 1) & last;
            }
            buckets[at] = bucket;
        }
        self.buckets = buckets;
    }
}

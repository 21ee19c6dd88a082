//! A finite field with enough points to evaluate polynomials at: a prime field, or an extension of a small one.

use crate::arith::word;

/// The most elements of a field that is held in tables, unless more are asked for.
const MAX_TABLE: u32 = 1 << 15;

/// Its elements are the numbers below [`Self::size`]. In an extension, 1 + i stands for the i-th power of a generator.
pub(crate) struct Galois {
    p: u32,
    /// For each element of an extension, its coordinates over the prime field, as digits.
    digits: Vec<u32>,
    /// The inverse of that table.
    elements: Vec<u32>,
    /// For each element, that plus one (Zech's logarithm).
    successors: Vec<u32>,
}

impl Galois {
    /// The prime field, in which an element is its residue.
    pub(crate) fn prime(p: u32) -> Self {
        Self { p, digits: Vec::new(), elements: Vec::new(), successors: Vec::new() }
    }

    /// The largest extension that fits a table.
    pub(crate) fn extending(p: u32) -> Self {
        Self::within(p, MAX_TABLE)
    }

    /// The largest extension with at most so many elements, or else the prime field.
    pub(crate) fn within(p: u32, most: u32) -> Self {
        let degree = most.ilog(p);
        if degree < 2 {
            return Self::prime(p);
        }
        let size = p.pow(degree);
        let Some(digits) = (1..size).filter(|tail| tail % p != 0).find_map(|tail| powers(p, degree, tail))
        else {
            return Self::prime(p);
        };
        let mut elements = vec![0; digits.len()];
        digits.iter().zip(0..).for_each(|(&code, element)| elements[code as usize] = element);
        let successors = digits.iter().map(|&code| elements[(code - code % p + (code + 1) % p) as usize]);
        Self { p, successors: successors.collect(), digits, elements }
    }

    pub(crate) fn characteristic(&self) -> u32 {
        self.p
    }

    pub(crate) fn size(&self) -> u32 {
        self.p.max(self.digits.len() as u32)
    }

    /// The element for a residue modulo the characteristic.
    pub(crate) fn element(&self, residue: u32) -> u32 {
        self.elements.get(residue as usize).copied().unwrap_or(residue)
    }

    /// The residue of an element that lies in the prime field.
    pub(crate) fn residue(&self, element: u32) -> Option<u32> {
        Some(self.digits.get(element as usize).copied().unwrap_or(element)).filter(|&code| code < self.p)
    }

    #[inline]
    pub(crate) fn mul(&self, a: u32, b: u32) -> u32 {
        match self.digits.len() as u32 {
            0 => word::mul(a, b, self.p),
            _ if a == 0 || b == 0 => 0,
            size if a + b > size => a + b - size,
            _ => a + b - 1,
        }
    }

    #[inline]
    pub(crate) fn add(&self, a: u32, b: u32) -> u32 {
        if self.digits.is_empty() {
            (a + b).min((a + b).wrapping_sub(self.p))
        } else if a == 0 {
            b
        } else {
            self.mul(a, self.successors[self.mul(b, self.inverse(a)) as usize])
        }
    }

    pub(crate) fn neg(&self, a: u32) -> u32 {
        self.mul(a, self.element(self.p - 1))
    }

    /// Zero for zero.
    #[inline]
    pub(crate) fn inverse(&self, a: u32) -> u32 {
        match self.digits.len() as u32 {
            0 => word::inverse(a, self.p),
            _ if a <= 1 => a,
            size => size + 1 - a,
        }
    }

    pub(crate) fn pow(&self, base: u32, exponent: u32) -> u32 {
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// The value of a polynomial, constant term first.
    pub(crate) fn value(&self, poly: &[u32], at: u32) -> u32 {
        poly.iter().rev().fold(0, |value, &c| self.add(self.mul(value, at), c))
    }

    /// Adds `factor` times `source` to the first entries of `target`.
    pub(crate) fn add_multiple(&self, target: &mut [u32], factor: u32, source: &[u32]) {
        if !self.digits.is_empty() {
            return target.iter_mut().zip(source).for_each(|(a, &b)| *a = self.add(*a, self.mul(factor, b)));
        }
        // With factor/p known to 32 bits, each quotient is at most one short (Shoup).
        let (p, ratio) = (self.p, ((u64::from(factor) << 32) / u64::from(self.p)) as u32);
        let lowered = |value: u32| {
            let less = value.wrapping_sub(p);
            less.wrapping_add((less as i32 >> 31) as u32 & p)
        };
        for (a, &b) in target.iter_mut().zip(source) {
            let quotient = (u64::from(b).wrapping_mul(ratio.into()) >> 32) as u32;
            *a = lowered(
                a.wrapping_add(lowered(b.wrapping_mul(factor).wrapping_sub(quotient.wrapping_mul(p)))),
            );
        }
    }

    /// The sum of some rows, each with its factor and the place at which it begins, cut to `length` entries.
    pub(crate) fn combination<'r>(
        &self,
        length: usize,
        rows: impl Iterator<Item = (u32, usize, &'r [u32])>,
    ) -> Vec<u32> {
        let rows = rows.filter(|row| row.0 != 0 && row.1 < length);
        if !self.digits.is_empty() {
            let mut sums = vec![0; length];
            rows.for_each(|(factor, start, row)| self.add_multiple(&mut sums[start..], factor, row));
            return sums;
        }
        let (p, mut sums) = (u64::from(self.p), vec![0u64; length]);
        let (run, mut added) = (u64::MAX / (p * p), 0);
        for (factor, start, row) in rows {
            for (sum, &c) in sums[start..].iter_mut().zip(row) {
                *sum = sum.wrapping_add(u64::from(factor).wrapping_mul(c.into()));
            }
            added += 1;
            if added == run {
                sums.iter_mut().for_each(|sum| *sum %= p);
                added = 0;
            }
        }
        sums.into_iter().map(|sum| (sum % p) as u32).collect()
    }

    /// Multiplies a polynomial by x - `root`.
    pub(crate) fn add_root(&self, poly: &mut Vec<u32>, root: u32) {
        let lower = poly.clone();
        poly.insert(0, 0);
        self.add_multiple(poly, self.neg(root), &lower);
    }

    /// Euclid's algorithm: the monic greatest common divisor, constant term first.
    pub(crate) fn gcd(
        &self,
        mut a: Vec<u32>,
        mut b: Vec<u32>,
        watch: &dyn crate::watch::Watch,
    ) -> crate::Result<Vec<u32>> {
        loop {
            trim(&mut b);
            let Some(&lead) = b.last() else { break };
            let scale = self.neg(self.inverse(lead));
            while a.len() >= b.len() {
                if a.len().is_multiple_of(32) {
                    watch.poll()?;
                }
                let (factor, shift) = (self.mul(a[a.len() - 1], scale), a.len() - b.len());
                if factor != 0 {
                    self.add_multiple(&mut a[shift..], factor, &b);
                }
                a.pop();
            }
            std::mem::swap(&mut a, &mut b);
        }
        trim(&mut a);
        let scale = self.inverse(a.last().copied().unwrap_or(0));
        Ok(a.into_iter().map(|c| self.mul(c, scale)).collect())
    }
}

/// Drops the zeros at the top of a polynomial.
pub(crate) fn trim(poly: &mut Vec<u32>) {
    poly.truncate(poly.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
}

/// Zero and the powers of x modulo x^`degree` - `tail`, as digits, if they are all the residues.
fn powers(p: u32, degree: u32, tail: u32) -> Option<Vec<u32>> {
    let tail: Vec<u32> = (0..degree).map(|place| tail / p.pow(place) % p).collect();
    let (mut power, mut codes) = (vec![0; tail.len()], vec![0, 1]);
    power[0] = 1;
    // The tail has a constant term, so x is a unit and its powers come back to 1.
    loop {
        power.rotate_right(1);
        let carry = std::mem::take(&mut power[0]);
        for (digit, &c) in power.iter_mut().zip(&tail).filter(|entry| carry * entry.1 != 0) {
            *digit = (*digit + carry * c) % p;
        }
        match power.iter().rev().fold(0, |code, &digit| code * p + digit) {
            1 => return (codes.len() as u32 == p.pow(degree)).then_some(codes),
            code => codes.push(code),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_laws_of_a_field_hold() {
        let mut rng = fastrand::Rng::with_seed(70);
        for p in [2, 3, 31, 181, 191, (1 << 31) - 1] {
            let field = Galois::extending(p);
            assert_eq!(field.size() > p, p <= 181);
            for _ in 0..300 {
                let [a, b, c] = [(); 3].map(|()| rng.u32(..field.size()));
                assert_eq!(field.mul(a, field.add(b, c)), field.add(field.mul(a, b), field.mul(a, c)));
                assert_eq!(field.add(field.add(a, b), field.neg(a)), b);
                assert_eq!(field.mul(a, field.inverse(a)), u32::from(a != 0));
                assert_eq!(field.pow(a, field.size()), a);
                let sum = field.add(field.element(a % p), field.element(b % p));
                assert_eq!(field.residue(sum), Some((a % p + b % p) % p));
            }
        }
    }
}

//! The p-adic expansion of one solution of a circuit's equations, in exact integer arithmetic.
//!
//! After s steps, each equation's value at the digits so far is p^s times what is still to be carried. So when nothing is
//! left to carry, the digits are those of an integer solution.

use std::ops::Range;

use dashu_base::DivRem;
use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::arith::word;
use crate::groebner::syzygies::{Circuit, Coefficients};
use crate::run::wire_fields;

/// The digits of a number in base p, lowest first, each of size at most p/2.
pub(super) fn digits(mut number: IBig, p: u32) -> Vec<i32> {
    let mut digits = Vec::new();
    while !number.is_zero() {
        let (quotient, rest) = number.div_rem(i64::from(p));
        let digit = word::centred(rest.rem_euclid(p.into()) as u32, p);
        digits.push(digit);
        number = quotient + (rest - i64::from(digit)) / i64::from(p);
    }
    digits
}

/// Division by the prime, by way of its reciprocal.
#[derive(Clone, Copy)]
struct Divisor {
    p: i64,
    shift: u32,
    reciprocal: i64,
}

impl Divisor {
    fn new(p: u32) -> Self {
        let shift = 62 + p.ilog2();
        Self { p: p.into(), shift, reciprocal: ((1i128 << shift) / i128::from(p)) as i64 }
    }

    /// A quotient, and its remainder of size at most p/2 + 4.
    #[inline(always)]
    fn divide(self, value: i128) -> (i128, i32) {
        let quotient = match i64::try_from(value) {
            Ok(short) => {
                (i128::from(short) * i128::from(self.reciprocal) + (1 << (self.shift - 1))) >> self.shift
            }
            Err(_) => (value + i128::from(self.p / 2)).div_euclid(self.p.into()),
        };
        (quotient, (value as i64).wrapping_sub((quotient as i64).wrapping_mul(self.p)) as i32)
    }
}

/// A circuit with its coefficients in base p.
pub(super) struct Digits<'a> {
    pub(super) circuit: &'a Circuit,
    pub(super) p: u32,
    /// The lowest digit of each term, and of each pivot with minus its inverse.
    lowest: Vec<i32>,
    pivots: Vec<(i32, i32)>,
    /// The terms and pivots that have more digits: the equation, the unknown, and those digits in `higher`.
    long: Vec<(u32, u32, Range<usize>)>,
    higher: Vec<i32>,
    /// The most digits of a coefficient.
    pub(super) length: usize,
}

impl<'a> Digits<'a> {
    pub(super) fn new(circuit: &'a Circuit, coefficients: &Coefficients) -> Self {
        let p = coefficients.field.primes()[0];
        let (mut known, mut higher, mut long) = (FxHashMap::default(), Vec::new(), Vec::new());
        let mut lowest_of = |equation: usize, unknown: u32, label: u32| {
            let (lowest, rest): &(i32, Range<usize>) = known.entry(label).or_insert_with(|| {
                let (digits, start) = (digits(coefficients.integer(label), p), higher.len());
                higher.extend(&digits[1..]);
                (digits[0], start..higher.len())
            });
            long.extend((!rest.is_empty()).then(|| (equation as u32, unknown, rest.clone())));
            *lowest
        };
        let (mut lowest, mut pivots, mut inverses) = (Vec::new(), Vec::new(), FxHashMap::default());
        for at in 0..circuit.len() {
            lowest.extend(
                circuit.terms(at).map(|term| lowest_of(at, circuit.sources[term], circuit.labels[term])),
            );
            let pivot = lowest_of(at, at as u32, circuit.pivots[at]);
            let inverse = || -word::centred(word::inverse(pivot.rem_euclid(p as i32) as u32, p), p);
            pivots.push((pivot, *inverses.entry(pivot).or_insert_with(inverse)));
        }
        let length = 1 + long.iter().map(|term| term.2.len()).max().unwrap_or(0);
        Self { circuit, p, lowest, pivots, long, higher, length }
    }
}

pub(super) struct Expansion {
    /// The digit of each unknown in this step.
    pub(super) current: Vec<i32>,
    /// For each unknown, as many digits before that as a coefficient has after its first. The latest comes first.
    earlier: Vec<i32>,
    carries: Vec<i128>,
}

wire_fields!(Expansion: current, earlier, carries);

impl Expansion {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.current[..]) + size_of_val(&self.earlier[..]) + size_of_val(&self.carries[..])
    }

    pub(super) fn new(system: &Digits) -> Self {
        let count = system.circuit.len();
        Self {
            current: vec![0; count],
            earlier: vec![0; count * (system.length - 1)],
            carries: vec![0; count],
        }
    }

    /// Finds the digits of this step from those of the inputs. That can be done again with other inputs, until one `is_final`.
    pub(super) fn propagate(&mut self, system: &Digits, is_final: bool) {
        let (circuit, divisor) = (system.circuit, Divisor::new(system.p));
        for unknown in circuit.inputs..circuit.len() {
            let terms = circuit.terms(unknown);
            let mut sum = self.carries[unknown];
            for (&digit, &source) in system.lowest[terms.clone()].iter().zip(&circuit.sources[terms]) {
                sum += i128::from(i64::from(digit) * i64::from(self.current[source as usize]));
            }
            let ((mut carry, rest), (pivot, inverse)) = (divisor.divide(sum), system.pivots[unknown]);
            let mut digit = -rest;
            if pivot != 1 {
                digit = divisor.divide((i64::from(rest) * i64::from(inverse)).into()).1;
                carry += divisor.divide((i64::from(rest) + i64::from(pivot) * i64::from(digit)).into()).0;
            }
            self.current[unknown] = digit;
            if is_final {
                self.carries[unknown] = carry;
            }
        }
    }

    /// Goes on to the next step. Returns whether all further digits are zero if those of the inputs are.
    pub(super) fn advance(&mut self, system: &Digits) -> bool {
        let kept = system.length - 1;
        if kept > 0 {
            for (earlier, &digit) in self.earlier.chunks_mut(kept).zip(&self.current) {
                earlier.copy_within(..kept - 1, 1);
                earlier[0] = digit;
            }
        }
        for (equation, unknown, digits) in &system.long {
            let pairs = system.higher[digits.clone()].iter().zip(&self.earlier[*unknown as usize * kept..]);
            self.carries[*equation as usize] +=
                pairs.map(|(&a, &b)| i128::from(i64::from(a) * i64::from(b))).sum::<i128>();
        }
        self.carries.iter().all(|&carry| carry == 0) && self.earlier.iter().all(|&digit| digit == 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn division_by_the_reciprocal_is_exact() {
        let mut rng = fastrand::Rng::with_seed(153);
        for p in [134_217_757, 536_870_909, 2_147_483_647] {
            let extremes = [i64::MIN, i64::MAX, 0].map(i128::from);
            let random = Vec::from_iter((0..20_000).map(|round| rng.i128(..) >> (8 + round % 110)));
            for value in random.into_iter().chain(extremes) {
                let (quotient, rest) = Divisor::new(p).divide(value);
                assert!(
                    quotient * i128::from(p) + i128::from(rest) == value && rest.unsigned_abs() <= p / 2 + 4
                );
                assert_eq!(Divisor::new(p).divide(value - i128::from(rest)), (quotient, 0));
            }
        }
    }
}

//! Bigatti's pivot method in machine words, for a few hundred monomials with small exponents in the first 32 variables.

use crate::Result;
use crate::poly::Monomial;
use crate::watch::Watch;

const VARIABLES: usize = 32;

/// Divisors are found by a scan, which is slower than a trie past this many generators.
const MAX_GENERATORS: usize = 1000;

/// The top bit of each exponent, which is zero.
const GUARDS: u128 = u128::MAX / 0xff * 0x80;

/// A byte for each exponent, and a bit for each variable that occurs.
#[derive(Clone, Copy, Default)]
struct Packed {
    exponents: [u128; 2],
    support: u32,
    degree: u32,
}

impl Packed {
    fn new(monomial: &Monomial) -> Option<Self> {
        monomial.factors().try_fold(Self::default(), |packed, (variable, exponent)| {
            (variable < VARIABLES && exponent < 0x80).then(|| packed.with(variable, exponent))
        })
    }

    #[inline]
    fn exponent(&self, variable: usize) -> u32 {
        (self.exponents[variable / 16] >> (variable % 16 * 8)) as u32 & 0xff
    }

    #[inline]
    fn with(mut self, variable: usize, exponent: u32) -> Self {
        let old = self.exponent(variable);
        self.exponents[variable / 16] ^= u128::from(old ^ exponent) << (variable % 16 * 8);
        self.support = self.support & !(1 << variable) | u32::from(exponent > 0) << variable;
        self.degree = self.degree - old + exponent;
        self
    }

    /// No byte of the difference borrows from its guard.
    #[inline]
    fn divides(&self, other: &Self) -> bool {
        let guards = |half: usize| (other.exponents[half] | GUARDS) - self.exponents[half];
        self.support & !other.support == 0 && guards(0) & guards(1) & GUARDS == GUARDS
    }
}

/// The coefficients of the numerator for these minimal generators, constant term first, if everything fits.
pub(super) fn numerator(generators: &[Monomial], watch: &dyn Watch) -> Result<Option<Vec<i64>>> {
    if generators.len() > MAX_GENERATORS {
        return Ok(None);
    }
    generators
        .iter()
        .map(Packed::new)
        .collect::<Option<_>>()
        .map_or(Ok(None), |packed| of_packed(packed, watch))
}

fn of_packed(mut generators: Vec<Packed>, watch: &dyn Watch) -> Result<Option<Vec<i64>>> {
    // The numerator is `sum` plus `factor` times that of the generators.
    let (mut sum, mut factor) = (Vec::new(), vec![1]);
    loop {
        let (mut seen, mut shared, mut fits) = (0, 0, true);
        for generator in &generators {
            (shared, seen) = (shared | seen & generator.support, seen | generator.support);
        }
        generators.retain(|generator| {
            let alone = generator.support & shared == 0;
            fits &= !alone || times_binomial(&mut factor, generator.degree as usize).is_some();
            !alone
        });
        let Some(first) = generators.first().filter(|_| fits) else {
            return Ok(add_product(&mut sum, &factor, &[1], 0).filter(|()| fits).map(|()| sum));
        };
        watch.poll()?;
        let grow = |part: u32| {
            generators
                .iter()
                .fold(part, |part, g| if g.support & part == 0 { part } else { part | g.support })
        };
        let mut part = first.support;
        while let Some(larger) = Some(grow(part)).filter(|&larger| larger != part) {
            part = larger;
        }
        let (target, shift, next);
        let mut product = Vec::new();
        let splits = shared & !part != 0;
        if splits {
            (target, shift, next) =
                (&mut product, 0, generators.extract_if(.., |g| g.support & part != 0).collect());
        } else {
            let (variable, exponent) = pivot(&generators);
            (target, shift, next) = (&mut sum, exponent as usize, colon(&generators, variable, exponent));
            generators.retain(|generator| generator.exponent(variable) < exponent);
            generators.push(Packed::default().with(variable, exponent));
        }
        if of_packed(next, watch)?.and_then(|other| add_product(target, &factor, &other, shift)).is_none() {
            return Ok(None);
        }
        if splits {
            factor = product;
        }
    }
}

/// The most frequent variable, and its median exponent in the generators that are not powers of it.
fn pivot(generators: &[Packed]) -> (usize, u32) {
    let mut counts = [0; VARIABLES];
    for generator in generators {
        let mut rest = generator.support;
        while rest != 0 {
            counts[rest.trailing_zeros() as usize] += 1;
            rest &= rest - 1;
        }
    }
    let variable = (0..VARIABLES).max_by_key(|&variable| counts[variable]).unwrap_or(0);
    let mixed = generators.iter().filter(|generator| !generator.support.is_power_of_two());
    let mut exponents: Vec<u32> =
        mixed.map(|generator| generator.exponent(variable)).filter(|&e| e > 0).collect();
    let middle = (exponents.len() - 1) / 2;
    (variable, *exponents.select_nth_unstable(middle).1)
}

/// The minimal generators of the quotient by a power of a variable. Only one that loses the variable can divide another.
fn colon(generators: &[Packed], variable: usize, exponent: u32) -> Vec<Packed> {
    let loses = |generator: &&Packed| (1..=exponent).contains(&generator.exponent(variable));
    let mut freed: Vec<Packed> =
        generators.iter().filter(loses).map(|generator| generator.with(variable, 0)).collect();
    freed.sort_unstable_by_key(|generator| generator.degree);
    let mut kept = Vec::<Packed>::with_capacity(generators.len());
    for generator in freed {
        if !kept.iter().any(|other| other.divides(&generator)) {
            kept.push(generator);
        }
    }
    let divisors = kept.len();
    for generator in generators.iter().filter(|generator| !loses(generator)) {
        let own = generator.exponent(variable);
        if own > 0 || !kept[..divisors].iter().any(|other| other.divides(generator)) {
            kept.push(generator.with(variable, own.saturating_sub(exponent)));
        }
    }
    kept
}

/// Multiplies by 1 - t^`degree`, unless that overflows.
fn times_binomial(poly: &mut Vec<i64>, degree: usize) -> Option<()> {
    let length = poly.len();
    poly.resize(length + degree, 0);
    for at in (0..length).rev() {
        poly[at + degree] = poly[at + degree].checked_sub(poly[at])?;
    }
    Some(())
}

/// `sum += t^shift · a · b`, unless that overflows.
fn add_product(sum: &mut Vec<i64>, a: &[i64], b: &[i64], shift: usize) -> Option<()> {
    sum.resize(sum.len().max(shift + a.len() + b.len() - 1), 0);
    for (at, &x) in a.iter().enumerate().filter(|term| *term.1 != 0) {
        for (entry, &y) in sum[shift + at..].iter_mut().zip(b) {
            *entry = entry.checked_add(x.checked_mul(y)?)?;
        }
    }
    Some(())
}

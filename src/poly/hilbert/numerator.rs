//! The numerator of the Hilbert series of a monomial ideal, by Bigatti's pivot method.
//!
//! For any monomial p, N(I) = N(I + p) + t^deg(p)·N(I : p), and ideals in disjoint variables multiply.

use std::borrow::Cow;
use std::collections::BTreeMap;

use dashu_int::IBig;

use super::packed;
use crate::Result;
use crate::poly::{Monomial, MonomialIdeal, Partition};
use crate::watch::Watch;

/// A polynomial in t, as its nonzero coefficients by rising degree.
pub(super) type Sparse = Vec<(u64, IBig)>;

/// Room for the terms of most numerators.
const TERMS: usize = 16;

/// The numerator over (1 - t)^n for the ideal with these minimal generators.
pub(super) fn numerator(generators: Vec<Monomial>, variables: usize, watch: &dyn Watch) -> Result<Sparse> {
    let mut sum = Sparse::with_capacity(TERMS);
    add_numerator(
        &mut sum,
        generators,
        Cow::Owned(Sparse::from([(0, IBig::ONE)])),
        0,
        &mut vec![0; variables],
        watch,
    )?;
    Ok(sum)
}

/// `sum += t^shift · factor · N(generators)`. `counts` is scratch space, with an entry for each variable.
fn add_numerator(
    sum: &mut Sparse,
    mut generators: Vec<Monomial>,
    mut factor: Cow<Sparse>,
    shift: u64,
    counts: &mut [u32],
    watch: &dyn Watch,
) -> Result<()> {
    loop {
        counts.fill(0);
        generators.iter().flat_map(Monomial::variables).for_each(|variable| counts[variable] += 1);
        generators.retain(|generator| {
            let alone = generator.variables().all(|variable| counts[variable] == 1);
            if alone {
                let mut next = Sparse::with_capacity(2 * factor.len());
                next.extend_from_slice(&factor);
                add_shifted(&mut next, &factor, generator.degree(), &IBig::NEG_ONE);
                factor = Cow::Owned(next);
            }
            !alone
        });
        if generators.is_empty() {
            add_shifted(sum, &factor, shift, &IBig::ONE);
            return Ok(());
        }
        watch.poll()?;
        if let Some(dense) = packed::numerator(&generators, watch)? {
            let rest = (0..).zip(dense).filter(|term| term.1 != 0).map(|(degree, c)| (degree, c.into()));
            add_shifted(sum, &product(&factor, &rest.collect()), shift, &IBig::ONE);
            return Ok(());
        }
        if let Some(part) = split_off_part(&mut generators, counts.len()) {
            factor = Cow::Owned(product(&factor, &numerator(part, counts.len(), watch)?));
            continue;
        }
        let pivot = pivot(&generators, counts);
        add_numerator(
            sum,
            colon(&generators, &pivot),
            Cow::Borrowed(&factor),
            shift + pivot.degree(),
            counts,
            watch,
        )?;
        generators.retain(|generator| !pivot.divides(generator));
        generators.push(pivot);
    }
}

/// Removes the smallest set of generators that shares no variable with the rest, if it is not all of them.
fn split_off_part(generators: &mut Vec<Monomial>, variables: usize) -> Option<Vec<Monomial>> {
    let mut parts = Partition::new(variables);
    let first = |generator: &Monomial| generator.variables().next().unwrap_or(0);
    for generator in generators.iter() {
        generator.variables().for_each(|variable| parts.join(first(generator), variable));
    }
    let part = parts.part(first(&generators[0]));
    if generators.iter().all(|generator| parts.part(first(generator)) == part) {
        return None;
    }
    let mut sizes = BTreeMap::<usize, usize>::new();
    generators.iter().for_each(|generator| *sizes.entry(parts.part(first(generator))).or_default() += 1);
    let (&smallest, _) = sizes.iter().min_by_key(|entry| entry.1)?;
    Some(generators.extract_if(.., |generator| parts.part(first(generator)) == smallest).collect())
}

/// The most frequent variable, to its median exponent in the generators that are not powers of it.
fn pivot(generators: &[Monomial], counts: &[u32]) -> Monomial {
    let most = counts.iter().max();
    let frequent: Vec<usize> =
        (0..counts.len()).filter(|&variable| Some(&counts[variable]) == most).collect();
    // The middle one cuts a chain of generators in half.
    let variable = frequent[frequent.len() / 2];
    let mixed = generators.iter().filter(|generator| generator.variables().len() > 1);
    let mut powers: Vec<Monomial> =
        mixed.map(|m| m.restrict(|v| v == variable)).filter(|m| !m.is_one()).collect();
    let middle = (powers.len() - 1) / 2;
    std::mem::take(powers.select_nth_unstable(middle).1)
}

/// The minimal generators of the quotient by a power of one variable. Only those that change can divide others.
fn colon(generators: &[Monomial], pivot: &Monomial) -> Vec<Monomial> {
    let variable = pivot.variables().next().unwrap_or(0);
    let changes = |generator: &&Monomial| generator.exponent(variable) > 0;
    let changed = MonomialIdeal::minimal(generators.iter().filter(changes).map(|m| m.colon(pivot)).collect());
    let mut kept: Vec<Monomial> =
        generators.iter().filter(|m| !changes(m) && !changed.contains(m)).cloned().collect();
    kept.extend(changed.into_generators());
    kept
}

/// `sum += scalar · t^shift · other`.
pub(super) fn add_shifted(sum: &mut Sparse, other: &Sparse, shift: u64, scalar: &IBig) {
    let (old, mut at) = (sum.len(), 0);
    for (degree, coefficient) in other {
        let (degree, term) =
            (degree + shift, if scalar.is_one() { coefficient.clone() } else { coefficient * scalar });
        at += sum[at..old].iter().take_while(|own| own.0 < degree).count();
        match sum[..old].get_mut(at) {
            Some(own) if own.0 == degree => own.1 += term,
            _ => sum.push((degree, term)),
        }
    }
    sum.retain(|term| !term.1.is_zero());
    // It has at most two rising runs, which this merges in one pass.
    sum.sort_by_key(|term| term.0);
}

fn product(a: &Sparse, b: &Sparse) -> Sparse {
    let (mut sum, (short, long)) =
        (Sparse::with_capacity(TERMS), if a.len() < b.len() { (a, b) } else { (b, a) });
    short.iter().for_each(|(degree, coefficient)| add_shifted(&mut sum, long, *degree, coefficient));
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::random;
    use crate::watch::Unwatched;

    #[test]
    fn packed_monomials_give_the_same_numerator() {
        let mut rng = fastrand::Rng::with_seed(76);
        for round in 0..300 {
            let count = 1 + round % 32;
            let all = (0..round % 19)
                .map(|i| random::monomial(&mut rng, count, [2, 5, 9, 120][(round + i % 2) % 4]));
            let generators = MonomialIdeal::minimal(all.collect()).into_generators();
            // Later variables are never packed.
            let moved =
                generators.iter().map(|generator| generator.rename(|variable| variable + 32)).collect();
            assert_eq!(
                numerator(generators, count, &Unwatched).unwrap(),
                numerator(moved, count + 32, &Unwatched).unwrap()
            );
        }
    }
}

//! The factors of a squarefree polynomial in one variable over Q.

use dashu_int::IBig;

use super::finite::DistinctDegrees;
use super::integer::{norm_bits, primitive, quotient};
use super::knapsack;
use super::padic::Padic;
use super::sieve::DegreeSieve;
use crate::arith::word;
use crate::poly::Galois;
use crate::watch::Watch;
use crate::{Error, Result};

/// Small primes split a polynomial sooner. From here on, few of them divide its discriminant.
const FIRST_PRIME: u32 = 1 << 12;

/// The primitive irreducible factors of a squarefree polynomial of positive degree, by rising degree.
pub(crate) fn rational_factors(poly: &[IBig], watch: &dyn Watch) -> Result<Vec<Vec<IBig>>> {
    let (poly, degree) = (primitive(poly.to_vec()), poly.len() - 1);
    let (mut sieve, mut fewest) = (DegreeSieve::new(degree), None::<(Galois, Vec<Vec<u32>>)>);
    let mut primes = (FIRST_PRIME..1 << 31).filter(|&n| word::is_prime(n));
    // A further prime costs about n^3, and lifting grows with the height.
    while sieve.is_worth_more(2 + (norm_bits(&poly) / degree).min(6)) {
        let field = Galois::prime(primes.next().ok_or_else(Error::contradiction)?);
        let image = field.image(&poly);
        watch.poll()?;
        if image.len() < poly.len() || !field.is_squarefree(&image, watch)? {
            continue;
        }
        let split = DistinctDegrees::new(&image, &field, watch)?;
        sieve.add(split.degrees());
        if fewest.as_ref().is_none_or(|best| split.degrees().count() < best.1.len()) {
            let factors = split.factors()?;
            fewest = Some((field, factors));
        }
    }
    let Some((field, local)) = fewest.filter(|_| !sieve.is_irreducible()) else { return Ok(vec![poly]) };
    let mut factors = recombined(poly, local, &field, watch)?;
    factors.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    Ok(factors)
}

/// The factors over Q, from those modulo a prime.
fn recombined(
    mut poly: Vec<IBig>,
    mut local: Vec<Vec<u32>>,
    field: &Galois,
    watch: &dyn Watch,
) -> Result<Vec<Vec<IBig>>> {
    let (mut found, mut spare) = (Vec::new(), 64);
    loop {
        // By Mignotte's bound this shows each factor, once it is scaled to the leading coefficient of the whole.
        let (ring, mut lifted) =
            Padic::lift(&poly, &local, field, norm_bits(&poly) + poly.len() + spare, watch)?;
        for at in (0..lifted.len()).rev() {
            if lifted.len() > 1
                && let Some((factor, rest)) = divided(&poly, [&lifted[at]], &ring, watch)?
            {
                found.push(factor);
                poly = rest;
                lifted.remove(at);
                local.remove(at);
            }
        }
        // Of two factors, one would have had a single p-adic factor.
        if lifted.len() <= 3 {
            found.push(poly);
            return Ok(found);
        }
        let mut accept = |classes: &[Vec<usize>]| {
            let (mut factors, mut rest) = (Vec::new(), poly.clone());
            for class in &classes[1..] {
                let Some(split) = divided(&rest, class.iter().map(|&at| &lifted[at]), &ring, watch)? else {
                    return Ok(None);
                };
                factors.push(split.0);
                rest = split.1;
            }
            factors.push(rest);
            Ok(Some(factors))
        };
        if let Some(factors) = knapsack::search(&poly, &lifted, &ring, watch, &mut accept)? {
            found.extend(factors);
            return Ok(found);
        }
        spare = 2 * spare + poly.len();
    }
}

/// The factor over Q that is the product of these p-adic ones, and its cofactor, if there is one.
fn divided<'a>(
    poly: &[IBig],
    factors: impl IntoIterator<Item = &'a Vec<IBig>>,
    ring: &Padic,
    watch: &dyn Watch,
) -> Result<Option<(Vec<IBig>, Vec<IBig>)>> {
    let lead = poly[poly.len() - 1..].to_vec();
    let candidate = ring.centred(factors.into_iter().fold(lead, |all, factor| ring.times(&all, factor)));
    if norm_bits(&candidate) > norm_bits(poly) + candidate.len() {
        return Ok(None);
    }
    let candidate = primitive(candidate);
    Ok(quotient(poly, &candidate, watch)?.map(|rest| (candidate, rest)))
}

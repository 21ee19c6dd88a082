//! The proof of a certificate's identities, from their truth modulo enough primes.
//!
//! In each degree the tails, times an integer Δ, are lifted to integers W below 2^b. An identity of that degree, cleared
//! of denominators, is a sum of n products of an entry of W with an entry of a parent's W, which is already known to
//! be exact and is below 2^a. The sum is divisible by M and smaller than n·2^(a+b). If that is at most M, it is zero.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use rayon::prelude::*;

use super::Claim;
use super::border::{Border, Row};
use super::table::{Layout, Level, Tables, shift_of};
use crate::arith::{Crt, LaneField, Lanes, Primes, alive_bits, bit_length, lcm, small_denominator};
use crate::{Options, Progress, Result, Stage};

/// A lift is taken for a small integer if it is this many bits below the modulus. The proof does not rest on that.
const SLACK: usize = 32;

/// The random combinations of a level's entries from which its denominator is guessed.
const PROBES: usize = 6;

/// The entries that one task lifts.
const PIECE: usize = 2048;

/// The exact tails of one level are integers below 2^bits over this denominator, which is below 2^bits too.
#[derive(Clone)]
struct Height {
    denominator: UBig,
    bits: usize,
}

struct Prover<'a> {
    layout: &'a Layout<'a>,
    groups: Vec<Tables>,
    primes: Primes,
    options: &'a Options,
}

pub(super) fn holds(claim: Claim, border: &Border, primes: Primes, options: &Options) -> Result<bool> {
    let layout = Layout::new(claim, border);
    let mut prover = Prover { layout: &layout, groups: Vec::new(), primes, options };
    let mut heights: Vec<Height> = Vec::new();
    for (index, level) in layout.levels.iter().enumerate() {
        let one = Height { denominator: UBig::ONE, bits: 1 };
        let lower = heights.last().filter(|_| border.is_cumulative()).unwrap_or(&one);
        // The bits of the first factors of this level's identities, and of their number of terms.
        let (mut factor_bits, mut denominator, mut expected) = (0, lower.denominator.clone(), lower.bits);
        for row in &level.rows {
            if let Some(shift) = shift_of(row) {
                let parent = layout.level_of(shift.parent);
                factor_bits =
                    factor_bits.max(heights[parent].bits + (layout.levels[parent].width + 2).bit_len());
            } else if let Row::Generator(generator, targets) = row {
                factor_bits =
                    factor_bits.max(claim.generators[*generator].height() + targets.len().bit_len());
            } else if let Row::Lead(element, _) = row {
                // Here the identity is lead·W = Δ·coefficient.
                let (poly, lead) =
                    (&claim.basis[*element], claim.basis[*element].lead_coefficient().unsigned_abs());
                denominator = lcm(&denominator, &lead);
                (factor_bits, expected) = (factor_bits.max(poly.height() + 1), expected.max(poly.height()));
            }
        }
        let start = Height { denominator, bits: expected };
        let Some(height) = prover.prove(index, start, lower, factor_bits)? else { return Ok(false) };
        heights.push(height);
    }
    Ok(true)
}

impl Prover<'_> {
    /// Proves one level, from a guess of its height. It may use tails of the height `lower`, whose denominator divides
    /// the guess.
    fn prove(
        &mut self,
        index: usize,
        guess: Height,
        lower: &Height,
        factor_bits: usize,
    ) -> Result<Option<Height>> {
        let level = &self.layout.levels[index];
        let (mut denominator, mut wanted) = (guess.denominator, guess.bits + factor_bits.max(2 * SLACK));
        loop {
            let Some(crt) = self.modulus(index, wanted)? else { return Ok(None) };
            let tails: Vec<&[Lanes]> =
                self.groups[..crt.groups()].iter().map(|group| &group.tails[index][..]).collect();
            let needed = |denominator: &UBig, bits: usize| {
                let lower_bits = lower.bits + (denominator / &lower.denominator).bit_len();
                bits.max(denominator.bit_len()).max(lower_bits)
            };
            let probes = self.probes(level, &tails);
            let probes: Vec<&[Lanes]> = probes.iter().map(Vec::as_slice).collect();
            let mut largest = largest_lift(&crt, &denominator, &probes);
            let mut bits = needed(&denominator, bit_length(&largest));
            // The probes only save the lift of all entries where it would fail.
            if bits + factor_bits <= crt.bits() {
                largest = largest_lift(&crt, &denominator, &tails);
                bits = needed(&denominator, bit_length(&largest));
                if bits + factor_bits <= crt.bits() {
                    return Ok(Some(Height { denominator, bits }));
                }
            }
            match small_denominator(&largest, crt.modulus(), crt.bits(), SLACK) {
                _ if is_small(&largest, &crt) => wanted = bits + factor_bits,
                Some(factor) if !factor.is_one() => denominator *= factor,
                _ => wanted = crt.bits() + 1 + crt.bits() / 8,
            }
        }
    }

    /// Brings groups of at least `bits` bits up to a level, or returns `None` if one of them refutes the claim.
    fn modulus(&mut self, index: usize, bits: usize) -> Result<Option<Crt>> {
        loop {
            let (mut count, mut total) = (0, 0);
            while total < bits {
                if count == self.groups.len() {
                    let field = LaneField::new(self.primes.take()?, self.options.kernel);
                    self.groups.push(Tables { field, dropped: 0, tails: Vec::new() });
                }
                total += alive_bits(&self.groups[count].field, self.groups[count].dropped);
                count += 1;
            }
            let degree = self.layout.levels[index].degree;
            let progress = Progress {
                primes: count * crate::arith::LANES,
                share: 1.0,
                ..Progress::degree(Stage::Prove, degree)
            };
            self.options.report(progress);
            let catch_up =
                |group: &mut Tables| (group.tails.len()..=index).all(|_| self.layout.advance(group));
            if !self.groups[..count].par_iter_mut().with_max_len(1).all(catch_up) {
                return Ok(None);
            }
            let crt = Crt::new(self.groups[..count].iter().map(|group| (&group.field, group.dropped)));
            if crt.bits() >= bits {
                return Ok(Some(crt));
            }
        }
    }

    /// For each group, the same few random combinations of all entries of the level.
    fn probes(&self, level: &Level, tails: &[&[Lanes]]) -> Vec<Vec<Lanes>> {
        let mut rng = fastrand::Rng::with_seed(level.degree);
        let mut weights = |count: usize| {
            (0..PROBES).map(|_| (0..count).map(|_| rng.i32(-7..=7)).collect()).collect::<Vec<Vec<i32>>>()
        };
        let (across, down) = (weights(level.width), weights(level.nodes));
        let combine = |(tails, group): (&&[Lanes], &Tables)| {
            let field = &group.field;
            let probe = |(across, down): (&Vec<i32>, &Vec<i32>)| {
                let rows: Vec<Lanes> =
                    tails.chunks(level.width.max(1)).map(|row| field.combination(across, row)).collect();
                field.combination(down, &rows)
            };
            across.iter().zip(&down).map(probe).collect()
        };
        tails.par_iter().zip(&self.groups).map(combine).collect()
    }
}

fn is_small(value: &IBig, crt: &Crt) -> bool {
    bit_length(value) + SLACK <= crt.bits()
}

/// The largest of the lifts of `denominator` times the entries.
fn largest_lift(crt: &Crt, denominator: &UBig, entries: &[&[Lanes]]) -> IBig {
    let (multiplier, count) = (crt.multiplier(denominator.as_ibig()), entries[0].len());
    let piece = |start: usize| {
        crt.lift(&multiplier, entries, start..count.min(start + PIECE)).into_iter().max_by_key(bit_length)
    };
    (0..count).into_par_iter().step_by(PIECE).filter_map(piece).max_by_key(bit_length).unwrap_or_default()
}

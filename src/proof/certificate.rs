//! The proof of a certificate's identities, from their truth modulo enough primes.
//!
//! In each degree the tails, times an integer Δ, are lifted to integers W below 2^b. An identity of that degree, cleared
//! of denominators, is a sum of n products of an entry of W with an entry of a parent's W, which is already known to
//! be exact and is below 2^a. The sum is divisible by M and smaller than n·2^(a+b). If that is at most M, it is zero.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::border::Row;
use super::layout::{Layout, Level, shift_of};
use super::table::{STRIP, Tables};
use crate::arith::{Crt, Gauge, LaneField, Lanes, Primes, alive_bits, bit_length, lcm, small_denominator};
use crate::cluster::Parcel;
use crate::{Options, Progress, Result, Stage};

/// A lift is taken for a small integer if it is this many bits below the modulus. The proof does not rest on that.
const SLACK: usize = 32;

/// The random combinations of a level's entries from which its denominator is guessed.
const PROBES: usize = 6;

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

pub(super) fn holds(layout: &Layout, primes: Primes, options: &Options) -> Result<bool> {
    let (claim, border) = (layout.claim, layout.border);
    let mut prover = Prover { layout, groups: Vec::new(), primes, options };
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
            let groups = &self.groups[..crt.groups()];
            let needed = |bits: usize| {
                let lower_bits = lower.bits + (&denominator / &lower.denominator).bit_len();
                bits.max(denominator.bit_len()).max(lower_bits)
            };
            let multiplier = crt.multiplier(denominator.as_ibig());
            let probe =
                |group: usize| Ok(Parcel { parts: vec![probes(level, &groups[group], index)], note: [0; 2] });
            let probes = self.options.share_out(groups.len(), &probe)?;
            let probes = crt.lift(
                &multiplier,
                &probes.iter().map(|probe| &probe.parts[0][..]).collect::<Vec<_>>(),
                0..PROBES,
            );
            let mut largest = probes.into_iter().max_by_key(bit_length).unwrap_or_default();
            let mut bits = needed(bit_length(&largest));
            // The probes only save measuring all entries where that would fail, and say how finely to measure.
            if bits + factor_bits <= crt.bits() {
                let gauge = Gauge::new(&crt, crt.bits() - bits);
                let strip = |strip: usize| {
                    groups.iter().map(|group| &group.tails[index][strip][..]).collect::<Vec<_>>()
                };
                let measure = |at: usize| {
                    let (size, entry) = gauge.largest(&multiplier, &strip(at), 0..level.nodes * STRIP);
                    Ok(Parcel { parts: Vec::new(), note: [size as u32, entry as u32] })
                };
                let sizes = self
                    .options
                    .share_out(if level.nodes == 0 { 0 } else { level.width.div_ceil(STRIP) }, &measure)?;
                let ([size, entry], at) =
                    sizes.iter().map(|size| size.note.map(|n| n as usize)).zip(0..).max().unwrap_or_default();
                bits = needed(size);
                if bits + factor_bits <= crt.bits() {
                    return Ok(Some(Height { denominator, bits }));
                }
                largest = crt.lift(&multiplier, &strip(at), entry..entry + 1).remove(0);
            }
            match small_denominator(&largest, crt.modulus(), crt.bits(), SLACK) {
                _ if is_small(&largest, &crt) => wanted = bits + factor_bits + 8,
                Some(factor) if !factor.is_one() => denominator *= factor,
                _ => wanted = crt.bits() + 1 + crt.bits() / 8,
            }
        }
    }

    /// Brings groups of at least `bits` bits up to a level, or returns `None` if a check fails in one of them.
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
            for level in 0..=index {
                let (layout, groups) = (self.layout, &self.groups);
                let behind: Vec<usize> =
                    (0..count).filter(|&group| groups[group].tails.len() == level).collect();
                let next = |at: usize| {
                    Ok(groups[behind[at]].next_level(layout, layout.derivation && behind[at] == 0))
                };
                let parcels = self.options.share_out(behind.len(), &next)?;
                if !behind
                    .iter()
                    .zip(parcels)
                    .all(|(&group, parcel)| self.groups[group].accept(layout, parcel))
                {
                    return Ok(None);
                }
            }
            let crt = Crt::new(self.groups[..count].iter().map(|group| (&group.field, group.dropped)));
            if crt.bits() >= bits {
                return Ok(Some(crt));
            }
        }
    }
}

/// A few random combinations of all entries of a level, the same for every group.
fn probes(level: &Level, group: &Tables, index: usize) -> Vec<Lanes> {
    let mut rng = fastrand::Rng::with_seed(level.degree);
    let mut weights = |count: usize| (0..count).map(|_| rng.i32(-7..=7)).collect::<Vec<i32>>();
    // First the rows of each strip are combined, in one pass, and then all columns.
    let (down, mut sums) = (weights(PROBES * level.nodes), Vec::new());
    for strip in &group.tails[index] {
        let mut rows = vec![Lanes::ZERO; PROBES * STRIP];
        group.field.subtract_product(&mut rows, &down, strip, STRIP, 0..STRIP);
        sums.push(rows);
    }
    let mut probe = |at: usize| {
        let row: Vec<Lanes> = sums.iter().flat_map(|rows| &rows[at * STRIP..][..STRIP]).copied().collect();
        group.field.times_radix(group.field.combination(&weights(row.len()), &row))
    };
    (0..PROBES).map(&mut probe).collect()
}

fn is_small(value: &IBig, crt: &Crt) -> bool {
    bit_length(value) + SLACK <= crt.bits()
}

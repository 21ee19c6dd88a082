//! The proof of a certificate's identities, from their truth modulo enough primes.
//!
//! In each degree the tails, times an integer Δ, are congruent to integers W below 2^b. An identity of that degree,
//! cleared of denominators, is a sum of n products of an entry of W with an entry of a parent's W, which is already known
//! to be exact and is below 2^a. The sum is divisible by M and smaller than n·2^(a+b). If that is at most M, it is zero.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::border::Row;
use super::groups::{Groups, Height};
use super::layout::{Layout, Level};
use super::table::Tables;
use crate::arith::{Crt, Gauge, Lanes, Primes, bit_length, clear_denominators, lcm};
use crate::cluster::Parcel;
use crate::{Options, Result};

/// A lift is taken for a small integer if it is this many bits below the modulus. The proof does not rest on that.
const SLACK: usize = 28;

/// The random combinations of a level's entries from which its denominator is guessed.
const PROBES: usize = 6;

/// The nodes that one task measures.
const SHARE: usize = 64;

pub(super) fn holds(layout: &Layout, primes: Primes, options: &Options) -> Result<bool> {
    let mut groups = Groups::new(layout, primes, options)?;
    for index in 0..layout.levels.len() {
        let known = Known::new(layout, &groups.heights, index);
        let Some(height) = prove_level(&mut groups, &known)? else { return Ok(false) };
        groups.heights.push(height);
    }
    Ok(true)
}

/// What is known about a level before any of its tails is computed.
struct Known {
    /// The bits of the first factors of its identities, and of their number of terms.
    factor_bits: usize,
    /// The exact tails that it uses: its basis elements, and any of lower degree.
    exact: Vec<Height>,
}

impl Known {
    fn new(layout: &Layout, heights: &[Height], index: usize) -> Self {
        let mut known = Self {
            factor_bits: 0,
            exact: Vec::from_iter(heights.last().filter(|_| layout.is_cumulative()).cloned()),
        };
        for row in &layout.levels[index].rows {
            let factor_bits = match row {
                Row::Shift(shift) | Row::Pair(shift, _) => {
                    heights[layout.level_of(shift.parent)].bits + (layout.length(shift.parent) + 2).bit_len()
                }
                Row::Generator(index, terms) => {
                    layout.claim.generators[*index].height() + terms.len().bit_len()
                }
                Row::Lead(element, _) => {
                    let poly = &layout.claim.basis[*element];
                    known.exact.push(Height {
                        denominator: poly.lead_coefficient().unsigned_abs(),
                        bits: poly.height(),
                    });
                    0
                }
            };
            known.factor_bits = known.factor_bits.max(factor_bits);
        }
        known
    }

    /// A bound on the bits of `denominator`, and of the exact tails times it. Their denominators divide it.
    fn bits(&self, denominator: &UBig) -> usize {
        let scaled = |height: &Height| height.bits + (denominator / &height.denominator - 1u8).bit_len();
        self.exact.iter().map(scaled).fold(denominator.bit_len(), usize::max)
    }
}

/// The height of the next level once it is proved, or `None` if one of its checks fails.
fn prove_level(groups: &mut Groups, known: &Known) -> Result<Option<Height>> {
    let mut denominator =
        known.exact.iter().fold(UBig::ONE, |common, height| lcm(&common, &height.denominator));
    let (mut wanted, mut probes) = (known.bits(&denominator) + known.factor_bits.max(2 * SLACK), Vec::new());
    loop {
        let Some(crt) = groups.reach(wanted)? else { return Ok(None) };
        let (level, first) = (groups.level(), probes.len());
        let probe = |group: usize| {
            Ok(Parcel { parts: vec![combinations(level, &groups.tables[first + group])], note: [0; 2] })
        };
        probes.extend(
            groups
                .options
                .share_out(crt.groups().saturating_sub(first), &probe)?
                .into_iter()
                .flat_map(|probe| probe.parts),
        );
        let residues: Vec<&[Lanes]> = probes.iter().map(Vec::as_slice).collect();
        let mut samples = crt.lift(&crt.multiplier(denominator.as_ibig()), &residues, 0..PROBES);
        // The samples only guess the denominator, and how finely to measure. The bound comes from all entries.
        loop {
            let Some(factor) = clear_denominators(&mut samples, &crt, crt.bits(), SLACK) else {
                wanted = crt.bits() + 1 + crt.bits() / 8;
                break;
            };
            denominator *= factor;
            let guess = samples.iter().map(bit_length).fold(known.bits(&denominator), usize::max);
            if guess + known.factor_bits > crt.bits() {
                wanted = guess + known.factor_bits;
                break;
            }
            let (size, largest) = measure(groups, &crt, &denominator, crt.bits() - guess)?;
            let bits = size.max(known.bits(&denominator));
            if bits + known.factor_bits <= crt.bits() {
                return Ok(Some(Height { denominator, bits }));
            }
            if bit_length(&largest) + SLACK <= crt.bits() {
                wanted = bits + known.factor_bits;
                break;
            }
            samples.push(largest);
        }
    }
}

/// A bound on the bits of the level's entries times `denominator`, and an entry that comes closest to it.
fn measure(groups: &Groups, crt: &Crt, denominator: &UBig, depth: usize) -> Result<(usize, IBig)> {
    let (gauge, multiplier) = (Gauge::new(crt, depth), crt.multiplier(denominator.as_ibig()));
    let nodes: Vec<u32> =
        groups.level().nodes.iter().copied().filter(|&node| groups.layout.length(node) > 0).collect();
    let tails = |node: u32| groups.tails(node, crt);
    let task = |share: usize| {
        let each =
            |&node: &u32| (gauge.largest(&multiplier, &tails(node), 0..groups.layout.length(node)), node);
        let ((size, entry), node) =
            nodes[share * SHARE..].iter().take(SHARE).map(each).max().unwrap_or_default();
        Ok(Parcel {
            parts: vec![tails(node).iter().map(|tail| tail[entry]).collect()],
            note: [size as u32, 0],
        })
    };
    let worst = groups
        .options
        .share_out(nodes.len().div_ceil(SHARE), &task)?
        .into_iter()
        .max_by_key(|share| share.note);
    Ok(worst.map_or((0, IBig::ZERO), |Parcel { parts, note }| {
        (note[0] as usize, crt.lift(&multiplier, &Vec::from_iter(parts[0].chunks(1)), 0..1).remove(0))
    }))
}

/// A few random combinations of all entries of a level, the same for every group.
fn combinations(level: &Level, group: &Tables) -> Vec<Lanes> {
    let mut rng = fastrand::Rng::with_seed(level.degree);
    let mut weights =
        |count: usize| [(); PROBES].map(|()| (0..count).map(|_| rng.i32(-3..=3)).collect::<Vec<i32>>());
    let (across, down) =
        (weights(level.lengths.iter().copied().max().unwrap_or(0)), weights(level.nodes.len()));
    let mut rows = [(); PROBES].map(|()| Vec::new());
    for &node in &level.nodes {
        for (row, across) in rows.iter_mut().zip(&across) {
            row.push(group.field.combination(across, &group.tails[node as usize]));
        }
    }
    rows.iter().zip(&down).map(|(row, down)| group.field.combination(down, row)).collect()
}

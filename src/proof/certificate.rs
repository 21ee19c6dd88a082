//! The proof of a certificate, a level at a time. The strips of a level are independent tasks.

use std::sync::Mutex;

use bytemuck::{cast_slice, cast_slice_mut};
use dashu_int::UBig;

use super::border::Row;
use super::factors::FactorCache;
use super::layout::Layout;
use super::plan::Plan;
use super::sheet::Sheet;
use super::strip::{Prover, Shared};
use super::tails::{Height, Strip, Tails};
use crate::arith::{Echelon, Lanes, Primes, Radix, TILE, TILE_WIDTH, ZERO_TILE};
use crate::cluster::Parcel;
use crate::poly::Poly;
use crate::{Options, Progress, Result, Stage};

/// Whether the rows that have to vanish do. With `derivation`, those of each degree also have to have full rank on its
/// basis elements.
pub(super) fn holds(layout: &Layout, derivation: bool, primes: Primes, options: &Options) -> Result<bool> {
    // Every denominator of a tail divides a product of leading coefficients.
    let radix =
        Radix::new(primes, layout.claim.basis.iter().map(Poly::lead_coefficient).collect(), options.kernel);
    let mut tails = Tails::new(layout);
    for level in &layout.levels {
        options.report(Progress { share: 1.0, ..Progress::degree(Stage::Prove, level.degree) });
        let Some(strips) = prove_level(&Plan::new(&tails), &radix, derivation, options)? else {
            return Ok(false);
        };
        tails.push(strips);
    }
    Ok(true)
}

fn prove_level(
    plan: &Plan,
    radix: &Radix,
    derivation: bool,
    options: &Options,
) -> Result<Option<Vec<Strip>>> {
    let count = plan.slots.iter().map(|slot| slot.length.div_ceil(TILE_WIDTH)).max().unwrap_or(0);
    // Threads share a strip only where there are too few to go round, since each strip under way takes memory.
    let grain = if count < 4 * options.workers() { 1 } else { usize::MAX };
    let shared = Shared { radix, factors: FactorCache::default(), spare: Mutex::default(), grain };
    let prover = |strip: usize| Prover::new(Sheet::new(plan, strip), &shared);
    prover(0).prepare()?;
    if derivation && !has_full_rank(plan, radix, &shared.factors)? {
        return Ok(None);
    }
    let task = |strip: usize| Ok(prover(strip).prove()?.map_or_else(Parcel::default, pack));
    Ok(options.share_out(count, &task)?.into_iter().map(unpack).collect())
}

/// The digits, and then the bytes of the denominator.
fn pack(Strip { height, mut digits }: Strip) -> Parcel {
    let bytes = height.denominator.to_le_bytes();
    let mut last = vec![Lanes::ZERO; bytes.len().div_ceil(size_of::<Lanes>())];
    cast_slice_mut(&mut last)[..bytes.len()].copy_from_slice(&bytes);
    digits.push(last);
    Parcel { parts: digits, note: [height.bits as u32, 0] }
}

fn unpack(Parcel { mut parts, note }: Parcel) -> Option<Strip> {
    let denominator = UBig::from_le_bytes(cast_slice(&parts.pop()?));
    Some(Strip { height: Height { denominator, bits: note[0] as usize }, digits: parts })
}

/// The updates, started from a unit vector for each basis element, give each check as a combination of them.
fn has_full_rank(plan: &Plan, radix: &Radix, factors: &FactorCache) -> Result<bool> {
    let base = radix.base(0)?;
    let Some(factors) = factors.get(plan, 0, &base.groups[0]) else { return Ok(false) };
    let field = &base.groups[0].each[0].field;
    let leads: Vec<usize> =
        (0..plan.slots.len()).filter(|&at| matches!(plan.slots[at].row, Some(Row::Lead(..)))).collect();
    let mut echelon = Echelon::new(field, leads.len().next_multiple_of(TILE_WIDTH));
    let checks = &plan.row_slots[plan.level.nodes.len()..];
    let mut rows = vec![Lanes::ZERO; checks.len() * echelon.stride()];
    for (strip, leads) in leads.chunks(TILE_WIDTH).enumerate() {
        let mut table = vec![ZERO_TILE; plan.height()];
        leads.iter().enumerate().for_each(|(column, &at)| cast_slice_mut(&mut table[at])[column] = 1i32);
        field.update_tiles(&plan.updates, &plan.sources, &factors.coefficients[0], &mut table);
        for (row, &at) in rows.chunks_mut(echelon.stride()).zip(checks) {
            row[strip * TILE..][..TILE].copy_from_slice(&table[at]);
        }
    }
    Ok(echelon.extend(rows).len() == leads.len())
}

//! The proof of a certificate, a level at a time. The strips of a level are independent tasks.

use std::sync::Mutex;

use bytemuck::{cast_slice, cast_slice_mut};
use dashu_int::UBig;

use super::coefficients::CoefficientCache;
use super::exact_tails::{ExactTails, Height, Strip};
use super::levels::Levels;
use super::strip::{Shared, StripProver};
use super::strip_residues::StripResidues;
use super::working_table::WorkingTable;
use crate::arith::{Lanes, Primes, Radix, TILE_WIDTH};
use crate::poly::RawPoly;
use crate::run::{Parcel, Runner};
use crate::watch::Watch;
use crate::{Progress, Result, Stage};

/// Whether the rows that have to vanish do.
pub(super) fn holds(layout: &Levels, primes: Primes, runner: &Runner, watch: &dyn Watch) -> Result<bool> {
    // Every denominator of a tail divides a product of leading coefficients.
    let radix =
        Radix::new(primes, layout.claim.basis.iter().map(RawPoly::lead_coefficient).collect(), runner.kernel);
    let mut tails = ExactTails::new(layout);
    for level in &layout.list {
        runner.report(Progress { share: 1.0, ..Progress::degree(Stage::Prove, level.degree) })?;
        let Some(strips) = prove_level(&WorkingTable::new(&tails), &radix, runner, watch)? else {
            return Ok(false);
        };
        tails.push(strips);
    }
    Ok(true)
}

fn prove_level(
    working: &WorkingTable,
    radix: &Radix,
    runner: &Runner,
    watch: &dyn Watch,
) -> Result<Option<Vec<Strip>>> {
    let count = working.slots.iter().map(|slot| slot.length.div_ceil(TILE_WIDTH)).max().unwrap_or(0);
    // Threads share a strip only where there are too few to go round, since each strip under way takes memory.
    let grain = if count < 4 * runner.workers() { 1 } else { usize::MAX };
    let shared =
        Shared { radix, factors: CoefficientCache::default(), spare: Mutex::default(), grain, watch };
    let prover = |strip: usize| StripProver::new(StripResidues::new(working, strip), &shared);
    prover(0).prepare()?;
    let task = |strip: usize| Ok(prover(strip).prove()?.map_or_else(Parcel::default, pack));
    Ok(runner.share_out(count, &task)?.into_iter().map(unpack).collect())
}

fn pack(Strip { height, digits, starts }: Strip) -> Parcel {
    let padded = |bytes: &[u8]| {
        let mut lanes = vec![Lanes::ZERO; bytes.len().div_ceil(size_of::<Lanes>())];
        cast_slice_mut(&mut lanes)[..bytes.len()].copy_from_slice(bytes);
        lanes
    };
    let parts = vec![digits, padded(cast_slice(&starts)), padded(&height.denominator.to_le_bytes())];
    Parcel { parts, note: [height.bits as u32, starts.len() as u32] }
}

/// An empty parcel stands for a check that failed.
fn unpack(Parcel { parts, note: [bits, count] }: Parcel) -> Option<Strip> {
    let [digits, starts, denominator] = parts.try_into().ok()?;
    let height = Height { denominator: UBig::from_le_bytes(cast_slice(&denominator)), bits: bits as usize };
    Some(Strip { height, digits, starts: cast_slice(&starts)[..count as usize].to_vec() })
}

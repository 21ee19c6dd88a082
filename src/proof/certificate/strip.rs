//! The proof of a certificate's identities in one strip, from their truth modulo enough primes.
//!
//! The strip's tails, times an integer Δ, are congruent to integers W below 2^b. An identity, cleared of denominators, is
//! a sum of n products of an entry of W with a numerator of a parent, which is already known to be exact and is below
//! 2^a. The sum is divisible by M and smaller than n·2^(a+b). If that is at most M, it is zero.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use dashu_base::Gcd;
use dashu_int::IBig;
use rayon::prelude::*;

use super::bounds::{factor_bits, known_height};
use super::coefficients::CoefficientCache;
use super::exact_tails::{Height, Strip};
use super::strip_residues::StripResidues;
use crate::Result;
use crate::arith::{
    Base, LANES, Lanes, Place, Places, Radix, TILE_WIDTH, Tile, ZERO_TILE, bit_length, clear_denominators,
    entries, entries_mut,
};
use crate::run::{Bookmark, Offer, Wire, wire_fields};
use crate::watch::Watch;

/// A lift is taken for a small integer if it is this many bits below the modulus. The proof does not rest on that.
const SLACK: usize = 28;

/// The random combinations of a strip's entries from which its denominator is guessed.
const PROBES: usize = 6;

/// The combinations of its rows from which they are taken.
const PROBE_ROWS: usize = 2;

/// A probe is about this many bits larger than the entries.
const PROBE_BITS: usize = 10;

/// The nodes that one task measures.
const PIECE: usize = 32;

/// The lane groups for each thread between which a strip may be left.
const ROUND: usize = if cfg!(test) { 1 } else { 8 };

/// The nodes modulo some consecutive primes of one lane group.
struct NodeResidues {
    /// For each prime, the tile of each node that reaches into the strip.
    tiles: Vec<Vec<Tile>>,
    /// For each prime, the probes as the first entries of a tile.
    probes: Vec<Tile>,
}

wire_fields!(NodeResidues: tiles, probes);

/// What the strips of one level share.
pub(super) struct Shared<'a> {
    pub(super) radix: &'a Radix<'a>,
    pub(super) factors: CoefficientCache,
    /// Working tables that are free.
    pub(super) spare: Mutex<Vec<Vec<Tile>>>,
    /// The fewest rows or lane groups of a strip that one thread takes.
    pub(super) grain: usize,
    pub(super) watch: &'a dyn Watch,
}

pub(super) struct StripProver<'a> {
    residues: StripResidues<'a>,
    shared: &'a Shared<'a>,
    /// The rows of the nodes that reach into the strip.
    rows: Vec<usize>,
    batches: Vec<NodeResidues>,
    /// So many of them are in its bookmark.
    saved: usize,
}

impl<'a> StripProver<'a> {
    pub(super) fn new(residues: StripResidues<'a>, shared: &'a Shared<'a>) -> Self {
        let working = residues.working;
        let rows = (0..working.level.nodes.len())
            .filter(|&row| residues.reaches(&working.slots[working.row_slots[row]]))
            .collect();
        Self { residues, shared, rows, batches: Vec::new(), saved: 0 }
    }

    /// Makes the factors for the primes that the strip is sure to need, on all threads.
    pub(super) fn prepare(&self) -> Result<()> {
        let base = self.shared.radix.base(known_height(&self.residues).bits + factor_bits(&self.residues))?;
        let make = |(group, places): (usize, &Arc<Places>)| {
            self.shared
                .watch
                .poll()
                .map(|()| drop(self.shared.factors.get(self.residues.working, group, places)))
        };
        base.groups.par_iter().enumerate().try_for_each(make)
    }

    /// The exact strip once it is proved, or `None` if one of its checks fails.
    ///
    /// A part of the bookmark has the height that is known, the bits of modulus that are wanted, and some more batches.
    pub(super) fn prove(mut self, mut bookmark: Bookmark) -> Result<Option<Strip>> {
        let (mut known, factor_bits) = (known_height(&self.residues), factor_bits(&self.residues));
        let mut wanted = known.bits + factor_bits.max(SLACK + PROBE_BITS);
        while let Some((height, bits, batches)) = bookmark.load_part::<(_, _, Vec<_>)>()? {
            self.batches.extend(batches);
            (known, wanted, self.saved) = (height, bits, self.batches.len());
        }
        let threads = if self.shared.grain == 1 { rayon::current_num_threads() } else { 1 };
        let round = if bookmark.can_be_saved() { ROUND * threads } else { usize::MAX };
        loop {
            let base = self.shared.radix.base(wanted)?;
            while self.primes() < base.len() {
                let holds = self.extend(&base, round);
                if matches!(holds, Ok(false)) {
                    return Ok(None);
                }
                self.offer(&mut bookmark, &known, wanted).and(holds)?;
            }
            let mut digits = Vec::new();
            let probes = self.batches.iter().flat_map(|batch| batch.probes.chunks(1));
            base.lifter(known.denominator.as_ibig(), probes)(0, &mut digits);
            let mut samples: Vec<IBig> = (0..PROBES).map(|probe| base.number(&digits, probe)).collect();
            // The samples only guess the denominator, and whether to measure. The bound comes from all entries.
            wanted = loop {
                let factor = clear_denominators(&mut samples, base.modulus(), base.bits(), SLACK);
                // No prime of the radix divides a true denominator.
                let Some(factor) = factor.filter(|factor| factor.gcd(base.modulus()).is_one()) else {
                    break base.bits() + 1 + base.bits() / 8;
                };
                known = known.times(&factor);
                let guess = samples.iter().map(bit_length).fold(known.bits, usize::max);
                if guess + factor_bits > base.bits() {
                    break guess + factor_bits;
                }
                let (strip, largest) = self
                    .measure(&base, &known)
                    .or_else(|error| self.offer(&mut bookmark, &known, wanted).and(Err(error)))?;
                let bits = strip.height.bits;
                if bits + factor_bits <= base.bits() {
                    return bookmark.remove_files().map(|()| Some(strip));
                }
                if bit_length(&largest) + SLACK <= base.bits() {
                    break bits + factor_bits;
                }
                samples.push(largest);
            };
        }
    }

    fn primes(&self) -> usize {
        self.batches.iter().map(|batch| batch.probes.len()).sum()
    }

    fn offer(&mut self, bookmark: &mut Bookmark, known: &Height, wanted: usize) -> Result<()> {
        let new = &self.batches[self.saved..];
        let put = |out: &mut Vec<u8>| {
            known.put(out);
            wanted.put(out);
            Wire::put_list(new, out);
        };
        let bytes = size_of::<Tile>() * LANES * self.rows.len() * new.len();
        if !new.is_empty() && bookmark.offer(bytes, Offer::Part, put)? {
            self.saved = self.batches.len();
        }
        Ok(())
    }

    /// Computes the strip modulo at most `count` further lane groups of `base`. Returns false if a check fails modulo a prime.
    fn extend(&mut self, base: &Base, count: usize) -> Result<bool> {
        let done = self.primes();
        let batch = |group: usize| {
            let lanes = done.saturating_sub(group * LANES)..LANES.min(base.len() - group * LANES);
            self.shared.watch.poll().map(|()| self.batch(base, group, lanes))
        };
        let batches: Option<Vec<NodeResidues>> = (done / LANES..base.groups.len())
            .into_par_iter()
            .take(count)
            .with_min_len(self.shared.grain)
            .map(batch)
            .collect::<Result<_>>()?;
        Ok(batches.map(|batches| self.batches.extend(batches)).is_some())
    }

    fn batch(&self, base: &Base, group: usize, lanes: Range<usize>) -> Option<NodeResidues> {
        let (working, places) = (self.residues.working, &*base.groups[group]);
        let factors = self.shared.factors.get(working, group, places)?;
        let spare = || self.shared.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let mut tables = spare().pop().unwrap_or_default();
        tables.resize(tables.len().max(lanes.len() * working.height()), ZERO_TILE);
        self.residues.fill(places, &factors, lanes.clone(), &mut tables);
        // The probes are the same combinations for every prime.
        let mut rng = fastrand::Rng::with_seed(working.level.degree);
        let mut weights = |count: usize| Vec::from_iter((0..count).map(|_| rng.i32(-3..=3)));
        let across = [(); PROBES].map(|()| weights(TILE_WIDTH));
        let down = [(); PROBE_ROWS].map(|()| weights(self.rows.len()));
        let (nodes, checks) = working.row_slots.split_at(working.level.nodes.len());
        let mut batch = NodeResidues { tiles: Vec::new(), probes: Vec::new() };
        for (table, Place { field, .. }) in tables.chunks(working.height()).zip(&places.each[lanes]) {
            if checks.iter().any(|&at| self.residues.reaches(&working.slots[at]) && table[at] != ZERO_TILE) {
                return None;
            }
            let tiles: Vec<Tile> = self.rows.iter().map(|&row| table[nodes[row]]).collect();
            let sums = down
                .each_ref()
                .map(|down| entries(&field.combination_of_tiles(down, &tiles)).map(Lanes::splat));
            let mut probes = ZERO_TILE;
            for ((probe, across), sum) in
                entries_mut(&mut probes).iter_mut().zip(&across).zip(sums.iter().cycle())
            {
                *probe = field.combination(across, sum).0[0];
            }
            batch.tiles.push(tiles);
            batch.probes.push(probes);
        }
        spare().push(tables);
        Some(batch)
    }

    /// The strip as these primes give it over the denominator of `known`, and its largest numerator.
    fn measure(&self, base: &Base, known: &Height) -> Result<(Strip, IBig)> {
        let residues = self.batches.iter().flat_map(|batch| &batch.tiles).map(Vec::as_slice);
        let (working, lift) = (self.residues.working, base.lifter(known.denominator.as_ibig(), residues));
        let piece = |first: usize| {
            let (mut digits, mut kept, mut counts, mut worst) = (Vec::new(), Vec::new(), Vec::new(), None);
            for (index, &row) in self.rows.iter().enumerate().skip(first).take(PIECE) {
                self.shared.watch.poll()?;
                lift(index, &mut digits);
                worst = worst.max(Some((Base::largest(&digits), index)));
                if working.tails.layout.last_use(working.level.nodes[row]) > working.tails.levels.len() {
                    kept.extend_from_slice(digits.as_flattened());
                    counts.push((row, digits.len() as u32));
                }
            }
            Ok((kept, (counts, worst)))
        };
        let pieces = (0..self.rows.len()).into_par_iter().step_by(PIECE).with_min_len(self.shared.grain);
        let (kept, (counts, worst)): (Vec<_>, (Vec<_>, Vec<_>)) = pieces.map(piece).collect::<Result<_>>()?;
        let mut starts = vec![0; working.level.nodes.len() + 1];
        counts.into_iter().flatten().for_each(|(row, count)| starts[row + 1] = count);
        (1..starts.len()).for_each(|row| starts[row] += starts[row - 1]);
        let mut strip = Strip { height: known.clone(), digits: kept.concat(), starts };
        let Some(((size, entry), index)) = worst.into_iter().flatten().max() else {
            return Ok((strip, IBig::ZERO));
        };
        strip.height.bits = known.bits.max(base.bound(size));
        let mut digits = Vec::new();
        lift(index, &mut digits);
        Ok((strip, base.number(&digits, entry)))
    }
}

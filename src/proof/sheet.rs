//! One strip of a level's working table, modulo a few primes at a time. Here the lanes hold columns.

use std::ops::Range;

use super::border::Row;
use super::factors::Factors;
use super::plan::{Class, Plan, Slot, Start};
use crate::arith::{
    Lanes, Place, Places, Residues, TILE_WIDTH, Tile, Update, ZERO_TILE, entries, entries_mut,
};
use crate::poly::Poly;

/// Neighbouring entries of an exact strip that stay neighbours in this one.
struct Run {
    strip: usize,
    from: usize,
    to: usize,
    length: usize,
}

pub(super) struct Sheet<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) strip: usize,
    updates: Vec<Update>,
    /// For each class.
    runs: Vec<Vec<Run>>,
}

impl<'a> Sheet<'a> {
    pub(super) fn new(plan: &'a Plan<'a>, strip: usize) -> Self {
        let runs = plan.classes.iter().map(|class| runs(class, strip, plan.tails.levels[class.level].len()));
        Self { plan, strip, updates: plan.updates_from(strip * TILE_WIDTH), runs: runs.collect() }
    }

    pub(super) fn ranks(&self) -> Range<usize> {
        self.strip * TILE_WIDTH..(self.strip + 1) * TILE_WIDTH
    }

    pub(super) fn reaches(&self, slot: &Slot) -> bool {
        slot.length > self.ranks().start
    }

    /// The polynomial of a slot that starts from its own terms, and those of `terms` that lie in this strip.
    pub(super) fn own<'t>(&self, slot: &Slot, terms: &'t [(u32, u32)]) -> (&'a Poly, &'t [(u32, u32)]) {
        let poly = slot
            .row
            .and_then(|row| row.own_poly(self.plan.tails.layout.claim))
            .expect("it has terms of its own");
        let below = |rank: usize| terms.partition_point(|term| (term.0 as usize) < rank);
        (poly, &terms[below(self.ranks().start)..below(self.ranks().end)])
    }

    /// Writes the working table for each of these lanes' primes, one after another. Slots that do not reach into the
    /// strip are left as they are.
    pub(super) fn fill(&self, places: &Places, factors: &Factors, lanes: Range<usize>, tables: &mut [Tile]) {
        self.start(places, factors, lanes.clone(), tables);
        for (table, lane) in tables.chunks_mut(self.plan.height()).zip(lanes) {
            let field = &places.each[lane].field;
            field.update_tiles(&self.updates, &self.plan.sources, &factors.coefficients[lane], table);
        }
    }

    fn start(&self, places: &Places, factors: &Factors, lanes: Range<usize>, tables: &mut [Tile]) {
        let (plan, field) = (self.plan, &places.field);
        let scales = |(class, runs): (&Class, &Vec<Run>)| {
            let mut scales = vec![ZERO_TILE; lanes.len()];
            for (scale, lane) in scales.iter_mut().zip(lanes.clone()) {
                for run in runs {
                    entries_mut(scale)[run.to..][..run.length]
                        .fill(-factors.inverses[class.level][run.strip].0[lane]);
                }
            }
            scales
        };
        let scales: Vec<Vec<Tile>> = plan.classes.iter().zip(&self.runs).map(scales).collect();
        let mut tables: Vec<&mut [Tile]> = tables.chunks_mut(plan.height()).take(lanes.len()).collect();
        let (mut residues, mut digits) = (Residues::new(field), Vec::new());
        for (at, slot) in plan.slots.iter().enumerate().filter(|(_, slot)| self.reaches(slot)) {
            match &slot.start {
                &Start::Tail { node, class } => {
                    // A prime divides the places of all later digits.
                    self.gather(node, &self.runs[class], places.weights.len(), &mut digits);
                    let tiles = tables.iter_mut().map(|table| &mut table[at]);
                    if digits.is_empty() {
                        tiles.for_each(|tile| *tile = ZERO_TILE);
                    } else {
                        Place::residues(&places.each[lanes.clone()], &digits, &scales[class], tiles);
                    }
                }
                Start::Terms(terms) => {
                    tables.iter_mut().for_each(|table| table[at] = ZERO_TILE);
                    let (poly, terms) = self.own(slot, terms);
                    let scale = match slot.row {
                        Some(Row::Lead(..)) if !terms.is_empty() => {
                            field.invert(residues.of(poly.lead_coefficient()))
                        }
                        _ => field.one(),
                    };
                    for &(rank, place) in terms {
                        let Lanes(values) = field.mul(residues.of(&poly.terms()[place as usize].1), scale);
                        for (table, &value) in tables.iter_mut().zip(&values[lanes.clone()]) {
                            entries_mut(&mut table[at])[rank as usize % TILE_WIDTH] = value;
                        }
                    }
                }
            }
        }
    }

    /// Sets `digits` to at most `limit` of those of a tail's entries, in the columns to which they move.
    fn gather(&self, node: u32, runs: &[Run], limit: usize, digits: &mut Vec<Tile>) {
        digits.clear();
        for runs in runs.chunk_by(|a, b| a.strip == b.strip) {
            let source = self.plan.tails.digits(node, runs[0].strip);
            digits.resize(digits.len().max(source.len().min(limit)), ZERO_TILE);
            for (to, from) in digits.iter_mut().map(entries_mut).zip(source.iter().map(entries)) {
                for run in runs {
                    match run.length {
                        1 => to[run.to] = from[run.from],
                        length => to[run.to..][..length].copy_from_slice(&from[run.from..][..length]),
                    }
                }
            }
        }
    }
}

/// The entries that a class brings into `strip`, from a level that has `count` strips.
fn runs(class: &Class, strip: usize, count: usize) -> Vec<Run> {
    let mut runs = Vec::new();
    match class.products {
        None => runs.push(Run { strip, from: 0, to: 0, length: TILE_WIDTH }),
        Some(products) => {
            let below = |strip: usize| {
                products.columns.partition_point(|pair| (pair.1 as usize) < strip * TILE_WIDTH)
            };
            for &(from, to) in &products.columns[below(strip)..below(strip + 1)] {
                let (strip, from, to) =
                    (from as usize / TILE_WIDTH, from as usize % TILE_WIDTH, to as usize % TILE_WIDTH);
                match runs.last_mut() {
                    Some(run)
                        if (run.strip, run.from + run.length, run.to + run.length) == (strip, from, to) =>
                    {
                        run.length += 1
                    }
                    _ => runs.push(Run { strip, from, to, length: 1 }),
                }
            }
        }
    }
    runs.retain(|run| run.strip < count);
    runs
}

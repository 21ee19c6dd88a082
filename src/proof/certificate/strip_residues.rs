//! One strip of a level's working table, modulo a few primes at a time. Here the lanes hold columns.

use std::ops::Range;

use dashu_int::IBig;

use super::coefficients::Coefficients;
use super::identities::Row;
use super::working_table::{Class, Slot, Start, WorkingTable};
use crate::arith::{Place, Places, Residues, TILE_WIDTH, Tile, Update, ZERO_TILE, entries, entries_mut};

/// Neighbouring entries of an exact strip that stay neighbours in this one.
struct Span {
    strip: usize,
    from: usize,
    to: usize,
    length: usize,
}

pub(super) struct StripResidues<'a> {
    pub(super) working: &'a WorkingTable<'a>,
    pub(super) strip: usize,
    updates: Vec<Update>,
    /// For each class.
    spans: Vec<Vec<Span>>,
    /// For each slot that has terms of its own in this strip, rising, their limbs.
    limbs: Vec<(usize, Vec<Tile>)>,
}

impl<'a> StripResidues<'a> {
    pub(super) fn new(working: &'a WorkingTable<'a>, strip: usize) -> Self {
        let spans =
            working.classes.iter().map(|class| spans(class, strip, working.tails.levels[class.level].len()));
        let updates = working.updates_from(strip * TILE_WIDTH);
        let mut residues = Self { working, strip, updates, spans: spans.collect(), limbs: Vec::new() };
        for (at, slot) in working.slots.iter().enumerate() {
            let limbs = Residues::limb_tiles(residues.own_terms(slot));
            residues.limbs.extend((!limbs.is_empty()).then_some((at, limbs)));
        }
        residues
    }

    pub(super) fn ranks(&self) -> Range<usize> {
        self.strip * TILE_WIDTH..(self.strip + 1) * TILE_WIDTH
    }

    pub(super) fn reaches(&self, slot: &Slot) -> bool {
        slot.length > self.ranks().start
    }

    /// The entry and the coefficient of each term in this strip that a slot takes from a basis element or a generator.
    pub(super) fn own_terms(&self, slot: &'a Slot) -> impl Iterator<Item = (usize, &'a IBig)> + use<'a> {
        let poly = slot.row.and_then(|row| row.own_poly(self.working.tails.layout.claim));
        let (all, terms) = match (poly, &slot.start) {
            (Some(poly), Start::Terms(terms)) => (poly.terms(), &terms[..]),
            _ => Default::default(),
        };
        let below = |rank: usize| terms.partition_point(|term| (term.0 as usize) < rank);
        let within = &terms[below(self.ranks().start)..below(self.ranks().end)];
        within.iter().map(|&(rank, place)| (rank as usize % TILE_WIDTH, &all[place as usize].1))
    }

    /// The leading coefficient, if a slot is a basis element.
    pub(super) fn denominator(&self, slot: &Slot) -> Option<&'a IBig> {
        let Row::Lead(element, _) = slot.row? else { return None };
        Some(self.working.tails.layout.claim.basis[*element].lead_coefficient())
    }

    /// Writes the working table for each of these lanes' primes, one after another. Slots that do not reach into the
    /// strip are left as they are.
    pub(super) fn fill(
        &self,
        places: &Places,
        factors: &Coefficients,
        lanes: Range<usize>,
        tables: &mut [Tile],
    ) {
        self.start(places, factors, lanes.clone(), tables);
        for (table, lane) in tables.chunks_mut(self.working.height()).zip(lanes) {
            let field = &places.each[lane].field;
            field.update_tiles(&self.updates, &self.working.sources, &factors.coefficients[lane], table);
        }
    }

    fn start(&self, places: &Places, factors: &Coefficients, lanes: Range<usize>, tables: &mut [Tile]) {
        let working = self.working;
        let scales = |(class, spans): (&Class, &Vec<Span>)| {
            let mut scales = vec![ZERO_TILE; lanes.len()];
            for (scale, lane) in scales.iter_mut().zip(lanes.clone()) {
                for span in spans {
                    entries_mut(scale)[span.to..][..span.length]
                        .fill(-factors.inverses[class.level][span.strip].0[lane]);
                }
            }
            scales
        };
        let scales: Vec<Vec<Tile>> = working.classes.iter().zip(&self.spans).map(scales).collect();
        let mut tables: Vec<&mut [Tile]> = tables.chunks_mut(working.height()).take(lanes.len()).collect();
        let (own, mut gathered) = (&places.each[lanes.clone()], Vec::new());
        for (at, slot) in working.slots.iter().enumerate().filter(|(_, slot)| self.reaches(slot)) {
            let (digits, class) = match slot.start {
                Start::Tail { node, class } if slot.row.is_none() => {
                    (working.tails.digits(node, self.strip), class)
                }
                Start::Tail { node, class } => {
                    (self.gather(node, &self.spans[class], places.weights.len(), &mut gathered), class)
                }
                Start::Terms(_) => Default::default(),
            };
            let tiles = tables.iter_mut().map(|table| &mut table[at]);
            if digits.is_empty() {
                tiles.for_each(|tile| *tile = ZERO_TILE);
            } else {
                Place::residues(own, digits, &scales[class], tiles);
            }
        }
        self.add_own_terms(places, lanes, &mut tables);
    }

    fn add_own_terms(&self, places: &Places, lanes: Range<usize>, tables: &mut [&mut [Tile]]) {
        let (field, mut residues) = (&places.field, Residues::new(&places.field));
        let powers = residues.powers(self.limbs.iter().map(|own| own.1.len()).max().unwrap_or(0));
        let powers: Vec<Vec<i32>> =
            lanes.clone().map(|lane| powers.iter().map(|power| power.0[lane]).collect()).collect();
        for (at, limbs) in &self.limbs {
            let denominator = self.denominator(&self.working.slots[*at]);
            let scale = denominator.map_or(field.one(), |denominator| field.invert(residues.of(denominator)));
            for ((table, lane), powers) in tables.iter_mut().zip(lanes.clone()).zip(&powers) {
                table[*at] = places.each[lane].field.sum_of_tiles(powers, limbs, scale.0[lane]);
            }
        }
    }

    /// The digits of a tail's entries in the columns to which they move, up to `limit`. The primes divide the places of
    /// all later digits.
    fn gather<'d>(&self, node: u32, spans: &[Span], limit: usize, digits: &'d mut Vec<Tile>) -> &'d [Tile] {
        digits.clear();
        for spans in spans.chunk_by(|a, b| a.strip == b.strip) {
            let source = self.working.tails.digits(node, spans[0].strip);
            digits.resize(digits.len().max(source.len().min(limit)), ZERO_TILE);
            for (to, from) in digits.iter_mut().map(entries_mut).zip(source.iter().map(entries)) {
                for span in spans {
                    match span.length {
                        1 => to[span.to] = from[span.from],
                        length => to[span.to..][..length].copy_from_slice(&from[span.from..][..length]),
                    }
                }
            }
        }
        digits
    }
}

/// The entries that a class brings into `strip`, from a level that has `count` strips.
fn spans(class: &Class, strip: usize, count: usize) -> Vec<Span> {
    let mut spans = Vec::new();
    match class.products {
        None => spans.push(Span { strip, from: 0, to: 0, length: TILE_WIDTH }),
        Some(products) => {
            let below = |strip: usize| {
                products.columns.partition_point(|pair| (pair.1 as usize) < strip * TILE_WIDTH)
            };
            for &(from, to) in &products.columns[below(strip)..below(strip + 1)] {
                let (strip, from, to) =
                    (from as usize / TILE_WIDTH, from as usize % TILE_WIDTH, to as usize % TILE_WIDTH);
                match spans.last_mut() {
                    Some(span)
                        if (span.strip, span.from + span.length, span.to + span.length)
                            == (strip, from, to) =>
                    {
                        span.length += 1
                    }
                    _ => spans.push(Span { strip, from, to, length: 1 }),
                }
            }
        }
    }
    spans.retain(|span| span.strip < count);
    spans
}

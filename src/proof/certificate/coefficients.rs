//! The coefficients of a level's updates modulo each prime. All of its strips share them.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::identities::{ONE, Row, Shift};
use super::working_table::WorkingTable;
use crate::arith::{LANES, Lanes, Places, Residues, TILE_WIDTH, Update};

/// Modulo the primes of one lane group.
pub(super) struct Coefficients {
    /// For each prime, the coefficient of each term of the working table.
    pub(super) coefficients: [Vec<i32>; LANES],
    /// The inverse of the denominator of each strip of each level that the working table reads.
    pub(super) inverses: Vec<Vec<Lanes>>,
}

/// Each lane group's factors, made by the first thread that asks.
#[derive(Default)]
pub(super) struct CoefficientCache(Mutex<Vec<Arc<Cell>>>);

type Cell = OnceLock<Option<Arc<Coefficients>>>;

impl CoefficientCache {
    /// Returns `None` if a prime divides a denominator, which only a wrong guess allows.
    pub(super) fn get(
        &self,
        working: &WorkingTable,
        group: usize,
        places: &Places,
    ) -> Option<Arc<Coefficients>> {
        let cell = {
            let mut cells = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            let count = cells.len().max(group + 1);
            cells.resize_with(count, Arc::default);
            Arc::clone(&cells[group])
        };
        cell.get_or_init(|| Coefficients::new(working, places).map(Arc::new)).clone()
    }
}

impl Coefficients {
    fn new(working: &WorkingTable, Places { field, weights, .. }: &Places) -> Option<Self> {
        let (tails, mut residues) = (working.tails, Residues::new(field));
        let mut inverses = vec![Vec::new(); tails.levels.len()];
        for level in working.classes.iter().map(|class| class.level) {
            if inverses[level].is_empty() {
                let denominators = tails.levels[level].iter().map(|strip| strip.height.denominator.as_ibig());
                inverses[level] =
                    denominators.map(|denominator| field.invert(residues.of(denominator))).collect();
            }
        }
        if inverses.iter().flatten().any(|inverse| inverse.nonzero().not_all()) {
            return None;
        }
        // The weights that give the residue of an entry from its digits.
        let scaled = |&inverse: &Lanes| {
            let mut scaled = weights.clone();
            field.scale(&mut scaled, inverse);
            scaled
        };
        let scaled: Vec<Vec<Vec<Lanes>>> =
            inverses.iter().map(|level| level.iter().map(scaled).collect()).collect();
        // Row by row, so that a parent's digits are read while they are in the cache.
        let mut updates: Vec<&Update> = working.updates.iter().collect();
        updates.sort_by_key(|update| update.target);
        let mut coefficients = [(); LANES].map(|()| vec![0; working.places.len()]);
        let (mut values, mut strips) = (Vec::new(), Vec::new());
        for updates in updates.chunk_by(|a, b| a.target == b.target) {
            let row = working.slots[updates[0].target as usize].row;
            strips.clear();
            if let Some(Shift { parent, .. }) = row.and_then(Row::shift) {
                let weights =
                    &scaled[tails.layout.place(parent).0][..tails.length(parent).div_ceil(TILE_WIDTH)];
                strips.extend(
                    weights.iter().enumerate().map(|(at, weights)| (&weights[..], tails.digits(parent, at))),
                );
            }
            for update in updates {
                let places = &working.places[update.start..][..update.count];
                values.clear();
                if let Some(&Row::Generator(index, _)) = row {
                    let terms = tails.layout.claim.generators[index].terms();
                    values.extend(places.iter().map(|&place| residues.of(&terms[place as usize].1)));
                } else {
                    let sum = |&place: &u32| {
                        let (weights, digits) = if place == ONE {
                            Default::default()
                        } else {
                            strips[place as usize / TILE_WIDTH]
                        };
                        (weights, digits, place as usize % TILE_WIDTH)
                    };
                    field.dot_entries(places.iter().map(sum), &mut values);
                    places
                        .iter()
                        .zip(&mut values)
                        .filter(|term| *term.0 == ONE)
                        .for_each(|term| *term.1 = field.one());
                }
                for (lane, list) in coefficients.iter_mut().enumerate() {
                    list[update.start..]
                        .iter_mut()
                        .zip(&values)
                        .for_each(|(entry, value)| *entry = value.0[lane]);
                }
            }
        }
        Some(Self { coefficients, inverses })
    }
}

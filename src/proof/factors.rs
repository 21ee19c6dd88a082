//! The coefficients of a level's updates modulo each prime. All of its strips share them.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::border::{ONE, Row};
use super::plan::Plan;
use crate::arith::{LANES, Lanes, Places, Residues, TILE_WIDTH, Update};

/// Modulo the primes of one lane group.
pub(super) struct Factors {
    /// For each prime, the coefficient of each term of the plan.
    pub(super) coefficients: [Vec<i32>; LANES],
    /// The inverse of the denominator of each strip of each level that the plan reads.
    pub(super) inverses: Vec<Vec<Lanes>>,
}

/// Each lane group's factors, made by the first thread that asks.
#[derive(Default)]
pub(super) struct FactorCache(Mutex<Vec<Arc<OnceLock<Option<Arc<Factors>>>>>>);

impl FactorCache {
    /// Returns `None` if a prime divides a denominator, which only a guess that was needlessly large allows.
    pub(super) fn get(&self, plan: &Plan, group: usize, places: &Places) -> Option<Arc<Factors>> {
        let cell = {
            let mut cells = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            let count = cells.len().max(group + 1);
            cells.resize_with(count, Arc::default);
            Arc::clone(&cells[group])
        };
        cell.get_or_init(|| Factors::new(plan, places).map(Arc::new)).clone()
    }
}

impl Factors {
    fn new(plan: &Plan, Places { field, weights, .. }: &Places) -> Option<Self> {
        let (tails, mut residues) = (plan.tails, Residues::new(field));
        let mut inverses = vec![Vec::new(); tails.levels.len()];
        for level in plan.classes.iter().map(|class| class.level) {
            if inverses[level].is_empty() {
                let denominators = tails.levels[level].iter().map(|strip| strip.height.denominator.as_ibig());
                inverses[level] =
                    denominators.map(|denominator| field.invert(residues.of(denominator))).collect();
            }
        }
        if inverses.iter().flatten().any(|inverse| inverse.nonzero() != u8::MAX) {
            return None;
        }
        // Row by row, so that a parent's digits are read while they are in the cache.
        let mut updates: Vec<&Update> = plan.updates.iter().collect();
        updates.sort_by_key(|update| update.target);
        let (mut coefficients, mut digits) = ([(); LANES].map(|()| vec![0; plan.places.len()]), Vec::new());
        for update in updates {
            for term in update.start..update.start + update.count {
                let place = plan.places[term] as usize;
                let value = match plan.slots[update.target as usize].row {
                    _ if plan.places[term] == ONE => field.one(),
                    Some(Row::Generator(index, _)) => {
                        residues.of(&tails.layout.claim.generators[*index].terms()[place].1)
                    }
                    Some(Row::Shift(shift) | Row::Pair(shift, _)) => {
                        digits.clear();
                        digits.extend(tails.entry(shift.parent, place).take(weights.len()));
                        let level = tails.layout.place(shift.parent).0;
                        field.mul(field.dot(&digits, weights), inverses[level][place / TILE_WIDTH])
                    }
                    Some(Row::Lead(..)) | None => unreachable!("such a tail has no nodes"),
                };
                coefficients.iter_mut().zip(value.0).for_each(|(list, value)| list[term] = value);
            }
        }
        Some(Self { coefficients, inverses })
    }
}

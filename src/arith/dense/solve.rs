//! Dense linear systems in every lane at once, in a pivot order that is already known.

use std::ops::Range;

use crate::Result;
use crate::arith::{LaneField, LaneMask, Lanes};
use crate::watch::Watch;

/// The rows that are brought to reduced form together. Between such blocks, only B is reduced upwards.
const BLOCK: usize = 48;

/// The rows that are cleared between two polls.
const POLLED_ROWS: usize = if cfg!(test) { 20 } else { 256 };

/// For rows (A | B) of `width` vectors with A square, replaces B by A^-1·B and leaves scratch values in A.
///
/// Returns the mask of the lanes in which a leading minor of A vanishes. Those hold no solution.
pub(crate) fn solve(
    field: &LaneField,
    rows: &mut [Lanes],
    width: usize,
    watch: &dyn Watch,
) -> Result<LaneMask> {
    solve_from(field, rows, width, Sweep::default(), &mut |_, _| Ok(()), watch)
}

/// How far that has come.
#[derive(Default)]
pub(crate) struct Sweep {
    /// The blocks whose pivots are cleared: first from the rows below them, and then in reverse from those above.
    pub(crate) blocks: usize,
    /// The rows from which those of the next block are.
    pub(crate) rows: usize,
    pub(crate) singular: u8,
}

/// The same from the middle. It shows `keep` each state in which it polls.
pub(crate) fn solve_from(
    field: &LaneField,
    rows: &mut [Lanes],
    width: usize,
    mut sweep: Sweep,
    keep: &mut dyn FnMut(&Sweep, &[Lanes]) -> Result<()>,
    watch: &dyn Watch,
) -> Result<LaneMask> {
    let (mut solver, size) = (Solver { field, width, left: Vec::new() }, rows.len() / width);
    let blocks = (0..size).step_by(BLOCK).map(|first| first..size.min(first + BLOCK));
    let down = blocks.clone().map(|pivots| (pivots.end..size, pivots.end, pivots));
    let up = blocks.rev().map(|pivots| (0..pivots.start, size, pivots));
    for (others, start, pivots) in down.chain(up).skip(sweep.blocks) {
        let own = pivots.start * width..pivots.end * width;
        // On the way down, each block has a turn in which it is reduced itself.
        let is_down = others.start > 0;
        while sweep.rows < others.len().max(is_down.into()) {
            let polled = watch.poll();
            keep(&sweep, rows).and(polled)?;
            if sweep.rows == 0 && is_down {
                sweep.singular |= solver.gauss_jordan(&mut rows[own.clone()], pivots.start).data;
            }
            let next = (others.start + sweep.rows) * width
                ..others.end.min(others.start + sweep.rows + POLLED_ROWS) * width;
            let [target, by] = rows.get_disjoint_mut([next, own.clone()]).expect("they are other rows");
            solver.clear(target, by, pivots.clone(), start);
            sweep.rows += POLLED_ROWS;
        }
        (sweep.blocks, sweep.rows) = (sweep.blocks + 1, 0);
    }
    Ok(LaneMask::new(sweep.singular))
}

struct Solver<'a> {
    field: &'a LaneField,
    width: usize,
    left: Vec<Lanes>,
}

impl Solver<'_> {
    /// Halves the rows, so that nearly all of the work is in matrix products. Their first pivot is in column `first`. Returns the lanes in
    /// which a pivot vanishes.
    fn gauss_jordan(&mut self, rows: &mut [Lanes], first: usize) -> LaneMask {
        let count = rows.len() / self.width;
        if count == 1 {
            let pivot = rows[first];
            self.field.scale(&mut rows[first + 1..], self.field.invert(pivot));
            return !pivot.nonzero();
        }
        let (middle, end) = (first + count / 2, first + count);
        let (upper, lower) = rows.split_at_mut(count / 2 * self.width);
        let mut singular = self.gauss_jordan(upper, first);
        self.clear(lower, upper, first..middle, middle);
        singular |= self.gauss_jordan(lower, middle);
        self.clear(upper, lower, middle..end, end);
        singular
    }

    /// Eliminates the pivots of the reduced rows `by` from `target`, on the columns from `start` on.
    fn clear(&mut self, target: &mut [Lanes], by: &[Lanes], pivots: Range<usize>, start: usize) {
        self.left.clear();
        target.chunks(self.width).for_each(|row| self.left.extend_from_slice(&row[pivots.clone()]));
        if self.left.iter().any(|&entry| entry != Lanes::ZERO) {
            self.field.subtract_product(target, &self.left, by, self.width, start..self.width);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{Kernel, Primes};
    use crate::watch::Unwatched;

    #[test]
    fn solutions_satisfy_the_system_and_a_singular_lane_is_named() {
        let mut rng = fastrand::Rng::with_seed(12);
        let field = LaneField::new(Primes::new(2).take().unwrap(), Kernel::best());
        for (size, width) in [(1, 1), (1, 4), (7, 9), (37, 50), (110, 113)] {
            let mut system: Vec<Lanes> =
                (0..size * width).map(|_| field.element([(); 8].map(|()| rng.u32(..)))).collect();
            system[0].0[5] = 0;
            let mut solved = system.clone();
            assert_eq!(solve(&field, &mut solved, width, &Unwatched).unwrap().data, 1 << 5);
            let left: Vec<Lanes> = system.chunks(width).flat_map(|row| &row[..size]).copied().collect();
            field.subtract_product(&mut system, &left, &solved, width, size..width);
            assert_eq!(
                Lanes::any_nonzero(system.chunks(width).flat_map(|row| &row[size..])).data & !(1 << 5),
                0
            );
        }
    }
}

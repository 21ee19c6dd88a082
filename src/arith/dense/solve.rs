//! Dense linear systems in every lane at once, in a pivot order that is already known.

use std::ops::Range;

use crate::Result;
use crate::arith::{LaneField, LaneMask, Lanes};
use crate::watch::Watch;

/// The rows that are brought to reduced form together. Between such blocks, only B is reduced upwards.
const BLOCK: usize = 48;

/// The rows that are cleared between two polls.
const POLLED_ROWS: usize = 256;

/// For rows (A | B) of `width` vectors with A square, replaces B by A^-1·B and leaves scratch values in A.
///
/// Returns the mask of the lanes in which a leading minor of A vanishes. Those hold no solution.
pub(crate) fn solve(
    field: &LaneField,
    rows: &mut [Lanes],
    width: usize,
    watch: &dyn Watch,
) -> Result<LaneMask> {
    let (mut solver, size) =
        (Solver { field, width, left: Vec::new(), singular: LaneMask::ZERO, watch }, rows.len() / width);
    let blocks = (0..size).step_by(BLOCK).map(|first| first..size.min(first + BLOCK));
    for pivots in blocks.clone() {
        let (block, lower) = rows[pivots.start * width..].split_at_mut(pivots.len() * width);
        solver.gauss_jordan(block, pivots.start)?;
        solver.clear(lower, block, pivots.clone(), pivots.end)?;
    }
    for pivots in blocks.rev() {
        let (upper, block) = rows[..pivots.end * width].split_at_mut(pivots.start * width);
        solver.clear(upper, block, pivots, size)?;
    }
    Ok(solver.singular)
}

struct Solver<'a> {
    field: &'a LaneField,
    width: usize,
    left: Vec<Lanes>,
    singular: LaneMask,
    watch: &'a dyn Watch,
}

impl Solver<'_> {
    /// Halves the rows, so that nearly all of the work is in matrix products. Their first pivot is in column `first`.
    fn gauss_jordan(&mut self, rows: &mut [Lanes], first: usize) -> Result<()> {
        let count = rows.len() / self.width;
        if count == 1 {
            let pivot = rows[first];
            self.singular |= !pivot.nonzero();
            self.field.scale(&mut rows[first + 1..], self.field.invert(pivot));
            return Ok(());
        }
        let (middle, end) = (first + count / 2, first + count);
        let (upper, lower) = rows.split_at_mut(count / 2 * self.width);
        self.gauss_jordan(upper, first)?;
        self.clear(lower, upper, first..middle, middle)?;
        self.gauss_jordan(lower, middle)?;
        self.clear(upper, lower, middle..end, end)
    }

    /// Eliminates the pivots of the reduced rows `by` from `target`, on the columns from `start` on.
    fn clear(
        &mut self,
        target: &mut [Lanes],
        by: &[Lanes],
        pivots: Range<usize>,
        start: usize,
    ) -> Result<()> {
        for target in target.chunks_mut(POLLED_ROWS * self.width) {
            self.watch.poll()?;
            self.left.clear();
            target.chunks(self.width).for_each(|row| self.left.extend_from_slice(&row[pivots.clone()]));
            if self.left.iter().any(|&entry| entry != Lanes::ZERO) {
                self.field.subtract_product(target, &self.left, by, self.width, start..self.width);
            }
        }
        Ok(())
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

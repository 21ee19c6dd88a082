//! Dense linear systems in every lane at once, in a pivot order that is already known.

use super::{LaneField, Lanes};

/// For rows (A | B) of `width` vectors with A square, replaces B by A^-1·B and leaves scratch values in A.
///
/// Returns the mask of the lanes in which a leading minor of A vanishes. Those hold no solution.
pub(crate) fn solve(field: &LaneField, rows: &mut [Lanes], width: usize) -> u8 {
    if rows.is_empty() { 0 } else { gauss_jordan(field, rows, width, 0, &mut Vec::new()) }
}

/// Halves the rows, so that nearly all of the work is in matrix products. Their first pivot is in column `first`.
fn gauss_jordan(
    field: &LaneField,
    rows: &mut [Lanes],
    width: usize,
    first: usize,
    left: &mut Vec<Lanes>,
) -> u8 {
    let count = rows.len() / width;
    if count == 1 {
        let pivot = rows[first];
        field.scale(&mut rows[first + 1..], field.invert(pivot));
        return !pivot.nonzero();
    }
    let (middle, end) = (first + count / 2, first + count);
    let (upper, lower) = rows.split_at_mut(count / 2 * width);
    let clear =
        |target: &mut [Lanes], by: &[Lanes], pivots: std::ops::Range<usize>, left: &mut Vec<Lanes>| {
            left.clear();
            target.chunks(width).for_each(|row| left.extend_from_slice(&row[pivots.clone()]));
            field.subtract_product(target, left, by, width, pivots.end..width);
        };
    let mut singular = gauss_jordan(field, upper, width, first, left);
    clear(lower, upper, first..middle, left);
    singular |= gauss_jordan(field, lower, width, middle, left);
    clear(upper, lower, middle..end, left);
    singular
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{Kernel, Primes};

    #[test]
    fn solutions_satisfy_the_system_and_a_singular_lane_is_named() {
        let mut rng = fastrand::Rng::with_seed(12);
        let field = LaneField::new(Primes::new(2).take().unwrap(), Kernel::best());
        for (size, width) in [(1, 1), (1, 4), (7, 9), (37, 50)] {
            let mut system: Vec<Lanes> =
                (0..size * width).map(|_| field.element([(); 8].map(|()| rng.u32(..)))).collect();
            system[0].0[5] = 0;
            let mut solved = system.clone();
            assert_eq!(solve(&field, &mut solved, width), 1 << 5);
            let left: Vec<Lanes> = system.chunks(width).flat_map(|row| &row[..size]).copied().collect();
            field.subtract_product(&mut system, &left, &solved, width, size..width);
            assert_eq!(Lanes::any_nonzero(system.chunks(width).flat_map(|row| &row[size..])) & !(1 << 5), 0);
        }
    }
}

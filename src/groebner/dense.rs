//! Long dense eliminations, which go on from a bookmark.

use std::ops::Range;

use crate::Result;
use crate::arith::{Echelon, LaneField, LaneMask, Lanes, Sweep, solve_from};
use crate::run::{Bookmark, Offer, Wire};
use crate::watch::Watch;

/// A smaller system is not worth looking for a bookmark.
const FEW_ROWS: usize = if cfg!(test) { 4 } else { 512 };

/// Adds `count` rows to an empty echelon form, so many `together`, until its rank is `most`. Returns those that are independent of all
/// before them.
///
/// The bookmark has the number of rows that are added, the independent ones, and the pivots and rows of the form.
pub(crate) fn add_rows(
    echelon: &mut Echelon,
    [count, together, most]: [usize; 3],
    rows: &mut impl FnMut(Range<usize>, &Echelon) -> Result<Vec<Lanes>>,
    mut bookmark: Bookmark,
) -> Result<Vec<usize>> {
    let (mut done, mut useful) = (0, Vec::new());
    if count > FEW_ROWS
        && let Some(((added, independent), pivots, rows)) = bookmark.load()?
    {
        (done, useful) = (added, independent);
        echelon.restore(pivots, rows);
    }
    let mut keep = |echelon: &Echelon, done: usize, useful: &[usize]| {
        let put = |out: &mut Vec<u8>| {
            done.put(out);
            Wire::put_list(useful, out);
            Wire::put_list(echelon.pivots(), out);
            Wire::put_list(echelon.rows(), out);
        };
        if done > 0 && count > FEW_ROWS {
            bookmark.offer(size_of_val(echelon.rows()), Offer::State, put)
        } else {
            Ok(false)
        }
    };
    while done < count && useful.len() < most {
        keep(echelon, done, &useful)?;
        let next = done..count.min(done.saturating_add(together));
        // A run that is being stopped takes a last offer.
        let found = rows(next.clone(), echelon).and_then(|rows| echelon.extend_or_stay(rows));
        let found = found.or_else(|error| keep(echelon, done, &useful).and(Err(error)))?;
        useful.extend(found.into_iter().map(|row| next.start + row));
        done = next.end;
    }
    Ok(useful)
}

/// As [`crate::arith::solve`], for the first `size` rows of the system that `make` gives, which it returns.
///
/// The bookmark has how far that has come, and the whole system.
pub(crate) fn solve_system(
    field: &LaneField,
    [size, width]: [usize; 2],
    make: impl FnOnce() -> Result<Vec<Lanes>>,
    mut bookmark: Bookmark,
    watch: &dyn Watch,
) -> Result<(Vec<Lanes>, LaneMask)> {
    let stored = if size > FEW_ROWS { bookmark.load()? } else { None };
    let (sweep, mut system): (Sweep, Vec<Lanes>) =
        stored.map_or_else(|| Ok((Sweep::default(), make()?)), Result::Ok)?;
    let (square, rest) = system.split_at_mut(size * width);
    let mut keep = |sweep: &Sweep, square: &[Lanes]| {
        let put = |out: &mut Vec<u8>| {
            sweep.put(out);
            (square.len() + rest.len()).put(out);
            [square, rest].into_iter().for_each(|rows| Wire::put_all(rows, out));
        };
        if size > FEW_ROWS {
            bookmark.offer(size_of_val(square), Offer::State, put).map(drop)
        } else {
            Ok(())
        }
    };
    let singular = solve_from(field, square, width, sweep, &mut keep, watch)?;
    bookmark.remove_files().map(|()| (system, singular))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::arith::{Kernel, LANES, solve};
    use crate::run::tests::{by_short_runs, copy_of, saving, stop_anywhere};
    use crate::watch::Unwatched;

    fn field() -> LaneField {
        LaneField::uniform(101, Kernel::best())
    }

    /// Rows of so many vectors, of which every fifth repeats the one before.
    fn matrix([count, width]: [usize; 2], repeats: bool) -> Vec<Lanes> {
        let row = |at: usize| {
            let mut rng = fastrand::Rng::with_seed((at - usize::from(repeats && at % 5 == 4)) as u64);
            (0..width).map(move |_| field().element([(); LANES].map(|()| rng.u32(..101))))
        };
        (0..count).flat_map(row).collect()
    }

    fn values(rows: &[Lanes]) -> Vec<[u32; LANES]> {
        rows.iter().map(|&own| field().values(own)).collect()
    }

    fn form(count: usize, together: usize, options: Options) -> Result<(Vec<usize>, Vec<[u32; LANES]>)> {
        let (field, rows, bookmarks) =
            (field(), matrix([count, 9], true), options.runner.bookmarks("form", |_| ()));
        let mut echelon = Echelon::new(&field, 9 * LANES, &options.runner);
        let mut rows = |range: Range<usize>, _: &Echelon| {
            options.runner.poll().map(|()| rows[9 * range.start..9 * range.end].to_vec())
        };
        let useful = add_rows(&mut echelon, [count, together, 9 * LANES], &mut rows, bookmarks.at(|_| ()))?;
        Ok((useful, values(echelon.rows())))
    }

    fn solution(size: usize, options: Options) -> Result<(Vec<[u32; LANES]>, LaneMask)> {
        let (make, bookmarks) =
            (|| Ok(matrix([size + 1, size + 3], false)), options.runner.bookmarks("system", |_| ()));
        let (system, singular) =
            solve_system(&field(), [size, size + 3], make, bookmarks.at(|_| ()), &options.runner)?;
        Ok((values(&system), singular))
    }

    fn plain_solution(size: usize) -> (Vec<[u32; LANES]>, LaneMask) {
        let mut system = matrix([size + 1, size + 3], false);
        let singular = solve(&field(), &mut system[..size * (size + 3)], size + 3, &Unwatched).unwrap();
        (values(&system), singular)
    }

    #[test]
    fn eliminations_that_are_stopped_end_as_plain_ones() {
        let right = form(100, 100, Options::default()).unwrap();
        assert_eq!(stop_anywhere(&right, |options| form(100, 7, options)), 1);
        assert_eq!(by_short_runs(5, |options| form(100, 7, options)), Some(right));
        assert_eq!(stop_anywhere(&plain_solution(110), |options| solution(110, options)), 1);
        assert_eq!(by_short_runs(5, |options| solution(110, options)), Some(plain_solution(110)));
    }

    #[test]
    fn bookmarks_of_eliminations_are_read() {
        let folder = copy_of("dense-1", 0);
        let options = saving(folder.path(), Options::default());
        assert_eq!(form(20, 7, options.clone()).unwrap(), form(20, 20, Options::default()).unwrap());
        assert_eq!(solution(20, options.clone()).unwrap(), plain_solution(20));
        assert_eq!(options.runner.checkpoint.unwrap().resumed()[1], 2);
    }
}

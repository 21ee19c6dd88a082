//! Linear systems with an unknown for each monomial, and an equation for each coordinate of each point.

use std::array::from_fn;
use std::ops::Range;

use super::products::{Point, Products};
use crate::Result;
use crate::arith::{Echelon, LANES, LaneField, LaneMask, Lanes};
use crate::groebner::dense::{add_rows, solve_system};
use crate::run::{Bookmark, Bookmarks, wire_fields};
use crate::watch::Watch;

/// Where steps are kept, the monomials are added in about so many rounds, of at least so many.
const ROUNDS: [usize; 2] = if cfg!(test) { [4, 2] } else { [48, 128] };

/// Writes the right sides of one equation, from the values of all monomials in it.
type Sides<'a> = &'a dyn Fn(&[Lanes], &mut [Lanes]);

/// Numbered points, made as they are needed.
pub(super) struct Points<'a> {
    pub(super) field: &'a LaneField,
    size: usize,
    /// Takes the number of the point in each lane.
    make: Box<dyn Fn([u64; LANES]) -> Point + 'a>,
    made: Vec<Option<Point>>,
}

impl<'a> Points<'a> {
    /// A list serves either for learning or for solving.
    pub(super) fn new(field: &'a LaneField, size: usize, make: impl Fn([u64; LANES]) -> Point + 'a) -> Self {
        Self { field, size, make: Box::new(make), made: Vec::new() }
    }

    fn values(&mut self, products: &Products, at: usize, number: impl Fn(usize) -> usize) -> Vec<Lanes> {
        self.made.resize_with(self.made.len().max(at + 1), || None);
        let point = self.made[at].get_or_insert_with(|| (self.make)(from_fn(|lane| number(lane) as u64)));
        products.values(self.field, point)
    }
}

/// The monomials that are independent of those before them, and an equation for each on which that shows.
pub(super) struct Equations {
    pub(super) independent: Vec<usize>,
    /// A point and a coordinate. In this order no leading minor vanishes.
    rows: Vec<(usize, usize)>,
}

wire_fields!(Equations: independent, rows);

impl Equations {
    /// Over a field with one prime, whose lanes hold different points. Points are added until the last ones add nothing.
    pub(super) fn learn(
        products: &Products,
        points: &mut Points,
        bookmarks: &Bookmarks,
        watch: &dyn Watch,
    ) -> Result<Self> {
        let (count, size) = (products.len(), points.size);
        let mut samples = (count.div_ceil(size) + 3).div_ceil(LANES);
        loop {
            let mut echelon = Echelon::new(points.field, samples * size * LANES, watch);
            let (mut rows, stride) = (vec![Lanes::ZERO; count * samples * size], samples * size * LANES);
            let entries: &mut [i32] = bytemuck::cast_slice_mut(&mut rows);
            for sample in 0..samples {
                watch.poll()?;
                let values = points.values(products, sample, |lane| sample * LANES + lane);
                for (row, values) in entries.chunks_mut(stride).zip(values.chunks(size)) {
                    for (lane, point) in row[sample * size * LANES..].chunks_mut(size).take(LANES).enumerate()
                    {
                        point.iter_mut().zip(values).for_each(|(entry, value)| *entry = value.0[lane]);
                    }
                }
            }
            let bookmark = bookmarks.at(move |own| _ = own.add(&samples));
            let independent = if bookmark.is_kept() {
                let mut some = |own: Range<usize>, _: &Echelon| {
                    Ok(rows[own.start * samples * size..own.end * samples * size].to_vec())
                };
                add_rows(
                    &mut echelon,
                    [count, (count / ROUNDS[0]).max(ROUNDS[1]), stride],
                    &mut some,
                    bookmark,
                )?
            } else {
                echelon.extend(rows)?
            };
            let rows = Vec::from_iter(echelon.pivots().iter().map(|pivot| (pivot / size, pivot % size)));
            if independent.len() == count || rows.iter().all(|row| row.0 + 2 < samples * LANES) {
                return Ok(Self { independent, rows });
            }
            samples += samples.div_ceil(2);
        }
    }

    /// Keeps the first unknowns.
    pub(super) fn truncate(&mut self, count: usize) {
        self.independent.truncate(count);
        self.rows.truncate(count);
    }

    /// For each of `count` right sides, the coefficients that make it a combination of the independent monomials.
    ///
    /// A lane is dropped if its system is singular, or if a solution fails at one more point. The bookmark is that of these sides.
    pub(super) fn solve(
        &self,
        products: &Products,
        points: &mut Points,
        (count, sides): (usize, Sides),
        dropped: &mut LaneMask,
        bookmark: &Bookmark,
        watch: &dyn Watch,
    ) -> Result<Vec<Vec<Lanes>>> {
        let (rank, size, field) = (self.rows.len(), points.size, points.field);
        let (width, spare) = (rank + count, self.rows.iter().map(|row| row.0 + 1).max().unwrap_or(0));
        let make = || {
            let all = self.rows.iter().copied().chain((0..size).map(|coordinate| (spare, coordinate)));
            let mut all = Vec::from_iter(all.zip(0..));
            all.sort_unstable();
            let (mut system, mut equation) = (vec![Lanes::ZERO; all.len() * width], Vec::new());
            for same in all.chunk_by(|a, b| a.0.0 == b.0.0) {
                watch.poll()?;
                let values = points.values(products, same[0].0.0, |_| same[0].0.0);
                for &((_, coordinate), row) in same {
                    equation.clear();
                    equation.extend(values[coordinate..].iter().step_by(size));
                    let (left, right) = system[row * width..][..width].split_at_mut(rank);
                    left.iter_mut().zip(&self.independent).for_each(|(entry, &at)| *entry = equation[at]);
                    sides(&equation, right);
                }
            }
            Ok(system)
        };
        let (mut system, singular) =
            solve_system(field, [rank, width], make, bookmark.inner(|own| _ = own.add(self)), watch)?;
        let (square, checks) = system.split_at_mut(rank * width);
        *dropped |= singular;
        let left = Vec::from_iter(checks.chunks(width).flat_map(|row| &row[..rank]).copied());
        field.subtract_product(checks, &left, square, width, rank..width);
        *dropped |= Lanes::any_nonzero(checks.chunks(width).flat_map(|row| &row[rank..]));
        Ok((rank..width).map(|side| square.chunks(width).map(|row| row[side]).collect()).collect())
    }
}

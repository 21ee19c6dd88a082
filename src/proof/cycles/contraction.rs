//! Cycles that need no lifting, because they are boundaries or contractions of cycles that are known to lift.
//!
//! Taking a variable out of each wedge anticommutes with the Koszul differential, and is defined over the integers.

use std::ops::Range;

use fastrand::Rng;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::Result;
use crate::arith::{Echelon, LANES, LaneField, Lanes, SparseRow, TILE, TILE_WIDTH};
use crate::groebner::dense::add_rows;
use crate::groebner::syzygies::{
    Cell, Circuit, Coefficients, Evaluator, Koszul, Level, ROWS, ZERO_BATCH, as_rows, sign,
};
use crate::run::{Bookmark, Offer, Wire};

/// The batches of cycles that are expanded at once.
const BATCHES: usize = 2;

fn random(field: &LaneField, rng: &mut Rng) -> [Lanes; TILE] {
    [(); TILE].map(|()| field.element([(); LANES].map(|()| rng.u32(..))))
}

/// The span of some cycles of a level modulo the prime, by their coefficients at its free cells.
pub(super) struct Span<'a> {
    koszul: &'a Koszul<'a>,
    level: &'a Level<'a>,
    echelon: Echelon<'a>,
    rng: Rng,
}

impl<'a> Span<'a> {
    pub(super) fn new(koszul: &'a Koszul<'a>, level: &'a Level<'a>) -> Self {
        let echelon = Echelon::new(koszul.coefficients.field, level.free.len(), koszul.watch);
        Self { koszul, level, echelon, rng: Rng::with_seed(0) }
    }

    pub(super) fn is_whole(&self) -> bool {
        self.echelon.pivots().len() == self.level.free.len()
    }

    /// The positions among the free cells whose cycles complete it.
    pub(super) fn pivots(&self) -> &[usize] {
        self.echelon.pivots()
    }

    /// They come first.
    pub(super) fn add_boundaries(&mut self, upper: &Level, bookmark: Bookmark) -> Result<()> {
        let (differential, all) = (upper.circuit.transposed(), Vec::from_iter(0..self.level.free.len()));
        let (map, cells) = (differential.modulo(self.koszul.coefficients), &upper.rank.minor.outputs);
        let mut rows = |own: Range<usize>, echelon: &Echelon| {
            map.rows(&cells[own], &all, echelon.stride(), self.koszul.watch)
        };
        add_rows(&mut self.echelon, [cells.len(), ROWS, all.len()], &mut rows, bookmark).map(drop)
    }

    /// Goes on from the span in a bookmark, and returns the number of sources that it has had.
    pub(super) fn resume(&mut self, bookmark: &mut Bookmark) -> Result<Option<usize>> {
        let Some((sources, pivots, rows)) = bookmark.load::<(_, Vec<_>, _)>()? else { return Ok(None) };
        // The cycles of the earlier run would add nothing.
        self.rng = Rng::with_seed(pivots.len() as u64 + 1);
        self.echelon.restore(pivots, rows);
        Ok(Some(sources))
    }

    fn offer(&self, sources: usize, bookmark: &mut Bookmark) -> Result<bool> {
        bookmark.offer(size_of_val(self.echelon.rows()), Offer::State, |out| {
            sources.put(out);
            Wire::put_list(self.echelon.pivots(), out);
            Wire::put_list(self.echelon.rows(), out);
        })
    }

    /// Adds random contractions of the cycles of `source` by the `variables`, until they give nothing new. So many sources came `before`.
    pub(super) fn add_contractions(
        &mut self,
        source: &Level,
        variables: &[usize],
        before: usize,
        bookmark: &mut Bookmark,
    ) -> Result<()> {
        self.offer(before, bookmark)?;
        let (coefficients, watch) = (self.koszul.coefficients, self.koszul.watch);
        let contraction = Contraction::new(self.koszul, source, self.level, variables)?;
        let maps =
            [&contraction.expansion, &contraction.projection].map(|circuit| circuit.modulo(coefficients));
        let dependence = (0..source.rank())
            .flat_map(|row| source.free.iter().map(move |&at| source.rank.echelon.row(row)[at]));
        let dependence = Vec::from_iter(dependence);
        // A cycle has about as many independent contractions as its wedges have variables.
        let uses = source.cells[0].wedge.count_ones().div_ceil(2).min(variables.len() as u32) as usize;
        while !self.is_whole() {
            let (stride, lacking) =
                (self.echelon.stride(), self.level.free.len() - self.echelon.pivots().len());
            let seeds = Vec::from_iter(
                (0..lacking.div_ceil(uses * TILE_WIDTH).min(BATCHES)).map(|_| self.rng.fork()),
            );
            let rows = |mut rng: Rng| {
                watch.poll()?;
                let mut chains = maps[0]
                    .values(|cells| random_cycles(coefficients.field, source, &dependence, &mut rng, cells));
                let rows = (0..uses.min(lacking.div_ceil(TILE_WIDTH))).flat_map(|_| {
                    contraction.rows(chains.tiles(), &maps[1], coefficients.field, &mut rng, stride)
                });
                Ok(Vec::from_iter(rows))
            };
            let rows: Result<Vec<Vec<Lanes>>> = seeds.into_par_iter().map(rows).collect();
            // A run that is being stopped takes a last offer.
            let found = rows.and_then(|rows| self.echelon.extend_or_stay(rows.concat()));
            if self.offer(before, bookmark).and(found)?.is_empty() {
                break;
            }
        }
        Ok(())
    }
}

/// Sets a batch of random cycles. `dependence` has the rows of the level's echelon form at its free cells.
fn random_cycles(
    field: &LaneField,
    level: &Level,
    dependence: &[i32],
    rng: &mut Rng,
    cells: &mut [[Lanes; TILE]],
) {
    let free = Vec::from_iter(level.free.iter().map(|_| random(field, rng)));
    let mut bound = vec![ZERO_BATCH; level.rank()];
    field.subtract_product(bound.as_flattened_mut(), dependence, free.as_flattened(), TILE, 0..TILE);
    let places = level.free.iter().chain(&level.rank.minor.outputs);
    places.zip(free.into_iter().chain(bound)).for_each(|(&cell, values)| cells[cell] = values);
}

/// The way from a cycle on the critical cells of one level to its contractions on the free cells of another.
struct Contraction {
    /// Its unknowns are the coefficients of the whole Koszul cycle.
    expansion: Circuit,
    /// From the cells that a contraction can have.
    projection: Circuit,
    /// For each of those, its terms: an unknown of the expansion, a variable, and whether the sign is -1.
    terms: Vec<Vec<(u32, u8, bool)>>,
}

impl Contraction {
    fn new(koszul: &Koszul, source: &Level, target: &Level, variables: &[usize]) -> Result<Self> {
        let mut whole = koszul.reduction([].iter(), false);
        whole.boundaries(&source.cells)?;
        let (circuit, inner) = (whole.finish(), whole.keys.len());
        let (mut reduction, mut places) = (koszul.reduction(target.free_cells(), true), FxHashMap::default());
        let mut terms = Vec::<Vec<_>>::new();
        for unknown in 0..circuit.len() {
            let upper = match unknown.checked_sub(inner) {
                Some(critical) => Some((source.cells[critical].clone(), false)),
                None => whole.upper(unknown)?,
            };
            let Some((Cell { wedge, monomial }, flipped)) = upper else { continue };
            let mut cell = Cell { wedge, monomial };
            for &variable in variables.iter().filter(|&variable| wedge >> variable & 1 == 1) {
                cell.wedge = wedge ^ 1 << variable;
                let Some(key) = reduction.reaching(&cell)? else { continue };
                let place = *places.entry(key).or_insert(terms.len());
                if place == terms.len() {
                    reduction.output([(key, Coefficients::ONE)])?;
                    terms.push(Vec::new());
                }
                let is_negative = sign(wedge, variable, flipped) == Coefficients::MINUS_ONE;
                terms[place].push((circuit.mirrored(unknown) as u32, variable as u8, is_negative));
            }
        }
        Ok(Self { expansion: circuit.transposed(), projection: reduction.finish().transposed(), terms })
    }

    /// The contractions of a batch of cycles by one random combination of the variables.
    fn rows(
        &self,
        chains: &[[Lanes; TILE]],
        projection: &Evaluator,
        field: &LaneField,
        rng: &mut Rng,
        stride: usize,
    ) -> Vec<Lanes> {
        let weights = [(); 4].map(|()| random(field, rng));
        let weights: &[i32] = bytemuck::cast_slice(&weights);
        let (mut coefficients, mut columns) = (Vec::new(), Vec::new());
        let places = Vec::from_iter(0..weights.len() as u32);
        let images = projection.apply(|cells| {
            for (cell, terms) in cells.iter_mut().zip(&self.terms) {
                coefficients.clear();
                columns.clear();
                for &(unknown, variable, is_negative) in terms {
                    let weight = weights[usize::from(variable)];
                    coefficients.push(if is_negative { -weight } else { weight });
                    columns.push(unknown);
                }
                let row = SparseRow {
                    coefficients: &coefficients,
                    places: &places[..terms.len()],
                    columns: &columns,
                };
                *cell = field.subtract_gathered(&ZERO_BATCH, row, chains);
            }
        });
        as_rows(images.iter(), TILE_WIDTH, stride)
    }
}

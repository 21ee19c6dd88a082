//! The complex of the critical cells of one degree, or of one finer degree.

use super::{Cell, Circuit, Koszul, Rank};
use crate::Result;
use crate::run::{Bookmark, Notebook};

/// One homological degree, with the differential that leaves it.
pub(crate) struct Level<'a> {
    pub(crate) cells: Vec<Cell>,
    /// The transposed differential. Its inputs are the free cells of the level below, and its outputs are `cells`.
    pub(crate) circuit: Circuit,
    pub(crate) rank: Rank<'a>,
    /// The cells whose coefficients in a cycle can be chosen at will. They determine the others.
    pub(crate) free: Vec<usize>,
}

impl Level<'_> {
    pub(crate) fn free_cells(&self) -> impl Iterator<Item = &Cell> {
        self.free.iter().map(|&cell| &self.cells[cell])
    }

    pub(crate) fn rank(&self) -> usize {
        self.rank.minor.inputs.len()
    }
}

pub(crate) struct Strand<'a> {
    /// The homological degree of the first level.
    pub(crate) lowest: usize,
    pub(crate) levels: Vec<Level<'a>>,
}

impl<'a> Strand<'a> {
    /// Each level has two pieces in the notebook: its circuit and its rank.
    pub(crate) fn new(
        koszul: &Koszul<'a>,
        mut cells: Vec<Cell>,
        notebook: &mut Notebook,
        bookmark: &Bookmark,
    ) -> Result<Self> {
        let level_of = |cell: &Cell| cell.wedge.count_ones() as usize;
        cells.sort_by_key(level_of);
        let lowest = cells.first().map_or(0, level_of);
        let (mut cells, mut levels) = (cells.into_iter().peekable(), Vec::<Level>::new());
        while cells.peek().is_some() {
            let level = lowest + levels.len();
            let cells = Vec::from_iter(std::iter::from_fn(|| cells.next_if(|cell| level_of(cell) == level)));
            let circuit = notebook.piece(|| {
                // A boundary is a cycle, so its free cells are enough.
                let mut reduction =
                    koszul.reduction(levels.last().into_iter().flat_map(Level::free_cells), true);
                if reduction.keys.is_empty() {
                    cells.iter().try_for_each(|_| reduction.output([]))?;
                } else {
                    reduction.boundaries(&cells)?;
                }
                Ok(reduction.finish())
            })?;
            let rank = Rank::of(
                &circuit,
                koszul.coefficients,
                (notebook, bookmark.inner(move |own| _ = own.add(&level))),
                koszul.watch,
            )?;
            let free = rank.minor.transposed().other_inputs(cells.len());
            levels.push(Level { cells, circuit, rank, free });
        }
        Ok(Self { lowest, levels })
    }

    /// The dimension of the homology at one of `levels`.
    pub(crate) fn homology(&self, index: usize) -> usize {
        self.levels[index].free.len() - self.levels.get(index + 1).map_or(0, Level::rank)
    }

    pub(crate) fn level(&self, homological_degree: usize) -> Option<&Level<'a>> {
        self.levels.get(homological_degree.checked_sub(self.lowest)?)
    }
}

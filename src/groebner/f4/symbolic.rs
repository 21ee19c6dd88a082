//! Symbolic preprocessing: the rows and columns of one matrix.

use rayon::prelude::*;
use smallvec::SmallVec;

use super::keys::{Keys, Packed, Unpacked};
use super::numbering::{Numbering, UNSEEN};
use super::store::Store;
use crate::poly::{Monomial, MonomialIdeal, TermOrder};
use crate::watch::Watch;
use crate::{Error, Result};

/// A monomial times a stored polynomial.
#[derive(Clone, Copy, Default)]
pub(super) struct Row {
    pub(super) poly: u32,
    /// The column of its first term.
    pub(super) lead: u32,
    /// The multiple of the polynomial's support that holds the other terms.
    pub(super) shift: u32,
}

/// Columns run from the largest monomial to the smallest.
pub(super) struct Matrix {
    /// The monomial of each column that has no reducer.
    pub(super) monomials: Vec<Monomial>,
    /// For each multiple of a support, the columns of those of its monomials that some row has.
    pub(super) shifts: Vec<Vec<u32>>,
    /// For each column, the monic row that begins there, if the leading ideal holds its monomial.
    pub(super) reducers: Vec<Option<Row>>,
    /// The rows to reduce.
    pub(super) rows: Vec<Row>,
}

/// What reduces the rows of a matrix.
#[derive(Clone, Copy)]
pub(super) struct Basis<'a> {
    pub(super) store: &'a Store,
    pub(super) leads: &'a MonomialIdeal,
    /// The polynomial of each of those.
    pub(super) polys: &'a [u32],
    pub(super) order: &'a TermOrder,
}

/// The most rows that are looked up together, on all threads, before the new columns among them are added.
const WAVE: usize = 2048;

/// The fewest rows of a wave, and the fewest multiples of supports that one thread takes.
const GRAIN: usize = 16;

/// The most columns whose reducers are looked for together.
const SEARCHED: usize = 1 << 15;

/// Marks a place that has been looked up in vain in this wave.
const MISSED: u32 = UNSEEN - 1;

/// A matrix whose columns are still in the order in which they were met.
struct Builder<'a, K: Keys> {
    store: &'a Store,
    keys: K,
    columns: Numbering<K::Key>,
    /// The support and the cofactor of each shift.
    origins: Numbering<(u32, K::Key)>,
    shifts: Vec<Vec<u32>>,
    /// The number of rows so far.
    rows: usize,
    watch: &'a dyn Watch,
}

impl<K: Keys> Builder<'_, K> {
    /// Fills in `columns` for some rows of one shift, and returns the places whose monomial has no column yet.
    fn look_up(&self, rows: &[Row], columns: &mut Vec<u32>) -> Result<SmallVec<[u32; 6]>> {
        let (support, cofactor) = &self.origins.keys()[rows[0].shift as usize];
        let (support, mut missed) = (self.store.support(*support), SmallVec::new());
        let places = || rows.iter().map(|row| &self.store.poly(row.poly).places);
        let span = places().filter_map(|places| places.first()).max().map_or(0, |&last| last as usize + 1);
        columns.reserve_exact(span.saturating_sub(columns.len()));
        columns.resize(span.max(columns.len()), UNSEEN);
        for places in places() {
            for &place in places.iter() {
                let column = &mut columns[place as usize];
                if *column == UNSEEN {
                    *column = self.columns.get(&self.keys.product(support[place as usize], cofactor)?);
                    if *column == UNSEEN {
                        *column = MISSED;
                        missed.push(place);
                    }
                }
            }
        }
        Ok(missed)
    }

    /// Gives a column to every term of the rows.
    fn add_wave(&mut self, rows: &[Row]) -> Result<()> {
        let mut rows = rows.to_vec();
        rows.sort_unstable_by_key(|row| row.shift);
        let mut groups: Vec<(&[Row], Vec<u32>)> = rows
            .chunk_by(|a, b| a.shift == b.shift)
            .map(|rows| (rows, std::mem::take(&mut self.shifts[rows[0].shift as usize])))
            .collect();
        let look_up = |(rows, columns): &mut (&[Row], Vec<u32>)| self.look_up(rows, columns);
        let missed: Vec<Result<_>> = groups.par_iter_mut().with_min_len(GRAIN).map(look_up).collect();
        for ((rows, mut columns), missed) in groups.into_iter().zip(missed) {
            let (support, cofactor) = &self.origins.keys()[rows[0].shift as usize];
            for place in missed? {
                let monomial = self.keys.product(self.store.support(*support)[place as usize], cofactor)?;
                columns[place as usize] = self.columns.add(monomial);
            }
            self.shifts[rows[0].shift as usize] = columns;
            if self.columns.keys().len() >= 1 << 31 {
                return Err(Error::Limit("a matrix is past the limit of 2^31 columns".into()));
            }
        }
        Ok(())
    }

    /// The rows that are the multiples of these polynomials which begin in these columns.
    fn rows(&mut self, multiples: &[(u32, u32)]) -> Result<Vec<Row>> {
        let row = |&(poly, lead): &(u32, u32)| {
            let stored = self.store.poly(poly);
            let cofactor = self.keys.quotient(&self.columns.keys()[lead as usize], stored.lead);
            Row { poly, lead, shift: self.origins.add((stored.support, cofactor)) }
        };
        let rows: Vec<Row> = multiples.iter().map(row).collect();
        self.shifts.resize(self.origins.keys().len(), Vec::new());
        let mut rest = &rows[..];
        while !rest.is_empty() {
            self.watch.poll()?;
            // The first rows of a matrix bring most of its columns, so waves begin small.
            let wave;
            (wave, rest) = rest.split_at(rest.len().min((self.rows / 2).clamp(GRAIN, WAVE)));
            self.add_wave(wave)?;
            self.rows += wave.len();
        }
        Ok(rows)
    }
}

impl Matrix {
    /// The matrix that reduces the multiples of some polynomials that have the given leading monomials. The store is
    /// packed for the degree of those, and no term of a row has a higher one.
    pub(super) fn new(basis: Basis, multiples: &[(u32, &Monomial)], watch: &dyn Watch) -> Result<Self> {
        let Basis { store, leads, order, .. } = basis;
        match store.layout() {
            Some(layout) if layout.is_narrow() => {
                Self::with(Packed::<u64>::new(layout, store, leads), basis, multiples, watch)
            }
            Some(layout) => Self::with(Packed::<u128>::new(layout, store, leads), basis, multiples, watch),
            None => Self::with(Unpacked { stored: store.monomials(), leads, order }, basis, multiples, watch),
        }
    }

    fn with(
        keys: impl Keys,
        basis: Basis,
        multiples: &[(u32, &Monomial)],
        watch: &dyn Watch,
    ) -> Result<Self> {
        let (columns, origins) = (Numbering::new(), Numbering::new());
        let mut builder =
            Builder { store: basis.store, keys, columns, origins, shifts: Vec::new(), rows: 0, watch };
        let column = |&(poly, lead): &(u32, &Monomial)| (poly, builder.columns.add(builder.keys.key(lead)));
        let wanted: Vec<_> = multiples.iter().map(column).collect();
        let mut rows = builder.rows(&wanted)?;

        let (mut found, mut visited) = (Vec::new(), 0);
        while visited < builder.columns.keys().len() {
            let (keys, met) = (&builder.keys, builder.columns.keys());
            let reducer =
                |column: usize| Some((basis.polys[keys.least_divisor(&met[column])?], column as u32));
            let end = met.len().min(visited + SEARCHED);
            let mut wanted: Vec<_> =
                (visited..end).into_par_iter().with_min_len(512).filter_map(reducer).collect();
            // The multiples of one polynomial then follow each other, and those of one support are close.
            wanted.sort_unstable();
            visited = end;
            found.extend(builder.rows(&wanted)?);
        }

        let Builder { keys, columns, mut shifts, .. } = builder;
        let falling = keys.falling(columns.keys());
        let mut places = vec![0; visited];
        falling.iter().zip(0..).for_each(|(&met, place)| places[met as usize] = place);
        renumber(&mut shifts, |column| places.get(column).copied());
        rows.iter_mut().chain(&mut found).for_each(|row| row.lead = places[row.lead as usize]);
        let mut reducers = vec![None; visited];
        found.into_iter().for_each(|row| reducers[row.lead as usize] = Some(row));
        let monomial = |(&met, reducer): (&u32, &Option<Row>)| match reducer {
            Some(_) => Monomial::one(),
            None => keys.monomial(&columns.keys()[met as usize]),
        };
        let monomials = falling.par_iter().zip(&reducers).with_min_len(2048).map(monomial).collect();
        Ok(Self { monomials, shifts, reducers, rows })
    }

    /// Each term of a row is looked up once, and takes part in a pass for every few hundred rows.
    pub(super) fn work(&self, store: &Store) -> u64 {
        let rows = self.reducers.iter().flatten().chain(&self.rows);
        let terms: usize = rows.map(|row| store.poly(row.poly).coefficients.len()).sum();
        (terms * (1 + self.rows.len() / 256) + 30 * self.monomials.len()) as u64
    }
}

/// `place` gives the new number of a column, and `None` for what is no column.
pub(super) fn renumber(shifts: &mut [Vec<u32>], place: impl Fn(usize) -> Option<u32> + Sync) {
    shifts.par_iter_mut().with_min_len(256).for_each(|shift| {
        shift.iter_mut().for_each(|column| *column = place(*column as usize).unwrap_or(UNSEEN));
    });
}

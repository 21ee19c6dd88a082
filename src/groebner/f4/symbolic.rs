//! Symbolic preprocessing: the rows and columns of one degree's matrix.

use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::store::Store;
use crate::poly::{Critical, Monomial, MonomialIdeal, TermOrder};
use crate::watch::Watch;
use crate::{Error, Result};

/// A monomial times a stored polynomial.
#[derive(Clone, Default)]
pub(super) struct Row {
    pub(super) poly: u32,
    /// The column of each term, rising.
    pub(super) columns: Box<[u32]>,
}

/// Columns run from the largest monomial to the smallest.
pub(super) struct Matrix {
    pub(super) monomials: Vec<Monomial>,
    /// For each column, the monic row that begins there, if the leading ideal holds its monomial.
    pub(super) reducers: Vec<Option<Row>>,
    /// The rows to reduce.
    pub(super) rows: Vec<Row>,
}

/// The columns so far, in the order in which they were met.
struct Columns<'a> {
    store: &'a Store,
    monomials: Vec<Monomial>,
    index: Index,
    /// The number of rows so far.
    rows: usize,
    watch: &'a dyn Watch,
}

enum Index {
    /// A product is found by adding two keys, without being formed.
    Packed(FxHashMap<u64, u32>),
    General(FxHashMap<Monomial, u32>),
}

const UNSEEN: u32 = u32::MAX;

/// The most rows that are looked up together, on all threads, before the new columns among them are added.
const WAVE: usize = 1024;

/// The fewest of those that one thread takes.
const GRAIN: usize = 16;

/// The most columns whose reducers are looked for together.
const SEARCHED: usize = 1 << 15;

/// Room for the columns of a small matrix.
const COLUMNS: usize = 256;

impl Columns<'_> {
    /// The row, and those of its terms whose monomial has no column yet.
    fn look_up(&self, poly: u32, cofactor: &Monomial) -> Result<(Row, SmallVec<[u32; 16]>)> {
        let terms = self.store.monomials(poly);
        let or_unseen = |column: Option<&u32>| column.copied().unwrap_or(UNSEEN);
        let columns: Box<[u32]> = match &self.index {
            Index::Packed(index) => {
                let shift = self.store.key_layout().key(cofactor);
                terms.map(|(_, key)| or_unseen(index.get(&key.wrapping_add(shift)))).collect()
            }
            Index::General(index) => terms
                .map(|(monomial, _)| Ok(or_unseen(index.get(&monomial.mul(cofactor)?))))
                .collect::<Result<_>>()?,
        };
        let mut unseen = SmallVec::new();
        if columns.contains(&UNSEEN) {
            unseen.extend((0..).zip(&columns).filter(|term| *term.1 == UNSEEN).map(|term| term.0));
        }
        Ok((Row { poly, columns }, unseen))
    }

    /// Gives a column to each of the terms `unseen`.
    fn add_unseen(&mut self, row: &mut Row, unseen: &[u32], cofactor: &Monomial) -> Result<()> {
        if unseen.is_empty() {
            return Ok(());
        }
        let shift = self.store.key_layout().key(cofactor);
        for &term in unseen {
            let ((monomial, key), fresh) =
                (self.store.monomial_at(row.poly, term as usize), self.monomials.len() as u32);
            let column = match &mut self.index {
                Index::Packed(index) => *index.entry(key.wrapping_add(shift)).or_insert(fresh),
                Index::General(index) => *index.entry(monomial.mul(cofactor)?).or_insert(fresh),
            };
            if column == fresh {
                self.monomials.push(monomial.mul(cofactor)?);
            }
            row.columns[term as usize] = column;
        }
        if self.monomials.len() >= 1 << 31 {
            return Err(Error::Limit("a matrix is past the limit of 2^31 columns".into()));
        }
        Ok(())
    }

    fn rows(&mut self, multiples: &[(u32, Monomial)]) -> Result<Vec<Row>> {
        let mut rows = Vec::with_capacity(multiples.len());
        while rows.len() < multiples.len() {
            self.watch.poll()?;
            // The first rows of a matrix bring most of its columns, so waves begin small.
            let rest = &multiples[rows.len()..];
            let wave = &rest[..rest.len().min(((self.rows + rows.len()) / 2).clamp(GRAIN, WAVE))];
            let found: Vec<Result<_>> =
                wave.par_iter().with_min_len(GRAIN).map(|(poly, m)| self.look_up(*poly, m)).collect();
            for (found, (_, cofactor)) in found.into_iter().zip(wave) {
                let (mut row, unseen) = found?;
                self.add_unseen(&mut row, &unseen, cofactor)?;
                rows.push(row);
            }
        }
        self.rows += rows.len();
        Ok(rows)
    }
}

impl Matrix {
    /// Each term of a row is looked up once, and takes part in a pass for every few hundred rows.
    pub(super) fn work(&self) -> u64 {
        let terms: usize =
            self.reducers.iter().flatten().chain(&self.rows).map(|row| row.columns.len()).sum();
        (terms * (1 + self.rows.len() / 256) + 30 * self.monomials.len()) as u64
    }

    /// The matrix that reduces the generators `due` and the pairs `critical`, all of one degree.
    pub(super) fn new(
        store: &Store,
        leads: &MonomialIdeal,
        degree: u64,
        due: &[u32],
        critical: &[Critical],
        order: &TermOrder,
        watch: &dyn Watch,
    ) -> Result<Self> {
        let packed = store.key_layout().separates(degree);
        let index = if packed {
            Index::Packed(FxHashMap::with_capacity_and_hasher(COLUMNS, FxBuildHasher))
        } else {
            Index::General(FxHashMap::default())
        };
        let mut columns = Columns { store, monomials: Vec::with_capacity(COLUMNS), index, rows: 0, watch };
        let multiple =
            |element: usize, lead: &Monomial| (store.basis_poly(element), lead.colon(store.lead(element)));

        // The first member of a pair is the reducer of its lcm, so the others are the rows.
        let members = critical
            .iter()
            .flat_map(|pair| pair.members[1..].iter().map(|&e| multiple(e as usize, &pair.lcm)));
        let wanted: Vec<_> =
            due.iter().map(|&generator| (generator, Monomial::one())).chain(members).collect();
        let mut rows = columns.rows(&wanted)?;

        let (mut reducers, mut visited) = (Vec::new(), 0);
        while visited < columns.monomials.len() {
            let reducer = |monomial: &Monomial| Some(multiple(leads.least_divisor(monomial)?, monomial));
            let end = columns.monomials.len().min(visited + SEARCHED);
            let wanted: Vec<_> =
                columns.monomials[visited..end].par_iter().with_min_len(256).filter_map(reducer).collect();
            visited = end;
            reducers.extend(columns.rows(&wanted)?);
        }

        let (mut place, mut monomials) = (vec![0; visited], Vec::with_capacity(visited));
        for met in order.falling(&columns.monomials) {
            place[met] = monomials.len() as u32;
            monomials.push(std::mem::take(&mut columns.monomials[met]));
        }
        let renumber =
            |row: &mut Row| row.columns.iter_mut().for_each(|column| *column = place[*column as usize]);
        rows.par_iter_mut().chain(&mut reducers).with_min_len(256).for_each(renumber);
        let mut by_column = vec![None; monomials.len()];
        for reducer in reducers {
            let lead = reducer.columns[0] as usize;
            by_column[lead] = Some(reducer);
        }
        Ok(Self { monomials, reducers: by_column, rows })
    }
}

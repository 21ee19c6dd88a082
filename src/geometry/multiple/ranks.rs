//! Where a matrix of forms drops rank, from few of its minors.
//!
//! At a point where a minor is not zero, the rank is its size exactly if all minors that border it vanish (Kronecker).
//! So if some minors of one size have the zeros of all of that size, those that border them do for the next size. That
//! chain begins at a size for which a few random minors have no common zero modulo a prime, and so none over Q.

use std::collections::BTreeSet;

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::arith::{TEST_PRIME, word};
use crate::poly::{Field, GradedMatrix, Minor, Monomial, RawPoly, Ring, Spread, TermOrder};
use crate::run::{Runner, Subject};
use crate::watch::Watch;
use crate::{Ideal, Result};

pub(super) struct Ranks<'a> {
    /// An ideal of the ring of the entries, from which the results are derived.
    parent: &'a Ideal,
    matrix: GradedMatrix,
    /// The matrix modulo a prime, where the choices are made.
    reduced: GradedMatrix,
    levels: FxHashMap<usize, Level>,
}

/// Minors of one size that have the zeros of all of that size.
struct Level {
    minors: Vec<Minor>,
    /// Their ideal, unless it is known to have no zeros.
    ideal: Option<Ideal>,
}

/// Minors, and the ideal that they generate.
struct Selection {
    minors: Vec<Minor>,
    ideal: Ideal,
    /// All that were offered.
    seen: FxHashSet<Minor>,
}

impl<'a> Ranks<'a> {
    pub(super) fn new(parent: &'a Ideal, matrix: GradedMatrix) -> Self {
        let field = if matrix.field == Field::Rational { Field::Prime(TEST_PRIME) } else { matrix.field };
        let mut reduced = GradedMatrix { field, ..matrix.clone() };
        for entry in reduced.columns.iter_mut().flatten() {
            *entry = RawPoly::new(std::mem::take(entry).into_terms(), TermOrder::GREVLEX, field);
        }
        let first = Level { minors: vec![Minor::default()], ideal: None };
        Self { parent, matrix, reduced, levels: FxHashMap::from_iter([(0, first)]) }
    }

    /// An ideal of the points where the rank is below `size`. `None` means that there is no such point.
    pub(super) fn below(&mut self, size: usize) -> Result<Option<Ideal>> {
        let mut waiting = Vec::new();
        for size in (0..=size).rev() {
            if self.levels.contains_key(&size) {
                break;
            }
            let (sample, is_all) = self.sample(size)?;
            if sample.is_empty()? {
                self.levels.insert(size, Level { minors: sample.minors, ideal: None });
                break;
            }
            waiting.push((size, sample, is_all));
            if is_all {
                break;
            }
        }
        for (size, sample, is_all) in waiting.into_iter().rev() {
            let needed = if is_all { self.all(size) } else { self.borders(&self.levels[&(size - 1)].minors) };
            let level = self.complete(sample, needed)?;
            self.levels.insert(size, level);
        }
        Ok(self.levels[&size].ideal.clone())
    }

    /// Random minors modulo the prime, until they have no zeros or more add nothing, and whether all have been tried.
    fn sample(&self, size: usize) -> Result<(Selection, bool)> {
        let GradedMatrix { variables, field, .. } = self.reduced;
        let mut sample = Selection::new(self.parent.derive(&Ring::unnamed(variables, field), Vec::new()));
        let choices = |among: usize| {
            among.checked_sub(size).map_or(0, |rest| Monomial::count(rest as u64 + 1, size as u64))
        };
        let total = choices(self.matrix.height()).saturating_mul(choices(self.matrix.width()));
        if total <= 8 * variables as u64 || size == 1 {
            sample.offer(&self.reduced, self.all(size))?;
            return Ok((sample, true));
        }
        let mut rng = Rng::with_seed(size as u64);
        loop {
            let mut minors = Vec::new();
            for _ in 0..(2 * variables).max(sample.minors.len()) {
                self.parent.runner().poll()?;
                minors.extend(self.random_minor(size, &mut rng));
            }
            if !sample.offer(&self.reduced, minors)? || sample.is_empty()? {
                return Ok((sample, false));
            }
        }
    }

    /// The level whose ideal holds the `needed` minors. Over Q the prime only says which to begin with.
    fn complete(&self, mut sample: Selection, needed: Vec<Minor>) -> Result<Level> {
        sample.offer(&self.reduced, needed.clone())?;
        if sample.is_empty()? {
            return Ok(Level { minors: sample.minors, ideal: None });
        }
        if self.matrix.field != Field::Rational {
            let ideal = self.parent.derive_basis(self.parent.ring(), sample.ideal.basis()?.to_vec());
            return Ok(Level { minors: sample.minors, ideal: Some(ideal) });
        }
        let mut exact = Selection::new(self.parent.clone());
        exact.offer(&self.matrix, sample.minors)?;
        exact.offer(&self.matrix, needed)?;
        Ok(Level { minors: exact.minors, ideal: Some(exact.ideal) })
    }

    fn all(&self, size: usize) -> Vec<Minor> {
        let (rows, columns) = (subsets(self.matrix.height(), size), subsets(self.matrix.width(), size));
        let with = |rows: &Vec<usize>| {
            Vec::from_iter(
                columns.iter().map(|columns| Minor { rows: rows.clone(), columns: columns.clone() }),
            )
        };
        rows.iter().flat_map(with).collect()
    }

    /// The minors with one more row and column than one of these.
    fn borders(&self, minors: &[Minor]) -> Vec<Minor> {
        let larger = |set: &[usize], count: usize| {
            let with = |new: usize| {
                set.binary_search(&new).err().map(|at| [&set[..at], &[new], &set[at..]].concat())
            };
            Vec::from_iter((0..count).filter_map(with))
        };
        let mut borders = BTreeSet::new();
        for minor in minors {
            let columns = larger(&minor.columns, self.matrix.width());
            for rows in larger(&minor.rows, self.matrix.height()) {
                borders.extend(
                    columns.iter().map(|columns| Minor { rows: rows.clone(), columns: columns.clone() }),
                );
            }
        }
        borders.into_iter().collect()
    }

    /// The first pivots of the matrix at a random point, with its rows and columns in a random order.
    fn random_minor(&self, size: usize, rng: &mut Rng) -> Option<Minor> {
        let (matrix, p) = (&self.reduced, self.reduced.field.characteristic());
        let point = Vec::from_iter((0..matrix.variables).map(|_| rng.u32(..p)));
        let term = |monomial: &Monomial, c: u32| {
            let factors = monomial.factors().flat_map(|(v, e)| std::iter::repeat_n(point[v], e as usize));
            factors.fold(c, |product, x| word::mul(product, x, p))
        };
        let value = |poly: &RawPoly| {
            poly.terms().iter().fold(0, |sum, (m, c)| (sum + term(m, word::residue(c, p))) % p)
        };
        let [rows, columns] = [matrix.height(), matrix.width()].map(|count| {
            let mut order = Vec::from_iter(0..count);
            rng.shuffle(&mut order);
            order
        });
        let (mut minor, mut pivots) = (Minor::default(), Vec::<Vec<u32>>::new());
        for column in columns {
            let mut values = Vec::from_iter(matrix.columns[column].iter().map(value));
            for (&row, by) in minor.rows.iter().zip(&pivots) {
                let factor = word::mul(p - values[row], word::inverse(by[row], p), p);
                values
                    .iter_mut()
                    .zip(by)
                    .for_each(|(entry, &by)| *entry = (*entry + word::mul(factor, by, p)) % p);
            }
            let Some(&row) = rows.iter().find(|&&row| values[row] != 0) else { continue };
            minor.rows.push(row);
            minor.columns.push(column);
            pivots.push(values);
            if pivots.len() == size {
                minor.rows.sort_unstable();
                minor.columns.sort_unstable();
                return Some(minor);
            }
        }
        None
    }
}

/// Those of some minors of one size, saved in steps. Over Q their residues are too, which the ranks divide.
pub(in crate::geometry) fn determinants(
    matrix: &GradedMatrix,
    minors: &[Minor],
    runner: &Runner,
) -> Result<Vec<RawPoly>> {
    // The minors of one step share the values of the entries. Only a run that has been stopped before gives up much of that.
    let (least, mut digest) =
        (if runner.has_resumed()? && matrix.field != Field::Rational { 2 } else { 8 }, [0; 32]);
    let mut journal = runner.journal("minors", |subject| {
        subject.add(&(matrix.variables, matrix.field.characteristic())).list(&matrix.columns).list(minors);
        digest = subject.digest();
    });
    let mut polys = Vec::new();
    while polys.len() < minors.len() {
        let rest = &minors[polys.len()..];
        let own = &rest[..runner.round_of(minors.len()).max(least).min(rest.len())];
        let spread: Spread = &|degree, count, task| {
            let describe = |subject: &mut Subject| _ = subject.add(&(digest, degree)).list(own);
            let (mut journal, mut residues) = (runner.journal("residues of minors", describe), Vec::new());
            runner.extend_saved(&mut journal, &mut residues, count, task).map(|()| residues)
        };
        polys.extend(journal.step(|| matrix.determinants(own, runner.kernel, spread, runner))?);
    }
    journal.close().map(|()| polys)
}

impl Selection {
    fn new(zero: Ideal) -> Self {
        Self { minors: Vec::new(), ideal: zero, seen: FxHashSet::default() }
    }

    /// Adds those minors that the ideal does not hold, and returns whether there was one.
    fn offer(&mut self, matrix: &GradedMatrix, mut minors: Vec<Minor>) -> Result<bool> {
        minors.retain(|minor| self.seen.insert(minor.clone()));
        let (before, runner) = (self.minors.len(), self.ideal.runner().clone());
        let mut rest = &minors[..];
        while !rest.is_empty() {
            // A batch is at least as large as the selection, so few bases are computed on the way.
            let batch;
            (batch, rest) = rest.split_at(rest.len().min((2 * self.minors.len()).max(64)));
            let (mut new, mut earlier) = (Vec::new(), FxHashMap::default());
            let reducer = self.ideal.reducer()?;
            for (minor, poly) in batch.iter().zip(determinants(matrix, batch, &runner)?) {
                if is_new(reducer.remainder(&poly)?, &mut earlier, matrix.field) {
                    self.minors.push(minor.clone());
                    new.push(poly);
                }
            }
            drop(reducer);
            if !new.is_empty() {
                self.ideal = self.ideal.plus(new);
            }
        }
        Ok(self.minors.len() > before)
    }

    fn is_empty(&self) -> Result<bool> {
        Ok(self.ideal.hilbert_series()?.dimension() < 0)
    }
}

/// Whether a remainder is no combination of earlier ones, which are kept by leading monomial. Over Q, where that would
/// make coefficients swell, only whether it is not zero.
fn is_new(remainder: RawPoly, earlier: &mut FxHashMap<Monomial, RawPoly>, field: Field) -> bool {
    if field == Field::Rational {
        return !remainder.is_zero();
    }
    let mut rest = remainder.normalised(field);
    while !rest.is_zero() {
        let Some(pivot) = earlier.get(rest.lead()) else {
            return earlier.insert(rest.lead().clone(), rest).is_none();
        };
        rest = rest.sub(pivot, field).normalised(field);
    }
    false
}

/// The rising lists of `size` numbers below `count`.
pub(super) fn subsets(count: usize, size: usize) -> Vec<Vec<usize>> {
    (0..size).fold(vec![Vec::new()], |sets, place| {
        let longer = |set: Vec<usize>| {
            let range = set.last().map_or(0, |last| last + 1)..(count + place + 1).saturating_sub(size);
            range.map(move |next| [&set[..], &[next]].concat())
        };
        sets.into_iter().flat_map(longer).collect()
    })
}

//! Multiplication by the new variables, from one degree of R/I to the next.

use std::hash::Hash;

use dashu_int::{IBig, UBig};
use rustc_hash::FxHashMap;

use crate::Result;
use crate::arith::{Combinations, LaneField, LaneMask, Lanes, Residues, Subtrahend, TILE};
use crate::poly::{LinearMap, Monomial, NormalForms};
use crate::watch::Watch;

/// A monomial in the new variables: a variable times a standard monomial of the degree before.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) variable: usize,
    pub(super) parent: usize,
}

/// Distinct values, numbered as they come.
struct Numbering<T> {
    values: Vec<T>,
    numbers: FxHashMap<T, u32>,
}

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Self { values: Vec::new(), numbers: FxHashMap::default() }
    }
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    fn number(&mut self, value: T) -> u32 {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() as u32 - 1
        })
    }
}

/// The distinct fractions in all operators, so that each is reduced once for a lane group.
#[derive(Default)]
pub(super) struct Constants {
    denominators: Numbering<UBig>,
    fractions: Numbering<(IBig, u32)>,
}

impl Constants {
    /// The fractions modulo each prime, and the mask of the primes that divide a denominator.
    pub(super) fn residues(&self, field: &LaneField) -> (Vec<Lanes>, LaneMask) {
        let mut residues = Residues::new(field);
        let inverses: Vec<Lanes> =
            self.denominators.values.iter().map(|d| field.invert(residues.of(d.as_ibig()))).collect();
        let fraction = |(numerator, denominator): &(IBig, u32)| {
            field.mul(residues.of(numerator), inverses[*denominator as usize])
        };
        (
            self.fractions.values.iter().map(fraction).collect(),
            inverses.iter().fold(LaneMask::ZERO, |mask, inverse| mask | !inverse.nonzero()),
        )
    }
}

struct Operator {
    combinations: Combinations,
    /// The constant of each entry, column by column. A column's key is its first place here.
    constants: Vec<u32>,
}

impl Operator {
    /// Takes the `(target, constant)` entries of each column, and leaves the columns empty.
    fn new(columns: &mut [Vec<(u32, u32)>], height: usize) -> Self {
        columns.iter_mut().for_each(|column| column.sort_unstable());
        let (targets, constants): (Vec<u32>, Vec<u32>) = columns.iter().flatten().copied().unzip();
        let (mut sources, mut first) = (Vec::new(), 0);
        for (column, index) in columns.iter_mut().zip(0..).filter(|entry| !entry.0.is_empty()) {
            sources.push(Subtrahend {
                index,
                targets: targets[first..][..column.len()].iter().copied(),
                key: first as u32,
            });
            first += column.len();
            column.clear();
        }
        Self { combinations: Combinations::new(&sources, height), constants }
    }
}

/// For each new variable, its matrix on the old standard monomials of two consecutive degrees.
pub(super) struct Operators {
    /// Each acts on a vector of the lower degree followed by zeros for the higher.
    matrices: Vec<Operator>,
    from: usize,
    to: usize,
}

impl Operators {
    pub(super) fn new(
        table: &NormalForms,
        forms: &LinearMap,
        from: &[Monomial],
        to: &[Monomial],
        constants: &mut Constants,
        watch: &dyn Watch,
    ) -> Result<Self> {
        let rows: FxHashMap<&Monomial, usize> = to.iter().zip(0..).collect();
        // For each old variable: the (row, column, entry) of its own matrix, with the entries numbered.
        let mut entries = Numbering::<(IBig, UBig)>::default();
        let mut old = vec![Vec::new(); forms.images().len()];
        for (variable, matrix) in old.iter_mut().enumerate() {
            watch.poll()?;
            for (monomial, column) in from.iter().zip(0..) {
                let product = monomial.mul(&Monomial::variable(variable))?;
                let Some((free, form)) = table.get(&product) else {
                    matrix.push((rows[&product], column, entries.number((IBig::ONE, UBig::ONE))));
                    continue;
                };
                for (standard, c) in &form.terms {
                    matrix.push((
                        rows[&standard.mul(&free)?],
                        column,
                        entries.number((c.clone(), form.denominator.clone())),
                    ));
                }
            }
        }
        let mut terms = vec![Vec::new(); from.len()];
        let mut matrices = Vec::new();
        for form in forms.images() {
            for (variable, scalar) in form {
                watch.poll()?;
                let mut numbers = FxHashMap::default();
                for &(row, column, entry) in &old[*variable] {
                    let constant = *numbers.entry(entry).or_insert_with(|| {
                        let (numerator, denominator) = &entries.values[entry as usize];
                        let denominator = constants.denominators.number(denominator * forms.denominator());
                        // The kernel subtracts.
                        constants.fractions.number((-(numerator * scalar), denominator))
                    });
                    terms[column].push(((from.len() + row) as u32, constant));
                }
            }
            matrices.push(Operator::new(&mut terms, from.len() + to.len()));
        }
        Ok(Self { matrices, from: from.len(), to: to.len() })
    }

    /// The vectors of some candidates.
    pub(super) fn vectors(
        &self,
        field: &LaneField,
        constants: &[Lanes],
        parents: &[Vec<Lanes>],
        candidates: &[Candidate],
        watch: &dyn Watch,
    ) -> Result<Vec<Vec<Lanes>>> {
        let mut vectors = vec![Vec::new(); candidates.len()];
        self.apply(field, constants, parents, candidates, watch, |index, vector| {
            vectors[index] = vector.to_vec()
        })?;
        Ok(vectors)
    }

    /// Calls `each` with the index and the vector of every candidate, in no particular order.
    pub(super) fn apply(
        &self,
        field: &LaneField,
        constants: &[Lanes],
        parents: &[Vec<Lanes>],
        candidates: &[Candidate],
        watch: &dyn Watch,
        mut each: impl FnMut(usize, &[Lanes]),
    ) -> Result<()> {
        let mut indices: Vec<usize> = (0..candidates.len()).collect();
        indices.sort_by_key(|&index| candidates[index].variable);
        let mut values = vec![[Lanes::ZERO; TILE]; self.from + self.to];
        let mut vector = Vec::new();
        for same in indices.chunk_by(|&a, &b| candidates[a].variable == candidates[b].variable) {
            for tile in same.chunks(TILE) {
                values[self.from..].fill([Lanes::ZERO; TILE]);
                for (r, &index) in tile.iter().enumerate() {
                    values
                        .iter_mut()
                        .zip(&parents[candidates[index].parent])
                        .for_each(|(value, &entry)| value[r] = entry);
                }
                let matrix = &self.matrices[candidates[same[0]].variable];
                matrix.combinations.apply(
                    field,
                    |first| {
                        matrix.constants[first as usize..].iter().map(|&number| &constants[number as usize])
                    },
                    &mut values,
                    self.from + self.to,
                    watch,
                )?;
                for (r, &index) in tile.iter().enumerate() {
                    vector.clear();
                    vector.extend(values[self.from..].iter().map(|value| value[r]));
                    each(index, &vector);
                }
            }
        }
        Ok(())
    }
}

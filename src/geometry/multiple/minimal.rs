//! A presentation without the relations that follow from lower ones. Those have the longest coefficients.

use rustc_hash::{FxHashMap, FxHashSet};

use super::presentation::Presentation;
use crate::Result;
use crate::arith::{Echelon, LANES, LaneField, Lanes, Residues, TEST_PRIME};
use crate::poly::{Field, GradedMatrix, Monomial, MonomialIdeal};
use crate::run::Runner;
use crate::watch::Watch;

/// The most multiples of relations that are compared in one degree.
const MOST_MULTIPLES: u64 = 3000;

impl Presentation {
    /// The leading terms give the dimension of all relations in a degree. If some of them have that rank modulo a prime,
    /// they span the others.
    pub(super) fn minimal(self, runner: &Runner) -> Result<GradedMatrix> {
        let Self { matrix, leads } = self;
        let p = if let Field::Prime(p) = matrix.field { p } else { TEST_PRIME };
        let (field, degrees) = (LaneField::uniform(p, runner.kernel), &matrix.column_degrees);
        let (mut rising, mut kept) = (Vec::from_iter(0..matrix.width()), Vec::<usize>::new());
        rising.sort_by_key(|&column| degrees[column]);
        let (variables, mut factors) = (Vec::from_iter(0..matrix.variables), vec![vec![Monomial::one()]]);
        for new in rising.chunk_by(|&a, &b| degrees[a] == degrees[b]) {
            let (degree, gap) = (degrees[new[0]], |column: usize| degrees[new[0]] - degrees[column]);
            let lower = &rising[..rising.partition_point(|&column| degrees[column] <= degree)];
            let counts = lower.iter().map(|&column| Monomial::count(variables.len() as u64, gap(column)));
            if kept.is_empty() || counts.fold(0, u64::saturating_add) > MOST_MULTIPLES {
                kept.extend(new);
                continue;
            }
            while factors.len() as u64 <= gap(rising[0]) {
                let next = MonomialIdeal::default().next_standard(&factors[factors.len() - 1], &variables)?;
                factors.push(next.into_iter().map(|entry| entry.0).collect());
            }
            // A relation is determined by its coefficients at the multiples of the leading terms.
            let mut terms = FxHashSet::default();
            for &column in lower {
                for factor in &factors[gap(column) as usize] {
                    terms.insert((leads[column].0, leads[column].1.mul(factor)?));
                }
            }
            let places: FxHashMap<(usize, Monomial), usize> = terms.into_iter().zip(0..).collect();
            let (mut echelon, mut residues) =
                (Echelon::new(&field, places.len(), runner), Residues::new(&field));
            let (width, mut rows) = (echelon.stride() * LANES, Vec::<Lanes>::new());
            for &column in kept.iter().chain(new) {
                let (factors, start) = (&factors[gap(column) as usize], rows.len());
                rows.resize(start + factors.len() * echelon.stride(), Lanes::ZERO);
                let entries: &mut [i32] = bytemuck::cast_slice_mut(&mut rows[start..]);
                for (row, entry) in matrix.columns[column].iter().enumerate() {
                    runner.poll()?;
                    for (monomial, c) in entry.terms() {
                        let value = residues.of(c).0[0];
                        for (factor, entries) in factors.iter().zip(entries.chunks_mut(width)) {
                            if let Some(&place) = places.get(&(row, monomial.mul(factor)?)) {
                                entries[place] = value;
                            }
                        }
                    }
                }
            }
            let first_new = rows.len() / echelon.stride() - new.len();
            let useful = echelon.extend(rows)?;
            let is_needed =
                |at: &usize| useful.len() < places.len() || useful.binary_search(&(first_new + at)).is_ok();
            kept.extend((0..new.len()).filter(is_needed).map(|at| new[at]));
        }
        Ok(GradedMatrix {
            column_degrees: kept.iter().map(|&column| degrees[column]).collect(),
            columns: kept.iter().map(|&column| matrix.columns[column].clone()).collect(),
            ..matrix
        })
    }
}

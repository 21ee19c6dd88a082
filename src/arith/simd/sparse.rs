//! The sparse kernel: a fixed sequence of linear combinations, applied in place.

use super::{Coefficient, LaneField, Lanes};

/// Updates `values[target] -= Σ coefficients[c] * values[source]`, in order.
///
/// Each update gathers its terms, so its sums stay in registers and are reduced once.
#[derive(Debug, Default)]
pub(crate) struct Combinations {
    /// The target of each update and its number of terms.
    updates: Vec<(u32, u32)>,
    /// The `(c, source)` of every update, one after another.
    terms: Vec<(u32, u32)>,
    /// Above every coefficient index in `terms`.
    coefficient_bound: usize,
    /// Above every source in `terms`.
    source_bound: usize,
}

impl Combinations {
    /// Appends an update with these `(coefficient, source)` terms. No source is the target.
    pub(crate) fn push(&mut self, target: u32, terms: &[(u32, u32)]) {
        if terms.is_empty() {
            return;
        }
        let (coefficient, source) =
            terms.iter().fold((0, 0), |top, term| (top.0.max(term.0), top.1.max(term.1)));
        self.coefficient_bound = self.coefficient_bound.max(coefficient as usize + 1);
        self.source_bound = self.source_bound.max(source as usize + 1);
        self.updates.push((target, u32::try_from(terms.len()).expect("indices have 32 bits")));
        self.terms.extend_from_slice(terms);
    }

    pub(crate) fn reserve(&mut self, terms: usize) {
        self.terms.reserve_exact(terms);
    }

    /// The number of products in one application.
    pub(crate) fn len(&self) -> usize {
        self.terms.len()
    }

    /// Applies the updates to `R` vectors at once.
    pub(crate) fn apply<C: Coefficient, const R: usize>(
        &self,
        field: &LaneField,
        coefficients: &[C],
        values: &mut [[Lanes; R]],
    ) {
        assert!(self.coefficient_bound <= coefficients.len() && self.source_bound <= values.len());
        dispatch!(field.kernel, |isa| {
            let mut rest = &self.terms[..];
            for &(target, count) in &self.updates {
                let terms;
                (terms, rest) = rest.split_at(count as usize);
                for run in terms.chunks(field.run) {
                    let gathered = run.iter().map(|&(c, source)| {
                        // SAFETY: `push` keeps both bounds above every index, and the assertion above
                        // compared them with the two slices.
                        unsafe {
                            (coefficients.get_unchecked(c as usize), values.get_unchecked(source as usize))
                        }
                    });
                    values[target as usize] = field.subtract_run(isa, &values[target as usize], gathered);
                }
            }
        })
    }
}

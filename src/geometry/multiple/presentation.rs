//! R/I as a module over the target ring of a projection.

use rustc_hash::FxHashMap;

use crate::geometry::Projection;
use crate::poly::{GradedMatrix, Monomial, MonomialIdeal, RawPoly, Reducer, TermOrder};
use crate::watch::Watch;
use crate::{Ideal, Result};

/// Relations that are a Gröbner basis of all relations.
pub(super) struct Presentation {
    pub(super) matrix: GradedMatrix,
    /// The row and the monomial of each column's leading term.
    pub(super) leads: Vec<(usize, Monomial)>,
}

impl Ideal {
    /// A row for each generator of the module, from 1 on, and a column for each relation. Returns `None` if the module
    /// is not finite, which is when the centre meets the scheme. The ideal is proper.
    ///
    /// In grevlex with the variables t along the centre first, the standard monomials in t generate it. For each of
    /// them, the least monomials of the target that take it into the leading ideal lead a Gröbner basis of the relations.
    pub(super) fn presentation(&self, projection: &Projection) -> Result<Option<Presentation>> {
        let (count, field, order) = (projection.centres(), self.field(), TermOrder::GREVLEX);
        let basis = self.convert(&projection.coordinates(), order, 0, &|_| None)?.elements;
        let along = |monomial: &Monomial| monomial.restrict(|variable| variable < count);
        let across = |monomial: &Monomial| monomial.restrict(|variable| variable >= count);
        let (monic, others): (Vec<RawPoly>, Vec<RawPoly>) =
            basis.into_iter().partition(|poly| across(poly.lead()).is_one());
        let variables = Vec::from_iter(0..count);
        if !variables.iter().all(|&t| monic.iter().any(|poly| poly.lead().variables().eq([t]))) {
            return Ok(None);
        }
        let initial: MonomialIdeal = monic.iter().map(|poly| poly.lead().clone()).collect();
        let (mut generators, mut start) = (vec![Monomial::one()], 0);
        while start < generators.len() {
            self.runner().poll()?;
            let next = initial.next_standard(&generators[start..], &variables)?;
            start = generators.len();
            generators.extend(next.into_iter().map(|entry| entry.0));
        }
        let rows: FxHashMap<&Monomial, usize> = generators.iter().zip(0..).collect();
        let reducer = Reducer::new(&monic, order, field, self.runner());
        let (mut columns, mut column_degrees, mut leads) = (Vec::new(), Vec::new(), Vec::new());
        for generator in &generators {
            self.runner().poll()?;
            let mut least = MonomialIdeal::default();
            let mut divisors =
                Vec::from_iter(others.iter().filter(|poly| along(poly.lead()).divides(generator)));
            divisors.sort_by_key(|poly| across(poly.lead()).degree());
            for poly in divisors {
                if least.contains(&across(poly.lead())) {
                    continue;
                }
                least.push(across(poly.lead()));
                leads.push((rows[generator], across(poly.lead()).rename(|variable| variable - count)));
                let factor = generator.colon(poly.lead());
                let multiple = poly.map_monomials(order, field, |monomial| monomial.mul(&factor))?;
                let relation = reducer.remainder(&multiple)?.normalised(field);
                column_degrees.push(relation.lead().degree());
                let mut entries = vec![Vec::new(); generators.len()];
                for (monomial, c) in relation.into_terms() {
                    entries[rows[&along(&monomial)]].push((across(&monomial), c));
                }
                columns.push(
                    entries
                        .into_iter()
                        .map(|terms| RawPoly::from_sorted(terms).without_first(count))
                        .collect(),
                );
            }
        }
        let row_degrees = generators.iter().map(Monomial::degree).collect();
        let matrix = GradedMatrix {
            variables: projection.target().len(),
            field,
            row_degrees,
            column_degrees,
            columns,
        };
        Ok(Some(Presentation { matrix, leads }))
    }
}

/// The presentation of the module over its first generator.
pub(super) fn without_first_row(mut matrix: GradedMatrix) -> GradedMatrix {
    matrix.row_degrees.remove(0);
    matrix.columns.iter_mut().for_each(|column| drop(column.remove(0)));
    matrix
}

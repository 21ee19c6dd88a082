//! A lower bound for the dimension of an image, from the tangent space of one fibre (Terracini's lemma, for a join).

use super::source::{Forms, Source};
use crate::Result;
use crate::arith::{Echelon, LANES, LaneField, Lanes};
use crate::poly::{Field, RawPoly};
use crate::watch::Watch;

impl Source {
    /// A number that the Krull dimension of the image modulo this prime is not below, or `None` if the point shows none.
    /// Each factor comes with equations of its scheme.
    ///
    /// The point lies on components of the highest dimension. If its algebra is reduced, the kernel of the Jacobian
    /// matrix of the equations and the forms is the sum of the fibres' tangent spaces at as many points as its size.
    pub(crate) fn least_dimension(
        &self,
        equations: &[&[RawPoly]],
        field: &LaneField,
        watch: &dyn Watch,
    ) -> Result<Option<usize>> {
        let (sampler, total) = (self.sampler(field), self.size());
        if sampler.dropped.any() {
            return Ok(None);
        }
        let (prime, count) = (Field::Prime(field.primes()[0]), self.charts[0].variables);
        let mut echelon = Echelon::new(field, self.charts.len() * count * total, watch);
        let mut of_forms = vec![Lanes::ZERO; self.polys().len() * total * echelon.stride()];
        let mut inner = total;
        for (factor, (chart, parameters)) in
            self.charts.iter().zip(sampler.parameters([0; LANES])).enumerate()
        {
            let (point, size) = (sampler.on_chart(factor, &parameters), chart.size);
            inner /= size;
            // Writes the derivatives of a polynomial into rows for a product of algebras, with `inner` after this one.
            let write = |poly: &RawPoly,
                         rows: &mut [Lanes],
                         variables: &[usize],
                         [first, total, inner]: [usize; 3]| {
                let forms =
                    Forms::new(variables.iter().map(|&variable| poly.derivative(variable, prime)).collect());
                let (matrices, stride) =
                    (forms.matrices(field, &forms.constants(field), &point), rows.len() / total);
                for (at, row) in rows.chunks_mut(stride).enumerate() {
                    let (row, own): (&mut [i32], _) = (bytemuck::cast_slice_mut(row), at / inner % size);
                    for (block, matrix) in (first..).zip(&matrices) {
                        for (other, entry) in matrix[own * size..][..size].iter().enumerate() {
                            row[block * total + at - own * inner + other * inner] = entry.0[0];
                        }
                    }
                }
                watch.poll()
            };
            if let Some(free) = chart.free.as_ref().filter(|_| size > 1) {
                let bound = Vec::from_iter((0..count).filter(|variable| !free.contains(variable)));
                let mut own = Echelon::new(field, bound.len() * size, watch);
                for equation in equations[factor] {
                    let mut rows = vec![Lanes::ZERO; size * own.stride()];
                    write(equation, &mut rows, &bound, [0, size, 1])?;
                    own.extend(rows)?;
                }
                if own.pivots().len() < bound.len() * size {
                    return Ok(None);
                }
            }
            let (all, place, length) =
                (Vec::from_iter(0..count), [factor * count, total, inner], total * echelon.stride());
            for equation in equations[factor] {
                let mut rows = vec![Lanes::ZERO; length];
                write(equation, &mut rows, &all, place)?;
                echelon.extend(rows)?;
            }
            for (form, rows) in self.polys().iter().zip(of_forms.chunks_mut(length)) {
                write(form, rows, &all, place)?;
            }
        }
        echelon.extend(of_forms)?;
        let fibre = (self.charts.len() * count * total - echelon.pivots().len()) / total;
        Ok(self.charts.iter().map(|chart| chart.dimension).sum::<usize>().checked_sub(fibre))
    }
}

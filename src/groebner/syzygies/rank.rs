//! The rank of a circuit modulo one prime.

use std::ops::Range;

use bytemuck::cast_slice;
use rayon::prelude::*;

use super::circuit::Batch;
use super::{Circuit, Coefficients, Evaluator};
use crate::arith::{Echelon, LANES, Lanes, TILE_WIDTH};
use crate::groebner::dense::add_rows;
use crate::run::{Bookmark, Notebook, Wire};
use crate::watch::Watch;
use crate::{Error, Result};

/// The most entries of a dense matrix.
const MOST_ENTRIES: usize = 1 << 31;

/// The rows that join an echelon form together.
pub(crate) const ROWS: usize = if cfg!(test) { 5 } else { 16 * TILE_WIDTH };

/// A largest minor that is not zero. Each of its inputs and outputs is the first that is independent of those before it.
#[derive(Clone)]
pub(crate) struct Minor {
    pub(crate) inputs: Vec<usize>,
    pub(crate) outputs: Vec<usize>,
}

impl Minor {
    pub(crate) fn transposed(&self) -> Self {
        Self { inputs: self.outputs.clone(), outputs: self.inputs.clone() }
    }

    /// The inputs below `count` that are not in it.
    pub(crate) fn other_inputs(&self, count: usize) -> Vec<usize> {
        let mut is_other = vec![true; count];
        self.inputs.iter().for_each(|&input| is_other[input] = false);
        (0..count).filter(|&input| is_other[input]).collect()
    }
}

/// The echelon form of the images of the inputs.
pub(crate) struct Rank<'a> {
    pub(crate) echelon: Echelon<'a>,
    pub(crate) minor: Minor,
}

/// The first `count` vectors of a batch, as rows of `stride` vectors with a column for each of `values`.
pub(crate) fn as_rows<'a>(
    values: impl Iterator<Item = &'a Batch>,
    count: usize,
    stride: usize,
) -> Vec<Lanes> {
    let mut rows = vec![Lanes::ZERO; count * stride];
    for (column, batch) in values.enumerate() {
        for (row, &value) in cast_slice::<_, i32>(batch).iter().take(count).enumerate() {
            rows[row * stride + column / LANES].0[column % LANES] = value;
        }
    }
    rows
}

impl Evaluator<'_> {
    /// The images of some inputs, at some outputs, as rows of `stride` vectors.
    pub(crate) fn rows(
        &self,
        inputs: &[usize],
        outputs: &[usize],
        stride: usize,
        watch: &dyn Watch,
    ) -> Result<Vec<Lanes>> {
        let one = self.field.one().0[0];
        let rows = |inputs: &[usize]| {
            watch.poll()?;
            let images = self.apply(|values| {
                (0..).zip(inputs).for_each(|(at, &input)| values[input][at / LANES].0[at % LANES] = one);
            });
            Ok(as_rows(outputs.iter().map(|&output| &images[output]), inputs.len(), stride))
        };
        Ok(inputs.par_chunks(TILE_WIDTH).map(rows).collect::<Result<Vec<_>>>()?.concat())
    }
}

impl<'a> Rank<'a> {
    /// It is one piece of the notebook: the inputs and outputs of its minor, and the rows of its echelon form.
    pub(crate) fn of(
        circuit: &Circuit,
        coefficients: &Coefficients<'a>,
        (notebook, bookmark): (&mut Notebook, Bookmark),
        watch: &'a dyn Watch,
    ) -> Result<Self> {
        let Circuit { inputs, outputs, .. } = *circuit;
        let mut echelon = Echelon::new(coefficients.field, outputs, watch);
        if let Some((inputs, outputs, rows)) = notebook.recall()? {
            echelon.restore(Vec::clone(&outputs), rows);
            return Ok(Self { minor: Minor { inputs, outputs }, echelon });
        }
        let (map, columns) = (circuit.modulo(coefficients), Vec::from_iter(0..outputs));
        let mut rows = |rows: Range<usize>, echelon: &Echelon| {
            if (echelon.pivots().len() + rows.len()) * outputs > MOST_ENTRIES {
                return Err(Error::Memory(format!(
                    "the syzygies need the rank of a matrix of {inputs} by {outputs}, past the limit of {MOST_ENTRIES} entries"
                )));
            }
            map.rows(&Vec::from_iter(rows), &columns, echelon.stride(), watch)
        };
        let useful = add_rows(&mut echelon, [inputs, ROWS, outputs], &mut rows, bookmark)?;
        notebook.record(|out| {
            useful.put(out);
            Wire::put_list(echelon.pivots(), out);
            Wire::put_list(echelon.rows(), out);
        })?;
        Ok(Self { minor: Minor { inputs: useful, outputs: echelon.pivots().to_vec() }, echelon })
    }
}

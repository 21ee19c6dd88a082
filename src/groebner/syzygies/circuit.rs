//! A linear map that is given by a sparse triangular system over the integers.

use std::hash::Hash;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Coefficients;
use crate::arith::{Aligned, LaneField, Lanes, TILE};
use crate::run::wire_fields;
use crate::watch::Watch;
use crate::{Error, Result};

/// The most terms of a system, and the most unknowns that are looked at for it.
const MOST_TERMS: usize = 1 << 29;
const MOST_UNKNOWNS: usize = 1 << 27;

/// The values of one unknown for each of the vectors that are mapped together.
pub(crate) type Batch = [Lanes; TILE];

pub(crate) const ZERO_BATCH: Batch = [Lanes::ZERO; TILE];

/// The first unknowns are the map's inputs, and the last its outputs. Each unknown but an input has an equation: its pivot
/// times itself, plus its terms in earlier unknowns, is zero. An input or output has the pivot 1, and an output is in no term.
#[derive(Default)]
pub(crate) struct Circuit {
    pub(crate) inputs: usize,
    pub(crate) outputs: usize,
    /// Where the terms of each unknown end.
    ends: Vec<u32>,
    pub(crate) sources: Vec<u32>,
    /// The coefficients of the terms and the pivots, as labels of [`Coefficients`].
    pub(crate) labels: Vec<u32>,
    pub(crate) pivots: Vec<u32>,
}

wire_fields!(Circuit: inputs, outputs, ends, sources, labels, pivots);

impl Circuit {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn terms(&self, unknown: usize) -> Range<usize> {
        unknown.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..self.ends[unknown] as usize
    }

    fn push(&mut self, pivot: u32, terms: impl IntoIterator<Item = (u32, u32)>) {
        for (source, label) in terms {
            self.sources.push(source);
            self.labels.push(label);
        }
        self.ends.push(self.sources.len() as u32);
        self.pivots.push(pivot);
    }

    /// The transposed map. The inputs and outputs keep their order, and the unknowns between them are reversed.
    pub(crate) fn transposed(&self) -> Self {
        let mut places = vec![0; self.len() + 1];
        self.sources.iter().for_each(|&source| places[self.mirrored(source as usize) + 1] += 1);
        (0..self.len()).for_each(|unknown| places[unknown + 1] += places[unknown]);
        let (mut sources, mut labels) = (vec![0; self.sources.len()], vec![0; self.sources.len()]);
        let mut pivots = self.pivots.clone();
        for unknown in 0..self.len() {
            pivots[self.mirrored(unknown)] = self.pivots[unknown];
            for term in self.terms(unknown) {
                let place: &mut u32 = &mut places[self.mirrored(self.sources[term] as usize)];
                (sources[*place as usize], labels[*place as usize]) =
                    (self.mirrored(unknown) as u32, self.labels[term]);
                *place += 1;
            }
        }
        places.pop();
        Self { inputs: self.outputs, outputs: self.inputs, ends: places, sources, labels, pivots }
    }

    /// The number of an unknown in the transposed map.
    pub(crate) fn mirrored(&self, unknown: usize) -> usize {
        match unknown {
            _ if unknown < self.inputs => self.len() - self.inputs + unknown,
            _ if unknown + self.outputs >= self.len() => unknown + self.outputs - self.len(),
            _ => self.len() - 1 - unknown,
        }
    }

    /// The map modulo the prime. Each pivot is 1 there, which scales some inner unknowns of a transposed map.
    pub(crate) fn modulo<'a>(&'a self, coefficients: &Coefficients<'a>) -> Evaluator<'a> {
        let monic = self.labels.iter().map(|&label| coefficients.monic(label)).collect();
        Evaluator { circuit: self, field: coefficients.field, monic }
    }
}

pub(crate) struct Evaluator<'a> {
    pub(crate) circuit: &'a Circuit,
    pub(super) field: &'a LaneField,
    monic: Vec<i32>,
}

impl Evaluator<'_> {
    /// The values of all unknowns, once `fill` has set those inputs that are not zero.
    pub(crate) fn values(&self, fill: impl FnOnce(&mut [Batch])) -> Aligned {
        let Circuit { inputs, ends, sources, .. } = self.circuit;
        let mut values = Aligned::zeros(ends.len() * TILE);
        fill(&mut values.tiles()[..*inputs]);
        self.field.substitute_forwards(values.tiles(), ends, sources, &self.monic);
        values
    }

    /// The outputs alone.
    pub(crate) fn apply(&self, fill: impl FnOnce(&mut [Batch])) -> Vec<Batch> {
        self.values(fill).tiles()[self.circuit.len() - self.circuit.outputs..].to_vec()
    }
}

/// The equations of an endless triangular system, whose unknowns are named by `Key`.
pub(crate) trait Equations {
    type Key: Copy + Eq + Hash;

    /// Appends the terms of an unknown's equation and returns its pivot, or `None` if the unknown is zero.
    fn equation(&mut self, key: Self::Key, terms: &mut Vec<(Self::Key, u32)>) -> Result<Option<u32>>;
}

/// Collects the equations that some outputs depend on.
pub(crate) struct Builder<'a, E: Equations> {
    pub(crate) equations: E,
    circuit: Circuit,
    outputs: Vec<Vec<(u32, u32)>>,
    numbers: FxHashMap<E::Key, Option<u32>>,
    /// The key of each unknown before the outputs.
    pub(crate) keys: Vec<E::Key>,
    /// Whether an unknown is left out if it depends on no input.
    prunes: bool,
    watch: &'a dyn Watch,
}

impl<'a, E: Equations> Builder<'a, E> {
    pub(crate) fn new(equations: E, inputs: Vec<E::Key>, prunes: bool, watch: &'a dyn Watch) -> Self {
        let mut circuit = Circuit { inputs: inputs.len(), ..Circuit::default() };
        inputs.iter().for_each(|_| circuit.push(Coefficients::ONE, []));
        let numbers = inputs.iter().copied().zip((0..).map(Some)).collect();
        Self { equations, circuit, outputs: Vec::new(), numbers, keys: inputs, prunes, watch }
    }

    /// The number of an unknown, unless it is left out. The search keeps its own stack, since chains can be very long.
    pub(crate) fn unknown(&mut self, key: E::Key) -> Result<Option<u32>> {
        if let Some(&number) = self.numbers.get(&key) {
            return Ok(number);
        }
        // An open equation has its key, its pivot, and where its terms begin in `waiting` and in `found`.
        let (mut open, mut waiting, mut found) = (Vec::new(), vec![(key, Coefficients::ONE)], Vec::new());
        loop {
            if let Some(&(key, pivot, first, first_found)) = open.last()
                && first == waiting.len()
            {
                open.pop();
                let is_kept = first_found < found.len() || !self.prunes;
                self.numbers.insert(key, is_kept.then_some(self.keys.len() as u32));
                if is_kept {
                    self.keys.push(key);
                    self.circuit.push(pivot, found.drain(first_found..));
                }
            }
            let Some(&(key, label)) = waiting.last() else { return Ok(found.pop().map(|term| term.0)) };
            if let Some(&number) = self.numbers.get(&key) {
                found.extend(number.map(|number| (number, label)));
                waiting.pop();
                continue;
            }
            let first = waiting.len();
            match self.equations.equation(key, &mut waiting)? {
                Some(pivot) => open.push((key, pivot, first, found.len())),
                None => _ = self.numbers.insert(key, None),
            }
            if (self.numbers.len() + open.len()).is_multiple_of(1024) {
                self.check()?;
            }
        }
    }

    fn check(&self) -> Result<()> {
        if self.numbers.len() > MOST_UNKNOWNS || self.circuit.sources.len() > MOST_TERMS {
            return Err(Error::Memory(format!(
                "the syzygies need a sparse system past the limit of {MOST_UNKNOWNS} unknowns and {MOST_TERMS} terms"
            )));
        }
        self.watch.poll()
    }

    /// Adds an output, which is minus the sum of these terms.
    pub(crate) fn output(&mut self, terms: impl IntoIterator<Item = (E::Key, u32)>) -> Result<()> {
        let mut found = Vec::new();
        for (key, label) in terms {
            found.extend(self.unknown(key)?.map(|number| (number, label)));
        }
        self.outputs.push(found);
        Ok(())
    }

    /// Takes the circuit, and leaves the keys and the equations.
    pub(crate) fn finish(&mut self) -> Circuit {
        let mut circuit = Circuit { outputs: self.outputs.len(), ..std::mem::take(&mut self.circuit) };
        self.outputs.drain(..).for_each(|terms| circuit.push(Coefficients::ONE, terms));
        self.numbers = FxHashMap::default();
        circuit
    }
}

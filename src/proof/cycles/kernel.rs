//! Vectors in the kernel of a circuit over Q, by Dixon's p-adic lifting.
//!
//! A few random combinations of a solution's entries give its denominator. Times that, its expansion ends, which is the proof.

use std::ops::Range;

use bytemuck::cast_slice;
use dashu_int::{IBig, UBig};
use num_integer::Integer;
use rayon::prelude::*;

use super::expansion::{Digits, Expansion, digits};
use crate::Result;
use crate::arith::{Echelon, LANES, Lanes, bit_length, clear_denominators};
use crate::groebner::dense::add_rows;
use crate::groebner::syzygies::{Circuit, Coefficients, Minor, ROWS};
use crate::run::{Bookmark, Bookmarks, Offer, Wire, wire_fields};
use crate::watch::Watch;

/// The solutions that are expanded together, after the first has found most of their denominator.
const TOGETHER: usize = 16;

/// The combinations of each, and the bits by which their numerators have to be below the modulus.
const COMBINATIONS: usize = 4;
const SLACK: usize = 24;

/// Whether for each of the inputs `free` there is a vector over Q in the kernel that is 1 there, and otherwise zero outside the
/// earlier inputs of `minor`. The prime divides no denominator of it. False shows the prime to be unlucky.
pub(crate) fn kernel_lifts(
    circuit: &Circuit,
    minor: &Minor,
    free: &[usize],
    coefficients: &Coefficients,
    bookmarks: &Bookmarks,
    watch: &dyn Watch,
) -> Result<bool> {
    if free.is_empty() || circuit.sources.is_empty() {
        return Ok(true);
    }
    // The free inputs may have been chosen by chance.
    let part = |part: u8| {
        bookmarks.at(move |own| _ = own.add(&(part, circuit.inputs)).list(&minor.inputs).list(free))
    };
    let (mut bookmark, fresh) = (part(0), State { scale: UBig::ONE, waiting: free.to_vec(), rounds: 0 });
    let (mut state, mut begun) = bookmark.load()?.unwrap_or((fresh, None));
    if state.waiting.is_empty() && begun.is_none() {
        return Ok(true);
    }
    let inverse = part(1).notebook().piece(|| inverse(circuit, minor, coefficients, part(2), watch))?;
    let lifting = Lifting { system: Digits::new(circuit, coefficients), minor, inverse, coefficients, watch };
    while let Some(round) = begun.take().or_else(|| state.next_round(&lifting.system)) {
        if !lifting.expand(round, &mut state, &mut bookmark)? {
            return Ok(false);
        }
    }
    bookmark.offer(0, Offer::Last, |out| (state, begun).put(out)).map(|_| true)
}

/// The inverse of a minor modulo the prime, with a row for each of its outputs.
fn inverse(
    circuit: &Circuit,
    minor: &Minor,
    coefficients: &Coefficients,
    bookmark: Bookmark,
    watch: &dyn Watch,
) -> Result<Vec<Lanes>> {
    let (field, stride) = (coefficients.field, minor.inputs.len().div_ceil(LANES));
    if stride == 0 {
        return Ok(Vec::new());
    }
    let (map, count) = (circuit.modulo(coefficients), minor.inputs.len());
    let mut rows = |own: Range<usize>, _: &Echelon| {
        let mut rows = map.rows(&minor.inputs[own.clone()], &minor.outputs, 2 * stride, watch)?;
        for (at, row) in own.zip(rows.chunks_mut(2 * stride)) {
            row[stride + at / LANES].0[at % LANES] = field.one().0[0];
        }
        Ok(rows)
    };
    let mut echelon = Echelon::new(field, 2 * stride * LANES, watch);
    add_rows(&mut echelon, [count, ROWS, count], &mut rows, bookmark)?;
    let mut inverse = vec![Lanes::ZERO; minor.inputs.len() * stride];
    for (row, &pivot) in echelon.pivots().iter().enumerate() {
        inverse[pivot * stride..][..stride].copy_from_slice(&cast_slice(echelon.row(row))[stride..]);
    }
    Ok(inverse)
}

struct Lifting<'a> {
    system: Digits<'a>,
    minor: &'a Minor,
    inverse: Vec<Lanes>,
    coefficients: &'a Coefficients<'a>,
    watch: &'a dyn Watch,
}

/// How far a lifting has come. Its bookmark has this, and the round under way if there is one.
struct State {
    /// A multiple of the denominators that have been seen.
    scale: UBig,
    waiting: Vec<usize>,
    /// Those that have ended.
    rounds: u64,
}

/// The solutions that are `scale` at some inputs, after so many steps.
struct Round {
    scale: UBig,
    solutions: Vec<Solution>,
    steps: usize,
    next_look: usize,
}

struct Solution {
    input: usize,
    expansion: Expansion,
    combinations: Vec<IBig>,
    /// The step at which they were first seen to be integers.
    settled: Option<usize>,
    has_ended: bool,
}

wire_fields!(State: scale, waiting, rounds);
wire_fields!(Round: scale, solutions, steps, next_look);
wire_fields!(Solution: input, expansion, combinations, settled, has_ended);

impl State {
    fn next_round(&mut self, system: &Digits) -> Option<Round> {
        let count = if self.rounds == 0 { 1 } else { TOGETHER };
        let solution = |input| Solution {
            input,
            expansion: Expansion::new(system),
            combinations: vec![IBig::ZERO; COMBINATIONS],
            settled: None,
            has_ended: false,
        };
        let solutions: Vec<_> =
            self.waiting.drain(self.waiting.len().saturating_sub(count)..).map(solution).collect();
        (!solutions.is_empty()).then(|| Round {
            scale: self.scale.clone(),
            solutions,
            steps: 0,
            next_look: 0,
        })
    }
}

impl Lifting<'_> {
    /// Ends a round. A solution that is no integer waits for another.
    fn expand(&self, mut round: Round, state: &mut State, bookmark: &mut Bookmark) -> Result<bool> {
        let p = self.system.p;
        let given = digits(round.scale.clone().into(), p);
        let mut rng = fastrand::Rng::with_seed(state.rounds);
        let weights =
            Vec::from_iter((0..self.system.circuit.len()).map(|_| [(); COMBINATIONS].map(|()| rng.i8(..))));
        let mut modulus = UBig::from(p).pow(round.steps);
        while !round.solutions.is_empty() {
            // A run that is being stopped takes a last offer.
            let (polled, bytes) =
                (self.watch.poll(), round.solutions.len() * round.solutions[0].expansion.bytes());
            let put = |out: &mut Vec<u8>| {
                state.put(out);
                true.put(out);
                round.put(out);
            };
            bookmark.offer(bytes, Offer::State, put).and(polled)?;
            let Round { scale, solutions, steps, next_look } = &mut round;
            if !self.step(solutions, given.get(*steps).copied().unwrap_or(0)) {
                return Ok(false);
            }
            solutions.par_iter_mut().with_min_len(self.grain()).for_each(|solution| {
                let mut sums = [0i128; COMBINATIONS];
                for (&digit, weights) in solution.expansion.current.iter().zip(&weights) {
                    (0..COMBINATIONS)
                        .for_each(|at| sums[at] += i128::from(i64::from(digit) * i64::from(weights[at])));
                }
                (0..COMBINATIONS).for_each(|at| solution.combinations[at] += IBig::from(sums[at]) * &modulus);
                solution.has_ended = solution.expansion.advance(&self.system);
            });
            (modulus, *steps) = (modulus * p, *steps + 1);
            solutions.retain(|solution| !(solution.has_ended && *steps >= given.len()));
            if *steps >= (*next_look).max(given.len() + 1) {
                *next_look = *steps + 1 + *steps / 16;
                solutions.retain_mut(|solution| self.goes_on(solution, state, scale, &modulus, *steps));
            }
        }
        state.rounds += 1;
        Ok(true)
    }

    /// The solutions that are worth a task of their own.
    fn grain(&self) -> usize {
        1 + 20_000 / (1 + self.system.circuit.sources.len())
    }

    /// One digit of each solution. Returns false if one of them is none.
    fn step(&self, solutions: &mut [Solution], given: i32) -> bool {
        let (system, Minor { inputs, outputs }) = (&self.system, self.minor);
        let (first_output, stride) =
            (system.circuit.len() - system.circuit.outputs, inputs.len().div_ceil(LANES));
        solutions.par_iter_mut().with_min_len(self.grain()).for_each(
            |Solution { input, expansion, .. }| {
                expansion.current[..system.circuit.inputs].fill(0);
                expansion.current[*input] = given;
                expansion.propagate(system, false);
            },
        );
        let errors =
            solutions.iter().flat_map(|s| outputs.iter().map(|at| s.expansion.current[first_output + at]));
        let mut found = vec![Lanes::ZERO; solutions.len() * stride];
        // The errors are plain values and the inverse is in Montgomery form, so the product is plain.
        self.coefficients.field.subtract_product(
            &mut found,
            &Vec::from_iter(errors),
            &self.inverse,
            stride,
            0..stride,
        );
        solutions.par_iter_mut().with_min_len(self.grain()).enumerate().all(|(at, solution)| {
            let (digits, expansion): (&[i32], _) =
                (cast_slice(&found[at * stride..]), &mut solution.expansion);
            inputs.iter().zip(digits).for_each(|(&input, &digit)| expansion.current[input] = digit);
            expansion.propagate(system, true);
            let later = &expansion.current[solution.input + 1..system.circuit.inputs];
            later.iter().chain(&expansion.current[first_output..]).all(|&digit| digit == 0)
        })
    }

    /// Looks for a denominator, and returns false if the solution has to begin again.
    fn goes_on(
        &self,
        solution: &mut Solution,
        state: &mut State,
        scale: &UBig,
        modulus: &UBig,
        step: usize,
    ) -> bool {
        let (signed, half) = (modulus.as_ibig(), IBig::from(modulus >> 1));
        let mut numbers =
            Vec::from_iter(solution.combinations.iter().map(|sum| (sum + &half).mod_floor(signed) - &half));
        match clear_denominators(&mut numbers, modulus, bit_length(signed) / 2, SLACK) {
            None => return true,
            // The end is due by then, unless the combinations have missed a denominator.
            Some(factor)
                if factor.is_one()
                    && step < *solution.settled.get_or_insert(step) + 2 * self.system.length + 2 =>
            {
                return true;
            }
            Some(factor) if factor.is_multiple_of(&self.system.p.into()) => {}
            Some(factor) => state.scale = state.scale.lcm(&(scale * factor)),
        }
        state.waiting.push(solution.input);
        false
    }
}

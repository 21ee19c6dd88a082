//! Vectors in the kernel of a circuit over Q, by Dixon's p-adic lifting.
//!
//! A few random combinations of a solution's entries give its denominator. Times that, its expansion ends, which is the proof.

use bytemuck::cast_slice;
use dashu_int::{IBig, UBig};
use num_integer::Integer;
use rayon::prelude::*;

use super::expansion::{Digits, Expansion, digits};
use crate::Result;
use crate::arith::{Echelon, LANES, Lanes, bit_length, clear_denominators};
use crate::groebner::syzygies::{Circuit, Coefficients, Minor};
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
    watch: &dyn Watch,
) -> Result<bool> {
    if free.is_empty() || circuit.sources.is_empty() {
        return Ok(true);
    }
    let (system, inverse) =
        (Digits::new(circuit, coefficients), inverse(circuit, minor, coefficients, watch)?);
    let mut lifting =
        Lifting { system, minor, inverse, coefficients, scale: UBig::ONE, waiting: free.to_vec(), watch };
    for round in 0.. {
        let count = if round == 0 { 1 } else { TOGETHER };
        let inputs = lifting.waiting.split_off(lifting.waiting.len().saturating_sub(count));
        if inputs.is_empty() {
            break;
        }
        if !lifting.expand(&inputs, round)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The inverse of a minor modulo the prime, with a row for each of its outputs.
fn inverse(
    circuit: &Circuit,
    minor: &Minor,
    coefficients: &Coefficients,
    watch: &dyn Watch,
) -> Result<Vec<Lanes>> {
    let (field, stride) = (coefficients.field, minor.inputs.len().div_ceil(LANES));
    if stride == 0 {
        return Ok(Vec::new());
    }
    let mut rows = circuit.modulo(coefficients).rows(&minor.inputs, &minor.outputs, 2 * stride, watch)?;
    for (at, row) in rows.chunks_mut(2 * stride).enumerate() {
        row[stride + at / LANES].0[at % LANES] = field.one().0[0];
    }
    let mut echelon = Echelon::new(field, 2 * stride * LANES, watch);
    echelon.extend(rows)?;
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
    /// A multiple of the denominators that have been seen.
    scale: UBig,
    waiting: Vec<usize>,
    watch: &'a dyn Watch,
}

struct Solution {
    input: usize,
    expansion: Expansion,
    combinations: [IBig; COMBINATIONS],
    /// The step at which they were first seen to be integers.
    settled: Option<usize>,
    has_ended: bool,
}

impl Lifting<'_> {
    /// Expands the solutions that are `scale` at these inputs. One that is no integer waits for another turn.
    fn expand(&mut self, inputs: &[usize], seed: u64) -> Result<bool> {
        let (scale, p) = (self.scale.clone(), self.system.p);
        let given = digits(scale.clone().into(), p);
        let mut rng = fastrand::Rng::with_seed(seed);
        let weights =
            Vec::from_iter((0..self.system.circuit.len()).map(|_| [(); COMBINATIONS].map(|()| rng.i8(..))));
        let mut solutions = Vec::from_iter(inputs.iter().map(|&input| Solution {
            input,
            expansion: Expansion::new(&self.system),
            combinations: Default::default(),
            settled: None,
            has_ended: false,
        }));
        let (mut modulus, mut step, mut next_look) = (UBig::ONE, 0, given.len() + 1);
        while !solutions.is_empty() {
            self.watch.poll()?;
            if !self.step(&mut solutions, given.get(step).copied().unwrap_or(0)) {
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
            (modulus, step) = (modulus * p, step + 1);
            solutions.retain(|solution| !(solution.has_ended && step >= given.len()));
            if step >= next_look {
                next_look = step + 1 + step / 16;
                solutions.retain_mut(|solution| self.goes_on(solution, &scale, &modulus, step));
            }
        }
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
    fn goes_on(&mut self, solution: &mut Solution, scale: &UBig, modulus: &UBig, step: usize) -> bool {
        let (signed, half) = (modulus.as_ibig(), IBig::from(modulus >> 1));
        let mut numbers = solution.combinations.each_ref().map(|sum| (sum + &half).mod_floor(signed) - &half);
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
            Some(factor) => self.scale = self.scale.lcm(&(scale * factor)),
        }
        self.waiting.push(solution.input);
        false
    }
}

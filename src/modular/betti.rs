//! Betti numbers and minimal generators: found modulo one prime, and proved to be those over Q.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::attempt::until_lucky;
use super::fingerprint::Fingerprint;
use crate::arith::LaneField;
use crate::groebner::syzygies::{Cell, Coefficients, Counts, Koszul, Matching, Rank, Redundancy, Strand};
use crate::poly::{Field, Monomial, MonomialIdeal, RawPoly, TermOrder, Weights};
use crate::proof::{keeps_homology, kernel_lifts};
use crate::{Error, Options, Progress, Result, Stage};

/// The most critical cells of one degree that are listed.
const MOST_CELLS: u64 = 1 << 25;

/// Runs `work` on a basis modulo the characteristic, or over Q modulo one prime after another until it gives a result.
/// It is told whether to prove that result over Q.
fn modulo_a_prime<T>(
    basis: &[RawPoly],
    field: Field,
    options: &Options,
    work: &dyn Fn(&Coefficients, bool) -> Result<Option<T>>,
) -> Result<T> {
    let at = |lanes: LaneField, proves: bool| match Coefficients::new(basis, &lanes)? {
        Some(coefficients) => work(&coefficients, proves),
        None => Ok(None),
    };
    if let Field::Prime(p) = field {
        return at(LaneField::uniform(p, options.runner.kernel), false)?.ok_or_else(Error::contradiction);
    }
    let problem = Fingerprint::new(basis, None, TermOrder::GREVLEX);
    until_lucky(&problem, options, &mut |mut attempt| at(attempt.learning_field()?, options.verify))
}

/// The Betti numbers of R/I, for a homogeneous Gröbner basis of a proper ideal.
pub(crate) fn betti_numbers(
    basis: &[RawPoly],
    variables: usize,
    field: Field,
    options: &Options,
) -> Result<Counts> {
    let runner = &options.runner;
    let leads: MonomialIdeal = basis.iter().map(|poly| poly.lead().clone()).collect();
    let matching = Matching::new(leads.generators(), variables, runner)?;
    let counts = matching.counts();
    // Cells cancel only between two homological degrees that are neighbours.
    let pairs = counts.keys().rev().filter(|&&(degree, level)| counts.contains_key(&(degree, level + 1)));
    let mut degrees = Vec::from_iter(pairs.map(|place| place.0));
    degrees.dedup();
    let Some(&top) = degrees.first() else { return Ok(counts.clone()) };
    let size = |degree: u64| {
        counts.range((degree, 0)..(degree + 1, 0)).fold(0, |sum: u64, entry| sum.saturating_add(*entry.1))
    };
    if let Some(&degree) = degrees.iter().find(|&&degree| size(degree) > MOST_CELLS) {
        return Err(Error::Memory(format!(
            "the Betti table needs a complex of dimension {} in degree {degree}, past the limit of {MOST_CELLS}",
            size(degree)
        )));
    }
    let weights =
        Weights::of(basis, variables, runner)?.keys(&Vec::from_iter((0..variables).map(Monomial::variable)));
    modulo_a_prime(basis, field, options, &|coefficients, proves| {
        let koszul = &Koszul { coefficients, leads: &leads, matching: &matching, watch: runner };
        let (mut numbers, mut above) = (counts.clone(), BTreeMap::new());
        // A proof takes cycles from the degree above, even where nothing cancels.
        let first = (proves && size(top + 1) <= MOST_CELLS).then_some(top + 1);
        for degree in first.into_iter().chain(degrees.iter().copied()) {
            runner.report(Progress::degree(Stage::Learn, degree))?;
            let cells = by_weight(matching.cells(degree, runner)?, &weights).into_par_iter();
            let strand = |(weight, cells)| Ok(((degree, weight), Strand::new(koszul, cells)?));
            let strands: BTreeMap<(u64, u64), Strand> = cells.map(strand).collect::<Result<_>>()?;
            for strand in strands.values() {
                for (level, rank) in
                    (strand.lowest..).zip(&strand.levels).map(|(at, level)| (at, level.rank()))
                {
                    for level in [level, level.saturating_sub(1)] {
                        numbers.entry((degree, level)).and_modify(|number| *number -= rank as u64);
                    }
                }
            }
            if proves {
                runner.report(Progress::degree(Stage::Prove, degree))?;
                let is_kept = |(&(_, weight), strand): (&(u64, u64), _)| {
                    let mut sources = BTreeMap::<u64, Vec<usize>>::new();
                    (0..variables)
                        .for_each(|v| sources.entry(weight.wrapping_add(weights[v])).or_default().push(v));
                    let found =
                        sources.into_iter().filter_map(|(w, by)| Some((above.get(&(degree + 1, w))?, by)));
                    keeps_homology(koszul, strand, &Vec::from_iter(found))
                };
                if !strands.par_iter().map(is_kept).try_reduce(|| true, |a, b| Ok(a && b))? {
                    return Ok(None);
                }
                above = strands;
            }
        }
        numbers.retain(|_, number| *number > 0);
        Ok(Some(numbers))
    })
}

/// The cells of each finer degree, given that of each variable.
fn by_weight(cells: Vec<Cell>, weights: &[u64]) -> BTreeMap<u64, Vec<Cell>> {
    let mut groups = BTreeMap::<u64, Vec<Cell>>::new();
    for cell in cells {
        let wedge = (0..weights.len()).filter(|variable| cell.wedge >> variable & 1 == 1).map(|v| (v, 1));
        let terms = cell.monomial.factors().chain(wedge).map(|(v, e)| weights[v].wrapping_mul(e.into()));
        groups.entry(terms.fold(0, u64::wrapping_add)).or_default().push(cell);
    }
    groups
}

/// The elements of a homogeneous reduced basis, which is sorted by degree, that those before them do not generate.
///
/// `is_least` gets those of lower degrees, and a degree with a number. It may know that there are no fewer of that degree.
pub(crate) fn minimal_elements(
    basis: &[RawPoly],
    field: Field,
    options: &Options,
    is_least: &dyn Fn(&[usize], u64, usize) -> bool,
) -> Result<Vec<usize>> {
    let runner = &options.runner;
    modulo_a_prime(basis, field, options, &|coefficients, proves| {
        let (mut redundancy, mut kept, mut end) = (Redundancy::new(coefficients, runner), Vec::new(), 0);
        for elements in basis.chunk_by(|a, b| a.degree() == b.degree()) {
            let degree = elements[0].degree();
            runner.report(Progress::degree(Stage::Prove, degree))?;
            let circuit = redundancy.next(elements.len())?;
            let minor = Rank::of(&circuit.modulo(coefficients), coefficients.field, runner)?.minor;
            let (needed, rank) = (minor.other_inputs(elements.len()), minor.inputs.len());
            // If the redundant elements are the last ones, only a higher rank over Q could change them.
            let is_settled = needed.first().is_none_or(|&first| first == rank)
                && (rank == circuit.outputs || is_least(&kept, degree, needed.len()));
            if proves && !is_settled && !kernel_lifts(&circuit, &minor, &needed, coefficients, runner)? {
                return Ok(None);
            }
            end += elements.len();
            kept.extend(needed.into_iter().rev().map(|input| end - 1 - input));
        }
        Ok(Some(kept))
    })
}

//! Points of a scheme, from parameters.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::horner::Batch;
use super::products::Point;
use crate::Result;
use crate::arith::{LaneField, LaneMask, Lanes, Residues};
use crate::groebner::change;
use crate::poly::{Field, HilbertSeries, Monomial, RawPoly, Weights};
use crate::watch::Watch;

/// The largest degree of a free chart.
const LARGEST_SIZE: usize = 128;

/// The work that its multiplication table gets.
const TABLE_WORK: usize = 3_000_000;

/// A family of points on the components of the highest dimension, with coordinates in a finite algebra.
pub(crate) struct Chart {
    /// The dimension of the algebra.
    pub(crate) size: usize,
    /// The degree of each element of its basis.
    pub(super) degrees: Vec<usize>,
    /// The Krull dimension of R/I.
    pub(crate) dimension: usize,
    /// If R/I is a free module over some variables, those. They are then the parameters, and the algebra is a fibre.
    /// Otherwise the points are the orbit of (1, ..., 1) under a torus.
    pub(crate) free: Option<Vec<usize>>,
    pub(crate) parameters: usize,
    pub(super) variables: usize,
    terms: Vec<Term>,
}

/// A term of an entry in the matrix of a variable.
struct Term {
    variable: usize,
    entry: usize,
    /// Each parameter with its exponent.
    powers: Vec<(usize, u64)>,
    numerator: IBig,
    denominator: IBig,
}

impl Term {
    fn monic(variable: usize, entry: usize, powers: Vec<(usize, u64)>) -> Self {
        Self { variable, entry, powers, numerator: IBig::ONE, denominator: IBig::ONE }
    }
}

impl Chart {
    /// For the reduced grevlex basis of a scheme that is not empty, if it has one of the two kinds.
    pub(crate) fn new(
        basis: &[RawPoly],
        series: &HilbertSeries,
        variables: usize,
        field: Field,
        watch: &dyn Watch,
    ) -> Result<Option<Self>> {
        let dimension = (series.dimension() + 1) as usize;
        let is_binomial =
            |poly: &RawPoly| poly.len() == 2 && field.integer(poly.coefficients().sum()).is_zero();
        if !basis.is_empty() && basis.iter().all(is_binomial) {
            let weights = Weights::of(basis, variables, watch)?;
            if weights.0.len() == dimension {
                return Ok(Some(Self::of_torus(&weights, variables)));
            }
        }
        let mut table = change::table(basis, variables, field, watch);
        let occurs = table.leads().occurring(variables);
        let (bound, free): (Vec<usize>, Vec<usize>) = (0..variables).partition(|&variable| occurs[variable]);
        if free.len() != dimension || series.degree() > LARGEST_SIZE.into() {
            return Ok(None);
        }
        let (mut standard, mut start) = (vec![Monomial::one()], 0);
        while start < standard.len() {
            let next = table.leads().next_standard(&standard[start..], &bound)?;
            start = standard.len();
            standard.extend(next.into_iter().map(|entry| entry.0));
        }
        table.allow(TABLE_WORK);
        let size = standard.len();
        if !table.extend_to(standard[size - 1].degree() + 1)? {
            return Ok(None);
        }
        let places: FxHashMap<&Monomial, usize> = standard.iter().zip(0..).collect();
        let term = |variable: usize, row: usize, monomial: &Monomial| {
            let powers =
                monomial.factors().filter_map(|(v, e)| Some((free.binary_search(&v).ok()?, e.into())));
            Term::monic(variable, row * size + places[&monomial.restrict(|v| occurs[v])], powers.collect())
        };
        let mut terms = Vec::new();
        for (variable, row) in (0..variables).flat_map(|variable| (0..size).map(move |row| (variable, row))) {
            let product = standard[row].mul(&Monomial::variable(variable))?;
            match table.get(&product) {
                None => terms.push(term(variable, row, &product)),
                Some((_, form)) => terms.extend(form.terms.iter().map(|(monomial, c)| Term {
                    numerator: c.clone(),
                    denominator: form.denominator.clone().into(),
                    ..term(variable, row, monomial)
                })),
            }
        }
        let degrees = standard.iter().map(|monomial| monomial.degree() as usize).collect();
        Ok(Some(Self { size, degrees, dimension, free: Some(free), parameters: dimension, variables, terms }))
    }

    /// The degree is among the weights, so each can be shifted to have none below zero. One more parameter scales.
    fn of_torus(Weights(rows): &Weights, variables: usize) -> Self {
        let least = Vec::from_iter(rows.iter().map(|row| row.iter().copied().min().unwrap_or(0)));
        let term = |variable: usize| {
            let exponents = rows.iter().zip(&least).map(|(row, least)| (row[variable] - least) as u64);
            Term::monic(variable, 0, exponents.chain([1]).enumerate().filter(|power| power.1 > 0).collect())
        };
        let terms = (0..variables).map(term).collect();
        Self {
            size: 1,
            degrees: vec![0],
            dimension: rows.len(),
            free: None,
            parameters: rows.len() + 1,
            variables,
            terms,
        }
    }

    /// For a torus, the exponent of a parameter in each variable.
    pub(crate) fn exponents(&self, parameter: usize) -> Vec<u64> {
        let exponent =
            |term: &Term| term.powers.iter().find(|power| power.0 == parameter).map_or(0, |power| power.1);
        self.terms.iter().map(exponent).collect()
    }

    /// The coefficients modulo each prime. A prime that divides a denominator is dropped.
    pub(crate) fn constants(&self, field: &LaneField, dropped: &mut LaneMask) -> Vec<Lanes> {
        let (mut residues, mut inverses) = (Residues::new(field), FxHashMap::default());
        let constant = |term| {
            let Term { numerator, denominator, .. }: &Term = term;
            let inverse =
                *inverses.entry(denominator).or_insert_with(|| field.invert(residues.of(denominator)));
            *dropped |= !inverse.nonzero();
            field.mul(residues.of(numerator), inverse)
        };
        self.terms.iter().map(constant).collect()
    }

    /// The point for some values of the parameters.
    pub(crate) fn point(&self, field: &LaneField, constants: &[Lanes], parameters: &[Lanes]) -> Point {
        let entries = self.entries(field, constants, parameters);
        Point::new(
            field,
            vec![self.size],
            entries.chunks(self.size * self.size).map(|m| vec![m.to_vec()]).collect(),
        )
    }

    /// The same for many values.
    pub(super) fn batch(&self, field: &LaneField, constants: &[Lanes], all: &[Vec<Lanes>]) -> Batch {
        let area = self.size * self.size;
        let mut matrices = vec![vec![Lanes::ZERO; area * all.len()]; self.variables];
        for (point, parameters) in all.iter().enumerate() {
            for (matrix, entries) in
                matrices.iter_mut().zip(self.entries(field, constants, parameters).chunks(area))
            {
                matrix[point..]
                    .iter_mut()
                    .step_by(all.len())
                    .zip(entries)
                    .for_each(|(to, &entry)| *to = entry);
            }
        }
        Batch { points: all.len(), size: self.size, matrices }
    }

    /// The matrices of the variables, one after another.
    fn entries(&self, field: &LaneField, constants: &[Lanes], parameters: &[Lanes]) -> Vec<Lanes> {
        let mut entries = vec![Lanes::ZERO; self.variables * self.size * self.size];
        for (term, &constant) in self.terms.iter().zip(constants) {
            let times_power = |product: Lanes, &(parameter, exponent): &(usize, u64)| {
                let step = |power: Lanes, bit: u32| {
                    let square = field.mul(power, power);
                    if exponent >> bit & 1 == 1 { field.mul(square, parameters[parameter]) } else { square }
                };
                field.mul(product, (0..exponent.ilog2()).rev().fold(parameters[parameter], step))
            };
            let entry = &mut entries[term.variable * self.size * self.size + term.entry];
            *entry = field.dot(&[*entry, term.powers.iter().fold(constant, times_power)], &[field.one(); 2]);
        }
        entries
    }
}

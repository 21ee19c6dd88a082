//! A kernel by interpolation, degree by degree, until what is found is shown to be all of it.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::map::{GradedMap, quotient_dimension};
use crate::arith::{LaneField, TEST_PRIME};
use crate::groebner::points::{self, Chart, Pencil, Source};
use crate::ideal::radical::is_prime_by_sections;
use crate::modular::{self, Learner};
use crate::poly::{Field, Monomial, MonomialIdeal, RawPoly, Ring, TermOrder, Weights};
use crate::run::{Journal, Subject};
use crate::watch::Watch;
use crate::{Ideal, Progress, Result, Stage};

/// The most entries in a row of the Jacobian matrix.
const WIDEST_JACOBIAN: usize = 4000;

/// The most monomials of one degree, and of one linear system.
const MOST_MONOMIALS: usize = 4_000_000;
const MOST_UNKNOWNS: usize = 10_000;

/// Each factor of a monomial costs about this many products of words, and as many more at each point.
const FACTOR_COST: f64 = 5000.0;
const VALUE_COST: f64 = 10.0;

/// Once the dimension is reached, the search ends after this many degrees without a new element.
const PATIENCE: u64 = 2;

pub(super) enum Outcome {
    Found(Ideal),
    /// The next degree is past the budget.
    Paused,
    Failed,
}

pub(super) struct Search<'a> {
    map: &'a GradedMap<'a>,
    pub(super) source: Arc<Source>,
    top: Option<u64>,
    /// The field of the tests for completeness, and a lower bound there for the Krull dimension of the image.
    prime: Field,
    dimension: Option<usize>,
    /// The finer degree of each variable.
    keys: Vec<u64>,
    pub(super) pencil: Option<Pencil>,
    /// The reduced basis up to `degree`, its ideal modulo the prime, and the standard monomials of that degree.
    elements: Vec<RawPoly>,
    reduced: Option<Ideal>,
    standard: Vec<Monomial>,
    degree: u64,
    /// Whether the map was onto in some degree.
    is_onto: bool,
    spent: f64,
}

impl<'a> Search<'a> {
    /// Returns `None` if the source has no charts, or nothing could show the search to be complete.
    pub(super) fn new(map: &'a GradedMap<'a>, top: Option<u64>) -> Result<Option<Self>> {
        let (first, count) = (map.first(), map.first().ring.len());
        let (field, runner) = (first.field(), first.runner());
        let (mut charts, mut equations) = (Vec::<Arc<Chart>>::new(), Vec::new());
        for (at, factor) in map.factors.iter().enumerate() {
            let (basis, series) = (factor.basis()?, factor.hilbert_series()?);
            equations.push(if factor.polys().len() < basis.len() { factor.polys() } else { basis });
            if at > 0 && basis == map.factors[at - 1].basis()? {
                charts.extend_from_within(at - 1..);
                continue;
            }
            let chart =
                if series.dimension() < 0 { None } else { Chart::new(basis, series, count, field, runner)? };
            let Some(chart) = chart else { return Ok(None) };
            charts.push(Arc::new(chart));
        }
        let source = Arc::new(Source::new(charts, map.forms));
        if source.size().saturating_mul(count * map.factors.len()) > WIDEST_JACOBIAN {
            return Ok(None);
        }
        let p = if let Field::Prime(p) = field { p } else { TEST_PRIME };
        let dimension = source.least_dimension(&equations, &LaneField::uniform(p, runner.kernel), runner)?;
        if dimension.is_none() && top.is_none() {
            return Ok(None);
        }
        let weights = Weights::of(equations.iter().copied().flatten().chain(map.forms), count, runner)?;
        let one = Monomial::one();
        let keys = weights.keys(map.forms.iter().map(|form| form.monomials().next().unwrap_or(&one)));
        let is_dense_hypersurface = weights.0.len() == 1 && dimension == Some(map.forms.len() - 1);
        let pencil = Pencil::new(&source, 0).filter(|_| is_dense_hypersurface && top.is_none());
        Ok(Some(Self {
            map,
            source,
            top,
            prime: Field::Prime(p),
            dimension,
            keys,
            pencil,
            elements: Vec::new(),
            reduced: None,
            standard: vec![one],
            degree: 0,
            is_onto: false,
            spent: 0.0,
        }))
    }

    /// Goes on while the products of words modulo one prime stay within the budget.
    pub(super) fn advance(&mut self, budget: f64) -> Result<Outcome> {
        let count = self.map.forms.len();
        if self.dimension == Some(count) {
            return Ok(Outcome::Found(self.map.by_basis(Vec::new())));
        }
        loop {
            if self.top == Some(self.degree) || self.standard.is_empty() {
                return Ok(Outcome::Found(self.map.by_generators(self.elements.clone()).by_its_basis()?));
            }
            let outcome =
                if self.pencil.is_some() { self.by_pencil(budget)? } else { self.by_blocks(budget)? };
            if let Some(outcome) = outcome {
                return Ok(outcome);
            }
        }
    }

    fn affords(&mut self, sizes: impl Iterator<Item = usize> + Clone, budget: f64) -> Option<Outcome> {
        let degree = self.degree as f64 + 1.0;
        let cost = |size: f64| size * (size * size + degree * (VALUE_COST * size + FACTOR_COST));
        let cost: f64 = sizes.clone().map(|size| cost(size as f64)).sum();
        if sizes.max() > Some(MOST_UNKNOWNS) {
            return Some(Outcome::Failed);
        }
        if self.spent + cost > budget {
            return Some(Outcome::Paused);
        }
        self.spent += cost;
        None
    }

    /// One degree of a hypersurface. Its equation has to be irreducible, so the lower degrees need no proof.
    fn by_pencil(&mut self, budget: f64) -> Result<Option<Outcome>> {
        let degree = self.degree + 1;
        let unknowns = Monomial::count(self.map.forms.len() as u64 - 1, degree) as usize;
        if let Some(outcome) = self.affords([unknowns].into_iter(), budget) {
            return Ok(Some(outcome));
        }
        let learn =
            |field: &LaneField, (seed, journal): (u64, &mut Journal)| match Pencil::new(&self.source, seed) {
                Some(pencil) if u64::from(field.primes()[0]) > degree => {
                    pencil.learn(degree, field, journal, self.map.first().runner())
                }
                _ => Ok(None),
            };
        match self.members(degree, None, &learn)? {
            Some(polys) if polys.is_empty() => self.degree = degree,
            Some(polys) if self.is_whole_prime(&self.modulo(&polys))? => {
                return Ok(Some(Outcome::Found(self.map.by_basis(polys))));
            }
            _ => (self.pencil, self.degree) = (None, 0),
        }
        Ok(None)
    }

    /// One degree of the reduced basis.
    fn by_blocks(&mut self, budget: f64) -> Result<Option<Outcome>> {
        let (degree, count, runner) = (self.degree + 1, self.map.forms.len(), self.map.first().runner());
        if self.standard.len() * count > MOST_MONOMIALS * degree as usize {
            return Ok(Some(Outcome::Failed));
        }
        let leads: MonomialIdeal = self.elements.iter().map(|poly| poly.lead().clone()).collect();
        let (variables, mut blocks) = (Vec::from_iter(0..count), BTreeMap::<u64, Vec<Monomial>>::new());
        for parents in self.standard.chunks(1000) {
            runner.poll()?;
            for (monomial, _) in leads.next_standard(parents, &variables)? {
                let terms =
                    monomial.factors().map(|(variable, e)| self.keys[variable].wrapping_mul(e.into()));
                blocks.entry(terms.fold(0, u64::wrapping_add)).or_default().push(monomial);
            }
        }
        if let Some(outcome) = self.affords(blocks.values().map(Vec::len), budget) {
            return Ok(Some(outcome));
        }
        let mut blocks = Vec::from_iter(blocks.into_values());
        for block in &mut blocks {
            runner.poll()?;
            block.sort_unstable_by(|a, b| TermOrder::GREVLEX.cmp(a, b));
        }
        let learn = |field: &LaneField, seed: (u64, &mut Journal)| {
            points::learn_degree(&self.source, &blocks, field, seed, runner)
        };
        let Some(new) = self.members(degree, Some(&blocks), &learn)? else {
            return Ok(Some(Outcome::Failed));
        };
        let leads = rustc_hash::FxHashSet::from_iter(new.iter().map(RawPoly::lead));
        self.standard = blocks.into_iter().flatten().filter(|monomial| !leads.contains(monomial)).collect();
        self.degree = degree;
        self.is_onto |= self.source_dimension(degree)? == Some(self.standard.len() as u64);
        let has_grown = !new.is_empty();
        self.elements.extend(new);
        if self.top == Some(degree) { Ok(None) } else { self.verdict(has_grown) }
    }

    /// Whether the elements generate the kernel, or it is no use going on.
    fn verdict(&mut self, has_grown: bool) -> Result<Option<Outcome>> {
        let count = self.map.forms.len();
        let Some(dimension) = self.dimension.filter(|dimension| dimension + self.elements.len() >= count)
        else {
            return Ok(None);
        };
        if has_grown {
            self.reduced = Some(self.modulo(&self.elements));
        }
        let Some(reduced) = &self.reduced else { return Ok(None) };
        let series = reduced.hilbert_series()?;
        if self.has_series_of_source(reduced)? || (has_grown && self.is_whole_prime(reduced)?) {
            let leads = self.elements.iter().map(|poly| poly.lead().clone()).collect();
            return Ok(Some(Outcome::Found(if reduced.series_of(leads, count)? == *series {
                self.map.by_basis(self.elements.clone())
            } else {
                self.map.by_generators(self.elements.clone()).by_its_basis()?
            })));
        }
        let last = self.elements.last().map_or(0, |poly| poly.lead().degree());
        let is_stuck =
            self.top.is_none() && series.dimension() < dimension as i64 && self.degree >= last + PATIENCE;
        Ok(is_stuck.then_some(Outcome::Failed))
    }

    fn modulo(&self, polys: &[RawPoly]) -> Ideal {
        let reduce = |poly: &RawPoly| {
            RawPoly::new(poly.terms().to_vec(), TermOrder::GREVLEX, self.prime).normalised(self.prime)
        };
        self.map
            .first()
            .derive(&Ring::unnamed(self.map.forms.len(), self.prime), polys.iter().map(reduce).collect())
    }

    /// A prime ideal in the kernel is all of it if its dimension is not above the image's.
    fn is_whole_prime(&self, reduced: &Ideal) -> Result<bool> {
        Ok(self.dimension == Some((reduced.hilbert_series()?.dimension() + 1) as usize)
            && is_prime_by_sections(reduced)?)
    }

    /// For one factor, the dimension of the forms that those of a degree are mapped to.
    fn source_dimension(&self, degree: u64) -> Result<Option<u64>> {
        if self.map.factors.len() > 1 {
            return Ok(None);
        }
        quotient_dimension(self.map.first(), degree * self.map.step())
    }

    /// A map that is onto in one degree is so in all higher ones, where the image then has the source's Hilbert function.
    fn has_series_of_source(&self, reduced: &Ideal) -> Result<bool> {
        if !self.is_onto {
            return Ok(false);
        }
        // Past the degrees of their numerators both are polynomials, of a degree below the number of variables.
        let mut last = self.degree;
        for ideal in [self.map.first(), reduced] {
            last = last.max(ideal.hilbert_series()?.numerator()?.len() as u64);
        }
        for degree in self.degree..=last + self.map.first().ring.len().max(reduced.ring.len()) as u64 {
            if self
                .source_dimension(degree)?
                .is_none_or(|source| quotient_dimension(reduced, degree).ok() != Some(Some(source)))
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The relations of one degree that `learn` finds in some blocks or else by a pencil, if they lie in the kernel.
    fn members(
        &self,
        degree: u64,
        blocks: Option<&[Vec<Monomial>]>,
        learn: Learner,
    ) -> Result<Option<Vec<RawPoly>>> {
        let ideal = self.map.first();
        ideal.runner().report(Progress::degree(Stage::Learn, degree))?;
        let problem =
            Vec::from_iter(self.map.factors.iter().map(|factor| factor.polys()).chain([self.map.forms]));
        let describe = |subject: &mut Subject| {
            subject.add(&(degree, ideal.ring.len(), blocks.is_some())).list(blocks.unwrap_or_default());
        };
        modular::interpolate(&problem, &describe, ideal.field(), &ideal.options, learn, &|polys| {
            self.map.holds_on(&self.source, polys)
        })
    }
}

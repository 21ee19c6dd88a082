//! The points of the target that a graded map gives.

use rustc_hash::FxHashMap;

use super::chart::Chart;
use super::horner::{Batch, Horner};
use super::products::{Point, Products};
use crate::arith::{LANES, LaneField, LaneMask, Lanes, Residues};
use crate::poly::{Monomial, RawPoly};

/// Some forms, ready to be evaluated.
pub(super) struct Forms {
    polys: Vec<RawPoly>,
    products: Products,
    /// For each form, the places of its monomials among the products.
    places: Vec<Vec<usize>>,
}

impl Forms {
    pub(super) fn new(polys: Vec<RawPoly>) -> Self {
        let (mut numbers, mut monomials) = (FxHashMap::<&Monomial, usize>::default(), Vec::new());
        let mut place = |monomial| {
            *numbers.entry(monomial).or_insert_with(|| {
                monomials.push(monomial);
                monomials.len() - 1
            })
        };
        let places = polys.iter().map(|poly| poly.monomials().map(&mut place).collect()).collect();
        Self { products: Products::new(monomials), places, polys }
    }

    pub(super) fn constants(&self, field: &LaneField) -> Vec<Vec<Lanes>> {
        let mut residues = Residues::new(field);
        self.polys.iter().map(|poly| poly.coefficients().map(|c| residues.of(c)).collect()).collect()
    }

    /// The matrix of each form at a point with coordinates in one algebra.
    pub(super) fn matrices(
        &self,
        field: &LaneField,
        constants: &[Vec<Lanes>],
        point: &Point,
    ) -> Vec<Vec<Lanes>> {
        let (size, area) = (point.size(), point.size().pow(2));
        let identity = (0..area).map(|at| if at % (size + 1) == 0 { field.one() } else { Lanes::ZERO });
        let (values, mut gathered) = (self.products.times(field, point, identity.collect()), Vec::new());
        let matrix = |(places, constants): (&Vec<usize>, &Vec<Lanes>)| {
            let entry = |entry: usize| {
                gathered.clear();
                gathered.extend(places.iter().map(|place| values[place * area + entry]));
                field.dot(constants, &gathered)
            };
            (0..area).map(entry).collect()
        };
        self.places.iter().zip(constants).map(matrix).collect()
    }
}

/// The map that sends each variable of the target to the sum of the values of its form on some charts.
pub(crate) struct Source {
    pub(crate) charts: Vec<std::sync::Arc<Chart>>,
    forms: Forms,
    horner: Horner,
}

/// The same modulo the primes of one lane group.
pub(crate) struct Sampler<'a> {
    source: &'a Source,
    pub(super) field: &'a LaneField,
    charts: Vec<Vec<Lanes>>,
    forms: Vec<Vec<Lanes>>,
    /// The lanes whose prime divides a denominator.
    pub(crate) dropped: LaneMask,
}

impl Source {
    pub(crate) fn new(charts: Vec<std::sync::Arc<Chart>>, forms: &[RawPoly]) -> Self {
        Self { horner: Horner::new(forms, charts[0].variables), charts, forms: Forms::new(forms.to_vec()) }
    }

    /// The dimension of the algebra in which a point has its coordinates.
    pub(crate) fn size(&self) -> usize {
        self.charts.iter().fold(1, |size, chart| size.saturating_mul(chart.size))
    }

    pub(super) fn polys(&self) -> &[RawPoly] {
        &self.forms.polys
    }

    pub(crate) fn sampler<'a>(&'a self, field: &'a LaneField) -> Sampler<'a> {
        let mut dropped = LaneMask::ZERO;
        let charts = self.charts.iter().map(|chart| chart.constants(field, &mut dropped)).collect();
        Sampler { source: self, field, charts, forms: self.forms.constants(field), dropped }
    }
}

impl Sampler<'_> {
    /// Pseudo-random parameters for each chart. A lane's are the same integers whenever it has the same seed.
    pub(super) fn parameters(&self, seeds: [u64; LANES]) -> Vec<Vec<Lanes>> {
        let mut rngs = seeds.map(|seed| fastrand::Rng::with_seed(fastrand::Rng::with_seed(seed).u64(..)));
        let mut next = || self.field.element(rngs.each_mut().map(|rng| rng.u32(..)));
        self.source.charts.iter().map(|chart| (0..chart.parameters).map(|_| next()).collect()).collect()
    }

    /// The point of one chart.
    pub(super) fn on_chart(&self, chart: usize, parameters: &[Lanes]) -> Point {
        self.source.charts[chart].point(self.field, &self.charts[chart], parameters)
    }

    /// The matrix of each form there.
    pub(super) fn forms_on_chart(&self, chart: usize, parameters: &[Lanes]) -> Vec<Vec<Lanes>> {
        self.source.forms.matrices(self.field, &self.forms, &self.on_chart(chart, parameters))
    }

    /// The points of the target for many parameters of the only chart, each with the opposite sign.
    pub(crate) fn batch(&self, all: &[Vec<Lanes>]) -> Batch {
        let on_chart = self.source.charts[0].batch(self.field, &self.charts[0], all);
        let mut matrices = vec![Vec::new(); self.forms.len()];
        for basis in 0..on_chart.size {
            let rows = self.source.horner.values(self.field, &self.forms, &on_chart, basis);
            matrices.iter_mut().zip(rows).for_each(|(matrix, row)| matrix.extend(row));
        }
        Batch { matrices, ..on_chart }
    }

    /// The point of the target for some parameters of each chart.
    pub(crate) fn point(&self, parameters: &[Vec<Lanes>]) -> Point {
        let mut matrices = vec![Vec::new(); self.forms.len()];
        for (chart, parameters) in parameters.iter().enumerate() {
            let parts = self.forms_on_chart(chart, parameters);
            matrices.iter_mut().zip(parts).for_each(|(all, part)| all.push(part));
        }
        Point::new(self.field, self.source.charts.iter().map(|chart| chart.size).collect(), matrices)
    }
}

//! Ideals and their operations. Each reduces to Gröbner bases, so over Q each is proved when those are.

mod betti;
mod betti_table;
mod closure;
mod components;
mod groebner_basis;
mod intersection;
mod kernel;
mod lean;
mod minimal;
mod polynomial;
mod quotient;
mod radical;
mod saturation;
mod socle;
#[cfg(test)]
mod syzygy_tests;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

pub use betti_table::BettiTable;
pub(crate) use components::Conjugates;
pub(crate) use kernel::GradedMap;
pub(crate) use lean::LeanIdeal;
pub use polynomial::Polynomial;
pub(crate) use polynomial::raw_sum;
pub use saturation::Saturation;

use crate::poly::{Field, HilbertSeries, LinearMap, Monomial, RawPoly, Reducer, Ring, TermOrder};
use crate::run::{Arithmetic, Runner};
use crate::{Error, Options, Result};

/// The rounds that a loop takes on unproved steps before it starts again with proofs.
const UNPROVED_ROUNDS: u64 = 32;

/// An ideal of a polynomial ring.
///
/// Cloning is cheap, and clones share the Gröbner basis once one of them has computed it. The result of an operation
/// inherits the [`Options`] of the ideal that it is called on.
#[derive(Clone, Debug)]
pub struct Ideal {
    ring: Ring,
    /// Nonzero and normalised, in grevlex.
    generators: Arc<Vec<RawPoly>>,
    known: Arc<Known>,
    options: Options,
    proved: bool,
}

/// What has been computed about an ideal. If its options ask for proofs, all of this is proved of its generators.
#[derive(Clone, Debug, Default)]
struct Known {
    /// The reduced grevlex basis.
    basis: OnceLock<Arc<Vec<RawPoly>>>,
    series: OnceLock<HilbertSeries>,
    /// Whether the cheap tests show that the ideal is radical.
    plainly_radical: OnceLock<bool>,
}

/// The value in `cell`, computed if it is not there. No lock is held meanwhile, since `compute` runs on the thread pool.
pub(crate) fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = compute()?;
    Ok(cell.get_or_init(|| value))
}

impl Ideal {
    /// The ideal that these polynomials of `ring` generate.
    pub fn new(ring: &Ring, generators: impl IntoIterator<Item = Polynomial>) -> Result<Self> {
        let checked =
            |generator: Polynomial| ring.require_same(generator.ring()).map(|()| generator.grevlex());
        Ok(Self::from_polys(ring.clone(), generators.into_iter().map(checked).collect::<Result<_>>()?))
    }

    /// Takes normalised polynomials in grevlex.
    pub(crate) fn from_polys(ring: Ring, mut generators: Vec<RawPoly>) -> Self {
        generators.retain(|poly| !poly.is_zero());
        Self {
            ring,
            generators: Arc::new(generators),
            known: Arc::default(),
            options: Options::default(),
            proved: true,
        }
    }

    /// The same ideal, to be computed with under these options.
    ///
    /// Once verification has been off, the ideal and all that comes from it stay unproved.
    #[must_use]
    pub fn with_options(&self, options: Options) -> Self {
        let proved = self.proved && (options.verify || self.field() != Field::Rational);
        // This is the only place where options change, so what is known under proofs has always been proved.
        let known = match (self.options.verify, options.verify) {
            (true, false) => Arc::new(Known::clone(&self.known)),
            (false, true) => Arc::default(),
            _ => Arc::clone(&self.known),
        };
        Self { options, proved, known, ..self.clone() }
    }

    /// Whether a deterministic proof covers this ideal and everything computed from it.
    pub fn is_proved(&self) -> bool {
        self.proved
    }

    /// The ring.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The nonzero generators, each scaled to its canonical multiple.
    pub fn generators(&self) -> Vec<Polynomial> {
        Polynomial::share(&self.ring, &self.generators)
    }

    /// The Hilbert series of the quotient ring. The generators have to be homogeneous.
    pub fn hilbert_series(&self) -> Result<&HilbertSeries> {
        cached(&self.known.series, || {
            self.require_homogeneous()?;
            self.series_of(self.leads()?, self.ring.len())
        })
    }

    /// The sum of two ideals.
    pub fn sum(&self, other: &Self) -> Result<Self> {
        self.ring.require_same(&other.ring)?;
        Ok(self.plus(other.generators.iter().cloned()).resting_on(other))
    }

    /// Whether the polynomial lies in the ideal.
    pub fn contains(&self, polynomial: &Polynomial) -> Result<bool> {
        self.ring.require_same(polynomial.ring())?;
        self.reducer()?.reduces_to_zero(polynomial.poly())
    }

    /// Whether `other` lies in this ideal.
    pub fn contains_ideal(&self, other: &Self) -> Result<bool> {
        self.ring.require_same(&other.ring)?;
        self.contains_all(&other.generators)
    }

    pub(crate) fn contains_all(&self, polys: &[RawPoly]) -> Result<bool> {
        let reducer = self.reducer()?;
        for poly in polys {
            if !reducer.reduces_to_zero(poly)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the two ideals are equal.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        self.ring.require_same(&other.ring)?;
        Ok(self.basis()? == self.beside(other).basis()?)
    }

    /// Another ideal, to be computed with as this one is.
    pub(crate) fn beside(&self, other: &Self) -> Self {
        Self { proved: other.proved, ..other.with_options(self.options.clone()) }
    }

    /// Runs an operation of several steps. Without proofs a wrong step can end it in a contradiction, and then it is
    /// run again with them.
    pub(crate) fn consistently<T>(&self, operation: impl Fn(&Self) -> Result<T>) -> Result<T> {
        match operation(self) {
            Err(Error::Proof(_)) if self.may_be_wrong() => {
                operation(&self.with_options(self.options.clone().verify(true)))
            }
            outcome => outcome,
        }
    }

    /// Whether the bases that are computed for this ideal go unproved.
    fn may_be_wrong(&self) -> bool {
        !self.options.verify && self.field() == Field::Rational
    }

    /// Guards a loop that is sure to end only if each step is right, and that has had this many rounds.
    fn allow_round(&self, rounds: u64) -> Result<()> {
        if self.may_be_wrong() && rounds > UNPROVED_ROUNDS { Err(Error::contradiction()) } else { Ok(()) }
    }

    pub(crate) fn field(&self) -> Field {
        self.ring.field()
    }

    pub(crate) fn arithmetic(&self) -> Arithmetic {
        self.options.arithmetic
    }

    pub(crate) fn runner(&self) -> &Runner {
        &self.options.runner
    }

    /// The series for these leading monomials, in a ring of so many variables.
    pub(crate) fn series_of(&self, leads: Vec<Monomial>, variables: usize) -> Result<HilbertSeries> {
        HilbertSeries::of_monomials(leads, variables, self.runner())
    }

    /// The normalised images of some forms, in grevlex.
    pub(crate) fn substitute(&self, map: &LinearMap, forms: &[RawPoly]) -> Result<Vec<RawPoly>> {
        crate::modular::substitute(map, forms, TermOrder::GREVLEX, self.field(), self.runner())
    }

    fn product(&self, a: &RawPoly, b: &RawPoly) -> Result<RawPoly> {
        a.mul_watched(b, self.field(), self.runner())
    }

    /// The generators.
    pub(crate) fn polys(&self) -> &[RawPoly] {
        &self.generators
    }

    pub(crate) fn is_homogeneous(&self) -> bool {
        self.generators.iter().all(RawPoly::is_homogeneous)
    }

    pub(crate) fn require_homogeneous(&self) -> Result<()> {
        match self.generators.iter().position(|generator| !generator.is_homogeneous()) {
            Some(index) => Err(Error::Input(format!("generator {} is not homogeneous", index + 1))),
            None => Ok(()),
        }
    }

    pub(crate) fn is_unit(&self) -> Result<bool> {
        Ok(self.basis()?.first().is_some_and(|poly| poly.lead().is_one()))
    }

    pub(crate) fn reducer(&self) -> Result<Reducer<'_>> {
        Ok(Reducer::new(self.basis()?, TermOrder::GREVLEX, self.field(), self.runner()))
    }

    pub(crate) fn leads(&self) -> Result<Vec<Monomial>> {
        Ok(self.basis()?.iter().map(|poly| poly.lead().clone()).collect())
    }

    /// An ideal of `ring` that rests on what is known of this one. The generators are normalised, in grevlex.
    pub(crate) fn derive(&self, ring: &Ring, generators: Vec<RawPoly>) -> Self {
        Self {
            options: self.options.clone(),
            proved: self.proved,
            ..Self::from_polys(ring.clone(), generators)
        }
    }

    /// As [`Self::derive`], from the reduced grevlex basis by rising leading monomial.
    pub(crate) fn derive_basis(&self, ring: &Ring, basis: Vec<RawPoly>) -> Self {
        self.derive_shared_basis(ring, self.derive(ring, basis).generators)
    }

    fn derive_shared_basis(&self, ring: &Ring, basis: Arc<Vec<RawPoly>>) -> Self {
        let ideal = Self { generators: Arc::clone(&basis), ..self.derive(ring, Vec::new()) };
        ideal.known.basis.get_or_init(|| basis);
        ideal
    }

    /// As [`Self::derive`], for homogeneous generators whose series is known.
    pub(crate) fn derive_with_series(
        &self,
        ring: &Ring,
        generators: Vec<RawPoly>,
        series: HilbertSeries,
    ) -> Self {
        let ideal = self.derive(ring, generators);
        ideal.known.series.get_or_init(|| series);
        ideal
    }

    /// The ideal that the generators give over `field`, which may also be their own.
    pub(crate) fn over(&self, field: Field) -> Result<Self> {
        let ring = Ring::new(self.ring().variables(), field.characteristic().into())?;
        let image = |poly: &RawPoly| RawPoly::new(poly.terms().to_vec(), TermOrder::GREVLEX, field);
        Ok(self.derive(&ring, self.polys().iter().map(|poly| image(poly).normalised(field)).collect()))
    }

    pub(crate) fn unit(&self) -> Self {
        self.derive_basis(&self.ring, vec![RawPoly::one()])
    }

    /// The ideal of all variables of `ring`.
    pub(crate) fn irrelevant(&self, ring: &Ring) -> Self {
        self.derive_basis(
            ring,
            (0..ring.len()).rev().map(|variable| RawPoly::monomial(Monomial::variable(variable))).collect(),
        )
    }

    pub(crate) fn plus(&self, more: impl IntoIterator<Item = RawPoly>) -> Self {
        self.derive(&self.ring, self.generators.iter().cloned().chain(more).collect())
    }

    /// This ideal, unproved if `other` is.
    pub(crate) fn resting_on(&self, other: &Self) -> Self {
        Self { proved: self.proved && other.proved, ..self.clone() }
    }
}

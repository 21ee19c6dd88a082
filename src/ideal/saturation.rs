//! Saturation, and its index.

use dashu_ratio::RBig;

use super::quotient::Power;
use super::{Ideal, socle};
use crate::modular::Coordinates;
use crate::poly::{HilbertSeries, LinearMap, Monomial, MonomialIdeal, RawPoly, Reducer, TermOrder};
use crate::{Error, Result};

/// The random linear forms that are tried before the general method. Over a small field none may do.
const LINEAR_FORMS: i64 = 4;

/// The terms that a basis may have in random coordinates, and as many again for each that it has.
const GROWTH: (u64, u64) = (2000, 30);

/// The saturation I : J^∞.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Saturation {
    /// The saturated ideal.
    pub ideal: Ideal,
    /// The least m with I : J^m = I : J^(m+1).
    pub index: u64,
}

impl Ideal {
    /// The saturation of a homogeneous ideal by the ideal of all variables.
    pub fn saturation(&self) -> Result<Saturation> {
        self.require_homogeneous().map_err(|fault| {
            Error::Input(format!("{fault}, so there is no irrelevant ideal; name an ideal to saturate by"))
        })?;
        self.consistently(Self::saturation_with_index)
    }

    fn saturation_with_index(&self) -> Result<Saturation> {
        let ideal = self.saturated()?;
        let Some(degrees) = self.hilbert_series()?.degrees_of_difference(ideal.hilbert_series()?)? else {
            return Ok(Saturation { ideal, index: 0 });
        };
        // The saturation modulo I has finite length. If its least degree generates it, each variable moves it up by one.
        let (lowest, higher) =
            ideal.basis()?.split_at(ideal.basis()?.partition_point(|poly| poly.degree() <= *degrees.start()));
        let index =
            if higher.is_empty() || self.plus(lowest.to_vec()).hilbert_series()? == ideal.hilbert_series()? {
                degrees.end() - degrees.start() + 1
            } else {
                self.index(&ideal, &self.irrelevant(&self.ring))?
            };
        Ok(Saturation { ideal, index })
    }

    /// The saturation by another ideal. Neither need be homogeneous.
    pub fn saturation_by(&self, other: &Self) -> Result<Saturation> {
        self.ring.require_same(&other.ring)?;
        self.consistently(|this| {
            let ideal = if this.is_homogeneous() && other.is_homogeneous() {
                this.quotient_by_ideal(other, Power::Infinite)?
            } else {
                // Setting the new variable to 1 is a localisation, so it commutes with saturation.
                let closure = this.closure()?;
                let forms = other.polys().iter().map(|poly| this.form(poly)).collect::<Result<_>>()?;
                let by = other.derive(&closure.ring, forms);
                this.affine_part(&closure.quotient_by_ideal(&by, Power::Infinite)?)?
            };
            Ok(Saturation { index: this.index(&ideal, other)?, ideal })
        })
    }

    /// The saturation of a homogeneous ideal by another, without its index.
    pub(crate) fn saturated_by(&self, other: &Self) -> Result<Self> {
        self.quotient_by_ideal(other, Power::Infinite)
    }

    /// Whether the leading monomials show at a glance that a scheme that is not empty has this for its saturated ideal. A variable that is
    /// in none of them is no zero divisor.
    pub(super) fn is_saturated_by_its_leads(&self) -> Result<bool> {
        let occurring = MonomialIdeal::from_iter(self.leads()?).occurring(self.ring.len());
        Ok(occurring.contains(&false) || self.has_squarefree_leads()?)
    }

    /// The saturation by the ideal of all variables, without its index.
    ///
    /// For any linear form l, I : l^∞ is saturated and holds I. So it is the saturation if it has I's Hilbert polynomial.
    pub(crate) fn saturated(&self) -> Result<Self> {
        let (count, field) = (self.ring.len(), self.field());
        if self.hilbert_series()?.dimension() < 0 {
            return Ok(self.unit());
        }
        if self.is_saturated_by_its_leads()? {
            return Ok(self.clone());
        }
        if let Some((more, series)) = self.divided_by_last(self.basis()?)? {
            return self.enlarged(more, &series);
        }
        if socle::has_none(&MonomialIdeal::from_iter(self.leads()?), count, self.runner())? {
            return Ok(self.clone());
        }
        let mut rng = fastrand::Rng::with_seed(0);
        let dense = self.suits_general_coordinates()?;
        for round in (1..=LINEAR_FORMS).filter(|_| dense) {
            let weights: Vec<i64> = (1..count).map(|_| rng.i64(1..=3 * round * round)).collect();
            let shear = |sign: i64| {
                let mut images: Vec<_> = (0..count).map(|variable| vec![(variable, RBig::ONE)]).collect();
                images[count - 1].extend(
                    weights
                        .iter()
                        .map(|weight| RBig::from(field.integer((sign * weight).into())))
                        .enumerate(),
                );
                LinearMap::new(images)
            };
            let coordinates = Coordinates { forms: shear(1), inverse: shear(-1) };
            let moved = self.convert(&coordinates, TermOrder::GREVLEX, 0, &|_| None)?.elements;
            if let Some((more, series)) = self.divided_by_last(&moved)? {
                return self.enlarged(self.substitute(&coordinates.forms, &more)?, &series);
            }
        }
        let mut meet = self.unit();
        for variable in self.irrelevant(&self.ring).polys() {
            meet = meet.intersection(&self.quotient_by_form(variable, Power::Infinite)?)?;
            if meet.hilbert_series()?.same_polynomial(self.hilbert_series()?) {
                break;
            }
        }
        Ok(meet)
    }

    /// Whether the basis is not much longer in general coordinates, where each element has all standard monomials of its
    /// degree. Monomials and binomials never count as such.
    pub(super) fn suits_general_coordinates(&self) -> Result<bool> {
        let (series, basis) = (self.hilbert_series()?, self.basis()?);
        let points = u64::try_from(series.multiplicity()).unwrap_or(u64::MAX);
        let length = |poly: &RawPoly| {
            let count = |variables: u64| Monomial::count(variables, poly.lead().degree());
            count(series.dimension().max(0) as u64 + 1)
                .saturating_mul(points)
                .min(count(self.ring.len() as u64))
        };
        let general = basis.iter().map(length).fold(0, u64::saturating_add);
        Ok(basis.iter().any(|poly| poly.len() > 2) && general <= GROWTH.0 + GROWTH.1 * self.terms()?)
    }

    /// The terms of the basis.
    pub(super) fn terms(&self) -> Result<u64> {
        Ok(self.basis()?.iter().map(|poly| poly.len() as u64).sum())
    }

    /// From a grevlex basis of this ideal in some coordinates: the new elements of its saturation by the last variable,
    /// and that ideal's series, if it has the same Hilbert polynomial.
    fn divided_by_last(&self, basis: &[RawPoly]) -> Result<Option<(Vec<RawPoly>, HilbertSeries)>> {
        let last = self.ring.len() - 1;
        let leads = basis.iter().map(|poly| poly.lead().restrict(|variable| variable < last)).collect();
        let series = self.series_of(leads, self.ring.len())?;
        let divided = |poly: &RawPoly| {
            let power = poly.lead().restrict(|variable| variable == last);
            (!power.is_one()).then(|| poly.over_monomial(&power))
        };
        Ok(series
            .same_polynomial(self.hilbert_series()?)
            .then(|| (basis.iter().filter_map(divided).collect(), series)))
    }

    fn enlarged(&self, more: Vec<RawPoly>, series: &HilbertSeries) -> Result<Self> {
        if more.is_empty() {
            return Ok(self.clone());
        }
        let ideal = self.plus(more);
        ideal.basis_with(Some(series))?;
        ideal.by_its_basis()
    }

    /// The least m for which J^m times the saturation lies in this ideal.
    ///
    /// Each round multiplies generators of that product modulo this ideal by those of J, and divides.
    fn index(&self, saturation: &Self, by: &Self) -> Result<u64> {
        let (reducer, field) = (self.reducer()?, self.field());
        let (mut products, mut index) = (saturation.basis()?.to_vec(), 0);
        loop {
            let mut kept = Vec::new();
            products.sort_by(|a, b| TermOrder::GREVLEX.cmp(a.lead(), b.lead()));
            products.dedup();
            for product in &products {
                let mut remainder = reducer.remainder(product)?;
                if by.polys().len() > 1 && !remainder.is_zero() {
                    remainder = Reducer::new(&kept, TermOrder::GREVLEX, field, self.runner())
                        .remainder(&remainder)?;
                }
                kept.extend(Some(remainder.normalised(field)).filter(|poly| !poly.is_zero()));
            }
            if kept.is_empty() {
                return Ok(index);
            }
            self.allow_round(index)?;
            let pairs = kept.iter().flat_map(|poly| by.polys().iter().map(move |factor| (poly, factor)));
            products = pairs.map(|(poly, factor)| self.product(poly, factor)).collect::<Result<_>>()?;
            index += 1;
        }
    }
}

//! Partial elimination ideals.
//!
//! Let t be a variable along the centre. In an order that eliminates t, the leading coefficients of the basis elements
//! of degree at most k in t are a Gröbner basis of K_k (Kurmann, Proposition 5.1, after Conca and Sidman).

use dashu_ratio::RBig;
use rayon::prelude::*;

use super::forecast::without_first;
use super::point::least_degree_off;
use super::{Point, Projection};
use crate::modular::interreduce;
use crate::poly::{Monomial, MonomialIdeal, RawPoly, Ring, TermOrder};
use crate::{Ideal, Result};

/// The partial elimination ideals at a centre.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Chain {
    /// The projection from all centres. The ideals live in its target.
    pub projection: Projection,
    /// K_0, K_1, ..., ending with the first that equals all later ones: the unit ideal for a centre off the scheme, and
    /// the tangent cone for one on it.
    pub ideals: Vec<Ideal>,
    /// For each centre but the last, whether the projection from it is an isomorphism onto its image. The chain
    /// measures the lengths of the fibres of the whole projection if all are. It is false too for a centre on the
    /// scheme that is projected, where the projection is not defined.
    pub isomorphisms: Vec<bool>,
    /// Whether `ideals` goes on to that end. Only [`Ideal::partial_elimination_ideals_up_to`] stops before it.
    pub is_whole: bool,
    pub(crate) steps: Vec<Step>,
}

/// What the projection from one centre does to the image under the projection from those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Isomorphism,
    /// The centre is off the scheme, and some fibre is longer than 1.
    LongFibre,
    CentreOnScheme,
}

impl Step {
    pub(crate) fn is_isomorphism(&self) -> bool {
        *self == Self::Isomorphism
    }
}

impl Ideal {
    /// Projects a homogeneous ideal from all centres but the last, and takes its partial elimination ideals at the last.
    ///
    /// For one centre off the scheme, K_k defines the points whose fibre has length greater than k.
    pub fn partial_elimination_ideals(&self, centres: &[Point]) -> Result<Chain> {
        self.partial_elimination_ideals_up_to(centres, u32::MAX)
    }

    /// The same chain as far as K_`last`, or to its end if that comes first. No later ideal is lifted.
    pub fn partial_elimination_ideals_up_to(&self, centres: &[Point], last: u32) -> Result<Chain> {
        let projection = Projection::new(self.ring(), centres)?;
        let earlier = centres.len() - 1;
        let order = TermOrder::blocks([earlier, earlier + 1], self.ring().len());
        let choose = |leads: &[Monomial]| {
            self.foresee_chain(leads, earlier);
            let projected = earlier.checked_sub(1).map(Monomial::variable);
            Monomial::power(earlier, u64::from(last) + 1).ok().or(projected)
        };
        let converted = self.convert(&projection.coordinates(), &order, centres.len(), &choose)?;
        let image: Vec<Monomial> = without_first(&converted.leads, earlier).collect();
        let elements = Vec::from_iter(converted.elements.into_iter().map(|poly| poly.without_first(earlier)));
        let is_whole = elements.len() == image.len();
        let length = image.iter().map(|lead| lead.exponent(0)).max().unwrap_or(0).min(last) + 1;
        let steps = self.steps(&centres[..earlier], image, is_whole)?;
        let isomorphisms = steps.iter().map(Step::is_isomorphism).collect();
        Ok(Chain {
            ideals: self.chain(projection.target(), elements, length)?,
            projection,
            isomorphisms,
            is_whole,
            steps,
        })
    }

    /// The first `length` ideals, from the rising basis elements, or their leading terms in variable 0, which runs along the centre.
    pub(super) fn chain(&self, target: &Ring, elements: Vec<RawPoly>, length: u32) -> Result<Vec<Self>> {
        let mut elements = elements.into_iter().peekable();
        let mut ideals: Vec<Self> = Vec::new();
        for k in 0..length {
            let new: Vec<RawPoly> =
                std::iter::from_fn(|| elements.next_if(|poly| poly.lead().exponent(0) == k)).collect();
            let Some(previous) = ideals.last() else {
                ideals.push(
                    self.derive_basis(target, new.into_iter().map(|poly| poly.without_first(1)).collect()),
                );
                continue;
            };
            if new.is_empty() {
                ideals.push(previous.clone());
                continue;
            }
            let coefficient = |poly: RawPoly| poly.lead_coefficient_in(1, self.field()).without_first(1);
            let mut basis: Vec<RawPoly> = new.into_par_iter().map(coefficient).collect();
            let leads: MonomialIdeal = basis.iter().map(|poly| poly.lead().clone()).collect();
            basis.extend(previous.polys().iter().filter(|poly| !leads.contains(poly.lead())).cloned());
            ideals.push(
                self.derive_basis(
                    target,
                    interreduce(basis, TermOrder::GREVLEX, self.field(), self.runner())?,
                ),
            );
        }
        Ok(ideals)
    }

    /// The ring of an image lies in the ring of the scheme, so the projection is an isomorphism exactly when the two
    /// have the same Hilbert polynomial. `leads` are those of the image from all of `centres`. If they are not `proved`,
    /// they are those modulo a prime, and their ring is no larger than the image's.
    fn steps(&self, centres: &[Point], leads: Vec<Monomial>, proved: bool) -> Result<Vec<Step>> {
        if centres.is_empty() {
            return Ok(Vec::new());
        }
        let last = self.series_of(leads, self.ring().len() - centres.len())?;
        let (mut source, mut steps) = (self.clone(), Vec::new());
        for count in 1..=centres.len() {
            let before = source.hilbert_series()?;
            if before.same_polynomial(&last) {
                break;
            }
            let next =
                (count < centres.len() || !proved).then(|| self.project(&centres[..count])).transpose()?;
            let after = next.as_ref().map_or(Ok(&last), Self::hilbert_series)?;
            steps.push(if after.same_polynomial(before) {
                Step::Isomorphism
            } else if least_degree_off(&source, &self.last_centre(&centres[..count])?).is_some() {
                Step::LongFibre
            } else {
                Step::CentreOnScheme
            });
            source = next.unwrap_or(source);
        }
        steps.resize(centres.len(), Step::Isomorphism);
        Ok(steps)
    }

    /// The image of the last of some centres under the projection from the others.
    fn last_centre(&self, centres: &[Point]) -> Result<Vec<RBig>> {
        let earlier = centres.len() - 1;
        let centre = centres[earlier].in_ring(self.ring(), "the centre")?;
        if earlier == 0 {
            return Ok(centre);
        }
        let value = |form: &Vec<(usize, RBig)>| {
            self.field()
                .element(form.iter().fold(RBig::ZERO, |sum, (variable, c)| sum + c * &centre[*variable]))
        };
        Ok(Projection::new(self.ring(), &centres[..earlier])?.forms().iter().map(value).collect())
    }

    /// The least k for which K_k is the unit ideal, or `None` if the centre lies on the scheme.
    pub(super) fn chain_length(&self, centre: &Point) -> Result<Option<u64>> {
        self.require_homogeneous()?;
        Ok(least_degree_off(self, &centre.in_ring(self.ring(), "the centre")?))
    }
}

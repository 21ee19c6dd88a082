//! Secant cones and secant loci (Kurmann, Proposition 3.8 and Algorithm 5.3).

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::cone::Cone;
use super::{Point, Projection};
use crate::ideal::LeanIdeal;
use crate::modular::LeastSize;
use crate::poly::{Monomial, RawPoly, TermOrder};
use crate::{Error, Ideal, Result};

/// The lines through a point that meet a scheme Z in length at least k.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Secant {
    /// The least length of the intersections.
    pub k: u32,
    /// The reduced union of the point and those lines: the radical of K_(k-1)·R, for a point off Z.
    pub cone: Ideal,
    /// The saturated ideal of the intersection of Z with the cone, without the point itself.
    pub locus: Ideal,
    /// The cone is its extension.
    pub(crate) base: Ideal,
    pub(crate) projection: Projection,
}

/// A [`Secant`] that may not hold the forms of its cone.
#[derive(Clone)]
pub(crate) struct LeanSecant {
    pub(crate) k: u32,
    pub(crate) cone: Cone,
    pub(crate) locus: LeanIdeal,
}

/// How a locus comes about.
enum Origin {
    /// Its cone is the one before.
    Repeat,
    Empty,
    /// The cone's ideal is K_0·R, which lies in that of the scheme.
    Scheme,
    /// The scheme meets the cone, for which these forms may stand.
    Meet(Option<Arc<Vec<RawPoly>>>),
}

impl From<Secant> for LeanSecant {
    fn from(Secant { k, cone, locus, base, projection }: Secant) -> Self {
        Self { k, cone: Cone::whole(cone, base, projection), locus: LeanIdeal::Whole(locus) }
    }
}

impl LeanSecant {
    pub(crate) fn whole(self) -> Result<Secant> {
        let Self { k, cone, locus } = self;
        let (locus, base) = (locus.whole()?, cone.base.whole()?);
        Ok(Secant { k, cone: cone.ideal()?.clone(), locus, base, projection: cone.projection })
    }
}

impl Ideal {
    /// The secant cones and loci for k = 1, 2, ..., as long as K_(k-1) is not the unit ideal.
    ///
    /// The ideal is homogeneous, and the centre is off its scheme.
    pub fn secants(&self, centre: &Point) -> Result<Vec<Secant>> {
        self.lean_secants(centre, None)?.into_iter().map(LeanSecant::whole).collect()
    }

    /// The secant cone and locus for one k from 1 on, or `None` if K_(k-1) is the unit ideal.
    pub fn secant(&self, centre: &Point, k: u32) -> Result<Option<Secant>> {
        self.lean_secants(centre, Some(k))?.pop().map(LeanSecant::whole).transpose()
    }

    /// Those for one k, or for all.
    pub(crate) fn lean_secants(&self, centre: &Point, k: Option<u32>) -> Result<Vec<LeanSecant>> {
        if k == Some(0) {
            return Err(Error::Input("k counts the points on a secant line, so it is at least 1".into()));
        }
        self.consistently(|ideal| ideal.secants_in(centre, k.map_or(1..=u32::MAX, |k| k..=k)))
    }

    fn secants_in(&self, centre: &Point, wanted: RangeInclusive<u32>) -> Result<Vec<LeanSecant>> {
        let projection = Projection::new(self.ring(), std::slice::from_ref(centre))?;
        let Some(length) = self.chain_length(centre)? else {
            return Err(Error::Input(
                "the centre lies on the scheme, where secant cones are not defined; `secant --inner` and `pei` take such a centre".into(),
            ));
        };
        let (first, last) = (*wanted.start(), length.min((*wanted.end()).into()) as u32);
        if first > last {
            return Ok(Vec::new());
        }
        // All cones come first, so that no rank holds the chain beside the residues of a locus.
        let mut secants: Vec<LeanSecant> = Vec::new();
        for (k, (cone, origin)) in (first..).zip(self.cones(&projection, first..=last)?) {
            let locus = match origin {
                Origin::Repeat => secants[secants.len() - 1].locus.clone(),
                Origin::Empty => LeanIdeal::Whole(self.unit()),
                Origin::Scheme => LeanIdeal::Whole(self.saturated()?),
                Origin::Meet(sources) => {
                    // The scheme is finite over the reduced base, with fibres of length at least k.
                    let series = cone.base.series()?;
                    let least = LeastSize { dimension: series.dimension(), degree: series.degree() * k };
                    cone.meet(sources.as_deref().map(Vec::as_slice), self, &least)?.saturated()?
                }
            };
            secants.push(LeanSecant { k, cone, locus });
        }
        Ok(secants)
    }

    fn cones(&self, projection: &Projection, wanted: RangeInclusive<u32>) -> Result<Vec<(Cone, Origin)>> {
        let (chain, mut cones) = (self.chain_until_empty(projection, wanted.clone())?, Vec::new());
        let mut before: Option<(Self, Cone)> = None;
        for k in wanted {
            let base = match chain.get(k as usize - 1) {
                None => self.irrelevant(projection.target()),
                // The image of a reduced scheme is reduced.
                Some(image) if k == 1 && self.is_plainly_radical()? => image.clone(),
                Some(ideal) => ideal.radical()?,
            };
            if let Some((same, cone)) = &before
                && same.equals(&base)?
            {
                cones.push((cone.clone(), Origin::Repeat));
                continue;
            }
            let cone = projection.cone(&base)?.lean()?;
            let origin = if base.hilbert_series()?.dimension() < 0 {
                Origin::Empty
            } else if base.equals(&chain[0])? {
                Origin::Scheme
            } else {
                Origin::Meet(cone.sources(&base)?)
            };
            cones.push((cone.clone(), origin));
            before = Some((base, cone));
        }
        Ok(cones)
    }

    /// K_0, K_1, ..., as far as fibres of the `wanted` lengths need them, and without those that are empty modulo a prime
    /// at which the centre is off the scheme.
    pub(super) fn chain_until_empty(
        &self,
        projection: &Projection,
        wanted: RangeInclusive<u32>,
    ) -> Result<Vec<Self>> {
        let (count, (first, last)) = (self.ring().len(), wanted.into_inner());
        let needed = |leads: &[Monomial]| {
            Some(first_empty(leads, count).min(last)).filter(|&needed| needed >= first).unwrap_or(0)
        };
        let choose = |leads: &[Monomial]| {
            self.foresee_chain(leads, 0);
            Monomial::power(0, needed(leads).into()).ok()
        };
        let converted =
            self.convert(&projection.coordinates(), &TermOrder::blocks([1], count), 1, &choose)?;
        self.chain(projection.target(), converted.elements, needed(&converted.leads))
    }
}

/// A k from which on K_k defines the empty set over Q, from the leading monomials modulo a prime.
///
/// If the centre is off the scheme modulo the prime too, a line that meets the scheme in length over k reduces to such
/// a line. So it is enough that K_k holds a power of each variable there.
fn first_empty(leads: &[Monomial], count: usize) -> u32 {
    let mut first = vec![u32::MAX; count];
    for lead in leads {
        match lead.variables().filter(|&variable| variable > 0).collect::<Vec<_>>()[..] {
            [] => first[0] = lead.exponent(0),
            [variable] => first[variable] = first[variable].min(lead.exponent(0)),
            _ => {}
        }
    }
    if first[0] == u32::MAX { u32::MAX } else { first[1..].iter().copied().max().unwrap_or(0).min(first[0]) }
}

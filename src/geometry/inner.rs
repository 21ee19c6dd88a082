//! Secant cones and loci at a centre on the scheme.

use std::ops::RangeInclusive;

use super::{Point, Projection, Secant};
use crate::arith::TEST_PRIME;
use crate::poly::{Field, Monomial, RawPoly, TermOrder};
use crate::{Error, Ideal, Result};

/// The linear forms that are tried for one that misses some points. Over a small field none may do.
const LINEAR_FORMS: usize = 8;

impl Ideal {
    /// The secant cones and loci at a centre on the scheme, for k = 2, 3, ..., as long as the cone has a line.
    ///
    /// With T the ideal of the tangent cone, the cone is the radical of (K_(k-2) : T^∞)·R. It is the closure of the lines
    /// through the centre, outside the tangent cone, that meet the scheme in length at least k - 1 away from the centre.
    /// The locus is the sum of this ideal and the cone, saturated by the ideal of the centre.
    ///
    /// ```
    /// let cubic = conelift::Ideal::parse("a,b,c,d\n0\n a*c - b^2, a*d - b*c, b*d - c^2")?;
    /// let secants = cubic.inner_secants(&"1,0,0,0".parse()?)?;
    /// assert_eq!(secants.len(), 1, "a twisted cubic has no trisecant");
    /// assert_eq!(secants[0].cone.generators()[0].to_string(), "c^2-b*d");
    /// # Ok::<(), conelift::Error>(())
    /// ```
    pub fn inner_secants(&self, centre: &Point) -> Result<Vec<Secant>> {
        self.consistently(|ideal| ideal.inner_secants_in(centre, 2..=u32::MAX))
    }

    /// The same for one k from 2 on, or `None` if that cone has no line.
    pub fn inner_secant(&self, centre: &Point, k: u32) -> Result<Option<Secant>> {
        if k < 2 {
            return Err(Error::Input(
                "k counts the centre and the other points on an inner secant line, so it is at least 2"
                    .into(),
            ));
        }
        Ok(self.consistently(|ideal| ideal.inner_secants_in(centre, k..=k))?.pop())
    }

    fn inner_secants_in(&self, centre: &Point, wanted: RangeInclusive<u32>) -> Result<Vec<Secant>> {
        if self.chain_length(centre)?.is_some() {
            return Err(Error::Input(
                "the centre is off the scheme, and inner secants need one on it; `secant` alone takes this centre"
                    .into(),
            ));
        }
        let chain = self.partial_elimination_ideals(std::slice::from_ref(centre))?;
        let (tangent, earlier) = chain.ideals.split_last().ok_or_else(Error::contradiction)?;
        let mut secants: Vec<Secant> = Vec::new();
        let mut previous: Option<Self> = None;
        for (k, ideal) in (2..).zip(earlier).filter(|(k, _)| wanted.contains(k)) {
            if ideal.hilbert_series()?.dimension() < 0 {
                break;
            }
            let away = ideal.saturated_by(tangent)?;
            if away.hilbert_series()?.dimension() < 0 {
                break;
            }
            // The image of a reduced scheme is reduced, and so is any union of its components.
            let base = if k == 2 && self.is_plainly_radical()? { away } else { away.radical()? };
            if let Some((previous, same)) = previous.as_ref().zip(secants.last())
                && previous.equals(&base)?
            {
                secants.push(Secant { k, ..same.clone() });
                continue;
            }
            let cone = chain.projection.pull_back(&base)?;
            // K_0·R lies in this ideal.
            let meet = if base.equals(&earlier[0])? { self.clone() } else { self.sum(&cone)? };
            let locus = meet.saturated_by(&vertex(&base, &chain.projection)?)?;
            secants.push(Secant { k, cone, locus, base: base.clone(), projection: chain.projection.clone() });
            previous = Some(base);
        }
        Ok(secants)
    }
}

/// An ideal that meets the cone over `base` in its vertex alone, so that inside the cone it saturates as the ideal of the
/// centre does. For finitely many lines one linear form is enough.
fn vertex(base: &Ideal, projection: &Projection) -> Result<Ideal> {
    let (target, field) = (projection.target(), base.field());
    if base.hilbert_series()?.dimension() == 0 {
        let mut rng = fastrand::Rng::with_seed(0);
        let variables = (0..target.len()).rev().take(LINEAR_FORMS / 2).map(|at| vec![(at, 1)]);
        let dense = std::iter::repeat_with(|| (0..target.len()).map(|at| (at, rng.i32(1..10))).collect());
        for terms in variables.chain(dense).take(LINEAR_FORMS) {
            let terms = terms.into_iter().map(|(at, c)| (Monomial::variable(at), c.into())).collect();
            let form = RawPoly::new(terms, TermOrder::GREVLEX, field).normalised(field);
            let hyperplane = base.derive(target, vec![form]);
            // A projective scheme that is empty modulo a prime is empty over Q.
            let test = if field == Field::Rational { Field::Prime(TEST_PRIME) } else { field };
            if base.sum(&hyperplane)?.over(test)?.hilbert_series()?.dimension() < 0 {
                return projection.pull_back(&hyperplane);
            }
        }
    }
    projection.pull_back(&base.irrelevant(target))
}

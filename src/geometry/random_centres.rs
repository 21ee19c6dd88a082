//! Seeded pseudo-random centres.

use dashu_ratio::RBig;

use super::Point;
use super::matrix::Rows;
use super::point::least_degree_off;
use super::rational_point::in_random_section;
use crate::poly::Field;
use crate::{Error, Ideal, Result};

/// Over Q the coordinates are nonzero integers of at most this size. Larger ones would lengthen every answer.
const LARGEST: u32 = 99;

/// The draws that a centre gets. Only over a small field, or on a scheme with few points, does it need more than a few.
const DRAWS: usize = 200;

/// A stream of pseudo-random centres. A seed gives the same ones on every machine.
///
/// ```
/// let cubic = conelift::Ideal::parse("a,b,c,d\n101\n a*c - b^2, a*d - b*c, b*d - c^2")?;
/// let mut random = conelift::RandomCentres::new(0);
/// assert_eq!(cubic.secants(&random.general(&cubic, &[])?)?.len(), 2);
/// assert_eq!(cubic.inner_secants(&random.on_scheme(&cubic, &[])?)?.len(), 1);
/// # Ok::<(), conelift::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RandomCentres(blake3::OutputReader);

impl RandomCentres {
    /// The stream of this seed.
    pub fn new(seed: u64) -> Self {
        Self(blake3::Hasher::new().update(&seed.to_le_bytes()).finalize_xof())
    }

    /// A point outside the span of the `earlier` centres, and off the scheme of `ideal` unless nearly all points are on it.
    ///
    /// Over Q its coordinates are nonzero integers from -99 to 99, and over a prime field any elements.
    pub fn general(&mut self, ideal: &Ideal, earlier: &[Point]) -> Result<Point> {
        let (span, field) = (span(ideal, earlier)?, ideal.field());
        let mut draws = 0;
        loop {
            let point = Vec::from_iter((0..ideal.ring().len()).map(|_| self.coordinate(field)));
            draws += 1;
            if span.clone().push(point.clone())
                && (draws > DRAWS || least_degree_off(ideal, &point).is_some())
            {
                return Ok(Point::from_fractions(point));
            }
        }
    }

    /// A point of the scheme of a homogeneous ideal over a prime field, outside the span of the `earlier` centres.
    ///
    /// It is looked for in random linear sections that are finite, so it nearly always lies on a component of the highest
    /// dimension. It is an error if none of them has a point over the field.
    pub fn on_scheme(&mut self, ideal: &Ideal, earlier: &[Point]) -> Result<Point> {
        let Field::Prime(p) = ideal.field() else {
            return Err(Error::Input(
                "a scheme over Q need not have a rational point, and no method is known to find one; work over a \
                 prime field, as with --char 32003, or give the coordinates of a point"
                    .into(),
            ));
        };
        let span = span(ideal, earlier)?;
        let dimension = ideal.hilbert_series()?.dimension();
        for _ in 0..DRAWS {
            match in_random_section(ideal, &mut |bound| self.below(bound))? {
                Some(point) if span.clone().push(point.clone()) => return Ok(Point::from_fractions(point)),
                // A finite scheme has been searched whole.
                None if dimension <= 0 => break,
                _ => {}
            }
        }
        let outside = if earlier.is_empty() { "" } else { " outside the span of the earlier centres" };
        Err(Error::Input(match dimension {
            ..0 => "the scheme is empty, so no centre lies on it".into(),
            _ => format!("found no point of the scheme over F_{p}{outside}; another prime may give one"),
        }))
    }

    fn coordinate(&mut self, field: Field) -> RBig {
        match field {
            Field::Prime(p) => field.element(self.below(p).into()),
            Field::Rational => {
                let number = i64::from(self.below(2 * LARGEST)) - i64::from(LARGEST);
                (number + i64::from(number >= 0)).into()
            }
        }
    }

    fn below(&mut self, bound: u32) -> u32 {
        let mut bytes = [0; 8];
        self.0.fill(&mut bytes);
        (u64::from_le_bytes(bytes) % u64::from(bound)) as u32
    }
}

/// The span of some centres, which has to leave room for another.
fn span(ideal: &Ideal, centres: &[Point]) -> Result<Rows> {
    let mut rows = Rows::new(ideal.field());
    for (number, centre) in (1..).zip(centres) {
        rows.push(centre.in_ring(ideal.ring(), &format!("centre {number}"))?);
    }
    if rows.rows.len() == ideal.ring().len() {
        return Err(Error::Input("the centres span the whole space, so there is no room for another".into()));
    }
    Ok(rows)
}

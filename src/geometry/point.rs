//! Rational points of projective space.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use num_bigint::BigInt;
use num_integer::Integer;

use super::matrix::Rows;
use crate::arith::from_bigint;
use crate::poly::{Field, RawPoly, Ring};
use crate::{Error, Ideal, Result};

/// A point of projective space, given by rational coordinates. Over a prime field they are reduced when it is used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Point(Vec<RBig>);

impl Point {
    /// The point with these integer coordinates.
    pub fn new<C: Into<BigInt>>(coordinates: impl IntoIterator<Item = C>) -> Self {
        Self(coordinates.into_iter().map(|c| from_bigint(&c.into()).into()).collect())
    }

    /// The point at which the linear forms that generate `ideal` vanish.
    pub fn from_ideal(ideal: &Ideal) -> Result<Self> {
        let needed = ideal.ring().len() - 1;
        <[_; 1]>::try_from(Self::kernel(ideal)?).map(|[point]| point).map_err(|points| {
            let found = needed + 1 - points.len();
            Error::Input(format!(
                "the ideal of a point needs {needed} independent linear forms, and this has {found}"
            ))
        })
    }

    /// Independent points that span the linear space on which the linear forms that generate `ideal` vanish.
    ///
    /// The forms are brought to reduced row echelon form, with pivots taken from the last column. Each other variable, in
    /// order, gives the point that is 1 there and 0 at the others without a pivot.
    pub fn spanning(ideal: &Ideal) -> Result<Vec<Self>> {
        Some(Self::kernel(ideal)?)
            .filter(|points| !points.is_empty())
            .ok_or_else(|| Error::Input("these linear forms vanish together at no point".into()))
    }

    fn kernel(ideal: &Ideal) -> Result<Vec<Self>> {
        let count = ideal.ring().len();
        let mut rows = Rows::new(ideal.field());
        for (number, form) in (1..).zip(ideal.polys()) {
            let mut row = vec![RBig::ZERO; count];
            for (monomial, coefficient) in form.terms() {
                let (Some(variable), 1) = (monomial.variables().next(), monomial.degree()) else {
                    return Err(Error::Input(format!(
                        "generator {number} of the ideal of a centre is not a linear form"
                    )));
                };
                row[variable] = coefficient.clone().into();
            }
            rows.push(row);
        }
        let point = |terms: Vec<(usize, RBig)>| {
            let mut coordinates = vec![RBig::ZERO; count];
            terms.into_iter().for_each(|(variable, value)| coordinates[variable] = value);
            Self(coordinates)
        };
        Ok(rows.kernel(count).into_iter().map(point).collect())
    }

    pub(crate) fn from_fractions(coordinates: Vec<RBig>) -> Self {
        Self(coordinates)
    }

    pub(crate) fn coordinates(&self) -> &[RBig] {
        &self.0
    }

    /// The coordinates in the field of `ring`. An error calls the point `name`.
    pub(super) fn in_ring(&self, ring: &Ring, name: &str) -> Result<Vec<RBig>> {
        let (given, count, field) = (self.0.len(), ring.len(), ring.field());
        if given != count {
            return Err(Error::Input(format!(
                "{name} has {given} coordinates, but the ring has {count} variables"
            )));
        }
        let place = if field == Field::Rational {
            String::new()
        } else {
            format!(" modulo {}", field.characteristic())
        };
        let image = |(number, c): (usize, &RBig)| {
            field
                .fraction(c.clone())
                .ok_or_else(|| Error::Input(format!("coordinate {number} of {name} divides by zero{place}")))
        };
        let coordinates: Vec<RBig> = (1..).zip(&self.0).map(image).collect::<Result<_>>()?;
        if coordinates.iter().all(RBig::is_zero) {
            return Err(Error::Input(format!(
                "all coordinates of {name} are zero{place}, so it is not a point"
            )));
        }
        Ok(coordinates)
    }
}

/// The least degree of a generator that does not vanish at the point, or `None` if the point lies on the scheme.
pub(super) fn least_degree_off(ideal: &Ideal, coordinates: &[RBig]) -> Option<u64> {
    let common = coordinates.iter().fold(UBig::ONE, |common, c| common.lcm(c.denominator()));
    let integers: Vec<IBig> =
        coordinates.iter().map(|c| c.numerator() * (&common / c.denominator())).collect();
    let value = |poly: &RawPoly| {
        let term = |(monomial, c): &(crate::poly::Monomial, IBig)| {
            monomial.factors().fold(c.clone(), |product, (variable, exponent)| {
                product * integers[variable].pow(exponent as usize)
            })
        };
        ideal.field().integer(poly.terms().iter().map(term).sum())
    };
    let mut generators: Vec<&RawPoly> = ideal.polys().iter().collect();
    generators.sort_by_key(|poly| poly.lead().degree());
    generators.into_iter().find(|poly| !value(poly).is_zero()).map(RawPoly::degree)
}

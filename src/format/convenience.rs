//! The library's types to and from text.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::{Notation, read};
use crate::{Error, Ideal, Point, Polynomial, RationalMap, Result, Ring};

impl Ideal {
    /// Reads the text of an input file: the plain format, Singular or Macaulay2, told apart by content.
    ///
    /// ```
    /// let conic = conelift::Ideal::parse("x,y,z\n0\nx*z - y^2/2")?;
    /// assert_eq!(conic.generators()[0].to_string(), "y^2-2*x*z");
    /// # Ok::<(), conelift::Error>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self> {
        Self::from_bytes(text.as_bytes())
    }
}

impl Ring {
    /// Reads polynomials that commas separate. Each comes as its canonical multiple, and zeros are left out.
    ///
    /// ```
    /// use conelift::{Ideal, Ring};
    ///
    /// let ring = Ring::new(["x", "y"], 0)?;
    /// let ideal = Ideal::new(&ring, ring.parse_polynomials("x^2, (x + y)^2")?)?;
    /// assert!(ideal.contains(&ring.parse_polynomials("y^3")?[0])?);
    /// # Ok::<(), conelift::Error>(())
    /// ```
    pub fn parse_polynomials(&self, text: &str) -> Result<Vec<Polynomial>> {
        Ok(Polynomial::share(self, &Arc::new(read::polynomials(text, self, "polynomials")?)))
    }
}

impl RationalMap {
    /// Reads the forms of a map, which commas separate.
    ///
    /// ```
    /// use conelift::{Ideal, RationalMap, Ring};
    ///
    /// let line = Ring::new(["s", "t"], 0)?;
    /// let conic = Ideal::new(&line, [])?.image(&RationalMap::parse(&line, "s^2, s*t/2, t^2")?)?;
    /// assert_eq!(conic.generators()[0].to_string(), "4*y1^2-y0*y2");
    /// # Ok::<(), conelift::Error>(())
    /// ```
    pub fn parse(source: &Ring, text: &str) -> Result<Self> {
        Self::from_fractions(source, read::exact_polynomials(text, source, "map")?)
    }
}

/// Writes the polynomial expanded, as in `3*x^2*y-z^3`.
impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Notation::plain(self.ring().variables()).polynomial(self.poly()))
    }
}

/// Reads coordinates such as `0,-1,2/3` or `(0 : 1 : 0.5)`.
impl FromStr for Point {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        read::point(text).map(Self::from_fractions)
    }
}

/// Writes the coordinates with commas between them.
impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.coordinates().iter().map(ToString::to_string).collect::<Vec<_>>().join(","))
    }
}

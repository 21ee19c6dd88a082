//! Maps that forms define, and the image of a scheme.

use dashu_int::UBig;
use dashu_ratio::RBig;
use num_bigint::BigInt;
use num_integer::Integer;

use super::projection::fresh_prefix;
use crate::ideal::{GradedMap, raw_sum};
use crate::poly::{Monomial, RawPoly, Ring, TermOrder};
use crate::{Error, Ideal, Result};

/// The map between projective spaces that some forms of one degree define. It may have base points.
///
/// Unlike a [`Polynomial`](crate::Polynomial), each form keeps its scalar, and it may be zero.
#[derive(Clone, Debug)]
pub struct RationalMap {
    source: Ring,
    target: Ring,
    /// The forms times their common denominator, which changes no image.
    numerators: Vec<RawPoly>,
    denominator: UBig,
}

impl RationalMap {
    /// Takes the terms of each form, as [`Polynomial::new`](crate::Polynomial::new) does.
    pub fn new<C: Into<BigInt>, E: AsRef<[u32]>>(
        source: &Ring,
        forms: impl IntoIterator<Item = impl IntoIterator<Item = (C, E)>>,
    ) -> Result<Self> {
        let forms = forms.into_iter().map(|terms| raw_sum(source, terms)).collect::<Result<_>>()?;
        Self::from_polys(source, forms, UBig::ONE)
    }

    /// Takes the terms of each form in any order, with elements of the field as coefficients.
    pub(crate) fn from_fractions(source: &Ring, forms: Vec<Vec<(Monomial, RBig)>>) -> Result<Self> {
        let denominator =
            forms.iter().flatten().fold(UBig::ONE, |common, term| common.lcm(term.1.denominator()));
        let scaled =
            |(monomial, c): (Monomial, RBig)| (monomial, c.numerator() * (&denominator / c.denominator()));
        let numerator = |terms: Vec<_>| {
            RawPoly::new(terms.into_iter().map(scaled).collect(), TermOrder::GREVLEX, source.field())
        };
        Self::from_polys(source, forms.into_iter().map(numerator).collect(), denominator)
    }

    pub(crate) fn from_polys(source: &Ring, numerators: Vec<RawPoly>, denominator: UBig) -> Result<Self> {
        let refuse = |cause: String| Err(Error::Input(cause));
        let mut nonzero = (1..).zip(&numerators).filter(|entry| !entry.1.is_zero());
        if let Some((number, _)) = nonzero.clone().find(|entry| !entry.1.is_homogeneous()) {
            return refuse(format!(
                "form {number} of the map is not homogeneous: it has terms of several degrees"
            ));
        }
        let Some((first, degree)) = nonzero.next().map(|(number, form)| (number, form.degree())) else {
            return refuse("a map needs a form that is not zero".into());
        };
        if let Some((number, form)) = nonzero.find(|entry| entry.1.degree() != degree) {
            return refuse(format!(
                "the forms of a map need one degree, but form {first} has degree {degree} and form {number} has degree {}",
                form.degree()
            ));
        }
        if degree == 0 {
            return refuse("the forms of a map need a positive degree, and these are constants".into());
        }
        let prefix = fresh_prefix(source);
        let names = (0..numerators.len()).map(|index| format!("{prefix}{index}"));
        let target = Ring::new(names, source.characteristic().into())?;
        Ok(Self { source: source.clone(), target, numerators, denominator })
    }

    /// The ring of the forms.
    pub fn source(&self) -> &Ring {
        &self.source
    }

    /// The ring with a fresh variable for each form: `y0`, `y1`, ..., unless the source has such names.
    pub fn target(&self) -> &Ring {
        &self.target
    }

    /// The terms of each form, in grevlex.
    pub(crate) fn forms(&self) -> Vec<Vec<(Monomial, RBig)>> {
        let term =
            |(m, c): &(Monomial, _)| (m.clone(), RBig::from_parts(Clone::clone(c), self.denominator.clone()));
        self.numerators.iter().map(|form| form.terms().iter().map(term).collect()).collect()
    }
}

impl Ideal {
    /// The kernel of the map from [`RationalMap::target`] to R/I, for a homogeneous ideal I. It defines the closure of
    /// the image of the scheme.
    ///
    /// ```
    /// use conelift::{Ideal, RationalMap, Ring};
    ///
    /// let line = Ring::new(["s", "t"], 0)?;
    /// let map = RationalMap::new(&line, [[(1, [2, 0])], [(2, [1, 1])], [(1, [0, 2])]])?;
    /// let conic = Ideal::new(&line, [])?.image(&map)?;
    /// assert_eq!(conic.generators()[0].to_string(), "y1^2-4*y0*y2");
    /// # Ok::<(), conelift::Error>(())
    /// ```
    pub fn image(&self, map: &RationalMap) -> Result<Self> {
        self.consistently(|ideal| ideal.graded_map(map)?.kernel(None))
    }

    /// The ideal that the elements of [`Self::image`] up to a degree generate. No higher degree is computed.
    pub fn image_up_to(&self, map: &RationalMap, degree: u32) -> Result<Self> {
        self.consistently(|ideal| ideal.graded_map(map)?.kernel(Some(degree.into())))
    }

    fn graded_map<'a>(&'a self, map: &'a RationalMap) -> Result<GradedMap<'a>> {
        self.ring().require_same(&map.source)?;
        if self.hilbert_series()?.dimension() >= 0 && self.contains_all(&map.numerators)? {
            return Err(Error::Input(
                "all forms of the map are zero on the scheme, so it is defined nowhere".into(),
            ));
        }
        Ok(GradedMap { factors: vec![self], forms: &map.numerators, target: &map.target })
    }
}

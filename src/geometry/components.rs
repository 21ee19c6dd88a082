//! The irreducible components of a scheme over its field, and the coordinates of those that are points.

use dashu_int::IBig;
use dashu_ratio::RBig;
use num_bigint::{BigInt, BigUint};

use super::{Point, Projection};
use crate::arith::{Isolation, Solution, solutions, to_bigint};
use crate::ideal::Conjugates;
use crate::poly::Field;
use crate::run::{Offer, Runner, Wire};
use crate::{Error, Ideal, Options, Result};

/// A minimal prime of an ideal.
///
/// If all generators of that ideal are homogeneous, its scheme is projective. Otherwise it is affine.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Component {
    /// The prime, by its reduced grevlex basis.
    pub ideal: Ideal,
    /// The dimension. It is -1 for the ideal of all variables, whose projective scheme is empty.
    pub dimension: i64,
    /// The degree, which for an affine component is that of its projective closure.
    pub degree: BigUint,
    /// The prime itself or its projective closure.
    closed: Ideal,
}

/// The points of a component of dimension 0 and degree at least 2. They are one point over the field k(t) and its conjugates.
///
/// Polynomials in t have their constant term first, and no zeros at the top.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ConjugatePoints {
    /// The minimal polynomial of t. For two points over Q it is t^2 - d.
    pub minimal_polynomial: Vec<BigInt>,
    /// A polynomial in t for each variable. They are homogeneous coordinates, or the numerators of affine ones.
    pub coordinates: Vec<Vec<BigInt>>,
    /// The denominator of affine coordinates. For projective ones it is the last that is not zero.
    pub denominator: Vec<BigInt>,
    /// Over Q, each complex point: the real and the imaginary part of each coordinate over the denominator.
    ///
    /// The larger part has 15 significant digits, and both are correctly rounded at the last of those.
    pub approximations: Vec<Vec<[String; 2]>>,
    /// Over Q, how many of the points are real. They come first.
    pub real_points: usize,
}

impl Ideal {
    /// The minimal primes over the field of the ring, by falling dimension and then by rising degree. The ideal need not be
    /// homogeneous.
    ///
    /// ```
    /// let ideal = conelift::Ideal::parse("x,y,z\n0\n (x^2 - x*z - z^2)*(x - 2*z), y - z")?;
    /// let components = ideal.components()?;
    /// assert_eq!(components[0].point()?.expect("it is rational").to_string(), "2,1,1");
    /// let golden = components[1].conjugate_points()?.expect("they are two");
    /// assert_eq!(golden.minimal_polynomial, [(-5).into(), 0.into(), 1.into()]);
    /// assert_eq!(golden.approximations[1][0], ["1.61803398874989", "0"]);
    /// # Ok::<(), conelift::Error>(())
    /// ```
    pub fn components(&self) -> Result<Vec<Component>> {
        self.minimal_primes()?
            .into_iter()
            .map(|closed| Component::new(self.of_prime(&closed)?, closed))
            .collect()
    }
}

impl Component {
    fn new(ideal: Ideal, closed: Ideal) -> Result<Self> {
        let series = closed.hilbert_series()?;
        Ok(Self { ideal, dimension: series.dimension(), degree: series.degree(), closed })
    }

    /// The cone over a component in the target of a projection.
    pub(crate) fn pulled_back(&self, projection: &Projection) -> Result<Self> {
        let cone = projection.pull_back(&self.ideal)?;
        Self::new(cone.clone(), cone)
    }

    /// The same component, whose points are to be found under these options.
    pub(crate) fn with_options(&self, options: Options) -> Self {
        let (ideal, closed) = (self.ideal.with_options(options.clone()), self.closed.with_options(options));
        Self { ideal, closed, ..self.clone() }
    }

    /// Whether it lies in affine space.
    pub fn is_affine(&self) -> bool {
        self.closed.ring().len() > self.ideal.ring().len()
    }

    /// Its coordinates, if it is a rational point. In projective space the first that is not zero is positive, and over Q
    /// they are coprime integers. Over a prime field that first one is 1.
    pub fn point(&self) -> Result<Option<Point>> {
        if self.dimension != 0 || self.degree != 1u8.into() {
            return Ok(None);
        }
        let (field, point) = (self.ideal.field(), Point::from_ideal(&self.closed.by_its_basis()?)?);
        let (all, count) = (point.coordinates(), self.ideal.ring().len());
        let unit = all.get(count).or_else(|| all.iter().find(|c| !c.is_zero()));
        let unit = unit.filter(|unit| !unit.is_zero()).ok_or_else(Error::contradiction)?;
        let mut coordinates = Vec::from_iter(all[..count].iter().map(|c| field.element(c / unit)));
        for at in (0..count).filter(|_| !self.is_affine()) {
            let denominator = RBig::from(coordinates[at].denominator().clone());
            coordinates.iter_mut().for_each(|c| *c *= &denominator);
        }
        Ok(Some(Point::from_fractions(coordinates)))
    }

    /// Its field and coordinates, if it has dimension 0 and is no rational point. These are computed and proved anew on each
    /// call.
    pub fn conjugate_points(&self) -> Result<Option<ConjugatePoints>> {
        if self.dimension != 0 || self.degree == 1u8.into() {
            return Ok(None);
        }
        let Conjugates { polynomial, mut numerators, denominator } =
            self.closed.consistently(Ideal::conjugates)?;
        numerators.push(denominator.clone());
        numerators.resize(self.ideal.ring().len(), Vec::new());
        let solutions = match self.ideal.field() {
            Field::Rational => approximations(&polynomial, (&numerators, &denominator), self.ideal.runner())?,
            Field::Prime(_) => Vec::new(),
        };
        let public = |poly: &Vec<IBig>| poly.iter().map(to_bigint).collect();
        Ok(Some(ConjugatePoints {
            minimal_polynomial: public(&polynomial),
            coordinates: numerators.iter().map(public).collect(),
            denominator: public(&denominator),
            real_points: solutions.iter().filter(|solution| solution.is_real).count(),
            approximations: solutions.into_iter().map(|Solution { values, .. }| values).collect(),
        }))
    }
}

/// The values of some quotients at the roots of a polynomial, which are a step of a checkpoint.
pub(super) fn approximations(
    poly: &[IBig],
    quotients: (&[Vec<IBig>], &[IBig]),
    runner: &Runner,
) -> Result<Vec<Solution>> {
    let mut journal =
        runner.journal("approximations", |own| _ = own.list(poly).list(quotients.0).list(quotients.1));
    journal.long_step(|bookmarks| {
        let mut bookmark = bookmarks.at(|_| ());
        let begun = bookmark.load()?;
        let mut keep = |state: &Isolation| {
            let bytes = state.nodes.iter().map(|node| node.precision / 4).sum();
            bookmark.offer(bytes, Offer::State, |out| state.put(out)).map(drop)
        };
        solutions(poly, quotients, begun, &mut keep, runner)
    })
}

//! The components of finitely many distinct points, and their coordinates, by linear algebra.

use dashu_base::{DivRem, SquareRootRem, UnsignedAbs};
use dashu_int::IBig;

use super::algebra::Algebra;
use super::conjugates::Conjugates;
use super::separation::{Denominator, Separation};
use super::vanishing;
use crate::ideal::Ideal;
use crate::poly::factor::integer::{norm_bits, trimmed};
use crate::poly::{Field, Monomial, RawPoly, TermOrder, content};
use crate::{Error, Result};

/// The variables that are tried as the element that tells the points apart, and then the linear forms.
const VARIABLES: usize = 3;
const LINEAR_FORMS: usize = 3;

/// The most elements that are tried in a field. At least half of all elements generate it.
const ELEMENTS: usize = 200;

/// Up to this degree times the bits of a minimal polynomial, coordinates without a denominator may be the shorter.
const SHORT: usize = 4096;

/// Square factors of a discriminant are sought up to the square of this.
const TRIAL_DIVISORS: u32 = 1 << 14;

/// The primes of a homogeneous ideal of dimension 0, if its points are distinct and some element shows it. The last
/// variable has to be in no leading monomial.
pub(super) fn primes(closed: &Ideal) -> Result<Option<Vec<Ideal>>> {
    let affine = chart(closed, closed.ring.len() - 1)?;
    let algebra = Algebra::new(affine.basis()?, affine.ring.len(), affine.runner())?;
    let Some(mut separation) = separation(&affine, &algebra, VARIABLES + LINEAR_FORMS)? else {
        return Ok(None);
    };
    if affine.field() == Field::Rational && separation.is_plainly_a_field()? {
        return Ok(Some(vec![closed.clone()]));
    }
    let (Some(factors), mut primes) = (separation.factors()?, Vec::new()) else { return Ok(None) };
    // The values of the element are distinct, and as many as the algebra has dimensions. So these are all the points.
    for factor in &factors {
        let Some(points) = separation.conjugates(factor, kind(&affine))? else { return Ok(None) };
        if factors.len() == 1 {
            return Ok(Some(vec![closed.clone()]));
        }
        let Some(basis) = vanishing::basis(&points, &affine)? else { return Ok(None) };
        let forms = basis.iter().map(|poly| affine.form(poly)).collect::<Result<_>>()?;
        primes.push(closed.derive_basis(&closed.ring, forms));
    }
    Ok(Some(primes))
}

impl Ideal {
    /// The points of a homogeneous prime of dimension 0, with the last variable that is not zero there set to 1. They have a
    /// coordinate for each variable before it.
    pub(crate) fn conjugates(&self) -> Result<Conjugates> {
        let basis = self.basis()?;
        let is_zero = |&variable: &usize| basis.contains(&RawPoly::monomial(Monomial::variable(variable)));
        let last =
            (0..self.ring.len()).rfind(|variable| !is_zero(variable)).ok_or_else(Error::contradiction)?;
        let affine = chart(self, last)?;
        let algebra = Algebra::new(affine.basis()?, last, affine.runner())?;
        let mut separation = separation(&affine, &algebra, ELEMENTS)?.ok_or_else(Error::contradiction)?;
        let Some([polynomial]) = separation.factors()?.and_then(|factors| <[_; 1]>::try_from(factors).ok())
        else {
            return Err(Error::contradiction());
        };
        let mut lifted = |kind| separation.conjugates(&polynomial, kind)?.ok_or_else(Error::contradiction);
        let mut points = lifted(kind(self))?;
        if self.field() == Field::Rational && points.degree() == 2 {
            points = with_a_square_root(&points);
        } else if self.field() == Field::Rational && points.degree() * norm_bits(&polynomial) <= SHORT {
            points = std::cmp::min_by_key(lifted(Denominator::Constant)?, points, Conjugates::size);
        }
        Ok(points)
    }
}

fn kind(ideal: &Ideal) -> Denominator {
    if ideal.field() == Field::Rational { Denominator::Derivative } else { Denominator::Constant }
}

/// The ideal with the variable `last` set to 1. That is in no leading monomial, and any later ones are in the basis.
fn chart(closed: &Ideal, last: usize) -> Result<Ideal> {
    let dehomogenised = |forms: &[RawPoly]| {
        let kept = forms.iter().filter(|form| form.degrees().variables().all(|variable| variable <= last));
        Vec::from_iter(kept.map(|form| form.dehomogenised(last)))
    };
    let generators = if last + 1 == closed.ring.len() { closed.polys() } else { closed.basis()? };
    Ok(closed.derive_with_basis(
        &closed.ring.with_length(last),
        dehomogenised(generators),
        dehomogenised(closed.basis()?),
    ))
}

/// The first of so many elements that tells the points apart: the last variables, linear forms with ever larger
/// coefficients, and over a prime field, where those can all fail, any elements.
fn separation<'a>(
    affine: &'a Ideal,
    algebra: &'a Algebra<'a>,
    tries: usize,
) -> Result<Option<Separation<'a>>> {
    let (field, mut rng) = (affine.field(), fastrand::Rng::with_seed(0));
    let linear = algebra.standard.partition_point(|monomial| monomial.degree() <= 1);
    let variables = algebra.standard[1..linear].iter().take(VARIABLES).cloned().map(RawPoly::monomial);
    let combinations = (0..).map(|round: usize| {
        let is_linear = field == Field::Rational || round < LINEAR_FORMS;
        let count = if is_linear { linear } else { algebra.standard.len().min(linear + round * round) };
        let most = 4 << (4 * round).min(24);
        let terms =
            algebra.standard[1..count].iter().map(|monomial| (monomial.clone(), rng.u32(1..most).into()));
        RawPoly::new(terms.collect(), TermOrder::GREVLEX, field)
    });
    let elements = variables.chain(combinations).take(if linear == 2 { 1 } else { tries });
    elements.map(|element| Separation::new(affine, algebra, element)).find_map(Result::transpose).transpose()
}

/// Two points over Q, in terms of the square root of an integer that has no square factor that is easy to find.
fn with_a_square_root(points: &Conjugates) -> Conjugates {
    let [c, b, a] = [0, 1, 2].map(|exponent| &points.polynomial[exponent]);
    let discriminant: IBig = b * b - 4 * a * c;
    let (mut rest, mut radicand, mut root) =
        ((&discriminant).unsigned_abs(), discriminant.signum(), IBig::ONE);
    for divisor in 2..TRIAL_DIVISORS {
        let mut is_odd = false;
        while let (quotient, 0) = (&rest).div_rem(divisor) {
            (rest, is_odd) = (quotient, !is_odd);
            root *= if is_odd { 1 } else { divisor };
        }
        radicand *= if is_odd { divisor } else { 1 };
    }
    match rest.sqrt_rem() {
        (exact, excess) if excess.is_zero() => root *= exact,
        _ => radicand *= rest,
    }
    // 2a times a polynomial at (-b + root·√radicand)/2a, and then times the conjugate of the denominator.
    let moved = |poly: &Vec<IBig>| {
        let [u, v] = [0, 1].map(|exponent| poly.get(exponent).cloned().unwrap_or_default());
        [2 * a * u - b * &v, v * &root]
    };
    let [x, y]: [IBig; 2] = moved(&points.denominator);
    let times = |[u, v]: [IBig; 2]| trimmed(vec![&u * &x - &v * &y * &radicand, v * &x - u * &y]);
    let mut all =
        Vec::from_iter([&points.denominator].into_iter().chain(&points.numerators).map(moved).map(times));
    let common = IBig::from_parts(all[0][0].sign(), content(all.iter().flatten()));
    all.iter_mut().flatten().for_each(|c| *c /= &common);
    Conjugates {
        polynomial: vec![-radicand, IBig::ZERO, IBig::ONE],
        denominator: all.remove(0),
        numerators: all,
    }
}

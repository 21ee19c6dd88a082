//! Linear projections, and the image of a scheme.

use dashu_ratio::RBig;

use super::Point;
use super::forecast::without_first;
use super::matrix::Rows;
use crate::modular::{Converted, Coordinates, primes_of};
use crate::poly::{Field, HilbertSeries, LinearMap, Monomial, RawPoly, Ring, TermOrder};
use crate::{Error, Ideal, Result};

/// The projection from the span of some points.
///
/// The centres are brought to reduced row echelon form, with pivots taken from the last column. Each other variable
/// `x_i`, in order, gives the target coordinate `x_i - Σ row_j[i]·x_pivot(j)`. A coordinate that is a variable of the
/// source keeps its name.
#[derive(Clone, Debug)]
pub struct Projection {
    source: Ring,
    target: Ring,
    /// The terms of each target coordinate.
    forms: Vec<Vec<(usize, RBig)>>,
    /// The echelon form of all centres but the last, and then the last centre reduced by them.
    flag: Vec<(usize, Vec<RBig>)>,
}

impl Projection {
    /// The projection from independent points, at least one, that leave at least one coordinate.
    pub fn new(source: &Ring, centres: &[Point]) -> Result<Self> {
        let (mut rows, mut flag) = (Rows::new(source.field()), Vec::new());
        for (number, centre) in (1..).zip(centres) {
            let name = if centres.len() == 1 { "the centre".into() } else { format!("centre {number}") };
            if number == centres.len() {
                flag.clone_from(&rows.rows);
            }
            if !rows.push(centre.in_ring(source, &name)?) {
                return Err(Error::Input(format!(
                    "the centres are dependent: {name} lies in the span of those before it"
                )));
            }
        }
        flag.push(
            rows.rows.last().ok_or_else(|| Error::Input("a projection needs a centre".into()))?.clone(),
        );
        let forms = rows.kernel(source.len());
        if forms.is_empty() {
            return Err(Error::Input(
                "the centres span the whole space, so there is nothing to project to".into(),
            ));
        }
        let target = Ring::new(names(source, &forms), source.characteristic().into())?;
        Ok(Self { source: source.clone(), target, forms, flag })
    }

    /// The ring of the space that is projected.
    pub fn source(&self) -> &Ring {
        &self.source
    }

    /// The ring of the target coordinates.
    pub fn target(&self) -> &Ring {
        &self.target
    }

    /// The `(variable, coefficient)` terms of each target coordinate, by rising variable.
    pub(crate) fn forms(&self) -> &[Vec<(usize, RBig)>] {
        &self.forms
    }

    pub(super) fn centres(&self) -> usize {
        self.flag.len()
    }

    /// New variables: one along each vector of the flag, and then the target coordinates.
    pub(crate) fn coordinates(&self) -> Coordinates {
        let (field, count) = (self.source.field(), self.centres());
        let mut forms: Vec<Vec<(usize, RBig)>> =
            self.flag.iter().map(|(pivot, _)| vec![(*pivot, RBig::ONE)]).collect();
        let last = self.flag[count - 1].0;
        forms[count - 1]
            .extend(self.flag[..count - 1].iter().map(|(pivot, row)| (*pivot, field.element(-&row[last]))));
        forms.extend(self.forms.iter().cloned());
        let along =
            |variable: usize| self.flag.iter().map(|(_, row)| row[variable].clone()).enumerate().collect();
        let mut inverse: Vec<Vec<(usize, RBig)>> = (0..self.source.len()).map(along).collect();
        self.forms.iter().zip(count..).for_each(|(form, new)| inverse[form[0].0].push((new, RBig::ONE)));
        Coordinates { forms: LinearMap::new(forms), inverse: LinearMap::new(inverse) }
    }
}

/// The first prefix that clashes with no variable, whatever number follows it.
pub(super) fn fresh_prefix(source: &Ring) -> String {
    let clashes = |prefix: &String| {
        let numbered = |rest: &str| !rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit());
        source.variables().iter().any(|name| name.strip_prefix(prefix.as_str()).is_some_and(numbered))
    };
    let mut prefixes = (1..).flat_map(|length| ["y", "z", "u", "w"].map(|letter| letter.repeat(length)));
    prefixes.find(|prefix| !clashes(prefix)).unwrap_or_default()
}

/// The fresh names have one prefix, and the index of their variable.
fn names(source: &Ring, forms: &[Vec<(usize, RBig)>]) -> Vec<String> {
    let prefix = fresh_prefix(source);
    let name = |form: &Vec<(usize, RBig)>| match form[..] {
        [(variable, _)] => source.variables()[variable].clone(),
        _ => format!("{prefix}{}", form[0].0),
    };
    forms.iter().map(name).collect()
}

impl Ideal {
    /// The intersection of a homogeneous ideal with the ring of the linear forms that vanish on the centres.
    ///
    /// It lives in [`Projection::target`], and defines the closure of the image of the scheme.
    pub fn project(&self, centres: &[Point]) -> Result<Self> {
        let projection = Projection::new(self.ring(), centres)?;
        Ok(self.derive_basis(projection.target(), self.eliminate(&projection, None)?.elements))
    }

    /// The image's basis up to the degree of its last minimal generator at least, and its series. Over Q no more is lifted.
    ///
    /// The image is no larger than it is modulo the learning prime. So a part of it is all of it if that part has, modulo any
    /// prime, the series that was learned.
    pub(crate) fn project_to_generators(&self, centres: &[Point]) -> Result<(Vec<RawPoly>, HilbertSeries)> {
        let projection = Projection::new(self.ring(), centres)?;
        let target = projection.target();
        if self.field() == Field::Rational {
            let prime = Field::Prime(primes_of(self.polys()).take::<1>()?[0]);
            let top = match self.over(prime)?.project(centres) {
                Ok(guess) => guess.minimal_generators()?.last().map(|form| form.poly().degree()),
                Err(Error::Input(_)) => None,
                Err(error) => return Err(error),
            };
            let Converted { leads, elements } = self.eliminate(&projection, top)?;
            let is_whole = elements.len() == leads.len();
            let (series, part) = (self.series_of(leads, target.len())?, self.derive(target, elements));
            if is_whole || *part.over(prime)?.hilbert_series()? == series {
                return Ok((part.polys().to_vec(), series));
            }
        }
        let image = self.project(centres)?;
        Ok((image.polys().to_vec(), image.hilbert_series()?.clone()))
    }

    /// The basis of the image, or its elements up to the degree `top`, and all its leading monomials.
    fn eliminate(&self, projection: &Projection, top: Option<u64>) -> Result<Converted> {
        let (variables, count) = (self.ring().len(), self.ring().len() - projection.target().len());
        let choose = |leads: &[Monomial]| {
            self.foresee_image(leads, count);
            let least_above = top.and_then(|top| Monomial::power(variables - 1, top + 1).ok());
            least_above.or(Some(Monomial::variable(count - 1)))
        };
        let Converted { leads, elements } =
            self.convert(&projection.coordinates(), &TermOrder::blocks([count], variables), 0, &choose)?;
        let elements = elements.into_iter().map(|poly| poly.without_first(count)).collect();
        Ok(Converted { leads: without_first(&leads, count).collect(), elements })
    }
}

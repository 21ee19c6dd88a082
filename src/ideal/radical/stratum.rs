//! A locally closed part of a zero set, and how it splits: by the factors of an equation, or by whether the coefficient
//! of a variable that occurs linearly is zero.

use std::rc::Rc;

use super::factors::{Factors, sort};
use crate::Result;
use crate::ideal::Ideal;
use crate::poly::{Monomial, RawPoly};

/// The words that polynomials may grow by when a variable is eliminated. Past that, a Gröbner basis is cheaper.
const MAX_GROWTH: u64 = 1500;

/// The equation a·x + b = 0, solved for x where a is not zero.
pub(in crate::ideal) struct Solved {
    variable: usize,
    pub(in crate::ideal) equation: RawPoly,
    a: RawPoly,
    b: RawPoly,
    /// The pieces of a.
    pub(in crate::ideal) inverted: Vec<RawPoly>,
}

/// The points at which the solved and the other equations hold, and no unit vanishes.
#[derive(Clone)]
pub(in crate::ideal) struct Stratum {
    /// No variable that is solved for occurs in a later entry, an equation or a unit.
    pub(in crate::ideal) solved: Vec<Rc<Solved>>,
    /// Each is a product of pieces.
    pub(in crate::ideal) equations: Vec<Vec<RawPoly>>,
    pub(in crate::ideal) units: Vec<RawPoly>,
    /// A bound on the height of each minimal prime of the whole ideal whose general point lies here. That prime is
    /// minimal over the equations of every stratum on the way, so Krull's theorem applies to each.
    pub(in crate::ideal) max_height: usize,
}

/// An equation that can be solved.
struct Pivot {
    equation: usize,
    solved: Solved,
    /// The pieces of the coefficient that may vanish.
    doubtful: Vec<RawPoly>,
    growth: u64,
}

impl Solved {
    fn substitute(&self, poly: &RawPoly, ideal: &Ideal) -> Result<RawPoly> {
        if poly.degree_in(self.variable) == 0 {
            return Ok(poly.clone());
        }
        poly.at_root(self.variable, [&self.a, &self.b], ideal.field(), ideal.runner())
    }

    /// A bound on the words by which substitution enlarges a polynomial.
    fn growth(&self, poly: &RawPoly) -> u64 {
        let degree = u64::from(poly.degree_in(self.variable));
        if degree == 0 || self.b.is_zero() {
            return 0;
        }
        if degree.saturating_mul(self.equation.degree()) > MAX_GROWTH {
            return u64::MAX;
        }
        // The terms of a power of a polynomial.
        let power = |base: &RawPoly, exponent: u64| Monomial::count(base.len() as u64, exponent);
        let terms = poly.monomials().try_fold(0u64, |sum, monomial| {
            let exponent = u64::from(monomial.exponent(self.variable));
            sum.checked_add(power(&self.b, exponent).checked_mul(power(&self.a, degree - exponent))?)
        });
        let words = |bits: u64| 1 + bits / 64;
        let (own, added) = (poly.height() as u64, degree * self.equation.height() as u64);
        terms.map_or(u64::MAX, |terms| {
            terms.saturating_mul(words(own + added)) - poly.len() as u64 * words(own)
        })
    }
}

impl Stratum {
    pub(in crate::ideal) fn whole(generators: &[RawPoly], factors: &Factors) -> Result<Option<Self>> {
        let empty =
            Self { solved: Vec::new(), equations: Vec::new(), units: Vec::new(), max_height: usize::MAX };
        empty.with_equations(generators, factors)
    }

    /// The stratum with other equations, which have the same zeros on it.
    pub(in crate::ideal) fn with_equations(
        &self,
        polys: &[RawPoly],
        factors: &Factors,
    ) -> Result<Option<Self>> {
        Self { equations: polys.iter().map(|poly| vec![poly.clone()]).collect(), ..self.clone() }
            .tidied(factors)
    }

    /// The work of a step, in which each equation is weighed against the terms of all.
    pub(in crate::ideal) fn work(&self) -> u64 {
        let terms: usize = self.equations.iter().flatten().map(RawPoly::len).sum();
        4000 + 10 * terms as u64 * self.equations.len() as u64
    }

    /// A lower bound on the height of its components.
    pub(in crate::ideal) fn min_height(&self) -> usize {
        self.solved.len() + self.equations.len().min(1)
    }

    /// Factors everything, and drops units from the equations and the equations that others imply. Returns `None` if it
    /// is plainly empty, or too small to hold a component.
    fn tidied(mut self, factors: &Factors) -> Result<Option<Self>> {
        self.equations.retain(|product| !product.iter().any(RawPoly::is_zero));
        if self.units.iter().any(RawPoly::is_zero) || self.min_height() > self.max_height {
            return Ok(None);
        }
        let mut products = std::mem::take(&mut self.equations);
        products.push(std::mem::take(&mut self.units));
        factors.refine(&mut products)?;
        self.units = products.pop().unwrap_or_default();
        products.iter_mut().for_each(|product| product.retain(|piece| !self.units.contains(piece)));
        products.sort_by_key(|product| (product.len(), product.iter().map(RawPoly::len).sum::<usize>()));
        for product in products {
            factors.poll()?;
            if product.is_empty() {
                return Ok(None);
            }
            if !self.equations.iter().any(|other| other.iter().all(|piece| product.contains(piece))) {
                self.equations.push(product);
            }
        }
        self.max_height = self.max_height.min(self.solved.len() + self.equations.len());
        Ok(Some(self))
    }

    /// Simpler strata that cover this one, or `None` if it has at most one piece or there is no cheap step.
    pub(in crate::ideal) fn split(&self, ideal: &Ideal, factors: &Factors) -> Result<Option<Vec<Self>>> {
        if self.equations.iter().map(Vec::len).sum::<usize>() <= 1 {
            return Ok(None);
        }
        let product = self.equations.iter().find(|product| product.len() > 1);
        let is_free = |pivot: &Pivot| pivot.doubtful.is_empty() && pivot.growth == 0;
        let parts = match (
            self.pivot(ideal, factors)?.filter(|pivot| product.is_none() || is_free(pivot)),
            product,
        ) {
            (Some(pivot), _) => self.solve(pivot, ideal)?,
            (None, Some(product)) => {
                // A piece of many equations settles them all at once.
                let mut pieces = product.clone();
                pieces.sort_by_key(|piece| {
                    self.equations.iter().filter(|other| !other.contains(piece)).count()
                });
                self.by_first_zero(&pieces)
            }
            (None, None) => return Ok(None),
        };
        parts.into_iter().filter_map(|part| part.tidied(factors).transpose()).collect::<Result<_>>().map(Some)
    }

    /// For each piece, the part on which it is the first to vanish.
    fn by_first_zero(&self, pieces: &[RawPoly]) -> Vec<Self> {
        let part = |at: usize| {
            let mut part = self.clone();
            part.equations.push(vec![pieces[at].clone()]);
            part.units.extend_from_slice(&pieces[..at]);
            part
        };
        (0..pieces.len()).map(part).collect()
    }

    /// The linear variable that takes the fewest cases, and then enlarges the rest the least.
    fn pivot(&self, ideal: &Ideal, factors: &Factors) -> Result<Option<Pivot>> {
        let mut best: Option<Pivot> = None;
        let rank = |pivot: &Pivot| {
            (pivot.solved.a.len() > 1, pivot.doubtful.len(), pivot.growth, pivot.solved.a.degree())
        };
        for (at, product) in self.equations.iter().enumerate() {
            let [equation] = &product[..] else { continue };
            for (variable, _) in equation.degrees().factors().filter(|factor| factor.1 == 1) {
                factors.poll()?;
                let mut parts = equation.coefficients_in(variable);
                let [a, b] = [1, 0].map(|exponent| parts.remove(&exponent).unwrap_or_default());
                let mut solved = Solved { variable, equation: equation.clone(), a, b, inverted: Vec::new() };
                let mut others =
                    self.equations.iter().flatten().chain(&self.units).filter(|&poly| poly != equation);
                let add = |sum: u64, poly| {
                    Some(sum.saturating_add(solved.growth(poly))).filter(|&sum| sum <= MAX_GROWTH)
                };
                let Some(growth) = others.try_fold(0, add) else { continue };
                solved.inverted = factors.pieces(&solved.a.clone().normalised(ideal.field()))?;
                let doubtful =
                    solved.inverted.iter().filter(|piece| !self.units.contains(piece)).cloned().collect();
                let pivot = Pivot { equation: at, solved, doubtful, growth };
                if rank(&pivot) == (false, 0, 0, 0) {
                    return Ok(Some(pivot));
                }
                best = best.into_iter().chain([pivot]).min_by_key(rank);
            }
        }
        Ok(best)
    }

    /// The part on which the variable is eliminated, and those on which its coefficient vanishes.
    fn solve(&self, pivot: Pivot, ideal: &Ideal) -> Result<Vec<Self>> {
        let Pivot { equation, solved, doubtful, .. } = pivot;
        let mut general = self.clone();
        general.equations.remove(equation);
        let mut parts = general.by_first_zero(&doubtful);
        let constant = solved.b.clone().normalised(ideal.field());
        parts.iter_mut().for_each(|part| part.equations.push(vec![constant.clone()]));
        general.units.extend(doubtful);
        for poly in general.equations.iter_mut().flatten().chain(&mut general.units) {
            *poly = solved.substitute(poly, ideal)?;
        }
        general.solved.push(Rc::new(solved));
        parts.insert(0, general);
        Ok(parts)
    }

    /// Whether substitution shows cheaply that a polynomial vanishes on the stratum.
    pub(in crate::ideal) fn kills(&self, poly: &RawPoly, ideal: &Ideal) -> Result<bool> {
        let mut value = poly.clone();
        // Zeros come first, since they only drop terms.
        for solved in self.solved.iter().filter(|solved| solved.b.is_zero()).chain(&self.solved) {
            if solved.growth(&value) > MAX_GROWTH {
                return Ok(false);
            }
            value = solved.substitute(&value, ideal)?;
        }
        for product in &self.equations {
            if let [piece] = &product[..]
                && value.over(piece, ideal.field(), ideal.runner())?.is_some()
            {
                return Ok(true);
            }
        }
        Ok(value.is_zero())
    }

    /// Whether the zeros of a homogeneous ideal in the other variables are too few to hold a component.
    pub(in crate::ideal) fn excludes(&self, closed: &Ideal) -> Result<bool> {
        Ok(closed.is_unit()? || self.solved.len() + closed.height()? > self.max_height)
    }

    /// Its equations, if each is one piece, in a fixed order.
    pub(in crate::ideal) fn pieces(&self) -> Vec<RawPoly> {
        let mut pieces = self.equations.concat();
        sort(&mut pieces);
        pieces
    }
}

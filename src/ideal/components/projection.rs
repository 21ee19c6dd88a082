//! The components of the highest dimension of any homogeneous ideal (Gianni, Trager and Zacharias).
//!
//! Over the field k(u) of some independent variables the ideal has a finite algebra. If the minimal polynomial of an element
//! has several factors, those split the ideal. If it is irreducible and has the algebra's dimension as its degree, the algebra
//! is a field. Once those of all variables are irreducible and separable, most elements do one or the other.

use fastrand::Rng;
use num_bigint::BigUint;

use crate::ideal::Ideal;
use crate::ideal::quotient::Power;
use crate::ideal::radical::Factors;
use crate::ideal::radical::generic::{block_basis, contracted, minimal_polynomial, split_variables};
use crate::poly::{Field, Monomial, MonomialIdeal, RawPoly, TermOrder};
use crate::{Error, Result};

/// The linear forms that are tried over a prime field before each rise in the degree of the elements.
const TRIES_IN_A_DEGREE: u64 = 4;

/// Finds the primes of an unmixed ideal by a cheaper way, if there is one.
pub(super) type Shortcut<'a> = &'a dyn Fn(&Ideal) -> Result<Option<Vec<Ideal>>>;

/// An ideal that is contracted from k(u).
pub(super) struct Generic {
    pub(super) ideal: Ideal,
    independent: Vec<usize>,
    dependent: Vec<usize>,
    /// The leading monomials over k(u), in the places of the dependent variables.
    leads: MonomialIdeal,
    /// The variables whose minimal polynomials are not known to be irreducible and separable.
    open: Vec<usize>,
    /// The other elements that have been tried.
    tried: u64,
}

impl Generic {
    /// Some of the primary components of the highest dimension, at least one. The scheme is not empty.
    pub(super) fn new(ideal: &Ideal) -> Result<Self> {
        let (independent, dependent) = split_variables(ideal)?;
        let (ideal, leads) = contracted(ideal, &dependent, &independent)?;
        Ok(Self { ideal, independent, open: dependent.clone(), dependent, leads, tried: 0 })
    }

    /// The part of its ideal, or of a larger one, for these variables.
    fn with(&self, ideal: &Ideal) -> Result<Self> {
        let (ideal, leads) = contracted(ideal, &self.dependent, &self.independent)?;
        let (independent, dependent) = (self.independent.clone(), self.dependent.clone());
        Ok(Self { ideal, independent, dependent, leads, open: self.open.clone(), tried: self.tried })
    }

    /// Its minimal primes. `shortcut` gets each new ideal.
    pub(super) fn primes(self, factors: &Factors, shortcut: Shortcut) -> Result<Vec<Ideal>> {
        let (mut open, mut primes) = (vec![self], Vec::new());
        while let Some(mut part) = open.pop() {
            if part.length()? == BigUint::ZERO {
                return Err(Error::contradiction());
            }
            let parts = part.split(factors)?;
            if parts.is_empty() {
                primes.push(part.ideal);
            }
            for part in parts {
                match shortcut(&part.ideal)? {
                    Some(found) => primes.extend(found),
                    None => open.push(part),
                }
            }
        }
        Ok(primes)
    }

    /// The dimension of the algebra.
    fn length(&self) -> Result<BigUint> {
        Ok(self.ideal.series_of(self.leads.generators().to_vec(), self.dependent.len())?.multiplicity())
    }

    /// Larger ideals with the same zeros in all, or none if it is prime.
    fn split(&mut self, factors: &Factors) -> Result<Vec<Self>> {
        let t = self.ideal.ring.len();
        while self.length()? > 1u8.into() {
            self.ideal.allow_round(self.tried)?;
            // A variable that is a leading monomial over k(u) is a polynomial in the smaller ones.
            let is_needed = |variable: &usize| {
                let place = self.dependent.iter().position(|other| other == variable);
                place.is_some_and(|place| !self.leads.contains(&Monomial::variable(place)))
            };
            self.open.retain(is_needed);
            let (variable, element) = match self.open.pop() {
                Some(variable) => (variable, None),
                None => (t, Some(self.next_element()?)),
            };
            let minimal = match &element {
                None => minimal_polynomial(&self.ideal, variable, &self.dependent, &self.independent)?,
                Some(element) => self.minimal_polynomial_of(element)?,
            };
            let pieces = factors.pieces(&minimal)?;
            let form = |piece: &RawPoly| {
                element.as_ref().map_or(Ok(piece.clone()), |element| self.at(piece, element))
            };
            match &pieces[..] {
                [piece] if *piece == minimal => {}
                [piece] => {
                    let mut part = self.with(&self.ideal.plus([form(piece)?]))?;
                    part.open.extend(
                        (element.is_none() && self.is_inseparable(piece, variable)).then_some(variable),
                    );
                    return Ok(vec![part]);
                }
                _ => {
                    let forms: Vec<RawPoly> = pieces.iter().map(form).collect::<Result<_>>()?;
                    let mut parts = apart(&self.ideal, &forms)?
                        .iter()
                        .map(|part| self.with(part))
                        .collect::<Result<Vec<_>>>()?;
                    // A factor may still be repeated, or inseparable.
                    parts.iter_mut().for_each(|part| part.open.extend(element.is_none().then_some(variable)));
                    return Ok(parts);
                }
            }
            if self.length()? == minimal.degree_in(variable).into() {
                break;
            }
            if element.is_none() && self.is_inseparable(&minimal, variable) {
                self.exchange(variable, &minimal)?;
            }
        }
        Ok(Vec::new())
    }

    fn is_inseparable(&self, irreducible: &RawPoly, variable: usize) -> bool {
        irreducible.derivative(variable, self.ideal.field()).is_zero()
    }

    /// Makes a variable independent, in place of one in which its minimal polynomial is separable. That lowers the
    /// inseparable degree of every component.
    fn exchange(&mut self, variable: usize, minimal: &RawPoly) -> Result<()> {
        let free = self.independent.iter().position(|&free| !self.is_inseparable(minimal, free));
        let own = self.dependent.iter().position(|&other| other == variable);
        let (free, own) = free.zip(own).ok_or_else(Error::contradiction)?;
        std::mem::swap(&mut self.independent[free], &mut self.dependent[own]);
        self.open = self.dependent.clone();
        *self = self.with(&self.ideal)?;
        Ok(())
    }

    /// A pseudo-random form. It is linear, unless the field may be too small for that.
    fn next_element(&mut self) -> Result<RawPoly> {
        let (field, mut rng) = (self.ideal.field(), Rng::with_seed(self.tried));
        let degree = if field == Field::Rational { 1 } else { 1 + self.tried / TRIES_IN_A_DEGREE };
        let (count, most) = (self.ideal.ring.len(), 4 << (2 * self.tried).min(24));
        self.tried += 1;
        let mut terms = Vec::new();
        for (place, &variable) in
            self.dependent.iter().enumerate().cycle().take(self.dependent.len() * degree as usize)
        {
            if !self.leads.contains(&Monomial::variable(place)) {
                let others = Vec::from_iter((1..degree).map(|_| (rng.usize(..count), 1)));
                terms.push((
                    Monomial::from_factors(others.into_iter().chain([(variable, 1)]))?,
                    rng.u32(1..most).into(),
                ));
            }
        }
        let element = RawPoly::new(terms, TermOrder::GREVLEX, field).normalised(field);
        if element.is_zero() { self.next_element() } else { Ok(element) }
    }

    /// The minimal polynomial of a form of degree e, in a new last variable. It is eliminated from the graph as t^e.
    fn minimal_polynomial_of(&self, element: &RawPoly) -> Result<RawPoly> {
        let (t, field, (graph, series)) =
            (self.ideal.ring.len(), self.ideal.field(), self.ideal.graph(element)?);
        graph.basis_with(Some(&series))?;
        let variables = [&self.dependent[..], &[t], &self.independent].concat();
        let basis = block_basis(&graph, &variables, self.dependent.len(), true)?;
        let root = |(place, e): (usize, u32)| {
            (variables[place], u64::from(e) / if variables[place] == t { element.degree() } else { 1 })
        };
        let minimal = basis.first().ok_or_else(Error::contradiction)?;
        let rooted = minimal
            .map_monomials(TermOrder::GREVLEX, field, |m| Monomial::from_factors(m.factors().map(root)))?;
        Ok(rooted.normalised(field))
    }

    /// A factor of that polynomial, with the form put for its variable.
    fn at(&self, piece: &RawPoly, element: &RawPoly) -> Result<RawPoly> {
        let (field, watch) = (self.ideal.field(), self.ideal.runner());
        let negated = RawPoly::default().sub(element, field);
        piece.at_root(self.ideal.ring.len(), [&RawPoly::one(), &negated], field, watch)
    }
}

/// The primary components on which each form vanishes, where exactly one vanishes on each. Adding a form instead would leave
/// components of lower dimension, and those are dear to remove.
fn apart(ideal: &Ideal, forms: &[RawPoly]) -> Result<Vec<Ideal>> {
    let (first, second) = forms.split_at(forms.len() / 2);
    if first.is_empty() {
        return Ok(vec![ideal.clone()]);
    }
    let without = |forms: &[RawPoly]| {
        forms.iter().try_fold(ideal.clone(), |rest, form| rest.quotient_by_form(form, Power::Infinite))
    };
    Ok([apart(&without(second)?, first)?, apart(&without(first)?, second)?].concat())
}

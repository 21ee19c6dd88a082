//! The components over which a largest independent set u of variables stays independent (Krick–Logar).
//!
//! Over the field k(u) the ideal has finitely many zeros. It is radical there once it holds a separable polynomial in
//! each other variable (Seidenberg), or once one variable has a separable minimal polynomial of the full degree.
//! Saturating by the leading coefficients of a basis over k(u) contracts it back.

use dashu_ratio::RBig;
use num_bigint::BigUint;

use super::frobenius;
use crate::Result;
use crate::ideal::Ideal;
use crate::ideal::quotient::Power;
use crate::modular::Coordinates;
use crate::poly::{HilbertSeries, LinearMap, Monomial, MonomialIdeal, Poly, TermOrder};

/// The intersection of some of the minimal primes, at least one, of an ideal whose scheme is not empty.
pub(super) fn some_components(ideal: &Ideal) -> Result<Ideal> {
    if ideal.is_plainly_radical()? {
        return Ok(ideal.clone());
    }
    let (independent, dependent) = split_variables(ideal)?;
    let mut current = ideal.clone();
    let mut view = View::new(&current, &dependent, dependent[dependent.len() - 1], &independent)?;
    // A variable that is a leading monomial over k(u) is a polynomial in the smaller ones.
    let open: Vec<usize> =
        (0..dependent.len()).rev().filter(|&at| !view.leads.contains(&Monomial::variable(at))).collect();
    for variable in open.into_iter().map(|at| dependent[at]) {
        if view.last_dependent() != variable {
            view = View::new(&current, &dependent, variable, &independent)?;
        }
        let minimal = view.minimal_polynomial(ideal);
        let Some(separable) = separable_part(ideal, &minimal, variable)? else {
            return frobenius::radical(ideal);
        };
        let degree = degree_in(&separable, variable);
        if degree < degree_in(&minimal, variable) {
            current = current.plus([separable]).by_its_basis()?;
            view = View::new(&current, &dependent, variable, &independent)?;
        }
        if view.length() == degree.into() {
            break;
        }
    }
    for coefficient in view.lead_coefficients(ideal) {
        if current.is_plainly_radical()? {
            break;
        }
        current = current.quotient_by_form(&coefficient, Power::Infinite)?;
    }
    Ok(current)
}

/// A largest set of variables that supports no leading monomial, and the others.
fn split_variables(ideal: &Ideal) -> Result<(Vec<usize>, Vec<usize>)> {
    let (count, dimension) = (ideal.ring().len(), ideal.hilbert_series()?.dimension());
    let mut leads: Vec<Monomial> = ideal.leads()?.iter().map(Monomial::support).collect();
    let mut independent = vec![false; count];
    for variable in (0..count).rev() {
        let inverted: Vec<Monomial> =
            leads.iter().map(|lead| lead.restrict(|other| other != variable)).collect();
        if HilbertSeries::of_monomials(inverted.clone(), count).dimension() == dimension {
            (leads, independent[variable]) = (inverted, true);
        }
    }
    Ok((0..count).partition(|&variable| independent[variable]))
}

fn degree_in(poly: &Poly, variable: usize) -> u32 {
    poly.monomials().map(|monomial| monomial.exponent(variable)).max().unwrap_or(0)
}

/// The product of the distinct factors that involve `variable`, or `None` if f/gcd(f, f') misses one. That takes a
/// degree of at least the characteristic.
fn separable_part(ideal: &Ideal, poly: &Poly, variable: usize) -> Result<Option<Poly>> {
    let (principal, field) = (ideal.derive(ideal.ring(), vec![poly.clone()]), ideal.field());
    let tame = !(1..=degree_in(poly, variable)).contains(&field.characteristic());
    if tame && principal.is_plainly_radical()? {
        return Ok(Some(poly.clone()));
    }
    let derivative = poly.derivative(variable, field).normalised(field);
    if derivative.is_zero() {
        return Ok(None);
    }
    let part = principal.quotient_by_form(&derivative, Power::One)?.basis()?[0].clone();
    let complete =
        tame || degree_in(&principal.quotient_by_form(&part, Power::Infinite)?.basis()?[0], variable) == 0;
    Ok(complete.then_some(part))
}

/// A basis over k(u), in the block order: the other dependent variables, one chosen among them, and u.
struct View {
    /// The variable of the ring at each place of the order.
    variables: Vec<usize>,
    dependent: usize,
    basis: Vec<Poly>,
    /// The leading monomials over k(u).
    leads: MonomialIdeal,
}

impl View {
    fn new(ideal: &Ideal, dependent: &[usize], chosen: usize, independent: &[usize]) -> Result<Self> {
        let others = dependent.iter().copied().filter(|&variable| variable != chosen);
        let variables: Vec<usize> = others.chain([chosen]).chain(independent.iter().copied()).collect();
        let mut places = vec![0; variables.len()];
        variables.iter().enumerate().for_each(|(place, &variable)| places[variable] = place);
        let permutation =
            |images: &[usize]| LinearMap::new(images.iter().map(|&image| vec![(image, RBig::ONE)]).collect());
        let coordinates = Coordinates { forms: permutation(&variables), inverse: permutation(&places) };
        let order = TermOrder::blocks([dependent.len() - 1, dependent.len()], variables.len());
        let all = ideal.convert(&coordinates, &order, 0, &|_| None)?.elements;
        // The elements rise, so of those with the same leading monomial over k(u) the first has the least coefficient.
        let (mut basis, mut leads) = (Vec::new(), MonomialIdeal::default());
        for poly in all {
            let lead = poly.lead().restrict(|place| place < dependent.len());
            if !leads.contains(&lead) {
                leads.push(lead);
                basis.push(poly);
            }
        }
        Ok(Self { variables, dependent: dependent.len(), basis, leads })
    }

    fn last_dependent(&self) -> usize {
        self.variables[self.dependent - 1]
    }

    /// The dimension of the quotient over k(u).
    fn length(&self) -> BigUint {
        HilbertSeries::of_monomials(self.leads.generators().to_vec(), self.dependent).multiplicity()
    }

    fn in_ring(&self, poly: &Poly, ideal: &Ideal) -> Poly {
        poly.rename(TermOrder::GREVLEX, |place| self.variables[place]).normalised(ideal.field())
    }

    /// The minimal polynomial of the chosen variable.
    fn minimal_polynomial(&self, ideal: &Ideal) -> Poly {
        self.in_ring(&self.basis[0], ideal)
    }

    /// The distinct leading coefficients in k[u], by rising degree.
    fn lead_coefficients(&self, ideal: &Ideal) -> Vec<Poly> {
        let mut coefficients = Vec::new();
        for poly in &self.basis {
            let coefficient =
                self.in_ring(&poly.clone().lead_coefficient_in(self.dependent, ideal.field()), ideal);
            if coefficient.degree() > 0 && !coefficients.contains(&coefficient) {
                coefficients.push(coefficient);
            }
        }
        coefficients.sort_by_key(Poly::degree);
        coefficients
    }
}

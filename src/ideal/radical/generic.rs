//! The components over which a largest independent set u of variables stays independent (Krick–Logar).
//!
//! Over the field k(u) the ideal has finitely many zeros. It is radical there once it holds a separable polynomial in
//! each other variable (Seidenberg), or once one variable has a separable minimal polynomial of the full degree.
//! Saturating by the leading coefficients of a basis over k(u) contracts it back.

use dashu_ratio::RBig;

use super::frobenius;
use crate::ideal::Ideal;
use crate::ideal::quotient::Power;
use crate::modular::Coordinates;
use crate::poly::{Field, LinearMap, Monomial, MonomialIdeal, Poly, TermOrder};
use crate::{Error, Result};

/// The intersection of some of the minimal primes, at least one, of an ideal whose scheme is not empty.
pub(super) fn some_components(ideal: &Ideal) -> Result<Ideal> {
    if ideal.is_plainly_radical()? {
        return Ok(ideal.clone());
    }
    let (independent, dependent) = split_variables(ideal)?;
    let (mut current, mut leads) = contracted(ideal, &dependent, &independent)?;
    // A variable that is a leading monomial over k(u) is a polynomial in the smaller ones.
    let open: Vec<usize> =
        (0..dependent.len()).rev().filter(|&at| !leads.contains(&Monomial::variable(at))).collect();
    for variable in open.into_iter().map(|at| dependent[at]) {
        if current.is_plainly_radical()? {
            break;
        }
        let minimal = minimal_polynomial(&current, variable, &dependent, &independent)?;
        let Some(separable) = separable_part(ideal, &minimal, variable)? else {
            // Over Q every minimal polynomial is separable.
            return if ideal.field() == Field::Rational {
                Err(Error::contradiction())
            } else {
                frobenius::radical(&current)
            };
        };
        let degree = degree_in(&separable, variable);
        if degree < degree_in(&minimal, variable) {
            (current, leads) = contracted(&current.plus([separable]), &dependent, &independent)?;
        }
        if ideal.series_of(leads.generators().to_vec(), dependent.len())?.multiplicity() == degree.into() {
            break;
        }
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
        if ideal.series_of(inverted.clone(), count)?.dimension() == dimension {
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
    let part = if derivative.degree() == 0 { poly.clone() } else { principal.cofactor(&derivative)? };
    let complete =
        tame || degree_in(&principal.quotient_by_form(&part, Power::Infinite)?.basis()?[0], variable) == 0;
    Ok(complete.then_some(part))
}

/// The basis of the ideal in the order that eliminates the first `count` of `variables`, in variables numbered by their
/// places there. With `only_rest`, just its elements without those.
fn block_basis(ideal: &Ideal, variables: &[usize], count: usize, only_rest: bool) -> Result<Vec<Poly>> {
    let mut places = vec![0; variables.len()];
    variables.iter().enumerate().for_each(|(place, &variable)| places[variable] = place);
    let permutation =
        |images: &[usize]| LinearMap::new(images.iter().map(|&image| vec![(image, RBig::ONE)]).collect());
    let coordinates = Coordinates { forms: permutation(variables), inverse: permutation(&places) };
    let bound = |_: &[Monomial]| count.checked_sub(1).filter(|_| only_rest).map(Monomial::variable);
    let head = if only_rest { 0 } else { count };
    Ok(ideal.convert(&coordinates, &TermOrder::blocks([count], variables.len()), head, &bound)?.elements)
}

/// The contraction of the ideal's extension to k(u), and its leading monomials there.
fn contracted(ideal: &Ideal, dependent: &[usize], independent: &[usize]) -> Result<(Ideal, MonomialIdeal)> {
    let (variables, field) = ([dependent, independent].concat(), ideal.field());
    let (mut coefficients, mut leads) = (Vec::new(), MonomialIdeal::default());
    // The elements rise, so of those with the same leading monomial over k(u) the first has the least coefficient.
    for poly in block_basis(ideal, &variables, dependent.len(), false)? {
        let lead = poly.lead().restrict(|place| place < dependent.len());
        if !leads.contains(&lead) {
            leads.push(lead);
            let coefficient = poly.lead_coefficient_in(dependent.len(), field);
            coefficients
                .push(coefficient.rename(TermOrder::GREVLEX, |place| variables[place]).normalised(field));
        }
    }
    coefficients.sort_by(|a, b| TermOrder::GREVLEX.cmp(a.lead(), b.lead()));
    coefficients.dedup();
    let mut current = ideal.by_its_basis()?;
    for coefficient in coefficients {
        current = current.quotient_by_form(&coefficient, Power::Infinite)?;
    }
    Ok((current, leads))
}

/// For a contracted ideal, the generator of its intersection with k[u, variable], which is principal.
fn minimal_polynomial(
    ideal: &Ideal,
    variable: usize,
    dependent: &[usize],
    independent: &[usize],
) -> Result<Poly> {
    let others = dependent.iter().copied().filter(|&other| other != variable);
    let variables: Vec<usize> = others.chain([variable]).chain(independent.iter().copied()).collect();
    let basis = block_basis(ideal, &variables, dependent.len() - 1, true)?;
    let minimal = basis.first().ok_or_else(Error::contradiction)?;
    Ok(minimal.rename(TermOrder::GREVLEX, |place| variables[place]).normalised(ideal.field()))
}

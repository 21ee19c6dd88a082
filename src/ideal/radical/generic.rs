//! The components over which a largest independent set u of variables stays independent (Krick–Logar).
//!
//! Over the field k(u) the ideal has finitely many zeros. It is radical there once it holds a separable polynomial in
//! each other variable (Seidenberg), or once one variable has a separable minimal polynomial of the full degree.
//! Saturating by the leading coefficients of a basis over k(u) contracts it back.
//!
//! If the minimal polynomial of x is inseparable, some variable of u has a nonzero derivative in it and changes places
//! with x. That lowers the inseparable degree of each component's function field over k(u).

use dashu_ratio::RBig;

use super::factors::Factors;
use crate::ideal::Ideal;
use crate::ideal::quotient::Power;
use crate::modular::Coordinates;
use crate::poly::{Field, LinearMap, Monomial, MonomialIdeal, RawPoly, TermOrder};
use crate::{Error, Result};

/// The intersection of some of the minimal primes, at least one, of an ideal whose scheme is not empty.
pub(super) fn some_components(ideal: &Ideal) -> Result<Ideal> {
    if ideal.is_plainly_radical()? {
        return Ok(ideal.clone());
    }
    let (mut independent, mut dependent) = split_variables(ideal)?;
    let (factors, mut current) = (Factors::new(ideal), ideal.clone());
    'projection: loop {
        let mut leads;
        (current, leads) = contracted(&current, &dependent, &independent)?;
        // A variable that is a leading monomial over k(u) is a polynomial in the smaller ones.
        let open: Vec<usize> =
            (0..dependent.len()).rev().filter(|&at| !leads.contains(&Monomial::variable(at))).collect();
        for at in open {
            if current.is_radical_by_tests(true)? {
                break;
            }
            let variable = dependent[at];
            let minimal = minimal_polynomial(&current, variable, &dependent, &independent)?;
            let mut part = factors.squarefree_part(&minimal)?;
            let separable = factors.separable_part(&part, variable)?;
            let degree = separable.degree_in(variable);
            if degree == 0 {
                // Over Q every minimal polynomial is separable.
                let other = factors.deflate(&mut part)?.filter(|_| ideal.field() != Field::Rational);
                let place = independent.iter().position(|&free| Some(free) == other);
                let place = place.ok_or_else(Error::contradiction)?;
                current = current.plus([factors.separable_part(&part, independent[place])?]);
                std::mem::swap(&mut dependent[at], &mut independent[place]);
                continue 'projection;
            }
            if degree < minimal.degree_in(variable) {
                (current, leads) = contracted(&current.plus([separable]), &dependent, &independent)?;
            }
            if ideal.series_of(leads.generators().to_vec(), dependent.len())?.multiplicity() == degree.into()
            {
                break;
            }
        }
        return Ok(current);
    }
}

/// A largest set of variables that supports no leading monomial, and the others.
pub(in crate::ideal) fn split_variables(ideal: &Ideal) -> Result<(Vec<usize>, Vec<usize>)> {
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

/// The basis of the ideal in the order that eliminates the first `count` of `variables`, in variables numbered by their
/// places there. With `only_rest`, just its elements without those.
pub(in crate::ideal) fn block_basis(
    ideal: &Ideal,
    variables: &[usize],
    count: usize,
    only_rest: bool,
) -> Result<Vec<RawPoly>> {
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
pub(in crate::ideal) fn contracted(
    ideal: &Ideal,
    dependent: &[usize],
    independent: &[usize],
) -> Result<(Ideal, MonomialIdeal)> {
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
    let mut current = ideal.derive_basis(ideal.ring(), ideal.basis()?.to_vec());
    for coefficient in coefficients {
        current = current.quotient_by_form(&coefficient, Power::Infinite)?;
    }
    Ok((current, leads))
}

/// For a contracted ideal, the generator of its intersection with k[u, variable], which is principal.
pub(in crate::ideal) fn minimal_polynomial(
    ideal: &Ideal,
    variable: usize,
    dependent: &[usize],
    independent: &[usize],
) -> Result<RawPoly> {
    let others = dependent.iter().copied().filter(|&other| other != variable);
    let variables: Vec<usize> = others.chain([variable]).chain(independent.iter().copied()).collect();
    let basis = block_basis(ideal, &variables, dependent.len() - 1, true)?;
    let minimal = basis.first().ok_or_else(Error::contradiction)?;
    Ok(minimal.rename(TermOrder::GREVLEX, |place| variables[place]).normalised(ideal.field()))
}

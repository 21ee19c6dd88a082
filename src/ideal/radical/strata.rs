//! Between the strata of an ideal and homogeneous ideals.
//!
//! Where the coefficients of the solved equations are inverted, those equations only express variables by the others.
//! So with a radical or prime ideal in the others they give such an ideal there, and saturation contracts it to one.

use rustc_hash::FxHashMap;

use super::factors::{Factors, sort};
use super::stratum::Stratum;
use crate::Result;
use crate::ideal::Ideal;
use crate::ideal::quotient::Power;
use crate::poly::RawPoly;

/// An ideal with so few terms in the mean is saturated by a variable in that variable's chart.
const SPARSE: usize = 3;

pub(in crate::ideal) struct Strata<'a> {
    pub(in crate::ideal) ideal: &'a Ideal,
    pub(in crate::ideal) factors: &'a Factors<'a>,
    /// Whether the ideals are held as their projective closures.
    pub(super) is_affine: bool,
    /// The homogeneous ideal of each set of equations that has come up.
    seen: FxHashMap<Vec<RawPoly>, Ideal>,
}

impl<'a> Strata<'a> {
    pub(in crate::ideal) fn new(ideal: &'a Ideal, factors: &'a Factors<'a>) -> Self {
        Self { ideal, factors, is_affine: !ideal.is_homogeneous(), seen: FxHashMap::default() }
    }

    pub(in crate::ideal) fn remember(&mut self, mut equations: Vec<RawPoly>, closed: Ideal) {
        sort(&mut equations);
        self.seen.insert(equations, closed);
    }

    /// The homogeneous ideal of some equations.
    pub(in crate::ideal) fn closed_once(&mut self, mut equations: Vec<RawPoly>) -> Result<Ideal> {
        sort(&mut equations);
        if let Some(closed) = self.seen.get(&equations) {
            return Ok(closed.clone());
        }
        let is_whole = self.ideal.polys().iter().all(|poly| equations.contains(poly))
            && equations.iter().all(|poly| self.ideal.polys().contains(poly));
        let given = if is_whole {
            self.ideal.clone()
        } else {
            self.ideal.derive(self.ideal.ring(), equations.clone())
        };
        let closed = self.closed(&given)?;
        self.seen.insert(equations, closed.clone());
        Ok(closed)
    }

    /// The basis of such an ideal, as equations in a fixed order.
    pub(in crate::ideal) fn equations(&self, closed: &Ideal) -> Result<Vec<RawPoly>> {
        let mut basis: Vec<RawPoly> = closed.basis()?.iter().map(|form| self.ideal.affine(form)).collect();
        sort(&mut basis);
        Ok(basis)
    }

    pub(in crate::ideal) fn lies_in(&self, stratum: &Stratum, component: &Ideal) -> Result<bool> {
        for form in component.basis()?.iter() {
            if !stratum.kills(&self.ideal.affine(form), self.ideal)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The ideal of the closure of a stratum, from that of its equations.
    pub(in crate::ideal) fn contracted(&self, stratum: &Stratum, residue: Ideal) -> Result<Ideal> {
        if stratum.solved.is_empty() {
            return Ok(residue);
        }
        let mut generators: Vec<RawPoly> =
            stratum.solved.iter().map(|solved| solved.equation.clone()).collect();
        generators.extend(residue.basis()?.iter().map(|form| self.ideal.affine(form)));
        let mut inverted: Vec<RawPoly> =
            stratum.solved.iter().flat_map(|solved| solved.inverted.clone()).collect();
        sort(&mut inverted);
        if !inverted.is_empty() {
            // These lie in the result, and cut away much of what the saturation would have to.
            generators.extend_from_slice(self.ideal.polys());
        }
        self.saturated(self.closed(&self.ideal.derive(self.ideal.ring(), generators))?, &inverted)
    }

    pub(in crate::ideal) fn saturated(&self, mut closed: Ideal, pieces: &[RawPoly]) -> Result<Ideal> {
        let terms: usize = closed.polys().iter().map(RawPoly::len).sum();
        let is_sparse = terms <= SPARSE * closed.polys().len() && closed.ring.len() > 1;
        let (variables, others): (Vec<&RawPoly>, Vec<&RawPoly>) =
            pieces.iter().partition(|piece| is_sparse && piece.len() == 1);
        for variable in variables.into_iter().flat_map(|piece| piece.lead().variables()) {
            closed = closed.saturated_by_variable(variable)?;
        }
        for piece in others {
            closed = closed.quotient_by_form(&self.ideal.form(piece)?, Power::Infinite)?;
        }
        Ok(closed)
    }

    pub(in crate::ideal) fn closed(&self, ideal: &Ideal) -> Result<Ideal> {
        if self.is_affine { ideal.closure() } else { Ok(ideal.clone()) }
    }
}

//! The prime ideal of conjugate points, from the relations between the values of monomials (Buchberger and Möller).
//!
//! Polynomials that vanish at the d points, and whose leading monomials leave only d others, are a basis of that ideal.

use std::ops::Range;

use dashu_int::IBig;
use rayon::prelude::*;

use super::conjugates::Conjugates;
use super::lifting::{Group, lift};
use super::separation::reduced;
use crate::Result;
use crate::arith::{LaneField, TEST_PRIME};
use crate::ideal::Ideal;
use crate::modular::primes_of;
use crate::poly::factor::Span;
use crate::poly::{Field, Galois, Monomial, MonomialIdeal, RawPoly, TermOrder};
use crate::run::{Arithmetic, Subject};
use crate::watch::Watch;

/// The reduced grevlex basis modulo one prime.
struct Relations {
    standard: Vec<Monomial>,
    /// Each leading monomial, with the number of standard monomials below it.
    leads: Vec<(Monomial, usize)>,
    /// For each element in turn, its coefficients on those and then on its leading monomial.
    coefficients: Vec<u32>,
}

/// The reduced grevlex basis of points of an affine ideal, unless the primes are unlucky.
pub(super) fn basis(points: &Conjugates, ideal: &Ideal) -> Result<Option<Vec<RawPoly>>> {
    let (watch, field) = (ideal.runner(), ideal.field());
    let polys =
        Vec::from_iter([&points.polynomial, &points.denominator].into_iter().chain(&points.numerators));
    let first = Galois::prime(if let Field::Prime(p) = field { p } else { TEST_PRIME });
    let images = Vec::from_iter(polys.iter().map(|poly| first.image(poly)));
    let Some(first) = Relations::new(&images, points.degree(), &first, watch)? else { return Ok(None) };
    if field != Field::Rational {
        return Ok(Some(first.polys(&Vec::from_iter(first.coefficients.iter().map(|&c| c.into())), field)));
    }
    let (mut primes, mut fields) = (primes_of(ideal.polys()), Vec::new());
    let group = |field: LaneField| {
        let images = Vec::from_iter(polys.iter().map(|poly| reduced(poly, &field)));
        let lane = |(lane, p): (usize, u32)| {
            let images = Vec::from_iter(images.iter().map(|image| image[lane].clone()));
            let own = Relations::new(&images, points.degree(), &Galois::prime(p), watch)?;
            Ok(own.filter(|own| own.leads == first.leads).map(|own| own.coefficients))
        };
        Ok(Group { lanes: field.primes().into_iter().enumerate().map(lane).collect::<Result<_>>()?, field })
    };
    let mut source = |range: Range<usize>| {
        while fields.len() < range.end {
            fields.push(LaneField::new(primes.take()?, watch.kernel));
        }
        fields[range].par_iter().cloned().map(group).collect()
    };
    let describe = |subject: &mut Subject| {
        subject.list(b"relations").forms(ideal.polys()).add(&(ideal.may_be_wrong(), polys.len()));
        polys.iter().for_each(|poly| _ = subject.list(poly));
    };
    let needed = |numbers: &[IBig]| {
        if ideal.may_be_wrong() { 0 } else { points.bound_for(&first.polys(numbers, field)) }
    };
    // A factor that is taken out of an element could be one of the primes, so the bound is that of the whole multiple.
    let Some(numbers) = lift(&mut source, &needed, &describe, watch)? else { return Ok(None) };
    let basis = Vec::from_iter(first.polys(&numbers, field).into_iter().map(|poly| poly.normalised(field)));
    let has_leads =
        basis.iter().map(|poly| poly.monomials().next()).eq(first.leads.iter().map(|lead| Some(&lead.0)));
    let holds = ideal.options.arithmetic != Arithmetic::Exact || points.satisfy(&basis, watch)?;
    Ok((has_leads && holds).then_some(basis))
}

impl Relations {
    /// Takes the minimal polynomial, the denominator and the numerators. There are none if those degenerate.
    fn new(polys: &[Vec<u32>], degree: usize, field: &Galois, watch: &dyn Watch) -> Result<Option<Self>> {
        if polys[0].get(degree).is_none_or(|&lead| lead == 0) {
            return Ok(None);
        }
        let modulus = field.monic(&polys[0]);
        let Some(inverse) = field.inverse_modulo(&polys[1], &modulus) else { return Ok(None) };
        let coordinates =
            Vec::from_iter(polys[2..].iter().map(|poly| field.product_modulo(poly, &inverse, &modulus)));
        let mut this = Self { standard: Vec::new(), leads: Vec::new(), coefficients: Vec::new() };
        let (mut span, mut leads, mut values) =
            (Span::new(field, degree), MonomialIdeal::default(), Vec::new());
        let (variables, mut next) = (Vec::from_iter(0..coordinates.len()), vec![(Monomial::one(), 0)]);
        while !next.is_empty() {
            let (start, parents) = (this.standard.len(), std::mem::take(&mut values));
            next.sort_by(|a, b| TermOrder::GREVLEX.cmp(&a.0, &b.0));
            for (monomial, parent) in next {
                watch.poll()?;
                let value = monomial.variables().next_back().map_or(vec![1], |last| {
                    field.product_modulo(Vec::as_slice(&parents[parent]), &coordinates[last], &modulus)
                });
                let mut row = value.clone();
                row.resize(degree + this.standard.len(), 0);
                row.push(1);
                if let Some(relation) = span.push(row) {
                    this.coefficients.extend(relation);
                    this.leads.push((monomial.clone(), this.standard.len()));
                    leads.push(monomial);
                } else {
                    this.standard.push(monomial);
                    values.push(value);
                }
            }
            next = leads.next_standard(&this.standard[start..], &variables)?;
        }
        Ok((this.standard.len() == degree).then_some(this))
    }

    /// The elements with these coefficients.
    fn polys(&self, coefficients: &[IBig], field: Field) -> Vec<RawPoly> {
        let mut coefficients = coefficients.iter().cloned();
        let poly = |(lead, below): &(Monomial, usize)| {
            let monomials = self.standard[..*below].iter().chain([lead]).cloned();
            RawPoly::new(monomials.zip(&mut coefficients).collect(), TermOrder::GREVLEX, field)
        };
        self.leads.iter().map(poly).collect()
    }
}

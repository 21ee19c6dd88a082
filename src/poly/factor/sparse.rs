//! A factor of a polynomial in many variables over a finite field, from its image in one of them.
//!
//! The other variables are freed one at a time. Hensel's lemma gives the factor as a polynomial in the next one, at random
//! values of those that are free, and its terms so far say which monomials to solve for (Zippel; Monagan and Tuncer). The
//! factor is scaled to have the leading coefficient of the whole. It is only a candidate.

use fastrand::Rng;

use super::series::Series;
use super::span::Span;
use crate::Result;
use crate::arith::word;
use crate::poly::{Galois, Monomial, RawPoly, trim};
use crate::watch::Watch;

/// For each power of the main variable, the terms of its coefficient.
pub(super) type Terms = Vec<Vec<(Monomial, u32)>>;

/// A polynomial over a finite field, as one in a main variable.
pub(super) struct Sparse<'a> {
    field: &'a Galois,
    terms: Terms,
    /// Its degree in each other variable.
    degrees: Monomial,
    watch: &'a dyn Watch,
}

/// The powers of each coordinate of a point, as far as they occur.
struct Powers(Vec<Vec<u32>>);

impl Powers {
    fn of(&self, monomial: &Monomial, field: &Galois) -> u32 {
        monomial.factors().fold(1, |value, (v, e)| field.mul(value, self.0[v][e as usize]))
    }
}

impl<'a> Sparse<'a> {
    pub(super) fn new(poly: &RawPoly, main: usize, field: &'a Galois, watch: &'a dyn Watch) -> Self {
        let (degrees, p) = (poly.degrees(), field.characteristic());
        let mut terms = vec![Vec::new(); degrees.exponent(main) as usize + 1];
        for (m, c) in poly.terms() {
            let term = (m.restrict(|v| v != main), field.element(word::residue(c, p)));
            terms[m.exponent(main) as usize].push(term);
        }
        Self { field, terms, degrees: degrees.restrict(|v| v != main), watch }
    }

    pub(super) fn random_point(&self, rng: &mut Rng) -> Vec<u32> {
        let last = self.degrees.variables().next_back().unwrap_or(0);
        (0..=last).map(|_| rng.u32(1..self.field.size())).collect()
    }

    fn powers(&self, point: &[u32]) -> Powers {
        let mut powers = vec![vec![1]; point.len()];
        for (v, degree) in self.degrees.factors() {
            let row = &mut powers[v];
            (0..degree as usize).for_each(|last| row.push(self.field.mul(row[last], point[v])));
        }
        Powers(powers)
    }

    fn value(&self, terms: &Terms, powers: &Powers) -> Vec<u32> {
        let field = self.field;
        let add = |sum: u32, (m, c): &(Monomial, u32)| field.add(sum, field.mul(*c, powers.of(m, field)));
        let mut value = terms.iter().map(|terms| terms.iter().fold(0, add)).collect();
        trim(&mut value);
        value
    }

    /// Its value at a point, if that keeps its degree and is squarefree.
    pub(super) fn good_image(&self, point: &[u32]) -> Result<Option<Vec<u32>>> {
        let image = self.value(&self.terms, &self.powers(point));
        Ok((image.len() == self.terms.len() && self.field.is_squarefree(&image, self.watch)?)
            .then_some(image))
    }

    /// Its restriction to the line that is at `start` for s = 0, and at `end` for s = 1.
    pub(super) fn on_line(&self, start: &[u32], end: &[u32]) -> Result<Series> {
        let (field, mut powers) = (self.field, vec![vec![vec![1]]; start.len()]);
        for (v, degree) in self.degrees.factors() {
            let (row, line) = (&mut powers[v], [start[v], field.add(end[v], field.neg(start[v]))]);
            for last in 0..degree as usize {
                self.watch.poll()?;
                row.push(field.product(&row[last], &line));
            }
        }
        let add = |sum: Vec<u32>, (m, c): &(Monomial, u32)| {
            let value = m.factors().fold(vec![1], |all, (v, e)| field.product(&all, &powers[v][e as usize]));
            self.watch.poll().map(|()| field.plus_multiple(sum, *c, &value))
        };
        let columns = self.terms.iter().map(|terms| terms.iter().try_fold(Vec::new(), add));
        Ok(Series::from_columns(&columns.collect::<Result<Vec<_>>>()?))
    }

    /// The factor that is a multiple of `image` at `anchor`, or `None` if there is none or the points were unlucky.
    pub(super) fn lift(&self, anchor: &[u32], image: &[u32], rng: &mut Rng) -> Result<Option<Terms>> {
        let mut factor: Terms = image.iter().map(|&c| vec![(Monomial::one(), c)]).collect();
        // The last variable meets the most terms, and needs no linear system of its own.
        let mut variables = Vec::from_iter(self.degrees.factors());
        variables.sort_by_key(|factor| factor.1);
        for (freed, &(variable, degree)) in variables.iter().enumerate() {
            let mut systems = Vec::from_iter(factor.iter().map(|terms| Span::new(self.field, terms.len())));
            let mut tries = 20 + 2 * factor.iter().map(Vec::len).max().unwrap_or(0);
            while systems.iter().zip(&factor).any(|(system, terms)| system.rank() < terms.len()) {
                let mut point = anchor.to_vec();
                variables[..freed].iter().for_each(|&(v, _)| point[v] = rng.u32(1..self.field.size()));
                let powers = self.powers(&point);
                let start = self.value(&factor, &powers);
                tries -= 1;
                let columns = match self.along(variable, &point, &self.field.monic(&start))? {
                    _ if tries == 0 => return Ok(None),
                    Some(columns) if start.len() == factor.len() => columns,
                    _ => continue,
                };
                for ((system, terms), mut column) in systems.iter_mut().zip(&factor).zip(columns) {
                    if column.len() > degree as usize + 1 {
                        return Ok(None);
                    }
                    if system.rank() < terms.len() {
                        column.resize(degree as usize + 1, 0);
                        system.push(
                            terms.iter().map(|term| powers.of(&term.0, self.field)).chain(column).collect(),
                        );
                    }
                }
            }
            for (system, terms) in systems.into_iter().zip(&mut factor) {
                let old = std::mem::take(terms);
                for (at, row) in system.reduced() {
                    for (&c, exponent) in row[old.len()..].iter().zip(0..).filter(|term| *term.0 != 0) {
                        terms.push((old[at].0.mul(&Monomial::power(variable, exponent)?)?, c));
                    }
                }
            }
        }
        Ok(Some(factor))
    }

    /// The coefficients of the factor as polynomials in one more variable, from its monic image at a point. If it is no
    /// true factor, they most likely pass the degree of the whole.
    fn along(&self, variable: usize, point: &[u32], start: &[u32]) -> Result<Option<Vec<Vec<u32>>>> {
        let (field, length) = (self.field, self.degrees.exponent(variable) as usize + 1);
        let mut powers = self.powers(point);
        powers.0[variable].fill(1);
        let column = |terms: &Vec<(Monomial, u32)>| {
            let mut column = vec![0; length];
            for (m, c) in terms {
                let sum = &mut column[m.exponent(variable) as usize];
                *sum = field.add(*sum, field.mul(*c, powers.of(m, field)));
            }
            self.watch.poll().map(|()| field.shifted(column, point[variable]))
        };
        let columns: Vec<Vec<u32>> = self.terms.iter().map(column).collect::<Result<_>>()?;
        if start.len() < 2 || columns[columns.len() - 1].first().is_none_or(|&lead| lead == 0) {
            return Ok(None);
        }
        let whole = Series::from_columns(&columns);
        let Some([factor, _]) = whole.monic(length + 1, field).split(start, field, self.watch)? else {
            return Ok(None);
        };
        let columns = factor.times(&whole.lead(), length + 1, field, self.watch)?.columns();
        Ok(Some(
            columns.into_iter().map(|column| field.shifted(column, field.neg(point[variable]))).collect(),
        ))
    }
}

//! The finite algebra of some affine points, with its multiplication modulo the primes of a lane group.

use rustc_hash::FxHashMap;

use crate::arith::{LANES, LaneField, LaneMask, Lanes, Residues};
use crate::poly::factor::MAX_DEGREE;
use crate::poly::{Monomial, MonomialIdeal, RawPoly, TermOrder};
use crate::watch::Watch;
use crate::{Error, Result};

/// The product of a variable and a standard monomial.
#[derive(Clone, Copy)]
enum Place {
    Standard(usize),
    Border(usize),
}

/// Where the normal form of a border monomial comes from.
enum Source {
    /// It leads this element of the basis.
    Lead(usize),
    /// It is a variable times an earlier border monomial.
    Step { variable: usize, parent: usize },
}

/// The quotient by a proper ideal of dimension zero.
pub(super) struct Algebra<'a> {
    basis: &'a [RawPoly],
    /// In rising order, from 1.
    pub(super) standard: Vec<Monomial>,
    places: FxHashMap<Monomial, Place>,
    /// For each variable, its product with each standard monomial.
    products: Vec<Vec<Place>>,
    /// In rising order, each with the number of standard monomials below it.
    border: Vec<(Source, usize)>,
    watch: &'a dyn Watch,
}

/// The values of a linear functional on the powers of an element t, in every lane.
pub(super) struct Sequences {
    /// The lanes whose prime divides a denominator.
    pub(super) dropped: LaneMask,
    /// On the powers below twice the dimension.
    pub(super) powers: Vec<Lanes>,
    /// For each variable, on its products with those below the dimension.
    pub(super) multiples: Vec<Vec<Lanes>>,
}

impl<'a> Algebra<'a> {
    /// Takes the reduced grevlex basis, by rising leading monomial.
    pub(super) fn new(basis: &'a [RawPoly], variables: usize, watch: &'a dyn Watch) -> Result<Self> {
        let leads = MonomialIdeal::from_iter(basis.iter().map(|poly| poly.lead().clone()));
        let (all, mut standard, mut start) = (Vec::from_iter(0..variables), vec![Monomial::one()], 0);
        while start < standard.len() {
            watch.poll()?;
            let next = leads.next_standard(&standard[start..], &all)?;
            start = standard.len();
            standard.extend(next.into_iter().map(|entry| entry.0));
            if standard.len() > MAX_DEGREE {
                return Err(Error::Memory(format!(
                    "the points to be told apart are past the limit of {MAX_DEGREE}"
                )));
            }
        }
        let order = |a: &Monomial, b: &Monomial| TermOrder::GREVLEX.cmp(a, b);
        standard.sort_by(order);
        let multiples = |&v: &usize| standard.iter().map(|m| m.mul(&Monomial::variable(v))).collect();
        let multiples: Vec<Vec<Monomial>> = all.iter().map(multiples).collect::<Result<_>>()?;
        let mut places = FxHashMap::from_iter(standard.iter().cloned().zip((0..).map(Place::Standard)));
        let mut outside = Vec::from_iter(multiples.iter().flatten().filter(|m| !places.contains_key(m)));
        outside.sort_by(|a, b| order(a, b));
        outside.dedup();
        let mut border = Vec::new();
        for monomial in outside {
            let step = |variable: usize| match places.get(&monomial.colon(&Monomial::variable(variable)))? {
                Place::Standard(_) => None,
                &Place::Border(parent) => Some(Source::Step { variable, parent }),
            };
            let source = monomial
                .variables()
                .rev()
                .find_map(step)
                .or_else(|| leads.divisor(monomial).map(Source::Lead));
            places.insert(monomial.clone(), Place::Border(border.len()));
            let below = standard.partition_point(|other| order(other, monomial).is_lt());
            border.push((source.ok_or_else(Error::contradiction)?, below));
        }
        let products = multiples.iter().map(|row| row.iter().map(|m| places[m]).collect()).collect();
        Ok(Self { basis, standard, places, products, border, watch })
    }

    /// The border monomials whose normal forms are needed, for each variable itself and to multiply by `element`.
    fn needed(&self, element: &RawPoly) -> Vec<bool> {
        let mut needed = vec![false; self.border.len()];
        let mark = |needed: &mut [bool], places: &[Place]| {
            places.iter().for_each(|&place| {
                if let Place::Border(at) = place {
                    needed[at] = true;
                }
            });
        };
        self.products.iter().for_each(|row| mark(&mut needed, &row[..1]));
        element.degrees().variables().for_each(|variable| mark(&mut needed, &self.products[variable]));
        for (at, (source, _)) in self.border.iter().enumerate().rev() {
            if let (true, &Source::Step { variable, parent }) = (needed[at], source) {
                needed[parent] = true;
                mark(&mut needed, &self.products[variable][..self.border[parent].1]);
            }
        }
        needed
    }

    /// Those normal forms, and the lanes in which they do not exist.
    fn normal_forms(&self, element: &RawPoly, field: &LaneField) -> Result<(Vec<Vec<Lanes>>, LaneMask)> {
        let (mut forms, mut dropped) = (Vec::<Vec<Lanes>>::new(), LaneMask::ZERO);
        let mut residues = [Residues::new(field)];
        for ((source, below), is_needed) in self.border.iter().zip(self.needed(element)) {
            self.watch.poll()?;
            let mut form = vec![Lanes::ZERO; if is_needed { *below } else { 0 }];
            match *source {
                _ if !is_needed => {}
                Source::Lead(at) => {
                    let poly = &self.basis[at];
                    let values =
                        Residues::of_many(&mut residues, &Vec::from_iter(poly.coefficients())).concat();
                    for (monomial, &value) in poly.monomials().zip(&values).skip(1) {
                        let Some(&Place::Standard(at)) = self.places.get(monomial) else {
                            return Err(Error::contradiction());
                        };
                        form[at] = value;
                    }
                    dropped |= !values[0].nonzero();
                    field.scale(&mut form, field.invert(values[0].negated()));
                }
                Source::Step { variable, parent } => {
                    let (mut factors, mut rows) = (Vec::new(), Vec::new());
                    for (&c, &place) in forms[parent].iter().zip(&self.products[variable]) {
                        match place {
                            Place::Standard(at) => form[at] = c,
                            Place::Border(at) if c != Lanes::ZERO => {
                                factors.push(c.negated());
                                rows.extend_from_slice(&forms[at]);
                                rows.resize(factors.len() * below, Lanes::ZERO);
                            }
                            Place::Border(_) => {}
                        }
                    }
                    field.subtract_product(&mut form, &factors, &rows, *below, 0..*below);
                }
            }
            forms.push(form);
        }
        Ok((forms, dropped))
    }

    /// The sequences of a pseudo-random functional that is 1 on 1.
    pub(super) fn sequences(&self, element: &RawPoly, field: &LaneField) -> Result<Sequences> {
        let ((forms, dropped), size) = (self.normal_forms(element, field)?, self.standard.len());
        let on = |functional: &[Lanes], place: Place| match place {
            Place::Standard(at) => functional[at],
            Place::Border(at) => field.dot(&forms[at], functional),
        };
        let mut residues = Residues::new(field);
        let factors = Vec::from_iter(element.coefficients().map(|c| residues.of(c).negated()));
        let mut rng = fastrand::Rng::with_seed(element.len() as u64 + element.degree());
        let mut functional = Vec::from_iter((0..size).map(|_| field.element([rng.u32(..); LANES])));
        functional[0] = field.one();
        let (mut powers, mut multiples) = (Vec::new(), vec![Vec::new(); self.products.len()]);
        while powers.len() < 2 * size {
            self.watch.poll()?;
            if powers.len() < size {
                multiples
                    .iter_mut()
                    .zip(&self.products)
                    .for_each(|(own, row)| own.push(on(&functional, row[0])));
            }
            powers.push(functional[0]);
            let mut rows = Vec::with_capacity(size * factors.len());
            for monomial in element.monomials() {
                let variables = monomial.factors().flat_map(|(v, e)| std::iter::repeat_n(v, e as usize));
                rows.extend(variables.fold(functional.clone(), |functional, variable| {
                    self.products[variable].iter().map(|&place| on(&functional, place)).collect()
                }));
            }
            functional.fill(Lanes::ZERO);
            field.subtract_product(&mut functional, &factors, &rows, size, 0..size);
        }
        Ok(Sequences { dropped, powers, multiples })
    }
}

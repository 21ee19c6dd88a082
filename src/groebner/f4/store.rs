//! The polynomials of an F4 run: the generators, and then the elements that it finds.

use super::packing::Layout;
use crate::arith::{LaneField, Residues};
use crate::groebner::{Skeleton, System};
use crate::poly::Monomial;
use crate::run::wire_fields;

/// Elements that are found together share a support if each fills this part of what it spans there.
const LEAST_DENSITY: (usize, usize) = (1, 4);

pub(super) struct Store {
    monomials: Vec<Monomial>,
    /// The key of each monomial in `layout`, if there is one.
    keys: Vec<u128>,
    layout: Option<Layout>,
    /// Lists of monomials, each from the smallest. A multiple of a list is looked up once for all who share it.
    supports: Vec<Box<[u32]>>,
    polys: Vec<Poly>,
}

#[derive(Default)]
pub(super) struct Poly {
    /// The index of its leading monomial.
    pub(super) lead: u32,
    pub(super) support: u32,
    /// Where in the support each further term is, falling.
    pub(super) places: Box<[u32]>,
    /// The leading coefficient is among them. Only that of a generator can be other than 1.
    pub(super) coefficients: Box<[i32]>,
}

/// A polynomial on the columns of a matrix, which rise.
pub(super) struct Found {
    pub(super) columns: Vec<u32>,
    pub(super) coefficients: Vec<i32>,
}

wire_fields!(Found: columns, coefficients);

impl Found {
    /// The nonzero ones of the `entries` in some columns.
    pub(super) fn sparse(columns: &[u32], entries: &[i32]) -> Self {
        let count = entries.iter().filter(|&&entry| entry != 0).count();
        let mut found = Self { columns: Vec::with_capacity(count), coefficients: Vec::with_capacity(count) };
        for (&column, &entry) in columns.iter().zip(entries).filter(|term| *term.1 != 0) {
            found.columns.push(column);
            found.coefficients.push(entry);
        }
        found
    }
}

impl Store {
    pub(super) fn new(system: System, field: &LaneField) -> Self {
        let mut store = Self {
            monomials: Vec::new(),
            keys: Vec::new(),
            layout: None,
            supports: Vec::new(),
            polys: Vec::new(),
        };
        let mut residues = Residues::new(field);
        for generator in system.generators {
            let (first, tail) = (store.monomials.len() as u32, generator.len() as u32 - 1);
            store.monomials.extend(generator.monomials().rev().cloned());
            store.polys.push(Poly {
                lead: first + tail,
                support: store.supports.len() as u32,
                places: (0..tail).rev().collect(),
                coefficients: generator.coefficients().map(|c| residues.of(c).0[0]).collect(),
            });
            store.supports.push((first..first + tail).collect());
        }
        store
    }

    /// Adds polynomials whose columns have these monomials, and returns their numbers.
    pub(super) fn extend(
        &mut self,
        monomial: impl Fn(u32) -> Monomial,
        found: Vec<Found>,
    ) -> std::ops::Range<u32> {
        const UNUSED: u32 = u32::MAX;
        let width = found.iter().filter_map(|poly| poly.columns.last()).max().map_or(0, |last| last + 1);
        let mut places = vec![UNUSED; width as usize];
        found.iter().flat_map(|poly| &poly.columns[1..]).for_each(|&column| places[column as usize] = 0);
        let (first, first_poly) = (self.monomials.len() as u32, self.polys.len() as u32);
        for column in (0..width).rev() {
            if places[column as usize] != UNUSED {
                places[column as usize] = self.monomials.len() as u32 - first;
                self.monomials.push(monomial(column));
            }
        }
        let shared = self.supports.len() as u32;
        self.supports.push((first..self.monomials.len() as u32).collect());
        for Found { columns, coefficients } in found {
            let mut own: Box<[u32]> = columns[1..].iter().map(|&column| places[column as usize]).collect();
            let (span, mut support) = (own.first().map_or(0, |&last| last as usize + 1), shared);
            if own.len() * LEAST_DENSITY.1 < span * LEAST_DENSITY.0 {
                support = self.supports.len() as u32;
                self.supports.push(own.iter().rev().map(|place| first + place).collect());
                own = (0..own.len() as u32).rev().collect();
            }
            let lead = self.monomials.len() as u32;
            self.monomials.push(monomial(columns[0]));
            self.polys.push(Poly { lead, support, places: own, coefficients: coefficients.into() });
        }
        first_poly..self.polys.len() as u32
    }

    /// Frees the terms of a polynomial that is not read again.
    pub(super) fn discard(&mut self, poly: u32) {
        self.polys[poly as usize] = Poly::default();
    }

    /// Gives every monomial its key, in a layout that holds `degree`. It never goes back to a narrower one.
    pub(super) fn pack(&mut self, system: System, degree: u64) {
        if !self.layout.as_ref().is_some_and(|layout| layout.holds(degree)) {
            self.layout = Layout::new(system.variables, system.order, degree);
            self.keys.clear();
        }
        if let Some(layout) = &self.layout {
            self.keys.extend(self.monomials[self.keys.len()..].iter().map(|monomial| layout.key(monomial)));
        }
    }

    pub(super) fn layout(&self) -> Option<&Layout> {
        self.layout.as_ref()
    }

    pub(super) fn poly(&self, poly: u32) -> &Poly {
        &self.polys[poly as usize]
    }

    pub(super) fn lead(&self, poly: u32) -> &Monomial {
        &self.monomials[self.poly(poly).lead as usize]
    }

    pub(super) fn support(&self, support: u32) -> &[u32] {
        &self.supports[support as usize]
    }

    pub(super) fn monomials(&self) -> &[Monomial] {
        &self.monomials
    }

    pub(super) fn keys(&self) -> &[u128] {
        &self.keys
    }

    /// The monomials of some monic polynomials, and their coefficients after the first.
    pub(super) fn into_basis(mut self, polys: &[u32]) -> (Skeleton, Vec<Vec<i32>>) {
        let take = |&poly: &u32| {
            let Poly { lead, support, places, coefficients } = std::mem::take(&mut self.polys[poly as usize]);
            let tail = places.iter().map(|&place| self.supports[support as usize][place as usize]);
            (std::iter::once(lead).chain(tail).collect(), coefficients[1..].to_vec())
        };
        let (elements, tails) = polys.iter().map(take).unzip();
        (Skeleton { monomials: self.monomials, elements }, tails)
    }
}

//! The Koszul complex of R/I, as equations that reduce a chain to the critical cells.

use rustc_hash::FxHashMap;

use super::circuit::{Builder, Equations};
use super::multiples::Multiples;
use super::{Cell, Coefficients, Matching};
use crate::Result;
use crate::poly::{Monomial, MonomialIdeal};
use crate::watch::Watch;

/// A wedge, and the number of a monomial that need not be standard.
type Key = (u128, u32);

/// The complex modulo one prime.
pub(crate) struct Koszul<'a> {
    pub(crate) coefficients: &'a Coefficients<'a>,
    pub(crate) leads: &'a MonomialIdeal,
    pub(crate) matching: &'a Matching,
    pub(crate) watch: &'a dyn Watch,
}

/// The label of the sign with which a variable leaves a wedge, or with `flipped` of the other sign.
pub(crate) fn sign(wedge: u128, variable: usize, flipped: bool) -> u32 {
    let is_odd = (wedge & ((1 << variable) - 1)).count_ones() % 2 == 1;
    if is_odd == flipped { Coefficients::ONE } else { Coefficients::MINUS_ONE }
}

/// The equations of a functional on the cells. It is zero on the multiples of the basis, on the boundary of the upper cell of
/// each matched pair, on those upper cells, and on the critical cells that are not inputs.
pub(crate) struct Rules<'a> {
    multiples: Multiples<'a>,
    matching: &'a Matching,
    products: FxHashMap<(u32, u8), u32>,
}

impl Rules<'_> {
    fn key(&mut self, cell: &Cell) -> Key {
        (cell.wedge, self.multiples.number(cell.monomial.clone()))
    }

    /// Appends the terms of a cell's boundary in which one of `leaving` leaves the wedge.
    fn boundary(
        &mut self,
        key: Key,
        mut leaving: u128,
        flipped: bool,
        terms: &mut Vec<(Key, u32)>,
    ) -> Result<()> {
        let (wedge, monomial) = key;
        while leaving != 0 {
            let variable = leaving.trailing_zeros() as usize;
            leaving &= leaving - 1;
            let product = match self.products.get(&(monomial, variable as u8)) {
                Some(&product) => product,
                None => {
                    let product = self.multiples.monomial(monomial).mul(&Monomial::variable(variable))?;
                    *self.products.entry((monomial, variable as u8)).or_insert(self.multiples.number(product))
                }
            };
            terms.push(((wedge ^ 1 << variable, product), sign(wedge, variable, flipped)));
        }
        Ok(())
    }

    /// The upper cell that a standard one is matched with, and whether the lower has the sign -1 in its boundary.
    fn upper(&self, (wedge, monomial): Key) -> Option<(Cell, bool)> {
        let monomial = self.multiples.monomial(monomial);
        let variable =
            self.matching.partner(wedge, monomial).filter(|variable| wedge >> variable & 1 == 0)?;
        let cell =
            Cell { wedge: wedge | 1 << variable, monomial: monomial.colon(&Monomial::variable(variable)) };
        Some((cell, sign(wedge, variable, false) == Coefficients::MINUS_ONE))
    }
}

impl Equations for Rules<'_> {
    type Key = Key;

    fn equation(&mut self, key: Key, terms: &mut Vec<(Key, u32)>) -> Result<Option<u32>> {
        let pivot = self.multiples.reduce(key.1, |monomial, label| terms.push(((key.0, monomial), label)))?;
        if pivot.is_some() {
            return Ok(pivot);
        }
        let Some((upper, flipped)) = self.upper(key) else { return Ok(None) };
        let upper = self.key(&upper);
        self.boundary(upper, key.0, flipped, terms)?;
        Ok(Some(Coefficients::ONE))
    }
}

/// A circuit under construction. It maps a functional on some critical cells to its values on chains.
pub(crate) type Reduction<'a> = Builder<'a, Rules<'a>>;

impl<'a> Koszul<'a> {
    /// With `prunes`, the circuit has only what reaches these cells.
    pub(crate) fn reduction<'c>(&self, cells: impl Iterator<Item = &'c Cell>, prunes: bool) -> Reduction<'a> {
        let multiples = Multiples::new(self.coefficients, self.leads);
        let mut rules = Rules { multiples, matching: self.matching, products: FxHashMap::default() };
        let inputs = cells.map(|cell| rules.key(cell)).collect();
        Builder::new(rules, inputs, prunes, self.watch)
    }
}

impl Reduction<'_> {
    /// Adds an output for the boundary of each cell.
    pub(crate) fn boundaries(&mut self, cells: &[Cell]) -> Result<()> {
        let mut terms = Vec::new();
        for cell in cells {
            let key = self.equations.key(cell);
            self.equations.boundary(key, cell.wedge, false, &mut terms)?;
            self.output(terms.drain(..))?;
        }
        Ok(())
    }

    /// The key of a cell, unless the cell reduces to zero.
    pub(crate) fn reaching(&mut self, cell: &Cell) -> Result<Option<Key>> {
        let key = self.equations.key(cell);
        Ok(self.unknown(key)?.map(|_| key))
    }

    /// The cell whose boundary is the equation of an inner unknown, if any, and whether it is taken with the sign -1. In the
    /// transposed circuit, that unknown is its coefficient in a chain.
    pub(crate) fn upper(&mut self, unknown: usize) -> Result<Option<(Cell, bool)>> {
        let key = self.keys[unknown];
        let is_standard = self.equations.multiples.reduce(key.1, |_, _| ())?.is_none();
        Ok(is_standard.then(|| self.equations.upper(key)).flatten())
    }
}

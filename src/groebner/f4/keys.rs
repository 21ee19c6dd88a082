//! The two ways in which symbolic preprocessing holds monomials: packed in a word where they fit, or else as they are.

use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::{Add, Sub};

use rayon::prelude::*;

use super::divisors::DivisorTable;
use super::packing::Layout;
use super::store::Store;
use crate::Result;
use crate::poly::{Monomial, MonomialIdeal, TermOrder};

pub(super) trait Keys: Sync {
    type Key: Clone + Eq + Hash + Send + Sync;

    fn key(&self, monomial: &Monomial) -> Self::Key;
    fn monomial(&self, key: &Self::Key) -> Monomial;
    /// A monomial of the store, times `cofactor`.
    fn product(&self, stored: u32, cofactor: &Self::Key) -> Result<Self::Key>;
    /// `key` over a monomial of the store that divides it.
    fn quotient(&self, key: &Self::Key, stored: u32) -> Self::Key;
    /// The first leading monomial that divides `key`.
    fn least_divisor(&self, key: &Self::Key) -> Option<usize>;
    /// The indices of distinct keys, from the largest to the smallest.
    fn falling(&self, keys: &[Self::Key]) -> Vec<u32>;
}

pub(super) trait Word:
    Copy + Ord + Hash + Send + Sync + Into<u128> + Add<Output = Self> + Sub<Output = Self>
{
    fn low_bits(key: u128) -> Self;
}

impl Word for u64 {
    fn low_bits(key: u128) -> Self {
        key as Self
    }
}

impl Word for u128 {
    fn low_bits(key: u128) -> Self {
        key
    }
}

pub(super) struct Packed<'a, W> {
    layout: &'a Layout,
    stored: &'a [u128],
    leads: &'a MonomialIdeal,
    table: Option<DivisorTable>,
    word: PhantomData<W>,
}

impl<'a, W> Packed<'a, W> {
    pub(super) fn new(layout: &'a Layout, store: &'a Store, leads: &'a MonomialIdeal) -> Self {
        let table = DivisorTable::new(leads.generators(), layout.variables());
        Self { layout, stored: store.keys(), leads, table, word: PhantomData }
    }
}

impl<W: Word> Keys for Packed<'_, W> {
    type Key = W;

    fn key(&self, monomial: &Monomial) -> W {
        W::low_bits(self.layout.key(monomial))
    }

    fn monomial(&self, key: &W) -> Monomial {
        self.layout.monomial((*key).into())
    }

    #[inline(always)]
    fn product(&self, stored: u32, cofactor: &W) -> Result<W> {
        Ok(W::low_bits(self.stored[stored as usize]) + *cofactor)
    }

    fn quotient(&self, key: &W, stored: u32) -> W {
        *key - W::low_bits(self.stored[stored as usize])
    }

    fn least_divisor(&self, key: &W) -> Option<usize> {
        match &self.table {
            Some(table) => table.least_divisor(self.layout.exponents((*key).into())),
            None => self.leads.least_divisor(&self.monomial(key)),
        }
    }

    fn falling(&self, keys: &[W]) -> Vec<u32> {
        let mut keyed: Vec<(W, u32)> = keys.iter().copied().zip(0..).collect();
        keyed.par_sort_unstable_by_key(|entry| std::cmp::Reverse(entry.0));
        keyed.into_iter().map(|entry| entry.1).collect()
    }
}

pub(super) struct Unpacked<'a> {
    pub(super) stored: &'a [Monomial],
    pub(super) leads: &'a MonomialIdeal,
    pub(super) order: &'a TermOrder,
}

impl Keys for Unpacked<'_> {
    type Key = Monomial;

    fn key(&self, monomial: &Monomial) -> Monomial {
        monomial.clone()
    }

    fn monomial(&self, key: &Monomial) -> Monomial {
        key.clone()
    }

    fn product(&self, stored: u32, cofactor: &Monomial) -> Result<Monomial> {
        self.stored[stored as usize].mul(cofactor)
    }

    fn quotient(&self, key: &Monomial, stored: u32) -> Monomial {
        key.colon(&self.stored[stored as usize])
    }

    fn least_divisor(&self, key: &Monomial) -> Option<usize> {
        self.leads.least_divisor(key)
    }

    fn falling(&self, keys: &[Monomial]) -> Vec<u32> {
        self.order.falling(keys).map(|index| index as u32).collect()
    }
}

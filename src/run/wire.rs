//! Values as bytes, for other ranks and for checkpoints.
//!
//! Numbers are little-endian, and `usize` has eight bytes. A list has its length first, an option a byte that is 0 or 1, and a
//! structure its fields in order. A long integer is a sign byte and a list of 64-bit words, the least first.

use std::cell::RefCell;
use std::hash::{BuildHasher, Hash};
use std::time::Duration;

use bytemuck::cast_slice;
use dashu_base::Sign;
use dashu_int::{IBig, UBig};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::arith::{Combinations, Disc, Dyadic, Isolation, Lanes, Node, Panel, Solution, Sweep, Tile};
use crate::poly::{Minor, Monomial, RawPoly};

const _: () = assert!(cfg!(target_endian = "little"), "lists of numbers are copied as they lie in memory");

pub(crate) trait Wire: Sized {
    fn put(&self, out: &mut Vec<u8>);

    /// Takes a value off the front.
    fn take(bytes: &mut &[u8]) -> Option<Self>;

    fn put_all(items: &[Self], out: &mut Vec<u8>) {
        items.iter().for_each(|item| item.put(out));
    }

    /// Writes what is read as a `Vec`.
    fn put_list(items: &[Self], out: &mut Vec<u8>) {
        items.len().put(out);
        Self::put_all(items, out);
    }

    fn take_all(count: usize, bytes: &mut &[u8]) -> Option<Vec<Self>> {
        let mut items = Vec::with_capacity(count.min(bytes.len()));
        for _ in 0..count {
            items.push(Self::take(bytes)?);
        }
        Some(items)
    }

    fn to_wire(&self) -> Vec<u8> {
        let mut out = Vec::new();
        self.put(&mut out);
        out
    }

    /// The value that is all of `bytes`.
    fn from_wire(mut bytes: &[u8]) -> Option<Self> {
        Self::take(&mut bytes).filter(|_| bytes.is_empty())
    }
}

/// Writes a structure as these fields in order.
macro_rules! wire_fields {
    ($name:ty: $($field:ident),+) => {
        impl $crate::run::Wire for $name {
            fn put(&self, out: &mut Vec<u8>) {
                $($crate::run::Wire::put(&self.$field, out);)+
            }

            fn take(bytes: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: $crate::run::Wire::take(bytes)?),+ })
            }
        }
    };
}
pub(crate) use wire_fields;

macro_rules! plain_bytes {
    ($($name:ty),+) => {$(
        impl Wire for $name {
            fn put(&self, out: &mut Vec<u8>) {
                out.extend_from_slice(bytemuck::bytes_of(self));
            }

            fn take(bytes: &mut &[u8]) -> Option<Self> {
                Some(bytemuck::pod_read_unaligned(bytes.split_off(..size_of::<Self>())?))
            }

            fn put_all(items: &[Self], out: &mut Vec<u8>) {
                out.extend_from_slice(cast_slice(items));
            }

            fn take_all(count: usize, bytes: &mut &[u8]) -> Option<Vec<Self>> {
                let own = bytes.split_off(..count.checked_mul(size_of::<Self>())?)?;
                Some(own.as_chunks::<{ size_of::<$name>() }>().0.iter().map(|&item| bytemuck::cast(item)).collect())
            }
        }
    )+};
}
plain_bytes!(u8, u16, u32, i32, u64, i64, i128, f64, Lanes, Tile, [u8; 32]);

macro_rules! tuple {
    ($($name:ident $at:tt),+) => {
        impl<$($name: Wire),+> Wire for ($($name,)+) {
            fn put(&self, out: &mut Vec<u8>) {
                $(self.$at.put(out);)+
            }

            fn take(bytes: &mut &[u8]) -> Option<Self> {
                Some(($($name::take(bytes)?,)+))
            }
        }
    };
}
tuple!(A 0, B 1);
tuple!(A 0, B 1, C 2);

impl Wire for usize {
    fn put(&self, out: &mut Vec<u8>) {
        (*self as u64).put(out);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        u64::take(bytes)?.try_into().ok()
    }
}

/// Its nanoseconds in eight bytes.
impl Wire for Duration {
    fn put(&self, out: &mut Vec<u8>) {
        u64::try_from(self.as_nanos()).unwrap_or(u64::MAX).put(out);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        u64::take(bytes).map(Self::from_nanos)
    }
}

impl Wire for bool {
    fn put(&self, out: &mut Vec<u8>) {
        out.push((*self).into());
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        [false, true].get(usize::from(u8::take(bytes)?)).copied()
    }
}

impl<T: Wire> Wire for Option<T> {
    fn put(&self, out: &mut Vec<u8>) {
        self.is_some().put(out);
        T::put_all(self.as_slice(), out);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        if bool::take(bytes)? { T::take(bytes).map(Some) } else { Some(None) }
    }
}

/// The end of a value, which one of an earlier release lacks.
pub(crate) struct Trailing<T>(pub(crate) Option<T>);

impl<T: Wire> Wire for Trailing<T> {
    fn put(&self, out: &mut Vec<u8>) {
        T::put_all(self.0.as_slice(), out);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        if bytes.is_empty() { Some(Self(None)) } else { T::take(bytes).map(Some).map(Self) }
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn put(&self, out: &mut Vec<u8>) {
        Wire::put_list(self, out);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        T::take_all(usize::take(bytes)?, bytes)
    }
}

/// The list of its entries, in any order.
impl<K: Wire + Eq + Hash, V: Wire> Wire for FxHashMap<K, V> {
    fn put(&self, out: &mut Vec<u8>) {
        self.len().put(out);
        for (key, value) in self {
            key.put(out);
            value.put(out);
        }
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        Vec::<(K, V)>::take(bytes).map(Self::from_iter)
    }
}

impl<T: Wire> Wire for Box<[T]> {
    fn put(&self, out: &mut Vec<u8>) {
        Wire::put_list(self, out);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        Vec::take(bytes).map(Self::from)
    }
}

/// The list of its bytes.
impl Wire for String {
    fn put(&self, out: &mut Vec<u8>) {
        Wire::put_list(self.as_bytes(), out);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        Self::from_utf8(Wire::take(bytes)?).ok()
    }
}

impl Wire for [String; 2] {
    fn put(&self, out: &mut Vec<u8>) {
        String::put_all(self, out);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        <(String, String)>::take(bytes).map(Self::from)
    }
}

impl Wire for Node {
    fn put(&self, out: &mut Vec<u8>) {
        self.at.put(out);
        self.precision.put(out);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        Some(Self::new(Wire::take(bytes)?, Wire::take(bytes)?))
    }
}

wire_fields!(Sweep: blocks, rows, singular);
wire_fields!(Dyadic: re, im, exponent);
wire_fields!(Disc: centre, radius, values);
wire_fields!(Isolation: nodes, margin, discs);
wire_fields!(Solution: is_real, values);
wire_fields!(Minor: rows, columns);
wire_fields!(Combinations: panels);
wire_fields!(Panel: first, keys, updates, sources);

impl Wire for IBig {
    fn put(&self, out: &mut Vec<u8>) {
        let (sign, words) = self.as_sign_words();
        (sign == Sign::Negative).put(out);
        Wire::put_list(words, out);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let (is_negative, count) = <(bool, usize)>::take(bytes)?;
        Some(Self::from_parts(
            is_negative.into(),
            UBig::from_le_bytes(bytes.split_off(..count.checked_mul(8)?)?),
        ))
    }
}

impl Wire for UBig {
    fn put(&self, out: &mut Vec<u8>) {
        self.as_ibig().put(out);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        IBig::take(bytes)?.try_into().ok()
    }
}

/// The number of its variables in four bytes, and each with its exponent in four more each.
impl Wire for Monomial {
    fn put(&self, out: &mut Vec<u8>) {
        (self.factors().len() as u32).put(out);
        let start = out.len();
        out.resize(start + 8 * self.factors().len(), 0);
        for (bytes, (variable, exponent)) in out[start..].as_chunks_mut().0.iter_mut().zip(self.factors()) {
            *bytes = (u64::from(exponent) << 32 | variable as u64).to_le_bytes();
        }
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let count = u32::take(bytes)? as usize;
        let bytes = bytes.split_off(..count.checked_mul(8)?)?;
        let factor = |both: u64| (both as u32 as usize, both >> 32);
        let factors = bytes.as_chunks().0.iter().map(|&bytes| factor(u64::from_le_bytes(bytes)));
        if count <= Self::UNSHARED {
            return Self::from_rising(factors);
        }
        RECENT.with_borrow_mut(|recent| {
            recent.resize(RECENT_MONOMIALS, (0, Self::one()));
            let hash = FxBuildHasher.hash_one(bytes);
            let (other, known) = &mut recent[hash as usize % RECENT_MONOMIALS];
            let own = |(variable, exponent): (usize, u32)| (variable, exponent.into());
            if *other != hash || !known.factors().map(own).eq(factors.clone()) {
                (*other, *known) = (hash, Self::from_rising(factors)?);
            }
            Some(known.clone())
        })
    }
}

const RECENT_MONOMIALS: usize = if cfg!(test) { 8 } else { 1 << 15 };

thread_local! {
    /// Monomials that were taken, by their hashes. The elements of a basis repeat them, and so share the memory of the long ones.
    static RECENT: RefCell<Vec<(u64, Monomial)>> = const { RefCell::new(Vec::new()) };
}

/// About those that a polynomial takes.
pub(crate) fn wire_bytes(poly: &RawPoly) -> usize {
    poly.len() * (poly.height() / 8 + 48)
}

/// The list of its terms.
impl Wire for RawPoly {
    fn put(&self, out: &mut Vec<u8>) {
        Wire::put_list(self.terms(), out);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        Vec::<(Monomial, IBig)>::take(bytes)
            .filter(|terms| terms.iter().all(|term| !term.1.is_zero()))
            .map(Self::from_sorted)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random_integer;
    use crate::poly::{Field, random};

    #[test]
    fn a_value_comes_back_whole_and_a_part_of_it_is_refused() {
        type Value = (Vec<Option<IBig>>, (RawPoly, usize), Vec<Vec<Lanes>>);
        let mut rng = fastrand::Rng::with_seed(171);
        let numbers = (0..20).map(|at| (at % 5 > 0).then(|| random_integer(&mut rng, at * at))).collect();
        let form = random::form(&mut rng, 4, 3, 9, Field::Rational);
        let value: Value = (numbers, (form, usize::MAX), vec![Vec::new(), vec![Lanes::splat(-7); 3]]);
        let bytes = value.to_wire();
        assert!((0..bytes.len()).all(|end| Value::from_wire(&bytes[..end]).is_none()));
        assert_eq!(Value::from_wire(&bytes), Some(value));
    }
}

//! Polynomials as the bytes that a pickle of version 1 holds. This is a stored format.
//!
//! A list is its length and then its items. The whole is a list of polynomials, each a list of terms. A term is the list of
//! the bytes of its coefficient, in two's complement with the lowest first, and then the list of the place and the
//! exponent of each variable that occurs. Lengths, places and exponents take seven bits a byte, the lowest first, and the
//! eighth bit says that another byte follows.

use conelift::exchange::{self, Term};
use conelift::{Error, Order, Result};
use num_bigint::BigInt;
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::call::Call;
use crate::errors::{Raise, within};
use crate::polynomial::{Polynomial, handles, held};
use crate::ring::Ring;

fn put(out: &mut Vec<u8>, mut number: usize) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

fn packed(polynomials: &[conelift::Polynomial]) -> Vec<u8> {
    let mut out = Vec::new();
    put(&mut out, polynomials.len());
    for terms in polynomials.iter().map(conelift::Polynomial::terms) {
        put(&mut out, terms.len());
        for (coefficient, exponents) in terms {
            let bytes = coefficient.to_signed_bytes_le();
            put(&mut out, bytes.len());
            out.extend(bytes);
            let factors = || exponents.iter().enumerate().filter(|factor| *factor.1 > 0);
            put(&mut out, factors().count());
            for (place, &exponent) in factors() {
                put(&mut out, place);
                put(&mut out, exponent as usize);
            }
        }
    }
    out
}

/// The bytes that have not been read.
struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn number(&mut self) -> Option<usize> {
        let last = self.0.iter().take(9).position(|byte| byte & 0x80 == 0)?;
        let bytes = self.0.split_off(..=last)?;
        bytes.iter().rev().fold(0u64, |number, byte| number << 7 | u64::from(byte & 0x7f)).try_into().ok()
    }

    /// Every item takes a byte, so a false length cannot make the list long.
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.number()?).map(|_| item(self)).collect()
    }

    fn term(&mut self) -> Option<Term> {
        let length = self.number()?;
        let coefficient = BigInt::from_signed_bytes_le(self.0.split_off(..length)?);
        Some((
            (coefficient, 1.into()),
            self.list(|reader| Some((reader.number()?, reader.number()? as u64)))?,
        ))
    }
}

fn unpacked(bytes: &[u8], ring: &conelift::Ring, order: Order) -> Result<Vec<conelift::Polynomial>> {
    let mut reader = Reader(bytes);
    let lists = reader.list(|reader| reader.list(Reader::term)).filter(|_| reader.0.is_empty());
    let lists = lists.ok_or_else(|| Error::Input("the bytes of the polynomials are damaged".into()))?;
    lists.into_par_iter().map(|terms| exchange::polynomial(ring, &terms, order)).collect()
}

#[pyfunction]
pub(crate) fn pack(call: Call<'_>, polynomials: Vec<Py<Polynomial>>) -> PyResult<Vec<u8>> {
    let polynomials = held(&polynomials);
    call.run(move |_| Ok(packed(&polynomials)))
}

/// The terms come in `order`, however they were stored.
#[pyfunction]
pub(crate) fn unpack(call: Call<'_>, ring: &Ring, packed: &[u8], order: &str) -> PyResult<Vec<Polynomial>> {
    let (ring, packed, order) = (ring.0.clone(), packed.to_vec(), order.parse().or_raise()?);
    call.run(move |_| {
        unpacked(&packed, &ring, order).map(handles).map_err(|error| within("the pickle", error))
    })
}

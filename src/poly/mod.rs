//! Rings, monomials, orders, polynomials and the combinatorics of monomial ideals.

mod critical;
mod division;
mod exact_quotient;
pub(crate) mod factor;
mod field;
mod forms;
mod gcd;
mod hilbert;
mod minors;
mod monomial;
mod monomial_ideal;
mod normal_forms;
mod order;
mod partition;
#[cfg(test)]
pub(crate) mod random;
mod raw;
mod ring;
mod shear;
mod substitute;
mod weights;
mod words;

pub(crate) use critical::{Critical, CriticalPairs};
#[cfg(test)]
pub(crate) use division::SparseDivisors;
pub(crate) use division::{Dividend, Division, Divisors, Halt, Reducer};
pub(crate) use field::Field;
pub(crate) use forms::Forms;
pub(crate) use gcd::{Galois, Gcd, trim};
pub use hilbert::HilbertSeries;
pub(crate) use minors::{GradedMatrix, Minor, Spread};
pub(crate) use monomial::Monomial;
pub(crate) use monomial_ideal::MonomialIdeal;
pub(crate) use normal_forms::{NormalForm, NormalForms};
pub use order::Order;
pub(crate) use order::TermOrder;
pub(crate) use partition::Partition;
pub(crate) use raw::{RawPoly, content};
pub use ring::Ring;
pub(crate) use shear::Shear;
pub(crate) use substitute::LinearMap;
pub(crate) use weights::Weights;

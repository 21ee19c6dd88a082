//! Rings, monomials, orders, polynomials and the combinatorics of monomial ideals.

mod field;
mod monomial;
mod order;
mod polynomial;
mod ring;

pub(crate) use field::Field;
pub(crate) use monomial::Monomial;
pub use order::Order;
pub(crate) use order::TermOrder;
pub(crate) use polynomial::Poly;
pub use ring::Ring;

//! Reads ideals, polynomials and points. `docs/input.md` is the manual.

#[cfg(feature = "cli")]
mod answer;
mod decode;
mod detect;
mod expand;
mod expression;
mod fault;
mod file;
mod input;
mod lexer;
mod limits;
mod number;
mod options;
mod order;
mod plain;
mod point;
mod public;
mod script;
mod source;
mod syntax;
#[cfg(test)]
mod tests;

pub(crate) use self::decode::decode;
pub(crate) use self::expression::{exact_polynomials, polynomials};
pub(crate) use self::file::ideal;
pub(crate) use self::input::Input;
pub(crate) use self::limits::MAX_FILE_BYTES;
pub(crate) use self::options::ReadOptions;
pub(crate) use self::point::point;
pub(crate) use self::syntax::Syntax;

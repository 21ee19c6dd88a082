//! Writes answers. `docs/answers.md` is the manual.
//!
//! Each format lays an answer out as a [`Document`], which only refers to the polynomials. Their text is made while
//! the document is streamed. No format knows any command: they all go by the answer's description.

mod abridge;
mod cells;
mod chunks;
mod document;
mod json;
mod language;
mod latex;
mod m2;
mod msolve;
mod names;
mod points;
mod prose;
mod script;
mod singular;
mod stream;
#[cfg(test)]
mod tests;
mod text;

pub(crate) use self::chunks::Place;
pub(crate) use self::document::Document;
pub(super) use self::json::{Json, claims};
pub(crate) use self::language::Format;

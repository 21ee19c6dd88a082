//! The front end for Singular.

mod functions;
mod ring;
mod scan;
mod statements;
mod terms;
mod words;

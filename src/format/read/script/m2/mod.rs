//! The front end for Macaulay2.

mod classic;
mod functions;
mod ring;
mod scan;
mod statements;
mod terms;
mod variables;
mod words;

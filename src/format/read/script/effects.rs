//! What a statement may do, as far as its words show. Each front end finds this out; `passing` acts on it.

use std::collections::BTreeMap;

use crate::format::read::fault::{Blame, Fault};
use crate::format::read::source::excerpt;

#[derive(Default)]
pub(super) struct Effects<'a> {
    pub(super) writes: Vec<Write<'a>>,
    /// The names that it uses, other than its local ones.
    pub(super) words: BTreeMap<&'a str, Word>,
    /// Whether parts of it may run many times, or not at all.
    pub(super) conditional: bool,
    /// Whether its assignments may take place in another of Singular's rings.
    pub(super) moves: bool,
    /// Whether another ring may be in use after it.
    pub(super) changes_ring: bool,
    /// Whether what it assigns in Macaulay2 may be a ring, whatever its words stand for.
    pub(super) yields_ring: bool,
    /// Whether it has a function in it, which may be kept and run later.
    pub(super) has_function: bool,
    /// Whether it brings in functions from a file that is not read.
    pub(super) loads: bool,
    /// Where it may end the script.
    pub(super) ends: Option<usize>,
    /// Why it may assign any name that exists.
    pub(super) upsets: Option<Fault>,
    /// Why it may change the meaning of anything, even of what follows.
    pub(super) executes: Option<Fault>,
}

/// A whole statement.
pub(super) enum Statement<'a> {
    Action(Effects<'a>),
    /// A function gets this name. Nothing of its body runs yet.
    Function(Write<'a>, Effects<'a>),
    /// A method is installed for Macaulay2's function or type of this name.
    Method(&'a str, Effects<'a>),
}

#[derive(Clone, Copy)]
pub(super) struct Write<'a> {
    pub(super) name: &'a str,
    pub(super) how: How,
    /// Whether Singular's indices follow the name.
    pub(super) indexed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum How {
    /// Singular's assignment.
    Assign,
    /// Singular's declaration with this type.
    Declare(&'static str),
    Kill,
    /// Macaulay2's `=`, or its `:=` if `local`.
    Bind {
        local: bool,
        ideal: bool,
    },
    /// It stands in the declaration of a ring, and becomes a variable if it has no other value.
    Listed,
    /// It may become a variable whatever its value is.
    Quoted,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Word {
    /// The offset of its last use.
    pub(super) at: usize,
    /// Whether it is used as a function could be, and is none of the system's common ones.
    pub(super) strange: bool,
    pub(super) exposure: Exposure,
}

/// Whether the value of a word can become the value of Macaulay2's statement.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Exposure {
    #[default]
    None,
    /// Only its subscripts can.
    Parts,
    Whole,
}

impl<'a> Effects<'a> {
    pub(super) fn write(&mut self, name: &'a str, how: How) {
        self.writes.push(Write { name, how, indexed: false });
    }

    pub(super) fn mention(&mut self, name: &'a str, word: Word) {
        let old = self.words.entry(name).or_default();
        *old = Word {
            at: word.at,
            strange: old.strange || word.strange,
            exposure: old.exposure.max(word.exposure),
        };
    }
}

/// The fault of a word that only its own system can carry out.
#[cold]
pub(super) fn not_run(word: &str, at: usize) -> Fault {
    let cause = match word {
        "for" | "while" | "scan" | "apply" => format!("this `{word}` loop is not run"),
        _ => format!("this use of `{}` is not carried out", excerpt(word)),
    };
    Fault::new(cause).at(at).blaming(Blame::Computation)
}

#[cold]
pub(super) fn own_procedure(name: &str, at: usize) -> Fault {
    let cause = format!("`{}` is a procedure or a map of this file, which is not run", excerpt(name));
    Fault::new(cause).at(at).blaming(Blame::Computation)
}

#[cold]
pub(super) fn unread_function(name: &str, at: usize) -> Fault {
    let cause = format!("the function `{}` is none of those that are read", excerpt(name));
    Fault::new(cause).at(at).blaming(Blame::Computation)
}

/// Whether `word` is in a list that white space separates.
pub(super) fn is_among(word: &str, list: &str) -> bool {
    list.split_ascii_whitespace().any(|listed| listed == word)
}

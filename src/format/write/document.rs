//! Text with lists of polynomials in it that are not spelt out yet.

use std::sync::Arc;

use crate::format::Notation;
use crate::run::{Listing, Subject};

/// The layout of an answer. It is small, however large the polynomials are.
#[derive(Debug, Default)]
pub(crate) struct Document<'a> {
    pub(super) pieces: Vec<Piece<'a>>,
}

#[derive(Debug)]
pub(super) enum Piece<'a> {
    Text(String),
    Polys { polys: Listing<'a>, notation: Arc<Notation>, separator: String },
}

impl<'a> Document<'a> {
    pub(crate) fn text(&mut self, text: impl AsRef<str>) -> &mut Self {
        match self.pieces.last_mut() {
            Some(Piece::Text(last)) => last.push_str(text.as_ref()),
            _ => self.pieces.push(Piece::Text(text.as_ref().into())),
        }
        self
    }

    pub(crate) fn line(&mut self, text: impl AsRef<str>) -> &mut Self {
        self.text(text).text("\n")
    }

    /// All that its text depends on.
    pub(crate) fn describe(&self, subject: &mut Subject) {
        for piece in &self.pieces {
            match piece {
                Piece::Text(text) => subject.add(&false).list(text.as_bytes()),
                Piece::Polys { polys, notation, separator } => {
                    let style = format!("{notation:?} {separator:?}");
                    polys.describe(subject.add(&true).list(style.as_bytes()))
                }
            };
        }
    }

    /// Appends nonzero polynomials, with `separator` between them.
    pub(super) fn polys(
        &mut self,
        polys: Listing<'a>,
        notation: &Arc<Notation>,
        separator: &str,
    ) -> &mut Self {
        self.pieces.push(Piece::Polys { polys, notation: Arc::clone(notation), separator: separator.into() });
        self
    }
}

/// The items with `separator` between them.
pub(super) fn join<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

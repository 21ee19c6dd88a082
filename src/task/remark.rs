//! What an answer says to a person, beside its findings.

use num_bigint::BigInt;

use super::{Size, Univariate};
use crate::{BettiTable, Point, Polynomial};

/// A line of an answer in text or LaTeX.
#[derive(Clone, Debug)]
pub(crate) struct Remark {
    pub(crate) opens_paragraph: bool,
    /// What stands in the margin.
    pub(crate) label: Option<&'static str>,
    pub(crate) fragments: Vec<Fragment>,
}

/// Words, or a formula that each format spells in its own way.
#[derive(Clone, Debug)]
pub(crate) enum Fragment {
    /// They are LaTeX in a remark that only LaTeX shows, and plain in any other.
    Words(String),
    Point(Point),
    /// Of the source or the target, with commas between them.
    Forms(Vec<Polynomial>),
    Size(Size),
    /// A Hilbert series: this polynomial in t, constant term first, over a power of 1-t.
    Series {
        numerator: Vec<BigInt>,
        power: i64,
    },
    Univariate(Univariate),
    Betti(BettiTable),
}

impl Remark {
    pub(crate) fn line(words: impl Into<String>) -> Self {
        Self { opens_paragraph: false, label: None, fragments: vec![Fragment::Words(words.into())] }
    }

    pub(crate) fn paragraph(words: impl Into<String>) -> Self {
        Self { opens_paragraph: true, ..Self::line(words) }
    }

    pub(crate) fn labelled(self, label: &'static str) -> Self {
        Self { label: Some(label), ..self }
    }

    /// Goes on with a formula, and the words after it.
    pub(crate) fn then(mut self, formula: Fragment, words: &str) -> Self {
        self.fragments.extend([formula, Fragment::Words(words.into())]);
        self
    }
}

//! Where a person gets to see a part of an answer.

/// Which of the two formats for people, text and LaTeX, show something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shown {
    InBoth,
    InText,
    InLatex,
    Nowhere,
}

impl Shown {
    pub(crate) fn in_text(self) -> bool {
        matches!(self, Self::InBoth | Self::InText)
    }

    pub(crate) fn in_latex(self) -> bool {
        matches!(self, Self::InBoth | Self::InLatex)
    }
}

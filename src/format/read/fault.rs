//! An error whose place is still an offset. A script may pass over thousands, so finding the line has to wait.

use std::rc::Rc;

use crate::Error;

pub(super) type Result<T> = std::result::Result<T, Fault>;

/// Cloning is cheap.
#[derive(Clone)]
pub(super) struct Fault(Rc<Details>);

#[derive(Clone)]
struct Details {
    error: Error,
    at: Option<usize>,
    blame: Blame,
}

/// Why some text has no value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Blame {
    /// It is wrong, or its meaning is not known.
    Text,
    /// It declares a ring that its own system has, and conelift lacks.
    Ring,
    /// Its own system would compute something that the reader does not.
    Computation,
    /// As `Computation`, and that starts from an ideal of the file.
    Consequence,
}

impl From<Error> for Fault {
    #[cold]
    fn from(error: Error) -> Self {
        Self(Rc::new(Details { error, at: None, blame: Blame::Text }))
    }
}

impl Fault {
    pub(super) fn new(cause: impl Into<String>) -> Self {
        Error::Input(cause.into()).into()
    }

    pub(super) fn error(&self) -> &Error {
        &self.0.error
    }

    pub(super) fn offset(&self) -> Option<usize> {
        self.0.at
    }

    pub(super) fn blame(&self) -> Blame {
        self.0.blame
    }

    /// Gives it the byte offset `at`, unless it has one.
    #[cold]
    pub(super) fn at(mut self, at: usize) -> Self {
        if self.0.at.is_none() {
            Rc::make_mut(&mut self.0).at = Some(at);
        }
        self
    }

    pub(super) fn blaming(mut self, blame: Blame) -> Self {
        Rc::make_mut(&mut self.0).blame = blame;
        self
    }

    /// Adds words to the end of the cause.
    pub(super) fn and(mut self, more: &str) -> Self {
        if let Error::Input(cause) | Error::Limit(cause) = &mut Rc::make_mut(&mut self.0).error {
            cause.push_str(more);
        }
        self
    }
}

pub(super) trait Locate<T> {
    /// Gives a place to the error of an operation that knows none.
    fn at(self, at: usize) -> Result<T>;
}

impl<T, E: Into<Fault>> Locate<T> for std::result::Result<T, E> {
    #[inline]
    fn at(self, at: usize) -> Result<T> {
        self.map_err(|error| error.into().at(at))
    }
}

pub(super) fn refuse<T>(cause: impl Into<String>) -> Result<T> {
    Err(Fault::new(cause))
}

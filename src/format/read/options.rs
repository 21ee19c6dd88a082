//! The choices that a caller has in reading a file.

use super::syntax::Syntax;

/// How to read a file.
#[derive(Clone, Debug, Default)]
pub(crate) struct ReadOptions {
    /// The name to show in errors. Its extension tells the syntax.
    pub(crate) file_name: Option<String>,
    /// The syntax, whatever the extension and the content suggest.
    pub(crate) syntax: Option<Syntax>,
    /// The ideal to take from a file that has several: the last by default, or the path of one in a JSON answer.
    pub(crate) ideal: Option<String>,
    /// The characteristic to read the coefficients in, instead of the file's.
    pub(crate) characteristic: Option<u64>,
    /// Whether to homogenise each generator with a new last variable.
    pub(crate) homogenize: bool,
}

//! Polynomial rings.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Field;
use crate::{Error, Result};

/// A polynomial ring over Q or a prime field. Cloning is cheap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ring {
    variables: Arc<[String]>,
    field: Field,
}

impl Ring {
    /// The most variables that a ring can have. It leaves room to double them inside a computation.
    pub(crate) const MAX_VARIABLES: usize = 2000;

    /// The ring in `variables`, largest first, of characteristic 0 or a prime below 2^31.
    ///
    /// A name is a letter, after any `_`, followed by letters, digits, `_` and `'`, and then by any indices such as
    /// `(3)` or `[3]`.
    pub fn new<S: Into<String>>(variables: impl IntoIterator<Item = S>, characteristic: u64) -> Result<Self> {
        let variables: Arc<[String]> = variables.into_iter().map(Into::into).collect();
        if variables.is_empty() {
            return Err(Error::Input("a ring needs at least one variable".into()));
        }
        if variables.len() > Self::MAX_VARIABLES {
            return Err(Error::Limit(format!(
                "{} variables are past the limit of {}",
                variables.len(),
                Self::MAX_VARIABLES
            )));
        }
        let mut seen = FxHashSet::default();
        for name in variables.iter() {
            if !is_name(name) {
                return Err(Error::Input(format!("{name:?} cannot be the name of a variable")));
            }
            if !seen.insert(name) {
                return Err(Error::Input(format!("the variable {name} is declared twice")));
            }
        }
        Ok(Self { field: Field::new(characteristic)?, variables })
    }

    /// A ring for use inside a computation, whose names are never shown.
    pub(crate) fn unnamed(count: usize, field: Field) -> Self {
        Self { variables: (0..count).map(|index| format!("t{index}")).collect(), field }
    }

    /// An unnamed ring over the same field.
    pub(crate) fn with_length(&self, count: usize) -> Self {
        Self::unnamed(count, self.field)
    }

    pub(crate) fn require_same(&self, other: &Self) -> Result<()> {
        if self == other {
            return Ok(());
        }
        let name = |ring: &Self| {
            format!("({}) in characteristic {}", ring.variables.join(","), ring.characteristic())
        };
        Err(Error::Input(format!("the rings differ: {} and {}", name(self), name(other))))
    }

    /// The names of the variables, largest first.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The characteristic of the field: 0 for Q.
    pub fn characteristic(&self) -> u32 {
        self.field.characteristic()
    }

    pub(crate) fn field(&self) -> Field {
        self.field
    }

    /// The number of variables.
    pub(crate) fn len(&self) -> usize {
        self.variables.len()
    }
}

fn is_name(name: &str) -> bool {
    let (stem, indices) = name.split_at(name.find(['(', '[']).unwrap_or(name.len()));
    let is_index = |index: &str| match index.as_bytes() {
        [b'(', digits @ .., b')'] | [b'[', digits @ .., b']'] => {
            !digits.is_empty() && digits.iter().all(u8::is_ascii_digit)
        }
        _ => false,
    };
    stem.trim_start_matches('_').starts_with(char::is_alphabetic)
        && stem.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '\'')
        && indices.split_inclusive([')', ']']).all(is_index)
}

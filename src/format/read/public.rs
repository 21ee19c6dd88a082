//! The readers, as the library offers them.

use super::file;
use super::options::ReadOptions;
use crate::{Ideal, Result};

impl Ideal {
    /// Reads the contents of a plain, Singular or Macaulay2 file. Of several ideals it takes the last.
    ///
    /// ```
    /// let ideal = conelift::Ideal::from_bytes(b"R = QQ[x,y,z]\nI = ideal(x*z - y^2)")?;
    /// assert_eq!(ideal.ring().variables(), ["x", "y", "z"]);
    /// # Ok::<(), conelift::Error>(())
    /// ```
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let input = file::ideal(bytes, &ReadOptions::default())?;
        Ok(Self::from_polys(input.ring, input.generators))
    }

    /// The same for the ideal that has this name in a script, or this path in a JSON answer, such as `secants[1].locus`.
    /// Answers are read only with the feature `cli`.
    ///
    /// ```
    /// let ideal = conelift::Ideal::from_bytes_at(b"R = QQ[x,y]\nI = ideal(x)\nJ = ideal(y)", "I")?;
    /// assert_eq!(ideal.generators()[0].to_string(), "x");
    /// # Ok::<(), conelift::Error>(())
    /// ```
    pub fn from_bytes_at(bytes: &[u8], name: &str) -> Result<Self> {
        let input = file::ideal(bytes, &ReadOptions { ideal: Some(name.into()), ..ReadOptions::default() })?;
        Ok(Self::from_polys(input.ring, input.generators))
    }
}

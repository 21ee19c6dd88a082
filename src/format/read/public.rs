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
}

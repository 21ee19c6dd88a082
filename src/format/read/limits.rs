//! The limits on input, and the budget that keeps a short text from taking long or much memory.

use crate::{Error, Result};

/// The largest file, in bytes.
pub(crate) const MAX_FILE_BYTES: usize = 1 << 30;
/// The deepest nesting of brackets and calls. The parsers recurse, and this fits a 2 MB stack.
pub(super) const MAX_NESTING: usize = 256;
/// The largest exponent of a variable or a power.
pub(super) const MAX_EXPONENT: u32 = 65_535;
/// The most digits in a written number.
pub(super) const MAX_DIGITS: usize = 1_000_000;
/// The most 64-bit words in a computed number: a little over `MAX_DIGITS` digits.
pub(super) const MAX_WORDS: usize = 1 << 16;
/// The most entries in a range, a matrix or a computed ideal.
pub(super) const MAX_ENTRIES: usize = 1_000_000;

/// What is left to spend on one text. Both allowances grow with its length, so that only expansion can
/// use them up. They count operations, not time: a file is accepted or refused alike on every machine.
pub(super) struct Budget {
    /// In steps of about one product of machine words.
    steps: u64,
    /// In bytes, over all that is built, whether or not it is kept.
    bytes: u64,
}

impl Budget {
    pub(super) fn for_text(length: usize) -> Self {
        Self { steps: (1 << 31) + 512 * length as u64, bytes: (1 << 29) + 24 * length as u64 }
    }

    /// Fails if `steps` could not be paid for, and spends nothing.
    pub(super) fn foresee_work(&self, steps: u64) -> Result<()> {
        if steps > self.steps { Err(exhausted("work")) } else { Ok(()) }
    }

    pub(super) fn work(&mut self, steps: u64) -> Result<()> {
        self.foresee_work(steps)?;
        self.steps -= steps;
        Ok(())
    }

    /// Fails if `bytes` could not be paid for, and spends nothing.
    pub(super) fn foresee_memory(&self, bytes: usize) -> Result<()> {
        if bytes as u64 > self.bytes { Err(exhausted("memory")) } else { Ok(()) }
    }

    pub(super) fn memory(&mut self, bytes: usize) -> Result<()> {
        self.foresee_memory(bytes)?;
        self.bytes -= bytes as u64;
        Ok(())
    }
}

#[cold]
fn exhausted(what: &str) -> Error {
    Error::Limit(format!("expanding this is past the limit on {what} for an input of this size"))
}

/// The steps in a product or a division of numbers of these many words: schoolbook up to 36 words, and a
/// bound on Karatsuba and Toom above.
pub(super) fn product_steps(a: usize, b: usize) -> u64 {
    let (short, long) = (a.min(b) as u64, a.max(b) as u64);
    long * if short <= 36 { short } else { 6 * short.isqrt() }
}

pub(super) fn check_words(words: usize) -> Result<()> {
    if words > MAX_WORDS {
        return Err(Error::Limit(format!("a number here grows past the limit of {} bits", 64 * MAX_WORDS)));
    }
    Ok(())
}

pub(super) fn check_entries(count: usize) -> Result<()> {
    if count > MAX_ENTRIES {
        return Err(Error::Limit(format!("this has more entries than the limit of {MAX_ENTRIES}")));
    }
    Ok(())
}

pub(super) fn exponent_error(limit: u32) -> Error {
    Error::Limit(format!("an exponent here is past the limit of {limit}"))
}

/// The binomial coefficient for `k <= n`, or some number above `MAX_ENTRIES` if it is above that.
pub(super) fn binomial(n: usize, k: usize) -> usize {
    (0..k.min(n - k)).fold(1, |value, i| if value > MAX_ENTRIES { value } else { value * (n - i) / (i + 1) })
}

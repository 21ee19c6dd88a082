//! How much an answer says of each ideal.

/// Without either, an ideal is given by its reduced basis.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Detail {
    /// A Hilbert polynomial stands in place of the generators. Over Q it comes from two primes.
    pub(crate) invariants: bool,
    /// The generators are minimal ones, and their degrees are listed.
    pub(crate) minimal: bool,
}

//! The degrees that a proper factor can have, given how the whole splits in some specialisations.

/// A factor specialises to a product of factors, so its degree is a sum of theirs each time.
pub(crate) struct DegreeSieve {
    possible: Vec<usize>,
    /// The specialisations since one last excluded a degree.
    idle: usize,
}

impl DegreeSieve {
    pub(crate) fn new(degree: usize) -> Self {
        Self { possible: (1..=degree / 2).collect(), idle: 0 }
    }

    /// Takes the degrees of the irreducible factors of one specialisation.
    pub(crate) fn add(&mut self, degrees: impl Iterator<Item = usize>) {
        let mut sums = vec![false; self.possible.last().map_or(1, |most| most + 1)];
        sums[0] = true;
        for degree in degrees {
            (degree..sums.len()).rev().for_each(|sum| sums[sum] |= sums[sum - degree]);
        }
        let before = self.possible.len();
        self.possible.retain(|&degree| sums[degree]);
        self.idle = if self.possible.len() < before { 0 } else { self.idle + 1 };
    }

    pub(crate) fn is_irreducible(&self) -> bool {
        self.possible.is_empty()
    }

    /// Whether degrees are left, and fewer than `patience` specialisations in a row have excluded none.
    pub(crate) fn is_worth_more(&self, patience: usize) -> bool {
        !self.is_irreducible() && self.idle < patience
    }
}

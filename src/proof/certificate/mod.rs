//! The proof of a whole basis by a certificate: identities between normal forms.
//!
//! | file | its part of the argument |
//! | --- | --- |
//! | `identities`, `nodes` | which normal forms the certificate holds, and the identities between them |
//! | `plan` | the same in a checkpoint |
//! | `fewest_checks`, `rank`, `prune` | the few checks that are enough when the Hilbert series is known |
//! | `exact` | the identities in exact arithmetic |
//! | `by_primes`, `levels`, `strip` | the same modulo primes, level by level and strip by strip |
//! | `bounds` | the bound that turns a congruence into an identity |
//! | `working_table`, `coefficients`, `strip_residues` | the computation of one strip modulo one prime |
//! | `exact_tails`, `saved_levels` | the normal forms that are proved so far, and the same in a checkpoint |

mod bounds;
mod by_primes;
mod coefficients;
mod exact;
mod exact_tails;
mod fewest_checks;
mod identities;
mod levels;
mod nodes;
mod plan;
mod prune;
mod rank;
mod saved_levels;
mod strip;
mod strip_residues;
mod working_table;

use self::identities::Identities;
use self::levels::{LEVEL_WORK, Levels};
use super::Claim;
use crate::Result;
use crate::arith::{LaneField, Primes};
use crate::poly::Critical;
use crate::run::{Arithmetic, Bookmarks, Journal, Runner};
use crate::watch::Watch;

/// Identities that prove a claim if they hold.
pub(super) struct Certificate<'a> {
    claim: Claim<'a>,
    identities: Identities,
}

impl<'a> Certificate<'a> {
    /// For Buchberger's criterion. Returns `None` if its tables would be nearly empty or out of proportion.
    pub(super) fn of_all_pairs(
        claim: Claim<'a>,
        pairs: &[Critical],
        watch: &dyn Watch,
    ) -> Result<Option<Self>> {
        Ok(Identities::of_all_pairs(claim, pairs, watch)?.map(|identities| Self { claim, identities }))
    }

    /// For the basis lying in the ideal of the generators. Returns `None` if no checks in proportion have full rank modulo
    /// the prime of `field`.
    pub(super) fn of_fewest_checks(
        claim: Claim<'a>,
        pairs: &[Critical],
        field: &LaneField,
        kept: (Journal, Bookmarks),
        watch: &dyn Watch,
    ) -> Result<Option<Self>> {
        Ok(fewest_checks::identities(claim, pairs, field, kept, watch)?
            .map(|identities| Self { claim, identities }))
    }

    /// The one that `make` gives, or gave in an earlier run. It holds only by primes.
    pub(super) fn remembered(
        claim: Claim<'a>,
        mut journal: Journal,
        make: impl FnOnce() -> Result<Option<Self>>,
    ) -> Result<Option<Self>> {
        let identities = journal.step(|| Ok(make()?.map(|own| own.identities)))?;
        Ok(identities.map(|identities| Self { claim, identities }))
    }

    pub(super) fn holds(
        self,
        arithmetic: Arithmetic,
        primes: Primes,
        journal: Journal,
        runner: &Runner,
        watch: &dyn Watch,
    ) -> Result<bool> {
        match arithmetic {
            Arithmetic::Exact => exact::holds(self.claim, &self.identities, watch),
            Arithmetic::Modular => self.holds_by_primes(LEVEL_WORK, primes, journal, runner, watch),
        }
    }

    /// With each degree cut into levels of about `level_work`.
    pub(super) fn holds_by_primes(
        mut self,
        level_work: usize,
        primes: Primes,
        journal: Journal,
        runner: &Runner,
        watch: &dyn Watch,
    ) -> Result<bool> {
        // The exact tails tell more, in less room.
        self.identities.nodes.iter_mut().for_each(|node| node.support = Default::default());
        by_primes::holds(
            &Levels::new(self.claim, &self.identities, level_work),
            primes,
            journal,
            runner,
            watch,
        )
    }
}

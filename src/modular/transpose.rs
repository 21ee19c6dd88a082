//! From replays that are divided among the ranks by prime, to replays that are divided by coefficient.

use crate::Result;
use crate::arith::{LaneMask, Lanes};
use crate::groebner::Replay;
use crate::run::{Deal, Runner};

/// A rank sends about this many residues at a time, so that the buffers are used again while they are in the cache.
const PORTION: usize = if cfg!(test) { 1 << 7 } else { 1 << 16 };

/// This rank's part of every replay of a deal, from its `own`, of which each has about so many residues. `cut` takes the part of one rank.
pub(super) fn transpose(
    own: Vec<Replay>,
    (deal, residues): (&Deal, usize),
    cut: impl Fn(usize, &mut [Vec<Lanes>]) -> Vec<Vec<Lanes>>,
    runner: &Runner,
) -> Result<Vec<Replay>> {
    let (each, mut own) = ((PORTION / residues.max(1)).max(1), own.into_iter());
    let mut incoming = Vec::from_iter((0..runner.ranks()).map(|_| Vec::new()));
    for _ in 0..deal.most().div_ceil(each) {
        let mut outgoing = vec![Vec::new(); runner.ranks()];
        for Replay { mut tails, dropped } in own.by_ref().take(each) {
            for (rank, out) in outgoing.iter_mut().enumerate() {
                out.push((dropped.data, cut(rank, &mut tails)));
            }
        }
        for (all, new) in incoming.iter_mut().zip(runner.scatter(outgoing)?) {
            all.extend(
                new.into_iter().map(|(dropped, tails)| Replay { tails, dropped: LaneMask::new(dropped) }),
            );
        }
    }
    deal.in_order(incoming)
}

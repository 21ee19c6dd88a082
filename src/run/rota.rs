//! Tasks that are dealt before their round, so that a rank can begin them while it would wait.
//!
//! Each rank then works through its own tasks without a break. One that gets ahead is dealt more, which keeps it from running out.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

/// The threads of a rank, and the time in which one of them does a task.
pub(super) type Pace = (usize, u64);

#[derive(Default)]
pub(super) struct Rota {
    /// A rank, and a number of its tasks: one for each of its threads.
    waves: VecDeque<(usize, usize)>,
    /// For each rank, the time that it has had for those by the end of the last round.
    pub(super) leads: Vec<u64>,
}

impl Rota {
    /// The rank of each task that is dealt and not taken.
    pub(super) fn tasks(&self) -> impl Iterator<Item = usize> + '_ {
        self.waves.iter().flat_map(|&(rank, count)| std::iter::repeat_n(rank, count))
    }

    /// Takes whole waves of at least `count` tasks, and deals about `beyond` more.
    pub(super) fn take(&mut self, paces: &[Pace], count: usize, beyond: usize) -> Vec<usize> {
        self.fill(paces, count + beyond);
        let mut taken = Vec::new();
        while taken.len() < count
            && let Some((rank, count)) = self.waves.pop_front()
        {
            taken.extend(std::iter::repeat_n(rank, count));
        }
        taken
    }

    /// Gives each further wave to the rank that would end it first.
    fn fill(&mut self, paces: &[Pace], length: usize) {
        let (mut loads, mut count) = (vec![0u64; paces.len()], self.tasks().count());
        let pace = |rank: usize| paces[rank].1.max(1);
        self.waves.iter().for_each(|&(rank, _)| loads[rank] += pace(rank));
        loads.iter_mut().zip(&self.leads).for_each(|(load, &lead)| *load = load.saturating_sub(lead));
        let mut ends =
            BinaryHeap::from_iter((0..paces.len()).map(|rank| Reverse((loads[rank] + pace(rank), rank))));
        while count < length
            && let Some(Reverse((end, rank))) = ends.pop()
        {
            self.waves.push_back((rank, paces[rank].0));
            count += paces[rank].0;
            ends.push(Reverse((end + pace(rank), rank)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tasks_keep_their_ranks_and_go_by_pace_and_lead() {
        let (mut rota, even) = (Rota::default(), [(1, 100), (2, 100)]);
        assert_eq!(rota.take(&even, 2, 4), [0, 1, 1]);
        assert!(rota.tasks().eq([0, 1, 1]));
        assert_eq!(rota.take(&[(1, 100), (2, 400)], 3, 3), [0, 1, 1]);
        assert!(rota.tasks().eq([0; 3]));
        rota.leads = vec![300, 0];
        assert_eq!(rota.take(&even, 3, 3), [0; 3]);
        assert!(rota.tasks().eq([0, 1, 1]));
    }
}

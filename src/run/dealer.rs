//! Rounds of like tasks, dealt out so that fast and slow ranks end together.
//!
//! The ranks tell each other their times, so all of them make the same deals. A result must not depend on who computes it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::ranks::disagreement;
use super::rota::{Pace, Rota};
use super::{Ahead, Meanwhile, Runner, Wire};
use crate::Result;
use crate::watch::Watch;

/// The mean pace of the ranks.
const UNIT: u64 = 1 << 10;

/// A round changes its size only to gain this part of its speed.
const GAIN: u64 = 32;

pub(crate) struct Dealer<'a> {
    runner: &'a Runner,
    /// Those that the ranks have lately had.
    paces: Vec<Pace>,
    rota: Rota,
}

/// The rank of each task of a round.
pub(crate) struct Deal(Vec<usize>);

impl Runner {
    pub(crate) fn dealer(&self) -> Dealer<'_> {
        let paces = vec![(self.workers().div_ceil(self.ranks()), UNIT); self.ranks()];
        Dealer { runner: self, paces, rota: Rota::default() }
    }

    /// The results of `count` tasks, spread evenly over the threads of all processes.
    pub(crate) fn share_out<T: Wire + Send>(
        &self,
        count: usize,
        task: &(dyn Fn(usize) -> Result<T> + Sync),
    ) -> Result<Vec<T>> {
        let mut results = Vec::new();
        self.share_into(&mut results, count, task).map(|()| results)
    }

    /// Appends the same. If a task fails, a single process still appends the results before it.
    pub(crate) fn share_into<T: Wire + Send>(
        &self,
        results: &mut Vec<T>,
        count: usize,
        task: &(dyn Fn(usize) -> Result<T> + Sync),
    ) -> Result<()> {
        let (deal, mut own) = (self.dealer().deal(count), Vec::new());
        if self.ranks() == 1 {
            return self.own_results(results, &deal, task);
        }
        self.own_results(&mut own, &deal, task)?;
        deal.in_order(self.gather(own)?).map(|all| results.extend(all))
    }

    /// The threads begin the tasks in order, so few results are lost behind one that fails.
    fn own_results<T: Send>(
        &self,
        results: &mut Vec<T>,
        deal: &Deal,
        task: &(dyn Fn(usize) -> Result<T> + Sync),
    ) -> Result<()> {
        let (own, next) = (deal.tasks_of(self.rank()), AtomicUsize::new(0));
        let take = |_| {
            let index = *own.get(next.fetch_add(1, Ordering::Relaxed))?;
            let outcome = self.poll().and_then(|()| task(index));
            Some((index, outcome.inspect_err(|_| next.store(own.len(), Ordering::Relaxed))))
        };
        let mut outcomes: Vec<_> =
            self.divided(|| (0..own.len()).into_par_iter().with_max_len(1).filter_map(take).collect());
        outcomes.sort_unstable_by_key(|outcome| outcome.0);
        outcomes.into_iter().try_for_each(|outcome| outcome.1.map(|result| results.push(result)))
    }
}

impl Dealer<'_> {
    /// The rank that can end one more task first, and when. Each gets one before any gets a second, so that its pace stays known.
    fn turns(&self) -> impl Iterator<Item = (usize, u64)> {
        let mut next = BinaryHeap::from_iter((0..self.paces.len()).map(|rank| Reverse((0, 0, rank))));
        std::iter::from_fn(move || {
            let Reverse((_, count, rank)) = next.pop()?;
            let end = |count: usize| count.div_ceil(self.paces[rank].0) as u64 * self.paces[rank].1;
            next.push(Reverse((end(count + 2), count + 1, rank)));
            Some((rank, end(count + 1)))
        })
    }

    pub(crate) fn deal(&self, count: usize) -> Deal {
        Deal(self.turns().take(count).map(|turn| turn.0).collect())
    }

    /// About so many tasks: a number with which all threads end together, and no fewer if the paces allow.
    pub(crate) fn round(&self, about: usize) -> Deal {
        let plain = about.next_multiple_of(self.runner.workers());
        let (least, most, mut end) = (about - about / 3, plain + about / 3, 0);
        let ends = Vec::from_iter(self.turns().take(most + 1).map(|turn| {
            end = turn.1.max(end);
            end
        }));
        let speed = |count: usize| count as u64 * UNIT * UNIT / ends[count - 1];
        let best = (least..=most).map(speed).fold(0, u64::max);
        let is_good = |&count: &usize| ends[count] > ends[count - 1] && speed(count) >= best - best / GAIN;
        self.deal(
            (about..=plain).chain((least..about).rev()).chain(plain..=most).find(is_good).unwrap_or(plain),
        )
    }

    /// About so many tasks, and the first of those after them, which keep their ranks in the next such rounds.
    pub(crate) fn round_and_next(&mut self, about: usize) -> [Deal; 2] {
        let workers = self.runner.workers();
        let round = self.rota.take(&self.paces, about.max(workers), (about / 2).max(2 * workers));
        [round, self.rota.tasks().collect()].map(Deal)
    }

    /// Appends the results of this rank's tasks, up to the first that fails. Then it works `ahead` until the other ranks have theirs.
    pub(crate) fn play<T: Send>(
        &mut self,
        results: &mut Vec<T>,
        deal: &Deal,
        task: &(dyn Fn(usize) -> Result<T> + Sync),
        ahead: Meanwhile,
    ) -> Result<()> {
        let banked = || ahead.map_or(Duration::ZERO, Ahead::banked);
        let (start, before) = (Instant::now(), banked());
        self.runner.own_results(results, deal, task)?;
        let (time, left) = (start.elapsed(), banked());
        self.tell(deal, (time + before).saturating_sub(left), (time, left), ahead)
    }

    /// Tells all ranks how long this one's tasks took.
    pub(crate) fn report(&mut self, deal: &Deal, time: Duration) -> Result<()> {
        self.tell(deal, time, (time, Duration::ZERO), None)
    }

    /// The same, with the part of that time which fell into the round, and the time that later tasks have had.
    fn tell(
        &mut self,
        deal: &Deal,
        time: Duration,
        parts: (Duration, Duration),
        meanwhile: Meanwhile,
    ) -> Result<()> {
        let (threads, count) = (rayon::current_num_threads(), deal.tasks_of(self.runner.rank()).len());
        let pace = (time.as_micros() as u64 + 1).checked_div(count.div_ceil(threads) as u64);
        let (reports, parts): (Vec<_>, Vec<_>) =
            self.runner.gather_while(((threads, pace), parts), meanwhile)?.into_iter().unzip();
        let (known, last) = (reports.iter().filter_map(|own| own.1), parts.iter().map(|own| own.0).max());
        let (count, total) = (known.clone().count() as u64, known.sum::<u64>().max(1));
        let lead = |&(time, banked): &(Duration, Duration)| last.unwrap_or(time) - time + banked;
        self.rota.leads =
            parts.iter().map(|own| lead(own).as_micros() as u64 * UNIT * count / total).collect();
        self.hear(&reports);
        Ok(())
    }

    /// Tasks differ from round to round, so only the ratios within one count.
    fn hear(&mut self, reports: &[(usize, Option<u64>)]) {
        let known = || self.paces.iter().zip(reports).filter_map(|(own, report)| Some((own.1, report.1?)));
        let (share, total) = known().fold((0, 0), |sums, own| (sums.0 + own.0, sums.1 + own.1));
        for (own, &(threads, pace)) in self.paces.iter_mut().zip(reports) {
            let latest = pace.and_then(|pace| (pace * share).checked_div(total)).unwrap_or(own.1);
            *own = (threads.max(1), (own.1 + latest).div_ceil(2));
        }
    }
}

impl Deal {
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn tasks_of(&self, rank: usize) -> Vec<usize> {
        (0..self.len()).filter(|&task| self.0[task] == rank).collect()
    }

    /// The most tasks of one rank.
    pub(crate) fn most(&self) -> usize {
        let mut ranks = self.0.clone();
        ranks.sort_unstable();
        ranks.chunk_by(usize::eq).map(<[_]>::len).fold(0, usize::max)
    }

    /// The results of all tasks, from those of each rank.
    pub(crate) fn in_order<S: IntoIterator>(
        &self,
        shares: impl IntoIterator<Item = S>,
    ) -> Result<Vec<S::Item>> {
        let mut shares = Vec::from_iter(shares.into_iter().map(S::into_iter));
        self.0.iter().map(|&rank| shares[rank].next().ok_or_else(disagreement)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::tests::on_three_ranks;

    #[test]
    fn a_rank_gets_tasks_by_its_threads_and_its_pace() {
        on_three_ranks(|_, options| {
            let mut dealer = options.runner.dealer();
            let shares = |deal: Deal| [0, 1, 2].map(|rank| deal.tasks_of(rank).len());
            assert_eq!(
                [dealer.deal(1), dealer.round(1), dealer.round(7)].map(shares),
                [[1, 0, 0], [1; 3], [3; 3]]
            );
            (0..20).for_each(|_| dealer.hear(&[(1, Some(300)), (1, Some(200)), (1, Some(200))]));
            assert_eq!([dealer.round(1), dealer.round(6)].map(shares), [[1; 3], [2, 3, 3]]);
            (0..20).for_each(|_| dealer.hear(&[(1, Some(9000)), (4, Some(200)), (1, Some(200))]));
            assert_eq!(shares(dealer.deal(11)), [1, 8, 2]);
        });
    }

    #[test]
    fn the_results_before_a_failure_are_kept() {
        for failing in 0..40 {
            let task = |index: usize| if index == failing { Err(disagreement()) } else { Ok(index) };
            let mut results = Vec::new();
            assert_eq!(Runner::default().share_into(&mut results, 30, &task).is_ok(), failing >= 30);
            assert!(results.into_iter().eq(0..failing.min(30)));
        }
    }

    #[test]
    fn every_task_is_done_once_whatever_the_times() {
        on_three_ranks(|rank, options| {
            let (mut dealer, mut rng) =
                (options.runner.dealer(), fastrand::Rng::with_seed(191 + rank as u64));
            for about in 1..60 {
                let (deal, mut own) = (dealer.round(about), Vec::new());
                dealer.play(&mut own, &deal, &|task| Ok(task), None).unwrap();
                assert!(own.len() <= deal.most() && deal.len().abs_diff(about) <= about / 3 + 2);
                let all = deal.in_order(options.runner.gather(own).unwrap()).unwrap();
                assert!(all.into_iter().eq(0..deal.len()));
                dealer.report(&deal, Duration::from_micros(rng.u64(..10).pow(rng.u32(..9)))).unwrap();
            }
        });
    }
}

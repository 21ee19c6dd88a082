//! One problem on several processes.
//!
//! Every process runs the whole computation and reaches the same decisions. They differ only in the tasks and the data that
//! are divided among them, and here they tell each other what came of those. None of this is called from inside a task.

use super::{Cluster, Meanwhile, Runner, Wire};
use crate::{Error, Result};

/// About the bytes of one portion of a long list.
const PORTION: usize = if cfg!(test) { 1 << 8 } else { 1 << 19 };

pub(super) fn disagreement() -> Error {
    Error::Input("the ranks are not solving the same problem with the same flags".into())
}

impl Runner {
    /// This process, from 0.
    pub(crate) fn rank(&self) -> usize {
        self.cluster.as_ref().map_or(0, |cluster| cluster.rank())
    }

    /// The number of processes.
    pub(crate) fn ranks(&self) -> usize {
        self.cluster.as_ref().map_or(1, |cluster| cluster.size())
    }

    /// The threads that [`Self::share_out`] keeps busy.
    pub(crate) fn workers(&self) -> usize {
        self.cluster.as_ref().map_or_else(rayon::current_num_threads, |cluster| cluster.threads())
    }

    fn others(&self) -> Option<&dyn Cluster> {
        self.cluster.as_deref().filter(|cluster| cluster.size() > 1)
    }

    /// Work of which each process has its own share.
    pub(crate) fn divided<T>(&self, work: impl FnOnce() -> T) -> T {
        self.tallied(true, work)
    }

    /// Work inside that which all of them do alike.
    pub(crate) fn repeated<T>(&self, work: impl FnOnce() -> T) -> T {
        self.tallied(false, work)
    }

    fn tallied<T>(&self, is_divided: bool, work: impl FnOnce() -> T) -> T {
        let Some(cluster) = self.others() else { return work() };
        let (mut work, mut result) = (Some(work), None);
        cluster.tally(is_divided, &mut || result = work.take().map(|work| work()));
        result.expect("a tally does its work once")
    }

    /// Gives each process its one of `values`, and returns what each has for this one.
    pub(crate) fn scatter<T: Wire>(&self, mut values: Vec<T>) -> Result<Vec<T>> {
        let Some(cluster) = self.others() else { return Ok(values) };
        let own = values.remove(cluster.rank());
        let mut messages = Vec::from_iter(values.into_iter().map(|value| value.to_wire()));
        messages.insert(cluster.rank(), Vec::new());
        let received = cluster.exchange(&Vec::from_iter(messages.iter().map(Vec::as_slice)), None);
        drop(messages);
        self.with_own(own, received)
    }

    /// The value of each process.
    pub(crate) fn gather<T: Wire>(&self, own: T) -> Result<Vec<T>> {
        self.gather_while(own, None)
    }

    /// The same, where some may come much later than others.
    pub(crate) fn gather_while<T: Wire>(&self, own: T, meanwhile: Meanwhile) -> Result<Vec<T>> {
        let Some(cluster) = self.others() else { return Ok(vec![own]) };
        let received = cluster.exchange(&vec![&own.to_wire()[..]; cluster.size()], meanwhile);
        self.with_own(own, received)
    }

    /// The list of each process. They go in portions, so that no buffer is as long as a list.
    pub(crate) fn gather_long<T: Wire>(&self, own: Vec<T>) -> Result<Vec<Vec<T>>> {
        let Some(cluster) = self.others() else { return Ok(vec![own]) };
        let (mut all, mut rest) = (Vec::from_iter((0..cluster.size()).map(|_| Vec::new())), &own[..]);
        loop {
            // The first byte says whether more follows.
            let mut portion = vec![0];
            while portion.len() < PORTION
                && let Some(item) = rest.split_off_first()
            {
                item.put(&mut portion);
            }
            let mut has_more = !rest.is_empty();
            portion[0] = has_more.into();
            let received = all.iter_mut().zip(cluster.exchange(&vec![&portion[..]; cluster.size()], None));
            for (_, (items, bytes)) in received.enumerate().filter(|entry| entry.0 != cluster.rank()) {
                let bytes = &mut &bytes[..];
                has_more |= bool::take(bytes).ok_or_else(disagreement)?;
                while !bytes.is_empty() {
                    items.push(T::take(bytes).ok_or_else(disagreement)?);
                }
            }
            if !has_more {
                all[cluster.rank()] = own;
                return Ok(all);
            }
        }
    }

    /// The value of the first process.
    pub(crate) fn broadcast<T: Wire>(&self, own: T) -> Result<T> {
        let first = self.gather((self.rank() == 0).then_some(own))?.swap_remove(0);
        first.ok_or_else(disagreement)
    }

    fn with_own<T: Wire>(&self, own: T, mut received: Vec<Vec<u8>>) -> Result<Vec<T>> {
        received.remove(self.rank());
        let values = received.into_iter().map(|bytes| T::from_wire(&bytes).ok_or_else(disagreement));
        let mut values: Vec<T> = values.collect::<Result<_>>()?;
        values.insert(self.rank(), own);
        Ok(values)
    }

    /// Makes sure that all processes are about to solve one problem, before any takes another's results.
    pub(crate) fn agree(&self, problem: impl FnOnce() -> [u8; 32]) -> Result<()> {
        let are_alike = |digests: Vec<Vec<u8>>| digests.iter().all(|digest| *digest == digests[0]);
        if self.ranks() == 1 || are_alike(self.gather(problem().to_vec())?) {
            Ok(())
        } else {
            Err(disagreement())
        }
    }
}

//! One problem on several processes.
//!
//! Every process runs the whole computation and reaches the same decisions. They differ only in `Options::share_out`,
//! where each does its part of a list of tasks and receives the other results.

use bytemuck::cast_slice_mut;
use rayon::prelude::*;

use crate::arith::Lanes;
use crate::poly::Field;
use crate::{Error, Options, Result};

/// The processes that work on one problem. Its methods are called only from the thread that called the library.
pub(crate) trait Cluster: Send + Sync {
    /// This process, from 0.
    fn rank(&self) -> usize;
    /// The number of processes.
    fn size(&self) -> usize;
    /// The threads of all processes together. It is the same number on each.
    fn threads(&self) -> usize;
    /// Overwrites `words` with those of the process `root`. All processes call this with the same length.
    fn broadcast(&self, root: usize, words: &mut [i32]);
}

/// The result of one task.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Parcel {
    pub(crate) parts: Vec<Vec<Lanes>>,
    pub(crate) note: [u32; 2],
}

impl Parcel {
    fn broadcast(&mut self, cluster: &dyn Cluster, root: usize) {
        let mut header = [self.note[0], self.note[1], self.parts.len() as u32];
        cluster.broadcast(root, cast_slice_mut(&mut header));
        self.note = [header[0], header[1]];
        self.parts.resize(header[2] as usize, Vec::new());
        let mut lengths: Vec<u64> = self.parts.iter().map(|part| part.len() as u64).collect();
        cluster.broadcast(root, cast_slice_mut(&mut lengths));
        for (part, length) in self.parts.iter_mut().zip(lengths).filter(|entry| entry.1 > 0) {
            part.resize(length as usize, Lanes::ZERO);
            cluster.broadcast(root, cast_slice_mut(part));
        }
    }
}

impl Options {
    /// The threads that [`Self::share_out`] keeps busy.
    pub(crate) fn workers(&self) -> usize {
        self.cluster.as_ref().map_or_else(rayon::current_num_threads, |cluster| cluster.threads())
    }

    /// Makes sure that all processes are about to solve one problem by one standard, before any takes another's results.
    pub(crate) fn agree(&self, field: Field, problem: impl FnOnce() -> [u8; 32]) -> Result<()> {
        let Some(cluster) = self.cluster.as_ref().filter(|cluster| cluster.size() > 1) else { return Ok(()) };
        let mut own: Vec<i32> = problem().map(i32::from).into();
        own.extend([field.characteristic() as i32, self.verify.into(), self.plain.into()]);
        let mut all_agree = true;
        for root in 0..cluster.size() {
            let mut words = own.clone();
            cluster.broadcast(root, &mut words);
            all_agree &= words == own;
        }
        if all_agree {
            return Ok(());
        }
        Err(Error::Input("the ranks are not solving the same problem with the same flags".into()))
    }

    /// The results of `count` tasks, spread over the threads of all processes. It is never called from inside a task.
    pub(crate) fn share_out(
        &self,
        count: usize,
        task: &(dyn Fn(usize) -> Result<Parcel> + Sync),
    ) -> Result<Vec<Parcel>> {
        let (rank, size) = self.cluster.as_ref().map_or((0, 1), |cluster| (cluster.rank(), cluster.size()));
        let own = |index: usize| if index % size == rank { task(index) } else { Ok(Parcel::default()) };
        let mut parcels: Vec<Parcel> =
            (0..count).into_par_iter().with_max_len(1).map(own).collect::<Result<_>>()?;
        if let Some(cluster) = &self.cluster {
            parcels
                .iter_mut()
                .enumerate()
                .for_each(|(index, parcel)| parcel.broadcast(&**cluster, index % size));
        }
        Ok(parcels)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::{Arc, Barrier, Mutex};

    use super::*;
    use crate::poly::{Poly, Ring, random};
    use crate::{Ideal, Point};

    /// Threads that stand in for processes.
    struct Member(usize, Arc<(Barrier, Mutex<Vec<i32>>)>);

    impl Cluster for Member {
        fn rank(&self) -> usize {
            self.0
        }

        fn size(&self) -> usize {
            3
        }

        fn threads(&self) -> usize {
            3
        }

        fn broadcast(&self, root: usize, words: &mut [i32]) {
            let (barrier, board) = &*self.1;
            if root == self.0 {
                *board.lock().unwrap() = words.to_vec();
            }
            barrier.wait();
            words.copy_from_slice(&board.lock().unwrap());
            barrier.wait();
        }
    }

    fn on_three_ranks(each: impl Fn(usize, Options) + Sync) {
        let shared = Arc::new((Barrier::new(3), Mutex::default()));
        std::thread::scope(|scope| {
            for rank in 0..3 {
                let (mut options, each) = (Options::default(), &each);
                options.cluster = Some(Arc::new(Member(rank, Arc::clone(&shared))));
                scope.spawn(move || each(rank, options));
            }
        });
    }

    fn chain(seed: u64, options: Options) -> Result<Vec<Vec<Poly>>> {
        let mut rng = fastrand::Rng::with_seed(seed);
        let forms = [3, 3, 3].map(|degree| random::form(&mut rng, 5, degree, 60, Field::Rational));
        let ideal = Ideal::from_polys(Ring::unnamed(5, Field::Rational), forms.into()).with_options(options);
        let chain = ideal.partial_elimination_ideals(&[Point::new([3, -1, 4, 1, 5])])?;
        Ok(chain.ideals.iter().map(|ideal| ideal.polys().to_vec()).collect())
    }

    #[test]
    fn every_process_gets_the_answer_of_a_single_one() {
        let alone = &chain(41, Options::default()).unwrap();
        on_three_ranks(|_, options| assert_eq!(&chain(41, options).unwrap(), alone));
    }

    #[test]
    fn no_process_works_with_one_that_has_another_problem_or_no_proofs() {
        on_three_ranks(|rank, options| assert!(chain(41, options.verify(rank != 2)).is_err()));
        on_three_ranks(|rank, options| assert!(chain(41 + u64::from(rank == 1), options).is_err()));
    }
}

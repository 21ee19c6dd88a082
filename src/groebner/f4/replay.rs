//! The replay of an F4 run, which can be broken off and taken up again.

use super::trace::{F4Trace, PASS_ROWS, Polys, Step};
use super::trail::{Headway, Trail};
use crate::Result;
use crate::arith::{LaneField, LaneMask, Lanes, Residues, TablePool, solve};
use crate::groebner::{Replay, Replaying, Trace, take_support};
use crate::run::{Bookmark, Bookmarks};
use crate::watch::Watch;

struct F4Replay<'a> {
    trace: &'a F4Trace,
    field: LaneField,
    polys: Polys,
    /// So many generators are there, as far as they are read.
    inputs: usize,
    headway: Headway,
    /// The first element of a step that was broken off, and its remainders so far.
    begun: Option<(usize, Vec<Lanes>)>,
}

impl Trace for F4Trace {
    fn resume(
        &self,
        field: &LaneField,
        wanted: &[bool],
        bookmark: Bookmark,
        watch: &dyn Watch,
    ) -> Result<Replay> {
        F4Replay::new(self, field).finish(wanted, bookmark, watch)
    }

    fn can_pause(&self) -> bool {
        true
    }

    fn begin(&self, field: &LaneField) -> Option<Box<dyn Replaying + '_>> {
        Some(Box::new(F4Replay::new(self, field)))
    }
}

impl Replaying for F4Replay<'_> {
    fn advance(&mut self, wanted: &[bool], watch: &dyn Watch) -> Result<Replay> {
        self.run(wanted, Bookmarks::default().at(|_| ()), PASS_ROWS, watch)
    }

    fn finish(&mut self, wanted: &[bool], bookmark: Bookmark, watch: &dyn Watch) -> Result<Replay> {
        let round =
            if bookmark.can_be_saved() { PASS_ROWS * rayon::current_num_threads() } else { usize::MAX };
        self.run(wanted, bookmark, round, watch)
    }
}

impl<'a> F4Replay<'a> {
    fn new(trace: &'a F4Trace, field: &LaneField) -> Self {
        let count = trace.inputs.len() + trace.elements.len();
        Self {
            trace,
            field: field.clone(),
            polys: Polys { leads: vec![field.one(); count], tails: vec![Vec::new(); count] },
            inputs: 0,
            headway: Headway { is_done: vec![false; trace.elements.len()], dropped: LaneMask::ZERO },
            begun: None,
        }
    }

    fn read_inputs(&mut self, steps: &[&Step], watch: &dyn Watch) -> Result<()> {
        let Self { trace, field, polys, inputs, .. } = self;
        let (mut is_read, mut residues) = (vec![false; polys.tails.len()], Residues::new(field));
        steps.iter().flat_map(|step| &step.reads).for_each(|&poly| is_read[poly as usize] = true);
        for (poly, input) in trace.inputs.iter().enumerate().skip(*inputs) {
            if is_read[poly] {
                watch.poll()?;
                polys.tails[poly] = input(field, &mut residues);
                polys.leads[poly] = polys.tails[poly].remove(0);
            }
            *inputs += 1;
        }
        Ok(())
    }

    /// An error loses at most a `round` of rows, or all rows of a step that was being solved.
    fn run(
        &mut self,
        wanted: &[bool],
        bookmark: Bookmark,
        round: usize,
        watch: &dyn Watch,
    ) -> Result<Replay> {
        let (first, steps) = (self.trace.inputs.len(), self.trace.needed_steps(wanted));
        self.read_inputs(&steps, watch)?;
        let Self { field, polys, headway, begun, .. } = self;
        let mut trail = Trail::open(bookmark, headway, &mut polys.tails[first..])?;
        for step in steps {
            let elements = step.first_element..step.first_element + step.rows.len();
            if trail.has(elements.clone()) {
                continue;
            }
            let (stored, all) = (trail.begin(|| step.digest()), step.rows.len() * step.remainder.len());
            let own = begun.take().filter(|own| own.0 == elements.start && stored.is_empty());
            let mut rows = own.map_or(stored, |own| own.1);
            rows.reserve_exact(all - rows.len());
            let pool = TablePool::default();
            let mut offer = |rows: &[Lanes]| trail.offer(&polys.tails[first..], rows, || step.digest());
            // A run that is being stopped takes a last offer.
            loop {
                offer(&rows)?;
                let done = rows.len();
                if done == all {
                    break;
                }
                if let Err(error) = step.add_remainders(&mut rows, round, (field, polys), &pool, watch) {
                    rows.truncate(done);
                    return offer(&begun.insert((elements.start, rows)).1).and(Err(error));
                }
            }
            drop(pool);
            let singular = solve(field, &mut rows, step.remainder.len(), watch)
                .or_else(|error| offer(&[]).and(Err(error)))?;
            trail.headway.dropped |= singular;
            for ((row, support), element) in
                rows.chunks(step.remainder.len()).zip(&step.supports).zip(elements)
            {
                polys.tails[first + element] =
                    take_support(&row[step.rows.len()..], support, &mut trail.headway.dropped);
                trail.finish(element, &polys.tails[first + element]);
            }
        }
        let tails = polys.tails.drain(first..).zip(wanted);
        Ok(Replay {
            tails: tails.map(|(tail, &wanted)| if wanted { tail } else { Vec::new() }).collect(),
            dropped: trail.headway.dropped,
        })
    }
}

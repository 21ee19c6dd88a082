//! The part of a job list that one process takes.

use std::str::FromStr;

use crate::cli::world;
use crate::{Error, Result};

/// The jobs whose position, from 0, leaves the remainder `index` when divided by `count`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    pub(crate) index: usize,
    pub(crate) count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        let number = |text: &str| text.parse::<u32>().ok().map(|number| number as usize);
        text.split_once('/')
            .and_then(|(index, count)| Some(Self { index: number(index)?, count: number(count)? }))
            .filter(|shard| shard.index < shard.count)
            .ok_or("a shard is I/N, with I from 0 to N-1")
    }
}

impl Shard {
    /// The shard that is `given`, or else that of the task in a Slurm array. The ranks of MPI divide it further.
    pub(crate) fn choose(given: Option<Self>) -> Result<Self> {
        let (Self { index, count }, own) = (given.map_or_else(Self::of_slurm, Ok)?, world::position());
        Ok(Self { index: index + count * own.rank, count: count * own.size })
    }

    fn of_slurm() -> Result<Self> {
        if std::env::var_os("SLURM_ARRAY_TASK_ID").is_none() {
            return Ok(Self { index: 0, count: 1 });
        }
        let value = |name| std::env::var(format!("SLURM_ARRAY_TASK_{name}")).ok()?.parse::<u32>().ok();
        let evenly_spaced = || {
            // Slurm gives a step of 1 for a list such as 1,5,9, so the step is worked out. If the tasks are not evenly
            // spaced, one of them is off these steps and fails, so no shard is left out in silence.
            let (first, count) = (value("MIN")?, value("COUNT")?);
            let (offset, span) = (value("ID")?.checked_sub(first)?, value("MAX")?.checked_sub(first)?);
            let gaps = count.checked_sub(1)?;
            let step = span.checked_div(gaps).unwrap_or(1);
            let even = span == gaps * step && offset.checked_rem(step)? == 0;
            (even && offset <= span).then(|| Self { index: (offset / step) as usize, count: count as usize })
        };
        evenly_spaced().ok_or_else(|| {
            Error::Input("the tasks of this Slurm array are not evenly spaced, so some jobs are left undone; submit a \
                 range such as --array=0-7, or give --shard I/N".into())
        })
    }

    pub(crate) fn has(self, position: usize) -> bool {
        position % self.count == self.index
    }
}

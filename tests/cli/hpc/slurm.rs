//! Arrays and tasks, with the variables that Slurm sets. `scripts/check_slurm.sh` has the real one.

use super::{BATCH, Site, wait_for};
use crate::support::{Run, assert_has};

#[test]
fn a_listed_array_does_every_job_or_has_a_task_that_fails() {
    let arrays: [(&[u32], bool); 5] =
        [(&[1, 5, 9], true), (&[7], true), (&[2, 40], true), (&[1, 2, 9], false), (&[0, 1, 3], false)];
    for (tasks, even) in arrays {
        let site = Site::new();
        site.jobs(&["a", "b", "c", "d"].map(|name| (name, "cubic.ms", "gb")));
        let run = |&task: &u32| {
            let (last, count) = (tasks[tasks.len() - 1], tasks.len() as u32);
            let values = [("ID", task), ("MIN", tasks[0]), ("MAX", last), ("STEP", 1), ("COUNT", count)];
            let variables =
                values.map(|(name, value)| (format!("SLURM_ARRAY_TASK_{name}"), value.to_string()));
            Run::of(site.command(BATCH).envs(variables), "")
        };
        let failed: Vec<Run> = tasks.iter().map(run).filter(|run| run.status != Some(0)).collect();
        assert_eq!(failed.is_empty(), even, "{tasks:?}");
        failed.iter().for_each(|run| run.fails(2, &["not evenly spaced"]));
        assert!(!even || site.statuses() == ["done"; 4], "{tasks:?}");
    }
}

#[test]
fn tasks_without_mpi_say_that_they_work_alone() {
    let site = Site::new();
    let task = |number: &str, arguments: &str| {
        Run::of(site.command(arguments).envs([("SLURM_PROCID", number), ("SLURM_STEP_NUM_TASKS", "4")]), "")
    };
    let (first, second) = (task("0", "gb cubic.ms"), task("1", "gb cubic.ms"));
    assert_eq!(first.stderr, "");
    assert_has(&second.stderr, &["note: srun started 4 tasks", "alone"]);
    assert_eq!(first.ok(), second.ok());

    site.jobs(&[("long", "endless.ms", "gb")]);
    let _first = site.spawn(&format!("{BATCH} --threads 1"));
    wait_for(|| site.path("out/.batch/format").exists().then_some(()));
    task("2", BATCH).fails(2, &["another run is using it", "srun started 4 tasks", "--shard"]);
    assert!(!task("1", &format!("{BATCH} --shard 1/4")).stderr.contains("srun"));
}

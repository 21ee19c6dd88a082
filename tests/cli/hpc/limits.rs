//! Limits on time and memory, and the default number of threads.

use super::{MEDIUM, Site};
use crate::support::{Run, assert_has};

#[test]
fn a_limit_stops_the_computation_and_leaves_the_old_answer() {
    let site = Site::new();
    site.write("answer", "old");
    let before = site.list(".");
    site.run("gb endless.ms -o answer --time-limit 0.2").fails(3, &["time limit of 0.2 s"]);
    site.run("gb endless.ms -o answer --memory-limit 60M").fails(3, &["memory limit of 60.0 MiB"]);
    site.run("make scroll 1 2 -o answer --memory-limit 1K").fails(3, &["memory limit"]);
    assert_eq!((site.list("."), site.read("answer")), (before, "old".into()));
    site.run("gb cubic.ms --time-limit 01:00:00 --memory-limit 1T").ok();
    site.run("gb cubic.ms --time-limit soon").fails(2, &["HH:MM:SS"]);
}

/// Without a key there is nothing to save over a prime field.
#[test]
fn a_run_that_has_saved_nothing_says_so() {
    let site = Site::new();
    let run =
        |tenths| site.run(&format!("gb endless.ms --char 32003 --checkpoint saved --time-limit 0.{tenths}"));
    let run = (2..10).map(run).find(|run| run.stderr.contains("a rerun")).unwrap();
    run.fails(3, &["this run has saved nothing"]);
}

#[test]
fn the_time_limit_holds_while_reading_and_writing() {
    let site = Site::new();
    for command in ["gb -", "verify -", MEDIUM] {
        assert_eq!(site.spawn(&format!("{command} --time-limit 1s")).status(), Some(3), "{command}");
    }
}

#[test]
fn threads_follow_slurm_unless_they_are_given() {
    let site = Site::new();
    for variable in ["SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"] {
        let report = |arguments| Run::of(site.command(arguments).env(variable, "1"), "").stderr;
        assert_has(&report("gb cubic.ms -v"), &["threads 1,"]);
        assert_has(&report("gb cubic.ms -v --threads 3"), &["threads 3,"]);
    }
}

//! Real ranks of Open MPI, on this host and over shared memory alone.

use std::process::Command;

use super::{MEDIUM, Site, resumed};
use crate::support::{BINARY, CUBIC, Run, assert_has};

const LOCAL: &str = "--allow-run-as-root --oversubscribe --bind-to none --host localhost:4 --timeout 120 \
                     --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1";

/// Runs groups of ranks, each with its own arguments.
fn mpirun(site: &Site, groups: &[(usize, &str)], input: &str) -> Run {
    // Launchers that start together race for the folder of their sessions, unless each has its own.
    let session = tempfile::tempdir().unwrap();
    let mut command = Command::new("mpirun");
    command.current_dir(site.path(".")).env("TMPDIR", session.path()).args(LOCAL.split_whitespace());
    for (index, (ranks, arguments)) in groups.iter().enumerate() {
        command.args((index > 0).then_some(":"));
        command.args(["-n", &ranks.to_string(), BINARY]).args(arguments.split_whitespace());
    }
    Run::of(&mut command, input)
}

#[test]
fn ranks_give_the_bytes_of_one_process() {
    let site = Site::new();
    let (expected, command) = (site.run(MEDIUM).ok(), format!("{MEDIUM} -v --checkpoint saved"));
    let run =
        mpirun(&site, &[(2, &format!("{command} --threads 1")), (1, &format!("{command} --threads 2"))], "");
    assert_eq!(run.stderr.matches("ranks 3, broadcasts").count(), 1, "{}", run.stderr);
    assert!(run.ok() == expected);
    let run = mpirun(&site, &[(2, &command)], "");
    assert!(resumed(&run) > 0 && run.ok() == expected);
    mpirun(&site, &[(2, "secant - --centre 1,0,0,1 -o answer")], CUBIC).ok();
    assert_eq!(site.read("answer"), site.run("secant cubic.ms --centre 1,0,0,1").ok());
}

#[test]
fn an_error_on_any_rank_ends_all() {
    let site = Site::new();
    mpirun(&site, &[(2, "gb none.ms")], "").fails(2, &["cannot read none.ms"]);
    mpirun(&site, &[(2, "gb --nonsense")], "").fails(2, &["--nonsense"]);
    mpirun(&site, &[(2, "secant cubic.ms --centre 1,0,0,0")], "").fails(2, &["error: the centre lies on"]);
    let groups = [(1, "gb endless.ms"), (1, "gb endless.ms --time-limit 0.2")];
    mpirun(&site, &groups, "").fails(3, &["on rank 1: the time limit"]);
}

#[test]
fn a_batch_is_sharded_by_rank() {
    let site = Site::new();
    site.jobs(&[("a", "cubic.ms", "gb"), ("b", "none.ms", "gb"), ("c", "cubic.ms", "hilbert")]);
    mpirun(&site, &[(2, "batch jobs.jsonl --out out")], "").fails(1, &["2 done, 0 skipped, 1 failed"]);
    assert_has(&site.read("out/.batch/shard-1-of-2.jsonl"), &["\"b\""]);
    assert_eq!(site.read("out/a.json"), site.run("gb cubic.ms --format json").ok());
}

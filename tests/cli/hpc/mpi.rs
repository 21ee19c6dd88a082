//! Real ranks of Open MPI, on this host and over shared memory alone.

use std::collections::HashSet;
use std::fs::File;
use std::path::Path;
use std::process::{Command, Stdio};

use rustix::process::Signal;

use super::{MEDIUM, Running, Site, resumed, signal, wait_for};
use crate::support::{BINARY, COMMANDS, CUBIC, Run, assert_has, input_for, piped};

const LOCAL: &str = "--allow-run-as-root --oversubscribe --bind-to none --host localhost:4 --timeout 120 \
                     --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1";

/// The command for groups of ranks, each with its own arguments. Launchers that start together race for the folder of their
/// sessions, unless each has its own.
fn launcher(site: &Site, session: &Path, groups: &[(usize, &str)]) -> Command {
    let mut command = Command::new("mpirun");
    command.current_dir(site.path(".")).env("TMPDIR", session).args(LOCAL.split_whitespace());
    for (index, (ranks, arguments)) in groups.iter().enumerate() {
        command.args((index > 0).then_some(":"));
        command.args(["-n", &ranks.to_string(), BINARY]).args(arguments.split_whitespace());
    }
    command
}

fn mpirun(site: &Site, groups: &[(usize, &str)], input: &str) -> Run {
    let session = tempfile::tempdir().unwrap();
    Run::of(&mut launcher(site, session.path(), groups), input)
}

#[test]
fn every_command_runs_on_ranks() {
    let (site, mut seen) = (Site::new(), HashSet::new());
    for command in COMMANDS.into_iter().filter(|command| seen.insert(command.split(' ').next())) {
        let (input, arguments) = (input_for(command), format!("{command} --threads 1 --format json"));
        assert_eq!(
            mpirun(&site, &[(2, &format!("{arguments} -"))], &input).ok(),
            piped(&input, &arguments).ok()
        );
    }
}

#[test]
fn text_that_mpirun_relays_is_whole() {
    let site = Site::new();
    let input = site.run("make katsura 6").ok();
    for ranks in [1, 2] {
        assert!(mpirun(&site, &[(ranks, "gb - --threads 1")], &input).ok() == piped(&input, "gb").ok());
    }
}

#[test]
fn a_killed_rank_ends_the_run_and_another_number_of_ranks_goes_on() {
    let (site, session) = (Site::new(), tempfile::tempdir().unwrap());
    let command = format!("{MEDIUM} --checkpoint saved --checkpoint-key key --threads 1 -v -o");
    // In a folder that has been begun, ranks put nothing off.
    site.run(&format!("{command} answer")).ok();
    for name in site.list("saved").into_iter().filter(|name| name != "checkpoint.json") {
        std::fs::remove_file(site.path(&format!("saved/{name}"))).unwrap();
    }
    std::fs::remove_file(site.path("answer")).unwrap();
    // Nobody reads this pipe, so the run cannot end by itself.
    Run::of(Command::new("mkfifo").arg(site.path("pipe")), "").ok();
    let _pipe = File::options().read(true).write(true).open(site.path("pipe")).unwrap();
    let mut first = launcher(&site, session.path(), &[(3, &format!("{command} pipe"))]);
    let mut first = Running(
        first
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(File::create(site.path("said")).unwrap())
            .spawn()
            .unwrap(),
    );
    wait_for(|| site.list("saved").into_iter().find(|name| name.ends_with(".residues")));
    signal(first.children()[1], Signal::KILL);
    assert_eq!(first.status(), Some(137));
    assert_has(&site.read("said"), &["signal 9"]);
    let rerun = mpirun(&site, &[(2, &format!("{command} answer"))], "");
    assert!(!rerun.stderr.contains("resumed 0 primes and 0 steps"), "{}", rerun.stderr);
    rerun.ok();
    assert!(site.read("answer") == site.run(MEDIUM).ok());
}

#[test]
fn ranks_put_nothing_off_at_the_end_of_a_slurm_job() {
    let (site, session) = (Site::new(), tempfile::tempdir().unwrap());
    let command = format!("{MEDIUM} --checkpoint saved --checkpoint-key key --threads 1");
    let mut ranks = launcher(&site, session.path(), &[(2, &command)]);
    assert!(Run::of(ranks.env("SLURM_JOB_END_TIME", "1"), "").ok() == site.run(MEDIUM).ok());
    assert!(site.list("saved").iter().any(|name| name.ends_with(".residues")));
}

#[test]
fn ranks_give_the_bytes_of_one_process() {
    let site = Site::new();
    let (expected, command) = (site.run(MEDIUM).ok(), format!("{MEDIUM} -v --checkpoint saved"));
    let run =
        mpirun(&site, &[(2, &format!("{command} --threads 1")), (1, &format!("{command} --threads 2"))], "");
    assert_eq!(run.stderr.matches("ranks 3, work").count(), 1, "{}", run.stderr);
    assert!(run.ok() == expected);
    let run = mpirun(&site, &[(2, &command)], "");
    assert!(resumed(&run) > 0 && run.ok() == expected);
    mpirun(&site, &[(2, "secant - --centre 1,0,0,1 -o answer")], CUBIC).ok();
    assert_eq!(site.read("answer"), site.run("secant cubic.ms --centre 1,0,0,1").ok());
}

/// The base and the locus are long enough to stay in slices.
#[test]
fn a_secant_that_no_rank_holds_has_the_bytes_of_one_process() {
    let site = Site::new();
    for (centre, flags) in [
        ("31,-17,45,12", ""),
        ("31,-17,45,0", "--format singular"),
        ("31,-17,45,12", "-k 2 --minimal --format json"),
        ("31,-17,45,12", "-k 2 --components --format m2"),
    ] {
        let command = format!("secant medium.ms --centre {centre} --threads 1 {flags}");
        assert!(mpirun(&site, &[(3, &command)], "").ok() == site.run(&command).ok(), "{command}");
    }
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

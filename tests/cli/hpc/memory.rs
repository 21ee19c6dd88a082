//! Memory that the system refuses.

use std::process::Command;

use rustix::process::Signal;

use super::{BATCH, MEDIUM, Running, Site, signal, wait_for};
use crate::support::{BINARY, Run, assert_has};

fn limited(site: &Site, kibibytes: usize, arguments: &str) -> Command {
    let mut command = Command::new("sh");
    command.current_dir(site.path(".")).arg("-c");
    command.arg(format!("ulimit -v {kibibytes} && exec \"$0\" {arguments}")).arg(BINARY);
    command
}

/// A limit within a mebibyte of the least at which the system can load the program.
fn least_limit(site: &Site) -> usize {
    let starts = |&limit: &usize| matches!(Run::of(&mut limited(site, limit, "-V"), "").status, Some(0 | 3));
    (1..1000).map(|mebibytes| mebibytes << 10).find(starts).unwrap()
}

#[test]
fn at_every_limit_a_run_ends_with_its_answer_or_with_status_3() {
    let site = Site::new();
    let (least, expected, mut statuses) = (least_limit(&site), site.run(MEDIUM).ok(), Vec::new());
    site.write("answer", "old");
    let before = site.list(".");
    for limit in (0..40).map(|step| least + 500 * step).chain([1 << 22]) {
        for threads in [1, 3, 64] {
            site.write("answer", "old");
            let run =
                Run::of(&mut limited(&site, limit, &format!("{MEDIUM} -o answer --threads {threads}")), "");
            if run.status != Some(0) {
                run.fails(3, &["memory"]);
            }
            assert!(site.read("answer") == if run.status == Some(0) { &expected } else { "old" });
            assert_eq!(site.list("."), before);
            statuses.push(run.status);
        }
    }
    assert!(statuses.contains(&Some(0)) && statuses.contains(&Some(3)));
}

#[test]
fn a_file_that_does_not_fit_is_past_the_limit() {
    let site = Site::new();
    std::fs::File::create(site.path("huge.ms")).unwrap().set_len(1 << 30).unwrap();
    let run = Run::of(&mut limited(&site, least_limit(&site) + 50_000, "gb huge.ms --threads 1"), "");
    run.fails(3, &["cannot read huge.ms", "out of memory: `ulimit -v` allows"]);
}

#[test]
fn a_job_that_is_refused_memory_has_reached_a_limit() {
    let site = Site::new();
    site.jobs(&[("big", "endless.ms", "gb"), ("after", "medium.ms", "hilbert")]);
    let run = Run::of(&mut limited(&site, least_limit(&site) + 50_000, &format!("{BATCH} --threads 1")), "");
    run.fails(1, &["big: memory-limit", "out of memory"]);
    assert_eq!(site.statuses(), ["memory-limit", "done"]);
    assert_eq!(site.list("out/.batch"), ["format", "lock", "shard-0-of-1.jsonl"]);
}

#[test]
fn the_abort_after_a_refusal_leaves_no_draft() {
    let site = Site::new();
    site.jobs(&[("long", "endless.ms", "gb")]);
    // A batch holds the draft of an answer for as long as the job runs.
    let drafts = || site.list("out/.batch/shard-0-of-1.partial");
    let mut command = limited(&site, 1 << 24, &format!("{BATCH} --threads 1 2> errors"));
    let mut batch = Running(command.spawn().unwrap());
    wait_for(|| batch.children().pop());
    assert_eq!(drafts().len(), 1);
    signal(batch.0.id(), Signal::ABORT);
    assert_eq!((batch.status(), drafts().len()), (Some(3), 0));
    assert_has(&site.read("errors"), &["out of memory"]);
}

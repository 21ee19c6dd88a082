//! Syncs and closes, as `strace` sees them and makes them fail.

use std::process::Command;

use super::{BATCH, Site};
use crate::support::{BINARY, Run, assert_has, installed};

fn traced(site: &Site, flags: &str, arguments: &str) -> Run {
    let script = format!("strace -f -y -o calls {flags} \"$0\" {arguments}");
    Run::of(Command::new("sh").current_dir(site.path(".")).args(["-c", &script, BINARY]), "")
}

/// Asserts that the last run made these calls in this order, each on a path that ends as given.
#[track_caller]
fn assert_calls(site: &Site, expected: &[(&str, &str)]) {
    let calls = site.read("calls");
    let mut lines = calls.lines();
    for (call, path) in expected {
        assert!(lines.any(|line| line.contains(call) && line.contains(path)), "{call} {path}\n{calls}");
    }
}

#[test]
fn an_answer_is_synced_before_its_name_and_that_before_its_record() {
    if !installed("strace") {
        return;
    }
    let site = Site::new();
    let flags = "-e trace=fsync,write,/rename";
    site.jobs(&[("a", "cubic.ms", "gb")]);
    traced(&site, flags, BATCH).ok();
    let answer = [("fsync(", ".tmp>"), ("rename", "a.json"), ("fsync(", "/out>")];
    let record = [("write(", "-of-1.jsonl>"), ("fsync(", "-of-1.jsonl>")];
    assert_calls(&site, &[&[("write(", "\\\"format")], &answer[..], &record].concat());
    traced(&site, flags, "gb cubic.ms -o out/a.json").ok();
    assert_calls(&site, &answer);
}

#[test]
fn an_error_of_a_sync_or_a_close_is_reported() {
    if !installed("strace") {
        return;
    }
    let site = Site::new();
    site.write("answer", "old");
    traced(&site, "-e inject=fsync:error=EIO", "gb cubic.ms -o answer").fails(2, &["cannot write answer"]);
    assert_eq!(site.read("answer"), "old");
    assert!(!site.list(".").iter().any(|name| name.ends_with(".tmp")));
    for call in ["fsync", "close"] {
        let flags = format!("-P \"$(pwd -P)/answer\" -e inject={call}:error=EDQUOT");
        traced(&site, &flags, "gb cubic.ms > answer").fails(2, &["cannot write standard output", "quota"]);
    }
    site.jobs(&[("a", "cubic.ms", "gb")]);
    site.run(&format!("{BATCH} --no-verify")).ok();
    let flags = "-P \"$(pwd -P)/out/.batch/shard-0-of-1.jsonl\" -e inject=close:error=EDQUOT";
    traced(&site, flags, BATCH).fails(2, &["cannot run the batch", "quota"]);

    site.jobs(&[("folder", "cubic.ms", "gb"), ("b", "cubic.ms", "gb")]);
    std::fs::create_dir(site.path("out/folder.json")).unwrap();
    assert_has(&site.run(BATCH).stderr, &["cannot write out/folder.json", "1 done"]);
}

//! `batch`.

use rustix::process::Signal;

use super::{BATCH, Site, parent_if_alive, signal, wait_for};
use crate::support::{CUBIC, Run, assert_has, conelift, data};

#[test]
fn answers_are_those_of_single_commands_and_only_changed_jobs_are_redone() {
    let site = Site::new();
    let jobs = [
        ("pei:1", "cubic.ms", "pei --centre=-1/2,3,0,5"),
        ("unproved", "cubic.ms", "gb --no-verify"),
        ("secant", "cubic.ms", "secant --centre 1,0,0,1 -k 2"),
        ("modular", "cubic.ms", "gb --char 7 --order lex"),
        ("large", "medium.ms", "pei --centre 3,1,4,1"),
    ];
    site.jobs(&jobs);
    for threads in [1, 7] {
        site.run(&format!("batch jobs.jsonl --out on{threads} --threads {threads} --checkpoint saved")).ok();
        for (name, file, args) in jobs {
            let alone = site.run(&format!("{args} {file} --format json")).ok();
            assert!(site.read(&format!("on{threads}/{name}.json")) == alone, "{name}");
        }
    }
    assert!(site.list("saved").is_empty());
    assert_has(&site.run(&format!("{BATCH} --no-verify")).stderr, &["5 done, 0 skipped"]);
    assert_has(&site.run(BATCH).stderr, &["3 done, 2 skipped"]);
    assert_has(&site.read("out/summary.csv"), &["\"[0]\",\"[2]\",\"[two points]\""]);
    assert_has(&site.run(BATCH).stderr, &["0 done, 5 skipped"]);
    site.write("out/secant.json", "{");
    site.write("medium.ms", CUBIC);
    assert_has(&site.run(BATCH).stderr, &["2 done, 3 skipped"]);
    site.write("medium.ms", "nonsense");
    site.run(BATCH).fails(1, &["0 done, 4 skipped, 1 failed"]);
    assert!(!site.path("out/large.json").exists() && site.path("out/large.json.stale").exists());
}

#[test]
fn each_failure_is_recorded_and_the_others_go_on() {
    let site = Site::new();
    site.jobs(&[
        ("slow", "endless.ms", "gb --time-limit 0.2"),
        ("big", "endless.ms", "gb --memory-limit 60M"),
        ("after", "medium.ms", "hilbert"),
        ("on", "cubic.ms", "secant --centre 1,0,0,0"),
        ("missing", "none.ms", "gb"),
        ("usage", "cubic.ms", "gb --nonsense"),
        ("escape", "cubic.ms", "gb -o elsewhere"),
        ("empty", "cubic.ms", ""),
    ]);
    site.run(&format!("{BATCH} --threads 1 --checkpoint saved")).fails(1, &["1 done, 0 skipped, 7 failed"]);
    let expected =
        ["time-limit", "memory-limit", "done", "refused", "failed", "refused", "refused", "refused"];
    assert_eq!(site.statuses(), expected);
    assert_has(&site.read("out/summary.csv"), &["lies on the scheme", "none.ms", "--nonsense"]);
    assert_eq!(site.list("out"), [".batch", "after.json", "summary.csv"]);
    assert_eq!(site.list("saved").len(), 2);
}

#[test]
fn unsafe_names_and_broken_lists_are_refused_before_any_work() {
    let site = Site::new();
    for name in
        ["../up", "/root", "a/b", "", ".batch", "=1+1", "-1", "@a", "a;=1", "a\nb", &"x".repeat(201), "fine"]
    {
        site.jobs(&[("fine", "cubic.ms", "gb"), (name, "cubic.ms", "gb")]);
        site.run(BATCH).fails(2, &["of job 2"]);
    }
    site.write("jobs.jsonl", "\n{\"name\": \"a\"}");
    site.run(BATCH).fails(2, &["`file`", "line 2"]);
    assert!(!site.path("out").exists());
    site.write("suite.json", r#"[{"name": "suite", "file": "cubic.ms", "args": ["gb"]}]"#);
    site.run("batch suite.json --out .").fails(2, &["overwrite"]);
    site.run("batch suite.json --out out").ok();
    site.run("batch suite.json --out out --shard 2/2").fails(2, &["I/N"]);
}

#[test]
fn shards_share_a_folder() {
    let site = Site::new();
    site.jobs(&["a", "b", "c", "d"].map(|name| (name, "cubic.ms", "gb")));
    let in_array = |last| {
        let values = [("ID", "12"), ("MIN", "10"), ("MAX", last), ("STEP", "2"), ("COUNT", "3")];
        let variables = values.map(|(name, value)| (format!("SLURM_ARRAY_TASK_{name}"), value));
        Run::of(site.command(BATCH).envs(variables), "")
    };
    in_array("19").fails(2, &["--shard"]);
    in_array("14").ok();
    assert_eq!(site.statuses(), ["pending", "done", "pending", "pending"]);
    for mut shard in [0, 2].map(|index| site.spawn(&format!("{BATCH} --shard {index}/3"))) {
        assert_eq!(shard.status(), Some(0));
    }
    assert_eq!(site.statuses(), ["done"; 4]);
    assert_has(&site.run(BATCH).stderr, &["4 skipped"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_crash_ends_one_job_and_no_worker_outlives_its_batch() {
    let site = Site::new();
    site.jobs(&[("first", "endless.ms", "gb"), ("second", "medium.ms", "hilbert")]);
    let command = format!("{BATCH} --threads 1");
    let mut batch = site.spawn(&command);
    signal(wait_for(|| batch.children().pop()), Signal::KILL);
    assert_eq!(batch.status(), Some(1));
    assert_eq!(site.statuses(), ["crashed", "done"]);
    for (sent, status) in [(Signal::KILL, None), (Signal::TERM, Some(130))] {
        let mut batch = site.spawn(&command);
        let worker = wait_for(|| batch.children().pop());
        signal(batch.0.id(), sent);
        assert_eq!(batch.status(), status);
        wait_for(|| parent_if_alive(worker).is_none().then_some(()));
    }
}

#[test]
fn a_folder_of_format_1_is_read() {
    let site = Site::new();
    site.copy_fixture("batch-1");
    let journal = "out/.batch/shard-0-of-1.jsonl";
    site.write(journal, site.read(journal) + "{\"name\": \"torn");
    site.run(BATCH).fails(1, &["0 done, 1 skipped, 1 failed"]);
    assert_eq!(site.statuses(), ["done", "refused"]);
    site.write("out/.batch/format", "99\n");
    site.run(BATCH).fails(2, &["format 99"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_job_that_is_asked_to_stop_has_not_crashed() {
    let site = Site::new();
    site.jobs(&[("first", "endless.ms", "gb"), ("second", "cubic.ms", "hilbert")]);
    let mut batch = site.spawn(&format!("{BATCH} --threads 1"));
    // The jobs go in the order of their files.
    wait_for(|| site.path("out/second.json").exists().then_some(()));
    signal(wait_for(|| batch.children().pop()), Signal::TERM);
    assert_eq!(batch.status(), Some(1));
    assert_eq!(site.statuses(), ["interrupted", "done"]);
}

#[test]
fn a_list_is_decoded_as_an_input_file_is_and_unknown_keys_are_noted() {
    let site = Site::new();
    site.write("courbé.ms", CUBIC);
    let list = b"{\"name\": \"\x8aa\", \"file\": \"courb\xe9.ms\", \"args\": [\"gb\"]}\r\n\
                 {\"name\": \"b\", \"file\": \"cubic.ms\", \"args\": [\"gb\"], \"limit\": {\"time\": 1}}\r\n\
                 {\"name\": \"c\", \"file\": \"cubic.ms\", \"args\": [\"gb\"], \"limit\": 2}";
    site.write("jobs.jsonl", list);
    let run = site.run(BATCH);
    assert_has(&run.stderr, &["note: jobs.jsonl: ", "Windows-1252", "\"limit\", first in job 2", "3 done"]);
    assert_eq!(run.stderr.matches("\"limit\"").count(), 1);
    assert_eq!(site.read("out/Ša.json"), site.read("out/b.json"));
    assert_eq!(site.run(&format!("{BATCH} -q")).stderr, "");
}

#[test]
fn a_proved_job_takes_nothing_from_an_unproved_one_before_it() {
    let site = Site::new();
    site.write("fault.ms", data("faults/unproved-checkpoint.ms"));
    for command in ["gb", "project --centre 0,100000000000000000007,1"] {
        site.jobs(&[
            ("guess", "fault.ms", &format!("{command} --no-verify")),
            ("proof", "fault.ms", command),
        ]);
        site.run(&format!("{BATCH} --threads 1")).ok();
        assert_eq!(site.read("out/proof.json"), site.run(&format!("{command} fault.ms --format json")).ok());
        assert_has(&site.read("out/proof.json"), &["\"proved\": true"]);
        assert_has(&site.read("out/guess.json"), &["\"proved\": false"]);
        site.run("verify out/proof.json").ok();
    }
}

#[test]
fn a_rerun_takes_no_unproved_answer_for_a_proved_one() {
    let site = Site::new();
    // To `--by`, the flag is a polynomial.
    site.write("words.ms", "no,verify\n0\nno*verify");
    site.jobs(&[("a", "cubic.ms", "gb"), ("b", "words.ms", "saturate --by --no-verify")]);
    site.run(&format!("{BATCH} --no-verify")).ok();
    assert_has(&site.run(&format!("{BATCH} --shard 1/2")).stderr, &["1 done, 0 skipped"]);
    assert_eq!(site.statuses(), ["pending", "done"]);
    // A record of format 1 need not say whether its answer is proved.
    let journal = "out/.batch/shard-0-of-1.jsonl";
    site.write(journal, site.read(journal).replace("\"unproved\":true,", ""));
    assert_has(&site.run(BATCH).stderr, &["1 done, 1 skipped"]);
    for name in ["out/a.json", "out/b.json"] {
        assert_has(&site.read(name), &["\"proved\": true"]);
    }
}

#[test]
fn a_job_may_ask_for_invariants_and_take_a_saved_answer() {
    let site = Site::new();
    site.run("pei cubic.ms --centre random --format json -o chain.json").ok();
    let brief = "secant --centre random --seed 4 --invariants";
    site.jobs(&[("a", "cubic.ms", brief), ("b", "chain.json", "hilbert --ideal ideals[1]")]);
    site.run(BATCH).ok();
    assert_eq!(site.read("out/a.json"), site.run(&format!("{brief} cubic.ms --format json")).ok());
    assert_has(&site.read("out/summary.csv"), &["\"[1, 0]\",\"[3, 2]\"", "\"[0]\",\"[1]\""]);
    assert_has(&site.run(BATCH).stderr, &["0 done, 2 skipped"]);
}

#[test]
fn a_second_file_lies_beside_the_list_and_a_change_to_it_redoes_the_job() {
    let site = Site::new();
    site.jobs(&[("cone", "cubic.ms", "join --with point.ms")]);
    let batch = format!("batch {} --out {}", site.path("jobs.jsonl").display(), site.path("out").display());
    for point in ["a-d,b,c", "a-2*d,b,c"] {
        site.write("point.ms", format!("a,b,c,d\n0\n{point}"));
        assert_has(&conelift(&batch).stderr, &["1 done"]);
        assert_eq!(site.read("out/cone.json"), site.run("join cubic.ms --with point.ms --format json").ok());
        assert_has(&conelift(&batch).stderr, &["1 skipped"]);
    }
}

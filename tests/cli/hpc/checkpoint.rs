//! `--checkpoint`.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;
use std::time::Instant;

use rustix::process::Signal;

use super::{BATCH, MEDIUM, Site, resumed, signal, wait_for};
use crate::support::{BINARY, Run, assert_has};

fn residues(site: &Site) -> Vec<String> {
    site.list("saved").into_iter().filter(|name| name.ends_with(".residues")).collect()
}

#[test]
fn runs_killed_at_100_random_moments_resume_to_the_same_bytes() {
    let (site, mut rng) = (Site::new(), fastrand::Rng::with_seed(100));
    let (expected, command) =
        (site.run(MEDIUM).ok(), format!("{MEDIUM} --checkpoint saved -o answer.json -v"));
    let start = Instant::now();
    site.run(&command).ok();
    let (mut span, mut kills, mut resumptions) = (start.elapsed(), 0, 0);
    while kills < 100 {
        fs::remove_dir_all(site.path("saved")).unwrap();
        fs::remove_file(site.path("answer.json")).unwrap();
        let mut victim = site.spawn(&command);
        let moment = span.mul_f64(rng.f64());
        std::thread::sleep(moment);
        victim.0.kill().unwrap();
        // The span follows the load of the machine, and a run that ended first does not count.
        let killed = victim.status().is_none();
        span = if killed { span.mul_f64(1.02) } else { moment };
        kills += usize::from(killed);
        assert!(!site.path("answer.json").exists() || site.read("answer.json") == expected);
        let run = site.run(&format!("{command} --threads {}", rng.u8(1..4)));
        assert!(!run.stderr.contains("damaged"), "{}", run.stderr);
        resumptions += usize::from(killed && resumed(&run) > 0);
        run.ok();
        assert!(site.read("answer.json") == expected);
        assert!(site.list("saved").iter().all(|name| !name.starts_with(".partial")));
    }
    assert!(resumptions > 0);
}

#[test]
fn a_signal_exits_130_and_keeps_what_is_finished() {
    for sent in [Signal::INT, Signal::TERM] {
        let (site, command) = (Site::new(), format!("{MEDIUM} --checkpoint saved --threads 1"));
        // The answer is larger than a pipe holds, so this run cannot end by itself.
        let mut running = site.spawn(&command);
        wait_for(|| residues(&site).pop());
        signal(running.0.id(), sent);
        assert_eq!(running.status(), Some(130));
        let saved = residues(&site).len();
        assert_eq!(site.list("saved").len(), saved + 2);
        let run = site.run(&format!("{command} --simd scalar -v"));
        assert_eq!(resumed(&run), 8 * saved);
        assert!(run.ok() == site.run(MEDIUM).ok());
    }
}

#[test]
fn a_run_with_a_key_that_is_told_to_stop_again_and_again_gives_the_same_bytes() {
    let (site, mut rng) = (Site::new(), fastrand::Rng::with_seed(214));
    let expected = site.run(MEDIUM).ok();
    let (command, mut stops) =
        (format!("{MEDIUM} --checkpoint saved --checkpoint-key key -o answer.json -v"), 0);
    while stops < 12 {
        let _ = fs::remove_dir_all(site.path("saved"));
        let run = (1..).find_map(|turn| {
            let run =
                site.run(&format!("{command} --time-limit {}", 0.004 * f64::from(rng.u32(turn..4 * turn))));
            assert!(!run.stderr.contains("damaged") && !run.stderr.contains("cancelled"), "{}", run.stderr);
            assert!(site.list("saved").iter().all(|name| !name.starts_with(".partial")));
            if !run.stderr.contains("time limit") {
                return Some(run);
            }
            stops += 1;
            run.fails(3, &["time limit"]);
            None
        });
        run.unwrap().ok();
        assert!(site.read("answer.json") == expected);
    }
}

#[test]
fn damage_is_repaired_and_foreign_folders_are_refused() {
    let (site, command) = (Site::new(), format!("{MEDIUM} --checkpoint saved"));
    let expected = site.run(&command).ok();
    site.run("pei medium.ms --centre 1,2,3,4 --checkpoint saved").fails(2, &["another problem"]);
    site.run(&command.replace("medium", "cubic")).fails(2, &["another problem"]);
    let victim = residues(&site).remove(0);
    site.write(&format!("saved/{victim}"), "conelift residues\n");
    site.write("saved/checkpoint.json", "{\"form");
    site.write("saved/.partial-old", "");
    let run = site.run(&command);
    assert_has(&run.stderr, &["checkpoint.json is damaged", &format!("{victim} is damaged")]);
    assert!(run.ok() == expected && !site.path("saved/.partial-old").exists());
    site.write("saved/checkpoint.json", "{\"format\": 99}");
    site.run(&command).fails(2, &["format 99"]);
    site.run("gb cubic.ms --checkpoint cubic.ms").fails(2, &["cannot use the checkpoint"]);
}

#[test]
fn a_folder_serves_one_run_at_a_time() {
    let site = Site::new();
    let command = format!("{MEDIUM} --checkpoint saved");
    let _first = site.spawn(&command);
    wait_for(|| residues(&site).pop());
    site.run(&command).fails(2, &["another run is using it"]);
}

#[test]
fn a_write_that_fails_is_reported_and_loses_nothing() {
    let (site, command) = (Site::new(), format!("{MEDIUM} --checkpoint saved --threads 1"));
    let expected = site.run(&command).ok();
    let size = |name: &String| fs::metadata(site.path("saved").join(name)).unwrap().len();
    fs::remove_file(site.path("saved").join(residues(&site).into_iter().max_by_key(size).unwrap())).unwrap();
    let before = site.list("saved");
    let mut shell = Command::new("sh");
    shell.current_dir(site.path(".")).args(["-c", &format!("ulimit -f 1; exec \"$0\" {command}"), BINARY]);
    Run::of(&mut shell, "").fails(2, &["cannot write the checkpoint file"]);
    assert_eq!(site.list("saved"), before);
    let run = site.run(&format!("{command} -v"));
    assert_eq!(resumed(&run), 8 * (before.len() - 2));
    assert!(run.ok() == expected);
}

#[test]
fn long_steps_are_saved_only_under_a_key_that_nobody_else_can_read() {
    let (site, command) =
        (Site::new(), "gb endless.ms --char 32003 --threads 1 --checkpoint saved --checkpoint-key");
    for key in ["first", "second"] {
        let (before, _running) = (site.list("saved"), site.spawn(&format!("{command} {key}")));
        wait_for(|| {
            site.list("saved").into_iter().find(|name| name.ends_with(".steps") && !before.contains(name))
        });
    }
    let [first, second] = ["first", "second"].map(|key| fs::read(site.path(key)).unwrap());
    assert!(first.len() == 32 && first != second);
    assert_eq!(fs::metadata(site.path("first")).unwrap().permissions().mode() & 0o777, 0o600);
    fs::set_permissions(site.path("first"), fs::Permissions::from_mode(0o644)).unwrap();
    site.write("second", "short");
    for (key, cause) in [("first", "chmod 600"), ("second", "32 bytes"), ("no/folder", "No such file")] {
        site.run(&format!("{command} {key}")).fails(2, &["cannot use the checkpoint key", key, cause]);
    }
    site.run("gb cubic.ms --checkpoint-key third").fails(2, &["--checkpoint <DIR>"]);
    site.jobs(&[("a", "cubic.ms", "gb")]);
    site.run(&format!("{BATCH} --checkpoint all --checkpoint-key third")).ok();
    assert!(site.path("third").exists());
}

#[test]
fn a_folder_goes_on_in_the_edition_in_which_it_was_begun() {
    let (site, command) =
        (Site::new(), "secant medium.ms -k 2 --centre 31,-17,45,12 --threads 1 -v --checkpoint saved");
    let (expected, mut count) = (site.run(command).ok(), residues(&site).len());
    let manifest = site.read("saved/checkpoint.json");
    assert_has(&manifest, &["\"edition\":3,"]);
    // The residues of the locus have other names in each edition.
    for earlier in ["\"edition\":2,", ""].map(|edition| manifest.replace("\"edition\":3,", edition)) {
        site.write("saved/checkpoint.json", &earlier);
        assert!(site.run(command).ok() == expected && site.read("saved/checkpoint.json") == earlier);
        assert!(std::mem::replace(&mut count, residues(&site).len()) < count);
    }
    site.write("saved/checkpoint.json", manifest.replace("\"edition\":3", "\"edition\":4"));
    site.run(command).fails(2, &["edition 4"]);
}

/// The input is built so that its unproved grevlex basis is wrong.
#[test]
fn what_an_unproved_run_saved_never_reaches_a_proof() {
    let site = Site::new();
    site.write("trap.ms", include_str!("../../../data/faults/unproved-checkpoint.ms"));
    let command = "project trap.ms --centre 0,100000000000000000007,1 --format json";
    let expected = site.run(command).ok();
    for threads in [1, 2, 3, 8] {
        let unproved = site.run(&format!("{command} --checkpoint saved --threads 8 --no-verify")).ok();
        assert!(unproved.replace("false", "true") != expected);
        assert!(site.run(&format!("{command} --checkpoint saved --threads {threads}")).ok() == expected);
    }
    site.write("answer.json", &expected);
    site.run("verify answer.json").ok();
}

/// If this fails, checkpoints that users hold are no longer read. `tests/fixtures/README.md` says what to do.
#[test]
fn a_checkpoint_of_format_1_is_read() {
    let site = Site::new();
    site.copy_fixture("checkpoint-1");
    let before = residues(&site);
    let run = site.run("gb input.ms --checkpoint saved --threads 1 -v");
    assert!(!before.is_empty() && !run.stderr.contains("damaged"));
    assert_eq!(resumed(&run), 8 * before.len());
    assert_eq!(run.ok(), site.run("gb input.ms").ok());
}

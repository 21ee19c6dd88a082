//! Batches, checkpoints, limits and MPI.

mod batch;
mod checkpoint;
#[cfg(target_os = "linux")]
mod durable;
mod limits;
#[cfg(target_os = "linux")]
mod memory;
#[cfg(feature = "mpi")]
mod mpi;
mod slurm;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use tempfile::TempDir;

use crate::support::{BINARY, CUBIC, Run, conelift, conelift_in, root};

/// A command on `medium.ms` that takes several lane groups and a fraction of a second.
const MEDIUM: &str = "pei medium.ms --centre 31,-17,45,12 --format json";

const BATCH: &str = "batch jobs.jsonl --out out";

/// A folder with `cubic.ms`, `medium.ms`, and `endless.ms`, whose basis no test waits for.
struct Site(TempDir);

impl Site {
    fn new() -> Self {
        let site = Self(tempfile::tempdir().unwrap());
        site.write("cubic.ms", CUBIC);
        site.write("medium.ms", conelift("make ci 3 4 4").ok());
        site.write("endless.ms", conelift("make cyclic 11").ok());
        site
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The sorted names in a folder, which need not exist.
    fn list(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).into_iter().flatten().flatten();
        let mut names: Vec<_> = entries.map(|entry| entry.file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Writes `jobs.jsonl` from names, files and arguments.
    fn jobs(&self, jobs: &[(&str, &str, &str)]) {
        let line = |&(name, file, args): &(&str, &str, &str)| {
            let args: Vec<&str> = args.split_whitespace().collect();
            serde_json::json!({"name": name, "file": file, "args": args}).to_string() + "\n"
        };
        self.write("jobs.jsonl", jobs.iter().map(line).collect::<String>());
    }

    /// The column `status` of `out/summary.csv`.
    fn statuses(&self) -> Vec<String> {
        self.read("out/summary.csv")
            .lines()
            .skip(1)
            .map(|row| row.split(',').nth(1).unwrap().into())
            .collect()
    }

    fn copy_fixture(&self, name: &str) {
        let source = root().join("tests/fixtures").join(name).join(".");
        Run::of(Command::new("cp").arg("-R").arg(source).arg(self.0.path()), "").ok();
    }

    fn run(&self, arguments: &str) -> Run {
        conelift_in(self.0.path(), arguments)
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(BINARY);
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    fn spawn(&self, arguments: &str) -> Running {
        let mut command = self.command(arguments);
        Running(command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap())
    }
}

/// A process whose input stays open and whose output nobody reads. It is killed when this is dropped.
struct Running(Child);

impl Running {
    fn status(&mut self) -> Option<i32> {
        wait_for(|| self.0.try_wait().unwrap()).code()
    }

    /// The processes that it has started.
    fn children(&self) -> Vec<u32> {
        let all = fs::read_dir("/proc").unwrap().flatten();
        let ids = all.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
        ids.filter(|&id| parent_if_alive(id) == Some(self.0.id())).collect()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

fn parent_if_alive(process: u32) -> Option<u32> {
    let stat = fs::read_to_string(Path::new("/proc").join(process.to_string()).join("stat")).ok()?;
    let mut fields = stat.rsplit_once(") ")?.1.split(' ');
    fields.next().filter(|&state| state != "Z").and(fields.next()?.parse().ok())
}

fn signal(process: u32, signal: Signal) {
    kill_process(Pid::from_raw(process as i32).unwrap(), signal).unwrap();
}

/// The deadline only turns a hang into a failure.
#[track_caller]
fn wait_for<T>(mut found: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(value) = found() {
            return value;
        }
        assert!(start.elapsed() < Duration::from_secs(120), "it never happened");
        std::thread::sleep(Duration::from_millis(2));
    }
}

/// The number of primes that `-v` says were resumed.
#[track_caller]
fn resumed(run: &Run) -> usize {
    let (_, rest) = run.stderr.split_once("resumed ").expect(&run.stderr);
    rest.split(' ').next().unwrap().parse().unwrap()
}

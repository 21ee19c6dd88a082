//! Runs the binary, and other programs.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_conelift");

/// The twisted cubic.
pub const CUBIC: &str = "a,b,c,d\n0\na*c-b^2,\na*d-b*c,\nb*d-c^2\n";

/// Every kind of answer, as commands for `CUBIC` or, with more than four coordinates, for S(1,8).
pub const COMMANDS: [&str; 29] = [
    "pei --centre -1/2,3,0,5",
    "pei --centre -1/2,3,0,5 --ambient",
    "pei --centre 0,0,0,0,1,0,0,0,0,0,0 --centre 0,0,0,1,0,0,0,0,0,0,0",
    "pei --centre random -k 1",
    "project --centre 1,2,3,5 --centre 0,1,0,7",
    "secant --centre 1,0,0,1",
    "secant --centre 1,0,0,1 -k 7",
    "secant --inner --centre 1,2,4,8",
    "lines --centre 1,0,0,0,0,0,0,0,0,0,0",
    "fibre --centre 1,0,0,1 --through 1,0,0,0",
    "fibre --centre 0,1,0,0 --over c,d",
    "clever --centre 0,0,0,1,0,0,0,0,0,0,0 --centre 0,0,0,0,0,0,0,0,0,1,0",
    "clever --centre 0,0,0,1,0,0,0,0,0,0,0 --centre 0,0,0,0,1,0,0,0,0,0,0",
    "multiple --centre random",
    "multiple --centre 1,0,0,1 -k 2 --ambient",
    "image --map a^2/2,-3*b*c,d^2",
    "image --map a-d,b,0,c --up-to 2",
    "join",
    "gb --order lex",
    "gb --order elim:2 --char 7",
    "radical",
    "saturate --by a,b",
    "hilbert",
    "betti",
    "components --char 7",
    "secant --centre 1,0,5,0 -k 2 --components --char 7",
    "multiple --centre 1,0,0,1 --components --char 5",
    "project --centre 1,2,3,4,5,6,7,8,9,10,12 --minimal",
    "secant --centre 1,0,0,1 --minimal",
];

/// The input that one of `COMMANDS` is meant for.
pub fn input_for(command: &str) -> String {
    let long = command.split(' ').any(|word| word.matches(',').count() > 3);
    if long { data("bench/scroll-1-8.ms") } else { CUBIC.into() }
}

pub fn root() -> PathBuf {
    env!("CARGO_MANIFEST_DIR").into()
}

pub fn data(name: &str) -> String {
    std::fs::read_to_string(root().join("data").join(name)).unwrap()
}

/// What a finished program left.
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command, input: impl AsRef<[u8]>) -> Self {
        let input = input.as_ref();
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // A program that refuses its arguments does not read.
            scope.spawn(move || stdin.write_all(input).ok());
            child.wait_with_output().unwrap()
        });
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    /// The output of a run that has to succeed.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, Some(0), "{}{}", self.stdout, self.stderr);
        self.stdout
    }

    /// Asserts the exit status, that there is no answer, and that the message has all of `words`.
    #[track_caller]
    pub fn fails(&self, status: i32, words: &[&str]) {
        assert_eq!((self.status, self.stdout.as_str()), (Some(status), ""), "{}", self.stderr);
        assert_has(&self.stderr, words);
    }
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}

/// Runs conelift on arguments that spaces separate.
pub fn conelift(arguments: &str) -> Run {
    conelift_in(&root(), arguments)
}

pub fn conelift_in(folder: &Path, arguments: &str) -> Run {
    Run::of(Command::new(BINARY).current_dir(folder).args(arguments.split_whitespace()), "")
}

/// Runs a command with its file on standard input.
pub fn piped(input: impl AsRef<[u8]>, arguments: &str) -> Run {
    Run::of(Command::new(BINARY).args(arguments.split_whitespace()).arg("-"), input)
}

#[track_caller]
pub fn answer(input: &str, arguments: &str) -> Value {
    serde_json::from_str(&piped(input, &format!("{arguments} --format json")).ok()).unwrap()
}

/// The generators of an ideal in a JSON answer.
pub fn generators(ideal: &Value) -> Vec<&str> {
    ideal["generators"].as_array().unwrap().iter().map(|text| text.as_str().unwrap()).collect()
}

/// Whether a program is installed. If it is not, the test says that it is skipped, and under `CI=true` fails.
pub fn installed(program: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let found = std::env::split_paths(&path).any(|folder| folder.join(program).is_file());
    if !found {
        assert!(std::env::var("CI").as_deref() != Ok("true"), "{program} is not installed, and CI needs it");
        // The test harness would swallow what `eprintln!` writes.
        let _ = writeln!(std::io::stderr(), "skipped: {program} is not installed");
    }
    found
}

//! Where answers go.

#![cfg(unix)]

use std::fs;
use std::io::Read;
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
use std::process::{Command, Stdio};

use tempfile::TempDir;

use crate::support::{BINARY, CUBIC, Run, conelift_in, piped};

/// A folder with the twisted cubic in `in.ms`, and the answer of `gb`.
fn folder() -> (TempDir, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in.ms"), CUBIC).unwrap();
    (folder, piped(CUBIC, "gb").ok())
}

#[test]
fn a_file_is_replaced_whole_or_not_at_all() {
    let (folder, basis) = folder();
    let path = folder.path().join("out");
    fs::write(&path, "old").unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    conelift_in(folder.path(), "pei in.ms --centre 0,0,0,0 -o out").fails(2, &["zero"]);
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");

    let reader = fs::File::open(&path).unwrap();
    assert_eq!(conelift_in(folder.path(), "gb in.ms -o out").ok(), "");
    assert_eq!(std::io::read_to_string(reader).unwrap(), "old");
    assert_eq!(fs::read_to_string(&path).unwrap(), basis);
    assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
fn a_link_stays_a_link() {
    let (folder, basis) = folder();
    fs::create_dir(folder.path().join("sub")).unwrap();
    symlink("../real", folder.path().join("sub/link")).unwrap();
    // The link dangles in the first round.
    for _ in 0..2 {
        conelift_in(folder.path(), "gb in.ms -o sub/link").ok();
        assert!(folder.path().join("sub/link").is_symlink());
        assert_eq!(fs::read_to_string(folder.path().join("real")).unwrap(), basis);
    }
}

#[test]
fn streams_are_written_in_place() {
    let (folder, basis) = folder();
    for name in ["-", "/dev/stdout", "/dev/fd/1"] {
        assert_eq!(conelift_in(folder.path(), &format!("gb in.ms -o {name}")).ok(), basis);
    }
    let script = "echo old > log; \"$0\" gb in.ms -o /dev/fd/3 3>> log; mkfifo fifo; \"$0\" gb in.ms -o fifo & cat log fifo";
    let run = Run::of(Command::new("sh").current_dir(&folder).args(["-c", script, BINARY]), "");
    assert_eq!(run.ok(), format!("old\n{basis}{basis}"));
    assert!(fs::metadata(folder.path().join("fifo")).unwrap().file_type().is_fifo());
}

#[test]
fn an_unwritable_path_is_refused_before_the_input_is_read() {
    let (folder, _) = folder();
    symlink("loop", folder.path().join("loop")).unwrap();
    for path in ["nowhere/out", ".", "in.ms/out", "new/", "loop"] {
        conelift_in(folder.path(), &format!("gb absent.ms -o {path}")).fails(2, &["cannot write", path]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_device_is_an_error() {
    piped(CUBIC, "gb -o /dev/full").fails(2, &["cannot write /dev/full"]);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut command = Command::new(BINARY);
    command.args(["make", "ci", "5", "20"]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 8]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

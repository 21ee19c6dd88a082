//! Checks the tables of `scripts` against the real programs: `cargo test systems -- --ignored`.

use std::io::Write;
use std::process::{Command, Stdio};

use super::scripts::{M2, M2_RING, SINGULAR, SINGULAR_RING};

fn assert_confirms(program: &str, flags: &[&str], script: &str) {
    let mut child =
        Command::new(program).args(flags).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
    let output = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    assert!(output.lines().any(|line| line == "equal") && !output.contains(" ? "), "{script}\n{output}");
}

#[test]
#[ignore = "needs Singular"]
fn singular_gives_the_same_ideals() {
    for (statements, expected) in SINGULAR {
        let check = "if (size(reduce(I,std(E))) + size(reduce(E,std(I))) == 0) { \"equal\"; }\nquit;";
        assert_confirms(
            "Singular",
            &["-q"],
            &format!("{SINGULAR_RING}{statements}\nideal E={expected};\n{check}"),
        );
    }
}

#[test]
#[ignore = "needs Macaulay2"]
fn macaulay2_gives_the_same_ideals() {
    for (statements, expected) in M2 {
        let script = format!("{M2_RING}{statements}\nif I == ideal({expected}) then print \"\\nequal\"\n");
        assert_confirms("M2", &["--silent", "--stop", "--no-readline", "-q"], &script);
    }
}

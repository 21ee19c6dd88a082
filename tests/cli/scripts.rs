//! Singular and Macaulay2 files as input to the commands.

use crate::support::{CUBIC, answer, assert_has, conelift_in, generators, piped};

const LEX: &str = "ring r = 0,(x,y),lp;\nideal I = x2-y, xy-1;\n";

#[test]
fn the_order_of_the_file_is_used_and_saved() {
    for (ring, order) in [
        ("ring r = 0,(x,y,z),dp; ideal I = x;", "grevlex"),
        ("ring r = 0,(x,y,z),(c,lp); ideal I = x;", "lex"),
        ("ring r = 0,(x,y,z),(Dp(2),dp); ideal I = x;", "elim:2"),
        ("ring r = 0,(x,y,z),(lp,dp); ideal I = x;", "elim:1"),
        ("QQ[x,y,z]; I = ideal x", "grevlex"),
        ("QQ[x,y,z,MonomialOrder=>Lex]; I = ideal x", "lex"),
        ("QQ[x,y,z,MonomialOrder=>{2,1}]; I = ideal x", "elim:2"),
        ("QQ[x,y,z,MonomialOrder=>Eliminate 1]; I = ideal x", "elim:1"),
    ] {
        assert_eq!(answer(ring, "gb --order file"), answer(ring, &format!("gb --order {order}")), "{ring}");
    }
    assert_eq!(generators(&answer(LEX, "gb --order file")["ideal"]), ["y^3-1", "x-y^2"]);
}

#[test]
fn an_order_that_is_missing_or_not_ours_is_refused() {
    piped(CUBIC, "gb --order file").fails(2, &["declares no order"]);
    piped("ring r = 0,(x,y,z),Dp; ideal I = x;", "gb --order file").fails(2, &["`Dp`"]);
    piped("QQ[x,y,z,MonomialOrder=>Eliminate 2]; ideal x", "gb --order file").fails(2, &["`Eliminate 2`"]);
}

#[test]
fn a_note_says_that_the_order_is_not_the_files() {
    assert_has(&piped(LEX, "gb").stderr, &["grevlex, not in the file's order `lp`", "--order file"]);
    for command in ["gb --order file", "gb --order lex", "gb --order elim:1"] {
        assert_eq!(piped(LEX, command).stderr, "");
    }
}

#[test]
fn a_job_takes_the_order_of_its_file() {
    let folder = tempfile::tempdir().unwrap();
    let jobs = r#"{"name": "own", "file": "in.sing", "args": ["gb", "--order", "file"]}
                  {"name": "other", "file": "in.sing", "args": ["gb"]}"#;
    std::fs::write(folder.path().join("in.sing"), LEX).unwrap();
    std::fs::write(folder.path().join("jobs.jsonl"), jobs).unwrap();
    let run = conelift_in(folder.path(), "batch jobs.jsonl --out out -v");
    assert_has(&run.stderr, &["other: the basis is in grevlex"]);
    assert_has(&std::fs::read_to_string(folder.path().join("out/own.json")).unwrap(), &["\"lex\"", "x-y^2"]);
}

#[test]
fn names_with_brackets_go_through_every_format() {
    let (input, folder) = ("_u[1],_u[2],u[1]\n0\n_u[1]^2-3*_u[2]*u[1]\n", tempfile::tempdir().unwrap());
    let written = |format| piped(input, &format!("gb --format {format}")).ok();
    assert_has(&written("text"), &["_u[1]^2"]);
    assert_has(&written("latex"), &["u_{1}"]);
    assert_eq!(answer(&written("msolve"), "gb"), answer(input, "gb"));
    for format in ["singular", "m2"] {
        assert_eq!(answer(&written(format), &format!("hilbert --input-format {format}"))["degree"], 2);
    }
    std::fs::write(folder.path().join("answer.json"), written("json")).unwrap();
    conelift_in(folder.path(), "verify answer.json").ok();
}

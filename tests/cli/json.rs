//! The JSON answer.

use serde_json::json;

use crate::support::{
    COMMANDS, CUBIC, answer, assert_has, conelift_in, data, generators, input_for, piped, root,
};

#[test]
fn format_1_is_unchanged() {
    let fixture = std::fs::read_to_string(root().join("tests/fixtures/format-1.json")).unwrap();
    assert_eq!(piped(CUBIC, "pei --centre -1/2,3,0,5 --format json").ok(), fixture);
    assert_has(&piped(fixture, "verify").ok(), &["proved"]);
}

#[test]
fn bytes_depend_neither_on_threads_nor_on_instructions() {
    let input = data("bench/ci-3-4-4.ms");
    for command in ["pei --centre -3,-5,-9,-6", "gb --order elim:1"] {
        let run = |flags: &str| piped(&input, &format!("{command} --format json {flags}"));
        let first = run("--threads 1 --simd scalar").ok();
        for flags in [
            "--threads 2",
            "--threads 5 --simd auto",
            "--simd avx2",
            "--simd neon",
            "--threads 3 --simd avx512",
        ] {
            match run(flags) {
                refused if refused.status == Some(2) => refused.fails(2, &["this processor has no"]),
                done => assert!(done.ok() == first, "{command} {flags}"),
            }
        }
    }
}

#[test]
fn bytes_depend_neither_on_the_file_nor_on_its_language() {
    let folder = tempfile::tempdir().unwrap();
    let wide = CUBIC.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let singular = "ring r = 0,(a,b,c,d),dp; ideal i = 2*(ac-b2), ad-bc, bd-c2; ideal j = a;";
    let files = [("wide.txt", wide, ""), ("two.txt", singular.into(), "--ideal i --input-format singular")];
    for (name, bytes, flags) in files {
        std::fs::write(folder.path().join(name), bytes).unwrap();
        let run =
            conelift_in(folder.path(), &format!("secant {name} --center (1:0:0:1) --format json {flags}"));
        assert_eq!(run.ok(), piped(CUBIC, "secant --centre 1,0,0,1 --format json").ok());
    }
}

#[test]
fn every_answer_says_whether_it_is_proved() {
    for command in COMMANDS {
        let mut proved = answer(&input_for(command), command);
        assert_eq!(proved["proved"], true);
        proved["proved"] = json!(proved["characteristic"] != 0);
        assert_eq!(answer(&input_for(command), &format!("{command} --no-verify")), proved);
    }
}

#[test]
fn centres_keep_their_order_across_both_flags() {
    let centres = |flags: &str| answer(CUBIC, &format!("pei {flags}"))["problem"]["centres"].clone();
    assert_eq!(centres("--centre-ideal -a,c,d --centre 0,0,1,0"), json!(["0,1,0,0", "0,0,1,0"]));
    let three = centres("--centre -1,0,1,0 --centre-ideal a,c,d --center 0,0,0,1");
    assert_eq!(three, json!(["-1,0,1,0", "0,1,0,0", "0,0,0,1"]));
}

#[test]
fn ambient_ideals_are_those_of_the_cones() {
    let chain = answer(CUBIC, "pei --centre 1,0,0,1 --ambient");
    let secants = answer(CUBIC, "secant --centre 1,0,0,1");
    for k in 0..2 {
        assert_eq!(generators(&chain["ideals"][k]), generators(&secants["secants"][k]["cone"]));
        assert_eq!(chain["ideals"][k]["dimension"], 2 - k);
    }
    assert_eq!(answer(CUBIC, "project --centre 1,0,0,1 --ambient")["ideal"], chain["ideals"][0]);
}

#[test]
fn keys_beside_the_ideals() {
    let scroll = data("bench/scroll-1-8.ms");
    let (p, q) = ("--centre 0,0,0,1,0,0,0,0,0,0,0", "--centre 0,0,0,0,1,0,0,0,0,0,0");
    assert_eq!(answer(&scroll, &format!("pei {q} {p}"))["isomorphisms"], json!([true]));
    assert_eq!(answer(&scroll, &format!("pei {p} {q}"))["isomorphisms"], json!([false]));
    assert!(answer(&scroll, &format!("pei {p}")).get("isomorphisms").is_none());
    assert_eq!(
        answer(&scroll, &format!("secant {p} -k 2"))["secants"][0]["locus"]["shape"],
        "a double point"
    );
    assert_eq!(answer(&scroll, &format!("secant {p} -k 3"))["secants"], json!([]));
    assert_eq!(answer(&scroll, "hilbert")["polynomial"], "9/2*t^2+11/2*t+1");
    assert_eq!(answer(CUBIC, "fibre --centre 0,1,0,0 --over c,d")["predicted_length"], 2);
    let clever = answer(&scroll, &format!("clever {p} --centre 0,0,0,0,0,0,0,0,0,1,0"));
    assert_eq!(generators(&clever["table"][1][0]), ["x8", "x7", "x6", "x5", "x4", "x2", "x1", "x0"]);
    assert_eq!(clever["coordinates"][3], json!({"name": "x4", "form": "x4"}));
}

#[test]
fn a_basis_has_a_dimension_exactly_when_it_is_homogeneous() {
    let homogeneous = json!({"generators": ["x", "y^2"], "dimension": 0, "degree": 2});
    assert_eq!(answer("x,y,z\n0\nx, x+y^2", "gb")["ideal"], homogeneous);
    assert_eq!(answer("x,y,z\n0\nx+y^2", "gb")["ideal"], json!({"generators": ["y^2+x"]}));
    assert_eq!(generators(&answer("x,y\n0\nx+y^2", "gb --homogenize")["ideal"]), ["y^2+x*h"]);
}

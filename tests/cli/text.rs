//! The text answer, and what a run tells beside it.

use std::process::Command;

use serde_json::json;

use crate::support::{BINARY, CUBIC, Run, answer, assert_has, conelift, data, installed, piped, root};

#[test]
fn a_chain_shows_coordinates_sizes_and_proof() {
    let text = piped(CUBIC, "pei --centre -1/2,3,0,5").ok();
    assert_has(
        &text,
        &["y0 = a+1/10*d", "K_0: dimension 1, degree 3", "(6*y1+c, 180*y0-113*c)", "Proved over Q"],
    );
    assert_has(
        &piped(CUBIC, "pei --centre 1,0,0,0 --no-verify").ok(),
        &["tangent cone", "Not proved: --no-verify"],
    );
}

#[test]
fn the_six_secant_loci_of_a_scroll_read_as_in_table_1() {
    let scroll = conelift("make scroll 1 1 2 3").ok();
    let rows: [(&[usize], _, _); 6] = [
        (&[7, 10], "a line P^1", "two points"),
        (&[9], "a line P^1", "a double point"),
        (&[0, 10], "a plane P^2", "two lines"),
        (&[5], "a plane P^2", "a smooth conic"),
        (&[0, 3], "a linear space P^3", "a smooth quadric surface"),
        (&[4, 9], "the centre alone", "empty"),
    ];
    for (ones, cone, locus) in rows {
        let centre: Vec<&str> = (0..11).map(|i| if ones.contains(&i) { "1" } else { "0" }).collect();
        let text = piped(&scroll, &format!("secant -k 2 --centre {}", centre.join(","))).ok();
        assert_has(&text, &[&format!("2-secant cone: {cone}"), &format!("2-secant locus: {locus}")]);
    }
}

#[test]
fn secant_lines_are_counted() {
    let text = piped(conelift("make ci 3 2 3").ok(), "secant --centre -7,6,6,8").ok();
    assert_has(&text, &["2-secant cone: 6 lines", "2-secant locus: a finite scheme of length 12"]);
    assert_has(
        &piped(CUBIC, "secant --centre 1,0,0,1 -k 5").ok(),
        &["K_4 is the unit ideal", "length 5 or more"],
    );
}

#[test]
fn several_centres_and_fibres_are_explained() {
    let run = |arguments: String| piped(data("bench/scroll-1-8.ms"), &arguments).ok();
    let (p, q) = ("--centre 0,0,0,1,0,0,0,0,0,0,0", "--centre 0,0,0,0,1,0,0,0,0,0,0");
    assert_has(&run(format!("pei {q} {p}")), &["centre 1 is an isomorphism", "under the whole projection"]);
    assert_has(&run(format!("pei {p} {q}")), &["centre 1 is not an isomorphism", "last projection only"]);
    assert_has(&run(format!("fibre {p} {q} --through 0,0,1,0,0,0,0,0,0,0,0")), &["in length 3."]);
    assert_has(&run(format!("clever {p} {q}")), &["Not clever"]);
    let table = run(format!("clever {p} --centre 0,0,0,0,0,0,0,0,0,1,0"));
    assert_has(&table, &["K_1     dim 0, deg 1   empty          (1)", "K_0 + K'_1: dimension 0, degree 1"]);
    let example = "a,b,c,d,e\n0\na^4+b^2*c^2, a^2*b-d^3, c^2-d^2, a*c+e^2";
    assert_has(
        &piped(example, "fibre --centre 1,0,0,0,0 --over d,e").ok(),
        &["k0 = 0", "not hold here: 3 > 2"],
    );
    assert_has(&piped(CUBIC, "hilbert").ok(), &["(1+2*t)/(1-t)^2", "3*t+1"]);
}

#[test]
fn only_a_terminal_gets_summaries() {
    let arguments = "pei data/bench/scroll-5-10.ms --centre 3,1,4,1,5,9,2,6,5,3,5,8,9,7,9,3,2";
    let dense = "project data/bench/ci-3-3-4.ms --centre 1,2,3,4";
    for (arguments, summary) in
        [(arguments, "... and "), (dense, "[degree 12, 91 terms, coefficients of up to")]
    {
        let whole = conelift(arguments).ok();
        assert!(!whole.contains("...") && !whole.contains("summarised"));
        if cfg!(target_os = "linux") && installed("script") {
            let mut terminal = Command::new("script");
            terminal.current_dir(root()).args(["-qec", &format!("'{BINARY}' {arguments}"), "/dev/null"]);
            let shown = Run::of(&mut terminal, "").ok();
            assert_has(&shown, &[summary, "add -o FILE"]);
            assert!(shown.len() < whole.len());
        }
    }
}

#[test]
fn reports_go_to_standard_error() {
    let run = piped(CUBIC, "pei --centre 1,2,3,5 -v --simd scalar --threads 3");
    assert_has(
        &run.stderr,
        &["read ", "learn ", "prove ", "write ", "total ", "scalar", "threads 3", "most primes"],
    );
    let plain = piped(CUBIC, "pei --centre 1,2,3,5");
    assert_eq!((plain.stderr.as_str(), plain.stdout), ("", run.ok()));
    assert_has(&piped(CUBIC, "gb --homogenize").stderr, &["note: homogenised"]);
    assert_eq!(piped(CUBIC, "gb --homogenize -q").stderr, "");
}

#[test]
fn a_centre_on_the_scheme_is_not_said_to_spoil_an_isomorphism() {
    let quartic = conelift("make scroll 4").ok();
    // In the third and the last, the second centre is off the curve, but its line to the first meets it.
    let cases = [
        (CUBIC, "1,0,0,0 0,1,0,1", "Centre 1 lies on the scheme,", json!([false])),
        (&quartic, "1,0,0,0,0 1,1,1,1,1 0,0,1,0,0", "Centre 2 lies on the scheme as", json!([false, false])),
        (&quartic, "0,0,1,0,0 1,1,3,1,1 0,1,0,0,0", "Centre 2 lies on the scheme as", json!([true, false])),
        (&quartic, "1,2,0,3,1 3/2,3,1,4,2 0,1,0,0,0", "centre 2 is not an isomorphism", json!([true, false])),
        (&quartic, "1,2,0,3,1 3/2,5/2,1/2,7/2,3/2 0,1,0,0,0", "Centre 2 lies on", json!([true, false])),
    ];
    for (input, centres, sentence, flags) in cases {
        for characteristic in [0, 101] {
            let command =
                format!("pei --char {characteristic} --centre {}", centres.replace(' ', " --centre "));
            assert_eq!(answer(input, &command)["isomorphisms"], flags, "{command}");
            for format in ["text", "latex"] {
                let prose = piped(input, &format!("{command} --format {format}")).ok();
                assert_has(&prose, &[sentence]);
                assert_eq!(prose.contains("not an isomorphism"), sentence.contains("not"), "{prose}");
            }
        }
    }
}

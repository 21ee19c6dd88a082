//! `betti` and `--minimal`.

use serde_json::json;

use crate::support::{CUBIC, answer, assert_has, conelift, generators, piped};

/// Its Gröbner basis has a third element.
const TWO_QUADRICS: &str = "a,b,c\n0\na^2-b*c, a*b-c^2";

#[test]
fn a_table_is_laid_out_as_in_macaulay2() {
    let text = "Betti table of R/I:\n       0 1 2\ntotal: 1 3 2\n    0: 1 . .\n    1: . 3 2\n\nRegularity   1\nDepth        2\n";
    assert_has(&piped(CUBIC, "betti").ok(), &[text]);
    let latex = "\\begin{array}{r|rrr}\n & 0 & 1 & 2 \\\\\n\\mathrm{total} & 1 & 3 & 2 \\\\ \\hline\n0 & 1 & \\cdot & \\cdot \\\\\n";
    assert_has(&piped(CUBIC, "betti --format latex").ok(), &[latex]);
    assert_has(
        &piped(CUBIC, "betti --format m2").ok(),
        &["clBetti = {\n {1, 0, 0},\n {0, 3, 2}};\nclRegularity = 1;"],
    );
}

#[test]
fn the_zero_ring_has_an_empty_table() {
    let unit = answer("a,b\n0\n1", "betti");
    assert_eq!(
        [&unit["betti"], &unit["regularity"], &unit["depth"]],
        [&json!([]), &json!(null), &json!(null)]
    );
    assert_has(&piped("a,b\n0\n1", "betti").ok(), &["is empty"]);
}

#[test]
fn the_text_says_which_generators_it_gives() {
    assert_has(&piped(TWO_QUADRICS, "gb").ok(), &["; Gröbner basis of 3 elements\n"]);
    assert_has(&piped(TWO_QUADRICS, "gb --minimal").ok(), &["; 2 minimal generators of degree 2\n"]);
    let mixed = piped("a,b,c\n0\na^2-b*c, a*b-c^2, c^5", "gb --minimal --invariants").ok();
    assert_has(&mixed, &["; 3 minimal generators: 2 of degree 2, 1 of degree 5\n"]);
}

#[test]
fn minimal_generators_are_no_standard_basis() {
    let ideal = &answer(TWO_QUADRICS, "gb --minimal")["ideal"];
    assert_eq!(
        (generators(ideal), &ideal["generator_degrees"]),
        (vec!["a*b-c^2", "a^2-b*c"], &json!([2, 2]))
    );
    assert_has(&piped(TWO_QUADRICS, "gb --format singular").ok(), &["isSB"]);
    assert!(!piped(TWO_QUADRICS, "gb --minimal --format singular").ok().contains("isSB"));
}

#[test]
fn wrong_claims_and_affine_input_are_refused() {
    let saved = |input, command: &str| piped(input, &format!("{command} --format json")).ok();
    piped(saved(CUBIC, "betti").replace("[0, 3, 2]", "[0, 3, 3]"), "verify").fails(1, &["betti[1][2]"]);
    piped(saved(TWO_QUADRICS, "gb --minimal").replace("[2, 2]", "[2, 3]"), "verify")
        .fails(1, &["generator_degrees[1]"]);
    piped("a,b\n0\na^2-b", "radical --minimal").fails(2, &["--minimal", "homogeneous"]);
    piped("a,b\n0\na^2-b", "betti").fails(2, &["not homogeneous"]);
}

#[test]
fn a_table_that_cannot_fit_stops_with_status_3() {
    piped(conelift("make scroll 130").ok(), "betti").fails(3, &["129 variables", "limit of 128"]);
}

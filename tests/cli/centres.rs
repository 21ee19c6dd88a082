//! Centres as people state them, and the commands for a centre on the scheme.

use serde_json::{Value, json};

use crate::support::{CUBIC, answer, assert_has, conelift, generators, piped};

fn centres(input: &str, arguments: &str) -> Vec<String> {
    serde_json::from_value(answer(input, arguments)["problem"]["centres"].take()).unwrap()
}

/// The dimension and degree of the cone and then of the locus, for each k.
fn sizes(answer: &Value) -> Vec<[i64; 4]> {
    let places = ["/cone/dimension", "/cone/degree", "/locus/dimension", "/locus/degree"];
    let row = |secant: &Value| places.map(|place| secant.pointer(place).unwrap().as_i64().unwrap());
    answer["secants"].as_array().unwrap().iter().map(row).collect()
}

#[test]
fn a_seed_names_its_centres_and_the_answer_records_them() {
    let two = centres(CUBIC, "project --centre random:2");
    assert_eq!(two, ["69,-83,-68,-79", "30,83,42,-16"]);
    assert_eq!(centres(CUBIC, "project --centre random --centre random --seed 0"), two);
    assert_ne!(centres(CUBIC, "project --centre random:2 --seed 1"), two);
    assert_eq!(centres(CUBIC, "project --centre 0,1,0,0 --centre random"), ["0,1,0,0", &two[0]]);
    let saved = piped(CUBIC, "pei --centre random --format json").ok();
    assert_eq!(piped(CUBIC, &format!("pei --centre {} --format json", two[0])).ok(), saved);
    assert_has(&piped(saved, "verify").ok(), &["every claim"]);
}

#[test]
fn random_centres_are_independent_and_off_the_scheme_over_the_smallest_field() {
    for seed in 0..12 {
        assert_eq!(centres(CUBIC, &format!("project --centre random:3 --char 2 --seed {seed}")).len(), 3);
        piped(CUBIC, &format!("secant --centre random --char 2 --seed {seed}")).ok();
    }
}

#[test]
fn a_random_point_lies_on_the_scheme() {
    let inputs = [
        conelift("make ci 3 2 3").ok(),
        conelift("make scroll 2 3").ok(),
        "a,b,c\n0\n0".into(),
        "a,b,c\n0\n(a-b)^2*(a^2+b^2+a*b),c^2".into(),
        "a,b,c,d\n0\na*b,c,d^3".into(),
    ];
    for (input, prime) in
        inputs.iter().flat_map(|input| [2, 7, 32003, 2147483647].map(|prime| (input, prime)))
    {
        // `lines` refuses any other centre.
        piped(input, &format!("lines --centre random-on --char {prime}")).ok();
    }
    let on = |seed| centres(CUBIC, &format!("project --centre random-on:2 --char 32003 --seed {seed}"));
    assert!(on(1) == on(1) && on(1) != on(2));
    piped("a,b\n7\na^2+b^2", "lines --centre random-on").fails(2, &["no point", "F_7"]);
    piped("a,b,c\n7\na^2+b^2,c", "pei --centre random-on").fails(2, &["no point"]);
    piped("a,b\n7\na,b", "pei --centre random-on").fails(2, &["empty"]);
}

#[test]
fn an_ideal_may_cut_out_a_linear_space() {
    assert_eq!(centres(CUBIC, "project --centre-ideal a-2*d,b+c"), ["1,0,0,1/2", "0,1,-1,0"]);
    let points = answer(CUBIC, "project --centre 2,1,-1,1 --centre 0,3,-3,0");
    assert_eq!(answer(CUBIC, "project --centre-ideal a-2*d,b+c")["coordinates"], points["coordinates"]);
}

#[test]
fn a_canonical_sextic_has_two_trisecants_through_a_general_point() {
    let (curve, command) = (conelift("make ci 3 2 3").ok(), "secant --inner --centre random-on --char 32003");
    let all = answer(&curve, command);
    assert_eq!(sizes(&all), [[2, 5, 1, 6], [1, 2, 0, 4]]);
    assert_eq!(answer(&curve, &format!("{command} -k 3"))["secants"], json!([all["secants"][1]]));
    assert_eq!(answer(&curve, &format!("{command} -k 4"))["secants"], json!([]));
}

#[test]
fn inner_secants_leave_out_the_centre_and_its_tangent_cone() {
    // The centre, two more points on a line through it, and one on another line.
    let points = answer("a,b,c\n0\nb*c,b*(b-a)*(b-2*a),c*(c-a)", "secant --inner --centre 1,0,0");
    assert_eq!(sizes(&points), [[1, 2, 0, 3], [1, 1, 0, 2]]);
    assert_eq!(generators(&points["secants"][1]["locus"]), ["c", "2*a^2-3*a*b+b^2"]);
    // A line through the centre is its own tangent cone.
    assert_eq!(sizes(&answer("a,b,c\n0\nc", "secant --inner --centre 1,0,0")), [[0; 4]; 0]);
    let nodal = "a,b,c\n0\na*b*c+b^3+c^3";
    assert_eq!(sizes(&answer(nodal, "secant --inner --centre 1,0,0")), [[2, 1, 1, 3]]);
}

#[test]
fn lines_keep_their_scheme_structure() {
    let lines =
        |input: &str, centre: &str| answer(input, &format!("lines --centre {centre}"))["ideal"].take();
    assert_eq!(
        generators(&lines("a,b,c,d\n0\na*d-b*c", "1,2,3,6")),
        ["6*a-3*b-2*c+d", "6*b*c-3*b*d-2*c*d+d^2"]
    );
    assert_eq!(generators(&lines("a,b,c,d\n0\na*c-b^2", "1,0,0,0")), ["c", "b^2"]);
    assert_eq!(lines(CUBIC, "1,1,1,1"), json!({"generators": ["1"], "dimension": -1, "degree": 0}));
}

//! `components` and `--components`.

use serde_json::{Value, json};

use crate::support::{CUBIC, answer, assert_has, conelift, generators, piped};

/// A line, a rational point, two points over Q(sqrt 5), and three over Q(2^(1/3)).
const MIXED: &str = "x,y,z\n0\n(x+y)*(2*x-3*z)*(x^2-x*z-z^2)*(x^3-2*z^3)^2,\n(x+y)*(y-z)";

fn sizes(components: &Value) -> Vec<[i64; 2]> {
    let size = |component: &Value| ["dimension", "degree"].map(|key| component[key].as_i64().unwrap());
    components.as_array().unwrap().iter().map(size).collect()
}

#[test]
fn points_have_their_coordinates() {
    let found = &answer(MIXED, "components")["components"];
    assert_eq!(sizes(found), [[1, 1], [0, 1], [0, 2], [0, 3]]);
    assert_eq!(found[1]["point"], "3,2,2");
    assert_eq!([&found[2]["field"], &found[2]["minimal_polynomial"]], ["Q(sqrt 5)", "t^2-5"]);
    assert_eq!(found[2]["coordinates"], json!(["t+1", "2", "2"]));
    assert_eq!(found[2]["approximations"][0], json!([["-0.618033988749895", "0"], ["1", "0"], ["1", "0"]]));
    assert_eq!((&found[3]["minimal_polynomial"], &found[3]["real_points"]), (&json!("t^3-2"), &json!(1)));
    let modulo_7 = &answer(MIXED, "components --char 7")["components"];
    assert_eq!([&modulo_7[1]["point"], &modulo_7[2]["field"]], ["1,3,3", "F_7(t)"]);
    assert!(modulo_7[2].get("approximations").is_none());
}

#[test]
fn every_format_has_the_points() {
    let formats = [
        ("text", "two conjugate points over Q(sqrt 5); dimension 0, degree 2"),
        ("text", "    (-0.62996052494744+1.09112363597172*i : 1 : 1)\n"),
        ("latex", "over $\\mathbb{Q}(\\sqrt{5})$;"),
        ("latex", "The points are $(t+1 : 2 : 2)$,\nwhere $t^{2}-5 = 0$."),
        ("m2", "clPoints = {{},\n {{0, 1}, {{3}, {2}, {2}}, {1}},\n {{-5, 0, 1}, {{1, 1}, {2}, {2}}, {2}},"),
        (
            "singular",
            "list clPoints = list(list(),\n list(list(0, 1), list(list(3), list(2), list(2)), list(1)),",
        ),
    ];
    for (format, part) in formats {
        assert_has(&piped(MIXED, &format!("components --format {format}")).ok(), &[part]);
    }
    piped(MIXED, "components --format msolve").fails(2, &["one ideal"]);
}

#[test]
fn an_affine_scheme_has_affine_dimensions_and_coordinates() {
    let input = "x,y\n0\n(2*x-1)*(x^2+3)*(y-x^2),\n(x*y-1)*(y-x^2)";
    let saved = answer(input, "components");
    assert_eq!((&saved["affine"], sizes(&saved["components"])), (&json!(true), vec![[1, 2], [0, 1], [0, 2]]));
    assert_eq!(saved["components"][1]["point"], "1/2,2");
    assert_has(
        &piped(input, "components").ok(),
        &["The point is (1/2, 2)\n", "over Q(sqrt -3)", "None is real."],
    );
    assert_eq!(answer("x,y\n0\nx,x+1", "components")["components"], json!([]));
}

#[test]
fn secant_cones_and_loci_come_with_their_components() {
    let text = piped(CUBIC, "secant --centre 1,0,5,0 -k 2 --components").ok();
    assert_has(&text, &["component 1 of 1 = 2-secant locus: two conjugate points over Q(sqrt 5)"]);
    let saved = answer(CUBIC, "secant --centre 1,0,0,1 --components");
    let points = &saved["secants"][1]["locus_components"];
    assert_eq!([&points[0]["point"], &points[1]["point"]], ["1,0,0,0", "0,0,0,1"]);
    let again = answer(&saved.to_string(), "gb --ideal secants[1].locus_components[1]");
    assert_eq!(generators(&again["ideal"]), generators(&points[1]));
    // The cones of the components of the base are the components of the cone.
    let quartic = conelift("make ci 3 2 2").ok();
    let saved = answer(&quartic, "secant --centre 1,2,3,5 -k 2 --components");
    let direct = answer(&saved.to_string(), "components --ideal secants[0].cone");
    assert_eq!(saved["secants"][0]["cone_components"], direct["components"]);
    assert!(answer(CUBIC, "secant --centre 1,0,0,1")["problem"].get("components").is_none());
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let input = conelift("make cyclic 5 --affine").ok();
    let first = piped(&input, "components --format json --threads 1 --simd scalar").ok();
    assert_eq!(piped(&input, "components --format json --threads 3").ok(), first);
    assert_eq!(sizes(&serde_json::from_str::<Value>(&first).unwrap()["components"]).len(), 20);
}

#[test]
fn wrong_claims_and_what_cannot_be_done_are_refused() {
    let saved = piped(MIXED, "components --format json").ok();
    assert_has(&piped(&saved, "verify").ok(), &["every claim"]);
    piped(saved.replace("3,2,2", "3,2,1"), "verify").fails(1, &["components[1].point"]);
    piped(saved.replace("749895", "749894"), "verify").fails(1, &["components[2].approximations[0][0][0]"]);
    piped(MIXED, "components --invariants").fails(2, &["may split", "--char"]);
    assert_eq!(answer(MIXED, "components --invariants --char 7")["components"][0]["polynomial"], "t+1");
    piped("x,y\n0\nx^40000-2*y^40000", "components").fails(3, &["degree 40000"]);
}

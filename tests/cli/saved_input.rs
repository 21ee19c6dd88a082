//! A saved answer as the input of the next command.

use conelift::Ideal;
use serde_json::json;

use crate::support::{CUBIC, answer, assert_has, generators, piped};

fn saved(command: &str) -> String {
    piped(CUBIC, &format!("{command} --format json")).ok()
}

#[test]
fn each_ideal_is_read_in_its_own_ring() {
    let (source, target) = (json!(["a", "b", "c", "d"]), json!(["y0", "b", "c"]));
    let paths = [
        ("project --centre 1,0,0,1", "ideal", "/ideal", &target),
        ("pei --centre 1,0,0,1", "ideals[1]", "/ideals/1", &target),
        ("pei --centre 1,0,0,1", "problem", "/problem", &source),
        ("pei --centre 1,0,0,1 --ambient", "ideals[0]", "/ideals/0", &source),
        ("secant --centre 1,0,0,1 --char 7", "secants[1].locus", "/secants/1/locus", &source),
    ];
    for (command, path, pointer, variables) in paths {
        let (first, next) = (answer(CUBIC, command), answer(&saved(command), &format!("gb --ideal {path}")));
        assert_eq!(generators(&next["problem"]), generators(first.pointer(pointer).unwrap()));
        assert_eq!((&next["variables"], &next["characteristic"]), (variables, &first["characteristic"]));
        let ideal = Ideal::from_bytes_at(saved(command).as_bytes(), path).unwrap();
        assert_eq!(ideal.generators()[0].to_string(), generators(&next["problem"])[0]);
    }
    let table =
        piped("a,b,c,d\n0\na^2-c*d,b^2-c^2", "clever --centre 1,0,0,0 --centre 0,1,0,0 --format json").ok();
    assert_eq!(answer(&table, "hilbert --ideal table[1][1]")["dimension"], 1);
}

#[test]
fn the_only_ideal_needs_no_path_and_the_flags_of_input_hold() {
    assert_eq!(answer(&saved("gb --order lex"), "gb")["ideal"], answer(CUBIC, "gb")["ideal"]);
    assert_eq!(answer(&saved("radical"), "hilbert --char 5")["characteristic"], 5);
    let affine = piped("x,y\n0\nx^2-y", "gb --format json").ok();
    piped(&affine, "hilbert").fails(2, &["<stdin>:15:", "not homogeneous"]);
    assert_eq!(answer(&affine, "hilbert --homogenize")["degree"], 2);
}

#[test]
fn an_unproved_ideal_is_only_an_input() {
    let run = piped(saved("radical --no-verify"), "hilbert --format json");
    assert_has(&run.stderr, &["the saved answer is not proved"]);
    assert_has(&run.ok(), &["\"proved\": true"]);
    assert_eq!(piped(saved("radical"), "hilbert").stderr, "");
}

#[test]
fn a_wrong_path_or_file_is_refused_with_its_cause() {
    let (chain, image) = (saved("pei --centre 1,0,0,1"), saved("project --centre 1,0,0,1"));
    piped(&chain, "gb").fails(2, &["3 ideals", "ideals[0], ideals[1], ideals[2], problem"]);
    for path in ["ideals[3]", "ideals", "ideal", "ideals[0].generators", "coordinates[0]"] {
        piped(&chain, &format!("gb --ideal {path}"))
            .fails(2, &[&format!("no ideal at `{path}`"), "ideals[2]"]);
    }
    piped(saved("hilbert"), "gb").fails(2, &["0 ideals", "problem"]);
    piped(saved("radical --invariants"), "gb").fails(2, &["no generators", "--invariants"]);
    piped(image.replace("b^3", "q^3"), "gb").fails(2, &["<stdin>:", "ideal.generators[0]", "variable"]);
    piped(image.replace("\"format\": 1", "\"format\": 2"), "gb").fails(2, &["newer"]);
    piped(&image[..image.len() / 2], "gb").fails(2, &["not a JSON answer", "line"]);
    piped("{\"name\": 1}", "gb").fails(2, &["not a JSON answer"]);
}

//! The commands `multiple`, `image` and `join`.

use serde_json::{Value, json};

use crate::support::{CUBIC, answer, assert_has, conelift, conelift_in, generators, piped};

const LINE: &str = "s,t\n0\n0";

#[test]
fn a_map_keeps_its_scalars_and_its_zeros() {
    let conic = answer(LINE, "image --map -s^2/2,3*s*t,0,t^2");
    let forms = json!(["-1/2*s^2", "3*s*t", "0", "t^2"]);
    assert_eq!(conic["problem"]["map"], forms);
    assert_eq!(conic["coordinates"][0], json!({"name": "y0", "form": forms[0]}));
    assert_eq!(generators(&conic["ideal"]), ["y2", "y1^2+18*y0*y3"]);
    assert_eq!(generators(&answer(LINE, "image --map -s^2/2,3*s*t,t^2 --char 7")["ideal"]), ["y1^2-3*y0*y2"]);
    assert_has(&piped(conic.to_string(), "verify").ok(), &["every claim"]);
    for (form, status) in [("1/2*s^2", 1), ("-s^2/2", 2), ("s", 2), ("s^2,t^2", 2), ("q", 2)] {
        let mut changed = conic.clone();
        changed["problem"]["map"][0] = json!(form);
        piped(changed.to_string(), "verify")
            .fails(status, &[if status == 1 { "coordinates[0]" } else { "problem.map" }]);
    }
}

#[test]
fn equations_up_to_a_degree_say_that_they_are_only_those() {
    let command = "image --map s^4,s^3*t,s*t^3,t^4 --up-to 2";
    assert_eq!(answer(LINE, command)["up_to"], 2);
    for (format, words) in
        [("text", "degree at most 2"), ("latex", "degree at most $2$"), ("m2", "clUpTo = 2")]
    {
        assert_has(&piped(LINE, &format!("{command} --format {format}")).ok(), &[words]);
    }
    assert_has(&piped(LINE, &format!("{command} --format msolve")).stderr, &["--up-to"]);
}

#[test]
fn one_command_feeds_the_next() {
    let quartic = piped(LINE, "image --map s^4,s^3*t,s^2*t^2,s*t^3,t^4 --format json").ok();
    let chords = piped(&quartic, "join --format json").ok();
    assert_eq!(answer(&chords, "hilbert")["degree"], 3);
    let loci = piped(&quartic, "multiple --centre random:2 --format json").ok();
    assert_eq!(answer(&loci, "hilbert --ideal loci[1].ideal")["degree"], 3);
    let all: Value = serde_json::from_str(&loci).unwrap();
    assert_eq!(answer(&quartic, "multiple --centre random:2 -k 2")["loci"], json!([all["loci"][1]]));
    assert_has(&piped(&quartic, "multiple --centre random:2 -k 3").ok(), &["No fibre has length 3"]);
}

#[test]
fn a_second_scheme_is_read_as_the_first_is_and_recorded() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("cubic.ms", CUBIC.into()),
        ("point.ms", "a,b,c,d\n0\na-d,b,c".into()),
        ("two.sing", "ring r = 0,(a,b,c,d),dp; ideal p = a-d,b,c; ideal q = a;".into()),
        ("affine.ms", "a,b,c,d\n0\nb,\na-1".into()),
        ("modular.ms", "a,b,c,d\n7\na-d,b,c".into()),
        ("other.ms", conelift("make scroll 3").ok()),
    ];
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let join = |flags: &str| conelift_in(folder.path(), &format!("join cubic.ms --format json {flags}"));
    let saved = join("--with point.ms").ok();
    let cone = answer(CUBIC, "project --centre 1,0,0,1 --ambient");
    assert_eq!(serde_json::from_str::<Value>(&saved).unwrap()["ideal"], cone["ideal"]);
    assert_eq!(join("--with two.sing --with-ideal p").ok(), saved);
    assert_eq!(join("--with modular.ms --char 0").ok(), saved);
    assert_has(&join("--with point.ms --invariants").ok(), &["\"dimension\": 2, \"degree\": 3"]);
    assert_has(&piped(&saved, "verify").ok(), &["every claim"]);
    piped(saved.replace("\"a-d\"", "\"a-2*d\""), "verify").fails(1, &["ideal.generators[0]"]);
    piped(saved.replace("\"with\"", "\"k\": 2, \"with\""), "verify").fails(1, &["exactly one"]);
    join("--with other.ms").fails(2, &["--with other.ms", "the rings differ"]);
    join("--with modular.ms").fails(2, &["the rings differ", "characteristic 7"]);
    join("--with affine.ms").fails(2, &["affine.ms:4:", "not homogeneous"]);
    join("--with absent.ms").fails(2, &["cannot read absent.ms"]);
    join("--with point.ms -k 3").fails(2, &["cannot be used with"]);
    join("--with-ideal p").fails(2, &["--with"]);
    piped(CUBIC, "join --with -").fails(2, &["standard input"]);
}

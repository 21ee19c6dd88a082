//! Less than everything: `--invariants`, `pei -k`, and what a long run tells on its way.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex};

use conelift::{Error, Ideal, Options};
use serde_json::{Value, json};

use crate::support::{BINARY, COMMANDS, CUBIC, answer, assert_has, conelift, data, input_for, piped};

/// Takes these keys out of every object in a value.
fn strip(value: &mut Value, keys: &[&str]) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| strip(item, keys)),
        Value::Object(fields) => {
            fields.retain(|key, _| !keys.contains(&key.as_str()));
            fields.values_mut().for_each(|field| strip(field, keys));
        }
        _ => {}
    }
}

#[test]
fn the_invariants_of_every_answer_are_those_of_its_ideals() {
    for command in COMMANDS {
        let input = input_for(command);
        let (mut whole, mut brief) =
            (answer(&input, command), answer(&input, &format!("{command} --invariants")));
        assert_eq!(brief["proved"], brief["characteristic"] != 0);
        assert_eq!(brief["problem"]["invariants"], true);
        assert_eq!(brief.to_string().matches("\"generators\"").count(), 1);
        assert_has(&piped(brief.to_string(), "verify").ok(), &["every claim"]);
        strip(&mut whole, &["generators", "polynomial", "proved"]);
        strip(&mut brief, &["generators", "polynomial", "proved", "invariants"]);
        assert_eq!(brief, whole, "{command}");
    }
}

#[test]
fn every_format_has_the_hilbert_polynomial_and_says_that_it_is_not_proved() {
    let formats = [
        ("text", "K_0: dimension 1, degree 3; Hilbert polynomial 3*t\n", "two primes"),
        ("json", "{\"dimension\": 1, \"degree\": 3, \"polynomial\": \"3*t\"}", "\"proved\": false"),
        ("singular", "list(\n list(1, 3, list(0, 3), 1),\n list(0, 1, list(1), 1),", "clProved = 0"),
        ("m2", "{\n {1, 3, {0, 3}, 1},\n {0, 1, {1}, 1},\n {-1, 0, {}, 1}}", "clProved = false"),
        ("latex", "degree 3) has the Hilbert polynomial $3 t$.", "two primes"),
    ];
    for (format, first, proof) in formats {
        let text = piped(CUBIC, &format!("pei --centre random --invariants --format {format}")).ok();
        assert_has(&text, &[first, proof]);
        assert!(!text.contains("isSB"));
    }
}

#[test]
fn verify_proves_invariants_over_q_and_says_so() {
    let saved = piped(CUBIC, "project --centre 1,2,3,5 --invariants --format json").ok();
    assert_has(&piped(&saved, "verify").stderr, &["computed over Q"]);
    piped(saved.replace("3*t", "3*t+1"), "verify").fails(1, &["ideal.polynomial"]);
    piped(saved.replace("\"invariants\": true", "\"invariants\": false"), "verify").fails(1, &["generators"]);
}

#[test]
fn one_prime_that_is_unlucky_or_refuses_is_outvoted() {
    let ideal = Ideal::parse(CUBIC).unwrap();
    let vote = |outcomes: &[Option<u8>]| {
        let primes = Mutex::new(Vec::new());
        let verdict = ideal.by_two_primes(|reduced| {
            let mut primes = primes.lock().unwrap();
            assert!(!primes.contains(&reduced.ring().characteristic()));
            primes.push(reduced.ring().characteristic());
            outcomes[primes.len() - 1].ok_or(Error::Input("refused".into()))
        });
        assert_eq!(primes.into_inner().unwrap().len(), outcomes.len());
        verdict.ok()
    };
    assert_eq!(vote(&[Some(1), Some(1)]), Some(1));
    assert_eq!(vote(&[Some(2), Some(1), Some(1)]), Some(1));
    assert_eq!(vote(&[None, Some(1), Some(2), Some(1)]), Some(1));
    assert_eq!(vote(&[Some(1), None, None]), None);
    assert_eq!(vote(&Vec::from_iter((0..16).map(Some))), None);
}

#[test]
fn a_chain_that_stops_early_is_the_beginning_of_the_whole() {
    let (curve, scroll) = (data("bench/ci-3-3-4.ms"), data("bench/scroll-1-8.ms"));
    let (p, q) = ("--centre 0,0,0,1,0,0,0,0,0,0,0", "--centre 0,0,0,0,1,0,0,0,0,0,0");
    let problems = [
        (&curve[..], "--centre 3,-1,4,2".into()),
        (CUBIC, "--centre 1,0,0,0".into()),
        (CUBIC, "--centre 1,2,3,5 --centre 0,1,0,7 --char 101".into()),
        (&scroll, format!("{p} {q}")),
        (&scroll, format!("{q} {p}")),
    ];
    for (input, centres) in problems {
        let whole = answer(input, &format!("pei {centres}"));
        let ideals = whole["ideals"].as_array().unwrap();
        for k in [0, 1, 2, u32::MAX as usize] {
            let part = answer(input, &format!("pei {centres} -k {k}"));
            assert_eq!(part["ideals"], json!(ideals[..ideals.len().min(k + 1)]));
            assert_eq!(part["isomorphisms"], whole["isomorphisms"]);
        }
    }
    let text = piped(CUBIC, "pei --centre 1,0,0,1 -k 0").ok();
    assert!(text.contains("not asked for") && !text.contains("tangent cone"));
}

#[test]
fn the_library_foresees_the_chain_and_its_size() {
    let (degrees, bytes) = (Arc::new(Mutex::new(Vec::new())), Arc::new(Mutex::new(None)));
    let (told, estimated) = (Arc::clone(&degrees), Arc::clone(&bytes));
    let options = Options::default()
        .on_forecast(move |forecast| {
            let degree = forecast.hilbert_series().unwrap().degree();
            told.lock().unwrap().extend(forecast.name().map(|name| format!("{name} {degree}")));
        })
        .on_progress(move |progress| {
            let mut most = estimated.lock().unwrap();
            *most = progress.bytes.or(*most);
        });
    let curve = Ideal::parse(&data("bench/ci-3-4-4.ms")).unwrap().with_options(options);
    let chain = curve.partial_elimination_ideals(&["31,-17,45,12".parse().unwrap()]).unwrap();
    assert_eq!(degrees.lock().unwrap()[..3], ["K_0 16", "K_1 72", "K_2 0"]);
    let size: usize =
        chain.ideals.iter().flat_map(Ideal::generators).map(|poly| poly.to_string().len()).sum();
    let estimate = bytes.lock().unwrap().unwrap() as usize;
    assert!(estimate > size / 3 && estimate < size * 3, "{estimate} for {size}");
}

#[test]
fn a_long_run_tells_its_degrees_and_its_size_before_it_ends() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("curve.ms");
    std::fs::write(&file, conelift("make ci 3 4 4").ok()).unwrap();
    let centre = format!("{0}1,{0}3,-{0}7,1{0}", "9182736450".repeat(3000));
    let mut command = Command::new(BINARY);
    command.arg("pei").arg(file).args(["--centre", &centre, "--threads", "1", "--time-limit", "100"]);
    let mut run = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let mut told = String::new();
    for line in BufReader::new(run.stderr.take().unwrap()).lines() {
        told += &line.unwrap();
        if told.contains("as text") {
            break;
        }
    }
    run.kill().unwrap();
    run.wait().unwrap();
    assert_has(&told, &["K_0 has dimension 1, degree 16", "K_1 has dimension 0, degree 72", "B as text"]);
}

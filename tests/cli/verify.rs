//! The command `verify`.

use serde_json::{Value, json};

use crate::support::{COMMANDS, CUBIC, answer, assert_has, input_for, piped};

/// The keys that state the problem. All others are claims.
const PROBLEM: [&str; 6] = ["format", "command", "characteristic", "proved", "variables", "problem"];

/// Every value that differs from this one in one place. In a list, only the first and last entries are changed.
fn mutations(value: &Value) -> Vec<Value> {
    let mut all = Vec::new();
    match value {
        Value::Null => all.push(json!(0)),
        Value::Bool(truth) => all.push(json!(!truth)),
        Value::Number(number) => all.push(json!(number.as_i64().unwrap() + 1)),
        Value::String(text) => all.push(json!(format!("2*{text}"))),
        Value::Array(items) => {
            all.push(json!([&items[..], &[items.last().cloned().unwrap_or_default()]].concat()));
            all.extend(items.split_last().map(|(_, rest)| json!(rest)));
            for index in (0..items.len()).filter(|&index| index == 0 || index + 1 == items.len()) {
                let with = |item| json!([&items[..index], &[item], &items[index + 1..]].concat());
                all.extend(mutations(&items[index]).into_iter().map(with));
            }
        }
        Value::Object(fields) => {
            let changed = |key: &str, new: Option<Value>| {
                let mut fields = fields.clone();
                fields.remove(key);
                fields.extend(new.map(|new| (key.into(), new)));
                Value::Object(fields)
            };
            all.push(changed("smooth", Some(json!(true))));
            for (key, field) in fields.iter().filter(|(key, _)| !PROBLEM.contains(&key.as_str())) {
                all.push(changed(key, None));
                all.extend(mutations(field).into_iter().map(|new| changed(key, Some(new))));
            }
        }
    }
    all
}

#[test]
fn every_answer_is_accepted_and_every_changed_claim_is_rejected() {
    for command in COMMANDS {
        let saved = answer(&input_for(command), &format!("{command} --no-verify"));
        assert_has(&piped(saved.to_string(), "verify").ok(), &["every claim"]);
        for changed in mutations(&saved) {
            piped(changed.to_string(), "verify").fails(1, &["the answer is wrong at "]);
        }
    }
}

#[test]
fn affine_radicals_and_saturations_are_written_and_verified() {
    let input = "a,b\n0\n(a-1)^3*(b^2-a),\n(a-1)^2*(b+2)";
    for (command, generator) in [("radical", "-b-2"), ("saturate --by a-1", "a-4")] {
        for format in ["text", "singular", "m2", "latex", "msolve"] {
            let written = piped(input, &format!("{command} --format {format}")).ok().replace(' ', "");
            assert_has(&written, &[generator]);
        }
        let saved = answer(input, command);
        assert_has(&piped(saved.to_string(), "verify").ok(), &["every claim"]);
        for changed in mutations(&saved) {
            piped(changed.to_string(), "verify").fails(1, &["the answer is wrong at "]);
        }
    }
}

#[test]
fn the_place_and_the_reason_are_named() {
    let saved = piped(CUBIC, "pei --centre -1/2,3,0,5 --format json").ok();
    let changes = [
        ("113*c", "114*c", "ideals[1].generators[1]: the coefficient of c is -113, not -114"),
        ("6*y1+c", "6*y1", "ideals[1].generators[0]: term 2 is c, not nothing"),
        ("6*y1+c", "6*y1+", "ideals[1].generators[0]: it cannot be read"),
        ("\"6*y1+c\",", "", "ideals[1].generators: the list has length 2, not 1: 1 missing"),
        ("\"degree\": 3", "\"degree\": 4", "ideals[0].degree: it is 3, not 4"),
        ("\"degree\": 3", "\"degree\": 4, \"degree\": 3", "occurs twice"),
        ("1/10*d", "1/11*d", "coordinates[0].form"),
        ("-1/2,3,0,5", "-1/2,3,0,6", "coordinates[0].form"),
        ("-1/2,3,0,5", "0,0,0,0", "its problem has none"),
        ("b^2-a*c", "b^2-2*a*c", "ideals"),
        ("\"ambient\": false", "\"ambient\": true", "ideals[0].generators[0]"),
    ];
    for (old, new, reason) in changes {
        piped(saved.replace(old, new), "verify").fails(1, &[reason]);
    }
}

#[test]
fn what_is_no_answer_is_bad_input() {
    let saved = piped(CUBIC, "gb --format json").ok();
    let texts = [
        (CUBIC.into(), "not a JSON answer"),
        (String::new(), "not a JSON answer"),
        ("[".repeat(100_000), "not a JSON answer"),
        ("{}".into(), "no `format`"),
        (saved[..saved.len() / 2].into(), "EOF"),
        (format!("{saved}{saved}"), "trailing"),
        (saved.replace("\"format\": 1", "\"format\": 2"), "newer"),
        (saved.replace("\"gb\"", "\"gcd\""), "gcd"),
        (saved.replace("\"order\"", "\"k\": 2, \"order\""), "unknown field `k`"),
        (saved.replace("\"proved\": true", "\"proved\": 1"), "proved"),
        (saved.replace("\"a\"", "\"a;\""), "name of a variable"),
    ];
    for (text, reason) in texts {
        piped(text, "verify").fails(2, &[reason]);
    }
}

#[test]
fn long_integers_and_other_encodings_are_read_exactly() {
    let input = "a,b,c,d,e,f\n0\na^50000,b^50000,c^50000,d^50000,e^50000";
    let saved = piped(input, "gb --format json").ok();
    let wide: Vec<u8> = format!("\u{feff}{saved}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(piped(wide, "verify -q").ok(), "");
    piped(saved.replace("312500000000000000000000", "312500000000000000000001"), "verify")
        .fails(1, &["degree"]);
}

#[test]
fn a_string_that_another_reader_would_take_otherwise_is_not_confirmed() {
    let saved = answer("a,b\n0\na+b", "gb");
    let with = |saved: &Value, pointer: &str, text: &str| {
        let mut changed = saved.clone();
        *changed.pointer_mut(pointer).unwrap() = json!(text);
        piped(changed.to_string(), "verify")
    };
    for text in ["a+b//2", "a+b#+a", "a--b", "a\n+b", "a+1b", "a+01*b", "a+b/*2*/"] {
        with(&saved, "/ideal/generators/0", text).fails(1, &["ideal.generators[0]", "at character"]);
        with(&saved, "/problem/generators/0", text).fails(2, &["problem.generators[0]", "at character"]);
    }
    with(&saved, "/ideal/generators/0", "b + a").ok();
    let changes = [
        ("saturate --by a", "/problem/by/0", "a#+b", 2, "problem.by[0]"),
        ("fibre --centre 0,1,0,0 --over c,d", "/problem/over/1", "d//2", 2, "problem.over[1]"),
        ("project --centre 1,0,0,1", "/problem/centres/0", "1,0,0,1//2", 2, "problem.centres[0]"),
        ("fibre --centre 1,0,0,1 --through 1,0,0,0", "/problem/through", "1,0,0,0#1", 2, "problem.through"),
        ("gb --order elim:2", "/problem/order", "elim:+2", 2, "problem.order"),
        ("hilbert", "/polynomial", "3*t+1//2", 1, "polynomial"),
        ("project --centre 1,0,0,1", "/coordinates/0/form", "a-d#+b", 1, "coordinates[0].form"),
        ("gb", "/variables/1", "a", 2, "declared twice"),
        ("gb", "/variables/1", "a+c", 2, "name of a variable"),
    ];
    for (command, pointer, text, status, place) in changes {
        with(&answer(CUBIC, command), pointer, text).fails(status, &[place]);
    }
    let text = piped(CUBIC, "project --centre 1,0,0,1 --format json").ok();
    for (key, status) in [("variables", 2), ("centres", 2), ("name", 1), ("degree", 1)] {
        // The first is the same key, with an escape.
        let twice = format!("\"\\u{:04x}{}\": 0, \"{key}\"", key.as_bytes()[0], &key[1..]);
        piped(text.replace(&format!("\"{key}\""), &twice), "verify").fails(status, &["occurs twice"]);
    }
}

#[test]
fn an_answer_is_confirmed_whatever_its_variables_are_called() {
    let input = "x,x2,x(1)(2),α_1'\n0\nx*x(1)(2)-x2^2, x*α_1'-x2*x(1)(2), x2*α_1'-x(1)(2)^2";
    for command in
        ["pei --centre -1/2,3,0,5", "saturate --by x2,α_1'", "fibre --centre 0,1,0,0 --over x(1)(2),α_1'"]
    {
        assert_has(&piped(answer(input, command).to_string(), "verify").ok(), &["every claim"]);
    }
}

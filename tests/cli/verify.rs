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

//! Answers, loaded in the real Singular and Macaulay2.

use std::fmt::Write;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

use crate::support::{COMMANDS, CUBIC, Run, answer, conelift, generators, input_for, installed, piped};

/// Names for the variables of the twisted cubic.
const NAMES: [[&str; 4]; 11] = [
    ["x", "y", "z", "w"],
    ["x(0)", "x(1)", "x(2)", "x(3)"],
    ["x_0", "x_1", "x_2", "x_3"],
    ["ring", "ideal", "quit", "exit"],
    ["clSource", "clIdeals", "clProved", "QQ"],
    ["x", "x2", "x_2", "x(2)"],
    ["x'", "x''", "α", "ж2"],
    ["v1", "if", "v", "vv2"],
    ["o1", "oo", "ii", "e"],
    ["m(1)(2)", "m(1)", "m(01)", "m_99999999999"],
    ["R", "I", "y0", "p1"],
];

/// The spelling of a test's statements in one system.
struct System {
    format: &'static str,
    /// The statement that loads a file.
    load: fn(&str) -> String,
    /// The statement that prints `ok` if the condition holds.
    check: fn(&str) -> String,
    /// The statements that make a ring of these variables, as large as the current one and over its field.
    reference: fn(&str, &str, &Value) -> String,
    /// The condition that an ideal of the loaded ring, taken there by position, has these generators.
    equal: fn(&str, &str, &str) -> String,
    /// The entry of a list, counted from 0.
    entry: fn(&str, usize) -> String,
    truth: fn(bool) -> String,
    /// The condition that K_0 is the preimage of the twisted cubic under the coordinates, after these statements.
    preimage: (&'static str, &'static str),
    /// Keeps the names that some statements declare from the next ones, where the system needs that.
    scope: fn(&str) -> String,
}

const SINGULAR: System = System {
    format: "singular",
    load: |file| format!("execute(read(\"{file}\"));"),
    check: |condition| format!("if ({condition}) {{ \"ok\"; }} else {{ \"wrong\"; }}"),
    reference: |_, variables, characteristic| format!("ring reference = {characteristic},({variables}),dp;"),
    equal: |ring, ideal, generators| {
        let (name, place) = ideal.split_at(ideal.find('[').unwrap_or(ideal.len()));
        format!("same(fetch({ring},{name}){place}, ideal({generators}))")
    },
    entry: |list, index| format!("{list}[{}]", index + 1),
    truth: |truth| u8::from(truth).to_string(),
    preimage: (
        "setring clSource; matrix hankel[2][3] = var(1),var(2),var(3),var(2),var(3),var(4);
         ideal cubic = minor(hankel,2); map onto = clTarget,clCoordinates; setring clTarget;",
        "same(preimage(clSource,onto,cubic), clIdeals[1])",
    ),
    scope: |body| format!("proc scoped() {{\n{body}\n}}\nscoped(); kill scoped;"),
};

const MACAULAY2: System = System {
    format: "m2",
    load: |file| format!("value get \"{file}\";"),
    check: |condition| format!("print(if {condition} then \"ok\" else \"wrong\");"),
    reference: |ring, variables, _| {
        format!("reference = (coefficientRing {ring})[symbol {}];", variables.replace(',', ", symbol "))
    },
    equal: |ring, ideal, generators| {
        format!(
            "(map(reference, {ring}, gens reference))({ideal}) == ideal matrix(reference, {{{{{generators}}}}})"
        )
    },
    entry: |list, index| format!("{list}#{index}"),
    truth: |truth| truth.to_string(),
    preimage: (
        "cubic = minors(2, matrix {(gens clSource)_{0,1,2}, (gens clSource)_{1,2,3}});",
        "preimage(map(clSource, clTarget, gens clCoordinates), cubic) == clIdeals#0",
    ),
    scope: str::to_string,
};

/// A script for one system that prints `ok` for each of its checks.
struct Script {
    system: System,
    folder: TempDir,
    text: String,
    checks: usize,
}

fn items(list: &Value) -> impl Iterator<Item = (usize, &Value)> {
    list.as_array().into_iter().flatten().enumerate()
}

impl Script {
    /// Loads the answer of `command` on `input`, and compares it with `json`, whose names the system can read.
    fn compare(&mut self, input: &str, command: &str, json: &Value, more: Option<(&str, &str)>) {
        let System { format, load, check, reference, equal, entry, truth, scope, .. } = self.system;
        let file = format!("answer{}", self.checks);
        std::fs::write(
            self.folder.path().join(&file),
            piped(input, &format!("{command} --format {format}")).ok(),
        )
        .unwrap();

        let mut ideals = Vec::from_iter(json.get("ideal").map(|ideal| ("clIdeal".to_string(), ideal)));
        ideals.extend(items(&json["ideals"]).map(|(k, ideal)| (entry("clIdeals", k), ideal)));
        let mut values = Vec::new();
        for (index, secant) in items(&json["secants"]) {
            ideals.extend([
                (entry("clCones", index), &secant["cone"]),
                (entry("clLoci", index), &secant["locus"]),
            ]);
            values.push((entry("clKs", index), &secant["k"]));
        }
        for (index, locus) in items(&json["loci"]) {
            ideals.push((entry("clIdeals", index), &locus["ideal"]));
            values.push((entry("clKs", index), &locus["k"]));
        }
        ideals.extend(items(&json["components"]).map(|(at, ideal)| (entry("clComponents", at), ideal)));
        let nested = [
            ("secants", "cone_components", "clConeComponents"),
            ("secants", "locus_components", "clLocusComponents"),
            ("loci", "components", "clComponents"),
        ];
        for (table, key, name) in nested {
            for (index, row) in items(&json[table]) {
                ideals.extend(items(&row[key]).map(|(at, ideal)| (entry(&entry(name, index), at), ideal)));
            }
        }
        for (l, row) in items(&json["table"]) {
            ideals.extend(items(row).map(|(k, ideal)| (entry(&entry("clTable", l), k), ideal)));
        }
        for (j, row) in items(&json["betti"]) {
            values.extend(items(row).map(|(i, number)| (entry(&entry("clBetti", j), i), number)));
        }
        values.extend(items(&json["numerator"]).map(|(index, value)| (entry("clNumerator", index), value)));
        values.extend(
            items(&json["isomorphisms"]).map(|(index, value)| (entry("clIsomorphisms", index), value)),
        );
        let keys = "proved index length base_multiplicity k0 predicted_length clever up_to dimension degree regularity depth";
        for key in keys.split(' ') {
            let name: String = key.split('_').map(|word| word[..1].to_uppercase() + &word[1..]).collect();
            values.extend(json.get(key).map(|value| (format!("cl{name}"), value)));
        }

        let in_target = json.get("coordinates").is_some() && json["problem"]["ambient"] != true;
        let (ring, variables): (_, Vec<_>) = if in_target {
            ("clTarget", items(&json["coordinates"]).filter_map(|(_, c)| c["name"].as_str()).collect())
        } else {
            ("clSource", items(&json["variables"]).filter_map(|(_, name)| name.as_str()).collect())
        };
        let mut body = vec![load(&file)];
        let literal = |value: &Value| value.as_bool().map_or(value.to_string(), truth);
        body.extend(values.iter().map(|(name, value)| check(&format!("{name} == {}", literal(value)))));
        body.extend(more.map(|(statements, condition)| format!("{statements}\n{}", check(condition))));
        body.push(reference(ring, &variables.join(","), &json["characteristic"]));
        for (name, ideal) in &ideals {
            body.push(check(&equal(ring, name, &[vec!["0"], generators(ideal)].concat().join(","))));
        }
        self.checks += values.len() + ideals.len() + usize::from(more.is_some());
        writeln!(self.text, "{}", scope(&body.join("\n"))).unwrap();
    }

    fn new(system: System) -> Self {
        let preimage = system.preimage;
        let mut script =
            Self { system, folder: tempfile::tempdir().unwrap(), text: String::new(), checks: 0 };
        let mut plain = |input: &str, command| script.compare(input, command, &answer(input, command), None);
        for command in COMMANDS {
            plain(&input_for(command), command);
        }
        plain(CUBIC, "pei --centre 2,-3,5,1 --char 2147483647");
        plain(CUBIC, "gb --order elim:4");
        plain("x\n0\n0", "gb");
        plain("x,y\n0\nx^2-1,x*y-3,y", "gb");
        plain(&conelift("make ci 3 2 5").ok(), "project --centre 1234567,-7654321,1,99991 --ambient");
        for names in NAMES {
            let rename = |c: char| "abcd".find(c).map_or(c.to_string(), |index| names[index].into());
            let input: String = CUBIC.chars().map(rename).collect();
            for (command, more) in
                [("pei --centre -1/2,3,0,5", Some(preimage)), ("secant --centre 1,2,3,5", None)]
            {
                script.compare(&input, command, &answer(CUBIC, command), more);
            }
        }
        script
    }

    /// Adds checks that the ring has the order and the exponents of a basis, given by the text of its last lead.
    fn with_leads(mut self, last_lead: &str) -> Self {
        let leads = [
            ("lex", "x-y^2,z", "x"),
            ("elim:1", "x-y^2,z", "x"),
            ("grevlex", "x^60000*y^60000,z", "x^60000*y^60000"),
        ];
        for (order, polys, lead) in leads {
            let System { format, load, check, scope, .. } = self.system;
            let text =
                piped(format!("x,y,z\n0\n{polys}"), &format!("gb --order {order} --format {format}")).ok();
            let file = format!("answer{}", self.checks);
            std::fs::write(self.folder.path().join(&file), text).unwrap();
            let body = format!("{}\n{}", load(&file), check(&format!("{last_lead} == {lead}")));
            writeln!(self.text, "{}", scope(&body)).unwrap();
            self.checks += 1;
        }
        self
    }

    fn run(self, program: &str, flags: &[&str], before: &str, after: &str) {
        std::fs::write(self.folder.path().join("script"), format!("{before}\n{}{after}\n", self.text))
            .unwrap();
        let run = Run::of(Command::new(program).current_dir(&self.folder).args(flags).arg("script"), "");
        assert_eq!(run.ok(), "ok\n".repeat(self.checks));
    }
}

#[test]
fn singular_reads_every_answer() {
    if installed("Singular") {
        let same =
            "proc same(ideal i, ideal j) { return(size(reduce(i,std(j))) + size(reduce(j,std(i))) == 0); }";
        Script::new(SINGULAR).with_leads("lead(clIdeal[2])").run(
            "Singular",
            &["-q", "--no-rc"],
            same,
            "quit;",
        );
    }
}

#[test]
fn macaulay2_reads_every_answer() {
    if installed("M2") {
        Script::new(MACAULAY2).with_leads("leadTerm clIdeal_1").run("M2", &["--script"], "", "exit 0");
    }
}

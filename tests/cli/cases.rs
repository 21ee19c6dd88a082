//! The cases of `data/cases`, which `data/README.md` describes. Polynomials are compared by a parser of their own.

use std::collections::BTreeMap;
use std::process::Command;

use num_bigint::BigInt;
use serde::Deserialize;
use serde_json::value::RawValue;

use crate::support::{BINARY, Run, data};

#[derive(Deserialize)]
struct Case {
    name: String,
    input: String,
    args: Vec<String>,
    file: Option<String>,
    encoding: Option<String>,
    #[serde(default)]
    others: BTreeMap<String, String>,
    expect: Option<Box<RawValue>>,
    refused: Option<Vec<String>>,
    #[serde(default)]
    may_refuse: bool,
}

type Object<'a> = BTreeMap<String, &'a RawValue>;
type Monomial = BTreeMap<String, u32>;
/// The numerator and denominator of each coefficient.
type Terms = BTreeMap<Monomial, (BigInt, BigInt)>;

fn parse<'a, T: Deserialize<'a>>(raw: &'a RawValue) -> Result<T, String> {
    serde_json::from_str(raw.get()).map_err(|error| error.to_string())
}

/// The terms of an expanded polynomial.
fn terms(text: &str, rename: &BTreeMap<String, String>) -> Terms {
    let text = text.replace(' ', "").replace('-', "+-1*");
    let term = |term: &str| {
        let (mut monomial, mut above, mut below) = (Monomial::new(), BigInt::from(1), BigInt::from(1));
        for factor in term.split('*') {
            if factor.starts_with(|c: char| c.is_alphabetic() || c == '_') {
                let (name, exponent) = factor.split_once('^').unwrap_or((factor, "1"));
                let name = rename.get(name).map_or(name, String::as_str);
                *monomial.entry(name.into()).or_default() += exponent.parse::<u32>().unwrap();
            } else {
                let (numerator, denominator) = factor.split_once('/').unwrap_or((factor, "1"));
                above *= numerator.parse::<BigInt>().unwrap();
                below *= denominator.parse::<BigInt>().unwrap();
            }
        }
        (monomial, (above, below))
    };
    text.split('+').filter(|term| !term.is_empty()).map(term).collect()
}

/// How an answer is compared with what a case expects.
struct Comparison {
    characteristic: u32,
    /// The expected name of each target coordinate of the answer.
    rename: BTreeMap<String, String>,
}

impl Comparison {
    /// Whether `a` is `above / below` times `b`.
    fn is_multiple(&self, a: &Terms, b: &Terms, (above, below): (BigInt, BigInt)) -> bool {
        let agree = |((p, q), (r, s)): (&(BigInt, BigInt), &(BigInt, BigInt))| {
            let gap = p * s * &below - r * q * &above;
            (if self.characteristic == 0 { gap } else { gap % self.characteristic }) == BigInt::ZERO
        };
        a.keys().eq(b.keys()) && a.values().zip(b.values()).all(agree)
    }

    fn proportional(&self, a: &Terms, b: &Terms) -> bool {
        let firsts = a.values().next().zip(b.values().next());
        firsts.is_some_and(|((p, q), (r, s))| self.is_multiple(a, b, (p * s, q * r)))
    }

    fn same_generators(&self, want: &RawValue, got: &RawValue) -> Result<bool, String> {
        let mut got: Vec<Terms> = parse::<Vec<String>>(got)?.iter().map(|f| terms(f, &self.rename)).collect();
        for wanted in parse::<Vec<String>>(want)? {
            let wanted = terms(&wanted, &BTreeMap::new());
            let Some(index) = got.iter().position(|f| self.proportional(&wanted, f)) else {
                return Ok(false);
            };
            got.swap_remove(index);
        }
        Ok(got.is_empty())
    }

    /// Checks that `got` has all that `want` has.
    fn check(&self, key: &str, want: &RawValue, got: &RawValue) -> Result<(), String> {
        let same = match (key, want.get().as_bytes()[0]) {
            ("name", _) => true,
            ("generators", _) => self.same_generators(want, got)?,
            ("form", _) => {
                let form = |raw| parse::<String>(raw).map(|text| terms(&text, &BTreeMap::new()));
                self.is_multiple(&form(want)?, &form(got)?, (1.into(), 1.into()))
            }
            (_, b'{') => {
                let got: Object = parse(got)?;
                for (inner, want) in parse::<Object>(want)? {
                    let got = got.get(&inner).ok_or(format!("{key}.{inner} is missing"))?;
                    self.check(&inner, want, got).map_err(|fault| format!("{key}.{fault}"))?;
                }
                true
            }
            (_, b'[') => {
                let (want, got): (Vec<&RawValue>, Vec<&RawValue>) = (parse(want)?, parse(got)?);
                for (index, (want, got)) in want.iter().zip(&got).enumerate() {
                    self.check(&format!("{key}[{index}]"), want, got)?;
                }
                want.len() == got.len()
            }
            _ => want.get() == got.get(),
        };
        if same { Ok(()) } else { Err(format!("{key}: wanted {:.150}, got {:.150}", want.get(), got.get())) }
    }
}

#[derive(Deserialize)]
struct Frame {
    #[serde(default)]
    characteristic: u32,
    #[serde(default)]
    coordinates: Vec<Coordinate>,
}

#[derive(Deserialize)]
struct Coordinate {
    name: String,
}

fn compare(want: &RawValue, answer: &str) -> Result<(), String> {
    let got: &RawValue = serde_json::from_str(answer).map_err(|error| error.to_string())?;
    let (wanted, found): (Frame, Frame) = (parse(want)?, parse(got)?);
    let names = |frame: Frame| frame.coordinates.into_iter().map(|coordinate| coordinate.name);
    let characteristic = wanted.characteristic;
    Comparison { characteristic, rename: names(found).zip(names(wanted)).collect() }
        .check("answer", want, got)
}

fn encoded(text: &str, encoding: Option<&str>) -> Vec<u8> {
    match encoding {
        None | Some("utf-8") => text.into(),
        Some("utf-16") => {
            [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
        }
        Some(label) => encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(text).0.into(),
    }
}

fn check(case: &Case) -> Result<(), String> {
    let folder = tempfile::tempdir().unwrap();
    let file = case.file.as_deref().unwrap_or("input.ms");
    std::fs::write(folder.path().join(file), encoded(&case.input, case.encoding.as_deref())).unwrap();
    case.others.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let mut command = Command::new(BINARY);
    command.current_dir(&folder).args([&case.args[0], file]).args(&case.args[1..]).args(["--format", "json"]);
    let run = Run::of(&mut command, "");
    let message = run.stderr.replace(file, "").to_lowercase();
    match (&case.expect, &case.refused, run.status) {
        (Some(expect), None, Some(0)) => compare(expect, &run.stdout),
        (Some(_), None, Some(2)) if case.may_refuse => Ok(()),
        (None, Some(words), Some(2)) if words.iter().all(|word| message.contains(&word.to_lowercase())) => {
            Ok(())
        }
        _ => Err(format!("exit status {:?}, message {:?}", run.status, run.stderr)),
    }
}

fn all_hold(file: &str) {
    let cases: Vec<Case> = serde_json::from_str(&data(file)).unwrap();
    let fault = |case: &Case| check(case).err().map(|fault| format!("{}: {fault}", case.name));
    let faults: Vec<String> = cases.iter().filter_map(fault).collect();
    assert!(!cases.is_empty() && faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn engine() {
    all_hold("cases/engine.json");
}

#[test]
fn geometry() {
    all_hold("cases/geometry.json");
}

#[test]
fn input() {
    all_hold("cases/input.json");
}

#[test]
fn scripts() {
    all_hold("cases/scripts.json");
}

#[test]
fn workflow() {
    all_hold("cases/workflow.json");
}

#[test]
fn radicals() {
    all_hold("cases/radicals.json");
}

#[test]
fn the_comparison_tells_right_from_wrong() {
    let want = r#"{"ideal": {"generators": ["x-2*y", "z^2"], "degree": 15625000000000000000000}}"#;
    let holds = |answer: &str| compare(serde_json::from_str(want).unwrap(), answer).is_ok();
    assert!(holds(&want.replace(r#""x-2*y", "z^2""#, r#""z*z", "y-1/2*x""#)));
    for (old, new) in
        [("2*y", "3*y"), ("z^2", "z"), (", \"z^2\"", ""), ("]", ", \"y\"]"), ("00}", "01}"), ("deg", "")]
    {
        assert!(!holds(&want.replace(old, new)), "{old} -> {new}");
    }
}

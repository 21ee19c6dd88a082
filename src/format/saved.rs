//! Reads a saved JSON answer strictly, and compares its claims with a fresh one.

use std::fmt;
use std::sync::Arc;

use rayon::prelude::*;
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::Notation;
use super::grammar::{self, Grammar};
use super::object::{Borrowed, Object, cause, excerpt, no_answer};
use super::task_text::{TaskText, forms_of};
use super::write::{Json, claims};
use crate::poly::RawPoly;
use crate::task::{Answer, Detail, Side, Task};
use crate::{Error, Ideal, Point, Polynomial, Projection, RationalMap, Result, Ring};

/// A saved answer. Its claims stay in the text until they are compared.
pub(crate) struct Saved<'a> {
    pub(crate) input: Ideal,
    pub(crate) task: Task,
    pub(crate) detail: Detail,
    claims: Object<'a>,
}

impl<'a> Saved<'a> {
    /// Reads the problem of an answer. A text that states none is an [`Error::Input`].
    pub(crate) fn read(text: &'a str) -> Result<Self> {
        let mut all = Object::of_answer(text)?;
        all.take::<bool>("proved")?;
        let ring = Ring::new(all.take::<Vec<String>>("variables")?, all.take("characteristic")?)?;
        let mut problem: Object = all.take("problem")?;
        let generators: Vec<Borrowed> = problem.take("generators")?;
        let generators = polynomials("generators", generators.iter().map(|text| &*text.0), &ring)?;
        let mut flag = |key| problem.take_any(key).map(|flag| flag.unwrap_or(false));
        let detail = Detail { invariants: flag("invariants")?, minimal: flag("minimal")? };
        let mut flags = serde_json::Map::new();
        while let Some(key) = problem.0.keys().next().cloned() {
            let value = problem.take(&key)?;
            check_points(&key, &value)?;
            flags.insert(key, value);
        }
        if flags.insert("command".into(), all.take("command")?).is_some() {
            return Err(no_answer("in `problem`, unknown field `command`"));
        }
        let flags = Value::from(flags);
        let task =
            TaskText::deserialize(&flags).map_err(|e| no_answer(format!("in `problem`, {}", cause(&e))))?;
        let task = read_task(&task, &flags, &ring)?;
        Ok(Self { input: Ideal::from_polys(ring, generators), task, detail, claims: all })
    }

    /// Fails with an [`Error::Proof`] at the first claim that is not the one of `answer`.
    pub(crate) fn compare(&self, answer: &Answer) -> Result<()> {
        compare_objects("", self.claims.clone(), &claims(answer))
    }
}

fn unreadable(place: impl fmt::Display, error: &Error) -> Error {
    no_answer(format!("in `problem.{place}`, {error}"))
}

/// The generators of an ideal in the problem.
fn polynomials<'a>(key: &str, texts: impl Iterator<Item = &'a str>, ring: &Ring) -> Result<Vec<RawPoly>> {
    let grammar = Grammar::new(ring);
    let read = |(index, text)| match grammar.polynomial(text) {
        Ok(poly) => Ok(poly.normalised(ring.field())),
        Err(error) => Err(unreadable(format!("{key}[{index}]"), &error)),
    };
    texts.enumerate().map(read).collect()
}

/// A task reads its points as the command line does, which takes more than a saved answer may have.
fn check_points(key: &str, value: &Value) -> Result<()> {
    let check = |place: String, point: &Value| {
        point.as_str().map_or(Ok(()), grammar::check_point).map_err(|error| unreadable(place, &error))
    };
    match (key, value) {
        ("centres", Value::Array(points)) => {
            points.iter().enumerate().try_for_each(|(index, point)| check(format!("{key}[{index}]"), point))
        }
        ("through", point) => check(key.into(), point),
        _ => Ok(()),
    }
}

/// Reads the strings of a task that are not points.
fn read_task(text: &TaskText, flags: &Value, ring: &Ring) -> Result<Task> {
    if flags.get("order").is_some_and(|order| *order != text.order().to_string()) {
        return Err(no_answer(format!("in `problem.order`, the order is written {}", text.order())));
    }
    let centres: Vec<Point> = text.centres().iter().map(|centre| centre.0.clone()).collect();
    let forms = |key: &str, side, texts: &Vec<String>| {
        let ring = match side {
            Side::Source => ring.clone(),
            Side::Target => match Projection::new(ring, &centres) {
                Ok(projection) => projection.target().clone(),
                // Solving the problem begins with the projection, and so tells what is wrong with the centres.
                Err(_) => return Ok(Vec::new()),
            },
        };
        Ok(Polynomial::share(&ring, &Arc::new(polynomials(key, texts.iter().map(String::as_str), &ring)?)))
    };
    text.convert(|point| point.0.clone(), forms, |texts| read_map(texts, ring))
}

/// The forms of a map keep their scale and may have fractions, so they have to be spelt as they are written.
fn read_map(texts: &[String], ring: &Ring) -> Result<RationalMap> {
    let map = RationalMap::parse(ring, &texts.join(", ")).map_err(|error| unreadable("map", &error))?;
    let written = forms_of(&map);
    match (0..texts.len().max(written.len())).find(|&index| texts.get(index) != written.get(index)) {
        Some(index) => {
            Err(no_answer(format!("in `problem.map[{index}]`, the form is not as conelift writes it")))
        }
        None => Ok(map),
    }
}

fn wrong(place: &str, reason: impl fmt::Display) -> Error {
    Error::Proof(format!("the answer is wrong at {place}: {reason}"))
}

fn parse<'a, T: Deserialize<'a>>(place: &str, saved: &'a RawValue) -> Result<T> {
    serde_json::from_str(saved.get()).map_err(|error| wrong(place, cause(&error)))
}

fn compare_objects(prefix: &str, Object(mut saved): Object, right: &[(String, Json)]) -> Result<()> {
    for (key, node) in right {
        let place = format!("{prefix}{key}");
        compare(&place, saved.remove(key).ok_or_else(|| wrong(&place, "it is missing"))?, node)?;
    }
    match saved.keys().next() {
        Some(key) => {
            Err(wrong(&format!("{prefix}{}", excerpt(key).escape_debug()), "it does not belong here"))
        }
        None => Ok(()),
    }
}

fn compare(place: &str, saved: &RawValue, right: &Json) -> Result<()> {
    let differs =
        |right: &str| wrong(place, format!("it is {}, not {}", excerpt(right), excerpt(saved.get())));
    match right {
        Json::Literal(text) if saved.get() == text => Ok(()),
        Json::Literal(text) => Err(differs(text)),
        Json::String(text) if parse::<String>(place, saved)? == *text => Ok(()),
        Json::String(text) => Err(differs(&format!("\"{text}\""))),
        Json::Object(fields) => compare_objects(&format!("{place}."), parse(place, saved)?, fields),
        Json::List(nodes) => {
            let items: Vec<&RawValue> = parse(place, saved)?;
            compare_lengths(place, items.len(), nodes.len())?;
            let mut pairs = items.into_iter().zip(nodes).enumerate();
            pairs.try_for_each(|(index, (item, node))| compare(&format!("{place}[{index}]"), item, node))
        }
        Json::Polys(ring, polys) => {
            let texts: Vec<Borrowed> = parse(place, saved)?;
            compare_lengths(place, texts.len(), polys.len())?;
            let (grammar, polys) = (Grammar::new(ring), polys.at_hand().ok_or_else(Error::contradiction)?);
            let fault = texts.par_iter().enumerate().find_map_first(|(index, text)| {
                difference(grammar.polynomial(&text.0), &polys.get(index), ring)
                    .map(|reason| wrong(&format!("{place}[{index}]"), reason))
            });
            fault.map_or(Ok(()), Err)
        }
    }
}

fn compare_lengths(place: &str, saved: usize, right: usize) -> Result<()> {
    let fault = match saved.cmp(&right) {
        std::cmp::Ordering::Equal => return Ok(()),
        std::cmp::Ordering::Less => "missing",
        std::cmp::Ordering::Greater => "extra",
    };
    Err(wrong(place, format!("the list has length {right}, not {saved}: {} {fault}", saved.abs_diff(right))))
}

/// Why a saved text is not the polynomial `right`. It is read, so that the writer's decimal table is not trusted.
fn difference(saved: Result<RawPoly>, right: &RawPoly, ring: &Ring) -> Option<String> {
    let saved = match saved {
        Ok(saved) => saved,
        Err(error) => return Some(format!("it cannot be read: {error}")),
    };
    if saved == *right {
        return None;
    }
    // The reader sorts by grevlex, which need not be the order of the basis.
    let right = right.clone().sorted(crate::poly::TermOrder::GREVLEX);
    let at = (0..saved.len().max(right.len())).find(|&at| saved.terms().get(at) != right.terms().get(at))?;
    let notation = Notation::plain(ring.variables());
    let spell = |term: &(_, _)| notation.polynomial(&RawPoly::from_sorted(vec![term.clone()]));
    let show = |poly: &RawPoly| poly.terms().get(at).map_or("nothing".into(), |term| excerpt(&spell(term)));
    Some(match (saved.terms().get(at), right.terms().get(at)) {
        (Some(saved_term), Some(right_term)) if saved_term.0 == right_term.0 => {
            let monomial = notation.polynomial(&RawPoly::monomial(right_term.0.clone()));
            let (saved, right) = (excerpt(&saved_term.1.to_string()), excerpt(&right_term.1.to_string()));
            let values =
                if saved == right { "wrong in a late digit".into() } else { format!("{right}, not {saved}") };
            format!("the coefficient of {monomial} is {values}")
        }
        _ => format!("term {} is {}, not {}", at + 1, show(&right), show(&saved)),
    })
}

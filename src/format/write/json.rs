//! The JSON answer, as a tree that is both written and compared with a saved answer.

use std::sync::Arc;

use serde_json::Value;

use super::Document;
use super::document::join;
use super::points::spelt;
use crate::format::object::FORMAT_VERSION;
use crate::format::{Notation, task_text};
use crate::run::Listing;
use crate::task::{Answer, Datum, NamedIdeal, Points, Size, Univariate};
use crate::{Error, Result, Ring};

/// A JSON value whose polynomials are not spelt out.
#[derive(Debug)]
pub(crate) enum Json<'a> {
    /// An integer of any size, a truth value or null, as it is written.
    Literal(String),
    String(String),
    Polys(&'a Ring, Listing<'a>),
    List(Vec<Self>),
    Object(Fields<'a>),
}

type Fields<'a> = Vec<(String, Json<'a>)>;

fn literal<'a>(value: impl ToString) -> Json<'a> {
    Json::Literal(value.to_string())
}

fn list<'a, T>(items: impl IntoIterator<Item = T>, node: impl Fn(T) -> Json<'a>) -> Json<'a> {
    Json::List(items.into_iter().map(node).collect())
}

fn fields<'a, const N: usize>(fields: [(&str, Json<'a>); N]) -> Fields<'a> {
    fields.into_iter().map(|(key, node)| (key.into(), node)).collect()
}

fn size_fields<'a>(size: &Size) -> Fields<'a> {
    fields([("dimension", literal(size.dimension)), ("degree", literal(&size.degree))])
}

pub(super) fn answer(answer: &Answer) -> Result<Document<'_>> {
    let ring = answer.input.ring();
    let mut problem = fields([("generators", Json::Polys(ring, answer.input.polys().into()))]);
    if let Value::Object(mut flags) =
        serde_json::to_value(task_text::spell(&answer.task)).map_err(|e| Error::Io(e.to_string()))?
    {
        flags.remove("command");
        flags.extend(answer.detail.invariants.then(|| ("invariants".into(), true.into())));
        flags.extend(answer.detail.minimal.then(|| ("minimal".into(), true.into())));
        flags.sort_keys();
        problem.extend(flags.into_iter().map(|(key, value)| (key, from_value(value))));
    }
    let mut all = fields([
        ("format", literal(FORMAT_VERSION)),
        ("command", Json::String(answer.task.command().into())),
        ("characteristic", literal(ring.characteristic())),
        ("proved", literal(answer.is_proved())),
        ("variables", list(ring.variables().to_vec(), Json::String)),
        ("problem", Json::Object(problem)),
    ]);
    all.extend(claims(answer));
    let mut document = Document::default();
    lay_out(&Json::Object(all), "\n", &mut document);
    document.text("\n");
    Ok(document)
}

fn from_value<'a>(value: Value) -> Json<'a> {
    match value {
        Value::Array(items) => list(items, from_value),
        other => literal(other),
    }
}

/// The keys of an answer that follow from its problem.
pub(crate) fn claims(answer: &Answer) -> Fields<'_> {
    let mut all = Vec::new();
    if let Some(target) = &answer.target {
        let notation = Notation::plain(answer.input.ring().variables());
        let coordinates = list(target.ring.variables().iter().zip(&target.forms), |(name, form)| {
            let form = notation.form(form);
            Json::Object(fields([("name", Json::String(name.clone())), ("form", Json::String(form))]))
        });
        all.extend(fields([("coordinates", coordinates)]));
    }
    all.extend(named(answer.ring(), answer.description.findings()));
    all
}

fn named<'a>(ring: &'a Ring, data: impl Iterator<Item = (&'a str, &'a Datum)>) -> Fields<'a> {
    let present = data.filter(|(_, datum)| !matches!(datum, Datum::Omitted));
    present.map(|(name, datum)| (name.into(), from_datum(ring, datum))).collect()
}

fn from_datum<'a>(ring: &'a Ring, datum: &'a Datum) -> Json<'a> {
    match datum {
        Datum::Truth(truth) => literal(truth),
        Datum::Integer(number) => literal(number),
        Datum::Undefined | Datum::Omitted => literal("null"),
        Datum::Univariate(polynomial) => univariate(polynomial),
        Datum::Ideal(ideal) => from_ideal(ring, ideal),
        Datum::List(items) => list(items, |item| from_datum(ring, item)),
        Datum::Table { columns, rows } => {
            list(rows, |row| Json::Object(named(ring, columns.iter().map(|[name, _]| *name).zip(row))))
        }
    }
}

fn univariate<'a>(polynomial: &Univariate) -> Json<'a> {
    Json::String(Notation::plain(&["t".into()]).univariate(polynomial))
}

fn from_ideal<'a>(ring: &'a Ring, ideal: &'a NamedIdeal) -> Json<'a> {
    let mut all = Vec::new();
    all.extend(ideal.polynomial.is_none().then(|| ("generators".into(), Json::Polys(ring, ideal.forms()))));
    all.extend(
        ideal.generator_degrees.iter().map(|degrees| ("generator_degrees".into(), list(degrees, literal))),
    );
    all.extend(ideal.size.iter().flat_map(size_fields));
    all.extend(ideal.polynomial.iter().map(|polynomial| ("polynomial".into(), univariate(polynomial))));
    all.extend(ideal.shape.map(|shape| ("shape".into(), Json::String(shape.to_string()))));
    all.extend(ideal.points.iter().flat_map(from_points));
    Json::Object(all)
}

fn from_points<'a>(found: &Points) -> Fields<'a> {
    let (points, characteristic) = match found {
        Points::Rational { point, .. } => return fields([("point", Json::String(point.to_string()))]),
        Points::Conjugate { points, characteristic, .. } => (points, *characteristic),
    };
    let notation = Notation::plain(&["t".into()]);
    let polynomial = |poly: &Vec<_>| Json::String(spelt(poly, &notation));
    let general = if characteristic == 0 { "Q(t)".into() } else { format!("F_{characteristic}(t)") };
    let mut all = fields([
        ("field", Json::String(found.quadratic_field().unwrap_or(general))),
        ("minimal_polynomial", polynomial(&points.minimal_polynomial)),
        ("coordinates", list(&points.coordinates, polynomial)),
        ("denominator", polynomial(&points.denominator)),
    ]);
    if characteristic == 0 {
        let point = |point: &Vec<[String; 2]>| list(point, |parts| list(parts.clone(), Json::String));
        all.extend(fields([
            ("real_points", literal(points.real_points)),
            ("approximations", list(&points.approximations, point)),
        ]));
    }
    all
}

/// The text of a node that has no parts.
fn scalar(node: &Json) -> Option<String> {
    match node {
        Json::Literal(text) => Some(text.clone()),
        Json::String(text) => Some(Value::from(text.as_str()).to_string()),
        _ => None,
    }
}

/// The text of a node that goes on one line: a scalar, or a list or object of scalars.
fn flat(node: &Json) -> Option<String> {
    let field = |(key, node): &(String, Json)| Some(format!("\"{key}\": {}", scalar(node)?));
    match node {
        Json::Polys(_, polys) if polys.is_empty() => Some("[]".into()),
        Json::List(items) => {
            Some(format!("[{}]", join(items.iter().map(scalar).collect::<Option<Vec<_>>>()?, ", ")))
        }
        Json::Object(all) => {
            Some(format!("{{{}}}", join(all.iter().map(field).collect::<Option<Vec<_>>>()?, ", ")))
        }
        _ => scalar(node),
    }
}

/// `outer` begins a line at the depth of the node.
fn lay_out<'a>(node: &Json<'a>, outer: &str, document: &mut Document<'a>) {
    if let Some(text) = flat(node) {
        document.text(text);
        return;
    }
    let inner = format!("{outer} ");
    match node {
        // No name of a variable has a character that JSON escapes.
        Json::Polys(ring, polys) => {
            let notation = Arc::new(Notation::plain(ring.variables()));
            document.text(format!("[{inner}\"")).polys(*polys, &notation, &format!("\",{inner}\""));
            document.text(format!("\"{outer}]"));
        }
        Json::List(items) => {
            for (index, item) in items.iter().enumerate() {
                lay_out(item, &inner, document.text(if index == 0 { "[" } else { "," }).text(&inner));
            }
            document.text(outer).text("]");
        }
        Json::Object(all) => {
            for (index, (key, item)) in all.iter().enumerate() {
                document.text(if index == 0 { "{" } else { "," }).text(format!("{inner}\"{key}\": "));
                lay_out(item, &inner, document);
            }
            document.text(outer).text("}");
        }
        Json::Literal(_) | Json::String(_) => {}
    }
}

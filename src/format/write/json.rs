//! The JSON answer, as a tree that is both written and compared with a saved answer.

use std::sync::Arc;

use serde_json::Value;

use super::document::join;
use super::{Document, Notation};
use crate::format::answer::{Basis, SecantBases, Size, predicted_length};
use crate::format::{Answer, Claims};
use crate::geometry::Step;
use crate::poly::Poly;
use crate::{Error, Result, Ring};

/// The version of the format. It rises when a reader of the last one could be misled.
pub(crate) const FORMAT_VERSION: u64 = 1;

/// A JSON value whose polynomials are not spelt out.
#[derive(Debug)]
pub(crate) enum Node<'a> {
    /// An integer of any size, a truth value or null, as it is written.
    Literal(String),
    String(String),
    Polys(&'a Ring, &'a [Poly]),
    List(Vec<Self>),
    Object(Fields<'a>),
}

type Fields<'a> = Vec<(String, Node<'a>)>;

fn literal<'a>(value: impl ToString) -> Node<'a> {
    Node::Literal(value.to_string())
}

fn optional<'a>(value: Option<impl ToString>) -> Node<'a> {
    value.map_or_else(|| literal("null"), literal)
}

fn list<'a, T>(items: impl IntoIterator<Item = T>, node: impl Fn(T) -> Node<'a>) -> Node<'a> {
    Node::List(items.into_iter().map(node).collect())
}

fn fields<'a, const N: usize>(fields: [(&str, Node<'a>); N]) -> Fields<'a> {
    fields.into_iter().map(|(key, node)| (key.into(), node)).collect()
}

fn size_fields<'a>(size: &Size) -> Fields<'a> {
    fields([("dimension", literal(size.dimension)), ("degree", literal(&size.degree))])
}

pub(super) fn answer(answer: &Answer) -> Result<Document<'_>> {
    let ring = answer.input.ring();
    let mut problem = fields([("generators", Node::Polys(ring, answer.input.polys()))]);
    if let Value::Object(mut flags) =
        serde_json::to_value(&answer.task).map_err(|e| Error::Io(e.to_string()))?
    {
        flags.remove("command");
        flags.sort_keys();
        problem.extend(flags.into_iter().map(|(key, value)| (key, from_value(value))));
    }
    let mut all = fields([
        ("format", literal(FORMAT_VERSION)),
        ("command", Node::String(answer.task.command().into())),
        ("characteristic", literal(ring.characteristic())),
        ("proved", literal(answer.input.is_proved())),
        ("variables", list(ring.variables().to_vec(), Node::String)),
        ("problem", Node::Object(problem)),
    ]);
    all.extend(claims(answer));
    let mut document = Document::default();
    lay_out(&Node::Object(all), "\n", &mut document);
    document.text("\n");
    Ok(document)
}

fn from_value<'a>(value: Value) -> Node<'a> {
    match value {
        Value::Array(items) => list(items, from_value),
        other => literal(other),
    }
}

/// The keys of an answer that follow from its problem.
pub(crate) fn claims(answer: &Answer) -> Fields<'_> {
    let mut all = Vec::new();
    if let Some(projection) = &answer.projection {
        let notation = Notation::plain(projection.source().variables());
        let coordinates =
            list(projection.target().variables().iter().zip(projection.forms()), |(name, form)| {
                let form = notation.linear_form(form);
                Node::Object(fields([("name", Node::String(name.clone())), ("form", Node::String(form))]))
            });
        all.extend(fields([("coordinates", coordinates)]));
    }
    let node = |basis| basis_node(answer.ring(), basis);
    all.extend(match &answer.claims {
        Claims::Ideal(ideal) => fields([("ideal", node(ideal))]),
        Claims::Saturation { ideal, index } => fields([("index", literal(index)), ("ideal", node(ideal))]),
        Claims::Chain { ideals, steps } if steps.is_empty() => fields([("ideals", list(ideals, node))]),
        Claims::Chain { ideals, steps } => {
            let isomorphisms = steps.iter().map(Step::is_isomorphism);
            fields([("isomorphisms", list(isomorphisms, literal)), ("ideals", list(ideals, node))])
        }
        Claims::Secants(secants) => {
            let secant = list(secants, |SecantBases { k, cone, locus }| {
                Node::Object(fields([("k", literal(k)), ("cone", node(cone)), ("locus", node(locus))]))
            });
            fields([("secants", secant)])
        }
        Claims::Length(length) => fields([("length", literal(length))]),
        Claims::Multiplicities(sides) => fields([
            ("length", literal(&sides.length)),
            ("base_multiplicity", literal(&sides.base_multiplicity)),
            ("k0", optional(sides.k0)),
            ("predicted_length", optional(predicted_length(sides))),
        ]),
        Claims::Clever(None) => fields([("clever", literal(false))]),
        Claims::Clever(Some(table)) => {
            fields([("clever", literal(true)), ("table", list(table, |row| list(row, node)))])
        }
        Claims::Hilbert { size, numerator, polynomial } => {
            let polynomial = Node::String(Notation::plain(&["t".into()]).univariate(polynomial));
            let mut all = size_fields(size);
            all.extend(fields([("numerator", list(numerator, literal)), ("polynomial", polynomial)]));
            all
        }
    });
    all
}

fn basis_node<'a>(ring: &'a Ring, basis: &'a Basis) -> Node<'a> {
    let mut all = fields([("generators", Node::Polys(ring, &basis.polys))]);
    all.extend(basis.size.iter().flat_map(size_fields));
    all.extend(basis.shape.map(|shape| ("shape".into(), Node::String(shape.to_string()))));
    Node::Object(all)
}

/// The text of a node that has no parts.
fn scalar(node: &Node) -> Option<String> {
    match node {
        Node::Literal(text) => Some(text.clone()),
        Node::String(text) => Some(Value::from(text.as_str()).to_string()),
        _ => None,
    }
}

/// The text of a node that goes on one line: a scalar, or a list or object of scalars.
fn flat(node: &Node) -> Option<String> {
    let field = |(key, node): &(String, Node)| Some(format!("\"{key}\": {}", scalar(node)?));
    match node {
        Node::Polys(_, []) => Some("[]".into()),
        Node::List(items) => {
            Some(format!("[{}]", join(items.iter().map(scalar).collect::<Option<Vec<_>>>()?, ", ")))
        }
        Node::Object(all) => {
            Some(format!("{{{}}}", join(all.iter().map(field).collect::<Option<Vec<_>>>()?, ", ")))
        }
        _ => scalar(node),
    }
}

/// `outer` begins a line at the depth of the node.
fn lay_out<'a>(node: &Node<'a>, outer: &str, document: &mut Document<'a>) {
    if let Some(text) = flat(node) {
        document.text(text);
        return;
    }
    let inner = format!("{outer} ");
    match node {
        // No name of a variable has a character that JSON escapes.
        Node::Polys(ring, polys) => {
            let notation = Arc::new(Notation::plain(ring.variables()));
            document.text(format!("[{inner}\"")).polys(polys, &notation, &format!("\",{inner}\""));
            document.text(format!("\"{outer}]"));
        }
        Node::List(items) => {
            for (index, item) in items.iter().enumerate() {
                lay_out(item, &inner, document.text(if index == 0 { "[" } else { "," }).text(&inner));
            }
            document.text(outer).text("]");
        }
        Node::Object(all) => {
            for (index, (key, item)) in all.iter().enumerate() {
                document.text(if index == 0 { "{" } else { "," }).text(format!("{inner}\"{key}\": "));
                lay_out(item, &inner, document);
            }
            document.text(outer).text("}");
        }
        Node::Literal(_) | Node::String(_) => {}
    }
}

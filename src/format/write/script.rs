//! An answer as statements of a computer algebra system, which bind its parts to fixed names.

use std::sync::Arc;

use num_bigint::BigInt;

use super::document::join;
use super::names::{Names, SimpleName, Spelling};
use super::{Document, points, prose};
use crate::format::Notation;
use crate::run::Listing;
use crate::task::{Answer, Datum, Size};
use crate::{Ideal, Order, Ring};

/// A ring to declare.
pub(super) struct Declaration<'a> {
    pub(super) name: &'a str,
    pub(super) characteristic: u32,
    pub(super) variables: &'a [String],
    /// Never an elimination order with an empty block.
    pub(super) order: Order,
    /// No polynomial of the answer has a larger degree.
    pub(super) degree: u64,
    /// Whether the names of the variables may have values already, as in a running session.
    pub(super) shadows: bool,
}

/// The syntax of one system.
pub(super) trait Dialect {
    const COMMENT: &'static str;
    /// The literals for false and true.
    const TRUTH: [&'static str; 2];
    /// What goes before the name in the declaration of a truth value, an integer, a list and an ideal.
    const TYPES: TypeNames;
    /// What goes around the items of a list.
    const LIST: [&'static str; 2];
    /// The rising sizes of the nested groups of terms that a long sum puts in brackets.
    const GROUPS: &'static [usize];

    fn spelling(name: SimpleName) -> Option<Spelling>;

    /// The statement that declares a ring and makes it the current one.
    fn ring(ring: &Declaration) -> String;

    /// What goes around the generators of an ideal of the current ring, which has this name. If `constant`,
    /// the only generator is 0 or 1.
    fn ideal(ring: &str, constant: bool) -> [String; 2];

    /// The statement that marks the generators of a named ideal as a Gröbner basis, if the system has a safe one.
    fn mark_basis(name: &str) -> Option<String>;
}

pub(super) struct TypeNames {
    pub(super) truth: &'static str,
    pub(super) integer: &'static str,
    pub(super) list: &'static str,
    pub(super) ideal: &'static str,
}

const INPUT: &str = "R";
const SOURCE: &str = "clSource";
const TARGET: &str = "clTarget";

struct Script<'a, D> {
    document: Document<'a>,
    names: Names<'a>,
    /// The name and the notation of the current ring.
    ring: (&'static str, Arc<Notation>),
    dialect: std::marker::PhantomData<D>,
}

pub(super) fn input_file<D: Dialect>(ideal: &Ideal) -> Document<'_> {
    let mut script = Script::<D>::new([ideal.ring()]);
    script.ring(INPUT, ideal.ring(), Order::Grevlex, top_degree(ideal.polys().into()));
    script.document.text(format!("{}I = ", D::TYPES.ideal));
    script.generators(ideal.polys().into());
    script.document.line(";");
    script.document
}

pub(super) fn answer<D: Dialect>(answer: &Answer) -> Document<'_> {
    let mut script = Script::<D>::new(Names::rings(answer));
    script.comment(&format!("The answer of conelift {}. {}", answer.task.command(), prose::proof(answer)));
    script.declare(D::TYPES.truth, "clProved", D::TRUTH[usize::from(answer.is_proved())]);
    let degree = answer.description.ideals().iter().map(|ideal| top_degree(ideal.forms())).max().unwrap_or(0);
    let terms = answer.target.iter().flat_map(|target| target.forms.iter().flatten());
    let degree = terms.map(|term| term.0.degree()).fold(degree, u64::max);
    script.ring(SOURCE, answer.input.ring(), answer.task.order(), degree);
    if let Some(target) = &answer.target {
        let [open, close] = D::ideal(SOURCE, false);
        let forms = join(target.forms.iter().map(|form| script.ring.1.form(form)), ",\n  ");
        script.document.line(format!("{}clCoordinates = {open}\n  {forms}{close};", D::TYPES.ideal));
        if !answer.task.is_ambient() {
            script.ring(TARGET, &target.ring, Order::Grevlex, degree);
        }
    }
    answer.description.findings().for_each(|(name, datum)| script.bind(&identifier(name), datum));
    script.document
}

/// Whether it is an ideal that has its generators, and not only its invariants.
fn has_generators(datum: &Datum) -> bool {
    matches!(datum, Datum::Ideal(ideal) if ideal.polynomial.is_none())
}

fn is_basis(datum: &Datum) -> bool {
    has_generators(datum) && datum.ideals()[0].generator_degrees.is_none()
}

fn top_degree(polys: Listing) -> u64 {
    polys.degrees().max().unwrap_or(0)
}

/// The name that a finding is bound to: `clBaseMultiplicity` for `base_multiplicity`.
fn identifier(name: &str) -> String {
    format!("cl{}", join(name.split('_').map(prose::capitalised), ""))
}

impl<'a, D: Dialect> Script<'a, D> {
    fn new(rings: impl IntoIterator<Item = &'a Ring>) -> Self {
        let spelling = |name: &str| D::spelling(SimpleName::new(name)?);
        let names = Names::new(rings, spelling, |prefix, place| format!("{prefix}{place}"));
        let mut document = Document::default();
        // A name has no line break, so it cannot leave a comment.
        for (new, old) in &names.renamed {
            document.line(format!("{} {new} stands for {old}", D::COMMENT));
        }
        Self { document, names, ring: (SOURCE, Arc::new(Notation::plain(&[]))), dialect: Default::default() }
    }

    fn comment(&mut self, text: &str) {
        self.document.line(format!("{} {text}", D::COMMENT));
    }

    fn ring(&mut self, name: &'static str, ring: &Ring, order: Order, degree: u64) {
        let order = match order {
            Order::Eliminate(count) if count == 0 || count >= ring.len() => Order::Grevlex,
            order => order,
        };
        let shadows = name != INPUT;
        let (variables, characteristic) = (&self.names.of(ring), ring.characteristic());
        self.document.line(D::ring(&Declaration { name, characteristic, variables, order, degree, shadows }));
        self.ring = (name, Arc::new(Notation::plain(variables).grouped(D::GROUPS)));
    }

    fn declare(&mut self, kind: &str, name: &str, value: impl std::fmt::Display) {
        self.document.line(format!("{kind}{name} = {value};"));
    }

    fn generators(&mut self, polys: Listing<'a>) {
        let constant = top_degree(polys) == 0;
        let [open, close] = D::ideal(self.ring.0, constant);
        self.document.text(open).text(if constant { "" } else { "\n  " });
        self.document.text(if polys.is_empty() { "0" } else { "" });
        self.document.polys(polys, &self.ring.1, ",\n  ").text(close);
    }

    fn mark(&mut self, name: &str) {
        if let Some(statement) = D::mark_basis(name) {
            self.document.line(statement);
        }
    }

    fn bind(&mut self, name: &str, datum: &'a Datum) {
        let kind = match datum {
            Datum::Truth(_) => D::TYPES.truth,
            Datum::Integer(_) | Datum::Undefined => D::TYPES.integer,
            Datum::Ideal(_) if has_generators(datum) => D::TYPES.ideal,
            Datum::Ideal(_) | Datum::Omitted => D::TYPES.list,
            Datum::List(items) => return self.bind_list(name, items.iter().collect()),
            Datum::Univariate((coefficients, denominator)) => {
                self.declare(D::TYPES.list, name, Self::numbers(coefficients));
                return self.declare(D::TYPES.integer, &format!("{name}Denominator"), denominator);
            }
            Datum::Table { columns, rows } => {
                for (place, [_, plural]) in columns.iter().enumerate() {
                    self.bind_list(
                        &identifier(plural),
                        rows.iter().filter_map(|row| row.get(place)).collect(),
                    );
                }
                return;
            }
        };
        self.document.text(format!("{kind}{name} = "));
        self.expression(datum);
        self.document.line(";");
        if is_basis(datum) {
            self.mark(name);
        }
    }

    fn bind_list(&mut self, name: &str, items: Vec<&'a Datum>) {
        self.document.text(format!("{}{name} = ", D::TYPES.list));
        self.list(&items);
        self.document.line(";");
        if let Some(stem) = name.strip_suffix("Components") {
            self.declare(D::TYPES.list, &format!("{stem}Points"), Self::points(items.iter().copied()));
        }
        for (place, _) in (1..).zip(items).filter(|(_, item)| is_basis(item)) {
            self.mark(&format!("{name}[{place}]"));
        }
    }

    /// Inside a list, a polynomial is the list of its coefficients and its denominator, and a table that of its rows.
    /// An ideal without generators is the list of its dimension, its degree, and those two of its Hilbert polynomial.
    fn expression(&mut self, datum: &'a Datum) {
        let [open, close] = D::LIST;
        let text = match datum {
            Datum::Truth(truth) => D::TRUTH[usize::from(*truth)].into(),
            Datum::Integer(number) => number.to_string(),
            Datum::Undefined => "-1".into(),
            Datum::Omitted => Self::numbers(&[]),
            Datum::Univariate((above, below)) => format!("{open}{}, {below}{close}", Self::numbers(above)),
            Datum::Ideal(ideal) => match ideal.size.as_ref().zip(ideal.polynomial.as_ref()) {
                Some((Size { dimension, degree }, (above, below))) => {
                    format!("{open}{dimension}, {degree}, {}, {below}{close}", Self::numbers(above))
                }
                None => return self.generators(ideal.forms()),
            },
            Datum::List(items) => return self.list(&Vec::from_iter(items)),
            Datum::Table { rows, .. } => {
                return self.sequence(rows, true, |script, row| script.list(&Vec::from_iter(row)));
            }
        };
        self.document.text(text);
    }

    /// For a list of components or of such lists, one of the same shape with the points of each, or else an empty list.
    fn points<'d>(items: impl Iterator<Item = &'d Datum>) -> String {
        let each = |item: &Datum| match item {
            Datum::List(items) => Self::points(items.iter()),
            _ => match item.ideals().first().and_then(|ideal| ideal.points.as_ref()) {
                Some(found) => points::as_lists(found, D::LIST),
                None => Self::numbers(&[]),
            },
        };
        format!("{}{}{}", D::LIST[0], join(items.map(each), ",\n "), D::LIST[1])
    }

    fn numbers(numbers: &[BigInt]) -> String {
        format!("{}{}{}", D::LIST[0], join(numbers, ", "), D::LIST[1])
    }

    fn list(&mut self, items: &[&'a Datum]) {
        let tall = items.iter().any(|item| matches!(item, Datum::Ideal(_) | Datum::List(_)));
        self.sequence(items, tall, |script, item| script.expression(item));
    }

    /// Each item of a `tall` sequence begins a line.
    fn sequence<T>(&mut self, items: impl IntoIterator<Item = T>, tall: bool, each: impl Fn(&mut Self, T)) {
        let [first, later] = if tall { ["\n ", ",\n "] } else { ["", ", "] };
        self.document.text(D::LIST[0]);
        for (index, item) in items.into_iter().enumerate() {
            self.document.text(if index == 0 { first } else { later });
            each(self, item);
        }
        self.document.text(D::LIST[1]);
    }
}

//! An answer as statements of a computer algebra system, which bind its parts to fixed names.

use std::sync::Arc;

use super::document::join;
use super::names::{Names, Simple, Spelling};
use super::{Document, Notation, prose};
use crate::format::answer::{Basis, predicted_length};
use crate::format::{Answer, Claims};
use crate::poly::Poly;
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
    const TYPES: Types;
    /// What goes around the items of a list.
    const LIST: [&'static str; 2];
    /// The rising sizes of the nested groups of terms that a long sum puts in brackets.
    const GROUPS: &'static [usize];

    fn spelling(name: Simple) -> Option<Spelling>;

    /// The statement that declares a ring and makes it the current one.
    fn ring(ring: &Declaration) -> String;

    /// What goes around the generators of an ideal of the current ring, which has this name. If `constant`,
    /// the only generator is 0 or 1.
    fn ideal(ring: &str, constant: bool) -> [String; 2];

    /// The statement that marks the generators of a named ideal as a Gröbner basis, if the system has a safe one.
    fn mark_basis(name: &str) -> Option<String>;
}

pub(super) struct Types {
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
    script.ring(INPUT, ideal.ring(), Order::Grevlex, top_degree(ideal.polys()));
    script.document.text(format!("{}I = ", D::TYPES.ideal));
    script.generators(ideal.polys());
    script.document.line(";");
    script.document
}

pub(super) fn answer<D: Dialect>(answer: &Answer) -> Document<'_> {
    let mut script = Script::<D>::new(Names::rings(answer));
    script.comment(&format!("The answer of conelift {}. {}", answer.task.command(), prose::proof(answer)));
    script.truth("clProved", answer.input.is_proved());
    let degree = bases(&answer.claims).into_iter().map(|basis| top_degree(&basis.polys)).max().unwrap_or(0);
    script.ring(SOURCE, answer.input.ring(), answer.task.order(), degree);
    if let Some(projection) = &answer.projection {
        let [open, close] = D::ideal(SOURCE, false);
        let forms = join(projection.forms().iter().map(|form| script.ring.1.linear_form(form)), ",\n  ");
        script.document.line(format!("{}clCoordinates = {open}\n  {forms}{close};", D::TYPES.ideal));
        if !answer.task.is_ambient() {
            script.ring(TARGET, projection.target(), Order::Grevlex, degree);
        }
    }
    script.claims(&answer.claims);
    script.document
}

fn top_degree(polys: &[Poly]) -> u64 {
    polys.iter().map(Poly::degree).max().unwrap_or(0)
}

fn bases(claims: &Claims) -> Vec<&Basis> {
    match claims {
        Claims::Ideal(ideal) | Claims::Saturation { ideal, .. } => vec![ideal],
        Claims::Chain { ideals, .. } => ideals.iter().collect(),
        Claims::Secants(secants) => secants.iter().flat_map(|secant| [&secant.cone, &secant.locus]).collect(),
        Claims::Clever(table) => table.iter().flatten().flatten().collect(),
        Claims::Length(_) | Claims::Multiplicities(_) | Claims::Hilbert { .. } => Vec::new(),
    }
}

impl<'a, D: Dialect> Script<'a, D> {
    fn new(rings: impl IntoIterator<Item = &'a Ring>) -> Self {
        let spelling = |name: &str| D::spelling(Simple::new(name)?);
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

    fn truth(&mut self, name: &str, value: bool) {
        self.document.line(format!("{}{name} = {};", D::TYPES.truth, D::TRUTH[usize::from(value)]));
    }

    fn integer(&mut self, name: &str, value: impl std::fmt::Display) {
        self.document.line(format!("{}{name} = {value};", D::TYPES.integer));
    }

    fn list<T: ToString>(&mut self, name: &str, items: impl IntoIterator<Item = T>) {
        let [open, close] = D::LIST;
        self.document.line(format!("{}{name} = {open}{}{close};", D::TYPES.list, join(items, ", ")));
    }

    fn generators(&mut self, polys: &'a [Poly]) {
        let constant = polys.iter().all(|poly| poly.lead().is_one());
        let [open, close] = D::ideal(self.ring.0, constant);
        self.document.text(open).text(if constant { "" } else { "\n  " });
        self.document.text(if polys.is_empty() { "0" } else { "" });
        self.document.polys(polys, &self.ring.1, ",\n  ").text(close);
    }

    fn ideal(&mut self, name: &str, basis: &'a Basis) {
        self.document.text(format!("{}{name} = ", D::TYPES.ideal));
        self.generators(&basis.polys);
        self.document.line(";");
        self.mark(name);
    }

    fn mark(&mut self, name: &str) {
        if let Some(statement) = D::mark_basis(name) {
            self.document.line(statement);
        }
    }

    fn sequence<T>(&mut self, items: impl IntoIterator<Item = T>, mut each: impl FnMut(&mut Self, T)) {
        self.document.text(D::LIST[0]);
        for (index, item) in items.into_iter().enumerate() {
            self.document.text(if index == 0 { "\n " } else { ",\n " });
            each(self, item);
        }
        self.document.text(D::LIST[1]);
    }

    fn ideals(&mut self, name: &str, ideals: Vec<&'a Basis>) {
        self.document.text(format!("{}{name} = ", D::TYPES.list));
        self.sequence(&ideals, |script, basis| script.generators(&basis.polys));
        self.document.line(";");
        (1..=ideals.len()).for_each(|place| self.mark(&format!("{name}[{place}]")));
    }

    fn claims(&mut self, claims: &'a Claims) {
        match claims {
            Claims::Ideal(ideal) => self.ideal("clIdeal", ideal),
            Claims::Saturation { ideal, index } => {
                self.integer("clIndex", index);
                self.ideal("clIdeal", ideal);
            }
            Claims::Chain { ideals, steps } => {
                self.list(
                    "clIsomorphisms",
                    steps.iter().map(|step| D::TRUTH[usize::from(step.is_isomorphism())]),
                );
                self.ideals("clIdeals", ideals.iter().collect());
            }
            Claims::Secants(secants) => {
                self.list("clKs", secants.iter().map(|secant| secant.k));
                self.ideals("clCones", secants.iter().map(|secant| &secant.cone).collect());
                self.ideals("clLoci", secants.iter().map(|secant| &secant.locus).collect());
            }
            Claims::Length(length) => self.integer("clLength", length),
            Claims::Multiplicities(sides) => {
                self.integer("clLength", &sides.length);
                self.integer("clBaseMultiplicity", &sides.base_multiplicity);
                self.integer("clK0", sides.k0.map_or(-1, i64::from));
                self.integer(
                    "clPredictedLength",
                    predicted_length(sides).map_or("-1".into(), |n| n.to_string()),
                );
            }
            Claims::Clever(table) => {
                self.truth("clClever", table.is_some());
                self.document.text(format!("{}clTable = ", D::TYPES.list));
                self.sequence(table.iter().flatten(), |script, row| {
                    script.sequence(row, |script, basis| script.generators(&basis.polys));
                });
                self.document.line(";");
            }
            Claims::Hilbert { size, numerator, polynomial: (coefficients, denominator) } => {
                self.integer("clDimension", size.dimension);
                self.integer("clDegree", &size.degree);
                self.list("clNumerator", numerator);
                self.list("clPolynomial", coefficients);
                self.integer("clPolynomialDenominator", denominator);
            }
        }
    }
}

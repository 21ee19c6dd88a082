//! The answer for a person to read.

use std::sync::Arc;

use num_bigint::{BigInt, Sign};

use super::document::join;
use super::{Document, Notation, prose, summary};
use crate::format::answer::{Basis, SecantBases, predicted_length};
use crate::format::{Answer, Claims, Task};
use crate::geometry::Step;
use crate::{Multiplicities, Point, Ring};

/// On a terminal, a longer list of generators is cut to half of this.
const LONGEST_LIST: usize = 24;

/// A basis whose text is no longer than this goes on one line.
const LINE: usize = 100;

struct Page<'a> {
    document: Document<'a>,
    notation: Arc<Notation>,
    terminal: bool,
    summarised: bool,
}

pub(super) fn answer(answer: &Answer, terminal: bool) -> Document<'_> {
    let notation = Arc::new(Notation::plain(answer.ring().variables()));
    let mut page = Page { document: Document::default(), notation, terminal, summarised: false };
    page.problem(answer);
    page.claims(answer);
    page.paragraph(prose::proof(answer));
    if page.summarised {
        page.document.line("Long parts are summarised. To get them whole, add -o FILE or pipe the answer.");
    }
    page.document
}

fn ring(ring: &Ring) -> String {
    let field = if ring.characteristic() == 0 { "Q".into() } else { format!("F_{}", ring.characteristic()) };
    format!("{field}[{}]", ring.variables().join(", "))
}

fn point(point: &Point) -> String {
    format!("({})", join(point.coordinates(), " : "))
}

/// A polynomial in t, constant term first. `braces` go around its exponents.
pub(super) fn rising(coefficients: &[BigInt], braces: [&str; 2], times: &str) -> String {
    let mut text = String::new();
    for (degree, c) in coefficients.iter().enumerate().filter(|(_, c)| c.sign() != Sign::NoSign) {
        text += match (c.sign(), text.is_empty()) {
            (Sign::Minus, _) => "-",
            (_, true) => "",
            (_, false) => "+",
        };
        let size = c.magnitude().to_string();
        let factor = if size == "1" { String::new() } else { format!("{size}{times}") };
        text += &match degree {
            0 => size,
            1 => format!("{factor}t"),
            _ => format!("{factor}t^{}{degree}{}", braces[0], braces[1]),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}

impl<'a> Page<'a> {
    fn paragraph(&mut self, text: impl AsRef<str>) {
        self.document.line("").line(text);
    }

    fn row(&mut self, label: &str, value: impl AsRef<str>) {
        self.document.text(format!("{label:<12} ")).line(value);
    }

    fn problem(&mut self, answer: &Answer) {
        self.row("Ring", format!("R = {}", ring(answer.input.ring())));
        self.row(
            "Scheme",
            format!("Z = V(I), from {}", prose::count(answer.input.polys().len(), "generator")),
        );
        let centres = answer.task.centres();
        for (number, centre) in (1..).zip(&centres) {
            let label = if centres.len() == 1 { "Centre".into() } else { format!("Centre {number}") };
            self.row(&label, point(centre));
        }
        if let Some(projection) = &answer.projection {
            self.row("Target", format!("S = {}", ring(projection.target())));
            let notation = Notation::plain(projection.source().variables());
            let coordinates = projection.target().variables().iter().zip(projection.forms());
            for (index, (name, form)) in coordinates.filter(|(_, form)| form.len() > 1).enumerate() {
                let label = if index == 0 { "Coordinates" } else { "" };
                self.row(label, format!("{name} = {}", notation.linear_form(form)));
            }
        }
        match &answer.task {
            Task::Fibre { through: Some(through), .. } => self.row("Through", point(&through.0)),
            Task::Fibre { over: Some(over), .. } => self.row("Over", format!("q = ({})", over.join(", "))),
            Task::Saturate { by: Some(by) } => self.row("By", format!("J = ({})", by.join(", "))),
            Task::Saturate { by: None } => self.row("By", "J = the irrelevant ideal"),
            task if task.is_ambient() => {
                self.paragraph("The ideals are extended to R, so dimensions are those of the cones.");
            }
            _ => {}
        }
    }

    fn claims(&mut self, answer: &'a Answer) {
        match &answer.claims {
            Claims::Ideal(ideal) => {
                let title = match &answer.task {
                    Task::Gb { order } => format!("Reduced Gröbner basis ({})", order.0),
                    Task::Project { .. } => "Image of Z".into(),
                    _ => "Radical of I".into(),
                };
                self.ideal(&title, &prose::scheme(ideal), ideal);
            }
            Claims::Saturation { ideal, index } => {
                self.ideal("Saturation of I", &prose::scheme(ideal), ideal);
                self.paragraph(format!("Index {index}: the least m with I : J^m = I : J^(m+1)."));
            }
            Claims::Chain { ideals, steps } => self.chain(ideals, steps),
            Claims::Secants(secants) => self.secants(secants, &answer.task),
            Claims::Length(length) => {
                let span = if answer.task.centres().len() == 1 { "centre" } else { "centres" };
                self.paragraph(format!("Z meets the span of the {span} and this point in length {length}."));
            }
            Claims::Multiplicities(sides) => self.multiplicities(sides),
            Claims::Clever(None) => {
                self.paragraph(
                    "Not clever: Z is smaller than the intersection of its cones with the two vertices.",
                );
            }
            Claims::Clever(Some(table)) => self.table(table),
            Claims::Hilbert { size, numerator, polynomial } => {
                let numerator = rising(numerator, ["", ""], "*");
                self.document.line("");
                self.row("Dimension", size.dimension.to_string());
                self.row("Degree", size.degree.to_string());
                let series = match size.dimension {
                    -1 => numerator,
                    0 => format!("({numerator})/(1-t)"),
                    dimension => format!("({numerator})/(1-t)^{}", dimension + 1),
                };
                self.row("Series", series);
                self.row("Polynomial", Notation::plain(&["t".into()]).univariate(polynomial));
            }
        }
    }

    fn ideal(&mut self, title: &str, description: &str, basis: &'a Basis) {
        let polys = &basis.polys[..];
        self.paragraph(format!("{title}: {description}; {}", prose::count(polys.len(), "generator")));
        let notation = Arc::clone(&self.notation);
        let short = |poly| summary::whole(poly, &notation);
        let all =
            (polys.len() <= LINE).then(|| polys.iter().map(short).collect::<Option<Vec<_>>>()).flatten();
        if let Some(line) = all.map(|texts| texts.join(", ")).filter(|line| line.len() <= LINE) {
            self.document.line(format!("  ({})", if line.is_empty() { "0" } else { &line }));
        } else if self.terminal {
            let (shown, rest) =
                polys.split_at(if polys.len() > LONGEST_LIST { LONGEST_LIST / 2 } else { polys.len() });
            for poly in shown {
                let whole = short(poly);
                self.summarised |= whole.is_none();
                self.document.text("  ").line(whole.unwrap_or_else(|| summary::summary(poly, &notation)));
            }
            if !rest.is_empty() {
                self.summarised = true;
                self.document.text("  ").line(summary::rest(rest));
            }
        } else {
            self.document.text("  ").polys(polys, &notation, ",\n  ").line("");
        }
    }

    fn chain(&mut self, ideals: &'a [Basis], steps: &[Step]) {
        for (k, ideal) in ideals.iter().enumerate() {
            if k > 0 && Arc::ptr_eq(&ideal.polys, &ideals[k - 1].polys) {
                self.paragraph(format!("K_{k} = K_{}: {}", k - 1, prose::scheme(ideal)));
            } else {
                self.ideal(&format!("K_{k}"), &prose::scheme(ideal), ideal);
            }
        }
        self.document.line("");
        for sentence in prose::steps(steps) {
            self.document.line(sentence);
        }
        let off = ideals.last().is_some_and(Basis::is_unit);
        self.document.line(match (off, steps) {
            (false, []) => "The centre lies on Z. All later ideals equal the last, that of the tangent cone.",
            (false, _) => {
                "The last centre lies on the image of Z. All later ideals equal the last, that of the tangent cone."
            }
            (true, []) => "K_k defines the points of the image whose fibre has length greater than k.",
            (true, _) if steps.contains(&Step::CentreOnScheme) => {
                "So K_k measures the fibres of the last projection, on the closure of the image under the others."
            }
            (true, _) if steps.contains(&Step::LongFibre) => {
                "So K_k measures the fibres of the last projection only, not those of the whole projection."
            }
            (true, _) => "So K_k defines the points whose fibre under the whole projection is longer than k.",
        });
    }

    fn secants(&mut self, secants: &'a [SecantBases], task: &Task) {
        for SecantBases { k, cone, locus } in secants {
            self.ideal(&format!("{k}-secant cone"), &prose::cone(cone), cone);
            self.ideal(&format!("{k}-secant locus"), &prose::locus(locus), locus);
        }
        let past = match task {
            Task::Secant { k: Some(k), .. } => secants.is_empty().then_some(*k),
            _ => Some(secants.last().map_or(1, |secant| secant.k + 1)),
        };
        if let Some(k) = past {
            self.paragraph(format!(
                "K_{} is the unit ideal, so no line through the centre meets Z in length {k} or more.",
                k - 1
            ));
        }
    }

    fn multiplicities(&mut self, sides: &Multiplicities) {
        let Multiplicities { length, base_multiplicity: base, k0 } = sides;
        self.document.line("");
        self.row("Length", format!("e0(R/(I+qR)) = {length}"));
        self.row("Base", format!("e0(S/(K_0+q)) = {base}"));
        let Some((k0, right)) = k0.zip(predicted_length(sides)) else {
            return self
                .paragraph("Every K_k lies in K_0+q, so there is no k0 and the formula has no right side.");
        };
        self.row("Last k", format!("k0 = {k0}, the last k with K_k inside K_0+q"));
        self.row("Formula", format!("(k0+1)*e0(S/(K_0+q)) = {right}"));
        self.paragraph(match length.cmp(&right) {
            std::cmp::Ordering::Equal => format!("The formula holds: {length} = {right}."),
            std::cmp::Ordering::Less => format!("The formula does not hold here: {length} < {right}."),
            std::cmp::Ordering::Greater => format!("The formula does not hold here: {length} > {right}."),
        });
    }

    fn table(&mut self, table: &'a [Vec<Basis>]) {
        self.paragraph("Clever: Z is the intersection of its cones with the two vertices.");
        self.document
            .line("K is the chain at centre 2 after projecting from centre 1, and K' the other way round.");
        self.document.line("Over a point of V(K_l + K'_k), the fibre has length at least (l+1)(k+1).");
        let cell = |basis: &Basis| match &basis.size {
            Some(size) if size.dimension >= 0 => format!("dim {}, deg {}", size.dimension, size.degree),
            _ => (if basis.is_unit() { "(1)" } else { "empty" }).into(),
        };
        let width = table.iter().flatten().map(|basis| cell(basis).len()).max().unwrap_or(0) + 3;
        let line = |head: String, cells: Vec<String>| {
            let cells = join(cells.iter().map(|cell| format!("{cell:<width$}")), "");
            format!("  {head:<8}{}", cells.trim_end())
        };
        let columns = table.first().map_or(0, Vec::len);
        self.paragraph(line(String::new(), (0..columns).map(|k| format!("K'_{k}")).collect()));
        for (l, row) in table.iter().enumerate() {
            self.document.line(line(format!("K_{l}"), row.iter().map(cell).collect()));
        }
        for (l, row) in table.iter().enumerate() {
            for (k, basis) in row.iter().enumerate().filter(|(_, basis)| !basis.is_unit()) {
                self.ideal(&format!("K_{l} + K'_{k}"), &prose::scheme(basis), basis);
            }
        }
    }
}

//! The answer for a person to read.

use std::cell::Cell;
use std::sync::Arc;

use num_bigint::BigInt;

use super::cells::Cells;
use super::document::join;
use super::points::{Style, spelt};
use super::{Document, abridge, points, prose};
use crate::format::Notation;
use crate::poly::RawPoly;
use crate::task::{Answer, Datum, Fragment, NamedIdeal, Passage, Points, Remark};
use crate::{Point, Ring};

/// On a terminal, a longer list of generators is cut to half of this.
const LONGEST_LIST: usize = 24;

/// A basis whose text is no longer than this goes on one line.
const LINE: usize = 100;

struct Page<'a> {
    document: Document<'a>,
    notation: Arc<Notation>,
    terminal: bool,
    summarised: bool,
    /// Whether the paragraph began with a finding in a row, so that the next such one may follow.
    in_rows: bool,
}

pub(super) fn answer(answer: &Answer, terminal: bool) -> Document<'_> {
    let notation = Arc::new(Notation::plain(answer.ring().variables()));
    let mut page =
        Page { document: Document::default(), notation, terminal, summarised: false, in_rows: false };
    page.problem(answer);
    for (_, passage) in answer.description.passages().iter().filter(|(shown, _)| shown.in_text()) {
        match passage {
            Passage::Finding(name, datum) => page.finding(name, datum),
            Passage::Remark(remark) => page.remark(remark),
        }
    }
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

fn cells() -> Cells {
    Cells { notation: Notation::plain(&["t".into()]), delimiter: "" }
}

fn fragment(fragment: &Fragment) -> String {
    match fragment {
        Fragment::Words(words) => words.clone(),
        Fragment::Point(at) => point(at),
        Fragment::Forms(forms) => join(forms, ", "),
        Fragment::Size(size) => prose::size(size),
        Fragment::Series { numerator, power } => match (prose::rising(numerator, ["", ""], "*"), power) {
            (above, 0) => above,
            (above, 1) => format!("({above})/(1-t)"),
            (above, _) => format!("({above})/(1-t)^{power}"),
        },
        Fragment::Univariate(polynomial) => cells().notation.univariate(polynomial),
        Fragment::Betti(table) => table.to_string(),
    }
}

impl<'a> Page<'a> {
    fn paragraph(&mut self, text: impl AsRef<str>) {
        self.in_rows = false;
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
        for (number, centre) in (1..).zip(centres) {
            let label = if centres.len() == 1 { "Centre".into() } else { format!("Centre {number}") };
            self.row(&label, point(centre));
        }
        if let Some(target) = &answer.target {
            self.row("Target", format!("S = {}", ring(&target.ring)));
            let notation = Notation::plain(answer.input.ring().variables());
            let coordinates =
                target.ring.variables().iter().zip(target.forms.iter().map(|form| notation.form(form)));
            for (index, (name, form)) in coordinates.filter(|(name, form)| *name != form).enumerate() {
                let label = if index == 0 { "Coordinates" } else { "" };
                self.row(label, format!("{name} = {form}"));
            }
        }
        if answer.task.is_ambient() {
            self.paragraph("The ideals are extended to R, so dimensions are those of the cones.");
        }
    }

    fn remark(&mut self, remark: &Remark) {
        if remark.opens_paragraph {
            self.in_rows = false;
            self.document.line("");
        }
        let text: String = remark.fragments.iter().map(fragment).collect();
        match remark.label {
            Some(label) => self.row(label, text),
            None => _ = self.document.line(text),
        }
    }

    /// Of a finding with ideals only those are shown, since their titles tell the rest.
    fn finding(&mut self, name: &str, datum: &'a Datum) {
        let ideals = datum.ideals();
        if !ideals.is_empty() {
            return ideals.into_iter().filter(|ideal| ideal.shown.in_text()).for_each(|ideal| {
                self.ideal(ideal);
                ideal.points.iter().for_each(|found| self.points(found));
            });
        }
        match &cells().rows(datum)[..] {
            [] => {}
            [row] if row.len() == 1 => {
                if !std::mem::replace(&mut self.in_rows, true) {
                    self.document.line("");
                }
                self.row(&prose::label(name), &row[0]);
            }
            rows => {
                self.paragraph(format!("{}:", prose::label(name)));
                let width = rows.iter().flatten().map(String::len).max().unwrap_or(0);
                for row in rows {
                    self.document.line(join(row.iter().map(|cell| format!("  {cell:>width$}")), ""));
                }
            }
        }
    }

    fn points(&mut self, found: &Points) {
        let (notation, is_cut) = (cells().notation, Cell::new(false));
        let polynomial = |poly: &[BigInt]| {
            let short = self.terminal.then(|| abridge::in_t(poly, &notation)).flatten();
            is_cut.set(is_cut.get() || short.is_some());
            short.unwrap_or_else(|| spelt(poly, &notation))
        };
        let (lines, mut decimals) =
            points::lines(found, &Style { polynomial: &polynomial, decimal: &str::to_owned, times: "*" });
        if self.terminal && decimals.len() > LONGEST_LIST {
            let rest = decimals.split_off(LONGEST_LIST / 2);
            decimals.push(format!("... and {} more", rest.len()));
            is_cut.set(true);
        }
        self.summarised |= is_cut.get();
        for (words, formula) in lines {
            self.document.text("  ").text(words).line(formula.unwrap_or_default());
        }
        decimals.iter().for_each(|point| _ = self.document.text("    ").line(point));
    }

    fn ideal(&mut self, ideal: &'a NamedIdeal) {
        let (title, about, polys) = (&ideal.title.text, prose::about(ideal), ideal.forms());
        if let Some(earlier) = &ideal.same_as {
            return self.paragraph(format!("{title} = {earlier}: {about}"));
        }
        if let Some(polynomial) = &ideal.polynomial {
            let polynomial = cells().notation.univariate(polynomial);
            let minimal = prose::minimal(ideal).map(|words| format!("; {words}")).unwrap_or_default();
            return self.paragraph(format!("{title}: {about}; Hilbert polynomial {polynomial}{minimal}"));
        }
        let basis = || format!("Gröbner basis of {}", prose::count(polys.len(), "element"));
        self.paragraph(format!("{title}: {about}; {}", prose::minimal(ideal).unwrap_or_else(basis)));
        let notation = Arc::clone(&self.notation);
        let short = |poly: &RawPoly| abridge::whole(poly, &notation);
        let all = polys.at_hand().filter(|_| polys.len() <= LINE && !polys.is_long());
        let all = all.and_then(|polys| polys.iter().map(|poly| short(&poly)).collect::<Option<Vec<_>>>());
        if let Some(line) = all.map(|texts| texts.join(", ")).filter(|line| line.len() <= LINE) {
            self.document.line(format!("  ({})", if line.is_empty() { "0" } else { &line }));
        } else if let Some(polys) = polys.at_hand().filter(|_| self.terminal) {
            let [shown, rest] =
                polys.split_at(if polys.len() > LONGEST_LIST { LONGEST_LIST / 2 } else { polys.len() });
            for poly in shown.iter() {
                let whole = short(&poly);
                self.summarised |= whole.is_none();
                self.document.text("  ").line(whole.unwrap_or_else(|| abridge::beginning(&poly, &notation)));
            }
            if !rest.is_empty() {
                self.summarised = true;
                self.document.text("  ").line(abridge::rest(rest));
            }
        } else {
            self.document.text("  ").polys(polys, &notation, ",\n  ").line("");
        }
    }
}

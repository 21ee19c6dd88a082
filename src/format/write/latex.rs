//! An answer as paragraphs to put into a paper. They need no package but `amssymb`.

use std::sync::Arc;

use super::cells::Cells;
use super::document::join;
use super::names::{Names, Spelling};
use super::points::{Style, spelt};
use super::{Document, points, prose};
use crate::format::Notation;
use crate::task::{Answer, Datum, Fragment, NamedIdeal, Passage, Points, Remark, Shown};
use crate::{BettiTable, Point, Polynomial, Ring};

/// The letters that LaTeX has a command for, each followed by it.
const GREEK: &str = "αalpha βbeta γgamma δdelta εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi \
                     ρrho σsigma τtau υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma \
                     ΦPhi ΨPsi ΩOmega";

/// Letters, primes and then indices, in any of the spellings `x1`, `x_1` and `x(1)`. Only the table gives commands.
fn spelling(name: &str) -> Option<Spelling> {
    let bare = name.replace('\'', "");
    let word = bare.trim_start_matches('_');
    let (stem, rest) = word.split_at(word.find(|c: char| !c.is_alphabetic()).unwrap_or(word.len()));
    let greek = GREEK.split(' ').map(|entry| entry.split_at('α'.len_utf8()));
    let letters = match greek.into_iter().find(|&(letter, command)| stem == letter || stem == command) {
        Some((_, command)) => format!("\\{command}"),
        None if !stem.is_ascii() => return None,
        None if stem.len() == 1 => stem.into(),
        None => format!("\\mathit{{{stem}}}"),
    };
    let indices = join(rest.split(['_', '(', ')', '[', ']']).filter(|index| !index.is_empty()), ",");
    let subscript = if indices.is_empty() { String::new() } else { format!("_{{{indices}}}") };
    let text = match "'".repeat(name.len() - bare.len()) {
        primes if primes.is_empty() => format!("{letters}{subscript}"),
        primes => format!("{{{letters}{primes}{subscript}}}"),
    };
    rest.is_ascii().then(|| Spelling { text, head: (stem.into(), 0) })
}

/// Prose, with the projective spaces and the quadratic field in it set as mathematics.
fn words(text: &str) -> String {
    if let Some((before, rest)) = text.split_once("Q(sqrt ")
        && let Some((radicand, after)) = rest.split_once(')')
    {
        return format!("{}$\\mathbb{{Q}}(\\sqrt{{{radicand}}})${}", words(before), words(after));
    }
    let word = |word: &str| match word.strip_prefix("P^") {
        Some(rest) => {
            let dimension = rest.trim_end_matches(';');
            format!("$\\mathbb{{P}}^{{{dimension}}}${}", &rest[dimension.len()..])
        }
        None => word.chars().map(escaped).collect::<String>().replace("-1", "$-1$"),
    };
    join(text.split(' ').map(word), " ")
}

fn escaped(letter: char) -> String {
    match letter {
        '_' | '&' | '%' | '#' | '$' | '{' | '}' => format!("\\{letter}"),
        '^' => "\\^{}".into(),
        _ => letter.into(),
    }
}

fn point(point: &Point) -> String {
    format!("({})", join(point.coordinates(), " : "))
}

fn betti(table: &BettiTable) -> String {
    let cells = table.cells();
    let cell = |text: &String| match text.trim_end_matches(':') {
        "." => "\\cdot".into(),
        "total" => "\\mathrm{total}".into(),
        other => other.to_owned(),
    };
    let rows = Vec::from_iter(cells.iter().map(|row| join(row.iter().map(cell), " & ")));
    let (columns, head, body) = ("r".repeat(cells[0].len() - 1), &rows[..2], &rows[2..]);
    let [head, body] = [head, body].map(|rows| rows.join(" \\\\\n"));
    format!("\\[\\begin{{array}}{{r|{columns}}}\n{head} \\\\ \\hline\n{body}\n\\end{{array}}\\]")
}

struct Paper<'a> {
    document: Document<'a>,
    names: Names<'a>,
    /// That of the answer's ideals.
    notation: Arc<Notation>,
    cells: Cells,
}

pub(super) fn answer(answer: &Answer) -> Document<'_> {
    let names = Names::new(Names::rings(answer), spelling, |prefix, place| format!("{prefix}_{{{place}}}"));
    let ring = |ring: &Ring| match (ring.characteristic(), names.of(ring).join(", ")) {
        (0, variables) => format!("\\mathbb{{Q}}[{variables}]"),
        (p, variables) => format!("\\mathbb{{F}}_{{{p}}}[{variables}]"),
    };
    let mut document = Document::default();
    document.line(format!("% The answer of conelift {}. {}", answer.task.command(), prose::proof(answer)));
    for (new, old) in &names.renamed {
        document.line(format!("% {new} stands for {old}"));
    }
    document.line(format!("The scheme $Z$ has the ideal $I$ of $R = {}$.", ring(answer.input.ring())));
    let centres = join(answer.task.centres().iter().map(|centre| format!("${}$", point(centre))), ", then ");
    if !centres.is_empty() {
        document.line(format!("Project from {centres}."));
    }
    if let Some(target) = &answer.target {
        let notation = Notation::latex(&names.of(answer.input.ring()));
        document.text(format!("The target has the ring $S = {}$", ring(&target.ring)));
        let coordinates =
            names.of(&target.ring).into_iter().zip(target.forms.iter().map(|form| notation.form(form)));
        for (index, (name, form)) in coordinates.filter(|(name, form)| name != form).enumerate() {
            document.line(if index == 0 { ", where" } else { "," });
            document.text(format!("${name} = {form}$"));
        }
        document.line(if answer.task.is_ambient() { ". Its ideals are extended to $R$." } else { "." });
    }
    let notation = Arc::new(Notation::latex(&names.of(answer.ring())));
    let cells = Cells { notation: Notation::latex(&["t".into()]), delimiter: "$" };
    let mut paper = Paper { document, names, notation, cells };
    for (shown, passage) in answer.description.passages().iter().filter(|(shown, _)| shown.in_latex()) {
        match passage {
            Passage::Finding(name, datum) => paper.finding(name, datum),
            Passage::Remark(remark) => paper.remark(remark, *shown == Shown::InLatex),
        }
    }
    paper.document
}

impl<'a> Paper<'a> {
    fn paragraph(&mut self, text: impl AsRef<str>) {
        self.document.line("").line(text);
    }

    /// Each generator is a formula in the running text, so that TeX can break it at any sign.
    fn ideal(&mut self, ideal: &'a NamedIdeal) {
        let about = join([prose::about(ideal)].into_iter().chain(prose::minimal(ideal)), "; ");
        let subject = format!("{} ({})", ideal.title.latex, words(&about));
        if let Some(polynomial) = &ideal.polynomial {
            let polynomial = self.cells.notation.univariate(polynomial);
            return self.paragraph(format!("{subject} has the Hilbert polynomial ${polynomial}$."));
        }
        self.paragraph(format!("{subject} is"));
        self.document.text(if ideal.forms().is_empty() { "$(0" } else { "$(" });
        self.document.polys(ideal.forms(), &self.notation, "$,\n$").line(")$.");
    }

    fn points(&mut self, found: &Points) {
        let decimal = |text: &str| match text.split_once('e') {
            Some((digits, exponent)) => format!("{digits} \\cdot 10^{{{exponent}}}"),
            None => text.into(),
        };
        let style =
            Style { polynomial: &|poly| spelt(poly, &self.cells.notation), decimal: &decimal, times: "\\," };
        let (lines, decimals) = points::lines(found, &style);
        let exact =
            lines.iter().filter_map(|(words, formula)| Some(format!("{words}${}$", formula.as_ref()?)));
        self.document.text(join(exact, ",\n")).line(".");
        if let Some((words, None)) = lines.last() {
            self.document.line(words).text("$").text(decimals.join("$,\n$")).line("$.");
        }
    }

    /// Of a finding with ideals only those are shown, since their titles tell the rest.
    fn finding(&mut self, name: &str, datum: &'a Datum) {
        let ideals = datum.ideals();
        if !ideals.is_empty() {
            return ideals.into_iter().filter(|ideal| ideal.shown.in_latex()).for_each(|ideal| {
                self.ideal(ideal);
                ideal.points.iter().for_each(|found| self.points(found));
            });
        }
        match &self.cells.rows(datum)[..] {
            [] => {}
            [row] if row.len() == 1 => self.paragraph(format!("{}: {}.", prose::label(name), row[0])),
            rows => {
                let columns = "r".repeat(rows.iter().map(Vec::len).fold(1, usize::max));
                self.paragraph(format!("{}:\n\\begin{{tabular}}{{{columns}}}", prose::label(name)));
                self.document.line(join(rows.iter().map(|row| row.join(" & ")), " \\\\\n"));
                self.document.line("\\end{tabular}");
            }
        }
    }

    /// The words of a remark may be `marked_up` already.
    fn remark(&mut self, remark: &Remark, marked_up: bool) {
        let label = remark.label.map(|label| format!("{label}: "));
        let fragments = remark.fragments.iter().map(|fragment| self.fragment(fragment, marked_up));
        let text: String = label.into_iter().chain(fragments).collect();
        self.document.text(if remark.opens_paragraph { "\n" } else { "" }).line(text);
    }

    fn fragment(&self, fragment: &Fragment, marked_up: bool) -> String {
        let form = |form: &Polynomial| Notation::latex(&self.names.of(form.ring())).polynomial(form.poly());
        self.cells.formula(match fragment {
            Fragment::Words(text) => return if marked_up { text.clone() } else { words(text) },
            Fragment::Size(size) => return words(&prose::size(size)),
            Fragment::Betti(table) => return betti(table),
            Fragment::Point(at) => point(at),
            Fragment::Forms(forms) => join(forms.iter().map(form), "$, $"),
            Fragment::Series { numerator, power } => match (prose::rising(numerator, ["{", "}"], " "), power)
            {
                (above, 0) => above,
                (above, _) => format!("\\frac{{{above}}}{{(1-t)^{{{power}}}}}"),
            },
            Fragment::Univariate(polynomial) => self.cells.notation.univariate(polynomial),
        })
    }
}

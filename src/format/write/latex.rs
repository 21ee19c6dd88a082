//! An answer as paragraphs to put into a paper. They need no package but `amssymb`.

use std::sync::Arc;

use super::document::join;
use super::names::{Names, Spelling};
use super::{Document, Notation, prose, text};
use crate::format::answer::{Basis, SecantBases, predicted_length};
use crate::format::{Answer, Claims, Task};
use crate::{Point, Ring};

/// The letters that LaTeX has a command for, each followed by it.
const GREEK: &str = "αalpha βbeta γgamma δdelta εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi \
                     ρrho σsigma τtau υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma \
                     ΦPhi ΨPsi ΩOmega";

/// Letters, primes and then indices, in any of the spellings `x1`, `x_1` and `x(1)`. Only the table gives commands.
fn spelling(name: &str) -> Option<Spelling> {
    let bare = name.replace('\'', "");
    let (stem, rest) = bare.split_at(bare.find(|c: char| !c.is_alphabetic()).unwrap_or(bare.len()));
    let greek = GREEK.split(' ').map(|entry| entry.split_at('α'.len_utf8()));
    let letters = match greek.into_iter().find(|&(letter, command)| stem == letter || stem == command) {
        Some((_, command)) => format!("\\{command}"),
        None if !stem.is_ascii() => return None,
        None if stem.len() == 1 => stem.into(),
        None => format!("\\mathit{{{stem}}}"),
    };
    let indices = join(rest.split(['_', '(', ')']).filter(|index| !index.is_empty()), ",");
    let subscript = if indices.is_empty() { String::new() } else { format!("_{{{indices}}}") };
    let text = match "'".repeat(name.len() - bare.len()) {
        primes if primes.is_empty() => format!("{letters}{subscript}"),
        primes => format!("{{{letters}{primes}{subscript}}}"),
    };
    rest.is_ascii().then(|| Spelling { text, head: (stem.into(), 0) })
}

/// Prose, with the projective spaces in it set as mathematics.
fn words(text: &str) -> String {
    let word = |word: &str| match word.strip_prefix("P^") {
        Some(rest) => {
            let dimension = rest.trim_end_matches(';');
            format!("$\\mathbb{{P}}^{{{dimension}}}${}", &rest[dimension.len()..])
        }
        None => word.replace("-1", "$-1$"),
    };
    join(text.split(' ').map(word), " ")
}

fn point(point: &Point) -> String {
    format!("({})", join(point.coordinates(), " : "))
}

struct Paper<'a> {
    document: Document<'a>,
    notation: Arc<Notation>,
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
    if let Some(projection) = &answer.projection {
        let notation = Notation::latex(&names.of(projection.source()));
        document.text(format!("The target has the ring $S = {}$", ring(projection.target())));
        let coordinates = names.of(projection.target()).into_iter().zip(projection.forms());
        for (index, (name, form)) in coordinates.filter(|(_, form)| form.len() > 1).enumerate() {
            document.line(if index == 0 { ", where" } else { "," });
            document.text(format!("${name} = {}$", notation.linear_form(form)));
        }
        document.line(if answer.task.is_ambient() { ". Its ideals are extended to $R$." } else { "." });
    }
    let mut paper = Paper { document, notation: Arc::new(Notation::latex(&names.of(answer.ring()))) };
    paper.claims(answer);
    paper.document
}

impl<'a> Paper<'a> {
    fn paragraph(&mut self, text: impl AsRef<str>) {
        self.document.line("").line(text);
    }

    /// Each generator is a formula in the running text, so that TeX can break it at any sign.
    fn ideal(&mut self, title: &str, description: &str, basis: &'a Basis) {
        self.paragraph(format!("{title} ({}) is", words(description)));
        self.document.text(if basis.polys.is_empty() { "$(0" } else { "$(" });
        self.document.polys(&basis.polys, &self.notation, "$,\n$").line(")$.");
    }

    fn claims(&mut self, answer: &'a Answer) {
        match &answer.claims {
            Claims::Ideal(ideal) => {
                let title = match &answer.task {
                    Task::Gb { order } => format!("The reduced Gr\\\"obner basis of $I$ in {}", order.0),
                    Task::Project { .. } => "The ideal $I \\cap S$ of the image".into(),
                    _ => "The radical $\\sqrt{I}$".into(),
                };
                self.ideal(&title, &prose::scheme(ideal), ideal);
            }
            Claims::Saturation { ideal, index } => {
                self.ideal("The saturation $I : J^\\infty$", &prose::scheme(ideal), ideal);
                self.document.line(format!("Its index is ${index}$."));
            }
            Claims::Chain { ideals, steps } => {
                for sentence in prose::steps(steps) {
                    self.document.line(sentence);
                }
                for (k, ideal) in ideals.iter().enumerate() {
                    self.ideal(&format!("$K_{{{k}}}$"), &prose::scheme(ideal), ideal);
                }
            }
            Claims::Secants(secants) => {
                for SecantBases { k, cone, locus } in secants {
                    let (sec, sigma) = (format!("\\mathrm{{Sec}}^{{{k}}}(Z)"), format!("\\Sigma^{{{k}}}(Z)"));
                    self.ideal(&format!("The ideal of the cone ${sec}$"), &prose::cone(cone), cone);
                    self.ideal(&format!("The ideal of the locus ${sigma}$"), &prose::locus(locus), locus);
                }
                if secants.is_empty() {
                    self.paragraph("There is no secant cone, since $K_{k-1}$ is the unit ideal.");
                }
            }
            Claims::Length(length) => {
                if let Task::Fibre { through: Some(through), .. } = &answer.task {
                    self.paragraph(format!(
                        "The fibre through ${}$ has length ${length}$.",
                        point(&through.0)
                    ));
                }
            }
            Claims::Multiplicities(sides) => {
                let base = "e_0(S/(K_0+\\mathfrak{q}))";
                self.paragraph(format!("Here $e_0(R/(I+\\mathfrak{{q}}R)) = {}$", sides.length));
                self.document.line(format!("and ${base} = {}$.", sides.base_multiplicity));
                if let Some((k0, right)) = sides.k0.zip(predicted_length(sides)) {
                    self.document.line(format!("With $k_0 = {k0}$, $(k_0+1) \\cdot {base} = {right}$."));
                }
            }
            Claims::Clever(None) => self.paragraph("The decomposition is not clever."),
            Claims::Clever(Some(table)) => {
                self.paragraph("The decomposition is clever.");
                for (l, row) in table.iter().enumerate() {
                    for (k, sum) in row.iter().enumerate() {
                        self.ideal(&format!("$K_{{{l}}} + K'_{{{k}}}$"), &prose::scheme(sum), sum);
                    }
                }
            }
            Claims::Hilbert { size, numerator, polynomial } => {
                let (above, power) = (text::rising(numerator, ["{", "}"], " "), size.dimension + 1);
                let series =
                    if power == 0 { above } else { format!("\\frac{{{above}}}{{(1-t)^{{{power}}}}}") };
                let polynomial = Notation::latex(&["t".into()]).univariate(polynomial);
                self.paragraph(format!("$Z$ has {}, the Hilbert series", words(&prose::size(size))));
                self.document.line(format!("${series}$\nand the Hilbert polynomial\n${polynomial}$."));
            }
        }
    }
}

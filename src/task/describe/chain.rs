//! The answer of `pei`.

use super::Presenter;
use crate::geometry::Step;
use crate::task::named_ideal::Title;
use crate::task::{Datum, Description, NamedIdeal, Remark, Shown};
use crate::{Chain, Result};

const CUT_SHORT: &str = "The later ideals of the chain were not asked for.";

pub(in crate::task) fn chain(chain: &Chain, presenter: Presenter) -> Result<Description> {
    let mut ideals =
        presenter.all(|k| Title::new(format!("K_{k}"), format!("$K_{{{k}}}$")), &chain.ideals)?;
    for k in 1..ideals.len() {
        if ideals[k].basis.is_shared_with(&ideals[k - 1].basis) {
            ideals[k].same_as = Some(ideals[k - 1].title.text.clone());
        }
    }
    let isomorphisms = match &chain.isomorphisms[..] {
        [] => Datum::Omitted,
        all => Datum::list(all.iter().copied().map(Datum::Truth)),
    };
    let meaning = if chain.is_whole {
        meaning(ideals.last().is_some_and(NamedIdeal::is_unit), &chain.steps)
    } else {
        CUT_SHORT
    };

    let mut description = Description::default();
    description.finding_shown(Shown::Nowhere, "isomorphisms", isomorphisms);
    for sentence in steps(&chain.steps) {
        description.remark(Shown::InLatex, Remark::line(sentence));
    }
    description.finding("ideals", Datum::list(ideals));
    for (index, sentence) in steps(&chain.steps).chain([meaning.into()]).enumerate() {
        description.remark(Shown::InText, Remark { opens_paragraph: index == 0, ..Remark::line(sentence) });
    }
    if !chain.is_whole {
        description.remark(Shown::InLatex, Remark::paragraph(CUT_SHORT));
    }
    Ok(description)
}

/// For each centre but the last, whether the projection from it is an isomorphism, or is not defined at the centre.
fn steps(steps: &[Step]) -> impl Iterator<Item = String> {
    (1..).zip(steps).map(|(number, step)| {
        let scheme = if number == 1 { "the scheme" } else { "the scheme as projected so far" };
        match step {
            Step::Isomorphism => {
                format!("The projection from centre {number} is an isomorphism onto its image.")
            }
            Step::LongFibre => {
                format!("The projection from centre {number} is not an isomorphism onto its image.")
            }
            Step::CentreOnScheme => {
                format!("Centre {number} lies on {scheme}, so the projection from it is not defined there.")
            }
        }
    })
}

/// What the chain measures, for a last centre that is `off` the scheme or on it.
fn meaning(off: bool, steps: &[Step]) -> &'static str {
    match (off, steps) {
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
    }
}

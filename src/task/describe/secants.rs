//! The answer of `secant`.

use super::components;
use super::presenter::Presenter;
use crate::Result;
use crate::geometry::LeanSecant;
use crate::task::named_ideal::Title;
use crate::task::{Datum, Description, NamedIdeal, Remark, Role, Shown};

const COLUMNS: &[[&str; 2]] = &[["k", "ks"], ["cone", "cones"], ["locus", "loci"]];
const WITH_COMPONENTS: &[[&str; 2]] =
    &[COLUMNS[0], COLUMNS[1], ["cone_components"; 2], COLUMNS[2], ["locus_components"; 2]];

/// `asked` is the one k that the task has, if it has one. With `split` each ideal is followed by its components.
pub(in crate::task) fn secants(
    secants: &[LeanSecant],
    asked: Option<u32>,
    split: bool,
) -> Result<Description> {
    let mut description = table(secants, false, split)?;
    let past = match asked {
        Some(k) => secants.is_empty().then_some(k),
        None => Some(secants.last().map_or(1, |secant| secant.k + 1)),
    };
    if let Some(k) = past {
        let end = format!(
            "K_{} is the unit ideal, so no line through the centre meets Z in length {k} or more.",
            k - 1
        );
        description.remark(Shown::InText, Remark::paragraph(end));
    }
    if secants.is_empty() {
        let none = "There is no secant cone, since $K_{k-1}$ is the unit ideal.";
        description.remark(Shown::InLatex, Remark::paragraph(none));
    }
    Ok(description)
}

/// The same for a centre on the scheme.
pub(in crate::task) fn inner_secants(
    secants: &[LeanSecant],
    asked: Option<u32>,
    split: bool,
) -> Result<Description> {
    let mut description = table(secants, true, split)?;
    let past = match asked {
        Some(k) => secants.is_empty().then_some(k),
        None => Some(secants.last().map_or(2, |secant| secant.k + 1)),
    };
    if let Some(k) = past {
        let end = format!(
            "Outside the tangent cone, no line through the centre meets Z in length {} or more away from the centre.",
            k - 1
        );
        description.remark(Shown::InBoth, Remark::paragraph(end));
    }
    Ok(description)
}

fn table(secants: &[LeanSecant], inner: bool, split: bool) -> Result<Description> {
    let rows = secants.iter().map(|secant| row(secant, inner, split)).collect::<Result<_>>()?;
    let mut description = Description::default();
    description
        .finding("secants", Datum::Table { columns: if split { WITH_COMPONENTS } else { COLUMNS }, rows });
    Ok(description)
}

fn row(secant: &LeanSecant, inner: bool, split: bool) -> Result<Vec<Datum>> {
    let k = secant.k;
    let title = |noun: &str, symbol: &str| {
        if inner {
            Title::new(
                format!("Inner {k}-secant {noun}"),
                format!("The ideal of the inner ${k}$-secant {noun}"),
            )
        } else {
            Title::new(format!("{k}-secant {noun}"), format!("The ideal of the {noun} ${symbol}^{{{k}}}(Z)$"))
        }
    };
    let mut cone = NamedIdeal::of_cone(title("cone", "\\mathrm{Sec}"), &secant.cone, Role::Cone)?;
    let mut locus = NamedIdeal::in_role(title("locus", "\\Sigma"), &secant.locus, Role::Locus)?;
    if !split {
        return Ok(vec![Datum::integer(k), cone.into(), locus.into()]);
    }
    [&mut cone, &mut locus]
        .into_iter()
        .try_for_each(|ideal| ideal.assemble(secant.locus.likeness().runner()))?;
    let of_cone = components::of_cone(&secant.cone, &cone)?;
    let of_locus = components::of(&secant.locus.whole()?, &locus, Presenter { extension: None })?;
    Ok(vec![Datum::integer(k), cone.into(), of_cone, locus.into(), of_locus])
}

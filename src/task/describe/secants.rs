//! The answer of `secant`.

use crate::task::named_ideal::Title;
use crate::task::{Datum, Description, NamedIdeal, Remark, Role, Shown};
use crate::{Result, Secant};

const COLUMNS: &[[&str; 2]] = &[["k", "ks"], ["cone", "cones"], ["locus", "loci"]];

/// `asked` is the one k that the task has, if it has one.
pub(in crate::task) fn secants(secants: &[Secant], asked: Option<u32>) -> Result<Description> {
    let rows = secants.iter().map(|secant| row(secant, false)).collect::<Result<_>>()?;
    let mut description = Description::default();
    description.finding("secants", Datum::Table { columns: COLUMNS, rows });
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
pub(in crate::task) fn inner_secants(secants: &[Secant], asked: Option<u32>) -> Result<Description> {
    let rows = secants.iter().map(|secant| row(secant, true)).collect::<Result<_>>()?;
    let mut description = Description::default();
    description.finding("secants", Datum::Table { columns: COLUMNS, rows });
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

fn row(Secant { k, cone, locus, .. }: &Secant, inner: bool) -> Result<Vec<Datum>> {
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
    Ok(vec![
        Datum::integer(*k),
        NamedIdeal::in_role(title("cone", "\\mathrm{Sec}"), cone, Role::Cone)?.into(),
        NamedIdeal::in_role(title("locus", "\\Sigma"), locus, Role::Locus)?.into(),
    ])
}

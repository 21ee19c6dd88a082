//! The answer of `multiple`.

use super::{Presenter, components};
use crate::task::named_ideal::Title;
use crate::task::{Datum, Description, Remark, Shown};
use crate::{MultipleLocus, Result};

const COLUMNS: &[[&str; 2]] = &[["k", "ks"], ["ideal", "ideals"], ["components"; 2]];

/// `asked` is the one k that the task has, if it has one. With `split` each ideal is followed by its components.
pub(in crate::task) fn multiple_loci(
    loci: &[MultipleLocus],
    asked: Option<u32>,
    split: bool,
    presenter: Presenter,
) -> Result<Description> {
    let row = |MultipleLocus { k, ideal, .. }: &MultipleLocus| {
        let title = Title::new(
            format!("Fibres of length at least {k}"),
            format!("The ideal of the points with a fibre of length at least ${k}$"),
        );
        let whole = presenter.one(title, ideal)?;
        let parts = split.then(|| components::of(ideal, &whole, presenter)).transpose()?;
        Ok([Datum::integer(*k), whole.into()].into_iter().chain(parts).collect())
    };
    let rows = loci.iter().map(row).collect::<Result<_>>()?;
    let mut description = Description::default();
    description.finding("loci", Datum::Table { columns: &COLUMNS[..2 + usize::from(split)], rows });
    let past = match asked {
        Some(k) => loci.is_empty().then_some(k),
        None => Some(loci.last().map_or(1, |locus| locus.k + 1)),
    };
    if let Some(k) = past {
        description.remark(Shown::InBoth, Remark::paragraph(format!("No fibre has length {k} or more.")));
    }
    Ok(description)
}

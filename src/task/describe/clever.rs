//! The answer of `clever`.

use super::Presenter;
use crate::task::named_ideal::Title;
use crate::task::{Datum, Description, NamedIdeal, Remark, Shown};
use crate::{Ideal, Result};

const CLEVER: &str = "\
Clever: Z is the intersection of its cones with the two vertices.
K is the chain at centre 2 after projecting from centre 1, and K' the other way round.
Over a point of V(K_l + K'_k), the fibre has length at least (l+1)(k+1).";

const NOT_CLEVER: &str = "Not clever: Z is smaller than the intersection of its cones with the two vertices.";

/// There is a table of `sums` if the decomposition is clever.
pub(in crate::task) fn clever(sums: Option<&[Vec<Ideal>]>, presenter: Presenter) -> Result<Description> {
    let mut description = Description::default();
    description.finding_shown(Shown::Nowhere, "clever", Datum::Truth(sums.is_some()));
    let Some(sums) = sums else {
        description
            .remark(Shown::InText, Remark::paragraph(NOT_CLEVER))
            .remark(Shown::InLatex, Remark::paragraph("The decomposition is not clever."))
            .finding("table", Datum::Omitted);
        return Ok(description);
    };
    let row = |(l, row): (usize, &Vec<Ideal>)| {
        presenter.all(|k| Title::new(format!("K_{l} + K'_{k}"), format!("$K_{{{l}}} + K'_{{{k}}}$")), row)
    };
    let mut table = sums.iter().enumerate().map(row).collect::<Result<Vec<_>>>()?;
    // The overview says all that there is to say of a unit ideal.
    table.iter_mut().flatten().filter(|sum| sum.is_unit()).for_each(|sum| sum.shown = Shown::InLatex);
    description
        .remark(Shown::InText, Remark::paragraph(CLEVER))
        .remark(Shown::InText, Remark::paragraph(overview(&table)))
        .remark(Shown::InLatex, Remark::paragraph("The decomposition is clever."))
        .finding("table", Datum::list(table.into_iter().map(Datum::list)));
    Ok(description)
}

/// The sizes of the sums, in columns.
fn overview(table: &[Vec<NamedIdeal>]) -> String {
    let cell = |sum: &NamedIdeal| match &sum.size {
        Some(size) if size.dimension >= 0 => format!("dim {}, deg {}", size.dimension, size.degree),
        _ => (if sum.is_unit() { "(1)" } else { "empty" }).into(),
    };
    let width = table.iter().flatten().map(|sum| cell(sum).len()).max().unwrap_or(0) + 3;
    let line = |head: String, cells: Vec<String>| {
        let cells: String = cells.iter().map(|cell| format!("{cell:<width$}")).collect();
        format!("  {head:<8}{}", cells.trim_end())
    };
    let columns = table.first().map_or(0, Vec::len);
    let mut lines = vec![line(String::new(), (0..columns).map(|k| format!("K'_{k}")).collect())];
    lines.extend((0..).zip(table).map(|(l, row)| line(format!("K_{l}"), row.iter().map(cell).collect())));
    lines.join("\n")
}

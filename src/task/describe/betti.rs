//! The answer of `betti`.

use crate::BettiTable;
use crate::task::{Datum, Description, Fragment, Remark, Shown};

pub(in crate::task) fn betti(table: BettiTable) -> Description {
    let rows = table.rows().iter().map(|row| Datum::list(row.iter().copied().map(Datum::integer)));
    let mut description = Description::default();
    description.finding_shown(Shown::Nowhere, "betti", Datum::list(rows));
    let Some((regularity, depth)) = table.regularity().zip(table.depth()) else {
        description
            .finding_shown(Shown::Nowhere, "regularity", Datum::Undefined)
            .finding_shown(Shown::Nowhere, "depth", Datum::Undefined)
            .remark(
                Shown::InBoth,
                Remark::paragraph("I is the unit ideal, so the Betti table of R/I is empty."),
            );
        return description;
    };
    let sentence = format!("\nso its regularity is ${regularity}$ and its depth is ${depth}$.");
    description
        .remark(
            Shown::InText,
            Remark::paragraph("Betti table of R/I:\n").then(Fragment::Betti(table.clone()), ""),
        )
        .remark(
            Shown::InLatex,
            Remark::paragraph("$R/I$ has the Betti table\n").then(Fragment::Betti(table), &sentence),
        )
        .finding_shown(Shown::InText, "regularity", Datum::integer(regularity))
        .finding_shown(Shown::InText, "depth", Datum::integer(depth));
    description
}

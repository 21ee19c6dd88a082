//! The answers of `fibre`.

use std::cmp::Ordering;

use num_bigint::BigUint;

use crate::task::{Datum, Description, Fragment, Remark, Shown};
use crate::{Multiplicities, Point, Polynomial};

pub(in crate::task) fn length(length: BigUint, centres: &[Point], through: &Point) -> Description {
    let span = if centres.len() == 1 { "centre" } else { "centres" };
    let point = || Fragment::Point(through.clone());
    let text = format!("Z meets the span of the {span} and this point in length {length}.");
    let latex = Remark::paragraph("The fibre through ").then(point(), &format!(" has length ${length}$."));
    let mut description = Description::default();
    description
        .remark(Shown::InText, Remark::line("").then(point(), "").labelled("Through"))
        .finding_shown(Shown::Nowhere, "length", Datum::integer(length))
        .remark(Shown::InText, Remark::paragraph(text))
        .remark(Shown::InLatex, latex);
    description
}

pub(in crate::task) fn multiplicities(sides: &Multiplicities, over: &[Polynomial]) -> Description {
    const BASE: &str = "e_0(S/(K_0+\\mathfrak{q}))";
    let Multiplicities { length, base_multiplicity: base, k0 } = sides;
    let right = k0.map(|k0| base * (u64::from(k0) + 1));
    let mut description = Description::default();
    description
        .finding_shown(Shown::Nowhere, "length", Datum::integer(length.clone()))
        .finding_shown(Shown::Nowhere, "base_multiplicity", Datum::integer(base.clone()))
        .finding_shown(Shown::Nowhere, "k0", k0.map_or(Datum::Undefined, Datum::integer))
        .finding_shown(
            Shown::Nowhere,
            "predicted_length",
            right.clone().map_or(Datum::Undefined, Datum::integer),
        )
        .remark(
            Shown::InText,
            Remark::line("q = (").then(Fragment::Forms(over.to_vec()), ")").labelled("Over"),
        )
        .remark(Shown::InText, Remark::paragraph(format!("e0(R/(I+qR)) = {length}")).labelled("Length"))
        .remark(Shown::InText, Remark::line(format!("e0(S/(K_0+q)) = {base}")).labelled("Base"))
        .remark(Shown::InLatex, Remark::paragraph(format!("Here $e_0(R/(I+\\mathfrak{{q}}R)) = {length}$")))
        .remark(Shown::InLatex, Remark::line(format!("and ${BASE} = {base}$.")));
    let Some((k0, right)) = k0.zip(right) else {
        let none = "Every K_k lies in K_0+q, so there is no k0 and the formula has no right side.";
        description.remark(Shown::InText, Remark::paragraph(none));
        return description;
    };
    let verdict = match length.cmp(&right) {
        Ordering::Equal => format!("The formula holds: {length} = {right}."),
        Ordering::Less => format!("The formula does not hold here: {length} < {right}."),
        Ordering::Greater => format!("The formula does not hold here: {length} > {right}."),
    };
    let last = format!("k0 = {k0}, the last k with K_k inside K_0+q");
    description
        .remark(Shown::InText, Remark::line(last).labelled("Last k"))
        .remark(Shown::InText, Remark::line(format!("(k0+1)*e0(S/(K_0+q)) = {right}")).labelled("Formula"))
        .remark(Shown::InText, Remark::paragraph(verdict))
        .remark(
            Shown::InLatex,
            Remark::line(format!("With $k_0 = {k0}$, $(k_0+1) \\cdot {BASE} = {right}$.")),
        );
    description
}

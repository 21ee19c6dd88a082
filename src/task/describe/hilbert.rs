//! The answer of `hilbert`.

use crate::task::{Datum, Description, Fragment, Remark, Shown, Size};
use crate::{HilbertSeries, Result};

pub(in crate::task) fn hilbert(series: &HilbertSeries) -> Result<Description> {
    let (size, numerator, polynomial) = (Size::of(series), series.numerator()?, series.polynomial());
    let fraction = Fragment::Series { numerator: numerator.clone(), power: size.dimension + 1 };
    let sentence = Remark::paragraph("$Z$ has ")
        .then(Fragment::Size(size.clone()), ", the Hilbert series\n")
        .then(fraction.clone(), "\nand the Hilbert polynomial\n")
        .then(Fragment::Univariate(polynomial.clone()), ".");
    let mut description = Description::default();
    description
        .finding_shown(Shown::InText, "dimension", Datum::integer(size.dimension))
        .finding_shown(Shown::InText, "degree", Datum::integer(size.degree))
        .finding_shown(Shown::Nowhere, "numerator", Datum::list(numerator.into_iter().map(Datum::Integer)))
        .remark(Shown::InText, Remark::line("").then(fraction, "").labelled("Series"))
        .finding_shown(Shown::InText, "polynomial", Datum::Univariate(polynomial))
        .remark(Shown::InLatex, sentence);
    Ok(description)
}

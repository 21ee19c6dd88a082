//! The answers that have one ideal.

use super::Presenter;
use crate::poly::RawPoly;
use crate::task::named_ideal::Title;
use crate::task::{Datum, Description, Fragment, NamedIdeal, Remark, Shown};
use crate::{HilbertSeries, Ideal, Order, Polynomial, Result, Saturation};

fn only(ideal: NamedIdeal) -> Description {
    let mut description = Description::default();
    description.finding("ideal", ideal);
    description
}

pub(in crate::task) fn projection(image: &Ideal, presenter: Presenter) -> Result<Description> {
    presenter.one(image_title(), image).map(only)
}

/// The same from a part of the basis that holds the minimal generators.
pub(in crate::task) fn projection_by_generators(part: Vec<RawPoly>, series: HilbertSeries) -> Description {
    only(NamedIdeal::of_basis(image_title(), part.into(), Some(series)))
}

fn image_title() -> Title {
    Title::new("Image of Z", "The ideal $I \\cap S$ of the image")
}

pub(in crate::task) fn lines(cone: &Ideal) -> Result<Description> {
    let title =
        Title::new("Lines in Z through the centre", "The ideal of the lines in $Z$ through the centre");
    NamedIdeal::new(title, cone).map(only)
}

pub(in crate::task) fn image(image: &Ideal, up_to: Option<u32>) -> Result<Description> {
    let Some(degree) = up_to else {
        return NamedIdeal::new(Title::new("Image of Z", "The ideal of the image of $Z$"), image).map(only);
    };
    let title = Title::new(
        format!("Equations of degree at most {degree} of the image of Z"),
        format!("The ideal of the equations of degree at most ${degree}$ of the image of $Z$"),
    );
    let caveat =
        "Equations of higher degree were not looked for, so the image may be smaller than this scheme.";
    let mut description = Description::default();
    description
        .finding_shown(Shown::Nowhere, "up_to", Datum::integer(degree))
        .finding("ideal", NamedIdeal::new(title, image)?)
        .remark(Shown::InBoth, Remark::paragraph(caveat));
    Ok(description)
}

pub(in crate::task) fn secant_variety(join: &Ideal, k: u32) -> Result<Description> {
    let copies = if k == 1 { "copy" } else { "copies" };
    let title = Title::new(
        format!("Join of {k} {copies} of Z"),
        format!("The ideal of the join of ${k}$ {copies} of $Z$"),
    );
    NamedIdeal::new(title, join).map(only)
}

/// The join with a scheme that has so many generators.
pub(in crate::task) fn join(join: &Ideal, generators: usize) -> Result<Description> {
    let other = format!("W = V(J), from {generators} generator{}", if generators == 1 { "" } else { "s" });
    let title = Title::new("Join of Z and W", "The ideal of the join of $Z$ and the second scheme");
    let mut description = Description::default();
    description
        .remark(Shown::InText, Remark::line(other).labelled("With"))
        .finding("ideal", NamedIdeal::new(title, join)?);
    Ok(description)
}

pub(in crate::task) fn groebner_basis(ideal: &Ideal, order: Order) -> Result<Description> {
    let title = Title::new(
        format!("Reduced Gröbner basis ({order})"),
        format!("The reduced Gr\\\"obner basis of $I$ in {order}"),
    );
    NamedIdeal::in_order(title, ideal, order).map(only)
}

pub(in crate::task) fn radical(radical: &Ideal) -> Result<Description> {
    NamedIdeal::in_order(Title::new("Radical of I", "The radical $\\sqrt{I}$"), radical, Order::Grevlex)
        .map(only)
}

pub(in crate::task) fn saturation(saturation: &Saturation, by: Option<&[Polynomial]>) -> Result<Description> {
    let (title, index) = (Title::new("Saturation of I", "The saturation $I : J^\\infty$"), saturation.index);
    let by = match by {
        Some(by) => Remark::line("J = (").then(Fragment::Forms(by.to_vec()), ")"),
        None => Remark::line("J = the irrelevant ideal"),
    };
    let meaning = format!("Index {index}: the least m with I : J^m = I : J^(m+1).");
    let mut description = Description::default();
    description
        .remark(Shown::InText, by.labelled("By"))
        .finding_shown(Shown::Nowhere, "index", Datum::integer(index))
        .finding("ideal", NamedIdeal::in_order(title, &saturation.ideal, Order::Grevlex)?)
        .remark(Shown::InText, Remark::paragraph(meaning))
        .remark(Shown::InLatex, Remark::line(format!("Its index is ${index}$.")));
    Ok(description)
}

//! The answers of `project`, `lines`, `gb`, `radical` and `saturate`.

use super::Presenter;
use crate::task::named_ideal::Title;
use crate::task::{Datum, Description, Fragment, NamedIdeal, Remark, Shown};
use crate::{Ideal, Order, Polynomial, Result, Saturation};

fn only(ideal: NamedIdeal) -> Description {
    let mut description = Description::default();
    description.finding("ideal", ideal);
    description
}

pub(in crate::task) fn image(image: &Ideal, presenter: Presenter) -> Result<Description> {
    presenter.one(Title::new("Image of Z", "The ideal $I \\cap S$ of the image"), image).map(only)
}

pub(in crate::task) fn lines(cone: &Ideal) -> Result<Description> {
    let title =
        Title::new("Lines in Z through the centre", "The ideal of the lines in $Z$ through the centre");
    NamedIdeal::new(title, cone).map(only)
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

//! The answer of `components`, and what `--components` adds to others.

use std::sync::Arc;

use super::presenter::Presenter;
use crate::geometry::Cone;
use crate::ideal::LeanIdeal;
use crate::task::named_ideal::Title;
use crate::task::points::Points;
use crate::task::{Datum, Description, NamedIdeal, Remark, Role, Shown, Size};
use crate::{Component, Ideal, Result, Shape};

pub(in crate::task) fn components(ideal: &Ideal) -> Result<Description> {
    let (found, is_affine) = (ideal.components()?, !ideal.is_homogeneous());
    let count = match found.len() {
        0 => "no component".into(),
        1 => "one component".into(),
        count => format!("{count} components"),
    };
    let space = if is_affine { "affine" } else { "projective" };
    let title = |number: usize| {
        Title::new(format!("Component {number}"), format!("The ideal of component ${number}$"))
    };
    let named = (1..).zip(&found).map(|(number, component)| named(title(number), component));
    let mut description = Description::default();
    description
        .finding_shown(Shown::Nowhere, "affine", Datum::Truth(is_affine))
        .remark(Shown::InBoth, Remark::paragraph(format!("Over its field, the {space} scheme has {count}.")))
        .finding("components", Datum::list(named.collect::<Result<Vec<_>>>()?));
    Ok(description)
}

/// The components of an ideal of the answer, which is `whole` there.
pub(super) fn of(ideal: &Ideal, whole: &NamedIdeal, presenter: Presenter) -> Result<Datum> {
    listed(whole, &ideal.components()?, |title, component| match presenter.extension {
        Some(projection) => named(title, &component.pulled_back(projection)?),
        None => named(title, component),
    })
}

/// The components of a secant cone are the cones over those of its base.
pub(super) fn of_cone(cone: &Cone, whole: &NamedIdeal) -> Result<Datum> {
    listed(whole, &cone.base.whole()?.components()?, |title, base| {
        let mut cone = named(title, &base.pulled_back(&cone.projection)?)?;
        if base.dimension == 0 && base.degree > 1u8.into() {
            let points = if base.degree == 2u8.into() { Points::of(base)? } else { None };
            cone.role = Role::Component(Some(conjugates(base, "lines", points.as_ref())));
        }
        Ok(cone)
    })
}

fn listed(
    whole: &NamedIdeal,
    components: &[Component],
    named: impl Fn(Title, &Component) -> Result<NamedIdeal>,
) -> Result<Datum> {
    let (count, mut all) = (components.len(), Vec::new());
    for (number, component) in (1..).zip(components) {
        let text = format!("{}, component {number} of {count}", whole.title.text);
        let own = named(
            Title::new(text, format!("The ideal of its component ${number}$ of ${count}$")),
            component,
        )?;
        let both = own.forms().at_hand().zip(whole.forms().at_hand());
        let is_same = both.is_some_and(|(own, whole)| own.iter().eq(whole.iter()));
        all.push(NamedIdeal { same_as: is_same.then(|| whole.title.text.clone()), ..own });
    }
    Ok(Datum::list(all))
}

fn named(title: Title, component: &Component) -> Result<NamedIdeal> {
    let (ideal, points) = (&component.ideal, Points::of(component)?);
    let mut named = if component.is_affine() {
        let size = Size { dimension: component.dimension, degree: component.degree.clone() };
        NamedIdeal { size: Some(size), ..NamedIdeal::of_basis(title, Arc::clone(ideal.basis()?), None) }
    } else {
        NamedIdeal::in_role(title, &LeanIdeal::Whole(ideal.clone()), Role::Scheme)?
    };
    named.role = Role::Component(match (&points, named.shape) {
        (Some(Points::Rational { .. }), _) => Some("a rational point".into()),
        (Some(points), _) => Some(conjugates(component, "points", Some(points))),
        (_, Some(Shape::Quadric { span: 2, rank: 2 })) => Some(conjugates(component, "lines", None)),
        (_, shape) => shape.map(|shape| shape.to_string()),
    });
    Ok(NamedIdeal { points, ..named })
}

fn conjugates(component: &Component, noun: &str, points: Option<&Points>) -> String {
    let count = if component.degree == 2u8.into() { "two".into() } else { component.degree.to_string() };
    let field = points.and_then(Points::quadratic_field).map(|field| format!(" over {field}"));
    format!("{count} conjugate {noun}{}", field.unwrap_or_default())
}

//! A point of a scheme with coordinates in its prime field.

use dashu_ratio::RBig;

use super::Point;
use super::matrix::Rows;
use super::roots::roots;
use crate::arith::word;
use crate::poly::LinearMap;
use crate::{Ideal, Result};

/// A rational point in the section of a scheme by a random linear space of the complementary dimension, if that has one.
/// `draw` gives a number below its argument.
pub(super) fn in_random_section(
    ideal: &Ideal,
    draw: &mut dyn FnMut(u32) -> u32,
) -> Result<Option<Vec<RBig>>> {
    let (count, field, series) = (ideal.ring().len(), ideal.field(), ideal.hilbert_series()?);
    let (p, element) = (field.characteristic(), |value: u32| field.element(value.into()));
    let Ok(dimension) = usize::try_from(series.dimension()) else { return Ok(None) };
    if dimension > 0 {
        let mut equations = Rows::new(field);
        while equations.rows.len() < dimension {
            equations.push((0..count).map(|_| element(draw(p))).collect());
        }
        return in_subspace(ideal, &equations, draw);
    }
    if series.degree() == 1u8.into() {
        let forms = ideal.derive(ideal.ring(), ideal.saturated()?.basis()?.to_vec());
        return Ok(Some(Point::from_ideal(&forms)?.coordinates().to_vec()));
    }
    // Each point has v = 0, or u = a·v for a root a of the image on the line of the last two coordinates u and v.
    let centres = Vec::from_iter((0..count - 2).map(|at| Point::new((0..count).map(|i| u8::from(i == at)))));
    let image = if centres.is_empty() { ideal.clone() } else { ideal.project(&centres)? };
    let mut hyperplanes = Vec::new();
    if let Some(form) = image.basis()?.first() {
        let mut coefficients = vec![0; form.degree() as usize + 1];
        for (monomial, c) in form.terms() {
            coefficients[monomial.exponent(0) as usize] = word::residue(c, p);
        }
        hyperplanes.extend(roots(coefficients, p, ideal.runner())?.into_iter().map(|root| [1, p - root]));
    }
    hyperplanes.push([0, 1]);
    while !hyperplanes.is_empty() {
        let last_two = hyperplanes.swap_remove(draw(hyperplanes.len() as u32) as usize);
        let mut equation = Rows::new(field);
        equation.push(std::iter::repeat_n(0, count - 2).chain(last_two).map(element).collect());
        if let Some(point) = in_subspace(ideal, &equation, draw)? {
            return Ok(Some(point));
        }
    }
    Ok(None)
}

/// The same, inside the linear space that has these equations.
fn in_subspace(
    ideal: &Ideal,
    equations: &Rows,
    draw: &mut dyn FnMut(u32) -> u32,
) -> Result<Option<Vec<RBig>>> {
    let vectors = equations.kernel(ideal.ring().len());
    let mut images = vec![Vec::new(); ideal.ring().len()];
    for (new, vector) in vectors.iter().enumerate() {
        vector.iter().for_each(|(old, c)| images[*old].push((new, c.clone())));
    }
    let generators = ideal.substitute(&LinearMap::new(images.clone()), ideal.polys())?;
    let section = ideal.derive(&ideal.ring().with_length(vectors.len()), generators);
    let Some(point) = in_random_section(&section, draw)? else { return Ok(None) };
    let value = |image: &Vec<(usize, RBig)>| {
        ideal.field().element(image.iter().fold(RBig::ZERO, |sum, (new, c)| sum + c * &point[*new]))
    };
    Ok(Some(images.iter().map(value).collect()))
}

//! Components, as `--components` finds them.

use crate::{Component, Ideal, Options, Projection, Result, Secant};

/// The ideal in the target of a projection whose extension is a secant cone, and that projection.
pub fn base_of_cone(secant: &Secant) -> (&Ideal, &Projection) {
    (&secant.base, &secant.projection)
}

/// The components of the cone over the scheme of `base`, which are the cones over its own.
pub fn components_of_cone(base: &Ideal, projection: &Projection) -> Result<Vec<Component>> {
    base.components()?.iter().map(|component| component.pulled_back(projection)).collect()
}

/// The same component, whose points are to be found under these options.
pub fn component_under(component: &Component, options: Options) -> Component {
    component.with_options(options)
}

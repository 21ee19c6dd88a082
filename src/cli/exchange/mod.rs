//! What the Python module needs beside the library. It is no part of the stable interface.

mod components;
mod files;
mod ideals;
mod terms;

pub use self::components::{base_of_cone, component_under, components_of_cone};
pub use self::files::{Reading, input_file, make, read_file};
pub use self::ideals::{by_basis, is_homogeneous, minimal_image};
pub use self::terms::{
    Fraction, Term, coordinates, map, map_forms, point, polynomial, projection_forms, read_forms,
    read_polynomials,
};

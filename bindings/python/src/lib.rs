//! `conelift._native`: the library, as the Python package calls it.
//!
//! Its values are opaque handles, and a function that may take long has a [`call::Call`] as its first argument. The package
//! checks the types of arguments and does all that is for convenience. `conelift/_native.pyi` has the signatures.

mod algebra;
mod call;
mod components;
mod errors;
mod files;
mod forms;
mod geometry;
mod ideal;
mod numbers;
mod packing;
mod points;
mod polynomial;
mod pool;
mod reports;
mod ring;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::algebra::{
        betti_table, by_two_primes, contains_ideal, equals, groebner_basis, hilbert_series, intersection,
        minimal_generators, modulo, quotient, radical, saturation, sum,
    };
    #[pymodule_export]
    use crate::components::{Component, components, conjugate_points};
    #[pymodule_export]
    use crate::files::{input_file, make, read_file};
    #[pymodule_export]
    use crate::forms::{Map, projection, read_forms};
    #[pymodule_export]
    use crate::geometry::{
        chain, clever_decomposition, fibre_length, fibre_multiplicities, image, join, lines, minimal_image,
        multiple_loci, project, pull_back, secant_variety, secants, shape,
    };
    #[pymodule_export]
    use crate::ideal::Ideal;
    #[pymodule_export]
    use crate::numbers::decimal;
    #[pymodule_export]
    use crate::packing::{pack, unpack};
    #[pymodule_export]
    use crate::points::{RandomCentres, read_point, spanning};
    #[pymodule_export]
    use crate::polynomial::{Polynomial, polynomials, texts};
    #[pymodule_export]
    use crate::ring::Ring;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

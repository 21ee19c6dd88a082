//! Lists of polynomials, as ideals and as matrices. Nothing here knows the syntax of either system.

pub(super) mod domain;
pub(super) mod entries;
pub(super) mod ideal;
pub(super) mod matrix;
pub(super) mod minors;
pub(super) mod run;

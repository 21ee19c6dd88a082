//! What each command's answer says. `docs/answers.md` lists the names of the findings.

mod betti;
mod chain;
mod clever;
mod components;
mod fibre;
mod hilbert;
mod multiple;
mod one_ideal;
mod presenter;
mod secants;

pub(super) use self::betti::betti;
pub(super) use self::chain::chain;
pub(super) use self::clever::clever;
pub(super) use self::components::components;
pub(super) use self::fibre::{length, multiplicities};
pub(super) use self::hilbert::hilbert;
pub(super) use self::multiple::multiple_loci;
pub(super) use self::one_ideal::{
    groebner_basis, image, join, lines, projection, projection_by_generators, radical, saturation,
    secant_variety,
};
pub(super) use self::presenter::Presenter;
pub(super) use self::secants::{inner_secants, secants};

//! Partial elimination ideals, secant cones and Gröbner bases over Q, with proof.
//!
//! An [`Ideal`] lives in a [`Ring`] over Q or a prime field, and its methods do the work. Over Q they compute modulo
//! many primes at once, lift the result and prove it. [`Options`] say how.
//!
//! The twisted cubic has one secant line through a point off it:
//!
//! ```
//! use conelift::{Ideal, Point};
//!
//! let cubic = Ideal::parse("a,b,c,d\n0\n a*c - b^2, a*d - b*c, b*d - c^2")?;
//! let centre: Point = "1,0,0,1".parse()?;
//!
//! // K_0 is the image, a plane cubic. K_1 is its node, and K_2 is the unit ideal.
//! let chain = cubic.partial_elimination_ideals(std::slice::from_ref(&centre))?;
//! assert_eq!(chain.ideals.len(), 3);
//! assert_eq!(chain.ideals[0].hilbert_series()?.degree(), 3u32.into());
//! assert!(chain.ideals[1].is_proved());
//!
//! let secant = cubic.secant(&centre, 2)?.expect("K_1 is not the unit ideal");
//! let line: Vec<String> = secant.cone.generators().iter().map(ToString::to_string).collect();
//! assert_eq!(line, ["c", "b"]);
//! assert_eq!(secant.locus.shape()?.expect("it is known").to_string(), "two points");
//! # Ok::<(), conelift::Error>(())
//! ```

// Every layer has pieces that only the command calls. The default build has all the code, and so finds any that is dead.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod arith;
#[cfg(feature = "cli")]
mod cli;
mod durable;
mod error;
mod format;
mod geometry;
mod groebner;
mod ideal;
mod modular;
mod mutex;
mod poly;
mod proof;
mod run;
#[cfg(feature = "cli")]
mod task;
mod watch;
#[cfg(feature = "workloads")]
#[doc(hidden)]
pub mod workloads;

pub use arith::Simd;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{exchange, run_command_line};
pub use error::{Error, Result};
pub use geometry::{
    Chain, Component, ConjugatePoints, MultipleLocus, Multiplicities, Point, Projection, RandomCentres,
    RationalMap, Secant, Shape,
};
pub use ideal::{BettiTable, Ideal, Polynomial, Saturation};
pub use poly::{HilbertSeries, Order, Ring};
pub use run::{Cancellation, Forecast, Options, Progress, Stage};

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryManual;

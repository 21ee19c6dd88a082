//! The one way in for the command, batches and bindings: [`solve()`] turns an ideal and a [`Task`] into an [`Answer`], and
//! [`verify()`] proves one again.

mod answer;
mod datum;
mod describe;
mod detail;
mod invariants;
mod named_ideal;
mod order;
mod points;
mod remark;
mod shown;
mod solve;
mod target;
mod verify;

use serde::{Deserialize, Serialize};

pub(crate) use self::answer::{Answer, Description, Passage};
pub(crate) use self::datum::Datum;
pub(crate) use self::detail::Detail;
pub(crate) use self::named_ideal::{NamedIdeal, Role, Size, Univariate};
pub(crate) use self::points::Points;
pub(crate) use self::remark::{Fragment, Remark};
pub(crate) use self::shown::Shown;
pub(crate) use self::solve::solve;
pub(crate) use self::target::Target;
pub(crate) use self::verify::verify;
use crate::{Order, Point, Polynomial, RationalMap};

/// A command with all the flags that its answer depends on. With an ideal it makes a problem.
///
/// `P` is a point, `F` a list of forms and `M` a map. With their texts in their place, this is the task as a saved answer and a
/// checkpoint record it, so the names and the order of the fields are part of those formats.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "lowercase", deny_unknown_fields)]
pub(crate) enum Task<P = Point, F = Vec<Polynomial>, M = RationalMap> {
    Pei {
        centres: Vec<P>,
        ambient: bool,
        #[serde(skip_serializing_if = "Option::is_none")]
        k: Option<u32>,
    },
    Project {
        centres: Vec<P>,
        ambient: bool,
    },
    Secant {
        centres: [P; 1],
        #[serde(skip_serializing_if = "Option::is_none")]
        k: Option<u32>,
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        inner: bool,
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        components: bool,
    },
    Lines {
        centres: [P; 1],
    },
    /// Exactly one of `through` and `over` is given.
    Fibre {
        centres: Vec<P>,
        #[serde(skip_serializing_if = "Option::is_none")]
        through: Option<P>,
        #[serde(skip_serializing_if = "Option::is_none")]
        over: Option<F>,
    },
    Clever {
        centres: [P; 2],
        ambient: bool,
    },
    Multiple {
        centres: Vec<P>,
        ambient: bool,
        #[serde(skip_serializing_if = "Option::is_none")]
        k: Option<u32>,
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        components: bool,
    },
    Image {
        map: M,
        #[serde(skip_serializing_if = "Option::is_none")]
        up_to: Option<u32>,
    },
    /// Exactly one of `k` and `with` is given.
    Join {
        #[serde(skip_serializing_if = "Option::is_none")]
        k: Option<u32>,
        #[serde(skip_serializing_if = "Option::is_none")]
        with: Option<F>,
    },
    Gb {
        #[serde(with = "order")]
        order: Order,
    },
    Radical {},
    Saturate {
        #[serde(skip_serializing_if = "Option::is_none")]
        by: Option<F>,
    },
    Hilbert {},
    Betti {},
    Components {},
}

/// The ring of a list of forms.
#[derive(Clone, Copy)]
pub(crate) enum Side {
    /// That of the input.
    Source,
    /// That of the projection from the centres.
    Target,
}

impl<P, F, M> Task<P, F, M> {
    /// The name of the command.
    pub(crate) fn command(&self) -> &'static str {
        match self {
            Self::Pei { .. } => "pei",
            Self::Project { .. } => "project",
            Self::Secant { .. } => "secant",
            Self::Lines { .. } => "lines",
            Self::Fibre { .. } => "fibre",
            Self::Clever { .. } => "clever",
            Self::Multiple { .. } => "multiple",
            Self::Image { .. } => "image",
            Self::Join { .. } => "join",
            Self::Gb { .. } => "gb",
            Self::Radical {} => "radical",
            Self::Saturate { .. } => "saturate",
            Self::Hilbert {} => "hilbert",
            Self::Betti {} => "betti",
            Self::Components {} => "components",
        }
    }

    pub(crate) fn centres(&self) -> &[P] {
        match self {
            Self::Pei { centres, .. }
            | Self::Project { centres, .. }
            | Self::Fibre { centres, .. }
            | Self::Multiple { centres, .. } => centres,
            Self::Secant { centres, .. } | Self::Lines { centres } => centres,
            Self::Clever { centres, .. } => centres,
            _ => &[],
        }
    }

    /// Whether ideals of the target are written in the input's variables.
    pub(crate) fn is_ambient(&self) -> bool {
        matches!(
            self,
            Self::Pei { ambient: true, .. }
                | Self::Project { ambient: true, .. }
                | Self::Clever { ambient: true, .. }
                | Self::Multiple { ambient: true, .. }
        )
    }

    /// Whether the answer has one ideal, whatever the input.
    pub(crate) fn gives_one_ideal(&self) -> bool {
        matches!(
            self,
            Self::Project { .. }
                | Self::Lines { .. }
                | Self::Image { .. }
                | Self::Join { .. }
                | Self::Gb { .. }
                | Self::Radical {}
                | Self::Saturate { .. }
        )
    }

    /// Whether the answer has minimal primes.
    pub(crate) fn has_components(&self) -> bool {
        matches!(
            self,
            Self::Components {}
                | Self::Secant { components: true, .. }
                | Self::Multiple { components: true, .. }
        )
    }

    /// The order of the bases in the answer.
    pub(crate) fn order(&self) -> Order {
        if let Self::Gb { order } = self { *order } else { Order::Grevlex }
    }

    /// The same task with its points, forms and map held otherwise. `forms` gets the name of their field too.
    pub(crate) fn convert<Q, G, N, E>(
        &self,
        point: impl Fn(&P) -> Q,
        forms: impl Fn(&str, Side, &F) -> Result<G, E>,
        map: impl Fn(&M) -> Result<N, E>,
    ) -> Result<Task<Q, G, N>, E> {
        let points = || self.centres().iter().map(&point).collect();
        let forms = |name, side, given: &Option<F>| given.as_ref().map(|f| forms(name, side, f)).transpose();
        Ok(match self {
            Self::Pei { ambient, k, .. } => Task::Pei { centres: points(), ambient: *ambient, k: *k },
            Self::Project { ambient, .. } => Task::Project { centres: points(), ambient: *ambient },
            Self::Secant { centres, k, inner, components } => Task::Secant {
                centres: centres.each_ref().map(&point),
                k: *k,
                inner: *inner,
                components: *components,
            },
            Self::Lines { centres } => Task::Lines { centres: centres.each_ref().map(&point) },
            Self::Fibre { through, over, .. } => Task::Fibre {
                centres: points(),
                through: through.as_ref().map(&point),
                over: forms("over", Side::Target, over)?,
            },
            Self::Clever { centres, ambient } => {
                Task::Clever { centres: centres.each_ref().map(&point), ambient: *ambient }
            }
            Self::Multiple { ambient, k, components, .. } => {
                Task::Multiple { centres: points(), ambient: *ambient, k: *k, components: *components }
            }
            Self::Image { map: given, up_to } => Task::Image { map: map(given)?, up_to: *up_to },
            Self::Join { k, with } => Task::Join { k: *k, with: forms("with", Side::Source, with)? },
            Self::Gb { order } => Task::Gb { order: *order },
            Self::Radical {} => Task::Radical {},
            Self::Saturate { by } => Task::Saturate { by: forms("by", Side::Source, by)? },
            Self::Hilbert {} => Task::Hilbert {},
            Self::Betti {} => Task::Betti {},
            Self::Components {} => Task::Components {},
        })
    }
}

//! What is asked of an ideal, in the form in which a saved answer records it.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::{Error, Order, Point, Result};

/// A command with all the flags that its answer depends on. With an ideal it makes a problem.
///
/// Polynomials are kept as their canonical text, so a task stands without its ring.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "lowercase", deny_unknown_fields)]
pub(crate) enum Task {
    Pei {
        centres: Vec<Text<Point>>,
        ambient: bool,
    },
    Project {
        centres: Vec<Text<Point>>,
        ambient: bool,
    },
    Secant {
        centres: [Text<Point>; 1],
        #[serde(skip_serializing_if = "Option::is_none")]
        k: Option<u32>,
    },
    /// Exactly one of `through` and `over` is given.
    Fibre {
        centres: Vec<Text<Point>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        through: Option<Text<Point>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        over: Option<Vec<String>>,
    },
    Clever {
        centres: [Text<Point>; 2],
        ambient: bool,
    },
    Gb {
        order: Text<Order>,
    },
    Radical {},
    Saturate {
        #[serde(skip_serializing_if = "Option::is_none")]
        by: Option<Vec<String>>,
    },
    Hilbert {},
}

impl Task {
    /// The name of the command.
    pub(crate) fn command(&self) -> &'static str {
        match self {
            Self::Pei { .. } => "pei",
            Self::Project { .. } => "project",
            Self::Secant { .. } => "secant",
            Self::Fibre { .. } => "fibre",
            Self::Clever { .. } => "clever",
            Self::Gb { .. } => "gb",
            Self::Radical {} => "radical",
            Self::Saturate { .. } => "saturate",
            Self::Hilbert {} => "hilbert",
        }
    }

    pub(crate) fn centres(&self) -> Vec<Point> {
        let centres: &[Text<Point>] = match self {
            Self::Pei { centres, .. } | Self::Project { centres, .. } | Self::Fibre { centres, .. } => {
                centres
            }
            Self::Secant { centres, .. } => centres,
            Self::Clever { centres, .. } => centres,
            _ => &[],
        };
        centres.iter().map(|centre| centre.0.clone()).collect()
    }

    /// Whether ideals of the target are written in the input's variables.
    pub(crate) fn is_ambient(&self) -> bool {
        matches!(
            self,
            Self::Pei { ambient: true, .. }
                | Self::Project { ambient: true, .. }
                | Self::Clever { ambient: true, .. }
        )
    }

    /// The order of the bases in the answer.
    pub(crate) fn order(&self) -> Order {
        if let Self::Gb { order } = self { order.0 } else { Order::Grevlex }
    }
}

/// A value that is saved as the string that the command line takes for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Text<T>(pub(crate) T);

impl<T: fmt::Display> Serialize for Text<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de, T: FromStr<Err = Error>> Deserialize<'de> for Text<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map(Self).map_err(serde::de::Error::custom)
    }
}

/// Writes `grevlex`, `lex` or `elim:K`.
impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Grevlex => f.write_str("grevlex"),
            Self::Lex => f.write_str("lex"),
            Self::Eliminate(count) => write!(f, "elim:{count}"),
        }
    }
}

/// Reads `grevlex`, `lex` or `elim:K`.
impl FromStr for Order {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match (text, text.strip_prefix("elim:").map(str::parse)) {
            ("grevlex", _) => Ok(Self::Grevlex),
            ("lex", _) => Ok(Self::Lex),
            (_, Some(Ok(count))) => Ok(Self::Eliminate(count)),
            _ => Err(Error::Input("an order is grevlex, lex, or elim:K for a number K of variables".into())),
        }
    }
}

//! The target coordinates of an answer.

use dashu_ratio::RBig;

use crate::poly::Monomial;
use crate::{Projection, RationalMap, Ring};

/// A ring whose variables stand for forms of the input's ring.
#[derive(Clone, Debug)]
pub(crate) struct Target {
    pub(crate) ring: Ring,
    /// The terms of the form of each variable.
    pub(crate) forms: Vec<Vec<(Monomial, RBig)>>,
}

impl From<&Projection> for Target {
    fn from(projection: &Projection) -> Self {
        let terms = |form: &Vec<(usize, RBig)>| {
            form.iter().map(|(variable, c)| (Monomial::variable(*variable), c.clone())).collect()
        };
        Self { ring: projection.target().clone(), forms: projection.forms().iter().map(terms).collect() }
    }
}

impl From<&RationalMap> for Target {
    fn from(map: &RationalMap) -> Self {
        Self { ring: map.target().clone(), forms: map.forms() }
    }
}

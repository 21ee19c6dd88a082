//! A task with its points and forms as text, as a saved answer and a checkpoint record it.

use std::convert::Infallible;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Notation;
use crate::task::Task;
use crate::{Point, Polynomial, RationalMap};

pub(crate) type TaskText = Task<PointText, Vec<String>, Vec<String>>;

/// A point that is recorded as the string that the command line takes for it.
pub(crate) struct PointText(pub(super) Point);

impl Serialize for PointText {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de> Deserialize<'de> for PointText {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map(Self).map_err(serde::de::Error::custom)
    }
}

pub(crate) fn spell(task: &Task) -> TaskText {
    let texts = |forms: &[Polynomial]| Ok::<_, Infallible>(forms.iter().map(ToString::to_string).collect());
    let Ok(text) =
        task.convert(|point| PointText(point.clone()), |_, _, forms| texts(forms), |map| Ok(forms_of(map)));
    text
}

pub(super) fn forms_of(map: &RationalMap) -> Vec<String> {
    let notation = Notation::plain(map.source().variables());
    map.forms().iter().map(|form| notation.form(form)).collect()
}

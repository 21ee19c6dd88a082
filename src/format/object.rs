//! The objects of a saved JSON answer, whose values stay in the text until they are needed.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;

use serde::Deserialize;
use serde::de::{self, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::{Error, Result};

/// The version of the format. It rises when a reader of the last one could be misled.
pub(super) const FORMAT_VERSION: u64 = 1;

/// A JSON object that has no key twice, since readers differ on which value would count.
#[derive(Clone)]
pub(super) struct Object<'a>(pub(super) BTreeMap<String, &'a RawValue>);

impl<'de> Deserialize<'de> for Object<'de> {
    fn deserialize<D: de::Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(Self(BTreeMap::new()))
    }
}

impl<'de> Visitor<'de> for Object<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> std::result::Result<Self, A::Error> {
        while let Some((key, value)) = map.next_entry::<String, _>()? {
            if self.0.insert(key.clone(), value).is_some() {
                return Err(de::Error::custom(format!("the key {:?} occurs twice", excerpt(&key))));
            }
        }
        Ok(self)
    }
}

/// A string that is copied only if it has escapes.
#[derive(Deserialize)]
pub(super) struct Borrowed<'a>(#[serde(borrow)] pub(super) Cow<'a, str>);

pub(super) fn no_answer(cause: impl fmt::Display) -> Error {
    Error::Input(format!("this is not a JSON answer of conelift: {cause}"))
}

impl<'a> Object<'a> {
    /// The keys of a whole answer in a known format, but for `format` itself.
    pub(super) fn of_answer(text: &'a str) -> Result<Self> {
        let mut all: Object = serde_json::from_str(text).map_err(no_answer)?;
        match all.take("format")? {
            FORMAT_VERSION => {}
            0 => return Err(no_answer("there is no format 0")),
            newer => {
                return Err(Error::Input(format!(
                    "the answer has format {newer}, which is newer than the format {FORMAT_VERSION} of this conelift"
                )));
            }
        }
        Ok(all)
    }

    /// A value that may be missing.
    pub(super) fn take_any<T: Deserialize<'a>>(&mut self, key: &str) -> Result<Option<T>> {
        self.0.contains_key(key).then(|| self.take(key)).transpose()
    }

    pub(super) fn take<T: Deserialize<'a>>(&mut self, key: &str) -> Result<T> {
        let raw = self.0.remove(key).ok_or_else(|| no_answer(format!("it has no `{key}`")))?;
        serde_json::from_str(raw.get()).map_err(|error| no_answer(format!("in `{key}`, {}", cause(&error))))
    }
}

/// The message of an error in a part of the text, without a position in that part.
pub(super) fn cause(error: &serde_json::Error) -> String {
    let message = error.to_string();
    excerpt_to(message.rsplit_once(" at line ").map_or(&message, |parts| parts.0), 200)
}

pub(super) fn excerpt(text: &str) -> String {
    excerpt_to(text, 60)
}

fn excerpt_to(text: &str, length: usize) -> String {
    text.char_indices().nth(length).map_or_else(|| text.into(), |(end, _)| format!("{}...", &text[..end]))
}

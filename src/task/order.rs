//! How a task records a term order: by its name.

use serde::{Deserialize, Deserializer, Serializer};

use crate::Order;

pub(super) fn serialize<S: Serializer>(order: &Order, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(order)
}

pub(super) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Order, D::Error> {
    String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
}

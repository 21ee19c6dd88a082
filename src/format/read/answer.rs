//! An ideal of a saved JSON answer.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::fault::{Fault, Locate, Result, refuse};
use super::input::Parsed;
use super::options::ReadOptions;
use super::source::excerpt;
use crate::Ring;
use crate::format::grammar::Grammar;
use crate::format::object::{Borrowed, Object};

/// The most paths that a message lists.
const LISTED: usize = 12;

/// No answer has an ideal deeper than in a list in a row of a table.
const DEPTH: usize = 4;

/// The path of the ideal that the answer was computed from.
const PROBLEM: &str = "problem";

#[derive(Deserialize)]
struct Coordinate {
    name: String,
}

/// Takes the generators as they stand. Whether they are right for the answer's problem is for `verify` to say.
pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Parsed> {
    let mut all = Object::of_answer(text)?;
    let (is_proved, characteristic): (bool, u64) = (all.take("proved")?, all.take("characteristic")?);
    let (mut variables, mut problem): (Vec<String>, Object) = (all.take("variables")?, all.take(PROBLEM)?);
    let (is_ambient, coordinates) =
        (problem.take_any("ambient")?, all.take_any::<Vec<Coordinate>>("coordinates")?);
    let mut ideals = Vec::new();
    all.0.iter().for_each(|(key, value)| collect(key.clone(), value, DEPTH, &mut ideals));
    let (path, mut ideal) = choose(ideals, problem, options.ideal.as_deref())?;

    let Some(generators) = ideal.take_any::<Vec<&RawValue>>("generators")? else {
        return refuse(format!("{path} has no generators, since the answer was computed with --invariants"));
    };
    if let Some(coordinates) = coordinates.filter(|_| path != PROBLEM && is_ambient != Some(true)) {
        variables = coordinates.into_iter().map(|coordinate| coordinate.name).collect();
    }
    let ring = Ring::new(variables, options.characteristic.unwrap_or(characteristic))?;
    let (grammar, mut polys) = (Grammar::new(&ring), Vec::new());
    for (index, raw) in generators.into_iter().enumerate() {
        let at = raw.get().as_ptr().addr().saturating_sub(text.as_ptr().addr());
        let fault =
            |cause: &dyn std::fmt::Display| Fault::new(format!("in {path}.generators[{index}], {cause}"));
        let Borrowed(string) =
            serde_json::from_str(raw.get()).map_err(|_| fault(&"this is no string")).at(at)?;
        let poly = grammar.polynomial(&string).map_err(|error| fault(&error)).at(at)?;
        polys.extend((!poly.is_zero()).then(|| (poly.normalised(ring.field()), at)));
    }
    let notes = Vec::from_iter((!is_proved && path != PROBLEM).then(|| {
        format!("the saved answer is not proved; what is proved now holds of {path} as it stands in the file")
    }));
    Ok(Parsed { ring, order: None, generators: polys, notes })
}

/// Adds the ideals in a value, each with its path.
fn collect<'a>(path: String, value: &'a RawValue, depth: usize, ideals: &mut Vec<(String, Object<'a>)>) {
    let Some(depth) = depth.checked_sub(1) else { return };
    if let Ok(items) = serde_json::from_str::<Vec<&RawValue>>(value.get()) {
        (0..).zip(items).for_each(|(index, item)| collect(format!("{path}[{index}]"), item, depth, ideals));
    } else if let Ok(object) = serde_json::from_str::<Object>(value.get()) {
        if object.0.contains_key("generators") || object.0.contains_key("dimension") {
            return ideals.push((path, object));
        }
        object.0.iter().for_each(|(key, inner)| collect(format!("{path}.{key}"), inner, depth, ideals));
    }
}

/// The ideal at the `wanted` path, or the answer's only one.
fn choose<'a>(
    mut ideals: Vec<(String, Object<'a>)>,
    problem: Object<'a>,
    wanted: Option<&str>,
) -> Result<(String, Object<'a>)> {
    let count = ideals.len();
    ideals.push((PROBLEM.into(), problem));
    let cause = match wanted.map(|path| (path, ideals.iter().position(|ideal| ideal.0 == path))) {
        Some((_, Some(place))) => return Ok(ideals.swap_remove(place)),
        None if count == 1 => return Ok(ideals.swap_remove(0)),
        Some((path, None)) => format!("the answer has no ideal at `{}`", excerpt(path)),
        None => format!("the answer has {count} ideals"),
    };
    let mut paths: Vec<String> = ideals[..count].iter().take(LISTED).map(|ideal| excerpt(&ideal.0)).collect();
    paths.extend((count > LISTED).then(|| "...".into()));
    paths.push(format!("{PROBLEM} (its input)"));
    refuse(format!("{cause}; --ideal takes {}", paths.join(", ")))
}

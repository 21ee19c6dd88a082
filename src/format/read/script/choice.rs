//! Which of a script's ideals to take.

use std::rc::Rc;

use super::algebra::entries::Entries;
use super::binding::{Binding, Sort, State};
use super::scope::{GLOBAL, Scope};
use super::value::Value;
use crate::format::read::fault::{Blame, Fault, Result, refuse};
use crate::format::read::source::excerpt;

/// What an ideal that Macaulay2 assigns to no name is called.
pub(super) const UNNAMED: &str = "the unnamed one";

pub(super) struct Choice {
    pub(super) name: String,
    pub(super) generators: Rc<Entries>,
    /// The note that names it, if the choice is not obvious.
    pub(super) note: Option<String>,
}

/// A name that holds an ideal, or may.
struct Listed<'s> {
    name: &'s str,
    home: usize,
    binding: &'s Binding,
}

/// Takes the ideal called `wanted`, or else the last one that is not merely computed from others by a statement that
/// was passed over. If that is unknown, no earlier one takes its place. `state` gives the final value of a name in
/// a home, `passed` is the fault of the first statement that was passed over, and `end` that of Macaulay2's `end`.
pub(super) fn choose(
    scope: &Scope,
    wanted: Option<&str>,
    (passed, end): (Option<&Fault>, Option<Fault>),
    state: impl Fn(&str, usize) -> Option<State>,
) -> Result<Choice> {
    let listed = |(name, home, binding)| Listed { name, home, binding };
    let mut ideals: Vec<Listed> = scope.bindings().map(listed).collect();
    ideals.retain(|ideal| {
        ideal.binding.candidate || ideal.binding.state.sort() == Sort::IDEAL || Some(ideal.name) == wanted
    });
    ideals.sort_by_key(|ideal| ideal.binding.turn);
    let chosen = match wanted {
        Some(name) => named(scope, &ideals, name)?,
        None => match ideals.iter().rfind(|ideal| ideal.binding.candidate).or(ideals.last()) {
            Some(last) => last,
            None => return Err(no_ideal(end.as_ref().or(passed))),
        },
    };
    let name = excerpt(chosen.name);
    let generators = match state(chosen.name, chosen.home).map(State::value) {
        Some(Ok(Value::Ideal(generators))) => generators,
        Some(Ok(other)) => return refuse(format!("{name} is {}, not an ideal", other.kind())),
        None => return refuse(format!("{name} has no value at the end of the file")),
        Some(Err(fault)) => {
            let is_read = |ideal: &&Listed| {
                matches!(state(ideal.name, ideal.home), Some(State::Known(Value::Ideal(_))))
            };
            let other =
                ideals.iter().rfind(is_read).filter(|other| ![chosen.name, UNNAMED].contains(&other.name));
            let hint = other
                .filter(|_| wanted.is_none())
                .map(|other| format!(" (--ideal {} takes another)", excerpt(other.name)));
            let subject =
                if chosen.name == UNNAMED { "the last ideal".into() } else { format!("the ideal {name}") };
            return Err(advised(
                fault.and(&format!("; {subject} depends on that{}", hint.unwrap_or_default())),
            ));
        }
    };
    let later = names(ideals.iter().filter(|ideal| ideal.binding.turn > chosen.binding.turn));
    let note = match wanted {
        Some(_) if ideals.iter().filter(|ideal| ideal.name == chosen.name).count() > 1 => {
            let which = if scope.visible(chosen.name).is_some() {
                "that of the last ring in use"
            } else {
                "the last"
            };
            Some(format!("several rings have a {name}; took {which}"))
        }
        Some(_) => None,
        None if !later.is_empty() => {
            Some(format!("took the ideal {name}; what the file goes on to compute ({later}) is not read"))
        }
        None if ideals.len() > 1 => Some(format!("took the last of {} ideals, {name}", ideals.len())),
        None => passed.map(|_| format!("took the only ideal that is read, {name}")),
    };
    Ok(Choice { name: chosen.name.into(), generators, note })
}

/// In Singular each ring may have an ideal of this name. The one that the name stands for at the end comes first.
fn named<'l, 's>(scope: &Scope, ideals: &'l [Listed<'s>], name: &str) -> Result<&'l Listed<'s>> {
    let all: Vec<&Listed> = ideals.iter().filter(|ideal| ideal.name == name).collect();
    // A ring that is not known leaves a mark in the global home when it declares the name.
    if all.len() > 1 && scope.home().is_none() && all.iter().all(|ideal| ideal.home != GLOBAL) {
        scope.ring().map_err(|fault| fault.and(&format!("; several rings have a {}", excerpt(name))))?;
    }
    let found = all.iter().find(|ideal| scope.visible(name) == Some(ideal.home)).or(all.last());
    found.copied().ok_or_else(|| {
        let others = if ideals.is_empty() { "none".into() } else { names(ideals.iter()) };
        Fault::new(format!("there is no ideal {}; the file has {others}", excerpt(name)))
    })
}

fn names<'l, 's: 'l>(ideals: impl Iterator<Item = &'l Listed<'s>>) -> String {
    excerpt(&ideals.take(20).map(|ideal| ideal.name).collect::<Vec<_>>().join(", "))
}

fn no_ideal(passed: Option<&Fault>) -> Fault {
    match passed {
        Some(fault) => advised(fault.clone().and("; the statements that are read define no ideal")),
        None => Fault::new("the file defines no ideal"),
    }
}

/// Adds what to do about a computation that only the file's own system can do.
pub(super) fn advised(fault: Fault) -> Fault {
    if fault.blame() == Blame::Text {
        return fault;
    }
    fault.and(". Run the file in its own system, and use conelift's Singular or Macaulay2 package there")
}

//! The rings of a script and the names that it has defined.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::algebra::domain::Declared;
use super::binding::{Binding, Sort, State, Unknown};
use super::value::Value;
use crate::format::read::expression::unknown_variable;
use crate::format::read::fault::{Fault, Result, refuse};
use crate::format::read::source::excerpt;

/// The home of the names that belong to no ring. In Macaulay2 that is all of them; in Singular each ring has a home
/// with its own number, and hides this one.
pub(super) const GLOBAL: usize = 0;

/// Singular's `basering`, or the ring that Macaulay2 used last.
#[derive(Clone, Default)]
pub(super) enum Current {
    #[default]
    None,
    Ring(Rc<Declared>),
    /// The ring with this number, which cannot be represented.
    Unread(usize, Fault),
    /// It may be any ring.
    Unknown(Fault),
}

/// Something that happened after so many assignments. Marking many names in this way takes constant time.
type Event = (usize, Fault);

#[derive(Default)]
pub(super) struct Scope {
    pub(super) current: Current,
    homes: HashMap<usize, HashMap<String, Binding>>,
    /// The homes that have each name.
    places: HashMap<String, Vec<usize>>,
    rings: usize,
    turns: usize,
    /// The turn at which Macaulay2 last used a known ring.
    used: usize,
    /// What stands before the indices in Singular's names, and the stem of each of Macaulay2's variables.
    stems: HashSet<String>,
    /// When any name may have been assigned.
    upset: Option<Event>,
    /// When Macaulay2 may have used another ring.
    variables_upset: Option<Event>,
    /// When any of Singular's indexed names with this stem may have been assigned.
    families: HashMap<String, Event>,
    /// When the script may have ended.
    doubt: Option<Event>,
}

impl Scope {
    pub(super) fn ring(&self) -> Result<&Rc<Declared>> {
        match &self.current {
            Current::Ring(ring) => Ok(ring),
            Current::Unread(_, fault) | Current::Unknown(fault) => Err(fault.clone()),
            Current::None => refuse("no ring is declared yet"),
        }
    }

    /// The number of a new ring.
    pub(super) fn count_ring(&mut self) -> usize {
        self.rings += 1;
        self.rings
    }

    /// Records that Macaulay2 has just assigned the variables of this ring.
    pub(super) fn note_use(&mut self, ring: &Rc<Declared>) {
        (self.current, self.used) = (Current::Ring(Rc::clone(ring)), self.turns);
    }

    /// The home of the current ring, if that is known.
    pub(super) fn home(&self) -> Option<usize> {
        match &self.current {
            Current::None => Some(GLOBAL),
            Current::Ring(ring) => Some(ring.number),
            Current::Unread(number, _) => Some(*number),
            Current::Unknown(_) => None,
        }
    }

    pub(super) fn places(&self, name: &str) -> &[usize] {
        self.places.get(name).map_or(&[], Vec::as_slice)
    }

    pub(super) fn binding(&self, name: &str, home: usize) -> Option<&Binding> {
        self.homes.get(&home)?.get(name)
    }

    /// Every binding, with its name and home, in no order.
    pub(super) fn bindings(&self) -> impl Iterator<Item = (&str, usize, &Binding)> {
        self.homes
            .iter()
            .flat_map(|(&home, names)| names.iter().map(move |(name, bound)| (&**name, home, bound)))
    }

    /// The home in which the name is found now.
    pub(super) fn visible(&self, name: &str) -> Option<usize> {
        [self.home().unwrap_or(GLOBAL), GLOBAL].into_iter().find(|&home| self.binding(name, home).is_some())
    }

    /// What the name stands for now.
    pub(super) fn state(&self, name: &str) -> Option<State> {
        if let Current::Unknown(fault) = &self.current
            && self.places(name).iter().any(|&home| home != GLOBAL)
        {
            return Some(State::Unknown(Unknown { fault: fault.clone(), sort: Sort::Any, exists: false }));
        }
        self.state_in(name, self.visible(name).unwrap_or(GLOBAL))
    }

    /// What the name stands for in one home, after all that has happened since it was assigned.
    pub(super) fn state_in(&self, name: &str, home: usize) -> Option<State> {
        let unknown =
            |fault: &Fault, sort| Some(State::Unknown(Unknown { fault: fault.clone(), sort, exists: false }));
        let binding = self.binding(name, home);
        let since = |event: &&Event| binding.is_none_or(|binding| binding.turn <= event.0);
        if let Some((_, fault)) =
            name.split_once('(').and_then(|(stem, _)| self.families.get(stem)).filter(since)
        {
            return unknown(fault, Sort::Any);
        }
        let state = &binding?.state;
        let is_stem = self.variables_upset.is_some() && self.stems.contains(name);
        match self.upset.iter().chain(self.variables_upset.iter().filter(|_| is_stem)).find(since) {
            Some((_, fault)) if state.stands_for(name) && self.stems.contains(name) => {
                unknown(fault, Sort::Variable)
            }
            Some((_, fault)) => unknown(fault, if is_stem { Sort::Any } else { state.sort() }),
            None => Some(state.clone()),
        }
    }

    /// The value of the name, if it has one that is known.
    pub(super) fn known(&self, name: &str) -> Option<Value> {
        self.state(name)?.value().ok()
    }

    /// Why a name without a value is no polynomial.
    #[cold]
    pub(super) fn unbound(&self, name: &str) -> Fault {
        if let Some((_, fault)) = self.variables_upset.as_ref().filter(|event| event.0 >= self.used) {
            return fault.clone();
        }
        match &self.current {
            Current::Unread(_, fault) | Current::Unknown(fault) => fault.clone(),
            _ if !self.places(name).is_empty() => {
                Fault::new(format!("`{}` was defined in another ring", excerpt(name)))
            }
            Current::Ring(declared) => unknown_variable(name, &declared.ring).into(),
            Current::None => {
                Fault::new(format!("`{}` is unknown, and no ring is declared yet", excerpt(name)))
            }
        }
    }

    pub(super) fn bind(&mut self, name: &str, home: usize, value: Value) {
        let candidate = matches!(value, Value::Ideal(_));
        let born = self.binding(name, home).map(|old| old.born);
        let state = match &self.doubt {
            Some((turn, fault)) if candidate && born.is_some_and(|born| born <= *turn) => {
                State::Unknown(Unknown { fault: fault.clone(), sort: Sort::IDEAL, exists: true })
            }
            _ => State::Known(value),
        };
        self.put(name, home, state, candidate);
    }

    pub(super) fn put(&mut self, name: &str, home: usize, state: State, candidate: bool) {
        self.turns += 1;
        let (turn, names) = (self.turns, self.homes.entry(home).or_default());
        if let Some(old) = names.get_mut(name) {
            *old = Binding { state, turn, born: old.born, candidate };
            return;
        }
        names.insert(name.into(), Binding { state, turn, born: turn, candidate });
        self.places.entry(name.into()).or_default().push(home);
        if let Some((stem, _)) = name.split_once('(') {
            self.add_stem(stem);
        }
    }

    pub(super) fn remove(&mut self, name: &str, home: usize) {
        self.homes.entry(home).or_default().remove(name);
    }

    pub(super) fn add_stem(&mut self, stem: &str) {
        if !self.stems.contains(stem) {
            self.stems.insert(stem.into());
        }
    }

    pub(super) fn is_stem(&self, name: &str) -> bool {
        self.stems.contains(name) || self.families.contains_key(name)
    }

    pub(super) fn forget_all(&mut self, fault: &Fault) {
        self.upset = Some((self.turns, fault.clone()));
    }

    pub(super) fn forget_variables(&mut self, fault: &Fault) {
        self.variables_upset = Some((self.turns, fault.clone()));
    }

    pub(super) fn forget_family(&mut self, stem: &str, fault: &Fault) {
        self.families.insert(stem.into(), (self.turns, fault.clone()));
    }

    /// From now on, an ideal that exists already may keep the value that it has.
    pub(super) fn doubt_the_rest(&mut self, fault: &Fault) {
        self.doubt = Some((self.turns, fault.clone()));
    }
}

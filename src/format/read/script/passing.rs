//! Passes over statements: all that they may assign becomes unknown, and nothing else does.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use super::binding::{Sort, State, Unknown};
use super::effects::{Effects, Exposure, How, Statement, Write, own_procedure};
use super::scope::{Current, GLOBAL, Scope};
use super::value::Value;
use crate::format::read::fault::{Blame, Fault, Result};
use crate::format::read::limits::Budget;
use crate::format::read::source::excerpt;
use crate::format::read::syntax::Syntax;

/// Singular's types whose objects belong to a ring, and those whose objects belong to none. Others do either.
pub(super) const RING_TYPES: &[&str] =
    &["number", "poly", "ideal", "matrix", "vector", "module", "map", "resolution", "smatrix"];
pub(super) const FREE_TYPES: &[&str] =
    &["int", "bigint", "intvec", "intmat", "bigintmat", "string", "link", "proc", "ring", "qring", "package"];

/// The key of the methods that any statement may run.
const AMBIENT: &str = "";

/// What the use of a name may run.
#[derive(Default)]
struct Procedure<'a> {
    bodies: Vec<Rc<Effects<'a>>>,
    /// The procedures that its value was made with, and may hold.
    holds: BTreeSet<&'a str>,
}

/// Code that a statement may run, and the fault of what that assigns.
type Reached<'a> = (Rc<Effects<'a>>, Fault);

pub(super) struct Passing<'a> {
    syntax: Syntax,
    procedures: HashMap<&'a str, Procedure<'a>>,
    /// The names that Macaulay2's `:=` has made local to the file.
    pub(super) locals: HashSet<&'a str>,
    /// Whether a file that is not read has defined functions.
    foreign: bool,
    /// Apart from that of expansion, which a statement may use up before it is passed over.
    budget: Budget,
}

impl<'a> Passing<'a> {
    pub(super) fn new(syntax: Syntax, text_length: usize) -> Self {
        let budget = Budget::for_text(text_length);
        Self { syntax, procedures: HashMap::new(), locals: HashSet::new(), foreign: false, budget }
    }

    /// Passes over a statement that begins at `start` and was not understood for `fault`. `target` is the full name
    /// of the first indexed one that it assigns, if that is known. An error means that no ideal can be trusted.
    pub(super) fn pass(
        &mut self,
        scope: &mut Scope,
        statement: Statement<'a>,
        (start, fault): (usize, Fault),
        target: Option<&str>,
    ) -> Result<()> {
        let (name, body) = match statement {
            Statement::Action(effects) => {
                let fault = blamed(scope, &effects, start, fault);
                return self.act(scope, Rc::new(effects), &fault, target);
            }
            Statement::Function(write, body) => {
                self.forget(
                    scope,
                    write.name,
                    write,
                    &Effects::default(),
                    &own_procedure(write.name, start),
                    false,
                )?;
                (write.name, body)
            }
            Statement::Method(name, body) => (if scope.state(name).is_some() { name } else { AMBIENT }, body),
        };
        self.procedures.entry(name).or_default().bodies.push(Rc::new(body));
        Ok(())
    }

    fn act(
        &mut self,
        scope: &mut Scope,
        own: Rc<Effects<'a>>,
        fault: &Fault,
        target: Option<&str>,
    ) -> Result<()> {
        let (reached, called) = self.reach(scope, &own, fault)?;
        let mut yields_ring = false;
        let (mut upset, mut ring_change) = (None, None);
        for (effects, fault) in &reached {
            if let Some(fault) = &effects.executes {
                return Err(fault.clone().and(", and it may change any ideal"));
            }
            if let Some(at) = effects.ends {
                scope.doubt_the_rest(
                    &Fault::new("the script may end here").at(at).blaming(Blame::Computation),
                );
            }
            let written: HashSet<&str> = effects.writes.iter().map(|write| write.name).collect();
            for (&name, word) in &effects.words {
                let state = scope.state(name);
                yields_ring |= state.as_ref().is_some_and(|state| may_give_ring(state, word.exposure));
                if word.strange && state.is_none() && !scope.is_stem(name) && !written.contains(name) {
                    yields_ring |= word.exposure > Exposure::None;
                    // A function of one of Macaulay2's packages may use a ring.
                    ring_change = ring_change.or(Some(fault.clone()).filter(|_| self.syntax == Syntax::M2));
                    upset = upset.or_else(|| self.foreign.then(|| foreign_function(name, word.at)));
                }
            }
            yields_ring |= effects.yields_ring;
            upset = upset.or_else(|| effects.upsets.clone());
            ring_change = ring_change.or_else(|| effects.changes_ring.then(|| fault.clone()));
            self.foreign |= effects.loads;
        }
        // A procedure may run after its caller has moved to another ring, and before the caller's next assignment.
        let moves =
            ring_change.is_some() || upset.is_some() || reached.iter().any(|(effects, _)| effects.moves);
        for (number, (effects, fault)) in reached.iter().enumerate() {
            let manner = Effects {
                moves,
                yields_ring,
                conditional: effects.conditional || number > 0,
                ..Effects::default()
            };
            for (i, &write) in effects.writes.iter().enumerate() {
                let exact = target.filter(|_| (number, i) == (0, 0));
                let name = exact.unwrap_or(write.name);
                if self.forget(scope, name, write, &manner, fault, write.indexed && exact.is_none())? {
                    ring_change.get_or_insert_with(|| fault.clone());
                }
                self.carry(write, effects, &called)?;
            }
        }
        if let Some(fault) = &upset {
            scope.forget_all(fault);
        }
        if let Some(fault) = upset.or(ring_change) {
            self.forget_ring(scope, fault);
        }
        Ok(())
    }

    /// The statement and all the bodies that it may run, and the procedures that it names itself.
    fn reach(
        &mut self,
        scope: &Scope,
        own: &Rc<Effects<'a>>,
        fault: &Fault,
    ) -> Result<(Vec<Reached<'a>>, Vec<&'a str>)> {
        let runs = |name: &str| self.procedures.contains_key(name) && scope.known(name).is_none();
        let called: Vec<&str> = own.words.keys().copied().filter(|name| runs(name)).collect();
        let call = |&name: &&'a str| {
            (name, own_procedure(name, own.words[name].at).blaming(fault.blame().max(Blame::Computation)))
        };
        let mut waiting: Vec<_> = called.iter().map(call).chain([(AMBIENT, fault.clone())]).collect();
        let (mut reached, mut seen) = (vec![(Rc::clone(own), fault.clone())], HashSet::new());
        while let Some((name, fault)) = waiting.pop() {
            let Some(procedure) = self.procedures.get(name).filter(|_| seen.insert(name)) else { continue };
            self.budget.work(64 * procedure.holds.len() as u64)?;
            waiting.extend(procedure.holds.iter().map(|&held| (held, fault.clone())));
            for body in &procedure.bodies {
                self.budget.work(256 * (1 + body.words.len() + body.writes.len()) as u64)?;
                waiting
                    .extend(body.words.keys().filter(|name| runs(name)).map(|&name| (name, fault.clone())));
                reached.push((Rc::clone(body), fault.clone()));
            }
        }
        Ok((reached, called))
    }

    /// A value may hold the functions that it was made with.
    fn carry(&mut self, write: Write<'a>, effects: &Rc<Effects<'a>>, called: &[&'a str]) -> Result<()> {
        let is_data = match write.how {
            How::Declare(kind) => RING_TYPES.contains(&kind),
            How::Bind { ideal, .. } => ideal,
            how => how != How::Assign,
        };
        if is_data || (called.is_empty() && !effects.has_function) {
            return Ok(());
        }
        let procedure = self.procedures.entry(write.name).or_default();
        self.budget.work(64 * (called.len() + procedure.bodies.len()) as u64)?;
        procedure.holds.extend(called);
        if effects.has_function && !procedure.bodies.iter().any(|body| Rc::ptr_eq(body, effects)) {
            procedure.bodies.push(Rc::clone(effects));
        }
        Ok(())
    }

    fn forget_ring(&self, scope: &mut Scope, fault: Fault) {
        let fault = match fault.blame() {
            Blame::Text => fault,
            _ => fault.and(", and another ring may be in use after it").blaming(Blame::Text),
        };
        match self.syntax {
            Syntax::M2 => scope.forget_variables(&fault),
            _ => scope.current = Current::Unknown(fault),
        }
    }

    /// Makes `name` unknown wherever the write may reach it. Tells whether that may bring another ring into use.
    fn forget(
        &mut self,
        scope: &mut Scope,
        name: &str,
        write: Write<'a>,
        manner: &Effects,
        fault: &Fault,
        whole_family: bool,
    ) -> Result<bool> {
        if whole_family {
            scope.forget_family(name, fault);
            return Ok(false);
        }
        if self.syntax == Syntax::M2 {
            if let How::Bind { local: true, .. } = write.how {
                self.locals.insert(write.name);
            }
            return Ok(forget_global(scope, name, write.how, manner, fault));
        }
        let here = scope.home().filter(|_| !manner.moves);
        let homes: Vec<usize> = match (write.how, here) {
            (How::Declare(kind), _) if FREE_TYPES.contains(&kind) => vec![GLOBAL],
            (How::Declare(kind), Some(home)) if RING_TYPES.contains(&kind) => vec![home],
            (How::Declare(_), Some(home)) => vec![home, GLOBAL],
            (How::Declare(_), None) => scope.places(name).iter().copied().chain([GLOBAL]).collect(),
            (_, Some(_)) => Vec::from_iter(scope.visible(name)),
            (_, None) => scope.places(name).to_vec(),
        };
        self.budget.work(256 * homes.len() as u64)?;
        let certain = !manner.conditional && here.is_some();
        let mut hits_ring = false;
        for home in homes {
            // An object of another type makes a declaration fail, even from another home.
            let old = scope.state_in(name, home).or_else(|| scope.state(name));
            let (old_sort, existed) =
                (old.as_ref().map(State::sort), old.as_ref().is_some_and(State::exists));
            hits_ring |=
                old_sort.is_some_and(|sort| sort.is_ring() || (sort == Sort::Any && write.how == How::Kill));
            let (sort, exists) = match (write.how, old_sort) {
                (How::Declare("def"), _) => (Sort::Any, false),
                (How::Declare(kind), None | Some(Sort::Killed)) => (Sort::Type(kind), certain),
                (How::Declare(kind), Some(sort)) if sort == Sort::Type(kind) => (sort, certain),
                (How::Declare(_), _) | (_, Some(Sort::Ring(_))) => (Sort::Any, false),
                (How::Kill, Some(sort)) => (if certain { Sort::Killed } else { sort }, false),
                (_, Some(sort)) => (sort, existed),
                (_, None) => continue,
            };
            let is_new_ideal = write.how == How::Declare("ideal") && fault.blame() != Blame::Consequence;
            let stays = sort != Sort::Killed && scope.binding(name, home).is_some_and(|old| old.candidate);
            // A declaration that is wrong makes no name.
            let exists = exists && (write.how == How::Assign || fault.blame() != Blame::Text);
            scope.put(
                name,
                home,
                State::Unknown(Unknown { fault: fault.clone(), sort, exists }),
                is_new_ideal || stays,
            );
        }
        Ok(hits_ring)
    }
}

/// Makes one of Macaulay2's names unknown. Tells whether it may now hold a ring, since that uses the ring.
fn forget_global(scope: &mut Scope, name: &str, how: How, manner: &Effects, fault: &Fault) -> bool {
    let old = scope.state(name);
    let is_variable = old.as_ref().is_none_or(|state| state.stands_for(name));
    let old_ring =
        old.as_ref().is_some_and(|state| manner.conditional && may_give_ring(state, Exposure::Whole));
    let sort = match how {
        How::Listed | How::Quoted if is_variable => Sort::Variable,
        How::Listed => return false,
        _ if old_ring => Sort::Any,
        How::Bind { ideal: true, .. } => Sort::IDEAL,
        _ if manner.yields_ring => Sort::Any,
        _ => Sort::NoRing,
    };
    let is_new_ideal = sort == Sort::IDEAL && fault.blame() != Blame::Consequence;
    let candidate = is_new_ideal || scope.binding(name, GLOBAL).is_some_and(|old| old.candidate);
    let unknown = State::Unknown(Unknown { fault: fault.clone(), sort, exists: true });
    // After `v = x`, an assignment to `v_1` is one to `x_1`.
    if let Some(State::Known(Value::Symbol(other))) = old.filter(|_| !is_variable) {
        scope.put(&other.stem, GLOBAL, unknown.clone(), false);
    }
    scope.put(name, GLOBAL, unknown, candidate);
    manner.yields_ring && matches!(how, How::Bind { ideal: false, .. })
}

fn may_give_ring(state: &State, exposure: Exposure) -> bool {
    match state {
        _ if exposure == Exposure::None => false,
        State::Known(Value::Ring(_)) => exposure == Exposure::Whole,
        _ => state.sort() == Sort::Any || state.sort().is_ring(),
    }
}

/// The fault, as a consequence if it is a computation of this statement on an ideal or on what came of one.
fn blamed(scope: &Scope, effects: &Effects, start: usize, fault: Fault) -> Fault {
    let Some(at) = fault.offset().filter(|&at| at >= start && fault.blame() == Blame::Computation) else {
        return fault;
    };
    let is_ideal = |state: State| match state {
        State::Unknown(unknown) => unknown.sort == Sort::IDEAL || unknown.fault.blame() == Blame::Consequence,
        State::Known(value) => matches!(value, Value::Ideal(_) | Value::Basis(_)),
    };
    // `imap` and `fetch` name an ideal of another ring.
    let names_ideal = |name: &str| {
        scope.places(name).iter().rev().take(64).filter_map(|&home| scope.state_in(name, home)).any(is_ideal)
    };
    let follows = effects.words.iter().any(|(name, word)| word.at >= at && names_ideal(name));
    if follows { fault.blaming(Blame::Consequence) } else { fault }
}

fn foreign_function(name: &str, at: usize) -> Fault {
    let cause = format!("`{}` may be a procedure of a loaded file, which is not read", excerpt(name));
    Fault::new(cause).at(at).blaming(Blame::Computation)
}

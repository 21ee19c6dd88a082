//! F4 in grevlex for generators that are not homogeneous, over a prime field.
//!
//! Until an element *falls* below the degree of its matrix, the run is exact and that of the homogenised generators.
//! Afterwards most of what it finds is soon replaced, so large matrices go by chance, which can miss elements but never
//! leaves the ideal. If any did, the generators and the pairs of the final basis are reduced exactly at the end. That is
//! Buchberger's criterion.
//!
//! The check begins at the least degree that was left to chance. Below it, by induction on a monomial m, all multiples of
//! elements that begin at m agree up to multiples that begin lower: a replaced element has been reduced to later ones,
//! and an lcm that waited has had all its divisors of that time joined.

use super::block::{Block, Terms};
use super::by_rows::{Context, RowReducer};
use super::eliminate::Rigour;
use super::engine::Engine;
use super::room::{Bound, Room};
use super::store::Found;
use super::symbolic::{Matrix, Row};
use crate::Result;
use crate::arith::LaneField;
use crate::groebner::{Learned, System};
use crate::poly::{Monomial, MonomialIdeal};
use crate::run::{Bookmarks, Runner};

struct Run<'a> {
    engine: Engine<'a>,
    has_fallen: bool,
    /// The least degree in which a matrix was left to chance, until the check is passed.
    doubted: Option<u64>,
    /// Whether a leading monomial may divide a term of an older element.
    is_unreduced: bool,
}

/// The reduced basis modulo the prime of `field`, without a trace.
pub(crate) fn affine_basis(system: System, field: &LaneField, runner: &Runner) -> Result<Learned> {
    complete(Engine::new("affine F4", system, field, false, runner))
}

pub(super) fn complete(engine: Engine) -> Result<Learned> {
    let Engine { system, runner, .. } = engine;
    let (mut run, mut bound) =
        (Run { engine, has_fallen: false, doubted: None, is_unreduced: false }, Bound::new(system));
    while let Some(degree) = run.engine.next_degree().filter(|_| !run.has_fallen) {
        match bound.room(run.engine.pairs.leads().generators(), degree, run.engine.work, runner)? {
            Room::AtMost(room @ 1..) => run.step(degree, room)?,
            _ => run.engine.skip(degree),
        }
    }
    while !run.is_unit() {
        match (run.engine.next_degree(), run.doubted) {
            (Some(degree), _) => run.step(degree, usize::MAX)?,
            (None, Some(doubted)) => run.check(doubted)?,
            (None, None) => break,
        }
    }
    run.interreduce()?;
    Ok(run.engine.into_learned())
}

impl Run<'_> {
    fn is_unit(&self) -> bool {
        self.engine.pairs.leads().generators().iter().any(Monomial::is_one)
    }

    /// Reduces what waits in one degree.
    fn step(&mut self, degree: u64, room: usize) -> Result<()> {
        let engine = &mut self.engine;
        let (gain, due) =
            engine.step(degree, room, if self.has_fallen { Rigour::Likely } else { Rigour::Exact })?;
        let generators = engine.system.generators.len() as u32;
        due.into_iter().filter(|&poly| poly >= generators).for_each(|poly| engine.store.discard(poly));
        if !gain.is_exact {
            self.doubted = Some(self.doubted.map_or(degree, |doubted| doubted.min(degree)));
        }
        self.adopt(gain.polys, degree)
    }

    /// Reduces the generators and all pairs from the doubted degree on, up to the first that does not give zero.
    fn check(&mut self, doubted: u64) -> Result<()> {
        self.interreduce()?;
        let engine = &mut self.engine;
        engine.restart()?;
        while let Some(degree) = engine.next_degree() {
            if degree < doubted {
                engine.skip(degree);
                continue;
            }
            engine.useful_share = 0.0;
            let gain = engine.step(degree, usize::MAX, Rigour::Exact)?.0.polys;
            if !gain.is_empty() {
                return self.adopt(gain, degree);
            }
        }
        self.doubted = None;
        Ok(())
    }

    /// Takes in what a matrix of this degree has given. An element whose leading monomial is no longer minimal leaves
    /// the basis, and waits to be reduced.
    fn adopt(&mut self, mut polys: Vec<u32>, degree: u64) -> Result<()> {
        let engine = &mut self.engine;
        let store = &engine.store;
        polys.sort_by_key(|&poly| store.lead(poly).degree());
        let Some(least) = polys.first().map(|&poly| store.lead(poly).degree()) else { return Ok(()) };
        self.has_fallen |= least < degree;
        if self.has_fallen {
            self.is_unreduced = true;
            let mut new = MonomialIdeal::default();
            let mut is_minimal = |poly: u32, is_new: bool| {
                let (lead, is_minimal) = (store.lead(poly), !new.contains(store.lead(poly)));
                if !is_minimal {
                    engine.due.entry(lead.degree()).or_default().push(poly);
                } else if is_new {
                    new.push(lead.clone());
                }
                is_minimal
            };
            polys.retain(|&poly| is_minimal(poly, true));
            let kept =
                Vec::from_iter((0..engine.basis.len()).filter(|&at| is_minimal(engine.basis[at], false)));
            if kept.len() < engine.basis.len() {
                engine.select(&kept);
            }
        }
        engine.adopt(&polys)
    }

    /// Replaces the tail of each element by its remainder.
    fn interreduce(&mut self) -> Result<()> {
        if !std::mem::take(&mut self.is_unreduced) {
            return Ok(());
        }
        let engine = &mut self.engine;
        let Matrix { mut monomials, shifts, reducers, mut rows } =
            engine.matrix(&engine.basis.clone(), &[])?;
        let terms = Terms { store: &engine.store, shifts: &shifts };
        rows.retain(|row| terms.columns(row).skip(1).any(|column| reducers[column as usize].is_some()));
        if rows.is_empty() {
            return Ok(());
        }
        let (runner, field) = (&engine.runner.alone(), engine.field);
        let block = Block::whole(reducers, rows);
        let bookmarks = &Bookmarks::default();
        let reducer = RowReducer::new(Context {
            block: &block,
            terms,
            monomials: &monomials,
            bookmarks,
            field,
            runner,
        });
        let mut found = Vec::new();
        for rows in block.rows.chunks(reducer.round()) {
            let remainders = reducer.remainders(rows, 1)?;
            for (row, remainder) in rows.iter().zip(remainders.chunks(reducer.stride())) {
                let mut poly = Found::sparse(&block.free, bytemuck::cast_slice(remainder));
                poly.columns.insert(0, row.lead);
                poly.coefficients.insert(0, field.one().0[0]);
                found.push(poly);
            }
        }
        drop(reducer);
        for &Row { poly, lead, .. } in &block.rows {
            monomials[lead as usize] = engine.store.lead(poly).clone();
            engine.store.discard(poly);
        }
        let mut replaced = block
            .rows
            .iter()
            .zip(engine.store.extend(|column| monomials[column as usize].clone(), found))
            .peekable();
        for poly in &mut engine.basis {
            *poly = replaced.next_if(|entry| entry.0.poly == *poly).map_or(*poly, |entry| entry.1);
        }
        Ok(())
    }
}

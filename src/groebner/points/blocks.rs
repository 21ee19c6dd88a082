//! The elements of one degree of a kernel's basis, with a linear system for each degree of a finer grading.

use std::sync::Arc;

use super::equations::{Equations, Points};
use super::products::Products;
use super::source::Source;
use crate::Result;
use crate::arith::{LaneField, LaneMask, Lanes};
use crate::groebner::{Learned, Replay, Skeleton, Trace, take_support};
use crate::poly::Monomial;
use crate::run::{Bookmark, Journal, Offer, Wire};
use crate::watch::Watch;

struct Block {
    products: Products,
    equations: Equations,
    /// For each element, the place of its leading monomial, and the unknowns that are below it.
    leads: Vec<(usize, Vec<u32>)>,
}

struct BlockTrace {
    source: Arc<Source>,
    seed: u64,
    blocks: Vec<Block>,
}

/// The relations modulo one prime between the rising monomials of each block, without their coefficients. Returns `None`
/// if the prime divides a denominator. Each block is a step of the journal.
pub(crate) fn learn_degree(
    source: &Arc<Source>,
    blocks: &[Vec<Monomial>],
    field: &LaneField,
    (seed, journal): (u64, &mut Journal),
    watch: &dyn Watch,
) -> Result<Option<Learned>> {
    let sampler = source.sampler(field);
    if sampler.dropped.any() {
        return Ok(None);
    }
    let point =
        |numbers: [u64; _]| sampler.point(&sampler.parameters(numbers.map(|number| seed << 32 | number)));
    let mut points = Points::new(field, source.size(), point);
    let (mut skeleton, mut trace) =
        (Skeleton::default(), BlockTrace { source: Arc::clone(source), seed, blocks: Vec::new() });
    for monomials in blocks {
        let products = Products::new(monomials);
        let mut equations =
            journal.long_step(|bookmarks| Equations::learn(&products, &mut points, bookmarks, watch))?;
        let (first, mut leads) = (skeleton.monomials.len(), Vec::new());
        for lead in 0..monomials.len() {
            let Err(below) = equations.independent.binary_search(&lead) else { continue };
            let terms = [lead].into_iter().chain(equations.independent[..below].iter().rev().copied());
            skeleton.elements.push(terms.map(|at| (first + at) as u32).collect());
            leads.push((lead, Vec::from_iter(0..below as u32)));
        }
        if let Some((_, unknowns)) = leads.last() {
            equations.truncate(unknowns.len());
            skeleton.monomials.extend_from_slice(monomials);
            trace.blocks.push(Block { products, equations, leads });
        }
    }
    Ok(Some(Learned { skeleton, tails: Vec::new(), trace: Box::new(trace) }))
}

impl Trace for BlockTrace {
    fn resume(
        &self,
        field: &LaneField,
        wanted: &[bool],
        mut bookmark: Bookmark,
        watch: &dyn Watch,
    ) -> Result<Replay> {
        let sampler = self.source.sampler(field);
        let point = |numbers: [u64; _]| {
            sampler.point(&sampler.parameters(numbers.map(|number| self.seed << 32 | number)))
        };
        let mut points = Points::new(field, self.source.size(), point);
        let (mut solved, lanes): (Vec<Option<Vec<Lanes>>>, u8) =
            bookmark.load()?.unwrap_or_else(|| (vec![None; wanted.len()], 0));
        let (mut dropped, mut first) = (sampler.dropped | LaneMask::new(lanes), 0);
        let mut bytes = solved.iter().flatten().map(|tail| size_of_val(&tail[..])).sum();
        for Block { products, equations, leads } in &self.blocks {
            let chosen = (first..).zip(leads).filter(|entry| wanted[entry.0] && solved[entry.0].is_none());
            let chosen = Vec::from_iter(chosen);
            first += leads.len();
            if chosen.is_empty() {
                continue;
            }
            bookmark.offer(bytes, Offer::State, |out| {
                solved.put(out);
                dropped.data.put(out);
            })?;
            let sides = |values: &[Lanes], sides: &mut [Lanes]| {
                sides.iter_mut().zip(&chosen).for_each(|(side, (_, lead))| *side = values[lead.0].negated());
            };
            let inner = &bookmark.inner(|own| chosen.iter().for_each(|entry| _ = own.add(&entry.0)));
            let solutions =
                equations.solve(products, &mut points, (chosen.len(), &sides), &mut dropped, inner, watch)?;
            for ((element, lead), solution) in chosen.iter().zip(solutions) {
                let mut tail = take_support(&solution, &lead.1, &mut dropped);
                tail.reverse();
                bytes += size_of_val(&tail[..]);
                solved[*element] = Some(tail);
            }
        }
        let tail = |(tail, &wanted): (Option<Vec<Lanes>>, &bool)| tail.filter(|_| wanted).unwrap_or_default();
        Ok(Replay { tails: solved.into_iter().zip(wanted).map(tail).collect(), dropped })
    }
}

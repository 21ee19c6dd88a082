//! The equation of an image or a join that is a hypersurface, from its sections by a pencil of hyperplanes.
//!
//! Let u and v be the last two variables. The points of an image on u = c·v come from a [`Cut`]. Those of a join cost
//! nothing if u and v are parameters of every chart. Write the equation at v = 1 as Σ C(c - c_0, k)·G_k, by Newton. The
//! section at c_0 + k gives G_k, which has a variable less than the equation and a degree that is lower by k. All these
//! systems together cost a small part of the whole one.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::cut::{Cut, Line};
use super::equations::{Equations, Points};
use super::products::Products;
use super::source::{Sampler, Source};
use crate::Result;
use crate::arith::{LANES, LaneField, LaneMask, Lanes};
use crate::groebner::{Learned, Replay, Skeleton, Trace};
use crate::poly::{Monomial, MonomialIdeal, TermOrder};
use crate::run::{Bookmark, Journal, Offer, Wire};
use crate::watch::Watch;

/// The lines that are tried for one point of an image.
const ATTEMPTS: usize = 4;

/// The lines of an image by their seeds. All sections share them.
type Lines = RefCell<FxHashMap<[u64; LANES], Line>>;

/// The sections of an image or a join.
#[derive(Clone)]
pub(crate) struct Pencil {
    source: Arc<Source>,
    seed: u64,
    /// For an image.
    cut: Option<Cut>,
}

struct PencilTrace {
    pencil: Pencil,
    /// The rising monomials in the other variables, up to the leading one.
    products: Products,
    sections: Vec<Equations>,
    /// For each term of the tail, its power of u and its monomial among the products.
    terms: Vec<(usize, usize)>,
}

impl Pencil {
    /// Returns `None` if the source gives no points on the sections.
    pub(crate) fn new(source: &Arc<Source>, seed: u64) -> Option<Self> {
        let count = Some(source.polys().len()).filter(|&count| count > 2)?;
        let ends = |free: &Vec<usize>| free.ends_with(&[count - 2, count - 1]);
        let cut = if source.charts.len() == 1 { Some(Cut::new(source)?) } else { None };
        let suits = cut.is_some() || source.charts.iter().all(|chart| chart.free.as_ref().is_some_and(ends));
        suits.then(|| Self { source: Arc::clone(source), seed, cut })
    }

    /// The value of c on a section.
    fn node(&self, field: &LaneField, section: usize) -> Lanes {
        field.element([fastrand::Rng::with_seed(self.seed).u32(..1 << 30) + section as u32; LANES])
    }

    fn points<'a>(&'a self, sampler: &'a Sampler, lines: &'a Lines, section: usize) -> Points<'a> {
        let field = sampler.field;
        if let Some(cut) = &self.cut {
            return Points::new(field, cut.size(), move |numbers| {
                let (mut seeds, mut lines) =
                    (numbers.map(|number| self.seed << 32 | number), lines.borrow_mut());
                let mut attempts = 1..ATTEMPTS;
                loop {
                    let line = lines.entry(seeds).or_insert_with(|| cut.line(sampler, seeds));
                    let (point, singular) = cut.point(field, line, self.node(field, section));
                    if singular.not_any() || attempts.next().is_none() {
                        return point;
                    }
                    singular.iter_ones().for_each(|lane| seeds[lane] += 1 << 24);
                }
            });
        }
        Points::new(field, self.source.size(), move |numbers| {
            let mut all = sampler.parameters(numbers.map(|number| self.seed << 32 | number));
            for (back, sum) in [(2, self.node(field, section)), (1, field.one())] {
                let others = all[1..].iter().map(|own| own[own.len() - back].negated());
                let (terms, at) = (Vec::from_iter(others.chain([sum])), all[0].len() - back);
                all[0][at] = field.dot(&terms, &vec![field.one(); terms.len()]);
            }
            sampler.point(&all)
        })
    }

    /// The shape of the equation if the first section has one of this degree, and else no element. Returns `None` if
    /// the sections do not fit one equation. The prime is above the degree. Each section is a step of the journal.
    pub(crate) fn learn(
        mut self,
        degree: u64,
        field: &LaneField,
        journal: &mut Journal,
        watch: &dyn Watch,
    ) -> Result<Option<Learned>> {
        let (source, lines, node) = (Arc::clone(&self.source), Lines::default(), self.node(field, 0));
        let (sampler, others) = (source.sampler(field), Vec::from_iter(0..source.polys().len() - 2));
        if sampler.dropped.any() {
            return Ok(None);
        }
        if let Some(cut) = &mut self.cut
            && !cut.learn(field, &cut.line(&sampler, [self.seed; LANES]), node, watch)?
        {
            return Ok(None);
        }
        let (mut monomials, mut start) = (vec![Monomial::one()], 0);
        for _ in 0..degree {
            let mut next = MonomialIdeal::default().next_standard(&monomials[start..], &others)?;
            next.sort_unstable_by(|a, b| TermOrder::GREVLEX.cmp(&a.0, &b.0));
            start = monomials.len();
            monomials.extend(next.into_iter().map(|entry| entry.0));
        }
        let mut equations = |monomials: &[Monomial], section: usize| {
            let points = &mut self.points(&sampler, &lines, section);
            journal
                .long_step(|bookmarks| Equations::learn(&Products::new(monomials), points, bookmarks, watch))
        };
        let mut first = equations(&monomials, 0)?;
        let mut trace = PencilTrace {
            pencil: self.clone(),
            products: Products::new([]),
            sections: Vec::new(),
            terms: Vec::new(),
        };
        let Some(lead) = (0..monomials.len()).find(|&at| first.independent.get(at) != Some(&at)) else {
            return Ok(Some(Learned {
                skeleton: Skeleton::default(),
                tails: Vec::new(),
                trace: Box::new(trace),
            }));
        };
        if lead < start || first.independent.len() + 1 < monomials.len() {
            return Ok(None);
        }
        monomials.truncate(lead + 1);
        first.truncate(lead);
        trace.sections.push(first);
        for section in 1..=degree {
            let lower =
                &monomials[..monomials.partition_point(|monomial| monomial.degree() + section <= degree)];
            let equations = equations(lower, section as usize)?;
            if equations.independent.len() < lower.len() {
                return Ok(None);
            }
            trace.sections.push(equations);
        }
        let mut terms = Vec::new();
        for (at, monomial) in monomials.iter().enumerate() {
            let rest = degree - monomial.degree();
            for power in 0..=rest {
                let powers =
                    Monomial::from_factors([(others.len(), power), (others.len() + 1, rest - power)])?;
                terms.push((monomial.mul(&powers)?, (power as usize, at)));
            }
        }
        terms.sort_unstable_by(|a, b| TermOrder::GREVLEX.cmp(&b.0, &a.0));
        trace.terms = terms[1..].iter().map(|term| term.1).collect();
        trace.products = Products::new(&monomials);
        let elements = vec![Vec::from_iter(0..terms.len() as u32)];
        let skeleton = Skeleton { monomials: terms.into_iter().map(|term| term.0).collect(), elements };
        Ok(Some(Learned { skeleton, tails: Vec::new(), trace: Box::new(trace) }))
    }
}

impl Trace for PencilTrace {
    fn resume(
        &self,
        field: &LaneField,
        _wanted: &[bool],
        mut bookmark: Bookmark,
        watch: &dyn Watch,
    ) -> Result<Replay> {
        let (sampler, one) = (self.pencil.source.sampler(field), field.one());
        let (mut dropped, lines) = (sampler.dropped, Lines::default());
        // For each monomial its polynomial in c so far, and the next of Newton's polynomials.
        let mut found = vec![vec![Lanes::ZERO; self.sections.len()]; self.products.len()];
        found[self.products.len() - 1][0] = one;
        let mut newton = vec![one];
        if let Some((lanes, polys, next)) = bookmark.load()? {
            (dropped, found, newton) = (LaneMask::new(lanes), polys, next);
        }
        for (section, equations) in self.sections.iter().enumerate().skip(newton.len() - 1) {
            bookmark.offer(found.len() * size_of_val(&found[0][..]), Offer::State, |out| {
                dropped.data.put(out);
                found.put(out);
                newton.put(out);
            })?;
            let node = self.pencil.node(field, section);
            let powers = std::iter::successors(Some(one), |&power| Some(field.mul(power, node)));
            let powers = Vec::from_iter(powers.take(section + 1));
            let known = Vec::from_iter(found.iter().map(|poly| field.dot(poly, &powers).negated()));
            let side = |values: &[Lanes], side: &mut [Lanes]| side[0] = field.dot(&known, values);
            let mut points = self.pencil.points(&sampler, &lines, section);
            let inner = &bookmark.inner(move |own| _ = own.add(&section));
            let solution = equations
                .solve(&self.products, &mut points, (1, &side), &mut dropped, inner, watch)?
                .concat();
            for (poly, value) in found.iter_mut().zip(solution) {
                poly.iter_mut().zip(&newton).for_each(|(c, &by)| *c = field.dot(&[*c, by], &[one, value]));
            }
            let scale = field.invert(field.element([section as u32 + 1; LANES]));
            let (factors, padded) = (
                [scale, field.mul(scale, node).negated()],
                [&[Lanes::ZERO], &newton[..], &[Lanes::ZERO]].concat(),
            );
            newton = padded.windows(2).map(|pair| field.dot(pair, &factors)).collect();
        }
        Ok(Replay { tails: vec![self.terms.iter().map(|&(power, at)| found[at][power]).collect()], dropped })
    }
}

//! The basis of the kernel of a graded map, without the rest of the basis that it is learned from.
//!
//! Where the source keeps its Hilbert series modulo a prime, the kernel there is no smaller than over Q. So elements of
//! the kernel with the learned leading monomials are its basis.

use super::attempt::{Attempt, agree, until_lucky};
use super::fingerprint::Fingerprint;
use super::lift::{Request, lift};
use super::whole::wrong_series;
use crate::arith::{LaneField, TEST_PRIME};
use crate::groebner::{Learned, System, f4};
use crate::poly::{Field, HilbertSeries, Monomial, RawPoly, TermOrder};
use crate::proof::Margins;
use crate::run::{Arithmetic, Forecast, Runner};
use crate::{Options, Progress, Result, Stage};

/// How forms are shown to lie in a kernel over Q.
pub(crate) trait KernelProof {
    /// The height bound for forms up to a degree that lie in it modulo primes, unless it takes more than this work.
    fn margins(&self, degree: u64, work: usize) -> Result<Option<Margins>>;

    /// Whether these forms lie in it, in exact arithmetic.
    fn holds(&self, polys: &[RawPoly]) -> Result<bool>;
}

/// The ideal of a graph, with its series.
#[derive(Clone, Copy)]
pub(crate) struct Elimination<'a> {
    /// Its order eliminates the first `count` variables.
    pub(crate) system: System<'a>,
    pub(crate) count: usize,
    /// The others occur only to multiples of this power, which stands for a variable of the kernel's ring.
    pub(crate) step: u64,
    /// The highest degree that is wanted in that ring.
    pub(crate) top: Option<u64>,
}

/// The kernel's reduced grevlex basis, by rising leading monomial.
pub(crate) fn eliminate(
    elimination: Elimination,
    proof: &dyn KernelProof,
    field: Field,
    options: &Options,
) -> Result<Vec<RawPoly>> {
    let Elimination { system, step, .. } = elimination;
    let problem = Fingerprint::new(system.generators, None, system.order);
    agree(options, field, || problem.clone())?;
    if let Field::Prime(p) = field {
        let lanes = LaneField::uniform(p, options.runner.kernel);
        let mut learned = elimination.learn(&lanes, false, options)?.ok_or_else(wrong_series)?;
        let elements = learned.tails.iter_mut().zip(learned.skeleton.leads());
        elements.filter(|entry| !elimination.wants(entry.1)).for_each(|entry| *entry.0 = Vec::new());
        let mut polys = learned.polys(&lanes);
        polys.retain(|poly| elimination.wants(poly.lead()));
        return elimination.in_target(polys);
    }
    until_lucky(&problem, options, &mut |mut attempt| {
        let Some(learned) = elimination.learn(&attempt.learning_field()?, true, options)? else {
            return Ok(None);
        };
        let wanted = Vec::from_iter(learned.skeleton.leads().map(|lead| elimination.wants(lead)));
        options.runner.foresee(|| elimination.forecast(&learned));
        lift_members(learned, &wanted, step, &|polys| elimination.in_target(polys), proof, &mut attempt)
    })
}

/// The wanted elements, each of degree `step` times what `in_target` makes of it, if they lie in the kernel.
fn lift_members(
    learned: Learned,
    wanted: &[bool],
    step: u64,
    in_target: &dyn Fn(Vec<RawPoly>) -> Result<Vec<RawPoly>>,
    proof: &dyn KernelProof,
    attempt: &mut Attempt,
) -> Result<Option<Vec<RawPoly>>> {
    let (options, skeleton) = (attempt.options, &learned.skeleton);
    let elements = || (0..skeleton.len()).filter(|&element| wanted[element]);
    let Some(degree) = elements().map(|element| skeleton.lead(element).degree() / step).max() else {
        return Ok(Some(Vec::new()));
    };
    let mut margins = None;
    if options.verify && options.arithmetic == Arithmetic::Modular {
        options.runner.report(Progress::stage(Stage::Prove))?;
        let terms: usize = elements().map(|element| skeleton.tail_len(element)).sum();
        margins = proof.margins(degree, 200 * terms)?.map(|margins| margins.spread(step));
    }
    let Some(polys) = lift(learned, Request { wanted, head: 0, margins: margins.as_ref() }, attempt)? else {
        return Ok(None);
    };
    let polys = in_target(polys)?;
    options.runner.report(Progress::stage(Stage::Prove))?;
    Ok((!options.verify || margins.is_some() || proof.holds(&polys)?).then_some(polys))
}

impl Elimination<'_> {
    /// Whether F4 modulo one prime finishes within this work.
    pub(crate) fn ends_within(self, mut work: u64, field: Field, runner: &Runner) -> Result<bool> {
        let p = if let Field::Prime(p) = field { p } else { TEST_PRIME };
        let (lanes, runner) = (LaneField::uniform(p, runner.kernel), runner.quiet());
        let top = self.top.map_or(u64::MAX, |top| top.saturating_mul(self.step));
        f4::learn_until(self.system, &lanes, false, &runner, &mut |reached| {
            work = work.saturating_sub(reached.work);
            work == 0 || reached.degree >= top
        })?;
        Ok(work > 0)
    }

    /// Part of a basis says nothing of the kernel's series.
    fn forecast(self, learned: &Learned) -> Option<Forecast> {
        let leads = learned.skeleton.leads().filter(|lead| self.wants(lead));
        let polys = self.in_target(leads.cloned().map(RawPoly::monomial).collect()).ok()?;
        let leads = polys.iter().map(|poly| poly.lead().clone()).collect();
        self.top.is_none().then(|| Forecast::new(None, leads, self.system.variables - self.count))
    }

    fn wants(self, lead: &Monomial) -> bool {
        lead.variables().all(|variable| variable >= self.count)
            && self.top.is_none_or(|top| lead.degree() / self.step <= top)
    }

    /// Returns `None` if the ideal modulo this prime does not have its series up to the last wanted degree.
    fn learn(self, field: &LaneField, record: bool, options: &Options) -> Result<Option<Learned>> {
        let (System { variables, series, .. }, runner) = (self.system, &options.runner);
        let (Some(top), Some(series)) = (self.top, series) else {
            return f4::learn(self.system, field, record, runner);
        };
        let top = top.saturating_mul(self.step);
        let Some(learned) =
            f4::learn_until(self.system, field, record, runner, &mut |reached| reached.degree >= top)?
        else {
            return Ok(None);
        };
        let own =
            HilbertSeries::of_monomials(learned.skeleton.leads().cloned().collect(), variables, runner)?;
        Ok(own.first_difference(series).is_none_or(|first| first.0 > top).then_some(learned))
    }

    /// Elements without the first variables, in the kernel's ring and by rising leading monomial.
    fn in_target(self, polys: Vec<RawPoly>) -> Result<Vec<RawPoly>> {
        let root = |(monomial, c): (Monomial, _)| {
            let factors =
                monomial.factors().map(|(variable, e)| (variable - self.count, u64::from(e) / self.step));
            Ok((Monomial::from_factors(factors)?, c))
        };
        let each = |poly: RawPoly| {
            Ok(RawPoly::from_sorted(poly.into_terms().into_iter().map(root).collect::<Result<_>>()?))
        };
        let mut polys: Vec<RawPoly> = polys.into_iter().map(each).collect::<Result<_>>()?;
        polys.sort_by(|a, b| TermOrder::GREVLEX.cmp(a.lead(), b.lead()));
        Ok(polys)
    }
}

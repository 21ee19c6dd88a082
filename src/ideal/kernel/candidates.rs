//! The proof that the relations between values at points lie in the kernel.

use super::grid::Check;
use super::map::{GradedMap, quotient_dimension};
use super::orbit;
use crate::Result;
use crate::arith::{LaneField, Primes};
use crate::groebner::points::Source;
use crate::modular::KernelProof;
use crate::poly::{Field, Monomial, RawPoly};
use crate::run::Arithmetic;

/// A grid has at most so many points for each term of the longest form.
const POINTS_PER_TERM: u64 = 200;

impl GradedMap<'_> {
    /// The check on a grid, unless that would be large beside the forms, or reach a prime.
    fn check<'a>(&self, source: &'a Source, polys: &'a [RawPoly], terms: usize) -> Result<Option<Check<'a>>> {
        let (ideal, charts, count) = (self.first(), &source.charts, self.forms.len());
        let (degree, most) = (polys[0].lead().degree(), POINTS_PER_TERM * terms as u64);
        let (top, least_prime) =
            (degree * self.step(), if let Field::Prime(p) = ideal.field() { p.into() } else { 1 << 20 });
        if ideal.options.arithmetic == Arithmetic::Exact || charts.len() > 2 {
            return Ok(None);
        }
        if charts.iter().any(|chart| chart.free.is_none()) {
            let Some(dimension) = quotient_dimension(ideal, top)?.filter(|_| charts.len() == 1) else {
                return Ok(None);
            };
            let grid = orbit::grid(&charts[0], [top, dimension], [most, least_prime], ideal.runner())?;
            return Ok(grid.map(|grid| Check::on_grid(source, polys, count, grid)));
        }
        let mut size =
            charts.iter().map(|chart| Monomial::count(chart.dimension as u64, top)).fold(0, u64::max);
        if charts.len() > 1 {
            let keys_fit = (degree + 1).checked_pow(count as u32).is_some();
            size = if keys_fit { size.max(Monomial::count(count as u64, degree)) } else { u64::MAX };
        }
        (size <= most && top < least_prime)
            .then(|| Check::new(source, polys, count, self.step(), ideal.runner()))
            .transpose()
    }

    /// Whether forms of one degree lie in the kernel: on a grid if they are dense, and else by substitution.
    pub(super) fn holds_on(&self, source: &Source, polys: &[RawPoly]) -> Result<bool> {
        let (ideal, degree, runner) = (self.first(), polys[0].lead().degree(), self.first().runner());
        // A torus may miss components, so its relations are checked in any case.
        if ideal.may_be_wrong() && source.charts.iter().all(|chart| chart.free.is_some()) {
            return Ok(true);
        }
        let terms = polys.iter().map(RawPoly::len).max().unwrap_or(0);
        let Some(check) = self.check(source, polys, terms)? else { return self.holds(polys) };
        if let Field::Prime(p) = ideal.field() {
            return Ok(check
                .failures(&LaneField::uniform(p, runner.kernel), runner)?
                .iter()
                .all(|mask| mask.not_any()));
        }
        let Some(margins) = self.margins(degree, 2000 * terms)? else { return self.holds(polys) };
        let height = polys.iter().map(RawPoly::height).max().unwrap_or(0);
        let (mut primes, mut missing) = (Primes::new(degree), height + margins.clearance(degree, terms));
        let bits = |p: u32| p.ilog2() as usize;
        while missing > 0 {
            let (mut fields, mut reach) = (Vec::new(), 0);
            while reach < missing {
                let field = LaneField::new(primes.take()?, runner.kernel);
                reach += field.primes().map(bits).iter().sum::<usize>();
                fields.push(field);
            }
            let task =
                |at: usize| check.failures(&fields[at], runner).map(|masks| (masks[0].data, masks[1].data));
            for (field, (failed, dropped)) in fields.iter().zip(runner.share_out(fields.len(), &task)?) {
                if failed != 0 {
                    return Ok(false);
                }
                let alive = field.primes().into_iter().zip(0..).filter(|lane| dropped >> lane.1 & 1 == 0);
                missing = missing.saturating_sub(alive.map(|lane| bits(lane.0)).sum());
            }
        }
        Ok(true)
    }
}

//! A linear change of variables, divided among the ranks and saved in steps.

use crate::Result;
use crate::poly::{Field, LinearMap, RawPoly, TermOrder};
use crate::run::Runner;

/// The forms of one step: enough for the threads to share.
const STEP: usize = 64;

/// Fewer terms in all are not worth a journal.
const FEW_TERMS: u64 = 1 << 14;

/// The normalised images of some forms, with their terms in `order`.
pub(crate) fn substitute(
    map: &LinearMap,
    forms: &[RawPoly],
    order: &TermOrder,
    field: Field,
    runner: &Runner,
) -> Result<Vec<RawPoly>> {
    let apply = |forms: &[RawPoly]| {
        if runner.ranks() == 1 {
            return map.apply(forms, order, field, runner);
        }
        let deal = runner.dealer().deal(forms.len());
        let own = Vec::from_iter(deal.tasks_of(runner.rank()).into_iter().map(|form| forms[form].clone()));
        deal.in_order(runner.gather(runner.divided(|| map.apply(&own, order, field, runner))?)?)
    };
    if !runner.keeps_steps() || map.most_terms(forms) < FEW_TERMS {
        return apply(forms);
    }
    let mut journal = runner.journal("substitution", |subject| {
        subject.list(map.images()).list(forms).list(order.starts()).add(&field.characteristic());
    });
    let mut images = Vec::new();
    for forms in forms.chunks(STEP) {
        images.extend(journal.step(|| apply(forms))?);
    }
    journal.close().map(|()| images)
}

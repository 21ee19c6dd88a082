//! A linear change of variables, divided among the ranks and saved in steps.

use crate::Result;
use crate::poly::{Field, LinearMap, RawPoly, TermOrder};
use crate::run::{Offer, Runner, Wire};

/// The forms of one step, unless a bookmark has another number: enough for the threads to share.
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
    let mut digest = [0; 32];
    let mut journal = runner.journal("substitution", |subject| {
        subject.list(map.images()).list(forms).list(order.starts()).add(&field.characteristic());
        digest = subject.digest();
    });
    let mut images = Vec::new();
    journal.recall_each(|step: Vec<RawPoly>| images.extend(step))?;
    let bookmarks = runner.bookmarks("substituted together", |own| _ = own.add(&digest)).among(runner);
    let mut bookmark = bookmarks.at(|_| ());
    let (rest, step) = (&forms[images.len()..], bookmark.load()?.unwrap_or(STEP));
    for (before, forms) in rest.chunks(step).enumerate() {
        let step = apply(forms);
        if step.is_err() && before == 0 {
            // The forms of a step share much work, so only a run that has finished none asks the next to take fewer.
            bookmark.offer(0, Offer::State, |out| forms.len().div_ceil(4).put(out))?;
        }
        images.extend(journal.step(|| step)?);
    }
    drop(bookmark);
    journal.supersede(bookmarks)?;
    journal.close().map(|()| images)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::poly::random;
    use crate::run::tests::by_short_runs;

    #[test]
    fn runs_that_are_shorter_than_a_step_take_fewer_forms() {
        let (mut rng, field) = (fastrand::Rng::with_seed(236), Field::Prime(101));
        let forms = Vec::from_iter(
            (4..12).cycle().take(60).map(|degree| random::form(&mut rng, 3, degree, 20, field)),
        );
        let map =
            LinearMap::new((0..3).map(|_| (0..3).map(|at| (at, rng.i8(1..50).into())).collect()).collect());
        let images = |options: Options| substitute(&map, &forms, TermOrder::GREVLEX, field, &options.runner);
        assert_eq!(by_short_runs(8, images), Some(images(Options::default()).unwrap()));
    }
}

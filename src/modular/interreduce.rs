//! From any Gröbner basis to the reduced one, in exact arithmetic. It is divided among the ranks and saved in steps.

use rayon::prelude::*;

use crate::Result;
use crate::poly::{Dividend, Field, MonomialIdeal, RawPoly, Reducer, TermOrder};
use crate::run::{Bookmark, Offer, Runner, Wire, wire_bytes};

/// The most batches, and the fewest elements in one.
const BATCHES: (usize, usize) = (24, 4);

/// The reduced basis, by rising leading monomial, from any Gröbner basis of normalised polynomials.
pub(crate) fn interreduce(
    mut basis: Vec<RawPoly>,
    order: &TermOrder,
    field: Field,
    runner: &Runner,
) -> Result<Vec<RawPoly>> {
    basis.sort_by(|a, b| order.cmp(a.lead(), b.lead()));
    let mut leads = MonomialIdeal::default();
    basis.retain(|poly| {
        let minimal = !leads.contains(poly.lead());
        if minimal {
            leads.push(poly.lead().clone());
        }
        minimal
    });
    let is_open = |index: &usize| basis[*index].monomials().skip(1).any(|monomial| leads.contains(monomial));
    let open: Vec<usize> = (0..basis.len()).into_par_iter().with_min_len(4).filter(is_open).collect();
    if open.is_empty() {
        return Ok(basis);
    }
    let mut journal = runner.journal("interreduction", |subject| {
        subject.forms(&basis).list(order.starts()).add(&field.characteristic());
    });
    // A tail is reduced by smaller elements alone, and that is far cheaper once those are reduced themselves.
    for batch in open.chunks(open.len().div_ceil(BATCHES.0).max(BATCHES.1)) {
        let reduced = journal.long_step(|bookmarks| {
            let reducer = Reducer::new(&basis[..=batch[batch.len() - 1]], order, field, runner);
            let polys = Vec::from_iter(batch.iter().map(|&index| &basis[index]));
            reduce(&polys, &reducer, field, bookmarks.at(|_| ()), runner)
        })?;
        batch.iter().zip(reduced).for_each(|(&index, poly)| basis[index] = poly);
    }
    journal.close().map(|()| basis)
}

/// The polynomials with their tails reduced. The bookmark has what is left of each that has been begun, and whether that is the end.
fn reduce(
    polys: &[&RawPoly],
    reducer: &Reducer,
    field: Field,
    mut bookmark: Bookmark,
    runner: &Runner,
) -> Result<Vec<RawPoly>> {
    let work = if bookmark.is_kept() { Reducer::TURN } else { usize::MAX };
    let mut state: Vec<(RawPoly, bool)> = bookmark.load()?.unwrap_or_default();
    let open_in = |state: &[(RawPoly, bool)]| {
        Vec::from_iter((0..polys.len()).filter(|&at| state.get(at).is_none_or(|own| !own.1)))
    };
    let mut open = open_in(&state);
    while !open.is_empty() {
        let turn = |index: usize| {
            let rest = state.get(open[index]).map_or(polys[open[index]], |own| &own.0);
            let (poly, is_done) = reducer.shortened(Dividend::Rest(rest), work)?;
            Ok((if is_done { poly.normalised(field) } else { poly }, is_done))
        };
        let mut further = Vec::new();
        let outcome = runner.share_into(&mut further, open.len(), &turn);
        for (at, new) in open.into_iter().zip(further) {
            if at < state.len() { state[at] = new } else { state.push(new) }
        }
        open = open_in(&state);
        if !open.is_empty() && !state.is_empty() {
            bookmark.offer(state.iter().map(|own| wire_bytes(&own.0)).sum(), Offer::State, |out| {
                state.put(out)
            })?;
        }
        outcome?;
    }
    Ok(state.into_iter().map(|own| own.0).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::groebner::plain::buchberger;
    use crate::poly::random;
    use crate::run::tests::{bookmarks_in, on_three_ranks, saving, stopping};
    use crate::{Error, Options};

    /// A reduced basis, and the same with multiples of smaller elements in its tails.
    fn bases(rng: &mut fastrand::Rng, field: Field) -> [Vec<RawPoly>; 2] {
        let forms = [2, 2, 3].map(|degree| random::form(rng, 4, degree, 9, field));
        let reduced = buchberger(&forms, TermOrder::GREVLEX, field);
        let spoil = |poly: &RawPoly| {
            let smaller = reduced.iter().filter(|own| own.degree() + 1 < poly.degree());
            let spoiled = smaller.fold(poly.clone(), |sum, own| {
                let factor = random::form(rng, 4, poly.degree() - own.degree() - 1, 5, field);
                sum.sub(&factor.mul(own, field).unwrap(), field)
            });
            spoiled.normalised(field)
        };
        [reduced.iter().rev().map(spoil).collect(), reduced.clone()]
    }

    #[test]
    fn divisions_that_are_stopped_again_and_again_give_the_reduced_basis() {
        let (mut rng, mut marks) = (fastrand::Rng::with_seed(211), 0);
        for field in [Field::Rational, Field::Prime(32003)].repeat(4) {
            let ([basis, right], folder) = (bases(&mut rng, field), tempfile::tempdir().unwrap());
            let run =
                |options: Options| interreduce(basis.clone(), TermOrder::GREVLEX, field, &options.runner);
            assert_eq!(run(Options::default()).unwrap(), right);
            on_three_ranks(|_, options| assert_eq!(run(options).unwrap(), right));
            // The runs never get longer, so each has to go on from the one before.
            let outcome = (0..200).map(|_| run(saving(folder.path(), stopping(30)))).find(|outcome| {
                marks += bookmarks_in(folder.path());
                !matches!(outcome, Err(Error::Cancelled))
            });
            assert_eq!((outcome.unwrap().unwrap(), bookmarks_in(folder.path())), (right.clone(), 0));
            on_three_ranks(|_, options| assert_eq!(run(saving(folder.path(), options)).unwrap(), right));
        }
        assert!(marks > 8, "{marks}");
    }
}

//! How far Buchberger's algorithm has come, as a checkpoint holds it.

use std::borrow::Cow;

use rayon::prelude::*;

use super::{Buchberger, Reduction};
use crate::groebner::System;
use crate::poly::{Division, Field, RawPoly};
use crate::run::Wire;

impl Wire for Reduction {
    fn put(&self, out: &mut Vec<u8>) {
        match self {
            Self::Generator(index) => (0u8, *index).put(out),
            Self::Tail(index) => (1u8, *index).put(out),
            Self::Pair(pair) => {
                2u8.put(out);
                pair.put(out);
            }
        }
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        match u8::take(bytes)? {
            0 => Wire::take(bytes).map(Self::Generator),
            1 => Wire::take(bytes).map(Self::Tail),
            2 => Wire::take(bytes).map(Self::Pair),
            _ => None,
        }
    }
}

impl Buchberger {
    /// About those of its state.
    pub(crate) fn bytes(&self) -> usize {
        self.basis.bytes()
    }

    /// Writes its state. The division under way is broken off, and goes on from what is left.
    pub(crate) fn put(&mut self, out: &mut Vec<u8>) {
        if std::mem::take(&mut self.has_begun) {
            match self.division.break_off(&self.basis) {
                Ok(rest) => self.rest = Some(rest),
                // It is done again from its start, and will meet the same limit.
                Err(_) => self.division = Division::new(&self.basis),
            }
        }
        // Each element is a list of bytes, so that threads can share them.
        let polys = (0..self.basis.len()).into_par_iter().map(|index| self.basis.poly(index).to_wire());
        (self.basis.is_widest(), polys.collect::<Vec<_>>()).put(out);
        self.pairs.put(out);
        self.queue.put(out);
        self.rest.put(out);
        ((self.taken, self.sugar, self.tidy), (self.room, self.is_finishing, self.height)).put(out);
    }

    /// Goes on from the state that it wrote for the same system.
    pub(crate) fn take(system: System, field: Field, bytes: &mut &[u8]) -> Option<Self> {
        let (is_widest, count) = <(bool, usize)>::take(bytes)?;
        let polys = (0..count).map(|_| usize::take(bytes).and_then(|length| bytes.split_off(..length)));
        let polys = polys.collect::<Option<Vec<_>>>()?.into_par_iter().map(RawPoly::from_wire);
        let polys = polys.collect::<Option<Vec<_>>>()?;
        let mut this =
            if is_widest { Self::with_room_for(system, field, u64::MAX) } else { Self::new(system, field) };
        polys.into_iter().try_for_each(|poly| this.basis.push(Cow::Owned(poly)))?;
        (this.pairs, this.queue, this.rest) = Wire::take(bytes)?;
        ((this.taken, this.sugar, this.tidy), (this.room, this.is_finishing, this.height)) =
            Wire::take(bytes)?;
        Some(this)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::groebner::plain::buchberger;
    use crate::poly::{HilbertSeries, TermOrder, random};
    use crate::watch::Unwatched;

    #[test]
    fn a_run_that_goes_through_its_bytes_after_each_turn_gets_the_right_basis() {
        let (mut rng, mut rests) = (fastrand::Rng::with_seed(215), 0);
        for round in 0..90 {
            let field = [Field::Rational, Field::Prime(7), Field::Prime(32003)][round % 3];
            let order = &TermOrder::blocks((0..round % 2).map(|_| 1), 4);
            let form = |degree| random::form(&mut rng, 4, degree, 4, field);
            let affine = |form: RawPoly| if round % 5 < 2 { form.dehomogenised(3) } else { form };
            let forms = [2, 2, 3].map(form).map(affine).map(|own| own.sorted(order).normalised(field));
            let generators = &Vec::from_iter(forms.into_iter().filter(|own| !own.is_zero()));
            let right = buchberger(generators, order, field);
            let leads = right.iter().map(|own| own.lead().clone()).collect();
            let series = HilbertSeries::of_monomials(leads, 4, &Unwatched).unwrap();
            let system =
                System { generators, variables: 4, order, series: (round % 5 == 4).then_some(&series) };
            let mut run = Buchberger::new(system, field);
            while !run.advance(rng.isize(201..600), &Unwatched).unwrap() {
                let mut bytes = Vec::new();
                run.put(&mut bytes);
                rests += usize::from(run.rest.is_some());
                if rng.bool() {
                    run = Buchberger::take(system, field, &mut &bytes[..]).unwrap();
                }
            }
            assert_eq!(run.into_basis(), right, "round {round}");
        }
        assert!(rests > 300, "{rests}");
    }
}

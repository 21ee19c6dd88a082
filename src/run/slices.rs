//! Polynomials of which each rank holds only a part.
//!
//! A *slice* is the leading term and one rank's stretch of the others. The stretches follow each other in the order of the ranks.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::checkpoint::Digest;
use super::{Runner, Subject};
use crate::Result;
use crate::poly::{Forms, Monomial, RawPoly, Shear, TermOrder};

/// Polynomials are put together about this many bits at a time.
const PORTION: usize = if cfg!(test) { 1 << 12 } else { 1 << 24 };

/// What is known of a polynomial without its terms.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Outline {
    pub(crate) terms: usize,
    pub(crate) height: usize,
    /// It names the polynomial in a checkpoint, whatever the number of ranks. Only a process that has the key makes it.
    pub(crate) digest: Digest,
}

impl Runner {
    /// The stretch of one rank in so many terms after a leading one.
    pub(crate) fn stretch(&self, rank: usize, tail: usize) -> Range<usize> {
        tail * rank / self.ranks()..tail * (rank + 1) / self.ranks()
    }

    pub(crate) fn outline(&self, poly: &RawPoly) -> Outline {
        let mut digest = Digest::default();
        self.link("outline", |subject| digest = subject.list(poly.terms()).digest());
        Outline { terms: poly.len(), height: poly.height(), digest }
    }

    /// This rank's slice of a nonzero polynomial.
    pub(crate) fn slice(&self, poly: &RawPoly) -> RawPoly {
        let (lead, tail) = poly.terms().split_at(1);
        RawPoly::from_sorted([lead, &tail[self.stretch(self.rank(), tail.len())]].concat())
    }
}

/// A list of forms: in slices, or whole on every rank.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Slices {
    parts: Arc<Vec<RawPoly>>,
    /// Forms that have never been cut have none. On a single rank a slice is all of its form.
    outlines: Arc<Vec<Outline>>,
    is_divided: bool,
}

impl From<Arc<Vec<RawPoly>>> for Slices {
    fn from(parts: Arc<Vec<RawPoly>>) -> Self {
        Self { parts, ..Self::default() }
    }
}

impl Slices {
    /// From this rank's slice of each form.
    pub(crate) fn new(parts: Vec<RawPoly>, outlines: Vec<Outline>, runner: &Runner) -> Self {
        debug_assert_eq!(parts.len(), outlines.len());
        Self { parts: parts.into(), outlines: outlines.into(), is_divided: runner.ranks() > 1 }
    }

    pub(crate) fn cut(forms: &Arc<Vec<RawPoly>>, runner: &Runner) -> Self {
        let outlines = Vec::from_iter(forms.iter().map(|form| runner.outline(form)));
        if runner.ranks() == 1 {
            return Self { outlines: outlines.into(), ..Arc::clone(forms).into() };
        }
        Self::new(forms.iter().map(|form| runner.slice(form)).collect(), outlines, runner)
    }

    /// All ranks ask together.
    pub(crate) fn assemble(&self, runner: &Runner) -> Result<Arc<Vec<RawPoly>>> {
        if !self.is_divided {
            return Ok(Arc::clone(&self.parts));
        }
        let whole = self.listing(None).assembled(runner).map(|form| Ok(form?.into_owned()));
        whole.collect::<Result<_>>().map(Arc::new)
    }

    pub(crate) fn into_whole(self, runner: &Runner) -> Result<Vec<RawPoly>> {
        let whole = self.assemble(runner)?;
        drop(self);
        Ok(Arc::unwrap_or_clone(whole))
    }

    /// The same by rising leading monomial.
    pub(crate) fn sorted(self, order: &TermOrder) -> Self {
        let mut parts = Vec::from_iter(Arc::unwrap_or_clone(self.parts).into_iter().enumerate());
        parts.sort_by(|a, b| order.cmp(a.1.lead(), b.1.lead()));
        let outlines =
            Vec::from_iter(parts.iter().filter_map(|part| self.outlines.get(part.0).copied())).into();
        Self { parts: Vec::from_iter(parts.into_iter().map(|part| part.1)).into(), outlines, ..self }
    }

    pub(crate) fn leads(&self) -> impl Iterator<Item = &Monomial> {
        self.parts.iter().map(RawPoly::lead)
    }

    /// Whether one is a clone of the other.
    pub(crate) fn is_shared_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.parts, &other.parts)
    }

    /// The forms, or their images.
    pub(crate) fn listing<'a>(&'a self, shear: Option<&'a Shear>) -> Listing<'a> {
        let parts = Forms { held: &self.parts, shear };
        Listing { parts, outlines: &self.outlines, is_divided: self.is_divided }
    }
}

/// Some polynomials as a writer sees them. They may be images of *sources*, which may be in slices.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Listing<'a> {
    parts: Forms<'a>,
    outlines: &'a [Outline],
    is_divided: bool,
}

impl<'a> From<&'a [RawPoly]> for Listing<'a> {
    fn from(polys: &'a [RawPoly]) -> Self {
        Self { parts: polys.into(), ..Self::default() }
    }
}

impl<'a> Listing<'a> {
    /// A list with a form of more terms than this, or of more bits in a coefficient, is never written on one line.
    pub(crate) const SHORT: [usize; 2] = [120, 960];

    pub(crate) fn len(self) -> usize {
        self.parts.len()
    }

    pub(crate) fn is_empty(self) -> bool {
        self.parts.is_empty()
    }

    pub(crate) fn degrees(self) -> impl Iterator<Item = u64> + 'a {
        self.parts.degrees()
    }

    pub(crate) fn shear(self) -> Option<&'a Shear> {
        self.parts.shear
    }

    /// The polynomials, if they need nothing from other ranks.
    pub(crate) fn at_hand(self) -> Option<Forms<'a>> {
        (!self.is_divided).then_some(self.parts)
    }

    /// The terms and the height of each source.
    pub(crate) fn sizes(self) -> impl Iterator<Item = [usize; 2]> + 'a {
        self.parts.held.iter().enumerate().map(move |(index, part)| {
            self.outlines
                .get(index)
                .map_or_else(|| [part.len(), part.height()], |own| [own.terms, own.height])
        })
    }

    pub(crate) fn is_long(self) -> bool {
        self.sizes().any(|[terms, height]| terms > Self::SHORT[0] || height > Self::SHORT[1])
    }

    pub(crate) fn split_at(self, count: usize) -> [Self; 2] {
        let ([first, rest], outlines) =
            (self.parts.split_at(count), self.outlines.split_at(count.min(self.outlines.len())));
        [(first, outlines.0), (rest, outlines.1)].map(|(parts, outlines)| Self { parts, outlines, ..self })
    }

    /// The first ones whose sources have this many bits together, and the others.
    pub(crate) fn split_after(self, mut bits: usize) -> [Self; 2] {
        let last = self.sizes().position(|[terms, height]| {
            bits = bits.saturating_sub(terms * height);
            bits == 0
        });
        self.split_at(last.map_or(self.len(), |last| last + 1))
    }

    /// Each source in turn. All ranks go through them together.
    pub(crate) fn assembled(mut self, runner: &Runner) -> impl Iterator<Item = Result<Cow<'a, RawPoly>>> {
        let mut ready = Vec::new().into_iter();
        std::iter::from_fn(move || {
            if self.is_divided && ready.len() == 0 && !self.is_empty() {
                let portion;
                [portion, self] = self.split_after(PORTION);
                match portion.gather(runner) {
                    Ok(forms) => ready = forms.into_iter(),
                    Err(error) => return Some(Err(error)),
                }
            }
            let whole = ready.next().map(Cow::Owned);
            whole.or_else(|| self.parts.held.split_off_first().map(Cow::Borrowed)).map(Ok)
        })
    }

    /// All that the polynomials depend on.
    pub(crate) fn describe(self, subject: &mut Subject) -> &mut Subject {
        match self.outlines {
            [] => subject.forms(self.parts.held),
            outlines => subject.add(&usize::MAX).add(&Vec::from_iter(outlines.iter().map(|own| own.digest))),
        }
        .add(&self.shear().map(Shear::numbers))
    }

    /// The sources, which are divided.
    fn gather(self, runner: &Runner) -> Result<Vec<RawPoly>> {
        let slices = self.parts.held;
        let mut forms = Vec::from_iter(slices.iter().map(|slice| slice.terms()[..1].to_vec()));
        let own = slices.iter().flat_map(|slice| &slice.terms()[1..]).cloned().collect();
        for (rank, mut stretches) in runner.gather_long(own)?.into_iter().map(Vec::into_iter).enumerate() {
            for (terms, outline) in forms.iter_mut().zip(self.outlines) {
                terms.extend(stretches.by_ref().take(runner.stretch(rank, outline.terms - 1).len()));
            }
        }
        Ok(forms.into_iter().map(RawPoly::from_sorted).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::{Field, random};
    use crate::run::tests::on_three_ranks;

    #[test]
    fn each_rank_holds_a_third_and_gets_the_whole_back() {
        let mut rng = fastrand::Rng::with_seed(190);
        let forms = (1..90).map(|terms| random::form(&mut rng, 5, 5, terms, Field::Rational));
        let forms = &Arc::new(Vec::from_iter(forms.filter(|form| !form.is_zero())));
        on_three_ranks(|_, options| {
            let slices = Slices::cut(forms, &options.runner);
            assert!(
                slices.parts.iter().zip(forms.iter()).all(|(part, form)| part.len() <= 2 + form.len() / 3)
            );
            assert!(slices.listing(None).at_hand().is_none());
            assert!(slices.listing(None).sizes().eq(Listing::from(&forms[..]).sizes()));
            assert_eq!(&slices.assemble(&options.runner).unwrap(), forms);
        });
        let alone = Slices::cut(forms, &Runner::default());
        assert!(Arc::ptr_eq(&alone.assemble(&Runner::default()).unwrap(), forms));
    }
}

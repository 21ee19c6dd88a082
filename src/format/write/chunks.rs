//! A document in chunks that can be spelt out one without the other.
//!
//! The cuts depend on the document alone, so a [`Place`] means the same to every rank and to every run.

use std::borrow::Cow;
use std::io;
use std::ops::Range;
use std::sync::Arc;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, Word};

use super::document::{Document, Piece};
use crate::arith::{Census, Decimal};
use crate::format::Notation;
use crate::poly::Monomial;
use crate::run::{Listing, Runner};

/// The rough size of a chunk's text: large for a write, and still small for a core's cache.
const CHUNK_BYTES: usize = 1 << 18;

/// A chunk ends after a multiple of this many terms, so that the decimal table is used by whole batches.
const CHUNK_TERMS: usize = 32;

/// A section ends after images whose sources have this many bits, so that a later run can pass over those.
const SECTION_BITS: usize = if cfg!(test) { 1 << 8 } else { 1 << 22 };

/// A section, and a chunk in it.
pub(crate) type Place = (usize, usize);

#[derive(Default)]
pub(super) struct Chunk<'a> {
    stretches: Vec<Stretch<'a>>,
    /// About its text.
    pub(super) bytes: usize,
}

/// Takes a chunk, and the place after it.
pub(super) type Taker<'a, 'b> = &'b mut dyn FnMut(Chunk<'a>, Place) -> io::Result<()>;

enum Part<'a> {
    Text(&'a str),
    Forms { forms: Listing<'a>, notation: &'a Notation, separator: &'a str },
}

/// Some of the output.
enum Stretch<'a> {
    Text(&'a str),
    /// Some of the terms of a run.
    Terms(Arc<Run<'a>>, Range<usize>),
}

/// Consecutive terms of one polynomial.
struct Run<'a> {
    terms: Cow<'a, [(Monomial, IBig)]>,
    /// The numbers of its terms before these, and of all.
    before: usize,
    length: usize,
    notation: &'a Notation,
}

impl Document<'_> {
    /// Hands over its chunks from a place on. Terms that are not at hand are made as they are needed, by all ranks together.
    pub(super) fn cut<'s>(&'s self, start: Place, runner: &Runner, take: Taker<'s, '_>) -> io::Result<()> {
        let mut take = |chunk, after: Place| if after > start { take(chunk, after) } else { Ok(()) };
        for (number, section) in self.sections().into_iter().enumerate().skip(start.0) {
            let mut cutter =
                Cutter { chunk: Chunk::default(), place: (number, 0), count: 0, take: &mut take };
            section.into_iter().try_for_each(|part| cutter.add(part, runner))?;
            cutter.close()?;
        }
        Ok(())
    }

    /// Each ends with the only images in it.
    fn sections(&self) -> Vec<Vec<Part<'_>>> {
        let (mut sections, mut section) = (Vec::new(), Vec::new());
        for piece in &self.pieces {
            let (mut rest, notation, separator) = match piece {
                Piece::Polys { polys, notation, separator } => (*polys, &**notation, &separator[..]),
                Piece::Text(text) => {
                    section.push(Part::Text(text));
                    continue;
                }
            };
            while !rest.is_empty() {
                let forms;
                [forms, rest] = if rest.shear().is_some() {
                    rest.split_after(SECTION_BITS)
                } else {
                    rest.split_at(rest.len())
                };
                section.push(Part::Forms { forms, notation, separator });
                sections.extend(forms.shear().map(|_| std::mem::take(&mut section)));
                section.extend((!rest.is_empty()).then_some(Part::Text(separator)));
            }
        }
        sections.push(section);
        sections
    }

    /// That of its coefficients, with those that are not at hand at their most.
    pub(super) fn census(&self) -> Census {
        let mut census = Census::default();
        for piece in &self.pieces {
            let Piece::Polys { polys, .. } = piece else { continue };
            if let Some(forms) = polys.at_hand().filter(|forms| forms.shear.is_none()) {
                forms.held.iter().flat_map(|form| form.coefficients()).for_each(|c| census.add(words(c), 1));
                continue;
            }
            for ([terms, height], degree) in polys.sizes().zip(polys.degrees()) {
                let (bits, times) = polys
                    .shear()
                    .map_or((0, 1), |shear| (terms.bit_len() + shear.growth(degree), degree as usize));
                census.add((height + bits).div_ceil(Word::BITS as usize), terms * times);
            }
        }
        census
    }
}

/// The chunks of one section in the making.
struct Cutter<'a, 'b> {
    chunk: Chunk<'a>,
    place: Place,
    /// The terms of the section.
    count: usize,
    take: Taker<'a, 'b>,
}

impl<'a> Cutter<'a, '_> {
    fn add(&mut self, part: Part<'a>, runner: &Runner) -> io::Result<()> {
        let (forms, notation, separator) = match part {
            Part::Forms { forms, notation, separator } => (forms, notation, separator),
            Part::Text(text) => {
                self.chunk.stretches.push(Stretch::Text(text));
                return Ok(());
            }
        };
        for (index, form) in forms.assembled(runner).enumerate() {
            let form = form.map_err(io::Error::other)?;
            self.chunk.stretches.extend((index > 0).then_some(Stretch::Text(separator)));
            match (forms.shear(), form) {
                (Some(shear), form) => {
                    let (length, layers) = shear.layers(&form);
                    self.add_runs(length, layers, notation)?;
                }
                (None, Cow::Borrowed(form)) => {
                    self.add_run(Run {
                        terms: form.terms().into(),
                        before: 0,
                        length: form.len(),
                        notation,
                    })?;
                }
                // In short runs, each is freed as soon as it is spelt out.
                (None, Cow::Owned(form)) => {
                    let (length, mut terms) = (form.len(), form.into_terms().into_iter());
                    let runs =
                        (0..length.div_ceil(CHUNK_TERMS)).map(|_| terms.by_ref().take(CHUNK_TERMS).collect());
                    self.add_runs(length, runs, notation)?;
                }
            }
        }
        Ok(())
    }

    /// Those of a polynomial with so many terms.
    fn add_runs(
        &mut self,
        length: usize,
        runs: impl Iterator<Item = Vec<(Monomial, IBig)>>,
        notation: &'a Notation,
    ) -> io::Result<()> {
        let mut end = 0;
        for terms in runs {
            let before = end;
            end += terms.len();
            self.add_run(Run { terms: terms.into(), before, length, notation })?;
        }
        Ok(())
    }

    fn add_run(&mut self, run: Run<'a>) -> io::Result<()> {
        let (run, mut start) = (Arc::new(run), 0);
        for (end, (monomial, coefficient)) in (1..).zip(run.terms.iter()) {
            // A bit is 0.3 digits.
            self.chunk.bytes +=
                words(coefficient) * Word::BITS as usize * 3 / 10 + 5 * monomial.factors().len();
            self.count += 1;
            let full = self.chunk.bytes >= CHUNK_BYTES && self.count.is_multiple_of(CHUNK_TERMS);
            if full || end == run.terms.len() {
                self.chunk
                    .stretches
                    .push(Stretch::Terms(Arc::clone(&run), std::mem::replace(&mut start, end)..end));
            }
            if full {
                self.close()?;
            }
        }
        Ok(())
    }

    fn close(&mut self) -> io::Result<()> {
        self.place.1 += 1;
        (self.take)(std::mem::take(&mut self.chunk), self.place)
    }
}

/// The length of a number, which is known without a look at its digits.
fn words(number: &IBig) -> usize {
    number.as_sign_words().1.len()
}

fn is_large(number: &IBig) -> bool {
    words(number) * Word::BITS as usize > 128
}

/// Replaces the contents of `out` by the text of a chunk.
pub(super) fn spell(chunk: &Chunk, decimal: &Decimal, out: &mut Vec<u8>) {
    let terms = chunk.stretches.iter().flat_map(|stretch| match stretch {
        Stretch::Text(_) => &[],
        Stretch::Terms(run, range) => &run.terms[range.clone()],
    });
    let (mut digits, mut ends) = (Vec::with_capacity(CHUNK_BYTES), vec![0]);
    decimal.digits(terms.map(|term| &term.1).filter(|c| is_large(c)), |_, number| {
        digits.extend_from_slice(number);
        ends.push(digits.len());
    });
    let (mut large, mut small) = (0, itoa::Buffer::new());
    out.clear();
    for stretch in &chunk.stretches {
        match stretch {
            Stretch::Text(text) => out.extend_from_slice(text.as_bytes()),
            Stretch::Terms(run, range) => {
                let Run { terms, before, length, notation } = &**run;
                for index in range.clone() {
                    let c = &terms[index].1;
                    let number = if is_large(c) {
                        large += 1;
                        &digits[ends[large - 1]..ends[large]]
                    } else {
                        match c.as_sign_words().1 {
                            &[word] => small.format(word),
                            _ => small.format(u128::try_from(c.unsigned_abs()).expect("it is not large")),
                        }
                        .as_bytes()
                    };
                    notation.term_of(out, before + index, *length, &terms[index], number);
                }
            }
        }
    }
}

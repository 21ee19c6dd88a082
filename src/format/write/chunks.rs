//! A document in chunks that can be spelt out one without the other.
//!
//! The cuts depend on the document alone, so a [`Place`] means the same to every rank and to every run.

use std::ops::Range;

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, Word};

use super::document::{Document, Piece};
use crate::arith::{Census, Decimal};
use crate::format::Notation;
use crate::poly::{Forms, Monomial, RawPoly};

/// The rough size of a chunk's text: large for a write, and still small for a core's cache.
const CHUNK_BYTES: usize = 1 << 18;

/// A chunk ends after a multiple of this many terms, so that the decimal table is used by whole batches.
const CHUNK_TERMS: usize = 32;

/// Forms that are not held are made together until those that they come from have this many bits.
const MADE_TOGETHER: usize = if cfg!(test) { 1 << 8 } else { 1 << 22 };

/// A section, and a chunk in it.
pub(crate) type Place = (usize, usize);

/// As much of a document as is in memory at once.
#[derive(Default)]
pub(super) struct Section<'a> {
    pieces: Vec<Part<'a>>,
}

enum Part<'a> {
    Text(&'a str),
    Forms { forms: Forms<'a>, notation: &'a Notation, separator: &'a str },
}

/// Some of the output.
pub(super) enum Stretch<'a> {
    Text(&'a str),
    /// Some of the `terms` of one polynomial.
    Terms {
        terms: &'a [(Monomial, IBig)],
        range: Range<usize>,
        notation: &'a Notation,
    },
}

impl Document<'_> {
    /// Each ends with the only forms in it that are not held.
    pub(super) fn sections(&self) -> Vec<Section<'_>> {
        let (mut sections, mut section) = (Vec::new(), Section::default());
        for piece in &self.pieces {
            let (mut rest, notation, separator) = match piece {
                Piece::Polys { polys, notation, separator } => (*polys, &**notation, &separator[..]),
                Piece::Text(text) => {
                    section.pieces.push(Part::Text(text));
                    continue;
                }
            };
            while !rest.is_empty() {
                let mut bits = 0;
                let is_full = |form: &RawPoly| {
                    bits += form.len() * form.height();
                    bits >= MADE_TOGETHER
                };
                let last = rest.shear.and_then(|_| rest.held.iter().position(is_full));
                let forms;
                [forms, rest] = rest.split_at(last.map_or(rest.len(), |last| last + 1));
                section.pieces.push(Part::Forms { forms, notation, separator });
                sections.extend(forms.shear.map(|_| std::mem::take(&mut section)));
                section.pieces.extend((!rest.is_empty()).then_some(Part::Text(separator)));
            }
        }
        sections.push(section);
        sections
    }

    /// That of its coefficients, with those that are not held at their most.
    pub(super) fn census(&self) -> Census {
        let mut census = Census::default();
        for piece in &self.pieces {
            let Piece::Polys { polys: Forms { held, shear }, .. } = piece else { continue };
            for form in *held {
                match shear {
                    None => form.coefficients().for_each(|number| census.add(words(number), 1)),
                    Some(shear) => {
                        let words = shear.norm_bits(form).div_ceil(Word::BITS as usize);
                        census.add(words, form.len() * form.lead().degree() as usize);
                    }
                }
            }
        }
        census
    }
}

impl Section<'_> {
    /// The forms that it needs and that are not held.
    pub(super) fn make(&self) -> Vec<RawPoly> {
        match self.pieces.last() {
            Some(Part::Forms { forms, .. }) if forms.shear.is_some() => {
                forms.iter().map(|form| form.into_owned()).collect()
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn chunks<'s>(&'s self, made: &'s [RawPoly]) -> Vec<Vec<Stretch<'s>>> {
        let (mut chunks, mut chunk, mut bytes, mut count) = (Vec::new(), Vec::new(), 0, 0);
        for part in &self.pieces {
            let (polys, notation, separator) = match *part {
                Part::Forms { forms, notation, separator } => {
                    (forms.shear.map_or(forms.held, |_| made), notation, separator)
                }
                Part::Text(text) => {
                    chunk.push(Stretch::Text(text));
                    continue;
                }
            };
            for (index, poly) in polys.iter().enumerate() {
                chunk.extend((index > 0).then_some(Stretch::Text(separator)));
                let (terms, mut start) = (poly.terms(), 0);
                for (end, (monomial, coefficient)) in (1..).zip(terms) {
                    // A bit is 0.3 digits.
                    bytes += words(coefficient) * Word::BITS as usize * 3 / 10 + 5 * monomial.factors().len();
                    count += 1;
                    let full = bytes >= CHUNK_BYTES && count % CHUNK_TERMS == 0;
                    if full || end == terms.len() {
                        chunk.push(Stretch::Terms { terms, range: start..end, notation });
                        start = end;
                    }
                    if full {
                        chunks.push(std::mem::take(&mut chunk));
                        bytes = 0;
                    }
                }
            }
        }
        chunks.push(chunk);
        chunks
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
pub(super) fn spell(chunk: &[Stretch], decimal: &Decimal, out: &mut Vec<u8>) {
    let terms = chunk.iter().flat_map(|stretch| match stretch {
        Stretch::Text(_) => &[],
        Stretch::Terms { terms, range, .. } => &terms[range.clone()],
    });
    let (mut digits, mut ends) = (Vec::with_capacity(CHUNK_BYTES), vec![0]);
    decimal.digits(terms.map(|term| &term.1).filter(|c| is_large(c)), |_, number| {
        digits.extend_from_slice(number);
        ends.push(digits.len());
    });
    let (mut large, mut small) = (0, itoa::Buffer::new());
    out.clear();
    for stretch in chunk {
        match stretch {
            Stretch::Text(text) => out.extend_from_slice(text.as_bytes()),
            Stretch::Terms { terms, range, notation } => {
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
                    notation.term_of(out, index, terms.len(), &terms[index], number);
                }
            }
        }
    }
}

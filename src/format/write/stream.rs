//! Spells a document out in bounded memory: one wave of chunks is written while the threads format the next.
//!
//! The chunks are dealt out to all ranks, and the first rank writes them.

use std::io::{self, Write};
use std::ops::Range;

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, Word};
use rayon::prelude::*;

use super::document::{Document, Piece};
use crate::arith::{Census, Decimal};
use crate::format::Notation;
use crate::poly::Monomial;
use crate::run::Runner;

/// The rough size of a chunk's text: large for a write, and still small for a core's cache.
const CHUNK_BYTES: usize = 1 << 18;

/// A chunk ends after a multiple of this many terms, so that the decimal table is used by whole batches.
const CHUNK_TERMS: usize = 32;

/// The chunks in a wave, for each thread.
const WAVE: usize = 4;

/// Some of the output.
enum Stretch<'a> {
    Text(&'a str),
    /// Some of the `terms` of one polynomial.
    Terms {
        terms: &'a [(Monomial, IBig)],
        range: Range<usize>,
        notation: &'a Notation,
    },
}

/// A document in chunks, with a census of its coefficients.
#[derive(Default)]
struct Chunked<'a> {
    chunks: Vec<Vec<Stretch<'a>>>,
    census: Census,
}

impl Document<'_> {
    /// Writes the document. Its bytes depend neither on the kernel nor on the threads or the ranks.
    pub(crate) fn write(&self, out: &mut (dyn Write + Send), runner: &Runner) -> io::Result<()> {
        let (chunked, rank, ranks) = (self.chunked(), runner.rank(), runner.ranks());
        let decimal = Decimal::new(runner.kernel, chunked.census);
        // The shares of a wave, by rank.
        let mut ready: Vec<Vec<Vec<u8>>> = Vec::new();
        let emit = |out: &mut (dyn Write + Send), shares: &[Vec<Vec<u8>>]| {
            let mut buffers = (0..).map_while(|index| shares.get(index % ranks)?.get(index / ranks));
            buffers.try_for_each(|buffer| out.write_all(buffer))
        };
        let mut next = Vec::new();
        for wave in chunked.chunks.chunks(WAVE * runner.workers()) {
            let own = wave.par_iter().skip(rank).step_by(ranks);
            next.resize_with(own.len(), Vec::new);
            let fill = || {
                own.zip(&mut next).with_max_len(1).for_each(|(chunk, buffer)| spell(chunk, &decimal, buffer))
            };
            let outcome = rayon::join(|| emit(out, &ready), fill).0;
            // Each rank hears from the first whether to go on.
            let mut messages = vec![(outcome.is_ok(), Vec::new()); ranks];
            messages[0].1 = std::mem::replace(&mut next, ready.drain(..).next().unwrap_or_default());
            let received = runner.scatter(messages).map_err(io::Error::other)?;
            if !received[0].0 {
                return outcome;
            }
            ready.extend(received.into_iter().map(|message| message.1));
        }
        emit(out, &ready)?;
        out.flush()
    }

    /// What the other ranks do while the first one writes.
    pub(crate) fn assist(&self, runner: &Runner) {
        // An error is the first rank's to report.
        let _ = self.write(&mut io::sink(), runner);
    }

    fn chunked(&self) -> Chunked<'_> {
        let (mut chunked, mut chunk, mut bytes, mut count) = (Chunked::default(), Vec::new(), 0, 0);
        for piece in &self.pieces {
            let (polys, notation, separator) = match piece {
                Piece::Polys { polys, notation, separator } => (polys, &**notation, separator),
                Piece::Text(text) => {
                    chunk.push(Stretch::Text(text));
                    continue;
                }
            };
            for (index, poly) in polys.iter().enumerate() {
                chunk.extend((index > 0).then_some(Stretch::Text(separator)));
                let (terms, mut start) = (poly.terms(), 0);
                for (end, (monomial, coefficient)) in (1..).zip(terms) {
                    let words = words(coefficient);
                    chunked.census.add(coefficient);
                    // A bit is 0.3 digits.
                    bytes += words * Word::BITS as usize * 3 / 10 + 5 * monomial.factors().len();
                    count += 1;
                    let full = bytes >= CHUNK_BYTES && count % CHUNK_TERMS == 0;
                    if full || end == terms.len() {
                        chunk.push(Stretch::Terms { terms, range: start..end, notation });
                        start = end;
                    }
                    if full {
                        chunked.chunks.push(std::mem::take(&mut chunk));
                        bytes = 0;
                    }
                }
            }
        }
        chunked.chunks.push(chunk);
        chunked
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
fn spell(chunk: &[Stretch], decimal: &Decimal, out: &mut Vec<u8>) {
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

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use dashu_int::UBig;

    use super::*;
    use crate::arith::Kernel;
    use crate::format::write::document::join;
    use crate::poly::RawPoly;

    #[test]
    fn the_stream_agrees_with_plain_formatting() {
        let mut rng = fastrand::Rng::with_seed(21);
        let mut poly = |length: u64, bytes: usize| {
            let term = |degree| {
                let bytes: Vec<u8> = (0..rng.usize(0..=bytes)).map(|_| rng.u8(..)).collect();
                let size = IBig::from(UBig::from_le_bytes(&bytes) + 1u8);
                let monomial = Monomial::from_factors([(0, degree), (1, degree % 3)]).unwrap();
                (monomial, if rng.bool() { size } else { -size })
            };
            RawPoly::from_sorted((0..length).rev().map(term).collect())
        };
        let mut polys = vec![poly(1, 0), poly(20_000, 300), poly(3, 14_000), poly(5000, 18)];
        polys.extend((1..200).map(|length| poly(length, 40)));
        let notation = Arc::new(Notation::plain(&["x".into(), "y(1)".into()]));
        let mut document = Document::default();
        document.text("[").polys(&polys, &notation, ", ").text("]").polys(&[], &notation, "?");
        let plain = format!("[{}]", join(polys.iter().map(|poly| notation.polynomial(poly)), ", "));
        assert!(document.chunked().chunks.len() > 2 * WAVE);
        for (kernel, threads) in Kernel::available().zip([1, 3, 2]) {
            let mut out = Vec::new();
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let mut runner = Runner::default();
            runner.kernel = kernel;
            pool.install(|| document.write(&mut out, &runner)).unwrap();
            assert!(out == plain.as_bytes());
        }
    }
}

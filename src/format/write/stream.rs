//! Spells a document out in bounded memory: one wave of chunks is written while the threads format the next.
//!
//! The chunks are dealt out to all ranks, and the first rank writes one wave while it receives the next.

use std::io::{self, Write};
use std::panic::resume_unwind;
use std::thread;
use std::time::Instant;

use rayon::prelude::*;

use super::chunks::{Chunk, Place, spell};
use super::document::Document;
use crate::arith::Decimal;
use crate::run::{Dealer, Runner};

/// The chunks in a wave: so many for each thread, and a few more. The first rank holds the text of all.
const WAVE: [usize; 2] = [2, 4];

/// With several ranks it may hold two waves, so one ends once it has about this much text and as many chunks for each thread.
const WAVE_BYTES: usize = if cfg!(test) { 1 << 19 } else { 1 << 23 };

/// Takes the text of some chunks, and the place after them.
pub(crate) type Outlet<'a> = &'a mut (dyn FnMut(&[Vec<u8>], Place) -> io::Result<()> + Send);

impl Document<'_> {
    /// Writes the document. Its bytes depend neither on the kernel nor on the threads or the ranks.
    pub(crate) fn write(&self, out: &mut (dyn Write + Send), runner: &Runner) -> io::Result<()> {
        self.write_from(
            (0, 0),
            &mut |texts, _| texts.iter().try_for_each(|text| out.write_all(text)),
            runner,
        )?;
        out.flush()
    }

    /// What the other ranks do while the first one writes.
    pub(crate) fn assist(&self, runner: &Runner) {
        // An error is the first rank's to report.
        let _ = self.write(&mut io::sink(), runner);
    }

    /// The rest of it, from a place that the first rank names.
    pub(crate) fn write_from(&self, start: Place, out: Outlet, runner: &Runner) -> io::Result<()> {
        let start = runner.broadcast(start).map_err(io::Error::other)?;
        let decimal = Decimal::new(runner.kernel, self.census());
        let (dealer, (wave, ready, spare)) = (runner.dealer(), Default::default());
        let mut stream = Stream { runner, dealer, decimal, out, wave, ready, spare, ends: [start; 2] };
        self.cut(start, runner, &mut |chunk, after| stream.take(chunk, after))?;
        stream.pass()?;
        (stream.out)(&stream.ready, stream.ends[0])
    }
}

struct Stream<'a, 'b> {
    runner: &'a Runner,
    dealer: Dealer<'a>,
    decimal: Decimal,
    out: Outlet<'b>,
    /// The chunks that wait to be spelt out.
    wave: Vec<Chunk<'a>>,
    /// On the first rank, the texts of the wave before and some buffers of the one before that.
    ready: Vec<Vec<u8>>,
    spare: Vec<Vec<u8>>,
    /// The places after those texts, and after the chunks.
    ends: [Place; 2],
}

impl<'a> Stream<'a, '_> {
    fn take(&mut self, chunk: Chunk<'a>, after: Place) -> io::Result<()> {
        self.wave.push(chunk);
        self.ends[1] = after;
        let (count, workers) = (self.wave.len(), self.runner.workers());
        let is_heavy = self.runner.ranks() > 1
            && count.is_multiple_of(workers)
            && self.wave.iter().map(|chunk| chunk.bytes).sum::<usize>() >= WAVE_BYTES;
        if is_heavy || count >= WAVE[0] * workers + WAVE[1] { self.pass() } else { Ok(()) }
    }

    /// Writes the texts, and replaces them by those of the wave. Where the writing slows the first rank, it is dealt fewer chunks.
    fn pass(&mut self) -> io::Result<()> {
        let Self { runner, dealer, decimal, out, wave, ready, spare, ends } = self;
        let (deal, start) = (dealer.deal(wave.len()), Instant::now());
        let own = deal.tasks_of(runner.rank());
        let (count, mut texts) = (own.len(), std::mem::take(spare));
        texts.resize_with(count, Vec::new);
        let mut write = || out(ready, ends[0]).inspect(|()| ready.truncate(count));
        let collect = || {
            let own = own.into_par_iter().zip(&mut texts).with_max_len(1);
            own.for_each(|(chunk, buffer)| spell(&wave[chunk], decimal, buffer));
            dealer.report(&deal, start.elapsed())?;
            let mut messages = vec![Vec::new(); runner.ranks()];
            messages[0] = texts;
            runner.scatter(messages)
        };
        let (outcome, received) = runner.divided(|| match (runner.rank(), runner.ranks()) {
            (_, 1) => Ok(rayon::join(write, collect)),
            (0, _) => beside(write, collect),
            _ => Ok((write(), collect())),
        })?;
        let received = received.map_err(io::Error::other)?;
        if !runner.broadcast(outcome.is_ok()).map_err(io::Error::other)? {
            return outcome.and(Err(io::Error::other("the first rank could not write")));
        }
        if runner.rank() == 0 {
            *spare = std::mem::replace(ready, deal.in_order(received).map_err(io::Error::other)?);
        }
        wave.clear();
        ends[0] = ends[1];
        Ok(())
    }
}

/// Gives `write` a thread of its own, so that this one may talk to other ranks meanwhile.
fn beside<T: Send, U>(write: impl FnOnce() -> T + Send, talk: impl FnOnce() -> U) -> io::Result<(T, U)> {
    thread::scope(|scope| {
        let (writer, heard) = (thread::Builder::new().spawn_scoped(scope, write)?, talk());
        Ok((writer.join().unwrap_or_else(|panic| resume_unwind(panic)), heard))
    })
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use dashu_int::{IBig, UBig};

    use super::*;
    use crate::arith::Kernel;
    use crate::format::Notation;
    use crate::format::write::document::join;
    use crate::poly::{Forms, Monomial, RawPoly, Shear};
    use crate::run::Slices;
    use crate::run::tests::on_three_ranks;

    #[test]
    fn the_stream_agrees_with_plain_formatting_from_any_place() {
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
        document.text("[").polys(polys[..].into(), &notation, ", ").text("]").polys(
            [][..].into(),
            &notation,
            "?",
        );
        let (shear, base) = (
            Shear::new(&[7.into()]),
            [3, 90, 2, 1, 1].map(|e| RawPoly::monomial(Monomial::power(0, e).unwrap())),
        );
        let base = Vec::from_iter(base.into_iter().cycle().take(600));
        let (cone, slices) =
            (Forms { held: &base, shear: Some(&shear) }, Slices::from(Arc::new(base.clone())));
        document.polys(slices.listing(Some(&shear)), &notation, "; ").text(".");
        let spelt =
            |forms: Forms, separator| join(forms.iter().map(|poly| notation.polynomial(&poly)), separator);
        let plain = format!("[{}]{}.", spelt(polys[..].into(), ", "), spelt(cone, "; "));
        let (mut places, mut length) = (Vec::new(), 0);
        let mut count = |texts: &[Vec<u8>], place| {
            length += texts.concat().len();
            places.push((place, length));
            Ok(())
        };
        let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        one_thread.install(|| document.write_from((0, 0), &mut count, &Runner::default())).unwrap();
        assert!(
            places.iter().any(|(place, _)| place.1 > 2 * WAVE[1])
                && places.iter().any(|(place, _)| place.0 > 1)
        );
        for (place, length) in places {
            let mut rest = Vec::new();
            let mut keep = |texts: &[Vec<u8>], _| rest.write_all(&texts.concat());
            document.write_from(place, &mut keep, &Runner::default()).unwrap();
            assert!(rest == plain.as_bytes()[length..]);
        }
        let whole = [Arc::new(polys.clone()), Arc::new(base.clone())];
        on_three_ranks(|rank, options| {
            let ([polys, base], mut out) =
                (whole.each_ref().map(|own| Slices::cut(own, &options.runner)), Vec::new());
            let mut document = Document::default();
            document.text("[").polys(polys.listing(None), &notation, ", ").text("]");
            document.polys(base.listing(Some(&shear)), &notation, "; ").text(".");
            document.write(&mut out, &options.runner).unwrap();
            assert!(out == if rank == 0 { plain.as_bytes() } else { &[] });
        });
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

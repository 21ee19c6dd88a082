//! Spells a document out in bounded memory: one wave of chunks is written while the threads format the next.
//!
//! The chunks are dealt out to all ranks, and the first rank writes them.

use std::io::{self, Write};

use rayon::prelude::*;

use super::chunks::{Place, spell};
use super::document::Document;
use crate::arith::Decimal;
use crate::run::Runner;

/// The chunks in a wave, for each thread.
const WAVE: usize = 4;

/// Takes the text of some chunks, and the place after them.
pub(crate) type Outlet<'a> = &'a mut (dyn FnMut(&[&[u8]], Place) -> io::Result<()> + Send);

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
        let (start, rank, ranks) =
            (runner.gather(start).map_err(io::Error::other)?[0], runner.rank(), runner.ranks());
        let decimal = Decimal::new(runner.kernel, self.census());
        // The shares of a wave, by rank, and the place after it.
        let (mut ready, mut end, mut next) = (Vec::<Vec<Vec<u8>>>::new(), start, Vec::new());
        let mut emit = |shares: &[Vec<Vec<u8>>], end: Place| {
            let texts = (0..).map_while(|index| Some(&shares.get(index % ranks)?.get(index / ranks)?[..]));
            out(&Vec::from_iter(texts), end)
        };
        for (number, section) in self.sections().iter().enumerate().skip(start.0) {
            let made = section.make();
            let (chunks, mut done) = (section.chunks(&made), if number == start.0 { start.1 } else { 0 });
            for wave in chunks.get(done..).unwrap_or_default().chunks(WAVE * runner.workers()) {
                let own = wave.par_iter().skip(rank).step_by(ranks);
                next.resize_with(own.len(), Vec::new);
                let fill = || {
                    own.zip(&mut next)
                        .with_max_len(1)
                        .for_each(|(chunk, buffer)| spell(chunk, &decimal, buffer))
                };
                let outcome = runner.divided(|| rayon::join(|| emit(&ready, end), fill).0);
                // Each rank hears from the first whether to go on.
                let mut messages = vec![(outcome.is_ok(), Vec::new()); ranks];
                messages[0].1 = std::mem::replace(&mut next, ready.drain(..).next().unwrap_or_default());
                let received = runner.divided(|| runner.scatter(messages)).map_err(io::Error::other)?;
                if !received[0].0 {
                    return outcome;
                }
                ready.extend(received.into_iter().map(|message| message.1));
                done += wave.len();
                end = (number, done);
            }
        }
        emit(&ready, end)
    }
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
        let cone = Forms { held: &base, shear: Some(&shear) };
        document.polys(cone, &notation, "; ").text(".");
        let spelt =
            |forms: Forms, separator| join(forms.iter().map(|poly| notation.polynomial(&poly)), separator);
        let plain = format!("[{}]{}.", spelt(polys[..].into(), ", "), spelt(cone, "; "));
        let (mut places, mut length) = (Vec::new(), 0);
        let mut count = |texts: &[&[u8]], place| {
            length += texts.concat().len();
            places.push((place, length));
            Ok(())
        };
        let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        one_thread.install(|| document.write_from((0, 0), &mut count, &Runner::default())).unwrap();
        assert!(
            places.iter().any(|(place, _)| place.1 > 2 * WAVE) && places.iter().any(|(place, _)| place.0 > 1)
        );
        for (place, length) in places {
            let mut rest = Vec::new();
            let mut keep = |texts: &[&[u8]], _| rest.write_all(&texts.concat());
            document.write_from(place, &mut keep, &Runner::default()).unwrap();
            assert!(rest == plain.as_bytes()[length..]);
        }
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

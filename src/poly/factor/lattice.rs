//! A lattice that holds all vectors of interest, which are short, and that shrinks around them.
//!
//! Floating point only chooses the row operations. Whether a row may go is decided exactly.

use dashu_int::IBig;

use crate::Result;
use crate::watch::Watch;

/// Entries stay below this, so that they are exact in floating point.
const LARGEST: i128 = 1 << 52;

/// Independent rows of one length.
pub(super) struct Lattice(pub(super) Vec<Vec<i64>>);

impl Lattice {
    /// Reduces the basis, and drops the last rows as far as no vector of squared length at most `bound` needs them.
    pub(super) fn shrink(&mut self, bound: u64, watch: &dyn Watch) -> Result<()> {
        if self.reduce(watch)?.last().is_none_or(|&square| square <= bound as f64) {
            return Ok(());
        }
        // A vector that needs the last row is no shorter than that row's distance from the span of the others.
        let minors = self.gram_minors(watch)?;
        while self.0.len() > 1 && minors[self.0.len()] > &minors[self.0.len() - 1] * bound {
            self.0.pop();
        }
        Ok(())
    }

    /// The algorithm of Lenstra, Lenstra and Lovász. Returns the squared lengths of the orthogonalised rows.
    fn reduce(&mut self, watch: &dyn Watch) -> Result<Vec<f64>> {
        let rows = &mut self.0;
        let (mut stars, mut squares) = (Vec::<Vec<f64>>::new(), Vec::<f64>::new());
        // For each finished row, its coefficients on the orthogonalised rows before it.
        let mut finished = Vec::<Vec<f64>>::new();
        // Rounding errors could make the loop go on for ever.
        for _ in 0..1000 * rows.len().pow(2) {
            let at = stars.len();
            if at == rows.len() {
                break;
            }
            watch.poll()?;
            let mut star = Vec::from_iter(rows[at].iter().map(|&entry| entry as f64));
            let project = |(other, square): (&Vec<f64>, &f64)| {
                let ratio = dot(&star, other) / square;
                star.iter_mut().zip(other).for_each(|(entry, other)| *entry -= ratio * other);
                ratio
            };
            let mut ratios = Vec::from_iter(stars.iter().zip(&squares).map(project));
            let mut has_cancelled = false;
            for other in (0..at).rev() {
                let times = if ratios[other].abs() > 0.51 { ratios[other].round() } else { continue };
                let entries = rows[at].iter().zip(&rows[other]);
                let row = entries.map(|(&a, &b)| i128::from(a) - i128::from(times as i64) * i128::from(b));
                if row.clone().any(|entry| entry.abs() >= LARGEST) {
                    continue;
                }
                rows[at] = row.map(|entry| entry as i64).collect();
                ratios.iter_mut().zip(&finished[other]).for_each(|(ratio, own)| *ratio -= times * own);
                ratios[other] -= times;
                has_cancelled |= times.abs() > 1000.0;
            }
            let square = dot(&star, &star);
            if has_cancelled {
                continue;
            }
            if at > 0 && square < (0.9 - ratios[at - 1] * ratios[at - 1]) * squares[at - 1] {
                rows.swap(at - 1, at);
                stars.pop();
                squares.pop();
                finished.pop();
            } else {
                stars.push(star);
                squares.push(square);
                finished.push(ratios);
            }
        }
        Ok(squares)
    }

    /// The leading principal minors of the Gram matrix, from the empty one, by fraction-free elimination.
    fn gram_minors(&self, watch: &dyn Watch) -> Result<Vec<IBig>> {
        let (mut minors, mut lower) = (vec![IBig::ONE], Vec::<Vec<IBig>>::new());
        for (at, row) in self.0.iter().enumerate() {
            watch.poll()?;
            let mut own = Vec::<IBig>::new();
            for (column, other) in self.0[..=at].iter().enumerate() {
                let mut entry: IBig = row.iter().zip(other).map(|(&a, &b)| IBig::from(a) * b).sum();
                let theirs = lower.get(column).unwrap_or(&own);
                for step in 0..column {
                    entry = (entry * &minors[step + 1] - &own[step] * &theirs[step]) / &minors[step];
                }
                own.push(entry);
            }
            minors.extend(own.pop());
            lower.push(own);
        }
        Ok(minors)
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    let mut sums = [0.0; 4];
    for (a, b) in a.chunks(4).zip(b.chunks(4)) {
        sums.iter_mut().zip(a.iter().zip(b)).for_each(|(sum, (a, b))| *sum += a * b);
    }
    sums.iter().sum()
}

//! Betti numbers: found modulo one prime, and proved to be those over Q.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::one_prime::modulo_a_prime;
use super::section::regular_section;
use crate::groebner::syzygies::{Cell, Coefficients, Counts, Koszul, Matching, Strand};
use crate::poly::{Field, HilbertSeries, Monomial, MonomialIdeal, RawPoly, Weights};
use crate::proof::{in_doubt, keeps_rank};
use crate::run::Bookmarks;
use crate::run::checkpoint::Digest;
use crate::{Error, Options, Progress, Result, Stage};

/// The most critical cells of one degree that are listed.
const MOST_CELLS: u64 = 1 << 25;

/// A section is looked for if the cells are more than these, and so many times as many as the Hilbert series asks for.
const FEW_CELLS: u64 = 300;
const EXCESS: u64 = 4;

/// It may have so many monomials of the basis's last degree for each cell, and has to leave at most half of the cells.
const TERMS_PER_CELL: u64 = 20;

/// The strands of one degree share at most so many bookmarks.
const SHARES: usize = if cfg!(test) { 3 } else { 256 };

/// The strands of one degree, under that and their finer degree.
type Strands<'a> = BTreeMap<(u64, u64), Strand<'a>>;

/// The Betti numbers of R/I, for a homogeneous Gröbner basis of a proper ideal whose elements up to the degree `generating`
/// generate it.
pub(crate) fn betti_numbers(
    basis: &[RawPoly],
    variables: usize,
    generating: u64,
    field: Field,
    options: &Options,
) -> Result<Counts> {
    let complex = Complex::new(basis, variables, options)?;
    let cells = complex.matching.counts();
    if cancelling(cells).is_empty() {
        return Ok(cells.clone());
    }
    modulo_a_prime(basis, field, options, &|coefficients, proves| {
        let Some(numbers) = complex.by_section(generating, coefficients.field.primes()[0])? else {
            return complex.homology(coefficients, cancelling(cells), proves);
        };
        let is_proved = !proves || complex.homology(coefficients, cancelling(&numbers), true)?.is_some();
        Ok(is_proved.then_some(numbers))
    })
}

/// The degrees that have numbers at two neighbouring homological degrees, each with the highest of those.
fn cancelling(numbers: &Counts) -> BTreeMap<u64, usize> {
    let has_neighbour =
        |&(degree, level): &(u64, usize)| level > 0 && numbers.contains_key(&(degree, level - 1));
    numbers.keys().copied().filter(has_neighbour).collect()
}

fn total(numbers: impl IntoIterator<Item = u64>) -> u64 {
    numbers.into_iter().fold(0, u64::saturating_add)
}

/// What does not depend on the prime.
struct Complex<'a> {
    basis: &'a [RawPoly],
    leads: MonomialIdeal,
    matching: Matching,
    /// The finer degree of each variable.
    weights: Vec<u64>,
    options: &'a Options,
}

impl<'a> Complex<'a> {
    fn new(basis: &'a [RawPoly], variables: usize, options: &'a Options) -> Result<Self> {
        let leads: MonomialIdeal = basis.iter().map(|poly| poly.lead().clone()).collect();
        let matching = Matching::new(leads.generators(), variables, &options.runner)?;
        let all = Vec::from_iter((0..variables).map(Monomial::variable));
        Ok(Self {
            basis,
            leads,
            matching,
            weights: Weights::of(basis, variables, &options.runner)?.keys(&all),
            options,
        })
    }

    fn cells_of(&self, degree: u64) -> impl Iterator<Item = (usize, u64)> {
        self.matching.counts().range((degree, 0)..(degree + 1, 0)).map(|(place, &count)| (place.1, count))
    }

    /// The numbers modulo a prime from a section, if that is much simpler. Special coordinates can give a basis far more
    /// syzygies than its ideal has.
    fn by_section(&self, generating: u64, prime: u32) -> Result<Option<Counts>> {
        let (counts, options) = (self.matching.counts(), self.options);
        let mut signed = BTreeMap::<u64, i128>::new();
        for (&(degree, level), &count) in counts {
            *signed.entry(degree).or_default() += i128::from(count) * [1, -1][level % 2];
        }
        let (cells, least) =
            (total(counts.values().copied()), signed.values().map(|sum| sum.unsigned_abs()).sum::<u128>());
        if cells <= FEW_CELLS
            || u128::from(cells / EXCESS) <= least
            || self.basis.iter().all(|poly| poly.len() == 1)
        {
            return Ok(None);
        }
        let series = HilbertSeries::of_monomials(
            self.leads.generators().to_vec(),
            self.weights.len(),
            &options.runner,
        )?;
        let generators =
            Vec::from_iter(self.basis.iter().filter(|poly| poly.degree() <= generating).cloned());
        let size =
            (self.basis.iter().map(RawPoly::degree).max().unwrap_or(0), cells.saturating_mul(TERMS_PER_CELL));
        let Some((basis, variables)) = regular_section(&generators, &series, size, prime, options)? else {
            return Ok(None);
        };
        let section = Complex::new(&basis, variables, options)?;
        if total(section.matching.counts().values().copied()) > cells / 2 {
            return Ok(None);
        }
        let degrees = cancelling(section.matching.counts());
        modulo_a_prime(&basis, Field::Prime(prime), options, &|own, _| {
            section.homology(own, degrees.clone(), false)
        })
        .map(Some)
    }

    /// The numbers of cells, less those that cancel in these degrees up to these homological degrees. If it `proves` those ranks
    /// over Q, it returns `None` for an unlucky prime. No other rank may be in doubt then.
    fn homology(
        &self,
        coefficients: &Coefficients,
        mut tops: BTreeMap<u64, usize>,
        proves: bool,
    ) -> Result<Option<Counts>> {
        let runner = &self.options.runner;
        let size = |degree: u64| total(self.cells_of(degree).map(|entry| entry.1));
        if let Some(&degree) = tops.keys().find(|&&degree| size(degree) > MOST_CELLS) {
            return Err(Error::Memory(format!(
                "the Betti table needs a complex of dimension {} in degree {degree}, past the limit of {MOST_CELLS}",
                size(degree)
            )));
        }
        // A proof takes cycles from the degree above, and that costs little where nothing cancels.
        let (busy, next) =
            (cancelling(self.matching.counts()), Vec::from_iter(tops.keys().map(|degree| degree + 1)));
        let idle =
            next.into_iter().filter(|next| proves && !busy.contains_key(next) && size(*next) <= MOST_CELLS);
        tops.extend(idle.map(|degree| (degree, self.weights.len())));

        let koszul = &Koszul { coefficients, leads: &self.leads, matching: &self.matching, watch: runner };
        let mut subject = Digest::default();
        let mut journal = runner.journal("homology", |own| {
            own.list(self.basis).list(&Vec::from_iter(tops.clone()));
            subject = own.add(&(self.weights.len(), coefficients.field.primes()[0], proves)).digest();
        });
        let (mut numbers, mut above) = (self.matching.counts().clone(), Strands::new());
        // Every rank makes all strands, so bookmarks on the first would spare no time.
        let bookmarks_of = |degree: u64| match runner.ranks() {
            1 => runner.bookmarks("strands", |own| _ = own.add(&(subject, degree))),
            _ => Bookmarks::default(),
        };
        let mut upper = Bookmarks::default();
        for (&degree, &top) in tops.iter().rev() {
            let own = bookmarks_of(degree);
            // The rank at each homological degree of each strand, unless the prime is unlucky.
            let ranks: Option<Vec<(usize, usize)>> = journal.step(|| {
                if let Some(&top) = tops.get(&(degree + 1)).filter(|_| proves && above.is_empty()) {
                    // An earlier run has proved these.
                    above = self.strands(koszul, (degree + 1, top), &upper)?;
                }
                let strands = self.strands(koszul, (degree, top), &own)?;
                let levels = strands.values().flat_map(|strand| (strand.lowest..).zip(&strand.levels));
                let ranks = Vec::from_iter(levels.map(|(at, level)| (at, level.rank())));
                if proves {
                    runner.report(Progress::degree(Stage::Prove, degree))?;
                    if !self.keeps_ranks(koszul, (&strands, top), &above, subject)? {
                        return Ok(None);
                    }
                    above = strands;
                }
                Ok(Some(ranks))
            })?;
            journal.supersede(std::mem::replace(&mut upper, own))?;
            let Some(ranks) = ranks else { return Ok(None) };
            for (at, rank) in ranks {
                for at in [at, at.saturating_sub(1)] {
                    numbers.entry((degree, at)).and_modify(|number| *number -= rank as u64);
                }
            }
        }
        numbers.retain(|_, number| *number > 0);
        journal.supersede(upper)?;
        journal.close().map(|()| Some(numbers))
    }

    /// Whether the strands of one degree have their ranks over Q too, up to the homological degree `top`. Each rank is a task.
    fn keeps_ranks(
        &self,
        koszul: &Koszul,
        (strands, top): (&Strands, usize),
        above: &Strands,
        subject: Digest,
    ) -> Result<bool> {
        let (runner, mut tasks) = (&self.options.runner, Vec::new());
        for (&place, strand) in strands {
            tasks.extend(
                in_doubt(strand, top).into_iter().map(|index| (place, index, strand.levels[index].rank())),
            );
        }
        let bookmarks = runner.bookmarks("rank", |own| _ = own.add(&subject));
        let task = |at: usize| {
            let (place, index, _) = tasks[at];
            let own = &bookmarks.of_task(|own| _ = own.add(&tasks[at]));
            keeps_rank(koszul, &strands[&place], index, &self.sources(place, above), own)
        };
        let (mut journal, mut verdicts) =
            (runner.journal("ranks", |own| _ = own.add(&subject).list(&tasks)), Vec::new());
        runner.extend_saved(&mut journal, &mut verdicts, tasks.len(), &task)?;
        journal.supersede(bookmarks).map(|()| !verdicts.contains(&false))
    }

    /// Those of one degree, as far as the homology up to `top` needs them.
    fn strands<'k>(
        &self,
        koszul: &Koszul<'k>,
        (degree, top): (u64, usize),
        bookmarks: &Bookmarks,
    ) -> Result<Strands<'k>> {
        let runner = &self.options.runner;
        runner.report(Progress::degree(Stage::Learn, degree))?;
        let mut cells = self.matching.cells(degree, runner)?;
        cells.retain(|cell| cell.wedge.count_ones() as usize <= top + 1);
        let groups = Vec::from_iter(by_weight(cells, &self.weights));
        let length = groups.len().div_ceil(SHARES).max(1);
        let share = |(at, groups): (usize, Vec<_>)| {
            let mut notebook = bookmarks.at(move |own| _ = own.add(&(length, at))).notebook();
            let strand = |(weight, cells): (u64, _)| {
                let bookmark = &bookmarks.at(move |own| _ = own.add(&weight));
                Ok(((degree, weight), Strand::new(koszul, cells, &mut notebook, bookmark)?))
            };
            groups.into_iter().map(strand).collect::<Result<Vec<_>>>()
        };
        let shares: Vec<_> =
            groups.into_par_iter().chunks(length).enumerate().map(share).collect::<Result<_>>()?;
        Ok(shares.into_iter().flatten().collect())
    }

    /// The strands that contract into the one at a place, each with the variables that take it there.
    fn sources<'s>(
        &self,
        (degree, weight): (u64, u64),
        above: &'s Strands,
    ) -> Vec<(&'s Strand<'s>, Vec<usize>)> {
        let mut sources = BTreeMap::<u64, Vec<usize>>::new();
        (0..)
            .zip(&self.weights)
            .for_each(|(v, own)| sources.entry(weight.wrapping_add(*own)).or_default().push(v));
        sources
            .into_iter()
            .filter_map(|(weight, variables)| Some((above.get(&(degree + 1, weight))?, variables)))
            .collect()
    }
}

/// The cells of each finer degree, given that of each variable.
fn by_weight(cells: Vec<Cell>, weights: &[u64]) -> BTreeMap<u64, Vec<Cell>> {
    let mut groups = BTreeMap::<u64, Vec<Cell>>::new();
    for cell in cells {
        let wedge = (0..weights.len()).filter(|variable| cell.wedge >> variable & 1 == 1).map(|v| (v, 1));
        let terms = cell.monomial.factors().chain(wedge).map(|(v, e)| weights[v].wrapping_mul(e.into()));
        groups.entry(terms.fold(0, u64::wrapping_add)).or_default().push(cell);
    }
    groups
}

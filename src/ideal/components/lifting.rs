//! A vector over Q from its residues, up to a factor, with as many primes as a proof asks for.

use std::ops::Range;

use dashu_int::IBig;

use crate::Result;
use crate::arith::{Crt, LANES, LaneField, LaneMask, Lanes, PRIME_BITS, clear_denominators};
use crate::run::{Journal, Runner, Subject, Wire};

/// A lift is believed once it is this many bits below the modulus.
const SLACK: usize = 40;

/// Something modulo each prime of a lane group that is not unlucky.
pub(super) struct Group<T> {
    pub(super) field: LaneField,
    pub(super) lanes: Vec<Option<T>>,
}

/// The vector modulo the primes of some lane groups, by their numbers.
pub(super) type Source<'a> = &'a mut dyn FnMut(Range<usize>) -> Result<Vec<Group<Vec<u32>>>>;

/// Integers that are a multiple of the residues modulo each prime that has some. The product of those primes has more bits
/// than `needed` asks of the integers. There are none if most primes are unlucky. `describe` adds all that those two
/// depend on.
pub(super) fn lift(
    source: Source,
    needed: &dyn Fn(&[IBig]) -> usize,
    describe: &dyn Fn(&mut Subject),
    runner: &Runner,
) -> Result<Option<Vec<IBig>>> {
    let journal = || runner.journal("residues of a vector", describe);
    runner.remembered("vector", describe, || by_rounds(source, needed, journal(), runner))
}

/// A lane group's primes, its dropped lanes and its residues. A step of the journal is a list of these.
type Residues = (Vec<u32>, u8, Vec<Lanes>);

fn residues(Group { field, lanes }: Group<Vec<u32>>) -> Residues {
    let mut dropped = LaneMask::ZERO;
    (0..LANES).for_each(|lane| dropped.set(lane, lanes[lane].is_none()));
    let entry = |at: usize| std::array::from_fn(|lane| lanes[lane].as_ref().map_or(0, |own| own[at]));
    let length = lanes.iter().flatten().next().map_or(0, Vec::len);
    (field.primes().into(), dropped.data, (0..length).map(|at| field.element(entry(at))).collect())
}

fn by_rounds(
    source: Source,
    needed: &dyn Fn(&[IBig]) -> usize,
    mut journal: Journal,
    runner: &Runner,
) -> Result<Option<Vec<IBig>>> {
    let group = |(primes, dropped, residues): Residues| {
        (
            LaneField::new(std::array::from_fn(|lane| primes[lane]), runner.kernel),
            LaneMask::new(dropped),
            residues,
        )
    };
    let mut groups = Vec::new();
    journal.recall_each(|step: Vec<Residues>| groups.extend(step.into_iter().map(group)))?;
    let (mut count, mut factor) = (groups.len().max(1), IBig::ONE);
    loop {
        while groups.len() < count {
            let range = groups.len()..count.min(groups.len() + runner.round_of(count));
            let step = Vec::from_iter(source(range)?.into_iter().map(residues));
            journal.record(|out| step.put(out))?;
            groups.extend(step.into_iter().map(group));
        }
        if 2 * groups.iter().map(|group| group.1.count_ones()).sum::<usize>() > LANES * groups.len() {
            return Ok(None);
        }
        let alive = || groups.iter().filter(|group| !group.2.is_empty());
        let residues = Vec::from_iter(alive().map(|group| &group.2[..]));
        let length = residues[0].len();
        let crt = Crt::new(alive().map(|group| (&group.0, group.1)), length, runner)?;
        // A few numbers show at little cost that the primes are too few.
        let mut cleared = |range: Range<usize>| {
            let mut numbers = crt.lift(&crt.multiplier(&factor), &residues, range);
            factor *= clear_denominators(&mut numbers, crt.modulus(), crt.bits() / 2, SLACK)?;
            Some(numbers)
        };
        count += match cleared(length.saturating_sub(4)..length).and_then(|_| cleared(0..length)) {
            Some(numbers) if crt.bits() > needed(&numbers) => return Ok(Some(numbers)),
            Some(numbers) => 1 + (needed(&numbers) - crt.bits()) / (LANES * (PRIME_BITS - 1)),
            None => 1 + count / 4,
        };
    }
}

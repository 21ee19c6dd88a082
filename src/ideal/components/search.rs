//! The minimal primes, from the strata that may hold their general points.
//!
//! Where the coefficients of its solved equations are inverted, a stratum is a graph over the zeros of the others. So a prime
//! of those gives a prime that holds the ideal. Every minimal prime comes about in that way, and any other holds one.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::residue::Residue;
use crate::Result;
use crate::ideal::Ideal;
use crate::ideal::radical::{Factors, Strata, Stratum, section_work};
use crate::poly::{RawPoly, TermOrder};

/// The work on strata, in the units of a section, after which the basis of the whole ideal is computed.
const LEAST_WORK: u64 = 300_000;

/// With this many terms in the mean, generators seldom gain by a substitution.
const DENSE: usize = 5;

struct Search<'a> {
    strata: Strata<'a>,
    /// Each prime with its height. They are homogeneous, or projective closures.
    found: Vec<(usize, Ideal)>,
}

/// The primes of the equations of a stratum that have been found, and strata that cover what is left of it.
type Step = (Vec<Ideal>, Vec<Stratum>);

impl Ideal {
    /// The minimal primes, by rising height, then by rising degree, and then by their bases. If a generator is not homogeneous
    /// they are projective closures, in a ring with a new last variable.
    pub(crate) fn minimal_primes(&self) -> Result<Vec<Self>> {
        self.consistently(|ideal| {
            // A minimal polynomial may have a variable more than the closure.
            let space = ideal.derive(&ideal.ring.with_length(ideal.ring.len() + 2), Vec::new());
            let factors = Factors::irreducible(&space);
            let mut search = Search { strata: Strata::new(ideal, &factors), found: Vec::new() };
            search.run()?;
            search.minimal()
        })
    }

    /// The ideal of this ring for one of those.
    pub(crate) fn of_prime(&self, prime: &Self) -> Result<Self> {
        if self.is_homogeneous() { prime.by_its_basis() } else { self.affine_part(prime) }
    }
}

impl Search<'_> {
    /// Larger strata go first, so that those inside a component are dropped before they split.
    fn run(&mut self) -> Result<()> {
        let Strata { ideal, factors, .. } = self.strata;
        let Some(whole) = Stratum::whole(ideal.polys(), factors)? else { return Ok(()) };
        let is_dense = ideal.polys().iter().map(RawPoly::len).sum::<usize>() >= DENSE * ideal.polys().len();
        let may_be_prime = whole.equations.iter().all(|product| product.len() == 1);
        let mut needs_basis = may_be_prime
            && (is_dense || ideal.known.basis.get().is_some() || ideal.polys().len() >= ideal.ring.len());
        let (mut open, mut work) = (BTreeMap::from([((0, Vec::new()), (whole, 0))]), 0);
        let mut is_due = may_be_prime.then_some(LEAST_WORK);
        while let Some(((_, path), (stratum, mut rounds))) = open.pop_first() {
            factors.poll()?;
            work += stratum.work();
            // A variety can have very many strata, so the tests get a turn once those have cost as much.
            if !path.is_empty() && is_due.take_if(|due| *due < work).is_some() {
                let closed = self.strata.closed_once(ideal.polys().to_vec())?;
                if closed.is_unit()? {
                    return Ok(());
                } else if work < section_work(&closed)? {
                    is_due = Some(section_work(&closed)?);
                } else if let Some(primes) = Residue::new(&closed, false, factors)?.by_tests()? {
                    return primes.into_iter().try_for_each(|prime| self.add(prime));
                }
            }
            if self.is_covered(&stratum)? {
                continue;
            }
            let cheap =
                if std::mem::take(&mut needs_basis) { None } else { stratum.split(ideal, factors)? };
            let parts = match cheap {
                Some(parts) => parts,
                None => {
                    rounds += 1;
                    ideal.allow_round(rounds)?;
                    let (primes, parts) = self.step(&stratum)?;
                    primes.into_iter().try_for_each(|prime| self.contract(&stratum, prime))?;
                    parts
                }
            };
            for (at, part) in parts.into_iter().enumerate() {
                open.insert((part.min_height(), [&path[..], &[at]].concat()), (part, rounds));
            }
        }
        Ok(())
    }

    fn is_covered(&self, stratum: &Stratum) -> Result<bool> {
        for (height, prime) in &self.found {
            if *height < stratum.min_height() && self.strata.lies_in(stratum, prime)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The step for a stratum that nothing cheap splits.
    fn step(&mut self, stratum: &Stratum) -> Result<Step> {
        let (ideal, factors, pieces) = (self.strata.ideal, self.strata.factors, stratum.pieces());
        if pieces.len() <= 1 {
            return Ok((vec![self.strata.closed(&ideal.derive_basis(&ideal.ring, pieces))?], Vec::new()));
        }
        let closed = self.strata.closed_once(pieces.clone())?;
        if stratum.excludes(&closed)? {
            return Ok(Step::default());
        }
        let is_irreducible =
            |form: &RawPoly| Ok(factors.pieces(&ideal.affine(form))? == [ideal.affine(form)]);
        let mut residue = Residue::new(&closed, closed.is_unmixed_by(pieces.len())?, factors)?;
        if all(closed.basis()?.iter().map(is_irreducible))?
            && residue.is_cheap()?
            && let Some(primes) = residue.by_tests()?
        {
            return Ok((primes, Vec::new()));
        }
        let saturated = self.strata.saturated(closed.clone(), &stratum.units)?;
        if stratum.excludes(&saturated)? {
            return Ok(Step::default());
        }
        let basis = self.strata.equations(&saturated)?;
        let Some(next) = stratum.with_equations(&basis, factors)? else { return Ok(Step::default()) };
        // No proper factor of an element of a reduced basis lies in the ideal, so this is progress.
        if next.pieces() != basis {
            return Ok((Vec::new(), vec![next]));
        }
        if saturated.hilbert_series()? != closed.hilbert_series()? {
            residue = Residue::new(&saturated, saturated.is_unmixed_by(pieces.len())?, factors)?;
        }
        if residue.is_cheap()?
            && let Some(primes) = residue.by_tests()?
        {
            return Ok((primes, Vec::new()));
        }
        if let Some(parts) = next.split(ideal, factors)? {
            return Ok((Vec::new(), parts));
        }
        let (primes, rest) = residue.by_projection()?;
        let Some(rest) = rest else { return Ok((primes, Vec::new())) };
        let equations = self.strata.equations(&rest)?;
        let parts = Vec::from_iter(stratum.with_equations(&equations, factors)?);
        self.strata.remember(equations, rest);
        Ok((primes, parts))
    }

    /// Adds the prime that one of the stratum's equations gives, unless that is plainly not minimal or lies outside it.
    fn contract(&mut self, stratum: &Stratum, prime: Ideal) -> Result<()> {
        if stratum.excludes(&prime)? {
            return Ok(());
        }
        let reducer = prime.reducer()?;
        for unit in &stratum.units {
            if reducer.reduces_to_zero(&self.strata.ideal.form(unit)?)? {
                return Ok(());
            }
        }
        drop(reducer);
        self.add(self.strata.contracted(stratum, prime)?)
    }

    fn add(&mut self, prime: Ideal) -> Result<()> {
        if !prime.is_unit()? {
            self.found.push((prime.height()?, prime));
        }
        Ok(())
    }

    /// Those that hold no other, in order.
    fn minimal(self) -> Result<Vec<Ideal>> {
        let mut sorted = Vec::new();
        for (height, prime) in self.found {
            sorted.push((height, prime.hilbert_series()?.degree(), Arc::clone(prime.basis()?), prime));
        }
        sorted.sort_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)).then_with(|| compare(&a.2, &b.2)));
        sorted.dedup_by(|a, b| a.2 == b.2);
        let mut minimal = Vec::<(usize, Ideal)>::new();
        'next: for (height, _, _, prime) in sorted {
            let reducer = prime.reducer()?;
            for (_, other) in minimal.iter().take_while(|other| other.0 < height) {
                self.strata.factors.poll()?;
                if all(other.basis()?.iter().map(|form| reducer.reduces_to_zero(form)))? {
                    continue 'next;
                }
            }
            drop(reducer);
            minimal.push((height, prime));
        }
        Ok(minimal.into_iter().map(|entry| entry.1).collect())
    }
}

fn all(mut verdicts: impl Iterator<Item = Result<bool>>) -> Result<bool> {
    verdicts.find(|verdict| !matches!(verdict, Ok(true))).unwrap_or(Ok(true))
}

/// The order of two bases: by their first difference, with the smaller monomial or coefficient first.
fn compare(a: &[RawPoly], b: &[RawPoly]) -> Ordering {
    let polys = |(f, g): (&RawPoly, &RawPoly)| {
        let terms = f.terms().iter().zip(g.terms());
        let mut orders = terms.map(|(s, t)| TermOrder::GREVLEX.cmp(&s.0, &t.0).then_with(|| s.1.cmp(&t.1)));
        orders.find(|order| order.is_ne()).unwrap_or(f.len().cmp(&g.len()))
    };
    a.iter().zip(b).map(polys).find(|order| order.is_ne()).unwrap_or(a.len().cmp(&b.len()))
}

//! The radical as an intersection, with one radical ideal for each stratum that may hold a component.

use std::collections::BTreeMap;

use super::factors::Factors;
use super::section::{self, LONG};
use super::strata::Strata;
use super::stratum::Stratum;
use crate::Result;
use crate::ideal::Ideal;
use crate::poly::RawPoly;

/// What each term of a component costs with its intersection, in the units of [`section::work`].
const TERM_WORK: u64 = 1_000;

/// The highest degree of equations that are factored. Binomials of high degree have very many factors, and an easy radical.
const FACTORED: u64 = 16;

/// What comes of the equations of a stratum that no cheap step splits.
enum Residue {
    /// A homogeneous radical ideal that holds them, and vanishes on each component that the stratum may hold.
    Radical(Ideal),
    /// Strata that cover it, if it matters at all.
    Split(Vec<Stratum>),
}

/// The radical of an ideal. `larger` has the same one. It is `closed`, or that is its closure if the ideal is affine.
pub(super) fn radical(ideal: &Ideal, larger: &Ideal, closed: &Ideal, factors: &Factors) -> Result<Ideal> {
    let mut search = Strata::new(ideal, factors);
    search.remember(larger.polys().to_vec(), closed.clone());
    // If a section was put off as too costly, it gets its turn once the strata have cost as much.
    let mut is_due = Some(section::work(closed)?);
    let mut gives_way = |work: u64| match is_due.take_if(|due| *due < work) {
        Some(_) => closed.is_radical_by_tests(closed.is_unmixed_by(larger.polys().len())?),
        None => Ok(false),
    };
    let Some(components) = search.components(&mut gives_way)? else { return Ok(larger.clone()) };
    let mut meet = closed.unit();
    for component in components {
        meet = meet.intersection(&component)?;
    }
    if search.is_affine { ideal.affine_part(&meet) } else { Ok(meet) }
}

impl Strata<'_> {
    /// Larger strata go first, so that those inside a component are dropped before they split. The search ends
    /// without a result if `gives_way` accepts the work so far.
    fn components(&mut self, gives_way: &mut dyn FnMut(u64) -> Result<bool>) -> Result<Option<Vec<Ideal>>> {
        let whole = Stratum::whole(self.ideal.polys(), self.factors)?;
        let mut open: BTreeMap<_, _> = whole.into_iter().map(|whole| ((0, Vec::new()), (whole, 0))).collect();
        let (mut found, mut work) = (Vec::new(), 0);
        'next: while let Some(((_, path), (stratum, mut rounds))) = open.pop_first() {
            self.factors.poll()?;
            work += stratum.work();
            if gives_way(work)? {
                return Ok(None);
            }
            for (height, _, component) in &found {
                if *height < stratum.min_height() && self.lies_in(&stratum, component)? {
                    continue 'next;
                }
            }
            let parts = match stratum.split(self.ideal, self.factors)? {
                Some(parts) => parts,
                None => match self.residue(&stratum)? {
                    Residue::Split(parts) => {
                        rounds += 1;
                        self.ideal.allow_round(rounds)?;
                        parts
                    }
                    Residue::Radical(residue) => {
                        let component = self.contracted(&stratum, residue)?;
                        if !component.is_unit()? {
                            work += TERM_WORK * component.terms()?;
                            found.push((component.height()?, path, component));
                        }
                        continue;
                    }
                },
            };
            for (at, part) in parts.into_iter().enumerate() {
                open.insert((part.min_height(), [&path[..], &[at]].concat()), (part, rounds));
            }
        }
        found.sort_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
        Ok(Some(found.into_iter().map(|entry| entry.2).collect()))
    }

    fn residue(&mut self, stratum: &Stratum) -> Result<Residue> {
        let pieces = stratum.pieces();
        let given = self.ideal.derive(self.ideal.ring(), pieces.clone());
        if pieces.len() <= 1 {
            return self.closed(&self.ideal.derive_basis(self.ideal.ring(), pieces)).map(Residue::Radical);
        }
        if given.blocks().len() > 1 {
            return self.closed(&given.radical_by_blocks()?).map(Residue::Radical);
        }
        let closed = self.closed_once(pieces.clone())?;
        if stratum.excludes(&closed)? {
            return Ok(Residue::Split(Vec::new()));
        }
        let is_radical = |ideal: &Ideal| ideal.is_cheaply_radical(ideal.is_unmixed_by(pieces.len())?);
        if is_radical(&closed)? {
            return Ok(Residue::Radical(closed));
        }
        let saturated = self.saturated(closed.clone(), &stratum.units)?;
        if stratum.excludes(&saturated)? {
            return Ok(Residue::Split(Vec::new()));
        }
        if is_radical(&saturated)? {
            return Ok(Residue::Radical(saturated));
        }
        let basis = self.equations(&saturated)?;
        let Some(next) = stratum.with_equations(&basis, self.factors)? else {
            return Ok(Residue::Split(Vec::new()));
        };
        // No proper factor of an element of a reduced basis lies in the ideal, so this is progress.
        if next.pieces() != basis {
            return Ok(Residue::Split(vec![next]));
        }
        match next.split(self.ideal, self.factors)? {
            Some(parts) => Ok(Residue::Split(parts)),
            None if saturated.is_radical_by_tests(saturated.is_unmixed_by(pieces.len())?)? => {
                Ok(Residue::Radical(saturated))
            }
            None => match self.by_irreducible_factors(stratum, [&pieces, &basis])? {
                Some(parts) => Ok(Residue::Split(parts)),
                None => saturated.radical_by_projections().map(Residue::Radical),
            },
        }
    }

    /// The stratum with the first of these lists of equations in which one is reducible. Factoring short polynomials costs little
    /// beside a projection, and much beside the other steps.
    fn by_irreducible_factors(
        &self,
        stratum: &Stratum,
        lists: [&[RawPoly]; 2],
    ) -> Result<Option<Vec<Stratum>>> {
        let factors = Factors::irreducible(self.ideal);
        for equations in lists
            .into_iter()
            .filter(|list| list.iter().all(|poly| poly.height() <= LONG && poly.degree() <= FACTORED))
        {
            for poly in equations {
                if factors.pieces(poly)?.len() > 1 {
                    return Ok(Some(Vec::from_iter(stratum.with_equations(equations, &factors)?)));
                }
            }
        }
        Ok(None)
    }
}

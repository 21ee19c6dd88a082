//! The choice of a few checks from which a basis follows.
//!
//! In each degree, a check is a combination of the basis elements of that degree, modulo those of lower degree. If these
//! combinations have full rank and the checks vanish, the elements lie in the ideal. A rank modulo a prime is at most the
//! rank over Q, so one prime shows it.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use bytemuck::{cast_slice, cast_slice_mut};

use super::Claim;
use super::border::{Border, Row, Target};
use super::closure::{Builder, Check, Checks};
use crate::Result;
use crate::arith::{Echelon, LaneField, Lanes, Residues, TILE_WIDTH, Tile, ZERO_TILE};
use crate::poly::MonomialIdeal;

/// The fewest checks that are tried together.
const BATCH: usize = 8;

/// A certificate whose checks have full rank modulo the prime of `field`, or `None` if there is none in proportion.
pub(super) fn border(claim: Claim, field: &LaneField) -> Result<Option<Border>> {
    let leads: MonomialIdeal = claim.basis.iter().map(|poly| poly.lead().clone()).collect();
    let (mut counts, mut positions) = (BTreeMap::<u64, usize>::new(), Vec::new());
    for lead in leads.generators() {
        let count = counts.entry(lead.degree()).or_default();
        positions.push(*count);
        *count += 1;
    }
    let mut checks = Checks::new(claim, counts.keys().next_back().copied().unwrap_or(0));
    // Products with a late variable are mostly standard monomials, so its pairs need the fewest nodes.
    checks.list.sort_by_key(|(degree, check)| match check {
        Check::Generator(_) => (*degree, None),
        Check::Pair(_, variable) => (*degree, Some(Reverse(*variable))),
    });
    let mut builder = Builder::new(claim, &leads, &checks.ways)?;
    let mut table = Table { claim, field, positions, tails: Vec::new(), shares: Vec::new() };
    let mut chosen = Vec::new();
    for (degree, count) in counts {
        let below = |degree: u64| checks.list.partition_point(|check| check.0 < degree);
        let mut rest = &checks.list[below(degree)..below(degree + 1)];
        let mut echelon = Echelon::new(field, count.next_multiple_of(TILE_WIDTH));
        while echelon.pivots().len() < count {
            let (batch, mut rows);
            (batch, rest) = rest.split_at(rest.len().min(BATCH.max(count - echelon.pivots().len())));
            if batch.is_empty() {
                return Ok(None);
            }
            rows = Vec::<Lanes>::new();
            for (_, check) in batch {
                let Some(row) = builder.row(check)? else { return Ok(None) };
                if !table.catch_up(builder.border()) {
                    return Ok(None);
                }
                let mut share = table.share(builder.border(), degree, &table.terms(builder.border(), &row));
                share.resize(count.div_ceil(TILE_WIDTH), ZERO_TILE);
                rows.extend(share.as_flattened());
            }
            chosen.extend(echelon.extend(rows).into_iter().map(|index| batch[index].clone()));
        }
    }
    // A node depends on `ways` alone, so these are the same rows, without the nodes of the other checks.
    Builder::new(claim, &leads, &checks.ways)?.finish(&chosen)
}

/// The nodes so far, modulo one prime.
struct Table<'a> {
    claim: Claim<'a>,
    field: &'a LaneField,
    /// The place of each basis element among those of its degree.
    positions: Vec<usize>,
    /// By column.
    tails: Vec<Vec<Tile>>,
    /// Each node's polynomial as a combination of the basis elements of its degree, modulo those of lower degree.
    shares: Vec<Vec<Tile>>,
}

impl Table<'_> {
    /// Adds the new nodes. Returns false if the prime divides a leading coefficient.
    fn catch_up(&mut self, border: &Border) -> bool {
        for node in &border.nodes[self.tails.len()..] {
            let terms = self.terms(border, &node.row);
            let mut tail = vec![ZERO_TILE; (64 * node.support.len()).div_ceil(TILE_WIDTH)];
            let mut sources = Vec::new();
            for &(value, target) in &terms {
                match target {
                    Target::Column(column) => cast_slice_mut(&mut tail)[column as usize] = value,
                    Target::Node(other) => sources.push((value, &self.tails[other as usize][..])),
                }
            }
            self.field.subtract_rows(&mut tail, &mut sources);
            let mut share = self.share(border, node.monomial.degree(), &terms);
            if let Row::Lead(element, _) = node.row {
                let lead = Residues::new(self.field).of(self.claim.basis[element].lead_coefficient());
                if lead == Lanes::ZERO {
                    return false;
                }
                self.field.scale(tail.as_flattened_mut(), self.field.invert(lead));
                share.resize(self.positions[element] / TILE_WIDTH + 1, ZERO_TILE);
                cast_slice_mut(&mut share)[self.positions[element]] = self.field.one().0[0];
            }
            self.tails.push(tail);
            self.shares.push(share);
        }
        true
    }

    /// The coefficient and the target of each term of a row.
    fn terms(&self, border: &Border, row: &Row) -> Vec<(i32, Target)> {
        let mut terms = Vec::new();
        if let Some(poly) = row.own_poly(self.claim) {
            let mut residues = Residues::new(self.field);
            terms.extend(
                row.own_terms().map(|(place, target)| (residues.of(&poly.terms()[place].1).0[0], target)),
            );
        }
        if let Some(shift) = row.shift() {
            let parent: &[i32] = cast_slice(&self.tails[shift.parent as usize]);
            terms.extend(border.shifted(shift).map(|(column, target)| (parent[column as usize], target)));
        }
        if let Row::Pair(_, node) = row {
            terms.push((self.field.one().0[0], Target::Node(*node)));
        }
        terms
    }

    fn share(&self, border: &Border, degree: u64, terms: &[(i32, Target)]) -> Vec<Tile> {
        let source = |&(value, target): &(i32, Target)| match target {
            Target::Node(node) if border.nodes[node as usize].monomial.degree() == degree => {
                Some((value, &self.shares[node as usize][..]))
            }
            _ => None,
        };
        let mut sources: Vec<_> = terms.iter().filter_map(source).collect();
        let mut share = vec![ZERO_TILE; sources.iter().map(|source| source.1.len()).max().unwrap_or(0)];
        self.field.subtract_rows(&mut share, &mut sources);
        share
    }
}

//! The choice of a few checks from which a basis follows.
//!
//! In each degree, a check is a combination of the basis elements of that degree, modulo those of lower degree. If these
//! combinations have full rank and the checks vanish, the elements lie in the ideal. A rank modulo a prime is at most the
//! rank over Q, so one prime shows it.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::identities::{Identities, Row};
use super::nodes::{Check, Checks, NodeBuilder};
use super::rank::RankTable;
use crate::Result;
use crate::arith::{Echelon, LaneField, TILE_WIDTH, ZERO_TILE};
use crate::poly::{Critical, MonomialIdeal};
use crate::proof::Claim;
use crate::run::{Bookmarks, Journal, Wire};
use crate::watch::Watch;

/// The fewest checks that are tried together.
const BATCH: usize = 8;

/// A certificate whose checks have full rank modulo the prime of `field`, or `None` if there is none in proportion.
///
/// The journal's one step is the independent checks of each batch. Until then a bookmark has the table.
pub(super) fn identities(
    claim: Claim,
    pairs: &[Critical],
    field: &LaneField,
    (mut journal, bookmarks): (Journal, Bookmarks),
    watch: &dyn Watch,
) -> Result<Option<Identities>> {
    let leads: MonomialIdeal = claim.basis.iter().map(|poly| poly.lead().clone()).collect();
    let (mut counts, mut positions) = (BTreeMap::<u64, usize>::new(), Vec::new());
    for lead in leads.generators() {
        let count = counts.entry(lead.degree()).or_default();
        positions.push(*count);
        *count += 1;
    }
    let top = counts.keys().next_back().copied().unwrap_or(0);
    let mut checks = Checks::new(claim, &pairs[..pairs.partition_point(|pair| pair.lcm.degree() <= top)]);
    // Products with a late variable are mostly standard monomials, so its pairs need the fewest nodes.
    checks.list.sort_by_key(|(degree, check)| match check {
        Check::Generator(_) => (*degree, None),
        Check::Pair(_, variable) => (*degree, Some(Reverse(*variable))),
    });
    let mut builder = NodeBuilder::new(claim, &leads, &checks.ways, watch)?;
    let stored = journal.recall::<Vec<Vec<usize>>>()?;
    let mut table = stored.is_none().then(|| RankTable::new(claim, field, positions, top)).flatten();
    if stored.is_none() && table.is_none() {
        return Ok(None);
    }
    let mut stored = stored.into_iter().flatten();
    let (mut chosen, mut choices, mut notebook) = (Vec::new(), Vec::new(), bookmarks.at(|_| ()).notebook());
    for (degree, count) in counts {
        let below = |degree: u64| checks.list.partition_point(|check| check.0 < degree);
        let mut rest = &checks.list[below(degree)..below(degree + 1)];
        let mut echelon = Echelon::new(field, count.next_multiple_of(TILE_WIDTH), watch);
        let end = chosen.len() + count;
        while chosen.len() < end {
            let batch;
            (batch, rest) = rest.split_at(rest.len().min(BATCH.max(end - chosen.len())));
            if batch.is_empty() {
                return Ok(None);
            }
            let rows: Option<Vec<Row>> =
                batch.iter().map(|(_, check)| builder.row(check)).collect::<Result<_>>()?;
            let Some(rows) = rows else { return Ok(None) };
            let independent = if let Some(table) = &mut table {
                table.catch_up(builder.identities(), degree, &mut notebook, watch)?;
                let share = |mut share: Vec<_>| {
                    share.resize(count.div_ceil(TILE_WIDTH), ZERO_TILE);
                    share.into_flattened()
                };
                let shares = table.shares_in(builder.identities(), degree, &rows);
                echelon.extend(shares.into_iter().flat_map(share).collect())?
            } else {
                stored.next().unwrap_or_default()
            };
            choices.push(independent.clone());
            let mut rows: Vec<Option<Row>> = rows.into_iter().map(Some).collect();
            chosen.extend(independent.into_iter().filter_map(|index| Some((degree, rows[index].take()?))));
        }
    }
    drop(notebook);
    if table.is_some() {
        journal.record(|out| choices.put(out))?;
        journal.supersede(bookmarks)?;
    }
    Ok(builder.keep(chosen))
}

//! A growing certificate modulo one prime, for the shares of the basis elements in its rows.

use std::cmp::Reverse;

use bytemuck::{cast_slice, cast_slice_mut};
use rayon::prelude::*;

use super::identities::{Identities, Node, Row, Target};
use crate::Result;
use crate::arith::{LaneField, Lanes, Residues, TILE_WIDTH, Tile, ZERO_TILE, word};
use crate::poly::RawPoly;
use crate::proof::Claim;
use crate::run::{Notebook, Wire};
use crate::watch::Watch;

/// A tail is kept whole if it fills at least one in so many of its columns.
const DENSE: usize = if cfg!(test) { 4 } else { 12 };

/// The nodes whose terms are held at once.
const RUN: usize = if cfg!(test) { 7 } else { 128 };

/// So many rows take their multiples of one panel of sources together, while that is in the cache.
const GROUP: usize = if cfg!(test) { 3 } else { 16 };

/// The most sources that a row takes from one panel.
const PANEL: usize = if cfg!(test) { 2 } else { 32 };

/// A row in the making, and the nodes whose multiples are still to be subtracted from it.
struct Sum {
    tiles: Vec<Tile>,
    terms: Vec<(i32, u32)>,
}

enum Tail {
    /// By column.
    Dense(Vec<Tile>),
    /// The columns of its support, rising, with their entries.
    Sparse(Vec<(u32, i32)>),
}

/// Whether it is dense, and its list.
impl Wire for Tail {
    fn put(&self, out: &mut Vec<u8>) {
        matches!(self, Self::Dense(_)).put(out);
        match self {
            Self::Dense(tiles) => tiles.put(out),
            Self::Sparse(entries) => entries.put(out),
        }
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        if bool::take(bytes)? {
            Wire::take(bytes).map(Self::Dense)
        } else {
            Wire::take(bytes).map(Self::Sparse)
        }
    }
}

pub(super) struct RankTable<'a> {
    field: &'a LaneField,
    /// The place of each basis element among those of its degree.
    positions: Vec<usize>,
    /// The coefficients of each basis element, and of each generator.
    basis: Vec<Vec<i32>>,
    generators: Vec<Vec<i32>>,
    /// The highest degree of a check. No row reads the tails of that degree.
    top: u64,
    tails: Vec<Option<Tail>>,
    /// Each node's polynomial as a combination of the basis elements of its degree, modulo those of lower degree.
    shares: Vec<Vec<Tile>>,
}

impl<'a> RankTable<'a> {
    /// Returns `None` if the prime divides a leading coefficient.
    pub(super) fn new(claim: Claim, field: &'a LaneField, positions: Vec<usize>, top: u64) -> Option<Self> {
        let reduce = |residues: &mut Residues, poly: &RawPoly| {
            poly.coefficients().map(|c| residues.of(c).0[0]).collect()
        };
        let [basis, generators]: [Vec<Vec<i32>>; 2] = [claim.basis, claim.generators]
            .map(|polys| polys.par_iter().map_init(|| Residues::new(field), reduce).collect());
        let is_lucky = basis.iter().all(|coefficients| coefficients[0] != 0);
        is_lucky.then_some(Self {
            field,
            positions,
            basis,
            generators,
            top,
            tails: Vec::new(),
            shares: Vec::new(),
        })
    }

    /// Adds the new nodes, for checks of this degree and higher ones. A node's parent has a lower degree, and the others
    /// that it uses have no higher one. Each is a piece of the notebook: its tail, if it has one, and its share.
    pub(super) fn catch_up(
        &mut self,
        identities: &Identities,
        degree: u64,
        notebook: &mut Notebook,
        watch: &dyn Watch,
    ) -> Result<()> {
        let mut new: Vec<(usize, &Node)> =
            identities.nodes.iter().enumerate().skip(self.tails.len()).collect();
        new.sort_by_key(|entry| entry.1.monomial.degree());
        self.tails.resize_with(identities.nodes.len(), || None);
        self.shares.resize(identities.nodes.len(), Vec::new());
        let mut rest = &new[..];
        while let Some(&(id, _)) = rest.first()
            && let Some(piece) = notebook.recall()?
        {
            ((self.tails[id], self.shares[id]), rest) = (piece, &rest[1..]);
        }
        let degrees = rest.chunk_by(|a, b| a.1.monomial.degree() == b.1.monomial.degree());
        for run in degrees.flat_map(|nodes| nodes.chunks(RUN)) {
            watch.poll()?;
            self.add(identities, degree, run);
            notebook.record(|out| {
                for &(id, _) in run {
                    self.tails[id].put(out);
                    self.shares[id].put(out);
                }
            })?;
        }
        Ok(())
    }

    /// Adds some nodes of one degree. All threads subtract the nodes that came before them, which leaves little to be done in turn.
    fn add(&mut self, identities: &Identities, degree: u64, run: &[(usize, &Node)]) {
        let own = run[0].1.monomial.degree();
        let begin = |(_, node): &(usize, &Node)| {
            let terms = self.terms(identities, &node.row);
            (
                (own < self.top).then(|| Sum::of_tail(&terms, node.support.len().div_ceil(TILE_WIDTH))),
                (own == degree).then(|| Sum::of_share(&terms, identities, degree)),
            )
        };
        let (tails, shares): (Vec<_>, Vec<_>) = run.par_iter().with_min_len(GROUP).map(begin).unzip();
        let [mut tails, mut shares] = [tails, shares].map(|sums| Vec::from_iter(sums.into_iter().flatten()));
        subtract(self.field, &mut tails, |node| self.dense_tail(node));
        subtract(self.field, &mut shares, |node| self.share(node));
        tails.into_iter().zip(run).for_each(|(sum, &(id, node))| self.tails[id] = Some(self.tail(sum, node)));
        for (mut sum, &(id, node)) in shares.into_iter().zip(run) {
            subtract(self.field, std::slice::from_mut(&mut sum), |node| self.share(node));
            if let Row::Lead(element, _) = node.row {
                sum.tiles.resize(self.positions[element] / TILE_WIDTH + 1, ZERO_TILE);
                cast_slice_mut(&mut sum.tiles)[self.positions[element]] = self.field.one().0[0];
            }
            self.shares[id] = sum.tiles;
        }
    }

    /// That of a node whose sources all have theirs.
    fn tail(&self, mut sum: Sum, node: &Node) -> Tail {
        subtract(self.field, std::slice::from_mut(&mut sum), |node| self.dense_tail(node));
        let (Sum { mut tiles, terms }, field) = (sum, self.field);
        let (entries, prime): (&mut [i32], _) = (cast_slice_mut(&mut tiles), field.primes()[0]);
        for (value, source) in terms {
            let Tail::Sparse(other) = tail_of(&self.tails, source) else { continue };
            let plain = field.values(Lanes::splat(value))[0];
            for &(column, value) in other {
                let difference = i64::from(entries[column as usize]) - i64::from(plain) * i64::from(value);
                entries[column as usize] = word::centred(difference.rem_euclid(prime.into()) as u32, prime);
            }
        }
        if let Row::Lead(element, _) = node.row {
            field.scale(tiles.as_flattened_mut(), field.invert(Lanes::splat(self.basis[element][0])));
        }
        if DENSE * node.filled() >= tiles.len() * TILE_WIDTH {
            return Tail::Dense(tiles);
        }
        Tail::Sparse(node.support().map(|column| (column, cast_slice(&tiles)[column as usize])).collect())
    }

    fn dense_tail(&self, node: u32) -> Option<&[Tile]> {
        if let Some(Tail::Dense(tiles)) = &self.tails[node as usize] { Some(tiles) } else { None }
    }

    /// There is none if it is zero, or not made yet.
    fn share(&self, node: u32) -> Option<&[Tile]> {
        Some(&self.shares[node as usize][..]).filter(|share| !share.is_empty())
    }

    /// The shares in each of some rows of this degree, whose nodes have been added.
    pub(super) fn shares_in(&self, identities: &Identities, degree: u64, rows: &[Row]) -> Vec<Vec<Tile>> {
        let group = |rows: &[Row]| {
            let begin = |row| Sum::of_share(&self.terms(identities, row), identities, degree);
            let mut sums = Vec::from_iter(rows.iter().map(begin));
            subtract(self.field, &mut sums, |node| self.share(node));
            sums.into_iter().map(|sum| sum.tiles)
        };
        rows.par_chunks(GROUP).flat_map_iter(group).collect()
    }

    /// The coefficient and the target of each term of a row.
    fn terms(&self, identities: &Identities, row: &Row) -> Vec<(i32, Target)> {
        let own: &[i32] = match *row {
            Row::Lead(element, _) => &self.basis[element],
            Row::Generator(index, _) => &self.generators[index],
            Row::Shift(_) | Row::Pair(..) => &[],
        };
        let mut terms: Vec<_> = row.own_terms().map(|(place, target)| (own[place], target)).collect();
        if let Some(shift) = row.shift() {
            terms.reserve(identities.nodes[shift.parent as usize].filled() + 1);
            let shifted = identities.shifted(shift);
            match tail_of(&self.tails, shift.parent) {
                Tail::Dense(tail) => {
                    terms.extend(shifted.map(|(column, to)| (cast_slice(tail)[column as usize], to)))
                }
                Tail::Sparse(tail) => terms.extend(shifted.zip(tail).map(|((_, to), entry)| (entry.1, to))),
            }
        }
        if let Row::Pair(_, node) = row {
            terms.push((self.field.one().0[0], Target::Node(*node)));
        }
        terms
    }
}

fn tail_of(tails: &[Option<Tail>], node: u32) -> &Tail {
    tails[node as usize].as_ref().expect("a node comes after those that it uses")
}

impl Sum {
    fn of_tail(terms: &[(i32, Target)], tiles: usize) -> Self {
        let mut sum = Self { tiles: vec![ZERO_TILE; tiles], terms: Vec::new() };
        for &(value, target) in terms {
            match target {
                Target::Column(column) => cast_slice_mut(&mut sum.tiles)[column as usize] = value,
                Target::Node(node) => sum.terms.push((value, node)),
            }
        }
        sum
    }

    fn of_share(terms: &[(i32, Target)], identities: &Identities, degree: u64) -> Self {
        let source = |&(value, target): &(i32, Target)| match target {
            Target::Node(node) if identities.nodes[node as usize].monomial.degree() == degree => {
                Some((value, node))
            }
            _ => None,
        };
        Self { tiles: Vec::new(), terms: terms.iter().filter_map(source).collect() }
    }
}

/// Takes from some sums the terms whose nodes have a `row`, and subtracts those multiples.
fn subtract<'r>(field: &LaneField, sums: &mut [Sum], row: impl Fn(u32) -> Option<&'r [Tile]> + Sync) {
    let sources = |Sum { tiles, terms }: &mut Sum| {
        let mut own = Vec::new();
        terms.retain(|&(value, node)| {
            row(node).map(|row| own.push(((Reverse(row.len()), node), (value, row)))).is_none()
        });
        own.sort_unstable_by_key(|source| source.0);
        tiles.resize(own.first().map_or(0, |source| source.1.1.len()).max(tiles.len()), ZERO_TILE);
        own
    };
    sums.par_chunks_mut(GROUP).for_each(|sums| {
        let sources = Vec::from_iter(sums.iter_mut().map(sources));
        let (mut rests, mut panel) = (Vec::from_iter(sources.iter().map(Vec::as_slice)), Vec::new());
        while rests.iter().any(|rest| !rest.is_empty()) {
            let end = rests.iter().filter_map(|rest| Some(rest.get(PANEL)?.0)).min();
            for (sum, rest) in sums.iter_mut().zip(&mut rests) {
                panel.clear();
                panel
                    .extend(rest.iter().take_while(|own| end.is_none_or(|end| own.0 < end)).map(|own| own.1));
                *rest = &rest[panel.len()..];
                field.subtract_rows(&mut sum.tiles, &mut panel);
            }
        }
    });
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use dashu_int::IBig;

    use super::super::nodes::{Checks, NodeBuilder};
    use super::*;
    use crate::arith::Kernel;
    use crate::groebner::plain::buchberger;
    use crate::poly::{Field, MonomialIdeal, TermOrder, random};
    use crate::run::Bookmarks;
    use crate::watch::Unwatched;

    const P: i64 = 32003;

    type Vector = BTreeMap<usize, i64>;

    /// The tail and the share of each node, one product at a time.
    struct Plain<'a>(Claim<'a>, &'a Identities, Vec<[Vector; 2]>);

    impl Plain<'_> {
        fn of(&self, row: &Row, degree: u64) -> [Vector; 2] {
            let Self(claim, identities, nodes) = self;
            let own = |place: usize| {
                i64::try_from(&row.own_poly(*claim).unwrap().terms()[place].1 % IBig::from(P)).unwrap()
            };
            let mut terms = Vec::from_iter(row.own_terms().map(|(place, target)| (own(place), target)));
            if let Some(shift) = row.shift() {
                let entry =
                    |column: u32| nodes[shift.parent as usize][0].get(&(column as usize)).map_or(0, |&c| c);
                terms.extend(identities.shifted(shift).map(|(column, target)| (entry(column), target)));
            }
            terms.extend(if let Row::Pair(_, node) = row { Some((1, Target::Node(*node))) } else { None });
            let mut sums = [Vector::new(), Vector::new()];
            let mut add = |kind: usize, at: usize, c: i64| {
                let sum = sums[kind].entry(at).or_default();
                *sum = (*sum + c).rem_euclid(P);
            };
            for (c, target) in terms {
                match target {
                    Target::Column(column) => add(0, column as usize, c),
                    Target::Node(node) => {
                        let kinds =
                            1 + usize::from(identities.nodes[node as usize].monomial.degree() == degree);
                        for (kind, source) in nodes[node as usize][..kinds].iter().enumerate() {
                            source.iter().for_each(|(&at, value)| add(kind, at, -c * value));
                        }
                    }
                }
            }
            if let Row::Lead(element, _) = row {
                let inverse = (1..P).find(|&c| (c * own(0)).rem_euclid(P) == 1).unwrap();
                sums[0].values_mut().for_each(|c| *c = *c * inverse % P);
                sums[1].insert(*element, 1);
            }
            sums
        }
    }

    #[test]
    fn shares_agree_with_plain_sums() {
        let (mut rng, order, mut compared) = (fastrand::Rng::with_seed(202), TermOrder::GREVLEX, 0);
        let field = &LaneField::uniform(P as u32, Kernel::best());
        for round in 0..60 {
            let terms = [3, 5, 40][round % 3];
            let generators =
                &[2, 2, 3].map(|degree| random::form(&mut rng, 5, degree, terms, Field::Rational));
            let basis = &buchberger(generators, order, Field::Rational);
            let claim = Claim { basis, generators, variables: 5, order };
            let leads: MonomialIdeal = basis.iter().map(|poly| poly.lead().clone()).collect();
            let mut checks = Checks::new(claim, &claim.pairs(u64::MAX, &Unwatched).unwrap());
            checks.list.sort_by_key(|check| check.0);
            let mut builder = NodeBuilder::new(claim, &leads, &checks.ways, &Unwatched).unwrap();
            let Some(mut table) = RankTable::new(claim, field, (0..basis.len()).collect(), u64::MAX) else {
                continue;
            };
            for batch in checks.list.chunk_by(|a, b| a.0 == b.0).flat_map(|all| all.chunks(5)) {
                let rows = Vec::from_iter(batch.iter().map(|check| builder.row(&check.1).unwrap().unwrap()));
                let (degree, mut plain) = (batch[0].0, Plain(claim, builder.identities(), Vec::new()));
                table
                    .catch_up(plain.1, degree, &mut Bookmarks::default().at(|_| ()).notebook(), &Unwatched)
                    .unwrap();
                for node in &plain.1.nodes {
                    plain.2.push(plain.of(&node.row, node.monomial.degree()));
                }
                for (row, share) in rows.iter().zip(table.shares_in(plain.1, degree, &rows)) {
                    let values =
                        share.as_flattened().iter().flat_map(|&lanes| field.values(lanes)).map(i64::from);
                    let share = Vec::from_iter(values.enumerate().filter(|entry| entry.1 != 0));
                    let [_, right] = plain.of(row, degree);
                    assert_eq!(share, Vec::from_iter(right.into_iter().filter(|entry| entry.1 != 0)));
                    compared += share.len();
                }
            }
        }
        assert!(compared > 500, "{compared}");
    }
}

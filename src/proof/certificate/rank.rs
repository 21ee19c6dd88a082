//! A growing certificate modulo one prime, for the shares of the basis elements in its rows.

use bytemuck::{cast_slice, cast_slice_mut};
use rayon::prelude::*;

use super::identities::{Identities, Node, Row, Target};
use crate::Result;
use crate::arith::{LaneField, Lanes, Residues, TILE_WIDTH, Tile, ZERO_TILE, word};
use crate::poly::RawPoly;
use crate::proof::Claim;
use crate::watch::Watch;

/// A tail is kept whole if it fills at least one in so many of its columns.
const DENSE: usize = 12;

/// The nodes whose terms are held at once.
const RUN: usize = 128;

enum Tail {
    /// By column.
    Dense(Vec<Tile>),
    /// The columns of its support, rising, with their entries.
    Sparse(Vec<(u32, i32)>),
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
    /// that it uses have no higher one.
    pub(super) fn catch_up(&mut self, identities: &Identities, degree: u64, watch: &dyn Watch) -> Result<()> {
        let mut new: Vec<(usize, &Node)> =
            identities.nodes.iter().enumerate().skip(self.tails.len()).collect();
        new.sort_by_key(|entry| entry.1.monomial.degree());
        self.tails.resize_with(identities.nodes.len(), || None);
        self.shares.resize(identities.nodes.len(), Vec::new());
        let degrees = new.chunk_by(|a, b| a.1.monomial.degree() == b.1.monomial.degree());
        degrees
            .flat_map(|nodes| nodes.chunks(RUN))
            .try_for_each(|run| watch.poll().map(|()| self.add(identities, degree, run)))
    }

    /// Adds some nodes of one degree. Their tails and their shares do not depend on each other.
    fn add(&mut self, identities: &Identities, degree: u64, run: &[(usize, &Node)]) {
        let terms: Vec<_> =
            run.par_iter().with_min_len(16).map(|entry| self.terms(identities, &entry.1.row)).collect();
        let Self { field, positions, basis, top, tails, shares, .. } = self;
        let add_tails = || {
            for (&(id, node), terms) in
                run.iter().zip(&terms).filter(|entry| entry.0.1.monomial.degree() < *top)
            {
                let mut tail = reduce(field, tails, terms, node.support.len().div_ceil(TILE_WIDTH));
                if let Row::Lead(element, _) = node.row {
                    field.scale(tail.as_flattened_mut(), field.invert(Lanes::splat(basis[element][0])));
                }
                tails[id] = Some(if DENSE * node.filled() >= tail.len() * TILE_WIDTH {
                    Tail::Dense(tail)
                } else {
                    Tail::Sparse(
                        node.support().map(|column| (column, cast_slice(&tail)[column as usize])).collect(),
                    )
                });
            }
        };
        let add_shares = || {
            for (&(id, node), terms) in
                run.iter().zip(&terms).filter(|entry| entry.0.1.monomial.degree() == degree)
            {
                let mut share = share(field, shares, identities, degree, terms);
                if let Row::Lead(element, _) = node.row {
                    share.resize(positions[element] / TILE_WIDTH + 1, ZERO_TILE);
                    cast_slice_mut(&mut share)[positions[element]] = field.one().0[0];
                }
                shares[id] = share;
            }
        };
        rayon::join(add_tails, add_shares);
    }

    /// The shares in a row of this degree, whose nodes have been added.
    pub(super) fn of(&self, identities: &Identities, degree: u64, row: &Row) -> Vec<Tile> {
        share(self.field, &self.shares, identities, degree, &self.terms(identities, row))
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

/// The terms, with each node replaced by minus its tail.
fn reduce(field: &LaneField, tails: &[Option<Tail>], terms: &[(i32, Target)], tiles: usize) -> Vec<Tile> {
    let (mut tail, mut dense, mut sparse) = (vec![ZERO_TILE; tiles], Vec::new(), Vec::new());
    let (entries, prime): (&mut [i32], _) = (cast_slice_mut(&mut tail), field.primes()[0]);
    for &(value, target) in terms {
        match target {
            Target::Column(column) => entries[column as usize] = value,
            Target::Node(node) => match tail_of(tails, node) {
                Tail::Dense(other) => dense.push((value, &other[..])),
                Tail::Sparse(other) => sparse.push((field.values(Lanes::splat(value))[0], other)),
            },
        }
    }
    for (plain, other) in sparse {
        for &(column, value) in other {
            let difference = i64::from(entries[column as usize]) - i64::from(plain) * i64::from(value);
            entries[column as usize] = word::centred(difference.rem_euclid(prime.into()) as u32, prime);
        }
    }
    field.subtract_rows(&mut tail, &mut dense);
    tail
}

fn share(
    field: &LaneField,
    shares: &[Vec<Tile>],
    identities: &Identities,
    degree: u64,
    terms: &[(i32, Target)],
) -> Vec<Tile> {
    let source = |&(value, target): &(i32, Target)| match target {
        Target::Node(node) if identities.nodes[node as usize].monomial.degree() == degree => {
            Some((value, &shares[node as usize][..]))
        }
        _ => None,
    };
    let mut sources: Vec<_> = terms.iter().filter_map(source).collect();
    let mut share = vec![ZERO_TILE; sources.iter().map(|source| source.1.len()).max().unwrap_or(0)];
    field.subtract_rows(&mut share, &mut sources);
    share
}

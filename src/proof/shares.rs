//! A growing certificate modulo one prime, for the shares of the basis elements in its rows.

use bytemuck::{cast_slice, cast_slice_mut};
use rayon::prelude::*;

use super::Claim;
use super::border::{Border, Row, Target};
use crate::arith::{LaneField, Lanes, Residues, TILE_WIDTH, Tile, ZERO_TILE, word};
use crate::poly::Poly;

/// A tail is kept whole if it fills at least one in so many of its columns.
const DENSE: usize = 12;

enum Tail {
    /// By column.
    Dense(Vec<Tile>),
    /// The columns of its support, rising, with their entries.
    Sparse(Vec<(u32, i32)>),
}

pub(super) struct Shares<'a> {
    field: &'a LaneField,
    /// The place of each basis element among those of its degree.
    positions: Vec<usize>,
    /// The coefficients of each basis element, and of each generator.
    basis: Vec<Vec<i32>>,
    generators: Vec<Vec<i32>>,
    tails: Vec<Tail>,
    /// Each node's polynomial as a combination of the basis elements of its degree, modulo those of lower degree.
    shares: Vec<Vec<Tile>>,
}

impl<'a> Shares<'a> {
    pub(super) fn new(claim: Claim, field: &'a LaneField, positions: Vec<usize>) -> Self {
        let reduce =
            |residues: &mut Residues, poly: &Poly| poly.coefficients().map(|c| residues.of(c).0[0]).collect();
        let [basis, generators] = [claim.basis, claim.generators]
            .map(|polys| polys.par_iter().map_init(|| Residues::new(field), reduce).collect());
        Self { field, positions, basis, generators, tails: Vec::new(), shares: Vec::new() }
    }

    /// Adds the new nodes. Returns false if the prime divides a leading coefficient.
    pub(super) fn catch_up(&mut self, border: &Border) -> bool {
        for node in &border.nodes[self.tails.len()..] {
            let terms = self.terms(border, &node.row);
            let mut tail = self.reduce(&terms, (64 * node.support.len()).div_ceil(TILE_WIDTH));
            let mut share = self.share(border, node.monomial.degree(), &terms);
            if let Row::Lead(element, _) = node.row {
                let lead = Lanes::splat(self.basis[element][0]);
                if lead == Lanes::ZERO {
                    return false;
                }
                self.field.scale(tail.as_flattened_mut(), self.field.invert(lead));
                share.resize(self.positions[element] / TILE_WIDTH + 1, ZERO_TILE);
                cast_slice_mut(&mut share)[self.positions[element]] = self.field.one().0[0];
            }
            self.tails.push(if DENSE * node.filled() >= tail.len() * TILE_WIDTH {
                Tail::Dense(tail)
            } else {
                Tail::Sparse(
                    node.support().map(|column| (column, cast_slice(&tail)[column as usize])).collect(),
                )
            });
            self.shares.push(share);
        }
        true
    }

    /// The shares in a row of this degree, whose nodes have been added.
    pub(super) fn of(&self, border: &Border, degree: u64, row: &Row) -> Vec<Tile> {
        self.share(border, degree, &self.terms(border, row))
    }

    /// The coefficient and the target of each term of a row.
    fn terms(&self, border: &Border, row: &Row) -> Vec<(i32, Target)> {
        let own: &[i32] = match *row {
            Row::Lead(element, _) => &self.basis[element],
            Row::Generator(index, _) => &self.generators[index],
            Row::Shift(_) | Row::Pair(..) => &[],
        };
        let mut terms: Vec<_> = row.own_terms().map(|(place, target)| (own[place], target)).collect();
        terms.reserve(row.shift().map_or(0, |shift| border.nodes[shift.parent as usize].filled() + 1));
        if let Some(shift) = row.shift() {
            let shifted = border.shifted(shift);
            match &self.tails[shift.parent as usize] {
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

    /// The terms, with each node replaced by minus its tail.
    fn reduce(&self, terms: &[(i32, Target)], tiles: usize) -> Vec<Tile> {
        let (mut tail, mut dense, mut sparse) = (vec![ZERO_TILE; tiles], Vec::new(), Vec::new());
        let (entries, prime): (&mut [i32], _) = (cast_slice_mut(&mut tail), self.field.primes()[0]);
        for &(value, target) in terms {
            match target {
                Target::Column(column) => entries[column as usize] = value,
                Target::Node(node) => match &self.tails[node as usize] {
                    Tail::Dense(other) => dense.push((value, &other[..])),
                    Tail::Sparse(other) => sparse.push((self.field.values(Lanes::splat(value))[0], other)),
                },
            }
        }
        for (plain, other) in sparse {
            for &(column, value) in other {
                let difference = i64::from(entries[column as usize]) - i64::from(plain) * i64::from(value);
                entries[column as usize] = word::centred(difference.rem_euclid(prime.into()) as u32, prime);
            }
        }
        self.field.subtract_rows(&mut tail, &mut dense);
        tail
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

//! A disc around each root that holds no other, and the values of rational functions on those discs.
//!
//! For f of degree n, some root is within n·|f(z)/f'(z)| of any z, since f'/f is the sum of 1/(z - root). So if n such
//! discs are disjoint, each holds exactly one.

use dashu_int::IBig;
use rayon::prelude::*;

use super::aberth::{Node, first_nodes, separate};
use super::digits::Digits;
use super::dyadic::{Dyadic, Value};
use crate::Result;
use crate::watch::Watch;

/// The bits of each numerator and denominator that are certain before it is rounded to [`Digits`].
const ACCURACY: usize = 100;

/// The discs that each thread finds between two states.
const ROUND: usize = if cfg!(test) { 1 } else { 8 };

/// The values of some functions at one root.
pub(crate) struct Solution {
    pub(crate) is_real: bool,
    /// The real and the imaginary part of each.
    pub(crate) values: Vec<[String; 2]>,
}

pub(crate) struct Disc {
    pub(crate) centre: Node,
    /// The binary logarithm of the radius.
    pub(crate) radius: f64,
    pub(crate) values: Vec<Dyadic>,
}

/// How far the search for the roots has come.
pub(crate) struct Isolation {
    pub(crate) nodes: Vec<Node>,
    pub(crate) margin: i64,
    /// Those of the first nodes, once all are apart by that margin.
    pub(crate) discs: Option<Vec<Disc>>,
}

/// The values of the quotients at each root of an irreducible polynomial of degree at least 2, the real roots first and
/// then by those values. Numerators and denominator have a lower degree, so they vanish at a root only if they are zero.
///
/// It goes on from the state `begun`, if there is one, and shows `keep` each further one, also after an error.
pub(crate) fn solutions(
    poly: &[IBig],
    (numerators, denominator): (&[Vec<IBig>], &[IBig]),
    begun: Option<Isolation>,
    keep: &mut dyn FnMut(&Isolation) -> Result<()>,
    watch: &dyn Watch,
) -> Result<Vec<Solution>> {
    let derivative = Vec::from_iter(poly.iter().enumerate().skip(1).map(|(exponent, c)| c * exponent));
    let problem = Problem { poly, derivative: &derivative, numerators, denominator, watch };
    let fresh =
        || Isolation { nodes: first_nodes(poly), margin: 20 + poly.len().ilog2() as i64, discs: None };
    let mut state = begun.unwrap_or_else(fresh);
    while state.discs.as_ref().is_none_or(|discs| discs.len() < state.nodes.len()) {
        let outcome = problem.advance(&mut state);
        keep(&state).and(outcome)?;
    }
    let mut rounded = Vec::from_iter(state.discs.into_iter().flatten().map(Disc::rounded));
    rounded
        .sort_by_cached_key(|(is_real, values)| (!is_real, Vec::from_iter(values.iter().map(Digits::key))));
    let written = |(is_real, values): (bool, Vec<Digits>)| {
        let text = |(value, numerator): (&Digits, &Vec<IBig>)| {
            if numerator == denominator { ["1", "0"].map(String::from) } else { value.text() }
        };
        Solution { is_real, values: values.iter().zip(numerators).map(text).collect() }
    };
    Ok(rounded.into_iter().map(written).collect())
}

impl Disc {
    /// If the disc comes near the real line, the conjugate of its root is nearer than any other disc, and so is that root.
    fn rounded(self) -> (bool, Vec<Digits>) {
        let is_real = Dyadic { re: IBig::ZERO, ..self.centre.at }.log() < self.radius + 1.0;
        let digits =
            |value: Dyadic| Digits::new(&if is_real { Dyadic { im: IBig::ZERO, ..value } } else { value });
        (is_real, self.values.into_iter().map(digits).collect())
    }
}

struct Problem<'a> {
    poly: &'a [IBig],
    derivative: &'a [IBig],
    numerators: &'a [Vec<IBig>],
    denominator: &'a [IBig],
    watch: &'a dyn Watch,
}

impl Problem<'_> {
    /// Moves the nodes once, or adds some discs. If one of those is not apart from all others, the nodes need a wider margin.
    fn advance(&self, Isolation { nodes, margin, discs: all }: &mut Isolation) -> Result<()> {
        let Some(discs) = all else {
            *all = separate(self.poly, nodes, *margin, self.watch)?.then(Vec::new);
            return Ok(());
        };
        let next = nodes[discs.len()..].par_iter().take(ROUND * rayon::current_num_threads());
        let is_apart = |a: &Disc, b: &Disc| a.centre.minus(&b.centre).log() > a.radius.max(b.radius) + 4.0;
        for disc in next.map(|node| self.disc(node)).collect::<Result<Vec<_>>>()? {
            let Some(disc) = disc.filter(|disc| discs.iter().all(|other| is_apart(other, disc))) else {
                (*margin, *all) = (2 * *margin, None);
                break;
            };
            discs.push(disc);
        }
        Ok(())
    }

    /// Newton's method from a node, until the disc is small enough for all values. There is none if that diverges.
    fn disc(&self, node: &Node) -> Result<Option<Disc>> {
        let (mut at, mut previous) = (node.at.clone(), f64::INFINITY);
        let [mut precision, mut lesser] = [node.precision; 2];
        let (mut wanted, mut bits) = (at.log() - ACCURACY as f64 - 20.0, 64);
        loop {
            self.watch.poll()?;
            let value = at.accurate_value_of(self.poly, bits, &mut precision);
            let slope = at.accurate_value_of(self.derivative, bits, &mut lesser);
            let radius = value.centre.log().max(value.error) + 2.0 + (self.poly.len() as f64).log2()
                - slope.centre.log();
            if radius >= previous || slope.centre.log() < slope.error + 4.0 {
                return Ok(None);
            }
            if radius < wanted {
                match self.values(&at, radius, &mut lesser) {
                    Ok(values) => return Ok(Some(Disc { centre: Node::new(at, precision), radius, values })),
                    Err(needed) => wanted = needed,
                }
            }
            let grid = at.log().min(radius) as i64 - bits as i64 - 16;
            // At an exact root the radius is only the error of the value, and more bits lower it.
            at = at.minus(&value.centre.over(&slope.centre, bits)).on_grid(grid);
            (previous, bits) = (radius, 2 * bits);
        }
    }

    /// The quotients at any point of a disc, or else a radius for which that may succeed.
    fn values(
        &self,
        at: &Dyadic,
        radius: f64,
        precision: &mut usize,
    ) -> std::result::Result<Vec<Dyadic>, f64> {
        let mut value = |poly: &[IBig]| {
            let Value { centre, error, slope } = at.accurate_value_of(poly, ACCURACY, precision);
            let allowed = (centre.log() - ACCURACY as f64 - slope).min(at.log() - 24.0);
            let is_certain = error + ACCURACY as f64 <= centre.log() && (poly.len() == 1 || radius < allowed);
            if is_certain { Ok(centre) } else { Err(allowed.clamp(radius - radius.abs() - 64.0, radius)) }
        };
        let denominator = value(self.denominator)?;
        let quotient = |poly: &Vec<IBig>| {
            if poly.is_empty() {
                Ok(Dyadic::default())
            } else {
                Ok(value(poly)?.over(&denominator, ACCURACY))
            }
        };
        self.numerators.iter().map(quotient).collect()
    }
}

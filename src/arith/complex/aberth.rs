//! Approximations to all roots of a squarefree polynomial, by Aberth's iteration. Nothing here is proved.
//!
//! With nodes b and weights w, f(z) is a multiple of (1 + Σ w/(z - b))·Π(z - b). The nearer the nodes are to the roots, the
//! better that form is conditioned. So the iteration runs on it in floating point, and long numbers are needed only to
//! renew the weights (Bini and Robol).

use dashu_int::IBig;
use rayon::prelude::*;

use super::dyadic::Dyadic;
use super::wide::Wide;
use crate::Result;
use crate::arith::bit_length;
use crate::watch::Watch;

/// The most steps on one set of nodes.
const SWEEPS: usize = 60;

/// An approximation to a root.
pub(crate) struct Node {
    pub(crate) at: Dyadic,
    rounded: Wide,
    /// The precision that the last value of the polynomial there took.
    pub(crate) precision: usize,
}

impl Node {
    pub(crate) fn new(at: Dyadic, precision: usize) -> Self {
        Self { rounded: at.wide(), at, precision }
    }

    pub(super) fn minus(&self, other: &Self) -> Wide {
        let gap = self.rounded - other.rounded;
        if gap.exponent + 10 > self.rounded.exponent { gap } else { self.at.minus(&other.at).wide() }
    }
}

/// Nodes on the circles that the Newton polygon gives, for a polynomial with a constant term.
pub(super) fn first_nodes(poly: &[IBig]) -> Vec<Node> {
    let mut hull = Vec::<(usize, f64)>::new();
    let fall = |a: (usize, f64), b: (usize, f64)| (a.1 - b.1) / (b.0 - a.0) as f64;
    for (k, c) in poly.iter().enumerate().filter(|term| bit_length(term.1) > 0) {
        let corner = (k, Dyadic { re: c.clone(), ..Dyadic::default() }.log());
        while matches!(hull[..], [.., a, b] if fall(a, b) + 0.01 >= fall(b, corner)) {
            hull.pop();
        }
        hull.push(corner);
    }
    let mut nodes = Vec::new();
    for edge in hull.windows(2) {
        let (count, radius) = (edge[1].0 - edge[0].0, fall(edge[0], edge[1]));
        for at in 0..count {
            let angle = std::f64::consts::TAU * at as f64 / count as f64 + 0.7 + 2.4 * edge[0].0 as f64;
            let size = 1.01 * (radius - radius.floor()).exp2();
            let node = Wide::new(size * angle.cos(), size * angle.sin(), radius.floor() as i64);
            nodes.push(Node::new(Dyadic::from_wide(node), 0));
        }
    }
    nodes
}

/// Whether each node is about 2^`margin` times nearer to its root than to zero or to another node. If not, it moves them nearer.
pub(super) fn separate(poly: &[IBig], nodes: &mut [Node], margin: i64, watch: &dyn Watch) -> Result<bool> {
    let lead = Dyadic { re: poly[poly.len() - 1].clone(), ..Dyadic::default() }.wide();
    let value = |node: &Node| {
        let mut precision = node.precision;
        watch.poll().map(|()| (node.at.accurate_value_of(poly, 48, &mut precision).centre.wide(), precision))
    };
    let (mut weights, precisions): (Vec<Wide>, Vec<usize>) =
        nodes.par_iter().map(value).collect::<Result<_>>()?;
    let mut open = Vec::new();
    for (at, weight) in weights.iter_mut().enumerate() {
        watch.poll()?;
        let (mut product, mut nearest) = (lead, nodes[at].rounded.exponent);
        for gap in (0..nodes.len()).filter(|&other| other != at).map(|other| nodes[at].minus(&nodes[other])) {
            (product, nearest) = (product * gap, nearest.min(gap.exponent));
        }
        *weight = if product.is_zero() { nodes[at].rounded } else { *weight * product.inverse() };
        open.extend((weight.exponent + margin > nearest).then_some(at));
    }
    let (are_apart, mut offsets) = (open.is_empty(), vec![Wide::ZERO; nodes.len()]);
    for _ in 0..SWEEPS {
        watch.poll()?;
        open.retain(|&at| step(at, nodes, &weights, &mut offsets));
    }
    // An error before here leaves the nodes as they were.
    nodes.iter_mut().zip(precisions).for_each(|(node, precision)| node.precision = precision);
    for (node, offset) in nodes.iter_mut().zip(offsets).filter(|entry| !entry.1.is_zero()) {
        let offset = Dyadic::from_wide(-offset);
        *node = Node::new(node.at.on_grid(offset.exponent).minus(&offset), node.precision);
    }
    Ok(are_apart)
}

/// One step for the approximation at this offset from a node. Returns whether rounding errors leave room for another.
fn step(at: usize, nodes: &[Node], weights: &[Wide], offsets: &mut [Wide]) -> bool {
    let (offset, mut largest) = (offsets[at], 0);
    let (mut sum, mut slope, mut poles) = (Wide::ONE, Wide::ZERO, Wide::ZERO);
    for other in (0..nodes.len()).filter(|&other| other != at) {
        let gap = nodes[at].minus(&nodes[other]) + offset;
        let inverse = gap.inverse();
        let term = weights[other] * inverse;
        (sum, slope, largest) = (sum + term, slope + term * inverse, largest.max(term.exponent));
        if !offsets[other].is_zero() {
            poles = poles + inverse - (gap - offsets[other]).inverse();
        }
    }
    let value = offset * sum + weights[at];
    if value.exponent + 42 < offset.exponent + largest {
        return false;
    }
    let correction = value * (poles * value + sum - offset * slope).inverse();
    offsets[at] = offset - correction;
    correction.exponent + 30 > offsets[at].exponent
}

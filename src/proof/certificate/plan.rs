//! The identities of a certificate as a checkpoint holds them: without their supports, which a proof by primes does not read.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::identities::{Identities, Node, Row, Shift, Space, Target};
use crate::run::{Wire, wire_fields};

/// Whether it is a node, and its number.
impl Wire for Target {
    fn put(&self, out: &mut Vec<u8>) {
        match *self {
            Self::Column(column) => (false, column).put(out),
            Self::Node(node) => (true, node).put(out),
        }
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let (is_node, number) = Wire::take(bytes)?;
        Some(if is_node { Self::Node(number) } else { Self::Column(number) })
    }
}

wire_fields!(Shift: variable, parent);
wire_fields!(Space: columns, products);

/// The numbers of the lists of targets that basis elements share. A list follows its number where that first stands.
type Shared = FxHashMap<*const [Target], usize>;

fn put_row(row: &Row, shared: &mut Shared, out: &mut Vec<u8>) {
    match row {
        Row::Lead(element, targets) => {
            let next = shared.len();
            let number = *shared.entry(Arc::as_ptr(targets)).or_insert(next);
            (0u8, *element, number).put(out);
            if number == next {
                Wire::put_list(targets, out);
            }
        }
        Row::Shift(shift) => (1u8, *shift).put(out),
        Row::Pair(shift, node) => (2u8, *shift, *node).put(out),
        Row::Generator(index, targets) => {
            (3u8, *index).put(out);
            targets.put(out);
        }
    }
}

fn take_row(shared: &mut Vec<Arc<[Target]>>, bytes: &mut &[u8]) -> Option<Row> {
    Some(match u8::take(bytes)? {
        0 => {
            let (element, number) = <(usize, usize)>::take(bytes)?;
            if number == shared.len() {
                shared.push(Vec::take(bytes)?.into());
            }
            Row::Lead(element, Arc::clone(shared.get(number)?))
        }
        1 => Row::Shift(Wire::take(bytes)?),
        2 => Row::Pair(Wire::take(bytes)?, Wire::take(bytes)?),
        3 => Row::Generator(Wire::take(bytes)?, Wire::take(bytes)?),
        _ => return None,
    })
}

impl Wire for Identities {
    fn put(&self, out: &mut Vec<u8>) {
        let shared = &mut Shared::default();
        (self.nodes.len(), self.checks.len(), self.unit).put(out);
        for node in &self.nodes {
            put_row(&node.row, shared, out);
            node.monomial.put(out);
        }
        for (degree, row) in &self.checks {
            degree.put(out);
            put_row(row, shared, out);
        }
        self.spaces.put(out);
        self.steps.put(out);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let ((nodes, checks, unit), shared) = (<(usize, usize, _)>::take(bytes)?, &mut Vec::new());
        let node = |_| {
            Some(Node {
                row: take_row(shared, bytes)?,
                monomial: Wire::take(bytes)?,
                support: Default::default(),
            })
        };
        let nodes = (0..nodes).map(node).collect::<Option<_>>()?;
        let checks = (0..checks)
            .map(|_| Some((u64::take(bytes)?, take_row(shared, bytes)?)))
            .collect::<Option<_>>()?;
        Some(Self { nodes, checks, spaces: Wire::take(bytes)?, steps: Wire::take(bytes)?, unit })
    }
}

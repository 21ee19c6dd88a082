//! The term order that a script declares for its ring.

use super::source::excerpt;
use crate::Order;
use crate::poly::TermOrder;

/// An order on some consecutive variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Block {
    Grevlex,
    Lex,
    /// The degree, and then lex.
    GradedLex,
    /// A global order that is none of these on two variables or more.
    Other,
}

/// A global term order as a file declares it.
#[derive(Clone, Debug)]
pub(super) struct FileOrder {
    /// The file's words for it.
    pub(super) text: String,
    /// The same order among ours, if it is one.
    pub(super) order: Option<Order>,
}

impl FileOrder {
    /// The product of `blocks`, each with its number of variables.
    pub(super) fn new(text: &str, blocks: &[(Block, usize)]) -> Self {
        let order = || {
            let (mut starts, mut count) = (Vec::new(), 0);
            for &(block, size) in blocks {
                match (block, size) {
                    (Block::Lex, _) => starts.extend(count..count + size),
                    (Block::Grevlex, _) | (Block::GradedLex, 2) | (_, 0 | 1) => starts.push(count),
                    _ => return None,
                }
                count += size;
            }
            match *TermOrder::blocks(starts, count).starts() {
                [] => Some(Order::Grevlex),
                ref starts if starts.len() + 1 == count => Some(Order::Lex),
                [start] => Some(Order::Eliminate(start)),
                _ => None,
            }
        };
        Self { text: excerpt(text.trim()), order: order() }
    }

    /// Whether this is `order` on so many variables.
    pub(super) fn is(&self, order: Order, variables: usize) -> bool {
        self.order.is_some_and(|own| TermOrder::new(own, variables) == TermOrder::new(order, variables))
    }
}

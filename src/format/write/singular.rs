//! The syntax of Singular.

use super::document::join;
use super::names::{SimpleName, Spelling};
use super::script::{Declaration, Dialect, TypeNames};
use crate::Order;

/// The exponents that a ring of Singular holds without being told to.
const DEFAULT_EXPONENT: u64 = 32_767;

pub(super) struct Singular;

impl Dialect for Singular {
    const COMMENT: &'static str = "//";
    const TRUTH: [&'static str; 2] = ["0", "1"];
    const TYPES: TypeNames = TypeNames { truth: "int ", integer: "bigint ", list: "list ", ideal: "ideal " };
    const LIST: [&'static str; 2] = ["list(", ")"];
    const GROUPS: &'static [usize] = &[];

    fn spelling(name: SimpleName) -> Option<Spelling> {
        let (head, indices) = match name {
            SimpleName::Word(word) => (word.into(), Vec::new()),
            SimpleName::Subscripted(letter, index) => (format!("{letter}_{index}"), Vec::new()),
            SimpleName::Indexed(letter, indices) => (letter.into(), indices),
        };
        let text = format!("{head}{}", join(indices.iter().map(|index| format!("({index})")), ""));
        Some(Spelling { text, head: (head, indices.len()) })
    }

    fn ring(ring: &Declaration) -> String {
        let Declaration { name, characteristic, variables, order, degree, .. } = *ring;
        let mut blocks = match order {
            Order::Grevlex => vec!["dp".into()],
            Order::Lex => vec!["lp".into()],
            Order::Eliminate(count) => {
                vec![format!("dp({count})"), format!("dp({})", variables.len() - count)]
            }
        };
        blocks.extend((degree > DEFAULT_EXPONENT).then(|| format!("L({})", 2 * degree)));
        let order = if blocks.len() == 1 { blocks.remove(0) } else { format!("({})", blocks.join(",")) };
        format!("ring {name} = {characteristic},({}),{order};", variables.join(","))
    }

    fn ideal(_: &str, _: bool) -> [String; 2] {
        ["ideal(".into(), ")".into()]
    }

    fn mark_basis(name: &str) -> Option<String> {
        Some(format!("attrib({name},\"isSB\",1);"))
    }
}

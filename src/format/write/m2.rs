//! The syntax of Macaulay2.

use super::document::join;
use super::names::{SimpleName, Spelling};
use super::script::{Declaration, Dialect, TypeNames};
use crate::Order;

pub(super) struct Macaulay2;

impl Dialect for Macaulay2 {
    const COMMENT: &'static str = "--";
    const TRUTH: [&'static str; 2] = ["false", "true"];
    const TYPES: TypeNames = TypeNames { truth: "", integer: "", list: "", ideal: "" };
    const LIST: [&'static str; 2] = ["{", "}"];
    // Macaulay2 copies a sum for each term that it adds, so a flat one takes quadratic time.
    const GROUPS: &'static [usize] = &[1 << 4, 1 << 8, 1 << 12, 1 << 16];

    fn spelling(name: SimpleName) -> Option<Spelling> {
        let (text, head) = match name {
            // The interpreter binds o1, o2, ... to its results.
            SimpleName::Word(word) if word.len() > 1 && word.starts_with('o') => return None,
            SimpleName::Word(word) => (word.into(), (word.into(), 0)),
            SimpleName::Subscripted(letter, index) => (format!("{letter}_{index}"), (letter.into(), 1)),
            SimpleName::Indexed(letter, indices) => match indices[..] {
                [index] => (format!("{letter}_{index}"), (letter.into(), 1)),
                _ => (format!("{letter}_({})", indices.join(",")), (letter.into(), 1)),
            },
        };
        Some(Spelling { text, head })
    }

    fn ring(ring: &Declaration) -> String {
        let Declaration { name, characteristic, variables, order, .. } = *ring;
        let field = if characteristic == 0 { "QQ".into() } else { format!("ZZ/{characteristic}") };
        let order = match order {
            Order::Grevlex => String::new(),
            Order::Lex => ", MonomialOrder => Lex".into(),
            Order::Eliminate(count) => format!(", MonomialOrder => {{{count}, {}}}", variables.len() - count),
        };
        let quote = if ring.shadows { "symbol " } else { "" };
        format!("{name} = {field}[{quote}{}{order}];", join(variables, &format!(", {quote}")))
    }

    fn ideal(ring: &str, constant: bool) -> [String; 2] {
        ["ideal(".into(), if constant { format!("_{ring})") } else { ")".into() }]
    }

    fn mark_basis(_: &str) -> Option<String> {
        None
    }
}

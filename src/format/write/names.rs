//! Names of variables that another system is sure to take as variables, and as distinct ones.

use rustc_hash::FxHashMap;

use crate::Ring;
use crate::task::Answer;

/// A name that is one ASCII letter with a number or indices. No system reserves such a name.
pub(super) enum SimpleName<'a> {
    /// `x` or `x12`.
    Word(&'a str),
    /// `x_12`, with its letter and index.
    Subscripted(&'a str, &'a str),
    /// `x(1)(2)`, with its letter and indices.
    Indexed(&'a str, Vec<&'a str>),
}

impl<'a> SimpleName<'a> {
    pub(super) fn new(name: &'a str) -> Option<Self> {
        let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        // An index is read as a machine integer, so it has to be short and to have one spelling.
        let is_index = |text: &str| text.parse::<i32>().is_ok_and(|index| index.to_string() == text);
        let (letter, rest) = name.split_at_checked(1).filter(|(first, _)| first.is_ascii())?;
        if let Some(index) = rest.strip_prefix('_') {
            return is_index(index).then_some(Self::Subscripted(letter, index));
        }
        let Some(inside) = rest.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) else {
            return digits(rest).then_some(Self::Word(name));
        };
        let indices: Vec<&str> = inside.split(")(").collect();
        indices.iter().all(|index| is_index(index)).then_some(Self::Indexed(letter, indices))
    }
}

/// A name as a system would write it.
pub(super) struct Spelling {
    pub(super) text: String,
    /// The identifier that the system binds for it, and the number of indices after that.
    pub(super) head: (String, usize),
}

/// The name in the output of each variable of an answer.
pub(super) struct Names<'a> {
    written: FxHashMap<&'a str, String>,
    /// The new and the old name of each variable that could not keep its own.
    pub(super) renamed: Vec<(String, &'a str)>,
}

impl<'a> Names<'a> {
    /// The variables of the answer's source and target.
    pub(super) fn rings(answer: &'a Answer) -> impl Iterator<Item = &'a Ring> {
        std::iter::once(answer.input.ring()).chain(answer.target.as_ref().map(|target| &target.ring))
    }

    /// A variable keeps its `spelling` if it has one that clashes with no earlier one. Any other is called `fresh` of
    /// a prefix that begins no kept name, and its position.
    pub(super) fn new(
        rings: impl IntoIterator<Item = &'a Ring>,
        spelling: impl Fn(&str) -> Option<Spelling>,
        fresh: impl Fn(&str, usize) -> String,
    ) -> Self {
        let (mut written, mut others) = (FxHashMap::default(), Vec::new());
        let (mut heads, mut taken) = (FxHashMap::default(), rustc_hash::FxHashSet::default());
        for name in rings.into_iter().flat_map(Ring::variables) {
            if written.contains_key(name.as_str()) {
                continue;
            }
            let kept = spelling(name).filter(|Spelling { text, head: (head, indices) }| {
                heads.entry(head.clone()).or_insert(*indices) == indices && taken.insert(text.clone())
            });
            if kept.is_none() {
                others.push((written.len() + 1, name.as_str()));
            }
            written.insert(name.as_str(), kept.map(|kept| kept.text).unwrap_or_default());
        }
        let mut prefix = "v".to_string();
        while heads.keys().any(|head| head.starts_with(&prefix)) {
            prefix.push('v');
        }
        let renamed: Vec<_> = others.into_iter().map(|(place, name)| (fresh(&prefix, place), name)).collect();
        written.extend(renamed.iter().map(|(new, old)| (*old, new.clone())));
        Self { written, renamed }
    }

    pub(super) fn of(&self, ring: &Ring) -> Vec<String> {
        ring.variables().iter().map(|name| self.written[name.as_str()].clone()).collect()
    }
}

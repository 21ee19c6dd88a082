//! A named text, and errors that point into it.

use super::fault;
use crate::{Error, Result};

/// The characters shown on each side of an error. A line can be a whole file of 100 MB.
const WINDOW: usize = 40;

#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub(super) name: &'a str,
    pub(super) text: &'a str,
}

impl Source<'_> {
    /// Turns a fault in this text into an error that shows its place.
    pub(super) fn report<T>(&self, result: fault::Result<T>) -> Result<T> {
        result.map_err(|fault| {
            let cause = fault.error().to_string();
            let message = match fault.offset() {
                Some(at) => self.render(at, &cause),
                None => format!("{}: {cause}", self.name),
            };
            match fault.error() {
                Error::Limit(_) => Error::Limit(message),
                Error::Proof(_) => Error::Proof(message),
                _ => Error::Input(message),
            }
        })
    }

    /// The line, from 1, of each offset, in one pass over the text.
    pub(super) fn lines(&self, offsets: &[usize]) -> Vec<usize> {
        let mut order: Vec<usize> = (0..offsets.len()).collect();
        order.sort_by_key(|&i| offsets[i]);
        let mut lines = vec![0; offsets.len()];
        let (mut line, mut counted) = (1, 0);
        for i in order {
            line += self.text.as_bytes()[counted..offsets[i]].iter().filter(|&&byte| byte == b'\n').count();
            (lines[i], counted) = (line, offsets[i]);
        }
        lines
    }

    fn render(&self, at: usize, cause: &str) -> String {
        let (before, after) = self.text.split_at(at.min(self.text.trim_end().len()));
        let line = self.lines(&[before.len()])[0].to_string();
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.split('\n').next().unwrap_or_default();
        let skipped = before.chars().count();
        let mut shown = String::from(if skipped > WINDOW { "..." } else { "" });
        shown.extend(before.chars().skip(skipped.saturating_sub(WINDOW)).map(printable));
        let indent = " ".repeat(shown.chars().count());
        shown.push_str(&excerpt(after));
        let (name, column, margin) = (self.name, skipped + 1, " ".repeat(line.len()));
        format!("{name}:{line}:{column}: {cause}\n {line} | {shown}\n {margin} | {indent}^")
    }
}

/// The start of `text`, fit to quote in a message.
pub(super) fn excerpt(text: &str) -> String {
    let mut characters = text.chars().map(printable);
    let mut shown: String = characters.by_ref().take(WINDOW).collect();
    if characters.next().is_some() {
        shown.push_str("...");
    }
    shown
}

fn printable(c: char) -> char {
    if c.is_control() || c.is_whitespace() { ' ' } else { c }
}

//! What a file gives.

use super::order::FileOrder;
use super::source::Source;
use crate::poly::{RawPoly, TermOrder};
use crate::{Error, Order, Result, Ring};

/// What the reader of one syntax finds. Each generator comes with its offset in the text.
pub(super) struct Parsed {
    pub(super) ring: Ring,
    pub(super) order: Option<FileOrder>,
    pub(super) generators: Vec<(RawPoly, usize)>,
    pub(super) notes: Vec<String>,
}

/// The ring and the ideal that a file gives.
#[derive(Clone, Debug)]
pub(crate) struct Input {
    pub(crate) ring: Ring,
    /// Nonzero, normalised and in grevlex order.
    pub(crate) generators: Vec<RawPoly>,
    /// The term order of a script's ring. A plain file has none.
    order: Option<FileOrder>,
    /// Choices made in reading that the user should hear of.
    pub(crate) notes: Vec<String>,
    name: String,
    lines: Vec<usize>,
}

impl Input {
    /// What a reader found in `source`, after the `notes` on decoding it.
    pub(super) fn new(parsed: Parsed, source: Source, mut notes: Vec<String>) -> Self {
        let Parsed { ring, order, generators, notes: more } = parsed;
        notes.extend(more);
        let (generators, offsets): (Vec<_>, Vec<_>) = generators.into_iter().unzip();
        if generators.is_empty() {
            notes.push("there is no nonzero generator, so the ideal is zero".into());
        }
        Self { ring, generators, order, notes, name: source.name.into(), lines: source.lines(&offsets) }
    }

    /// Where a generator was written, as `file:line`.
    pub(crate) fn place(&self, generator: usize) -> String {
        format!("{}:{}", self.name, self.lines[generator])
    }

    /// The order that the file declares.
    pub(crate) fn declared_order(&self) -> Result<Order> {
        let cause = match &self.order {
            Some(FileOrder { order: Some(order), .. }) => return Ok(*order),
            Some(FileOrder { text, .. }) => format!("the file's order `{text}` is none that conelift has"),
            None => "the file declares no order".into(),
        };
        Err(Error::Input(format!("{}: {cause}; give --order grevlex, lex or elim:K", self.name)))
    }

    /// What to tell of a basis in the order `used`, if the file declares another.
    pub(crate) fn order_note(&self, used: Order) -> Option<String> {
        let declared = self.order.as_ref().filter(|declared| !declared.is(used, self.ring.len()))?;
        let remedy =
            if declared.order.is_some() { "; --order file takes that" } else { ", which conelift lacks" };
        Some(format!("the basis is in {used}, not in the file's order `{}`{remedy}", declared.text))
    }

    pub(super) fn homogenise(&mut self) -> Result<()> {
        let mut names = self.ring.variables().to_vec();
        let (mut name, mut tried) = ("h".to_string(), 0);
        while names.contains(&name) {
            (name, tried) = (format!("h{tried}"), tried + 1);
        }
        self.notes.push(format!("homogenised each generator with the new last variable {name}"));
        names.push(name);
        let last = self.ring.len();
        self.ring = Ring::new(names, self.ring.characteristic().into())?;
        for generator in &mut self.generators {
            *generator = generator.homogenised(last, TermOrder::GREVLEX, self.ring.field())?;
        }
        Ok(())
    }
}

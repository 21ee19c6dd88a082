//! Reads ideals, polynomials and points. `docs/input.md` is the manual.

mod decode;
mod expand;
mod expression;
mod lexer;
mod limits;
mod number;
mod order;
mod plain;
mod point;
mod public;
mod script;
mod source;
mod syntax;
#[cfg(test)]
mod tests;

pub(crate) use self::decode::decode;
use self::expression::Parser;
use self::lexer::{Kind, Lexer};
pub(crate) use self::limits::MAX_FILE_BYTES;
use self::order::FileOrder;
pub(crate) use self::point::point;
use self::source::Source;
pub(crate) use self::syntax::Syntax;
use crate::poly::{Field, Poly, TermOrder};
use crate::{Error, Order, Result, Ring};

/// How to read a file.
#[derive(Clone, Debug, Default)]
pub(crate) struct ReadOptions {
    /// The name to show in errors. Its extension tells the syntax.
    pub(crate) file_name: Option<String>,
    /// The syntax, whatever the extension and the content suggest.
    pub(crate) syntax: Option<Syntax>,
    /// The ideal to take from a file that has several; the last by default.
    pub(crate) ideal: Option<String>,
    /// The characteristic to read the coefficients in, instead of the file's.
    pub(crate) characteristic: Option<u64>,
    /// Whether to homogenise each generator with a new last variable.
    pub(crate) homogenize: bool,
}

/// The ring and the ideal that a file gives.
#[derive(Clone, Debug)]
pub(crate) struct Input {
    pub(crate) ring: Ring,
    /// Nonzero, normalised and in grevlex order.
    pub(crate) generators: Vec<Poly>,
    /// The term order of a script's ring. A plain file has none.
    order: Option<FileOrder>,
    /// Choices made in reading that the user should hear of.
    pub(crate) notes: Vec<String>,
    name: String,
    lines: Vec<usize>,
}

impl Input {
    /// Where a generator was written, as `file:line`.
    pub(crate) fn place(&self, generator: usize) -> String {
        format!("{}:{}", self.name, self.lines[generator])
    }

    /// The order that the file declares.
    pub(crate) fn declared_order(&self) -> Result<Order> {
        let cause = match &self.order {
            Some(FileOrder { order: Some(order), .. }) => return Ok(*order),
            Some(FileOrder { text, .. }) => format!("the file's order `{text}` is none that conelift has"),
            None => "a plain file declares no order".into(),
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

    fn homogenise(&mut self) -> Result<()> {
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

/// What the reader of one syntax finds. Each generator comes with its offset in the text.
struct Parsed {
    ring: Ring,
    order: Option<FileOrder>,
    generators: Vec<(Poly, usize)>,
    notes: Vec<String>,
}

/// Reads the contents of an input file.
pub(crate) fn ideal(bytes: &[u8], options: &ReadOptions) -> Result<Input> {
    options.characteristic.map(Field::new).transpose()?;
    let name = options.file_name.as_deref().unwrap_or("input");
    let mut notes = Vec::new();
    let text = decode::decode(bytes, name, &mut notes)?;
    let source = Source { name, text: &text };
    let syntax = options.syntax.unwrap_or_else(|| Syntax::detect(source));
    if Lexer::new(source, syntax)?.token.kind == Kind::End {
        return Err(Error::Input(format!("{name}: the file is empty, or holds only comments")));
    }
    let parsed = match syntax {
        Syntax::Plain => plain::read(source, options)?,
        Syntax::Singular | Syntax::M2 => script::read(source, syntax, options)?,
    };
    notes.extend(parsed.notes);
    let (generators, offsets): (Vec<_>, Vec<_>) = parsed.generators.into_iter().unzip();
    if generators.is_empty() {
        notes.push("there is no nonzero generator, so the ideal is zero".into());
    }
    let mut input = Input {
        ring: parsed.ring,
        order: parsed.order,
        generators,
        notes,
        name: name.into(),
        lines: source.lines(&offsets),
    };
    if options.homogenize {
        input.homogenise()?;
    }
    Ok(input)
}

/// Reads polynomials of `ring` that commas separate, inside any `ideal(...)` or brackets. They come
/// normalised, without the zeros. Errors call the text `source_name`.
pub(crate) fn polynomials(text: &str, ring: &Ring, source_name: &str) -> Result<Vec<Poly>> {
    let lexer = Lexer::new(Source { name: source_name, text }, Syntax::Plain)?;
    if lexer.token.kind == Kind::End {
        return Err(lexer.expected("a polynomial"));
    }
    let generators = Parser::new(lexer, ring, limits::MAX_EXPONENT).list()?;
    Ok(generators.into_iter().map(|generator| generator.0).collect())
}

/// Reads one polynomial with its scale, as its numerator and denominator in lowest terms.
#[cfg(test)]
fn exact_polynomial(text: &str, ring: &Ring, source_name: &str) -> Result<(Poly, dashu_int::UBig)> {
    let source = Source { name: source_name, text };
    let mut parser =
        Parser::new(Lexer::new(source, Syntax::Plain)?, ring, crate::poly::Monomial::MAX_EXPONENT);
    let value = parser.sum()?;
    parser.lexer.take(Kind::End, "an operator or the end of the polynomial")?;
    source.locate(0, parser.expander.exact(value))
}

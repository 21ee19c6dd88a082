//! Polynomials and lists of them in the plain syntax.

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::expand::{Expander, Fraction, Sum};
use super::fault::{Fault, Locate, Result};
use super::lexer::{Kind, Lexer, Token};
use super::limits::MAX_EXPONENT;
use super::number;
use super::source::{Source, excerpt};
use super::syntax::Syntax;
use crate::poly::{Monomial, RawPoly};
use crate::{Error, Ring};

/// Reads polynomials of `ring` that commas separate, inside any `ideal(...)` or brackets. They come
/// normalised, without the zeros. Errors call the text `source_name`.
pub(crate) fn polynomials(text: &str, ring: &Ring, source_name: &str) -> crate::Result<Vec<RawPoly>> {
    let source = Source { name: source_name, text };
    let generators = Lexer::new(source, Syntax::Plain).and_then(|lexer| match lexer.token.kind {
        Kind::End => Err(lexer.expected("a polynomial")),
        _ => Parser::new(lexer, ring).list(),
    });
    Ok(source.report(generators)?.into_iter().map(|generator| generator.0).collect())
}

/// The same with the zeros, and each polynomial as its terms in the scale that it was written in.
pub(crate) fn exact_polynomials(
    text: &str,
    ring: &Ring,
    source_name: &str,
) -> crate::Result<Vec<Vec<(Monomial, RBig)>>> {
    let source = Source { name: source_name, text };
    let keep = |expander: &mut Expander, value| expander.terms(value).map(Some);
    let all = Lexer::new(source, Syntax::Plain).and_then(|lexer| Parser::new(lexer, ring).list_of(keep));
    Ok(source.report(all)?.into_iter().map(|terms| terms.0).collect())
}

/// A recursive-descent parser that expands as it reads.
pub(super) struct Parser<'a> {
    pub(super) lexer: Lexer<'a>,
    pub(super) expander: Expander,
    ring: &'a Ring,
    variables: FxHashMap<&'a str, usize>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(lexer: Lexer<'a>, ring: &'a Ring) -> Self {
        let variables = ring.variables().iter().map(String::as_str).zip(0..).collect();
        let expander = Expander::new(ring.field(), lexer.source.text.len());
        Self { lexer, expander, ring, variables }
    }

    /// Reads the rest of the text as a list. Gives its nonzero generators, each with its offset.
    pub(super) fn list(&mut self) -> Result<Vec<(RawPoly, usize)>> {
        self.list_of(|expander, value| (!value.is_zero()).then(|| expander.generator(value)).transpose())
    }

    /// The same, giving what `keep` makes of each polynomial.
    fn list_of<T>(
        &mut self,
        keep: impl Fn(&mut Expander, Fraction) -> crate::Result<Option<T>>,
    ) -> Result<Vec<(T, usize)>> {
        let mut closers = Vec::new();
        // The lexer takes `ideal(0)` for one indexed name.
        let first = self.lexer.token.text;
        let word = first.split('(').next().unwrap_or(first);
        if matches!(word, "ideal" | "Ideal") && !self.is_variable(word) && !self.is_variable(first) {
            self.lexer.token.text = word;
            self.lexer.advance()?;
            closers.extend(self.lexer.open()?);
        }
        if !self.lexer.sees('(') || self.parentheses_hold_a_list()? {
            closers.extend(self.lexer.open()?);
        }
        let ends = |lexer: &Lexer| closers.last().map_or(lexer.token.kind == Kind::End, |&c| lexer.sees(c));
        let mut generators = Vec::new();
        self.refuse_decimal_comma()?;
        while !ends(&self.lexer) {
            let at = self.lexer.token.at;
            let value = self.sum()?;
            generators.extend(keep(&mut self.expander, value).at(at)?.map(|kept| (kept, at)));
            if !(self.lexer.eat(',')? || self.lexer.eat(';')? || ends(&self.lexer)) {
                return Err(match closers.last() {
                    Some(closer) => self.lexer.expected(&format!("an operator, a comma or `{closer}`")),
                    None if self.lexer.token.starts_line => {
                        self.lexer.expected("a comma after the polynomial on the line before")
                    }
                    None => self.lexer.expected("a comma, or an operator such as `*`"),
                });
            }
        }
        for &closer in closers.iter().rev() {
            self.lexer.expect(closer)?;
        }
        if !self.lexer.eat(':')? {
            self.lexer.eat(';')?;
        }
        self.lexer.take(Kind::End, "nothing after the list")?;
        Ok(generators)
    }

    fn is_variable(&self, name: &str) -> bool {
        self.variables.contains_key(name)
    }

    /// Tells `(x, y)` from `(x+y)*z, y`.
    fn parentheses_hold_a_list(&self) -> Result<bool> {
        let (mut ahead, mut depth) = (self.lexer.clone(), 0usize);
        loop {
            match ahead.advance()?.kind {
                Kind::Sign('(') => depth += 1,
                Kind::Sign(')') if depth > 1 => depth -= 1,
                Kind::Sign(',') => return Ok(depth == 1),
                Kind::Sign(')') | Kind::End => return Ok(false),
                _ => {}
            }
        }
    }

    /// A list that begins `1,5*x` would be the unit ideal, which nobody writes that way.
    fn refuse_decimal_comma(&self) -> Result<()> {
        let rest = &self.lexer.source.text[self.lexer.token.at..];
        let unsigned = rest.strip_prefix('-').unwrap_or(rest);
        let after = unsigned.trim_start_matches(|c: char| c.is_ascii_digit());
        if after.len() < unsigned.len() && matches!(after.as_bytes(), [b',', b'0'..=b'9', ..]) {
            let cause = "this looks like a decimal comma: write a point, or a space after a comma that \
                         separates polynomials";
            return Err(Fault::new(cause).at(self.lexer.token.at));
        }
        Ok(())
    }

    pub(super) fn sum(&mut self) -> Result<Fraction> {
        let start = self.lexer.token.at;
        let mut sum = Sum::default();
        loop {
            let negative = self.lexer.signs()?;
            let at = self.lexer.token.at;
            let term = self.product()?;
            self.expander.add(&mut sum, term, negative).at(at)?;
            if !(self.lexer.sees('+') || self.lexer.sees('-')) {
                return self.expander.total(sum).at(start);
            }
        }
    }

    /// `*` may be left out in `2x`, `2(x+y)` and `(x+y)(x-y)`, where nothing else can be meant.
    fn product(&mut self) -> Result<Fraction> {
        let (mut last, mut divided) = (self.lexer.token.kind, false);
        let mut product = self.power()?;
        loop {
            let Token { kind, at, touches, .. } = self.lexer.token;
            let mut negative = false;
            match kind {
                Kind::Sign(sign @ ('*' | '/')) => {
                    self.lexer.advance()?;
                    (divided, negative) = (sign == '/', self.lexer.signs()?);
                }
                Kind::Name | Kind::Sign('(') if touches && last != Kind::Name => {
                    if divided {
                        let cause = "it is unclear whether this belongs to the divisor: write `*` before it";
                        return Err(Fault::new(cause).at(at));
                    }
                }
                _ => return Ok(product),
            }
            last = self.lexer.token.kind;
            let factor = self.power()?;
            let apply = if divided { Expander::div } else { Expander::mul };
            product = apply(&mut self.expander, &product, &factor).at(at)?;
            if negative {
                product = self.expander.negate(product).at(at)?;
            }
        }
    }

    fn power(&mut self) -> Result<Fraction> {
        let base = self.atom()?;
        if !self.lexer.eat('^')? {
            return Ok(base);
        }
        let closer = if self.lexer.sees('(') || self.lexer.sees('{') { self.lexer.open()? } else { None };
        if !number::is_integer(self.lexer.token.text) {
            return Err(self.lexer.expected("an exponent that is a whole number from 0"));
        }
        let Token { text, at, .. } = self.lexer.advance()?;
        let exponent = number::exponent(text, MAX_EXPONENT).at(at)?;
        if let Some(closer) = closer {
            self.lexer.expect(closer)?;
        }
        if self.lexer.sees('^') {
            let cause = "systems differ on a power of a power: add parentheses, as in (x^2)^3";
            return Err(Fault::new(cause).at(self.lexer.token.at));
        }
        self.expander.pow(&base, exponent).at(at)
    }

    fn atom(&mut self) -> Result<Fraction> {
        let Token { kind, text, at, .. } = self.lexer.token;
        let value = match kind {
            Kind::Name => match self.variables.get(text) {
                Some(&index) => Ok(Fraction::monomial(Monomial::variable(index))),
                None => Err(unknown_variable(text, self.ring)),
            },
            Kind::Number => self.number(text),
            Kind::Sign('(') => {
                self.lexer.enter()?;
                self.lexer.advance()?;
                let inner = self.sum()?;
                self.lexer.leave();
                self.lexer.take(Kind::Sign(')'), "an operator or `)`")?;
                return Ok(inner);
            }
            _ => return Err(self.lexer.expected("a number, a variable or `(`")),
        };
        let value = value.at(at)?;
        self.lexer.advance()?;
        Ok(value)
    }

    fn number(&mut self, text: &str) -> crate::Result<Fraction> {
        if number::is_integer(text) {
            return Ok(self.expander.integer(number::integer(text)?));
        }
        if let Some(start) = text.find(['e', 'E'])
            && let Some(name) = text[start..].split(['+', '-']).next()
            && self.is_variable(name)
        {
            return Err(Error::Input(format!(
                "this could be a power of ten or a multiple of the variable {name}: write `*` before {name}"
            )));
        }
        self.expander.rational(number::decimal(text)?)
    }
}

#[cold]
pub(super) fn unknown_variable(name: &str, ring: &Ring) -> Error {
    let starts_it = |variable: &&String| name.starts_with(variable.as_str());
    let hint = match ring.variables().iter().find(starts_it) {
        Some(_) => "; a product needs `*` and a power `^`",
        None => "",
    };
    let declared = excerpt(&ring.variables().join(", "));
    Error::Input(format!("unknown variable `{}`: the ring has {declared}{hint}", excerpt(name)))
}

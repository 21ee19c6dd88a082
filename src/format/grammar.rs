//! The grammar of the polynomials and points in a saved answer.
//!
//! ```text
//! polynomial = "0" | ["-"] term {("+" | "-") term}
//! term       = number | [number "*"] power {"*" power}
//! power      = variable ["^" number]
//! point      = coordinate {"," coordinate}
//! coordinate = "0" | ["-"] number ["/" number]
//! ```
//!
//! A number is positive, in decimal, with no zero in front. Spaces may stand between the parts, and no monomial comes
//! twice. Input files have comments, products without a sign and much else on which systems differ. Here there is only
//! what they all read alike, so what `verify` confirms is what anyone else will take the answer to say.

use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::poly::{Field, Monomial, RawPoly, TermOrder};
use crate::{Error, Result, Ring};

/// Reads the polynomials of one ring.
pub(super) struct Grammar<'a> {
    variables: FxHashMap<&'a str, usize>,
    field: Field,
}

impl<'a> Grammar<'a> {
    pub(super) fn new(ring: &'a Ring) -> Self {
        Self {
            variables: ring.variables().iter().map(String::as_str).zip(0..).collect(),
            field: ring.field(),
        }
    }

    /// The polynomial in grevlex, with the scale that it was written in.
    pub(super) fn polynomial(&self, text: &str) -> Result<RawPoly> {
        if text.trim_matches(' ') == "0" {
            return Ok(RawPoly::default());
        }
        let mut cursor = Cursor::new(text);
        let (mut terms, mut seen, mut negative) = (Vec::new(), FxHashSet::default(), cursor.eat('-'));
        loop {
            let start = cursor;
            let (monomial, size) = self.term(&mut cursor)?;
            if !seen.insert(monomial.clone()) {
                return Err(start.fault("an earlier term has the same monomial"));
            }
            terms.push((monomial, if negative { -size } else { size }));
            negative = cursor.eat('-');
            if !negative && !cursor.eat('+') {
                cursor.end("`+`, `-`, `*` or the end")?;
                return Ok(RawPoly::new(terms, TermOrder::GREVLEX, self.field));
            }
        }
    }

    fn term(&self, cursor: &mut Cursor) -> Result<(Monomial, IBig)> {
        let (start, mut size, mut factors) = (*cursor, IBig::ONE, Vec::new());
        if cursor.rest.starts_with(|first: char| first.is_ascii_digit()) {
            let digits = cursor.number()?;
            size = digits.parse().map_err(|error| start.fault(error))?;
            if !cursor.eat('*') {
                return Ok((Monomial::one(), size));
            }
        }
        loop {
            let name = cursor.word();
            let variable =
                *self.variables.get(name).ok_or_else(|| cursor.expected("a variable of the answer"))?;
            cursor.skip(name.len());
            // The monomial refuses an exponent that is too large.
            let exponent = if cursor.eat('^') { cursor.number()?.parse().unwrap_or(u64::MAX) } else { 1 };
            factors.push((variable, exponent));
            if !cursor.eat('*') {
                return Ok((Monomial::from_factors(factors).map_err(|error| start.fault(error))?, size));
            }
        }
    }
}

/// Fails unless the text is a point.
pub(super) fn check_point(text: &str) -> Result<()> {
    let mut cursor = Cursor::new(text);
    loop {
        if !cursor.eat('0') {
            cursor.eat('-');
            cursor.number()?;
            if cursor.eat('/') {
                cursor.number()?;
            }
        }
        if !cursor.eat(',') {
            return cursor.end("`,` or the end");
        }
    }
}

/// A place in a text, after any spaces.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Cursor<'a> {
    fn new(text: &'a str) -> Self {
        Self { text, rest: text.trim_start_matches(' ') }
    }

    fn skip(&mut self, bytes: usize) {
        self.rest = self.rest[bytes..].trim_start_matches(' ');
    }

    fn eat(&mut self, sign: char) -> bool {
        let found = self.rest.starts_with(sign);
        if found {
            self.skip(sign.len_utf8());
        }
        found
    }

    fn number(&mut self) -> Result<&'a str> {
        let digits = &self.rest[..self.rest.bytes().take_while(u8::is_ascii_digit).count()];
        if digits.is_empty() || digits.starts_with('0') {
            return Err(self.expected("a number that begins with a digit from 1 to 9"));
        }
        self.skip(digits.len());
        Ok(digits)
    }

    /// All up to the next space or operator outside brackets. The ring alone says which words are names.
    fn word(&self) -> &'a str {
        let mut depth = 0usize;
        let ends = |byte| {
            match byte {
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            depth == 0 && b" +-*^".contains(&byte)
        };
        &self.rest[..self.rest.bytes().position(ends).unwrap_or(self.rest.len())]
    }

    fn end(&self, wanted: &str) -> Result<()> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.expected(wanted)) }
    }

    #[cold]
    fn expected(&self, wanted: &str) -> Error {
        let next: String = self.rest.chars().take(20).collect();
        let found = if next.is_empty() { "the end".into() } else { format!("{next:?}") };
        self.fault(format!("expected {wanted}, but found {found}"))
    }

    #[cold]
    fn fault(&self, cause: impl std::fmt::Display) -> Error {
        let place = self.text[..self.text.len() - self.rest.len()].chars().count() + 1;
        Error::Input(format!("at character {place}, {cause}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::Notation;

    #[test]
    fn all_that_is_written_is_read_back() {
        let ring = Ring::new(["x", "x1", "x(1)", "x(1)(2)", "e", "α'", "x_1", "ideal"], 0).unwrap();
        let (grammar, notation) = (Grammar::new(&ring), Notation::plain(ring.variables()));
        let mut rng = fastrand::Rng::with_seed(10);
        for length in 0..200 {
            let term = |_| {
                let factors = (0..rng.usize(0..4)).map(|_| (rng.usize(..ring.len()), 1 << rng.u32(0..18)));
                let monomial = Monomial::from_factors(factors.collect::<Vec<_>>()).unwrap();
                (monomial, IBig::from(rng.i8(-3..=3)).pow(rng.usize(1..200)))
            };
            let poly = RawPoly::new((0..length % 9).map(term).collect(), TermOrder::GREVLEX, ring.field());
            assert_eq!(grammar.polynomial(&notation.polynomial(&poly)).unwrap(), poly);
        }
    }

    #[test]
    fn a_name_is_whatever_the_list_has() {
        let variables = ["_u[1]", "_u[1,-2]", "_u"].into_iter().zip(0..).collect();
        let poly = Grammar { variables, field: Field::Rational }.polynomial("_u[1,-2]^2*_u-3*_u[1]").unwrap();
        assert_eq!(Notation::plain(&["a", "b", "c"].map(String::from)).polynomial(&poly), "b^2*c-3*a");
    }

    #[test]
    fn nothing_is_read_on_which_systems_differ() {
        let ring = Ring::new(["a", "b"], 0).unwrap();
        let grammar = Grammar::new(&ring);
        assert_eq!(grammar.polynomial(" b + 1 * a^1 ").unwrap(), grammar.polynomial("a+b").unwrap());
        let texts = "|a+b//2|a+b#+a|a+b/*c*/|a--b|a+-b|a++b|+a|a\n+b|a\t+b|ab|a b|2a|a2|a**2|a^2^3|a^-1|a^02|a^(2)|\
                     010*a|0*a|1e1*a|1.0*a|2/2*a|a*2|2*3|2^3|1+2|a+a|(a)|a,|a;|a\u{2212}b|a\u{b7}b|a+\u{200b}b|a²|c|\
                     -|a^1048576|a^99999999999999999999|1_0*a|1 0*a";
        for text in texts.split('|') {
            assert!(grammar.polynomial(text).is_err(), "{text:?}");
        }
        check_point("0,-1/2, 30").unwrap();
        for text in "|1,|1 2|1:2|(1,2)|01,2|1/0|1/-2|--1|0.5|1e3|1,2//3|1,2#3|1/2/3".split('|') {
            assert!(check_point(text).is_err(), "{text:?}");
        }
    }
}

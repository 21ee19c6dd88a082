//! The tokens of the three syntaxes, read one at a time.

use super::fault::{Fault, Result};
use super::limits::MAX_NESTING;
use super::source::{Source, excerpt};
use super::syntax::Syntax;
use crate::Error;

/// The operators of several characters, each before those that it begins with.
const PLAIN_OPERATORS: &[&str] = &["..", "==", "!=", "<=", ">="];
const SINGULAR_OPERATORS: &[&str] = &["..", "==", "!=", "<=", ">=", "++", "--", "->", "::"];
const M2_OPERATORS: &[&str] = &[
    "===>", "<===", "<==>", "===", "=!=", "==>", "<==", "..<", "^**", "(*)", "..", "==", "!=", "<=", ">=",
    "=>", ":=", "->", "<-", "<<", ">>", "++", "**", "//", "||", "|-", "^^", "#?", ".?", "_*", "^*",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Digits, with any decimal point and power of ten.
    Number,
    Name,
    /// One token of Singular that begins with a digit, such as `2x2y`, `1/3z` or `1/3`.
    Monomial,
    /// A string in quotes.
    Text,
    /// One character, or the ASCII one that it stands for.
    Sign(char),
    /// An operator of several characters.
    Operator,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    /// The offset in bytes.
    pub(super) at: usize,
    /// Whether a line ends between the token before and this one.
    pub(super) starts_line: bool,
    /// Whether nothing at all stands between the token before and this one.
    pub(super) touches: bool,
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    pub(super) source: Source<'a>,
    pub(super) syntax: Syntax,
    /// The token that comes next.
    pub(super) token: Token<'a>,
    depth: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(source: Source<'a>, syntax: Syntax) -> Result<Self> {
        let token = Token { kind: Kind::End, text: "", at: 0, starts_line: true, touches: false };
        let mut lexer = Self { source, syntax, token, depth: 0 };
        lexer.advance()?;
        Ok(lexer)
    }

    /// A lexer for what stands between the quotation marks of `string`.
    pub(super) fn inside(&self, string: Token) -> Result<Self> {
        let mut lexer = self.clone();
        lexer.source.text = &self.source.text[..string.at + string.text.len() - 1];
        (lexer.token.at, lexer.token.text) = (string.at + 1, "");
        lexer.advance()?;
        Ok(lexer)
    }

    /// Takes the next token.
    pub(super) fn advance(&mut self) -> Result<Token<'a>> {
        let end = self.token.at + self.token.text.len();
        let (at, starts_line) = self.skip_blanks(end)?;
        let rest = &self.source.text[at..];
        let (kind, length) = match rest.chars().next() {
            None => (Kind::End, 0),
            Some(c) if self.begins_name(c) => (Kind::Name, self.name_length(rest)),
            Some('0'..='9') => self.number(rest),
            Some('.') if digits(rest, 1) > 1 => self.number(rest),
            Some('"') => (Kind::Text, self.text_length(at)?),
            Some('/') if self.syntax == Syntax::M2 && rest.starts_with("///") => {
                (Kind::Text, self.slashed_length(at)?)
            }
            Some(c) => self.operator(c, rest),
        };
        let next = Token { kind, text: &rest[..length], at, starts_line, touches: at == end };
        Ok(std::mem::replace(&mut self.token, next))
    }

    /// The token after the next.
    pub(super) fn second(&self) -> Result<Token<'a>> {
        let mut ahead = self.clone();
        ahead.advance()?;
        Ok(ahead.token)
    }

    pub(super) fn sees(&self, sign: char) -> bool {
        self.token.kind == Kind::Sign(sign)
    }

    /// Takes the next token if it is `sign`.
    pub(super) fn eat(&mut self, sign: char) -> Result<bool> {
        let found = self.sees(sign);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    /// Takes any run of `+` and `-`, and tells whether it negates.
    pub(super) fn signs(&mut self) -> Result<bool> {
        let mut negative = false;
        while self.sees('+') || self.sees('-') {
            negative ^= self.advance()?.kind == Kind::Sign('-');
        }
        Ok(negative)
    }

    /// Takes an opening bracket if one comes next, and gives the one that closes it.
    pub(super) fn open(&mut self) -> Result<Option<char>> {
        let Some(pair) =
            [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')].into_iter().find(|p| self.sees(p.0))
        else {
            return Ok(None);
        };
        self.advance()?;
        Ok(Some(pair.1))
    }

    pub(super) fn expect(&mut self, sign: char) -> Result<()> {
        if self.eat(sign)? { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    pub(super) fn take(&mut self, kind: Kind, what: &str) -> Result<Token<'a>> {
        if self.token.kind == kind { self.advance() } else { Err(self.expected(what)) }
    }

    /// The error for a next token that is not `what`.
    #[cold]
    pub(super) fn expected(&self, what: &str) -> Fault {
        let found = match self.token.kind {
            Kind::End => "the end of the input".into(),
            Kind::Sign(c) if !c.is_ascii_graphic() => format!("the character U+{:04X}", u32::from(c)),
            _ => format!("`{}`", excerpt(self.token.text)),
        };
        Fault::new(format!("expected {what}, but found {found}")).at(self.token.at)
    }

    /// Counts one level of recursion, until `leave`.
    pub(super) fn enter(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            let cause = format!("the nesting here is past the limit of {MAX_NESTING} levels");
            return Err(Fault::from(Error::Limit(cause)).at(self.token.at));
        }
        Ok(())
    }

    pub(super) fn leave(&mut self) {
        self.depth -= 1;
    }

    /// The offset of the next token, and whether a line ends before it. In Macaulay2, none ends in a comment.
    fn skip_blanks(&self, mut at: usize) -> Result<(usize, bool)> {
        let mut line_ends = false;
        loop {
            let rest = &self.source.text[at..];
            let block = |close: &str| match rest[2..].find(close) {
                Some(length) => Ok(length + 4),
                None => Err(Fault::new(format!("this comment is never closed by `{close}`")).at(at)),
            };
            let length = match (self.syntax, rest.as_bytes()) {
                (Syntax::Plain, [b'#', ..])
                | (Syntax::Plain | Syntax::Singular, [b'/', b'/', ..])
                | (Syntax::Singular | Syntax::M2, [b'#', b'!', ..])
                | (Syntax::M2, [b'-', b'-', ..]) => rest.find('\n').unwrap_or(rest.len()),
                (Syntax::Plain | Syntax::Singular, [b'/', b'*', ..]) => block("*/")?,
                (Syntax::M2, [b'-', b'*', ..]) => block("*-")?,
                // Older versions have these comments.
                (Syntax::M2, [b'{', b'*', ..]) => block("*}")?,
                (_, [b'!'..=b'~', ..]) => return Ok((at, line_ends)),
                _ => match rest.chars().next() {
                    // Zero-width spaces come with pasted text, and Ctrl-Z ends a DOS file.
                    Some(c) if c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}' | '\u{1a}') => {
                        c.len_utf8()
                    }
                    _ => return Ok((at, line_ends)),
                },
            };
            line_ends |=
                rest.as_bytes()[..if self.syntax == Syntax::M2 { 1 } else { length }].contains(&b'\n');
            at += length;
        }
    }

    fn begins_name(&self, c: char) -> bool {
        c.is_alphabetic() || matches!((self.syntax, c), (Syntax::Plain, '_') | (Syntax::Singular, '@' | '\''))
    }

    /// In Macaulay2 `_` is an operator. In the plain format, indices such as `(3)` or `[3]` belong to the name.
    fn name_length(&self, rest: &str) -> usize {
        let inside = |c: char| match c {
            '_' => self.syntax != Syntax::M2,
            '$' => self.syntax == Syntax::M2,
            '@' => self.syntax == Syntax::Singular,
            _ => c.is_alphanumeric() || c == '\'',
        };
        let mut end = rest.find(|c| !inside(c)).unwrap_or(rest.len());
        while self.syntax == Syntax::Plain && rest[end..].starts_with(['(', '[']) {
            let close = digits(rest, end + 1);
            let closer = if rest[end..].starts_with('(') { ')' } else { ']' };
            if close == end + 1 || !rest[close..].starts_with(closer) {
                break;
            }
            end = close + 1;
        }
        end
    }

    fn number(&self, rest: &str) -> (Kind, usize) {
        let whole = digits(rest, 0);
        let mut end = whole;
        if rest[end..].starts_with('.') && !rest[end..].starts_with("..") {
            end = digits(rest, end + 1);
        } else if self.syntax == Syntax::Singular {
            if let [b'e', b'+' | b'-', b'0'..=b'9', ..] = rest.as_bytes()[end..] {
                return (Kind::Number, digits(rest, end + 2));
            }
            if rest[end..].starts_with('/') && digits(rest, end + 1) > end + 1 {
                end = digits(rest, end + 1);
            }
            end += rest[end..].bytes().take_while(u8::is_ascii_alphanumeric).count();
            return (if end == whole { Kind::Number } else { Kind::Monomial }, end);
        }
        if rest[end..].starts_with(['e', 'E']) {
            let start = end + 1 + usize::from(rest[end + 1..].starts_with(['+', '-']));
            let stop = digits(rest, start);
            if stop > start && !rest[stop..].starts_with(|c: char| c.is_alphabetic() || c == '_') {
                end = stop;
            }
        }
        (Kind::Number, end)
    }

    fn text_length(&self, at: usize) -> Result<usize> {
        let bytes = &self.source.text.as_bytes()[at..];
        let mut end = 1;
        loop {
            match bytes.get(end) {
                Some(b'"') => return Ok(end + 1),
                Some(b'\\') => end += 2,
                Some(_) => end += 1,
                None => return Err(Fault::new("this quotation mark is never closed").at(at)),
            }
        }
    }

    /// Between `///`, an even run of slashes stands for slashes, and an odd one from three ends the text.
    fn slashed_length(&self, at: usize) -> Result<usize> {
        let (text, mut end) = (&self.source.text[at..], 3);
        while let Some(skipped) = text[end..].find("///") {
            let slashes = text[end + skipped..].bytes().take_while(|&byte| byte == b'/').count();
            end += skipped + slashes;
            if slashes % 2 == 1 {
                return Ok(end);
            }
        }
        Err(Fault::new("this text is never closed by `///`").at(at))
    }

    fn operator(&self, first: char, rest: &str) -> (Kind, usize) {
        if rest.as_bytes().get(1).is_some_and(u8::is_ascii_punctuation) {
            let operators = match self.syntax {
                Syntax::M2 => M2_OPERATORS,
                _ if rest.starts_with("**") => return (Kind::Sign('^'), 2),
                Syntax::Singular => SINGULAR_OPERATORS,
                Syntax::Plain => PLAIN_OPERATORS,
            };
            if let Some(operator) = operators.iter().find(|&operator| rest.starts_with(operator)) {
                return (Kind::Operator, operator.len());
            }
        }
        let sign = match first {
            '\u{2212}' | '\u{2010}'..='\u{2013}' => '-',
            '\u{b7}' | '\u{d7}' | '\u{22c5}' | '\u{2217}' => '*',
            '\u{27e8}' => '<',
            '\u{27e9}' => '>',
            other => other,
        };
        (Kind::Sign(sign), first.len_utf8())
    }
}

/// The end of the run of digits that begins at `from`.
pub(super) fn digits(text: &str, from: usize) -> usize {
    from + text.as_bytes()[from..].iter().take_while(|byte| byte.is_ascii_digit()).count()
}

//! Finds the end of a statement of Macaulay2, and what it may do.

use std::collections::HashMap;

use super::functions::FUNCTIONS;
use super::variables::LETTERS;
use super::words::{EXECUTING, IDEALS, KEYWORDS, RINGS, SEALED, TRANSPARENT, TYPES, UPSETTING};
use crate::format::read::fault::{Fault, Locate, Result, refuse};
use crate::format::read::lexer::{Kind, Lexer, Token};
use crate::format::read::script::effects::{Effects, Exposure, How, Statement, Word, is_among, not_run};

/// `is_ideal` tells whether a name holds an ideal.
pub(super) fn statement<'a>(lexer: &mut Lexer<'a>, is_ideal: &dyn Fn(&str) -> bool) -> Result<Statement<'a>> {
    let start = lexer.token.at;
    let mut scanner = Scanner {
        effects: Effects::default(),
        frame: Frame::default(),
        outer: Vec::new(),
        scopes: Vec::new(),
        locals: HashMap::new(),
        last: Token { kind: Kind::Sign(';'), text: ";", ..lexer.token },
        complete: false,
        awaited: 0,
        method: None,
        defines: false,
        is_ideal,
    };
    loop {
        let token = lexer.advance()?;
        if token.kind == Kind::End {
            return refuse("this statement is not complete at the end of the file").at(start);
        }
        scanner.token(token, lexer)?;
        let Token { kind, text, starts_line, .. } = lexer.token;
        let goes_on =
            scanner.awaited > 0 || !scanner.complete || matches!(text, "then" | "else" | "do" | "list");
        if scanner.outer.is_empty()
            && (matches!(kind, Kind::Sign(';') | Kind::End) || (starts_line && !goes_on))
        {
            break;
        }
    }
    let Scanner { mut effects, method, defines, .. } = scanner;
    Ok(match method {
        Some(name) if is_among(name, TYPES) || FUNCTIONS.contains(&name) => {
            return Err(not_run(":=", start).and(", and its method may change what any statement means"));
        }
        Some(name) if defines => Statement::Method(name, effects),
        None if defines => Statement::Function(effects.writes.remove(0), effects),
        _ => {
            method.into_iter().for_each(|name| effects.write(name, How::Bind { local: false, ideal: false }));
            Statement::Action(effects)
        }
    })
}

/// What is known inside one pair of brackets, or outside all.
#[derive(Default)]
struct Frame<'a> {
    closer: Option<char>,
    /// The names that an `=` would assign now, and whether anything has followed them.
    roots: Vec<&'a str>,
    compound: bool,
    /// The roots of the earlier clauses, for `(a, b) = ...`.
    earlier: Vec<&'a str>,
    /// Whether this is, or is within, the list of a ring's variables.
    in_ring: bool,
    /// Whether the value of an option is being read.
    in_option: bool,
    /// Whether this is within, or is now at, the argument of a function that gives no ring.
    within_seal: bool,
    sealed: bool,
}

struct Scanner<'a, 's> {
    effects: Effects<'a>,
    frame: Frame<'a>,
    outer: Vec<Frame<'a>>,
    /// The functions and `for` loops that are open: the depth of each, and its local names.
    scopes: Vec<(usize, Vec<&'a str>)>,
    /// How often each name is local.
    locals: HashMap<&'a str, usize>,
    last: Token<'a>,
    /// Whether the last token can end an expression.
    complete: bool,
    /// The `if`s, `for`s and `while`s outside all brackets whose body has not begun.
    awaited: usize,
    /// The first name on the left of a `:=` that installs a method.
    method: Option<&'a str>,
    /// Whether the statement is one assignment of a function.
    defines: bool,
    is_ideal: &'s dyn Fn(&str) -> bool,
}

impl<'a> Scanner<'a, '_> {
    fn token(&mut self, token: Token<'a>, lexer: &mut Lexer<'a>) -> Result<()> {
        let after_operand = std::mem::replace(&mut self.complete, false);
        match (token.kind, token.text) {
            (Kind::Name, _) => self.name(token, lexer)?,
            (Kind::Sign(opener @ ('(' | '[' | '{')), _) => self.open(opener, after_operand, lexer)?,
            (Kind::Sign(closer @ (')' | ']' | '}')), _) => {
                self.close(closer).at(token.at)?;
                lexer.leave();
            }
            (Kind::Sign(',' | ';'), _) => {
                self.close_scopes();
                self.frame.earlier.append(&mut self.frame.roots);
                self.frame.in_option = false;
                self.new_clause();
                self.defines &= !self.outer.is_empty();
            }
            (_, "=" | ":=") => self.assign(token.text == ":=", lexer)?,
            (_, "->") => {
                let writes = self.effects.writes.len() + usize::from(self.method.is_some());
                self.defines |= self.outer.is_empty()
                    && writes == 1
                    && !self.effects.conditional
                    && !self.effects.has_function;
                self.effects.has_function = true;
                self.new_clause();
            }
            (_, "=>" | ">>") => {
                self.frame.in_option = true;
                self.new_clause();
            }
            (_, "<-") => self.effects.upsets = Some(not_run(token.text, token.at)),
            (Kind::Number | Kind::Text, _) | (_, "!" | "~" | "_*" | "^*" | "(*)") => {
                (self.complete, self.frame.compound) = (true, true)
            }
            (_, "_" | "^" | "#" | ".") => self.frame.compound = true,
            _ => (self.frame.compound, self.frame.sealed) = (true, false),
        }
        self.last = token;
        Ok(())
    }

    fn new_clause(&mut self) {
        self.frame.roots.clear();
        (self.frame.compound, self.frame.sealed) = (false, false);
    }

    fn open(&mut self, opener: char, after_operand: bool, lexer: &mut Lexer<'a>) -> Result<()> {
        if opener == '(' {
            let (mut ahead, mut names) = (lexer.clone(), Vec::new());
            while ahead.token.kind == Kind::Name || ahead.sees(',') {
                names.push(ahead.advance()?.text);
            }
            if ahead.eat(')')? && ahead.token.text == "->" {
                self.open_scope(names);
            }
        }
        lexer.enter()?;
        let makes_ring = opener == '[' && after_operand;
        self.effects.changes_ring |= makes_ring;
        self.effects.yields_ring |= makes_ring && !self.frame.within_seal;
        let inner = Frame {
            closer: Some([')', ']', '}'][usize::from(opener == '[') + 2 * usize::from(opener == '{')]),
            in_ring: makes_ring || (self.frame.in_ring && !self.frame.in_option),
            within_seal: self.frame.within_seal || self.frame.sealed,
            ..Frame::default()
        };
        self.outer.push(std::mem::replace(&mut self.frame, inner));
        Ok(())
    }

    fn close(&mut self, closer: char) -> Result<()> {
        self.close_scopes();
        let outer = self.outer.pop().filter(|_| self.frame.closer == Some(closer));
        let outer = outer.ok_or_else(|| Fault::new(format!("this `{closer}` closes no bracket")))?;
        let mut inner = std::mem::replace(&mut self.frame, outer);
        if self.frame.roots.is_empty() && !self.frame.compound {
            inner.earlier.append(&mut inner.roots);
            (self.frame.roots, self.frame.compound) = (inner.earlier, inner.compound);
        } else {
            self.frame.compound = true;
        }
        self.complete = true;
        Ok(())
    }

    fn open_scope(&mut self, names: Vec<&'a str>) {
        names.iter().for_each(|name| *self.locals.entry(name).or_default() += 1);
        self.scopes.push((self.outer.len(), names));
    }

    /// Ends the functions and loops that began in the present brackets.
    fn close_scopes(&mut self) {
        while let Some((_, names)) = self.scopes.pop_if(|scope| scope.0 >= self.outer.len()) {
            names.iter().for_each(|name| *self.locals.entry(name).or_default() -= 1);
        }
    }

    fn is_local(&self, name: &str) -> bool {
        self.locals.get(name).is_some_and(|&count| count > 0)
    }

    fn name(&mut self, token: Token<'a>, lexer: &mut Lexer<'a>) -> Result<()> {
        let (Token { text, at, .. }, next) = (token, lexer.token);
        self.complete = true;
        if matches!(self.last.text, "." | ".?") {
            self.effects.yields_ring |=
                !self.frame.within_seal && !self.frame.sealed && !matches!(text, "dd" | "generators");
            return Ok(());
        }
        if is_among(text, KEYWORDS) {
            self.keyword(text, next);
            return Ok(());
        }
        if next.text == "->" {
            self.open_scope(vec![text]);
        }
        self.frame.compound |= !self.frame.roots.is_empty();
        if self.frame.roots.is_empty() {
            self.frame.roots.push(text);
        }
        match text {
            _ if self.is_local(text) => {}
            "symbol" | "global" | "local" | "getSymbol" | "threadVariable" => self.quote(text, lexer)?,
            "use" => (self.effects.changes_ring, self.effects.yields_ring) = (true, true),
            "end" | "exit" | "quit" => self.effects.ends = Some(at),
            _ if is_among(text, EXECUTING) => self.effects.executes = Some(not_run(text, at)),
            _ if is_among(text, UPSETTING) => {
                (self.effects.upsets, self.effects.loads) = (Some(not_run(text, at)), true)
            }
            _ if matches!(next.text, "=" | ":=") && !self.frame.compound => {}
            _ => self.mention(token, lexer)?,
        }
        Ok(())
    }

    fn keyword(&mut self, word: &'a str, next: Token<'a>) {
        let outside = usize::from(self.outer.is_empty());
        match word {
            "if" | "for" | "while" => self.awaited += outside,
            "then" | "do" | "list" => self.awaited = self.awaited.saturating_sub(outside),
            // A function that is the whole statement does not end at its own `else`.
            "else" if !(self.defines && self.outer.is_empty()) => self.close_scopes(),
            _ => {}
        }
        if word == "for" {
            self.open_scope(vec![next.text]);
        }
        self.effects.conditional |= !matches!(word, "time" | "elapsedTime");
        self.complete = matches!(word, "break" | "continue" | "return");
        self.new_clause();
    }

    /// The token after `symbol` is a name, and not its value.
    fn quote(&mut self, word: &str, lexer: &mut Lexer<'a>) -> Result<()> {
        if word == "getSymbol" && lexer.token.kind != Kind::Text {
            return Ok(());
        }
        let name = lexer.advance()?.text.trim_matches('"');
        let is_local = self.is_local(name);
        match self.scopes.last_mut().filter(|_| word == "local") {
            Some(scope) => {
                scope.1.push(name);
                *self.locals.entry(name).or_default() += 1;
            }
            None if word == "symbol" && is_local => {}
            None => self.effects.write(name, How::Quoted),
        }
        Ok(())
    }

    fn mention(&mut self, Token { text, at, .. }: Token<'a>, lexer: &Lexer<'a>) -> Result<()> {
        let next = lexer.token;
        let is_called = matches!(next.kind, Kind::Name | Kind::Number | Kind::Text | Kind::Sign('(' | '{'))
            && !is_among(next.text, KEYWORDS);
        let is_listed = self.frame.in_ring && !self.frame.in_option && next.text != "=>";
        if is_listed {
            self.list_variables(text, is_called, lexer)?;
        }
        let hidden = self.frame.within_seal || self.frame.sealed || self.last.text == "_" || next.text == "^";
        let seals = is_among(text, SEALED) || is_among(text, IDEALS);
        let gives_ring = is_among(text, RINGS);
        self.frame.sealed |= seals;
        self.effects.yields_ring |= gives_ring && !hidden;
        let is_plain = is_listed || self.frame.in_option || matches!(next.text, "=>" | "_");
        let strange = !(seals || gives_ring || is_among(text, TRANSPARENT)) && (is_called || !is_plain);
        let exposure = match next.text {
            _ if hidden || self.frame.in_ring => Exposure::None,
            "_" => Exposure::Parts,
            _ => Exposure::Whole,
        };
        self.effects.mention(text, Word { at, strange, exposure });
        Ok(())
    }

    /// A name in the brackets of a ring, which may also begin a range of letters.
    fn list_variables(&mut self, name: &'a str, is_called: bool, lexer: &Lexer<'a>) -> Result<()> {
        let letters = match (name, lexer.token.text) {
            ("vars", _) => 0..LETTERS.len(),
            (_, ".." | "..<") if name.len() == 1 && self.last.text != "_" => {
                let last = Some(lexer.second()?.text).filter(|last| last.len() == 1);
                let ends = LETTERS.find(name).zip(last.and_then(|last| LETTERS.find(last)));
                ends.map_or(0..0, |(first, last)| first..last + 1)
            }
            _ => 0..0,
        };
        letters.for_each(|i| self.effects.write(&LETTERS[i..=i], How::Quoted));
        if !is_called {
            self.effects.write(name, How::Listed);
        }
        Ok(())
    }

    fn assign(&mut self, local: bool, lexer: &Lexer<'a>) -> Result<()> {
        let mut ahead = lexer.clone();
        for _ in 0..8 {
            if matches!(ahead.token.text, "(" | "time" | "elapsedTime") {
                ahead.advance()?;
            }
        }
        let head = ahead.advance()?.text;
        let is_part = matches!(ahead.token.text, "_" | "_*" | "==" | "." | "#");
        let ideal = !self.frame.compound && (is_among(head, IDEALS) || (!is_part && (self.is_ideal)(head)));
        let roots = std::mem::take(&mut self.frame.roots);
        let installs = local && self.frame.compound;
        let local = local && !installs;
        if installs && self.outer.is_empty() && self.scopes.is_empty() {
            self.method = self.method.or(roots.first().copied());
        } else if let Some(scope) = self.scopes.last_mut().filter(|_| local) {
            roots.iter().for_each(|name| *self.locals.entry(name).or_default() += 1);
            scope.1.extend(roots);
        } else {
            for name in roots {
                if !self.is_local(name) {
                    self.effects.write(name, How::Bind { local, ideal });
                }
            }
        }
        self.new_clause();
        Ok(())
    }
}

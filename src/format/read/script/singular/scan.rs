//! Finds the end of a statement of Singular, and what it may do.

use super::words::{COMMON, KEEP_A_RING, LIBRARIES, UPSETTING};
use crate::format::read::fault::{Fault, Locate, Result, refuse};
use crate::format::read::lexer::{Kind, Lexer, Token};
use crate::format::read::script::effects::{Effects, How, Statement, Word, Write, is_among, not_run};
use crate::format::read::script::passing::{FREE_TYPES, RING_TYPES};

/// Words that another name can follow without being declared.
const KEYWORDS: &str = "and div else example help mod not or parameter return setring static type";

pub(super) fn statement<'a>(lexer: &mut Lexer<'a>) -> Result<Statement<'a>> {
    let mut scanner = Scanner::default();
    // After a syntax error Singular may drop the next statement too.
    if matches!(lexer.token.kind, Kind::Sign('*' | '/' | '+' | '^' | ',' | '=')) {
        return Err(lexer.expected("a statement"));
    }
    if lexer.token.text == "static" {
        lexer.advance()?;
    }
    match (lexer.token.text, lexer.second()?) {
        ("proc", Token { kind: Kind::Name, text: name, .. }) => {
            let write = Write { name, how: How::Declare("proc"), indexed: false };
            scanner.procedure(lexer)?;
            Ok(Statement::Function(write, scanner.effects))
        }
        ("example", _) => scanner.run(lexer).map(|()| Statement::Action(Effects::default())),
        _ => scanner.run(lexer).map(|()| Statement::Action(scanner.effects)),
    }
}

/// A name that a procedure has declared.
struct Local<'a> {
    name: &'a str,
    /// The depth of the block after which it may not exist.
    block: usize,
    in_ring: bool,
}

#[derive(Default)]
struct Scanner<'a> {
    effects: Effects<'a>,
    closers: Vec<char>,
    blocks: usize,
    /// The depth of brackets at which the present clause stands.
    base: usize,
    /// The names of the clause that an `=` would assign, each with whether it has indices.
    targets: Vec<(&'a str, bool)>,
    /// What the clause does to the names that follow, if it is a declaration or a `kill`.
    listing: Option<How>,
    /// Whether the clause has had a token, and whether it began with a bracket.
    begun: bool,
    enclosed: bool,
    in_procedure: bool,
    locals: Vec<Local<'a>>,
    /// The assignments to local objects of a ring, which reach global ones if a loop changes the ring.
    shielded: Vec<Write<'a>>,
}

impl<'a> Scanner<'a> {
    fn procedure(&mut self, lexer: &mut Lexer<'a>) -> Result<()> {
        let start = lexer.advance()?.at;
        lexer.advance()?;
        if lexer.sees('=') {
            self.effects.executes = Some(not_run("proc", start));
            return self.run(lexer);
        }
        let mut in_list = lexer.sees('(');
        let mut in_ring = true;
        while !lexer.sees('{') && (in_list || !lexer.sees(';') || lexer.second()?.kind == Kind::Sign('{')) {
            let Token { kind, text, at, .. } = lexer.advance()?;
            match kind {
                Kind::End => return refuse("this procedure has no body").at(start),
                Kind::Sign(')') => in_list = false,
                Kind::Name if in_list && text == "alias" => self.effects.upsets = Some(not_run(text, at)),
                Kind::Name if in_list && lexer.token.kind == Kind::Name => {
                    in_ring = !FREE_TYPES.contains(&text)
                }
                Kind::Name if in_list => self.locals.push(Local { name: text, block: 0, in_ring }),
                _ => {}
            }
        }
        self.in_procedure = true;
        self.run(lexer)
    }

    /// Takes the tokens up to a `;` or the end of a block, outside all brackets.
    fn run(&mut self, lexer: &mut Lexer<'a>) -> Result<()> {
        let (start, floor) = (lexer.token.at, self.closers.len());
        while self.closers.len() > floor
            || !(lexer.sees(';') || lexer.sees('$') || lexer.token.kind == Kind::End)
        {
            let token = lexer.advance()?;
            let blank = &lexer.source.text[token.at + token.text.len()..lexer.token.at];
            // Singular finds the end of a block without regard to such comments.
            if self.blocks > 0 && hides_a_bracket(blank) {
                return refuse("Singular misreads a block with a brace or a quotation mark in `/* */`")
                    .at(token.at);
            }
            if token.kind == Kind::End {
                return refuse("a bracket in this statement is never closed").at(start);
            }
            self.token(token, lexer)?;
            if token.kind == Kind::Sign('}') && self.closers.len() == floor {
                break;
            }
        }
        Ok(())
    }

    fn token(&mut self, token: Token<'a>, lexer: &mut Lexer<'a>) -> Result<()> {
        let first = !std::mem::replace(&mut self.begun, true);
        match token.kind {
            Kind::Name => self.name(token, first, lexer)?,
            Kind::Sign(opener @ ('(' | '[' | '{')) => {
                lexer.enter()?;
                self.closers
                    .push([')', ']', '}'][usize::from(opener == '[') + 2 * usize::from(opener == '{')]);
                self.enclosed |= first;
                if opener == '{' {
                    (self.blocks, self.effects.conditional) = (self.blocks + 1, true);
                    self.new_clause();
                }
            }
            Kind::Sign(closer @ (')' | ']' | '}')) => {
                if self.closers.pop() != Some(closer) {
                    return Err(Fault::new(format!("this `{closer}` closes no bracket")).at(token.at));
                }
                lexer.leave();
                if closer == '}' {
                    self.blocks -= 1;
                    self.locals.truncate(self.locals.partition_point(|local| local.block <= self.blocks));
                }
                if self.closers.len() < self.base {
                    self.new_clause();
                }
            }
            Kind::Sign(';') => self.new_clause(),
            Kind::Sign('=') => self.assign(),
            Kind::Operator if matches!(token.text, "++" | "--") => self.assign(),
            Kind::Operator if token.text == "->" => self.effects.has_function = true,
            Kind::Sign('`') => self.effects.executes = Some(not_run(token.text, token.at)),
            Kind::Sign('<') if first => {
                (self.effects.upsets, self.effects.loads) = (Some(not_run("<", token.at)), true)
            }
            _ => {}
        }
        Ok(())
    }

    fn new_clause(&mut self) {
        (self.base, self.listing, self.begun, self.enclosed) = (self.closers.len(), None, false, false);
        self.targets.clear();
    }

    fn name(&mut self, token: Token<'a>, first: bool, lexer: &mut Lexer<'a>) -> Result<()> {
        let Token { text, at, .. } = token;
        let (called, names_next) = (lexer.sees('('), lexer.token.kind == Kind::Name);
        let kind = RING_TYPES.iter().chain(FREE_TYPES).chain(&["def", "list"]).find(|&&kind| kind == text);
        match text {
            "for" if called => {
                self.token(lexer.advance()?, lexer)?;
                self.new_clause();
            }
            "execute" => return self.execute(token, lexer),
            "LIB" | "load" => {
                let name = if called { lexer.second()? } else { lexer.token }.text.trim_matches('"');
                self.effects.loads |= !is_among(name.strip_suffix(".lib").unwrap_or(name), LIBRARIES);
            }
            "quit" | "exit" => self.effects.ends = Some(at),
            "return" | "RETURN" if !self.in_procedure => self.effects.ends = Some(at),
            "setring" => self.move_to_a_ring(),
            "kill" => self.listing = Some(How::Kill),
            "export" | "exportto" | "importfrom" => {
                (self.listing, self.enclosed) = (Some(How::Declare("export")), true)
            }
            _ if is_among(text, UPSETTING) => self.effects.upsets = Some(not_run(text, at)),
            _ if is_among(text, KEEP_A_RING) => self.effects.changes_ring = true,
            // Any other word before a name is a type of the file's own.
            _ if (names_next && (kind.is_some() || (first && !is_among(text, KEYWORDS)))) => {
                self.listing = Some(How::Declare(kind.copied().unwrap_or("def")));
                self.effects.has_function |= text == "proc";
                if matches!(text, "ring" | "qring") {
                    self.move_to_a_ring();
                }
                self.targets.clear();
            }
            _ => {
                if self.closers.len() <= self.base + usize::from(self.enclosed) {
                    match self.listing {
                        Some(how) => return self.list(Write { name: text, how, indexed: called }, at),
                        None => self.targets.push((text, called)),
                    }
                }
                if self.local(text).is_none() {
                    let strange = called && !is_among(text, COMMON);
                    self.effects.mention(text, Word { at, strange, ..Word::default() });
                }
            }
        }
        Ok(())
    }

    /// A plain string is scanned as the block that it is. Any other may hold anything.
    fn execute(&mut self, word: Token, lexer: &mut Lexer<'a>) -> Result<()> {
        let mut ahead = lexer.clone();
        let [open, string, close] = [ahead.advance()?, ahead.advance()?, ahead.advance()?];
        if (open.text, string.kind, close.text) != ("(", Kind::Text, ")") || string.text.contains('\\') {
            self.effects.executes = Some(not_run(word.text, word.at));
            return Ok(());
        }
        let mut inner = lexer.inside(string)?;
        self.effects.conditional = true;
        while inner.token.kind != Kind::End {
            self.new_clause();
            self.run(&mut inner)?;
            if inner.sees('$') {
                self.effects.ends = Some(word.at);
            }
            if inner.sees(';') || inner.sees('$') {
                inner.advance()?;
            }
        }
        self.new_clause();
        Ok(())
    }

    fn local(&self, name: &str) -> Option<&Local<'a>> {
        // A name that is missed here only counts as global.
        self.locals.iter().rev().take(1024).find(|local| local.name == name)
    }

    /// A procedure gives the ring back when it returns, but until then other objects have its names.
    fn move_to_a_ring(&mut self) {
        self.effects.moves = true;
        self.effects.changes_ring |= !self.in_procedure;
        self.locals.retain(|local| !local.in_ring);
        if self.blocks > 1 {
            self.effects.writes.append(&mut self.shielded);
        }
    }

    /// A name in a declaration, or after `kill` or `export`.
    fn list(&mut self, write: Write<'a>, at: usize) -> Result<()> {
        match write.how {
            How::Declare("export") => {
                self.effects.mention(write.name, Word { at, ..Word::default() });
                self.effects.writes.push(Write { how: How::Declare("def"), ..write });
            }
            How::Declare(kind) if self.in_procedure => {
                let local =
                    Local { name: write.name, block: self.blocks, in_ring: !FREE_TYPES.contains(&kind) };
                self.locals.extend(Some(local).filter(|_| !write.indexed));
            }
            How::Kill if self.local(write.name).is_some() && !write.indexed => {
                let place = self.locals.iter().rposition(|local| local.name == write.name);
                place.map(|place| self.locals.remove(place));
            }
            _ => self.effects.writes.push(write),
        }
        Ok(())
    }

    fn assign(&mut self) {
        // A declaration whose right side fails leaves no name behind.
        self.effects.conditional |= self.listing.take().is_some();
        for (name, indexed) in std::mem::take(&mut self.targets) {
            let write = Write { name, how: How::Assign, indexed };
            match self.local(name).filter(|_| !indexed) {
                Some(local) if local.in_ring => self.shielded.push(write),
                Some(_) => {}
                None => self.effects.writes.push(write),
            }
        }
    }
}

/// Whether a `/* */` comment in this blank text has a brace or an odd quotation mark.
fn hides_a_bracket(blank: &str) -> bool {
    if !blank.contains("/*") {
        return false;
    }
    let seen = || blank.lines().flat_map(|line| line.split("//").next()).flat_map(str::chars);
    let count = |sign| seen().filter(|&c| c == sign).count();
    count('{') != count('}') || count('"') % 2 == 1
}

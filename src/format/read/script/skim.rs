//! Statements that only show something.

use super::super::lexer::{Kind, Token};
use super::super::source::excerpt;
use super::Interpreter;
use crate::{Error, Result};

/// Words that change no ring and no value. Any other word could name a procedure that does.
const SINGULAR: &str = "basering betti degree deg dim dbprint eliminate facstd groebner hilb homog \
    intersect jacob kbase lead listvar minAssGTZ minbase mres mult ncols nrows nvars primdecGTZ print printf \
    quotient radical reduce res rtimer sat size slimgb std string subst syz timer typeof vdim";
const M2: &str = "assert betti codim decompose degree degrees describe dim eliminate elapsedTime endl entries \
    flatten gb genus hilbertFunction hilbertPolynomial hilbertSeries intersect isHomogeneous isPrime jacobian \
    leadTerm mingens minimalPrimes net netList numgens oo primaryDecomposition print radical res resolution \
    ring saturate tex time toExternalString toString trim";

impl Interpreter<'_> {
    /// Passes over a statement that assigns nothing and uses only words that are known to be harmless.
    pub(super) fn skim(&mut self) -> Result<()> {
        let first = self.lexer.token;
        self.pass_over(|this, token| {
            let harmless = match token.kind {
                Kind::Name => this.is_harmless(token.text),
                Kind::Sign('[') => !this.is_m2(),
                Kind::Sign('{') => this.is_m2(),
                Kind::Sign(sign) => !matches!(sign, '=' | '`'),
                Kind::Pair => !matches!(token.text, "++" | "--" | "->" | "<-"),
                _ => true,
            };
            if harmless {
                Ok(())
            } else {
                Err(this.not_understood(if token.kind == Kind::Name { token } else { first }))
            }
        })
    }

    /// Takes the tokens up to the end of the statement, each of which `check` must accept.
    pub(super) fn pass_over(&mut self, check: impl Fn(&Self, Token) -> Result<()>) -> Result<()> {
        loop {
            check(self, self.lexer.token)?;
            match self.lexer.token.kind {
                Kind::Sign('(' | '[' | '{') => self.brackets += 1,
                Kind::Sign(')' | ']' | '}') if self.brackets > 0 => self.brackets -= 1,
                Kind::Sign(')' | ']' | '}') => return Err(self.lexer.expected("the end of the statement")),
                _ => {}
            }
            self.lexer.advance()?;
            if self.lexer.token.kind == Kind::End || self.lexer.sees(';') || !self.continues() {
                return if self.brackets == 0 {
                    Ok(())
                } else {
                    Err(self.lexer.expected("a closing bracket"))
                };
            }
        }
    }

    fn is_harmless(&self, name: &str) -> bool {
        let is_stem =
            |variable: &String| variable.strip_prefix(name).is_some_and(|s| s.starts_with(['_', '(']));
        self.scope.bound(name).is_some()
            || self.scope.variable(name).is_some()
            || self.is_function(name)
            || if self.is_m2() { M2 } else { SINGULAR }.split(' ').any(|word| word == name)
            || self.scope.ring().is_ok_and(|ring| ring.variables().iter().any(is_stem))
    }

    pub(super) fn not_understood(&self, token: Token) -> Error {
        let cause = format!(
            "this use of `{}` is not understood and could change the ideal; only declarations of rings, \
             polynomials, ideals and matrices are read",
            excerpt(token.text)
        );
        self.lexer.source.error(token.at, cause)
    }
}

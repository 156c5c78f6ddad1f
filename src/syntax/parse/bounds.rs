//! The bounds of an operator: `[a,b]`, `[n]`, `^n` and raised digits. Each is a constant term.

use super::Parser;
use super::operators::{Level, Operator};
use crate::syntax::build::{Interval, Operand, distance};
use crate::syntax::error::Fault;
use crate::syntax::lex::{Kind, superscript_digit};

impl Parser<'_, '_> {
    pub(super) fn interval(&mut self) -> Result<Interval, Fault> {
        let start = self.expect(Kind::OpenBracket, "an interval such as `[0,3]`")?;
        let from = self.bound()?;
        if !matches!(self.token.kind, Kind::Comma | Kind::Colon | Kind::Dots) {
            return Err(self.expected("`,` and an upper bound"));
        }
        self.advance()?;
        let is_unbounded = self.token.kind == Kind::Infinity
            || (self.is_word("inf") && !self.builder.scope.is_declared("inf"));
        let to = if is_unbounded { self.advance().map(|_| None)? } else { Some(self.bound()?) };
        let end = if is_unbounded && self.token.kind == Kind::Close {
            self.advance()?
        } else {
            self.expect(Kind::CloseBracket, "`]`")?
        };
        match to {
            Some(to) if !self.builder.is_idle => Interval::new(from, to, start.to(end)),
            _ => Ok(Interval::unbounded(from)),
        }
    }

    /// Reads the `[!]` of `X[!]`.
    pub(super) fn strong_next(&mut self) -> Result<Operator, Fault> {
        self.advance()?;
        self.advance()?;
        self.expect(Kind::CloseBracket, "`]`").map(|_| Operator::Shift(1))
    }

    /// How far an `X` or a `Y` goes.
    pub(super) fn distance(&mut self) -> Result<i64, Fault> {
        let distance = if self.accept(Kind::OpenBracket)? {
            let distance = self.bound()?;
            self.expect(Kind::CloseBracket, "`]`")?;
            distance
        } else {
            self.accept(Kind::Caret)?;
            let (text, place) = (self.text(), self.token.place);
            let power = match self.token.kind {
                Kind::Superscript => {
                    let digits: String = text.chars().filter_map(superscript_digit).collect();
                    self.builder.number(&digits, place)?
                }
                Kind::Number => self.builder.number(text, place)?,
                _ if self.lexer.is_declarable(self.token) => {
                    self.builder.name(&super::name_of(self.token, self.lexer.text), place)?
                }
                _ => return Err(self.expected("a number of instants, as in `X^2 x` or `Y^2 x`")),
            };
            self.advance()?;
            self.instants(power)?
        };
        Ok(distance as i64)
    }

    fn bound(&mut self) -> Result<u64, Fault> {
        let bound = self.inner(Level::Parenthesis)?;
        self.instants(bound)
    }

    fn instants(&mut self, bound: Operand) -> Result<u64, Fault> {
        let help = "a bound is a number, or a name defined as in `const N = 5;`";
        let value = self.builder.as_constant(bound).map_err(|fault| fault.help(help))?;
        if self.builder.is_idle { Ok(0) } else { distance(&value, bound.place) }
    }
}

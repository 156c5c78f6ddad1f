//! Formulas and terms by operator precedence (Dijkstra's shunting yard), with one explicit stack.

use super::Parser;
use super::operators::{Level, Operator, Waiting, link};
use super::stack::Stack;
use crate::logic::{Binary, FormulaId, Relation};
use crate::syntax::build::{Arithmetic, Division, Operand, Shift};
use crate::syntax::error::Fault;
use crate::syntax::lex::{Kind, infix_word};
use crate::syntax::limits::MAX_DEPTH;

/// What goes on after an operand.
#[derive(Clone, Copy)]
enum Sequel {
    Infix(Binary),
    Relation(Relation),
    Arithmetic(Arithmetic),
    Divide(Division),
    In,
    Question,
}

impl Parser<'_, '_> {
    pub(super) fn formula(&mut self) -> Result<FormulaId, Fault> {
        let operand = self.expression()?;
        let formula = self.builder.as_formula(operand)?;
        self.builder.release_expressions();
        Ok(formula)
    }

    /// Reads a formula or a term, up to the first token that cannot continue it.
    pub(super) fn expression(&mut self) -> Result<Operand, Fault> {
        self.expression_from(Level::Parenthesis)
    }

    /// Reads an expression inside another, up to an operator that is looser than `floor`.
    pub(super) fn inner(&mut self, floor: Level) -> Result<Operand, Fault> {
        if self.depth == MAX_DEPTH {
            let message = format!(
                "indices, bounds, arguments, conditions and quantifiers nest deeper than the limit of {MAX_DEPTH}"
            );
            return Err(Fault::new(self.token.place, message).help("name an inner part with `let`"));
        }
        self.depth += 1;
        let operand = self.expression_from(floor)?;
        self.depth -= 1;
        Ok(operand)
    }

    fn expression_from(&mut self, floor: Level) -> Result<Operand, Fault> {
        let mut stack = Stack::default();
        let mut operand = self.operand(&mut stack)?;
        loop {
            if self.token.kind == Kind::Prime {
                let place = self.advance()?;
                operand = self.builder.shift(Shift::Strong, 1, operand, place)?;
                continue;
            } else if self.token.kind == Kind::Close
                && (stack.is_in_parentheses() || self.depth == 0)
            {
                operand = self.close(operand, &mut stack)?;
                continue;
            }
            let sequel =
                self.sequel().filter(|&(_, level)| level >= floor || stack.is_in_parentheses());
            let Some((sequel, level)) = sequel else { return self.end_expression(operand, stack) };
            let left = self.reduce(level, operand, &mut stack)?;
            let mut holding = |operator| {
                Ok(Waiting { operator, level, start: left.place, place: self.advance()? })
            };
            let waiting = match sequel {
                Sequel::Arithmetic(operator) => holding(Operator::Arithmetic(left, operator))?,
                Sequel::Divide(division) => holding(Operator::Divide(left, division))?,
                Sequel::Infix(operator) => self.infix(operator, level, left, &stack)?,
                Sequel::Relation(relation) => self.comparison(relation, left, &mut stack)?,
                Sequel::Question => self.question(left)?,
                Sequel::In => {
                    operand = self.membership(left)?;
                    continue;
                }
            };
            stack.push(waiting)?;
            operand = self.operand(&mut stack)?;
        }
    }

    fn sequel(&self) -> Option<(Sequel, Level)> {
        let infix =
            |operator| (Sequel::Infix(operator), Level::of_infix(operator, self.is_black()));
        Some(match (self.token.kind, self.text()) {
            (Kind::Infix(operator), _) => infix(operator),
            (Kind::Relation(relation), _) => (Sequel::Relation(relation), Level::Comparison),
            (Kind::Diamond, _) => (Sequel::Relation(Relation::Ne), Level::Comparison),
            (Kind::Arithmetic(operator), _) => {
                (Sequel::Arithmetic(operator), Level::of_arithmetic(operator))
            }
            _ if self.is_black() => return None,
            (Kind::Percent, _) | (Kind::Word, "mod") => {
                (Sequel::Divide(Division::Remainder), Level::Product)
            }
            (Kind::Word, "div") => (Sequel::Divide(Division::Quotient), Level::Product),
            (Kind::Word, "in") => (Sequel::In, Level::Comparison),
            (Kind::Word, word) => infix(infix_word(word)?),
            (Kind::Question, _) => (Sequel::Question, Level::Choice),
            _ => return None,
        })
    }

    /// Applies the waiting operators that go before one of level `next`.
    fn reduce(
        &mut self,
        next: Level,
        mut operand: Operand,
        stack: &mut Stack,
    ) -> Result<Operand, Fault> {
        while let Some(waiting) = stack.pop_if(|level| level.goes_before(next, self.is_black())) {
            self.note_foreign_reduction(&waiting, operand, next);
            operand = waiting.apply(operand, self.builder)?;
        }
        Ok(operand)
    }

    fn infix(
        &mut self,
        operator: Binary,
        level: Level,
        operand: Operand,
        stack: &Stack,
    ) -> Result<Waiting, Fault> {
        self.note_foreign_grouping(operator, stack.innermost());
        let left = self.builder.as_formula(operand)?;
        if !stack.holds_terms() && self.depth == 0 {
            self.builder.release_expressions();
        }
        let place = self.advance()?;
        let operator = match (operator, self.token.kind) {
            (
                Binary::Until | Binary::Release | Binary::Since | Binary::Trigger,
                Kind::OpenBracket,
            ) => Operator::Within(left, operator, self.interval()?),
            _ => Operator::Infix(left, operator),
        };
        Ok(Waiting { operator, level, start: operand.place, place: place.to(self.previous.place) })
    }

    fn comparison(
        &mut self,
        relation: Relation,
        middle: Operand,
        stack: &mut Stack,
    ) -> Result<Waiting, Fault> {
        let level = Level::Comparison;
        self.note_foreign_comparison();
        let (links, start) = match stack.pop_if(|waiting| waiting == level) {
            Some(Waiting { operator: Operator::Compare(left, earlier, links), start, .. }) => {
                (Some(link(self.builder, links, left, earlier, middle)?), start)
            }
            _ => (None, middle.place),
        };
        let operator = Operator::Compare(middle, relation, links);
        Ok(Waiting { operator, level, start, place: self.advance()? })
    }

    /// Reads `? first :`.
    fn question(&mut self, condition: Operand) -> Result<Waiting, Fault> {
        let (start, condition) = (condition.place, self.builder.as_formula(condition)?);
        let place = self.advance()?;
        let first = self.inner(Level::Parenthesis)?;
        self.expect(Kind::Colon, "`:` and the other branch")?;
        Ok(Waiting {
            operator: Operator::Else(condition, first),
            level: Level::Choice,
            start,
            place,
        })
    }

    fn close(&mut self, operand: Operand, stack: &mut Stack) -> Result<Operand, Fault> {
        let inner = self.reduce(Level::Parenthesis, operand, stack)?;
        let Some(open) = stack.pop_if(|_| true) else {
            return Err(Fault::new(self.token.place, "this `)` closes nothing")
                .help("remove it, or add the `(` that it belongs to"));
        };
        let place = inner.place.to(self.advance()?);
        open.apply(Operand { place, ..inner }, self.builder)
    }

    fn end_expression(&mut self, operand: Operand, mut stack: Stack) -> Result<Operand, Fault> {
        use Kind::{CloseBrace, CloseBracket, Comma, End, Semicolon};
        let ends_inner = self.sequel().is_some()
            || matches!(self.token.kind, Kind::Close | Kind::Colon | Kind::Dots)
            || self.is_word("then")
            || self.is_word("else");
        if !(matches!(self.token.kind, End | Semicolon | Comma | CloseBrace | CloseBracket)
            || (ends_inner && self.depth > 0))
        {
            return Err(self.missing_operator());
        }
        let operand = self.reduce(Level::Parenthesis, operand, &mut stack)?;
        match stack.innermost() {
            None => Ok(operand),
            Some(_) if self.token.kind == Comma => Err(self.expected("an operator or `)`")),
            Some(open) => {
                Err(Fault::new(open.place, "this `(` is never closed").help("add the missing `)`"))
            }
        }
    }
}

//! Formulas and terms by operator precedence (Dijkstra's shunting yard), with one explicit stack.

use super::Parser;
use super::operators::{Level, Operator, Waiting, link};
use crate::logic::{Binary, FormulaId, Relation, Unary};
use crate::syntax::build::{Operand, Shift};
use crate::syntax::error::{Fault, quoted};
use crate::syntax::lex::Kind;
use crate::syntax::limits::check_nesting;

/// The operators that wait for an operand, innermost last.
#[derive(Default)]
pub(super) struct Stack {
    waiting: Vec<Waiting>,
    /// How many of them hold a term, which must outlive what is parsed meanwhile.
    holding_terms: usize,
}

impl Stack {
    pub fn push(&mut self, waiting: Waiting) -> Result<(), Fault> {
        check_nesting(self.waiting.len(), waiting.place)?;
        self.holding_terms += usize::from(holds_term(&waiting));
        self.waiting.push(waiting);
        Ok(())
    }

    fn pop_if(&mut self, wanted: impl FnOnce(Level) -> bool) -> Option<Waiting> {
        let waiting = self.waiting.pop_if(|waiting| wanted(waiting.level))?;
        self.holding_terms -= usize::from(holds_term(&waiting));
        Some(waiting)
    }
}

fn holds_term(waiting: &Waiting) -> bool {
    matches!(waiting.operator, Operator::Compare(..) | Operator::Arithmetic(..))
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
        let mut stack = Stack::default();
        let mut operand = self.operand(&mut stack)?;
        loop {
            let waiting = match self.token.kind {
                Kind::Infix(operator) => self.infix(operator, operand, &mut stack)?,
                Kind::Relation(relation) => self.comparison(relation, operand, &mut stack)?,
                Kind::Diamond => self.comparison(Relation::Ne, operand, &mut stack)?,
                Kind::Arithmetic(operator) => {
                    let level = Level::of_arithmetic(operator);
                    let left = self.reduce(level, operand, &mut stack)?;
                    let operator = Operator::Arithmetic(left, operator);
                    Waiting { operator, level, start: left.place, place: self.advance()? }
                }
                Kind::Prime => {
                    let place = self.advance()?;
                    operand = self.builder.shift(Shift::Strong, 1, operand, place)?;
                    continue;
                }
                Kind::Close => {
                    operand = self.close(operand, &mut stack)?;
                    continue;
                }
                _ => return self.end_expression(operand, stack),
            };
            stack.push(waiting)?;
            operand = self.operand(&mut stack)?;
        }
    }

    /// Applies the waiting operators that go before one of level `next`.
    fn reduce(
        &mut self,
        next: Level,
        mut operand: Operand,
        stack: &mut Stack,
    ) -> Result<Operand, Fault> {
        while let Some(waiting) = stack.pop_if(|level| level.goes_before(next, self.is_black())) {
            if self.is_black() && next == Level::Sum && matches!(waiting.operator, Operator::Negate)
            {
                let note =
                    "this minus applies to the first summand; BLACK would negate the whole sum";
                self.builder.note(waiting.place, note);
            }
            operand = waiting.apply(operand, self.builder)?;
        }
        Ok(operand)
    }

    fn infix(
        &mut self,
        operator: Binary,
        operand: Operand,
        stack: &mut Stack,
    ) -> Result<Waiting, Fault> {
        let level = Level::of_infix(operator, self.is_black());
        let operand = self.reduce(level, operand, stack)?;
        let left = self.builder.as_formula(operand)?;
        if stack.holding_terms == 0 && !self.in_bound {
            self.builder.release_expressions();
        }
        let place = self.advance()?;
        let operator = match (operator, self.token.kind) {
            (Binary::Until, Kind::OpenBracket) => {
                Operator::Within(left, Unary::Next, self.interval()?)
            }
            (Binary::Since, Kind::OpenBracket) => {
                Operator::Within(left, Unary::Yesterday, self.interval()?)
            }
            _ => Operator::Infix(left, operator),
        };
        Ok(Waiting { operator, level, start: operand.place, place: place.to(self.previous.place) })
    }

    fn comparison(
        &mut self,
        relation: Relation,
        operand: Operand,
        stack: &mut Stack,
    ) -> Result<Waiting, Fault> {
        let level = Level::Comparison;
        let middle = self.reduce(level, operand, stack)?;
        let (links, start) = match stack.pop_if(|waiting| waiting == level) {
            Some(Waiting { operator: Operator::Compare(left, earlier, links), start, .. }) => {
                (Some(link(self.builder, links, left, earlier, middle)?), start)
            }
            _ => (None, middle.place),
        };
        let operator = Operator::Compare(middle, relation, links);
        Ok(Waiting { operator, level, start, place: self.advance()? })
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
        if !matches!(self.token.kind, End | Semicolon | Comma | CloseBrace | CloseBracket) {
            return Err(self.missing_operator());
        }
        let operand = self.reduce(Level::Parenthesis, operand, &mut stack)?;
        match stack.waiting.last() {
            None => Ok(operand),
            Some(_) if self.token.kind == Comma => Err(self.expected("an operator or `)`")),
            Some(open) => {
                Err(Fault::new(open.place, "this `(` is never closed").help("add the missing `)`"))
            }
        }
    }

    fn missing_operator(&self) -> Fault {
        let before = self.previous.place.of(self.lexer.text);
        let between = &self.lexer.text[self.previous.place.end()..self.token.place.start()];
        let follows_name = matches!(self.previous.kind, Kind::Word | Kind::Quoted);
        if self.is_black() && self.text() == "div" {
            return Fault::new(self.token.place, "integer division (`div`) is unsupported")
                .help("`/` divides exactly by a constant");
        }
        if follows_name && matches!(before, "forall" | "exists") {
            return super::operand::quantifier(self.previous.place);
        }
        if self.is_black() && matches!(before, "to_int" | "equal" | "distinct") {
            return Fault::new(self.previous.place, format!("`{before}` is unsupported"));
        }
        if let Some(fault) = self.foreign_word(between.contains('\n')) {
            return fault;
        }
        if follows_name && self.token.kind == Kind::Open && !between.contains('\n') {
            let message = format!(
                "uninterpreted functions and relations such as {} are unsupported",
                quoted(before)
            );
            return Fault::new(self.previous.place, message)
                .help("use a variable or a proposition, or put an operator before the `(`");
        }
        self.expected("an operator").help(match self.token.kind {
            Kind::Caret | Kind::Superscript => {
                "only `X` and `Y` take a power; terms must be linear"
            }
            Kind::OpenBracket => "there are no arrays; put a name with brackets in double quotes",
            Kind::Colon => "a statement's name comes first, after the `;` of the one before",
            _ if between.contains('\n') && !self.is_black() => {
                "end the statement before this with `;`"
            }
            _ => "join the two parts with an operator such as `&`",
        })
    }
}

//! Operands with expressions inside them: choices, calls, quantifiers, indices and sets.

use super::Parser;
use super::operators::{Level, Operator, Waiting};
use super::stack::Stack;
use crate::logic::{Binary, Relation};
use crate::syntax::build::{Function, Nature, Operand, Selector};
use crate::syntax::error::{Fault, Place};
use crate::syntax::lex::Kind;
use crate::syntax::limits::MAX_DEPTH;

/// Reading this many bytes again costs as much as one operator.
const BYTES_PER_OPERATOR: usize = 4;

impl Parser<'_, '_> {
    pub(super) fn opens_choice(&self) -> bool {
        let is_doubtful = matches!(self.lexer.peek_text(), "-" | "<>");
        self.text() == "if"
            && !self.is_black()
            && (self.operand_follows() || (is_doubtful && self.lexer.then_follows()))
    }

    /// Reads `if condition then first else`. The last branch waits on the stack, so that a chain
    /// of them may be of any length.
    pub(super) fn choice(&mut self, stack: &mut Stack) -> Result<(), Fault> {
        let start = self.advance()?;
        let condition = self.inner(Level::Parenthesis)?;
        let condition = self.builder.as_formula(condition)?;
        self.expect_word("then")?;
        let first = self.inner(Level::Parenthesis)?;
        let place = self
            .expect_word("else")
            .map_err(|fault| fault.help("without an `else`, write `condition -> consequence`"))?;
        let is_in_term = stack.innermost().is_some_and(|outer| match outer.operator {
            Operator::Compare(left, ..) => self.builder.nature(left) != Nature::Boolean,
            Operator::Arithmetic(..) | Operator::Divide(..) | Operator::Negate => true,
            _ => outer.level == Level::TermChoice,
        });
        let is_term = self.builder.is_term(first)
            || (is_in_term && self.builder.nature(first) != Nature::Boolean);
        let level = if is_term { Level::TermChoice } else { Level::Choice };
        stack.push(Waiting { operator: Operator::Else(condition, first), level, start, place })
    }

    pub(super) fn call_or_quantifier(&mut self) -> Result<Option<Operand>, Fault> {
        let function = match self.text() {
            _ if self.is_black() => return Ok(None),
            "abs" => Function::Abs,
            "min" => Function::Min,
            "max" => Function::Max,
            "count" => Function::Count,
            "forall" | "exists" | "sum" if self.lexer.binding_follows() => {
                return self.quantifier().map(Some);
            }
            _ => return Ok(None),
        };
        if self.lexer.peek().kind != Kind::Open {
            return Ok(None);
        }
        let start = self.advance()?;
        let arguments = self.list(Kind::Close, "`,` or `)`")?;
        self.builder.call(function, &arguments, start.to(self.previous.place)).map(Some)
    }

    /// Skips an opening token, and reads one or more expressions up to `closer`.
    fn list(&mut self, closer: Kind, wanted: &str) -> Result<Vec<Operand>, Fault> {
        let mut items = Vec::new();
        while items.is_empty() || self.token.kind == Kind::Comma {
            self.advance()?;
            items.push(self.inner(Level::Parenthesis)?);
        }
        self.expect(closer, wanted).map(|_| items)
    }

    /// Reads `a..b`.
    pub(super) fn range(&mut self) -> Result<[Operand; 2], Fault> {
        let from = self.inner(Level::Sum)?;
        self.expect(Kind::Dots, "`..`, as in `1..5`")?;
        Ok([from, self.inner(Level::Sum)?])
    }

    /// Reads the body once for each value of the variable.
    fn quantifier(&mut self) -> Result<Operand, Fault> {
        let (keyword, start) = (self.text(), self.advance()?);
        let (name, _) = self.name("the name of a variable")?;
        self.expect_word("in")?;
        let range = self.range()?;
        let mut values = self.builder.integers(range, 1)?;
        self.expect(Kind::Colon, "`:` and the body")?;
        let (was_idle, is_empty) =
            (self.builder.is_idle, self.builder.is_idle || values.is_empty());
        if is_empty {
            values = vec![self.builder.as_constant(range[0])?];
        }
        self.builder.is_idle = is_empty;
        let (body, mut instances) = ((self.lexer, self.token), Vec::new());
        for value in values {
            (self.lexer, self.token) = body;
            self.builder.bindings.push((name.to_string(), value));
            let instance =
                self.inner(if keyword == "sum" { Level::Sum } else { Level::Parenthesis })?;
            self.builder.bindings.pop();
            let length = self.previous.place.end() - body.1.place.start();
            self.builder.spend(length / BYTES_PER_OPERATOR, "arrays and quantifiers", start)?;
            instances.extend((!is_empty).then_some(instance));
        }
        self.builder.is_idle = was_idle;
        let place = start.to(self.previous.place);
        if keyword == "sum" {
            return self.builder.sum(instances, place).map(|sum| Operand { place, ..sum });
        }
        let instances = instances.into_iter().map(|instance| self.builder.as_formula(instance));
        let (instances, formulas) =
            (instances.collect::<Result<Vec<_>, _>>()?, &mut self.builder.formulas);
        Ok(Operand::formula(
            if keyword == "forall" { formulas.all(instances) } else { formulas.any(instances) },
            place,
        ))
    }

    /// Reads `in {a, b}` or `in a..b`.
    pub(super) fn membership(&mut self, term: Operand) -> Result<Operand, Fault> {
        self.advance()?;
        let formula = if self.token.kind == Kind::OpenBrace {
            let members = self.list(Kind::CloseBrace, "`,` or `}`")?;
            let cases =
                members.into_iter().map(|member| self.builder.compare(term, Relation::Eq, member));
            let cases = cases.collect::<Result<Vec<_>, _>>()?;
            self.builder.formulas.any(cases)
        } else {
            let [from, to] = self.range()?;
            let above = self.builder.compare(term, Relation::Ge, from)?;
            let below = self.builder.compare(term, Relation::Le, to)?;
            self.builder.formulas.binary(Binary::And, above, below)
        };
        Ok(Operand::formula(formula, term.place.to(self.previous.place)))
    }

    /// The name just read, with any indices and fields that follow it.
    pub(super) fn selection(&mut self, name: &str, start: Place) -> Result<Operand, Fault> {
        let mut selectors = Vec::new();
        while !self.is_black() && selectors.len() <= MAX_DEPTH {
            match self.token.kind {
                Kind::OpenBracket => selectors
                    .extend(self.list(Kind::CloseBracket, "`]`")?.into_iter().map(Selector::Index)),
                Kind::Field => selectors.push(Selector::Field(self.advance()?.of(self.lexer.text))),
                _ => break,
            }
        }
        let place = start.to(self.previous.place);
        match selectors.len() {
            0 => self.builder.name(name, start),
            1..=MAX_DEPTH => self.builder.element(name, &selectors, place),
            _ => Err(Fault::new(
                place,
                format!("this has more than the limit of {MAX_DEPTH} indices"),
            )),
        }
    }
}

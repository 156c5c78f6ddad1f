//! One Lisp expression to a formula, a term or a number, with an explicit stack of open calls.

use super::meaning::Call;
use super::operators::Operator;
use super::reader::Lexeme;
use super::spelling::SpellingId;
use super::{USE_THE_PLUGIN, ZotParser, unsupported};
use crate::logic::Symbol;
use crate::syntax::build::Operand;
use crate::syntax::error::{Fault, Place, quoted};
use crate::syntax::limits::check_nesting;

type Spelled = (Operand, Option<SpellingId>);

struct OpenCall {
    operator: Operator,
    /// The parenthesis and the operator.
    head: Place,
    /// Where its operands start on the stack of operands.
    first: usize,
}

impl ZotParser<'_, '_> {
    pub(super) fn expression(&mut self) -> Result<Operand, Fault> {
        self.spelled_expression().map(|(operand, _)| operand)
    }

    /// With how it is written, if it is a term.
    pub(super) fn spelled_expression(&mut self) -> Result<Spelled, Fault> {
        let (mut calls, mut operands) = (Vec::<OpenCall>::new(), Vec::new());
        let mut spellings = Vec::new();
        loop {
            let (operand, spelling) = match (self.lexeme, calls.last()) {
                (Lexeme::Open, _) => match self.head()? {
                    (Operator::Proposition, head) => (self.proposition(head)?, None),
                    (Operator::Variable, head) => self.variable(head)?,
                    (operator, head) => {
                        check_nesting(calls.len(), head)?;
                        calls.push(OpenCall { operator, head, first: operands.len() });
                        continue;
                    }
                },
                (Lexeme::Close, Some(call)) => {
                    let result = self.call(call, &operands[call.first..])?;
                    let spelling = self.spell(call.operator, result, &spellings[call.first..]);
                    operands.truncate(call.first);
                    spellings.truncate(call.first);
                    calls.pop();
                    (result, spelling)
                }
                (Lexeme::End, Some(call)) => return Err(super::never_closed(call.head)),
                (Lexeme::Text, _) => {
                    return Err(
                        Fault::new(self.place, "strings are unsupported").help(USE_THE_PLUGIN)
                    );
                }
                _ => self.leaf()?,
            };
            if calls.is_empty() {
                return Ok((operand, spelling));
            }
            operands.push(operand);
            spellings.push(spelling);
        }
    }

    fn head(&mut self) -> Result<(Operator, Place), Fault> {
        let open = self.advance()?;
        let (name, place) = self.symbol("an operator")?;
        Ok((Operator::named(&name).ok_or_else(|| unsupported(&name, place))?, open.to(place)))
    }

    fn call(&mut self, call: &OpenCall, operands: &[Operand]) -> Result<Operand, Fault> {
        if let Some(arity) = call.operator.arity().filter(|&arity| arity != operands.len()) {
            let (plural, count) = (if arity == 1 { "" } else { "s" }, operands.len());
            let message = format!("this operator takes {arity} operand{plural}, but has {count}");
            return Err(Fault::new(call.head, message).help("check the parentheses"));
        }
        let place = call.head.to(self.advance()?);
        Call { builder: self.builder, plugin: self.plugin, operands, place }.value(call.operator)
    }

    /// A number, a truth value, a Lisp variable, or a quoted symbol, which is a proposition.
    fn leaf(&mut self) -> Result<Spelled, Fault> {
        let is_quoted = self.accept_quote()?;
        let (name, place) = self.symbol(if is_quoted {
            "a symbol after the quote"
        } else {
            "a formula or a term"
        })?;
        match (name.as_str(), is_quoted) {
            _ if is_number(&name) => {
                let digits = name.trim_start_matches('+').trim_end_matches('.');
                let number = self.builder.number(digits, place)?;
                Ok((number, Some(self.spellings.number(self.builder.as_constant(number)?))))
            }
            ("t" | "nil", _) | (_, true) => Ok((self.named_proposition(&name, place)?, None)),
            (_, false) => match self.definitions.get(&name) {
                Some(&(value, spelling)) => Ok((Operand { value, place }, spelling)),
                None => Err(Fault::new(place, format!("{} is not defined", quoted(&name))).help(
                    "define it earlier with `defvar`, or write `(-P- name)` for a proposition",
                )),
            },
        }
    }

    /// `(-P- name index…)` is the proposition whose name joins them with `_`.
    fn proposition(&mut self, head: Place) -> Result<Operand, Fault> {
        let (mut name, _) = self.symbol("the name of a proposition")?;
        while !matches!(self.lexeme, Lexeme::Close | Lexeme::End) {
            let (index, place) = self.index()?;
            self.builder.spend(index.len(), "indices", place)?;
            name.extend(["_", &index]);
        }
        let place = head.to(self.close(head)?);
        self.named_proposition(&name, place)
    }

    fn index(&mut self) -> Result<(String, Place), Fault> {
        if self.accept_quote()? {
            return self.symbol("a symbol after the quote");
        }
        if self.lexeme != Lexeme::Atom {
            return Err(self.expected("a number, a constant or a quoted symbol as an index"));
        }
        let (index, _) = self.leaf()?;
        let number = self.builder.as_constant(index)?;
        if !number.is_integer() {
            return Err(Fault::new(index.place, "an index must be a whole number"));
        }
        Ok((number.to_string(), index.place))
    }

    fn named_proposition(&mut self, name: &str, place: Place) -> Result<Operand, Fault> {
        if let Some(value) = self.plugin.truth_value(name) {
            return Ok(Operand::formula(self.builder.formulas.constant(value), place));
        }
        let operand = self.builder.name(name, place)?;
        Ok(Operand::formula(self.builder.as_formula(operand)?, place))
    }

    fn variable(&mut self, head: Place) -> Result<Spelled, Fault> {
        let (name, place) = self.symbol("the name of a variable")?;
        if !matches!(self.lexeme, Lexeme::Close | Lexeme::End) {
            return Err(Fault::new(place, "uninterpreted functions are unsupported"));
        }
        if !self.builder.scope.is_declared(&name) {
            return Err(Fault::new(
                place,
                format!("the variable {} is not declared", quoted(&name)),
            )
            .help("declare it earlier, as in `(define-tvar x *int*)`"));
        }
        let place = head.to(self.close(head)?);
        let spelling = match self.builder.formulas.symbols.get(&name) {
            Some(Symbol::Var(var)) => Some(self.spellings.variable(var)),
            _ => None,
        };
        Ok((self.builder.name(&name, place)?, spelling))
    }
}

fn is_number(atom: &str) -> bool {
    let unsigned = atom.strip_prefix(['+', '-']).unwrap_or(atom);
    unsigned.starts_with(|first: char| first.is_ascii_digit())
        && unsigned.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'/'))
}

//! An operand, with the prefix operators and opening parentheses before it.

use super::foreign::quantifier;
use super::operators::{Level, Operator, Waiting};
use super::stack::Stack;
use super::survey::shift_function;
use super::{Parser, name_of};
use crate::logic::{Binary, Unary};
use crate::syntax::build::{Arithmetic, Operand, Shift};
use crate::syntax::error::{Fault, Place, quoted};
use crate::syntax::lex::{
    Kind, operator_letters, prefix_letter, prefix_word, starts_word, truth_of,
};

impl Parser<'_, '_> {
    /// Puts what opens on the stack, up to the first name, number or truth value.
    pub(super) fn operand(&mut self, stack: &mut Stack) -> Result<Operand, Fault> {
        loop {
            let place = self.token.place;
            match self.token.kind {
                Kind::Prefix(_) | Kind::Infix(_) if self.is_letter_as_name() => {
                    return self.named();
                }
                Kind::Quoted => return self.named(),
                Kind::Word => match self.word(stack)? {
                    Some(operand) => return Ok(operand),
                    None => continue,
                },
                Kind::Number => {
                    let number = self.builder.number(self.text(), place)?;
                    return self.advance().map(|_| number);
                }
                Kind::Truth(value) => return self.truth(value),
                Kind::Prefix(operator) => self.prefix(operator, place, stack)?,
                Kind::Diamond => self.prefix(Unary::Eventually, place, stack)?,
                Kind::Open => self.open(None, place, stack)?,
                Kind::Arithmetic(Arithmetic::Subtract) => {
                    self.note_foreign_comment();
                    stack.push(Waiting::prefix(
                        Operator::Negate,
                        Level::TermPrefix,
                        self.advance()?,
                    ))?;
                }
                _ => return Err(self.missing_operand()),
            }
        }
    }

    pub(super) fn operand_follows(&self) -> bool {
        let is_indexed =
            self.lexer.peek().kind == Kind::OpenBracket && self.builder.scope.is_array(self.text());
        !is_indexed && self.lexer.has_operand(|word| self.builder.scope.is_declared_letter(word))
    }

    /// A declared `G` is still the operator before an operand, where no name could stand.
    fn is_letter_as_name(&self) -> bool {
        (self.builder.scope.is_declared_letter(self.text())
            || self.builder.bindings.iter().any(|(name, _)| name == self.text()))
            && (matches!(self.token.kind, Kind::Infix(_)) || !self.operand_follows())
    }

    fn named(&mut self) -> Result<Operand, Fault> {
        let name = name_of(self.token, self.lexer.text);
        let place = self.advance()?;
        self.selection(&name, place)
    }

    fn truth(&mut self, value: bool) -> Result<Operand, Fault> {
        if self.is_black() && self.text().starts_with(char::is_lowercase) {
            let note = format!("`{value}` is read as a constant; BLACK would take it for a name");
            self.builder.note(self.token.place, note);
        }
        Ok(Operand::formula(self.builder.formulas.constant(value), self.advance()?))
    }

    /// Reads a word; `None` if it only opened operators.
    fn word(&mut self, stack: &mut Stack) -> Result<Option<Operand>, Fault> {
        let (word, place) = (self.text(), self.token.place);
        let function = match word {
            "to_real" if self.is_black() => Some((Shift::Weak, 0)),
            "forall" | "exists" if self.is_black() => return Err(quantifier(place, true)),
            _ => shift_function(word),
        };
        if function.is_some() && self.lexer.peek().kind == Kind::Open {
            self.advance()?;
            return self.open(function, place.to(self.token.place), stack).map(|()| None);
        }
        if let Some(operator) =
            prefix_word(word).filter(|_| !self.is_black() && self.operand_follows())
        {
            return self.prefix(operator, place, stack).map(|()| None);
        } else if self.opens_choice() {
            return self.choice(stack).map(|()| None);
        } else if let Some(operand) = self.call_or_quantifier()? {
            return Ok(Some(operand));
        }
        let may_be_operators = !self.is_black()
            && operator_letters(word) == word.len()
            && !self.builder.scope.is_declared(word);
        let is_operators = may_be_operators && self.operand_follows();
        // These two can start an operand as well as go on after a name.
        if may_be_operators
            && self.glue.cut(word) == 0
            && matches!(
                self.lexer.peek().kind,
                Kind::Diamond | Kind::Arithmetic(Arithmetic::Subtract)
            )
        {
            let advice = "put spaces between the operators, or declare the name";
            self.builder.note(place, format!("`{word}` is read as a name; {advice}"));
        }
        let cut = if is_operators { word.len() } else { self.glue.cut(word) };
        for (index, operator) in word.bytes().take(cut).filter_map(prefix_letter).enumerate() {
            let letter = Place::new(place.start() + index, place.start() + index + 1);
            if index + 1 == word.len() {
                return self.prefix(operator, letter, stack).map(|()| None);
            }
            stack.push(self.plain_prefix(operator, letter))?;
        }
        self.advance()?;
        let (rest, place) = (&word[cut..], Place::new(place.start() + cut, place.end()));
        match truth_of(rest).filter(|_| cut > 0 && !self.builder.scope.is_declared(rest)) {
            Some(value) => Ok(Some(Operand::formula(self.builder.formulas.constant(value), place))),
            None => self.selection(rest, place).map(Some),
        }
    }

    fn open(
        &mut self,
        function: Option<(Shift, i32)>,
        place: Place,
        stack: &mut Stack,
    ) -> Result<(), Fault> {
        self.advance()?;
        stack.push(Waiting::prefix(Operator::Open(function), Level::Parenthesis, place))
    }

    /// Reads the operator that ends the current token, and its bounds if it has any.
    fn prefix(&mut self, operator: Unary, place: Place, stack: &mut Stack) -> Result<(), Fault> {
        self.advance()?;
        let mut waiting = self.plain_prefix(operator, place);
        if matches!(self.token.kind, Kind::OpenBracket | Kind::Caret | Kind::Superscript) {
            let mut window = |step, join| Ok(Operator::Window(step, join, self.interval()?));
            waiting.operator = match operator {
                Unary::Eventually => window(Unary::Next, Binary::Or),
                Unary::Always => window(Unary::WeakNext, Binary::And),
                Unary::Once => window(Unary::Yesterday, Binary::Or),
                Unary::Historically => window(Unary::WeakYesterday, Binary::And),
                Unary::Next if self.lexer.peek_text() == "!" => self.strong_next(),
                Unary::Next => self.distance().map(Operator::Shift),
                Unary::Yesterday => self.distance().map(|by| Operator::Shift(-by)),
                Unary::Not | Unary::WeakNext | Unary::WeakYesterday => Err(self.missing_operand()),
            }?;
            waiting.place = place.to(self.previous.place);
        }
        stack.push(waiting)
    }

    fn plain_prefix(&self, operator: Unary, place: Place) -> Waiting {
        // In BLACK's notation `X` and `Y` apply to formulas alone, so `X x = 1` is `X (x = 1)`.
        let (operator, level) = match operator {
            Unary::Next if !self.is_black() => (Operator::Shift(1), Level::TermPrefix),
            Unary::Yesterday if !self.is_black() => (Operator::Shift(-1), Level::TermPrefix),
            _ => (Operator::Prefix(operator), Level::Prefix),
        };
        Waiting::prefix(operator, level, place)
    }

    fn missing_operand(&self) -> Fault {
        let fault = self.expected("a formula or a term");
        let as_name = |word: &str| {
            format!("{} is an operator; put it in double quotes if it is a name", quoted(word))
        };
        let before = self.previous.place.of(self.lexer.text);
        match (self.previous.kind, self.token.kind) {
            (_, Kind::OpenBracket) => {
                fault.help("only `F G O H U R S T X Y` take bounds in brackets")
            }
            (Kind::Prefix(_), _) if before.starts_with(starts_word) => fault.help(as_name(before)),
            (_, Kind::Infix(_)) if self.text().starts_with(starts_word) => {
                fault.help(as_name(self.text()))
            }
            _ => fault,
        }
    }
}

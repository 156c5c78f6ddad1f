//! Building expressions, and taking one as a term, a constant or a formula.
//!
//! Only constants are worked out on the way up. Sums are flattened once, from the top, when they
//! are compared, so that no shape of term takes more than linear time.

use super::expressions::{Entry, Expression};
use super::{Builder, ExpressionId, NameId, Nature, Operand, Value};
use crate::logic::{FormulaId, Number, Unary};
use crate::syntax::error::{Fault, Place};
use crate::syntax::limits::MAX_DIGITS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// How a shift is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) enum Shift {
    /// `X` or `Y`, which apply to formulas too.
    Operator,
    /// `next`, `prev` or a prime.
    Strong,
    /// `wnext` or `wprev`.
    Weak,
}

impl Builder {
    pub(super) fn expression(
        &mut self,
        expression: Expression,
        nature: Nature,
        place: Place,
    ) -> Operand {
        let id = self.scope.expressions.add(expression, nature, place);
        Operand { value: Value::Expression(id), place }
    }

    pub fn constant(&mut self, value: Number, place: Place) -> Operand {
        self.expression(Expression::Constant(value), Nature::Numeric, place)
    }

    pub(super) fn name_expression(&mut self, name: NameId, place: Place) -> Operand {
        self.expression(Expression::Name(name), self.scope.nature(name), place)
    }

    pub fn nature(&self, operand: Operand) -> Nature {
        match operand.value {
            Value::Formula(_) => Nature::Boolean,
            Value::Expression(id) => self.scope.expressions.entry(id).nature,
        }
    }

    /// Whether the operand is known to be a term, or is a `0` or `1`, which most often is one.
    pub fn is_term(&self, operand: Operand) -> bool {
        matches!(self.nature(operand), Nature::Numeric | Nature::Symbolic)
            || matches!(operand.value, Value::Expression(id) if self.scope.expressions.constant(id).is_some())
    }

    pub fn is_product(&self, operand: Operand) -> bool {
        matches!(operand.value, Value::Expression(id)
            if matches!(self.scope.expressions.entry(id).expression, Expression::Scaled(..)))
    }

    fn marked(&mut self, operand: Operand, is_decimal: bool, is_division: bool) -> Operand {
        if let Value::Expression(id) = operand.value {
            let entry = self.scope.expressions.entry_mut(id);
            (entry.is_decimal, entry.is_division) = (is_decimal, is_division);
        }
        operand
    }

    /// Keeps the expressions so far for good, since an abbreviation stands for one of them.
    pub fn keep_expressions(&mut self) {
        self.scope.expressions.keep();
    }

    /// Frees the expressions that are not kept, none of which may be used again.
    pub fn release_expressions(&mut self) {
        self.scope.expressions.release();
    }

    /// Reads an expression. One that belongs to an abbreviation costs, and is blamed on `user`.
    pub(super) fn visit(&mut self, id: ExpressionId, user: Place) -> Result<Entry, Fault> {
        let mut entry = self.scope.expressions.entry(id).clone();
        if self.scope.expressions.is_kept(id) {
            self.spend(1, "abbreviated terms", user)?;
            entry.place = user;
        }
        Ok(entry)
    }

    pub fn number(&mut self, text: &str, place: Place) -> Result<Operand, Fault> {
        if let "0" | "1" = text {
            return Ok(self.expression(Expression::Bit(text == "1"), Nature::Open, place));
        }
        if let Ok(small) = text.parse::<i64>() {
            return Ok(self.constant(small.into(), place));
        }
        let value = self.value_of_numeral(text, place)?;
        let constant = self.constant(value, place);
        Ok(self.marked(constant, text.contains('.'), false))
    }

    /// The value of digits, which may have underscores, a point or a slash, and an exponent.
    pub fn value_of_numeral(&mut self, text: &str, place: Place) -> Result<Number, Fault> {
        let text = text.replace('_', "");
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
        let exponent: i64 = exponent.parse().map_err(|_| too_many_digits(place))?;
        let length = digits.len().saturating_add(exponent.unsigned_abs() as usize);
        if length > MAX_DIGITS {
            return Err(too_many_digits(place));
        }
        self.spend_on_number(length / 19, exponent >= 0 && !digits.contains(['.', '/']), place)?;
        let power = format!("1{}", "0".repeat(exponent.unsigned_abs() as usize));
        match (Number::parse(digits), Number::parse(&power)) {
            (Some(value), Some(power)) => {
                Ok(if exponent < 0 { value / power } else { value * power })
            }
            _ => Err(Fault::new(place, "this is not a number")),
        }
    }

    fn spend_on_number(&mut self, words: usize, is_whole: bool, place: Place) -> Result<(), Fault> {
        // Reducing a fraction takes quadratic time.
        let cost = if is_whole { words } else { words.saturating_mul(1 + words / 64) };
        self.spend(cost, "very long numbers", place)
    }

    /// `left operator right` within the limits on numbers. A divisor is not zero.
    pub(super) fn calculate(
        &mut self,
        operator: Arithmetic,
        left: &Number,
        right: &Number,
        place: Place,
    ) -> Result<Number, Fault> {
        let words = left.words() + right.words();
        if words > 8 {
            let is_whole =
                left.is_integer() && right.is_integer() && operator != Arithmetic::Divide;
            self.spend_on_number(words, is_whole, place)?;
        }
        let result = match operator {
            Arithmetic::Add => left + right,
            Arithmetic::Subtract => left - right,
            Arithmetic::Multiply => left * right,
            Arithmetic::Divide => left / right,
        };
        if result.words() > MAX_DIGITS / 19 { Err(too_many_digits(place)) } else { Ok(result) }
    }

    pub fn as_term(&mut self, operand: Operand) -> Result<ExpressionId, Fault> {
        let Value::Expression(id) = operand.value else {
            return Err(Fault::new(operand.place, "expected a term, but this is a formula").help(
                "formulas are joined with `&`, `|` or `<->`, and `count(…)` makes one a number",
            ));
        };
        if self.scope.expressions.is_shifted_constant(id) {
            let note = "this shift applies to the constant alone, and so has no effect; \
                        put parentheses around what is to be shifted";
            self.note(operand.place, note);
        }
        Ok(id)
    }

    /// A term that is no enumeration.
    pub(super) fn as_number(&mut self, operand: Operand) -> Result<ExpressionId, Fault> {
        if self.nature(operand) == Nature::Symbolic {
            return Err(Fault::new(operand.place, "the values of an enumeration are no numbers")
                .help("compare them with `=`, `!=` or `in`, or declare an `int` with a range"));
        }
        self.as_term(operand)
    }

    pub fn as_constant(&mut self, operand: Operand) -> Result<Number, Fault> {
        let value = match operand.value {
            Value::Expression(id) => self.scope.expressions.constant(id),
            Value::Formula(_) => None,
        };
        value.ok_or_else(|| Fault::new(operand.place, "expected a constant here"))
    }

    pub fn as_formula(&mut self, operand: Operand) -> Result<FormulaId, Fault> {
        let root = match operand.value {
            Value::Formula(formula) => return Ok(formula),
            Value::Expression(id) => id,
        };
        for id in self.scope.expressions.choices(root, |entry| entry.formula.is_some()) {
            if let Expression::Choice(condition, [one, other]) =
                self.visit(id, operand.place)?.expression
            {
                let one = self.shifted_formula(one, operand.place)?;
                let other = self.shifted_formula(other, operand.place)?;
                self.scope.expressions.entry_mut(id).formula =
                    Some(self.formulas.either(condition, one, other));
            }
        }
        self.shifted_formula(root, operand.place)
    }

    /// The formula for an expression whose choices have theirs.
    fn shifted_formula(&mut self, mut id: ExpressionId, user: Place) -> Result<FormulaId, Fault> {
        let mut shifts = Vec::new();
        let innermost = loop {
            let Entry { expression, place, formula, .. } = self.visit(id, user)?;
            if let Some(formula) = formula {
                break self.add(self.formulas.node(formula), place);
            }
            match expression {
                Expression::Shifted(how, by, inner) => {
                    shifts.push((id, how, by, place));
                    id = inner;
                }
                Expression::Bit(value) => break self.formulas.constant(value),
                Expression::Name(name) => {
                    let prop = self.proposition(name, place)?;
                    break self.formulas.prop(prop);
                }
                _ => {
                    return Err(
                        not_a_formula(place).help("compare it with something, as in `x + 1 > 0`")
                    );
                }
            }
        };
        shifts.into_iter().rev().try_fold(innermost, |inner, (id, how, by, place)| {
            let formula = self.shift_formula(how, by, inner, place)?;
            self.scope.expressions.entry_mut(id).formula = Some(formula);
            Ok(formula)
        })
    }

    fn shift_formula(
        &mut self,
        how: Shift,
        by: i64,
        formula: FormulaId,
        place: Place,
    ) -> Result<FormulaId, Fault> {
        let step = match (how, by < 0) {
            (Shift::Weak, true) => Unary::WeakYesterday,
            (Shift::Weak, false) => Unary::WeakNext,
            (_, true) => Unary::Yesterday,
            (_, false) => Unary::Next,
        };
        self.repeat(step, by.unsigned_abs(), formula, place)
    }

    /// The operand `by` instants later; `place` is the operator's.
    pub fn shift(
        &mut self,
        shift: Shift,
        by: impl Into<i64>,
        operand: Operand,
        place: Place,
    ) -> Result<Operand, Fault> {
        let (whole, by) = (place.to(operand.place), by.into());
        match operand.value {
            Value::Formula(formula) => {
                Ok(Operand::formula(self.shift_formula(shift, by, formula, place)?, whole))
            }
            Value::Expression(id) => {
                Ok(self.expression(Expression::Shifted(shift, by, id), self.nature(operand), whole))
            }
        }
    }

    pub fn negate(&mut self, operand: Operand, place: Place) -> Result<Operand, Fault> {
        let id = self.as_number(operand)?;
        let negated = self.scale(-Number::ONE, id, place.to(operand.place))?;
        Ok(self.marked(negated, self.scope.expressions.entry(id).is_decimal, false))
    }

    fn scale(&mut self, factor: Number, id: ExpressionId, place: Place) -> Result<Operand, Fault> {
        let scaled = match self.scope.expressions.constant(id) {
            Some(value) => Expression::Constant(self.calculate(
                Arithmetic::Multiply,
                &factor,
                &value,
                place,
            )?),
            None => Expression::Scaled(factor, id),
        };
        Ok(self.expression(scaled, Nature::Numeric, place))
    }

    pub fn arithmetic(
        &mut self,
        operator: Arithmetic,
        left: Operand,
        right: Operand,
    ) -> Result<Operand, Fault> {
        let place = left.place.to(right.place);
        let (first, second) = (self.as_number(left)?, self.as_number(right)?);
        let result = self.combine(operator, [first, second], [place, right.place])?;
        let is_decimal =
            [first, second].iter().any(|&id| self.scope.expressions.entry(id).is_decimal);
        Ok(self.marked(result, is_decimal, operator == Arithmetic::Divide && !is_decimal))
    }

    fn combine(
        &mut self,
        operator: Arithmetic,
        [first, second]: [ExpressionId; 2],
        [place, second_place]: [Place; 2],
    ) -> Result<Operand, Fault> {
        let [known_first, known_second] =
            [first, second].map(|id| self.scope.expressions.constant(id));
        let result = match (operator, known_first, known_second) {
            (Arithmetic::Divide, _, Some(divisor)) if divisor.is_zero() => {
                return self.unless_idle(Fault::new(place, "division by zero"), place);
            }
            (_, Some(a), Some(b)) => Expression::Constant(self.calculate(operator, &a, &b, place)?),
            (Arithmetic::Add, ..) => Expression::Sum(first, second),
            (Arithmetic::Subtract, ..) => {
                let negated = Expression::Scaled(-Number::ONE, second);
                Expression::Sum(
                    first,
                    self.scope.expressions.add(negated, Nature::Numeric, second_place),
                )
            }
            (Arithmetic::Multiply, Some(factor), _) => return self.scale(factor, second, place),
            (Arithmetic::Multiply, _, Some(factor)) => return self.scale(factor, first, place),
            (Arithmetic::Divide, _, Some(divisor)) => {
                Expression::Scaled(self.calculate(operator, &Number::ONE, &divisor, place)?, first)
            }
            (Arithmetic::Multiply | Arithmetic::Divide, ..) => {
                return Err(Fault::new(place, "this term is not linear")
                    .help("multiply and divide by constants only; `const N = 5;` names one"));
            }
        };
        Ok(self.expression(result, Nature::Numeric, place))
    }
}

fn not_a_formula(place: Place) -> Fault {
    Fault::new(place, "expected a formula, but this is a term")
}

fn too_many_digits(place: Place) -> Fault {
    Fault::new(place, format!("this number is longer than the limit of {MAX_DIGITS} digits"))
}

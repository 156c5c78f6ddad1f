//! Building expressions, and taking one as a term, a constant or a formula.
//!
//! Only constants are worked out on the way up. Sums are flattened once, from the top, when they
//! are compared, so that no shape of term takes more than linear time.

use super::expressions::{Entry, Expression};
use super::{Builder, ExpressionId, NameId, Operand, Value};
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
    fn expression(&mut self, expression: Expression, place: Place) -> Operand {
        Operand { value: Value::Expression(self.scope.expressions.add(expression, place)), place }
    }

    pub(super) fn name_expression(&mut self, name: NameId, place: Place) -> Operand {
        self.expression(Expression::Name(name), place)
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
            return Ok(self.expression(Expression::Bit(text == "1"), place));
        }
        if let Ok(small) = text.parse::<i64>() {
            return Ok(self.expression(Expression::Constant(small.into()), place));
        }
        if text.len() > MAX_DIGITS {
            return Err(too_many_digits(place));
        }
        self.spend_on_number(text.len() / 19, !text.contains(['.', '/']), place)?;
        let value = Number::parse(text).ok_or_else(|| Fault::new(place, "this is not a number"))?;
        Ok(self.expression(Expression::Constant(value), place))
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
                "formulas are joined with `&`, `|` or `<->`, and only `X` and `Y` apply to terms",
            ));
        };
        if self.scope.expressions.is_shifted_constant(id) {
            let note = "this shift applies to the constant alone, and so has no effect; \
                        put parentheses around what is to be shifted";
            self.note(operand.place, note);
        }
        Ok(id)
    }

    pub fn as_constant(&mut self, operand: Operand) -> Result<Number, Fault> {
        let value = match operand.value {
            Value::Expression(id) => self.scope.expressions.constant(id),
            Value::Formula(_) => None,
        };
        value.ok_or_else(|| Fault::new(operand.place, "expected a constant here"))
    }

    pub fn as_formula(&mut self, operand: Operand) -> Result<FormulaId, Fault> {
        let mut id = match operand.value {
            Value::Formula(formula) => return Ok(formula),
            Value::Expression(id) => id,
        };
        let mut shifts = Vec::new();
        let innermost = loop {
            let Entry { expression, place, formula, .. } = self.visit(id, operand.place)?;
            if let Some(formula) = formula {
                break self.add(self.formulas.node(formula), place);
            }
            match expression {
                Expression::Shifted(Shift::Operator, by, inner) => {
                    shifts.push((id, by, place));
                    id = inner;
                }
                Expression::Bit(value) => break self.formulas.constant(value),
                Expression::Name(name) => {
                    let prop = self.proposition(name, place)?;
                    break self.formulas.prop(prop);
                }
                Expression::Shifted(..) => {
                    return Err(
                        not_a_formula(place).help("compare it, or use `X` or `Y` on a formula")
                    );
                }
                _ => {
                    return Err(
                        not_a_formula(place).help("compare it with something, as in `x + 1 > 0`")
                    );
                }
            }
        };
        shifts.into_iter().rev().try_fold(innermost, |inner, (id, by, place)| {
            let formula = self.shift_formula(by, inner, place)?;
            self.scope.expressions.remember(id, formula);
            Ok(formula)
        })
    }

    fn shift_formula(
        &mut self,
        by: i32,
        formula: FormulaId,
        place: Place,
    ) -> Result<FormulaId, Fault> {
        let step = if by < 0 { Unary::Yesterday } else { Unary::Next };
        self.repeat(step, by.unsigned_abs(), formula, place)
    }

    /// The operand `by` instants later; `place` is the operator's.
    pub fn shift(
        &mut self,
        shift: Shift,
        by: i32,
        operand: Operand,
        place: Place,
    ) -> Result<Operand, Fault> {
        let whole = place.to(operand.place);
        match operand.value {
            Value::Formula(formula) if shift == Shift::Operator => {
                Ok(Operand::formula(self.shift_formula(by, formula, place)?, whole))
            }
            Value::Formula(_) => Err(Fault::new(whole, "only a term can be shifted this way")
                .help("use `X` or `Y` on a formula")),
            Value::Expression(id) => Ok(self.expression(Expression::Shifted(shift, by, id), whole)),
        }
    }

    pub fn negate(&mut self, operand: Operand, place: Place) -> Result<Operand, Fault> {
        let id = self.as_term(operand)?;
        self.scale(-Number::ONE, id, place.to(operand.place))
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
        Ok(self.expression(scaled, place))
    }

    pub fn arithmetic(
        &mut self,
        operator: Arithmetic,
        left: Operand,
        right: Operand,
    ) -> Result<Operand, Fault> {
        let place = left.place.to(right.place);
        let (first, second) = (self.as_term(left)?, self.as_term(right)?);
        let [known_first, known_second] =
            [first, second].map(|id| self.scope.expressions.constant(id));
        let result = match (operator, known_first, known_second) {
            (Arithmetic::Divide, _, Some(divisor)) if divisor.is_zero() => {
                return Err(Fault::new(place, "division by zero"));
            }
            (_, Some(a), Some(b)) => Expression::Constant(self.calculate(operator, &a, &b, place)?),
            (Arithmetic::Add, ..) => Expression::Sum(first, second),
            (Arithmetic::Subtract, ..) => {
                let negated = Expression::Scaled(-Number::ONE, second);
                Expression::Sum(first, self.scope.expressions.add(negated, right.place))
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
        Ok(self.expression(result, place))
    }
}

fn not_a_formula(place: Place) -> Fault {
    Fault::new(place, "expected a formula, but this is a term")
}

fn too_many_digits(place: Place) -> Fault {
    Fault::new(place, format!("this number is longer than the limit of {MAX_DIGITS} digits"))
}

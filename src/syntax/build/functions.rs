//! Choices, `abs`, `min`, `max`, `count`, `div` and `mod`.

use std::sync::Arc;

use super::expressions::Expression;
use super::{Arithmetic, Builder, Nature, Operand, Value};
use crate::logic::{FormulaId, Quantity, Relation};
use crate::syntax::error::{Fault, Place};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) enum Function {
    Abs,
    Min,
    Max,
    Count,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) enum Division {
    Quotient,
    Remainder,
}

impl Builder {
    pub fn known(&mut self, quantity: Quantity, nature: Nature, place: Place) -> Operand {
        match quantity.as_constant().filter(|_| nature == Nature::Numeric) {
            Some(value) => self.constant(value.clone(), place),
            None => self.expression(Expression::Known(Arc::new(quantity)), nature, place),
        }
    }

    /// `if condition then one else other`, of terms or of formulas.
    pub fn choice(
        &mut self,
        condition: FormulaId,
        branches: [Operand; 2],
        place: Place,
    ) -> Result<Operand, Fault> {
        let natures = branches.map(|branch| self.nature(branch));
        let [one, other] = branches;
        if let Some(holds) = self.formulas.constant_truth(condition) {
            return Ok(Operand { place, ..if holds { one } else { other } });
        }
        match (one.value, other.value) {
            (Value::Expression(one), Value::Expression(other)) if natures == [Nature::Open; 2] => {
                Ok(self.expression(
                    Expression::Choice(condition, [one, other]),
                    Nature::Open,
                    place,
                ))
            }
            _ if natures.contains(&Nature::Boolean) => {
                let (one, other) = (self.as_formula(one)?, self.as_formula(other)?);
                Ok(Operand::formula(self.formulas.either(condition, one, other), place))
            }
            _ => {
                let is_symbolic = natures.contains(&Nature::Symbolic);
                if is_symbolic {
                    self.check_symbolic(branches)?;
                }
                let (one, other) = (self.quantity(one)?, self.quantity(other)?);
                let choice = self.formulas.choice_of_sort(condition, [&one, &other], is_symbolic);
                Ok(self.known(
                    choice,
                    if is_symbolic { Nature::Symbolic } else { Nature::Numeric },
                    place,
                ))
            }
        }
    }

    /// There is at least one argument.
    pub fn call(
        &mut self,
        function: Function,
        arguments: &[Operand],
        place: Place,
    ) -> Result<Operand, Fault> {
        let mut terms = Vec::new();
        for &argument in arguments {
            terms.push(if function == Function::Count {
                let condition = self.as_formula(argument)?;
                self.formulas.indicator(condition)
            } else {
                self.as_number(argument)?;
                self.quantity(argument)?
            });
        }
        let relation = if function == Function::Min { Relation::Le } else { Relation::Ge };
        let result = match (function, &terms[..]) {
            (Function::Count, _) => Quantity::sum(terms),
            (Function::Abs, [only]) => self.by_cases(place, |formulas| formulas.abs(only))?,
            (Function::Abs, _) | (_, []) => return Err(Fault::new(place, "`abs` takes one term")),
            (_, [first, rest @ ..]) => self.by_cases(place, |formulas| {
                rest.iter()
                    .try_fold(first.clone(), |best, next| formulas.extremum(relation, &best, next))
            })?,
        };
        Ok(self.known(result, Nature::Numeric, place))
    }

    pub fn divide(
        &mut self,
        division: Division,
        left: Operand,
        right: Operand,
    ) -> Result<Operand, Fault> {
        let place = left.place.to(right.place);
        let help = "`div` and `mod` take an integer term and an integer constant other than 0";
        let divisor = self.as_constant(right).map_err(|fault| fault.help(help))?;
        if divisor.is_zero() {
            return self.unless_idle(Fault::new(place, "division by zero"), place);
        }
        self.as_number(left)?;
        let dividend = self.quantity(left)?;
        for (operand, is_whole) in [
            (left, self.formulas.symbols.is_integral(&dividend.term)),
            (right, divisor.is_integer()),
        ] {
            if !is_whole {
                return Err(Fault::new(operand.place, "this is not an integer").help(help));
            }
        }
        let [quotient, remainder] =
            self.by_cases(place, |formulas| formulas.division(&dividend, &divisor))?;
        Ok(self.known(
            if division == Division::Quotient { quotient } else { remainder },
            Nature::Numeric,
            place,
        ))
    }

    pub fn sum(&mut self, summands: Vec<Operand>, place: Place) -> Result<Operand, Fault> {
        let zero = self.constant(0.into(), place);
        summands.into_iter().try_fold(zero, |sum, next| self.arithmetic(Arithmetic::Add, sum, next))
    }
}

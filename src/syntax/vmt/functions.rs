//! The symbols of SMT-LIB's core and arithmetic, and VMT's `ltl.` operators.

use std::rc::Rc;

use super::{Meaning, Sort, Value, VmtParser, unsupported};
use crate::logic::{Binary, Domain, FormulaId, Number, Quantity, Relation, Unary};
use crate::syntax::error::{Fault, Place, quoted};
use crate::syntax::typed::not_linear;

#[derive(Clone, Copy)]
enum Function {
    Prefix(Unary),
    /// Of any number of operands.
    Connective(Binary),
    Temporal(Binary),
    Comparison(Relation),
    Choice,
    Arithmetic,
}

fn function(name: &str) -> Option<Function> {
    Some(match name {
        "not" => Function::Prefix(Unary::Not),
        "and" => Function::Connective(Binary::And),
        "or" => Function::Connective(Binary::Or),
        "xor" => Function::Connective(Binary::Xor),
        "=>" => Function::Connective(Binary::Implies),
        "=" => Function::Comparison(Relation::Eq),
        "distinct" => Function::Comparison(Relation::Ne),
        "<" => Function::Comparison(Relation::Lt),
        "<=" => Function::Comparison(Relation::Le),
        ">" => Function::Comparison(Relation::Gt),
        ">=" => Function::Comparison(Relation::Ge),
        "ite" => Function::Choice,
        "+" | "-" | "*" | "/" | "div" | "mod" | "abs" | "to_real" | "to_int" => {
            Function::Arithmetic
        }
        "ltl.X" => Function::Prefix(Unary::Next),
        "ltl.N" => Function::Prefix(Unary::WeakNext),
        "ltl.F" => Function::Prefix(Unary::Eventually),
        "ltl.G" => Function::Prefix(Unary::Always),
        "ltl.Y" => Function::Prefix(Unary::Yesterday),
        "ltl.Z" => Function::Prefix(Unary::WeakYesterday),
        "ltl.O" => Function::Prefix(Unary::Once),
        "ltl.H" => Function::Prefix(Unary::Historically),
        "ltl.U" => Function::Temporal(Binary::Until),
        "ltl.R" | "ltl.V" => Function::Temporal(Binary::Release),
        "ltl.W" => Function::Temporal(Binary::WeakUntil),
        "ltl.S" => Function::Temporal(Binary::Since),
        "ltl.T" => Function::Temporal(Binary::Trigger),
        _ => return None,
    })
}

fn quantity(value: &Value) -> Result<&Quantity, Fault> {
    match &value.meaning {
        Meaning::Term(term) => Ok(term),
        Meaning::Formula(_) => {
            Err(Fault::new(value.place, "expected a number, but this is a `Bool`"))
        }
    }
}

fn divisor(value: &Value, whole: Place) -> Result<&Number, Fault> {
    match quantity(value)?.as_constant() {
        Some(divisor) if divisor.is_zero() => Err(Fault::new(whole, "division by zero")),
        divisor => divisor.ok_or_else(|| not_linear(whole)),
    }
}

impl VmtParser<'_, '_> {
    pub(super) fn formula(&self, value: &Value) -> Result<FormulaId, Fault> {
        match value.meaning {
            Meaning::Formula(formula) => Ok(formula),
            Meaning::Term(_) => {
                Err(Fault::new(value.place, "expected a `Bool`, but this is a number"))
            }
        }
    }

    /// An integer passes for a real, as it does in most solvers.
    pub(super) fn check_sort(&self, value: &Value, sort: Sort) -> Result<(), Fault> {
        match sort {
            None => self.formula(value).map(drop),
            Some(Domain::Int)
                if !self.builder.formulas.symbols.is_integral(&quantity(value)?.term) =>
            {
                Err(Fault::new(value.place, "expected an `Int`, but this is a `Real`"))
            }
            Some(_) => quantity(value).map(drop),
        }
    }

    pub(super) fn apply(
        &mut self,
        name: &str,
        operands: &[Value],
        head: Place,
        place: Place,
    ) -> Result<Meaning, Fault> {
        let Some(function) = function(name) else {
            return Err(unsupported(&format!("the function {} is unknown or", quoted(name)), head));
        };
        let formula = match (function, operands) {
            (Function::Prefix(operator), [operand]) => {
                let operand = self.formula(operand)?;
                self.builder.formulas.unary(operator, operand)
            }
            (Function::Connective(operator), _) | (Function::Temporal(operator), [_, _]) => {
                let mut parts = operands.iter().map(|value| self.formula(value)).collect::<Result<
                    Vec<_>,
                    _,
                >>(
                )?;
                let formulas = &mut self.builder.formulas;
                if operator == Binary::Implies {
                    parts.reverse();
                }
                parts[1..].iter().fold(parts[0], |joined, &part| match operator {
                    Binary::Implies => formulas.binary(operator, part, joined),
                    _ => formulas.binary(operator, joined, part),
                })
            }
            (Function::Comparison(relation), [_, _, ..]) => {
                self.chain(operands, relation, place)?
            }
            (Function::Choice, [condition, one, other]) => {
                let condition = self.formula(condition)?;
                if let Meaning::Term(one) = &one.meaning {
                    let other = quantity(other)?;
                    let copied = one.term.summands().len() + other.term.summands().len();
                    self.builder.spend(copied, "long terms", place)?;
                    return Ok(Meaning::Term(Rc::new(
                        self.builder.formulas.choice(condition, one, other),
                    )));
                }
                let (one, other) = (self.formula(one)?, self.formula(other)?);
                self.builder.formulas.either(condition, one, other)
            }
            (Function::Arithmetic, _) => {
                return Ok(Meaning::Term(Rc::new(self.arithmetic(name, operands, place)?)));
            }
            _ => return Err(wrong_count(name, operands, place)),
        };
        Ok(Meaning::Formula(formula))
    }

    /// Compares neighbours, or for `distinct` all pairs.
    fn chain(
        &mut self,
        operands: &[Value],
        relation: Relation,
        place: Place,
    ) -> Result<FormulaId, Fault> {
        let mut links = Vec::new();
        for (position, left) in operands.iter().enumerate() {
            let reach = if relation == Relation::Ne { operands.len() } else { 1 };
            for right in operands[position + 1..].iter().take(reach) {
                self.builder.spend(1, "comparisons", place)?;
                links.push(match left.meaning {
                    Meaning::Formula(left) if matches!(relation, Relation::Eq | Relation::Ne) => {
                        self.builder.equated(left, relation, self.formula(right)?)
                    }
                    _ => {
                        self.builder.related(quantity(left)?, relation, quantity(right)?, place)?
                    }
                });
            }
        }
        Ok(self.builder.formulas.all(links))
    }

    fn arithmetic(
        &mut self,
        name: &str,
        operands: &[Value],
        place: Place,
    ) -> Result<Quantity, Fault> {
        let (first, rest) = (quantity(&operands[0])?, &operands[1..]);
        let mut result = self.builder.charged(first.clone(), place)?;
        match (name, rest.len()) {
            ("to_real", 0) => {}
            ("to_int", 0) => match first.as_constant() {
                Some(value) => result = Quantity::constant(value.floor()),
                None if self.builder.formulas.symbols.is_integral(&first.term) => {}
                None => return Err(unsupported("`to_int` of a real term is", place)),
            },
            ("abs", 0) => result = self.builder.by_cases(place, |formulas| formulas.abs(first))?,
            ("-", 0) => result = first.scaled(&-Number::ONE),
            ("+" | "-", _) => {
                let (sign, mut parts) =
                    (Number::from(if name == "+" { 1 } else { -1 }), vec![result]);
                for operand in rest {
                    parts.push(self.builder.multiple(quantity(operand)?, &sign, place)?);
                }
                result = self.builder.sum_of(parts, place)?;
            }
            ("*", _) => {
                for operand in rest {
                    let operand = quantity(operand)?;
                    result = match (result.as_constant(), operand.as_constant()) {
                        (_, Some(factor)) => self.builder.multiple(&result, factor, place)?,
                        (Some(factor), _) => self.builder.multiple(operand, factor, place)?,
                        _ => return Err(not_linear(place)),
                    };
                }
            }
            ("/", 1..) => {
                for operand in rest {
                    result = self.builder.multiple(
                        &result,
                        &(Number::ONE / divisor(operand, place)?),
                        place,
                    )?;
                }
            }
            ("div", 1..) | ("mod", 1) => {
                operands.iter().try_for_each(|value| self.check_sort(value, Some(Domain::Int)))?;
                for operand in rest {
                    let divisor = divisor(operand, place)?;
                    let [quotient, remainder] = self
                        .builder
                        .by_cases(place, |formulas| formulas.division(&result, divisor))?;
                    result = if name == "div" { quotient } else { remainder };
                }
            }
            _ => return Err(wrong_count(name, operands, place)),
        }
        Ok(result)
    }
}

fn wrong_count(name: &str, operands: &[Value], place: Place) -> Fault {
    let count = operands.len();
    let noun = if count == 1 { "operand" } else { "operands" };
    Fault::new(place, format!("{} does not take {count} {noun}", quoted(name)))
}

//! The meaning of SMV's operators and functions.

use super::Flattener;
use super::numbers::Numeric;
use super::program::{Function, Operation};
use super::unsupported;
use super::value::{Element, Leaf, Peril, Scalar, Value};
use crate::logic::{Binary, Extent, FormulaId, Node, Number, Relation, Unary};
use crate::syntax::error::{Fault, Place};
use crate::syntax::typed::Horizon;

impl Operation<'_> {
    /// How many values it takes from the stack.
    pub fn arity(&self) -> usize {
        use Operation::*;
        match *self {
            Name(_) | Itself | Truth(_) | Numeral(..) | EnterNext => 0,
            Field(_) | LeaveNext | Prefix(_) | Window(..) | Negate => 1,
            Index | Infix(_) | Compare(_) | Multiply | Divide | Modulo | Range | Union | In => 2,
            Conditional => 3,
            Sum(count) | Case(count) | Set(count) | Call(_, count) => count,
        }
    }
}

impl Flattener<'_, '_> {
    /// Applies an operation that looks up no name.
    pub fn apply(
        &mut self,
        operation: &Operation<'_>,
        mut operands: Vec<Value>,
        place: Place,
    ) -> Result<Value, Fault> {
        let place = operands.iter().fold(place, |whole, operand| whole.to(operand.place));
        let mut result = Value::new(Leaf::Set(Vec::new()), place);
        let leaf = match (operation, &mut operands[..]) {
            (Operation::Case(_) | Operation::Conditional, _) => return self.case(operands, place),
            (Operation::Set(_) | Operation::Union, operands) => {
                let mut set = self.take_set(&mut operands[0])?;
                for operand in &mut operands[1..] {
                    let elements = self.take_set(operand)?;
                    self.spend(elements.len(), place)?;
                    set.extend(elements);
                }
                Leaf::Set(set)
            }
            (Operation::Range, [from, to]) => {
                let (least, greatest) = (self.integer(from)?, self.integer(to)?);
                if least > greatest {
                    return Err(Fault::new(place, "this range is empty")
                        .help("put the smaller bound first"));
                }
                Leaf::Set(vec![(
                    self.constant(true),
                    Element::Range(Extent::between(least, greatest)),
                )])
            }
            (Operation::Divide | Operation::Modulo, [left, right]) => {
                let (left, divisor) = (self.number(left)?, self.number(right)?);
                let quotient =
                    self.divide([&left, &divisor], matches!(operation, Operation::Divide), place)?;
                let is_zero = self.compare_with(&divisor, Relation::Eq, &Number::ZERO, place)?;
                self.fail(&mut result.failures, (right.place.start(), Peril::Division), is_zero);
                Leaf::Scalar(Scalar::Number(quotient))
            }
            (Operation::Call(Function::Bool, _), [operand]) => {
                Leaf::Scalar(match self.scalar(operand)? {
                    Scalar::Number(number) => Scalar::Truth(self.compare_with(
                        &number,
                        Relation::Ne,
                        &Number::ZERO,
                        place,
                    )?),
                    _ => Scalar::Truth(self.truth(operand)?),
                })
            }
            (
                Operation::Numeral(..)
                | Operation::Negate
                | Operation::Sum(_)
                | Operation::Multiply
                | Operation::Call(..),
                operands,
            ) => Leaf::Scalar(Scalar::Number(self.arithmetic(operation, operands, place)?)),
            (_, operands) => {
                Leaf::Scalar(Scalar::Truth(self.logic(operation, operands, &mut result)?))
            }
        };
        result.otherwise = leaf;
        operands.into_iter().try_for_each(|operand| self.inherit(&mut result, operand))?;
        Ok(result)
    }

    fn integer(&mut self, value: &Value) -> Result<Number, Fault> {
        let number = self.number(value)?;
        let constant =
            number.quantity.as_constant().filter(|_| !number.is_real && value.failures.is_empty());
        constant.cloned().ok_or_else(|| Fault::new(value.place, "expected a constant integer here"))
    }

    /// Conditions and values in turn, and with an odd count a last value for all other cases.
    fn case(&mut self, mut operands: Vec<Value>, place: Place) -> Result<Value, Fault> {
        let mut result = operands.pop().expect("a case has a branch");
        if let Some(last) = (operands.len() % 2 == 1).then(|| operands.pop()).flatten() {
            let condition = self.truth(&last)?;
            let none = self.not(condition);
            self.guard_unless_temporal(&mut result, condition, &last)?;
            self.fail(&mut result.failures, (place.start(), Peril::NoBranch), none);
            self.inherit(&mut result, last)?;
        }
        while let (Some(value), Some(test)) = (operands.pop(), operands.pop()) {
            let condition = self.truth(&test)?;
            let is_timely = [&test, &value, &result].iter().all(|part| part.horizon < Horizon::Run);
            result = self.choose(condition, [value, result], is_timely)?;
            self.inherit(&mut result, test)?;
        }
        Ok(Value { place, ..result })
    }

    /// Under a temporal operator, a failure lies at another instant than the condition.
    fn guard_unless_temporal(
        &mut self,
        value: &mut Value,
        condition: FormulaId,
        source: &Value,
    ) -> Result<(), Fault> {
        if value.horizon.max(source.horizon) == Horizon::Run {
            Ok(())
        } else {
            self.guard(value, condition)
        }
    }

    fn logic(
        &mut self,
        operation: &Operation<'_>,
        operands: &mut [Value],
        result: &mut Value,
    ) -> Result<FormulaId, Fault> {
        let place = result.place;
        match (operation, operands) {
            (Operation::Truth(value), _) => Ok(self.constant(*value)),
            (Operation::Prefix(Unary::Not), [operand]) => {
                self.truth(operand).map(|operand| self.not(operand))
            }
            (Operation::Prefix(operator), [operand]) => {
                result.horizon = Horizon::Run;
                self.truth(operand).map(|operand| self.builder.formulas.unary(*operator, operand))
            }
            (Operation::Window(shape, interval), [operand]) => {
                result.horizon = Horizon::Run;
                let operand = self.truth(operand)?;
                self.builder.window(*shape, *interval, operand, place)
            }
            (Operation::Infix(operator), [left, right]) => {
                let (one, other) = (self.truth(left)?, self.truth(right)?);
                let node = Node::Binary(*operator, one, other);
                if node.is_future() || node.is_past() {
                    result.horizon = Horizon::Run;
                }
                self.short_circuit(*operator, (left, one), (right, other))?;
                Ok(self.join(*operator, one, other))
            }
            (Operation::Compare(relation @ (Relation::Eq | Relation::Ne)), [left, right]) => {
                let (left, right) = (self.scalar(left)?, self.scalar(right)?);
                let equal = self.equal(&left, &right, place)?;
                Ok(if *relation == Relation::Eq { equal } else { self.not(equal) })
            }
            (Operation::Compare(relation), [left, right]) => {
                let (left, right) = (self.number(left)?, self.number(right)?);
                self.compare(&left, *relation, &right, place)
            }
            (_, [left, right]) => self.subset(left, right, place),
            _ => unreachable!("every other operation is arithmetic, or looks up a name"),
        }
    }

    /// An operand that has no value does no harm where the other settles the result.
    fn short_circuit(
        &mut self,
        operator: Binary,
        (left, one): (&mut Value, FormulaId),
        (right, other): (&mut Value, FormulaId),
    ) -> Result<(), Fault> {
        let open_if = match operator {
            _ if left.failures.is_empty() && right.failures.is_empty() => return Ok(()),
            Binary::And => [one, other],
            Binary::Or => [self.not(one), self.not(other)],
            Binary::Implies => [one, self.not(other)],
            _ => return Ok(()),
        };
        let [needs_right, needs_left] =
            [(open_if[0], &*left), (open_if[1], &*right)].map(|(open, value)| {
                self.any([open].into_iter().chain(value.failures.values().copied()))
            });
        self.guard_unless_temporal(left, needs_left, right)?;
        self.guard_unless_temporal(right, needs_right, left)
    }

    fn subset(
        &mut self,
        left: &mut Value,
        right: &Value,
        place: Place,
    ) -> Result<FormulaId, Fault> {
        let mut all = self.constant(true);
        for (condition, element) in self.take_set(left)? {
            for scalar in self.scalars(element, place)? {
                let belongs =
                    self.of_leaves(right, |this, leaf| this.belongs(&scalar, leaf, place))?;
                let duty = self.join(Binary::Implies, condition, belongs);
                all = self.join(Binary::And, all, duty);
            }
        }
        Ok(all)
    }

    fn arithmetic(
        &mut self,
        operation: &Operation<'_>,
        operands: &[Value],
        place: Place,
    ) -> Result<Numeric, Fault> {
        let mut numbers = Vec::new();
        for operand in operands {
            numbers.push(match (operation, self.scalar(operand)?) {
                (Operation::Call(Function::Count, _), _)
                | (Operation::Call(Function::ToInt, _), Scalar::Truth(_)) => {
                    self.truth(operand).map(|truth| self.indicator(truth))?
                }
                _ => self.number(operand)?,
            });
        }
        match (operation, &numbers[..]) {
            (Operation::Numeral(value, is_real), _) => {
                Ok(Numeric { is_real: *is_real, ..Numeric::constant(value.clone()) })
            }
            (Operation::Negate, [number]) => self.scaled(number, &-Number::ONE, place),
            (Operation::Sum(_) | Operation::Call(Function::Count, _), _) => {
                self.sum(numbers, place)
            }
            (Operation::Multiply, [left, right]) => self.product(left, right, place),
            (Operation::Call(Function::Abs, _), [number]) => self.abs(number, place),
            (Operation::Call(Function::Min, _), [one, other]) => {
                self.extremum(Relation::Le, one, other, place)
            }
            (Operation::Call(Function::Max, _), [one, other]) => {
                self.extremum(Relation::Ge, one, other, place)
            }
            (Operation::Call(function @ (Function::ToInt | Function::Floor), _), [number]) => {
                match number.quantity.as_constant() {
                    _ if !number.is_real => Ok(number.clone()),
                    Some(value) if *function == Function::Floor => {
                        Ok(Numeric::constant(value.floor()))
                    }
                    _ => Err(unsupported("rounding a real is", place)),
                }
            }
            _ => Err(Fault::new(place, "this function takes another number of operands")),
        }
    }
}

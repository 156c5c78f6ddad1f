//! One of Zot's operators applied to its operands.

use super::operators::{Direction, Ends, Operator};
use super::plugins::Plugin;
use crate::logic::{Binary, FormulaId, Relation, Unary};
use crate::syntax::build::{Arithmetic, Builder, Interval, Operand, Shift, instants};
use crate::syntax::error::{Fault, Place};

/// A call that has as many operands as its operator takes.
pub(super) struct Call<'a> {
    pub builder: &'a mut Builder,
    pub plugin: &'static Plugin,
    pub operands: &'a [Operand],
    pub place: Place,
}

impl Call<'_> {
    pub fn value(&mut self, operator: Operator) -> Result<Operand, Fault> {
        let place = self.place;
        let value = match operator {
            Operator::Term(operator) => self.arithmetic(operator)?,
            Operator::Lisp(operator) => self.on_numbers()?.arithmetic(operator)?,
            Operator::ByOne(operator) => {
                let one = self.on_numbers()?.builder.number("1", place)?;
                self.builder.arithmetic(operator, self.operands[0], one)?
            }
            Operator::Step(direction) => self.shifted(direction.sign())?,
            Operator::Distance(direction) => match (direction, self.distance(1)?) {
                (Some(_), ..0) => Operand::formula(self.constant(false)?, place),
                (direction, by) => self.shifted(by * direction.map_or(1, Direction::sign))?,
            },
            _ => Operand::formula(self.formula(operator)?, place),
        };
        Ok(Operand { place, ..value })
    }

    fn formula(&mut self, operator: Operator) -> Result<FormulaId, Fault> {
        Ok(match operator {
            Operator::Join(join) => {
                let parts = (0..self.operands.len()).map(|index| self.operand(index));
                let parts = parts.collect::<Result<Vec<_>, _>>()?;
                let formulas = &mut self.builder.formulas;
                if join == Binary::And { formulas.all(parts) } else { formulas.any(parts) }
            }
            Operator::Unary(operator) => self.under(&[operator])?,
            Operator::Strict(direction, operator) => self.under(&[operator, direction.step()])?,
            // These never change, so that a loop need not repeat anything for their sake.
            Operator::BothWays(future, _, past) if self.plugin.has_bit_vectors => {
                self.under(&[future, past])?
            }
            Operator::BothWays(future, join, past) => {
                let strict = [past, Unary::Yesterday];
                let past = if join == Binary::Or { &strict[..] } else { &strict[..1] };
                let (later, earlier) = (self.under(&[future])?, self.under(past)?);
                self.builder.formulas.binary(join, later, earlier)
            }
            Operator::Binary(operator) => {
                let [left, right] = self.pair(0)?;
                self.builder.formulas.binary(operator, left, right)
            }
            Operator::ImpliedBy => {
                let [conclusion, premise] = self.pair(0)?;
                self.builder.formulas.binary(Binary::Implies, premise, conclusion)
            }
            Operator::Compare(relation) => self.compare(relation)?,
            Operator::Differ => {
                let equal = self.compare(Relation::Eq)?;
                self.builder.formulas.not(equal)
            }
            Operator::Window(direction, join, ends) => self.window(direction, join, ends)?,
            Operator::First(direction, ends) => self.first(direction, ends)?,
            Operator::Until(direction, ends) => self.until(direction, ends)?,
            Operator::UntilBetween(direction) => {
                let (from, to, operands) = (self.instants(0)?, self.instants(1)?, self.pair(2)?);
                match Interval::new(from, to, self.place) {
                    Ok(interval) => self.builder.until_within(
                        direction.step(),
                        interval,
                        operands,
                        self.place,
                    )?,
                    Err(_) => self.builder.formulas.constant(false),
                }
            }
            Operator::UntilAfter(direction) => {
                let (from, [hold, goal]) = (self.instants(0)?, self.pair(1)?);
                let rest = self.builder.formulas.binary(direction.until(), hold, goal);
                self.until_exactly(direction, from, [hold, rest])?
            }
            _ => unreachable!("`value` handles the operators that may give a term"),
        })
    }

    fn operand(&mut self, index: usize) -> Result<FormulaId, Fault> {
        self.builder.as_formula(self.operands[index])
    }

    fn pair(&mut self, index: usize) -> Result<[FormulaId; 2], Fault> {
        Ok([self.operand(index)?, self.operand(index + 1)?])
    }

    /// A truth value in place of the first operand, which must be a formula all the same.
    fn constant(&mut self, value: bool) -> Result<FormulaId, Fault> {
        self.operand(0).map(|_| self.builder.formulas.constant(value))
    }

    /// The first operand under some operators, innermost first.
    fn under(&mut self, operators: &[Unary]) -> Result<FormulaId, Fault> {
        let operand = self.operand(0)?;
        Ok(operators
            .iter()
            .fold(operand, |inner, &operator| self.builder.formulas.unary(operator, inner)))
    }

    fn compare(&mut self, relation: Relation) -> Result<FormulaId, Fault> {
        self.builder.compare(self.operands[0], relation, self.operands[1])
    }

    fn shifted(&mut self, by: i32) -> Result<Operand, Fault> {
        self.builder.shift(Shift::Operator, by, self.operands[0], self.place)
    }

    fn instants(&mut self, index: usize) -> Result<u32, Fault> {
        instants(&self.builder.as_constant(self.operands[index])?, self.operands[index].place)
    }

    /// A number of instants that may be negative.
    fn distance(&mut self, index: usize) -> Result<i32, Fault> {
        let number = self.builder.as_constant(self.operands[index])?;
        Ok(instants(&number.abs(), self.operands[index].place)? as i32 * number.sign() as i32)
    }

    fn on_numbers(&mut self) -> Result<&mut Self, Fault> {
        for &operand in self.operands {
            let help = "Lisp's arithmetic takes numbers; terms use `[+]`, `[-]`, `[*]` and `[/]`";
            self.builder.as_constant(operand).map_err(|fault| fault.help(help))?;
        }
        Ok(self)
    }

    fn arithmetic(&mut self, operator: Arithmetic) -> Result<Operand, Fault> {
        match (self.operands, operator) {
            (&[only], Arithmetic::Subtract) => self.builder.negate(only, self.place),
            ([], _) | ([_], Arithmetic::Divide) => {
                Err(Fault::new(self.place, "this lacks an operand"))
            }
            ([first, rest @ ..], _) => rest
                .iter()
                .try_fold(*first, |left, &right| self.builder.arithmetic(operator, left, right)),
        }
    }

    fn window(
        &mut self,
        direction: Direction,
        join: Binary,
        ends: Ends,
    ) -> Result<FormulaId, Fault> {
        let (from, to) = (u32::from(!ends.near), self.distance(1)? - i32::from(!ends.far));
        let interval =
            u32::try_from(to).ok().and_then(|to| Interval::new(from, to, self.place).ok());
        let Some(interval) = interval else { return self.constant(join == Binary::And) };
        let operand = self.operand(0)?;
        self.builder.window((direction.step(), join), interval, operand, self.place)
    }

    /// The operand holds at the far end of the interval, and nowhere else in it.
    fn first(&mut self, direction: Direction, ends: Ends) -> Result<FormulaId, Fault> {
        let Some(between) = self.instants(1)?.checked_sub(1 + u32::from(!ends.far)) else {
            return Err(Fault::new(
                self.operands[1].place,
                "this distance is too small for the operator",
            ));
        };
        let operands = [self.under(&[Unary::Not])?, self.operand(0)?];
        let rest = self.until_exactly(direction, between + u32::from(ends.near), operands)?;
        Ok(if ends.near { rest } else { self.builder.formulas.unary(direction.step(), rest) })
    }

    fn until_exactly(
        &mut self,
        direction: Direction,
        distance: u32,
        operands: [FormulaId; 2],
    ) -> Result<FormulaId, Fault> {
        let interval = Interval::new(distance, distance, self.place)?;
        self.builder.until_within(direction.step(), interval, operands, self.place)
    }

    fn until(&mut self, direction: Direction, ends: Ends) -> Result<FormulaId, Fault> {
        let [hold, goal] = self.pair(0)?;
        let formulas = &mut self.builder.formulas;
        let end = if ends.far { formulas.binary(Binary::And, hold, goal) } else { goal };
        let from_now = formulas.binary(direction.until(), hold, end);
        if ends.near {
            return Ok(from_now);
        }
        let from_next = formulas.unary(direction.step(), from_now);
        Ok(formulas.binary(Binary::Or, goal, from_next))
    }
}

//! Operators that wait for their last operand, and the two tables of precedence.

use crate::logic::{Binary, FormulaId, Relation, Unary};
use crate::syntax::build::{Arithmetic, Builder, Division, Interval, Operand, Shift};
use crate::syntax::error::{Fault, Place};

/// An operator with all that stands to its left.
#[derive(Clone, Copy, Debug)]
pub(super) enum Operator {
    /// `(`, with the shift of the function before it, if any.
    Open(Option<(Shift, i32)>),
    Prefix(Unary),
    /// A bounded prefix operator, as the step and the connective of its chain.
    Window(Unary, Binary, Interval),
    /// `X` or `Y`, on a term or on a formula.
    Shift(i64),
    Negate,
    Infix(FormulaId, Binary),
    /// A bounded `U`, `R`, `S` or `T`.
    Within(FormulaId, Binary, Interval),
    /// The last branch of a choice, with its condition and its first branch.
    Else(FormulaId, Operand),
    Divide(Operand, Division),
    /// A comparison, with the links before it if it continues a chain.
    Compare(Operand, Relation, Option<FormulaId>),
    Arithmetic(Operand, Arithmetic),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Waiting {
    pub operator: Operator,
    pub level: Level,
    /// Where the text that it will cover starts.
    pub start: Place,
    /// The operator's own text.
    pub place: Place,
}

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Parenthesis,
    Choice,
    Arrow,
    Xor,
    Or,
    And,
    BlackArrow,
    Temporal,
    Prefix,
    Comparison,
    /// The `else` of a term, which ends with that term.
    TermChoice,
    Sum,
    Product,
    TermPrefix,
}

impl Level {
    pub fn of_infix(operator: Binary, is_black: bool) -> Level {
        match operator {
            Binary::Implies | Binary::Iff if is_black => Level::BlackArrow,
            Binary::Implies | Binary::Iff => Level::Arrow,
            Binary::Xor => Level::Xor,
            Binary::Or => Level::Or,
            Binary::And => Level::And,
            _ => Level::Temporal,
        }
    }

    pub fn of_arithmetic(operator: Arithmetic) -> Level {
        match operator {
            Arithmetic::Add | Arithmetic::Subtract => Level::Sum,
            Arithmetic::Multiply | Arithmetic::Divide => Level::Product,
        }
    }

    /// Whether a waiting operator of this level takes the operand before one of level `next`.
    pub fn goes_before(self, next: Level, is_black: bool) -> bool {
        let groups_left = match self {
            Level::Parenthesis | Level::Choice | Level::Arrow | Level::Comparison => false,
            Level::Temporal => is_black,
            _ => true,
        };
        self > next || (self == next && groups_left)
    }
}

impl Waiting {
    pub fn prefix(operator: Operator, level: Level, place: Place) -> Waiting {
        Waiting { operator, level, start: place, place }
    }

    pub fn apply(self, last: Operand, builder: &mut Builder) -> Result<Operand, Fault> {
        let place = self.place;
        let formula = match self.operator {
            Operator::Open(None) => return Ok(Operand { place: place.to(last.place), ..last }),
            Operator::Open(Some((shift, by))) => return builder.shift(shift, by, last, place),
            Operator::Shift(by) => return builder.shift(Shift::Operator, by, last, place),
            Operator::Negate => return builder.negate(last, place),
            Operator::Arithmetic(left, operator) => {
                return builder.arithmetic(operator, left, last);
            }
            Operator::Divide(left, division) => return builder.divide(division, left, last),
            Operator::Else(condition, first) => {
                return builder.choice(condition, [first, last], self.start.to(last.place));
            }
            Operator::Compare(left, relation, links) => link(builder, links, left, relation, last)?,
            Operator::Prefix(operator) => {
                let operand = builder.as_formula(last)?;
                builder.unary(operator, operand, place)
            }
            Operator::Window(step, join, interval) => {
                let operand = builder.as_formula(last)?;
                builder.window((step, join), interval, operand, place)?
            }
            Operator::Infix(left, operator) => {
                let right = builder.as_formula(last)?;
                builder.binary(operator, left, right, place)
            }
            Operator::Within(hold, operator, interval) => {
                let goal = builder.as_formula(last)?;
                let is_future = matches!(operator, Binary::Until | Binary::Release);
                let step = if is_future { Unary::Next } else { Unary::Yesterday };
                if matches!(operator, Binary::Until | Binary::Since) {
                    builder.until_within(step, interval, [hold, goal], place)?
                } else {
                    let negated = [hold, goal].map(|operand| builder.formulas.not(operand));
                    let dual = builder.until_within(step, interval, negated, place)?;
                    builder.formulas.not(dual)
                }
            }
        };
        Ok(Operand::formula(formula, self.start.to(last.place)))
    }
}

/// A chain of comparisons with one more link.
pub(super) fn link(
    builder: &mut Builder,
    links: Option<FormulaId>,
    left: Operand,
    relation: Relation,
    right: Operand,
) -> Result<FormulaId, Fault> {
    let atom = builder.compare(left, relation, right)?;
    Ok(builder.formulas.all(links.into_iter().chain([atom])))
}

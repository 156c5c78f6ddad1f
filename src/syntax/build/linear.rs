//! Two expressions to the atom that compares them.

use super::expressions::{Entry, Expression};
use super::{Arithmetic, Builder, ExpressionId, NameId, Operand, Shift};
use crate::logic::{Atom, FormulaId, Number, Relation, Shifted, Span, Term};
use crate::syntax::error::{Fault, Place};
use crate::syntax::limits::MAX_SHIFT;

/// An expression still to be added, with what the expressions around it do to it.
struct Part {
    id: ExpressionId,
    factor: Number,
    shift: i64,
    is_weak: bool,
}

#[derive(Default)]
struct Sum {
    summands: Vec<(Shifted, Number)>,
    constant: Number,
    strong: Span,
    weak: Span,
    /// The first variable that is an integer for want of a declaration.
    default_integer: Option<(NameId, Place)>,
}

impl Builder {
    pub fn compare(
        &mut self,
        left: Operand,
        relation: Relation,
        right: Operand,
    ) -> Result<FormulaId, Fault> {
        let (first, second) = (self.as_term(left)?, self.as_term(right)?);
        let mut sum = Sum::default();
        self.collect(first, Number::ONE, left.place, &mut sum)?;
        self.collect(second, -Number::ONE, right.place, &mut sum)?;
        let summands = self.merge(sum.summands, left.place.to(right.place))?;
        if let Some((name, place)) = sum.default_integer
            && !(sum.constant.is_integer() && summands.iter().all(|(_, by)| by.is_integer()))
        {
            self.note_fraction(name, place);
        }
        let term = Term::new(summands, sum.constant);
        Ok(self.formulas.constraint(Atom { term, relation, strong: sum.strong, weak: sum.weak }))
    }

    fn collect(
        &mut self,
        id: ExpressionId,
        factor: Number,
        whole: Place,
        sum: &mut Sum,
    ) -> Result<(), Fault> {
        let mut later = Vec::new();
        let mut next = Some(Part { id, factor, shift: 0, is_weak: true });
        while let Some(part) = next.take().or_else(|| later.pop()) {
            if let Some(value) = self.scope.expressions.constant(part.id) {
                let value = self.calculate(Arithmetic::Multiply, &part.factor, &value, whole)?;
                sum.constant = self.calculate(Arithmetic::Add, &sum.constant, &value, whole)?;
                continue;
            }
            let Entry { expression, place, .. } = self.visit(part.id, whole)?;
            match expression {
                Expression::Name(name) => {
                    let var = self.variable(name, place)?;
                    if self.is_integer_by_default(name) {
                        sum.default_integer.get_or_insert((name, place));
                    }
                    let shift = checked_shift(part.shift, place)?;
                    let span = if part.is_weak { &mut sum.weak } else { &mut sum.strong };
                    *span = span.union(Span::of_shift(shift));
                    sum.summands.push((Shifted { var, shift }, part.factor));
                }
                Expression::Shifted(how, by, id) => {
                    let is_weak = part.is_weak && (how == Shift::Weak || by == 0);
                    next = Some(Part { id, shift: part.shift + i64::from(by), is_weak, ..part });
                }
                Expression::Scaled(factor, id) => {
                    let factor =
                        self.calculate(Arithmetic::Multiply, &part.factor, &factor, whole)?;
                    next = Some(Part { id, factor, ..part });
                }
                Expression::Sum(left, right) => {
                    self.spend(part.factor.words() - 1, "very long numbers", whole)?;
                    later.push(Part { id: right, factor: part.factor.clone(), ..part });
                    next = Some(Part { id: left, ..part });
                }
                Expression::Constant(_) | Expression::Bit(_) => {}
            }
        }
        Ok(())
    }

    /// Adds up like summands, as `Term::new` would, but within the limits on numbers.
    fn merge(
        &mut self,
        mut summands: Vec<(Shifted, Number)>,
        place: Place,
    ) -> Result<Vec<(Shifted, Number)>, Fault> {
        summands.sort_by_key(|(shifted, _)| *shifted);
        let mut merged: Vec<(Shifted, Number)> = Vec::with_capacity(summands.len());
        for (shifted, factor) in summands {
            match merged.last_mut() {
                Some((last, total)) if *last == shifted => {
                    *total = self.calculate(Arithmetic::Add, total, &factor, place)?;
                }
                _ => merged.push((shifted, factor)),
            }
        }
        Ok(merged)
    }
}

fn checked_shift(shift: i64, place: Place) -> Result<i32, Fault> {
    let admitted = i32::try_from(shift).ok().filter(|shift| shift.unsigned_abs() <= MAX_SHIFT);
    admitted.ok_or_else(|| {
        Fault::new(place, format!("this is shifted beyond the limit of {MAX_SHIFT} instants"))
    })
}

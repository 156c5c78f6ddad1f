//! Expressions to linear terms, and two of them to the formula that compares them.

use std::sync::Arc;

use super::expressions::{Entry, Expression};
use super::{Arithmetic, Builder, ExpressionId, NameId, Nature, Operand, Shift};
use crate::logic::{
    Binary, Domain, FormulaId, Formulas, Number, Quantity, Relation, Shifted, Span, Term,
    TooManyCases,
};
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
    has_decimal: bool,
    division: Option<Place>,
}

impl Builder {
    pub fn compare(
        &mut self,
        left: Operand,
        relation: Relation,
        right: Operand,
    ) -> Result<FormulaId, Fault> {
        let place = left.place.to(right.place);
        let natures = [left, right].map(|operand| self.nature(operand));
        if natures.contains(&Nature::Boolean) && matches!(relation, Relation::Eq | Relation::Ne) {
            let (left, right) = (self.as_formula(left)?, self.as_formula(right)?);
            let operator = if relation == Relation::Eq { Binary::Iff } else { Binary::Xor };
            return Ok(self.formulas.binary(operator, left, right));
        }
        let (first, second) = (self.as_term(left)?, self.as_term(right)?);
        if natures.contains(&Nature::Symbolic) {
            self.check_symbolic_comparison([left, right], relation)?;
        }
        self.count_equation([first, second], relation);
        let mut sum = Sum::default();
        for (id, factor, place) in [(first, 1, left.place), (second, -1, right.place)] {
            self.read_choices(id, place)?;
            self.collect(id, factor.into(), place, &mut sum)?;
        }
        let (default_integer, has_decimal, division) =
            (sum.default_integer, sum.has_decimal, sum.division);
        let difference = self.total(sum, place)?;
        let symbols = &self.formulas.symbols;
        let is_whole = difference.term.constant().is_integer()
            && difference.term.summands().iter().all(|(_, by)| by.is_integer());
        let has_integers_only = difference
            .term
            .summands()
            .iter()
            .all(|(read, _)| symbols.domain(read.var) == Domain::Int);
        match (default_integer, division) {
            (Some((name, place)), _) if has_decimal || !is_whole => self.note_fraction(name, place),
            (_, Some(place)) if has_integers_only => {
                self.note(place, "`/` is exact and does not round, though it does in BLACK, C and SMV; `div` rounds down");
            }
            _ => {}
        }
        if self.is_black && difference.strong.ahead > 0 && difference.weak.back > 0 {
            let note = "on a finite trace of one instant this is false, because of its step ahead; BLACK would let `wprev` make it true";
            self.note(place, note);
        }
        self.by_cases(place, |formulas| formulas.comparison(&difference, relation))
    }

    /// The term that an operand stands for.
    pub fn quantity(&mut self, operand: Operand) -> Result<Quantity, Fault> {
        let id = self.as_term(operand)?;
        self.read_choices(id, operand.place)?;
        self.flattened(id, operand.place)
    }

    /// Runs `work`, and charges the formulas and terms that it adds.
    pub fn by_cases<T>(
        &mut self,
        place: Place,
        work: impl FnOnce(&mut Formulas) -> Result<T, TooManyCases>,
    ) -> Result<T, Fault> {
        let size = |formulas: &Formulas| formulas.len() + formulas.symbols.var_count();
        let before = size(&self.formulas);
        let result = work(&mut self.formulas).map_err(|TooManyCases| {
            Fault::new(place, "this term has too many cases")
                .help("a condition with a temporal operator splits its whole term; name it with a proposition")
        })?;
        self.spend((size(&self.formulas) - before).saturating_sub(1), "terms with cases", place)?;
        Ok(result)
    }

    fn read_choices(&mut self, root: ExpressionId, place: Place) -> Result<(), Fault> {
        for id in self.scope.expressions.choices(root, |entry| entry.quantity.is_some()) {
            if let Expression::Choice(condition, [one, other]) = self.visit(id, place)?.expression {
                let (one, other) = (self.flattened(one, place)?, self.flattened(other, place)?);
                let choice = self.formulas.choice(condition, &one, &other);
                self.scope.expressions.entry_mut(id).quantity = Some(Arc::new(choice));
            }
        }
        Ok(())
    }

    fn flattened(&mut self, id: ExpressionId, place: Place) -> Result<Quantity, Fault> {
        let mut sum = Sum::default();
        self.collect(id, Number::ONE, place, &mut sum)?;
        if let Some((name, place)) = sum.default_integer.filter(|_| sum.has_decimal) {
            self.note_fraction(name, place);
        }
        self.total(sum, place)
    }

    fn total(&mut self, sum: Sum, place: Place) -> Result<Quantity, Fault> {
        let term = Term::new(self.merge(sum.summands, place)?, sum.constant);
        Ok(Quantity { term, strong: sum.strong, weak: sum.weak })
    }

    fn add_known(
        &mut self,
        known: &Quantity,
        part: &Part,
        place: Place,
        sum: &mut Sum,
    ) -> Result<(), Fault> {
        let Span { back, ahead } = known.strong.union(known.weak);
        checked_shift(part.shift - i64::from(back), place)?;
        checked_shift(part.shift + i64::from(ahead), place)?;
        self.spend(known.term.summands().len().saturating_sub(1), "abbreviated terms", place)?;
        let known = self
            .by_cases(place, |formulas| formulas.shifted(known, part.shift as i32, part.is_weak))?;
        for (read, factor) in known.term.summands() {
            sum.summands
                .push((*read, self.calculate(Arithmetic::Multiply, &part.factor, factor, place)?));
        }
        let constant =
            self.calculate(Arithmetic::Multiply, &part.factor, known.term.constant(), place)?;
        sum.constant = self.calculate(Arithmetic::Add, &sum.constant, &constant, place)?;
        (sum.strong, sum.weak) = (sum.strong.union(known.strong), sum.weak.union(known.weak));
        Ok(())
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
            sum.has_decimal |= self.scope.expressions.entry(part.id).is_decimal;
            if let Some(value) = self.scope.expressions.constant(part.id) {
                let value = self.calculate(Arithmetic::Multiply, &part.factor, &value, whole)?;
                sum.constant = self.calculate(Arithmetic::Add, &sum.constant, &value, whole)?;
                continue;
            }
            let Entry { expression, place, quantity, is_division, .. } =
                self.visit(part.id, whole)?;
            sum.division = sum.division.or(is_division.then_some(place));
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
                    let shift = part.shift + i64::from(checked_shift(by, whole)?);
                    next = Some(Part { id, shift, is_weak, ..part });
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
                Expression::Known(known) => self.add_known(&known, &part, place, sum)?,
                Expression::Choice(..) => {
                    self.add_known(&quantity.unwrap_or_default(), &part, place, sum)?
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

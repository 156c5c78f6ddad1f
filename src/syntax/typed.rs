//! Worked-out values, for the notations in which every name has a declared sort.

use super::build::Builder;
use super::error::{Fault, Place};
use super::limits::MAX_DIGITS;
use crate::logic::{Binary, Content, FormulaId, Number, Quantity, Relation};

const CAUSE: &str = "long terms and numbers";

/// How far a value looks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Horizon {
    State,
    Step,
    Run,
}

fn size(quantity: &Quantity) -> usize {
    let factors = quantity.term.summands().iter().map(|(_, factor)| factor.words());
    factors.sum::<usize>() + quantity.term.constant().words() - 1
}

impl Builder {
    /// Accounts for a term that was just made or copied.
    pub fn charged(&mut self, quantity: Quantity, place: Place) -> Result<Quantity, Fault> {
        let factors = quantity.term.summands().iter().map(|(_, factor)| factor);
        let mut cost = size(&quantity).saturating_sub(1);
        for number in factors.chain([quantity.term.constant()]) {
            if number.words() > MAX_DIGITS / 19 {
                let message =
                    format!("this number is longer than the limit of {MAX_DIGITS} digits");
                return Err(Fault::new(place, message));
            } else if !number.is_integer() {
                // Reducing a fraction takes quadratic time.
                cost += number.words() * (number.words() / 64);
            }
        }
        self.spend(cost, CAUSE, place)?;
        Ok(quantity)
    }

    pub fn sum_of(
        &mut self,
        parts: impl IntoIterator<Item = Quantity>,
        place: Place,
    ) -> Result<Quantity, Fault> {
        self.charged(Quantity::sum(parts), place)
    }

    pub fn multiple(
        &mut self,
        quantity: &Quantity,
        factor: &Number,
        place: Place,
    ) -> Result<Quantity, Fault> {
        self.spend((factor.words() - 1).saturating_mul(size(quantity)), CAUSE, place)?;
        self.charged(quantity.scaled(factor), place)
    }

    /// `left relation right`.
    pub fn related(
        &mut self,
        left: &Quantity,
        relation: Relation,
        right: &Quantity,
        place: Place,
    ) -> Result<FormulaId, Fault> {
        let difference = self.charged(left.minus(right), place)?;
        self.by_cases(place, |formulas| formulas.comparison(&difference, relation))
    }

    /// An invariant that reads the next instant speaks of steps, so a path's end is let off.
    pub fn invariant(&mut self, formula: FormulaId, horizon: Horizon) -> Content {
        let last_instant = (horizon == Horizon::Step).then(|| self.formulas.last_instant());
        Content::Invariant(self.formulas.any(last_instant.into_iter().chain([formula])))
    }

    /// That two formulas are equal, or with `Relation::Ne` that they differ.
    pub fn equated(&mut self, left: FormulaId, relation: Relation, right: FormulaId) -> FormulaId {
        let operator = if relation == Relation::Eq { Binary::Iff } else { Binary::Xor };
        self.formulas.binary(operator, left, right)
    }
}

pub(super) fn not_linear(place: Place) -> Fault {
    Fault::new(place, "this term is not linear")
}

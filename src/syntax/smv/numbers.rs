//! SMV's arithmetic. What is not linear goes by cases, where an operand has few values.

use super::Flattener;
use super::value::MOST_VALUES;
use crate::logic::{Binary, Extent, FormulaId, Number, Quantity, Relation};
use crate::syntax::error::{Fault, Place};
use crate::syntax::typed::not_linear;

/// Up to this many possible quotients are told apart by comparisons, which the engine finds
/// easier than a quotient that is an unknown.
const FEW_QUOTIENTS: usize = 16;

#[derive(Clone)]
pub(super) struct Numeric {
    pub quantity: Quantity,
    pub is_real: bool,
    /// Often tighter than the ranges of its variables show, as for a remainder.
    pub bounds: Option<Extent>,
}

impl Numeric {
    pub fn constant(value: Number) -> Numeric {
        let bounds = Some(Extent::between(value.clone(), value.clone()));
        Numeric { quantity: Quantity::constant(value), is_real: false, bounds }
    }

    pub fn size(&self) -> usize {
        let term = &self.quantity.term;
        term.summands().iter().map(|(_, factor)| factor.words()).sum::<usize>()
            + term.constant().words()
            - usize::from(!term.summands().is_empty())
    }

    /// The values of an integer that has few.
    pub fn values(&self) -> Option<Vec<Number>> {
        self.bounds.as_ref().filter(|_| !self.is_real)?.members(MOST_VALUES)
    }

    /// The bounds of `combine(self, other)`, if its extremes lie at theirs.
    fn corners(
        &self,
        other: &Numeric,
        combine: impl Fn(&Number, &Number) -> Number,
    ) -> Option<Extent> {
        let (one, other) = self.bounds.as_ref().zip(other.bounds.as_ref())?;
        let mut corners = [&one.least, &one.greatest]
            .map(|left| [&other.least, &other.greatest].map(|right| combine(left, right)))
            .concat();
        corners.sort();
        // Bounds that have grown huge are of no use, and would go on growing.
        let [least, .., greatest] = &corners[..] else { return None };
        (least.words() + greatest.words() <= 64)
            .then(|| Extent::between(least.clone(), greatest.clone()))
    }
}

impl Flattener<'_, '_> {
    pub fn compare(
        &mut self,
        left: &Numeric,
        relation: Relation,
        right: &Numeric,
        place: Place,
    ) -> Result<FormulaId, Fault> {
        let mut signs = left
            .corners(right, |one, other| one - other)
            .map(|range| (range.least.sign(), range.greatest.sign()));
        if left.quantity.term.summands() == right.quantity.term.summands() {
            let order = left.quantity.term.constant().cmp(right.quantity.term.constant());
            signs = Some((order, order));
        }
        match signs {
            Some((low, high))
                if relation.holds(low) == relation.holds(high)
                    && !(low.is_lt() && high.is_gt()) =>
            {
                Ok(self.constant(relation.holds(low)))
            }
            _ => self.builder.related(&left.quantity, relation, &right.quantity, place),
        }
    }

    pub fn compare_with(
        &mut self,
        left: &Numeric,
        relation: Relation,
        right: &Number,
        place: Place,
    ) -> Result<FormulaId, Fault> {
        self.spend(1, place)?;
        self.compare(left, relation, &Numeric::constant(right.clone()), place)
    }

    /// That an integer is no member of `extent`.
    pub fn outside(
        &mut self,
        number: &Numeric,
        extent: &Extent,
        place: Place,
    ) -> Result<FormulaId, Fault> {
        if number.bounds.as_ref() == Some(extent) {
            return Ok(self.constant(false));
        }
        let mut ways = vec![
            self.compare_with(number, Relation::Lt, &extent.least, place)?,
            self.compare_with(number, Relation::Gt, &extent.greatest, place)?,
        ];
        for (low, high) in extent.gaps() {
            let above = self.compare_with(number, Relation::Gt, low, place)?;
            let below = self.compare_with(number, Relation::Lt, high, place)?;
            ways.push(self.join(Binary::And, above, below));
        }
        Ok(self.any(ways))
    }

    pub fn choice(&mut self, condition: FormulaId, one: &Numeric, other: &Numeric) -> Numeric {
        let bounds = match (self.known(condition), &one.bounds, &other.bounds) {
            (Some(true), bounds, _) | (Some(false), _, bounds) => bounds.clone(),
            (None, Some(one), Some(other)) => Some(Extent::between(
                (&one.least).min(&other.least).clone(),
                (&one.greatest).max(&other.greatest).clone(),
            )),
            _ => None,
        };
        let quantity = self.builder.formulas.choice(condition, &one.quantity, &other.quantity);
        Numeric { quantity, is_real: one.is_real || other.is_real, bounds }
    }

    pub fn indicator(&mut self, condition: FormulaId) -> Numeric {
        self.choice(condition, &Numeric::constant(Number::ONE), &Numeric::constant(Number::ZERO))
    }

    pub fn sum(&mut self, parts: Vec<Numeric>, place: Place) -> Result<Numeric, Fault> {
        let mut sum = Numeric::constant(Number::ZERO);
        for part in &parts {
            (sum.bounds, sum.is_real) =
                (sum.corners(part, |one, other| one + other), sum.is_real || part.is_real);
        }
        Ok(Numeric {
            quantity: self.builder.sum_of(parts.into_iter().map(|part| part.quantity), place)?,
            ..sum
        })
    }

    pub fn scaled(
        &mut self,
        number: &Numeric,
        factor: &Number,
        place: Place,
    ) -> Result<Numeric, Fault> {
        let quantity = self.builder.multiple(&number.quantity, factor, place)?;
        let bounds = number.corners(&Numeric::constant(factor.clone()), |one, other| one * other);
        Ok(Numeric { quantity, is_real: number.is_real, bounds })
    }

    /// `max` for `Relation::Ge`, and `min` for `Relation::Le`.
    pub fn extremum(
        &mut self,
        relation: Relation,
        one: &Numeric,
        other: &Numeric,
        place: Place,
    ) -> Result<Numeric, Fault> {
        let condition = self.compare(one, relation, other, place)?;
        let bounds = one.corners(other, |one, other| {
            if relation.holds(one.cmp(other)) { one } else { other }.clone()
        });
        Ok(Numeric { bounds, ..self.choice(condition, one, other) })
    }

    pub fn abs(&mut self, number: &Numeric, place: Place) -> Result<Numeric, Fault> {
        let negated = self.scaled(number, &-Number::ONE, place)?;
        let mut size = self.extremum(Relation::Ge, number, &negated, place)?;
        size.bounds =
            size.bounds.map(|range| Extent::between(range.least.max(Number::ZERO), range.greatest));
        Ok(size)
    }

    /// What `work` makes of whichever of `values` the number has. It is 0 if there are none.
    fn by_values(
        &mut self,
        (number, values): (&Numeric, Vec<Number>),
        place: Place,
        mut work: impl FnMut(&mut Self, &Number) -> Result<Numeric, Fault>,
    ) -> Result<Numeric, Fault> {
        let mut result: Option<Numeric> = None;
        for value in values.iter().rev() {
            let own = work(self, value)?;
            result = Some(match result {
                None => own,
                Some(others) => {
                    let condition = self.compare_with(number, Relation::Le, value, place)?;
                    self.choice(condition, &own, &others)
                }
            });
        }
        Ok(result.unwrap_or_else(|| Numeric::constant(Number::ZERO)))
    }

    pub fn product(
        &mut self,
        left: &Numeric,
        right: &Numeric,
        place: Place,
    ) -> Result<Numeric, Fault> {
        let ways = [(left, right), (right, left)]
            .into_iter()
            .filter_map(|(one, other)| Some((one, values_of(one)?, other)));
        let (factor, values, other) =
            ways.min_by_key(|(_, values, _)| values.len()).ok_or_else(|| too_wide(place))?;
        let product = self
            .by_values((factor, values), place, |this, value| this.scaled(other, value, place))?;
        Ok(Numeric { is_real: left.is_real || right.is_real, ..product })
    }

    /// The quotient, or else the remainder. Where the divisor is zero, it is of no account.
    pub fn divide(
        &mut self,
        [left, right]: [&Numeric; 2],
        is_quotient: bool,
        place: Place,
    ) -> Result<Numeric, Fault> {
        let is_real = left.is_real || right.is_real;
        if is_real && !is_quotient {
            return Err(Fault::new(place, "`mod` takes integers"));
        }
        let mut divisors = values_of(right).ok_or_else(|| too_wide(place))?;
        divisors.retain(|divisor| !divisor.is_zero());
        let result = self.by_values((right, divisors), place, |this, divisor| {
            if is_real {
                return this.scaled(left, &(Number::ONE / divisor), place);
            }
            let size = this.truncated(left, &divisor.abs(), is_quotient, place)?;
            if is_quotient && divisor.is_negative() {
                this.scaled(&size, &-Number::ONE, place)
            } else {
                Ok(size)
            }
        })?;
        Ok(Numeric { is_real, ..result })
    }

    /// Divides by a positive constant, and rounds towards zero.
    fn truncated(
        &mut self,
        number: &Numeric,
        divisor: &Number,
        is_quotient: bool,
        place: Place,
    ) -> Result<Numeric, Fault> {
        let is_natural = self.compare_with(number, Relation::Ge, &Number::ZERO, place)?;
        let upward = self.of_natural(number, divisor, is_quotient, place)?;
        if self.known(is_natural) == Some(true) {
            return Ok(upward);
        }
        let negated = self.scaled(number, &-Number::ONE, place)?;
        let downward = self.of_natural(&negated, divisor, is_quotient, place)?;
        let downward = self.scaled(&downward, &-Number::ONE, place)?;
        Ok(self.choice(is_natural, &upward, &downward))
    }

    /// Right wherever `number` is not negative.
    fn of_natural(
        &mut self,
        number: &Numeric,
        divisor: &Number,
        is_quotient: bool,
        place: Place,
    ) -> Result<Numeric, Fault> {
        let quotient_of = |value: &Number| (value / divisor).floor().max(Number::ZERO);
        let mut known = number.bounds.clone();
        if let Some(value) = number.quantity.as_constant() {
            self.spend(value.words() * (1 + divisor.words() / 64), place)?;
            known = Some(Extent::between(value.clone(), value.clone()));
        }
        let quotients = known
            .map(|range| Extent::between(quotient_of(&range.least), quotient_of(&range.greatest)));
        let few = quotients.as_ref().and_then(|range| range.members(FEW_QUOTIENTS));
        let bounds = if is_quotient {
            quotients
        } else {
            Some(Extent::between(Number::ZERO, divisor - Number::ONE))
        };
        let Some(few) = few else {
            let [quotient, remainder] = self
                .builder
                .by_cases(place, |formulas| formulas.division(&number.quantity, divisor))?;
            return Ok(Numeric {
                quantity: if is_quotient { quotient } else { remainder },
                is_real: false,
                bounds,
            });
        };
        let mut result: Option<Quantity> = None;
        for quotient in few {
            let multiple = &quotient * divisor;
            let own = if is_quotient {
                Quantity::constant(quotient)
            } else {
                number.quantity.minus(&Quantity::constant(multiple.clone()))
            };
            let own = self.builder.charged(own, place)?;
            let is_reached = self.compare_with(number, Relation::Ge, &multiple, place)?;
            result = Some(result.map_or(own.clone(), |lower| {
                self.builder.formulas.choice(is_reached, &own, &lower)
            }));
        }
        let quantity = result.unwrap_or_default();
        Ok(quantity
            .as_constant()
            .cloned()
            .map_or(Numeric { quantity, is_real: false, bounds }, Numeric::constant))
    }
}

fn values_of(number: &Numeric) -> Option<Vec<Number>> {
    number.quantity.as_constant().map(|value| vec![value.clone()]).or_else(|| number.values())
}

fn too_wide(place: Place) -> Fault {
    not_linear(place).help(format!(
        "one factor, or the divisor, must be a constant or an integer with at most {MOST_VALUES} values"
    ))
}

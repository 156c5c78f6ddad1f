//! Bounded operators, written out as chains of steps. A chain is linear in the upper bound.

use super::Builder;
use crate::logic::{Binary, FormulaId, Number, Unary};
use crate::syntax::error::{Fault, Place};
use crate::syntax::limits::MAX_SHIFT;

const CAUSE: &str = "bounded operators";

/// The distances `from..=to`, of which there is at least one; without `to`, all from `from` on.
#[derive(Clone, Copy, Debug)]
pub(in crate::syntax) struct Interval {
    from: u32,
    to: Option<u32>,
}

impl Interval {
    pub fn unbounded(from: u32) -> Interval {
        Interval { from, to: None }
    }

    pub fn new(from: u32, to: u32, place: Place) -> Result<Interval, Fault> {
        if from <= to {
            return Ok(Interval { from, to: Some(to) });
        }
        Err(Fault::new(place, format!("the interval from {from} to {to} is empty"))
            .help("put the smaller bound first"))
    }
}

/// A number as a distance in time.
pub(in crate::syntax) fn instants(number: &Number, place: Place) -> Result<u32, Fault> {
    if !number.is_integer() || number.is_negative() {
        return Err(Fault::new(place, "a number of instants must be whole and not negative"));
    }
    let small = number.to_i128().and_then(|number| u32::try_from(number).ok());
    small.filter(|&instants| instants <= MAX_SHIFT).ok_or_else(|| {
        Fault::new(place, format!("this is more than the limit of {MAX_SHIFT} instants"))
    })
}

impl Builder {
    pub fn repeat(
        &mut self,
        step: Unary,
        times: u32,
        operand: FormulaId,
        place: Place,
    ) -> Result<FormulaId, Fault> {
        self.spend((times as usize).saturating_sub(1), CAUSE, place)?;
        Ok((0..times).fold(operand, |formula, _| self.unary(step, formula, place)))
    }

    /// The operand at every distance in the interval, counted in `step`s and joined by `join`.
    pub fn window(
        &mut self,
        (step, join): (Unary, Binary),
        interval: Interval,
        operand: FormulaId,
        place: Place,
    ) -> Result<FormulaId, Fault> {
        let Some(to) = interval.to else {
            let unbounded = match step {
                Unary::Next => Unary::Eventually,
                Unary::WeakNext => Unary::Always,
                Unary::Yesterday => Unary::Once,
                _ => Unary::Historically,
            };
            let rest = self.unary(unbounded, operand, place);
            return self.repeat(step, interval.from, rest, place);
        };
        self.spend(2 * (to - interval.from) as usize, CAUSE, place)?;
        let chain = (interval.from..to).fold(operand, |rest, _| {
            let later = self.unary(step, rest, place);
            self.binary(join, operand, later, place)
        });
        self.repeat(step, interval.from, chain, place)
    }

    /// `goal` at some distance in the interval, and `hold` from now until just before then.
    pub fn until_within(
        &mut self,
        step: Unary,
        interval: Interval,
        [hold, goal]: [FormulaId; 2],
        place: Place,
    ) -> Result<FormulaId, Fault> {
        let unbounded = if step == Unary::Next { Binary::Until } else { Binary::Since };
        let (to, last) = match interval.to {
            Some(to) => (to, goal),
            None => (interval.from, self.binary(unbounded, hold, goal, place)),
        };
        self.spend(3 * to as usize, CAUSE, place)?;
        Ok((0..to).rev().fold(last, |rest, distance| {
            let later = self.unary(step, rest, place);
            let wait = self.binary(Binary::And, hold, later, place);
            if distance < interval.from { wait } else { self.binary(Binary::Or, goal, wait, place) }
        }))
    }
}

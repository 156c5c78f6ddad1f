//! Bounded operators: a chain of steps where the bounds are small, and otherwise one window.

use super::Builder;
use crate::logic::{Binary, FormulaId, Number, Tense, Unary, Window};
use crate::syntax::error::{Fault, Place};
use crate::syntax::limits::{MAX_DISTANCE, MAX_SHIFT};

const CAUSE: &str = "bounded operators";
/// Up to here, the searches do better with a chain than with a counter.
const LONGEST_CHAIN: u64 = 64;

/// The distances `from..=to`, of which there is at least one; without `to`, all from `from` on.
#[derive(Clone, Copy, Debug)]
pub(in crate::syntax) struct Interval {
    from: u64,
    to: Option<u64>,
}

impl Interval {
    pub fn unbounded(from: u64) -> Interval {
        Interval { from, to: None }
    }

    pub fn new<N: Into<u64>>(from: N, to: N, place: Place) -> Result<Interval, Fault> {
        let (from, to) = (from.into(), to.into());
        if from <= to {
            return Ok(Interval { from, to: Some(to) });
        }
        Err(Fault::new(place, format!("the interval from {from} to {to} is empty"))
            .help("put the smaller bound first"))
    }
}

/// A number as the bound of an operator.
pub(in crate::syntax) fn distance(number: &Number, place: Place) -> Result<u64, Fault> {
    at_most(MAX_DISTANCE, number, place)
}

/// A number as a distance over which a term may be shifted too.
pub(in crate::syntax) fn instants(number: &Number, place: Place) -> Result<u32, Fault> {
    at_most(MAX_SHIFT.into(), number, place).map(|instants| instants as u32)
}

fn at_most(limit: u64, number: &Number, place: Place) -> Result<u64, Fault> {
    if !number.is_integer() || number.is_negative() {
        return Err(Fault::new(place, "a number of instants must be whole and not negative"));
    }
    let small = number.to_i128().and_then(|number| u64::try_from(number).ok());
    small.filter(|&instants| instants <= limit).ok_or_else(|| {
        Fault::new(place, format!("this is more than the limit of {limit} instants"))
    })
}

fn tense_of(step: Unary) -> Tense {
    if matches!(step, Unary::Next | Unary::WeakNext) { Tense::Future } else { Tense::Past }
}

impl Builder {
    pub fn repeat(
        &mut self,
        step: Unary,
        times: u64,
        operand: FormulaId,
        place: Place,
    ) -> Result<FormulaId, Fault> {
        if times > LONGEST_CHAIN {
            return Ok(self.long_window(step, Window { from: times, to: times }, operand, place));
        }
        self.spend((times as usize).saturating_sub(1), CAUSE, place)?;
        Ok((0..times).fold(operand, |formula, _| self.unary(step, formula, place)))
    }

    /// The operand at every distance in the interval, counted in `step`s and joined by `join`.
    pub fn window(
        &mut self,
        (step, join): (Unary, Binary),
        Interval { from, to }: Interval,
        operand: FormulaId,
        place: Place,
    ) -> Result<FormulaId, Fault> {
        let Some(to) = to else {
            let unbounded = match step {
                Unary::Next => Unary::Eventually,
                Unary::WeakNext => Unary::Always,
                Unary::Yesterday => Unary::Once,
                _ => Unary::Historically,
            };
            let rest = self.unary(unbounded, operand, place);
            return self.repeat(step, from, rest, place);
        };
        let is_strong = step == tense_of(step).step();
        if to > LONGEST_CHAIN && is_strong == (join == Binary::Or) {
            return Ok(self.long_window(step, Window { from, to }, operand, place));
        }
        self.spend(usize::try_from(2 * (to - from)).unwrap_or(usize::MAX), CAUSE, place)?;
        let chain = (from..to).fold(operand, |rest, _| {
            let later = self.unary(step, rest, place);
            self.binary(join, operand, later, place)
        });
        self.repeat(step, from, chain, place)
    }

    /// `goal` at some distance in the interval, and `hold` from now until just before then.
    pub fn until_within(
        &mut self,
        step: Unary,
        Interval { from, to }: Interval,
        [hold, goal]: [FormulaId; 2],
        place: Place,
    ) -> Result<FormulaId, Fault> {
        let unbounded = if step == Unary::Next { Binary::Until } else { Binary::Since };
        let (window, goal) = match to {
            Some(to) => (Window { from, to }, goal),
            None => (Window { from, to: from }, self.binary(unbounded, hold, goal, place)),
        };
        if window.to > 0 {
            self.temporal.get_or_insert(place);
        }
        if window.to > LONGEST_CHAIN {
            return Ok(self.formulas.within(tense_of(step), window, hold, goal));
        }
        self.spend(3 * window.to as usize, CAUSE, place)?;
        Ok(self.formulas.chain(tense_of(step), window, hold, goal))
    }

    /// The operand somewhere in the window if `step` is strong, and everywhere in it if weak.
    fn long_window(
        &mut self,
        step: Unary,
        window: Window,
        operand: FormulaId,
        place: Place,
    ) -> FormulaId {
        self.temporal.get_or_insert(place);
        let (formulas, tense) = (&mut self.formulas, tense_of(step));
        let always = formulas.constant(true);
        if step == tense.step() {
            return formulas.within(tense, window, always, operand);
        }
        let exception = formulas.not(operand);
        let fails = formulas.within(tense, window, always, exception);
        formulas.not(fails)
    }
}

//! The range of each unknown, as far as bounds that hold for good imply one.
//!
//! A counter with a known start has a known value at every instant. Without ranges, the search
//! would find that out by one conflict for each instant, each as long as the path so far.

use crate::logic::{Bound, Number};

/// Longer sums rarely give a range, and cost quadratic time.
const LONGEST_SUM: usize = 8;

/// By unknown: its least and its greatest value, both inclusive. Strictness is given away.
#[derive(Default)]
pub(super) struct Intervals(Vec<[Option<Number>; 2]>);

impl Intervals {
    pub fn add_unknown(&mut self, unknown: u32) {
        self.0.resize(unknown as usize + 1, [None, None]);
    }

    /// The unknown's value, if its range has only one.
    pub fn value(&self, unknown: u32) -> Option<&Number> {
        let [least, greatest] = &self.0[unknown as usize];
        least.as_ref().filter(|_| least == greatest)
    }

    /// Takes in that `bound`, on `unknowns`, holds.
    pub fn narrow(&mut self, bound: &Bound, unknowns: &[u32]) {
        for (position, (_, factor)) in
            bound.term.summands().iter().enumerate().filter(|_| unknowns.len() <= LONGEST_SUM)
        {
            let Some(rest) = self.extreme(bound, unknowns, false, Some(position)) else { continue };
            let (limit, is_upper) = (-rest / factor, factor.is_positive());
            let known = &mut self.0[unknowns[position] as usize][usize::from(is_upper)];
            if known.as_ref().is_none_or(|known| (limit < *known) == is_upper) {
                *known = Some(limit);
            }
        }
    }

    /// The truth value of `bound`, on `unknowns`, if the ranges settle it.
    pub fn truth(&self, bound: &Bound, unknowns: &[u32]) -> Option<bool> {
        let holds_at = |greatest: bool| {
            let value = self.extreme(bound, unknowns, greatest, None)?;
            Some(value.is_negative() || (value.is_zero() && !bound.strict))
        };
        holds_at(true).filter(|&holds| holds).or_else(|| holds_at(false).filter(|&holds| !holds))
    }

    /// The least or the greatest value of the bound's term, without one of its summands.
    fn extreme(
        &self,
        bound: &Bound,
        unknowns: &[u32],
        greatest: bool,
        without: Option<usize>,
    ) -> Option<Number> {
        let mut summands = bound
            .term
            .summands()
            .iter()
            .zip(unknowns)
            .enumerate()
            .filter(|(position, _)| Some(*position) != without);
        summands.try_fold(bound.term.constant().clone(), |sum, (_, ((_, factor), &unknown))| {
            Some(
                sum + factor
                    * self.0[unknown as usize][usize::from(factor.is_positive() == greatest)]
                        .as_ref()?,
            )
        })
    }
}

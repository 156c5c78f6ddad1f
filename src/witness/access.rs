//! Reading a witness: its kind, its names, and what it says of any instant.

use std::fmt;
use std::ops::Range;

use super::atoms::no_value;
use super::error::Result;
use super::recurrence::Recurrence;
use super::{Rows, Shape, Witness};
use crate::logic::Number;

/// The most entries of a witness whose loop is written out several times.
const MAX_WRITTEN_OUT: usize = 20_000_000;

/// What a witness stands for, which decides how a formula is read on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WitnessKind {
    /// An infinite trace whose values repeat, or change by the same amount in every round.
    Lasso,
    /// An infinite trace whose values change faster from round to round.
    Accelerating,
    /// An infinite trace whose values approach a limit.
    Converging,
    /// An infinite word with one assignment of values up to a bound.
    Partial,
    /// The lasso of the bounded question.
    BoundedLasso,
    /// The finite path of the bounded question.
    BoundedPath,
    /// A finite trace.
    Finite,
    /// A finite path through a model.
    Path,
}

impl WitnessKind {
    pub(super) const ALL: [WitnessKind; 8] = {
        use WitnessKind::*;
        [Lasso, Accelerating, Converging, Partial, BoundedLasso, BoundedPath, Finite, Path]
    };

    /// The value of `kind` in JSON.
    pub fn name(self) -> &'static str {
        match self {
            WitnessKind::Lasso => "lasso",
            WitnessKind::Accelerating => "accelerating",
            WitnessKind::Converging => "converging",
            WitnessKind::Partial => "partial",
            WitnessKind::BoundedLasso => "bounded-lasso",
            WitnessKind::BoundedPath => "bounded-path",
            WitnessKind::Finite => "finite",
            WitnessKind::Path => "path",
        }
    }
}

impl fmt::Display for WitnessKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

impl Witness {
    /// What the witness stands for.
    pub fn kind(&self) -> WitnessKind {
        match &self.shape {
            Shape::Lasso { .. } => WitnessKind::Lasso,
            Shape::Recurrence { rates, .. } if rates.iter().all(|rate| *rate >= Number::ONE) => {
                WitnessKind::Accelerating
            }
            Shape::Recurrence { .. } => WitnessKind::Converging,
            Shape::Partial { .. } => WitnessKind::Partial,
            Shape::BoundedLasso { .. } => WitnessKind::BoundedLasso,
            Shape::BoundedPath => WitnessKind::BoundedPath,
            Shape::Finite => WitnessKind::Finite,
            Shape::Path => WitnessKind::Path,
        }
    }

    /// The number of instants, from 0, before the witness ends or returns to its loop.
    pub fn length(&self) -> usize {
        self.length
    }

    /// The instant that follows the last one, if the witness loops.
    pub fn loop_start(&self) -> Option<usize> {
        match self.shape {
            Shape::Lasso { loop_start, .. }
            | Shape::Recurrence { loop_start, .. }
            | Shape::Partial { loop_start, .. }
            | Shape::BoundedLasso { loop_start } => Some(loop_start),
            Shape::BoundedPath | Shape::Finite | Shape::Path => None,
        }
    }

    /// The instants at which values are written out. They begin before 0 if a term looks back.
    pub fn stored_instants(&self) -> Range<i64> {
        let stored = self.values.values().next().map(|row| self.start + row.len() as i64);
        self.start..stored.unwrap_or(self.length as i64)
    }

    /// The names of the propositions, sorted.
    pub fn propositions(&self) -> impl Iterator<Item = &str> {
        self.props.keys().map(String::as_str)
    }

    /// The names of the variables, sorted.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        self.values.keys().map(String::as_str)
    }

    /// The truth of a proposition at an instant, following the loop if there is one.
    /// `None` for an unknown name, or past the end of a witness without a loop.
    pub fn holds(&self, proposition: &str, instant: usize) -> Option<bool> {
        let index = match self.loop_start() {
            Some(first) if instant >= self.length => {
                first + (instant - first) % (self.length - first)
            }
            _ => instant,
        };
        self.props.get(proposition)?.get(index).copied()
    }

    /// The value of a variable at one of the [stored instants](Self::stored_instants) or, on an
    /// infinite trace, at any later one. `None` for an unknown name, at any other instant, and
    /// where a value that accelerates or converges would have about 80,000 digits or more.
    ///
    /// For an enumeration it is a number that stands for the [name](Self::value_name).
    pub fn value(&self, variable: &str, instant: i64) -> Option<Number> {
        match Continuation::of(self) {
            Some(mut continuation) => continuation.value(variable, instant).ok(),
            None => self.stored(variable, instant).cloned(),
        }
    }

    /// The value of a variable that is an enumeration, wherever [`value`](Self::value) has one.
    pub fn value_name(&self, variable: &str, instant: i64) -> Option<&str> {
        self.enumerations.name(variable, &self.value(variable, instant)?)
    }

    /// A value of `variable`, as it is shown.
    pub(crate) fn text(&self, variable: &str, value: &Number) -> String {
        self.enumerations.text(variable, value)
    }

    /// The same infinite trace with its loop written out `times` times, if it drifts evenly.
    pub(super) fn with_longer_loop(&self, times: usize) -> Option<Witness> {
        let Shape::Lasso { loop_start, drift } = &self.shape else { return None };
        let length = loop_start.checked_add((self.length - loop_start).checked_mul(times)?)?;
        if length.checked_mul(self.values.len() + self.props.len())? > MAX_WRITTEN_OUT {
            return None;
        }
        let scaled = |row: &[Number]| {
            let steps = row.iter().cycle().take(length - loop_start);
            steps.map(|step| step * Number::from(times as i64)).collect()
        };
        let drift = drift.iter().map(|(name, row)| (name.clone(), scaled(row))).collect();
        let props = |name: &String| {
            Some((name.clone(), (0..length).map(|at| self.holds(name, at)).collect::<Option<_>>()?))
        };
        let values = |name: &String| {
            Some((
                name.clone(),
                (self.start..length as i64)
                    .map(|at| self.value(name, at))
                    .collect::<Option<_>>()?,
            ))
        };
        Some(Witness {
            shape: Shape::Lasso { loop_start: *loop_start, drift },
            start: self.start,
            length,
            props: self.props.keys().map(props).collect::<Option<_>>()?,
            values: self.values.keys().map(values).collect::<Option<_>>()?,
            enumerations: self.enumerations.clone(),
        })
    }

    pub(super) fn stored(&self, variable: &str, instant: i64) -> Option<&Number> {
        self.values.get(variable)?.get(usize::try_from(instant.checked_sub(self.start)?).ok()?)
    }
}

/// The values of an infinite trace, at all instants.
pub(super) struct Continuation<'a> {
    witness: &'a Witness,
    drifts: &'a [Rows],
    pub loop_start: usize,
    pub period: usize,
    pub recurrence: Recurrence,
}

impl<'a> Continuation<'a> {
    pub fn of(witness: &'a Witness) -> Option<Continuation<'a>> {
        let (loop_start, drifts, recurrence) = match &witness.shape {
            Shape::Lasso { loop_start, drift } => {
                (*loop_start, std::slice::from_ref(drift), Recurrence::of_rates(&[Number::ONE]))
            }
            Shape::Recurrence { loop_start, rates, drifts } => {
                (*loop_start, &drifts[..], Recurrence::of_rates(rates))
            }
            _ => return None,
        };
        let period = witness.length - loop_start;
        Some(Continuation { witness, drifts, loop_start, period, recurrence })
    }

    /// Whether `variable` changes from round to round.
    pub fn drifts(&self, variable: &str) -> bool {
        let rows = self.drifts.iter().filter_map(|drift| drift.get(variable));
        rows.flatten().any(|entry| !entry.is_zero())
    }

    pub fn value(&mut self, variable: &str, instant: i64) -> Result<Number> {
        let witness = self.witness;
        let stored =
            |at| witness.stored(variable, at).cloned().ok_or_else(|| no_value(variable, at));
        if instant < witness.length as i64 {
            return stored(instant);
        }
        let offset = instant as u64 - self.loop_start as u64;
        let (rounds, position) = (offset / self.period as u64, offset % self.period as u64);
        let mut state = vec![stored(self.loop_start as i64 + position as i64)?];
        let entry = |drift: &Rows| Some(drift.get(variable)?[position as usize].clone());
        state.extend(self.drifts.iter().map(|drift| entry(drift).unwrap_or_default()));
        self.recurrence.term(state, rounds)
    }
}

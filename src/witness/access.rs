//! Reading a witness: its kind, its names, and what it says of any instant.

use std::fmt;
use std::ops::Range;

use super::atoms::no_value;
use super::error::Result;
use super::layout::{self, Layout};
use super::recurrence::Recurrence;
use super::{Rows, Shape, Stretch, Witness};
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
    /// An infinite trace whose values follow any other linear recurrence from round to round.
    Recurrent,
    /// An infinite trace in which stretches repeat, each with a count.
    Stretched,
    /// A finite trace in which stretches repeat, each with a count.
    StretchedFinite,
    /// A finite path through a model in which stretches repeat, each with a count.
    StretchedPath,
}

impl WitnessKind {
    pub(super) const ALL: [WitnessKind; 12] = {
        use WitnessKind::*;
        [
            Lasso,
            Accelerating,
            Converging,
            Partial,
            BoundedLasso,
            BoundedPath,
            Finite,
            Path,
            Recurrent,
            Stretched,
            StretchedFinite,
            StretchedPath,
        ]
    };

    pub(crate) fn is_path(self) -> bool {
        matches!(self, WitnessKind::Path | WitnessKind::StretchedPath)
    }

    pub(super) fn is_stretched(self) -> bool {
        matches!(
            self,
            WitnessKind::Stretched | WitnessKind::StretchedFinite | WitnessKind::StretchedPath
        )
    }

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
            WitnessKind::Recurrent => "recurrent",
            WitnessKind::Stretched => "stretched",
            WitnessKind::StretchedFinite => "stretched-finite",
            WitnessKind::StretchedPath => "stretched-path",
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
            Shape::Finite if !self.stretches.is_empty() => WitnessKind::StretchedFinite,
            Shape::Path if !self.stretches.is_empty() => WitnessKind::StretchedPath,
            _ if !self.stretches.is_empty() => WitnessKind::Stretched,
            Shape::Lasso { .. } => WitnessKind::Lasso,
            Shape::Recurrence { feedback, .. } if !feedback.is_empty() => WitnessKind::Recurrent,
            Shape::Recurrence { rates, .. } if rates.iter().all(|rate| *rate >= Number::ONE) => {
                WitnessKind::Accelerating
            }
            Shape::Recurrence { rates, .. } if rates.len() == 1 => WitnessKind::Converging,
            Shape::Recurrence { .. } => WitnessKind::Recurrent,
            Shape::Partial { .. } => WitnessKind::Partial,
            Shape::BoundedLasso { .. } => WitnessKind::BoundedLasso,
            Shape::BoundedPath => WitnessKind::BoundedPath,
            Shape::Finite => WitnessKind::Finite,
            Shape::Path => WitnessKind::Path,
        }
    }

    /// The number of instants, from 0, before the witness ends or returns to its loop.
    ///
    /// With stretches this can be far more than a program can visit. It stops at `usize::MAX`.
    pub fn length(&self) -> usize {
        if self.stretches.is_empty() {
            return self.length;
        }
        let [stem, round] = self.lengths();
        (stem + round).to_usize().unwrap_or(usize::MAX)
    }

    /// The instant that follows the last one, if the witness loops.
    pub fn loop_start(&self) -> Option<usize> {
        let column = self.loop_column()?;
        if self.stretches.is_empty() {
            return Some(column);
        }
        Some(self.lengths()[0].to_usize().unwrap_or(usize::MAX))
    }

    /// The number of instants before the loop, and in its first round.
    pub(crate) fn lengths(&self) -> [Number; 2] {
        layout::blocks(self).map(|blocks| layout::first_length(&blocks))
    }

    /// By column: the first instant that it stands for.
    pub(crate) fn first_instants(&self) -> Vec<Number> {
        let mut instants = Vec::new();
        let parts = layout::blocks(self);
        parts
            .iter()
            .fold(Number::ZERO, |at, blocks| layout::first_instants(blocks, at, &mut instants));
        instants
    }

    pub(crate) fn has_growing_rounds(&self) -> bool {
        self.stretches.iter().any(Stretch::grows)
    }

    /// The rates of its drifts, if it is an infinite trace.
    pub(super) fn rates(&self) -> &[Number] {
        static EVEN: [Number; 1] = [Number::ONE];
        match &self.shape {
            Shape::Lasso { .. } => &EVEN,
            Shape::Recurrence { rates, .. } => rates,
            _ => &[],
        }
    }

    pub(crate) fn loop_column(&self) -> Option<usize> {
        match self.shape {
            Shape::Lasso { loop_start, .. }
            | Shape::Recurrence { loop_start, .. }
            | Shape::Partial { loop_start, .. }
            | Shape::BoundedLasso { loop_start } => Some(loop_start),
            Shape::BoundedPath | Shape::Finite | Shape::Path => None,
        }
    }

    /// The instants at which values are written out. They begin before 0 if a term looks back,
    /// and end where a stretch first repeats.
    pub fn stored_instants(&self) -> Range<i64> {
        let repeats = self.stretches.iter().map(|stretch| stretch.columns.end as i64).min();
        repeats.map_or_else(|| self.columns(), |end| self.start..end)
    }

    /// The positions of the entries in a row of values, with 0 for that of instant 0.
    pub(crate) fn columns(&self) -> Range<i64> {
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
        let index = match self.loop_column() {
            _ if !self.stretches.is_empty() => self.column_at(instant)?,
            Some(first) if instant >= self.length => {
                first + (instant - first) % (self.length - first)
            }
            _ => instant,
        };
        self.props.get(proposition)?.get(index).copied()
    }

    /// The column that stands for an instant of a witness with stretches.
    pub(crate) fn column_at(&self, instant: usize) -> Option<usize> {
        let blocks = layout::blocks(self);
        let place = Layout::new(self, &blocks).place(None, Number::from_i128(instant as i128));
        usize::try_from(place.ok()?.column).ok().filter(|&column| column < self.length)
    }

    /// The value of a variable at one of the [stored instants](Self::stored_instants) or at any
    /// later instant of the trace. `None` for an unknown name, at any other instant, and
    /// where a value that accelerates or converges would have about 80,000 digits or more.
    ///
    /// For an enumeration it is a number that stands for the [name](Self::value_name).
    pub fn value(&self, variable: &str, instant: i64) -> Option<Number> {
        if self.stretches.is_empty() {
            return self.column_value(variable, instant);
        }
        let blocks = layout::blocks(self);
        let mut layout = Layout::new(self, &blocks);
        let place = layout.place(None, Number::from(instant)).ok()?;
        layout.value(variable, &place).ok()
    }

    /// As [`value`](Self::value), with each stretch gone through only once.
    pub(crate) fn column_value(&self, variable: &str, column: i64) -> Option<Number> {
        match Continuation::of(self) {
            Some(mut continuation) => continuation.value(variable, column).ok(),
            None => self.stored(variable, column).cloned(),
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
        let longer = self.spelled_to(length)?;
        let scaled = |row: &[Number]| {
            let steps = row.iter().cycle().take(length - loop_start);
            steps.map(|step| step * Number::from(times as i64)).collect()
        };
        let drift = drift.iter().map(|(name, row)| (name.clone(), scaled(row))).collect();
        Some(Witness { shape: Shape::Lasso { loop_start: *loop_start, drift }, ..longer })
    }

    /// The same trace without stretches, if that has at most `longest` instants.
    pub(crate) fn written_out(&self, longest: usize) -> Option<Witness> {
        let length = Some(self.length())
            .filter(|&length| length <= longest && !self.has_growing_rounds())?;
        let mut plain = self.spelled_to(length)?;
        let (first, first_column) =
            (self.loop_start().unwrap_or(length), self.loop_column().unwrap_or(0));
        let columns: Vec<usize> =
            (first..length).map(|instant| self.column_at(instant)).collect::<Option<_>>()?;
        let (loop_start, drifts) = match &mut plain.shape {
            Shape::Lasso { loop_start, drift } => (loop_start, std::slice::from_mut(drift)),
            Shape::Recurrence { loop_start, drifts, .. } => (loop_start, &mut drifts[..]),
            _ => return Some(plain),
        };
        *loop_start = first;
        for row in drifts.iter_mut().flat_map(Rows::values_mut) {
            *row = columns.iter().map(|column| row[column - first_column].clone()).collect();
        }
        Some(plain)
    }

    /// With an entry for each of `length` instants, and a shape that is yet to be adjusted.
    fn spelled_to(&self, length: usize) -> Option<Witness> {
        if length.checked_mul(self.values.len() + self.props.len())? > MAX_WRITTEN_OUT {
            return None;
        }
        let (shape, enumerations) = (self.shape.clone(), self.enumerations.clone());
        let props = self.props.keys().map(|name| (name.clone(), Vec::new())).collect();
        let values = self.values.keys().map(|name| (name.clone(), Vec::new())).collect();
        let mut plain = Witness {
            shape,
            start: self.start,
            length,
            props,
            values,
            enumerations,
            stretches: Vec::new(),
        };
        let blocks = layout::blocks(self);
        let mut layout = Layout::new(self, &blocks);
        for instant in self.start..length as i64 + self.columns().end - self.length as i64 {
            let place = layout.place(None, Number::from(instant)).ok()?;
            for (name, row) in &mut plain.values {
                row.push(layout.value(name, &place).ok()?);
            }
            if let Some(column) =
                usize::try_from(place.column).ok().filter(|_| instant < length as i64)
            {
                plain
                    .props
                    .values_mut()
                    .zip(self.props.values())
                    .for_each(|(row, own)| row.push(own[column]));
            }
        }
        Some(plain)
    }

    pub(super) fn stored(&self, variable: &str, instant: i64) -> Option<&Number> {
        self.values.get(variable)?.get(usize::try_from(instant.checked_sub(self.start)?).ok()?)
    }
}

/// The values of an infinite trace in all rounds, with each stretch gone through only once.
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
                (*loop_start, std::slice::from_ref(drift), Recurrence::new(&[Number::ONE], &[]))
            }
            Shape::Recurrence { loop_start, rates, feedback, drifts } => {
                (*loop_start, &drifts[..], Recurrence::new(rates, feedback))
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
        if instant < self.witness.length as i64 {
            return self.stored(variable, instant);
        }
        let offset = instant as u64 - self.loop_start as u64;
        let (round, position) = (offset / self.period as u64, offset % self.period as u64);
        self.in_round(
            variable,
            self.loop_start + position as usize,
            &Number::from_i128(round.into()),
        )
    }

    /// The value in a column of the loop.
    pub fn in_round(&mut self, variable: &str, column: usize, round: &Number) -> Result<Number> {
        let mut state = vec![self.stored(variable, column as i64)?];
        let entry = |drift: &Rows| Some(drift.get(variable)?[column - self.loop_start].clone());
        state.extend(self.drifts.iter().map(|drift| entry(drift).unwrap_or_default()));
        self.recurrence.term(state, round)
    }

    fn stored(&self, variable: &str, column: i64) -> Result<Number> {
        self.witness.stored(variable, column).cloned().ok_or_else(|| no_value(variable, column))
    }
}

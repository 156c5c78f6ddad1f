//! Exact, incremental linear arithmetic over reals, integers and both.
//!
//! Each inequality, true or false, is a bound on one variable of a simplex: a column, or a slack
//! that proportional sums share. Bounds on integer variables are rounded as they are made.

mod basis;
mod branch;
mod cube;
mod hermite;
mod integers;
mod proposal;
mod repair;
mod simplex;
mod system;
mod tableau;
#[cfg(test)]
mod tests;
mod value;

pub(super) use proposal::solve_in_floats;
use simplex::{Farkas, Reason, Side, Simplex};
use value::{Sum, Value, Var};

use crate::logic::{Domain, Number};
use crate::search::{Budget, Stop};

/// An unknown, numbered from zero in order of creation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Column(u32);

impl Column {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An inequality that can be asserted true or false, numbered from zero in order of creation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Inequality(u32);

impl Inequality {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Conflict {
    /// Inequalities, with the truth values asserted, that cannot hold together.
    pub members: Vec<(Inequality, bool)>,
    /// Positive factors under which the members, as written, add up to a contradiction. A false
    /// `sum <= c` is read as `-sum < -c`, or as `-sum <= -floor(c) - 1` where `sum` has whole
    /// coefficients and integer columns. `None` where the argument needs more rounding than that.
    pub multipliers: Option<Vec<Number>>,
}

/// An inequality whose sum is `factor * var`. Its upper side is itself, its lower its negation.
struct Entry {
    var: Var,
    factor: Number,
    /// For each side, the limit on `var`.
    limits: [Value; 2],
    /// For each side, the limit on the sum that [`Conflict::multipliers`] refers to.
    written: [Value; 2],
}

#[derive(Default)]
pub(crate) struct Linear {
    simplex: Simplex,
    columns: Vec<Var>,
    entries: Vec<Entry>,
}

impl Linear {
    pub fn add_column(&mut self, domain: Domain) -> Column {
        self.columns.push(self.simplex.add_column(domain == Domain::Int));
        Column(self.columns.len() as u32 - 1)
    }

    /// `sum <= limit`, or `<` if strict. The sum is non-empty, with distinct columns and no zero
    /// coefficient.
    pub fn add_inequality(
        &mut self,
        sum: &[(Column, Number)],
        limit: &Number,
        strict: bool,
    ) -> Inequality {
        let mut sum: Sum =
            sum.iter().map(|(c, by)| (self.columns[c.index()], by.clone())).collect();
        sum.sort_unstable_by_key(|term| term.0);
        let (var, factor) = self.simplex.variable_for(&sum);
        let integer = self.simplex.variables[var].integer;
        let deltas = if strict { [0, -1] } else { [1, 0] };
        let mut written = deltas.map(|delta| Value { real: limit.clone(), delta: delta.into() });
        let limits = Side::BOTH.map(|side| {
            let limit = &written[side as usize] * &(Number::ONE / &factor);
            if integer { side.times(&factor).tighten(&limit) } else { limit }
        });
        if integer && factor.is_integer() && !strict {
            written[Side::Lower as usize] = (limit.floor() + Number::ONE).into();
        }
        self.entries.push(Entry { var, factor, limits, written });
        Inequality(self.entries.len() as u32 - 1)
    }

    /// Notices only a clash with another bound on the same sum, and then leaves no trace.
    pub fn assert(&mut self, inequality: Inequality, holds: bool) -> Result<(), Conflict> {
        let side = if holds { Side::Upper } else { Side::Lower };
        let reason = Reason::Given(inequality.index(), side);
        let Entry { var, factor, limits, .. } = &self.entries[inequality.index()];
        (self.simplex.restrict(*var, side.times(factor), &limits[side as usize], reason))
            .map_err(|other| self.conflict(vec![(other, Number::ONE), (reason, Number::ONE)]))
    }

    pub fn mark(&self) -> usize {
        self.simplex.mark()
    }

    /// Withdraws the assertions made since `mark`.
    pub fn undo(&mut self, mark: usize) {
        self.simplex.undo(mark);
    }

    /// Decides the assertions over the rationals, at no cost if the present values satisfy them.
    pub fn check(&mut self, budget: &mut Budget) -> Result<Option<Conflict>, Stop> {
        Ok(self.simplex.check(budget)?.map(|farkas| self.conflict(farkas)))
    }

    /// Decides the assertions with the integer columns whole. Always ends.
    pub fn check_integers(&mut self, budget: &mut Budget) -> Result<Option<Conflict>, Stop> {
        if let Some(conflict) = self.check(budget)? {
            return Ok(Some(conflict));
        }
        Ok(self.simplex.make_whole(budget)?.map(|core| Conflict {
            members: core.into_iter().map(member).collect(),
            multipliers: None,
        }))
    }

    /// Moves some columns, so that a check starts from there. Nothing may be asserted.
    pub fn start_from(
        &mut self,
        point: Vec<(Column, Number)>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let point: Vec<(Var, Value)> = point
            .into_iter()
            .map(|(column, value)| (self.columns[column.index()], value.into()))
            .collect();
        self.simplex.assign(&point, budget)
    }

    /// Whether the present values satisfy the inequality.
    pub fn holds_now(&self, inequality: Inequality) -> bool {
        let Entry { var, factor, limits, .. } = &self.entries[inequality.index()];
        !self.simplex.exceeds(*var, Side::Upper.times(factor), &limits[Side::Upper as usize])
    }

    /// A value for each column. They satisfy all assertions once `check_integers` has succeeded.
    pub fn values(&self) -> Vec<Number> {
        let delta = self.simplex.small_enough_delta();
        let values = self.columns.iter().map(|&var| &self.simplex.values[var]);
        values.map(|value| &value.real + &value.delta * &delta).collect()
    }

    /// Restates a contradiction among bounds for the inequalities as written.
    fn conflict(&self, farkas: Farkas) -> Conflict {
        let (mut members, mut multipliers, mut total) = (Vec::new(), Vec::new(), Value::default());
        for (reason, multiplier) in farkas {
            let (inequality, holds) = member(reason);
            let Entry { factor, written, .. } = &self.entries[inequality.index()];
            let multiplier = multiplier / factor.abs();
            let signed = if holds { multiplier.clone() } else { -&multiplier };
            total.add_product(&written[usize::from(holds)], &signed);
            members.push((inequality, holds));
            multipliers.push(multiplier);
        }
        Conflict { members, multipliers: (total < Value::default()).then_some(multipliers) }
    }
}

fn member(reason: Reason) -> (Inequality, bool) {
    match reason {
        Reason::Given(index, side) => (Inequality(index as u32), side == Side::Upper),
        _ => unreachable!("a conflict rests on assertions alone"),
    }
}

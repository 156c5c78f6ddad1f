//! Variables, their bounds and their values, after Dutertre and de Moura, "A fast
//! linear-arithmetic solver for DPLL(T)".
//!
//! Invariant: the values satisfy the definition of every variable that is awake, and a variable
//! outside its bounds is listed in `suspects` if basic and in `displaced` if not. Undoing only
//! loosens bounds, so it leaves values and basis alone.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashMap;

use super::tableau::Tableau;
use super::value::{Sum, Value, Var, coefficient, content, cost, evaluate, scaled};
use crate::logic::Number;
use crate::search::{Budget, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Side {
    Lower,
    Upper,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Lower, Side::Upper];

    pub fn opposite(self) -> Side {
        if self == Side::Lower { Side::Upper } else { Side::Lower }
    }

    /// The same side of a sum after multiplying it by `factor`.
    pub fn times(self, factor: &Number) -> Side {
        if factor.is_negative() { self.opposite() } else { self }
    }

    /// The sign of a step towards this side.
    pub fn sign(self) -> Number {
        Number::from(if self == Side::Lower { -1 } else { 1 })
    }

    /// Whether `value` lies beyond a `limit` on this side.
    pub fn exceeds(self, value: &Value, limit: &Value) -> bool {
        if self == Side::Lower { value < limit } else { value > limit }
    }

    /// The tightest limit that admits the same integers.
    pub fn tighten(self, limit: &Value) -> Value {
        Value::from(if self == Side::Lower { limit.ceil() } else { limit.floor() })
    }
}

/// Why a bound holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reason {
    /// One side of a constraint that the simplex's owner has numbered.
    Given(usize, Side),
    /// The case split at this depth.
    Branch(usize),
    /// A column held at its present value for the sake of a local search.
    Held,
}

#[derive(Clone, Debug)]
pub(super) struct Bound {
    pub limit: Value,
    pub reason: Reason,
}

/// Bounds with positive multipliers under which they add up to a contradiction.
pub(super) type Farkas = Vec<(Reason, Number)>;

pub(super) struct Variable {
    /// What a slack stands for, over columns. Empty for a column.
    pub sum: Sum,
    /// The slacks whose sums mention a column.
    pub slacks: Vec<Var>,
    pub integer: bool,
    bounds: [Option<Bound>; 2],
}

#[derive(Default)]
pub(super) struct Simplex {
    pub tableau: Tableau,
    pub variables: Vec<Variable>,
    pub values: Vec<Value>,
    /// The integer columns whose values are not whole.
    pub fractional: BTreeSet<Var>,
    suspects: BTreeSet<Var>,
    displaced: Vec<Var>,
    slack_of: HashMap<Sum, Var>,
    trail: Vec<(Var, Side, Option<Bound>)>,
}

impl Simplex {
    pub fn add_column(&mut self, integer: bool) -> Var {
        self.add(Sum::new(), integer)
    }

    /// A variable and a factor whose product is the non-empty `sum`. Proportional sums share one.
    pub fn variable_for(&mut self, sum: &[(Var, Number)]) -> (Var, Number) {
        if let [single] = sum {
            return single.clone();
        }
        let factor = if sum[0].1.is_negative() { -content(sum) } else { content(sum) };
        let sum = scaled(sum, &(Number::ONE / &factor));
        if let Some(&slack) = self.slack_of.get(&sum) {
            return (slack, factor);
        }
        let integer = sum.iter().all(|term| self.variables[term.0].integer);
        let slack = self.add(sum.clone(), integer);
        self.slack_of.insert(sum, slack);
        (slack, factor)
    }

    fn add(&mut self, sum: Sum, integer: bool) -> Var {
        let var = self.tableau.add(sum.clone());
        sum.iter().for_each(|term| self.variables[term.0].slacks.push(var));
        self.values.push(evaluate(&sum, &self.values));
        self.variables.push(Variable { sum, slacks: Vec::new(), integer, bounds: [None, None] });
        var
    }

    /// Whether the value of `var`, which may be asleep, lies beyond a `limit` on this side.
    pub fn exceeds(&self, var: Var, side: Side, limit: &Value) -> bool {
        if self.tableau.is_asleep(var) {
            side.exceeds(&evaluate(&self.variables[var].sum, &self.values), limit)
        } else {
            side.exceeds(&self.values[var], limit)
        }
    }

    pub fn bound(&self, var: Var, side: Side) -> Option<&Bound> {
        self.variables[var].bounds[side as usize].as_ref()
    }

    pub fn is_bounded(&self, var: Var) -> bool {
        self.variables[var].bounds.iter().any(Option::is_some)
    }

    pub fn is_fixed(&self, var: Var) -> bool {
        matches!(&self.variables[var].bounds, [Some(low), Some(high)] if low.limit == high.limit)
    }

    /// The bound of `var` that `value` would break.
    pub fn broken_by(&self, var: Var, value: &Value) -> Option<(Side, &Bound)> {
        Side::BOTH.into_iter().find_map(|side| {
            let bound = self.bound(var, side)?;
            side.exceeds(value, &bound.limit).then_some((side, bound))
        })
    }

    pub fn broken(&self, var: Var) -> Option<(Side, &Bound)> {
        self.broken_by(var, &self.values[var])
    }

    /// Adds a bound, or changes nothing and names the opposite bound that it crosses.
    pub fn restrict(
        &mut self,
        var: Var,
        side: Side,
        limit: &Value,
        reason: Reason,
    ) -> Result<(), Reason> {
        if self.bound(var, side).is_some_and(|old| !side.exceeds(&old.limit, limit)) {
            return Ok(());
        }
        let opposite = self.bound(var, side.opposite());
        if let Some(crossed) = opposite.filter(|other| side.exceeds(&other.limit, limit)) {
            return Err(crossed.reason);
        }
        if self.tableau.wake(var) {
            self.values[var] = evaluate(&self.variables[var].sum, &self.values);
        }
        let bound = Bound { limit: limit.clone(), reason };
        self.trail.push((var, side, self.variables[var].bounds[side as usize].replace(bound)));
        if side.exceeds(&self.values[var], limit) {
            self.suspect(var);
        }
        Ok(())
    }

    fn suspect(&mut self, var: Var) {
        if self.tableau.is_basic(var) {
            self.suspects.insert(var);
        } else {
            self.displaced.push(var);
        }
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for (var, side, old) in self.trail.drain(mark.min(self.trail.len())..).rev() {
            let variable = &mut self.variables[var];
            variable.bounds[side as usize] = old;
            if !variable.sum.is_empty() && variable.bounds.iter().all(Option::is_none) {
                self.tableau.release(var);
            }
        }
    }

    /// The first basic variable that is outside its bounds.
    pub fn first_broken(&mut self) -> Option<Var> {
        while let Some(&var) = self.suspects.first() {
            if self.broken(var).is_some() {
                return Some(var);
            }
            self.suspects.pop_first();
        }
        None
    }

    /// Brings the non-basic variables inside their bounds, all in one sweep.
    pub fn settle(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        if self.displaced.is_empty() {
            return Ok(());
        }
        self.displaced.sort_unstable();
        self.displaced.dedup();
        let to_bound = |&var: &Var| Some((var, &self.broken(var)?.1.limit - &self.values[var]));
        let moves: Vec<(Var, Value)> = self.displaced.iter().filter_map(to_bound).collect();
        let sources: Vec<Var> = moves.iter().map(|entry| entry.0).collect();
        let dependents = self.tableau.dependents(&sources, usize::MAX, budget)?.unwrap_or_default();
        let changes = self.tableau.effects(moves, &dependents, budget)?;
        for (var, change) in dependents.into_iter().zip(changes) {
            self.change(var, &change);
        }
        self.displaced.clear();
        Ok(())
    }

    /// Gives these columns new values and leaves the other columns as they are.
    pub fn assign(&mut self, point: &[(Var, Value)], budget: &mut Budget) -> Result<(), Stop> {
        // Every definition follows from the slacks' sums, so keeping those keeps them all.
        let mut changes: BTreeMap<Var, Value> = BTreeMap::new();
        for (column, value) in point.iter().filter(|(column, value)| self.values[*column] != *value)
        {
            let change = value - &self.values[*column];
            for &slack in &self.variables[*column].slacks {
                let factor =
                    coefficient(&self.variables[slack].sum, *column).expect("it is listed");
                budget.spend(10 + cost(&change.real, factor))?;
                changes.entry(slack).or_default().add_product(&change, factor);
            }
            changes.insert(*column, change);
        }
        changes.into_iter().for_each(|(var, change)| self.change(var, &change));
        Ok(())
    }

    /// Changes one value. The caller does the same for all that depend on it.
    pub fn change(&mut self, var: Var, by: &Value) {
        if by.is_zero() {
            return;
        }
        self.values[var] = &self.values[var] + by;
        if self.broken(var).is_some() {
            self.suspect(var);
        }
        if self.variables[var].integer && self.variables[var].sum.is_empty() {
            if self.values[var].is_integer() {
                self.fractional.remove(&var);
            } else {
                self.fractional.insert(var);
            }
        }
    }

    /// A round number that can stand for δ in all values without breaking a bound.
    pub fn small_enough_delta(&self) -> Number {
        let mut most = Number::ONE;
        for (var, value) in self.values.iter().enumerate() {
            for bound in Side::BOTH.into_iter().filter_map(|side| self.bound(var, side)) {
                let gap = &bound.limit - value;
                if !gap.real.is_zero() && gap.real.sign() == gap.delta.sign().reverse() {
                    most = most.min(-gap.real / gap.delta);
                }
            }
        }
        let (mut delta, mut divisors) = (Number::ONE, [2, 5].map(Number::from));
        while delta > most {
            delta = delta / &divisors[0];
            divisors.reverse();
        }
        delta
    }
}

//! A connected part of the asserted bounds, copied out of the simplex so that its variables can
//! be changed.
//!
//! Invariant: the solutions of the rows, taken back through `history`, are exactly the solutions
//! of the bounds copied, and each side of a row follows from its own reason together with the
//! equations in its `premises`.

use std::collections::{BTreeSet, VecDeque};
use std::mem::take;

use hashbrown::{HashMap, HashSet};

use super::branch::Core;
use super::simplex::{Bound, Reason, Side, Simplex, Variable};
use super::value::{Sum, Value, Var, coefficient, cost, evaluate, nearest, scaled};
use crate::logic::Number;
use crate::search::{Budget, Stop};

#[derive(Clone)]
pub(super) struct Row {
    pub sum: Sum,
    pub bounds: [Option<Bound>; 2],
    /// The rows that were equations and have been substituted into this one.
    premises: Vec<usize>,
}

impl Row {
    pub fn limits(&self) -> impl Iterator<Item = (Side, &Value)> {
        let sides = Side::BOTH.into_iter().zip(&self.bounds);
        sides.filter_map(|(side, bound)| Some((side, &bound.as_ref()?.limit)))
    }

    /// The distance between the two bounds, if there are two.
    pub fn width(&self) -> Option<Value> {
        Some(&self.bounds[1].as_ref()?.limit - &self.bounds[0].as_ref()?.limit)
    }
}

/// The old value of `var` is `sum + constant`, where `sum` may mention its new value.
#[derive(Clone)]
pub(super) struct Substitution {
    pub var: Var,
    pub sum: Sum,
    pub constant: Value,
}

impl Substitution {
    pub fn linear(var: Var, sum: Sum) -> Substitution {
        Substitution { var, sum, constant: Value::default() }
    }
}

#[derive(Clone, Default)]
pub(super) struct System {
    pub rows: Vec<Row>,
    pub integer: Vec<bool>,
    /// The rows that mention each variable.
    pub occurrences: Vec<BTreeSet<usize>>,
    /// The column of the simplex that each variable began as.
    columns: Vec<Var>,
    /// The point at which the simplex stood, in the present variables.
    start: Vec<Value>,
    history: Vec<Substitution>,
}

impl System {
    /// The bounds connected to the variable `seed`, nearest first. A fixed column connects
    /// nothing, and columns beyond about `room` variables are held at their present values.
    pub fn around(
        simplex: &Simplex,
        seed: Var,
        room: usize,
        budget: &mut Budget,
    ) -> Result<System, Stop> {
        let mut system = System::default();
        let mut places: HashMap<Var, Var> = HashMap::new();
        let (mut seen, mut pending) = (HashSet::<Var>::from([seed]), VecDeque::from([seed]));
        while let Some(var) = pending.pop_front() {
            let Variable { sum, slacks, .. } = &simplex.variables[var];
            budget.spend(40 + 20 * sum.len())?;
            let mut place = |column: Var| {
                let add = || system.add_variable(column, simplex.variables[column].integer);
                *places.entry(column).or_insert_with(add)
            };
            let mut row: Sum =
                sum.iter().map(|(column, by)| (place(*column), by.clone())).collect();
            let mut bounds = Side::BOTH.map(|side| simplex.bound(var, side).cloned());
            pending.extend(sum.iter().map(|term| term.0).filter(|&next| seen.insert(next)));
            if sum.is_empty() {
                row.push((place(var), Number::ONE));
            }
            let open = sum.is_empty() && (var == seed || !simplex.is_fixed(var));
            if open && (var == seed || seen.len() + slacks.len() <= room) {
                budget.spend(2 * slacks.len())?;
                let bounded = slacks.iter().copied().filter(|&slack| simplex.is_bounded(slack));
                pending.extend(bounded.filter(|&next| seen.insert(next)));
            } else if open {
                let held = Bound { limit: simplex.values[var].clone(), reason: Reason::Held };
                bounds = [Some(held.clone()), Some(held)];
                system.integer[row[0].0] = false;
            }
            if bounds.iter().any(Option::is_some) {
                system.add_row(row, bounds);
            }
        }
        system.start =
            system.columns.iter().map(|&column| simplex.values[column].clone()).collect();
        Ok(system)
    }

    pub fn add_variable(&mut self, column: Var, integer: bool) -> Var {
        self.columns.push(column);
        self.integer.push(integer);
        self.start.push(Value::default());
        self.occurrences.push(BTreeSet::new());
        self.columns.len() - 1
    }

    pub fn add_row(&mut self, mut sum: Sum, bounds: [Option<Bound>; 2]) {
        sum.sort_unstable_by_key(|term| term.0);
        for (var, _) in &sum {
            self.occurrences[*var].insert(self.rows.len());
        }
        self.rows.push(Row { sum, bounds, premises: Vec::new() });
    }

    /// Moves the origin to a whole point next to where the simplex stood, so that a search from
    /// zero starts near a rational solution and its numbers stay small.
    pub fn centre(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        for var in 0..self.columns.len() {
            let constant = Value::from(nearest(&self.start[var].real));
            if !constant.is_zero() {
                let sum = vec![(var, Number::ONE)];
                self.substitute(Substitution { var, sum, constant }, None, budget)?;
            }
        }
        Ok(())
    }

    /// The variables that some row still mentions.
    pub fn live_variables(&self) -> Vec<Var> {
        (0..self.integer.len()).filter(|&var| !self.occurrences[var].is_empty()).collect()
    }

    /// The rows that still mention a variable.
    pub fn live_rows(&self) -> impl Iterator<Item = (usize, &Row)> {
        self.rows.iter().enumerate().filter(|(_, row)| !row.sum.is_empty())
    }

    /// Rewrites all rows, under the equation `premise` if there is one, and lists those changed.
    pub fn substitute(
        &mut self,
        change: Substitution,
        premise: Option<usize>,
        budget: &mut Budget,
    ) -> Result<BTreeSet<usize>, Stop> {
        let changed = take(&mut self.occurrences[change.var]);
        for &index in &changed {
            let row = &mut self.rows[index];
            let factor = coefficient(&row.sum, change.var).expect("it occurs there").clone();
            let products = change.sum.iter().map(|term| 10 + cost(&term.1, &factor));
            budget.spend(10 + row.sum.len() + products.sum::<usize>())?;
            row.sum.retain(|term| term.0 != change.var);
            for (var, product) in scaled(&change.sum, &factor) {
                match row.sum.binary_search_by_key(&var, |term| term.0) {
                    Ok(place) if row.sum[place].1 == -&product => {
                        row.sum.remove(place);
                        self.occurrences[var].remove(&index);
                    }
                    Ok(place) => row.sum[place].1 += &product,
                    Err(place) => {
                        row.sum.insert(place, (var, product));
                        self.occurrences[var].insert(index);
                    }
                }
            }
            let offset = &change.constant * &factor;
            row.bounds.iter_mut().flatten().for_each(|bound| bound.limit = &bound.limit - &offset);
            row.premises.extend(premise.filter(|&premise| premise != index));
        }
        // A variable that stays has the coefficient one in its own sum; one that goes has no value.
        let excess =
            &(&evaluate(&change.sum, &self.start) + &change.constant) - &self.start[change.var];
        let stays = coefficient(&change.sum, change.var).is_some();
        self.start[change.var] =
            if stays { &self.start[change.var] - &excess } else { Value::default() };
        self.history.push(change);
        Ok(changed)
    }

    /// A simplex over the same variables, with the limits that `adjust` makes of the rows' own.
    /// Its reasons name rows.
    pub fn simplex(
        &self,
        adjust: impl Fn(&Row, Side, &Value) -> Value,
        budget: &mut Budget,
    ) -> Result<Result<Simplex, Core>, Stop> {
        let mut simplex = Simplex::default();
        for &integer in &self.integer {
            simplex.add_column(integer);
        }
        for (index, row) in self.live_rows() {
            budget.spend(row.sum.iter().map(|term| 20 + 2 * cost(&term.1, &term.1)).sum())?;
            let (var, factor) = simplex.variable_for(&row.sum);
            for (side, limit) in row.limits() {
                let limit = &adjust(row, side, limit) * &(Number::ONE / &factor);
                let reason = Reason::Given(index, side);
                if let Err(other) = simplex.restrict(var, side.times(&factor), &limit, reason) {
                    return Ok(Err(Core::from([reason, other])));
                }
            }
        }
        Ok(Ok(simplex))
    }

    /// The reasons, in the simplex that was copied, behind a core that names rows.
    pub fn original_core(&self, core: Core) -> Core {
        let mut pending: Vec<Reason> = core.iter().copied().collect();
        let (mut seen, mut original) = (core, Core::new());
        while let Some(Reason::Given(index, side)) = pending.pop() {
            let row = &self.rows[index];
            original.extend(row.bounds[side as usize].as_ref().map(|bound| bound.reason));
            let premises =
                row.premises.iter().flat_map(|&p| Side::BOTH.map(|s| Reason::Given(p, s)));
            pending.extend(premises.filter(|&premise| seen.insert(premise)));
        }
        original
    }

    /// The values of the columns that were copied, from those of the present variables.
    pub fn original_point(
        &self,
        values: &[Value],
        budget: &mut Budget,
    ) -> Result<Vec<(Var, Value)>, Stop> {
        let mut values = values[..self.columns.len()].to_vec();
        for Substitution { var, sum, constant } in self.history.iter().rev() {
            budget.spend(sum.iter().map(|(used, by)| cost(&values[*used].real, by)).sum())?;
            values[*var] = &evaluate(sum, &values) + constant;
        }
        Ok(self.columns.iter().copied().zip(values).collect())
    }
}

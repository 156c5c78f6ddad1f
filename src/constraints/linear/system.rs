//! A connected part of the asserted bounds, copied out of the simplex so that its variables can
//! be changed.
//!
//! Invariant: the solutions of the rows, taken back through `history`, are exactly the solutions
//! of the bounds copied, and each side of a row follows from its own reason together with the
//! equations in its `premises`.

use std::collections::BTreeSet;
use std::mem::take;

use hashbrown::{HashMap, HashSet};

use super::branch::Core;
use super::simplex::{Bound, Reason, Side, Simplex};
use super::value::{Sum, Value, Var, coefficient, cost, evaluate, scaled};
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
    pub constant: Number,
}

#[derive(Clone, Default)]
pub(super) struct System {
    pub rows: Vec<Row>,
    pub integer: Vec<bool>,
    /// The rows that mention each variable.
    pub occurrences: Vec<BTreeSet<usize>>,
    /// The column of the simplex that each variable began as.
    columns: Vec<Var>,
    history: Vec<Substitution>,
}

impl System {
    /// The bounds connected to the variable `seed`. A fixed column connects nothing.
    pub fn around(simplex: &Simplex, seed: Var, budget: &mut Budget) -> Result<System, Stop> {
        let mut system = System::default();
        let mut places: HashMap<Var, Var> = HashMap::new();
        let (mut seen, mut pending) = (HashSet::<Var>::from([seed]), vec![seed]);
        while let Some(var) = pending.pop() {
            let variable = &simplex.variables[var];
            budget.spend(20 + 20 * variable.sum.len() + 2 * variable.slacks.len())?;
            let bounds = Side::BOTH.map(|side| simplex.bound(var, side).cloned());
            let own = [(var, Number::ONE)];
            let terms = if variable.sum.is_empty() { &own } else { &variable.sum[..] };
            let mut sum = Sum::new();
            for (column, factor) in terms {
                let add = || system.add_variable(*column, simplex.variables[*column].integer);
                sum.push((*places.entry(*column).or_insert_with(add), factor.clone()));
            }
            sum.sort_unstable_by_key(|term| term.0);
            let row = Row { sum, bounds, premises: Vec::new() };
            let fixed = var != seed && row.width().is_some_and(|width| width.is_zero());
            let bounded =
                |&slack: &Var| Side::BOTH.iter().any(|&s| simplex.bound(slack, s).is_some());
            let slacks = variable.slacks.iter().copied().filter(|slack| !fixed && bounded(slack));
            let neighbours = slacks.chain(variable.sum.iter().map(|term| term.0));
            pending.extend(neighbours.filter(|&next| seen.insert(next)));
            if row.limits().next().is_some() {
                system.add_row(row);
            }
        }
        Ok(system)
    }

    fn add_variable(&mut self, column: Var, integer: bool) -> Var {
        self.columns.push(column);
        self.integer.push(integer);
        self.occurrences.push(BTreeSet::new());
        self.columns.len() - 1
    }

    fn add_row(&mut self, row: Row) {
        for (var, _) in &row.sum {
            self.occurrences[*var].insert(self.rows.len());
        }
        self.rows.push(row);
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
            row.bounds.iter_mut().flatten().for_each(|bound| bound.limit.real -= &offset);
            row.premises.extend(premise.filter(|&premise| premise != index));
        }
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
            values[*var] = evaluate(sum, &values);
            values[*var].real += constant;
        }
        Ok(self.columns.iter().copied().zip(values).collect())
    }
}

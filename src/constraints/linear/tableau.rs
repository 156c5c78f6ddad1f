//! A simplex tableau that is never multiplied out.
//!
//! Invariant: each basic variable is defined by a sum of other variables, which may be basic too,
//! and the definitions form no cycle. A row or column of the textbook tableau is worked out on
//! demand by a sweep in topological order (Gilbert and Peierls' sparse triangular solve), and a
//! pivot rewrites one definition. The chain `x[t+1] = x[t] + y[t]` thus keeps three entries a row,
//! where the textbook tableau has `t`.
//!
//! Most slacks have no bound at any one time. One that no definition mentions either falls asleep
//! when a sweep meets it: later sweeps pass it by, and its value is stale until it is woken.

use std::mem::{replace, take};

use super::value::{Sum, Value, Var, coefficient, cost, scaled, weight};
use crate::logic::Number;
use crate::search::{Budget, Stop};

/// A sum, and whether it is over non-basic variables alone.
pub(super) struct Expansion {
    pub sum: Sum,
    pub complete: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Activity {
    Needed,
    Idle,
    Asleep,
}

#[derive(Default)]
pub(super) struct Tableau {
    /// Empty for a non-basic variable.
    definitions: Vec<Sum>,
    /// The basic variables whose definitions mention each variable.
    users: Vec<Vec<Var>>,
    activities: Vec<Activity>,
    /// The last sweep that met each variable, and the place which that sweep gave it.
    visits: Vec<(u64, usize)>,
    sweep: u64,
}

impl Tableau {
    /// Adds a variable, which is non-basic if its definition is empty.
    pub fn add(&mut self, definition: Sum) -> Var {
        let var = self.definitions.len();
        self.definitions.push(Sum::new());
        self.users.push(Vec::new());
        self.activities.push(if definition.is_empty() { Activity::Needed } else { Activity::Idle });
        self.visits.push((0, 0));
        self.define(var, definition);
        var
    }

    pub fn is_basic(&self, var: Var) -> bool {
        !self.definitions[var].is_empty()
    }

    pub fn is_asleep(&self, var: Var) -> bool {
        self.activities[var] == Activity::Asleep
    }

    /// Has sweeps keep the slack's value from now on, and says whether it is stale.
    pub fn wake(&mut self, slack: Var) -> bool {
        replace(&mut self.activities[slack], Activity::Needed) == Activity::Asleep
    }

    /// Lets a slack that has lost its last bound fall asleep.
    pub fn release(&mut self, slack: Var) {
        self.activities[slack] = Activity::Idle;
    }

    pub fn occurrences(&self, var: Var) -> usize {
        self.users[var].len()
    }

    #[cfg(test)]
    pub fn entries(&self) -> usize {
        self.definitions.iter().map(Vec::len).sum()
    }

    /// `basic` as a sum, with at most `limit` definitions multiplied out.
    pub fn row(
        &mut self,
        basic: Var,
        limit: usize,
        budget: &mut Budget,
    ) -> Result<Expansion, Stop> {
        let (order, complete) = self.reach(&[basic], limit, budget, |tableau, var, place| {
            tableau.definitions[var].get(*place).map(|term| term.0)
        })?;
        Ok(Expansion { sum: self.multiply_out(basic, order.into_iter(), budget)?, complete })
    }

    /// The `sources` and all that is defined through them, each before its users; `None` if that
    /// takes more than `limit` basic variables.
    pub fn dependents(
        &mut self,
        sources: &[Var],
        limit: usize,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Var>>, Stop> {
        let limit = limit.saturating_add(sources.len());
        let (order, complete) = self.reach(sources, limit, budget, |tableau, var, place| {
            loop {
                let user = *tableau.users[var].get(*place)?;
                match tableau.activities[user] {
                    Activity::Asleep => *place += 1,
                    Activity::Idle if tableau.users[user].is_empty() => {
                        tableau.activities[user] = Activity::Asleep
                    }
                    _ => return Some(user),
                }
            }
        })?;
        Ok(complete.then_some(order))
    }

    /// How much each of `dependents` changes when non-basic variables change by `moves`.
    pub fn effects(
        &mut self,
        moves: Vec<(Var, Value)>,
        dependents: &[Var],
        budget: &mut Budget,
    ) -> Result<Vec<Value>, Stop> {
        for (place, &var) in dependents.iter().enumerate() {
            self.visits[var].1 = place;
        }
        let mut changes = vec![Value::default(); dependents.len()];
        for (var, change) in moves {
            changes[self.visits[var].1] = change;
        }
        for (place, &var) in dependents.iter().enumerate() {
            let (earlier, later) = changes.split_at_mut(place + 1);
            let change = &earlier[place];
            if change.is_zero() {
                continue;
            }
            for &user in self.users[var].iter().filter(|&&user| !self.is_asleep(user)) {
                let factor = coefficient(&self.definitions[user], var).expect("a user mentions it");
                budget.spend(cost(&change.real, factor))?;
                later[self.visits[user].1 - place - 1].add_product(change, factor);
            }
        }
        Ok(changes)
    }

    /// Makes `entering` basic in place of `leaving`, which must change with it. `dependents` are
    /// those of `entering`. Nothing is changed if the budget runs out.
    pub fn pivot(
        &mut self,
        leaving: Var,
        entering: Var,
        dependents: &[Var],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        // Whatever stays in the row is independent of `entering`, so no cycle arises.
        let mut row = self.multiply_out(leaving, dependents.iter().rev().copied(), budget)?;
        if row != self.definitions[leaving] {
            // Only complete rows have bounded coefficients, so take one unless it is much larger.
            let size = weight(&row);
            let full = self.row(leaving, 8 + 2 * size, budget)?;
            if full.complete && weight(&full.sum) <= 2 * size {
                row = full.sum;
            }
        }
        let factor = coefficient(&row, entering).expect("the pivot is not zero").clone();
        budget.spend(row.iter().map(|term| 4 + cost(&term.1, &factor)).sum())?;
        row.retain(|term| term.0 != entering);
        row.insert(row.partition_point(|term| term.0 < leaving), (leaving, -Number::ONE));
        self.define(leaving, Sum::new());
        self.define(entering, scaled(&row, &(-Number::ONE / factor)));
        Ok(())
    }

    fn define(&mut self, var: Var, definition: Sum) {
        for (used, _) in take(&mut self.definitions[var]) {
            let users = &mut self.users[used];
            let place = users.iter().rposition(|&user| user == var).expect("users are recorded");
            users.swap_remove(place);
        }
        definition.iter().for_each(|(used, _)| self.users[*used].push(var));
        self.definitions[var] = definition;
    }

    /// The roots and the basic variables they lead to, in topological order, and whether `limit`
    /// was enough for all of them.
    fn reach(
        &mut self,
        roots: &[Var],
        limit: usize,
        budget: &mut Budget,
        neighbour: impl Fn(&mut Tableau, Var, &mut usize) -> Option<Var>,
    ) -> Result<(Vec<Var>, bool), Stop> {
        self.sweep += 1;
        let (mut order, mut complete) = (Vec::new(), true);
        let mut stack: Vec<(Var, usize)> = roots.iter().map(|&root| (root, 0)).collect();
        while let Some((var, mut place)) = stack.pop() {
            let first = place;
            let next = neighbour(self, var, &mut place);
            budget.spend(1 + (place - first) / 4)?;
            let Some(next) = next.filter(|_| complete) else {
                order.push(var);
                continue;
            };
            stack.push((var, place + 1));
            if self.is_basic(next) && self.visits[next].0 != self.sweep {
                complete = order.len() + stack.len() < limit;
                if complete {
                    self.visits[next].0 = self.sweep;
                    stack.push((next, 0));
                }
            }
        }
        order.reverse();
        Ok((order, complete))
    }

    /// `basic` as a sum, after replacing the variables of `order` in turn by their definitions.
    fn multiply_out(
        &mut self,
        basic: Var,
        order: impl Iterator<Item = Var>,
        budget: &mut Budget,
    ) -> Result<Sum, Stop> {
        self.sweep += 1;
        self.visits[basic] = (self.sweep, 0);
        let mut sum = vec![(basic, Number::ONE)];
        for var in order {
            let (sweep, place) = self.visits[var];
            if sweep != self.sweep || !self.is_basic(var) || sum[place].1.is_zero() {
                continue;
            }
            let outer = take(&mut sum[place].1);
            for (used, inner) in &self.definitions[var] {
                budget.spend(cost(&outer, inner))?;
                let visit = &mut self.visits[*used];
                if visit.0 == self.sweep {
                    sum[visit.1].1 += &(&outer * inner);
                } else {
                    *visit = (self.sweep, sum.len());
                    sum.push((*used, &outer * inner));
                }
            }
        }
        sum.retain(|term| !term.1.is_zero());
        sum.sort_unstable_by_key(|term| term.0);
        Ok(sum)
    }
}

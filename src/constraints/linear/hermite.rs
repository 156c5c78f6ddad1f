//! Changes of variables that keep the integer points: column operations as in the Hermite normal
//! form, carried out one row at a time.
//!
//! An integer variable only ever gains whole multiples of other integer variables, and a real one
//! may gain anything, so each step is a bijection on the mixed-integer points.

use std::collections::BTreeSet;

use super::branch::Core;
use super::simplex::{Reason, Side};
use super::system::{Substitution, System};
use super::value::{Value, Var, content, cost, nearest, scaled};
use crate::logic::Number;
use crate::search::{Budget, Stop};

impl System {
    /// Solves the equations and substitutes them away, rounding the bounds of rows over integers
    /// as it goes. That includes the GCD test, and may bring more equations to light.
    pub fn eliminate_equations(&mut self, budget: &mut Budget) -> Result<Option<Core>, Stop> {
        // Short rows go first: they spread constants and add no entries.
        let mut pending: BTreeSet<(usize, usize)> =
            self.live_rows().map(|(index, row)| (row.sum.len(), index)).collect();
        while let Some((length, index)) = pending.pop_first() {
            if length < self.rows[index].sum.len() {
                pending.insert((self.rows[index].sum.len(), index));
                continue;
            }
            if let Some(core) = self.tighten(index, budget)? {
                return Ok(Some(core));
            }
            let row = &self.rows[index];
            let fixed = row.limits().next().filter(|_| row.width().is_some_and(|w| w.is_zero()));
            let Some(total) = fixed.map(|(_, limit)| limit.clone()) else { continue };
            let Some((var, factor)) = self.isolate(index, |_| true, budget)? else { continue };
            let mut sum = scaled(&self.rows[index].sum, &(-Number::ONE / &factor));
            sum.retain(|term| term.0 != var);
            let solved = Substitution { var, sum, constant: &total * &(Number::ONE / factor) };
            let changed = self.substitute(solved, Some(index), budget)?;
            pending.extend(changed.into_iter().map(|index| (self.rows[index].sum.len(), index)));
        }
        Ok(None)
    }

    /// Rounds the bounds of a row over integers, and reports a row that cannot hold.
    fn tighten(&mut self, index: usize, budget: &mut Budget) -> Result<Option<Core>, Stop> {
        let row = &mut self.rows[index];
        budget.spend(10 + row.sum.iter().map(|term| cost(&term.1, &term.1)).sum::<usize>())?;
        if row.sum.is_empty() {
            let broken = row.limits().find(|(side, limit)| side.exceeds(&Value::default(), limit));
            return Ok(broken.map(|(side, _)| Core::from([Reason::Given(index, side)])));
        }
        if row.sum.iter().all(|term| self.integer[term.0]) {
            let scale = Number::ONE / content(&row.sum);
            row.sum = scaled(&row.sum, &scale);
            for (side, bound) in Side::BOTH.into_iter().zip(&mut row.bounds) {
                bound.iter_mut().for_each(|b| b.limit = side.tighten(&(&b.limit * &scale)));
            }
        }
        let empty = row.width().is_some_and(|width| width < Value::default());
        Ok(empty.then(|| Side::BOTH.map(|side| Reason::Given(index, side)).into()))
    }

    /// Rounds the bounds of all rows over integers.
    pub fn tighten_all(&mut self, budget: &mut Budget) -> Result<Option<Core>, Stop> {
        (0..self.rows.len()).find_map(|index| self.tighten(index, budget).transpose()).transpose()
    }

    /// Changes variables until the rows, with `first` in front, form a triangle: each mentions at
    /// most one variable that none before it does. Lists the variables of `first` in order.
    pub fn triangulate(&mut self, first: &[usize], budget: &mut Budget) -> Result<Vec<Var>, Stop> {
        let mut free = vec![true; self.integer.len()];
        let mut diagonal = Vec::new();
        // The other rows need not be triangular, but their coefficients shrink a great deal.
        for (place, index) in first.iter().copied().chain(0..self.rows.len()).enumerate() {
            budget.spend(self.rows[index].sum.len())?;
            if let Some((var, factor)) = self.isolate(index, |var| free[var], budget)? {
                self.reduce(index, var, &factor, |_| true, budget)?;
                free[var] = false;
                diagonal.extend((place < first.len()).then_some(var));
            }
        }
        Ok(diagonal)
    }

    /// A free term of the row that can absorb all its other free terms: a real one, or else the
    /// one that Euclid's algorithm leaves dividing the rest.
    fn isolate(
        &mut self,
        index: usize,
        is_free: impl Fn(Var) -> bool,
        budget: &mut Budget,
    ) -> Result<Option<(Var, Number)>, Stop> {
        loop {
            let mut terms = self.rows[index].sum.iter().filter(|term| is_free(term.0));
            let best = terms.clone().min_by_key(|(var, factor)| {
                (self.integer[*var].then(|| factor.abs()), self.occurrences[*var].len())
            });
            let Some((var, factor)) = best.cloned() else { return Ok(None) };
            if !self.integer[var] || terms.all(|term| (&term.1 / &factor).is_integer()) {
                return Ok(Some((var, factor)));
            }
            self.reduce(index, var, &factor, &is_free, budget)?;
        }
    }

    /// Lets `var` absorb as much of the row's `chosen` terms as its domain allows.
    fn reduce(
        &mut self,
        index: usize,
        var: Var,
        factor: &Number,
        chosen: impl Fn(Var) -> bool,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let share =
            |(other, theirs): &(Var, Number)| match (self.integer[var], self.integer[*other]) {
                _ if *other == var => (var, Number::ONE),
                (false, _) => (*other, -theirs / factor),
                (true, true) => (*other, -nearest(&(theirs / factor))),
                (true, false) => (*other, Number::ZERO),
            };
        let terms = self.rows[index].sum.iter().filter(|term| chosen(term.0));
        let sum = terms.map(share).filter(|term| !term.1.is_zero()).collect();
        self.substitute(Substitution::linear(var, sum), None, budget).map(drop)
    }
}

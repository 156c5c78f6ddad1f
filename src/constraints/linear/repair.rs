//! Feasibility over the rationals: brings the basic variables inside their bounds, first to last.
//!
//! The eager rule is Dutertre and de Moura's: put the variable on its bound, whatever else that
//! breaks. It runs down a chain in one pass but may go round in circles. Once variables keep
//! breaking again, the cautious rule takes over: the primal simplex method, which breaks nothing
//! that holds and ends because it falls back on Bland's rule whenever it stalls.

use std::cmp::Reverse;

use hashbrown::HashSet;

use super::simplex::{Farkas, Side, Simplex};
use super::value::{Value, Var, cost};
use crate::logic::Number;
use crate::search::{Budget, Stop};

/// How often variables may break again, beyond twice each, before the cautious rule takes over.
const RELAPSES: usize = 12;
/// Cautious steps in a row that move nothing before Bland's rule takes over.
pub(super) const STALLS: usize = 12;
/// The ticks that one check spends on pivots before it asks the float solver, once.
const PATIENCE: u64 = 1_000_000;
/// A move without a pivot is tried for this many variables, each with so many dependents at most.
const HARMLESS_TRIES: usize = 3;
const HARMLESS_DEPENDENTS: usize = 32;

/// How fast each dependent of a non-basic variable changes with it.
struct Direction {
    entering: Var,
    dependents: Vec<Var>,
    rates: Vec<Value>,
}

impl Direction {
    fn rates(&self) -> impl Iterator<Item = (Var, &Number)> {
        let all = self.dependents.iter().zip(&self.rates).map(|(&var, rate)| (var, &rate.real));
        all.filter(|(_, rate)| !rate.is_zero())
    }
}

/// A basic variable, the side on which it is out of bounds, and the change that mends it.
pub(super) struct Fault {
    var: Var,
    side: Side,
    gap: Value,
}

impl Simplex {
    /// Finds values within all bounds, or bounds that contradict each other.
    pub fn check(&mut self, budget: &mut Budget) -> Result<Option<Farkas>, Stop> {
        self.settle(budget)?;
        let mut consult_at = Some(budget.spent() + PATIENCE);
        let (mut mended, mut relapses, mut stalls) = (HashSet::new(), 0, 0);
        while let Some(fault) = self.first_fault() {
            budget.spend(60)?;
            relapses += usize::from(!mended.insert(fault.var));
            let conflict = if consult_at.take_if(|ticks| *ticks <= budget.spent()).is_some() {
                self.consult(fault.var, budget)?
            } else if relapses <= RELAPSES + 2 * mended.len() {
                self.mend_eagerly(&fault, budget)?
            } else {
                self.mend_cautiously(&fault, &mut stalls, budget)?
            };
            if conflict.is_some() {
                return Ok(conflict);
            }
        }
        Ok(None)
    }

    pub(super) fn first_fault(&mut self) -> Option<Fault> {
        let var = self.first_broken()?;
        let (side, bound) = self.broken(var)?;
        Some(Fault { var, side, gap: &bound.limit - &self.values[var] })
    }

    /// Looks ever deeper into the row, since a variable close by usually does.
    fn mend_eagerly(&mut self, fault: &Fault, budget: &mut Budget) -> Result<Option<Farkas>, Stop> {
        let mut depth = 1usize;
        loop {
            let row = self.tableau.row(fault.var, depth, budget)?;
            let mut helpers = self.helpers(fault, &row.sum);
            if helpers.is_empty() && row.complete {
                return Ok(Some(self.explain(fault, &row.sum)));
            }
            helpers.sort_by_cached_key(|&(var, factor)| {
                let splits =
                    self.variables[*var].integer && !(&fault.gap.real / factor).is_integer();
                (self.tableau.occurrences(*var), splits, Reverse(*var))
            });
            for (var, _) in helpers.iter().take(HARMLESS_TRIES) {
                if let Some((direction, step)) =
                    self.aim(fault, *var, HARMLESS_DEPENDENTS, budget)?
                    && self.is_harmless(&direction, &step)
                {
                    return self.advance(&direction, &step, *var, budget).map(|()| None);
                }
            }
            if let Some((var, _)) = helpers.first()
                && let Some((direction, step)) = self.aim(fault, *var, usize::MAX, budget)?
            {
                return self.advance(&direction, &step, fault.var, budget).map(|()| None);
            }
            depth = depth.saturating_mul(16);
        }
    }

    pub(super) fn mend_cautiously(
        &mut self,
        fault: &Fault,
        stalls: &mut usize,
        budget: &mut Budget,
    ) -> Result<Option<Farkas>, Stop> {
        let row = self.tableau.row(fault.var, usize::MAX, budget)?.sum;
        let helpers = self.helpers(fault, &row);
        let steepest = || helpers.iter().max_by_key(|(_, factor)| factor.abs());
        let Some(&&(entering, _)) = (if *stalls < STALLS { steepest() } else { helpers.first() })
        else {
            return Ok(Some(self.explain(fault, &row)));
        };
        let aimed = self.aim(fault, entering, usize::MAX, budget)?;
        let (direction, whole_step) = aimed.expect("a complete row has the true rates");
        let (step, leaving) = self.first_obstacle(&direction, whole_step, fault.var, budget)?;
        *stalls = if step.is_zero() { *stalls + 1 } else { 0 };
        self.advance(&direction, &step, leaving, budget).map(|()| None)
    }

    /// The non-basic terms of `row` that have room to move the way that lessens the fault.
    fn helpers<'a>(&self, fault: &Fault, row: &'a [(Var, Number)]) -> Vec<&'a (Var, Number)> {
        let helps = |(var, factor): &&(Var, Number)| {
            !self.tableau.is_basic(*var) && self.has_room(*var, fault.side.opposite().times(factor))
        };
        row.iter().filter(helps).collect()
    }

    fn has_room(&self, var: Var, side: Side) -> bool {
        self.bound(var, side).is_none_or(|bound| bound.limit != self.values[var])
    }

    /// The step of `entering` that mends the fault, unless it has more than `limit` dependents or,
    /// with all of them counted, cannot help.
    fn aim(
        &mut self,
        fault: &Fault,
        entering: Var,
        limit: usize,
        budget: &mut Budget,
    ) -> Result<Option<(Direction, Value)>, Stop> {
        let Some(dependents) = self.tableau.dependents(&[entering], limit, budget)? else {
            return Ok(None);
        };
        let unit = vec![(entering, Number::ONE.into())];
        let rates = self.tableau.effects(unit, &dependents, budget)?;
        let direction = Direction { entering, dependents, rates };
        let step = (direction.rates().find(|&(var, _)| var == fault.var))
            .filter(|(_, rate)| self.has_room(entering, fault.side.opposite().times(rate)))
            .map(|(_, rate)| &fault.gap * &(Number::ONE / rate));
        Ok(step.map(|step| (direction, step)))
    }

    /// Whether the step breaks no bound that holds, and keeps an integer whole.
    fn is_harmless(&self, direction: &Direction, step: &Value) -> bool {
        (step.is_integer() || !self.variables[direction.entering].integer)
            && direction.rates().all(|(var, rate)| {
                let moved = &self.values[var] + &(step * rate);
                self.broken_by(var, &moved).is_none() || self.broken(var).is_some()
            })
    }

    /// Shortens the step to where the first bound that holds is reached, and names its variable.
    fn first_obstacle(
        &self,
        direction: &Direction,
        mut step: Value,
        goal: Var,
        budget: &mut Budget,
    ) -> Result<(Value, Var), Stop> {
        let heading = if step > Value::default() { Side::Upper } else { Side::Lower };
        let mut obstacle = goal;
        for (var, rate) in direction.rates().filter(|&(var, _)| self.broken(var).is_none()) {
            let Some(bound) = self.bound(var, heading.times(rate)) else { continue };
            budget.spend(2 * cost(&self.values[var].real, rate))?;
            let room = &(&bound.limit - &self.values[var]) * &(Number::ONE / rate);
            if heading.exceeds(&step, &room) || (step == room && obstacle != goal && var < obstacle)
            {
                (step, obstacle) = (room, var);
            }
        }
        Ok((step, obstacle))
    }

    /// Takes the step, after which `leaving` is non-basic.
    fn advance(
        &mut self,
        direction: &Direction,
        step: &Value,
        leaving: Var,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        budget.spend(direction.rates().map(|(_, rate)| 2 * cost(&step.real, rate)).sum())?;
        if leaving != direction.entering {
            self.tableau.pivot(leaving, direction.entering, &direction.dependents, budget)?;
        }
        direction.rates().for_each(|(var, rate)| self.change(var, &(step * rate)));
        Ok(())
    }

    /// The broken bound, and those that hold back each variable of its complete row.
    fn explain(&self, fault: &Fault, row: &[(Var, Number)]) -> Farkas {
        let reason = |var, side| self.bound(var, side).expect("it has no room").reason;
        let blocked = row
            .iter()
            .map(|(var, factor)| (reason(*var, fault.side.opposite().times(factor)), factor.abs()));
        blocked.chain([(reason(fault.var, fault.side), Number::ONE)]).collect()
    }
}

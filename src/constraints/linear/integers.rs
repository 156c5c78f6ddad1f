//! The complete decision for integer and mixed problems, bounded or not.
//!
//! Branch and bound need not end on an unbounded problem. Following Bromberger, "A reduction from
//! unbounded linear mixed arithmetic problems into bounded problems", the rows that are bounded on
//! both sides are made triangular, so that they mention bounded variables only. Branching on those
//! ends. The other variables then range over a region that widens without limit, where the cube
//! test cannot fail. That search is often not the fastest, so others take turns with it.

use super::branch::{Branching, Core, core_of};
use super::cube::{bounded_rows, round_in_cube};
use super::simplex::{Reason, Simplex};
use super::system::System;
use super::value::{Value, Var};
use crate::search::{Budget, Stop};

/// The sizes, in variables, of the neighbourhoods in which a fraction is first sought to be mended.
const NEIGHBOURHOODS: [usize; 2] = [12, 48];
/// The ticks that a first attempt gets for each variable it has to do with.
const TICKS_PER_VARIABLE: u64 = 1000;

/// Values for some columns, or the bounds that rule all values out.
type Answer = Result<Vec<(Var, Value)>, Core>;

fn first_fractional(simplex: &Simplex) -> Option<Var> {
    simplex.fractional.first().copied()
}

impl Simplex {
    /// From values within all bounds, makes the integer columns whole or refutes the bounds.
    pub fn make_whole(&mut self, budget: &mut Budget) -> Result<Option<Core>, Stop> {
        // In an unrolling, mending the last few steps spares a pass over all the others.
        while let Some(seed) = first_fractional(self) {
            match self.decide_nearby(seed, budget)? {
                Some(Ok(point)) => self.assign(&point, budget)?,
                Some(Err(core)) => return Ok(Some(core)),
                None => return self.make_whole_at_large(budget),
            }
        }
        Ok(None)
    }

    fn decide_nearby(&self, seed: Var, budget: &mut Budget) -> Result<Option<Answer>, Stop> {
        for room in NEIGHBOURHOODS {
            let attempt = |budget: &mut Budget| self.decide_around(seed, room, budget);
            match budget.at_most(TICKS_PER_VARIABLE * room as u64, attempt)? {
                Some(Err(core)) if core.contains(&Reason::Held) => {}
                answer => return Ok(answer),
            }
        }
        Ok(None)
    }

    fn make_whole_at_large(&mut self, budget: &mut Budget) -> Result<Option<Core>, Stop> {
        // Splitting in place starts from the present basis, which a copy would lose.
        let (mark, ticks) = (self.mark(), TICKS_PER_VARIABLE * self.values.len() as u64);
        let outcome =
            budget.at_most(ticks, |b| Branching::default().run(self, first_fractional, b));
        self.undo(mark);
        if let Some(outcome) = outcome? {
            return Ok(outcome);
        }
        if let Some(farkas) = self.check(budget)? {
            return Ok(Some(core_of(farkas)));
        }
        while let Some(seed) = first_fractional(self) {
            match self.decide_around(seed, usize::MAX, budget)? {
                Ok(point) => self.assign(&point, budget)?,
                Err(core) => return Ok(Some(core)),
            }
        }
        Ok(None)
    }

    fn decide_around(&self, seed: Var, room: usize, budget: &mut Budget) -> Result<Answer, Stop> {
        decide(System::around(self, seed, room, budget)?, &Basis::ALL, budget)
    }
}

/// The variables that a search splits on.
#[derive(Clone, Copy, Debug)]
pub(super) enum Basis {
    /// Those that solving the equations left.
    Plain,
    /// The only choice with which the search is sure to end.
    Bounded,
    Reduced,
}

impl Basis {
    pub const ALL: [Basis; 3] = [Basis::Plain, Basis::Bounded, Basis::Reduced];

    /// The ticks for working the basis out, in a round whose turns last `ticks`. Unlike a search,
    /// that work starts afresh each round, so it gets little until it is likely to finish.
    fn allowance(self, system: &System, ticks: u64) -> u64 {
        let size = system.live_variables().len() as u64;
        let least = match self {
            Basis::Plain => return u64::MAX,
            Basis::Bounded => size.saturating_pow(2).saturating_mul(100),
            Basis::Reduced => size.saturating_pow(3).saturating_mul(100),
        };
        if ticks < least { ticks / 4 } else { ticks.saturating_mul(4) }
    }
}

/// Lets the cube test and a search in each of the `bases` take ever longer turns until one of them
/// has the answer.
pub(super) fn decide(
    mut system: System,
    bases: &[Basis],
    budget: &mut Budget,
) -> Result<Answer, Stop> {
    if let Some(core) = system.eliminate_equations(budget)? {
        return Ok(Err(system.original_core(core)));
    }
    system.centre(budget)?;
    let mut searches: Vec<Option<Search>> = bases.iter().map(|_| None).collect();
    let (nothing_fixed, mut cube_may_fit) = (vec![None; system.integer.len()], true);
    let mut ticks = TICKS_PER_VARIABLE * system.integer.len() as u64;
    loop {
        for (search, &basis) in searches.iter_mut().zip(bases) {
            if search.is_none() {
                let prepare = |budget: &mut Budget| Search::new(system.clone(), basis, budget);
                match budget.at_most(basis.allowance(&system, ticks), prepare)?.transpose() {
                    Ok(prepared) => *search = prepared,
                    Err(core) => return Ok(Err(core)),
                }
            }
            if let Some(search) = search
                && let Some(answer) = budget.at_most(ticks, |budget| search.run(budget))?
            {
                return Ok(answer);
            }
            if cube_may_fit {
                match budget.at_most(ticks, |b| round_in_cube(&system, &nothing_fixed, b))? {
                    Some(Some(values)) => return system.original_point(&values, budget).map(Ok),
                    finished => cube_may_fit = finished.is_none(),
                }
            }
        }
        ticks = ticks.saturating_mul(2);
    }
}

/// Branch and bound on some variables of a system, and rounding for the others.
struct Search {
    system: System,
    simplex: Simplex,
    branching: Branching,
    basis: Basis,
    /// The integer variables to split on, the most wanted first.
    order: Vec<Var>,
}

impl Search {
    fn new(
        mut system: System,
        basis: Basis,
        budget: &mut Budget,
    ) -> Result<Result<Search, Core>, Stop> {
        let mut order = match basis {
            Basis::Plain => system.live_variables(),
            Basis::Bounded => system.triangulate(&bounded_rows(&system, budget)?, budget)?,
            Basis::Reduced => system.reduce_basis(budget)?,
        };
        system.centre(budget)?;
        order.retain(|&var| system.integer[var]);
        let simplex = match system.tighten_all(budget)? {
            Some(core) => Err(core),
            None => system.simplex(|_, _, limit| limit.clone(), budget)?,
        };
        Ok(match simplex {
            Ok(simplex) => {
                Ok(Search { system, simplex, branching: Branching::default(), basis, order })
            }
            Err(core) => Err(system.original_core(core)),
        })
    }

    fn run(&mut self, budget: &mut Budget) -> Result<Answer, Stop> {
        let Search { system, simplex, branching, basis, order } = self;
        let choose = |s: &Simplex| match basis {
            Basis::Plain => first_fractional(s),
            _ => order.iter().copied().find(|&var| !s.values[var].is_integer()),
        };
        if let Some(core) = branching.run(simplex, choose, budget)? {
            return Ok(Err(system.original_core(core)));
        }
        if simplex.fractional.is_empty() {
            return system.original_point(&simplex.values, budget).map(Ok);
        }
        let mut fixed = vec![None; system.integer.len()];
        order.iter().for_each(|&var| fixed[var] = Some(simplex.values[var].clone()));
        let values = round_in_cube(system, &fixed, budget)?.expect("the rest widens without limit");
        system.original_point(&values, budget).map(Ok)
    }
}

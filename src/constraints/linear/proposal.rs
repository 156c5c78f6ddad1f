//! Guesses from a floating-point LP solver, for problems on which exact pivoting is slow.
//!
//! No float decides anything. A proposed point is adopted only if it satisfies every bound
//! exactly. Proposed multipliers only pick out some bounds, for which exact multipliers are then
//! worked out and checked.

use std::panic::{AssertUnwindSafe, catch_unwind};

use good_lp::solvers::WithTimeLimit;
use good_lp::solvers::microlp::MicroLpProblem;
use good_lp::{Expression, ProblemVariables, Solution, SolverModel, Variable, microlp, variable};

use super::simplex::{Bound, Farkas, Reason, Side, Simplex};
use super::system::System;
use super::value::{Sum, Value, Var, cost, evaluate};
use crate::logic::Number;
use crate::search::{Budget, Stop};

/// `microlp` cannot be interrupted, so it gets only what it solves in a fraction of a second.
const MOST_ROWS: usize = 500;
const MOST_ENTRIES: usize = 20_000;
/// Reached only if `microlp` goes round in circles.
const MOST_SECONDS: f64 = 2.0;
/// Numbers beyond this, or below its inverse, are lost in the float solver's tolerances.
const LARGEST: f64 = 1e9;
const TOLERANCE: f64 = 1e-9;

/// `sum <= limit` in floats, for one side of a row.
struct Halfspace {
    row: usize,
    side: Side,
    sum: Vec<(Var, f64)>,
    limit: f64,
    strict: bool,
}

impl Simplex {
    /// Asks for a guess about the bounds connected to `seed`. Adopts a point that proves right,
    /// and returns a contradiction that does.
    pub fn consult(&mut self, seed: Var, budget: &mut Budget) -> Result<Option<Farkas>, Stop> {
        let mut system = System::around(self, seed, 4 * MOST_ROWS, budget)?;
        let mut bounds = system.rows.iter().flat_map(|row| row.bounds.iter().flatten());
        if bounds.any(|bound| bound.reason == Reason::Held) {
            return Ok(None);
        }
        system.integer.fill(false);
        let Some(halfspaces) = in_floats(&system, budget)? else { return Ok(None) };
        if let Some(support) = propose_support(&halfspaces, system.integer.len())
            && let Some(farkas) = confirm_support(&system, &support, budget)?
        {
            return Ok(Some(farkas));
        }
        // A rounded point would miss the equations, so those are solved exactly.
        if system.eliminate_equations(budget)?.is_none()
            && let Some(halfspaces) = in_floats(&system, budget)?
            && let Some(guess) = propose_point(&halfspaces, system.integer.len())
            && let Some(values) = confirm_point(&system, &guess, budget)?
        {
            self.assign(&system.original_point(&values, budget)?, budget)?;
            // A fixed column may have moved, and with it slacks that were not copied.
            self.settle(budget)?;
        }
        Ok(None)
    }
}

/// The rows in floats if their size and numbers suit. Pays in advance for solving them.
fn in_floats(system: &System, budget: &mut Budget) -> Result<Option<Vec<Halfspace>>, Stop> {
    let mut halfspaces = Vec::new();
    for (index, row) in system.live_rows() {
        for (side, limit) in row.limits() {
            let float = |number: &Number| (number * side.sign()).to_f64();
            let sum = row.sum.iter().map(|(var, factor)| (*var, float(factor))).collect();
            let strict = !limit.delta.is_zero();
            halfspaces.push(Halfspace { row: index, side, sum, limit: float(&limit.real), strict });
        }
    }
    let entries: usize = halfspaces.iter().map(|half| half.sum.len()).sum();
    let fits = |half: &Halfspace| {
        half.limit.abs() <= LARGEST
            && half.sum.iter().all(|term| (1.0 / LARGEST..=LARGEST).contains(&term.1.abs()))
    };
    let suits = system.live_rows().count() <= MOST_ROWS
        && entries <= MOST_ENTRIES
        && halfspaces.iter().all(fits);
    budget.spend(entries * if suits { 5 + halfspaces.len() } else { 5 })?;
    Ok(suits.then_some(halfspaces))
}

pub(in crate::constraints) fn solve_in_floats(
    problem: MicroLpProblem,
    wanted: &[Variable],
) -> Option<Vec<f64>> {
    let run = || problem.with_time_limit(MOST_SECONDS).solve().ok();
    let solution = catch_unwind(AssertUnwindSafe(run)).ok()??;
    Some(wanted.iter().map(|&variable| solution.value(variable)).collect())
}

/// The sides of rows that seem to add up to a contradiction.
fn propose_support(halfspaces: &[Halfspace], variables: usize) -> Option<Vec<(usize, Side)>> {
    let mut unknowns = ProblemVariables::new();
    let multipliers = unknowns.add_vector(variable().min(0), halfspaces.len());
    let mut totals = vec![Expression::default(); variables];
    let [mut size, mut limit, mut shortfall] = [(); 3].map(|()| Expression::default());
    for (half, &multiplier) in halfspaces.iter().zip(&multipliers) {
        half.sum.iter().for_each(|&(var, factor)| totals[var].add_mul(factor, multiplier));
        size += multiplier;
        limit.add_mul(half.limit, multiplier);
        shortfall.add_mul(f64::from(half.strict) - half.limit, multiplier);
    }
    let constraints = totals.into_iter().map(|total| total.eq(0));
    let constraints = constraints.chain([limit.leq(0), shortfall.geq(1)]);
    let found = solve_in_floats(
        unknowns.minimise(size).using(microlp).with_all(constraints),
        &multipliers,
    )?;
    let largest = found.iter().copied().fold(0.0, f64::max);
    let used = halfspaces.iter().zip(found).filter(|&(_, found)| found > TOLERANCE * largest);
    Some(used.map(|(half, _)| (half.row, half.side)).collect())
}

/// Solves exactly for multipliers under which the sums of `support` cancel, and returns them if
/// the limits then add up to a contradiction. The rows must be as they were copied.
pub(super) fn confirm_support(
    system: &System,
    support: &[(usize, Side)],
    budget: &mut Budget,
) -> Result<Option<Farkas>, Stop> {
    let mut equations = System::default();
    let mut totals = vec![Sum::new(); system.integer.len()];
    for (place, &(index, side)) in support.iter().enumerate() {
        equations.add_variable(place, false);
        for (var, factor) in &system.rows[index].sum {
            totals[*var].push((place, factor * side.sign()));
        }
    }
    let scale = support.first().map(|_| (vec![(0, Number::ONE)], Number::ONE));
    for (sum, total) in totals.into_iter().map(|sum| (sum, Number::ZERO)).chain(scale) {
        let bound = Bound { limit: total.into(), reason: Reason::Held };
        equations.add_row(sum, [Some(bound.clone()), Some(bound)]);
    }
    if equations.eliminate_equations(budget)?.is_some() {
        return Ok(None);
    }
    let multipliers = equations.original_point(&vec![Value::default(); support.len()], budget)?;
    let (mut farkas, mut total) = (Farkas::new(), Value::default());
    for (&(index, side), (_, Value { real: multiplier, .. })) in support.iter().zip(multipliers) {
        match &system.rows[index].bounds[side as usize] {
            _ if multiplier.is_zero() => {}
            Some(bound) if multiplier.is_positive() => {
                total.add_product(&bound.limit, &(&multiplier * side.sign()));
                farkas.push((bound.reason, multiplier));
            }
            _ => return Ok(None),
        }
    }
    Ok((total < Value::default()).then_some(farkas))
}

/// A point that seems to be as far inside the halfspaces as it can be, up to a distance of one.
fn propose_point(halfspaces: &[Halfspace], variables: usize) -> Option<Vec<f64>> {
    let mut unknowns = ProblemVariables::new();
    // Differences of two non-negative parts, because `microlp` misjudges free variables.
    let parts = unknowns.add_vector(variable().min(0), 2 * variables);
    let margin = unknowns.add(variable().min(0).max(1));
    let constraints = halfspaces.iter().map(|half| {
        let reach: f64 = half.sum.iter().map(|term| term.1.abs()).sum();
        let terms = half.sum.iter().map(|&(var, by)| by * (parts[2 * var] - parts[2 * var + 1]));
        (terms.sum::<Expression>() + reach * margin).leq(half.limit)
    });
    let found =
        solve_in_floats(unknowns.maximise(margin).using(microlp).with_all(constraints), &parts)?;
    Some(found.chunks(2).map(|pair| pair[0] - pair[1]).collect())
}

/// The guess, rounded to the fewest decimal places with which it satisfies all rows exactly.
pub(super) fn confirm_point(
    system: &System,
    guess: &[f64],
    budget: &mut Budget,
) -> Result<Option<Vec<Value>>, Stop> {
    for scale in (0..=9).map(|places| 10i64.pow(places)) {
        let round = |x: &f64| Number::from((x * scale as f64).round() as i64) / Number::from(scale);
        let values: Vec<Value> = guess.iter().map(|x| round(x).into()).collect();
        let terms = system.rows.iter().flat_map(|row| &row.sum);
        budget.spend(terms.map(|(var, factor)| cost(&values[*var].real, factor)).sum())?;
        let inside = system.rows.iter().all(|row| {
            let total = evaluate(&row.sum, &values);
            row.limits().all(|(side, limit)| !side.exceeds(&total, limit))
        });
        if inside {
            return Ok(Some(values));
        }
    }
    Ok(None)
}

//! k-induction (Sheeran, Singh and Stålmarck), with the invariants found meanwhile: no goal
//! follows k steps without it, wherever they start.

use super::path::Path;
use super::{Argument, Facts, System};
use crate::search::{Budget, Lit, Stop};

/// A deeper induction hardly ever succeeds, and its memory only grows.
const DEEPEST: usize = 12;

pub(crate) fn k_induction(
    system: &System<'_>,
    facts: &Facts,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let mut path = Path::new(system, budget)?;
    let first = path.lit(&System::FIRST, 0);
    // The end of a finite trace cannot come before its other goals.
    let ends = usize::from(system.is_finite() && system.goals.len() > 1);
    let mut goals = Vec::new();
    for &goal in &system.goals[..system.goals.len() - ends] {
        if !path.solve(&[first, path.step_lit(goal, 0)], None, budget)? {
            goals.push(goal);
        }
    }
    while !goals.is_empty() && path.len() <= DEEPEST {
        let depth = path.len();
        path.add_clause([path.step_lit(system.going_on, depth - 1)]);
        path.fulfil_eagerly(depth - 1);
        if let [only] = goals[..] {
            path.add_clause([path.step_lit(!only, depth - 1)]);
        }
        path.extend(budget)?;
        path.learn(facts);
        for goal in goals.clone() {
            let mut assumed: Vec<Lit> = (0..depth).map(|at| path.step_lit(!goal, at)).collect();
            assumed.push(path.step_lit(goal, depth));
            if path.solve(&assumed, None, budget)? {
                continue;
            } else if !is_reached_within(depth, goal, system, facts, budget)? {
                return Ok(Some(Argument::Induction { goal, depth }));
            }
            goals.retain(|&other| other != goal);
        }
    }
    Ok(None)
}

/// The base case. It waits for the step case, since other searches look for short paths anyway.
fn is_reached_within(
    depth: usize,
    goal: Lit,
    system: &System<'_>,
    facts: &Facts,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let mut path = Path::new(system, budget)?;
    let first = path.lit(&System::FIRST, 0);
    path.add_clause([first]);
    path.learn(facts);
    for at in 1..depth {
        path.add_clause([path.step_lit(!goal, at - 1)]);
        path.add_clause([path.step_lit(system.going_on, at - 1)]);
        path.extend(budget)?;
        if path.solve(&[path.step_lit(goal, at)], None, budget)? {
            return Ok(true);
        }
    }
    Ok(false)
}

//! k-induction (Sheeran, Singh and Stålmarck), with the invariants found meanwhile: no goal
//! follows k steps without it, wherever they start.

use std::ops::Range;

use super::path::Path;
use super::{Argument, Facts, Scope, System};
use crate::search::{Budget, Lit, Stop};

/// A deeper induction hardly ever succeeds, and its memory only grows.
const DEEPEST: usize = 12;
/// For a bounded question, where induction only stands beside the unrolling.
const DEEPEST_FOR_PREFIXES: usize = 2;

pub(crate) fn k_induction(
    system: &System<'_>,
    facts: &Facts,
    scope: Scope,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let mut path = Path::new(system, budget)?;
    let first = path.lit(&System::FIRST, 0);
    // The end of a finite trace cannot come before its other goals.
    let ends = usize::from(system.is_finite() && system.goals.len() > 1);
    let mut goals = Vec::new();
    for &goal in &system.goals[..system.goals.len() - ends] {
        // An eventuality under an `X` is not put off at the first instant. A run that loops has
        // every goal again later, so that instant can be left out.
        let from = usize::from(path.solve(&[first, path.step_lit(goal, 0)], None, budget)?);
        if from == 0
            || !system.is_finite() && !is_reached_within(1..2, goal, system, facts, budget)?
        {
            goals.push((goal, from));
        }
    }
    let deepest = if scope == Scope::Safety { DEEPEST_FOR_PREFIXES } else { DEEPEST };
    while !goals.is_empty() && path.len() <= deepest {
        let depth = path.len();
        path.add_clause([path.step_lit(system.going_on, depth - 1)]);
        path.fulfil_eagerly(depth - 1);
        if let [(only, _)] = goals[..] {
            path.add_clause([path.step_lit(!only, depth - 1)]);
        }
        path.extend(budget)?;
        path.learn(facts);
        for (goal, from) in goals.clone() {
            let mut assumed: Vec<Lit> = (0..depth).map(|at| path.step_lit(!goal, at)).collect();
            assumed.push(path.step_lit(goal, depth));
            if path.solve(&assumed, None, budget)? {
                continue;
            } else if !is_reached_within(from..from + depth, goal, system, facts, budget)? {
                return Ok(Some(Argument::Induction { goal, from, depth }));
            }
            goals.retain(|&(other, _)| other != goal);
        }
    }
    Ok(None)
}

/// The base case. It waits for the step case, since other searches look for short paths anyway.
fn is_reached_within(
    steps: Range<usize>,
    goal: Lit,
    system: &System<'_>,
    facts: &Facts,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let mut path = Path::new(system, budget)?;
    let first = path.lit(&System::FIRST, 0);
    path.add_clause([first]);
    path.learn(facts);
    for at in 1..steps.end {
        if at > steps.start {
            path.add_clause([path.step_lit(!goal, at - 1)]);
        }
        path.add_clause([path.step_lit(system.going_on, at - 1)]);
        path.extend(budget)?;
        if path.solve(&[path.step_lit(goal, at)], None, budget)? {
            return Ok(true);
        }
    }
    Ok(false)
}

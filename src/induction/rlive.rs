//! Liveness by repeated safety (Xia, Cimatti, Griggio and Li, "Avoiding the shoals").
//!
//! From the end of a path, IC3 looks for a way on to the next goal in turn. If there is none, its
//! invariant is a whole region that no run enters, a shoal, and the path backs out. If the path
//! comes back to a state with every goal met in between, it is a lasso.

use super::ic3::{Ic3, Reach, Stepper};
use super::literal::State;
use super::{Fact, Facts, Moment, System};
use crate::search::{Budget, Lit, Stop};

/// A path of more legs is most likely following a counter, which is for other searches.
const MOST_LEGS: usize = 400;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    /// Only whether each goal can be reached at all, which holds of mere prefixes too.
    Safety,
    Liveness,
}

pub(crate) enum Conclusion {
    /// The facts now leave no first step.
    Refuted,
    /// The steps of a finite trace, or of an infinite one with the start of its loop.
    Run(Vec<Moment>, Option<usize>),
}

/// A stretch of the path that ends with a goal.
struct Leg {
    moments: Vec<Moment>,
    end: State,
    /// The search for the next leg.
    onward: Ic3,
}

/// `count` hears how many lemmas there have been.
pub(crate) fn rlive(
    system: &System<'_>,
    facts: &Facts,
    scope: Scope,
    count: impl Fn(usize),
    budget: &mut Budget,
) -> Result<Option<Conclusion>, Stop> {
    let mut stepper = Stepper::new(system, facts, budget)?;
    let conclusion = search(&mut stepper, scope, budget);
    count(stepper.lemma_count);
    conclusion
}

fn search(
    stepper: &mut Stepper<'_>,
    scope: Scope,
    budget: &mut Budget,
) -> Result<Option<Conclusion>, Stop> {
    let system = stepper.path.system;
    let mut goals = if system.goals.is_empty() { vec![Lit::TRUE] } else { system.goals.clone() };
    // From the first instant, an invariant is as general as it can be. So each goal is first
    // sought from there, and the one that is furthest away then leads.
    let mut furthest: Option<(usize, usize, Ic3)> = None;
    for (position, &goal) in goals.iter().enumerate() {
        let mut ic3 = Ic3::new(None, goal);
        match ic3.run(stepper, budget)? {
            Reach::Unreachable(cubes) => {
                stepper.facts.add(Fact::Shoal { cubes, goal });
                return Ok(Some(Conclusion::Refuted));
            }
            Reach::Reached(moments, _) if goal == !system.going_on => {
                return Ok(Some(Conclusion::Run(moments, None)));
            }
            Reach::Reached(moments, _)
                if furthest.as_ref().is_none_or(|(length, ..)| moments.len() > *length) =>
            {
                furthest
                    .replace((moments.len(), position, ic3))
                    .into_iter()
                    .for_each(|(.., nearer)| nearer.retire(stepper));
            }
            Reach::Reached(..) => ic3.retire(stepper),
        }
    }
    let Some((_, leading, mut root)) = furthest.filter(|_| scope == Scope::Liveness) else {
        return Ok(None);
    };
    goals.rotate_left(leading);
    let mut legs: Vec<Leg> = Vec::new();
    while legs.len() < MOST_LEGS {
        let goal = goals[legs.len() % goals.len()];
        match legs.last_mut().map_or(&mut root, |leg| &mut leg.onward).run(stepper, budget)? {
            Reach::Reached(moments, end) => {
                let earlier = legs[..(legs.len() + 1).saturating_sub(goals.len())]
                    .iter()
                    .position(|leg| leg.end == end);
                let onward =
                    Ic3::new(Some(end.cube(&system.slots)), goals[(legs.len() + 1) % goals.len()]);
                legs.push(Leg { moments, end, onward });
                if let Some(earlier) = earlier {
                    let loop_start = legs[..=earlier].iter().map(|leg| leg.moments.len()).sum();
                    let moments = legs.into_iter().flat_map(|leg| leg.moments).collect();
                    return Ok(Some(Conclusion::Run(moments, Some(loop_start))));
                }
            }
            Reach::Unreachable(cubes) => {
                // An empty cube holds every state, which leaves an empty shoal.
                if !cubes.iter().any(Vec::is_empty) {
                    stepper.facts.add(Fact::Shoal { cubes, goal });
                }
                let Some(leg) = legs.pop() else { return Ok(Some(Conclusion::Refuted)) };
                leg.onward.retire(stepper);
                rule_out(&leg.end, stepper, budget)?;
            }
        }
    }
    Ok(None)
}

/// Records as wide a cube as it can around a state that no step leaves any more.
fn rule_out(state: &State, stepper: &mut Stepper<'_>, budget: &mut Budget) -> Result<(), Stop> {
    let path = &mut stepper.path;
    path.learn(stepper.facts);
    let mut cube = state.cube(&path.system.slots);
    let lits = path.lits(&cube, 0);
    if path.solve(&lits, None, budget)? {
        unreachable!("every step from it ends in a shoal");
    }
    cube = path.core(&cube, &lits);
    for literal in cube.clone() {
        let rest: Vec<_> = cube.iter().filter(|other| **other != literal).cloned().collect();
        let lits = path.lits(&rest, 0);
        if rest.len() < cube.len() && !path.solve(&lits, None, budget)? {
            cube = path.core(&rest, &lits);
        }
    }
    stepper.facts.add(Fact::Stuck(cube));
    Ok(())
}

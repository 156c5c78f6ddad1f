//! A proof for a verdict that has no witness.
//!
//! The searches that keep their reasons race once more, on the checker's own form of the formula
//! and without the simplifications that a one-step query cannot see. The winner's facts are then
//! written out as lemmas, and trimmed.

mod lemmas;
mod names;
mod rankings;

use super::paths::Paths;
use super::problem::{Input, Problem};
use super::schedule::lengths;
use super::{Reason, Settings};
use crate::automaton::{DeadStates, Fate, Rlive, Step, Successors, Unrolling, search_components};
use crate::induction::{
    Argument, Conclusion, Facts, Scope, System, k_induction, rlive, search_invariants,
};
use crate::logic::{Circuit, FormulaId, Formulas, lower_each};
use crate::proof::{self, Claim, Derivation, Doubt, Normal, Sought};
use crate::search::{Budget, Entrant, Lit, Query, Stop, race};
use crate::separation::remove_past_mapping;
use names::Author;

/// How many times its usual share the search gets that found the verdict.
const WINNER_BONUS: u64 = 8;
/// In ticks.
const HEAD_START: u64 = 1_000_000;
const FARTHEST_INSTANT: usize = 10_000_000;

/// What refutes the formula.
enum Ground {
    /// The dead states rule out the first so many instants.
    Prefix(usize),
    /// The facts about the system, alone or with an argument.
    Facts(Option<Argument>),
}

/// A derivation of `claim` about `root`, which the engine has just refuted.
pub(crate) fn prove(
    formulas: &Formulas,
    root: FormulaId,
    claim: Claim,
    settings: &Settings,
) -> Result<Derivation, Reason> {
    let winner = settings.progress.decided_by();
    let normal = Normal::new(formulas, root, claim.sought).map_err(|_| Reason::WindowsTooLong)?;
    let mut circuit = Circuit::plain(&normal.formulas.symbols);
    let signals = lower_each(&normal.formulas, normal.root, &mut circuit);
    let side_conditions = circuit.side_conditions();
    let conjuncts = [signals[normal.root.index()], circuit.always(side_conditions)];
    let whole = circuit.and(conjuncts);
    let (future_only, images) = remove_past_mapping(&mut circuit, whole, &[]);
    let more = normal.more.map(|more| signals[more.index()]);
    let input = Input::new(&normal.formulas, normal.root, settings);
    let problem = &Problem {
        input,
        root: future_only,
        step: Step::new(circuit, future_only).with_implied_bounds(),
        dead: DeadStates::default(),
    };
    let (system, facts) = (
        &System::new(&problem.step, more.and_then(|more| problem.marker(more))),
        &Facts::default(),
    );

    let entrants = entrants(problem, system, facts, claim.sought).into_iter();
    let entrants = entrants.map(|entrant| {
        let share = entrant.share * if winner == Some(entrant.name) { WINNER_BONUS } else { 1 };
        entrant.with_share(share)
    });
    let ground = match plainest_ground(problem, system, facts, claim.sought, settings)? {
        Some(ground) => ground,
        None => {
            race(entrants.collect(), settings.threads, &settings.limits)?
                .ok_or(Reason::Undecided)?
                .1
        }
    };

    let mut author = Author::new(normal.clone(), &problem.step);
    author.name_subformulas(&signals, &images);
    let width = match ground {
        Ground::Prefix(width) => {
            author.dead_states(&problem.dead);
            width
        }
        Ground::Facts(argument) => {
            author.facts(system, facts, argument);
            2
        }
    };
    let mut derivation = author.conclude(claim, width);
    proof::trim(&mut derivation, &mut Budget::new(settings.limits.clone()))?;
    Ok(derivation)
}

impl From<Doubt> for Reason {
    fn from(doubt: Doubt) -> Reason {
        match doubt {
            Doubt::Stopped(stop) => stop.into(),
            Doubt::Rejected { line, cause, .. } => Reason::Unproved(format!(
                "the checker refused step {line} of the engine's proof: {cause}"
            )),
            Doubt::Unanswered(cause) => Reason::Unproved(cause),
        }
    }
}

/// Guessed invariants and rankings read better than IC3's lemmas, so they get a short head start.
fn plainest_ground(
    problem: &Problem<'_>,
    system: &System<'_>,
    facts: &Facts,
    sought: Sought,
    settings: &Settings,
) -> Result<Option<Ground>, Stop> {
    if !problem.step.has_constraints() || matches!(sought, Sought::Partial(_)) {
        return Ok(None);
    }
    let search =
        |budget: &mut Budget| search_invariants(system, facts, Scope::Liveness, &|_| (), budget);
    let argument = Budget::new(settings.limits.clone()).at_most(HEAD_START, search)?;
    Ok(argument.flatten().map(|argument| Ground::Facts(Some(argument))))
}

fn entrants<'a>(
    problem: &'a Problem<'a>,
    system: &'a System<'a>,
    facts: &'a Facts,
    sought: Sought,
) -> Vec<Entrant<'a, Ground>> {
    let Problem { step, dead, .. } = problem;
    let if_dead = |fate: Fate| matches!(fate, Fate::Dead(_)).then_some(Ground::Prefix(2));
    let mut entrants = vec![
        Entrant::new("rlive", 2, move |budget| {
            Rlive::new(Successors::new(step, dead, budget)?)
                .search(&step.initial, budget)
                .map(if_dead)
        }),
        Entrant::new("components", 1, move |budget| {
            search_components(&mut Successors::new(step, dead, budget)?, &step.initial, budget)
                .map(if_dead)
        }),
    ];
    if let Sought::Partial(bound) = sought {
        entrants.push(Entrant::new("path", 3, move |budget| {
            refute_paths(problem, Some(bound), budget)
        }));
        return entrants;
    }
    let transitions = if let Sought::Path(transitions) = sought { transitions } else { None };
    entrants.push(Entrant::new("prefix", 1, move |budget| {
        refute_prefix(step, transitions.map(|most| (most, system.going_on)), budget)
    }));
    if step.has_constraints() {
        entrants.extend([
            Entrant::new("growing K", 1, |budget| refute_paths(problem, None, budget)),
            Entrant::new("ic3", 4, |budget| {
                let conclusion = rlive(system, facts, Scope::Liveness, |_| (), budget)?;
                Ok(matches!(conclusion, Some(Conclusion::Refuted)).then_some(Ground::Facts(None)))
            }),
            Entrant::new("invariants", 3, |budget| {
                Ok(search_invariants(system, facts, Scope::Liveness, &|_| (), budget)?
                    .map(|it| Ground::Facts(Some(it))))
            }),
            Entrant::new("k-induction", 3, |budget| {
                Ok(k_induction(system, facts, Scope::Liveness, budget)?
                    .map(|it| Ground::Facts(Some(it))))
            }),
        ]);
    }
    entrants
}

fn refute_paths(
    problem: &Problem<'_>,
    bound: Option<usize>,
    budget: &mut Budget,
) -> Result<Option<Ground>, Stop> {
    let mut paths = Paths::new(problem, bound, None, budget)?;
    let rest = paths.grow_to(bound.unwrap_or(FARTHEST_INSTANT), budget)?;
    Ok(rest.is_none().then(|| Ground::Prefix(paths.unrolling.len() + 1)))
}

/// With a `limit`, the trace must end within so many transitions, which the literal tells.
fn refute_prefix(
    step: &Step,
    limit: Option<(usize, Lit)>,
    budget: &mut Budget,
) -> Result<Option<Ground>, Stop> {
    let (mut unrolling, mut ends) = (Unrolling::plain(step, None), Vec::new());
    let longest = limit.map_or(FARTHEST_INSTANT, |(most, _)| most + 1);
    for length in lengths(Some(longest)) {
        if limit.is_none() {
            unrolling.pace(budget)?;
        }
        while unrolling.len() < length {
            ends.extend(
                unrolling
                    .extend(limit.map(|(_, more)| more).as_slice(), budget)?
                    .extra
                    .into_iter()
                    .map(|more| !more),
            );
        }
        if limit.is_some() && length == longest {
            unrolling.reasoner.solver.add_clause(ends.iter().copied());
        }
        if !unrolling.solve(Query::default(), budget)? {
            return Ok(Some(Ground::Prefix(length + 1)));
        }
    }
    Ok(None)
}

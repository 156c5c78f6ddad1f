//! The order in which control graphs are tried, and what is concluded from each.

use super::control::Control;
use super::houdini::{Guessing, Node, control_graph};
use super::path::Path;
use super::{Argument, Fact, Facts, Scope, System, templates, termination};
use crate::search::{Budget, Stop};

const MOST_SLOTS_GUESSED_FIRST: usize = 8;
/// Convex hulls cost exponential time in the number of slots.
const MOST_SLOTS_IN_HULLS: usize = 16;
const MOST_NODES_WITH_HULLS: usize = 300;
/// Hulls are given up after this many times the work that the same graph took without them.
const HULL_SURCHARGE: u64 = 6;
/// The search for rankings then waits until finer graphs have had their turn.
const RANKING_TICKS_PER_NODE: u64 = 1_000_000;

/// Tries ever finer control states, and publishes the invariants of each try.
pub(crate) fn search_invariants(
    system: &System<'_>,
    facts: &Facts,
    scope: Scope,
    count: &dyn Fn(&'static str),
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let ladders = &templates::ladders(system)[..];
    let seeks_rankings = scope == Scope::Liveness && !system.is_finite();
    let mut judge = Judge { system, facts, count, seeks_rankings, unfinished: Vec::new() };
    let mut too_fine = Vec::<(&Control, bool)>::new();
    let choices = Control::choices(system);
    // Guessing is dear with many slots, and many programs end for reasons that need no invariant.
    let bare = choices
        .iter()
        .skip(1)
        .take(3)
        .filter(|_| seeks_rankings && system.slots.len() > MOST_SLOTS_GUESSED_FIRST);
    // Without dead ends, a graph may be just small enough to finish and still be dear. So pruning
    // comes last, unless guessing is cheap and IC3 cannot do the rankings' job.
    let prunes_first = seeks_rankings && system.slots.len() <= MOST_SLOTS_GUESSED_FIRST;
    let guessed =
        |prunes| choices.iter().map(move |control| (control, Guessing::Ladders(ladders), prunes));
    let tries =
        bare.map(|control| (control, Guessing::Nothing, false)).chain(guessed(prunes_first));
    for (control, guessing, prunes) in tries.chain(guessed(true).filter(|_| !prunes_first)) {
        let is_too_fine =
            |pruned| too_fine.iter().any(|&(other, it)| it == pruned && control.refines(other));
        if is_too_fine(prunes) || prunes && !prunes_first && !is_too_fine(false) {
            continue;
        }
        let (began, dead_ends) = (budget.spent(), prunes.then_some(facts));
        let Some(nodes) = control_graph(system, dead_ends, control, guessing, budget)? else {
            too_fine.push((control, prunes));
            continue;
        };
        let allowance = HULL_SURCHARGE * (budget.spent() - began);
        let suits_hulls = matches!(guessing, Guessing::Ladders(_))
            && (2..=MOST_SLOTS_IN_HULLS).contains(&system.slots.len())
            && nodes.len() <= MOST_NODES_WITH_HULLS;
        if let Some(argument) = judge.conclude(nodes, budget)? {
            return Ok(Some(argument));
        }
        let with_hulls = |budget: &mut Budget| {
            control_graph(system, dead_ends, control, Guessing::Hulls(ladders), budget)
        };
        if suits_hulls
            && let Some(nodes) = budget.at_most(allowance, with_hulls)?.flatten()
            && let Some(argument) = judge.conclude(nodes, budget)?
        {
            return Ok(Some(argument));
        }
    }
    judge.finish(budget)
}

struct Judge<'a> {
    system: &'a System<'a>,
    facts: &'a Facts,
    count: &'a dyn Fn(&'static str),
    seeks_rankings: bool,
    /// The graphs on which the search for rankings ran out of its allowance.
    unfinished: Vec<Vec<Node>>,
}

impl<'a> Judge<'a> {
    /// Publishes the invariants of a graph, and looks for an argument on it.
    fn conclude(
        &mut self,
        nodes: Vec<Node>,
        budget: &mut Budget,
    ) -> Result<Option<Argument>, Stop> {
        (self.count)("control graphs");
        self.facts.add(Fact::Invariant(
            nodes.iter().map(|node| (node.control.clone(), node.invariant.clone())).collect(),
        ));
        let mut path = self.informed_path(budget)?;
        for &goal in &self.system.goals {
            if !path.solve(&[path.step_lit(goal, 0)], None, budget)? {
                return Ok(Some(Argument::Induction { goal, from: 0, depth: 0 }));
            }
        }
        if !self.seeks_rankings {
            return Ok(None);
        }
        let allowance = RANKING_TICKS_PER_NODE * (nodes.len() as u64 + 2);
        let ranked = budget
            .at_most(allowance, |budget| termination::refute(&nodes, path, self.count, budget))?;
        self.unfinished.extend(ranked.is_none().then_some(nodes));
        Ok(ranked.flatten())
    }

    fn finish(&self, budget: &mut Budget) -> Result<Option<Argument>, Stop> {
        for nodes in self.unfinished.iter().rev() {
            let path = self.informed_path(budget)?;
            if let Some(argument) = termination::refute(nodes, path, self.count, budget)? {
                return Ok(Some(argument));
            }
        }
        Ok(None)
    }

    fn informed_path(&self, budget: &mut Budget) -> Result<Path<'a>, Stop> {
        let mut path = Path::new(self.system, budget)?;
        path.learn_all(self.facts);
        Ok(path)
    }
}

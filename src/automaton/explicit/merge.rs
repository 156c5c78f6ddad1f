//! Merging of equivalent states, and removal of letters from edges that a better edge also reads
//! (Babiak et al., "Compositional approach to suspension and other improvements to LTL translation").
//!
//! State b *simulates* a if it can match each of a's edges, letter by letter, with at least the
//! same marks and a target that simulates a's target. Then b accepts all that a does.

use hashbrown::HashMap;

use super::graph::{Arrow, Graph, join_parallel};
use super::labels::{Label, Labels};
use crate::search::{Budget, Stop};

/// Simulation compares all pairs of edges, so larger automata get bisimulation alone.
const MOST_EDGES_SIMULATED: usize = 1_500;
const TICKS_PER_EDGE: usize = 10;

pub(super) fn merge(
    graph: &mut Graph,
    labels: &mut Labels,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let twins = bisimilar(graph, labels, budget)?;
    graph.rename(labels, |state| Some(twins[state]));
    if graph.size().1 <= MOST_EDGES_SIMULATED {
        let below = simulation(graph, labels, budget)?;
        let first_equivalent =
            |state: usize| (0..=state).find(|&other| below[state][other] && below[other][state]);
        for arrows in &mut graph.arrows {
            *arrows = join_parallel(labels, arrows, first_equivalent);
            drop_dominated(arrows, labels, |state, other| below[state][other]);
        }
        graph.rename(labels, first_equivalent);
    }
    Ok(())
}

/// For each state, the first one that is bisimilar to it.
fn bisimilar(graph: &Graph, labels: &mut Labels, budget: &mut Budget) -> Result<Vec<usize>, Stop> {
    let mut classes = vec![0; graph.arrows.len()];
    loop {
        let mut firsts = HashMap::new();
        let mut finer = Vec::new();
        for (state, arrows) in graph.arrows.iter().enumerate() {
            budget.spend(TICKS_PER_EDGE * arrows.len() * arrows.len())?;
            let mut signature = join_parallel(labels, arrows, |target| Some(classes[target]));
            drop_dominated(&mut signature, labels, |class, other| class == other);
            finer.push(*firsts.entry((classes[state], signature)).or_insert(state));
        }
        if finer == classes {
            return Ok(classes);
        }
        classes = finer;
    }
}

/// `below[a][b]` tells whether b simulates a.
fn simulation(
    graph: &Graph,
    labels: &mut Labels,
    budget: &mut Budget,
) -> Result<Vec<Vec<bool>>, Stop> {
    let states = graph.arrows.len();
    let mut below = vec![vec![true; states]; states];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        // Late states first: their answers decide those of the states that lead to them.
        for (state, arrows) in graph.arrows.iter().enumerate().rev() {
            for (other, answers) in graph.arrows.iter().enumerate() {
                if !below[state][other] {
                    continue;
                }
                budget.spend(TICKS_PER_EDGE * arrows.len() * answers.len())?;
                let is_matched = |arrow: &Arrow| {
                    let is_below = |state: usize, other: usize| below[state][other];
                    unmatched(arrow, answers.iter(), labels, is_below) == Label::NONE
                };
                if !arrows.iter().all(is_matched) {
                    (below[state][other], changed) = (false, true);
                }
            }
        }
    }
    Ok(below)
}

/// Leaves each letter only on the best edges that read it. No two of `arrows` may be equally good.
fn drop_dominated(
    arrows: &mut Vec<Arrow>,
    labels: &mut Labels,
    below: impl Fn(usize, usize) -> bool,
) {
    for at in 0..arrows.len() {
        let others = arrows[..at].iter().chain(&arrows[at + 1..]);
        arrows[at].label = unmatched(&arrows[at], others, labels, &below);
    }
    arrows.retain(|arrow| arrow.label != Label::NONE);
}

/// The letters of `arrow` that none of `others` reads with as many marks and as good a target.
fn unmatched<'a>(
    arrow: &Arrow,
    others: impl Iterator<Item = &'a Arrow>,
    labels: &mut Labels,
    below: impl Fn(usize, usize) -> bool,
) -> Label {
    others
        .filter(|other| below(arrow.target, other.target) && arrow.marks.is_subset(&other.marks))
        .fold(arrow.label, |left, other| labels.without(left, other.label))
}

//! Whether some accepting loop leaves the integers room for ever (Ben-Amram, "Monotonicity
//! constraints for termination in the integer domain").
//!
//! Stretches of a run have finitely many summaries. By Ramsey's theorem, every accepting run ends
//! in stretches that all have one accepting summary, which equals its own square. So no integer
//! trace exists if each such summary squeezes.

use bit_set::BitSet;
use hashbrown::{HashMap, HashSet};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::relation::Relation;
use crate::automaton::Successors;
use crate::logic::Shifted;
use crate::search::{Budget, Stop};

#[derive(Clone, PartialEq, Eq, Hash)]
struct Summary {
    relation: Relation,
    /// The eventualities put off throughout.
    pending: BitSet,
}

pub(super) fn has_roomy_loop(
    successors: &mut Successors<'_>,
    shared: &[Shifted],
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let graph = explore(successors, shared, budget)?;
    for component in kosaraju_scc(&graph) {
        // A loop through an earlier start has been looked at from there.
        let mut remaining: HashSet<NodeIndex> = component.iter().copied().collect();
        for start in component {
            if has_roomy_loop_at(&graph, start, &remaining, budget)? {
                return Ok(true);
            }
            remaining.remove(&start);
        }
    }
    Ok(false)
}

fn explore(
    successors: &mut Successors<'_>,
    shared: &[Shifted],
    budget: &mut Budget,
) -> Result<DiGraph<(), Summary>, Stop> {
    let step = successors.step;
    let mut graph = DiGraph::new();
    let mut unexplored = vec![(graph.add_node(()), step.initial.clone())];
    let mut nodes: HashMap<BitSet, NodeIndex> = HashMap::new();
    while let Some((source, state)) = unexplored.pop() {
        for edge in successors.all_constraint_sets(&state, budget)? {
            let relation = Relation::of_letter(
                edge.letter.iter().filter_map(|&lit| step.constraint(lit)),
                shared,
            );
            budget.spend(relation.ticks())?;
            let target = *nodes.entry(edge.target).or_insert_with_key(|state| {
                let node = graph.add_node(());
                unexplored.push((node, state.clone()));
                node
            });
            graph.add_edge(source, target, Summary { relation, pending: edge.pending });
        }
    }
    Ok(graph)
}

fn has_roomy_loop_at(
    graph: &DiGraph<(), Summary>,
    start: NodeIndex,
    allowed: &HashSet<NodeIndex>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let onward =
        |node: NodeIndex| graph.edges(node).filter(|edge| allowed.contains(&edge.target()));
    let mut unextended: Vec<(NodeIndex, Summary)> =
        onward(start).map(|edge| (edge.target(), edge.weight().clone())).collect();
    let mut known: HashSet<(NodeIndex, Summary)> = unextended.iter().cloned().collect();
    while let Some((node, Summary { relation, pending })) = unextended.pop() {
        if node == start
            && pending.is_empty()
            && !relation.squeezes()
            && relation.then(&relation) == relation
        {
            return Ok(true);
        }
        for edge in onward(node) {
            budget.spend(relation.ticks())?;
            let pending = pending.intersection(&edge.weight().pending).collect();
            let longer = (
                edge.target(),
                Summary { relation: relation.then(&edge.weight().relation), pending },
            );
            if known.insert(longer.clone()) {
                unextended.push(longer);
            }
        }
    }
    Ok(false)
}

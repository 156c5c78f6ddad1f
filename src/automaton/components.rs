//! Depth-first search that finds accepting strongly connected components as the graph grows
//! (Couvreur, "On-the-fly verification of linear temporal logic").
//!
//! An edge is left out if a known one from the same state passes on and puts off no more. When a
//! component closes without accepting, the same is true of the cores that explain why its states
//! have no further edge, so those cores are dead.

use bit_set::BitSet;
use petgraph::graph::{EdgeIndex, NodeIndex};

use super::explored::{Explored, Label};
use super::run::Unfulfilled;
use super::successors::Terms;
use super::{Edge, Fate, Successors};
use crate::search::{Budget, Lit, Stop};

/// Decides whether `start` accepts some word.
pub(crate) fn search_components(
    successors: &mut Successors<'_>,
    start: &BitSet,
    budget: &mut Budget,
) -> Result<Fate, Stop> {
    let mut search = Search::default();
    let (node, _) = search.explored.add_state(start.clone());
    search.path.push(Visit { node, taken: None, switch: None });
    search.roots.push(0);
    let accepted = search.run(successors, budget);
    for switch in search.path.iter().filter_map(|visit| visit.switch) {
        successors.add_clause([!switch]);
    }
    Ok(match search.roots.last().filter(|_| accepted == Ok(true)) {
        Some(&depth) => {
            let stem = search.path[..depth].iter().filter_map(|visit| visit.taken).collect();
            Fate::Live(search.explored.lasso(stem, search.path[depth].node))
        }
        None => accepted.map(|_| Fate::Dead(successors.dead.core_of(start)))?,
    })
}

/// A state on the current path.
struct Visit {
    node: NodeIndex,
    /// The last edge taken from here, until it is excluded from further searches.
    taken: Option<EdgeIndex>,
    switch: Option<Lit>,
}

#[derive(Default)]
struct Search {
    explored: Explored,
    path: Vec<Visit>,
    /// The depths at which open components start. One holds the states that were found from its
    /// root on, are not dead, and belong to no later one.
    roots: Vec<usize>,
    /// For each open component that has an edge: its root's depth, and what all its edges put off.
    cycles: Vec<(usize, Unfulfilled)>,
    /// What the path has not fulfilled lately, and so should next.
    wanted: Unfulfilled,
    /// Exhausted states of open components, with their cores.
    exhausted: Vec<(NodeIndex, BitSet)>,
}

impl Search {
    /// Whether the last open component has become accepting; if not, all are closed.
    fn run(&mut self, successors: &mut Successors<'_>, budget: &mut Budget) -> Result<bool, Stop> {
        while let Some(depth) = self.path.len().checked_sub(1) {
            self.exclude_taken(depth, successors);
            let visit = &self.path[depth];
            let state = self.explored.state(visit.node);
            let terms = Terms { assumed: visit.switch, one_of: None };
            if let Some(edge) = successors.find(state, terms, &self.wanted, budget)? {
                budget.spend(30)?;
                budget.hold(self.explored.bytes());
                if self.follow(depth, edge) {
                    return Ok(true);
                }
                continue;
            }
            if visit.switch.is_some_and(|switch| successors.blames(switch)) {
                self.exhausted.push((visit.node, successors.core(state)));
            } else {
                successors.block(state, budget)?;
            }
            self.leave(depth, successors);
        }
        Ok(false)
    }

    fn exclude_taken(&mut self, depth: usize, successors: &mut Successors<'_>) {
        let (visit, explored) = (&mut self.path[depth], &self.explored);
        if let Some(edge) =
            visit.taken.take().filter(|&edge| !explored.is_dead(explored.target(edge)))
        {
            let switch = *visit.switch.get_or_insert_with(|| successors.new_switch());
            let clause = successors
                .improving_on(explored.state(explored.target(edge)), explored.pending(edge));
            successors.add_clause(clause.into_iter().chain([!switch]));
        }
    }

    /// Adds the edge, and says whether it makes a component accepting.
    fn follow(&mut self, depth: usize, Edge { letter, pending, target }: Edge) -> bool {
        let (node, is_new) = self.explored.add_state(target);
        let edge = self.explored.add_edge(self.path[depth].node, node, Label { letter, pending });
        self.path[depth].taken = Some(edge);
        if is_new {
            self.wanted = self.wanted.carried_over(self.explored.pending(edge));
            self.roots.push(depth + 1);
            self.path.push(Visit { node, taken: None, switch: None });
            return false;
        }
        let mut unfulfilled = Unfulfilled::default();
        unfulfilled.add(self.explored.pending(edge));
        while let Some(&root) = self.roots.last() {
            if let Some((_, inner)) = self.cycles.pop_if(|(depth, _)| *depth == root) {
                inner.set().into_iter().for_each(|inner| unfulfilled.add(inner));
            }
            if self.path[root].node <= node {
                self.cycles.push((root, unfulfilled.clone()));
                break;
            }
            self.roots.pop();
            self.path[root - 1]
                .taken
                .into_iter()
                .for_each(|entry| unfulfilled.add(self.explored.pending(entry)));
        }
        self.wanted = unfulfilled;
        self.wanted.is_settled()
    }

    fn leave(&mut self, depth: usize, successors: &mut Successors<'_>) {
        let Some(Visit { node, switch, .. }) = self.path.pop() else { return };
        if let Some(switch) = switch {
            successors.add_clause([!switch]);
        }
        if self.roots.pop_if(|root| *root == depth).is_some() {
            let cycles = self.cycles.pop_if(|(root, _)| *root == depth);
            let unfulfilled = cycles.and_then(|(_, unfulfilled)| unfulfilled.set()?.iter().next());
            let first = self
                .exhausted
                .iter()
                .rposition(|(member, _)| *member < node)
                .map_or(0, |last| last + 1);
            successors.dead.add(self.exhausted.drain(first..).map(|(_, core)| core), unfulfilled);
            self.explored.kill(node);
        }
    }
}

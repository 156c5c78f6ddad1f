//! Depth-first search that finds accepting strongly connected components as the graph grows
//! (Couvreur, "On-the-fly verification of linear temporal logic").
//!
//! An edge is left out if a known one from the same state passes on and puts off no more. When a
//! component closes without accepting, the same is true of the cores that explain why its states
//! have no further edge, so those cores are dead.

use std::collections::VecDeque;
use std::hash::BuildHasher;

use bit_set::BitSet;
use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;

use super::run::Unfulfilled;
use super::successors::Terms;
use super::{Edge, Fate, Lasso, Letter, Successors};
use crate::search::{Budget, Lit, Stop};

/// Decides whether `start` accepts some word.
pub(crate) fn search_components(
    successors: &mut Successors<'_>,
    start: &BitSet,
    budget: &mut Budget,
) -> Result<Fate, Stop> {
    let mut search = Search::default();
    let node = search.add_state(start.clone());
    search.enter(node, None, Unfulfilled::default());
    let fate = search.run(successors, budget);
    for switch in search.path.iter().filter_map(|visit| visit.switch) {
        successors.add_clause([!switch]);
    }
    Ok(fate?.map_or_else(
        || Fate::Dead(successors.dead.within(start).unwrap_or_else(|| start.clone())),
        Fate::Live,
    ))
}

struct State {
    obligations: BitSet,
    dead: bool,
}

struct Label {
    letter: Letter,
    pending: BitSet,
}

/// A state on the current path.
struct Visit {
    node: NodeIndex,
    entry: Option<EdgeIndex>,
    /// What the path has not fulfilled lately, and so should next.
    wanted: Unfulfilled,
    /// The last edge taken from here, until it is excluded from further searches.
    taken: Option<EdgeIndex>,
    switch: Option<Lit>,
}

/// An open component: the states that are not dead from the one at `depth` on the path onwards.
struct Root {
    depth: usize,
    unfulfilled: Unfulfilled,
}

#[derive(Default)]
struct Search {
    /// Nodes are numbered in the order of their discovery.
    graph: DiGraph<State, Label>,
    nodes: HashTable<NodeIndex>,
    hasher: DefaultHashBuilder,
    path: Vec<Visit>,
    roots: Vec<Root>,
    /// Exhausted states of open components, with their cores.
    exhausted: Vec<(NodeIndex, BitSet)>,
}

impl Search {
    fn run(
        &mut self,
        successors: &mut Successors<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Lasso>, Stop> {
        while let Some(depth) = self.path.len().checked_sub(1) {
            self.exclude_taken(depth, successors);
            let visit = &self.path[depth];
            let state = &self.graph[visit.node].obligations;
            let terms = Terms { assumed: visit.switch, one_of: None };
            if let Some(edge) = successors.find(state, terms, &visit.wanted, budget)? {
                budget.spend(30)?;
                if self.follow(depth, edge) {
                    return Ok(Some(self.lasso()));
                }
                continue;
            }
            if visit.switch.is_some_and(|switch| successors.blames(switch)) {
                self.exhausted.push((visit.node, successors.core(state)));
            } else {
                successors.bury(state, budget)?;
            }
            self.leave(depth, successors);
        }
        Ok(None)
    }

    fn add_state(&mut self, obligations: BitSet) -> NodeIndex {
        let hash = self.hasher.hash_one(&obligations);
        let node = self.graph.add_node(State { obligations, dead: false });
        self.nodes
            .insert_unique(hash, node, |&node| self.hasher.hash_one(&self.graph[node].obligations));
        node
    }

    fn enter(&mut self, node: NodeIndex, entry: Option<EdgeIndex>, wanted: Unfulfilled) {
        self.roots.push(Root { depth: self.path.len(), unfulfilled: Unfulfilled::default() });
        self.path.push(Visit { node, entry, wanted, taken: None, switch: None });
    }

    fn exclude_taken(&mut self, depth: usize, successors: &mut Successors<'_>) {
        let visit = &mut self.path[depth];
        let Some(edge) = visit.taken.take() else { return };
        let target = &self.graph[self.graph.raw_edges()[edge.index()].target()];
        if !target.dead {
            let switch = *visit.switch.get_or_insert_with(|| successors.new_switch());
            let mut clause = successors.avoiding(&target.obligations);
            clause.extend(
                self.graph[edge]
                    .pending
                    .iter()
                    .map(|eventuality| successors.fulfilling(eventuality)),
            );
            successors.add_clause(clause.into_iter().chain([!switch]));
        }
    }

    /// Adds the edge, and says whether it makes a component accepting.
    fn follow(&mut self, depth: usize, Edge { letter, pending, target }: Edge) -> bool {
        let hash = self.hasher.hash_one(&target);
        let known = self.nodes.find(hash, |&node| self.graph[node].obligations == target).copied();
        let node = known.unwrap_or_else(|| self.add_state(target));
        let wanted = self.path[depth].wanted.carried_over(&pending);
        let edge = self.graph.add_edge(self.path[depth].node, node, Label { letter, pending });
        self.path[depth].taken = Some(edge);
        if known.is_none() {
            self.enter(node, Some(edge), wanted);
            return false;
        }
        let mut unfulfilled = Unfulfilled::default();
        unfulfilled.add(&self.graph[edge].pending);
        loop {
            let root =
                self.roots.pop().expect("a state that is not dead lies in an open component");
            root.unfulfilled.set().into_iter().for_each(|inner| unfulfilled.add(inner));
            let visit = &self.path[root.depth];
            if let Some(entry) = visit.entry.filter(|_| visit.node > node) {
                unfulfilled.add(&self.graph[entry].pending);
                continue;
            }
            let accepting = unfulfilled.is_settled();
            self.path[depth].wanted = unfulfilled.clone();
            self.roots.push(Root { depth: root.depth, unfulfilled });
            return accepting;
        }
    }

    fn leave(&mut self, depth: usize, successors: &mut Successors<'_>) {
        let Some(Visit { node, switch, .. }) = self.path.pop() else { return };
        if let Some(switch) = switch {
            successors.add_clause([!switch]);
        }
        if self.roots.pop_if(|root| root.depth == depth).is_some() {
            let first = self
                .exhausted
                .iter()
                .rposition(|(member, _)| *member < node)
                .map_or(0, |last| last + 1);
            successors.dead.add(self.exhausted.drain(first..).map(|(_, core)| core));
            let mut closing = vec![node];
            while let Some(member) = closing.pop() {
                if !std::mem::replace(&mut self.graph[member].dead, true) {
                    closing.extend(self.graph.neighbors(member));
                }
            }
        }
    }

    /// The path to the accepting component, then a tour of it that fulfils everything.
    fn lasso(&self) -> Lasso {
        let depth = self.roots.last().map_or(0, |root| root.depth);
        let root = self.path[depth].node;
        let mut edges: Vec<EdgeIndex> =
            self.path[..=depth].iter().filter_map(|visit| visit.entry).collect();
        let loop_start = edges.len();
        let (mut node, mut unfulfilled) = (root, Unfulfilled::default());
        while !unfulfilled.is_settled() || node != root {
            let is_goal = |pending: &BitSet, target| {
                unfulfilled.would_shrink(pending) || (unfulfilled.is_settled() && target == root)
            };
            for edge in self.shortest_path(node, is_goal) {
                unfulfilled.add(&self.graph[edge].pending);
                node = self.graph.raw_edges()[edge.index()].target();
                edges.push(edge);
            }
        }
        Lasso {
            letters: edges.into_iter().map(|edge| self.graph[edge].letter.clone()).collect(),
            loop_start,
        }
    }

    /// Within the open component of `from`, up to and including the first edge that is a goal.
    fn shortest_path(
        &self,
        from: NodeIndex,
        is_goal: impl Fn(&BitSet, NodeIndex) -> bool,
    ) -> Vec<EdgeIndex> {
        let mut entries: HashMap<NodeIndex, EdgeIndex> = HashMap::new();
        let mut frontier = VecDeque::from([from]);
        loop {
            let node = frontier.pop_front().expect("an accepting component has the edge");
            for edge in self.graph.edges(node).filter(|edge| !self.graph[edge.target()].dead) {
                if is_goal(&edge.weight().pending, edge.target()) {
                    let before = |edge: &EdgeIndex| {
                        entries.get(&self.graph.raw_edges()[edge.index()].source()).copied()
                    };
                    let mut path: Vec<EdgeIndex> =
                        std::iter::successors(Some(edge.id()), before).collect();
                    path.reverse();
                    return path;
                }
                if edge.target() != from && entries.try_insert(edge.target(), edge.id()).is_ok() {
                    frontier.push_back(edge.target());
                }
            }
        }
    }
}

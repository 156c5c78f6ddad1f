//! The part of the automaton that a search has visited, as a graph. It may have millions of
//! states but few distinct labels, so both are interned.

use std::collections::VecDeque;
use std::hash::{BuildHasher, Hasher};

use bit_set::BitSet;
use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;

use super::run::Unfulfilled;
use super::{Lasso, Letter};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Label {
    pub letter: Letter,
    pub pending: BitSet,
}

/// Nodes are numbered in the order of their discovery.
#[derive(Default)]
pub(super) struct Explored {
    /// Each state's obligations, and the number of each edge's label.
    graph: DiGraph<BitSet, u32>,
    dead: BitSet,
    /// With part of the hash, so that growing the table need not look at the states.
    nodes: HashTable<(u32, NodeIndex)>,
    hasher: DefaultHashBuilder,
    labels: Vec<Label>,
    label_numbers: HashMap<Label, u32>,
}

impl Explored {
    /// The state's node, and whether it is new.
    pub fn add_state(&mut self, state: BitSet) -> (NodeIndex, bool) {
        let mut hasher = self.hasher.build_hasher();
        let blocks = state.get_ref().blocks().enumerate();
        blocks
            .filter(|&(_, block)| block != 0)
            .for_each(|(at, block)| hasher.write_u64((at as u64) << 32 | u64::from(block)));
        let hash = hasher.finish() as u32;
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        if let Some(&(_, node)) = self
            .nodes
            .find(spread(hash), |&(other, node)| other == hash && self.graph[node] == state)
        {
            return (node, false);
        }
        let node = self.graph.add_node(state);
        self.nodes.insert_unique(spread(hash), (hash, node), |&(hash, _)| spread(hash));
        (node, true)
    }

    pub fn add_edge(&mut self, source: NodeIndex, target: NodeIndex, label: Label) -> EdgeIndex {
        let number = *self.label_numbers.entry(label).or_insert_with_key(|label| {
            self.labels.push(label.clone());
            self.labels.len() as u32 - 1
        });
        self.graph.add_edge(source, target, number)
    }

    /// Roughly the memory that it fills.
    pub fn bytes(&self) -> usize {
        let latest = self.graph.raw_nodes().last().map_or(0, |node| node.weight.capacity() / 8);
        self.graph.node_count() * (100 + latest) + self.graph.edge_count() * 20
    }

    pub fn state(&self, node: NodeIndex) -> &BitSet {
        &self.graph[node]
    }

    pub fn pending(&self, edge: EdgeIndex) -> &BitSet {
        &self.labels[self.graph[edge] as usize].pending
    }

    pub fn target(&self, edge: EdgeIndex) -> NodeIndex {
        self.graph.raw_edges()[edge.index()].target()
    }

    pub fn is_dead(&self, node: NodeIndex) -> bool {
        self.dead.contains(node.index())
    }

    /// Marks the node dead, and all that it reaches.
    pub fn kill(&mut self, node: NodeIndex) {
        let mut dying = vec![node];
        while let Some(member) = dying.pop() {
            if self.dead.insert(member.index()) {
                dying.extend(self.graph.neighbors(member));
            }
        }
    }

    /// The word of `edges`, then of a tour from `root` that fulfils everything. The states that
    /// `root` reaches and that are not dead must form an accepting component.
    pub fn lasso(&self, mut edges: Vec<EdgeIndex>, root: NodeIndex) -> Lasso {
        let loop_start = edges.len();
        let (mut node, mut unfulfilled) = (root, Unfulfilled::default());
        while !unfulfilled.is_settled() || node != root {
            let is_goal = |edge: EdgeIndex| {
                unfulfilled.would_shrink(self.pending(edge))
                    || (unfulfilled.is_settled() && self.target(edge) == root)
            };
            for edge in self.shortest_path(node, root, is_goal) {
                unfulfilled.add(self.pending(edge));
                node = self.target(edge);
                edges.push(edge);
            }
        }
        let letters =
            edges.into_iter().map(|edge| self.labels[self.graph[edge] as usize].letter.clone());
        Lasso { letters: letters.collect(), loop_start }
    }

    /// Within the component of `root`, up to and including the first edge that is a goal.
    fn shortest_path(
        &self,
        from: NodeIndex,
        root: NodeIndex,
        is_goal: impl Fn(EdgeIndex) -> bool,
    ) -> Vec<EdgeIndex> {
        let mut entries: Vec<Option<EdgeIndex>> =
            vec![None; self.graph.node_count() - root.index()];
        let slot = |node: NodeIndex| node.index() - root.index();
        let mut frontier = VecDeque::from([from]);
        loop {
            let node = frontier.pop_front().expect("an accepting component has the edge");
            for edge in self.graph.edges(node).filter(|edge| !self.is_dead(edge.target())) {
                if is_goal(edge.id()) {
                    let before = |edge: &EdgeIndex| {
                        entries[slot(self.graph.raw_edges()[edge.index()].source())]
                    };
                    let mut path: Vec<EdgeIndex> =
                        std::iter::successors(Some(edge.id()), before).collect();
                    path.reverse();
                    return path;
                }
                if edge.target() != from && entries[slot(edge.target())].is_none() {
                    entries[slot(edge.target())] = Some(edge.id());
                    frontier.push_back(edge.target());
                }
            }
        }
    }
}

//! An explicit automaton with acceptance marks on its edges, and its strongly connected components.
//!
//! State 0 is initial. Every change here keeps the language of every state that remains.

use std::collections::BTreeMap;

use bit_set::BitSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::labels::{Label, Labels};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Arrow {
    pub target: usize,
    pub marks: BitSet,
    pub label: Label,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Graph {
    /// The edges out of each state. Without states, the language is empty.
    pub arrows: Vec<Vec<Arrow>>,
    /// The number of acceptance sets, at least 1.
    pub sets: usize,
}

pub(super) struct Components {
    /// The component of each state. Edges never lead to a higher number.
    pub of: Vec<usize>,
    /// For each component, whether a cycle in it bears every mark.
    pub accepting: Vec<bool>,
}

impl Components {
    /// Whether an edge lies within an accepting component. Only there do marks matter.
    pub fn counts(&self, source: usize, target: usize) -> bool {
        self.of[source] == self.of[target] && self.accepting[self.of[source]]
    }
}

impl Graph {
    pub fn size(&self) -> (usize, usize) {
        (self.arrows.len(), self.arrows.iter().map(Vec::len).sum())
    }

    pub fn edges(&self) -> impl Iterator<Item = (usize, &Arrow)> {
        let states = self.arrows.iter().enumerate();
        states.flat_map(|(source, arrows)| arrows.iter().map(move |arrow| (source, arrow)))
    }

    pub fn edges_mut(&mut self) -> impl Iterator<Item = (usize, &mut Arrow)> {
        let states = self.arrows.iter_mut().enumerate();
        states.flat_map(|(source, arrows)| arrows.iter_mut().map(move |arrow| (source, arrow)))
    }

    pub fn components(&self) -> Components {
        let mut graph = DiGraph::<(), ()>::new();
        self.arrows.iter().for_each(|_| _ = graph.add_node(()));
        for (source, arrow) in self.edges() {
            graph.add_edge(NodeIndex::new(source), NodeIndex::new(arrow.target), ());
        }
        let members = kosaraju_scc(&graph);
        let mut of = vec![0; self.arrows.len()];
        for (component, states) in members.iter().enumerate() {
            states.iter().for_each(|state| of[state.index()] = component);
        }
        let mut seen = vec![BitSet::new(); members.len()];
        for (source, arrow) in
            self.edges().filter(|(source, arrow)| of[*source] == of[arrow.target])
        {
            seen[of[source]].union_with(&arrow.marks);
        }
        Components { of, accepting: seen.iter().map(|marks| marks.count() == self.sets).collect() }
    }

    /// Drops empty edges and the states that reach no accepting component or are not reached.
    pub fn trim(&mut self, labels: &mut Labels) {
        self.arrows.iter_mut().for_each(|arrows| arrows.retain(|arrow| arrow.label != Label::NONE));
        let Components { of, accepting: mut useful } = self.components();
        let mut links: Vec<(usize, usize)> =
            self.edges().map(|(source, arrow)| (of[source], of[arrow.target])).collect();
        links.sort_unstable();
        for (source, target) in links {
            useful[source] |= useful[target];
        }
        self.rename(labels, |state| useful[of[state]].then_some(state));
    }

    /// Replaces each state by its `representative`, or drops it, and numbers what is still
    /// reached breadth first.
    pub fn rename(&mut self, labels: &mut Labels, representative: impl Fn(usize) -> Option<usize>) {
        let initial = if self.arrows.is_empty() { None } else { representative(0) };
        let mut order: Vec<usize> = initial.into_iter().collect();
        let mut numbers: BTreeMap<usize, usize> =
            initial.map(|state| (state, 0)).into_iter().collect();
        let mut renamed = Vec::new();
        while let Some(&state) = order.get(renamed.len()) {
            renamed.push(join_parallel(labels, &self.arrows[state], |target| {
                let target = representative(target)?;
                Some(*numbers.entry(target).or_insert_with(|| {
                    order.push(target);
                    order.len() - 1
                }))
            }));
        }
        self.arrows = renamed;
    }
}

/// The edges with their targets mapped, and one edge for each target and set of marks.
pub(super) fn join_parallel(
    labels: &mut Labels,
    arrows: &[Arrow],
    mut map: impl FnMut(usize) -> Option<usize>,
) -> Vec<Arrow> {
    let mut joined: BTreeMap<(usize, Vec<usize>), Label> = BTreeMap::new();
    for arrow in arrows {
        if let Some(target) = map(arrow.target) {
            let label = joined.entry((target, arrow.marks.iter().collect())).or_insert(Label::NONE);
            *label = labels.or(*label, arrow.label);
        }
    }
    let arrow = |((target, marks), label): ((usize, Vec<usize>), Label)| Arrow {
        target,
        marks: marks.into_iter().collect(),
        label,
    };
    joined.into_iter().map(arrow).collect()
}

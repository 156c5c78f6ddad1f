//! Fewer acceptance sets, and acceptance on states (degeneralisation, one component at a time).

use bit_set::BitSet;
use hashbrown::HashMap;

use super::graph::{Arrow, Components, Graph};

/// Keeps in each accepting component only the sets that no other implies, numbered from 0, and
/// clears the marks everywhere else.
pub(super) fn simplify(graph: &mut Graph) {
    let components = graph.components();
    let mut members = vec![Vec::new(); components.accepting.len()];
    for (edge, (source, arrow)) in graph.edges().enumerate() {
        if components.counts(source, arrow.target) {
            let sets = &mut members[components.of[source]];
            sets.resize(graph.sets, BitSet::new());
            arrow.marks.iter().for_each(|set| _ = sets[set].insert(edge));
        }
    }
    let needed: Vec<Vec<usize>> = members.iter().map(|sets| minimal_sets(sets)).collect();
    let sets = needed.iter().map(Vec::len).max().unwrap_or(1).max(1);
    for (source, arrow) in graph.edges_mut() {
        let needed = &needed[components.of[source]];
        let is_met = |&set: &usize| needed.get(set).is_none_or(|&old| arrow.marks.contains(old));
        let counts = components.counts(source, arrow.target);
        arrow.marks = (0..sets).filter(|set| counts && is_met(set)).collect();
    }
    graph.sets = sets;
}

/// The positions of the sets that contain no other, and of equal ones the first.
fn minimal_sets(sets: &[BitSet]) -> Vec<usize> {
    let implies = |other: usize, set: usize| {
        sets[other].is_subset(&sets[set]) && (other < set || !sets[set].is_subset(&sets[other]))
    };
    (0..sets.len()).filter(|&set| !(0..sets.len()).any(|other| implies(other, set))).collect()
}

/// Puts every mark on the edges between components. No run takes one twice, so the language stays,
/// but other states may now be seen to be equivalent.
pub(super) fn mark_transient_edges(graph: &mut Graph) {
    let (components, sets) = (graph.components(), graph.sets);
    for (source, arrow) in graph.edges_mut() {
        if components.of[source] != components.of[arrow.target] {
            arrow.marks = (0..sets).collect();
        }
    }
}

/// The accepting states, if the marks amount to a condition on states.
pub(super) fn accepting_states(graph: &Graph, components: &Components) -> Option<Vec<bool>> {
    let mut accepting = vec![None; graph.arrows.len()];
    for (source, arrow) in
        graph.edges().filter(|(source, arrow)| components.counts(*source, arrow.target))
    {
        let marked = !arrow.marks.is_empty();
        if graph.sets > 1 || *accepting[source].get_or_insert(marked) != marked {
            return None;
        }
    }
    Some(accepting.into_iter().map(|marked| marked == Some(true)).collect())
}

/// An automaton with one set, which marks all the edges of a state or none. Its states pair an old
/// state with the number of sets met so far, in order; those that have met all are accepting.
pub(super) fn degeneralise(graph: &Graph, max_states: usize) -> Option<Graph> {
    let components = graph.components();
    let on_entry = |state: usize| if components.counts(state, state) { graph.sets } else { 0 };
    let mut pairs = vec![(0, on_entry(0))];
    let mut numbers: HashMap<_, _> = HashMap::from([(pairs[0], 0)]);
    let mut arrows = Vec::new();
    while let Some(&(state, met)) = pairs.get(arrows.len()) {
        let marks: BitSet = (met == graph.sets).then_some(0).into_iter().collect();
        let copies = graph.arrows[state].iter().map(|arrow| {
            let now_met = if components.counts(state, arrow.target) {
                (met % graph.sets..graph.sets)
                    .find(|&set| !arrow.marks.contains(set))
                    .unwrap_or(graph.sets)
            } else {
                on_entry(arrow.target)
            };
            let target = *numbers.entry((arrow.target, now_met)).or_insert_with_key(|&pair| {
                pairs.push(pair);
                pairs.len() - 1
            });
            Arrow { target, marks: marks.clone(), label: arrow.label }
        });
        arrows.push(copies.collect());
        if pairs.len() > max_states {
            return None;
        }
    }
    Some(Graph { arrows, sets: 1 })
}

//! What the picture of an automaton shows: all of it, or the part that a path visits.

use std::collections::BTreeMap;

use super::Diagram;
use crate::automaton::explicit::Move;
use crate::report::drawing::{Alternative, Arc, Chart, Flow, Node};

/// A label of an excerpt is cut after this many lines.
const MOST_LINES: usize = 4;

/// The moves of a path, each with its instant.
pub(crate) type Highlights = [(usize, Move)];

impl Diagram {
    /// How many lines of labels the whole picture has.
    pub fn label_lines(&self) -> usize {
        self.whole
            .edges
            .iter()
            .flat_map(|edge| self.alternatives(edge))
            .map(|lines| lines.len())
            .sum()
    }

    pub fn svg(&self) -> String {
        let definitions: Vec<String> = self.alphabet.definitions().collect();
        self.chart(&[]).draw(Flow::Across).captioned(&definitions).standalone()
    }

    pub fn chart(&self, path: &Highlights) -> Chart {
        let edges = self.whole.edges.iter().enumerate().flat_map(|(at, edge)| {
            let alternatives = self.alternatives(edge).into_iter().enumerate();
            alternatives.map(move |(cube, lines)| (Move { edge: at, cube }, lines))
        });
        self.assemble(&(0..self.whole.states.len()).collect::<Vec<_>>(), edges.collect(), path)
    }

    /// Only the states, edges and cubes of `path`, whose moves follow one another.
    pub fn excerpt(&self, path: &Highlights) -> Chart {
        let (mut states, mut taken) = (Vec::new(), Vec::new());
        for &(_, step) in path {
            let edge = &self.whole.edges[step.edge];
            for state in [edge.source, edge.target] {
                if !states.contains(&state) {
                    states.push(state);
                }
            }
            if taken.iter().all(|(other, _)| *other != step) {
                let mut lines = self.alternatives(edge).swap_remove(step.cube);
                if lines.len() > MOST_LINES {
                    lines.splice(MOST_LINES - 1.., ["…".to_owned()]);
                }
                taken.push((step, lines));
            }
        }
        self.assemble(&states, taken, path)
    }

    fn assemble(
        &self,
        states: &[usize],
        labels: Vec<(Move, Vec<String>)>,
        path: &Highlights,
    ) -> Chart {
        let whole = &self.whole;
        let instants = |is_here: &dyn Fn(Move) -> bool| {
            path.iter().filter(|(_, step)| is_here(*step)).map(|(instant, _)| *instant).collect()
        };
        let node = |&state: &usize| Node {
            name: state.to_string(),
            in_accepting_component: whole.states[state].component.is_some(),
            ringed: whole.states[state].accepting,
            instants: instants(&|step| whole.edges[step.edge].source == state),
        };
        let places: BTreeMap<usize, usize> = states.iter().copied().zip(0..).collect();
        let mut arcs: BTreeMap<(usize, usize), Arc> = BTreeMap::new();
        for (step, mut lines) in labels {
            let edge = &whole.edges[step.edge];
            let (source, target) = (places[&edge.source], places[&edge.target]);
            let [from, to] = [edge.source, edge.target].map(|state| whole.states[state].component);
            let in_accepting_component = from.is_some() && from == to;
            let empty = Arc { source, target, in_accepting_component, alternatives: Vec::new() };
            let alternatives = &mut arcs.entry((source, target)).or_insert(empty).alternatives;
            if !alternatives.is_empty() && !self.spelled_out {
                lines[0].insert_str(0, "| ");
            }
            let alternative = Alternative {
                lines,
                marks: edge.marks.clone(),
                instants: instants(&|other| other == step),
            };
            alternatives.push(alternative);
        }
        let (nodes, arcs) = (states.iter().map(node).collect(), arcs.into_values().collect());
        Chart { title: format!("The automaton of {}", self.title), nodes, arcs }
    }
}

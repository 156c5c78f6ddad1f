//! The automaton as one JSON object.

use serde::{Serialize, Serializer};

use super::Diagram;
use crate::automaton::explicit::{Cube, Edge};

#[derive(Serialize)]
struct Object<'a> {
    formula: &'a str,
    alphabet: Vec<Symbol<'a>>,
    acceptance: Acceptance,
    initial: Option<usize>,
    states: Vec<State>,
    edges: Vec<Transition<'a>>,
}

#[derive(Serialize)]
struct Symbol<'a> {
    name: String,
    constraint: Option<&'a str>,
}

#[derive(Serialize)]
struct Acceptance {
    on: &'static str,
    sets: usize,
}

#[derive(Serialize)]
struct State {
    accepting_component: Option<usize>,
    marks: Vec<usize>,
}

#[derive(Serialize)]
struct Transition<'a> {
    source: usize,
    target: usize,
    label: String,
    cubes: Vec<Literals>,
    marks: &'a [usize],
}

/// Positions in the alphabet.
#[derive(Serialize)]
struct Literals {
    holds: Vec<usize>,
    fails: Vec<usize>,
}

fn literals(cube: &Cube) -> Literals {
    let with =
        |sign| cube.iter().filter(|literal| literal.1 == sign).map(|literal| literal.0).collect();
    Literals { holds: with(true), fails: with(false) }
}

impl Diagram {
    /// The label of an edge on one line.
    pub fn label(&self, edge: &Edge) -> String {
        let alternatives = self.alternatives(edge).into_iter().map(|lines| lines.join(" "));
        alternatives.collect::<Vec<_>>().join(" | ")
    }
}

impl Serialize for Diagram {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let whole = &self.whole;
        let symbols = self.alphabet.names().into_iter().zip(&self.alphabet.symbols);
        let states = whole.states.iter().map(|state| State {
            accepting_component: state.component,
            marks: state.accepting.then_some(0).into_iter().collect(),
        });
        let edges = whole.edges.iter().map(|edge| Transition {
            source: edge.source,
            target: edge.target,
            label: self.label(edge),
            cubes: edge.cubes.iter().map(literals).collect(),
            marks: &edge.marks,
        });
        let on = if whole.sets.is_some() { "edges" } else { "states" };
        Object {
            formula: &self.title,
            alphabet: symbols
                .map(|(name, symbol)| Symbol { name, constraint: symbol.constraint.as_deref() })
                .collect(),
            acceptance: Acceptance { on, sets: whole.sets.unwrap_or(1) },
            initial: whole.states.first().map(|_| 0),
            states: states.collect(),
            edges: edges.collect(),
        }
        .serialize(serializer)
    }
}

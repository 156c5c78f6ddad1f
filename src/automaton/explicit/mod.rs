//! The whole automaton, made explicit so that it can be shown.
//!
//! Its letters give a truth value to each symbol of an alphabet: the formula's propositions and
//! atoms. Of the words whose letters can each be satisfied, it accepts exactly the formula's models.
//! [`explore`] lists the engine's edges, and [`reduce`] makes them few and readable.

mod acceptance;
mod consistency;
mod explore;
mod graph;
mod labels;
mod merge;
mod reduce;
mod run;
#[cfg(test)]
mod tests;

use std::ops::Range;

use self::explore::{Explored, explore};
use self::graph::{Arrow, Components, Graph};
use self::labels::{Label, Labels};
use self::reduce::Reducer;
use crate::logic::Formulas;
use crate::search::{Budget, Stop};
use crate::separation::Lettered;

pub(crate) use consistency::{Claim, Meanings};
pub(crate) use explore::MAX_EDGES;
pub(crate) use labels::Cube;
pub(crate) use run::{Lasso, Move};

/// The largest alphabet. It bounds the depth of the recursion over labels.
pub(crate) const MAX_SYMBOLS: usize = 200;
/// The largest alphabet whose letters are spelled out.
pub(crate) const MAX_SPELLED_SYMBOLS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    States,
    Symbols,
    Letters,
    Labels,
    Stopped(Stop),
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Refusal {
        Refusal::Stopped(stop)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Request<'a> {
    /// The most states there may be, before they are reduced.
    pub max_states: usize,
    pub state_based: bool,
    /// Whether each cube is to be a single letter.
    pub spelled_out: bool,
    /// Symbols of which the formula allows one at a time, so that labels need not deny the others.
    pub exclusive: &'a [usize],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct State {
    /// Which of the accepting strongly connected components it lies in.
    pub component: Option<usize>,
    pub accepting: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub source: usize,
    pub target: usize,
    /// The edge reads the letters that satisfy one of these.
    pub cubes: Vec<Cube>,
    pub marks: Vec<usize>,
}

/// State 0 is initial, if there is one. Edges are sorted by source.
#[derive(Clone, Debug)]
pub(crate) struct Explicit {
    pub states: Vec<State>,
    pub edges: Vec<Edge>,
    /// The number of acceptance sets of edges; `None` if it is states that accept.
    pub sets: Option<usize>,
}

impl Explicit {
    pub fn build(
        formulas: &Formulas,
        lettered: &Lettered,
        request: Request<'_>,
        budget: &mut Budget,
    ) -> Result<Explicit, Refusal> {
        let symbols = lettered.alphabet.len();
        if symbols > MAX_SYMBOLS {
            return Err(Refusal::Symbols);
        } else if request.spelled_out && symbols > MAX_SPELLED_SYMBOLS {
            return Err(Refusal::Letters);
        }
        let mut meanings = Meanings::new(formulas, &lettered.alphabet);
        let explored = explore(lettered, &mut meanings, None, request.max_states, budget)?;
        let mut labels = Labels::new();
        let graph = explored.graph(|cube| labels.of_cube(cube));
        let mut reducer = Reducer::new(graph, labels, &mut meanings, budget);
        reducer.learn_short_conflicts(symbols, request.exclusive)?;
        let letters = request.spelled_out.then(|| reducer.possible_letters(symbols)).transpose()?;
        reducer.reduce()?;
        if request.state_based {
            reducer.degeneralise(request.max_states)?;
        }
        let mut whole = reducer.finish()?;
        if let Some(letters) = letters {
            whole.edges.iter_mut().for_each(|edge| edge.spell_out(&letters));
        }
        Ok(whole)
    }

    /// The part of the automaton that `word` can enter, as the engine has it and not reduced.
    pub fn along(
        formulas: &Formulas,
        lettered: &Lettered,
        word: &Lasso<Vec<bool>>,
        budget: &mut Budget,
    ) -> Result<Explicit, Refusal> {
        let mut meanings = Meanings::new(formulas, &lettered.alphabet);
        let explored = explore(lettered, &mut meanings, Some(word), MAX_EDGES, budget)?;
        let mut graph = explored.graph(|_| Label::ALL);
        acceptance::simplify(&mut graph);
        Ok(Explicit::new(&graph, explored.edges.into_iter().flatten().map(|edge| vec![edge.cube])))
    }

    /// `labels` has the cubes of each edge of `graph` in turn.
    fn new(graph: &Graph, labels: impl Iterator<Item = Vec<Cube>>) -> Explicit {
        let components = graph.components();
        let accepting = acceptance::accepting_states(graph, &components);
        let edge = |((source, arrow), cubes): ((usize, &Arrow), _)| {
            let marks = arrow.marks.iter().filter(|_| accepting.is_none()).collect();
            Edge { source, target: arrow.target, cubes, marks }
        };
        let state = |(state, component): (usize, _)| State {
            component,
            accepting: accepting.as_ref().is_some_and(|accepting| accepting[state]),
        };
        Explicit {
            states: number_accepting(&components).into_iter().enumerate().map(state).collect(),
            edges: graph.edges().zip(labels).map(edge).collect(),
            sets: accepting.is_none().then_some(graph.sets),
        }
    }

    pub fn edges_from(&self, state: usize) -> Range<usize> {
        let first_of = |state| self.edges.partition_point(|edge| edge.source < state);
        first_of(state)..first_of(state + 1)
    }

    pub fn accepting_components(&self) -> usize {
        self.states.iter().filter_map(|state| state.component).max().map_or(0, |last| last + 1)
    }
}

impl Edge {
    fn spell_out(&mut self, letters: &[Vec<bool>]) {
        let read = letters.iter().filter(|letter| self.reads(letter).is_some());
        self.cubes = read.map(|letter| letter.iter().copied().enumerate().collect()).collect();
    }
}

impl Explored {
    fn graph(&self, mut label: impl FnMut(&Cube) -> Label) -> Graph {
        let mut arrow = |edge: &explore::Found| Arrow {
            target: edge.target,
            marks: edge.marks.clone(),
            label: label(&edge.cube),
        };
        Graph {
            arrows: self.edges.iter().map(|edges| edges.iter().map(&mut arrow).collect()).collect(),
            sets: self.sets,
        }
    }
}

/// For each state, the number of its component among the accepting ones, in order of first state.
fn number_accepting(components: &Components) -> Vec<Option<usize>> {
    let mut numbers = vec![None; components.accepting.len()];
    let mut count = 0;
    for &component in &components.of {
        if components.accepting[component] && numbers[component].is_none() {
            (numbers[component], count) = (Some(count), count + 1);
        }
    }
    components.of.iter().map(|&component| numbers[component]).collect()
}

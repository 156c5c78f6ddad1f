//! An accepting run of the whole automaton on a given word, found in their product.

use std::collections::VecDeque;

use hashbrown::HashMap;

use super::graph::{Arrow, Components, Graph};
use super::labels::Label;
use super::{Edge, Explicit};

/// A sequence that repeats for ever from `loop_start`.
#[derive(Clone, Debug)]
pub(crate) struct Lasso<T> {
    pub items: Vec<T>,
    pub loop_start: usize,
}

impl<T> Lasso<T> {
    /// The position in `items` of any instant.
    pub fn position(&self, instant: usize) -> usize {
        match instant.checked_sub(self.loop_start) {
            Some(into_loop) => self.loop_start + into_loop % (self.items.len() - self.loop_start),
            None => instant,
        }
    }

    pub fn at(&self, instant: usize) -> &T {
        &self.items[self.position(instant)]
    }
}

/// One step of a run: an edge, and the cube of it that the letter satisfies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Move {
    pub edge: usize,
    pub cube: usize,
}

impl Edge {
    /// The first cube that `letter`, a truth value for each symbol, satisfies.
    pub fn reads(&self, letter: &[bool]) -> Option<usize> {
        self.cubes
            .iter()
            .position(|cube| cube.iter().all(|&(symbol, value)| letter[symbol] == value))
    }
}

impl Explicit {
    /// A run that accepts `word`. Its loop may start later than the word's, and be longer.
    pub fn run(&self, word: &Lasso<Vec<bool>>) -> Option<Lasso<Move>> {
        let product = Product::new(self, word)?;
        let components = product.graph.components();
        let mut items = Vec::new();
        let entry = product.walk_to(0, &mut items, |node| components.counts(node, node))?;
        let loop_start = items.len();
        let mut node = entry;
        for set in 0..product.graph.sets {
            node = product.collect_mark(node, set, &components, &mut items)?;
        }
        product.walk_to(node, &mut items, |node| node == entry)?;
        Some(Lasso { items, loop_start })
    }
}

/// The nodes pair a state with a position in the word. Arrows and moves correspond.
struct Product {
    graph: Graph,
    moves: Vec<Vec<Move>>,
}

impl Product {
    fn new(whole: &Explicit, word: &Lasso<Vec<bool>>) -> Option<Product> {
        whole.states.first()?;
        let graph = Graph { arrows: Vec::new(), sets: whole.sets.unwrap_or(1) };
        let mut product = Product { graph, moves: Vec::new() };
        let mut nodes = vec![(0, 0)];
        let mut numbers: HashMap<_, _> = HashMap::from([((0, 0), 0)]);
        while let Some(&(state, position)) = nodes.get(product.moves.len()) {
            let (mut arrows, mut moves) = (Vec::new(), Vec::new());
            for at in whole.edges_from(state) {
                let edge = &whole.edges[at];
                let Some(cube) = edge.reads(&word.items[position]) else { continue };
                let next = (edge.target, word.position(position + 1));
                let target = *numbers.entry(next).or_insert_with(|| {
                    nodes.push(next);
                    nodes.len() - 1
                });
                let of_state = whole.states[state].accepting.then_some(0);
                let marks = edge.marks.iter().copied().chain(of_state).collect();
                arrows.push(Arrow { target, marks, label: Label::ALL });
                moves.push(Move { edge: at, cube });
            }
            product.graph.arrows.push(arrows);
            product.moves.push(moves);
        }
        Some(product)
    }

    /// Goes on within the component of `from` up to and over an edge of `set`.
    fn collect_mark(
        &self,
        from: usize,
        set: usize,
        components: &Components,
        moves: &mut Vec<Move>,
    ) -> Option<usize> {
        let marked = |node: usize| {
            let counts =
                |arrow: &Arrow| components.counts(from, arrow.target) && arrow.marks.contains(set);
            self.graph.arrows[node].iter().position(counts)
        };
        let node = self.walk_to(from, moves, |node| marked(node).is_some())?;
        let at = marked(node)?;
        moves.push(self.moves[node][at]);
        Some(self.graph.arrows[node][at].target)
    }

    /// Appends the moves of a shortest way to a goal, and gives that goal.
    fn walk_to(
        &self,
        from: usize,
        moves: &mut Vec<Move>,
        is_goal: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let mut reached_by: HashMap<usize, Option<(usize, Move)>> = HashMap::from([(from, None)]);
        let mut queue = VecDeque::from([from]);
        while let Some(node) = queue.pop_front() {
            if is_goal(node) {
                let back =
                    std::iter::successors(reached_by[&node], |(earlier, _)| reached_by[earlier]);
                let first = moves.len();
                moves.extend(back.map(|(_, step)| step));
                moves[first..].reverse();
                return Some(node);
            }
            for (arrow, &step) in self.graph.arrows[node].iter().zip(&self.moves[node]) {
                reached_by.entry(arrow.target).or_insert_with(|| {
                    queue.push_back(arrow.target);
                    Some((node, step))
                });
            }
        }
        None
    }
}

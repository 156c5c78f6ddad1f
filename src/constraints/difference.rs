//! The constraint graph for inequalities `x - y <= w` (Cotton and Maler, "Fast and flexible
//! difference constraint propagation").
//!
//! The potentials satisfy every asserted edge, and still do when edges are taken back. A violated
//! new edge is repaired by lowering `x` or by raising `y`, and whatever must follow. Both repairs
//! are tried in step and the first to finish wins: with one direction alone, each link added to a
//! chain moves the whole chain.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

pub(super) type Weight = i128;

/// `2 * constraint + 1` is the constraint's negation.
type EdgeId = u32;

/// `potential[ends[0]] - potential[ends[1]] <= weight`.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub ends: [u32; 2],
    pub weight: Weight,
}

/// An edge as seen from the end whose move may force the other's.
#[derive(Clone, Copy)]
struct Arc {
    weight: Weight,
    other: u32,
    edge: EdgeId,
}

#[derive(Clone, Copy, Default)]
struct Visit {
    /// How far the node must move; 0 if it is not reached.
    distance: Weight,
    through: EdgeId,
    done: bool,
}

/// One of the two repairs: a shortest-path search over the edges' slack.
#[derive(Default)]
struct Repair {
    arcs: Vec<Vec<Arc>>,
    visits: Vec<Visit>,
    reached: Vec<u32>,
    /// Nodes that move as far as the last one did. Taking them in order keeps cycles short.
    level: VecDeque<u32>,
    later: BinaryHeap<(Weight, Reverse<u32>)>,
    work: usize,
}

impl Repair {
    fn reach(&mut self, node: u32, distance: Weight, through: EdgeId, level: bool) {
        let visit = &mut self.visits[node as usize];
        if visit.distance == 0 {
            self.reached.push(node);
        }
        *visit = Visit { distance, through, done: false };
        if level { self.level.push_back(node) } else { self.later.push((distance, Reverse(node))) }
    }

    fn peek(&mut self) -> Option<u32> {
        while self.level.is_empty() {
            let (_, Reverse(node)) = self.later.pop()?;
            if !self.visits[node as usize].done {
                self.level.push_back(node);
            }
        }
        self.level.front().copied()
    }

    /// Moves the next node in thought. Gives an edge that would force `fixed` to move, if any.
    fn expand<const LOWER: bool>(
        &mut self,
        node: u32,
        fixed: u32,
        potentials: &[Weight],
    ) -> Option<EdgeId> {
        self.level.pop_front();
        self.visits[node as usize].done = true;
        let (distance, here) = (self.visits[node as usize].distance, potentials[node as usize]);
        let arcs = std::mem::take(&mut self.arcs[node as usize]);
        self.work += 2 + arcs.len();
        let mut closing = None;
        for arc in &arcs {
            let there = potentials[arc.other as usize];
            let slack = arc.weight + if LOWER { here - there } else { there - here };
            if slack < distance && distance - slack > self.visits[arc.other as usize].distance {
                if arc.other == fixed {
                    closing = Some(arc.edge);
                    break;
                }
                self.reach(arc.other, distance - slack, arc.edge, slack == 0);
            }
        }
        self.arcs[node as usize] = arcs;
        closing
    }

    fn reset(&mut self) {
        for node in self.reached.drain(..) {
            self.visits[node as usize] = Visit::default();
        }
        self.level.clear();
        self.later.clear();
        self.work = 0;
    }
}

#[derive(Default)]
pub(super) struct Graph {
    potentials: Vec<Weight>,
    constraints: Vec<Edge>,
    asserted: Vec<EdgeId>,
    /// Lowering `ends[0]`, and raising `ends[1]`.
    repairs: [Repair; 2],
    /// Work not yet reported to the budget.
    pub ticks: usize,
}

impl Graph {
    pub fn add_node(&mut self, potential: Weight) -> u32 {
        self.potentials.push(potential);
        for repair in &mut self.repairs {
            repair.arcs.push(Vec::new());
            repair.visits.push(Visit::default());
        }
        self.potentials.len() as u32 - 1
    }

    /// Constraints are numbered in order of creation. The two ends differ.
    pub fn add_constraint(&mut self, edge: Edge) {
        self.constraints.push(edge);
    }

    pub fn potential(&self, node: u32) -> Weight {
        self.potentials[node as usize]
    }

    pub fn holds_now(&self, constraint: usize) -> bool {
        self.excess(self.constraints[constraint]) <= 0
    }

    pub fn constraint(&self, constraint: usize) -> Edge {
        self.constraints[constraint]
    }

    /// The constraints in force, with their truth values.
    pub fn asserted(&self) -> impl Iterator<Item = (usize, bool)> {
        self.asserted.iter().map(|&edge| (edge as usize / 2, edge.is_multiple_of(2)))
    }

    pub fn asserted_edges(&self) -> impl Iterator<Item = Edge> {
        self.asserted.iter().map(|&edge| self.edge(edge))
    }

    /// Fails, leaving no trace, with the constraints of a negative cycle and their truth values.
    pub fn assert(&mut self, constraint: usize, holds: bool) -> Result<(), Vec<(usize, bool)>> {
        let id = 2 * constraint as u32 + u32::from(!holds);
        let edge = self.edge(id);
        self.ticks += 2;
        if self.excess(edge) > 0 {
            let outcome = self.repair(id);
            self.ticks += self.repairs.iter().map(|repair| repair.work / 2).sum::<usize>();
            self.repairs.iter_mut().for_each(Repair::reset);
            outcome.map_err(|cycle| {
                cycle.iter().map(|&id| (id as usize / 2, id % 2 == 0)).collect::<Vec<_>>()
            })?;
        }
        for side in 0..2 {
            let arc = Arc { weight: edge.weight, other: edge.ends[side], edge: id };
            self.repairs[side].arcs[edge.ends[1 - side] as usize].push(arc);
        }
        self.asserted.push(id);
        Ok(())
    }

    pub fn mark(&self) -> usize {
        self.asserted.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for at in (mark..self.asserted.len()).rev() {
            let ends = self.edge(self.asserted[at]).ends;
            self.repairs[0].arcs[ends[1] as usize].pop();
            self.repairs[1].arcs[ends[0] as usize].pop();
        }
        self.asserted.truncate(mark);
    }

    #[inline]
    fn edge(&self, id: EdgeId) -> Edge {
        let Edge { ends: [left, right], weight } = self.constraints[id as usize / 2];
        if id.is_multiple_of(2) {
            Edge { ends: [left, right], weight }
        } else {
            Edge { ends: [right, left], weight: -weight - 1 }
        }
    }

    fn excess(&self, edge: Edge) -> Weight {
        self.potential(edge.ends[0]) - self.potential(edge.ends[1]) - edge.weight
    }

    fn repair(&mut self, id: EdgeId) -> Result<(), Vec<EdgeId>> {
        let edge = self.edge(id);
        let excess = self.excess(edge);
        for side in 0..2 {
            self.repairs[side].reach(edge.ends[side], excess, id, true);
        }
        loop {
            let fronts = [self.repairs[0].peek(), self.repairs[1].peek()];
            let [Some(lowered), Some(raised)] = fronts else {
                self.commit(usize::from(fronts[0].is_some()));
                return Ok(());
            };
            let cost = |side: usize, node: u32| {
                self.repairs[side].work + self.repairs[side].arcs[node as usize].len()
            };
            let (side, closing) = if cost(0, lowered) <= cost(1, raised) {
                (0, self.repairs[0].expand::<true>(lowered, edge.ends[1], &self.potentials))
            } else {
                (1, self.repairs[1].expand::<false>(raised, edge.ends[0], &self.potentials))
            };
            if let Some(closing) = closing {
                let before = |&step: &EdgeId| {
                    (step != id).then(|| {
                        self.repairs[side].visits[self.edge(step).ends[1 - side] as usize].through
                    })
                };
                return Err(std::iter::successors(Some(closing), before).collect());
            }
        }
    }

    fn commit(&mut self, side: usize) {
        let repair = &self.repairs[side];
        for &node in &repair.reached {
            let distance = repair.visits[node as usize].distance;
            self.potentials[node as usize] += if side == 0 { -distance } else { distance };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const NODES: u32 = 6;

    /// Bellman and Ford's test.
    fn is_feasible(edges: &[Edge]) -> bool {
        let mut values = [0; NODES as usize];
        for _ in 0..NODES {
            for Edge { ends: [x, y], weight } in edges {
                values[*x as usize] = values[*x as usize].min(values[*y as usize] + weight);
            }
        }
        edges.iter().all(|Edge { ends: [x, y], weight }| {
            values[*x as usize] - values[*y as usize] <= *weight
        })
    }

    #[test]
    fn assertions_and_retractions_agree_with_bellman_ford() {
        let mut rng = fastrand::Rng::with_seed(3);
        let mut graph = Graph::default();
        (0..NODES).for_each(|_| _ = graph.add_node(0));
        let mut cycles = 0;
        for constraint in 0..20_000 {
            let x = rng.u32(..NODES);
            graph.add_constraint(Edge {
                ends: [x, (x + rng.u32(1..NODES)) % NODES],
                weight: rng.i128(-4..4),
            });
            let holds = rng.bool();
            let edge_of = |graph: &Graph, (constraint, holds): (usize, bool)| {
                graph.edge(2 * constraint as u32 + u32::from(!holds))
            };
            let edges: Vec<Edge> =
                graph.asserted_edges().chain([edge_of(&graph, (constraint, holds))]).collect();
            let outcome = graph.assert(constraint, holds);
            assert_eq!(outcome.is_ok(), is_feasible(&edges));
            assert!(graph.asserted_edges().all(|edge| graph.excess(edge) <= 0));
            if let Err(cycle) = outcome {
                cycles += 1;
                assert!(cycle[..cycle.len() - 1].iter().all(|&(member, _)| {
                    graph.asserted.iter().any(|&id| id as usize / 2 == member)
                }));
                assert!(!is_feasible(
                    &cycle.iter().map(|&member| edge_of(&graph, member)).collect::<Vec<_>>()
                ));
                graph.undo(rng.usize(..=graph.mark()));
            }
        }
        assert!(cycles > 1000);
    }
}

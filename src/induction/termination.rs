//! No accepting run, by the components of the control graph and rankings (Alias, Darte, Feautrier
//! and Gonnord, "Multi-dimensional rankings, program termination, and complexity bounds").
//!
//! From some instant on, a run stays in one component. That one must have an edge for each
//! eventuality. And if a term rises on none of its edges, then an edge on which the term falls by
//! 1 is taken, in the end, only with the term below 0. Taking such edges away breaks the
//! component up, until none is left.

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use super::farkas::{self, Ranking, Transition};
use super::houdini::Node;
use super::path::Path;
use super::{Argument, Literal, System};
use crate::automaton::Role;
use crate::constraints::refute as refute_bounds;
use crate::logic::{Bound, Number, Term};
use crate::search::{Budget, Lit, Stop};

const MOST_EDGES: usize = 1500;
/// The most phases of one ranking (Ben-Amram and Genaim, "On multiphase-linear ranking functions").
const MOST_PHASES: usize = 3;

/// The steps between two control states that meet some bounds and put off some eventualities.
#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub source: usize,
    pub target: usize,
    pub bounds: Vec<Bound>,
    pub pending: Vec<Lit>,
}

/// One reason why a run takes certain edges only finitely often. Edges go by their numbers.
#[derive(Debug)]
pub(crate) enum Reduction {
    /// By node, a number that no remaining edge raises. The edges that lower it go.
    Components(Vec<usize>),
    /// All edges among these nodes, which no edge leaves, put off this eventuality.
    Unfair { nodes: Vec<usize>, pending: Lit },
    /// On no edge does the term of its node rise; a node without one has 0. On each of `falling`
    /// it falls by 1, so that edge goes if the flag says so, and else keeps only the steps on
    /// which the term is below 0.
    Ranking { terms: Vec<(usize, Term)>, falling: Vec<(usize, bool)> },
}

/// The components of a graph, each before those that lead to it.
fn components(
    nodes: impl Iterator<Item = usize>,
    edges: impl Iterator<Item = (usize, usize)>,
) -> Vec<Vec<usize>> {
    let mut graph: DiGraphMap<usize, ()> = edges.collect();
    nodes.for_each(|node| _ = graph.add_node(node));
    kosaraju_scc(&graph)
}

fn heights(components: &[Vec<usize>], count: usize) -> Vec<usize> {
    let mut heights = vec![0; count];
    for (height, component) in components.iter().enumerate() {
        component.iter().for_each(|&node| heights[node] = height);
    }
    heights
}

/// `path` has one step, and knows the invariants of `nodes`.
pub(super) fn refute(
    nodes: &[Node],
    mut path: Path<'_>,
    count: &dyn Fn(&'static str),
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let Some(edges) = edges(nodes, &mut path, budget)? else { return Ok(None) };
    let mut prover = Prover {
        system: path.system,
        nodes,
        edges: edges.iter().cloned().map(Some).collect(),
        reductions: Vec::new(),
        count,
    };
    while let Some(component) = prover.next_component(budget)? {
        if !prover.rank(&component, budget)? {
            return Ok(None);
        }
    }
    let nodes = nodes.iter().map(|node| node.control.clone()).collect();
    Ok(Some(Argument::Termination { nodes, edges, reductions: prover.reductions }))
}

/// Edges that cover all steps; `None` if there are too many. Only those in a component that can
/// fulfil every eventuality get bounds.
fn edges(
    nodes: &[Node],
    path: &mut Path<'_>,
    budget: &mut Budget,
) -> Result<Option<Vec<Edge>>, Stop> {
    let pairs = || {
        nodes
            .iter()
            .enumerate()
            .flat_map(|(source, node)| node.successors.iter().map(move |&target| (source, target)))
    };
    let components = components(0..nodes.len(), pairs());
    let heights = heights(&components, nodes.len());
    let plain = |(source, target), pending: Option<Lit>| Edge {
        source,
        target,
        bounds: Vec::new(),
        pending: Vec::from_iter(pending),
    };
    let mut edges: Vec<Edge> = pairs()
        .filter(|&(source, target)| heights[source] != heights[target])
        .map(|pair| plain(pair, None))
        .collect();
    let mut detailed = 0;
    for (height, component) in components.iter().enumerate() {
        let inner = component.iter().flat_map(|&source| {
            nodes[source].successors.iter().map(move |&target| (source, target))
        });
        let inner: Vec<(usize, usize)> =
            inner.filter(|&(_, target)| heights[target] == height).collect();
        let ends = |path: &mut Path<'_>, (source, target): (usize, usize)| {
            [path.lits(&nodes[source].control, 0), path.lits(&nodes[target].control, 1)].concat()
        };
        let mut unfulfilled = path.system.step.pending.clone();
        for &pair in &inner {
            while !unfulfilled.is_empty() {
                let (assumed, fulfilled) = (
                    ends(path, pair),
                    Vec::from_iter(unfulfilled.iter().map(|&lit| path.step_lit(!lit, 0))),
                );
                if !path.solve(&assumed, Some(&fulfilled), budget)? {
                    break;
                }
                unfulfilled.retain(|&lit| path.holds(path.step_lit(lit, 0)));
            }
        }
        if let Some(&pending) = unfulfilled.first() {
            edges.extend(inner.into_iter().map(|pair| plain(pair, Some(pending))));
            continue;
        }
        for (source, target) in inner {
            let switch = path.reasoner.solver.new_passive_lit();
            let mut assumed = ends(path, (source, target));
            assumed.push(switch);
            while path.solve(&assumed, None, budget)? {
                let mut needs = path.justification(&[], budget)?;
                let is_pending =
                    |lit: &Lit| matches!(path.system.step.role(*lit), Role::Pending(_));
                needs.retain(|lit| is_pending(lit) || path.bound_behind(*lit).is_some());
                let bounds = needs.iter().filter_map(|&lit| path.bound_behind(lit)).collect();
                edges.push(Edge {
                    source,
                    target,
                    bounds,
                    pending: needs.iter().copied().filter(is_pending).collect(),
                });
                let other: Vec<Lit> =
                    needs.iter().map(|&lit| path.step_lit(!lit, 0)).chain([!switch]).collect();
                path.add_clause(other);
                detailed += 1;
                if detailed > MOST_EDGES {
                    return Ok(None);
                }
            }
            path.add_clause([!switch]);
        }
    }
    Ok(Some(edges))
}

struct Prover<'a> {
    system: &'a System<'a>,
    nodes: &'a [Node],
    /// `None` once it has gone.
    edges: Vec<Option<Edge>>,
    reductions: Vec<Reduction>,
    count: &'a dyn Fn(&'static str),
}

impl Prover<'_> {
    fn remaining(&self) -> impl Iterator<Item = (usize, &Edge)> {
        self.edges.iter().enumerate().filter_map(|(number, edge)| Some((number, edge.as_ref()?)))
    }

    /// Takes away the edges between components and those of unfair ones, and gives the edges of
    /// one that is left.
    fn next_component(&mut self, budget: &mut Budget) -> Result<Option<Vec<usize>>, Stop> {
        budget.spend(40 * (self.edges.len() + self.nodes.len()))?;
        let components = components(
            0..self.nodes.len(),
            self.remaining().map(|(_, edge)| (edge.source, edge.target)),
        );
        let heights = heights(&components, self.nodes.len());
        let (mut members, mut is_reduced) = (vec![Vec::new(); components.len()], false);
        for (number, edge) in self.edges.iter_mut().enumerate() {
            is_reduced |=
                edge.take_if(|edge| heights[edge.source] != heights[edge.target]).is_some();
            edge.iter().for_each(|edge| members[heights[edge.source]].push(number));
        }
        self.reductions.extend(is_reduced.then_some(Reduction::Components(heights)));
        let mut fair = Vec::new();
        for (nodes, members) in
            components.into_iter().zip(members).filter(|(_, members)| !members.is_empty())
        {
            let always = |pending: &&Lit| {
                members
                    .iter()
                    .flat_map(|&number| &self.edges[number])
                    .all(|edge| edge.pending.contains(pending))
            };
            match self.system.step.pending.iter().find(always) {
                Some(&pending) => {
                    members.iter().for_each(|&number| self.edges[number] = None);
                    self.reductions.push(Reduction::Unfair { nodes, pending });
                }
                None => fair.push(members),
            }
        }
        Ok(fair.into_iter().min_by_key(Vec::len))
    }

    /// All that is known of the steps along an edge.
    fn known(&self, edge: &Edge) -> Vec<Bound> {
        let about = |node: usize, at: i32| {
            self.nodes[node].control.iter().chain(&self.nodes[node].invariant).filter_map(
                move |literal| match literal {
                    Literal::Bound(bound) => Some(bound.shifted(at)),
                    _ => None,
                },
            )
        };
        let later = about(edge.target, 1).take(
            self.nodes[edge.target]
                .control
                .iter()
                .filter(|literal| literal.term().is_some())
                .count(),
        );
        edge.bounds.iter().cloned().chain(about(edge.source, 0)).chain(later).collect()
    }

    /// Whether a ranking took an edge of the component away.
    fn rank(&mut self, component: &[usize], budget: &mut Budget) -> Result<bool, Stop> {
        let edges = component.iter().flat_map(|&number| &self.edges[number]);
        let transitions: Vec<Transition> =
            edges.map(|edge| Transition::new(edge.source, edge.target, self.known(edge))).collect();
        budget.spend(transitions.iter().map(Transition::size).sum::<usize>() * 100)?;
        let program = farkas::Program::new(self.system, &transitions, self.count);
        for position in program.candidates() {
            if let Some(ranking) = program.ranking(position, budget)?
                && self.apply(component, ranking, false, budget)?
            {
                return Ok(true);
            }
        }
        for phases in 2..=MOST_PHASES {
            let Some(rankings) = program.multiphase(phases, budget)? else { continue };
            let mut is_reduced = false;
            for ranking in rankings {
                is_reduced |= self.apply(component, ranking, true, budget)?;
            }
            return Ok(is_reduced);
        }
        Ok(false)
    }

    /// Confirms a proposed ranking exactly, and says whether it took an edge away. A `phase` also
    /// narrows the edges that stay.
    fn apply(
        &mut self,
        component: &[usize],
        ranking: Ranking,
        is_phase: bool,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let mut falling = Vec::new();
        for (number, edge) in
            component.iter().filter_map(|&number| Some((number, self.edges[number].as_ref()?)))
        {
            let (known, before) = (self.known(edge), &ranking[&edge.source]);
            let rise = ranking[&edge.target].shifted(1).minus(before);
            if !self.implies(&known, Bound::at_most_zero(rise.clone()), budget)? {
                return Ok(false);
            } else if self.implies(
                &known,
                Bound::at_most_zero(rise.plus(&Number::ONE, &Term::of_constant(Number::ONE))),
                budget,
            )? {
                let goes = self.implies(
                    &known,
                    Bound::at_most_zero(before.scaled(&-Number::ONE)),
                    budget,
                )?;
                falling.extend((goes || is_phase).then_some((number, goes)));
            }
        }
        (self.count)("LP proposals confirmed");
        for &(number, goes) in &falling {
            self.edges[number].take_if(|_| goes);
            if let Some(edge) = &mut self.edges[number] {
                edge.bounds
                    .push(self.system.reduced(Bound::below_zero(ranking[&edge.source].clone())));
            }
        }
        let is_reduced = falling.iter().any(|&(_, goes)| goes);
        self.reductions.push(Reduction::Ranking { terms: ranking.into_iter().collect(), falling });
        Ok(is_reduced)
    }

    fn implies(&self, known: &[Bound], wanted: Bound, budget: &mut Budget) -> Result<bool, Stop> {
        let mut bounds: Vec<Bound> = known
            .iter()
            .cloned()
            .chain([wanted.negated()])
            .map(|bound| self.system.reduced(bound))
            .collect();
        let constants: Vec<Bound> =
            bounds.extract_if(.., |bound| bound.variables().next().is_none()).collect();
        Ok(constants.iter().any(|bound| !bound.holds(|_| Number::ZERO))
            || refute_bounds(&bounds, &self.system.domains, budget)?.is_some())
    }
}

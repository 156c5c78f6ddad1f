//! Difference constraints over the integers and the reals, as whole-number weights in one graph.
//!
//! Each domain has its own zero node, and no edge joins the two. A real constant is counted in
//! units of 1 / (denominator · 2³²), and a strict bound is one unit tighter. That is exact: a
//! cycle has fewer than 2³² edges, so the strict ones cannot outweigh the least real difference.

use super::difference::{Edge, Graph, Weight};
use super::general::Row;
use crate::logic::{Bound, Domain, Number};

const FINE_BITS: u32 = 32;
/// For the input's bounds. Those derived from them are at most a path's length larger. A potential
/// moves by at most one weight for each edge visited, so it cannot overflow.
const LARGEST_CONSTANT: u128 = 1 << 40;
const LARGEST_DERIVED: u128 = 1 << 56;

pub(super) struct Lattice {
    pub graph: Graph,
    /// A multiple of every real constant's denominator.
    denominator: Number,
    /// By node; the first two are the zeros.
    domains: Vec<Domain>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Misfits {
    pub count: usize,
    pub among: usize,
}

fn is_difference(bound: &Bound) -> bool {
    match bound.term.summands() {
        [_] => true,
        [(_, first), (_, second)] => (first + second).is_zero(),
        _ => false,
    }
}

fn zero_of(domain: Domain) -> u32 {
    u32::from(domain == Domain::Real)
}

impl Lattice {
    /// A graph for bounds like these canonical ones, and the share of them that do not fit it.
    pub fn new<'a>(
        bounds: impl Iterator<Item = &'a Bound> + Clone,
        domains: &[Domain],
    ) -> (Lattice, Misfits) {
        let domain = |bound: &Bound| {
            let mut sorts = bound.variables().map(|read| domains[read.var.index()]);
            sorts.next().filter(|&first| sorts.all(|other| other == first) && is_difference(bound))
        };
        let differences = bounds.clone().filter(|bound| domain(bound).is_some());
        let unit = differences.fold(Number::ONE, |unit, bound| unit.gcd(bound.term.constant()));
        let mut lattice = Lattice {
            graph: Graph::default(),
            denominator: unit.denominator(),
            domains: Vec::new(),
        };
        lattice.add_node(Domain::Int);
        lattice.add_node(Domain::Real);
        let limits = bounds.map(|bound| lattice.limit(bound, domain(bound)?));
        let misfits = limits.fold(Misfits::default(), |Misfits { count, among }, limit| Misfits {
            count: count
                + usize::from(limit.is_none_or(|limit| limit.unsigned_abs() >= LARGEST_CONSTANT)),
            among: among + 1,
        });
        (lattice, misfits)
    }

    /// By node.
    pub fn domains(&self) -> &[Domain] {
        &self.domains
    }

    pub fn add_node(&mut self, domain: Domain) -> u32 {
        self.domains.push(domain);
        let is_zero = self.domains.len() <= 2;
        self.graph.add_node(if is_zero { 0 } else { self.graph.potential(zero_of(domain)) })
    }

    /// Adds a canonical bound on `nodes` if it fits the graph, and says whether it does.
    pub fn add_bound(&mut self, bound: &Bound, nodes: &[u32]) -> bool {
        let domain = self.domains[nodes[0] as usize];
        let has_shape =
            is_difference(bound) && nodes.iter().all(|&node| self.domains[node as usize] == domain);
        let limit = self
            .limit(bound, domain)
            .filter(|limit| has_shape && limit.unsigned_abs() < LARGEST_DERIVED);
        let Some(limit) = limit else { return false };
        let weight = if domain == Domain::Int {
            limit
        } else {
            (limit << FINE_BITS) - Weight::from(bound.strict)
        };
        self.graph.add_constraint(Edge {
            ends: [nodes[0], nodes.get(1).copied().unwrap_or(zero_of(domain))],
            weight,
        });
        true
    }

    /// A constraint of the graph, as it was added.
    pub fn row(&self, constraint: usize) -> Row {
        let Edge { ends, weight } = self.graph.constraint(constraint);
        let sum = ends
            .into_iter()
            .zip([1, -1])
            .filter(|&(node, _)| node > 1)
            .map(|(node, sign)| (node, sign.into()))
            .collect();
        if self.domains[ends[0] as usize] == Domain::Int {
            return Row { sum, limit: Number::from_i128(weight), strict: false };
        }
        Row {
            sum,
            limit: Number::from_i128((weight + 1) >> FINE_BITS) / &self.denominator,
            strict: weight & 1 == 1,
        }
    }

    /// A node's value, without the small gaps that strict bounds need.
    pub fn rough_value(&self, node: u32) -> Number {
        let domain = self.domains[node as usize];
        let relative = self.graph.potential(node) - self.graph.potential(zero_of(domain));
        match domain {
            Domain::Int => Number::from_i128(relative),
            Domain::Real => {
                Number::from_i128((relative + (1 << (FINE_BITS - 1))) >> FINE_BITS)
                    / &self.denominator
            }
        }
    }

    /// By node. Strict bounds get the widest gap, among the powers of two, that fits all edges.
    pub fn values(&self) -> Vec<Number> {
        let relative = |node: u32| {
            self.graph.potential(node) - self.graph.potential(zero_of(self.domains[node as usize]))
        };
        let coarsened = |fine: Weight, bits: u32| {
            let whole = (fine + (1 << (FINE_BITS - 1))) >> FINE_BITS;
            (whole << bits) + (fine - (whole << FINE_BITS))
        };
        let fits = |&bits: &u32| {
            let mut real_edges = self
                .graph
                .asserted_edges()
                .filter(|edge| self.domains[edge.ends[0] as usize] == Domain::Real);
            real_edges.all(|Edge { ends: [x, y], weight }| {
                coarsened(relative(x), bits) - coarsened(relative(y), bits)
                    <= coarsened(weight, bits)
            })
        };
        let bits = (0..FINE_BITS).find(fits).unwrap_or(FINE_BITS);
        let scale = &self.denominator * Number::from_i128(1 << bits);
        let value = |(node, domain): (u32, &Domain)| match domain {
            Domain::Int => Number::from_i128(relative(node)),
            Domain::Real => Number::from_i128(coarsened(relative(node), bits)) / &scale,
        };
        (0..).zip(&self.domains).map(value).collect()
    }

    /// The bound's limit in whole units of its domain.
    fn limit(&self, bound: &Bound, domain: Domain) -> Option<Weight> {
        let limit = -bound.term.constant();
        if domain == Domain::Int { limit } else { limit * &self.denominator }.to_i128()
    }
}

//! Difference constraints over the integers and the reals, as whole-number weights in one graph.
//!
//! Each domain has its own zero node, and no edge joins the two. A real constant is counted in
//! units of 1 / (denominator · 2³²), and a strict bound is one unit tighter. That is exact: a
//! cycle has fewer than 2³² edges, so the strict ones cannot outweigh the least real difference.

use super::difference::{Edge, Graph, Weight};
use crate::logic::{Bound, Domain, Number};

const FINE_BITS: u32 = 32;
/// For the input's bounds. Those derived from them are at most a path's length larger. A potential
/// moves by at most one weight for each edge visited, so it cannot overflow.
const LARGEST_CONSTANT: u128 = 1 << 40;

pub(super) struct Lattice {
    pub graph: Graph,
    /// A multiple of every real constant's denominator.
    denominator: Number,
    /// By node; the first two are the zeros.
    domains: Vec<Domain>,
}

fn zero_of(domain: Domain) -> u32 {
    u32::from(domain == Domain::Real)
}

impl Lattice {
    /// A graph for these canonical bounds, if all of them are difference constraints.
    pub fn fitting<'a>(
        bounds: impl Iterator<Item = &'a Bound> + Clone,
        domains: &[Domain],
    ) -> Option<Lattice> {
        let unit = bounds.clone().fold(Number::ONE, |unit, bound| unit.gcd(bound.term.constant()));
        let mut lattice = Lattice {
            graph: Graph::default(),
            denominator: unit.denominator(),
            domains: Vec::new(),
        };
        lattice.add_node(Domain::Int);
        lattice.add_node(Domain::Real);
        let mut fits = bounds.map(|bound| {
            let domain = domains[bound.variables().next()?.var.index()];
            lattice
                .limit(bound, domain)
                .filter(|_| bound.variables().all(|shifted| domains[shifted.var.index()] == domain))
        });
        fits.all(|limit| limit.is_some_and(|limit| limit.unsigned_abs() < LARGEST_CONSTANT))
            .then_some(lattice)
    }

    pub fn add_node(&mut self, domain: Domain) -> u32 {
        self.domains.push(domain);
        let is_zero = self.domains.len() <= 2;
        self.graph.add_node(if is_zero { 0 } else { self.graph.potential(zero_of(domain)) })
    }

    /// Adds a canonical bound on `nodes`, which must be of the kind that the graph was made for.
    pub fn add_bound(&mut self, bound: &Bound, nodes: &[u32]) {
        let domain = self.domains[nodes[0] as usize];
        let limit = self.limit(bound, domain).expect("a difference constraint");
        let weight = if domain == Domain::Int {
            limit
        } else {
            (limit << FINE_BITS) - Weight::from(bound.strict)
        };
        self.graph.add_constraint(Edge {
            ends: [nodes[0], nodes.get(1).copied().unwrap_or(zero_of(domain))],
            weight,
        });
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

    /// The bound's limit in whole units of its domain, if it is a difference constraint.
    fn limit(&self, bound: &Bound, domain: Domain) -> Option<Weight> {
        match bound.term.summands() {
            [_] => {}
            [(_, first), (_, second)] if (first + second).is_zero() => {}
            _ => return None,
        }
        let limit = -bound.term.constant();
        if domain == Domain::Int { limit } else { limit * &self.denominator }.to_i128()
    }
}

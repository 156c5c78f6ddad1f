//! Literals of the step relation that its binary clauses make equivalent, as `G (p <-> a & b)` does
//! for `p` and the conjunction. An unrolling gives each such class one variable.

use hashbrown::HashMap;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::Step;
use crate::search::Lit;

impl Step {
    /// By variable: the least literal that is equivalent to its positive one in truthful runs.
    pub(super) fn representatives(&self) -> &[Lit] {
        self.representatives.get_or_init(|| {
            let lits: Vec<Lit> = self.variables().flat_map(|lit| [lit, !lit]).collect();
            let mut implications = DiGraph::<(), ()>::with_capacity(lits.len(), 0);
            lits.iter().for_each(|_| _ = implications.add_node(()));
            let node = |lit: Lit| NodeIndex::new(lit.index());
            for [one, other] in self.binary_clauses(&lits) {
                implications
                    .extend_with_edges([(node(!one), node(other)), (node(!other), node(one))]);
            }
            let mut representatives: Vec<Lit> = self.variables().collect();
            for class in kosaraju_scc(&implications).iter().filter(|class| class.len() > 1) {
                let members = class.iter().map(|member| lits[member.index()]);
                let Some(least) = members.clone().min().filter(|least| least.is_positive()) else {
                    continue;
                };
                members.for_each(|lit| {
                    representatives[lit.var().index()] = least.signed(lit.is_positive())
                });
            }
            representatives
        })
    }

    fn binary_clauses(&self, guards: &[Lit]) -> Vec<[Lit; 2]> {
        let mut clauses = Vec::new();
        for &guard in guards {
            clauses.extend(self.needs(guard).filter_map(|options| match *options {
                [one, other] if guard == Lit::TRUE => Some([one, other]),
                [only] if guard != Lit::TRUE => Some([!guard, only]),
                _ => None,
            }));
        }
        // Of a formula about one instant and its negation, exactly one is passed on.
        let mut passing: HashMap<Lit, Lit> = HashMap::new();
        for obligation in self.obligations.iter().filter(|obligation| obligation.next != Lit::FALSE)
        {
            if let Some(&opposite) = passing.get(&!obligation.now) {
                clauses.extend([[obligation.next, opposite], [!obligation.next, !opposite]]);
            }
            passing.insert(obligation.now, obligation.next);
        }
        clauses
    }
}

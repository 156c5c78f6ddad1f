//! One edge at a time: a solver that holds a single copy of the step relation.
//!
//! Every edge found has a letter whose constraints can hold together, and a target that is not
//! known to be dead.

use bit_set::BitSet;

use super::run::Unfulfilled;
use super::{DeadStates, Edge, Role, Step};
use crate::constraints::Reasoner;
use crate::search::{Budget, Lit, Query, Stop};

/// Shrinking a core ends after this many obligations in a row prove necessary.
const SHRINK_PATIENCE: usize = 3;

pub(crate) struct Successors<'a> {
    pub step: &'a Step,
    pub dead: &'a DeadStates,
    reasoner: Reasoner,
    /// By variable of the step relation.
    lits: Vec<Lit>,
    dead_known: usize,
    /// Passing on no obligation, then putting off no eventuality.
    idle: Vec<Lit>,
    assumed: Vec<Lit>,
    preferred: Vec<Lit>,
    needs: Vec<Lit>,
    /// By literal of the step relation: whether the edge being read needs it.
    needed: Vec<bool>,
}

/// What an edge must do besides leaving its state.
#[derive(Clone, Copy, Default)]
pub(crate) struct Terms<'a> {
    pub assumed: Option<Lit>,
    pub one_of: Option<&'a [Lit]>,
}

impl<'a> Successors<'a> {
    pub fn new(
        step: &'a Step,
        dead: &'a DeadStates,
        budget: &mut Budget,
    ) -> Result<Successors<'a>, Stop> {
        let mut reasoner = Reasoner::for_bounds(step.circuit.bounds(), step.circuit.domains());
        let lit_of = |role: &Role| match role {
            Role::Bound(bound) => reasoner.literal((**bound).clone()),
            _ => reasoner.solver.new_lit(),
        };
        let lits = std::iter::once(Lit::TRUE).chain(step.roles[1..].iter().map(lit_of)).collect();
        let needed = vec![false; 2 * step.roles.len()];
        let mut this = Successors {
            step,
            dead,
            reasoner,
            lits,
            dead_known: 0,
            idle: Vec::new(),
            assumed: Vec::new(),
            preferred: Vec::new(),
            needs: Vec::new(),
            needed,
        };
        for lit in step.variables() {
            this.add_clause([!this.lit(lit), !this.lit(step.opposites[lit.var().index()])]);
            for guard in [lit, !lit] {
                this.add_rules(guard);
            }
            this.reasoner.solver.settle(budget)?;
        }
        let unwanted = step
            .obligations
            .iter()
            .map(|obligation| obligation.next)
            .chain(step.pending.iter().copied());
        this.idle = unwanted.filter(|&lit| lit != Lit::FALSE).map(|lit| !this.lit(lit)).collect();
        Ok(this)
    }

    fn add_rules(&mut self, guard: Lit) {
        if matches!(self.step.role(guard), Role::Bound(_)) && self.step.mentioned[guard.index()] {
            self.reasoner.rely_on(self.lit(guard));
        }
        for options in self.step.needs(guard) {
            let clause = options.iter().copied().chain([!guard]);
            self.reasoner.solver.add_clause(
                clause.map(|lit| self.lits[lit.var().index()].signed(lit.is_positive())),
            );
        }
    }

    /// This solver's literal for one of the step relation.
    pub fn lit(&self, lit: Lit) -> Lit {
        self.lits[lit.var().index()].signed(lit.is_positive())
    }

    /// A literal to guard clauses with, and to assume where they should apply.
    pub fn new_switch(&mut self) -> Lit {
        self.reasoner.solver.new_passive_lit()
    }

    pub fn add_clause(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.reasoner.solver.add_clause(lits);
    }

    /// The clause that says: the target lacks one of these obligations.
    pub fn avoiding(&self, obligations: &BitSet) -> Vec<Lit> {
        obligations.iter().map(|number| !self.lit(self.step.obligations[number].next)).collect()
    }

    /// The clause that says: the edge passes on less, or puts off less, than these.
    pub fn improving_on(&self, target: &BitSet, pending: &BitSet) -> Vec<Lit> {
        let mut clause = self.avoiding(target);
        clause.extend(pending.iter().map(|eventuality| self.fulfilling(eventuality)));
        clause
    }

    /// The literal that says: this eventuality is not put off.
    pub fn fulfilling(&self, eventuality: usize) -> Lit {
        !self.lit(self.step.pending[eventuality])
    }

    /// An edge from `state` that fulfils as much of `wanted`, and passes on as little, as it can.
    pub(super) fn find(
        &mut self,
        state: &BitSet,
        terms: Terms<'_>,
        wanted: &Unfulfilled,
        budget: &mut Budget,
    ) -> Result<Option<Edge>, Stop> {
        let mut preferred = std::mem::take(&mut self.preferred);
        preferred.clear();
        match wanted.set() {
            Some(wanted) => {
                preferred.extend(wanted.iter().map(|eventuality| self.fulfilling(eventuality)))
            }
            None => preferred.extend(
                (0..self.step.pending.len()).map(|eventuality| self.fulfilling(eventuality)),
            ),
        }
        preferred.extend(&self.idle);
        let found = self.solve(state, terms, &preferred, budget);
        self.preferred = preferred;
        found?.then(|| self.read_edge(state, budget)).transpose()
    }

    /// Edges from `state` that between them cover all others, if propositions are ignored.
    pub fn all_constraint_sets(
        &mut self,
        state: &BitSet,
        budget: &mut Budget,
    ) -> Result<Vec<Edge>, Stop> {
        let (switch, mut edges) = (self.new_switch(), Vec::new());
        while let Some(edge) = self.find(
            state,
            Terms { assumed: Some(switch), one_of: None },
            &Unfulfilled::default(),
            budget,
        )? {
            let mut clause = self.improving_on(&edge.target, &edge.pending);
            let constraints =
                edge.letter.iter().filter(|&&lit| matches!(self.step.role(lit), Role::Bound(_)));
            clause.extend(constraints.map(|&lit| !self.lit(lit)).chain([!switch]));
            self.add_clause(clause);
            edges.push(edge);
        }
        self.add_clause([!switch]);
        Ok(edges)
    }

    pub fn exists(
        &mut self,
        state: &BitSet,
        terms: Terms<'_>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        self.solve(state, terms, &[], budget)
    }

    /// After a search from `state` without an edge: the obligations that were enough for that.
    pub fn core(&self, state: &BitSet) -> BitSet {
        let mut failed = self.reasoner.solver.failed_assumptions().to_vec();
        failed.sort_unstable();
        state
            .iter()
            .filter(|&number| {
                failed.binary_search(&self.lit(self.step.obligations[number].now)).is_ok()
            })
            .collect()
    }

    /// After a search without an edge: whether `assumed` had a part in that.
    pub fn blames(&self, assumed: Lit) -> bool {
        self.reasoner.solver.failed_assumptions().contains(&assumed)
    }

    /// Drops obligations from `core` for as long as `has_edge` stays false.
    pub fn shrink(
        &mut self,
        mut core: BitSet,
        mut has_edge: impl FnMut(&mut Self, &BitSet) -> Result<bool, Stop>,
    ) -> Result<BitSet, Stop> {
        let mut failures = 0;
        for number in core.iter().collect::<Vec<_>>() {
            if failures == SHRINK_PATIENCE || core.count() == 1 {
                break;
            } else if !core.remove(number) {
                continue;
            } else if has_edge(self, &core)? {
                core.insert(number);
                failures += 1;
            } else {
                core = self.core(&core);
                failures = 0;
            }
        }
        Ok(core)
    }

    /// After a search from `state` failed for its obligations alone: records that it is dead.
    pub fn block(&mut self, state: &BitSet, budget: &mut Budget) -> Result<(), Stop> {
        let core = self
            .shrink(self.core(state), |this, core| this.exists(core, Terms::default(), budget))?;
        self.dead.add([core], None);
        Ok(())
    }

    fn solve(
        &mut self,
        state: &BitSet,
        terms: Terms<'_>,
        preferred: &[Lit],
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        for core in self.dead.since(self.dead_known) {
            self.dead_known += 1;
            self.add_clause(self.avoiding(&core));
            let now: Vec<Lit> =
                core.iter().map(|number| !self.lit(self.step.obligations[number].now)).collect();
            self.add_clause(now);
        }
        let mut assumed = std::mem::take(&mut self.assumed);
        assumed.clear();
        assumed.extend(terms.assumed);
        assumed.extend(state.iter().map(|number| self.lit(self.step.obligations[number].now)));
        let found = self
            .reasoner
            .solver
            .solve(Query { assumed: &assumed, one_of: terms.one_of, preferred }, budget);
        self.assumed = assumed;
        budget.spend(20 + preferred.len() / 8)?;
        found
    }

    /// The part of the model that the obligations of `state` and the invariants need.
    fn read_edge(&mut self, state: &BitSet, budget: &mut Budget) -> Result<Edge, Stop> {
        let step = self.step;
        let mut needs = std::mem::take(&mut self.needs);
        needs.clear();
        needs.extend(state.iter().map(|number| step.obligations[number].now).chain([Lit::TRUE]));
        needs.iter().for_each(|lit| self.needed[lit.index()] = true);
        let (mut visited, mut work) = (0, 0);
        while let Some(&guard) = needs.get(visited) {
            visited += 1;
            for options in step.needs(guard) {
                work += 1;
                if !options.iter().any(|lit| self.needed[lit.index()]) {
                    let holds = |&&lit: &&Lit| self.reasoner.solver.holds(self.lit(lit));
                    let option =
                        *options.iter().find(holds).expect("the model satisfies every clause");
                    self.needed[option.index()] = true;
                    needs.push(option);
                }
            }
        }
        let (mut pending, mut target) =
            (BitSet::new(), BitSet::with_capacity(step.obligations.len()));
        needs.retain(|&lit| {
            self.needed[lit.index()] = false;
            match step.role(lit) {
                Role::Prop(_) | Role::Bound(_) => return true,
                Role::Next(number) => _ = target.insert(*number),
                Role::Pending(number) => _ = pending.insert(*number),
                Role::Inner => {}
            }
            false
        });
        let edge = Edge { letter: needs[..].into(), pending, target };
        self.needs = needs;
        budget.spend(visited + work)?;
        Ok(edge)
    }
}

//! The one part that is not linear: what a stretch adds in all is its change times its count.
//!
//! For each change that is known to be of use, the product is bounded by its tangent planes, which
//! makes it exact there (Cimatti, Griggio, Irfan, Roveri and Sebastiani, "Incremental linearization
//! for satisfiability and verification modulo nonlinear arithmetic").

use std::collections::BTreeSet;

use crate::automaton::Step;
use crate::constraints::Reasoner;
use crate::logic::{Bound, Number, Term, VarId};
use crate::search::{Budget, Lit, Stop};

/// How many changes of one variable are taken from the formula, and how many more each slot earns.
const STATED_CHANGES: usize = 8;
const CHANGES_PER_SLOT: usize = 2;

/// Where `applies` holds, each total must be `change` times its count, which is not negative.
pub(super) struct Product {
    pub var: VarId,
    pub applies: Lit,
    pub change: Term,
    /// Whether `change` is a difference of values, and not just a name for the ratio.
    pub is_observed: bool,
    /// Pairs of a total and a count.
    pub totals: Vec<(Term, Term)>,
}

/// By variable: the changes that are known to be of use.
#[derive(Clone, Debug)]
pub(super) struct Changes(Vec<Vec<Number>>);

/// Each product has a literal for each known change so far, which says that it is the change.
#[derive(Default)]
pub(super) struct Products(Vec<(Product, Vec<Lit>)>);

impl Changes {
    /// 0, and the offsets in bounds such as `X x <= x + 3`.
    pub fn stated_in(step: &Step) -> Changes {
        let mut stated = vec![BTreeSet::from([Number::ZERO]); step.circuit.domains().len()];
        for bound in step
            .variables()
            .flat_map(|lit| [lit, !lit])
            .filter(|&lit| step.mentions(lit))
            .filter_map(|lit| step.constraint(lit))
        {
            if let [(earlier, one), (later, other)] = bound.term.summands()
                && (earlier.var, earlier.shift + 1) == (later.var, later.shift)
                && (one + other).is_zero()
            {
                stated[earlier.var.index()].insert(bound.term.constant() / one);
            }
        }
        let smallest = |changes: BTreeSet<Number>| {
            let mut changes = Vec::from_iter(changes);
            changes.sort_by_key(Number::abs);
            changes.truncate(STATED_CHANGES);
            changes
        };
        Changes(stated.into_iter().map(smallest).collect())
    }

    /// Takes up what a sketch with so many `slots` suggests.
    pub fn learn(&mut self, suggested: Vec<(VarId, Number)>, slots: usize) {
        for (var, change) in suggested {
            let known = &mut self.0[var.index()];
            if !known.contains(&change) && known.len() < STATED_CHANGES + CHANGES_PER_SLOT * slots {
                known.push(change);
            }
        }
    }
}

impl Products {
    pub fn add(&mut self, product: Product) {
        self.0.push((product, Vec::new()));
    }

    /// A literal to assume for every change to be a known one.
    pub fn exactness(
        &mut self,
        changes: &Changes,
        reasoner: &mut Reasoner,
        budget: &mut Budget,
    ) -> Result<Lit, Stop> {
        let exact = reasoner.solver.new_passive_lit();
        for (product, choices) in &mut self.0 {
            for change in &changes.0[product.var.index()][choices.len()..] {
                choices.push(product.tangents(change, reasoner));
                budget.spend(600 * product.totals.len())?;
            }
            reasoner
                .solver
                .add_clause([!exact, !product.applies].into_iter().chain(choices.iter().copied()));
        }
        Ok(exact)
    }

    /// The changes whose products the model just found has wrong.
    pub fn mistaken(&self, reasoner: &Reasoner) -> Vec<(VarId, Number)> {
        let values = reasoner.values();
        let value = |term: &Term| term.value(|unknown| values.of(unknown));
        let applying = self.0.iter().filter(|(product, _)| reasoner.solver.holds(product.applies));
        let mistake = |(product, _): &(Product, Vec<Lit>)| {
            let (total, count) = &product.totals[0];
            let change = match value(total) / value(count) {
                _ if product.is_observed => value(&product.change),
                ratio if reasoner.is_integer(product.var) => ratio.floor(),
                ratio => ratio,
            };
            let is_right =
                product.totals.iter().all(|(total, count)| value(total) == &change * value(count));
            (!is_right).then_some((product.var, change))
        };
        applying.filter_map(mistake).collect()
    }
}

impl Product {
    /// Bounds the totals from either side of `change`, and gives a literal for being exactly there.
    fn tangents(&self, change: &Number, reasoner: &mut Reasoner) -> Lit {
        let chosen = reasoner.solver.new_lit();
        reasoner.solver.add_clause([!chosen, self.applies]);
        for sign in [Number::ONE, -Number::ONE] {
            let excess = self.change.minus(&Term::of_constant(change.clone()));
            let within = reasoner.exact(Bound::at_most_zero(excess.scaled(&sign)));
            reasoner.solver.add_clause([!chosen, within]);
            for (total, count) in &self.totals {
                let follows =
                    reasoner.demand(Bound::at_most_zero(total.plus(&-change, count).scaled(&sign)));
                reasoner.solver.add_clause([!self.applies, !within, follows]);
            }
        }
        chosen
    }
}

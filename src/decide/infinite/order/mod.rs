//! A complete proof method for formulas that only compare variables and constants (Demri and
//! D'Souza, "An automata-theoretic approach to constraint LTL").
//!
//! With every comparison as a predicate, a state knows the whole order of the values that it
//! shares with the one before. Over the reals, every accepted word then has values. Over the
//! integers it must also avoid squeezing a chain, and it must respect the finite gaps between
//! constants, which are filled in with further constants until the proof succeeds or none is left.

mod chains;
mod relation;

use std::collections::{BTreeMap, BTreeSet};

use super::abstraction::Abstraction;
use crate::automaton::{DeadStates, Fate, Liveness, Step, Successors};
use crate::decide::Outcome;
use crate::decide::problem::Problem;
use crate::logic::{Bound, Number, Shifted, Term, VarId};
use crate::search::{Budget, Stop};

/// The variables and constants of one domain.
#[derive(Clone, Default)]
struct Sort {
    vars: BTreeSet<VarId>,
    constants: BTreeSet<Number>,
}

#[derive(Clone)]
pub(in crate::decide) struct Order {
    /// By whether they are the integers.
    sorts: BTreeMap<bool, Sort>,
}

impl Order {
    /// `None` unless every bound is a comparison within one domain.
    pub fn of(step: &Step) -> Option<Order> {
        let mut sorts: BTreeMap<bool, Sort> = BTreeMap::new();
        for bound in step.bounds() {
            let mut domains = bound.variables().map(|shifted| step.circuit.is_integer(shifted.var));
            let integral = domains.next()?;
            if !bound.is_comparison(integral) || domains.any(|other| other != integral) {
                return None;
            }
            let sort = sorts.entry(integral).or_default();
            sort.vars.extend(bound.variables().map(|shifted| shifted.var));
            if bound.term.summands().len() == 1 {
                let constant = -bound.term.constant();
                sort.constants.extend(
                    integral.then(|| &constant + Number::ONE).into_iter().chain([constant]),
                );
            }
        }
        Some(Order { sorts })
    }

    /// Whether every satisfiable formula has a drifting or a converging lasso. With both domains,
    /// one may need to drift while the other converges.
    pub fn is_decided_completely(&self) -> bool {
        self.sorts.len() == 1
    }

    /// UNSAT, or `None` if the formula is satisfiable.
    pub fn refute(
        mut self,
        problem: &Problem<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Outcome>, Stop> {
        // The formula's own comparisons give far fewer states, and often suffice.
        let mut complete = false;
        loop {
            let mut abstraction = Abstraction::new(&problem.step, problem.root);
            if complete {
                self.add_comparisons(&mut abstraction, budget)?;
            }
            let (step, dead) = (abstraction.step(), DeadStates::default());
            if let Fate::Dead(_) =
                Liveness::new(&step, &dead, budget)?.fate(&step.initial, budget)?
            {
                return Ok(Some(Outcome::Unsat));
            }
            if let Some(integers) = self.sorts.get(&true) {
                let shared = shared_unknowns(integers, abstraction.window);
                if !chains::has_roomy_loop(
                    &mut Successors::new(&step, &dead, budget)?,
                    &shared,
                    budget,
                )? {
                    return Ok(Some(Outcome::Unsat));
                }
            }
            if complete
                && !self
                    .sorts
                    .get_mut(&true)
                    .is_some_and(|integers| halve_gaps(&mut integers.constants))
            {
                return Ok(None);
            }
            complete = true;
        }
    }

    fn add_comparisons(
        &self,
        abstraction: &mut Abstraction,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for sort in self.sorts.values() {
            let unknowns = shared_unknowns(sort, abstraction.window).into_iter();
            let terms: Vec<Term> =
                unknowns.map(|shifted| Term::of_variable(shifted.var, shifted.shift)).collect();
            let constants: Vec<Term> =
                sort.constants.iter().cloned().map(Term::of_constant).collect();
            for (position, term) in terms.iter().enumerate() {
                for other in terms[..position].iter().chain(&constants) {
                    abstraction.add_predicate(&Bound::at_most_zero(term.minus(other)));
                    abstraction.add_predicate(&Bound::below_zero(term.minus(other)));
                    budget.spend(2000)?;
                }
            }
        }
        Ok(())
    }
}

/// The values that a letter shares with the one before.
fn shared_unknowns(sort: &Sort, (earliest, latest): (i32, i32)) -> Vec<Shifted> {
    sort.vars
        .iter()
        .flat_map(|&var| (earliest..latest).map(move |shift| Shifted { var, shift }))
        .collect()
}

/// Adds an integer in the middle of each gap, and says whether there was one.
fn halve_gaps(constants: &mut BTreeSet<Number>) -> bool {
    let known = constants.len();
    let neighbours = constants.iter().zip(constants.iter().skip(1));
    let middles: Vec<Number> =
        neighbours.map(|(low, high)| ((low + high) / Number::from(2)).floor()).collect();
    constants.extend(middles);
    constants.len() > known
}

//! Reachable states that have no next one.
//!
//! "No next state" hides a universal quantifier. So a candidate is taken from outside the regions
//! that are known to go on; if it has a successor after all, that step gives one more region.

use hashbrown::HashSet;

use super::oracle::{Oracle, Status, Traces};
use super::region::region;
use super::{FindingKind, Flaw, Obstacle, Review};
use crate::decide::Reason;
use crate::logic::{Atom, FormulaId, Formulas, Relation, Structure, Symbol, Term, Unary};
use crate::witness::Witness;

pub(super) fn dead_ends(oracle: &mut Oracle<'_>, structure: &Structure, review: &mut Review) {
    let obstacle = search(oracle, structure, &mut review.flaws).err();
    review
        .open
        .extend(obstacle.map(|obstacle| (Flaw::new(FindingKind::DeadEnd, [], []), obstacle)));
}

/// Finds one dead end of a system, or one in each state of a Kripke structure.
fn search(
    oracle: &mut Oracle<'_>,
    structure: &Structure,
    flaws: &mut Vec<Flaw>,
) -> Result<(), Obstacle> {
    let (inputs, states): (HashSet<Symbol>, _) = match structure {
        Structure::System(system) if system.goes_on => return Ok(()),
        Structure::System(system) => (system.inputs.iter().copied().collect(), &[][..]),
        Structure::Kripke(kripke) => (HashSet::new(), &kripke.states[..]),
    };
    let formulas = &mut oracle.formulas;
    let ((_, rule), [paths, _]) =
        (structure.start_and_rule(formulas), structure.paths_and_runs(formulas));
    let span = formulas.span(rule);
    // A term that looks further binds the next state by more than the last one shows.
    if span.ahead > 1 {
        return Err(Obstacle::Search(Reason::Undecided));
    }
    let (steps, goes_on) = (formulas.unary(Unary::Always, rule), formulas.lasts(1));
    let (step, mut candidates) = (formulas.all([steps, goes_on]), formulas.last_instant());
    // Until some state is seen to be stuck, there is no need to ask which can be reached.
    let mut must_be_reached = false;
    for _ in 0..oracle.effort {
        let (context, goal) = match must_be_reached {
            true => (paths, oracle.formulas.unary(Unary::Eventually, candidates)),
            false => (rule, candidates),
        };
        let Some(path) = witness(oracle.ask_both(Traces::Paths, context, goal))? else {
            return Ok(());
        };
        let state = last_state(&mut oracle.formulas, &path, span.back, &inputs);
        let settled = match witness(oracle.ask_both(Traces::Paths, step, state))? {
            Some(step) => region(&mut oracle.formulas, rule, &step, &inputs)
                .ok_or(Obstacle::Search(Reason::Undecided))?,
            None if !std::mem::replace(&mut must_be_reached, true) => continue,
            None => {
                let formulas = &mut oracle.formulas;
                let is_here = |name| {
                    path.holds(formulas.symbols.prop_name(name), path.length() - 1) == Some(true)
                };
                let here = states
                    .iter()
                    .find(|state| is_here(state.name))
                    .map(|state| formulas.prop(state.name));
                flaws.push(Flaw {
                    path: Some(Box::new(path)),
                    ..Flaw::new(FindingKind::DeadEnd, [], Vec::from_iter(here))
                });
                let Some(here) = here else { return Ok(()) };
                here
            }
        };
        let outside = oracle.formulas.not(settled);
        candidates = oracle.formulas.all([candidates, outside]);
    }
    oracle.wants_more = true;
    Err(Obstacle::Effort)
}

fn witness(status: Status) -> Result<Option<Witness>, Obstacle> {
    match status {
        Status::Possible(witness) => Ok(Some((*witness).clone())),
        Status::Impossible => Ok(None),
        Status::Open(reason) => Err(Obstacle::Search(reason)),
    }
}

/// That the state is the last one of `path`, with the same values for `back` instants before it.
fn last_state(
    formulas: &mut Formulas,
    path: &Witness,
    back: u32,
    inputs: &HashSet<Symbol>,
) -> FormulaId {
    let (last, mut facts) = (path.length() - 1, Vec::new());
    for prop in formulas.symbols.props().filter(|&prop| !inputs.contains(&Symbol::Prop(prop))) {
        let (holds, fact) =
            (path.holds(formulas.symbols.prop_name(prop), last), formulas.prop(prop));
        facts.push(if holds == Some(true) { fact } else { formulas.not(fact) });
    }
    let vars: Vec<_> =
        formulas.symbols.vars().filter(|&var| !inputs.contains(&Symbol::Var(var))).collect();
    for var in vars {
        for shift in -(back as i32)..=0 {
            let value = path.value(formulas.symbols.var_name(var), last as i64 + i64::from(shift));
            let term = value.map(|value| Term::of_variable(var, shift).with_constant(-value));
            facts.extend(term.map(|term| formulas.constraint(Atom::new(term, Relation::Eq))));
        }
    }
    formulas.all(facts)
}

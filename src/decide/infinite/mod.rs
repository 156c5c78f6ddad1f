//! The infinite question. Without arithmetic it is the emptiness of the automaton. With it, the
//! question is undecidable, and searches for a witness race with searches for a proof that none exists.

mod abstraction;
mod growth;
mod lasso;
mod order;
mod rates;

pub(super) use lasso::search_lasso;
pub(super) use order::Order;

use super::induction::Induction;
use super::paths::Paths;
use super::prefix::refute_prefix;
use super::problem::{Input, Problem, Trusted};
use super::{Outcome, acceleration, emptiness};
use crate::automaton::Lasso;
use crate::induction::Scope;
use crate::logic::{Number, Reading};
use crate::search::Entrant;
use crate::witness::{Rows, Shape, Witness};

/// The largest K that can be asked for directly.
const FARTHEST_INSTANT: usize = 10_000_000;

pub(super) fn decide(input: Input<'_>) -> Outcome {
    let problem = &input.problem(input.circuit(), Reading::Infinite);
    let induction = Induction::new(problem, None, Scope::Liveness);
    input.race(entrants(problem, &induction, Trusted::Either))
}

/// The searches that can give a verdict that is `trusted`. They may give the other too.
pub(super) fn entrants<'a>(
    problem: &'a Problem<'a>,
    induction: &'a Induction<'a>,
    trusted: Trusted,
) -> Vec<Entrant<'a, Outcome>> {
    if !problem.step.has_constraints() {
        return without_arithmetic(problem);
    }
    let mut entrants = Vec::new();
    if trusted != Trusted::Refutation {
        entrants.extend([
            Entrant::new("repeating lasso", 3, |budget| search_lasso(problem, &[], None, budget)),
            Entrant::new("drifting lasso", 3, |budget| {
                search_lasso(problem, &[Number::ONE], None, budget)
            }),
            Entrant::new("recurrence", 1, |budget| rates::search_recurrences(problem, budget)),
        ]);
        entrants.extend(acceleration::infinite(problem));
    }
    if trusted == Trusted::Witness {
        return entrants;
    }
    let order = Order::of(&problem.step);
    if !order.as_ref().is_some_and(Order::is_decided_completely) {
        problem.input.settings.progress.note_may_not_end();
    }
    entrants.push(Entrant::new("growing K", 1, |budget| {
        let rest = Paths::new(problem, None, None, budget)?.grow_to(FARTHEST_INSTANT, budget)?;
        Ok(rest.is_none().then_some(Outcome::Unsat))
    }));
    entrants.extend(induction.entrants(None));
    entrants.extend(order.map(|order| {
        Entrant::new("order types", 1, move |budget| order.clone().refute(problem, budget))
    }));
    entrants
}

pub(super) fn without_arithmetic<'a>(problem: &'a Problem<'a>) -> Vec<Entrant<'a, Outcome>> {
    let [rlive, components] =
        emptiness::entrants(problem, |lasso| Some(trace_of(problem, &lasso).into()));
    let unrolled = Entrant::new("lasso", 2, |budget| search_lasso(problem, &[], None, budget));
    let longest_chain = problem.step.obligations.len();
    let prefix =
        Entrant::new("prefix", 1, move |budget| refute_prefix(problem, longest_chain, budget));
    vec![unrolled, rlive, components, prefix]
}

/// The trace of an accepted word that has no constraints.
pub(super) fn trace_of(problem: &Problem<'_>, lasso: &Lasso) -> Witness {
    let (input, length) = (problem.input, lasso.letters.len());
    let shape = Shape::Lasso { loop_start: lasso.loop_start, drift: Rows::new() };
    let word = input.word(length).with_letters(0, &lasso.letters, &problem.step);
    input.witness(shape, word, input.instants_read(0).start..length as i32, |_| Number::ZERO)
}

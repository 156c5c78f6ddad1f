//! Formulas with windows that were too long to be written out when they were read.
//!
//! On infinite and finite traces, counters stand in for the chains. The chains join the race once
//! about as much work has been done as it takes to build them. The partial and the bounded question
//! speak of each step of a chain, so there the chains are written out.

mod counters;
mod instants;
#[cfg(test)]
mod tests;

use super::finite::Endings;
use super::induction::Induction;
use super::problem::{Input, Problem, Trusted};
use super::{Outcome, Progress, Reason, Settings, infinite};
use crate::induction::Scope;
use crate::logic::{Circuit, NamedWindow, Question, Reading, Signal, lower_naming_windows};
use crate::search::{Budget, Entrant, Stop};
use crate::witness::Shape;
use counters::Delays;

const TICKS_PER_LINK: u64 = 5_000;
/// Of each search on the chains, which then get about half of the work.
const CHAIN_SHARE: u64 = 6;

pub(super) fn decide(input: Input<'_>, question: Question) -> Outcome {
    let Input { formulas, root, settings, .. } = input;
    let horizon = match question {
        Question::Infinite | Question::Finite => return race(input, question == Question::Finite),
        // An infinite trace answers the partial question too, and without arithmetic so does its lack.
        Question::Partial { .. } if formulas.chains_fit(root).is_err() => {
            return match race(input, false) {
                Outcome::Unsat if !formulas.atoms_of(root).is_empty() => {
                    Outcome::Unknown(Reason::WindowsTooLong)
                }
                outcome => outcome,
            };
        }
        Question::Partial { .. } => None,
        Question::Bounded { bound } => Some(bound),
    };
    let mut chained = formulas.clone();
    match chained.with_chains(root, horizon) {
        Ok(root) => super::unconfirmed(Input::new(&chained, root, settings), question),
        Err(_) => Outcome::Unknown(Reason::WindowsTooLong),
    }
}

fn race(input: Input<'_>, is_finite: bool) -> Outcome {
    // What the searches note of partial traces is not true of the formula as written.
    let settings = Settings { progress: Progress::default(), ..input.settings.clone() };
    let named = &Named::new(input, is_finite);
    let counted = named.with_counters(Input { settings: &settings, ..input });
    let inductions: Vec<Induction<'_>> =
        counted.iter().map(|(posed, _)| posed.induction()).collect();
    let entrants = || {
        let mut entrants = entrants_of(&counted, &inductions);
        entrants.insert(1, Entrant::new("instants", 3, |budget| named.refute(budget)));
        entrants
    };
    if input.formulas.chains_fit(input.root).is_err() {
        input.settings.progress.note_may_not_end();
        return input.race(entrants());
    }
    let mut first = entrants();
    first.push(until_spent(TICKS_PER_LINK * input.formulas.links(input.root, None)));
    match input.race(first) {
        Outcome::Unknown(Reason::Undecided) => {}
        outcome => return outcome,
    }
    let chained = if is_finite {
        Posed::Finite(Endings::new(input, |more| Reading::Finite { more }))
    } else {
        Posed::Infinite(input.problem(input.circuit(), Reading::Infinite))
    };
    let induction = chained.induction();
    let chains = chained.entrants(&induction, Trusted::Either).into_iter();
    input.race(chains.map(|entrant| entrant.with_share(CHAIN_SHARE)).chain(entrants()).collect())
}

fn entrants_of<'a>(
    counted: &'a [(Posed<'a>, Trusted)],
    inductions: &'a [Induction<'a>],
) -> Vec<Entrant<'a, Outcome>> {
    let each = counted.iter().zip(inductions);
    each.flat_map(|((posed, trusted), induction)| posed.entrants(induction, *trusted)).collect()
}

/// Ends a race without a verdict once the others have done so much work, or have all given up.
fn until_spent<'a>(ticks: u64) -> Entrant<'a, Outcome> {
    Entrant::new("none", 1, move |budget| {
        budget.wait_for_others(ticks).map(|()| Some(Outcome::Unknown(Reason::Undecided)))
    })
}

/// The formula on infinite words, with a fresh proposition for each window.
struct Named {
    circuit: Circuit,
    root: Signal,
    windows: Vec<NamedWindow>,
    /// If the question is about finite traces.
    more: Option<Signal>,
}

impl Named {
    fn new(input: Input<'_>, is_finite: bool) -> Named {
        let mut circuit = input.circuit();
        let more = is_finite.then(|| circuit.fresh_prop());
        let reading = more.map_or(Reading::Infinite, |more| Reading::Finite { more });
        let (root, windows) =
            lower_naming_windows(input.formulas, input.root, reading, &mut circuit);
        Named { circuit, root, windows, more }
    }

    /// Each statement of it with counters, and the verdicts on that which hold for the formula.
    fn with_counters<'a>(&self, input: Input<'a>) -> Vec<(Posed<'a>, Trusted)> {
        let posed = |delays| {
            let mut circuit = self.circuit.clone();
            let root = counters::with_definitions(&mut circuit, self.root, &self.windows, delays);
            match self.more {
                Some(more) => Posed::Finite(Endings::of(input, circuit, root, more)),
                None => Posed::Infinite(input.problem_of(circuit, root, &[])),
            }
        };
        vec![
            (posed(Delays::Merged), Trusted::Witness),
            (posed(Delays::Forgiven), Trusted::Refutation),
        ]
    }

    fn refute(&self, budget: &mut Budget) -> Result<Option<Outcome>, Stop> {
        let mut circuit = self.circuit.clone();
        let side_conditions = circuit.side_conditions();
        let ends = self.more.map_or(Signal::TRUE, |more| circuit.eventually(!more));
        let conjuncts = [self.root, circuit.always(side_conditions), ends];
        let root = circuit.and(conjuncts);
        Ok(instants::refutes(&circuit, root, &self.windows, budget)?.then_some(Outcome::Unsat))
    }
}

enum Posed<'a> {
    Infinite(Problem<'a>),
    Finite(Endings<'a>),
}

impl<'a> Posed<'a> {
    fn induction(&self) -> Induction<'_> {
        match self {
            Posed::Infinite(problem) => Induction::new(problem, None, Scope::Liveness),
            Posed::Finite(endings) => endings.induction(),
        }
    }

    fn entrants(
        &'a self,
        induction: &'a Induction<'a>,
        trusted: Trusted,
    ) -> Vec<Entrant<'a, Outcome>> {
        let entrants = match self {
            Posed::Infinite(problem) => infinite::entrants(problem, induction, trusted),
            Posed::Finite(endings) => endings.entrants(induction, &Shape::Finite, trusted),
        };
        entrants
            .into_iter()
            .map(|entrant| entrant.filter(move |outcome| trusted.admits(outcome)))
            .collect()
    }
}

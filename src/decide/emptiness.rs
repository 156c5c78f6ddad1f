//! The two searches that decide whether the automaton accepts any word.

use super::Outcome;
use super::problem::Problem;
use crate::automaton::{Fate, Lasso, Rlive, Successors, search_components};
use crate::search::Entrant;

/// They answer UNSAT for an empty automaton, and otherwise what `answer` makes of a lasso.
pub(super) fn entrants<'a>(
    problem: &'a Problem<'_>,
    answer: impl Fn(Lasso) -> Option<Outcome> + Copy + Send + 'a,
) -> [Entrant<'a, Outcome>; 2] {
    let Problem { step, dead, input, .. } = problem;
    let conclude = move |fate: Fate| {
        input.settings.progress.count("dead cores", dead.count());
        match fate {
            Fate::Live(lasso) => answer(lasso),
            Fate::Dead(_) => Some(Outcome::Unsat),
        }
    };
    [
        Entrant::new("rlive", 2, move |budget| {
            let mut rlive = Rlive::new(Successors::new(step, dead, budget)?);
            rlive.search(&step.initial, budget).map(conclude)
        }),
        Entrant::new("components", 1, move |budget| {
            let mut successors = Successors::new(step, dead, budget)?;
            search_components(&mut successors, &step.initial, budget).map(conclude)
        }),
    ]
}

//! The infinite question. Without arithmetic it is the emptiness of the automaton. With it, the
//! question is undecidable, and searches for a witness race with searches for a proof that none exists.

mod abstraction;
mod growth;
mod lasso;
mod ranking;
mod rates;
mod refinement;

pub(super) use lasso::search_lasso;
pub(super) use refinement::refine;

use super::partial::Paths;
use super::problem::{Input, Problem};
use super::{Outcome, emptiness};
use crate::automaton::Lasso;
use crate::logic::{Number, Reading};
use crate::search::Entrant;
use crate::witness::{Rows, Shape};

/// Instants are counted in 32 bits; memory runs out long before.
const FARTHEST_INSTANT: usize = 1 << 30;

pub(super) fn decide(input: Input<'_>) -> Outcome {
    let problem = &input.problem(input.circuit(), Reading::Infinite);
    if !problem.step.has_constraints() {
        return without_arithmetic(problem);
    }
    input.settings.progress.note_may_not_end();
    input.race(vec![
        Entrant::new("repeating lasso", 3, |budget| search_lasso(problem, &[], None, budget)),
        Entrant::new("drifting lasso", 2, |budget| {
            search_lasso(problem, &[Number::ONE], None, budget)
        }),
        Entrant::new("refinement", 2, |budget| refine(problem, budget)),
        Entrant::new("growing K", 1, |budget| {
            let rest =
                Paths::new(problem, None, None, budget)?.grow_to(FARTHEST_INSTANT, budget)?;
            Ok(rest.is_none().then_some(Outcome::Unsat))
        }),
        Entrant::new("recurrence", 1, |budget| rates::search_recurrences(problem, budget)),
    ])
}

pub(super) fn without_arithmetic(problem: &Problem<'_>) -> Outcome {
    let input = problem.input;
    let answer = |Lasso { letters, loop_start }| {
        let word = input.word(letters.len()).with_letters(0, &letters, &problem.step);
        let instants = input.instants_read(0).start..letters.len() as i32;
        Some(
            input
                .witness(Shape::Lasso { loop_start, drift: Rows::new() }, word, instants, |_| {
                    Number::ZERO
                })
                .into(),
        )
    };
    let [pursuit, components] = emptiness::entrants(problem, answer);
    let unrolled = Entrant::new("lasso", 2, |budget| search_lasso(problem, &[], None, budget));
    input.race(vec![unrolled, pursuit, components])
}

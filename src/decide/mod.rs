//! The decision procedures, one file or folder for each question, and the types of their answers.
//!
//! Each question is a race of searches over one automaton. Whichever answers, its witness goes
//! through the evaluator here before anyone sees it.

mod acceleration;
mod added_ties;
mod allowance;
mod answer;
mod audit;
mod bounded;
mod clocks;
mod core;
mod cycles;
mod emptiness;
pub(crate) mod explanation;
mod finite;
mod hazards;
mod induction;
mod infinite;
mod outcome;
mod partial;
mod paths;
mod prefix;
mod problem;
mod progress;
mod prove;
mod schedule;
mod search;
#[cfg(test)]
mod tests;
mod ties;
mod verdict;
mod windows;

pub(crate) use self::core::{Shrunk, minimal_core};
pub use answer::{Answer, Core, CorePart};
pub(crate) use answer::{Asked, Evaluation, Route};
pub use audit::FindingKind;
pub(crate) use audit::{
    Flaw, Obstacle, Review, Wanted, audit_model, audit_requirements, symbols_in,
};
pub(crate) use hazards::open_hazards;
pub use outcome::Reason;
pub(crate) use outcome::{Outcome, Settings};
pub use progress::Progress;
pub(crate) use prove::prove;
pub use search::Search;
pub use verdict::Verdict;

use crate::logic::{FormulaId, Formulas, Question};
use problem::Input;

/// Answers `question` about `root`. A witness has passed the evaluator.
pub(crate) fn satisfiable(
    formulas: &Formulas,
    root: FormulaId,
    question: Question,
    settings: &Settings,
) -> Outcome {
    let input = Input::new(formulas, root, settings);
    confirmed(input, unconfirmed(input, question))
}

fn unconfirmed(input: Input<'_>, question: Question) -> Outcome {
    match question {
        _ if input.formulas.has_windows_in(input.root) => windows::decide(input, question),
        Question::Infinite => infinite::decide(input),
        Question::Partial { bound, tail } => partial::decide(input, bound, tail),
        Question::Bounded { bound } => {
            clocks::decide(input, bound).unwrap_or_else(|| bounded::decide(input, bound))
        }
        Question::Finite => finite::decide(input),
    }
}

/// A shortest path, of at most `transitions` if given, that satisfies `root` as `Shape::Path` reads it.
pub(crate) fn shortest_path(
    formulas: &Formulas,
    root: FormulaId,
    transitions: Option<usize>,
    settings: &Settings,
) -> Outcome {
    let input = Input::new(formulas, root, settings);
    confirmed(input, finite::shortest_path(input, transitions))
}

/// As [`shortest_path`], but any path will do.
pub(crate) fn some_path(formulas: &Formulas, root: FormulaId, settings: &Settings) -> Outcome {
    let input = Input::new(formulas, root, settings);
    confirmed(input, finite::some_path(input))
}

fn confirmed(input: Input<'_>, outcome: Outcome) -> Outcome {
    let outcome = evaluated(input, outcome);
    if matches!(outcome, Outcome::Unknown(_)) {
        input.settings.progress.forget_decided_by();
    }
    outcome
}

fn evaluated(input: Input<'_>, outcome: Outcome) -> Outcome {
    let Outcome::Sat(witness) = &outcome else { return outcome };
    let limits = &input.settings.limits;
    match crate::witness::check(input.formulas, input.root, witness, &|| limits.reached().is_some())
    {
        Ok(true) => outcome,
        Ok(false) => Outcome::Unknown(Reason::Unconfirmed("the formula is false on it".to_owned())),
        Err(error) => Outcome::Unknown(
            limits.reached().map_or_else(|| Reason::Unconfirmed(error.to_string()), Reason::from),
        ),
    }
}

//! The decision procedures: one file or folder for each question.

mod outcome;
mod progress;

pub use outcome::Reason;
pub(crate) use outcome::{Outcome, Settings};
pub use progress::Progress;

use crate::logic::{FormulaId, Formulas, Question};

/// Answers `question` about `root`. A witness has passed the evaluator.
pub(crate) fn satisfiable(_: &Formulas, _: FormulaId, _: Question, _: &Settings) -> Outcome {
    Outcome::Unknown(Reason::Undecided)
}

/// A shortest path, of at most `transitions` if given, that satisfies `root` as `Shape::Path` reads it.
pub(crate) fn shortest_path(
    _: &Formulas,
    _: FormulaId,
    _transitions: Option<usize>,
    _: &Settings,
) -> Outcome {
    Outcome::Unknown(Reason::Undecided)
}

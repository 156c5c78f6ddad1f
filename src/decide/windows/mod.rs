//! Formulas with windows that are too long to have been written out when they were read.

use super::problem::Input;
use super::{Outcome, Reason};
use crate::logic::Question;

pub(super) fn decide(input: Input<'_>, question: Question) -> Outcome {
    let mut chained = input.formulas.clone();
    let bound = question.bound().filter(|_| matches!(question, Question::Bounded { .. }));
    match chained.with_chains(input.root, bound) {
        Ok(root) => super::satisfiable(&chained, root, question, input.settings),
        Err(_) => Outcome::Unknown(Reason::WindowsTooLong),
    }
}

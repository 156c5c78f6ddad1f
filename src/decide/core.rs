//! A minimal set of conflicting parts of a specification.
//!
//! Under every question, dropping a conjunct keeps a satisfiable formula satisfiable. So a part
//! that is once found necessary stays so, and blocks of parts can be dropped at a time.

use hashbrown::HashSet;

use super::{Outcome, Progress, Reason, Settings, satisfiable};
use crate::logic::{Binary, FormulaId, Node, Question, Specification};

/// A statement, or a top-level conjunct of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Part {
    /// Its position among the specification's statements.
    pub statement: usize,
    pub formula: FormulaId,
}

pub(crate) enum Shrunk {
    /// The parts conflict. `doubt` says why some of them might yet be unnecessary.
    Found { parts: Vec<Part>, doubt: Option<Reason> },
    /// The answer for the whole specification, which is not UNSAT.
    None(Outcome),
}

/// The share of the remaining time that one trial gets, so that a hard one leaves time for the rest.
const TRIAL_SHARE: u32 = 4;

pub(crate) fn minimal_core(
    specification: &Specification,
    question: Question,
    settings: &Settings,
) -> Shrunk {
    let whole = satisfiable(&specification.formulas, specification.root, question, settings);
    if !matches!(whole, Outcome::Unsat) {
        return Shrunk::None(whole);
    }
    let mut formulas = specification.formulas.clone();
    let mut open = parts(specification);
    let (mut needed, mut doubt): (Vec<Part>, Option<Reason>) = (Vec::new(), None);
    let mut block = open.len().div_ceil(2);
    while !open.is_empty() {
        if let Some(stop) = settings.limits.reached() {
            doubt = Some(stop.into());
            break;
        }
        block = block.min(open.len());
        let kept = open.len() - block;
        let rest =
            formulas.all(open[..kept].iter().chain(needed.iter().rev()).map(|part| part.formula));
        match satisfiable(&formulas, rest, question, &trial_settings(settings)) {
            Outcome::Unsat => {
                open.truncate(kept);
                block *= 2;
            }
            _ if block > 1 => block /= 2,
            outcome => {
                needed.extend(open.pop());
                if let Outcome::Unknown(reason) = outcome {
                    doubt = Some(reason);
                }
            }
        }
    }
    open.extend(needed.into_iter().rev());
    Shrunk::Found { parts: open, doubt }
}

fn trial_settings(settings: &Settings) -> Settings {
    let mut trial = Settings { progress: Progress::default(), ..settings.clone() };
    let now = crate::search::Instant::now();
    trial.limits.deadline = trial
        .limits
        .deadline
        .map(|deadline| now + deadline.saturating_duration_since(now) / TRIAL_SHARE);
    trial
}

/// A statement with a name stays whole: its author made it one requirement.
fn parts(specification: &Specification) -> Vec<Part> {
    let (mut parts, mut seen) = (Vec::new(), HashSet::new());
    for (position, statement) in specification.statements.iter().enumerate() {
        let mut unsplit = vec![statement.formula];
        while let Some(formula) = unsplit.pop() {
            match specification.formulas.node(formula) {
                _ if !seen.insert(formula) => {}
                Node::Binary(Binary::And, left, right) if statement.name.is_none() => {
                    unsplit.extend([right, left])
                }
                _ => parts.push(Part { statement: position, formula }),
            }
        }
    }
    parts
}

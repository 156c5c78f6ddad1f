//! The opinions at one bound, weighed against each other.

use super::opinion::{Finding, Opinion};
use crate::api::Verdict;

/// The opinions of all sides at one bound.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub(super) bound: usize,
    pub(super) opinions: Vec<Opinion>,
}

impl Comparison {
    /// The bound K.
    pub fn bound(&self) -> usize {
        self.bound
    }

    /// The engine's, then those of the solvers in the order given.
    pub fn opinions(&self) -> &[Opinion] {
        &self.opinions
    }

    /// `Disagree` if one side says `Sat` and another `Unsat`, or the evaluator rejects a witness.
    /// Otherwise `Unknown` if some side has a [problem](Opinion::problem), and else `Agree`.
    pub fn verdict(&self) -> Verdict {
        let claimed = |verdict| self.opinions.iter().any(|opinion| opinion.verdict() == verdict);
        let refuted = self.opinions.iter().any(|it| matches!(it.finding, Finding::Refuted(_)));
        if refuted || claimed(Verdict::Sat) && claimed(Verdict::Unsat) {
            Verdict::Disagree
        } else if self.problems().next().is_some() {
            Verdict::Unknown
        } else {
            Verdict::Agree
        }
    }

    /// The verdict that the evidence supports: `Sat` if any witness is confirmed, which proves it,
    /// or else `Unsat` if some side claims that, or else `Unknown`.
    pub fn supported(&self) -> Verdict {
        if self.opinions.iter().any(Opinion::is_confirmed) {
            Verdict::Sat
        } else if self.opinions.iter().any(|opinion| opinion.finding == Finding::Unsat) {
            Verdict::Unsat
        } else {
            Verdict::Unknown
        }
    }

    pub(super) fn problems(&self) -> impl Iterator<Item = String> {
        self.opinions.iter().filter_map(Opinion::problem)
    }

    /// The sides that found this, as a list in English.
    fn sides(&self, finding: &Finding) -> String {
        let sides = self.opinions.iter().filter(|opinion| opinion.finding == *finding);
        sides.map(Opinion::source).collect::<Vec<_>>().join(" and ")
    }

    /// Which side the evidence supports in a disagreement, and why.
    pub(super) fn evidence(&self) -> String {
        let (proving, denying) = (self.sides(&Finding::Proved), self.sides(&Finding::Unsat));
        match self.supported() {
            Verdict::Sat if denying.is_empty() => {
                format!(
                    "The evidence supports {proving}: the evaluator confirms a witness for SAT."
                )
            }
            Verdict::Sat => format!(
                "The evidence supports {proving}: the evaluator confirms a witness for SAT, so the \
                 UNSAT of {denying} is wrong."
            ),
            Verdict::Unsat => format!(
                "The evidence supports {denying}: no valid witness backs SAT. UNSAT itself comes \
                 with no proof."
            ),
            _ => "The evidence supports no side: no witness is valid, and none says UNSAT.".into(),
        }
    }
}

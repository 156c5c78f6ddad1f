//! What the check of a proof comes to, as a value, as text and as JSON.

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{Answer, Verdict};
use crate::decide::Reason;
use crate::proof::Doubt;
use crate::report::{PROSE_WIDTH, wrapped};
use crate::smt::Solver;

/// The line of a proof file that holds its claim.
const CLAIM_LINE: usize = 2;
/// The text leaves out the rest of a longer assignment.
const MOST_SHOWN: usize = 60;

/// The result of checking a [`Proof`](crate::Proof).
///
/// `Display` gives the command's text report, and `Serialize` its JSON object.
#[derive(Clone, Debug)]
#[must_use]
pub struct Verification {
    claim: Option<Answer>,
    doubt: Option<Doubt>,
    solver: Option<String>,
}

impl Verification {
    pub(super) fn new(
        claim: Answer,
        doubt: Option<Doubt>,
        solver: Option<&Solver>,
    ) -> Verification {
        Verification { claim: Some(claim), doubt, solver: solver.map(Solver::to_string) }
    }

    /// For a claim that makes no sense of the input.
    pub(super) fn misplaced(cause: &str) -> Verification {
        let doubt =
            Doubt::Rejected { line: CLAIM_LINE, cause: cause.to_owned(), assignment: Vec::new() };
        Verification { claim: None, doubt: Some(doubt), solver: None }
    }

    /// `Verified`, `Rejected` or `Unknown`.
    pub fn verdict(&self) -> Verdict {
        match self.doubt {
            None => Verdict::Verified,
            Some(Doubt::Rejected { .. }) => Verdict::Rejected,
            Some(_) => Verdict::Unknown,
        }
    }

    /// The answer that the proof has shown to be right, if it is verified.
    pub fn proved(&self) -> Option<&Answer> {
        self.claim.as_ref().filter(|_| self.doubt.is_none())
    }

    /// The line of the step that is rejected, and why.
    pub fn fault(&self) -> Option<(usize, &str)> {
        match &self.doubt {
            Some(Doubt::Rejected { line, cause, .. }) => Some((*line, cause)),
            _ => None,
        }
    }

    /// Why the verdict is `Unknown`.
    pub fn reason(&self) -> Option<Reason> {
        self.doubt.clone().filter(|_| self.fault().is_none()).map(Reason::from)
    }

    /// The values that break the rejected step; empty if it breaks a rule of form.
    pub fn assignment(&self) -> &[String] {
        match &self.doubt {
            Some(Doubt::Rejected { assignment, .. }) => assignment,
            _ => &[],
        }
    }

    /// What the verdict does and does not prove, in a sentence or two of English.
    pub fn meaning(&self) -> String {
        let checker = self
            .solver
            .as_ref()
            .map_or("cltlb's own core".to_owned(), |solver| format!("`{solver}`"));
        match (self.proved(), self.fault(), self.reason()) {
            (Some(answer), ..) => format!(
                "The proof shows {}, with each step checked by {checker}. {}",
                answer.verdict(),
                answer.meaning()
            ),
            (_, Some((line, cause)), _) => format!(
                "The proof fails at line {line}: {cause}. That says nothing about its claim."
            ),
            (.., reason) => format!("No verdict, because {}.", reason.unwrap_or(Reason::Undecided)),
        }
    }
}

impl fmt::Display for Verification {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}\n{}", self.verdict(), wrapped(&self.meaning(), PROSE_WIDTH))?;
        let assignment = self.assignment();
        if !assignment.is_empty() {
            writeln!(out, "\nThe step is false with these values:")?;
        }
        assignment.iter().take(MOST_SHOWN).try_for_each(|value| writeln!(out, "  {value}"))?;
        match assignment.len().saturating_sub(MOST_SHOWN) {
            0 => Ok(()),
            more => writeln!(out, "  and {more} more, which the JSON lists"),
        }
    }
}

impl Serialize for Verification {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("verdict", self.verdict().name())?;
        map.serialize_entry("question", "verify")?;
        map.serialize_entry("meaning", &self.meaning())?;
        map.serialize_entry("claim", &self.claim)?;
        map.serialize_entry("solver", &self.solver)?;
        if let Some(reason) = self.reason() {
            map.serialize_entry("reason", &reason.to_string())?;
        }
        if let Some((line, cause)) = self.fault() {
            map.serialize_entry("line", &line)?;
            map.serialize_entry("cause", cause)?;
            map.serialize_entry("assignment", self.assignment())?;
        }
        map.end()
    }
}

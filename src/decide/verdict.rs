//! The one-word results.

use std::fmt;

/// The result of a question, in one word. [`Answer::meaning`](crate::Answer::meaning) says what
/// it proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// A trace of the kind asked for satisfies the formula.
    Sat,
    /// No such trace satisfies it.
    Unsat,
    /// No trace of the kind asked for satisfies the formula's negation.
    Valid,
    /// One does, and is the counterexample.
    Invalid,
    /// A path through the model ends in the target.
    Reachable,
    /// No path of an allowed length does.
    Unreachable,
    /// The model has the property.
    Holds,
    /// The model does not have it.
    Fails,
    /// The given trace satisfies the formula.
    True,
    /// The given trace does not satisfy it.
    False,
    /// The engine and the outside solvers gave the same verdict.
    Agree,
    /// They gave different verdicts.
    Disagree,
    /// An audit found nothing wrong, and left nothing open.
    Clean,
    /// It found something.
    Flawed,
    /// A proof shows what it claims about the given input.
    Verified,
    /// It does not.
    Rejected,
    /// The run ended without a result.
    Unknown,
}

impl Verdict {
    /// The word that the command prints, such as `SAT`.
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Sat => "SAT",
            Verdict::Unsat => "UNSAT",
            Verdict::Valid => "VALID",
            Verdict::Invalid => "INVALID",
            Verdict::Reachable => "REACHABLE",
            Verdict::Unreachable => "UNREACHABLE",
            Verdict::Holds => "HOLDS",
            Verdict::Fails => "FAILS",
            Verdict::True => "TRUE",
            Verdict::False => "FALSE",
            Verdict::Agree => "AGREE",
            Verdict::Disagree => "DISAGREE",
            Verdict::Clean => "CLEAN",
            Verdict::Flawed => "FLAWED",
            Verdict::Verified => "VERIFIED",
            Verdict::Rejected => "REJECTED",
            Verdict::Unknown => "UNKNOWN",
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

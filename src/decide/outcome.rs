//! What goes into a decision, and what comes out.

use std::fmt;

use super::{Progress, Search};
use crate::logic::TooManyLinks;
use crate::search::{Limits, Stop};
use crate::witness::Witness;

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub limits: Limits,
    /// How many searches may run at once; 0 counts as 1.
    pub threads: usize,
    pub progress: Progress,
    /// The one search to run, if not all.
    pub search: Option<Search>,
    /// Whether a verdict without a witness needs a proof.
    pub is_proving: bool,
    /// Whether that proof must also be read back and checked.
    pub is_certifying: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Outcome {
    Sat(Box<Witness>),
    Unsat,
    Unknown(Reason),
}

impl Outcome {
    pub fn is_sat(&self) -> bool {
        matches!(self, Outcome::Sat(_))
    }
}

/// Why there is no verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The time limit was reached.
    Timeout,
    /// The memory limit was reached.
    Memory,
    /// The run was cancelled.
    Cancelled,
    /// Every search that applies gave up.
    Undecided,
    /// The question needs bounded operators written out step by step, and they are too long.
    WindowsTooLong,
    /// The evaluator did not confirm the witness that was found, for the cause given.
    Unconfirmed(String),
    /// No path of up to this many transitions violates an invariant, and no longer one was tried.
    Bound(usize),
    /// A proof was asked for, and none was found or checked, for the cause given.
    Unproved(String),
}

impl From<Stop> for Reason {
    fn from(stop: Stop) -> Reason {
        match stop {
            Stop::Timeout => Reason::Timeout,
            Stop::Memory => Reason::Memory,
            Stop::Cancelled => Reason::Cancelled,
            Stop::Overtaken | Stop::Exhausted => Reason::Undecided,
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Reason::Timeout => out.write_str("the time limit was reached"),
            Reason::Memory => out.write_str("the memory limit was reached"),
            Reason::Cancelled => out.write_str("the run was interrupted"),
            Reason::Undecided => out.write_str("no search could decide it"),
            Reason::WindowsTooLong => TooManyLinks.fmt(out),
            Reason::Bound(bound) => {
                write!(out, "no path up to K = {bound} violates it, and no longer one was tried")
            }
            Reason::Unproved(cause) => write!(out, "there is no checked proof: {cause}"),
            Reason::Unconfirmed(cause) => {
                write!(out, "the evaluator did not confirm the witness: {cause}")
            }
        }
    }
}

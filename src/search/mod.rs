//! Clause-learning search with a theory hook, and the limits under which every search runs.
//! Nothing here knows of time.

mod analyze;
mod budget;
mod clauses;
mod decisions;
mod heap;
mod literal;
mod propagate;
mod queue;
mod race;
mod reduce;
mod restart;
mod solver;
#[cfg(test)]
mod tests;
mod theory;
mod trail;

pub(crate) use budget::{Budget, Limits, Stop};
/// The one clock of the library, so that a platform without the usual one can bring its own.
pub(crate) use std::time::Instant;

pub(crate) use literal::{Lit, Var};
pub(crate) use race::{Entrant, race};
pub(crate) use solver::{Query, Solver};
pub(crate) use theory::Theory;

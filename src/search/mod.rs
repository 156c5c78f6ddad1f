//! Clause-learning search with a theory hook, and the limits under which every search runs.
//! Nothing here knows of time.

mod analyze;
mod budget;
mod clauses;
mod decisions;
mod heap;
mod limits;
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
mod turns;

mod watches;

pub(crate) use budget::Budget;
pub(crate) use limits::{Limits, Stop};
pub(crate) use literal::{Lit, Var};
pub(crate) use race::{Entrant, race};
pub(crate) use solver::{Query, Solver};
pub(crate) use theory::Theory;
/// The one clock of the library. It is the standard one, except on a web page, where that panics.
pub(crate) use web_time::Instant;

//! Clause-learning search with a theory hook, and the limits under which every search runs.
//! Nothing here knows of time.

mod budget;
mod race;

pub(crate) use budget::{Budget, Limits, Stop};
pub(crate) use race::{Entrant, race};

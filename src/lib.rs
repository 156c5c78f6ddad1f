//! Decides linear temporal logic with past operators and integer or real constraints.

mod automaton;
mod constraints;
mod decide;
mod logic;
mod report;
mod search;
mod separation;
mod smt;
mod syntax;
mod witness;

pub use decide::{Progress, Reason};
pub use logic::{Domain, Number, Question, Tail};
pub use witness::{Witness, WitnessError, WitnessKind};

//! Witnesses, and the evaluator that checks them. It shares no code with the engine.
//!
//! `check` turns a witness into one row of bits for each proposition and atom (`atoms`, and
//! `rounds` for infinite traces), and `evaluate` derives a row for every subformula from them.

mod access;
mod atoms;
mod bits;
mod check;
mod enumerations;
mod error;
mod evaluate;
mod json;
mod recurrence;
mod regimes;
mod rounds;
#[cfg(test)]
mod tests;
mod ties;
mod timeline;
mod trace;
mod validate;

pub use access::WitnessKind;
pub(crate) use check::check;
pub(crate) use enumerations::Enumerations;
pub use error::WitnessError;
pub use trace::Witness;
pub(crate) use trace::{Rows, Shape};

//! Witnesses, and the evaluator that checks them. It shares no code with the engine.
//!
//! `check` turns a witness into one row of bits for each proposition and atom (`atoms`, and
//! `rounds` for infinite traces), and `evaluate` derives a row for every subformula from them.
//! With stretches or long windows the rows are `words` instead, which `spelling` makes.

mod access;
mod atoms;
mod bits;
mod check;
mod compressed;
mod enumerations;
mod error;
mod evaluate;
mod json;
mod layout;
mod plain;
mod recurrence;
mod regimes;
mod regions;
mod rounds;
mod spelling;
#[cfg(test)]
mod tests;
mod ties;
mod timeline;
mod trace;
mod validate;
mod words;

pub use access::WitnessKind;
pub(crate) use check::check;
pub(crate) use enumerations::Enumerations;
pub use error::WitnessError;
pub use trace::Witness;
pub(crate) use trace::{Rows, Shape, Stretch};

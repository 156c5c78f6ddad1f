//! Witnesses, and the evaluator that checks them. It shares no code with the engine.

mod trace;

pub use trace::Witness;
pub(crate) use trace::{Rows, Shape};

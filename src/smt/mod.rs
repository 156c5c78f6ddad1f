//! The bounded question in SMT-LIB 2, and the outside solvers that answer it. It shares no code
//! with the engine, which is what makes their answer a second opinion.
//!
//! A formula becomes a `circuit` for one instant, `plan` picks what of it is written, and `script`
//! writes that for every instant. `solver` runs a program on the script, and `reply` and `model`
//! read what it prints.

mod arithmetic;
mod circuit;
mod definitions;
mod model;
mod plan;
mod process;
mod reply;
mod script;
mod solver;
mod vocabulary;

pub(crate) use reply::{Reply, Value, quoted};
pub(crate) use script::{MAX_SCRIPT_BYTES, Script, Unwritten};
pub use solver::Solver;
pub use vocabulary::Encoding;
pub(crate) use vocabulary::{number, sort};

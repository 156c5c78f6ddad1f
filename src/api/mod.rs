//! The public interface: it checks what callers give, and words what `decide` finds.

mod answer;
mod audit;
mod automaton;
mod builder;
mod core;
mod crosscheck;
mod doubts;
mod error;
mod eval;
mod explain;
mod formula;
mod model;
mod options;
mod parser;
mod proof;
mod property;
mod separate;
mod smt;
mod verification;

pub use crate::decide::{Answer, Core, CorePart, Verdict};
use crate::decide::{Asked, Evaluation, Route};
pub use audit::{Audit, AuditOptions, Example, Finding};
pub use automaton::{Automaton, AutomatonOptions};
pub use builder::{Builder, Expr, IntoTerm, Term};
pub use crosscheck::{Comparison, Crosscheck, Opinion};
pub use error::Error;
pub use eval::Trace;
pub use explain::Explanation;
pub use formula::Formula;
pub use model::Model;
pub use options::{Cancellation, Options};
pub use parser::Parser;
pub use property::Property;
pub use separate::{NormalForm, Separation, SeparationOptions, SeparationStep};
pub use verification::Verification;

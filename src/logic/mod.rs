//! Formulas, terms and Kripke structures: what every other part of the crate talks about.

mod abbreviations;
mod bound;
mod cases;
mod circuit;
mod comparisons;
mod compound;
mod extent;
mod formula;
mod import;
mod kripke;
mod loop_rule;
#[allow(dead_code)]
mod lowering;
mod number;
mod parts;
mod question;
mod specification;
mod symbols;
mod system;
mod term;
mod window;

pub(crate) use bound::{Bound, Canonical};
pub(crate) use cases::TooManyCases;
pub(crate) use circuit::{Circuit, Gate, Signal};
pub(crate) use compound::{Definition, Quantity, Rule};
pub(crate) use extent::Extent;
pub(crate) use formula::{AtomId, Binary, FormulaId, Formulas, Node, Unary};
pub(crate) use kripke::{Kripke, State, Transition};
pub(crate) use loop_rule::{Clocks, LoopRule, Tests, Tie};
#[allow(unused_imports)]
pub(crate) use lowering::{NamedWindow, Reading, lower, lower_naming_windows};
pub use number::Number;
pub(crate) use parts::Part;
pub use question::{Question, Tail};
pub(crate) use specification::{Specification, Statement};
pub use symbols::Domain;
pub(crate) use symbols::{PropId, Symbol, Symbols, VarId};
pub(crate) use system::{Claim, Content, Hazard, Structure, System};
pub(crate) use term::{Atom, Relation, Shifted, Span, Term};
pub(crate) use window::{Tense, TooManyLinks, Window};

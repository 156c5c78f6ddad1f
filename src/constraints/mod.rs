//! Exact consistency of constraint sets, with explanations.

mod arithmetic;
mod conjunction;
mod difference;
mod general;
mod intervals;
mod lattice;
pub(crate) mod linear;
mod program;
mod projection;
mod reasoner;
mod tseitin;

pub(crate) use arithmetic::Contradiction;
pub(crate) use conjunction::{refute, solve};
pub(crate) use program::LinearProgram;
pub(crate) use projection::project;
pub(crate) use reasoner::{Reasoner, Values};
pub(crate) use tseitin::Tseitin;

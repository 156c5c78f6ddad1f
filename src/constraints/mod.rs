//! Exact consistency of constraint sets, with explanations.

mod arithmetic;
mod conjunction;
mod difference;
mod intervals;
mod lattice;
pub(crate) mod linear;
mod projection;
mod reasoner;
mod tseitin;

pub(crate) use arithmetic::Contradiction;
pub(crate) use conjunction::{Refutation, refute, solve};
pub(crate) use projection::project;
pub(crate) use reasoner::Reasoner;
pub(crate) use tseitin::Tseitin;

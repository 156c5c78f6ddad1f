//! What holds for all time: invariants, dead regions and rankings.
//!
//! The automaton and the values that its letters share make one transition `system`. Three
//! searches work on it and share their `facts`: `invariants` has `houdini` guess at each control
//! state and hands the graph to `termination`, `rlive` chains runs of `ic3` from one eventuality
//! to the next, and `k_induction` strengthens nothing but looks further back. Every fact is kept
//! with its reason, so that a proof is a printout.

mod cone;
mod control;
mod domain;
mod facts;
mod farkas;
mod houdini;
mod ic3;
mod invariants;
mod k_induction;
mod literal;
mod mbp;
mod path;
mod polyhedron;
mod rlive;
mod system;
mod templates;
mod termination;

pub(crate) use facts::{Argument, Fact, Facts};
pub(crate) use invariants::search_invariants;
pub(crate) use k_induction::k_induction;
pub(crate) use literal::{Cube, Literal};
pub(crate) use path::Moment;
pub(crate) use rlive::{Conclusion, Scope, rlive};
pub(crate) use system::{Bit, System};
pub(crate) use termination::{Edge, Reduction};

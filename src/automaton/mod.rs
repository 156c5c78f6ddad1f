//! The generalized Büchi automaton of a future-only formula, and the searches on it.
//!
//! A state is a set of obligations, an edge carries a set of constraints, and a run is accepting
//! if no eventuality is put off for ever. The automaton exists only as its step relation, in
//! clauses; each search explores as much of it as it needs.

mod components;
mod dead;
mod encode;
mod equivalences;
pub(crate) mod explicit;
mod explored;
mod frames;
mod implied;
mod liveness;
mod loops;
mod rlive;
mod run;
mod shifts;
mod step;
mod successors;
mod unrolling;

pub(crate) use components::search_components;
pub(crate) use dead::DeadStates;
pub(crate) use liveness::Liveness;
pub(crate) use loops::Loops;
pub(crate) use rlive::Rlive;
pub(crate) use run::{Edge, Fate, Lasso, Letter};
pub(crate) use step::{Role, Step};
pub(crate) use successors::Successors;
pub(crate) use unrolling::{Linking, Unrolling};

//! Exact consistency of constraint sets, with explanations.

pub(crate) mod linear;

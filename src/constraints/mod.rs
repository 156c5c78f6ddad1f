//! Exact consistency of constraint sets, with explanations.

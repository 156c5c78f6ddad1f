//! `smt` and `crosscheck`. Only the tests in `real` need an SMT solver.

#[path = "../support/compound.rs"]
mod compound;
#[path = "../support/random.rs"]
mod random;
mod real;
mod scripts;
#[cfg(all(unix, feature = "cli"))]
mod stand_ins;

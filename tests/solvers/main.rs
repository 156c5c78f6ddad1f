//! `smt` and `crosscheck`. Only the tests in `real` need an SMT solver.

mod real;
mod scripts;
#[cfg(all(unix, feature = "cli"))]
mod stand_ins;

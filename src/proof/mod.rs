//! Proofs that no trace exists, and their checker.
//!
//! What is trusted: the parser, `normal` (the meaning of the operators and of finite traces),
//! `window` (their one-step expansions), `rules`, and whoever answers the `script` of queries:
//! `outside` solvers, or our `own` clause learning. Nothing else of the engine is. `text` reads and
//! writes the file, and `trim` drops steps, which can make a proof fail but never pass.

mod file;
mod normal;
mod outside;
mod own;
mod rules;
mod script;
mod steps;
mod text;
mod trim;
mod window;

pub use file::Proof;
pub(crate) use normal::Normal;
pub(crate) use steps::{Claim, Command, Derivation, Gist, Lemma, Rule, Sought, Step};
pub(crate) use text::{claim_of, read, write};
pub(crate) use trim::trim;

use crate::search::{Budget, Stop};
use crate::smt::Solver;

/// Why a proof is not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    /// The step at this line breaks a rule, perhaps under this assignment.
    Rejected {
        line: usize,
        cause: String,
        assignment: Vec<String>,
    },
    Stopped(Stop),
    /// The outside solver gave no answer, for this cause.
    Unanswered(String),
}

impl From<Stop> for Doubt {
    fn from(stop: Stop) -> Doubt {
        Doubt::Stopped(stop)
    }
}

/// Accepts a derivation only if no trace of the kind that it claims satisfies its formula.
pub(crate) fn check(
    derivation: &Derivation,
    solver: Option<&Solver>,
    budget: &mut Budget,
) -> Result<(), Doubt> {
    let script = rules::script(derivation, budget)?;
    match solver {
        Some(solver) => outside::answer(&script, solver, budget),
        None => own::answer(&script, budget),
    }
}

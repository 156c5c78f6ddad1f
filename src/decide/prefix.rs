//! UNSAT because no run gets far enough, whatever it would have to do afterwards.

use super::Outcome;
use super::problem::Problem;
use super::schedule::lengths;
use crate::automaton::Unrolling;
use crate::search::{Budget, Query, Stop};

/// UNSAT if the automaton has no consistent path over the instants `0..=last`. It pays only for
/// the obligations that each instant can have, so it suits long chains of `X`.
pub(super) fn refute_prefix(
    problem: &Problem<'_>,
    last: usize,
    budget: &mut Budget,
) -> Result<Option<Outcome>, Stop> {
    let mut unrolling = Unrolling::plain(&problem.step, Some(last));
    for length in lengths(Some(last + 1)) {
        unrolling.pace(budget)?;
        while unrolling.len() < length {
            unrolling.extend(&[], budget)?;
        }
        let found = unrolling.solve(Query::default(), budget);
        problem.note(&unrolling);
        if !found? {
            return Ok(Some(Outcome::Unsat));
        }
    }
    Ok(None)
}

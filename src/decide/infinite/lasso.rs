//! Infinite traces in the shape of a lasso, found by unrolling further and further.

use super::growth::Growth;
use crate::automaton::{Linking, Loops, Unrolling};
use crate::constraints::Reasoner;
use crate::decide::Outcome;
use crate::decide::problem::Problem;
use crate::decide::schedule::lengths;
use crate::logic::Number;
use crate::search::{Budget, Query, Stop};

/// The least work spent on one length before the next is tried.
const LEAST_ALLOWANCE: u64 = 2_000_000;

/// Greater lengths are each decided, so that a lasso is found in the end.
const LONGEST_SKIPPED: usize = 128;

/// A lasso of at most `longest` instants whose values change as `rates` says (see [`Growth`]), or
/// UNSAT if no infinite trace can even get that far.
pub(in crate::decide) fn search_lasso(
    problem: &Problem<'_>,
    rates: &[Number],
    longest: Option<usize>,
    budget: &mut Budget,
) -> Result<Option<Outcome>, Stop> {
    search_with_feedback(problem, rates, &[], longest, budget)
}

pub(super) fn search_with_feedback(
    problem: &Problem<'_>,
    rates: &[Number],
    feedback: &[Number],
    longest: Option<usize>,
    budget: &mut Budget,
) -> Result<Option<Outcome>, Stop> {
    let step = &problem.step;
    let mut loops = Loops::new(if rates.is_empty() {
        Unrolling::plain(step, None)
    } else {
        Unrolling::new(
            step,
            Reasoner::for_bounds(step.circuit.bounds(), step.circuit.domains()),
            Linking::Implying,
            None,
        )
    });
    let growth = Growth::new(&loops.unrolling, rates, feedback);
    let began = budget.spent();
    for length in lengths(longest) {
        loops.unrolling.pace(budget)?;
        while loops.unrolling.len() < length {
            let copy = loops.extend(budget)?;
            growth.constrain_instant(&mut loops, &copy.bounds);
        }
        let closing = loops.closing();
        growth.constrain_closing(&mut loops.unrolling, closing);
        // Showing that a length is just too short can be far harder than finding a longer lasso.
        let allowance = if Some(length) == longest || length > LONGEST_SKIPPED {
            u64::MAX
        } else {
            LEAST_ALLOWANCE.max(budget.spent() - began)
        };
        let found = budget.at_most(allowance, |budget| {
            loops.unrolling.solve(Query { assumed: &[closing], ..Query::default() }, budget)
        });
        problem.note(&loops.unrolling);

        if found? == Some(true) {
            return Ok(Some(growth.witness(problem.input, &loops).into()));
        }
        let solver = &mut loops.unrolling.reasoner.solver;
        solver.add_clause([!closing]);
        if solver.is_contradictory() {
            return Ok(Some(Outcome::Unsat));
        }
    }
    Ok(None)
}

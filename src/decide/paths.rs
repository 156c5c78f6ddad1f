//! Consistent paths to a state that reaches an accepting component. A path that ends in a dead
//! state teaches the unrolling that state's core.

use bit_set::BitSet;

use super::problem::Problem;
use super::schedule::lengths;
use crate::automaton::{Fate, Lasso, Liveness, Unrolling};
use crate::search::{Budget, Lit, Query, Stop};

/// Consistent paths of growing length that can go on to be accepted.
pub(super) struct Paths<'a> {
    problem: &'a Problem<'a>,
    pub unrolling: Unrolling<'a>,
    liveness: Liveness<'a>,
    /// Must be false all along the path.
    after: Option<Lit>,
    open_ended: bool,
}

impl<'a> Paths<'a> {
    /// No path will grow beyond `horizon`. Without one, paths that cannot be the start of an
    /// infinite trace may be missed.
    pub fn new(
        problem: &'a Problem<'a>,
        horizon: Option<usize>,
        after: Option<Lit>,
        budget: &mut Budget,
    ) -> Result<Paths<'a>, Stop> {
        let liveness = Liveness::new(&problem.step, &problem.dead, budget)?;
        Ok(Paths {
            problem,
            unrolling: Unrolling::plain(&problem.step, horizon),
            liveness,
            after,
            open_ended: horizon.is_none(),
        })
    }

    /// How a path over the instants `0..=bound` goes on; `None` if there is no such path.
    /// Shorter ones are tried on the way: they are cheaper to refute, and guide the longer.
    pub fn grow_to(&mut self, bound: usize, budget: &mut Budget) -> Result<Option<Lasso>, Stop> {
        let mut rest = None;
        for length in lengths(Some(bound + 1)) {
            if self.open_ended {
                self.unrolling.pace(budget)?;
            }
            while self.unrolling.len() < length {
                let copy = self.unrolling.extend(self.after.as_slice(), budget)?;
                copy.extra
                    .iter()
                    .for_each(|&after| self.unrolling.reasoner.solver.add_clause([!after]));
            }
            rest = self.continuation(budget)?;
            self.problem.note(&self.unrolling);
            if rest.is_none() {
                break;
            }
            self.problem.input.settings.progress.note_partial_bound(length - 1);
        }
        Ok(rest)
    }

    fn continuation(&mut self, budget: &mut Budget) -> Result<Option<Lasso>, Stop> {
        let frontier = self.unrolling.frontier().to_vec();
        let preferred: Vec<Lit> = frontier.iter().map(|&(_, passed)| !passed).collect();
        while self.unrolling.solve(Query { preferred: &preferred, ..Query::default() }, budget)? {
            let solver = &mut self.unrolling.reasoner.solver;
            let state: BitSet = frontier
                .iter()
                .filter(|&&(_, passed)| solver.holds(passed))
                .map(|&(number, _)| number)
                .collect();
            match self.liveness.fate(&state, budget)? {
                Fate::Live(lasso) => return Ok(Some(lasso)),
                Fate::Dead(core) => solver.add_clause(
                    frontier
                        .iter()
                        .filter(|(number, _)| core.contains(*number))
                        .map(|&(_, passed)| !passed),
                ),
            }
        }
        Ok(None)
    }
}

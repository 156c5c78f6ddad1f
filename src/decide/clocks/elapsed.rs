//! Guards in terms of the time between two instants.
//!
//! A clock that was last reset at j reads, at i, the time from j to i. Bounds on that time are the
//! same for all clocks, so what the search learns about them from one clock holds for the others.

use std::collections::BTreeSet;

use crate::automaton::Unrolling;
use crate::logic::{Bound, Number, Term, VarId};
use crate::search::Lit;

/// How many instants back the clauses reach. They only help, and their size is cubic in this.
const WINDOW: usize = 32;

/// No clauses are added where a step would need more than about this many.
const MOST_CLAUSES: usize = 20_000;

pub(super) struct Elapsed {
    pub now: VarId,
    /// The clocks that are never negative, each with the positive constants that it is compared to.
    pub clocks: Vec<(VarId, BTreeSet<Number>)>,
}

impl Elapsed {
    /// Adds the clauses about the newest instant.
    pub fn teach(&self, unrolling: &mut Unrolling<'_>) {
        let guards: usize = self.clocks.iter().map(|(_, levels)| levels.len()).sum();
        let window = WINDOW.min(MOST_CLAUSES / (4 * guards + 1)) as i32;
        let at = unrolling.len() as i32 - 1;
        let earlier = (1.max(at - window)..at).rev();
        let reasoner = &mut unrolling.reasoner;
        // That the time at `to` is at least, or more than, `level` after `from`.
        let mut after = |to: i32, from: (VarId, i32), level: &Number, strict: bool| -> Lit {
            let term = Term::of_variable(from.0, from.1).minus(&Term::of_variable(self.now, to));
            reasoner.literal(Bound { term: term.with_constant(level.clone()), strict })
        };
        let (mut clauses, mut shared) = (Vec::new(), Vec::new());
        let levels: BTreeSet<&Number> = self.clocks.iter().flat_map(|(_, levels)| levels).collect();
        for (level, from) in
            levels.into_iter().flat_map(|it| earlier.clone().map(move |at| (it, at)))
        {
            let [reached, passed] = [false, true].map(|it| after(at, (self.now, from), level, it));
            shared.extend([reached, passed]);
            if from + 1 < at {
                clauses.push(vec![!after(at - 1, (self.now, from), level, false), passed]);
                clauses.push(vec![!after(at, (self.now, from + 1), level, false), passed]);
            }
        }
        for (x, levels) in &self.clocks {
            for (level, strict) in levels.iter().flat_map(|level| [(level, false), (level, true)]) {
                let guard = after(at, (*x, at), level, strict);
                let mut resets = vec![!after(at, (*x, at), &Number::ZERO, true)];
                for from in earlier.clone() {
                    let elapsed = after(at, (self.now, from), level, strict);
                    let reset = !after(from, (*x, from), &Number::ZERO, true);
                    clauses.push(vec![!reset, !guard, elapsed]);
                    clauses.push([!elapsed, guard].into_iter().chain(resets.clone()).collect());
                    resets.push(reset);
                }
            }
        }
        shared.into_iter().flat_map(|lit| [lit, !lit]).for_each(|lit| reasoner.rely_on(lit));
        clauses.into_iter().for_each(|clause| reasoner.solver.add_clause(clause));
    }
}

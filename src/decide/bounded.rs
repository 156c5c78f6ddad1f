//! The bounded question: a lasso or a finite path over the instants `0..=K`.
//!
//! The two kinds of witness read the formula differently, so each has its own automaton. The
//! finite path has the first turn, since any `G` refutes it at once. Only when it is refuted can the
//! lack of a lasso be the answer, and a second race then looks for lassos alone.

use super::finite::Endings;
use super::induction::Induction;
use super::infinite::search_lasso;
use super::problem::{Input, Problem};
use super::schedule::lengths;
use super::ties::Ties;
use super::{Outcome, added_ties, cycles, emptiness};
use crate::automaton::{Loops, Unrolling};
use crate::induction::Scope;
use crate::logic::{Reading, lower};
use crate::search::{Budget, Entrant, Query, Stop};
use crate::witness::{Shape, Witness};

/// A short path is sought for at most this many times the work so far. If there is none, that is
/// far cheaper to show than with all instants, and if there is one it is soon found.
const PATH_PATIENCE: u64 = 4;

/// Adds clauses that follow from the formula, about the newest instant of an unrolling.
type Teacher<'a> = &'a (dyn Fn(&mut Unrolling<'_>) + Sync);

pub(super) fn decide(input: Input<'_>, bound: usize) -> Outcome {
    decide_timed(input, bound, None)
}

/// With `time`, some variable grows at every step, so no lasso has values that repeat.
pub(super) fn decide_timed(input: Input<'_>, bound: usize, time: Option<Teacher<'_>>) -> Outcome {
    let paths = &Endings::new(input, |more| Reading::Prefix { more });
    let mut circuit = input.circuit();
    let (root, past) = lower(input.formulas, input.root, Reading::Infinite, &mut circuit);
    added_ties::announce(input, &mut circuit);
    let (root, ties) = Ties::new(input, &mut circuit, root);
    let (lassos, ties) = (&input.problem_of(circuit, root, &past), &ties);

    let path = |budget: &mut Budget| {
        let Some((unrolling, _)) = paths.search(Some(bound + 1), false, budget)? else {
            return Ok(Some(Outcome::Unsat));
        };
        let instants = input.instants_read(bound + 1);
        Ok(Some(input.witness_of_model(&unrolling, Shape::BoundedPath, bound + 1, instants).into()))
    };
    let short_lasso = || {
        Entrant::new("repeating lasso", 2, |budget| {
            if time.is_some() {
                return Ok(None);
            }
            Ok(match search_lasso(lassos, &[], Some(bound), budget)? {
                Some(Outcome::Sat(witness)) => stretched(input, &witness, bound).map(Outcome::from),
                _ => None,
            })
        })
    };
    let lasso =
        |budget: &mut Budget| search_exact_lasso(lassos, ties, bound, time, budget).map(Some);

    let (mut no_path, mut no_lasso) = (false, false);
    let first = input.race(vec![
        Entrant::new("finite path", 4, |budget| {
            path(budget).inspect(|outcome| no_path = matches!(outcome, Some(Outcome::Unsat)))
        }),
        Entrant::new("lasso", 4, |budget| {
            lasso(budget)
                .map(|outcome| outcome.filter(Outcome::is_sat))
                .inspect(|outcome| no_lasso = outcome.is_none())
        }),
        short_lasso(),
    ]);
    if !no_path || no_lasso || first.is_sat() {
        return first;
    }
    if time.is_some() {
        // The teacher's clauses shorten refutations, but a witness often comes sooner without them.
        let untaught = Entrant::new("lasso", 1, |budget| {
            search_exact_lasso(lassos, ties, bound, None, budget).map(Some)
        });
        return input.race(vec![Entrant::new("lasso", 2, lasso), untaught]);
    }
    let [rlive, _] = emptiness::entrants(lassos, |_| None);
    // An eventuality that no prefix fulfils is fulfilled by no lasso either. That seldom
    // decides, but then at any bound, so these searches get a small share. k-induction soon ends.
    let induction = Induction::new(lassos, None, Scope::Safety);
    let mut entrants =
        vec![short_lasso().with_share(12), Entrant::new("lasso", 96, lasso), rlive.with_share(16)];
    if lassos.step.has_constraints() {
        let [ic3, invariants, k_induction] = induction.entrants(None);
        entrants.extend([ic3.with_share(1), invariants.with_share(1), k_induction.with_share(12)]);
        entrants.extend(cycles::entrant(lassos));
    }
    input.race(entrants)
}

/// An infinite witness whose values repeat, with its loop unrolled until it ends at `bound`.
/// An added tie may read values that no atom makes repeat, and then there may be none.
fn stretched(input: Input<'_>, infinite: &Witness, bound: usize) -> Option<Witness> {
    let period = infinite.length - infinite.loop_start().unwrap_or(0);
    let (loop_start, value_of) = (bound + 1 - period, |shifted| input.value_of(infinite, shifted));
    let ties = input.formulas.ties(input.root);
    ties.iter().all(|tie| tie.broken([loop_start, bound + 1], value_of).is_none()).then(|| {
        let (word, instants) = (input.word_of(infinite, bound + 1), input.instants_read(bound + 2));
        input.witness(Shape::BoundedLasso { loop_start }, word, instants, value_of)
    })
}

fn search_exact_lasso(
    problem: &Problem<'_>,
    ties: &Ties,
    bound: usize,
    teacher: Option<Teacher<'_>>,
    budget: &mut Budget,
) -> Result<Outcome, Stop> {
    let input = problem.input;
    let mut loops = Loops::new(Unrolling::plain(&problem.step, Some(bound)));
    for length in lengths(Some(bound + 1)) {
        while loops.unrolling.len() < length {
            loops.extend(budget)?;
            teacher.inspect(|teach| teach(&mut loops.unrolling));
        }
        if length <= bound {
            // Only for what it teaches: conflicts about the first instants are cheaper now.
            let closing = loops.closing();
            let query = Query { assumed: &[closing], ..Query::default() };
            budget.at_most(budget.spent(), |budget| loops.unrolling.solve(query, budget))?;
            loops.unrolling.reasoner.solver.add_clause([!closing]);
            let allowance = PATH_PATIENCE * budget.spent();
            budget.at_most(allowance, |budget| loops.unrolling.solve(Query::default(), budget))?;
        }
        if loops.unrolling.reasoner.solver.is_contradictory() {
            return Ok(Outcome::Unsat);
        }
    }
    let closing = loops.closing();
    let first = loops.starts()[0];
    loops.unrolling.reasoner.solver.add_clause([closing]);
    loops.unrolling.reasoner.solver.add_clause([!first]);
    let mut untied = ties.begin(input, &mut loops, budget)?;
    loop {
        let found = loops.unrolling.solve(Query::default(), budget);
        problem.note(&loops.unrolling);
        if !found? {
            return Ok(Outcome::Unsat);
        }
        if !untied.tie_broken(&mut loops, budget)? && !added_ties::mend(input, &mut loops, budget)?
        {
            let shape = Shape::BoundedLasso { loop_start: loops.start() };
            let instants = input.instants_read(bound + 2);
            return Ok(input.witness_of_model(&loops.unrolling, shape, bound + 1, instants).into());
        }
    }
}

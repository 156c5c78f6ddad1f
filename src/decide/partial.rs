//! The partial question: a consistent path of K + 1 edges to a state that reaches an accepting
//! component. A path that ends in a dead state teaches the unrolling that state's core.

use bit_set::BitSet;

use super::Outcome;
use super::infinite::{self, search_lasso};
use super::problem::{Input, Problem};
use super::schedule::lengths;
use crate::automaton::{Fate, Lasso, Letter, Liveness, Unrolling};
use crate::constraints;
use crate::logic::{Bound, Reading, Shifted, Tail};
use crate::search::{Budget, Entrant, Lit, Query, Stop};
use crate::witness::{Rows, Shape, Witness};

pub(super) fn decide(input: Input<'_>, bound: usize, tail: Tail) -> Outcome {
    let mut circuit = input.circuit();
    let after = (tail == Tail::Free).then(|| circuit.fresh_prop());
    let problem = &input
        .problem(circuit, after.map_or(Reading::Infinite, |after| Reading::FreeTail { after }));
    let after = after.and_then(|after| problem.marker(after));
    let cut = |outcome| match outcome {
        Outcome::Sat(witness) => cut_at(input, &witness, bound, tail).into(),
        other => other,
    };
    if after.is_none() && !problem.step.has_constraints() {
        return cut(infinite::without_arithmetic(problem));
    }
    let mut entrants = vec![Entrant::new("path", 3, |budget| {
        search_path(problem, bound, tail, after, budget).map(Some)
    })];
    if after.is_none() {
        entrants.push(Entrant::new("repeating lasso", 1, |budget| {
            Ok(search_lasso(problem, &[], Some(bound), budget)?.filter(Outcome::is_sat).map(cut))
        }));
    }
    input.race(entrants)
}

fn search_path(
    problem: &Problem<'_>,
    bound: usize,
    tail: Tail,
    after: Option<Lit>,
    budget: &mut Budget,
) -> Result<Outcome, Stop> {
    let mut paths = Paths::new(problem, Some(bound), after, budget)?;
    let Some(lasso) = paths.grow_to(bound, budget)? else { return Ok(Outcome::Unsat) };
    let (input, unrolling) = (problem.input, &paths.unrolling);
    let windows = match tail {
        Tail::Consistent => lasso
            .letters
            .iter()
            .map(|letter| window(problem, letter, budget))
            .collect::<Result<_, _>>()?,
        Tail::Free => Vec::new(),
    };
    let shape = Shape::Partial { bound, loop_start: bound + 1 + lasso.loop_start, tail, windows };
    let word = input.word(bound + 1 + lasso.letters.len()).with_model(unrolling).with_letters(
        bound + 1,
        &lasso.letters,
        &problem.step,
    );
    Ok(input.witness(shape, word, input.instants_read(bound + 1), unrolling.values()).into())
}

/// Values of its own for a letter after K.
fn window(problem: &Problem<'_>, letter: &Letter, budget: &mut Budget) -> Result<Rows, Stop> {
    let bounds: Vec<Bound> =
        letter.iter().filter_map(|&lit| problem.step.constraint(lit)).collect();
    let values =
        constraints::solve(&bounds, problem.step.circuit.domains(), budget)?.unwrap_or_default();
    let input = problem.input;
    Ok(input.values(input.instants_read(1), |shifted| {
        values.get(&shifted).cloned().unwrap_or_default()
    }))
}

/// The partial witness within an infinite one whose values repeat.
fn cut_at(input: Input<'_>, infinite: &Witness, bound: usize, tail: Tail) -> Witness {
    let repeats_from = infinite.loop_start().unwrap_or(0);
    let loop_start = repeats_from.max(bound + 1);
    let length = loop_start + infinite.length - repeats_from;
    let window = |instant: usize| {
        input.rows(input.instants_read(1), |Shifted { var, shift }| {
            input.value_of(infinite, Shifted { var, shift: shift + instant as i32 })
        })
    };
    let windows =
        if tail == Tail::Free { Vec::new() } else { (bound + 1..length).map(window).collect() };
    let shape = Shape::Partial { bound, loop_start, tail, windows };
    input.witness(
        shape,
        input.word_of(infinite, length),
        input.instants_read(bound + 1),
        |shifted| input.value_of(infinite, shifted),
    )
}

/// Consistent paths of growing length that can go on to be accepted.
pub(super) struct Paths<'a> {
    problem: &'a Problem<'a>,
    unrolling: Unrolling<'a>,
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
        let wished: Vec<Lit> = frontier.iter().map(|&(_, passed)| !passed).collect();
        while self.unrolling.solve(Query { wished: &wished, ..Query::default() }, budget)? {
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

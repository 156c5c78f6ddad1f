//! The partial question: a consistent path of K + 1 edges to a state that reaches an accepting
//! component.

use super::Outcome;
use super::infinite::{self, search_lasso};
use super::paths::Paths;
use super::problem::{Input, Problem};
use crate::automaton::Letter;
use crate::constraints;
use crate::logic::{Bound, Reading, Shifted, Tail};
use crate::search::{Budget, Entrant, Lit, Stop};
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
        return cut(input.race(infinite::without_arithmetic(problem)));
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

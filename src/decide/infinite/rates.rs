//! Traces that converge or speed up. The rates are guessed, which keeps the search linear.

use std::collections::BTreeSet;

use super::search_lasso;
use crate::decide::Outcome;
use crate::decide::problem::Problem;
use crate::logic::{Circuit, Domain, Number};
use crate::search::{Budget, Stop};

const FIRST_ALLOWANCE: u64 = 20_000;
const MOST_FACTORS: usize = 6;

/// Tries each guess in turn, again and again, with a growing allowance.
pub(super) fn search_recurrences(
    problem: &Problem<'_>,
    budget: &mut Budget,
) -> Result<Option<Outcome>, Stop> {
    let guesses = guesses(&problem.step.circuit);
    let mut allowance = FIRST_ALLOWANCE;
    loop {
        for rates in &guesses {
            if let Some(outcome) =
                budget.at_most(allowance, |budget| search_lasso(problem, rates, None, budget))?
            {
                return Ok(outcome);
            }
        }
        allowance = allowance.saturating_mul(4);
    }
}

fn guesses(circuit: &Circuit) -> Vec<Vec<Number>> {
    let one = || Number::ONE;
    let (shrinking, growing): (Vec<Number>, Vec<Number>) =
        factors(circuit).into_iter().partition(|factor| *factor < one());
    let mut guesses: Vec<Vec<Number>> = Vec::new();
    if circuit.domains().contains(&Domain::Real) {
        guesses.extend(shrinking.into_iter().rev().take(MOST_FACTORS).map(|factor| vec![factor]));
    }
    let growing = &growing[..growing.len().min(MOST_FACTORS)];
    guesses.push(vec![one(), one()]);
    guesses.extend(growing.iter().map(|factor| vec![one(), factor.clone()]));
    guesses.push(vec![one(), one(), one()]);
    guesses.extend(
        growing.windows(2).take(2).map(|pair| vec![one(), pair[0].clone(), pair[1].clone()]),
    );
    guesses
}

/// The factors by which some bound relates an earlier value to a later one, over one instant or
/// two, and a half and two, which serve where any rate will do.
fn factors(circuit: &Circuit) -> BTreeSet<Number> {
    let two = Number::from(2);
    let mut factors = BTreeSet::from([Number::ONE / &two, two]);
    for bound in circuit.bounds() {
        let summands = bound.term.summands();
        let Some((latest, weight)) = summands.iter().max_by_key(|(shifted, _)| shifted.shift)
        else {
            continue;
        };
        for (_, factor) in summands.iter().filter(|(shifted, _)| shifted.shift < latest.shift) {
            let ratio = (factor / weight).abs();
            factors.extend([&ratio * &ratio, ratio]);
        }
    }
    factors.remove(&Number::ONE);
    factors
}

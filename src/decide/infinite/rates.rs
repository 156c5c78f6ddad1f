//! Traces that converge or speed up. The rates are guessed, which keeps the search linear.
//!
//! Some guesses come from the formula's coefficients. Others are the recurrence that the values
//! on one path follow.

use std::collections::BTreeSet;

use super::lasso::search_with_feedback;
use crate::automaton::Unrolling;
use crate::decide::Outcome;
use crate::decide::problem::Problem;
use crate::logic::{Circuit, Domain, Number, Shifted, VarId};
use crate::search::{Budget, Query, Stop};

const FIRST_ALLOWANCE: u64 = 20_000;
const MOST_FACTORS: usize = 6;
const HIGHEST_ORDER: usize = 6;
/// A path is sampled from this instant on, at every instant or every few.
const FIRST_SAMPLED: usize = 8;
const LONGEST_STRIDE: usize = 3;
/// Two more than it takes to determine a recurrence, so that chance hardly gives one.
const SAMPLES: usize = 2 * HIGHEST_ORDER + 3;

/// Rates, and feedback.
type Guess = (Vec<Number>, Vec<Number>);

/// Tries each guess in turn, again and again, with a growing allowance.
pub(super) fn search_recurrences(
    problem: &Problem<'_>,
    budget: &mut Budget,
) -> Result<Option<Outcome>, Stop> {
    let stated = guesses(&problem.step.circuit).into_iter().map(|rates| (rates, Vec::new()));
    let (mut guesses, mut has_observed) = (Vec::<Guess>::from_iter(stated), false);
    let mut allowance = FIRST_ALLOWANCE;
    loop {
        if !has_observed
            && let Some(mut observed) =
                budget.at_most(allowance, |budget| observed(problem, budget))?
        {
            observed.retain(|guess| !guesses.contains(guess));
            guesses.splice(..0, observed);
            has_observed = true;
        }
        for (rates, feedback) in &guesses {
            if let Some(outcome) = budget.at_most(allowance, |budget| {
                search_with_feedback(problem, rates, feedback, None, budget)
            })? {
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
        let shrinking = shrinking.into_iter().rev().take(MOST_FACTORS);
        guesses.extend(shrinking.clone().map(|factor| vec![factor]));
        guesses.extend(shrinking.take(MOST_FACTORS / 2).map(|factor| vec![one(), factor]));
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

/// The recurrences of a sum of all variables on some path.
fn observed(problem: &Problem<'_>, budget: &mut Budget) -> Result<Vec<Guess>, Stop> {
    let (circuit, mut unrolling) = (&problem.step.circuit, Unrolling::plain(&problem.step, None));
    while unrolling.len() < FIRST_SAMPLED + LONGEST_STRIDE * SAMPLES {
        unrolling.extend(&[], budget)?;
    }
    if !unrolling.solve(Query::default(), budget)? {
        return Ok(Vec::new());
    }
    let (values, mut guesses) = (unrolling.values(), Vec::new());
    // Unequal weights keep the variables from cancelling.
    let sum = |instant: usize| {
        let vars = (0..circuit.domains().len() as u32).map(VarId);
        vars.fold(Number::ZERO, |sum, var| {
            sum + values(Shifted { var, shift: instant as i32 })
                * Number::from(i64::from(var.0).pow(2) + 7)
        })
    };
    let roots: Vec<Number> = [Number::ONE].into_iter().chain(factors(circuit)).collect();
    for stride in 1..=LONGEST_STRIDE {
        let sums: Vec<Number> = (FIRST_SAMPLED..).step_by(stride).take(SAMPLES).map(sum).collect();
        let changes: Vec<Number> = sums.windows(2).map(|pair| &pair[1] - &pair[0]).collect();
        budget.spend(10_000)?;
        let guess =
            minimal_polynomial(&changes).and_then(|polynomial| as_layers(polynomial, &roots));
        guesses.extend(guess.filter(|guess| !guesses.contains(guess)));
    }
    Ok(guesses)
}

/// The characteristic polynomial of the shortest recurrence, highest power first, unless that is
/// above `HIGHEST_ORDER` (Massey, "Shift-register synthesis and BCH decoding").
fn minimal_polynomial(terms: &[Number]) -> Option<Vec<Number>> {
    let (mut current, mut previous) = (vec![Number::ONE], vec![Number::ONE]);
    let (mut order, mut gap, mut previous_error) = (0, 1, Number::ONE);
    for position in 0..terms.len() {
        let products = current.iter().zip(terms[..=position].iter().rev());
        let error = products.fold(Number::ZERO, |sum, (factor, term)| sum + factor * term);
        if !error.is_zero() {
            let (before, ratio) = (current.clone(), &error / &previous_error);
            current.resize(current.len().max(previous.len() + gap), Number::ZERO);
            current[gap..]
                .iter_mut()
                .zip(&previous)
                .for_each(|(factor, by)| *factor -= &(&ratio * by));
            if 2 * order <= position {
                (order, previous, previous_error, gap) = (position + 1 - order, before, error, 0);
            }
        }
        gap += 1;
    }
    current.resize(order + 1, Number::ZERO);
    (order <= HIGHEST_ORDER).then_some(current)
}

/// Layers with this characteristic polynomial: one for each of its whole `roots`, and for the rest
/// the least rate that leaves no feedback negative.
fn as_layers(mut polynomial: Vec<Number>, roots: &[Number]) -> Option<Guess> {
    let mut rates = Vec::new();
    for root in roots.iter().filter(|root| root.is_integer()) {
        while let (quotient, remainder) = divided(&polynomial, root)
            && remainder.is_zero()
        {
            polynomial = quotient;
            rates.push(root.clone());
        }
    }
    if polynomial.len() == 1 {
        return (rates.iter().any(|rate| *rate > Number::ONE) || rates.len() > 1)
            .then_some((rates, Vec::new()));
    }
    (0..HIGHEST_ORDER as i64).map(Number::from).find_map(|rate| {
        let (mut left, mut feedback) = (polynomial.clone(), vec![Number::ZERO; rates.len()]);
        while left.len() > 1 {
            let (quotient, remainder) = divided(&left, &rate);
            feedback.push(-remainder);
            left = quotient;
        }
        let mut rates = rates.clone();
        rates.resize(feedback.len(), rate);
        feedback
            .iter()
            .all(|factor| factor.is_integer() && !factor.is_negative())
            .then_some((rates, feedback))
    })
}

/// The quotient and the remainder of a division by x - `root`.
fn divided(polynomial: &[Number], root: &Number) -> (Vec<Number>, Number) {
    let (mut quotient, mut carry) = (Vec::new(), polynomial[0].clone());
    for factor in &polynomial[1..] {
        let next = factor + root * &carry;
        quotient.push(std::mem::replace(&mut carry, next));
    }
    (quotient, carry)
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

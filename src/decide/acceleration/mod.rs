//! Traces too long to unroll, in which stretches repeat with a fixed change (after Frohn and Giesl,
//! "Integrating loop acceleration into bounded model checking").
//!
//! Sketches of several styles and lengths take turns. They only ever find witnesses.

mod attempt;
mod products;
mod sketch;
mod trace;

use super::Outcome;
use super::problem::Problem;
use crate::logic::Number;
use crate::search::{Budget, Entrant, Lit, Stop};
use crate::witness::{self, Witness, WitnessError};
use attempt::{Attempt, Finding};
use products::Changes;
use sketch::{Ending, Sketch, Style};

/// With no number this large, unrolling gets as far as a stretch would.
const LARGE: i64 = 24;
/// Beyond this many bounds a sketch is slow, and gets the least share.
const FEW_BOUNDS: usize = 150;
/// A trace of at most this many instants is written out, which more readers understand.
const LONGEST_WRITTEN_OUT: usize = 10_000;
/// The work that the other searches do first. Most inputs need no more.
const HEAD_START: u64 = 500_000;
/// A loop whose rounds differ is found by no other search, while unrolling finds any finite trace
/// in the end.
const FOR_LOOPS: Claim = Claim { least_share: 6, patience: 30_000_000 };
const FOR_FINITE_TRACES: Claim = Claim { least_share: 1, patience: 5_000_000 };
const SHORTEST_TURN: u64 = 200_000;
/// Showing that a sketch is too short can be far harder than solving a longer one, so each open
/// length gets this fraction of the work of the one before. So does guessing at changes.
const LENGTH_DISCOUNT: u64 = 3;

/// What the search asks of a race.
#[derive(Clone, Copy)]
struct Claim {
    least_share: u64,
    /// Once it has done n times this much work, it gets at most an n-th of the race's.
    patience: u64,
}

/// The search for an infinite trace.
pub(super) fn infinite<'a>(problem: &'a Problem<'a>) -> Option<Entrant<'a, Outcome>> {
    let style = |depth, drifts, grows| Style {
        depth,
        ending: Ending::Loop { drifts, grows },
        is_staged: false,
    };
    let mut styles = vec![(style(1, 1, true), 4), (style(1, 2, true), 16), (style(2, 1, true), 32)];
    if has_large_numbers(problem) {
        styles.extend([(style(1, 1, false), 1), (style(2, 1, false), 2), (style(3, 1, false), 16)]);
        let step = &problem.step;
        if step.pending.iter().any(|&put_off| step.needs(put_off).next().is_some()) {
            let staged = |depth| Style { is_staged: true, ..style(depth, 1, false) };
            styles.extend([(staged(1), 2), (staged(2), 1), (staged(3), 4)]);
        }
    }
    entrant(problem, styles, FOR_LOOPS)
}

/// The search for a finite trace or path, which goes on while the step relation's literal `more` holds.
pub(super) fn finite<'a>(
    problem: &'a Problem<'a>,
    more: Lit,
    is_path: bool,
) -> Option<Entrant<'a, Outcome>> {
    let style = |depth| Style { depth, ending: Ending::Last { more, is_path }, is_staged: false };
    let styles = vec![(style(1), 1), (style(2), 1), (style(3), 4)];
    entrant(problem, styles, FOR_FINITE_TRACES).filter(|_| has_large_numbers(problem))
}

fn has_large_numbers(problem: &Problem<'_>) -> bool {
    problem.step.bounds().any(|bound| {
        let factors = bound.term.summands().iter().map(|(_, factor)| factor);
        factors.chain([bound.term.constant()]).any(|number| number.abs() >= Number::from(LARGE))
    })
}

/// Each style comes with the price of its work.
fn entrant<'a>(
    problem: &'a Problem<'a>,
    styles: Vec<(Style, u64)>,
    claim: Claim,
) -> Option<Entrant<'a, Outcome>> {
    let is_promising = has_large_numbers(problem) && problem.step.bounds().count() <= FEW_BOUNDS;
    let search = move |budget: &mut Budget| {
        Ok(search(problem, &styles, claim.patience, budget)?.map(Outcome::from))
    };
    Sketch::suits(&problem.step).then(|| {
        Entrant::new("acceleration", if is_promising { 10 } else { claim.least_share }, search)
    })
}

/// The sketches of one style.
struct Series<'a> {
    style: Style,
    price: u64,
    changes: Changes,
    /// Those that are undecided, the shortest first. The last has not begun.
    attempts: Vec<Attempt<'a>>,
}

/// A witness, or `None` if no run goes on for long.
fn search(
    problem: &Problem<'_>,
    styles: &[(Style, u64)],
    patience: u64,
    budget: &mut Budget,
) -> Result<Option<Witness>, Stop> {
    budget.wait_for_others(HEAD_START)?;
    let changes = Changes::stated_in(&problem.step);
    let begin = |&(style, price): &(Style, u64)| Series {
        style,
        price,
        changes: changes.clone(),
        attempts: vec![Attempt::new(style.depth + 1)],
    };
    let mut all: Vec<Series<'_>> = styles.iter().map(begin).collect();
    loop {
        let costs = all.iter().enumerate().flat_map(|(index, series)| {
            let mut price = series.price;
            series.attempts.iter().enumerate().map(move |(rank, attempt)| {
                let discounted = price.saturating_mul(LENGTH_DISCOUNT);
                let own = if attempt.is_guessing() {
                    discounted
                } else {
                    std::mem::replace(&mut price, discounted)
                };
                (own.saturating_mul(attempt.weight()), index, rank)
            })
        });
        let Some((_, index, rank)) = costs.min() else { return Ok(None) };
        let Series { style, changes, attempts, .. } = &mut all[index];
        if rank + 1 == attempts.len() {
            attempts.push(attempts[rank].longer());
        }
        let ticks = SHORTEST_TURN.max(attempts[rank].work() / 2);
        let found = attempts[rank].resume(problem, *style, changes, ticks, budget)?;
        match found {
            Finding::Undecided => {}
            Finding::NoRun => return Ok(None),
            Finding::TooShort => drop(attempts.drain(..=rank)),
            Finding::Trace(witness) => {
                let witness = witness.written_out(LONGEST_WRITTEN_OUT).unwrap_or(*witness);
                if can_be_checked(problem, &witness) {
                    return Ok(Some(witness));
                }
                attempts.remove(rank);
            }
        }
        budget.wait_for_others(budget.spent().saturating_mul(budget.spent() / patience))?;
    }
}

/// A witness that is beyond the evaluator's limits must not end the race.
fn can_be_checked(problem: &Problem<'_>, witness: &Witness) -> bool {
    let input = problem.input;
    let interrupted = || input.settings.limits.reached().is_some();
    !matches!(
        witness::check(input.formulas, input.root, witness, &interrupted),
        Err(WitnessError::TooLarge(_))
    )
}

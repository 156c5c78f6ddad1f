//! The evidence behind an answer to the partial question, laid out as the paper's proof has it.
//!
//! Nothing here decides anything. The word is that of the engine's witness, or for UNSAT that of
//! its witness for the largest satisfiable bound. The run is found on the engine's automaton.

mod rejection;
#[cfg(test)]
mod tests;

use super::{Outcome, Reason, Settings, satisfiable};
use crate::automaton::explicit::{Explicit, Lasso, Move, Refusal, Request};
use crate::logic::{FormulaId, Formulas, Number, Question, Shifted, Tail};
use crate::search::{Budget, Instant};
use crate::separation::Lettered;
use crate::witness::{Shape, Witness};

pub(crate) use rejection::{Demand, Rejection, Sum, Summand, demands};

/// Far more than can be drawn, since reduction may remove most of them.
const MAX_STATES: usize = 500;
/// The work allowed for listing the whole automaton. One that needs more is too large to draw.
const LISTING_TICKS: u64 = 10_000_000;
/// The work allowed for the run and for the conflict: a few seconds each.
const PATH_TICKS: u64 = 300_000_000;

/// What was asked, and what the engine answered.
#[derive(Clone, Copy)]
pub(crate) struct Case<'a> {
    pub formulas: &'a Formulas,
    pub root: FormulaId,
    pub bound: usize,
    pub witness: Option<&'a Witness>,
    pub is_unsatisfiable: bool,
    /// The propositions that name the states of a model.
    pub state_names: &'a [FormulaId],
}

pub(crate) struct Evidence {
    pub lettered: Lettered,
    /// `None` if even the part along the word is too large.
    pub automaton: Option<Explicit>,
    /// Whether that is all of the automaton, reduced.
    pub is_whole: bool,
    /// Whether even the bound 0 is unsatisfiable, as it is when the automaton accepts nothing.
    pub is_empty: bool,
    /// A truth value for each symbol at each instant.
    pub word: Option<Lasso<Vec<bool>>>,
    pub run: Option<Lasso<Move>>,
    /// The largest satisfiable bound, if the question's own is not.
    pub last_satisfiable: Option<usize>,
    pub rejection: Option<Rejection>,
}

/// Gathers as much as the limits allow.
pub(crate) fn gather(case: Case<'_>, settings: &Settings) -> Evidence {
    // Half of the time is kept for showing it, or a verdict already found could be lost.
    let (now, mut settings) = (Instant::now(), settings.clone());
    settings.limits.deadline =
        settings.limits.deadline.map(|end| now + end.saturating_duration_since(now) / 2);
    let settings = &settings;
    let Case { formulas, root, .. } = case;
    let lettered = Lettered::new(formulas, root, &formulas.named_constraints());
    let shorter = case.is_unsatisfiable.then(|| longest_witness(case, settings));
    let is_empty = matches!(shorter, Some(Ok(None)));
    let shorter = shorter.and_then(Result::ok).flatten();
    let witness = case.witness.or(shorter.as_ref().map(|(_, witness)| &**witness));
    let word = witness.and_then(|witness| word_of(formulas, &lettered.alphabet, witness));

    let symbols = 0..lettered.alphabet.len();
    let exclusive: Vec<usize> =
        symbols.filter(|&at| case.state_names.contains(&lettered.alphabet[at])).collect();
    let request = Request { max_states: MAX_STATES, exclusive: &exclusive, ..Request::default() };
    let whole = attempt(LISTING_TICKS, settings, |budget| {
        Explicit::build(formulas, &lettered, request, budget)
    });
    let is_whole = whole.is_some();
    let automaton = whole.or_else(|| {
        let word = word.as_ref()?;
        attempt(PATH_TICKS, settings, |budget| Explicit::along(formulas, &lettered, word, budget))
    });
    let run =
        automaton.as_ref().zip(word.as_ref()).and_then(|(automaton, word)| automaton.run(word));

    let last_satisfiable = shorter.map(|(bound, _)| bound);
    let mut evidence = Evidence {
        lettered,
        automaton,
        is_whole,
        is_empty,
        word,
        run,
        last_satisfiable,
        rejection: None,
    };
    evidence.rejection = last_satisfiable.and_then(|last| {
        attempt(PATH_TICKS, settings, |budget| {
            Ok(rejection::reject(formulas, &evidence, last + 1, budget)?)
        })?
    });
    evidence
}

impl Evidence {
    /// The truth values that the path needs at an instant: those of its edge, or without a run, all.
    pub fn needed(&self, instant: usize) -> Vec<(usize, bool)> {
        match (&self.automaton, &self.run, &self.word) {
            (Some(automaton), Some(run), _) => {
                let step = run.at(instant);
                automaton.edges[step.edge].cubes[step.cube].clone()
            }
            (.., Some(word)) => word.at(instant).iter().copied().enumerate().collect(),
            _ => Vec::new(),
        }
    }
}

fn attempt<T>(
    ticks: u64,
    settings: &Settings,
    work: impl FnOnce(&mut Budget) -> Result<T, Refusal>,
) -> Option<T> {
    Budget::new(settings.limits.clone()).at_most(ticks, |budget| Ok(work(budget).ok())).ok()??
}

/// The largest satisfiable bound below the question's, by bisection, with its witness.
fn longest_witness(
    case: Case<'_>,
    settings: &Settings,
) -> Result<Option<(usize, Box<Witness>)>, Reason> {
    let settings = Settings { progress: Default::default(), ..settings.clone() };
    let (mut open, mut longest) = (0..case.bound, None);
    while !open.is_empty() {
        // Most conflicts come early, so the first steps double rather than halve.
        let bound = (2 * open.start).min(open.start.midpoint(open.end));
        let question = Question::Partial { bound, tail: Tail::Consistent };
        match satisfiable(case.formulas, case.root, question, &settings) {
            Outcome::Sat(witness) => (open.start, longest) = (bound + 1, Some((bound, witness))),
            Outcome::Unsat => open.end = bound,
            Outcome::Unknown(reason) => return Err(reason),
        }
    }
    Ok(longest)
}

fn word_of(
    formulas: &Formulas,
    alphabet: &[FormulaId],
    witness: &Witness,
) -> Option<Lasso<Vec<bool>>> {
    let Shape::Partial { bound, loop_start, windows, .. } = &witness.shape else { return None };
    let (parts, symbols) = (formulas.parts(alphabet.iter().copied()), &formulas.symbols);
    let letter = |instant: usize| {
        let (rows, now) = match instant.checked_sub(bound + 1).and_then(|after| windows.get(after))
        {
            Some(window) => (window, 0),
            None => (&witness.values, instant as i64),
        };
        let value = |Shifted { var, shift }| {
            let place = usize::try_from(now + i64::from(shift) - witness.start).ok()?;
            rows.get(symbols.var_name(var))?.get(place).cloned()
        };
        let truths = formulas.truths(
            &parts,
            |prop| witness.holds(symbols.prop_name(prop), instant) == Some(true),
            |read| Some(value(read).unwrap_or(Number::ZERO)),
        );
        alphabet.iter().map(|symbol| truths[symbol]).collect()
    };
    Some(Lasso { items: (0..witness.length).map(letter).collect(), loop_start: *loop_start })
}

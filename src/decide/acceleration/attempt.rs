//! The search for a model of one sketch, in turns.
//!
//! It asks for a trace whose changes are all known. Failing that, a model in which products may be
//! wrong shows which other changes are worth knowing.

use super::products::Changes;
use super::sketch::{Sketch, Style};
use super::trace;
use crate::decide::problem::Problem;
use crate::search::{Budget, Lit, Query, Stop};
use crate::witness::Witness;

/// How often new changes are guessed for one sketch.
const GUESSES: usize = 3;
/// A stem is extended by so many slots at a time.
const MORE_SLOTS: usize = 3;
/// About what it takes to build a small slot.
const TICKS_PER_SLOT: u64 = 30_000;

pub(super) enum Finding {
    Undecided,
    Trace(Box<Witness>),
    TooShort,
    /// No sketch of any length has a model.
    NoRun,
}

pub(super) struct Attempt<'a> {
    length: usize,
    spent: u64,
    guesses: usize,
    /// In a staged style: the length of the stem, once that is found.
    stem: Option<usize>,
    /// With the literal that ends it.
    sketch: Option<(Sketch<'a>, Lit)>,
    /// That all changes are known ones, until that is refuted.
    exact: Option<Lit>,
}

impl<'a> Attempt<'a> {
    pub fn new(length: usize) -> Attempt<'a> {
        Attempt { length, spent: 0, guesses: 0, stem: None, sketch: None, exact: None }
    }

    /// A trace that fits a sketch fits any longer one, so lengths may be skipped.
    pub fn longer(&self) -> Attempt<'a> {
        Attempt::new(self.length + (self.length / 2).max(2))
    }

    /// The work done so far, or before that, the least that it will take.
    pub fn work(&self) -> u64 {
        self.spent.max(TICKS_PER_SLOT * self.length as u64)
    }

    /// Its work, which counts for more the more slots are open.
    pub fn weight(&self) -> u64 {
        self.work().saturating_mul((self.length - self.stem.unwrap_or(0)) as u64)
    }

    /// Whether the changes that were known at first have proved not to be enough.
    pub fn is_guessing(&self) -> bool {
        self.guesses > 0 || (self.sketch.is_some() && self.exact.is_none())
    }

    /// Goes on for about `ticks`.
    pub fn resume(
        &mut self,
        problem: &'a Problem<'_>,
        style: Style,
        changes: &mut Changes,
        ticks: u64,
        budget: &mut Budget,
    ) -> Result<Finding, Stop> {
        let began = budget.spent();
        let (mut sketch, mut ends) =
            self.sketch.take().unwrap_or_else(|| (Sketch::new(problem, style), Lit::FALSE));
        let seeks_stem = style.is_staged && self.stem.is_none();
        if sketch.slots.len() < self.length {
            while sketch.slots.len() < self.length {
                sketch.loops.unrolling.pace(budget)?;
                sketch.extend(budget)?;
            }
            self.exact = Some(sketch.products.exactness(
                changes,
                &mut sketch.loops.unrolling.reasoner,
                budget,
            )?);
            ends = if seeks_stem { sketch.stem_ending() } else { sketch.ending() };
        }
        let finding = match (
            budget.at_most(ticks, |budget| self.solve(&mut sketch, ends, changes, budget))?,
            self.stem,
        ) {
            (None, _) => Finding::Undecided,
            (Some(true), _) if seeks_stem => {
                sketch.keep_stem();
                (self.stem, self.guesses) = (Some(self.length), 0);
                self.length += MORE_SLOTS;
                Finding::Undecided
            }
            (Some(true), _) => Finding::Trace(Box::new(trace::read(&sketch, problem.input))),
            (Some(false), Some(stem)) if self.length < 2 * stem + MORE_SLOTS => {
                (self.length, self.guesses) = (self.length + MORE_SLOTS, 0);
                Finding::Undecided
            }
            (Some(false), None) if sketch.loops.unrolling.reasoner.solver.is_contradictory() => {
                Finding::NoRun
            }
            (Some(false), _) => Finding::TooShort,
        };
        self.sketch = Some((sketch, ends));
        self.spent += budget.spent() - began;
        Ok(finding)
    }

    fn solve(
        &mut self,
        sketch: &mut Sketch<'_>,
        ends: Lit,
        changes: &mut Changes,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let (reasoner, products) = (&mut sketch.loops.unrolling.reasoner, &mut sketch.products);
        loop {
            if let Some(exact) = self.exact {
                if reasoner
                    .solver
                    .solve(Query { assumed: &[ends, exact], ..Query::default() }, budget)?
                {
                    return Ok(true);
                }
                let may_help =
                    reasoner.solver.failed_assumptions().iter().any(|lit| lit.var() == exact.var());
                if !may_help || self.guesses == GUESSES {
                    return Ok(false);
                }
                self.exact = None;
            }
            if !reasoner.solver.solve(Query { assumed: &[ends], ..Query::default() }, budget)? {
                return Ok(false);
            }
            let mistaken = products.mistaken(reasoner);
            if mistaken.is_empty() {
                return Ok(true);
            }
            changes.learn(mistaken, self.length);
            self.guesses += 1;
            // Half of this would be of no use, so it is done whatever is left of the turn.
            self.exact = Some(products.exactness(changes, reasoner, &mut Budget::default())?);
        }
    }
}

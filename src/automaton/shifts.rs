//! Conflicts reused at every shift in time.
//!
//! A contradiction that runs through many instants rules out one way for values to travel, and
//! there are exponentially many. So it is cut into steps, each about neighbouring instants, with
//! new comparisons for the values in between. Every step is a fact of arithmetic, and is added at
//! all instants. The search can then learn what holds of the values at one instant, however they
//! got there.

use hashbrown::HashMap;

use super::Unrolling;
use crate::constraints::{Contradiction, project};
use crate::logic::{Bound, Canonical, Number, Shifted};
use crate::search::{Budget, Lit, Stop};

/// No further lemma is learned once the copies of all of them reach this number.
const MOST_CLAUSES: usize = 3_000_000;

/// A lemma slows down propagation at every instant, so it must first turn up this often.
const SIGHTINGS: u64 = 6;

/// The shift that stands for a steady variable's shared unknown. That unknown must not move with
/// the lemma: past the horizon, one literal would still read it and the next a free value.
const PINNED: i32 = i32::MIN;

/// A comparison, an instant counted from the lemma's first, and a sign.
type Placement = (usize, i32, bool);

#[derive(Default)]
pub(super) struct Lemmas {
    numbers: HashMap<Bound, usize>,
    /// The unknowns of each are pinned or start at shift 0. It has its literals so far by instant.
    comparisons: Vec<(Bound, Vec<Lit>)>,
    /// How often each lemma has been part of a contradiction.
    sightings: HashMap<Vec<Placement>, u64>,
    clauses: Vec<Vec<Placement>>,
    /// How many of the clauses have been added, and at how many instants.
    added: (usize, usize),
}

impl Lemmas {
    pub fn count(&self) -> usize {
        self.clauses.len()
    }

    /// Learns from the contradictions, and brings all instants up to date.
    pub fn update(
        &mut self,
        contradictions: &[Contradiction],
        unrolling: &mut Unrolling<'_>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for contradiction in contradictions {
            if self.clauses.len() * unrolling.len() < MOST_CLAUSES {
                self.learn(contradiction, unrolling);
                budget.spend(150 * contradiction.lits.len())?;
            }
        }
        let (old_clauses, old_instants) = self.added;
        for number in 0..self.clauses.len() {
            let first = if number < old_clauses { old_instants } else { 0 };
            let clause = self.clauses[number].clone();
            for instant in first..unrolling.len() {
                let lits: Vec<Lit> = clause
                    .iter()
                    .map(|&placement| self.lit(placement, instant, unrolling))
                    .collect();
                unrolling.reasoner.solver.add_clause(lits);
            }
            unrolling.reasoner.solver.settle(budget)?;
        }
        self.added = (self.clauses.len(), unrolling.len());
        Ok(())
    }

    fn learn(&mut self, contradiction: &Contradiction, unrolling: &Unrolling<'_>) {
        let circuit = &unrolling.step.circuit;
        let mut facts: Vec<Bound> =
            contradiction.lits.iter().map(|&lit| unrolling.reasoner.meaning(lit)).collect();
        if facts
            .iter()
            .flat_map(Bound::variables)
            .any(|unknown| unknown.var.index() >= circuit.domains().len())
        {
            return;
        }
        let is_comparison = |bound: &Bound| {
            bound.is_comparison(bound.variables().all(|unknown| circuit.is_integer(unknown.var)))
        };
        let deductions = match &contradiction.multipliers {
            // Offsets add up along a cycle, and the sums would never recur.
            None if !facts.iter().all(is_comparison) => return,
            None => project(
                &facts,
                |unknown| (unrolling.is_steady(unknown), unknown.shift),
                without_offset,
            ),
            // Read from its end, a contradiction keeps the form of what it violates.
            Some(multipliers) => {
                facts = facts
                    .iter()
                    .zip(multipliers)
                    .map(|(fact, factor)| fact.scaled(factor))
                    .collect();
                project(
                    &facts,
                    |unknown| (unrolling.is_steady(unknown), -unknown.shift),
                    |exact| exact,
                )
            }
        };
        for deduction in deductions {
            let premises = deduction.premises.iter().map(|&premise| (&facts[premise], false));
            let placed = premises
                .chain([(&deduction.conclusion, true)])
                .map(|(bound, sign)| self.place(bound, sign, unrolling));
            if let Some(clause) = placed.collect::<Option<Vec<_>>>() {
                self.add(clause.into_iter().flatten().collect());
            }
            facts.push(deduction.conclusion);
        }
    }

    /// The literal that gives `bound` the truth value `sign`, with its instant unless all its
    /// variables are steady. `None` if it is true, and `Some(None)` if it is false.
    fn place(
        &mut self,
        bound: &Bound,
        sign: bool,
        unrolling: &Unrolling<'_>,
    ) -> Option<Option<(usize, Option<i32>, bool)>> {
        let moving = bound.variables().filter(|&unknown| !unrolling.is_steady(unknown));
        let instant = moving.map(|unknown| unknown.shift).min();
        let relative = bound.renamed(|unknown| {
            let shift = if unrolling.is_steady(unknown) {
                PINNED
            } else {
                unknown.shift - instant.unwrap_or(0)
            };
            Shifted { shift, ..unknown }
        });
        match relative.canonical(|var| unrolling.reasoner.is_integer(var)) {
            Canonical::Constant(value) => (value != sign).then_some(None),
            Canonical::Literal(comparison, positive) => {
                let number = *self.numbers.entry(comparison).or_insert_with_key(|comparison| {
                    self.comparisons.push((comparison.clone(), Vec::new()));
                    self.comparisons.len() - 1
                });
                Some(Some((number, instant, positive == sign)))
            }
        }
    }

    fn add(&mut self, lits: Vec<(usize, Option<i32>, bool)>) {
        let first = lits.iter().filter_map(|&(_, instant, _)| instant).min().unwrap_or(0);
        let mut clause: Vec<Placement> = lits
            .into_iter()
            .map(|(number, instant, sign)| {
                (number, instant.map_or(0, |instant| instant - first), sign)
            })
            .collect();
        clause.sort_unstable();
        let seen = self.sightings.entry(clause.clone()).or_default();
        *seen += 1;
        if *seen == SIGHTINGS {
            self.clauses.push(clause);
        }
    }

    fn lit(
        &mut self,
        (number, offset, sign): Placement,
        first: usize,
        unrolling: &mut Unrolling<'_>,
    ) -> Lit {
        let (comparison, lits) = &mut self.comparisons[number];
        let instant = first + offset as usize;
        while lits.len() <= instant {
            let bound = comparison.renamed(|shifted| match unrolling.steady_from(shifted.var) {
                Some(first) if shifted.shift == PINNED => Shifted { shift: first, ..shifted },
                _ => unrolling.unknown(shifted, lits.len() as i32),
            });
            let lit = unrolling.reasoner.literal(bound);
            lits.push(lit);
        }
        lits[instant].signed(sign)
    }
}

/// `x < y` for a bound that puts `x` further below `y` than that.
fn without_offset(bound: Bound) -> Bound {
    match bound.term.summands() {
        [_, _] if *bound.term.constant() > Number::ONE => {
            Bound::at_most_zero(bound.term.with_constant(Number::ONE))
        }
        _ => bound,
    }
}

//! UNSAT by refinement: while the automaton accepts a word, find out why no values fit that word,
//! and add the reason as a fact.

use std::collections::BTreeSet;

use hashbrown::HashSet;

use super::abstraction::Abstraction;
use super::ranking::Rankings;
use crate::automaton::{DeadStates, Fate, Lasso, Liveness, Step};
use crate::constraints::{Refutation, project, refute};
use crate::decide::Outcome;
use crate::decide::problem::Problem;
use crate::logic::{Bound, Number, Shifted, Term, VarId};
use crate::search::{Budget, Stop};

/// A word that is consistent for this many rounds, and has no ranking, is probably a trace.
const MOST_ROUNDS: usize = 64;
/// Remainders make every letter an integer program, so they wait until predicates alone stall.
const REFINEMENTS_BEFORE_REMAINDERS: usize = 12;
const LARGEST_MODULUS: i128 = 12;

/// UNSAT, or `None` on meeting a word that cannot be ruled out.
pub(in crate::decide) fn refine(
    problem: &Problem<'_>,
    budget: &mut Budget,
) -> Result<Option<Outcome>, Stop> {
    let mut refiner = Refiner {
        abstraction: Abstraction::new(&problem.step, problem.root),
        rankings: Rankings::new(problem.step.circuit.domains().len()),
        remainders: remainders_worth_tracking(&problem.step),
    };
    for refinements in 0.. {
        let (step, dead) = (refiner.abstraction.step(), DeadStates::default());
        budget.spend(30 * step.circuit.gate_count())?;
        let Fate::Live(lasso) = Liveness::new(&step, &dead, budget)?.fate(&step.initial, budget)?
        else {
            return Ok(Some(Outcome::Unsat));
        };
        if refinements == REFINEMENTS_BEFORE_REMAINDERS {
            refiner.add_remainders();
        }
        if !refiner.rule_out(&Word { step: &step, lasso }, budget)? {
            break;
        }
        let progress = &problem.input.settings.progress;
        progress.count("refinements", refinements + 1);
        progress.count("predicates", refiner.abstraction.predicate_count());
    }
    Ok(None)
}

/// An accepted word, which may or may not have values.
pub(super) struct Word<'a> {
    pub step: &'a Step,
    pub lasso: Lasso,
}

impl<'a> Word<'a> {
    /// The same word with only some of its constraints.
    fn filtered(&self, mut keep: impl FnMut(Bound) -> bool) -> Word<'a> {
        let mut lasso = self.lasso.clone();
        for letter in &mut lasso.letters {
            *letter = letter
                .iter()
                .copied()
                .filter(|&lit| self.step.constraint(lit).is_some_and(&mut keep))
                .collect();
        }
        Word { step: self.step, lasso }
    }

    /// The constraints of a range of instants, with shifts counted from instant 0.
    pub fn constraints(&self, instants: std::ops::Range<usize>) -> Vec<Bound> {
        let at = |instant: usize| {
            self.lasso
                .letter(instant)
                .iter()
                .filter_map(move |&lit| Some(self.step.constraint(lit)?.shifted(instant as i32)))
        };
        instants.flat_map(at).collect()
    }

    /// The instant after this many rounds of the loop.
    pub fn after_rounds(&self, rounds: usize) -> usize {
        self.lasso.loop_start + rounds * self.lasso.period()
    }
}

struct Refiner {
    abstraction: Abstraction,
    rankings: Rankings,
    remainders: BTreeSet<(VarId, i64)>,
}

impl Refiner {
    /// Adds facts against the word, and says whether any was new.
    fn rule_out(&mut self, word: &Word<'_>, budget: &mut Budget) -> Result<bool, Stop> {
        let known = self.abstraction.fact_count();
        let width = (self.abstraction.window.1 - self.abstraction.window.0) as usize;
        if width == 0 {
            return Ok(false);
        }
        let first_rounds = 2 + width.div_ceil(word.lasso.period());
        // A ranking goes first: predicates would count its steps one by one.
        self.rankings.add_one(
            &mut self.abstraction,
            word,
            word.lasso.loop_start,
            first_rounds,
            budget,
        )?;
        // Without the predicates' own truth values, a contradiction speaks of the formula, and its
        // interpolants are likelier to be invariants than to count steps.
        let bare = word.filtered(|constraint| self.abstraction.is_essential(constraint));
        let constraints = bare.constraints(0..word.after_rounds(first_rounds));
        if let Some(refutation) = refute(&constraints, word.step.circuit.domains(), budget)? {
            self.add_interpolants(&constraints, &refutation);
        }
        let mut rounds = first_rounds;
        while self.abstraction.fact_count() == known && rounds <= MOST_ROUNDS.max(first_rounds) {
            let constraints = word.constraints(0..word.after_rounds(rounds));
            if let Some(refutation) = refute(&constraints, word.step.circuit.domains(), budget)? {
                self.add_interpolants(&constraints, &refutation);
                break;
            } else if rounds == first_rounds {
                self.rankings.add_one(&mut self.abstraction, word, 0, rounds, budget)?;
            }
            rounds *= 4;
        }
        if self.abstraction.fact_count() == known {
            self.add_signs(word);
        }
        if self.abstraction.fact_count() == known {
            self.add_remainders();
        }
        Ok(self.abstraction.fact_count() > known)
    }

    /// What the contradiction says of the values between two instants, read from either side.
    fn add_interpolants(&mut self, constraints: &[Bound], refutation: &Refutation) {
        let members = refutation.members.iter().map(|&position| &constraints[position]);
        let Some(multipliers) = &refutation.multipliers else { return self.add_remainders() };
        let members: Vec<Bound> =
            members.zip(multipliers).map(|(member, factor)| member.scaled(factor)).collect();
        for direction in [1, -1] {
            for deduction in project(&members, |unknown| direction * unknown.shift, |exact| exact) {
                self.abstraction.add_predicate(&deduction.conclusion);
            }
        }
    }

    /// Predicates for the signs of the loop's variables, which split a loop into phases.
    fn add_signs(&mut self, word: &Word<'_>) {
        for bound in word.constraints(word.lasso.loop_start..word.after_rounds(1)) {
            let variables =
                bound.variables().filter(|shifted| self.rankings.is_written(shifted.var));
            for term in variables.map(|shifted| Term::of_variable(shifted.var, 0)) {
                self.abstraction.add_predicate(&Bound::at_most_zero(term.clone()));
                self.abstraction.add_predicate(&Bound::below_zero(term));
            }
        }
    }

    fn add_remainders(&mut self) {
        for (var, modulus) in std::mem::take(&mut self.remainders) {
            self.abstraction.add_remainders(var, modulus);
        }
    }
}

/// For each integer variable, the greatest common divisor of the constants in the equations that
/// relate it to other unknowns, and the factors in those equations.
fn remainders_worth_tracking(step: &Step) -> BTreeSet<(VarId, i64)> {
    let terms: HashSet<&Term> = step.bounds().map(|bound| &bound.term).collect();
    let is_equation = |term: &&Term| {
        term.summands().len() > 1
            && terms.contains(&term.with_constant(term.constant() + Number::ONE))
    };
    let mut strides = vec![Number::ZERO; step.circuit.domains().len()];
    let mut moduli: Vec<(VarId, Number)> = Vec::new();
    for equation in terms.iter().copied().filter(is_equation) {
        for (Shifted { var, .. }, _) in equation.summands() {
            strides[var.index()] = strides[var.index()].gcd(equation.constant());
            moduli.extend(
                equation
                    .summands()
                    .iter()
                    .map(|(_, factor)| (*var, factor.abs()))
                    .filter(|(_, factor)| *factor > Number::ONE),
            );
        }
    }
    let small = |(var, modulus): (VarId, Number)| {
        let modulus =
            modulus.to_i128().filter(|modulus| (2..=LARGEST_MODULUS).contains(modulus))?;
        step.circuit.is_integer(var).then_some((var, modulus as i64))
    };
    (0..).map(VarId).zip(strides).chain(moduli).filter_map(small).collect()
}

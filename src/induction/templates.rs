//! The bounds that are guessed to be invariants: the formula's own, signs, and comparisons.

use std::collections::{BTreeMap, BTreeSet};

use super::System;
use crate::logic::{Bound, Number, Shifted, Term};

/// With more slots than this, pairs of them are not compared.
const MOST_COMPARED: usize = 14;
/// A sum with more thresholds than this keeps only the outermost and those near 0.
const MOST_THRESHOLDS: usize = 12;

/// For each of some sums, bounds from the strongest to the weakest. Those on one slot come first.
pub(super) fn ladders(system: &System<'_>) -> Vec<Vec<Bound>> {
    let mut thresholds: BTreeMap<Term, BTreeSet<Number>> = BTreeMap::new();
    let mut guess = |term: Term| {
        let term = system.reduced(Bound::at_most_zero(term)).term;
        for term in [term.scaled(&-Number::ONE), term] {
            thresholds
                .entry(term.with_constant(Number::ZERO))
                .or_default()
                .insert(term.constant().clone());
        }
    };
    let slot = |slot: &Shifted| Term::of_variable(slot.var, slot.shift);
    system.slots.iter().map(slot).for_each(&mut guess);
    for bound in system.predicates() {
        guess(system.reduced(bound.negated()).term);
        guess(bound.term);
    }
    // Where a step bounds the change of a sum, that sum is likely bounded itself.
    for bound in system.step.bounds().filter(|bound| bound.term.summands().len() > 2) {
        let later = bound.term.shifted(-1);
        let summands: Vec<_> =
            later.summands().iter().filter(|(read, _)| system.is_slot(*read)).cloned().collect();
        if summands.len() > 1 {
            guess(Term::new(summands, Number::ZERO));
        }
    }
    let mut data: BTreeSet<Shifted> = BTreeSet::new();
    for bound in system.step.bounds() {
        let vars = || bound.variables().map(|read| read.var);
        let is_change = bound.term.summands().len() > 1
            && (vars().min() != vars().max()
                || bound.term.constant().abs() > Number::ONE
                || bound.term.constant().is_negative());
        data.extend(bound.variables().filter(|_| is_change).map(|read| Shifted {
            shift: read.shift.min(*system.windows[read.var.index()].end() - 1),
            ..read
        }));
    }
    data.retain(|&read| system.is_slot(read));
    let compared: Vec<Term> = if system.slots.len() <= MOST_COMPARED {
        system.slots.iter().map(slot).collect()
    } else {
        data.iter().map(slot).collect()
    };
    for (position, one) in compared.iter().enumerate().filter(|_| compared.len() <= MOST_COMPARED) {
        compared[..position].iter().for_each(|other| guess(one.minus(other)));
    }
    let ladder = |(sum, constants): (Term, BTreeSet<Number>)| {
        let count = constants.len();
        let is_kept = |(at, constant): &(usize, Number)| {
            count <= MOST_THRESHOLDS || *at < 2 || at + 2 >= count || constant.abs() <= Number::ONE
        };
        let is_integral = sum.summands().iter().all(|(read, _)| system.is_integer(read.var));
        let mut bounds = BTreeSet::new();
        for (_, constant) in constants.into_iter().enumerate().filter(is_kept) {
            let term = sum.with_constant(constant.clone());
            bounds.extend([Bound::below_zero(term.clone()), Bound::at_most_zero(term)]);
            // A loop that tests `i < n` leaves `i <= n`, and one that tests `i <= n` one more.
            bounds.extend(
                is_integral.then(|| Bound::at_most_zero(sum.with_constant(constant - Number::ONE))),
            );
        }
        let bounds: BTreeSet<Bound> =
            bounds.into_iter().map(|bound| system.reduced(bound)).collect();
        bounds.into_iter().rev().collect::<Vec<Bound>>()
    };
    let mut ladders: Vec<Vec<Bound>> = thresholds.into_iter().map(ladder).collect();
    ladders.sort_by_key(|ladder| ladder[0].term.summands().len());
    ladders
}

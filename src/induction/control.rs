//! Which part of a state counts as its place in the program. A choice only decides how fine the
//! control graph is, never what is true.

use std::collections::{BTreeMap, BTreeSet};

use super::literal::State;
use super::{Bit, Cube, Literal, System};
use crate::automaton::Role;
use crate::logic::{Bound, Number, Term};

#[derive(Clone, Default, PartialEq)]
pub(super) struct Control {
    pub bits: Vec<usize>,
    /// For each of some sums, its bounds from the strongest to the weakest.
    ladders: Vec<Vec<Bound>>,
}

impl Control {
    /// Ever finer choices: obligations; Booleans; a program counter; all that is only ever compared
    /// with constants; and every predicate of the formula.
    pub fn choices(system: &System<'_>) -> Vec<Control> {
        let bits = |wanted: &dyn Fn(Bit) -> bool| {
            (1..system.bits.len()).filter(|&bit| wanted(system.bits[bit])).collect::<Vec<_>>()
        };
        let obligations = bits(&|bit| matches!(bit, Bit::Carried(_)));
        let booleans = bits(
            &|bit| !matches!(bit, Bit::Plain(var) if *system.step.role(var.positive()) == Role::Inner),
        );
        let mut ladders: BTreeMap<Term, BTreeSet<Bound>> = BTreeMap::new();
        for bound in system.predicates() {
            ladders.entry(bound.term.with_constant(Number::ZERO)).or_default().insert(bound);
        }
        let all: Vec<Vec<Bound>> =
            ladders.into_values().map(|ladder| ladder.into_iter().rev().collect()).collect();
        let mut is_data = vec![false; system.windows.len()];
        for bound in system.step.bounds().filter(|bound| !is_plain(bound)) {
            bound.variables().for_each(|read| is_data[read.var.index()] = true);
        }
        let is_counter = |ladder: &&Vec<Bound>| matches!(ladder[0].term.summands(), [(read, _)] if !is_data[read.var.index()]);
        let counters: Vec<Vec<Bound>> = all.iter().filter(is_counter).cloned().collect();
        let longest = Vec::from_iter(counters.iter().max_by_key(|ladder| ladder.len()).cloned());
        let mut choices = Vec::new();
        for (bits, ladders) in [
            (&obligations, Vec::new()),
            (&booleans, Vec::new()),
            (&obligations, longest.clone()),
            (&booleans, longest),
            (&booleans, counters),
            (&booleans, all),
        ] {
            let choice = Control { bits: bits.clone(), ladders };
            if !choices.contains(&choice) {
                choices.push(choice);
            }
        }
        choices
    }

    /// Whether it tells apart all that `other` does.
    pub fn refines(&self, other: &Control) -> bool {
        other.bits.iter().all(|bit| self.bits.contains(bit))
            && other.ladders.iter().all(|ladder| self.ladders.contains(ladder))
    }

    /// The control state of a state after the first. Those of two states are equal or disjoint.
    pub fn of(&self, state: &State, system: &System<'_>) -> Cube {
        let mut cube = vec![System::FIRST.negated()];
        cube.extend(self.bits.iter().map(|&bit| Literal::Bit(bit, state.bits[bit])));
        for ladder in &self.ladders {
            let broken =
                ladder.partition_point(|bound| !bound.holds(|slot| state.values[&slot].clone()));
            let below = ladder[..broken].last().map(|bound| system.reduced(bound.negated()));
            cube.extend(below.into_iter().chain(ladder.get(broken).cloned()).map(Literal::Bound));
        }
        cube
    }
}

/// Whether it compares a variable with a constant, or with itself at another instant.
fn is_plain(bound: &Bound) -> bool {
    match bound.term.summands() {
        [_] => true,
        [(one, factor), (other, opposite)] => {
            // Over the integers, `X x <= x` is kept as the negation of `x - X x + 1 <= 0`.
            let offset = bound.term.constant();
            one.var == other.var
                && (factor + opposite).is_zero()
                && (offset.is_zero() || *offset == Number::ONE)
        }
        _ => false,
    }
}

//! The strongest guess that some states allow: constant bits, affine equalities (Karr, "Affine
//! relationships among variables of a program"), congruences (Granger) and bounds from ladders.
//! Each part can be weakened only so often, so the guessing ends.

use hashbrown::HashMap;

use super::literal::State;
use super::{Cube, Literal, System};
use crate::logic::{Bound, Number, Shifted, Term};

/// With more slots than this, congruences cost the integer solver more than they bring.
const MOST_SLOTS_WITH_CONGRUENCES: usize = 12;

pub(super) struct Guess {
    sample: State,
    constant_bits: Vec<usize>,
    /// Terms that are 0, each with a slot that has the factor 1 there and occurs in no other.
    equations: Vec<(Shifted, Term)>,
    /// By slot: what divides all its differences from the sample.
    strides: Vec<Number>,
    /// By ladder: the strongest bound that holds.
    rungs: Vec<usize>,
}

impl Guess {
    pub fn new(
        sample: State,
        free_bits: &[usize],
        ladders: &[Vec<Bound>],
        system: &System<'_>,
    ) -> Guess {
        let fixed = |&slot: &Shifted| {
            (slot, Term::of_variable(slot.var, slot.shift).with_constant(-&sample.values[&slot]))
        };
        let mut guess = Guess {
            constant_bits: free_bits.to_vec(),
            equations: system.slots.iter().map(fixed).collect(),
            strides: vec![Number::ZERO; system.slots.len()],
            rungs: vec![0; ladders.len()],
            sample: sample.clone(),
        };
        guess.admit(&sample, ladders, system);
        guess
    }

    pub fn admit(&mut self, state: &State, ladders: &[Vec<Bound>], system: &System<'_>) {
        self.constant_bits.retain(|&bit| state.bits[bit] == self.sample.bits[bit]);
        for (rung, ladder) in self.rungs.iter_mut().zip(ladders) {
            *rung += ladder[*rung..]
                .iter()
                .take_while(|bound| !bound.holds(|slot| state.values[&slot].clone()))
                .count();
        }
        for (stride, slot) in self.strides.iter_mut().zip(&system.slots) {
            *stride = stride.gcd(&(&state.values[slot] - &self.sample.values[slot]));
        }
        if let Some(broken) =
            self.equations.iter().position(|(_, term)| !state.value(term).is_zero())
        {
            let (_, pivot) = self.equations.remove(broken);
            let excess = state.value(&pivot);
            for (_, term) in &mut self.equations[broken..] {
                let own = state.value(term);
                if !own.is_zero() {
                    *term = term.plus(&(-own / &excess), &pivot);
                }
            }
        }
    }

    /// The guess, without the bounds that others plainly imply.
    pub fn cube(&self, ladders: &[Vec<Bound>], system: &System<'_>) -> Cube {
        let mut cube: Cube = self
            .constant_bits
            .iter()
            .map(|&bit| Literal::Bit(bit, self.sample.bits[bit]))
            .collect();
        for (_, term) in &self.equations {
            let halves = [term.clone(), term.scaled(&-Number::ONE)];
            cube.extend(
                halves.map(|half| Literal::Bound(system.reduced(Bound::at_most_zero(half)))),
            );
        }
        for (stride, slot) in self.strides.iter().zip(&system.slots) {
            if *stride > Number::ONE
                && system.is_integer(slot.var)
                && system.slots.len() <= MOST_SLOTS_WITH_CONGRUENCES
            {
                let value = &self.sample.values[slot];
                let remainder = value - stride * (value / stride).floor();
                cube.push(Literal::Multiple(
                    Term::of_variable(slot.var, slot.shift).with_constant(-remainder),
                    stride.clone(),
                    true,
                ));
            }
        }
        let solved: HashMap<Shifted, &Term> =
            self.equations.iter().map(|(slot, term)| (*slot, term)).collect();
        // The strongest bound so far on each sum of the slots that the equations leave free.
        let mut kept: HashMap<Term, (Number, bool)> = HashMap::new();
        for bound in ladders.iter().zip(&self.rungs).filter_map(|(ladder, &rung)| ladder.get(rung))
        {
            let equations = bound
                .term
                .summands()
                .iter()
                .filter_map(|(slot, factor)| Some((factor, *solved.get(slot)?)));
            let free = equations
                .fold(bound.term.clone(), |term, (factor, equation)| term.plus(&-factor, equation));
            let free = system.reduced(Bound { term: free, strict: bound.strict });
            let greatest = free.term.summands().iter().try_fold(
                free.term.constant().clone(),
                |sum, (slot, factor)| {
                    let (constant, _) = kept.get(
                        &Term::of_variable(slot.var, slot.shift).scaled(&(factor / factor.abs())),
                    )?;
                    Some(sum - constant * factor.abs())
                },
            );
            let strength = (free.term.constant().clone(), free.strict);
            let sum = free.term.with_constant(Number::ZERO);
            let is_implied = greatest.is_some_and(|greatest| {
                greatest.is_negative() || (greatest.is_zero() && !free.strict)
            });
            if !is_implied && kept.get(&sum).is_none_or(|known| *known < strength) {
                kept.insert(sum, strength);
                cube.push(Literal::Bound(bound.clone()));
            }
        }
        cube
    }
}

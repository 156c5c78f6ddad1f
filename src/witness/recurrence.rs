//! Sequences with a linear recurrence whose roots are positive, and where their sign changes.
//!
//! A state has one level for each root. A round takes level n to `roots[n]` times itself plus
//! level n + 1, and level 0 is the sequence. Divided by the powers of its root, a level is monotone
//! for as long as the level above keeps its sign. So if all levels have the same signs at two
//! rounds, they have them at every round between, and bisection finds each change.
//!
//! With feedback, the last level also gains a multiple of each level but 0, so that the true roots
//! may be irrational. Such a sequence is followed round by round, until all levels have one sign.

use std::cmp::Ordering;

use super::error::{Result, Watch, WitnessError};
use crate::logic::Number;

/// No number on the way may fill more machine words than this.
const MAX_WORDS: usize = 4096;
/// No two sign changes may be more than 2 to this power of rounds apart.
const MAX_DOUBLINGS: usize = 1024;

/// With feedback, no sequence is followed for more rounds than this.
const MAX_STEPS: i64 = 20_000;

type Matrix = Vec<Vec<Number>>;

pub(super) struct Recurrence {
    roots: Vec<Number>,
    /// By level, from level 1; empty for none.
    feedback: Vec<Number>,
    /// Entry k takes a state 2^k rounds on.
    leaps: Vec<Matrix>,
}

impl Recurrence {
    /// The recurrence of a value whose drifts have these rates.
    pub fn new(rates: &[Number], feedback: &[Number]) -> Recurrence {
        let roots = [Number::ONE].into_iter().chain(rates.iter().cloned()).collect();
        Recurrence { roots, feedback: feedback.to_vec(), leaps: Vec::new() }
    }

    fn of_roots(roots: Vec<Number>) -> Recurrence {
        Recurrence { roots, feedback: Vec::new(), leaps: Vec::new() }
    }

    /// The same sequences, with states of which every level ends up with the sign of the highest
    /// one that is not zero. [`Self::sign_changes`] needs that in order to end.
    pub fn ascending(&self) -> Recurrence {
        if !self.feedback.is_empty() {
            return Recurrence::new(&self.roots[1..], &self.feedback);
        }
        let mut roots = self.roots.clone();
        roots.sort();
        Recurrence::of_roots(roots)
    }

    /// How many first terms determine a sequence.
    pub fn order(&self) -> usize {
        self.roots.len()
    }

    /// Level 0 of `state`, `rounds` rounds on.
    pub fn term(&mut self, mut state: Vec<Number>, rounds: &Number) -> Result<Number> {
        if self.is_affine() {
            return Ok(&state[0] + &state[1] * rounds);
        }
        if !state[1..].iter().all(Number::is_zero) {
            let (mut left, mut doublings) = (rounds.clone(), 0);
            while left.is_positive() {
                left = left / Number::from(2);
                if !left.is_integer() {
                    state = self.leap(&state, doublings)?;
                }
                (left, doublings) = (left.floor(), doublings + 1);
            }
        }
        Ok(state.swap_remove(0))
    }

    /// Whether the sequence with these first terms has whole numbers only. By Fatou's lemma, it
    /// must then follow the recurrence of the whole roots alone. With feedback, all factors are whole.
    pub fn stays_whole(&self, mut terms: Vec<Number>) -> bool {
        let whole = terms.iter().all(Number::is_integer);
        if !self.feedback.is_empty() {
            return whole;
        }
        for root in self.roots.iter().filter(|root| root.is_integer()) {
            terms = differences(&terms, root);
        }
        whole && terms.iter().all(Number::is_zero)
    }

    /// Each round at which the sequence with these first terms takes a new sign, and that sign.
    pub fn sign_changes(
        &mut self,
        terms: Vec<Number>,
        watch: &mut Watch,
    ) -> Result<Vec<(Number, Ordering)>> {
        if self.is_affine() {
            return Ok(affine_sign_changes(&terms[0], &(&terms[1] - &terms[0])));
        } else if !self.feedback.is_empty() {
            return self.sign_changes_by_steps(terms, watch);
        }
        // Powers of a root that the sequence does not use could only pass the limit on size.
        for unused in (0..self.order()).filter(|_| self.order() > 1) {
            let mut roots = self.roots.clone();
            roots.remove(unused);
            if roots.iter().fold(terms.clone(), |terms, root| differences(&terms, root))[0]
                .is_zero()
            {
                return Recurrence::of_roots(roots)
                    .sign_changes(terms[..self.order() - 1].to_vec(), watch);
            }
        }
        let mut state = self.state(terms);
        let (mut round, mut changes) = (Number::ZERO, Vec::new());
        while !is_settled(&state) {
            let before = state[0].sign();
            round += &self.skip_to_change(&mut state, watch)?;
            if state[0].sign() != before {
                changes.push((round.clone(), state[0].sign()));
            }
        }
        Ok(changes)
    }

    fn sign_changes_by_steps(
        &mut self,
        terms: Vec<Number>,
        watch: &mut Watch,
    ) -> Result<Vec<(Number, Ordering)>> {
        let mut state = self.state(terms.clone());
        let used = state.iter().rposition(|level| !level.is_zero()).unwrap_or(0) + 1;
        if used < self.order()
            && self.feedback[..used - 1].iter().all(Number::is_zero)
            && self.roots[..used].iter().all(Number::is_positive)
        {
            let mut fewer = Recurrence::of_roots(self.roots[..used].to_vec()).ascending();
            return fewer.sign_changes(terms[..used].to_vec(), watch);
        }
        let mut changes = Vec::new();
        for round in 1..=MAX_STEPS {
            let sign = state[0].sign();
            if state.iter().all(|level| level.is_zero() || level.sign() == sign) {
                return Ok(changes);
            }
            state = self.leap(&state, 0)?;
            watch.spend(state.iter().map(|level| level.words() * state.len()).sum())?;
            if state[0].sign() != sign {
                changes.push((Number::from(round), state[0].sign()));
            }
        }
        Err(WitnessError::TooLarge(format!(
            "the sign of a term has not settled after {MAX_STEPS} rounds"
        )))
    }

    fn is_affine(&self) -> bool {
        self.roots == [Number::ONE, Number::ONE] && self.feedback.is_empty()
    }

    fn state(&self, mut terms: Vec<Number>) -> Vec<Number> {
        let level = |root| {
            let first = terms[0].clone();
            terms = differences(&terms, root);
            first
        };
        self.roots.iter().map(level).collect()
    }

    /// Moves `state` to the first round at which some level has another sign, and says how far.
    fn skip_to_change(&mut self, state: &mut Vec<Number>, watch: &mut Watch) -> Result<Number> {
        let (mut rounds, mut stride) = (Number::ONE, Number::ONE);
        let (mut doublings, mut overshot) = (0, false);
        loop {
            let later = self.leap(state, doublings)?;
            watch.spend(later.iter().map(|level| (level.words() + later.len()).pow(2)).sum())?;
            if later.iter().zip(&*state).all(|(later, now)| later.sign() == now.sign()) {
                *state = later;
                rounds += &stride;
            } else {
                overshot = true;
            }
            (doublings, stride) = match (overshot, doublings) {
                (false, _) => (doublings + 1, &stride + &stride),
                (true, 0) => break,
                (true, _) => (doublings - 1, stride / Number::from(2)),
            };
        }
        *state = self.leap(state, 0)?;
        Ok(rounds)
    }

    fn leap(&mut self, state: &[Number], doublings: usize) -> Result<Vec<Number>> {
        while self.leaps.len() <= doublings {
            let leap = self.leaps.last().map_or_else(|| self.one_round(), squared);
            if doublings > MAX_DOUBLINGS || leap.iter().flatten().any(|n| n.words() > MAX_WORDS) {
                return Err(WitnessError::TooLarge(format!(
                    "its values would have to be followed for over 2^{} rounds",
                    self.leaps.len().saturating_sub(1)
                )));
            }
            self.leaps.push(leap);
        }
        Ok(self.leaps[doublings].iter().map(|row| dot(row, state.iter())).collect())
    }

    fn one_round(&self) -> Matrix {
        let entry = |row: usize, column: usize| match column.checked_sub(row) {
            Some(0) => self.roots[row].clone(),
            Some(1) => Number::ONE,
            _ => Number::ZERO,
        };
        let levels = || 0..self.order();
        let mut matrix: Matrix =
            levels().map(|row| levels().map(|column| entry(row, column)).collect()).collect();
        matrix[self.order() - 1][1..]
            .iter_mut()
            .zip(&self.feedback)
            .for_each(|(entry, more)| *entry += more);
        matrix
    }
}

fn affine_sign_changes(first: &Number, slope: &Number) -> Vec<(Number, Ordering)> {
    if slope.is_zero() || slope.sign() == first.sign() {
        return Vec::new();
    }
    let zero = -first / slope;
    let beyond = (zero.floor() + Number::ONE, slope.sign());
    let meets_zero = zero.is_integer() && zero.is_positive();
    meets_zero.then_some((zero, Ordering::Equal)).into_iter().chain([beyond]).collect()
}

/// Whether all levels up to the highest that is not zero have one sign, which they then keep.
fn is_settled(state: &[Number]) -> bool {
    let mut signs = state.iter().rev().map(Number::sign).skip_while(|sign| sign.is_eq());
    signs.next().is_none_or(|highest| signs.all(|sign| sign == highest))
}

fn differences(terms: &[Number], root: &Number) -> Vec<Number> {
    terms.windows(2).map(|pair| &pair[1] - root * &pair[0]).collect()
}

fn dot<'a>(left: &[Number], right: impl Iterator<Item = &'a Number>) -> Number {
    left.iter().zip(right).fold(Number::ZERO, |sum, (left, right)| sum + left * right)
}

fn squared(matrix: &Matrix) -> Matrix {
    let entry = |row: &[Number], column: usize| dot(row, matrix.iter().map(|other| &other[column]));
    matrix.iter().map(|row| (0..row.len()).map(|column| entry(row, column)).collect()).collect()
}

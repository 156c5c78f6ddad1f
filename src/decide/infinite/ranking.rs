//! Ranking arguments, for loops that can only run finitely often.
//!
//! Take a term, and a condition that bounds it from above. If the condition holds again and again,
//! the term cannot rise by a fixed amount from each such instant to the next. With a fresh variable
//! that remembers the term at the latest such instant, this is a fairness fact about every trace.
//! A word in which the term always rises then has a finite contradiction, which predicates remove.

use hashbrown::HashSet;

use super::abstraction::Abstraction;
use super::refinement::Word;
use crate::constraints::refute;
use crate::logic::{Bound, Circuit, Domain, Number, Term, VarId};
use crate::search::{Budget, Lit, Stop};

/// Over the reals, the least rise is this fraction of the finest constant. Any positive one is sound.
const RISE_DIVISOR: i64 = 1024;

pub(super) struct Rankings {
    /// Later variables are fresh, and are not ranked.
    written_count: usize,
    /// Each condition so far; the first of its bounds is the one on the term.
    known: HashSet<Vec<Bound>>,
}

impl Rankings {
    pub fn new(written_count: usize) -> Rankings {
        Rankings { written_count, known: HashSet::new() }
    }

    pub fn is_written(&self, var: VarId) -> bool {
        var.index() < self.written_count
    }

    /// Adds a ranking against the word's loop, if its instants from `first` to the end of
    /// `rounds` rounds are consistent and show one.
    pub fn add_one(
        &mut self,
        abstraction: &mut Abstraction,
        word: &Word<'_>,
        first: usize,
        rounds: usize,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let domains = word.step.circuit.domains();
        let mut constraints = word.constraints(first..word.after_rounds(rounds + 1));
        if refute(&constraints, domains, budget)?.is_some() {
            return Ok(());
        }
        for (condition, instants) in self.candidates(word, rounds) {
            let rise = least_rise(word, &condition[0].term);
            let mut always_rises = true;
            for pair in instants.windows(2) {
                let change = condition[0]
                    .term
                    .shifted(pair[1] as i32)
                    .minus(&condition[0].term.shifted(pair[0] as i32));
                let stalls = Bound::below_zero(change.with_constant(-&rise));
                constraints.push(stalls.reduced(|var| word.step.circuit.is_integer(var)));
                always_rises = refute(&constraints, domains, budget)?.is_some();
                constraints.pop();
                if !always_rises {
                    break;
                }
            }
            if always_rises {
                add_fairness(abstraction, &condition, &rise);
                self.known.insert(condition);
                break;
            }
        }
        Ok(())
    }

    /// New conditions of one bound, then of two, each with the instants at which it holds in one
    /// late round, and the first such instant of the round after.
    fn candidates(&self, word: &Word<'_>, rounds: usize) -> Vec<(Vec<Bound>, Vec<usize>)> {
        let round = word.after_rounds(rounds - 1)..word.after_rounds(rounds);
        let mut lits: Vec<Lit> =
            round.clone().flat_map(|instant| word.lasso.letter(instant).iter().copied()).collect();
        lits.sort_unstable();
        lits.dedup();
        let written = |bound: &Bound| bound.variables().all(|shifted| self.is_written(shifted.var));
        let bounds: Vec<(Lit, Bound)> = lits
            .into_iter()
            .filter_map(|lit| Some((lit, word.step.constraint(lit).filter(written)?)))
            .collect();
        let singles = bounds.iter().map(|ranked| vec![ranked]);
        let pairs =
            bounds.iter().flat_map(|ranked| bounds.iter().map(move |other| vec![ranked, other]));

        let (mut candidates, mut tried) = (Vec::new(), HashSet::new());
        for condition in singles.chain(pairs.take_while(|_| round.len() > 1)) {
            let holds = |instant: &usize| {
                condition.iter().all(|(lit, _)| word.lasso.letter(*instant).contains(lit))
            };
            let mut instants: Vec<usize> = round.clone().filter(holds).collect();
            let Some(&first) = instants.first() else { continue };
            instants.push(first + round.len());
            let condition: Vec<Bound> =
                condition.into_iter().map(|(_, bound)| bound.clone()).collect();
            if !self.known.contains(&condition)
                && tried.insert((condition[0].term.with_constant(Number::ZERO), instants.clone()))
            {
                candidates.push((condition, instants));
            }
        }
        candidates
    }
}

fn is_integral(circuit: &Circuit, term: &Term) -> bool {
    term.summands().iter().all(|(shifted, _)| circuit.is_integer(shifted.var))
}

fn least_rise(word: &Word<'_>, term: &Term) -> Number {
    if is_integral(&word.step.circuit, term) {
        return Number::ONE;
    }
    let finest =
        word.step.bounds().fold(Number::ONE, |finest, bound| finest.gcd(bound.term.constant()));
    finest / Number::from(RISE_DIVISOR)
}

fn add_fairness(abstraction: &mut Abstraction, condition: &[Bound], rise: &Number) {
    let term = condition[0].term.with_constant(Number::ZERO);
    let circuit = &mut abstraction.circuit;
    let memory =
        circuit.fresh_var(if is_integral(circuit, &term) { Domain::Int } else { Domain::Real });
    let (before, after) = (
        Term::of_variable(memory, abstraction.window.0),
        Term::of_variable(memory, abstraction.window.0 + 1),
    );
    let parts: Vec<_> = condition.iter().map(|bound| circuit.bound(bound.clone())).collect();
    let sampled = circuit.and(parts);
    let stalls = Bound::below_zero(term.minus(&before).with_constant(-rise));
    let stalled = [sampled, circuit.bound(stalls.clone())];
    let stalled = circuit.and(stalled);
    let [sampled_often, stalled_often] = [sampled, stalled].map(|signal| {
        let later = circuit.eventually(signal);
        circuit.always(later)
    });
    let fairness = circuit.or([!sampled_often, stalled_often]);
    abstraction.add_fact(fairness);
    abstraction.add_equation(&after.minus(&term), !sampled);
    abstraction.add_equation(&after.minus(&before), sampled);
    abstraction.add_predicate(&stalls);
}

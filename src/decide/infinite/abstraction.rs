//! The formula together with facts that hold of every trace, which make its automaton tighter.
//!
//! A letter sees one window of instants, and the automaton does not know that neighbouring windows
//! overlap. A predicate tells it: the predicate is placed at every position in the window, and
//! each placement is tied to the one before at the next instant. Facts may define fresh variables.
//! Every trace of the formula extends to one of all the facts, so an empty automaton means UNSAT.

use hashbrown::HashSet;

use crate::automaton::Step;
use crate::logic::{Bound, Canonical, Circuit, Domain, Number, Shifted, Signal, Term, VarId};

pub(super) struct Abstraction {
    pub circuit: Circuit,
    conjuncts: Vec<Signal>,
    predicates: HashSet<Bound>,
    /// The signals of the bounds that the formula or a fact other than a predicate asks for.
    essential: HashSet<Signal>,
    /// The least and the greatest shift in a letter.
    pub window: (i32, i32),
}

impl Abstraction {
    /// Starts with the formula's own bounds as predicates.
    pub fn new(step: &Step, root: Signal) -> Abstraction {
        let bounds: Vec<Bound> = step.bounds().cloned().collect();
        let shifts = || bounds.iter().flat_map(Bound::variables).map(|shifted| shifted.shift);
        let window = (shifts().min().unwrap_or(0), shifts().max().unwrap_or(0));
        let mut abstraction = Abstraction {
            circuit: step.circuit.clone(),
            conjuncts: vec![root],
            predicates: HashSet::new(),
            essential: HashSet::new(),
            window,
        };
        abstraction.note_essential(root);
        for bound in &bounds {
            abstraction.add_predicate(bound);
        }
        abstraction
    }

    /// The formula and all facts so far.
    pub fn step(&mut self) -> Step {
        let root = self.circuit.and(self.conjuncts.iter().copied());
        Step::new(self.circuit.clone(), root)
    }

    pub fn predicate_count(&self) -> usize {
        self.predicates.len()
    }

    /// Grows whenever something new is added.
    pub fn fact_count(&self) -> usize {
        self.conjuncts.len()
    }

    /// Whether a letter may have this constraint for a better reason than to track a predicate.
    pub fn is_essential(&mut self, constraint: Bound) -> bool {
        let signal = self.circuit.bound(constraint);
        self.essential.contains(&signal)
    }

    pub fn add_fact(&mut self, fact: Signal) {
        self.note_essential(fact);
        self.conjuncts.push(fact);
    }

    fn note_essential(&mut self, fact: Signal) {
        let occurs = self.circuit.occurrences([fact]);
        let gates = (0..self.circuit.gate_count()).map(Signal::of_gate);
        self.essential
            .extend(gates.flat_map(|gate| [gate, !gate]).filter(|signal| occurs[signal.index()]));
    }

    fn invariant(&mut self, clause: impl IntoIterator<Item = Signal>) -> Signal {
        let clause = self.circuit.or(clause);
        self.circuit.always(clause)
    }

    /// Does nothing if the predicate is known, constant, or too wide to lie in two windows.
    pub fn add_predicate(&mut self, predicate: &Bound) {
        let shifts = predicate.variables().map(|shifted| shifted.shift);
        let (Some(earliest), Some(latest)) = (shifts.clone().min(), shifts.max()) else { return };
        let room = (self.window.1 - self.window.0) - (latest - earliest);
        let Canonical::Literal(first, _) = predicate
            .shifted(self.window.0 - earliest)
            .canonical(|var| self.circuit.is_integer(var))
        else {
            return;
        };
        if room > 0 && self.predicates.insert(first.clone()) {
            for offset in 0..room {
                let (earlier, later) = (
                    self.circuit.bound(first.shifted(offset)),
                    self.circuit.bound(first.shifted(offset + 1)),
                );
                let earlier_next = self.circuit.next(earlier);
                let ties = [
                    self.invariant([!later, earlier_next]),
                    self.invariant([later, !earlier_next]),
                ];
                self.conjuncts.extend(ties);
            }
        }
    }

    /// Makes `term` zero unless `unless` holds.
    pub fn add_equation(&mut self, term: &Term, unless: Signal) {
        for term in [term.clone(), term.scaled(&-Number::ONE)] {
            let half = self.circuit.bound(Bound::at_most_zero(term));
            let fact = self.invariant([unless, half]);
            self.add_fact(fact);
        }
    }

    /// Predicates for the remainder of an integer variable, by way of a fresh quotient.
    pub fn add_remainders(&mut self, var: VarId, modulus: i64) {
        let (quotient, shift) = (self.circuit.fresh_var(Domain::Int), self.window.0);
        let summands = vec![
            (Shifted { var, shift }, Number::ONE),
            (Shifted { var: quotient, shift }, Number::from(-modulus)),
        ];
        let at_most =
            |limit: i64| Bound::at_most_zero(Term::new(summands.clone(), Number::from(-limit)));
        for offset in 0..=self.window.1 - self.window.0 {
            for limit in [at_most(-1).negated(), at_most(modulus - 1)] {
                let holds = self.circuit.bound(limit.shifted(offset));
                let fact = self.invariant([holds]);
                self.add_fact(fact);
            }
        }
        (0..modulus - 1).for_each(|remainder| self.add_predicate(&at_most(remainder)));
    }
}

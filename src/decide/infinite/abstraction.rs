//! The formula together with ties that hold of every trace, which make its automaton tighter.
//!
//! A letter sees one window of instants, and the automaton does not know that neighbouring windows
//! overlap. A predicate tells it: the predicate is placed at every position in the window, and
//! each placement is tied to the one before at the next instant.
//! Every trace obeys the ties, so an empty automaton means UNSAT.

use hashbrown::HashSet;

use crate::automaton::Step;
use crate::logic::{Bound, Canonical, Circuit, Signal};

pub(super) struct Abstraction {
    pub circuit: Circuit,
    conjuncts: Vec<Signal>,
    predicates: HashSet<Bound>,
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
            window,
        };
        for bound in &bounds {
            abstraction.add_predicate(bound);
        }
        abstraction
    }

    /// The formula and all ties so far.
    pub fn step(&mut self) -> Step {
        let root = self.circuit.and(self.conjuncts.iter().copied());
        Step::new(self.circuit.clone(), root)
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
}

//! Windows in terms of integer variables, at a cost that does not depend on their bounds.
//!
//! `hold U[a,b] goal` is `G[0,a-1] hold` and, after a delay of a, `hold U[0,b-a] goal`. A window
//! from 0 compares one counter with its bound: the distance to the nearest goal, which every word
//! determines. A delay of n needs n bits in general, so it is approximated.

use std::collections::BTreeMap;

use crate::logic::{
    Circuit, Domain, NamedWindow, Number, Relation, Signal, Tense, Term, VarId, Window,
};

/// A part of a window that is at most this long is written out.
const LONGEST_CHAIN: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Delays {
    /// What is owed at two instants is also owed between them. Every model is one of the formula.
    Merged,
    /// Only a goal by the end of the window is owed. Every model of the formula extends to one.
    Forgiven,
}

/// `root`, with the meaning of each of its `windows`, which come inner ones first.
pub(super) fn with_definitions(
    circuit: &mut Circuit,
    root: Signal,
    windows: &[NamedWindow],
    delays: Delays,
) -> Signal {
    let mut used = vec![false; 2 * circuit.gate_count()];
    mark(circuit, vec![root], &mut used);
    let mut definer = Definer {
        circuit,
        delays,
        counters: BTreeMap::new(),
        initial: vec![root],
        invariants: Vec::new(),
    };
    for named in windows.iter().rev() {
        for sign in [true, false] {
            if used[named.name.signed(sign).index()] {
                mark(
                    definer.circuit,
                    vec![named.hold.signed(sign), named.goal.signed(sign)],
                    &mut used,
                );
                definer.define(named, sign);
            }
        }
    }
    for ((is_past, hold, goal), (counter, reach)) in std::mem::take(&mut definer.counters) {
        let tense = if is_past { Tense::Past } else { Tense::Future };
        definer.count(counter, tense, [hold, goal], reach + 1);
    }
    let Definer { circuit, mut initial, invariants, .. } = definer;
    let invariant = circuit.and(invariants);
    initial.push(circuit.always(invariant));
    circuit.and(initial)
}

/// Marks `pending` and all that is in them, once negations are pushed inwards.
fn mark(circuit: &Circuit, mut pending: Vec<Signal>, used: &mut [bool]) {
    while let Some(signal) = pending.pop() {
        if !std::mem::replace(&mut used[signal.index()], true) {
            let inputs = circuit.gate(signal).inputs().iter();
            pending.extend(inputs.map(|input| input.signed(signal.is_positive())));
        }
    }
}

struct Definer<'a> {
    circuit: &'a mut Circuit,
    delays: Delays,
    /// By whether it looks back, and its operands: a counter, and the most that it is compared with.
    counters: BTreeMap<(bool, Signal, Signal), (VarId, u64)>,
    initial: Vec<Signal>,
    invariants: Vec<Signal>,
}

impl Definer<'_> {
    /// Makes the window hold where its name does, or with a false `sign`, fail where that does.
    fn define(&mut self, named: &NamedWindow, sign: bool) {
        let NamedWindow { name, tense, window: Window { from, to }, hold, goal } = *named;
        if sign && tense == Tense::Future && self.delays == Delays::Forgiven && to > LONGEST_CHAIN {
            self.age(name, goal, to);
        }
        let near = self.within(tense, [hold, goal], to - from);
        let kept = match from.checked_sub(1) {
            Some(last) => !self.within(tense, [Signal::TRUE, !hold], last),
            None => Signal::TRUE,
        };
        let owed = if sign {
            self.require([!name, kept]);
            name
        } else {
            self.circuit.and([!name, kept])
        };
        if from <= LONGEST_CHAIN {
            let delayed = (0..from).fold(near, |rest, _| self.step(tense, rest));
            self.require([!owed, delayed.signed(sign)]);
        } else if self.delays == Delays::Merged {
            self.owe(owed, tense, from, near.signed(sign), sign);
        }
    }

    /// `hold U[0,reach] goal`, or with `S`.
    fn within(&mut self, tense: Tense, [hold, goal]: [Signal; 2], reach: u64) -> Signal {
        if hold == Signal::FALSE || goal.gate() == Signal::TRUE.gate() {
            return goal;
        } else if reach <= LONGEST_CHAIN {
            return (0..reach).fold(goal, |rest, _| {
                let later = self.step(tense, rest);
                let wait = self.circuit.and([hold, later]);
                self.circuit.or([goal, wait])
            });
        }
        let fresh = || (self.circuit.fresh_var(Domain::Int), reach);
        let (counter, most) =
            self.counters.entry((tense == Tense::Past, hold, goal)).or_insert_with(fresh);
        *most = reach.max(*most);
        let distance = Term::of_variable(*counter, 0);
        self.compare(&distance, Relation::Le, reach)
    }

    /// Makes `counter` the distance to the nearest goal that `hold` leads to, but at most `cap`.
    fn count(&mut self, counter: VarId, tense: Tense, [hold, goal]: [Signal; 2], cap: u64) {
        let (here, there) = neighbours(counter, tense);
        let [natural, at_goal] =
            [Relation::Ge, Relation::Le].map(|relation| self.compare(&here, relation, 0));
        let [capped, far] =
            [Relation::Le, Relation::Ge].map(|relation| self.compare(&here, relation, cap));
        let far_there = self.compare(&there, Relation::Ge, cap);
        let one_more = self.compare(&here.minus(&there), Relation::Eq, 1);
        let still_far = self.circuit.and([far, far_there]);
        self.invariants.extend([natural, capped]);
        self.require([!goal, at_goal]);
        self.require([goal, hold, far]);
        self.require([goal, !hold, one_more, still_far]);
        if tense == Tense::Past {
            self.initial.push(far_there);
        }
    }

    /// Counts how long the oldest `request` has waited for `goal`, which is at most `deadline`. The
    /// input's own timers count forwards too, so their invariants are often equalities with this.
    fn age(&mut self, request: Signal, goal: Signal, deadline: u64) {
        let (age, later) = neighbours(self.circuit.fresh_var(Domain::Int), Tense::Future);
        let [is_new, is_reset] = [&age, &later].map(|age| self.compare(age, Relation::Eq, 0));
        let has_waited = self.compare(&age, Relation::Gt, 0);
        let is_open = self.circuit.or([request, has_waited]);
        let waits = self.circuit.and([is_open, !goal]);
        let grows = self.compare(&later.minus(&age), Relation::Eq, 1);
        let has_time = self.compare(&age, Relation::Lt, deadline);
        self.initial.push(is_new);
        self.require([!waits, grows]);
        self.require([!waits, has_time]);
        self.require([waits, is_reset]);
    }

    /// Makes `target` hold at the distance `delay` from wherever `owed` holds. Two variables bracket
    /// the distances at which it is due. If `is_strong`, nothing may be due before instant 0.
    fn owe(&mut self, owed: Signal, tense: Tense, delay: u64, target: Signal, is_strong: bool) {
        let [(first, first_there), (last, last_there)] =
            [(); 2].map(|()| neighbours(self.circuit.fresh_var(Domain::Int), tense));
        let brackets =
            [self.compare(&first, Relation::Le, delay), self.compare(&last, Relation::Ge, delay)];
        brackets.into_iter().for_each(|bracket| self.require([!owed, bracket]));

        let [waits, lasts] = [&first, &last].map(|end| self.compare(end, Relation::Gt, 0));
        let is_over = self.compare(&last, Relation::Lt, 0);
        self.require([waits, is_over, target]);
        let last_follows = self.compare(&last.minus(&last_there), Relation::Le, 1);
        let first_follows = self.compare(&first.minus(&first_there), Relation::Ge, 1);
        let stays_due = self.compare(&first_there, Relation::Le, 0);
        self.require([!lasts, last_follows]);
        self.require([!lasts, first_follows, stays_due]);
        if tense == Tense::Past && is_strong {
            self.initial.push(!lasts);
        }
    }

    fn step(&mut self, tense: Tense, signal: Signal) -> Signal {
        match tense {
            Tense::Future => self.circuit.next(signal),
            Tense::Past => self.circuit.yesterday(signal),
        }
    }

    fn compare(&mut self, term: &Term, relation: Relation, number: u64) -> Signal {
        self.circuit
            .linear_comparison(&term.with_constant(-Number::from_i128(number.into())), relation)
    }

    /// One of `options` holds at every instant.
    fn require(&mut self, options: impl IntoIterator<Item = Signal>) {
        self.invariants.push(self.circuit.or(options));
    }
}

/// A variable now, and one step further in the direction of `tense`.
fn neighbours(var: VarId, tense: Tense) -> (Term, Term) {
    (Term::of_variable(var, 0), Term::of_variable(var, if tense == Tense::Future { 1 } else { -1 }))
}

//! From a future-only circuit to the step relation, by polarity (Plaisted and Greenbaum).
//!
//! A temporal subformula and its negation get a variable each, so that a step need not take sides
//! on either. A subformula about one instant gets one variable for both.

use bit_set::BitSet;
use hashbrown::HashMap;

use super::step::{Obligation, Role, Step};
use crate::logic::{Circuit, Gate, Signal};
use crate::search::{Lit, Var};

impl Step {
    /// The automaton of `root`, which has no past operators.
    pub fn new(circuit: Circuit, root: Signal) -> Step {
        let mut encoder = Encoder {
            shared: shared_gates(&circuit, root),
            circuit,
            roles: vec![Role::Inner],
            lits: HashMap::new(),
            undefined: Vec::new(),
            obligations: Vec::new(),
            numbers: HashMap::new(),
            pending: Vec::new(),
            eventualities: Vec::new(),
            clauses: Vec::new(),
            options: Vec::new(),
        };
        let (initial, invariants) = split_root(&encoder.circuit, root);
        for invariant in invariants {
            encoder.require(Lit::TRUE, invariant, true);
        }
        let initial = initial.into_iter().map(|signal| encoder.obligation(signal)).collect();
        while let Some((lit, signal)) = encoder.undefined.pop() {
            encoder.define(lit, signal);
        }
        encoder.finish(initial)
    }
}

/// By gate: whether more than one other gate reads it.
fn shared_gates(circuit: &Circuit, root: Signal) -> Vec<bool> {
    let occurs = circuit.occurrences([root]);
    let (mut read, mut shared) =
        (vec![false; circuit.gate_count()], vec![false; circuit.gate_count()]);
    let gates = (0..circuit.gate_count()).map(Signal::of_gate);
    for signal in gates.filter(|&signal| occurs[signal.index()] || occurs[(!signal).index()]) {
        for input in circuit.gate(signal).inputs() {
            shared[input.gate()] = std::mem::replace(&mut read[input.gate()], true);
        }
    }
    shared
}

/// The conjuncts of `root` that hold at instant 0, and those that hold at every instant.
fn split_root(circuit: &Circuit, root: Signal) -> (Vec<Signal>, Vec<Signal>) {
    let (mut initial, mut invariants) = (Vec::new(), Vec::new());
    let mut seen = BitSet::new();
    let mut unsplit = vec![(root, false)];
    while let Some((signal, always)) = unsplit.pop() {
        if signal == Signal::TRUE || !seen.insert(2 * signal.index() + usize::from(always)) {
            continue;
        }
        if let Some(inputs) = circuit.as_and(signal) {
            unsplit.extend(inputs.iter().rev().map(|&input| (input, always)));
        } else if let Some(body) = circuit.as_always(signal) {
            unsplit.push((body, true));
        } else if always {
            invariants.push(signal);
        } else {
            initial.push(signal);
        }
    }
    (initial, invariants)
}

struct Encoder {
    circuit: Circuit,
    shared: Vec<bool>,
    roles: Vec<Role>,
    lits: HashMap<Signal, Lit>,
    undefined: Vec<(Lit, Signal)>,
    obligations: Vec<Obligation>,
    numbers: HashMap<Signal, usize>,
    pending: Vec<Lit>,
    eventualities: Vec<Signal>,
    /// Each clause's guard, and its place in `options`.
    clauses: Vec<(Lit, std::ops::Range<usize>)>,
    options: Vec<Lit>,
}

impl Encoder {
    fn fresh(&mut self, role: Role) -> Lit {
        self.roles.push(role);
        Var(self.roles.len() as u32 - 1).positive()
    }

    fn is_shared(&self, signal: Signal) -> bool {
        self.shared.get(signal.gate()).copied().unwrap_or(false)
    }

    /// A literal whose truth makes the signal hold.
    fn lit(&mut self, signal: Signal) -> Lit {
        if let Some(&lit) = self.lits.get(&signal) {
            return lit;
        }
        let opposite = self.lits.get(&!signal).filter(|_| !self.circuit.is_temporal(signal));
        let lit = match (opposite, self.circuit.gate(signal)) {
            (Some(&opposite), _) => !opposite,
            (_, Gate::True) => Lit::TRUE.signed(signal.is_positive()),
            (_, Gate::Prop(prop)) => self.fresh(Role::Prop(*prop)).signed(signal.is_positive()),
            (_, Gate::Bound(bound)) => {
                self.fresh(Role::Bound(bound.clone())).signed(signal.is_positive())
            }
            _ => self.fresh(Role::Inner),
        };
        self.lits.insert(signal, lit);
        self.undefined.push((lit, signal));
        lit
    }

    fn obligation(&mut self, signal: Signal) -> usize {
        if let Some(&number) = self.numbers.get(&signal) {
            return number;
        }
        let now = self.lit(signal);
        self.obligations.push(Obligation { signal, now, next: Lit::FALSE });
        self.numbers.insert(signal, self.obligations.len() - 1);
        self.obligations.len() - 1
    }

    /// Makes `lit` the one that passes the signal on, unless there is one already.
    fn next_lit(&mut self, signal: Signal, lit: Option<Lit>) -> Lit {
        let number = self.obligation(signal);
        if self.obligations[number].next == Lit::FALSE {
            let lit = lit.unwrap_or_else(|| self.fresh(Role::Inner));
            self.roles[lit.var().index()] = Role::Next(number);
            self.obligations[number].next = lit;
        }
        self.obligations[number].next
    }

    fn eventuality(&mut self, until: Signal) -> Lit {
        self.eventualities.push(until);
        let lit = self.fresh(Role::Pending(self.pending.len()));
        self.pending.push(lit);
        lit
    }

    fn define(&mut self, lit: Lit, signal: Signal) {
        match *self.circuit.gate(signal) {
            Gate::And(_) if signal.is_positive() => {
                let inputs = self.circuit.gate(signal).inputs().to_vec();
                for input in inputs {
                    self.require(lit, input, false);
                }
            }
            Gate::And(_) => self.require_one_of(lit, self.disjuncts(signal), None),
            Gate::Next(operand) => self.define_next(lit, operand.signed(signal.is_positive())),
            Gate::Until([hold, goal]) if signal.is_positive() => {
                let (put_off, again) = (self.eventuality(signal), self.next_lit(signal, None));
                self.require_one_of(lit, vec![goal], Some(put_off));
                self.require(put_off, hold, false);
                self.add_clause(put_off, [again]);
            }
            Gate::Until([hold, goal]) => {
                let again = self.next_lit(signal, None);
                self.require(lit, !goal, hold == Signal::TRUE);
                self.require_one_of(lit, vec![!hold], Some(again));
            }
            Gate::True | Gate::Prop(_) | Gate::Bound(_) => {}
            Gate::Yesterday(_) | Gate::Since(_) => unreachable!("past operators are removed first"),
        }
    }

    /// A conjunction is passed on as its conjuncts, which makes the cores of dead states finer.
    fn define_next(&mut self, lit: Lit, operand: Signal) {
        if let Some(inputs) = self.circuit.as_and(operand).map(<[Signal]>::to_vec) {
            for input in inputs {
                let later = self.circuit.next(input);
                self.require(lit, later, false);
            }
        } else {
            let next = self.next_lit(operand, Some(lit));
            if next != lit {
                self.add_clause(lit, [next]);
            }
        }
    }

    /// `lasting` says that once the guard is true it stays so, as for the body of a `G`.
    fn require(&mut self, guard: Lit, signal: Signal, lasting: bool) {
        let mut conjuncts = vec![signal];
        while let Some(conjunct) = conjuncts.pop() {
            let inline = !self.is_shared(conjunct);
            if let Some(inputs) = self.circuit.as_and(conjunct).filter(|_| inline) {
                conjuncts.extend(inputs.iter().rev());
            } else if let Some(goal) = self.circuit.as_eventually(conjunct).filter(|_| lasting) {
                // `G F goal` needs no obligation for the `F`: the `G` will ask again.
                let put_off = self.eventuality(conjunct);
                self.require_one_of(guard, vec![goal], Some(put_off));
            } else {
                self.require_one_of(guard, vec![conjunct], None);
            }
        }
    }

    fn disjuncts(&self, disjunction: Signal) -> Vec<Signal> {
        self.circuit.gate(disjunction).inputs().iter().map(|&input| !input).collect()
    }

    /// One of `signals` must hold, or else `last_resort`.
    fn require_one_of(&mut self, guard: Lit, mut signals: Vec<Signal>, last_resort: Option<Lit>) {
        let mut present = Vec::new();
        while let Some(signal) = signals.pop() {
            if self.circuit.as_and(!signal).is_some() && !self.is_shared(signal) {
                signals.extend(self.disjuncts(signal));
            } else {
                present.push(signal);
            }
        }
        present.retain(|&signal| signal != Signal::FALSE);
        if !present.contains(&Signal::TRUE) {
            present.sort_by_key(|&signal| (self.circuit.is_temporal(signal), signal));
            let lits: Vec<Lit> = present.into_iter().map(|signal| self.lit(signal)).collect();
            self.add_clause(guard, lits.into_iter().chain(last_resort));
        }
    }

    fn add_clause(&mut self, guard: Lit, options: impl IntoIterator<Item = Lit>) {
        let start = self.options.len();
        self.options.extend(options);
        self.options.push(Lit::FALSE);
        self.clauses.push((guard, start..self.options.len()));
    }

    fn finish(mut self, initial: BitSet) -> Step {
        // Unit clauses come first, so that a copy can drop what they make true.
        self.clauses.sort_by_key(|(guard, place)| (*guard, place.len() > 2));
        let mut rules = vec![0..0; 2 * self.roles.len()];
        let mut options = Vec::with_capacity(self.options.len());
        for clauses in self.clauses.chunk_by(|one, other| one.0 == other.0) {
            let start = options.len() as u32;
            clauses
                .iter()
                .for_each(|(_, place)| options.extend_from_slice(&self.options[place.clone()]));
            rules[clauses[0].0.index()] = start..options.len() as u32;
        }
        let mut meanings = vec![Signal::TRUE; self.roles.len()];
        self.lits.iter().for_each(|(signal, lit)| {
            meanings[lit.var().index()] = signal.signed(lit.is_positive())
        });
        let mut mentioned = vec![false; rules.len()];
        let mut opposites = vec![Lit::FALSE; self.roles.len()];
        for (&signal, &lit) in &self.lits {
            mentioned[lit.index()] = true;
            if let Some(&opposite) = self.lits.get(&!signal).filter(|&&opposite| opposite != !lit) {
                opposites[lit.var().index()] = opposite;
            }
        }
        let is_bound = |signal: &Signal| matches!(self.circuit.gate(*signal), Gate::Bound(_));
        let half = |signal: Signal| {
            self.lits.get(&signal).copied().or_else(|| self.lits.get(&!signal).map(|&lit| !lit))
        };
        let equation = |(&signal, &lit): (&Signal, &Lit)| match *self.circuit.as_and(signal)? {
            [one, other]
                if [one, other].iter().all(is_bound) && self.lits.contains_key(&!signal) =>
            {
                Some((lit, [half(one)?, half(other)?]))
            }
            _ => None,
        };
        let mut equations: Vec<(Lit, [Lit; 2])> = self.lits.iter().filter_map(equation).collect();
        equations.sort_unstable();
        let Encoder { circuit, roles, obligations, pending, eventualities, .. } = self;
        Step {
            circuit,
            roles,
            obligations,
            pending,
            eventualities,
            equations,
            meanings,
            initial,
            implied: Vec::new(),
            opposites,
            rules,
            options,
            mentioned,
            representatives: Default::default(),
        }
    }
}

//! The engine's normal form: conjunction, next, until, yesterday and since over propositions and
//! bounds, with negation as a bit on each edge.
//!
//! Inputs are older than their gate, so passes are loops. The constructors simplify, but only by
//! laws that hold at every instant of every word, with bounds read as unrelated propositions.

use std::ops::Not;

use hashbrown::HashMap;

use super::comparisons::Compounds;
use super::{Bound, Canonical, Domain, Extent, PropId, Symbols, VarId};

/// A gate's output or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Signal(u32);

impl Signal {
    pub const TRUE: Signal = Signal(0);
    pub const FALSE: Signal = Signal(1);

    pub fn constant(value: bool) -> Signal {
        Signal::TRUE.signed(value)
    }

    pub fn of_gate(gate: usize) -> Signal {
        Signal((gate as u32) << 1)
    }

    pub fn gate(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// Distinct for a signal and its negation, and below twice the number of gates.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// The signal itself if `sign` is true, else its negation.
    pub fn signed(self, sign: bool) -> Signal {
        Signal(self.0 ^ u32::from(!sign))
    }
}

impl Not for Signal {
    type Output = Signal;
    fn not(self) -> Signal {
        Signal(self.0 ^ 1)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Gate {
    True,
    /// Ids past the input's propositions are fresh ones.
    Prop(PropId),
    Bound(Box<Bound>),
    /// Two or more inputs, sorted.
    And(Box<[Signal]>),
    /// Its input is positive.
    Next(Signal),
    Until([Signal; 2]),
    Yesterday(Signal),
    Since([Signal; 2]),
}

impl Gate {
    pub fn inputs(&self) -> &[Signal] {
        match self {
            Gate::True | Gate::Prop(_) | Gate::Bound(_) => &[],
            Gate::And(inputs) => inputs,
            Gate::Next(input) | Gate::Yesterday(input) => std::slice::from_ref(input),
            Gate::Until(inputs) | Gate::Since(inputs) => inputs,
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Traits {
    /// Equivalent to `F` of itself (Etessami and Holzmann, "Optimizing Büchi automata").
    eventual: bool,
    /// Equivalent to `G` of itself.
    universal: bool,
    temporal: bool,
}

#[derive(Clone)]
pub(crate) struct Circuit {
    gates: Vec<(Gate, Traits)>,
    signals: HashMap<Gate, Signal>,
    /// Whether only laws that follow from one-step expansions may be used, as a proof needs.
    pub(super) is_plain: bool,
    prop_count: u32,
    domains: Vec<Domain>,
    extents: Vec<Option<Extent>>,
    pub(super) compounds: Compounds,
}

impl Circuit {
    pub fn new(symbols: &Symbols) -> Circuit {
        Circuit {
            gates: vec![(Gate::True, Traits { eventual: true, universal: true, temporal: false })],
            signals: HashMap::new(),
            is_plain: false,
            prop_count: symbols.props().len() as u32,
            domains: symbols.domains(),
            extents: (0..symbols.var_count() as u32)
                .map(|var| symbols.extent(VarId(var)).cloned())
                .collect(),
            compounds: Compounds::default(),
        }
    }

    /// A circuit that leaves temporal operators as they are, unless an operand is a constant.
    pub fn plain(symbols: &Symbols) -> Circuit {
        Circuit { is_plain: true, ..Circuit::new(symbols) }
    }

    pub fn gate_count(&self) -> usize {
        self.gates.len()
    }

    /// The gate behind a signal of either sign.
    pub fn gate(&self, signal: Signal) -> &Gate {
        &self.gates[signal.gate()].0
    }

    /// By variable, fresh ones included.
    pub fn domains(&self) -> &[Domain] {
        &self.domains
    }

    pub fn extent(&self, var: VarId) -> Option<&Extent> {
        self.extents.get(var.index())?.as_ref()
    }

    pub fn is_integer(&self, var: VarId) -> bool {
        self.domains[var.index()] == Domain::Int
    }

    /// Every bound that has a gate, used or not.
    pub fn bounds(&self) -> impl Iterator<Item = &Bound> + Clone {
        self.gates.iter().filter_map(|(gate, _)| match gate {
            Gate::Bound(bound) => Some(&**bound),
            _ => None,
        })
    }

    /// Whether a temporal gate occurs in it.
    pub fn is_temporal(&self, signal: Signal) -> bool {
        self.traits(signal).temporal
    }

    pub fn prop(&mut self, prop: PropId) -> Signal {
        self.intern(Gate::Prop(prop), Traits::default())
    }

    pub fn fresh_prop(&mut self) -> Signal {
        self.prop_count += 1;
        self.prop(PropId(self.prop_count - 1))
    }

    pub fn fresh_var(&mut self, domain: Domain) -> VarId {
        self.domains.push(domain);
        VarId(self.domains.len() as u32 - 1)
    }

    pub fn bound(&mut self, bound: Bound) -> Signal {
        match bound.canonical(|var| self.is_integer(var)) {
            Canonical::Constant(value) => Signal::constant(value),
            Canonical::Literal(bound, sign) => {
                self.intern(Gate::Bound(Box::new(bound)), Traits::default()).signed(sign)
            }
        }
    }

    pub fn and(&mut self, inputs: impl IntoIterator<Item = Signal>) -> Signal {
        let mut inputs: Vec<Signal> =
            inputs.into_iter().filter(|&input| input != Signal::TRUE).collect();
        inputs.sort_unstable();
        inputs.dedup();
        match inputs[..] {
            [] => Signal::TRUE,
            [only] | [only @ Signal::FALSE, ..] => only,
            _ if inputs.windows(2).any(|pair| pair[0] == !pair[1]) => Signal::FALSE,
            _ => {
                let traits = || inputs.iter().map(|&input| self.traits(input));
                let traits = Traits {
                    eventual: traits().all(|traits| traits.eventual),
                    universal: traits().all(|traits| traits.universal),
                    temporal: traits().any(|traits| traits.temporal),
                };
                self.intern(Gate::And(inputs.into()), traits)
            }
        }
    }

    pub fn or(&mut self, inputs: impl IntoIterator<Item = Signal>) -> Signal {
        !self.and(inputs.into_iter().map(Not::not))
    }

    pub fn next(&mut self, input: Signal) -> Signal {
        let positive = Signal::of_gate(input.gate());
        let traits = self.traits(positive);
        if traits.eventual && traits.universal {
            return input;
        }
        self.intern(Gate::Next(positive), Traits { temporal: true, ..traits })
            .signed(input.is_positive())
    }

    pub fn until(&mut self, hold: Signal, goal: Signal) -> Signal {
        let hold = if hold == !goal { Signal::TRUE } else { hold };
        let nested = |this: &Circuit, signal| this.as_until(signal).filter(|_| !this.is_plain);
        let repeats = nested(self, goal).is_some_and(|[inner, _]| inner == hold);
        if hold == Signal::FALSE || hold == goal || repeats || self.traits(goal).eventual {
            return goal;
        }
        if nested(self, hold).is_some_and(|[_, inner]| inner == goal) {
            return hold;
        }
        // F (a U b) is F b, and b itself is not eventual, or that until would not exist.
        let goal =
            nested(self, goal).filter(|_| hold == Signal::TRUE).map_or(goal, |[_, inner]| inner);
        let traits = Traits {
            eventual: hold == Signal::TRUE,
            universal: self.traits(goal).universal,
            temporal: true,
        };
        self.intern(Gate::Until([hold, goal]), traits)
    }

    pub fn eventually(&mut self, goal: Signal) -> Signal {
        self.until(Signal::TRUE, goal)
    }

    pub fn always(&mut self, body: Signal) -> Signal {
        !self.eventually(!body)
    }

    pub fn yesterday(&mut self, input: Signal) -> Signal {
        if input == Signal::FALSE {
            return input;
        }
        self.intern(Gate::Yesterday(input), Traits { temporal: true, ..Traits::default() })
    }

    pub fn since(&mut self, hold: Signal, start: Signal) -> Signal {
        let hold = if hold == !start { Signal::TRUE } else { hold };
        let repeats = start.is_positive()
            && !self.is_plain
            && matches!(self.gate(start), Gate::Since([inner, _]) if *inner == hold);
        if hold == Signal::FALSE
            || hold == start
            || repeats
            || self.traits(start).universal && self.traits(start).eventual
        {
            return start;
        }
        let traits = Traits { universal: hold == Signal::TRUE, eventual: false, temporal: true };
        self.intern(Gate::Since([hold, start]), traits)
    }

    /// The two sides, if the signal is an until.
    pub fn as_until(&self, signal: Signal) -> Option<[Signal; 2]> {
        match self.gate(signal) {
            Gate::Until(inputs) if signal.is_positive() => Some(*inputs),
            _ => None,
        }
    }

    /// φ, if the signal is `F φ`.
    pub fn as_eventually(&self, signal: Signal) -> Option<Signal> {
        self.as_until(signal).and_then(|[hold, goal]| (hold == Signal::TRUE).then_some(goal))
    }

    /// φ, if the signal is `G φ`.
    pub fn as_always(&self, signal: Signal) -> Option<Signal> {
        self.as_eventually(!signal).map(Not::not)
    }

    /// The inputs, if the signal is a conjunction.
    pub fn as_and(&self, signal: Signal) -> Option<&[Signal]> {
        match self.gate(signal) {
            Gate::And(inputs) if signal.is_positive() => Some(inputs),
            _ => None,
        }
    }

    /// By `Signal::index`: whether it occurs in one of `roots`, once negations are pushed inwards.
    pub fn occurrences(&self, roots: impl IntoIterator<Item = Signal>) -> Vec<bool> {
        let mut occurs = vec![false; 2 * self.gates.len()];
        roots.into_iter().for_each(|root| occurs[root.index()] = true);
        for signal in (0..occurs.len() as u32).rev().map(Signal) {
            if occurs[signal.index()] {
                for input in self.gate(signal).inputs() {
                    occurs[input.signed(signal.is_positive()).index()] = true;
                }
            }
        }
        occurs
    }

    fn traits(&self, signal: Signal) -> Traits {
        let traits = self.gates[signal.gate()].1;
        if signal.is_positive() {
            traits
        } else {
            Traits { eventual: traits.universal, universal: traits.eventual, ..traits }
        }
    }

    fn intern(&mut self, gate: Gate, traits: Traits) -> Signal {
        let traits = if self.is_plain {
            Traits { temporal: traits.temporal, ..Traits::default() }
        } else {
            traits
        };
        *self.signals.entry(gate).or_insert_with_key(|gate| {
            self.gates.push((gate.clone(), traits));
            Signal::of_gate(self.gates.len() - 1)
        })
    }
}

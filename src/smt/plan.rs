//! Which gates a script mentions, which get a name, and what is asserted of them.
//!
//! The `uf` encoding names every gate and asserts the root, as the paper does. The `unrolled` one
//! asserts top-level conjuncts and invariants directly and writes a gate with one user in place,
//! which lets a solver simplify before it searches.

use super::circuit::{Circuit, FALSE, Gate, Literal};
use super::vocabulary::Encoding;

/// Gates written in place nest at most this deep, which bounds the writer's recursion.
const MAX_NESTING: usize = 24;

/// A set of instants among 0..=K.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Instants {
    zero: bool,
    one: bool,
    rest: bool,
}

impl Instants {
    pub fn up_to(self, bound: usize) -> impl Iterator<Item = usize> {
        let first = [self.zero.then_some(0), self.one.then_some(1)];
        first.into_iter().flatten().chain(2..if self.rest { bound + 1 } else { 0 })
    }

    fn union(self, other: Instants) -> Instants {
        Instants {
            zero: self.zero | other.zero,
            one: self.one | other.one,
            rest: self.rest | other.rest,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Role {
    users: usize,
    required: Instants,
    /// It has a symbol at each instant.
    pub named: bool,
    /// It is read at K + 1 too.
    pub after: bool,
    /// On a lasso, it is tied at K + 1 to the start of the loop.
    pub closes: bool,
}

pub(super) struct Plan {
    pub roles: Vec<Role>,
    pub assertions: Vec<(Literal, Instants)>,
    /// An invariant is asserted directly, and no finite path satisfies one.
    pub needs_loop: bool,
}

impl Plan {
    pub fn new(circuit: &Circuit, encoding: Encoding) -> Plan {
        let roles = vec![Role::default(); circuit.gates.len()];
        let mut plan = Plan { roles, assertions: Vec::new(), needs_loop: false };
        for pair in &circuit.repeating {
            plan.roles[pair.holds.gate].closes = true;
            plan.roles[pair.fails.gate].closes = true;
        }
        for invariant in &circuit.invariants {
            plan.roles[invariant.gate].users += 1;
            plan.roles[invariant.gate].after = true;
        }
        let initially = Instants { zero: true, ..Instants::default() };
        match encoding {
            Encoding::Uf => plan.assert(circuit.root, initially),
            Encoding::Unrolled => plan.require(circuit.root, initially),
        }
        for (index, gate) in circuit.gates.iter().enumerate().rev() {
            plan.split_requirement(index, gate);
            plan.settle(index, gate, encoding, circuit.loose_atoms);
        }
        plan.limit_nesting(circuit);
        plan
    }

    fn require(&mut self, literal: Literal, instants: Instants) {
        if literal.positive {
            let role = &mut self.roles[literal.gate];
            role.required = role.required.union(instants);
        } else {
            self.assert(literal, instants);
        }
    }

    fn assert(&mut self, literal: Literal, instants: Instants) {
        self.roles[literal.gate].users += 1;
        self.assertions.push((literal, instants));
    }

    fn split_requirement(&mut self, index: usize, gate: &Gate) {
        let instants = self.roles[index].required;
        match *gate {
            _ if instants == Instants::default() => {}
            Gate::And(a, b) => [a, b].into_iter().for_each(|input| self.require(input, instants)),
            Gate::Next(a) if !instants.one => {
                self.require(a, Instants { zero: false, one: true, rest: false })
            }
            // Every loop starts at 1 or later, so these instants cover it.
            Gate::Until { keep, goal: FALSE, weak: true } => {
                self.needs_loop = true;
                self.require(keep, Instants { zero: instants.zero, one: true, rest: true });
            }
            _ => self.assert(Literal { gate: index, positive: true }, instants),
        }
    }

    /// Decides the role of a gate whose users all have theirs.
    fn settle(&mut self, index: usize, gate: &Gate, encoding: Encoding, loose_atoms: bool) {
        let role = &mut self.roles[index];
        // The propositions of a lasso are constrained even where the formula ignores them.
        if role.users == 0 && !role.closes && !matches!(gate, Gate::Prop(_)) {
            return;
        }
        role.closes |= match gate {
            _ if encoding == Encoding::Uf && !loose_atoms => true,
            Gate::Prop(_) | Gate::Next(_) => role.after,
            Gate::Until { .. } => true,
            _ => false,
        };
        role.after |= role.closes;
        role.named = encoding == Encoding::Uf
            || role.closes
            || role.users > 1
            || !matches!(gate, Gate::And(..) | Gate::Iff(..));
        let inputs_after = match gate {
            Gate::Next(_) => true,
            Gate::Until { .. } | Gate::Yesterday(_) => false,
            _ => role.after,
        };
        for input in gate.inputs() {
            self.roles[input.gate].users += 1;
            self.roles[input.gate].after |= inputs_after;
        }
    }

    fn limit_nesting(&mut self, circuit: &Circuit) {
        let mut heights = vec![0; circuit.gates.len()];
        for (index, (gate, role)) in circuit.gates.iter().zip(&mut self.roles).enumerate() {
            let height = 1 + gate.inputs().map(|input| heights[input.gate]).max().unwrap_or(0);
            role.named |= role.users > 0 && height > MAX_NESTING;
            heights[index] = if role.named { 0 } else { height };
        }
    }
}

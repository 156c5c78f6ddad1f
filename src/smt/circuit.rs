//! A formula in positive normal form, as a circuit of a few kinds of gate.
//!
//! On a finite path a formula with a future operator and its negation can both be false, so each
//! has gates of its own, and the root is monotone in every `Next` and `Until`. A formula without
//! future operators has one literal, which is negated. Inputs come before the gates that use them.

use std::ops::Not;

use super::arithmetic::{Constraint, Reduced};
use crate::logic::{Atom, Binary, FormulaId, Formulas, Node, Part, PropId, Unary};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Literal {
    pub gate: usize,
    pub positive: bool,
}

pub(super) const TRUE: Literal = Literal { gate: 0, positive: true };
pub(super) const FALSE: Literal = Literal { gate: 0, positive: false };

impl Not for Literal {
    type Output = Literal;
    fn not(self) -> Literal {
        Literal { positive: !self.positive, ..self }
    }
}

#[derive(Clone, Debug)]
pub(super) enum Gate {
    True,
    Prop(PropId),
    Constraint(Box<Constraint>),
    And(Literal, Literal),
    Iff(Literal, Literal),
    Next(Literal),
    /// A `weak` one also holds where `keep` lasts for ever.
    Until {
        keep: Literal,
        goal: Literal,
        weak: bool,
    },
    Yesterday(Literal),
    Since {
        keep: Literal,
        goal: Literal,
    },
}

impl Gate {
    pub fn inputs(&self) -> impl Iterator<Item = Literal> + use<> {
        let slots = match *self {
            Gate::True | Gate::Prop(_) | Gate::Constraint(_) => [None, None],
            Gate::Next(a) | Gate::Yesterday(a) => [Some(a), None],
            Gate::And(a, b) | Gate::Iff(a, b) => [Some(a), Some(b)],
            Gate::Until { keep, goal, .. } | Gate::Since { keep, goal } => [Some(keep), Some(goal)],
        };
        slots.into_iter().flatten()
    }
}

/// The literals for a formula and for its negation.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    pub holds: Literal,
    pub fails: Literal,
}

impl Pair {
    fn exact(holds: Literal) -> Pair {
        Pair { holds, fails: !holds }
    }

    pub fn is_exact(self) -> bool {
        self.fails == !self.holds
    }
}

impl Not for Pair {
    type Output = Pair;
    fn not(self) -> Pair {
        Pair { holds: self.fails, fails: self.holds }
    }
}

pub(super) struct Circuit {
    pub gates: Vec<Gate>,
    pub root: Literal,
    /// The atoms and past subformulas as written, which a lasso must repeat.
    pub repeating: Vec<Pair>,
    /// What holds at each of the instants 0..=K + 1.
    pub invariants: Vec<Literal>,
    /// A lasso need not tie the propositions.
    pub loose_props: bool,
    /// Some atom need not repeat, and so neither need the gates above it.
    pub loose_atoms: bool,
}

impl Circuit {
    pub fn new(formulas: &Formulas, root: FormulaId) -> Circuit {
        let rule = &formulas.loop_rule;
        let mut circuit = Circuit {
            gates: vec![Gate::True],
            root: TRUE,
            repeating: Vec::new(),
            invariants: Vec::new(),
            loose_props: rule.loose_props,
            loose_atoms: !rule.loose_atoms.is_empty(),
        };
        let mut pairs = vec![Pair::exact(TRUE); root.index() + 1];
        let parts = formulas.parts([root]);
        for &part in &parts {
            let formula = match part {
                Part::Formula(formula) => formula,
                Part::Compound(var) => {
                    circuit.define(formulas, var, &pairs);
                    continue;
                }
            };
            let node = formulas.node(formula);
            let pair = match node {
                _ if rule.end == Some(formula) => Pair::exact(!circuit.add(Gate::Next(TRUE))),
                Node::Constant(positive) => Pair::exact(Literal { positive, ..TRUE }),
                Node::Prop(prop) => Pair::exact(circuit.add(Gate::Prop(prop))),
                Node::Atom(atom) => Pair::exact(circuit.atom(formulas, formulas.atom(atom))),
                Node::Unary(operator, a) => circuit.unary(operator, pairs[a.index()]),
                Node::Binary(operator, a, b) => {
                    circuit.binary(operator, pairs[a.index()], pairs[b.index()])
                }
                Node::Window(..) => unreachable!("windows are written out first"),
            };
            pairs[formula.index()] = pair;
        }
        circuit.confine(formulas, &parts);
        let repeating = formulas.subformulas(root).into_iter().filter(|&it| formulas.repeats(it));
        let mut repeating: Vec<Pair> = repeating.map(|formula| pairs[formula.index()]).collect();
        for tie in formulas.ties(root) {
            let guard = tie.guards.iter().fold(TRUE, |others, guard| {
                let guard = circuit.atom(formulas, guard);
                circuit.and(others, guard)
            });
            for test in tie.atoms() {
                let test = circuit.atom(formulas, &test);
                repeating.push(Pair::exact(circuit.and(guard, test)));
            }
        }
        Circuit { root: pairs[root.index()].holds, repeating, ..circuit }
    }

    pub(super) fn atom(&mut self, formulas: &Formulas, atom: &Atom) -> Literal {
        match Constraint::reduce(atom, &formulas.symbols) {
            Reduced::Constant(positive) => Literal { positive, ..TRUE },
            Reduced::Constraint(it) => self.add(Gate::Constraint(Box::new(it))),
        }
    }

    fn unary(&mut self, operator: Unary, a: Pair) -> Pair {
        let always = Pair::exact(TRUE);
        match operator {
            Unary::Not => !a,
            Unary::Next | Unary::WeakNext => {
                Pair { holds: self.add(Gate::Next(a.holds)), fails: self.add(Gate::Next(a.fails)) }
            }
            Unary::Eventually => self.until(always, a, false),
            Unary::Always => !self.until(always, !a, false),
            Unary::Yesterday => self.yesterday(a),
            Unary::WeakYesterday => !self.yesterday(!a),
            Unary::Once => self.since(always, a),
            Unary::Historically => !self.since(always, !a),
        }
    }

    fn binary(&mut self, operator: Binary, a: Pair, b: Pair) -> Pair {
        match operator {
            Binary::And => self.both(a, b),
            Binary::Or => !self.both(!a, !b),
            Binary::Implies => !self.both(a, !b),
            Binary::Iff => self.iff(a, b),
            Binary::Xor => self.iff(a, !b),
            Binary::Until => self.until(a, b, false),
            Binary::WeakUntil => self.until(a, b, true),
            Binary::Release => !self.until(!a, !b, false),
            Binary::StrongRelease => !self.until(!a, !b, true),
            Binary::Since => self.since(a, b),
            Binary::Trigger => !self.since(!a, !b),
        }
    }

    fn both(&mut self, a: Pair, b: Pair) -> Pair {
        self.dual(a, b, Circuit::and)
    }

    fn iff(&mut self, a: Pair, b: Pair) -> Pair {
        if a.is_exact() && b.is_exact() {
            return Pair::exact(self.add(Gate::Iff(a.holds, b.holds)));
        }
        let (only_a, only_b) = (self.both(a, !b), self.both(!a, b));
        self.both(!only_a, !only_b)
    }

    fn until(&mut self, keep: Pair, goal: Pair, weak: bool) -> Pair {
        let holds = self.add(Gate::Until { keep: keep.holds, goal: goal.holds, weak });
        let neither = self.and(keep.fails, goal.fails);
        Pair {
            holds,
            fails: self.add(Gate::Until { keep: goal.fails, goal: neither, weak: !weak }),
        }
    }

    fn yesterday(&mut self, a: Pair) -> Pair {
        self.dual(a, a, |circuit, a, _| circuit.add(Gate::Yesterday(a)))
    }

    fn since(&mut self, keep: Pair, goal: Pair) -> Pair {
        self.dual(keep, goal, |circuit, keep, goal| circuit.add(Gate::Since { keep, goal }))
    }

    /// Applies a monotone operator that does not look ahead.
    fn dual(
        &mut self,
        a: Pair,
        b: Pair,
        gate: fn(&mut Circuit, Literal, Literal) -> Literal,
    ) -> Pair {
        let holds = gate(self, a.holds, b.holds);
        if a.is_exact() && b.is_exact() {
            return Pair::exact(holds);
        }
        Pair { holds, fails: !gate(self, !a.fails, !b.fails) }
    }

    fn and(&mut self, a: Literal, b: Literal) -> Literal {
        match (a, b) {
            (FALSE, _) | (_, FALSE) => FALSE,
            (TRUE, other) | (other, TRUE) => other,
            _ => self.add(Gate::And(a, b)),
        }
    }

    pub(super) fn add(&mut self, gate: Gate) -> Literal {
        self.gates.push(gate);
        Literal { gate: self.gates.len() - 1, positive: true }
    }
}

//! The automaton's step relation, as clauses over one instant.
//!
//! Each clause says what one literal, its guard, needs in order to be true. Two facts carry every
//! search. A run that obeys the clauses and fulfils each eventuality again and again spells a
//! model. And every model has such a run: the one that gives each variable its actual truth value.
//! So a search may add any clause that those truthful runs obey.

use std::sync::OnceLock;

use bit_set::BitSet;

use crate::logic::{Bound, Circuit, PropId, Signal};
use crate::search::{Lit, Var};

/// What a variable of the step relation stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A compound subformula.
    Inner,
    Prop(PropId),
    Bound(Box<Bound>),
    /// That the obligation of this number is passed on to the next state.
    Next(usize),
    /// That the eventuality of this number is put off.
    Pending(usize),
}

/// A formula that a state may require of the word from there on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Obligation {
    pub signal: Signal,
    pub now: Lit,
    /// False for good if only the initial state has the obligation.
    pub next: Lit,
}

pub(crate) struct Step {
    pub circuit: Circuit,
    /// By variable; variable 0 is always true.
    pub roles: Vec<Role>,
    pub obligations: Vec<Obligation>,
    /// By eventuality: the literal that puts it off.
    pub pending: Vec<Lit>,
    /// By eventuality: its until.
    pub eventualities: Vec<Signal>,
    /// By variable that is neither `Next` nor `Pending`: what it stands for.
    pub meanings: Vec<Signal>,
    /// The literals that are true exactly if two bounds are, with those bounds.
    pub equations: Vec<(Lit, [Lit; 2])>,
    pub initial: BitSet,
    /// Constraints that every letter meets, though no rule asks for them outright.
    pub implied: Vec<Bound>,
    /// By variable: a literal that says the opposite, or false for good.
    pub opposites: Vec<Lit>,
    /// By guard: the clauses in `options`, each ended by `Lit::FALSE`.
    pub(super) rules: Vec<std::ops::Range<u32>>,
    pub(super) options: Vec<Lit>,
    /// By literal: whether a clause or an obligation mentions it.
    pub mentioned: Vec<bool>,
    pub(super) representatives: OnceLock<Vec<Lit>>,
}

impl Step {
    /// What `guard` needs: one literal out of each slice, the cheapest first. The needs of
    /// `Lit::TRUE` are the invariants.
    pub fn needs(&self, guard: Lit) -> impl Iterator<Item = &[Lit]> {
        let range = &self.rules[guard.index()];
        let options = &self.options[range.start as usize..range.end as usize];
        options.split_inclusive(|&lit| lit == Lit::FALSE).map(|clause| &clause[..clause.len() - 1])
    }

    /// The positive literal of each variable.
    pub fn variables(&self) -> impl Iterator<Item = Lit> + use<> {
        (0..self.roles.len() as u32).map(|var| Var(var).positive())
    }

    /// Whether a rule or an obligation can make use of `lit`.
    pub fn mentions(&self, lit: Lit) -> bool {
        self.mentioned[lit.index()]
    }

    /// Each eventuality's literal that puts it off, and what it waits for.
    pub fn goals(&self) -> impl Iterator<Item = (Lit, Signal)> {
        self.pending
            .iter()
            .zip(&self.eventualities)
            .map(|(&pending, &until)| (pending, self.circuit.gate(until).inputs()[1]))
    }

    pub fn role(&self, lit: Lit) -> &Role {
        &self.roles[lit.var().index()]
    }

    /// The inequality that `lit` asserts, reduced, if it is a bound's literal.
    pub fn constraint(&self, lit: Lit) -> Option<Bound> {
        let Role::Bound(bound) = self.role(lit) else { return None };
        Some(if lit.is_positive() {
            (**bound).clone()
        } else {
            bound.negated().reduced(|var| self.circuit.is_integer(var))
        })
    }

    /// By variable: the instant, 0 or earlier, from which the invariants keep it unchanged.
    pub fn steady_from(&self) -> Vec<Option<i32>> {
        let asserted = |options: &[Lit]| match options {
            [lit] => self.constraint(*lit),
            _ => None,
        };
        let mut halves = hashbrown::HashSet::new();
        let mut steady = vec![None; self.circuit.domains().len()];
        for bound in self.needs(Lit::TRUE).filter_map(asserted) {
            if let [(earlier, one), (later, other)] = bound.term.summands()
                && (earlier.var, earlier.shift + 1) == (later.var, later.shift)
                && earlier.shift <= 0
                && (one + other).is_zero()
                && bound.term.constant().is_zero()
            {
                halves.insert((*earlier, one.is_positive()));
                if halves.contains(&(*earlier, !one.is_positive())) {
                    steady[earlier.var.index()] = Some(earlier.shift);
                }
            }
        }
        steady
    }

    /// The bounds that letters speak of.
    pub fn bounds(&self) -> impl Iterator<Item = &Bound> {
        self.roles.iter().filter_map(|role| match role {
            Role::Bound(bound) => Some(&**bound),
            _ => None,
        })
    }

    pub fn has_constraints(&self) -> bool {
        self.bounds().next().is_some()
    }
}

//! The automaton as a transition system, whose states are bits and the values of slots.
//!
//! A slot is a variable at a shift that the next instant reads too. A bit says that this is the
//! first instant, that an obligation was carried here, or what a formula without temporal
//! operators is. Unlike in the step relation, a literal that leads to an obligation is true only
//! if something supports it (Clark's completion). Otherwise an obligation could come back after it
//! was met, among arbitrary values, and no invariant would hold under it. Every trace still has a
//! run: its truthful one, without the unsupported literals.

use std::ops::RangeInclusive;

use hashbrown::HashMap;

use super::Literal;
use crate::automaton::{Role, Step};
use crate::logic::{Bound, Domain, Gate, Shifted, Signal, VarId};
use crate::search::{Lit, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bit {
    First,
    /// The obligation of this number was passed on to this state.
    Carried(usize),
    /// A variable of the step relation that speaks of one instant.
    Plain(Var),
}

pub(crate) struct System<'a> {
    pub step: &'a Step,
    pub bits: Vec<Bit>,
    pub slots: Vec<Shifted>,
    /// By variable: the shifts that one step reads, which include 0.
    pub windows: Vec<RangeInclusive<i32>>,
    /// Those of the variables, then that of `System::spare`.
    pub(super) domains: Vec<Domain>,
    /// By obligation: what passing it on says of the next state.
    pub(super) handovers: Vec<Option<Literal>>,
    /// By variable of the step relation: its bit, if it is one.
    pub(super) bit_of: HashMap<Var, usize>,
    /// Each variable that needs support, with the guards that give it. An obligation is also
    /// supported by being carried, or by the first instant.
    pub supports: Vec<(Var, Vec<Lit>)>,
    /// The clauses that the invariants have about a state alone.
    pub(super) state_clauses: Vec<Vec<Literal>>,
    /// The bits of the obligations that a finite trace has from its start to its end.
    pub lasting: Vec<usize>,
    /// For finite traces, that there is a next instant. The system stops where there is none.
    pub going_on: Lit,
    /// Literals of which each is true at some step of every run: eventualities that are not put
    /// off, and for finite traces, last of all, the end.
    pub goals: Vec<Lit>,
}

impl<'a> System<'a> {
    pub const FIRST: Literal = Literal::Bit(0, true);

    /// `more` is the proposition that says of a finite trace that it goes on.
    pub fn new(step: &'a Step, more: Option<Lit>) -> System<'a> {
        let mut system = System {
            step,
            bits: vec![Bit::First],
            slots: Vec::new(),
            windows: vec![0..=0; step.circuit.domains().len()],
            domains: step.circuit.domains().iter().copied().chain([Domain::Int]).collect(),
            handovers: Vec::new(),
            bit_of: HashMap::new(),
            supports: Vec::new(),
            state_clauses: Vec::new(),
            lasting: Vec::new(),
            going_on: more.unwrap_or(Lit::TRUE),
            goals: Vec::new(),
        };
        system.handovers =
            (0..step.obligations.len()).map(|number| system.handover(number)).collect();
        system.find_slots();
        system.find_supports();
        let lasts = |bit: &usize| match system.bits[*bit] {
            Bit::Carried(number) if step.initial.contains(number) => {
                let obligation = step.obligations[number];
                step.needs(obligation.now)
                    .any(|options| options == [!system.going_on, obligation.next])
            }
            _ => false,
        };
        system.lasting = (0..system.bits.len()).filter(lasts).collect();
        let state_clause =
            |options: &[Lit]| options.iter().map(|&option| system.about_state(option)).collect();
        system.state_clauses = step.needs(Lit::TRUE).filter_map(state_clause).collect();
        let is_end = |goal: Signal| {
            !goal.is_positive() && more.is_some_and(|more| matches!((step.circuit.gate(goal), step.role(more)), (Gate::Prop(one), Role::Prop(other)) if one == other))
        };
        let fulfilled =
            step.goals().filter(|&(_, goal)| !is_end(goal)).map(|(pending, _)| !pending);
        system.goals = fulfilled.chain(more.map(|more| !more)).collect();
        system
    }

    pub fn is_finite(&self) -> bool {
        self.going_on != Lit::TRUE
    }

    /// An integer variable that the formula does not have, for quotients and remainders.
    pub(super) fn spare(&self) -> VarId {
        VarId(self.domains.len() as u32 - 1)
    }

    pub(super) fn is_integer(&self, var: VarId) -> bool {
        self.domains[var.index()] == Domain::Int
    }

    pub(super) fn is_slot(&self, read: Shifted) -> bool {
        let window = &self.windows[read.var.index()];
        (*window.start()..*window.end()).contains(&read.shift)
    }

    pub(super) fn reduced(&self, bound: Bound) -> Bound {
        bound.reduced(|var| self.is_integer(var))
    }

    /// The bounds of the formula that speak of one state, be it the present or the next.
    pub(super) fn predicates(&self) -> impl Iterator<Item = Bound> {
        let placements = self.step.bounds().flat_map(|bound| [bound.clone(), bound.shifted(-1)]);
        placements.filter(|bound| bound.variables().all(|read| self.is_slot(read)))
    }

    /// What a literal of the step relation says of the present state, if it speaks of that alone.
    fn about_state(&self, lit: Lit) -> Option<Literal> {
        match self.step.constraint(lit) {
            Some(bound) => bound
                .variables()
                .all(|read| self.is_slot(read))
                .then(|| Literal::Bound(bound.clone())),
            None if matches!(self.step.role(lit), Role::Prop(_)) => {
                Some(Literal::Bit(*self.bit_of.get(&lit.var())?, lit.is_positive()))
            }
            None => None,
        }
    }

    fn handover(&mut self, number: usize) -> Option<Literal> {
        let obligation = self.step.obligations[number];
        if obligation.next == Lit::FALSE {
            return None;
        } else if let Some(bound) = self.step.constraint(obligation.now) {
            return Some(Literal::Bound(bound));
        }
        let fresh = self.bits.len();
        if self.step.circuit.is_temporal(obligation.signal) {
            self.bits.push(Bit::Carried(number));
            return Some(Literal::Bit(fresh, true));
        }
        let bit = *self.bit_of.entry(obligation.now.var()).or_insert(fresh);
        self.bits.extend((bit == fresh).then_some(Bit::Plain(obligation.now.var())));
        Some(Literal::Bit(bit, obligation.now.is_positive()))
    }

    fn find_slots(&mut self) {
        let handed_over = self
            .handovers
            .iter()
            .flatten()
            .filter_map(Literal::term)
            .flat_map(|term| term.summands());
        let later = handed_over.map(|(read, _)| Shifted { shift: read.shift + 1, ..*read });
        for Shifted { var, shift } in self.step.bounds().flat_map(Bound::variables).chain(later) {
            let window = &mut self.windows[var.index()];
            *window = shift.min(*window.start())..=shift.max(*window.end());
        }
        for (var, window) in (0..).map(VarId).zip(&self.windows) {
            self.slots.extend((*window.start()..*window.end()).map(|shift| Shifted { var, shift }));
        }
    }

    fn find_supports(&mut self) {
        let step = self.step;
        let mut guards: Vec<Vec<Lit>> = vec![Vec::new(); step.roles.len()];
        for guard in step.variables().flat_map(|lit| [lit, !lit]) {
            step.needs(guard).flatten().for_each(|option| guards[option.var().index()].push(guard));
        }
        let carried = self.bits.iter().filter_map(|bit| match bit {
            Bit::Carried(number) => Some(step.obligations[*number].next),
            _ => None,
        });
        let mut pending: Vec<Lit> = carried.chain(step.pending.iter().copied()).collect();
        let mut seen = vec![false; step.roles.len()];
        while let Some(lit) = pending.pop() {
            if lit != Lit::TRUE && !std::mem::replace(&mut seen[lit.var().index()], true) {
                let mut guards = std::mem::take(&mut guards[lit.var().index()]);
                guards.dedup();
                pending.extend(&guards);
                self.supports.push((lit.var(), guards));
            }
        }
    }
}

//! Copies of the step relation laid end to end, over one assignment of values.
//!
//! A copy holds only the rules that the obligations passed to it can reach. An obligation shares
//! its variable with the literal that passed it on, as it does in truthful runs, and so do
//! literals that are equivalent.

use hashbrown::HashMap;

use super::shifts::Lemmas;
use super::{Role, Step};
use crate::constraints::{Reasoner, Tseitin};
use crate::logic::{Bound, Number, PropId, Shifted, Signal, VarId};
use crate::search::{Budget, Lit, Query, Stop, Var};

const UNPACED_LENGTH: usize = 64;
/// An unrolling of n times this size waits for n² ticks.
const PACE_BYTES: u64 = 8_000;
/// The least work between two looks for conflicts to reuse.
const SHORTEST_SPELL: u64 = 200_000;

/// How a copy's literal for a bound relates to the arithmetic.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Linking {
    /// It is the bound's own literal.
    Direct,
    /// It only implies it, and so says that the run makes use of the bound.
    Implying,
    /// It says so too, but the caller gives it its meaning, over unknowns of the caller's own.
    Left,
}

/// The literals of the newest copy that a caller may want to tie to something.
#[derive(Default)]
pub(crate) struct Copy {
    /// The step relation's literal for a bound, and this copy's.
    pub bounds: Vec<(Lit, Lit)>,
    /// By number: the eventualities that can be put off.
    pub pending: Vec<(usize, Lit)>,
    /// The literals that were asked for, in that order.
    pub extra: Vec<Lit>,
}

pub(crate) struct Unrolling<'a> {
    pub step: &'a Step,
    pub reasoner: Reasoner,
    linking: Linking,
    has_horizon: bool,
    /// By variable: the instants over which it never changes, which share one unknown.
    steady: Vec<Option<(i32, i32)>>,
    /// The obligations that the last copy can pass on, and whether it does.
    frontier: Vec<(usize, Lit)>,
    props: Vec<(PropId, Lit)>,
    /// By instant: where its entries in `props` start.
    prop_starts: Vec<usize>,
    lemmas: Lemmas,
    // The copy under construction.
    lits: Vec<Option<Lit>>,
    /// By representative: the literal of its class.
    shared: Vec<Option<Lit>>,
    active: Vec<bool>,
    agenda: Vec<Lit>,
    touched: Vec<Var>,
    /// By variable: its literal in the next copy.
    carried: HashMap<Var, Lit>,
}

impl<'a> Unrolling<'a> {
    /// The invariants are known to hold up to the instant `horizon`, if there is one.
    pub fn new(
        step: &'a Step,
        reasoner: Reasoner,
        linking: Linking,
        horizon: Option<usize>,
    ) -> Unrolling<'a> {
        let last = horizon.map_or(i32::MAX, |horizon| horizon as i32 + 1);
        let steady = step
            .steady_from()
            .into_iter()
            .map(|first| first.map(|first| (first, last + first)))
            .collect();
        Unrolling {
            step,
            reasoner,
            linking,
            has_horizon: horizon.is_some(),
            steady,
            frontier: step.initial.iter().map(|number| (number, Lit::TRUE)).collect(),
            props: Vec::new(),
            prop_starts: Vec::new(),
            lemmas: Lemmas::default(),
            lits: vec![None; step.roles.len()],
            shared: vec![None; step.roles.len()],
            active: vec![false; 2 * step.roles.len()],
            agenda: Vec::new(),
            touched: Vec::new(),
            carried: HashMap::new(),
        }
    }

    /// With the constraint solver that suits the step relation.
    pub fn plain(step: &'a Step, horizon: Option<usize>) -> Unrolling<'a> {
        Unrolling::new(
            step,
            Reasoner::for_bounds(step.circuit.bounds(), step.circuit.domains()),
            Linking::Direct,
            horizon,
        )
    }

    /// The number of copies.
    pub fn len(&self) -> usize {
        self.prop_starts.len()
    }

    /// The obligations that the state after the last copy may have, and whether it does.
    pub fn frontier(&self) -> &[(usize, Lit)] {
        &self.frontier
    }

    /// The propositions that matter at an instant.
    pub fn props(&self, instant: usize) -> &[(PropId, Lit)] {
        let end = self.prop_starts.get(instant + 1).copied().unwrap_or(self.props.len());
        &self.props[self.prop_starts[instant]..end]
    }

    /// The first instant from which the variable never changes, if the invariants say so.
    pub fn steady_from(&self, var: VarId) -> Option<i32> {
        self.steady[var.index()].map(|(first, _)| first)
    }

    /// Whether the unknown is the one that a steady variable has at all instants.
    pub fn is_steady(&self, unknown: Shifted) -> bool {
        self.steady_from(unknown.var) == Some(unknown.shift)
    }

    pub fn lemma_count(&self) -> usize {
        self.lemmas.count()
    }

    /// The unknown for a term's variable, read at `instant`.
    pub fn unknown(&self, shifted: Shifted, instant: i32) -> Shifted {
        unknown(&self.steady, shifted, instant)
    }

    /// The bound over unknowns that says `bound` holds at `instant`.
    pub fn placed(&self, bound: &Bound, instant: i32) -> Bound {
        bound.renamed(|shifted| self.unknown(shifted, instant))
    }

    /// A literal that is true exactly if `signal`, which has no temporal gate, holds at `instant`.
    pub fn lit_at(&mut self, signal: Signal, instant: usize, gates: &mut Tseitin) -> Lit {
        let place =
            |bound: &Bound| bound.renamed(|read| unknown(&self.steady, read, instant as i32));
        gates.lit(&self.step.circuit, signal, &mut self.reasoner, place)
    }

    /// Adds a copy, in which the literals `extra` of the step relation have their meaning too.
    pub fn extend(&mut self, extra: &[Lit], budget: &mut Budget) -> Result<Copy, Stop> {
        self.prop_starts.push(self.props.len());
        self.take_over_frontier();
        let mut copy = Copy {
            extra: extra.iter().map(|&lit| self.activate(lit)).collect(),
            ..Copy::default()
        };
        self.activate(Lit::TRUE);
        let mut visited = 0;
        while let Some(&guard) = self.agenda.get(visited) {
            visited += 1;
            self.add_rules(guard, &mut copy);
            self.reasoner.solver.settle(budget)?;
        }
        // Phases that follow the equations find deep paths sooner, but slow refutations at a fixed K.
        let follows_equations = self.linking == Linking::Direct && !self.has_horizon;
        for &(equation, halves) in self.step.equations.iter().filter(|_| follows_equations) {
            let known =
                |lit: Lit| self.lits[lit.var().index()].map(|here| here.signed(lit.is_positive()));
            if let (Some(equation), [Some(one), Some(other)]) = (known(equation), halves.map(known))
            {
                self.reasoner.solver.theory.add_equation(equation, [one, other]);
            }
        }
        for guard in std::mem::take(&mut self.agenda) {
            self.active[guard.index()] = false;
            let opposite = self.step.opposites[guard.var().index()];
            if self.active[opposite.index()] {
                let clause = [!self.lit(guard), !self.lit(opposite)];
                self.reasoner.solver.add_clause(clause);
            }
        }
        for var in self.touched.drain(..) {
            self.lits[var.index()] = None;
            self.shared[self.step.representatives()[var.index()].var().index()] = None;
        }
        self.carried.clear();
        for bound in self.step.implied.iter().filter(|_| self.linking != Linking::Left) {
            let holds = self.reasoner.demand(self.placed(bound, self.len() as i32 - 1));
            self.reasoner.solver.add_clause([holds]);
        }
        self.reasoner.fix_by_ranges(budget)?;
        budget.hold(self.reasoner.bytes());
        Ok(copy)
    }

    /// Lets the other searches run before this one grows by half again. Copies that meet no
    /// conflict are so cheap that they would fill the memory in seconds; this way it grows with
    /// the square root of all the work done.
    pub fn pace(&self, budget: &mut Budget) -> Result<(), Stop> {
        if self.len() < UNPACED_LENGTH {
            return Ok(());
        }
        budget.wait_for_others((self.reasoner.bytes() as u64 / PACE_BYTES).pow(2))
    }

    pub fn solve(&mut self, query: Query<'_>, budget: &mut Budget) -> Result<bool, Stop> {
        if !self.step.has_constraints() {
            return self.reasoner.solver.solve(query, budget);
        }
        let (began, mut spell) = (budget.spent(), 0u64);
        loop {
            let contradictions = self.reasoner.take_contradictions();
            let mut lemmas = std::mem::take(&mut self.lemmas);
            let updated = lemmas.update(&contradictions, self, budget);
            self.lemmas = lemmas;
            updated?;
            // One long check of the integers starts anew with each spell, so it must soon fit in one.
            let stalled = contradictions.is_empty() && !self.reasoner.uses_graph();
            spell = SHORTEST_SPELL
                .max(if stalled { spell.saturating_mul(8) } else { 0 })
                .max(self.reasoner.solver.bytes() as u64 / 2)
                .max((budget.spent() - began) / 8);
            if let Some(found) =
                budget.at_most(spell, |budget| self.reasoner.solver.solve(query, budget))?
            {
                return Ok(found);
            }
        }
    }

    /// The value of each variable at each instant, in the model just found.
    pub fn values(&self) -> impl Fn(Shifted) -> Number {
        let values = self.reasoner.values();
        move |shifted| values.of(self.unknown(shifted, 0))
    }

    fn take_over_frontier(&mut self) {
        for (number, passed) in std::mem::take(&mut self.frontier) {
            let now = self.step.obligations[number].now;
            let is_direct =
                matches!(self.step.role(now), Role::Bound(_)) && self.linking == Linking::Direct;
            if self.lits[now.var().index()].is_none() && !is_direct && now.var() != Lit::TRUE.var()
            {
                self.bind(now.var(), passed.signed(now.is_positive()));
            }
            let lit = self.activate(now);
            self.reasoner.solver.add_clause([!passed, lit]);
        }
    }

    fn bind(&mut self, var: Var, lit: Lit) {
        self.lits[var.index()] = Some(lit);
        self.touched.push(var);
        let class = self.step.representatives()[var.index()];
        self.shared[class.var().index()].get_or_insert(lit.signed(class.is_positive()));
        if let Role::Prop(prop) = self.step.roles[var.index()] {
            self.props.push((prop, lit));
        }
    }

    fn lit(&mut self, lit: Lit) -> Lit {
        if let Some(known) = self.lits[lit.var().index()] {
            return known.signed(lit.is_positive());
        }
        let class = self.step.representatives()[lit.var().index()];
        let equivalent = self.shared[class.var().index()]
            .filter(|_| self.linking == Linking::Direct)
            .map(|shared| shared.signed(class.is_positive()));
        let fresh = match self.step.role(lit) {
            _ if lit.var() == Lit::TRUE.var() => Lit::TRUE,
            Role::Bound(bound) if self.linking == Linking::Direct => {
                self.reasoner.literal(self.placed(bound, self.len() as i32 - 1))
            }
            Role::Next(number) => self.passing(*number, equivalent),
            _ => equivalent.unwrap_or_else(|| self.reasoner.solver.new_lit()),
        };
        self.bind(lit.var(), fresh);
        fresh.signed(lit.is_positive())
    }

    /// The literal that an obligation will have in the next copy; `offer` if it has none yet.
    fn passing(&mut self, number: usize, offer: Option<Lit>) -> Lit {
        let now = self.step.obligations[number].now;
        let fresh =
            || offer.unwrap_or_else(|| self.reasoner.solver.new_lit()).signed(now.is_positive());
        self.carried.entry(now.var()).or_insert_with(fresh).signed(now.is_positive())
    }

    fn activate(&mut self, lit: Lit) -> Lit {
        if !std::mem::replace(&mut self.active[lit.index()], true) {
            self.agenda.push(lit);
        }
        self.lit(lit)
    }

    fn add_rules(&mut self, guard: Lit, copy: &mut Copy) {
        let (step, here) = (self.step, self.lit(guard));
        if self.reasoner.solver.is_fixed(!here) {
            return;
        }
        match step.role(guard) {
            Role::Bound(bound) => {
                if self.linking == Linking::Direct {
                    self.reasoner.rely_on(here);
                } else if self.linking == Linking::Implying {
                    let holds = self
                        .reasoner
                        .literal(self.placed(bound, self.len() as i32 - 1))
                        .signed(guard.is_positive());
                    self.reasoner.rely_on(holds);
                    self.reasoner.solver.add_clause([!here, holds]);
                }
                copy.bounds.push((guard, here));
            }
            Role::Next(number) => {
                let passed = self.passing(*number, Some(here));
                self.reasoner.solver.add_clause([!here, passed]);
                self.frontier.push((*number, passed));
            }
            Role::Pending(number) => copy.pending.push((*number, here)),
            Role::Inner | Role::Prop(_) => {}
        }
        let mut clause = Vec::new();
        for options in step.needs(guard) {
            let is_fixed = |option: &&Lit| {
                self.lits[option.var().index()].is_some_and(|lit| {
                    self.reasoner.solver.is_fixed(lit.signed(option.is_positive()))
                })
            };
            if let Some(&satisfied) = options.iter().find(is_fixed) {
                self.activate(satisfied);
            } else {
                clause.extend(options.iter().map(|&option| self.activate(option)));
                self.reasoner.solver.add_clause(clause.drain(..).chain([!here]));
            }
        }
    }
}

fn unknown(steady: &[Option<(i32, i32)>], read: Shifted, instant: i32) -> Shifted {
    let at = instant + read.shift;
    let shared = steady[read.var.index()].filter(|&(first, last)| (first..=last).contains(&at));
    Shifted { var: read.var, shift: shared.map_or(at, |(first, _)| first) }
}

//! Arithmetic as the theory of the search: some Boolean variables stand for bounds.
//!
//! A literal is passed on to the constraint solver only if some clause relies on it. A bound that
//! occurs only positively may therefore be false on the trail while its values satisfy it; making
//! it true would falsify no clause that matters.

use std::collections::VecDeque;

use super::lattice::Lattice;
use super::linear::{Column, Conflict, Inequality, Linear};
use crate::logic::{Bound, Domain, Number};
use crate::search::{Budget, Lit, Stop, Theory, Var};

pub(super) enum Backend {
    Difference(Lattice),
    General { linear: Linear, columns: Vec<Column>, inequalities: Vec<Inequality> },
}

#[derive(Clone, Copy, Default)]
struct Meaning {
    bound: u32,
    /// Whether the variable's being false, and its being true, is relied on.
    relied_on: [bool; 2],
}

/// Literals of bounds that add up to a false statement about constants.
pub(crate) struct Contradiction {
    pub lits: Vec<Lit>,
    /// What to multiply each by; `None` for a cycle of the constraint graph, which needs none.
    pub multipliers: Option<Vec<Number>>,
}

pub(crate) struct Arithmetic {
    backend: Backend,
    /// By Boolean variable.
    meanings: Vec<Meaning>,
    /// By bound.
    lits: Vec<Lit>,
    /// How much of the trail has been taken in.
    head: usize,
    /// For each assertion, its place on the trail and the backend's mark before it.
    marks: Vec<(usize, usize)>,
    /// Literals that were true for good, and passed over, before they came to be relied on.
    overdue: VecDeque<Lit>,
    /// The latest contradictions, while someone collects them.
    pub(super) contradictions: Option<Vec<Contradiction>>,
}

impl Arithmetic {
    pub(super) fn new(lattice: Option<Lattice>) -> Arithmetic {
        let general = || Backend::General {
            linear: Linear::default(),
            columns: Vec::new(),
            inequalities: Vec::new(),
        };
        let backend = lattice.map_or_else(general, Backend::Difference);
        Arithmetic {
            backend,
            meanings: Vec::new(),
            lits: Vec::new(),
            head: 0,
            marks: Vec::new(),
            overdue: VecDeque::new(),
            contradictions: None,
        }
    }

    pub(super) fn uses_graph(&self) -> bool {
        matches!(self.backend, Backend::Difference(_))
    }

    pub(super) fn add_unknown(&mut self, domain: Domain) -> u32 {
        match &mut self.backend {
            Backend::Difference(lattice) => lattice.add_node(domain),
            Backend::General { linear, columns, .. } => {
                columns.push(linear.add_column(domain));
                columns.len() as u32 - 1
            }
        }
    }

    /// Lets the positive literal `lit` stand for a canonical bound on `unknowns`.
    pub(super) fn add_bound(&mut self, lit: Lit, bound: &Bound, unknowns: &[u32]) {
        match &mut self.backend {
            Backend::Difference(lattice) => lattice.add_bound(bound, unknowns),
            Backend::General { linear, columns, inequalities } => {
                let summands = unknowns.iter().zip(bound.term.summands());
                let sum: Vec<_> = summands
                    .map(|(&unknown, (_, factor))| (columns[unknown as usize], factor.clone()))
                    .collect();
                inequalities.push(linear.add_inequality(
                    &sum,
                    &-bound.term.constant(),
                    bound.strict,
                ));
            }
        }
        self.meanings.resize(self.meanings.len().max(lit.var().index() + 1), Meaning::default());
        self.meanings[lit.var().index()].bound = self.lits.len() as u32;
        self.lits.push(lit);
    }

    /// The number of the bound that `lit` or its negation stands for.
    pub(super) fn bound_of(&self, lit: Lit) -> usize {
        self.meanings[lit.var().index()].bound as usize
    }

    #[inline]
    pub(super) fn relies_on(&self, lit: Lit) -> bool {
        let meaning = self.meanings.get(lit.var().index());
        meaning.is_some_and(|meaning| meaning.relied_on[usize::from(lit.is_positive())])
    }

    /// `place` is the literal's place on the trail, if it is true for good.
    pub(super) fn rely_on(&mut self, lit: Lit, place: Option<usize>) {
        let relied_on =
            &mut self.meanings[lit.var().index()].relied_on[usize::from(lit.is_positive())];
        if !std::mem::replace(relied_on, true) && place.is_some_and(|place| place < self.head) {
            self.overdue.push_back(lit);
        }
    }

    /// By unknown, once the search has found a model.
    pub(super) fn values(&self) -> Vec<Number> {
        match &self.backend {
            Backend::Difference(lattice) => lattice.values(),
            Backend::General { linear, .. } => linear.values(),
        }
    }

    fn take_ticks(&mut self) -> usize {
        match &mut self.backend {
            Backend::Difference(lattice) => std::mem::take(&mut lattice.graph.ticks),
            Backend::General { .. } => 5,
        }
    }

    fn mark(&self) -> usize {
        match &self.backend {
            Backend::Difference(lattice) => lattice.graph.mark(),
            Backend::General { linear, .. } => linear.mark(),
        }
    }

    fn assert(&mut self, lit: Lit) -> Option<Vec<Lit>> {
        let bound = self.bound_of(lit);
        match &mut self.backend {
            Backend::Difference(lattice) => {
                let cycle = lattice.graph.assert(bound, lit.is_positive()).err()?;
                let cycle: Vec<Lit> = cycle
                    .into_iter()
                    .map(|(bound, holds)| self.lits[bound].signed(holds))
                    .collect();
                lattice.graph.ticks += 2 * cycle.len();
                if let Some(contradictions) = &mut self.contradictions {
                    contradictions.push(Contradiction { lits: cycle.clone(), multipliers: None });
                }
                Some(cycle)
            }
            Backend::General { linear, inequalities, .. } => {
                let conflict = linear.assert(inequalities[bound], lit.is_positive()).err()?;
                Some(self.note(conflict))
            }
        }
    }

    fn note(&mut self, Conflict { members, multipliers }: Conflict) -> Vec<Lit> {
        let lits: Vec<Lit> = members
            .iter()
            .map(|&(inequality, holds)| self.lits[inequality.index()].signed(holds))
            .collect();
        if let Some(contradictions) = self.contradictions.as_mut().filter(|_| multipliers.is_some())
        {
            contradictions.push(Contradiction { lits: lits.clone(), multipliers });
        }
        lits
    }
}

impl Theory for Arithmetic {
    #[inline]
    fn extend(&mut self, trail: &[Lit], budget: &mut Budget) -> Result<Option<Vec<Lit>>, Stop> {
        if self.lits.is_empty() {
            return Ok(None);
        }
        // While any is overdue, only level 0 is on the trail, and none of that is ever undone.
        while let Some(lit) = self.overdue.pop_front() {
            if let Some(conflict) = self.assert(lit) {
                return Ok(Some(conflict));
            }
            budget.spend(self.take_ticks())?;
        }
        while let Some(&lit) = trail.get(self.head) {
            if self.relies_on(lit) {
                let mark = self.mark();
                if let Some(conflict) = self.assert(lit) {
                    return Ok(Some(conflict));
                }
                self.marks.push((self.head, mark));
                self.head += 1;
                budget.spend(self.take_ticks())?;
            } else {
                self.head += 1;
            }
        }
        match &mut self.backend {
            Backend::Difference(_) => Ok(None),
            Backend::General { linear, .. } => {
                Ok(linear.check(budget)?.map(|conflict| self.note(conflict)))
            }
        }
    }

    fn finish(&mut self, budget: &mut Budget) -> Result<Option<Vec<Lit>>, Stop> {
        match &mut self.backend {
            Backend::Difference(_) => Ok(None),
            Backend::General { linear, .. } => {
                Ok(linear.check_integers(budget)?.map(|conflict| self.note(conflict)))
            }
        }
    }

    fn backtrack(&mut self, length: usize) {
        self.head = self.head.min(length);
        let kept = self.marks.partition_point(|&(place, _)| place < length);
        if let Some(&(_, mark)) = self.marks.get(kept) {
            match &mut self.backend {
                Backend::Difference(lattice) => lattice.graph.undo(mark),
                Backend::General { linear, .. } => linear.undo(mark),
            }
            self.marks.truncate(kept);
        }
    }

    #[inline]
    fn phase(&self, var: Var) -> Option<bool> {
        let meaning =
            self.meanings.get(var.index()).filter(|meaning| meaning.relied_on != [false; 2])?;
        let holds = match &self.backend {
            Backend::Difference(lattice) => lattice.graph.holds_now(meaning.bound as usize),
            Backend::General { linear, inequalities, .. } => {
                linear.holds_now(inequalities[meaning.bound as usize])
            }
        };
        meaning.relied_on[usize::from(!holds)].then_some(holds)
    }
}

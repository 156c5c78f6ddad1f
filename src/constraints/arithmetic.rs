//! Arithmetic as the theory of the search: some Boolean variables stand for bounds.
//!
//! A literal is passed on to the constraint solver only if some clause relies on it. A bound that
//! occurs only positively may therefore be false on the trail while its values satisfy it; making
//! it true would falsify no clause that matters.
//!
//! The constraint graph is about ten times as fast as the simplex. So while most conflicts are
//! among differences, the graph follows the search, and the simplex only looks at complete
//! assignments whose other bounds the graph's values break. Once that finds too many conflicts,
//! the simplex follows the search instead.

use std::collections::VecDeque;

use super::general::{General, Row};
use super::lattice::Lattice;
use super::linear::{Conflict, Inequality};
use crate::logic::{Bound, Domain, Number};
use crate::search::{Budget, Lit, Stop, Theory, Var};

/// The simplex takes over after this many conflicts, plus one for every few of the graph's.
const LATE_CONFLICTS: usize = 40;
const GRAPH_CONFLICTS_PER_LATE: usize = 4;

/// Where a bound is kept.
#[derive(Clone, Copy)]
enum Home {
    Graph(u32),
    Rows(u32),
    Simplex,
}

#[derive(Clone, Copy, Default)]
struct Meaning {
    bound: u32,
    /// Whether the variable's being false, and its being true, is relied on.
    relied_on: [bool; 2],
    /// For a variable that is no bound: its entry in `equations`, counted from 1.
    equation: u32,
}

/// Literals of bounds that add up to a false statement about constants.
pub(crate) struct Contradiction {
    pub lits: Vec<Lit>,
    /// What to multiply each by; `None` for a cycle of the constraint graph, which needs none.
    pub multipliers: Option<Vec<Number>>,
}

pub(crate) struct Arithmetic {
    lattice: Lattice,
    general: General,
    /// Whether the simplex follows the search.
    is_eager: bool,
    /// The bounds that are no differences, and those of them in force, until then.
    rows: Vec<Row>,
    asserted_rows: Vec<Lit>,
    /// By bound.
    homes: Vec<Home>,
    /// By constraint of the graph: its bound.
    edge_owners: Vec<u32>,
    /// The values of the last model, if they are not those of whichever follows the search.
    late_model: Option<Vec<Number>>,
    graph_conflicts: usize,
    late_conflicts: usize,
    /// By Boolean variable.
    meanings: Vec<Meaning>,
    /// By bound.
    lits: Vec<Lit>,
    equations: Vec<(Lit, [Lit; 2])>,
    /// How much of the trail has been taken in.
    head: usize,
    /// For each assertion, its place on the trail and before it the solver's mark and the
    /// number of `asserted_rows`.
    marks: Vec<(u32, u32, u32)>,
    /// Literals that were true for good, and passed over, before they came to be relied on.
    overdue: VecDeque<Lit>,
    /// The latest contradictions, while someone collects them.
    pub(super) contradictions: Option<Vec<Contradiction>>,
}

impl Arithmetic {
    pub(super) fn new(lattice: Lattice, is_eager: bool) -> Arithmetic {
        Arithmetic {
            lattice,
            general: General::default(),
            is_eager,
            rows: Vec::new(),
            asserted_rows: Vec::new(),
            homes: Vec::new(),
            edge_owners: Vec::new(),
            late_model: None,
            graph_conflicts: 0,
            late_conflicts: 0,
            meanings: Vec::new(),
            lits: Vec::new(),
            equations: Vec::new(),
            head: 0,
            marks: Vec::new(),
            overdue: VecDeque::new(),
            contradictions: None,
        }
    }

    /// Whether the constraint graph follows the search.
    pub fn uses_graph(&self) -> bool {
        !self.is_eager
    }

    pub(super) fn add_unknown(&mut self, domain: Domain) -> u32 {
        let unknown = self.lattice.add_node(domain);
        if self.is_eager {
            self.general.column(unknown, domain);
        }
        unknown
    }

    /// Lets the positive literal `lit` stand for a canonical bound on `unknowns`.
    pub(super) fn add_bound(&mut self, lit: Lit, bound: &Bound, unknowns: &[u32]) {
        let row = || {
            let sum = unknowns
                .iter()
                .zip(bound.term.summands())
                .map(|(&unknown, (_, factor))| (unknown, factor.clone()));
            Row { sum: sum.collect(), limit: -bound.term.constant(), strict: bound.strict }
        };
        self.homes.push(if self.is_eager {
            self.general.add(self.lits.len(), &row(), self.lattice.domains());
            Home::Simplex
        } else if self.lattice.add_bound(bound, unknowns) {
            self.edge_owners.push(self.lits.len() as u32);
            Home::Graph(self.edge_owners.len() as u32 - 1)
        } else {
            self.rows.push(row());
            Home::Rows(self.rows.len() as u32 - 1)
        });
        self.meanings.resize(self.meanings.len().max(lit.var().index() + 1), Meaning::default());
        self.meanings[lit.var().index()].bound = self.lits.len() as u32;
        self.lits.push(lit);
    }

    /// Says that `lit` is the conjunction of two bounds, so that it is decided as the values are.
    pub fn add_equation(&mut self, lit: Lit, halves: [Lit; 2]) {
        if halves.iter().chain([&lit]).all(|lit| lit.var() != Lit::TRUE.var()) {
            self.equations.push((lit, halves));
            self.meanings
                .resize(self.meanings.len().max(lit.var().index() + 1), Meaning::default());
            self.meanings[lit.var().index()].equation = self.equations.len() as u32;
        }
    }

    fn holds_now(&self, lit: Lit) -> bool {
        let bound = self.bound_of(lit);
        lit.is_positive()
            == match (self.homes[bound], self.general.inequality(bound)) {
                (_, Some(inequality)) if self.is_eager => self.general.linear.holds_now(inequality),
                (Home::Graph(constraint), _) => self.lattice.graph.holds_now(constraint as usize),
                (Home::Rows(row), _) => {
                    self.rows[row as usize].holds(|node| self.lattice.rough_value(node))
                }
                (Home::Simplex, _) => unreachable!("such a bound has its inequality"),
            }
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
        match &self.late_model {
            Some(values) => values.clone(),
            None if self.is_eager => self.general.values(self.lattice.domains().len()),
            None => self.lattice.values(),
        }
    }

    fn take_ticks(&mut self) -> usize {
        if self.is_eager { 5 } else { std::mem::take(&mut self.lattice.graph.ticks) }
    }

    fn mark(&self) -> usize {
        if self.is_eager { self.general.linear.mark() } else { self.lattice.graph.mark() }
    }

    fn inequality(&mut self, bound: usize) -> Inequality {
        self.general.inequality(bound).unwrap_or_else(|| {
            let row = match self.homes[bound] {
                Home::Graph(constraint) => self.lattice.row(constraint as usize),
                Home::Rows(row) => self.rows[row as usize].clone(),
                Home::Simplex => unreachable!("such a bound has its inequality"),
            };
            self.general.add(bound, &row, self.lattice.domains())
        })
    }

    fn assert(&mut self, lit: Lit) -> Option<Vec<Lit>> {
        match self.homes[self.bound_of(lit)] {
            Home::Graph(constraint) if !self.is_eager => {
                let cycle =
                    self.lattice.graph.assert(constraint as usize, lit.is_positive()).err()?;
                let lit = |(constraint, holds): (usize, bool)| {
                    self.lits[self.edge_owners[constraint] as usize].signed(holds)
                };
                let cycle: Vec<Lit> = cycle.into_iter().map(lit).collect();
                self.lattice.graph.ticks += 2 * cycle.len();
                self.graph_conflicts += 1;
                if let Some(contradictions) = &mut self.contradictions {
                    contradictions.push(Contradiction { lits: cycle.clone(), multipliers: None });
                }
                Some(cycle)
            }
            Home::Rows(_) if !self.is_eager => {
                self.asserted_rows.push(lit);
                None
            }
            _ => self.assert_in_simplex(lit),
        }
    }

    fn assert_in_simplex(&mut self, lit: Lit) -> Option<Vec<Lit>> {
        let inequality = self.inequality(self.bound_of(lit));
        let conflict = self.general.linear.assert(inequality, lit.is_positive()).err()?;
        Some(self.note(conflict))
    }

    fn note(&mut self, conflict: Conflict) -> Vec<Lit> {
        let lits: Vec<Lit> = self
            .general
            .members(&conflict)
            .map(|(bound, holds)| self.lits[bound].signed(holds))
            .collect();
        if let Some(contradictions) =
            self.contradictions.as_mut().filter(|_| conflict.multipliers.is_some())
        {
            contradictions
                .push(Contradiction { lits: lits.clone(), multipliers: conflict.multipliers });
        }
        lits
    }

    /// Decides all bounds in force, of which the graph has seen only some.
    fn check_late(&mut self, budget: &mut Budget) -> Result<Option<Vec<Lit>>, Stop> {
        let values = self.lattice.values();
        let holds = |&lit: &Lit| match self.homes[self.bound_of(lit)] {
            Home::Rows(row) => {
                self.rows[row as usize].holds(|node| values[node as usize].clone())
                    == lit.is_positive()
            }
            _ => true,
        };
        budget.spend(2 * values.len() + 10 * self.asserted_rows.len())?;
        if self.asserted_rows.iter().all(holds) {
            self.late_model = Some(values);
            return Ok(None);
        }
        let edges = self.lattice.graph.asserted().map(|(constraint, holds)| {
            self.lits[self.edge_owners[constraint] as usize].signed(holds)
        });
        let in_force: Vec<Lit> = edges.chain(self.asserted_rows.iter().copied()).collect();
        in_force.iter().for_each(|&lit| _ = self.inequality(self.bound_of(lit)));
        self.general.linear.undo(0);
        self.general.linear.start_from(self.general.point(&values), budget)?;
        budget.spend(8 * in_force.len())?;
        let mut conflict = in_force.into_iter().find_map(|lit| self.assert_in_simplex(lit));
        if conflict.is_none() {
            conflict =
                self.general.linear.check_integers(budget)?.map(|conflict| self.note(conflict));
        }
        self.late_model = conflict.is_none().then(|| self.general.values(values.len()));
        self.late_conflicts += usize::from(conflict.is_some());
        if self.late_conflicts > LATE_CONFLICTS + self.graph_conflicts / GRAPH_CONFLICTS_PER_LATE {
            self.hand_over_to_simplex();
        }
        Ok(conflict)
    }

    /// The simplex then takes in the whole trail afresh.
    fn hand_over_to_simplex(&mut self) {
        (self.is_eager, self.head) = (true, 0);
        self.general.linear.undo(0);
        self.marks.clear();
        self.asserted_rows.clear();
        (0..self.lits.len()).for_each(|bound| _ = self.inequality(bound));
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
                let mark = (self.head as u32, self.mark() as u32, self.asserted_rows.len() as u32);
                if let Some(conflict) = self.assert(lit) {
                    return Ok(Some(conflict));
                }
                self.marks.push(mark);
                self.head += 1;
                budget.spend(self.take_ticks())?;
            } else {
                self.head += 1;
            }
        }
        if !self.is_eager {
            return Ok(None);
        }
        Ok(self.general.linear.check(budget)?.map(|conflict| self.note(conflict)))
    }

    fn finish(&mut self, budget: &mut Budget) -> Result<Option<Vec<Lit>>, Stop> {
        self.late_model = None;
        if self.is_eager {
            Ok(self.general.linear.check_integers(budget)?.map(|conflict| self.note(conflict)))
        } else if self.asserted_rows.is_empty() {
            Ok(None)
        } else {
            self.check_late(budget)
        }
    }

    fn backtrack(&mut self, length: usize) {
        self.head = self.head.min(length);
        let kept = self.marks.partition_point(|&(place, ..)| (place as usize) < length);
        if let Some(&(_, mark, rows)) = self.marks.get(kept) {
            if self.is_eager {
                self.general.linear.undo(mark as usize)
            } else {
                self.lattice.graph.undo(mark as usize)
            }
            self.asserted_rows.truncate(rows as usize);
            self.marks.truncate(kept);
        }
    }

    #[inline]
    fn phase(&self, var: Var) -> Option<bool> {
        let meaning = self.meanings.get(var.index())?;
        if let Some(number) = meaning.equation.checked_sub(1) {
            let (lit, halves) = self.equations[number as usize];
            return Some(halves.iter().all(|&half| self.holds_now(half)) == lit.is_positive());
        } else if meaning.relied_on == [false; 2] {
            return None;
        }
        let holds = self.holds_now(var.positive());
        meaning.relied_on[usize::from(!holds)].then_some(holds)
    }
}

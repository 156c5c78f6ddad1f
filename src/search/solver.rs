//! The search loop: propagate, ask the theory, learn from a conflict or decide.

use super::analyze::Analysis;
use super::clauses::Clauses;
use super::decisions::{Decisions, Need};
use super::propagate::Conflict;
use super::reduce::{Reductions, grace};
use super::restart::Restarts;
use super::trail::{Reason, Trail};
use super::{Budget, Lit, Stop, Theory, Var};

/// Preferred literals fix the order of decisions, which loses on hard queries; so they lapse.
const PREFERENCE_CONFLICTS: u64 = 100;

/// What holds for one call only.
#[derive(Clone, Copy, Default)]
pub(crate) struct Query<'a> {
    /// All of these must hold.
    pub assumed: &'a [Lit],
    /// At least one of these must hold.
    pub one_of: Option<&'a [Lit]>,
    /// Decided first, in this order, where nothing forbids it.
    pub preferred: &'a [Lit],
}

/// An incremental solver. A model stays readable until the next change or query.
pub(crate) struct Solver<T> {
    pub theory: T,
    /// A theory's conflict of at most so many literals is kept as a clause.
    pub(super) longest_lemma: usize,
    /// Rather than undo more literals than this, the search goes back one level and asserts there
    /// (Nadel and Ryvchin, "Chronological backtracking"). Going further back later then loses that
    /// literal, but its clause still reports a conflict.
    pub(super) farthest_jump: usize,
    pub(super) trail: Trail,
    pub(super) clauses: Clauses,
    pub(super) decisions: Decisions,
    pub(super) analysis: Analysis,
    pub(super) restarts: Restarts,
    pub(super) reductions: Reductions,
    /// Work not yet reported to the budget.
    pub(super) ticks: usize,
    contradictory: bool,
    /// The assumptions of the last query.
    assumed: Vec<Lit>,
    failed: Vec<Lit>,
    scratch: Vec<Lit>,
    /// A short conflict of the theory, to be kept beside the clause learned from it.
    lemma: Vec<Lit>,
}

enum Choice {
    Decide(Lit),
    Complete,
    Fail,
}

impl<T: Theory> Solver<T> {
    pub fn new(theory: T) -> Solver<T> {
        let mut solver = Solver {
            theory,
            longest_lemma: 0,
            farthest_jump: usize::MAX,
            trail: Trail::default(),
            clauses: Clauses::default(),
            decisions: Decisions::default(),
            analysis: Analysis::default(),
            restarts: Restarts::default(),
            reductions: Reductions::default(),
            ticks: 0,
            contradictory: false,
            assumed: Vec::new(),
            failed: Vec::new(),
            scratch: Vec::new(),
            lemma: Vec::new(),
        };
        solver.add_var(Need::Passive);

        solver.trail.assign(Lit::TRUE, Reason::Decision);
        solver
    }

    /// Tunes it for steps from any state on, where most conflicts concern a small part of the trail
    /// and come back in later queries. An unrolling from the start is faster without.
    pub fn expect_local_conflicts(&mut self) {
        (self.longest_lemma, self.farthest_jump) = (4, 1000);
    }

    pub fn new_lit(&mut self) -> Lit {
        self.add_var(Need::Decided).positive()
    }

    /// A literal that is never decided, so a model may leave it open. Sound where the clauses
    /// that mention it can always be met afterwards, as for one that switches clauses on.
    pub fn new_passive_lit(&mut self) -> Lit {
        self.add_var(Need::Passive).positive()
    }

    /// A literal that is passive until a clause mentions it, as one that is only assumed can be.
    pub fn new_lazy_lit(&mut self) -> Lit {
        self.add_var(Need::Lazy).positive()
    }

    /// Has every model from now on give a value to a lazy literal.
    pub fn require_value(&mut self, lit: Lit) {
        self.decisions.require_value(lit.var());
    }

    fn add_var(&mut self, need: Need) -> Var {
        let var = self.trail.add_var();
        self.clauses.watches.add_var();
        self.decisions.add_var(var, need);
        self.analysis.add_var();
        self.ticks += 4;
        var
    }

    pub fn add_clause(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.add(lits, true);
    }

    /// Adds a clause that the theory implies, so that its lazy literals may stay open.
    pub fn add_theory_lemma(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.add(lits, false);
    }

    fn add(&mut self, lits: impl IntoIterator<Item = Lit>, needs_values: bool) {
        self.backtrack(0);
        let mut open = std::mem::take(&mut self.scratch);
        open.clear();
        open.extend(lits.into_iter().filter(|&lit| !self.trail.is_false(lit)));
        self.ticks += 4 + open.len();
        if !open.iter().any(|&lit| self.trail.is_true(lit)) {
            if needs_values {
                open.iter().for_each(|&lit| self.require_value(lit));
            }
            open.sort_unstable();
            open.dedup();
            match open[..] {
                _ if open.windows(2).any(|pair| pair[0] == !pair[1]) => {}
                [] => self.contradictory = true,
                [unit] => {
                    self.trail.assign(unit, Reason::Decision);
                    self.contradictory |= self.propagate().is_some();
                }
                [first, second] => self.clauses.add_binary(first, second),
                _ => _ = self.clauses.add_long(&open, 0, 0),
            }
        }
        self.scratch = open;
    }

    /// A fresh literal that is true exactly if all of `inputs` are.
    pub fn conjunction(&mut self, inputs: &[Lit]) -> Lit {
        let lit = self.new_lit();
        inputs.iter().for_each(|&input| self.add_clause([!lit, input]));
        self.add_clause(inputs.iter().map(|&input| !input).chain([lit]));
        lit
    }

    /// Gives up the last model, and keeps only what is known for good.
    pub fn retract_decisions(&mut self) {
        self.backtrack(0);
    }

    /// Whether `lit` is true in the model just found.
    pub fn holds(&self, lit: Lit) -> bool {
        self.trail.is_true(lit)
    }

    /// Whether `lit` is known to be true in every model.
    pub fn is_fixed(&self, lit: Lit) -> bool {
        self.trail.is_true(lit) && self.trail.origin(lit).level == 0
    }

    /// The literal's place in [`Solver::fixed`], if it has one.
    pub fn fixed_at(&self, lit: Lit) -> Option<usize> {
        self.is_fixed(lit).then(|| self.trail.origin(lit).place as usize)
    }

    /// The literals known to be true in every model, in the order of their discovery.
    pub fn fixed(&self) -> &[Lit] {
        &self.trail.lits[..self.trail.fixed_count()]
    }

    /// Whether the clauses are known to have no model, whatever is assumed.
    pub fn is_contradictory(&self) -> bool {
        self.contradictory
    }

    /// After a query without a model: assumptions that are enough to rule one out.
    pub fn failed_assumptions(&self) -> &[Lit] {
        &self.failed
    }

    /// Roughly the memory that it fills.
    pub fn bytes(&self) -> usize {
        8 * self.clauses.size() + 160 * self.trail.var_count()
    }

    pub fn conflicts(&self) -> usize {
        self.restarts.conflicts as usize
    }

    /// Reports the work done since the last report.
    pub fn settle(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        self.reductions.ticks_since += self.ticks as u64;
        budget.hold(self.bytes());
        budget.spend(std::mem::take(&mut self.ticks))
    }

    /// Whether the clauses, the theory and the query have a model.
    pub fn solve(&mut self, query: Query<'_>, budget: &mut Budget) -> Result<bool, Stop> {
        // Related queries share their first assumptions, and with them much of the trail.
        let shared =
            self.assumed.iter().zip(query.assumed).take_while(|(old, new)| old == new).count();
        self.backtrack(if self.is_tidying_due() { 0 } else { shared as u32 });
        self.assumed.clear();
        self.assumed.extend_from_slice(query.assumed);
        self.failed.clear();
        self.decisions.forget_target();
        let preferences_lapse = self.restarts.conflicts + PREFERENCE_CONFLICTS;
        let mut preferred = query.preferred;
        while !self.contradictory {
            self.settle(budget)?;
            if !self.find_conflict(budget)? {
                if self.trail.level() == 0 {
                    self.tidy();
                }
                match self.choose(query, &mut preferred) {
                    Choice::Decide(lit) => {
                        self.trail.open_level();
                        self.trail.assign(lit, Reason::Decision);
                        continue;
                    }
                    Choice::Fail => return Ok(false),
                    Choice::Complete => match self.theory.finish(budget)? {
                        Some(clashing) => self.note_theory_conflict(&clashing),
                        None => return Ok(true),
                    },
                }
            }
            self.learn();
            self.restart_if_due(query.assumed.len());
            preferred =
                if self.restarts.conflicts < preferences_lapse { query.preferred } else { &[] };
        }
        Ok(false)
    }

    /// Propagates, and leaves a falsified clause in `analysis.resolvent` if there is one.
    fn find_conflict(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        match self.propagate() {
            Some(Conflict::Binary(first, second)) => {
                self.analysis.resolvent.extend([first, second])
            }

            Some(Conflict::Long(clause)) => {
                self.note_use(clause);
                self.analysis.resolvent.extend_from_slice(self.clauses.lits(clause));
            }
            None => match self.theory.extend(&self.trail.lits, budget)? {
                Some(clashing) => self.note_theory_conflict(&clashing),
                None => return Ok(false),
            },
        }
        Ok(true)
    }

    /// A theory may notice a conflict levels after it arose, so the search first returns there.
    fn note_theory_conflict(&mut self, clashing: &[Lit]) {
        let level = clashing.iter().map(|&lit| self.trail.origin(lit).level).max();
        self.backtrack(level.unwrap_or(0));
        self.analysis.resolvent.extend(clashing.iter().map(|&lit| !lit));
        let is_latest = |lit: &&Lit| Some(self.trail.origin(**lit).level) == level;
        if clashing.len() <= self.longest_lemma && clashing.iter().filter(is_latest).count() > 1 {
            self.lemma.extend(clashing.iter().map(|&lit| !lit));
        }
    }

    fn learn(&mut self) {
        let Some(&level_start) = self.trail.level_starts.last() else {
            self.contradictory = true;
            return;
        };
        self.decisions.note_consistent(&self.trail.lits[..level_start]);
        let glue = self.analyze();
        self.restarts.note_conflict(glue);
        let learned = std::mem::take(&mut self.analysis.learned);
        let (here, target) =
            (self.trail.level(), learned.get(1).map_or(0, |&lit| self.trail.origin(lit).level));
        let is_far = target > 0
            && level_start - self.trail.level_starts[target as usize] > self.farthest_jump;
        self.backtrack(if is_far { here - 1 } else { target });
        self.keep_lemma();
        let reason = match learned[..] {
            [_] => Reason::Decision,
            [first, second] => {
                self.clauses.add_binary(first, second);
                Reason::Binary(second)
            }
            _ => Reason::Long(self.clauses.add_long(&learned, glue, grace(glue))),
        };
        self.trail.assign(learned[0], reason);
        self.analysis.learned = learned;
    }

    /// Two literals of the lemma had the level of the conflict, so both watches are open.
    fn keep_lemma(&mut self) {
        let trail = &self.trail;
        self.lemma.retain(|&lit| trail.is_open(lit) || trail.origin(lit).level > 0);
        self.lemma.sort_unstable_by_key(|&lit| !trail.is_open(lit));
        match self.lemma[..] {
            [] | [_] => {}
            [first, second] => self.clauses.add_binary(first, second),
            _ => _ = self.clauses.add_long(&self.lemma, self.lemma.len() as u32 - 1, 2),
        }
        self.lemma.clear();
    }

    fn restart_if_due(&mut self, assumptions: usize) {
        if self.restarts.take_switch() {
            self.backtrack(0);
            self.decisions.switch_mode();
        } else if self.is_reduction_due() {
            self.backtrack(0);
        } else if self.restarts.take_restart(self.decisions.is_stable()) {
            self.backtrack(assumptions as u32);
        }
    }

    /// Assumption number n is the decision of level n + 1, which is empty if it already holds.
    fn choose(&mut self, query: Query<'_>, preferred: &mut &[Lit]) -> Choice {
        self.ticks += 1;
        while let Some(&assumed) = query.assumed.get(self.trail.level() as usize) {
            if self.trail.is_false(assumed) {
                self.failed = self.decisions_behind(&[assumed]);
                self.failed.push(assumed);
                return Choice::Fail;
            } else if self.trail.is_open(assumed) {
                return Choice::Decide(assumed);
            }
            self.trail.open_level();
        }
        if let Some(options) = query.one_of
            && self.trail.level() as usize == query.assumed.len()
            && !options.iter().any(|&lit| self.trail.is_true(lit))
        {
            if let Some(&option) = options.iter().find(|&&lit| self.trail.is_open(lit)) {
                return Choice::Decide(option);
            }
            self.failed = self.decisions_behind(options);
            return Choice::Fail;
        }
        while let Some(&lit) = preferred.split_off_first() {
            if self.trail.is_open(lit) {
                return Choice::Decide(lit);
            }
        }
        self.decisions.next(&self.trail).map_or(Choice::Complete, |lit| {
            let phase = self.theory.phase(lit.var());
            Choice::Decide(phase.map_or(lit, |phase| lit.var().positive().signed(phase)))
        })
    }

    fn backtrack(&mut self, level: u32) {
        if level < self.trail.level() {
            let before = self.trail.lits.len();
            self.trail.backtrack(level, |lit| self.decisions.reopen(lit));
            self.ticks += (before - self.trail.lits.len()) / 2;
            self.theory.backtrack(self.trail.lits.len());
        }
    }
}

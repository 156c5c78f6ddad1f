//! Conflict analysis: the first-UIP clause, minimised through the implication graph (Sörensson
//! and Biere, "Minimizing learned clauses"), and the assumptions behind a failed query.

use super::clauses::{ClauseRef, Clauses};
use super::reduce::grace;
use super::trail::{Reason, Trail};
use super::{Lit, Solver, Var};

const MINIMIZE_DEPTH: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Unseen,
    /// In the clause, resolved away, or implied by the clause's literals.
    Seen,
    Needed,
}

#[derive(Default)]
pub(super) struct Analysis {
    marks: Vec<Mark>,
    marked: Vec<Var>,
    /// By level: the stamp of the last count that met it.
    level_stamps: Vec<u64>,
    stamp: u64,
    /// The clause in conflict, then each reason in turn.
    pub resolvent: Vec<Lit>,
    /// Its first literal is the one to assert, and its second has the level to return to.
    pub learned: Vec<Lit>,
}

impl Analysis {
    pub fn add_var(&mut self) {
        self.marks.push(Mark::Unseen);
    }

    fn mark(&mut self, var: Var, mark: Mark) {
        self.marks[var.index()] = mark;
        self.marked.push(var);
    }

    fn unmark_all(&mut self) {
        for var in self.marked.drain(..) {
            self.marks[var.index()] = Mark::Unseen;
        }
    }

    /// The number of distinct levels among `lits`, which stay stamped until the next call.
    fn glue(&mut self, lits: &[Lit], trail: &Trail) -> u32 {
        self.stamp += 1;
        self.level_stamps.resize(self.level_stamps.len().max(trail.level() as usize + 1), 0);
        let levels = lits.iter().map(|&lit| trail.origin(lit).level as usize);
        levels
            .filter(|&level| {
                std::mem::replace(&mut self.level_stamps[level], self.stamp) != self.stamp
            })
            .count() as u32
    }

    fn is_implied(&mut self, lit: Lit, depth: usize, trail: &Trail, clauses: &Clauses) -> bool {
        let origin = trail.origin(lit);
        let mark = self.marks[lit.var().index()];
        if origin.level == 0 || (depth > 0 && mark == Mark::Seen) {
            return true;
        }
        if mark == Mark::Needed
            || depth > MINIMIZE_DEPTH
            || self.level_stamps[origin.level as usize] != self.stamp
        {
            return false;
        }
        let implied = origin.reason != Reason::Decision
            && causes(&origin.reason, clauses)
                .iter()
                .all(|&cause| self.is_implied(cause, depth + 1, trail, clauses));
        if depth > 0 {
            self.mark(lit.var(), if implied { Mark::Seen } else { Mark::Needed });
        }
        implied
    }
}

/// The false literals that forced an assignment.
fn causes<'a>(reason: &'a Reason, clauses: &'a Clauses) -> &'a [Lit] {
    match reason {
        Reason::Decision => &[],
        Reason::Binary(other) => std::slice::from_ref(other),
        Reason::Long(clause) => &clauses.lits(*clause)[1..],
    }
}

impl<T> Solver<T> {
    /// Turns `analysis.resolvent`, which has a literal of the current level, into
    /// `analysis.learned`, and gives its glue.
    pub(super) fn analyze(&mut self) -> u32 {
        self.resolve_to_first_uip();
        self.ticks += 4 * self.analysis.marked.len();
        self.decisions.bump(&mut self.analysis.marked);

        let mut learned = std::mem::take(&mut self.analysis.learned);
        let (analysis, trail) = (&mut self.analysis, &self.trail);
        analysis.glue(&learned, trail);
        let asserted = learned[0];
        learned
            .retain(|&lit| lit == asserted || !analysis.is_implied(lit, 0, trail, &self.clauses));
        if let Some(latest) = (1..learned.len()).max_by_key(|&at| trail.origin(learned[at]).level) {
            learned.swap(1, latest);
        }
        let glue = analysis.glue(&learned, trail);
        analysis.learned = learned;
        analysis.unmark_all();
        glue
    }

    fn resolve_to_first_uip(&mut self) {
        let level = self.trail.level();
        let (mut open, mut position) = (0, self.trail.lits.len());
        self.analysis.learned.clear();
        self.analysis.learned.push(Lit::FALSE);
        loop {
            while let Some(lit) = self.analysis.resolvent.pop() {
                let lit_level = self.trail.origin(lit).level;
                if lit_level > 0 && self.analysis.marks[lit.var().index()] == Mark::Unseen {
                    self.analysis.mark(lit.var(), Mark::Seen);
                    if lit_level == level {
                        open += 1;
                    } else {
                        self.analysis.learned.push(lit);
                    }
                }
            }
            let is_seen = |lit: &Lit| self.analysis.marks[lit.var().index()] == Mark::Seen;
            position =
                self.trail.lits[..position].iter().rposition(is_seen).expect("an open literal");
            let pivot = self.trail.lits[position];
            open -= 1;
            if open == 0 {
                self.analysis.learned[0] = !pivot;
                return;
            }
            let reason = self.trail.origin(pivot).reason;
            if let Reason::Long(clause) = reason {
                self.note_use(clause);
            }
            self.analysis.resolvent.extend_from_slice(causes(&reason, &self.clauses));
        }
    }

    pub(super) fn note_use(&mut self, clause: ClauseRef) {
        let known = self.clauses.glue(clause);
        if known > 2 {
            let glue = self.analysis.glue(self.clauses.lits(clause), &self.trail).clamp(1, known);
            self.clauses.set_glue(clause, glue);
            self.clauses.set_used(clause, grace(glue));
        }
    }

    /// The decisions that make all of `falsified` false.
    pub(super) fn decisions_behind(&mut self, falsified: &[Lit]) -> Vec<Lit> {
        let mut decisions = Vec::new();
        let mut pending = falsified.to_vec();
        while let Some(lit) = pending.pop() {
            let origin = self.trail.origin(lit);
            if origin.level > 0 && self.analysis.marks[lit.var().index()] == Mark::Unseen {
                self.analysis.mark(lit.var(), Mark::Seen);
                if origin.reason == Reason::Decision {
                    decisions.push(!lit);
                }
                pending.extend_from_slice(causes(&origin.reason, &self.clauses));
            }
        }
        self.ticks += self.analysis.marked.len();
        self.analysis.unmark_all();
        decisions
    }
}

//! Deletion of learned clauses by glue and recent use (Audemard and Simon), and of all clauses
//! that level 0 satisfies. It runs at level 0, where no reason is ever looked at.

use super::clauses::ClauseRef;
use super::{Lit, Solver};

const FIRST_INTERVAL: u64 = 2000;
const INTERVAL_GROWTH: u64 = 300;
/// Clauses of this glue or less stay for good.
const PRECIOUS_GLUE: u32 = 2;
const USEFUL_GLUE: u32 = 6;
/// A sweep for satisfied clauses waits until the search has done this many times its cost.
const SWEEP_PATIENCE: u64 = 20;

/// How many reductions a clause survives after a use.
pub(super) fn grace(glue: u32) -> u32 {
    if glue <= USEFUL_GLUE { 2 } else { 1 }
}

#[derive(Default)]
pub(super) struct Reductions {
    count: u64,
    last_conflicts: u64,
    last_fixed: usize,
    pub ticks_since: u64,
}

impl<T> Solver<T> {
    pub(super) fn is_reduction_due(&self) -> bool {
        let interval = FIRST_INTERVAL + INTERVAL_GROWTH * self.reductions.count;
        self.restarts.conflicts - self.reductions.last_conflicts >= interval
    }

    pub(super) fn is_tidying_due(&self) -> bool {
        self.trail.fixed_count() > self.reductions.last_fixed
            && self.reductions.ticks_since > SWEEP_PATIENCE * self.clauses.size() as u64
    }

    /// Expects level 0, fully propagated.
    pub(super) fn tidy(&mut self) {
        if self.is_reduction_due() {
            self.reductions.count += 1;
            self.reductions.last_conflicts = self.restarts.conflicts;
            let useless = self.useless_clauses();
            self.sweep(&useless);
            self.clauses.watches.pack();
        } else if self.is_tidying_due() {
            self.sweep(&[]);
        }
        self.clauses.watches.pack_if_scattered();
    }

    /// The worst three quarters of the clauses that have gone unused, in storage order.
    fn useless_clauses(&mut self) -> Vec<ClauseRef> {
        let clauses = &mut self.clauses;
        let mut candidates: Vec<ClauseRef> =
            clauses.iter().filter(|&clause| clauses.glue(clause) > PRECIOUS_GLUE).collect();
        candidates.retain(|&clause| {
            let used = clauses.used(clause);
            clauses.set_used(clause, used.saturating_sub(1));
            used == 0
        });
        candidates.sort_by_key(|&clause| {
            std::cmp::Reverse((clauses.glue(clause), clauses.lits(clause).len()))
        });
        candidates.truncate(candidates.len() * 3 / 4);
        candidates.sort_unstable();
        candidates
    }

    fn sweep(&mut self, useless: &[ClauseRef]) {
        self.reductions.last_fixed = self.trail.fixed_count();
        self.reductions.ticks_since = 0;
        self.ticks += self.clauses.size() / 2;
        let trail = &self.trail;
        let old =
            self.clauses.take_long(|first, second| trail.is_open(first) && trail.is_open(second));
        let mut useless = useless.iter().peekable();
        let mut open: Vec<Lit> = Vec::new();
        for clause in old.iter() {
            if useless.next_if_eq(&&clause).is_some()
                || old.lits(clause).iter().any(|&lit| trail.is_true(lit))
            {
                continue;
            }
            open.clear();
            open.extend(old.lits(clause).iter().filter(|&&lit| trail.is_open(lit)));
            if let [first, second] = open[..] {
                self.clauses.add_binary(first, second);
            } else {
                self.clauses.add_long(&open, old.glue(clause), old.used(clause));
            }
        }
    }
}

//! Unit propagation with two watched literals (Moskewicz and others, "Chaff").
//!
//! A long clause is watched by its first two literals. A watch is false only if the clause has a
//! literal that turned true no later, so backtracking needs no repair.

use super::clauses::{ClauseRef, Watch};
use super::trail::Reason;
use super::{Lit, Solver};

/// A clause whose literals are all false.
pub(super) enum Conflict {
    Binary(Lit, Lit),
    Long(ClauseRef),
}

impl<T> Solver<T> {
    pub(super) fn propagate(&mut self) -> Option<Conflict> {
        while let Some(&lit) = self.trail.lits.get(self.trail.head) {
            self.trail.head += 1;
            let mut watches = std::mem::take(&mut self.clauses.watches[(!lit).index()]);
            let conflict = self.visit(!lit, &mut watches);
            self.clauses.watches[(!lit).index()] = watches;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    #[inline]
    fn visit(&mut self, falsified: Lit, watches: &mut Vec<Watch>) -> Option<Conflict> {
        let trail = &mut self.trail;
        let (mut read, mut kept, mut conflict) = (0, 0, None);
        self.ticks += 1 + watches.len() / 8;
        while let Some(&watch) = watches.get(read) {
            read += 1;
            watches[kept] = watch;
            kept += 1;
            if trail.is_true(watch.blocker) {
                continue;
            }
            if watch.clause == ClauseRef::BINARY {
                if trail.is_false(watch.blocker) {
                    conflict = Some(Conflict::Binary(falsified, watch.blocker));
                    break;
                }
                trail.assign(watch.blocker, Reason::Binary(falsified));
                continue;
            }
            self.ticks += 1;
            let (lits, cursor) = self.clauses.lits_and_cursor(watch.clause);
            let other = Lit(lits[0].0 ^ lits[1].0 ^ falsified.0);
            if trail.is_true(other) {
                watches[kept - 1].blocker = other;
                continue;
            }
            (lits[0], lits[1]) = (other, falsified);
            let start = *cursor as usize;
            let usable = |&at: &usize| !trail.is_false(lits[at]);
            if let Some(at) = (start..lits.len()).find(usable).or_else(|| (2..start).find(usable)) {
                *cursor = at as u32;
                let replacement = lits[at];
                if trail.is_true(replacement) {
                    watches[kept - 1].blocker = replacement;
                    continue;
                }
                lits.swap(1, at);
                self.clauses.watches[replacement.index()].push(Watch { blocker: other, ..watch });
                kept -= 1;
            } else if trail.is_false(other) {
                conflict = Some(Conflict::Long(watch.clause));
                break;
            } else {
                trail.assign(other, Reason::Long(watch.clause));
            }
        }
        if kept < read {
            watches.drain(kept..read);
        }
        conflict
    }
}

//! Unit propagation with two watched literals (Moskewicz and others, "Chaff").
//!
//! A long clause is watched by its first two literals. A watch is false only if the clause has a
//! literal that turned true no later, so backtracking needs no repair. Only a learned clause may
//! miss an implication, after chronological backtracking.

use super::clauses::ClauseRef;
use super::trail::Reason;
use super::watches::Watch;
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
            let conflict = self.visit(!lit);
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    #[inline]
    fn visit(&mut self, falsified: Lit) -> Option<Conflict> {
        let (trail, clauses) = (&mut self.trail, &mut self.clauses);
        let place = clauses.watches.place(falsified);
        let (mut read, mut kept, mut conflict) = (place.start, place.start, None);
        self.ticks += 1 + place.len() / 8;
        while read < place.end {
            let watch = clauses.watches.pool[read];
            clauses.watches.pool[kept] = watch;
            read += 1;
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
            let (lits, cursor) = clauses.lits_and_cursor(watch.clause);
            let other = Lit(lits[0].0 ^ lits[1].0 ^ falsified.0);
            if trail.is_true(other) {
                clauses.watches.pool[kept - 1].blocker = other;
                continue;
            }
            (lits[0], lits[1]) = (other, falsified);
            let start = *cursor as usize;
            let usable = |&at: &usize| !trail.is_false(lits[at]);
            if let Some(at) = (start..lits.len()).find(usable).or_else(|| (2..start).find(usable)) {
                *cursor = at as u32;
                let replacement = lits[at];
                if trail.is_true(replacement) {
                    clauses.watches.pool[kept - 1].blocker = replacement;
                    continue;
                }
                lits.swap(1, at);
                clauses.watches.push(replacement, Watch { blocker: other, ..watch });
                kept -= 1;
            } else if trail.is_false(other) {
                conflict = Some(Conflict::Long(watch.clause));
                break;
            } else {
                trail.assign(other, Reason::Long(watch.clause));
            }
        }
        if kept < read {
            clauses.watches.remove(falsified, kept..read);
        }
        conflict
    }
}

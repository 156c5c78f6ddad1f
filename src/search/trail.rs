//! The current partial assignment, in the order in which it was made.

use super::clauses::ClauseRef;
use super::{Lit, Var};

/// Why a literal holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reason {
    Decision,
    /// The other, false, literal of a binary clause.
    Binary(Lit),
    /// A clause whose first literal is the one implied.
    Long(ClauseRef),
}

#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub level: u32,
    /// On the trail.
    pub place: u32,
    pub reason: Reason,
}

#[derive(Default)]
pub(super) struct Trail {
    /// By literal: 1 true, -1 false, 0 open.
    values: Vec<i8>,
    origins: Vec<Origin>,
    pub lits: Vec<Lit>,
    /// Where each decision level above 0 starts.
    pub level_starts: Vec<usize>,
    /// How many literals have been propagated.
    pub head: usize,
}

impl Trail {
    pub fn add_var(&mut self) -> Var {
        self.values.extend([0, 0]);
        self.origins.push(Origin { level: 0, place: 0, reason: Reason::Decision });
        Var(self.origins.len() as u32 - 1)
    }

    pub fn var_count(&self) -> usize {
        self.origins.len()
    }

    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.values[lit.index()] > 0
    }

    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.values[lit.index()] < 0
    }

    #[inline]
    pub fn is_open(&self, lit: Lit) -> bool {
        self.values[lit.index()] == 0
    }

    #[inline]
    pub fn origin(&self, lit: Lit) -> Origin {
        self.origins[lit.var().index()]
    }

    pub fn level(&self) -> u32 {
        self.level_starts.len() as u32
    }

    /// How many literals hold at level 0.
    pub fn fixed_count(&self) -> usize {
        self.level_starts.first().copied().unwrap_or(self.lits.len())
    }

    pub fn open_level(&mut self) {
        self.level_starts.push(self.lits.len());
    }

    #[inline]
    pub fn assign(&mut self, lit: Lit, reason: Reason) {
        self.values[lit.index()] = 1;
        self.values[(!lit).index()] = -1;
        self.origins[lit.var().index()] =
            Origin { level: self.level(), place: self.lits.len() as u32, reason };
        self.lits.push(lit);
    }

    /// Undoes every level above `level`, and reports each literal undone.
    #[inline]
    pub fn backtrack(&mut self, level: u32, mut undone: impl FnMut(Lit)) {
        let Some(&kept) = self.level_starts.get(level as usize) else { return };
        for lit in self.lits.drain(kept..) {
            self.values[lit.index()] = 0;
            self.values[(!lit).index()] = 0;
            undone(lit);
        }
        self.level_starts.truncate(level as usize);
        self.head = self.head.min(kept);
    }
}

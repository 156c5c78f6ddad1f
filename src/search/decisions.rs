//! Which variable to decide next, and which way.
//!
//! Two modes take turns (Oh, "Between SAT and UNSAT"). The focused one follows the latest
//! conflicts and suits refutation. The stable one follows long-term activity and steers back to
//! the longest conflict-free trail so far, which suits finding models.

use super::heap::Heap;
use super::queue::Queue;
use super::trail::Trail;
use super::{Lit, Var};

/// Whether a model must give a variable a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    Decided,
    /// Not yet.
    Lazy,
    /// Never.
    Passive,
}

#[derive(Default)]
pub(super) struct Decisions {
    stable: bool,
    heap: Heap,
    queue: Queue,
    needs: Vec<Need>,
    saved_phases: Vec<bool>,
    target_phases: Vec<Option<bool>>,
    target_length: usize,
}

impl Decisions {
    pub fn add_var(&mut self, var: Var, need: Need) {
        self.heap.add_var();
        self.queue.add_var();
        self.needs.push(need);
        self.saved_phases.push(false);
        self.target_phases.push(None);
        if need == Need::Decided {
            self.enlist(var);
        }
    }

    #[inline]
    pub fn require_value(&mut self, var: Var) {
        if self.needs[var.index()] == Need::Lazy {
            self.needs[var.index()] = Need::Decided;
            self.enlist(var);
        }
    }

    fn enlist(&mut self, var: Var) {
        self.queue.push_back(var);
        if self.stable {
            self.heap.insert(var);
        }
    }

    pub fn is_stable(&self) -> bool {
        self.stable
    }

    pub fn switch_mode(&mut self) {
        self.stable = !self.stable;
        self.target_length = 0;
        self.queue.rewind();
        if self.stable {
            self.target_phases.fill(None);
            let vars = (0..self.needs.len() as u32).map(Var);
            vars.filter(|var| self.needs[var.index()] == Need::Decided)
                .for_each(|var| self.heap.insert(var));
        }
    }

    #[inline]
    pub fn reopen(&mut self, lit: Lit) {
        let var = lit.var();
        self.saved_phases[var.index()] = lit.is_positive();
        if !self.stable {
            self.queue.reopen(var);
        } else if self.needs[var.index()] == Need::Decided {
            self.heap.insert(var);
        }
    }

    pub fn bump(&mut self, vars: &mut [Var]) {
        if self.stable { self.heap.bump(vars) } else { self.queue.bump(vars) }
    }

    /// Notes a trail that led to no conflict.
    pub fn note_consistent(&mut self, lits: &[Lit]) {
        if self.stable && lits.len() > self.target_length {
            self.target_length = lits.len();
            for lit in lits {
                self.target_phases[lit.var().index()] = Some(lit.is_positive());
            }
        }
    }

    pub fn forget_target(&mut self) {
        self.target_length = 0;
    }

    #[inline]
    pub fn next(&mut self, trail: &Trail) -> Option<Lit> {
        let is_open = |var: Var| trail.is_open(var.positive());
        let (var, target) = if self.stable {
            let var = std::iter::from_fn(|| self.heap.pop()).find(|&var| is_open(var))?;
            (var, self.target_phases[var.index()])
        } else {
            (self.queue.first(is_open)?, None)
        };
        Some(var.positive().signed(target.unwrap_or(self.saved_phases[var.index()])))
    }
}

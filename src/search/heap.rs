//! Variables by activity, which grows in conflicts and fades (VSIDS, as in MiniSat).
//! Floats only order the decisions here; no answer depends on them.

use super::Var;

const ABSENT: u32 = u32::MAX;
const DECAY: f64 = 0.95;
const RESCALE_ABOVE: f64 = 1e100;

pub(super) struct Heap {
    activities: Vec<f64>,
    increment: f64,
    positions: Vec<u32>,
    tree: Vec<Var>,
}

impl Default for Heap {
    fn default() -> Heap {
        Heap { activities: Vec::new(), increment: 1.0, positions: Vec::new(), tree: Vec::new() }
    }
}

impl Heap {
    pub fn add_var(&mut self) {
        self.activities.push(0.0);
        self.positions.push(ABSENT);
    }

    #[inline]
    pub fn insert(&mut self, var: Var) {
        if self.positions[var.index()] == ABSENT {
            self.tree.push(var);
            self.rise(var, self.tree.len() - 1);
        }
    }

    pub fn pop(&mut self) -> Option<Var> {
        let last = self.tree.pop()?;
        let top = self.tree.first().copied().unwrap_or(last);
        if top != last {
            self.sink(last);
        }
        self.positions[top.index()] = ABSENT;
        Some(top)
    }

    /// Rewards the variables of one conflict.
    pub fn bump(&mut self, vars: &[Var]) {
        for &var in vars {
            self.activities[var.index()] += self.increment;
            if self.positions[var.index()] != ABSENT {
                self.rise(var, self.positions[var.index()] as usize);
            }
        }
        self.increment /= DECAY;
        if self.increment > RESCALE_ABOVE {
            self.activities.iter_mut().for_each(|activity| *activity /= RESCALE_ABOVE);
            self.increment /= RESCALE_ABOVE;
        }
    }

    /// Ties go to the older variable.
    #[inline]
    fn outranks(&self, var: Var, other: Var) -> bool {
        let (mine, theirs) = (self.activities[var.index()], self.activities[other.index()]);
        mine > theirs || (mine == theirs && var < other)
    }

    #[inline]
    fn place(&mut self, var: Var, at: usize) {
        self.tree[at] = var;
        self.positions[var.index()] = at as u32;
    }

    fn rise(&mut self, var: Var, mut at: usize) {
        while at > 0 && self.outranks(var, self.tree[(at - 1) / 2]) {
            self.place(self.tree[(at - 1) / 2], at);
            at = (at - 1) / 2;
        }
        self.place(var, at);
    }

    fn sink(&mut self, var: Var) {
        let mut at = 0;
        while let Some(&left) = self.tree.get(2 * at + 1) {
            let (child, child_at) = match self.tree.get(2 * at + 2) {
                Some(&right) if self.outranks(right, left) => (right, 2 * at + 2),
                _ => (left, 2 * at + 1),
            };
            if !self.outranks(child, var) {
                break;
            }
            self.place(child, at);
            at = child_at;
        }
        self.place(var, at);
    }
}

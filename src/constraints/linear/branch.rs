//! Depth-first branch and bound with backjumping.
//!
//! A refutation lists the given bounds that its leaves used. Each split covers all integers, so
//! those bounds are infeasible by themselves. The search ends if the columns it may split are
//! bounded, and it always leaves the bounds as it found them.

use std::collections::BTreeSet;

use super::simplex::{Farkas, Reason, Side, Simplex};
use super::value::{Value, Var, nearest};
use crate::search::{Budget, Stop};

/// Bounds that no point satisfies.
pub(super) type Core = BTreeSet<Reason>;

pub(super) fn core_of(farkas: Farkas) -> Core {
    farkas.into_iter().map(|(reason, _)| reason).collect()
}

struct Split {
    var: Var,
    value: Value,
    side: Side,
    mark: usize,
    /// What refuted the other side, once that has been tried.
    refuted: Option<Core>,
}

impl Simplex {
    /// Splits on the fractional column that `choose` names until it names none. Gives `None` if
    /// that takes more than `nodes` cases.
    pub fn branch(
        &mut self,
        nodes: usize,
        choose: impl Fn(&Simplex) -> Option<Var>,
        budget: &mut Budget,
    ) -> Result<Option<Result<(), Core>>, Stop> {
        let mark = self.mark();
        let outcome = self.explore(nodes, choose, budget);
        self.undo(mark);
        outcome
    }

    fn explore(
        &mut self,
        nodes: usize,
        choose: impl Fn(&Simplex) -> Option<Var>,
        budget: &mut Budget,
    ) -> Result<Option<Result<(), Core>>, Stop> {
        let mut path: Vec<Split> = Vec::new();
        for _ in 0..nodes {
            budget.spend(50)?;
            if let Some(farkas) = self.check(budget)? {
                if let Err(core) = backjump(&mut path, core_of(farkas)) {
                    return Ok(Some(Err(core)));
                }
            } else if let Some(var) = choose(self) {
                let value = self.values[var].clone();
                let up = nearest(&value.real) > value.floor();
                let side = if up { Side::Lower } else { Side::Upper };
                path.push(Split { var, value, side, mark: self.mark(), refuted: None });
            } else {
                return Ok(Some(Ok(())));
            }
            let depth = path.len() - 1;
            let Split { var, value, side, mark, .. } = &path[depth];
            self.undo(*mark);
            self.restrict(*var, *side, &side.tighten(value), Reason::Branch(depth))
                .expect("a fraction lies strictly between an integer column's bounds");
        }
        Ok(None)
    }
}

/// Turns the last split that `core` depends on and that has a side left, or gives the refutation.
fn backjump(path: &mut Vec<Split>, mut core: Core) -> Result<(), Core> {
    while let Some(mut split) = path.pop() {
        if !core.remove(&Reason::Branch(path.len())) {
            continue;
        }
        match split.refuted.take() {
            Some(other) => core.extend(other),
            None => {
                path.push(Split { side: split.side.opposite(), refuted: Some(core), ..split });
                return Ok(());
            }
        }
    }
    Err(core)
}

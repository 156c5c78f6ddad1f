//! Depth-first branch and bound with backjumping.
//!
//! A refutation lists the given bounds that its leaves used. Each split covers all integers, so
//! those bounds are infeasible by themselves. The search ends if the columns it may split are
//! bounded.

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

/// A search under way. It can be taken up again after its budget has run out.
#[derive(Default)]
pub(super) struct Branching {
    path: Vec<Split>,
}

impl Branching {
    /// Splits on the fractional column that `choose` names until it names none, or refutes the
    /// bounds. The splits stay in force until the caller undoes them.
    pub fn run(
        &mut self,
        simplex: &mut Simplex,
        choose: impl Fn(&Simplex) -> Option<Var>,
        budget: &mut Budget,
    ) -> Result<Option<Core>, Stop> {
        loop {
            budget.spend(50)?;
            if let Some(farkas) = simplex.check(budget)? {
                if let Err(core) = backjump(&mut self.path, core_of(farkas)) {
                    return Ok(Some(core));
                }
            } else if let Some(var) = choose(simplex) {
                let value = simplex.values[var].clone();
                let up = nearest(&value.real) > value.floor();
                let side = if up { Side::Lower } else { Side::Upper };
                self.path.push(Split { var, value, side, mark: simplex.mark(), refuted: None });
            } else {
                return Ok(None);
            }
            let depth = self.path.len() - 1;
            let Split { var, value, side, mark, .. } = &self.path[depth];
            simplex.undo(*mark);
            (simplex.restrict(*var, *side, &side.tighten(value), Reason::Branch(depth)))
                .expect("a fraction lies strictly between an integer column's bounds");
        }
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

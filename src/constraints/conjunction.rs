//! One set of bounds on its own: values for it, or the reason that there are none.

use std::collections::BTreeMap;

use super::linear::{Column, Conflict, Linear};
use crate::logic::{Bound, Domain, Number, Shifted};
use crate::search::{Budget, Stop};

/// Bounds that cannot hold together.
pub(crate) struct Refutation {
    /// Positions in the set.
    pub members: Vec<usize>,
    /// Positive factors, one a member, by which the members add up to a false statement about
    /// constants. `None` if the argument rests on divisibility.
    pub multipliers: Option<Vec<Number>>,
}

/// Values that satisfy all of `bounds`, each of which is reduced and has a variable.
pub(crate) fn solve(
    bounds: &[Bound],
    domains: &[Domain],
    budget: &mut Budget,
) -> Result<Result<BTreeMap<Shifted, Number>, Refutation>, Stop> {
    let mut linear = Linear::default();
    let mut columns: BTreeMap<Shifted, Column> = BTreeMap::new();
    let refutation = |conflict: Conflict| Refutation {
        members: conflict.members.iter().map(|(inequality, _)| inequality.index()).collect(),
        multipliers: conflict.multipliers,
    };
    for bound in bounds {
        let mut column = |shifted: Shifted| {
            *columns
                .entry(shifted)
                .or_insert_with(|| linear.add_column(domains[shifted.var.index()]))
        };
        let sum: Vec<_> = bound
            .term
            .summands()
            .iter()
            .map(|(shifted, factor)| (column(*shifted), factor.clone()))
            .collect();
        let inequality = linear.add_inequality(&sum, &-bound.term.constant(), bound.strict);
        budget.spend(50)?;
        // Checking after each one finds the conflict that ends earliest.
        if let Some(conflict) = linear
            .assert(inequality, true)
            .err()
            .map_or_else(|| linear.check(budget), |conflict| Ok(Some(conflict)))?
        {
            return Ok(Err(refutation(conflict)));
        }
    }
    if let Some(conflict) = linear.check_integers(budget)? {
        return Ok(Err(refutation(conflict)));
    }
    let values = linear.values();
    Ok(Ok(columns
        .into_iter()
        .map(|(shifted, column)| (shifted, values[column.index()].clone()))
        .collect()))
}

/// Why `bounds` cannot hold together, if they cannot.
pub(crate) fn refute(
    bounds: &[Bound],
    domains: &[Domain],
    budget: &mut Budget,
) -> Result<Option<Refutation>, Stop> {
    Ok(solve(bounds, domains, budget)?.err())
}

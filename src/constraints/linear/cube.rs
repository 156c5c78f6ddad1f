//! Where a system is wide and where it is not: the cube test of Bromberger and Weidenbach, "Fast
//! cube tests for LIA constraint solving", and the rows that leave it no room to grow.

use super::simplex::{Reason, Side};
use super::system::{Row, System};
use super::value::{Value, Var};
use crate::logic::Number;
use crate::search::{Budget, Stop};

/// Looks for a point so far inside the rows that rounding its integer variables breaks none.
pub(super) fn round_in_cube(
    system: &System,
    fixed: &[Option<Value>],
    budget: &mut Budget,
) -> Result<Option<Vec<Value>>, Stop> {
    let inset = |row: &Row, side: Side, limit: &Value| {
        let rounded =
            row.sum.iter().filter(|(var, _)| system.integer[*var] && fixed[*var].is_none());
        let reach = rounded.fold(Number::ZERO, |reach, (_, factor)| reach + factor.abs());
        limit - &Value::from(reach * side.sign() / Number::from(2))
    };
    let Ok(mut simplex) = system.simplex(inset, budget)? else { return Ok(None) };
    for (var, value) in fixed.iter().enumerate() {
        let Some(value) = value else { continue };
        let mut pin = |side| simplex.restrict(var, side, value, Reason::Held).is_ok();
        if !(pin(Side::Lower) && pin(Side::Upper)) {
            return Ok(None);
        }
    }
    if simplex.check(budget)?.is_some() {
        return Ok(None);
    }
    let half = Value::from(Number::ONE / Number::from(2));
    let round = |(value, &integer): (Value, &bool)| {
        if integer { (&value + &half).floor().into() } else { value }
    };
    Ok(Some(simplex.values.into_iter().zip(&system.integer).map(round).collect()))
}

/// The rows whose sums are bounded both ways by the system as a whole, narrowest first.
///
/// Looks for a ray that leads strictly away from every bound not yet known to be such a row's.
/// Where there is none, the bounds in the way add up to zero, so they all belong to such rows.
pub(super) fn bounded_rows(system: &System, budget: &mut Budget) -> Result<Vec<usize>, Stop> {
    let mut bounded: Vec<bool> = system.rows.iter().map(|row| row.width().is_some()).collect();
    let mut cone = system.simplex(|_, _, _| Value::default(), budget)?.expect("zero fits them all");
    let open: Vec<(usize, Var, Side)> = (system.live_rows().filter(|(index, _)| !bounded[*index]))
        .flat_map(|(index, row)| row.limits().map(move |(side, _)| (index, row, side)))
        .map(|(index, row, side)| {
            let (var, factor) = cone.variable_for(&row.sum);
            (index, var, side.times(&factor))
        })
        .collect();
    let mark = cone.mark();
    loop {
        budget.spend(10 * open.len())?;
        for &(index, var, side) in &open {
            let (away, reason) = (Value::from(-side.sign()), Reason::Given(index, side));
            bounded[index] = bounded[index] || cone.restrict(var, side, &away, reason).is_err();
        }
        let Some(farkas) = cone.check(budget)? else { break };
        for (reason, _) in farkas {
            if let Reason::Given(index, _) = reason {
                bounded[index] = true;
            }
        }
        cone.undo(mark);
    }
    let mut rows: Vec<usize> = (0..bounded.len()).filter(|&index| bounded[index]).collect();
    rows.sort_by_cached_key(|&index| {
        let width = system.rows[index].width();
        (width.is_none(), width)
    });
    Ok(rows)
}

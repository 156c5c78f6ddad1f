//! The complete decision for integer and mixed problems, bounded or not.
//!
//! Branch and bound need not end on an unbounded problem. Following Bromberger, "A reduction from
//! unbounded linear mixed arithmetic problems into bounded problems", the rows that are bounded on
//! both sides are made triangular, so that they mention bounded variables only. Branching on those
//! ends. The other variables then range over a region that widens without limit, where the cube
//! test of Bromberger and Weidenbach cannot fail.

use super::branch::{Core, core_of};
use super::simplex::{Reason, Side, Simplex};
use super::system::{Row, System};
use super::value::{Value, Var, nearest};
use crate::logic::Number;
use crate::search::{Budget, Stop};

/// The cases that a first attempt at branching gets, besides two for each fractional column.
const FIRST_NODES: usize = 12;

/// Values for some columns, or the bounds that rule all values out.
type Answer = Result<Vec<(Var, Value)>, Core>;

fn first_fractional(simplex: &Simplex) -> Option<Var> {
    simplex.fractional.first().copied()
}

impl Simplex {
    /// Makes all integer columns whole within the bounds, or refutes the bounds.
    pub fn make_whole(&mut self, budget: &mut Budget) -> Result<Option<Core>, Stop> {
        // A few splits in place cost far less than copying out a long chain.
        let nodes = FIRST_NODES + 2 * self.fractional.len();
        if let Some(outcome) = self.branch(nodes, first_fractional, budget)? {
            return Ok(outcome.err());
        }
        if let Some(farkas) = self.check(budget)? {
            return Ok(Some(core_of(farkas)));
        }
        while let Some(seed) = first_fractional(self) {
            match decide(System::around(self, seed, budget)?, budget)? {
                Ok(point) => self.assign(&point, budget)?,
                Err(core) => return Ok(Some(core)),
            }
        }
        Ok(None)
    }
}

pub(super) fn decide(mut system: System, budget: &mut Budget) -> Result<Answer, Stop> {
    if let Some(core) = system.eliminate_equations(budget)? {
        return Ok(Err(system.original_core(core)));
    }
    let all: Vec<Var> = (0..system.integer.len()).collect();
    let mut plain = match Search::new(system.clone(), &all, budget)? {
        Ok(search) => search,
        Err(core) => return Ok(Err(core)),
    };
    let mut nodes = FIRST_NODES + 2 * all.len();
    if let Some(answer) = plain.run(nodes, budget)? {
        return Ok(answer);
    }
    if let Some(values) = round_in_cube(&system, &vec![None; all.len()], budget)? {
        return system.original_point(&values, budget).map(Ok);
    }
    let diagonal = system.triangulate(&bounded_rows(&system, budget)?, budget)?;
    let mut bounded = match Search::new(system, &diagonal, budget)? {
        Ok(search) => search,
        Err(core) => return Ok(Err(core)),
    };
    // Only the bounded search is sure to end, but the variables as written often split better.
    let mut ticks = 100_000u64;
    loop {
        for search in [&mut bounded, &mut plain] {
            if let Some(answer) = budget.at_most(ticks, |b| search.run(nodes, b))?.flatten() {
                return Ok(answer);
            }
        }
        (nodes, ticks) = (nodes.saturating_mul(2), ticks.saturating_mul(2));
    }
}

/// Branch and bound on some variables of a system, and rounding for the others.
struct Search {
    system: System,
    simplex: Simplex,
    /// The integer variables to split on, the most wanted first.
    order: Vec<Var>,
}

impl Search {
    fn new(
        mut system: System,
        order: &[Var],
        budget: &mut Budget,
    ) -> Result<Result<Search, Core>, Stop> {
        let simplex = match system.tighten_all(budget)? {
            Some(core) => Err(core),
            None => system.simplex(|_, _, limit| limit.clone(), budget)?,
        };
        let order = order.iter().copied().filter(|&var| system.integer[var]).collect();
        Ok(match simplex {
            Ok(simplex) => Ok(Search { system, simplex, order }),
            Err(core) => Err(system.original_core(core)),
        })
    }

    fn run(&mut self, nodes: usize, budget: &mut Budget) -> Result<Option<Answer>, Stop> {
        let Search { system, simplex, order } = self;
        let choose = |s: &Simplex| order.iter().copied().find(|&var| !s.values[var].is_integer());
        match simplex.branch(nodes, choose, budget)? {
            None => return Ok(None),
            Some(Err(core)) => return Ok(Some(Err(system.original_core(core)))),
            Some(Ok(())) if simplex.fractional.is_empty() => {
                return Ok(Some(Ok(system.original_point(&simplex.values, budget)?)));
            }
            Some(Ok(())) => {}
        }
        let mut fixed = vec![None; system.integer.len()];
        order.iter().for_each(|&var| fixed[var] = Some(simplex.values[var].clone()));
        let values = round_in_cube(system, &fixed, budget)?.expect("the rest widens without limit");
        Ok(Some(Ok(system.original_point(&values, budget)?)))
    }
}

/// Looks for a point so far inside the rows that rounding its integer variables breaks none.
fn round_in_cube(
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
        let mut pin = |side| simplex.restrict(var, side, value, Reason::Branch(0)).is_ok();
        if !(pin(Side::Lower) && pin(Side::Upper)) {
            return Ok(None);
        }
    }
    if simplex.check(budget)?.is_some() {
        return Ok(None);
    }
    let half = Value::from(Number::ONE / Number::from(2));
    let round = |(value, &integer): (Value, &bool)| match integer {
        true if value.delta.is_zero() => nearest(&value.real).into(),
        true => (&value + &half).floor().into(),
        false => value,
    };
    Ok(Some(simplex.values.into_iter().zip(&system.integer).map(round).collect()))
}

/// The rows whose sums are bounded both ways by the system as a whole, narrowest first.
///
/// Looks for a ray that leads strictly away from every bound not yet known to be such a row's.
/// Where there is none, the bounds in the way add up to zero, so they all belong to such rows.
fn bounded_rows(system: &System, budget: &mut Budget) -> Result<Vec<usize>, Stop> {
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

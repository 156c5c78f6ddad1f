//! A whole linear program at once, as synthesis needs. `microlp` proposes a solution with small
//! values, which the caller must confirm exactly.

use std::collections::BTreeMap;

use good_lp::{Expression, ProblemVariables, SolverModel, microlp, variable};

use super::linear::solve_in_floats;
use super::solve;
use crate::logic::{Bound, Domain, Number, Shifted, Term, VarId};
use crate::search::{Budget, Stop};

/// `microlp` cannot be interrupted, so it gets only what it solves in a fraction of a second.
const MOST_ROWS: usize = 2500;
/// Larger numbers are lost in its tolerances, so the exact simplex takes such programs.
const LARGEST: f64 = 1e6;
const LARGEST_DENOMINATOR: i64 = 10_000;

type Row = BTreeMap<usize, Number>;

#[derive(Default)]
pub(crate) struct LinearProgram {
    /// By unknown: whether it may be negative.
    signed: Vec<bool>,
    zeros: Vec<Row>,
    limits: Vec<(Row, Number)>,
}

fn row(summands: Vec<(usize, Number)>) -> Row {
    let mut row = Row::new();
    summands.into_iter().for_each(|(unknown, factor)| *row.entry(unknown).or_default() += &factor);
    row.retain(|_, factor| !factor.is_zero());
    row
}

impl LinearProgram {
    /// An unknown whose size is to be small.
    pub fn signed_unknown(&mut self) -> usize {
        self.signed.push(true);
        self.signed.len() - 1
    }

    /// An unknown that is at least 0.
    pub fn multiplier(&mut self) -> usize {
        self.signed.push(false);
        self.signed.len() - 1
    }

    pub fn require_zero(&mut self, summands: Vec<(usize, Number)>) {
        self.zeros.extend(Some(row(summands)).filter(|row| !row.is_empty()));
    }

    pub fn require_at_least(&mut self, summands: Vec<(usize, Number)>, least: Number) {
        self.limits.push((row(summands), least));
    }

    /// Values by unknown that seem to be a solution.
    pub fn propose(&self, budget: &mut Budget) -> Result<Option<Vec<Number>>, Stop> {
        let rows = || self.zeros.iter().chain(self.limits.iter().map(|(row, _)| row));
        if rows().count() > MOST_ROWS
            || self.limits.iter().any(|(row, least)| row.is_empty() && least.is_positive())
        {
            return Ok(None);
        } else if rows()
            .flat_map(Row::values)
            .any(|factor| !(1.0 / LARGEST..LARGEST).contains(&factor.to_f64().abs()))
        {
            return self.solve_exactly(budget);
        }
        budget.spend(5000 + rows().map(Row::len).sum::<usize>() * (20 + rows().count() / 8))?;
        // Each is a difference of two non-negative parts, because `microlp` misjudges free variables.
        let mut unknowns = ProblemVariables::new();
        let parts = unknowns.add_vector(variable().min(0), 2 * self.signed.len());
        let sum = |row: &Row| {
            let mut sum = Expression::default();
            for (&unknown, factor) in row {
                sum.add_mul(factor.to_f64(), parts[2 * unknown]);
                if self.signed[unknown] {
                    sum.add_mul(-factor.to_f64(), parts[2 * unknown + 1]);
                }
            }
            sum
        };
        let size: Expression = parts
            .iter()
            .enumerate()
            .filter(|(at, _)| self.signed[at / 2])
            .map(|(_, &part)| part)
            .sum();
        let zeros = self.zeros.iter().map(|row| sum(row).eq(0));
        let limits = self
            .limits
            .iter()
            .filter(|(row, _)| !row.is_empty())
            .map(|(row, least)| sum(row).geq(least.to_f64()));
        let found = solve_in_floats(
            unknowns.minimise(size).using(microlp).with_all(zeros.chain(limits)),
            &parts,
        );
        let value = |(pair, &signed): (&[f64], &bool)| {
            fraction(pair[0] - if signed { pair[1] } else { 0.0 })
        };
        Ok(found.map(|found| found.chunks(2).zip(&self.signed).map(value).collect()))
    }

    fn solve_exactly(&self, budget: &mut Budget) -> Result<Option<Vec<Number>>, Stop> {
        let unknown = |number: usize| Shifted { var: VarId(0), shift: number as i32 };
        let at_least = |row: &Row, least: &Number, sign: i64| {
            let summands =
                row.iter().map(|(&number, factor)| (unknown(number), factor * Number::from(-sign)));
            Bound::at_most_zero(Term::new(summands.collect(), least.clone()))
        };
        let multipliers = (0..self.signed.len()).filter(|&number| !self.signed[number]);
        let mut bounds: Vec<Bound> = multipliers
            .map(|number| at_least(&Row::from([(number, Number::ONE)]), &Number::ZERO, 1))
            .collect();
        bounds.extend(
            self.zeros
                .iter()
                .flat_map(|row| [1, -1].map(|sign| at_least(row, &Number::ZERO, sign))),
        );
        bounds.extend(
            self.limits
                .iter()
                .filter(|(row, _)| !row.is_empty())
                .map(|(row, least)| at_least(row, least, 1)),
        );
        let values = solve(&bounds, &[Domain::Real], budget)?.ok();
        Ok(values.map(|values| {
            (0..self.signed.len())
                .map(|number| values.get(&unknown(number)).cloned().unwrap_or_default())
                .collect()
        }))
    }
}

/// The simplest fraction close to a float, by its continued fraction.
fn fraction(float: f64) -> Number {
    let (mut rest, mut earlier, mut latest) =
        (float.clamp(-1e13, 1e13), (0_i64, 1_i64), (1_i64, 0_i64));
    loop {
        let whole = rest.floor();
        let next = (whole as i64 * latest.0 + earlier.0, whole as i64 * latest.1 + earlier.1);
        if next.1 > LARGEST_DENOMINATOR {
            break;
        }
        (earlier, latest) = (latest, next);
        rest = 1.0 / (rest - whole);
        if rest.is_nan() || rest > LARGEST_DENOMINATOR as f64 {
            break;
        }
    }
    Number::from(latest.0) / Number::from(latest.1)
}

//! Slow, plain deciders to compare with: Fourier-Motzkin for reals, enumeration for integers.

use super::Written;
use crate::logic::{Domain, Number};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Dense {
    factors: Vec<Number>,
    limit: Number,
    strict: bool,
}

/// Whether the constraints have a solution whose integers lie within `radius` of zero.
pub(super) fn feasible(constraints: &[Written], domains: &[Domain], radius: i64) -> bool {
    let dense = |written: &Written| {
        let mut factors = vec![Number::ZERO; domains.len()];
        written.sum.iter().for_each(|(column, by)| factors[column.index()] = by.clone());
        Dense { factors, limit: written.limit.clone(), strict: written.strict }
    };
    let reals = (0..domains.len()).filter(|&column| domains[column] == Domain::Real);
    let rows = reals.fold(constraints.iter().map(dense).collect(), project);
    enumerate(&rows, radius)
}

fn project(rows: Vec<Dense>, column: usize) -> Vec<Dense> {
    let (mut kept, bounds): (Vec<_>, Vec<_>) =
        rows.into_iter().partition(|row| row.factors[column].is_zero());
    for upper in bounds.iter().filter(|row| row.factors[column].is_positive()) {
        for lower in bounds.iter().filter(|row| row.factors[column].is_negative()) {
            let mix =
                |a: &Number, b: &Number| a / &upper.factors[column] - b / &lower.factors[column];
            kept.push(Dense {
                factors: upper.factors.iter().zip(&lower.factors).map(|(a, b)| mix(a, b)).collect(),
                limit: mix(&upper.limit, &lower.limit),
                strict: upper.strict || lower.strict,
            });
        }
    }
    kept.sort();
    kept.dedup();
    kept
}

fn enumerate(rows: &[Dense], radius: i64) -> bool {
    let first = |row: &Dense| row.factors.iter().position(|factor| !factor.is_zero());
    let broken = |row: &Dense| row.limit.is_negative() || (row.strict && row.limit.is_zero());
    if rows.iter().any(|row| first(row).is_none() && broken(row)) {
        return false;
    }
    let Some(column) = rows.iter().find_map(first) else { return true };
    (-radius..=radius).any(|value| {
        let mut rows = rows.to_vec();
        for row in &mut rows {
            row.limit -= &(std::mem::take(&mut row.factors[column]) * Number::from(value));
        }
        enumerate(&rows, radius)
    })
}

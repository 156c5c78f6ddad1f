//! Guesses from the float solver count when they are right, and only then.

use super::super::proposal::{confirm_point, confirm_support};
use super::super::simplex::Side;
use super::super::system::System;
use super::random::dense;
use super::*;

fn copy(solver: &mut Audited) -> System {
    System::around(&solver.linear.simplex, 0, usize::MAX, &mut solver.budget).unwrap()
}

/// The verdict that one consultation gives with no pivot, after auditing any conflict.
fn consult(solver: &mut Audited) -> Option<bool> {
    let simplex = &mut solver.linear.simplex;
    match simplex.consult(0, &mut solver.budget).unwrap() {
        Some(farkas) => {
            solver.audit(&solver.linear.conflict(farkas));
            Some(false)
        }
        None => (0..simplex.values.len()).all(|var| simplex.broken(var).is_none()).then_some(true),
    }
}

#[test]
fn right_guesses_settle_dense_problems_either_way() {
    let mut verdicts = [0, 0];
    for seed in 0..20 {
        let mut solver = dense(seed, 8, 17);
        let [x, y] = [Column(0), Column(1)];
        solver.equal(&[(x, 3), (y, -7)], 1);
        if let Some(verdict) = consult(&mut solver) {
            assert_eq!(solver.solve().is_ok(), verdict, "seed {seed}");
            verdicts[usize::from(verdict)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 3), "{verdicts:?}");
}

#[test]
fn a_large_dense_problem_is_spared_its_exact_pivots() {
    for rows in [50, 90] {
        let mut solver = dense(1, 35, rows);
        assert_eq!(solver.solve().is_ok(), rows == 50);
        assert!(solver.budget.spent() < 5_000_000, "{} ticks", solver.budget.spent());
    }
}

/// As floats, both problems are the same.
#[test]
fn a_gap_below_float_precision_is_left_to_the_exact_simplex() {
    for (gap, verdict) in [("1.00000000000000000001", true), ("0.99999999999999999999", false)] {
        let mut solver = Audited::default();
        let [x, y] = solver.columns(Domain::Real);
        let limit = Number::parse(gap).unwrap();
        solver.require(Written { strict: true, ..Written::new(&[(x, 1), (y, 1)], limit) });
        solver.require(Written::new(&[(x, 2)], 1).negated());
        solver.require(Written::new(&[(y, 2)], 1).negated());
        assert_eq!(consult(&mut solver), if verdict { None } else { Some(false) });
        assert_eq!(solver.solve().is_ok(), verdict);
    }
}

#[test]
fn wrong_points_and_wrong_supports_are_refused() {
    let mut solver = Audited::default();
    let [x, y] = solver.columns(Domain::Real);
    solver.between(1, &[(x, 1), (y, 1)], 2);
    solver.between(0, &[(x, 1)], 3);
    solver.between(0, &[(y, 1)], 3);
    let (system, budget) = (copy(&mut solver), &mut Budget::default());
    let accepts = |guess| confirm_point(&system, guess, &mut Budget::default()).unwrap().is_some();
    assert!(accepts(&[0.6, 0.7]));
    assert!(!accepts(&[3.0, 3.0]) && !accepts(&[f64::NAN, f64::INFINITY]));
    for choice in 0..27usize {
        let side = |row: usize| Some((row, *Side::BOTH.get(choice / 3usize.pow(row as u32) % 3)?));
        let support: Vec<_> = (0..3).filter_map(side).collect();
        assert!(confirm_support(&system, &support, budget).unwrap().is_none(), "{support:?}");
    }
}

#[test]
fn an_adopted_point_leaves_no_non_basic_variable_out_of_bounds() {
    for (seed, fixed) in (0..10).flat_map(|seed| (0..4).map(move |fixed| (seed, Column(fixed)))) {
        let mut solver = dense(seed, 4, 6);
        if solver.solve().is_err() {
            continue;
        }
        // Seen from `near`, the fixed column hides its other rows, whose slacks move with it.
        let near = solver.column(Domain::Real);
        solver.equal(&[(fixed, 1)], 7);
        solver.between(50, &[(fixed, 1), (near, 1)], 60);
        solver.at_most(&[(fixed, 1), (near, -1)], 0);
        let (simplex, budget) = (&mut solver.linear.simplex, &mut solver.budget);
        simplex.settle(budget).unwrap();
        simplex.consult(simplex.values.len() - 1, budget).unwrap();
        let mut broken = (0..simplex.values.len()).filter(|&var| simplex.broken(var).is_some());
        assert!(broken.all(|var| simplex.tableau.is_basic(var)), "seed {seed}");
    }
}

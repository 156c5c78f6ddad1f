//! Unrollings over time, where work and tableau must grow in line with the length.

use super::*;

/// Adds the constraints between `x` at one instant and `next` at the following one.
type Step = fn(&mut Audited, i64, Column, Column);

const SPARSE_STEPS: [(&str, Step); 6] = [
    ("constant", |s, _, x, next| s.equal(&[(next, 1), (x, -1)], 0)),
    ("counter", |s, _, x, next| s.equal(&[(next, 1), (x, -1)], 1)),
    ("rising", |s, _, x, next| s.between(1, &[(next, 1), (x, -1)], 2)),
    ("slow", |s, t, x, next| {
        s.at_most(&[(next, 1), (x, -1)], 1);
        s.at_least(&[(next, 1)], t);
    }),
    ("sum", |s, t, x, next| {
        let y = s.column(Domain::Int);
        s.equal(&[(next, 1), (x, -1), (y, -1)], 0);
        s.between(0, &[(y, 1)], 1);
        s.at_least(&[(next, 1)], t / 2);
    }),
    ("halves", |s, _, x, next| {
        let y = s.column(Domain::Int);
        s.equal(&[(next, 1), (x, -1), (y, -2)], 1);
        s.between(1, &[(next, 1), (x, -1)], 4);
    }),
];

/// Starts from 1 if `anchored`, and decides after every step if `stepwise`.
fn unroll(step: Step, length: i64, anchored: bool, stepwise: bool) -> (Audited, Column) {
    let mut solver = Audited::default();
    let mut x = solver.column(Domain::Int);
    solver.at_least(&[(x, 1)], 1);
    if anchored {
        solver.at_most(&[(x, 1)], 1);
    }
    for t in 0..length {
        let next = solver.column(Domain::Int);
        step(&mut solver, t, x, next);
        if stepwise {
            assert!(solver.linear.check_integers(&mut solver.budget).unwrap().is_none());
        }
        x = next;
    }
    (solver, x)
}

#[test]
fn long_chains_take_linear_work_and_stay_sparse() {
    const LENGTH: i64 = 1000;
    for (name, step) in SPARSE_STEPS {
        for stepwise in [false, true] {
            let (mut solver, last) = unroll(step, LENGTH, true, stepwise);
            assert!(solver.solve().is_ok(), "{name}");
            solver.at_least(&[(last, 1)], 5 * LENGTH);
            assert!(solver.solve().is_err(), "{name}");
            let (ticks, entries) = (solver.budget.spent(), solver.linear.simplex.tableau.entries());
            assert!(ticks < 2000 * LENGTH as u64, "{name}, {stepwise}: {ticks} ticks");
            assert!(entries < 10 * LENGTH as usize, "{name}, {stepwise}: {entries} entries");
        }
    }
}

#[test]
fn refuted_goals_along_the_way_leave_the_tableau_sparse() {
    const LENGTH: i64 = 200;
    for (name, step) in SPARSE_STEPS {
        let (mut solver, mut x) = unroll(step, 0, true, true);
        for t in 0..LENGTH {
            let next = solver.column(Domain::Int);
            step(&mut solver, t, x, next);
            let mark = solver.linear.mark();
            let goal = solver.add(Written::new(&[(next, -1)], -5 * LENGTH));
            solver.linear.assert(goal, true).unwrap();
            assert!(solver.linear.check(&mut solver.budget).unwrap().is_some(), "{name}");
            solver.linear.undo(mark);
            x = next;
        }
        assert!(solver.solve().is_ok(), "{name}");
        let (ticks, entries) = (solver.budget.spent(), solver.linear.simplex.tableau.entries());
        assert!(ticks < 200 * (LENGTH * LENGTH) as u64, "{name}: {ticks} ticks");
        assert!(entries < 15 * LENGTH as usize, "{name}: {entries} entries");
    }
}

#[test]
fn a_growing_chain_reaches_its_power_of_ten() {
    let (mut solver, last) =
        unroll(|s, _, x, next| s.equal(&[(next, 1), (x, -10)], 0), 300, true, true);
    assert_eq!(solver.solve().unwrap()[last.index()].to_string(), format!("1{}", "0".repeat(300)));
    assert_eq!(solver.linear.simplex.tableau.entries(), 600);
}

#[test]
fn a_satisfied_solver_spends_nothing() {
    let (mut solver, _) = unroll(SPARSE_STEPS[4].1, 50, true, true);
    let spent = solver.budget.spent();
    assert!(solver.linear.check(&mut solver.budget).unwrap().is_none());
    assert_eq!(solver.budget.spent(), spent);
}

#[test]
fn chains_of_divisibility_are_decided_quickly() {
    let steps: [(Step, [bool; 2]); 5] = [
        (|s, _, x, next| s.equal(&[(next, 3), (x, -2)], 0), [true, false]),
        (|s, _, x, next| s.between(0, &[(next, 5), (x, -7)], 1), [true, false]),
        (
            |s, _, x, next| {
                let y = s.column(Domain::Int);
                s.equal(&[(next, 3), (x, -2), (y, -1)], 0);
            },
            [true, true],
        ),
        (
            |s, _, x, next| {
                let y = s.column(Domain::Int);
                s.equal(&[(next, 3), (x, -2), (y, -1)], 0);
                s.between(-1, &[(y, 1)], 0);
                s.at_least(&[(next, 1)], 1);
            },
            [true, false],
        ),
        (
            |s, _, x, next| {
                let z = s.column(Domain::Int);
                s.equal(&[(x, 2), (next, -4), (z, -1)], -3);
                s.between(0, &[(z, 1)], 2);
            },
            [true, true],
        ),
    ];
    for (index, (step, verdicts)) in steps.into_iter().enumerate() {
        for (anchored, verdict) in [false, true].into_iter().zip(verdicts) {
            let (mut solver, _) = unroll(step, 40, anchored, false);
            assert_eq!(solver.solve().is_ok(), verdict, "{index}, {anchored}");
            let ticks = solver.budget.spent();
            assert!(ticks < 10_000_000, "{index}, {anchored}: {ticks} ticks");
        }
    }
}

//! Seeded random problems against the oracle.

use fastrand::Rng;

use super::super::integers::{Basis, decide};
use super::super::member;
use super::super::repair::STALLS;
use super::super::simplex::Simplex;
use super::super::system::System;
use super::super::value::Var;
use super::oracle::feasible;
use super::*;

const RADIUS: i64 = 3;

fn random_inequality(rng: &mut Rng, columns: usize) -> Written {
    let fraction = |rng: &mut Rng, most: i64| {
        let size = rng.i64(1..=most) * if rng.bool() { 1 } else { -1 };
        Number::from(size) / Number::from([1, 1, 1, 2][rng.usize(..4)])
    };
    let size = rng.usize(1..=columns.min(3));
    let chosen = rng.choose_multiple(0..columns as u32, size);
    let sum = chosen.into_iter().map(|column| (Column(column), fraction(rng, 5))).collect();
    Written { sum, limit: fraction(rng, 7) - Number::ONE, strict: rng.bool() }
}

/// Adds, asserts, undoes and decides in random order, with the budget running out now and then.
/// Models are checked directly, so the oracle only has to confirm the conflicts.
fn interleave(seed: u64, domains: &[Domain], verdicts: &mut [usize; 2]) {
    let (mut rng, mut solver, mut marks) = (Rng::with_seed(seed), Audited::default(), Vec::new());
    solver.column(domains[0]);
    for _ in 0..50 {
        if solver.domains.len() < 4 && rng.bool() {
            solver.column(domains[rng.usize(..domains.len())]);
        }
        let written = random_inequality(&mut rng, solver.domains.len());
        let limit = &written.limit - Number::from(rng.i64(0..2));
        let opposite = Written { limit, strict: true, ..written.clone() };
        let (new, opposite) = (solver.add(written), solver.add(opposite));
        let old = Inequality(rng.u32(..=opposite.0));
        marks.push((solver.linear.mark(), solver.asserted.len()));
        let asserted = match rng.u8(..3) {
            0 => solver.assert(old, rng.bool()),
            1 => solver.assert(new, rng.bool()),
            _ => solver.assert(new, true).and_then(|()| solver.assert(opposite, false)),
        };
        if rng.u8(..4) == 0 {
            let hurried = |budget: &mut Budget| solver.linear.check_integers(budget);
            solver.budget.at_most(rng.u64(..600), hurried).unwrap();
        }
        let outcome =
            asserted.and_then(|()| if rng.bool() { solver.solve().map(drop) } else { Ok(()) });
        verdicts[usize::from(outcome.is_ok())] += 1;
        if let Err(conflict) = &outcome {
            let members = solver.meaning(&conflict.members);
            assert!(!feasible(&members, &solver.domains, RADIUS), "seed {seed}");
        }
        if outcome.is_err() || marks.len() > 7 {
            let (mark, count) = marks.split_off(rng.usize(..marks.len()))[0];
            solver.linear.undo(mark);
            solver.asserted.truncate(count);
        }
    }
}

#[test]
fn interleaved_use_agrees_with_the_oracle() {
    for domains in [&[Domain::Real][..], &[Domain::Int], &[Domain::Int, Domain::Real]] {
        let mut verdicts = [0, 0];
        (0..60).for_each(|seed| interleave(seed, domains, &mut verdicts));
        assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
    }
}

fn strips(seed: u64) -> Audited {
    let (mut rng, mut solver) = (Rng::with_seed(seed), Audited::default());
    let last = if rng.bool() { Domain::Int } else { Domain::Real };
    let columns = [Domain::Int, Domain::Int, Domain::Int, last].map(|domain| solver.column(domain));
    for _ in 0..rng.usize(2..6) {
        let sum = columns.map(|column| (column, rng.i64(1..9) * [-1, 1][rng.usize(..2)]));
        let low = rng.i64(-9..9);
        solver.at_least(&sum, low);
        if rng.u8(..3) > 0 {
            solver.at_most(&sum, low + rng.i64(0..3));
        }
    }
    solver
}

/// Small problems seldom get past the first few splits, so this calls each search by itself.
#[test]
fn every_basis_agrees_with_the_oracle_on_thin_strips() {
    let mut verdicts = [[0, 0]; 3];
    for (seed, basis) in (0..200).flat_map(|seed| Basis::ALL.map(|basis| (seed, basis))) {
        let mut solver = strips(seed);
        let (simplex, budget) = (&mut solver.linear.simplex, &mut solver.budget);
        let system = System::around(simplex, 0, usize::MAX, budget).unwrap();
        let ticks = if matches!(basis, Basis::Bounded) { u64::MAX } else { 20_000 };
        let answer = budget.at_most(ticks, |budget| decide(system, &[basis], budget)).unwrap();
        let Some(answer) = answer.filter(|_| solver.clash.is_none()) else { continue };
        verdicts[basis as usize][usize::from(answer.is_ok())] += 1;
        match answer {
            Ok(point) => {
                simplex.assign(&point, budget).unwrap();
                assert!(simplex.fractional.is_empty(), "seed {seed}");
                assert!((0..simplex.values.len()).all(|var| simplex.broken(var).is_none()));
                assert!(solver.solve().is_ok(), "seed {seed}");
            }
            Err(core) => {
                let members = solver.meaning(&core.into_iter().map(member).collect::<Vec<_>>());
                assert!(!feasible(&members, &solver.domains, RADIUS), "seed {seed}");
                assert!(solver.solve().is_err(), "seed {seed}");
            }
        }
    }
    assert!(verdicts.as_flattened().iter().all(|&count| count > 10), "{verdicts:?}");
}

#[test]
fn dense_problems_end_with_a_model_or_multipliers() {
    let mut verdicts = [0, 0];
    for seed in 0..24 {
        verdicts[usize::from(dense(seed, 9, 20).solve().is_ok())] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 3), "{verdicts:?}");
}

pub(super) fn dense(seed: u64, columns: usize, rows: usize) -> Audited {
    let (mut rng, mut solver) = (Rng::with_seed(seed), Audited::default());
    let columns: Vec<Column> = (0..columns).map(|_| solver.column(Domain::Real)).collect();
    for _ in 0..rows {
        let term = |&column| (column, rng.i64(1..4) * [-1, 1][rng.usize(..2)]);
        let sum: Vec<_> = columns.iter().map(term).collect();
        solver.require(Written { strict: rng.bool(), ..Written::new(&sum, rng.i64(-2..2).min(0)) });
    }
    solver
}

/// The eager rule seldom gives way, so this runs each cautious rule from the start.
#[test]
fn the_cautious_rules_break_nothing_and_reach_the_same_verdict() {
    for (seed, stalled) in (0..16).flat_map(|seed| [(seed, 0), (seed, STALLS)]) {
        let (mut solver, budget) = (dense(seed, 6, 14), &mut Budget::default());
        let simplex = &mut solver.linear.simplex;
        let broken = |s: &Simplex| -> Vec<Var> {
            (0..s.values.len()).filter(|&var| s.broken(var).is_some()).collect()
        };
        let mut conflict = None;
        while let Some(fault) = simplex.first_fault().filter(|_| conflict.is_none()) {
            let before = broken(simplex);
            conflict = simplex.mend_cautiously(&fault, &mut { stalled }, budget).unwrap();
            assert!(broken(simplex).iter().all(|var| before.contains(var)));
        }
        assert_eq!(conflict.is_none(), dense(seed, 6, 14).solve().is_ok());
        match conflict {
            Some(farkas) => solver.audit(&solver.linear.conflict(farkas)),
            None => assert!(solver.solve().is_ok()),
        }
    }
}

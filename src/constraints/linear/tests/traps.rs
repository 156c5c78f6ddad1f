//! Problems on which floats, machine integers or plain branch and bound go wrong.

use super::*;
use crate::search::Stop;

fn number(text: &str) -> Number {
    Number::parse(text).unwrap()
}

/// Solves within about ten milliseconds' worth of work.
fn quickly(solver: &mut Audited) -> Result<Vec<Number>, Conflict> {
    let outcome = solver.solve();
    assert!(solver.budget.spent() < 1_000_000, "{} ticks", solver.budget.spent());
    outcome
}

fn prism(solver: &mut Audited) {
    let [x, y, z] = solver.columns(Domain::Int);
    solver.between(27, &[(x, 11), (y, 13), (z, -24)], 45);
    solver.between(-10, &[(x, 7), (y, -9), (z, 2)], 4);
}

#[test]
fn parity_is_refuted_by_the_two_equations_alone() {
    let mut solver = Audited::default();
    let [x, y, z, other] = solver.columns(Domain::Int);
    solver.equal(&[(x, 1), (y, -2)], 0);
    solver.equal(&[(x, 1), (z, -2)], 1);
    solver.at_most(&[(x, 1), (other, 3)], 7);
    let conflict = quickly(&mut solver).unwrap_err();
    assert_eq!((conflict.members.len(), conflict.multipliers), (4, None));
}

#[test]
fn a_thin_strip_holds_reals_but_no_integers() {
    for domain in [Domain::Int, Domain::Real] {
        let mut solver = Audited::default();
        let [x, y] = solver.columns(domain);
        solver.between(1, &[(x, 3), (y, -3)], 2);
        assert_eq!(quickly(&mut solver).is_ok(), domain == Domain::Real);
    }
}

#[test]
fn an_unbounded_prism_holds_no_integer_point() {
    let mut solver = Audited::default();
    prism(&mut solver);
    assert_eq!(quickly(&mut solver).unwrap_err().members.len(), 4);
}

#[test]
fn a_prism_whose_sides_are_bounded_only_together_holds_none_either() {
    let mut solver = Audited::default();
    let [x, y, z] = solver.columns(Domain::Int);
    solver.at_least(&[(x, 3), (y, -1), (z, -2)], 1);
    solver.at_least(&[(x, -1), (y, 3), (z, -2)], 0);
    solver.at_most(&[(x, 2), (y, 1), (z, -3)], 2);
    solver.at_most(&[(x, 5), (y, -1), (z, -4)], 3);
    solver.at_most(&[(x, 1), (y, 4), (z, -5)], 4);
    assert!(quickly(&mut solver).is_err());
}

#[test]
fn a_real_between_two_integers_keeps_them_apart() {
    let mut solver = Audited::default();
    let ([x, y], [r]) = (solver.columns(Domain::Int), solver.columns(Domain::Real));
    solver.between(1, &[(x, 4), (r, -4)], 2);
    solver.between(0, &[(r, 4), (y, -4)], 1);
    assert!(quickly(&mut solver).is_err());
}

#[test]
fn numbers_beyond_64_bits_stay_exact() {
    let mut solver = Audited::default();
    let [x, y] = solver.columns(Domain::Int);
    let total = number("100000000000000000000000000001");
    solver.at_most(&[(x, 3), (y, 5)], total.clone());
    solver.at_least(&[(x, 3), (y, 5)], total);
    solver.at_least(&[(x, 1)], number("10000000000000000000000000000"));
    solver.at_least(&[(y, 1)], number("10000000000000000000000000000"));
    assert!(quickly(&mut solver).is_ok());
}

#[test]
fn a_knapsack_with_huge_weights_is_split_across_its_thin_direction() {
    let mut solver = Audited::default();
    let columns: [Column; 4] = solver.columns(Domain::Int);
    let weights = [1_331_062_945_113, 1_793_430_052_871, 1_169_287_754_309, 1_577_215_664_903];
    let counts = [4021, 977, 6553, 2718];
    let total: i64 = weights.iter().zip(counts).map(|(weight, count)| weight * count).sum();
    columns.iter().for_each(|&column| solver.at_least(&[(column, 1)], 0));
    solver.between(total, &columns.into_iter().zip(weights).collect::<Vec<_>>(), total + 1);
    assert!(solver.solve().is_ok());
    assert!(solver.budget.spent() < 5_000_000, "{} ticks", solver.budget.spent());
}

#[test]
fn a_thin_mixed_region_is_measured_with_its_reals_projected_out() {
    let mut solver = Audited::default();
    let ([x, y, z], [r, s]) = (solver.columns(Domain::Int), solver.columns(Domain::Real));
    solver.between(674, &[(s, -174), (x, -54), (r, -377), (y, 605)], 750);
    solver.between(1668, &[(y, -606), (z, 813), (x, -207)], 1960);
    solver.between(725, &[(x, -336), (z, -356), (r, 692)], 728);
    solver.equal(&[(s, 433), (z, -230), (x, -203)], -2591);
    solver.at_most(&[(r, 190), (x, -190)], 2698);
    assert!(quickly(&mut solver).is_err());
}

#[test]
fn strict_bounds_get_round_values() {
    for (limit, value) in [("5", "1"), ("1", "1/2"), ("1/3", "1/10")] {
        let mut solver = Audited::default();
        let [x] = solver.columns(Domain::Real);
        solver.require(Written::new(&[(x, 1)], 0).negated());
        solver.require(Written { strict: true, ..Written::new(&[(x, 1)], number(limit)) });
        assert_eq!(quickly(&mut solver).unwrap(), [number(value)]);
    }
}

#[test]
fn a_stop_at_any_point_leaves_the_solver_usable() {
    for ticks in (0..).step_by(97) {
        let mut solver = Audited::default();
        prism(&mut solver);
        let mark = solver.linear.mark();
        let hurried: Result<_, Stop> =
            solver.budget.at_most(ticks, |budget| solver.linear.check_integers(budget));
        assert_eq!(solver.linear.mark(), mark);
        assert!(solver.solve().is_err());
        if hurried.unwrap().is_some() {
            return assert!(ticks > 1000);
        }
    }
}

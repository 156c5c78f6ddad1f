//! The searches for infinite traces with arithmetic. None is run to a clock, so each gets a fixed
//! amount of work.

use fastrand::Rng;

use super::{Case, cases, conjunction, pick};
use crate::automaton::Unrolling;
use crate::decide::infinite::{Order, search_lasso};
use crate::decide::problem::Problem;
use crate::decide::{Outcome, Search};
use crate::logic::{Number, Question, Reading, Tail};
use crate::search::{Budget, Lit, Query, Stop};
use crate::witness::{Rows, Shape};

const ALLOWANCE: u64 = 300_000;

fn verdict(
    case: &Case,
    allowance: u64,
    search: impl FnOnce(&Problem<'_>, &mut Budget) -> Result<Option<Outcome>, Stop>,
) -> Option<bool> {
    let problem = case.input().problem(case.input().circuit(), Reading::Infinite);
    let outcome = Budget::default().at_most(allowance, |budget| search(&problem, budget));
    outcome.unwrap().flatten().map(|outcome| case.is_sat(outcome))
}

fn lasso_verdict(case: &Case, rates: &[&str], longest: usize) -> Option<bool> {
    let rates: Vec<Number> = rates.iter().map(|rate| Number::parse(rate).unwrap()).collect();
    verdict(case, 20 * ALLOWANCE, |problem, budget| {
        search_lasso(problem, &rates, Some(longest), budget)
    })
}

fn has_small_drifting_lasso(case: &Case) -> bool {
    let rng = &mut Rng::with_seed(7);
    (0..150).any(|_| {
        let length = rng.usize(1..=3);
        let loop_start = rng.usize(..length);
        let drift: Rows =
            case.input().rows(loop_start as i32..length as i32, |_| Number::from(rng.i64(-1..=2)));
        case.holds_on(Shape::Lasso { loop_start, drift }, length, rng.u32(..), |_| {
            Number::from(rng.i64(-1..=2))
        })
    })
}

#[test]
fn proofs_and_witnesses_never_contradict_each_other_or_brute_force() {
    let text = |rng: &mut Rng| {
        let motion = pick(
            rng,
            ",G X x = x + 1;,G X x >= x;,G x < Y x;,G X x = 2 * x;,G (X x = x + 2 | X x = x - 2);",
        );
        format!(
            "{} x; {motion} {}",
            pick(rng, "int,real"),
            conjunction(rng, "x,x,X x,Y x,1", "0,0,1,-2", 1)
        )
    };
    let (mut proofs, mut guessed) = (0, 0);
    for case in cases(100, text) {
        let refined =
            case.verdict_of(&[Search::Ic3, Search::Invariants], ALLOWANCE).filter(|is_sat| !is_sat);
        let lassos = [&[][..], &["1"], &["1", "1"], &["1", "2"], &["1/2"]]
            .map(|rates| lasso_verdict(&case, rates, 4));
        let by_brute_force = has_small_drifting_lasso(&case);
        let satisfiable = by_brute_force || lassos.contains(&Some(true));
        let refuted = refined.is_some()
            || lassos.contains(&Some(false))
            || !case.ask(Question::Partial { bound: 6, tail: Tail::Consistent });
        assert!(!(satisfiable && refuted), "{}", case.text);
        proofs += usize::from(refined.is_some());
        guessed += usize::from(by_brute_force);
    }
    assert!(proofs > 20 && guessed > 5, "{proofs} {guessed}");
}

#[test]
fn comparisons_are_decided_by_order_types_or_by_a_lasso() {
    let text = |rng: &mut Rng| {
        let motion =
            pick(rng, ",G x < X x;,G x <= X x; G F x < X x;,G X x < x;,G X y <= y; G x < y;");
        format!(
            "{} x, y; {motion} {}",
            pick(rng, "int,real"),
            conjunction(rng, "x,x,X x,y,2", "0", 1)
        )
    };
    let mut verdicts = [0, 0];
    for case in cases(60, text) {
        let refuted = verdict(&case, u64::MAX, |problem, budget| {
            Order::of(&problem.step).unwrap().refute(problem, budget)
        })
        .is_some();
        let found = [["1"], ["1/2"]]
            .iter()
            .any(|rates| lasso_verdict(&case, rates, if refuted { 3 } else { 13 }) == Some(true));
        assert_ne!(refuted, found, "{}", case.text);
        verdicts[usize::from(found)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 10), "{verdicts:?}");
}

#[test]
fn order_types_see_squeezed_chains_and_finite_gaps() {
    for (text, satisfiable_over_integers) in [
        ("G (x < X x & X y <= y & x < y)", false),
        ("G (x <= X x & X y = y & x < y) & G F (x < X x)", false),
        ("G (x < X y & y < X x & x < 0 & y < 0)", false),
        ("x = 0 & X X X x = 2 & x < X x & X x < X X x & X X x < X X X x", false),
        ("0 < x & G (x < X x) & X X X X X (x < 6)", false),
        ("0 < x & G (x < X x) & X X X X X (x < 7)", true),
        ("G F (x != y) & G (Y x > X x) & G F (X x >= 0)", false),
        ("G (x < X x & y < X y & x < y)", true),
    ] {
        for (sort, expected) in [("int", satisfiable_over_integers), ("real", true)] {
            let case = Case::new(format!("{sort} x, y; {text}"));
            let refuted = verdict(&case, u64::MAX, |problem, budget| {
                Order::of(&problem.step).unwrap().refute(problem, budget)
            });
            assert_eq!(refuted.is_none(), expected, "{}", case.text);
            assert_eq!(case.ask(Question::Infinite), expected, "{}", case.text);
        }
    }
}

#[test]
fn lemmas_shifted_in_time_change_no_answer() {
    const LAST: usize = 4;
    let text = |rng: &mut Rng| {
        let terms = if rng.bool() {
            "x,X x,Y x,y,X y,Y y,z,X z,1"
        } else {
            "x,X x,Y x,y,X y,y + 1,x + z,2 * X z,1"
        };
        let mut term = || pick(rng, terms);
        let free: Vec<String> =
            (0..9).map(|at| format!("G (p{at} <-> {} < {});", term(), term())).collect();
        format!(
            "{} x, y, z; G {}; {}",
            pick(rng, "int,real"),
            pick(rng, "X x = x,x = Y x,Y x = Y Y x"),
            free.concat()
        )
    };
    let mut lemmas = 0;
    for case in cases(30, text) {
        let problem = case.input().problem(case.input().circuit(), Reading::Infinite);
        let (budget, rng) = (&mut Budget::default(), &mut Rng::with_seed(11));
        let [mut with, mut without] = [(); 2].map(|()| Unrolling::plain(&problem.step, Some(LAST)));
        for _ in 0..=LAST {
            with.extend(&[], budget).unwrap();
            without.extend(&[], budget).unwrap();
        }
        let props: Vec<Lit> =
            (0..=LAST).flat_map(|instant| with.props(instant)).map(|&(_, lit)| lit).collect();
        for _ in 0..300 {
            let either = |&lit: &Lit| [lit, !lit].get(rng.usize(..8)).copied();
            let assumed: Vec<Lit> = props.iter().filter_map(either).collect();
            let query = Query { assumed: &assumed, ..Query::default() };
            assert_eq!(
                with.solve(query, budget),
                without.reasoner.solver.solve(query, budget),
                "{}",
                case.text
            );
        }
        lemmas += with.lemma_count();
    }
    assert!(lemmas > 10, "{lemmas}");
}

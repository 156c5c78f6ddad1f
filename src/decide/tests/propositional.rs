//! The searches on the automaton, without arithmetic.

use super::{Case, cases, conjunction};
use crate::automaton::{DeadStates, Fate, Rlive, Successors, search_components};
use crate::decide::Outcome;
use crate::decide::infinite::{search_lasso, trace_of};
use crate::logic::{Question, Reading};
use crate::search::Budget;

#[test]
fn each_search_agrees_with_the_others_and_with_the_evaluator() {
    let mut verdicts = [0, 0];
    for case in cases(400, |rng| conjunction(rng, "", "", 4)) {
        let problem = case.input().problem(case.input().circuit(), Reading::Infinite);
        let (step, budget) = (&problem.step, &mut Budget::default());
        let is_live = |fate| match fate {
            Fate::Live(lasso) => case.is_sat(trace_of(&problem, &lasso).into()),
            Fate::Dead(_) => false,
        };
        let dead = [DeadStates::default(), DeadStates::default()];
        let [mut explorer, walker] =
            dead.each_ref().map(|dead| Successors::new(step, dead, budget).unwrap());
        let live = is_live(search_components(&mut explorer, &step.initial, budget).unwrap());
        assert_eq!(
            is_live(Rlive::new(walker).search(&step.initial, budget).unwrap()),
            live,
            "{}",
            case.text
        );
        let unrolled =
            search_lasso(&problem, &[], Some(if live { 40 } else { 6 }), budget).unwrap();
        assert_eq!(
            unrolled.is_some_and(|outcome: Outcome| case.is_sat(outcome)),
            live,
            "{}",
            case.text
        );
        assert!(live || !case.has_short_lasso(), "{}", case.text);
        verdicts[usize::from(live)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 80), "{verdicts:?}");
}

#[test]
fn a_formula_nested_100000_deep_is_decided() {
    let depth = 100_000;
    let nested = format!("{}p{}", "(q | (p & ".repeat(depth / 2), "))".repeat(depth / 2));
    assert!(Case::new(format!("G {nested} & F !q")).ask(Question::Infinite));
    assert!(!Case::new(format!("{}p & G !p", "X ".repeat(depth))).ask(Question::Infinite));
}

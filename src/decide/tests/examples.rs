//! Formulas with a known answer, each of which needs one particular technique.

use super::Case;
use crate::decide::Search;
use crate::logic::{Question, Reading, Tail};
use crate::search::Budget;

#[test]
fn traces_that_drift_speed_up_or_converge_are_found() {
    for text in [
        "G (X x = 1 - x)",
        "G (p <-> X !p) & G (p -> x = 0) & G (!p -> X X x > x)",
        "x = 0 & G (X x = x + 1) & F (x = 300)",
        "Y x = 5 & x = 0 & G (X x = x) & G F (Y x = x)",
        "x = 1 & G (X x = 2 * x)",
        "x = 1 & G (X x = -3 * x)",
        "x = 1 & y = 0 & G (X x = 2 * x & X y = y + 1 & (y < 1000000 | p))",
        "x = 0 & y = 0 & G (X x = x + 1 & X y = y + x)",
        "real z; G (0 < X z & X z < z)",
        "real z; z = 1 & G (3 * X z = z)",
    ] {
        assert!(Case::new(text.to_owned()).ask(Question::Infinite), "{text}");
    }
}

#[test]
fn guessing_finds_invariants_remainders_and_rankings() {
    for text in [
        "x = 0 & G (X x = x + 1) & F (x < 0)",
        "x = 0 & G (X x = x + 2) & F (x = 7)",
        "x = y & G (X x = x + 1 & X y = y + 1) & F (x != y)",
        "x = 0 & y = 0 & z = 0 & F (x + y > z) & G (X z = z + 1)
         & G (X x = x + 1 & X y = y | X x = x & X y = y + 1)",
        "x = 0 & G (X x = x + 2 | X x = x - 2) & F (x = 7)",
        "G (X x = x - 1) & G (x > 0)",
        "real x; G (X x >= x + 0.5) & G F (x < 100)",
        "G (p <-> X !p) & G (p -> X x = x + 2) & G (!p -> X x = x - 1) & G (x < y & X y = y)",
    ] {
        assert_eq!(
            Case::new(text.to_owned()).verdict_of(&[Search::Invariants], 100_000_000),
            Some(false),
            "{text}"
        );
    }
}

#[test]
fn rankings_may_be_lexicographic_in_phases_or_over_several_steps() {
    for (text, is_sat) in [
        ("G (X X x = x - 1) & G (x > 0)", false),
        ("G (X x < x | X x = x & X y < y) & G (x > 0 & y > 0)", false),
        ("G (X x = x + y & X y = y - 1) & G (x > 0)", false),
        ("G (X x = x - 1000000000) & G (x > -1000000000000)", false),
        ("G (X x < x | X y < y) & G (x > 0 & y > 0)", true),
        ("real x; G (X x < x) & G (x > 0)", true),
        ("G (X x = x + y & X y = y) & G (x > 0)", true),
    ] {
        let case = Case::new(text.to_owned());
        assert_eq!(
            case.verdict_of(&[Search::Invariants], 100_000_000),
            (!is_sat).then_some(false),
            "{text}"
        );
        assert_eq!(case.ask(Question::Infinite), is_sat, "{text}");
    }
}

#[test]
fn each_inductive_search_proves_what_it_is_made_for() {
    for (search, text) in [
        (Search::Ic3, "x = 0 & y = 0 & G (X x = x + 1 & X y = y + 3) & F (x > 4 & y < 15)"),
        (Search::Ic3, "x = 0 & G (X x = x + 1 & p | X x = x & !p) & G (x < 4) & G F p"),
        (Search::KInduction, "x = 1 & y = 2 & G (X x = y & X y = x) & F (x = 3)"),
    ] {
        assert_eq!(
            Case::new(text.to_owned()).verdict_of(&[search], 100_000_000),
            Some(false),
            "{text}"
        );
    }
}

#[test]
fn exponentially_many_paths_are_not_listed() {
    let question = Question::Partial { bound: 200, tail: Tail::Consistent };
    let steps = "x = 0 & G (X x = x + 1 | X x = x + 2)";
    assert!(Case::new(format!("{steps} & G (x <= 200)")).ask(question));
    assert!(!Case::new(format!("{steps} & G (x < 200)")).ask(question));
}

#[test]
fn a_bounded_lasso_repeats_past_subformulas_but_not_their_history() {
    let bounded = |text: &str, bound| Case::new(text.to_owned()).ask(Question::Bounded { bound });
    // `O q` is false just before the loop, and true at both of its ends.
    assert!(bounded("!q & G (q <-> X !q) & X G O q", 2));
    // `Y Y p` differs at K + 1 and at 1, although the formula does not depend on it.
    assert!(!bounded("G p & (Y Y p | true)", 1));
    assert!(bounded("G p & (Y Y p | true)", 2));
    // The values go on, and the atom `x < 2` must not change between 1 and 2.
    assert!(!bounded("x = 0 & G (X x = x + 1) & (x < 2 | true)", 1));
}

/// Sorting four values takes at most six exchanges of neighbours, by whichever route.
#[test]
fn lemmas_shifted_in_time_keep_the_verdict_where_it_turns() {
    let exchange = |at: usize| {
        let source = |to: usize| {
            if to == at {
                at + 1
            } else if to == at + 1 {
                at
            } else {
                to
            }
        };
        let moves: Vec<String> = (0..4).map(|to| format!("X v{to} = v{}", source(to))).collect();
        format!("(v{at} > v{} & {})", at + 1, moves.join(" & "))
    };
    let text = format!("G ({})", [0, 1, 2].map(exchange).join(" | "));
    let case = Case::new(text);
    let problem = case.input().problem(case.input().circuit(), Reading::Infinite);
    let mut unrolling = crate::automaton::Unrolling::plain(&problem.step, None);
    let budget = &mut Budget::default();
    for exchanges in 1..=7 {
        unrolling.extend(&[], budget).unwrap();
        assert_eq!(unrolling.solve(Default::default(), budget), Ok(exchanges <= 6));
    }
    assert!(unrolling.lemma_count() > 0);
}

#[test]
fn a_steady_variable_is_free_again_past_the_horizon() {
    for bound in [3, 4, 9, 20] {
        let chase = "G (X y <= y) & F (X y >= X x)";
        let partial =
            Case::new(format!("G (x = Y x) & y < x & G (X y <= y) & F[0,{bound}] (X y >= X x)"));
        assert!(partial.ask(Question::Partial { bound, tail: Tail::Consistent }));
        assert!(
            Case::new(format!("G (Y x = Y Y x) & y < Y x & {chase}"))
                .ask(Question::Bounded { bound })
        );
        assert!(
            !Case::new(format!("G (X x = x) & y < x & {chase}")).ask(Question::Bounded { bound })
        );
    }
}

#[test]
fn constants_on_both_sides_of_what_the_graph_takes_get_one_verdict() {
    for limit in (-2..=2).flat_map(|offset: i64| [(1 << 40) + offset, -(1 << 40) + offset]) {
        let case = Case::new(format!("G (a < b & b < c & c < d) & F (a >= {limit} & d < {limit})"));
        assert!(!case.ask(Question::Bounded { bound: 30 }));
        // Three steps up need exactly this much room.
        for (room, is_sat) in [(3, true), (2, false)] {
            let case = Case::new(format!(
                "G (a < b & b < c & c < d) & F (a >= {limit} & d <= {limit} + {room})"
            ));
            assert_eq!(case.ask(Question::Bounded { bound: 30 }), is_sat, "{}", case.text);
        }
    }
}

#[test]
fn a_sum_that_every_step_keeps_is_not_checked_path_by_path() {
    let case = Case::new(
        "x = 0 & y = 0 & z = 0 & F (x + y > z) & G (X x = x + 1 & X y = y & X z = z + 1
         | X x = x & X y = y + 1 & X z = z + 1 | X x = x & X y = y & X z = z)"
            .to_owned(),
    );
    assert!(!case.ask(Question::Bounded { bound: 40 }));
}

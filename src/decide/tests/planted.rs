//! Specifications built around a known trace, so that any refutation is wrong. In a race a quick
//! witness would hide one, so each search runs alone, and then all in turn on shared facts.

use fastrand::Rng;

use super::{Case, cases, conjunction, pick, random_formula};
use crate::decide::induction::Induction;
use crate::decide::{Outcome, Search, finite, satisfiable};
use crate::induction::Scope;
use crate::logic::{Number, Question, Reading, Shifted, Specification};
use crate::witness::{Rows, Shape};

const ALLOWANCE: u64 = 150_000;
const TERMS: &str = "x,y,X x,X y,Y x,x + y,2 * x,0";
const OFFSETS: &str = "0,0,0,1,-1,2";

/// Statements of the kinds that proofs feed on, each kept, or negated, to fit a random trace.
fn planted(rng: &mut Rng, is_finite: bool) -> String {
    let (length, bits, seed) = (rng.usize(1..=4), rng.u32(..), rng.u64(..));
    let (loop_start, drifts) = (rng.usize(..length), [rng.i64(-1..=1), rng.i64(0..=2)]);
    let value = |read: Shifted| {
        Number::from(
            Rng::with_seed(seed ^ (read.var.0 as u64 * 64 + (read.shift + 8) as u64)).i64(-2..=3),
        )
    };
    let declarations = format!("{} x, y; bool p, q;", pick(rng, "int,int,real"));
    let holds = |statement: &str| {
        // The last statement fixes how far back the trace reaches.
        let case = Case::new(format!("{declarations} {statement}; Y x = Y x | true"));
        let drift: Rows = case
            .input()
            .rows(loop_start as i32..length as i32, |read| drifts[read.var.index()].into());
        case.holds_on(
            if is_finite { Shape::Finite } else { Shape::Lasso { loop_start, drift } },
            length,
            bits,
            value,
        )
    };
    let mut text = declarations.clone();
    for (name, var) in [("x", 0), ("y", 1)] {
        text +=
            &format!("{name} = {};", value(Shifted { var: crate::logic::VarId(var), shift: 0 }));
        let change = |by: &i64| holds(&format!("F (X {name} = {name} + {by})"));
        let changes: Vec<String> =
            (-7..=7).filter(change).map(|by| format!("X {name} = {name} + {by} | ")).collect();
        text += &format!("G ({} wX false);", changes.concat());
    }
    for _ in 0..8 {
        let body = random_formula(rng, TERMS, OFFSETS, 1);
        let statement = format!("{} {body}", pick(rng, "G,G,G F,F G,F"));
        text +=
            &if holds(&statement) { format!("{statement};") } else { format!("!({statement});") };
    }
    assert!(holds(&text[declarations.len()..text.len() - 1]), "{text}");
    text
}

#[test]
fn no_search_refutes_a_formula_with_an_infinite_trace() {
    let refuting = [
        Search::Ic3,
        Search::Invariants,
        Search::KInduction,
        Search::Construction,
        Search::OrderTypes,
    ];
    let mut found = 0;
    for case in cases(40, |rng| planted(rng, false)) {
        for searches in refuting.chunks(1).chain([&refuting[..]]) {
            let verdict = case.verdict_of(searches, ALLOWANCE);
            assert_ne!(verdict, Some(false), "{searches:?}: {}", case.text);
            found += usize::from(verdict.is_some());
        }
    }
    assert!(found > 5, "{found}");
}

#[test]
fn no_search_refutes_a_formula_with_a_finite_trace() {
    let mut found = 0;
    for case in cases(40, |rng| planted(rng, true)) {
        let endings = finite::Endings::new(case.input(), |more| Reading::Finite { more });
        let induction = Induction::new(&endings.problem, endings.more, Scope::Liveness);
        for entrant in induction.entrants(Some(Shape::Finite)).into_iter().rev() {
            let outcome: Option<Outcome> = entrant.run_alone(10 * ALLOWANCE);
            found += usize::from(outcome.is_some());
            assert!(outcome.is_none_or(|outcome| case.is_sat(outcome)), "{}", case.text);
        }
    }
    assert!(found > 30, "{found}");
}

/// No step leaves the state after a trace's last instant, and that must not rule the instant out.
#[test]
fn stuck_states_do_not_block_the_end_of_a_finite_trace() {
    let case = Case::new(
        "a & x = 0; G (!(a & b) & (a -> wX b) & (b -> wX a) & wnext(x) = x + 1); F (x = 3)"
            .to_owned(),
    );
    let endings = finite::Endings::new(case.input(), |more| Reading::Finite { more });
    let induction = Induction::new(&endings.problem, endings.more, Scope::Liveness);
    let [ic3, invariants, _] = induction.entrants(Some(Shape::Finite));
    assert!(invariants.run_alone(100 * ALLOWANCE).is_none());
    assert!(case.is_sat(ic3.run_alone(100 * ALLOWANCE).unwrap()));
}

#[test]
fn the_inductive_searches_agree_with_the_others_on_small_ranges() {
    let text =
        |rng: &mut Rng| format!("G (0 <= x <= 2); {}", conjunction(rng, "x,X x,Y x,1", "0,0,1", 2));
    let mut verdicts = [0; 2];
    for case in cases(80, text) {
        let expected = case.ask(Question::Infinite);
        for search in [Search::Ic3, Search::Invariants, Search::KInduction] {
            if let Some(verdict) = case.verdict_of(&[search], 4 * ALLOWANCE) {
                assert_eq!(verdict, expected, "{search:?}: {}", case.text);
                assert!(
                    verdict || case.verdict_of(&[Search::Unrolling], ALLOWANCE) != Some(true),
                    "{}",
                    case.text
                );
                verdicts[usize::from(verdict)] += 1;
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 20), "{verdicts:?}");
}

#[test]
fn no_search_refutes_a_bounded_question_that_has_a_lasso() {
    let text = |rng: &mut Rng| {
        let rule = random_formula(rng, "x,y,X x,X y,1", "0,0,1", 1);
        format!(
            "G (X x >= x - 1 & X y <= y + 1 & {rule}); {}",
            conjunction(rng, "x,y,X x,Y y,0", "0,0,1", 1)
        )
    };
    let (mut lassos, mut refuted) = (0, [0; 2]);
    for (number, mut case) in cases(120, text).enumerate() {
        let question = Question::Bounded { bound: 1 + number % 4 };
        let expected = case.ask(question);
        lassos += usize::from(expected);
        for (count, search) in refuted.iter_mut().zip([Search::Construction, Search::KInduction]) {
            case.settings.search = Some(search);
            let Specification { formulas, root, .. } = &case.specification;
            if matches!(satisfiable(formulas, *root, question, &case.settings), Outcome::Unsat) {
                assert!(!expected, "{search:?}, {question:?}: {}", case.text);
                *count += 1;
            }
        }
    }
    assert!(lassos > 20 && refuted.iter().all(|&count| count > 2), "{lassos} {refuted:?}");
}

#[test]
fn each_search_refutes_what_it_is_made_for() {
    let bounded = Question::Bounded { bound: 1_000_000 };
    let sorting = "G (a > b & X a = b & X b = a & X c = c | b > c & X b = c & X c = b & X a = a); \
        a != b & a != c & b != c & (a > c | a <= c)";
    let late_goal = "X (x = y); G (X x = x + 1 & X y = y + 1); X F (x != y)";
    let two_loops = "pc = 0 & i = 0 & k = 0; G (X m = m & X n = n); F (pc = 3 & i < n & k <= m); \
        G (pc = 0 & i < m & X pc = 0 & X i = i + 1 & X k = k + 1 | pc = 0 & i >= m & X pc = 1 & X i = 0 & X k = k \
         | pc = 1 & i < n & X pc = 1 & X i = i + 1 & X k = k + 1 | pc = 1 & i >= n & X pc = 3 & X i = 0 & X k = k \
         | pc = 3 & X pc = 3 & X i = i + 1 & X k = k - 1)";
    for (text, question, search) in [
        (sorting, bounded, Search::Construction),
        (late_goal, bounded, Search::KInduction),
        (late_goal, Question::Infinite, Search::KInduction),
        (two_loops, Question::Infinite, Search::Invariants),
    ] {
        let mut case = Case::new(text.to_owned());
        case.settings.search = Some(search);
        assert!(!case.ask(question), "{text}");
    }
}

/// The finite path is refuted on the way, by a race of its own.
#[test]
fn an_undecided_bounded_question_names_no_deciding_search() {
    let mut case = Case::new("G (X x > x)".to_owned());
    case.settings.search = Some(Search::KInduction);
    let Specification { formulas, root, .. } = &case.specification;
    let outcome = satisfiable(formulas, *root, Question::Bounded { bound: 3 }, &case.settings);
    assert!(matches!(outcome, Outcome::Unknown(_)));
    assert_eq!(case.settings.progress.decided_by(), None);
}

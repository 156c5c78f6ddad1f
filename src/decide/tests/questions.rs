//! How the questions relate to each other, and finite traces against brute force.

use fastrand::Rng;

use super::{Case, cases, conjunction, pick};
use crate::decide::{Outcome, Search, shortest_path};
use crate::logic::{Number, Question, Shifted, Tail};
use crate::witness::Shape;

fn partial(bound: usize) -> Question {
    Question::Partial { bound, tail: Tail::Consistent }
}

fn with_arithmetic(rng: &mut Rng) -> String {
    let sorts = pick(rng, "int x; int y;,real x; real y;,int x; real y;");
    let terms = if rng.bool() { "x,X x,Y x,y,X X y,1" } else { "x,2 * X x,Y y,x + y,0" };
    let motion = pick(rng, ",G X x = x + 1;,G X x = x;,G x < Y x; G x > -2;");
    format!("{sorts} x = 0; {motion} {}", conjunction(rng, terms, "0,0,1,-2,1/2", 2))
}

#[test]
fn weaker_questions_are_satisfiable_where_stronger_ones_are() {
    let mut turns = 0;
    for case in cases(120, with_arithmetic) {
        let by_bound: Vec<bool> = (0..4).map(|bound| case.ask(partial(bound))).collect();
        assert!(by_bound.is_sorted_by(|shorter, longer| shorter >= longer), "{}", case.text);
        for bound in [1, 3] {
            assert!(by_bound[bound] >= case.ask(Question::Bounded { bound }), "{}", case.text);
            assert!(
                by_bound[bound] <= case.ask(Question::Partial { bound, tail: Tail::Free }),
                "{}",
                case.text
            );
        }
        turns += usize::from(by_bound[0] != by_bound[3]);
    }
    assert!(turns > 10, "{turns}");
}

#[test]
fn without_arithmetic_partial_is_infinite() {
    let mut satisfiable = 0;
    for case in cases(150, |rng| conjunction(rng, "", "", 3)) {
        // With an atom that changes nothing, the partial question takes its own way: a path of
        // length K, and then the components.
        let mut padded = Case::new(format!("{} G (X unused >= unused)", case.text));
        padded.settings.search = Some(Search::Construction);
        let infinite = case.ask(Question::Infinite);
        assert_eq!(
            [padded.ask(partial(0)), padded.ask(partial(5))],
            [infinite; 2],
            "{}",
            case.text
        );
        assert!(infinite || !case.has_short_lasso(), "{}", case.text);
        satisfiable += usize::from(infinite);
    }
    assert!((30..140).contains(&satisfiable), "{satisfiable}");
}

#[test]
fn finite_traces_and_shortest_paths_agree_with_brute_force() {
    let mut lengths_seen = [0; 4];
    for case in cases(300, |rng| conjunction(rng, "", "", 3)) {
        let exists = |&length: &usize| {
            (0..1 << (2 * length))
                .any(|bits| case.holds_on(Shape::Finite, length, bits, |_| Number::ZERO))
        };
        let least = (1..=3).find(exists);
        let specification = &case.specification;
        let found = match shortest_path(
            &specification.formulas,
            specification.root,
            None,
            &case.settings,
        ) {
            Outcome::Sat(witness) => Some(witness.length),
            other => case.is_sat(other).then_some(0),
        };
        assert_eq!(found.filter(|&length| length <= 3), least, "{}", case.text);
        assert_eq!(case.ask(Question::Finite), found.is_some(), "{}", case.text);
        lengths_seen[least.unwrap_or(0)] += 1;
    }
    assert!(lengths_seen.iter().all(|&count| count > 0), "{lengths_seen:?}");
}

#[test]
fn finite_traces_with_arithmetic_agree_with_brute_force() {
    let text = |rng: &mut Rng| {
        let parts = conjunction(rng, "x,next(x),wnext(x),prev(x),wprev(x),1", "0,0,1", 2);
        format!("!X X true; G (0 <= x & x <= 2); {parts}")
    };
    let mut satisfiable = 0;
    for case in cases(150, text) {
        let holds = |length: usize, bits: u32, digits: i64| {
            let digit = |Shifted { shift, .. }| Number::from(digits / 3_i64.pow(shift as u32) % 3);
            case.holds_on(Shape::Finite, length, bits, digit)
        };
        let exists = (1..=2)
            .any(|length| (0..16).any(|bits| (0..9).any(|digits| holds(length, bits, digits))));
        assert_eq!(case.ask(Question::Finite), exists, "{}", case.text);
        satisfiable += usize::from(exists);
    }
    assert!(satisfiable > 20, "{satisfiable}");
}

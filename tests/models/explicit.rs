//! Random SMV models, against an enumeration of their states.

use std::collections::BTreeSet;
use std::rc::Rc;

use cltlb::{AuditOptions, FindingKind, Verdict};
use fastrand::Rng;

use crate::{model, options, verdicts};

/// The values of `a`, `b` and `toint(p)`.
type State = [i64; 3];

type Operator = fn(i64, i64) -> Option<i64>;

/// Its text, and its value in a state, if it has one. A Boolean is 0 or 1.
struct Expression(String, Rc<dyn Fn(State) -> Option<i64>>);

const DECLARATIONS: &str =
    "MODULE main VAR a : -2..2; b : {0, 1, 3}; p : boolean; DEFINE t := [3, -1, a];";

fn states() -> Vec<State> {
    (-2..=2).flat_map(|a| [0, 1, 3].map(|b| [[a, b, 0], [a, b, 1]])).flatten().collect()
}

fn described([a, b, p]: State) -> String {
    format!("a = {a} & b = {b} & {}p", if p == 1 { "" } else { "!" })
}

fn number(rng: &mut Rng, depth: usize) -> Expression {
    let constant = rng.i64(-3..=40) % if rng.bool() { 4 } else { 41 };
    let choice = rng.u8(if depth == 0 { 0..3 } else { 1..15 });
    match choice {
        0 => return Expression(format!("({constant})"), Rc::new(move |_| Some(constant))),
        1 => return Expression("a".to_owned(), Rc::new(|state| Some(state[0]))),
        2 => return Expression("b".to_owned(), Rc::new(|state| Some(state[1]))),
        _ => {}
    }
    let (Expression(x, one), Expression(y, other)) = (number(rng, depth - 1), number(rng, 0));
    let (text, combine): (String, Operator) = match choice {
        3 => (format!("({x} + {y})"), |x, y| Some(x + y)),
        4 => (format!("({y} - {x})"), |x, y| Some(y - x)),
        5 => (format!("({x} * {y})"), |x, y| Some(x * y)),
        6 if y != "(0)" => (format!("({x} / {y})"), i64::checked_div),
        7 if y != "(0)" => (format!("({x} mod {y})"), i64::checked_rem),
        8 => (format!("min({x}, abs({y}))"), |x, y| Some(x.min(y.abs()))),
        9 => (format!("((({x}) * 50 + {y}) / 7 mod 3)"), |x, y| Some((x * 50 + y) / 7 % 3)),
        10 => {
            return Expression(
                "t[b]".to_owned(),
                Rc::new(|[a, b, _]| [3, -1, a].get(b as usize).copied()),
            );
        }
        11 => {
            let value = move |state: State| {
                if state[2] == 1 { one(state) } else { other(state).filter(|_| state[0] > -2) }
            };
            return Expression(format!("case p : {x}; a > -2 : {y}; esac"), Rc::new(value));
        }
        12 => {
            let Expression(test, holds) = truth(rng, depth - 1);
            let value = move |state| if holds(state)? == 1 { one(state) } else { other(state) };
            return Expression(format!("({test} ? {x} : {y})"), Rc::new(value));
        }
        _ => (format!("max({x}, {y})"), |x, y| Some(x.max(y))),
    };
    Expression(text, Rc::new(move |state| combine(one(state)?, other(state)?)))
}

fn truth(rng: &mut Rng, depth: usize) -> Expression {
    let (Expression(x, one), Expression(y, other)) = (number(rng, depth), number(rng, 0));
    let (text, test): (String, fn(i64, i64) -> bool) = match rng.u8(0..4) {
        0 => (format!("({x} < {y})"), |x, y| x < y),
        1 => (format!("({x} in {{{y}, 2}} union -1..0)"), |x, y| [y, 2, -1, 0].contains(&x)),
        2 => (format!("({x} != {y})"), |x, y| x != y),
        _ => {
            let value = move |state: State| {
                if state[2] == 0 { Some(0) } else { Some((one(state)? >= other(state)?).into()) }
            };
            return Expression(format!("({x} >= {y} & p)"), Rc::new(value));
        }
    };
    Expression(text, Rc::new(move |state| Some(test(one(state)?, other(state)?).into())))
}

#[test]
fn expressions_have_the_values_that_integers_give_them() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..150 {
        let Expression(text, value) = number(&mut rng, 3);
        let row = |state| Some(format!("({} -> e = {})", described(state), value(state)?));
        let table: Vec<String> = states().into_iter().filter_map(row).collect();
        let Some(sample) = states().into_iter().find_map(|state| value(state)) else { continue };
        let specification = format!(
            "{DECLARATIONS} e := {text}; INVARSPEC {} INVARSPEC e != {sample}",
            table.join(" & ")
        );
        assert_eq!(verdicts(&specification), "+-", "{text}");
    }
}

#[test]
fn paths_warnings_and_dead_ends_are_those_of_the_state_graph() {
    let (mut rng, mut seen) = (Rng::with_seed(2), BTreeSet::new());
    for _ in 0..80 {
        let (Expression(next_a, of_a), Expression(next_p, of_p)) =
            (number(&mut rng, 2), truth(&mut rng, 1));
        let (start, limit) = (rng.choice(states()).unwrap(), rng.i64(-2..4));
        let text = format!(
            "{DECLARATIONS} INIT {} ASSIGN next(a) := {next_a}; next(b) := {{b, p ? 3 : 1}}; next(p) := {next_p};
             TRANS next(a) + next(b) > {limit} - b",
            described(start)
        );
        // An assignment that is certain to fail is an error.
        let fits = |state| of_a(state).filter(|a| a.abs() <= 2);
        if states().into_iter().all(|state| fits(state).is_none())
            || states().into_iter().all(|state| of_p(state).is_none())
        {
            continue;
        }
        let successors = |state: State| -> Vec<State> {
            let follows = |&[a, b, p]: &State| {
                let is_assigned = fits(state).is_none_or(|own| own == a)
                    && of_p(state).is_none_or(|own| own == p);
                is_assigned && [state[1], 1 + 2 * state[2]].contains(&b) && a + b > limit - state[1]
            };
            states().into_iter().filter(follows).collect()
        };
        let (mut reached, mut pending) = (BTreeSet::new(), vec![start]);
        while let Some(state) = pending.pop() {
            pending.extend(reached.insert(state).then(|| successors(state)).into_iter().flatten());
        }

        let model = model(&text);
        let inside: Vec<String> = reached.iter().map(|&state| described(state)).collect();
        let reach = |target: &str| {
            model.property(target).unwrap().reach(None, &options()).unwrap().verdict()
        };
        assert_eq!(reach(&format!("!({})", inside.join(" | "))), Verdict::Unreachable, "{text}");
        assert_eq!(reach(rng.choice(&inside).unwrap()), Verdict::Reachable, "{text}");

        let fails = reached.iter().any(|&state| {
            (fits(state).is_none() || of_p(state).is_none()) && !successors(state).is_empty()
        });
        let is_stuck = reached.iter().any(|&state| successors(state).is_empty());
        let audit = model.audit(&AuditOptions::new(), &options()).unwrap();
        let has = |kind| audit.findings().iter().any(|finding| finding.kind() == kind);
        assert_eq!(
            (has(FindingKind::Undefined), has(FindingKind::DeadEnd)),
            (fails, is_stuck),
            "{text}\n{audit}"
        );
        assert!(audit.undecided().is_empty(), "{text}\n{audit}");
        seen.insert((fails, is_stuck));
    }
    assert_eq!(seen.len(), 4);
}

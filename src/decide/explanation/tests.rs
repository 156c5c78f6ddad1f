use fastrand::Rng;

use super::*;
use crate::logic::{Binary, Domain, Node, Unary};
use crate::separation::samples::Samples;
use crate::syntax::{Syntax, parse_specification, show};

/// The evidence, and whether the answer is SAT.
fn evidence(formulas: &Formulas, root: FormulaId, bound: usize) -> (Evidence, bool) {
    let settings = Settings::default();
    let witness = match satisfiable(
        formulas,
        root,
        Question::Partial { bound, tail: Tail::Consistent },
        &settings,
    ) {
        Outcome::Sat(witness) => Some(witness),
        Outcome::Unsat => None,
        Outcome::Unknown(reason) => panic!("{reason}"),
    };
    let (witness, is_unsatisfiable) = (witness.as_deref(), witness.is_none());
    let case = Case { formulas, root, bound, witness, is_unsatisfiable, state_names: &[] };
    (gather(case, &settings), !is_unsatisfiable)
}

fn rejection(text: &str, bound: usize) -> (Option<usize>, Rejection) {
    let input = parse_specification(text, Syntax::Native, Domain::Int).unwrap().specification;
    let (evidence, _) = evidence(&input.formulas, input.root, bound);
    (evidence.last_satisfiable, evidence.rejection.unwrap())
}

#[test]
fn every_answer_has_its_evidence() {
    let mut kinds = [0; 3];
    for seed in 0..120 {
        let (mut formulas, free) = Samples::formula(&mut Rng::with_seed(seed), 2, true);
        // Atoms that hold or fail for good make many formulas fail only over time.
        let mut root = free;
        for (place, atom) in formulas.atoms_of(free).into_iter().enumerate() {
            let atom = formulas.add(Node::Atom(atom));
            let always = formulas.unary(Unary::Always, atom);
            root = formulas.binary(
                Binary::And,
                root,
                if place == 0 || seed % 3 > 0 { always } else { atom },
            );
        }
        let (evidence, is_satisfiable) = evidence(&formulas, root, 3);
        let is_empty = evidence.automaton.as_ref().unwrap().states.is_empty();
        let is_rejected = !is_satisfiable && !is_empty;
        let found = (evidence.is_empty, evidence.run.is_some(), evidence.rejection.is_some());
        assert_eq!(found, (is_empty, !is_empty, is_rejected), "{}", show(&formulas, root));
        kinds[usize::from(is_satisfiable) + usize::from(!is_empty)] += 1;
    }
    assert!(kinds.iter().all(|&count| count > 0), "{kinds:?}");
}

#[test]
fn difference_constraints_fail_on_a_negative_cycle() {
    let (last, rejection) = rejection("x = 0 & G (X x = x + 1) & G (x < 7) & G (y > x)", 30);
    let sum = rejection.sum.unwrap();
    assert_eq!((last, sum.summands.len(), sum.is_cycle()), (Some(6), 9, true));
    assert_eq!(*sum.total.term.constant(), Number::ONE);
}

#[test]
fn linear_constraints_fail_on_a_combination() {
    let sum = rejection("real x; x = 1 & G (X x = 2 * x) & G (x < 4)", 3).1.sum.unwrap();
    let factors: Vec<String> =
        sum.summands.iter().map(|summand| summand.factor.to_string()).collect();
    assert_eq!(factors, ["4", "2", "1", "1"]);
    assert!(!sum.is_cycle() && sum.total.strict);
}

#[test]
fn a_conflict_by_cases_or_divisibility_has_no_sum() {
    for (text, members) in
        [("x = 0 & X x = x & X (x != 0)", 3), ("X x = 2 * y & X (x = 2 * y + 1)", 2)]
    {
        let (_, rejection) = rejection(text, 2);
        assert_eq!((rejection.conflict.len(), rejection.sum.is_none()), (members, true), "{text}");
    }
}

//! Counters, instants and horizons against the chains, on bounds small enough to write out.

use fastrand::Rng;
use hashbrown::HashMap;

use super::*;
use crate::decide::satisfiable;
use crate::decide::tests::random::{pick, random_formula};
use crate::logic::{Domain, FormulaId, Formulas, Node, Window};
use crate::syntax::{Syntax, parse_specification};
use crate::witness::check;

/// Bounds are written so much larger, which keeps the reader from making chains of them.
const OFFSET: u64 = 100;

fn with_windows(rng: &mut Rng, terms: &str, depth: usize) -> String {
    if depth == 0 {
        let depth = rng.usize(..2);
        return random_formula(rng, terms, "0,1", depth);
    }
    let from = OFFSET + if rng.bool() { 0 } else { rng.u64(..8) };
    let bounds = format!("[{from},{}]", from + [0, 1, 5, 6, 8][rng.usize(..5)]);
    let [one, other] = [depth - 1, rng.usize(..depth)].map(|depth| with_windows(rng, terms, depth));
    match rng.u8(..5) {
        0 | 1 => format!("({}{bounds} {one})", pick(rng, "F,G,O,H")),
        2 => format!("({one} {}{bounds} {other})", pick(rng, "U,R,S,T")),
        _ => format!("({one} {} {other})", pick(rng, "&,->,<->")),
    }
}

fn case(seed: u64, terms: &str) -> (String, Formulas, FormulaId) {
    let rng = &mut Rng::with_seed(seed);
    let part = |depth| format!("{} {};", pick(rng, ",!,F,G,G F"), with_windows(rng, terms, depth));
    let text = [1, 2, 1].map(part).concat();
    let specification =
        parse_specification(&text, Syntax::Native, Domain::Int).unwrap().specification;
    let (mut formulas, mut images) = (specification.formulas, HashMap::new());
    for part in formulas.subformulas(specification.root) {
        let image = match formulas.node(part).with_operands(|operand| images[&operand]) {
            Node::Window(tense, window, hold, goal) => {
                let Window { from, to } = formulas.window(window);
                formulas.within(tense, Window { from: from - OFFSET, to: to - OFFSET }, hold, goal)
            }
            node => formulas.add(node),
        };
        images.insert(part, image);
    }
    (text, formulas, images[&specification.root])
}

fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("CLTLB_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

fn with_chains(formulas: &Formulas, root: FormulaId, question: Question) -> bool {
    let mut chained = formulas.clone();
    let root = chained.with_chains(root, None).unwrap();
    match satisfiable(&chained, root, question, &Settings::default()) {
        Outcome::Unknown(reason) => panic!("{reason}"),
        outcome => outcome.is_sat(),
    }
}

#[test]
fn counters_and_instants_agree_with_the_chains() {
    // By counters: UNSAT and SAT. By instants: UNSAT.
    let mut verdicts = [0; 3];
    for seed in seeds(60) {
        let ((text, formulas, root), settings) = (case(seed, ""), Settings::default());
        let (input, is_finite) = (Input::new(&formulas, root, &settings), seed % 3 == 0);
        let expected = with_chains(
            &formulas,
            root,
            if is_finite { Question::Finite } else { Question::Infinite },
        );
        let named = Named::new(input, is_finite);
        if let Some(Some(_)) =
            Budget::default().at_most(300_000, |budget| named.refute(budget)).unwrap()
        {
            assert!(!expected, "{text}");
            verdicts[2] += 1;
        }
        let counted = named.with_counters(input);
        let inductions: Vec<_> = counted.iter().map(|(posed, _)| posed.induction()).collect();
        let mut entrants = entrants_of(&counted, &inductions);
        entrants.push(until_spent(1_000_000));
        match input.race(entrants) {
            Outcome::Unknown(_) => continue,
            Outcome::Unsat => assert!(!expected, "{text}"),
            Outcome::Sat(witness) => {
                assert!(expected && check(&formulas, root, &witness, &|| false).unwrap(), "{text}");
            }
        }
        verdicts[usize::from(expected)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count >= 8), "{verdicts:?}");
}

#[test]
fn instants_refute_no_formula_with_arithmetic_that_has_a_model() {
    let mut refuted = 0;
    for seed in seeds(60) {
        let ((text, formulas, root), settings) = (case(seed, "x,X x,Y x,0"), Settings::default());
        let input = Input::new(&formulas, root, &settings);
        let refute = |budget: &mut Budget| Named::new(input, false).refute(budget);
        if let Some(Some(_)) = Budget::default().at_most(300_000, refute).unwrap() {
            let chained = Posed::Infinite(input.problem(input.circuit(), Reading::Infinite));
            let induction = chained.induction();
            let mut entrants = chained.entrants(&induction, Trusted::Either);
            entrants.push(until_spent(1_000_000));
            assert!(!input.race(entrants).is_sat(), "{text}");
            refuted += 1;
        }
    }
    assert!(refuted >= 8, "{refuted}");
}

#[test]
fn the_bounded_question_sees_no_further_than_its_bound() {
    let mut verdicts = [0; 2];
    for seed in seeds(150) {
        let (text, formulas, root) = case(seed, if seed % 2 == 0 { "" } else { "x,X x,0" });
        let question = Question::Bounded { bound: 1 + seed as usize % 4 };
        let expected = with_chains(&formulas, root, question);
        match satisfiable(&formulas, root, question, &Settings::default()) {
            Outcome::Unknown(reason) => panic!("{text}: {reason}"),
            outcome => assert_eq!(outcome.is_sat(), expected, "{text}"),
        }
        verdicts[usize::from(expected)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count >= 20), "{verdicts:?}");
}

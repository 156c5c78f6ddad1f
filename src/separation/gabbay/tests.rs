use fastrand::Rng;

use super::*;
use crate::logic::{Binary, Domain, Node, Unary};
use crate::search::Limits;
use crate::separation::samples::{Samples, holds};
use crate::syntax::{Syntax, parse_specification, show};

const LIMIT: usize = 3_000;

fn separate_text(text: &str, goal: Goal) -> Result<String, Refusal> {
    let mut input = parse_specification(text, Syntax::Native, Domain::Int).unwrap().specification;
    let result = separate(&mut input.formulas, input.root, goal, LIMIT, &mut Budget::default())?;
    Ok(show(&input.formulas, result.formula))
}

fn has(formulas: &Formulas, root: FormulaId, is_wanted: fn(Node) -> bool) -> bool {
    formulas.subformulas(root).into_iter().any(|part| is_wanted(formulas.node(part)))
}

fn is_separated(formulas: &Formulas, root: FormulaId) -> bool {
    formulas.subformulas(root).into_iter().all(|part| match formulas.node(part) {
        node if node.is_past() => !has(formulas, part, Node::is_future),
        node if node.is_future() => !has(formulas, part, Node::is_past),
        _ => true,
    })
}

/// Checks on random lassos that the two formulas agree at instant 0, or at every instant.
fn assert_agree(formulas: &mut Formulas, sides: [FormulaId; 2], always: bool, rng: &mut Rng) {
    let mut claim = formulas.binary(Binary::Iff, sides[0], sides[1]);
    if always {
        claim = formulas.unary(Unary::Always, claim);
    }
    for _ in 0..6 {
        let lasso = Samples::lasso(rng);
        let [one, other] = sides;
        assert!(
            holds(formulas, claim, &lasso),
            "{} is not {}",
            show(formulas, one),
            show(formulas, other)
        );
    }
}

#[test]
fn results_and_steps_agree_with_the_input_on_random_lassos() {
    let mut rules = std::collections::BTreeSet::new();
    let mut refused = 0;
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let (mut formulas, root) = Samples::formula(&mut rng, 3, seed % 4 == 0);
        for goal in [Goal::Separated, Goal::FutureOnly] {
            let Ok(result) = separate(&mut formulas, root, goal, LIMIT, &mut Budget::default())
            else {
                refused += 1;
                continue;
            };
            assert!(is_separated(&formulas, result.formula), "seed {seed}");
            assert!(goal == Goal::Separated || !has(&formulas, result.formula, Node::is_past));
            assert_agree(&mut formulas, [root, result.formula], goal == Goal::Separated, &mut rng);
            for step in result.steps.iter().filter(|step| rules.insert(step.rule) || seed % 10 == 0)
            {
                let always = step.rule != Rule::Start.name(Tense::Past);
                assert_agree(&mut formulas, [step.before, step.after], always, &mut rng);
            }
        }
    }
    assert_eq!(rules.len(), 17, "a rule was never applied: {rules:?}");
    assert!(refused < 20, "{refused} small formulas were refused");
}

#[test]
fn familiar_properties_come_out_readable() {
    for (input, expected) in [
        ("G (grant -> O request)", "!grant W request"),
        ("G (p -> Y q)", "!p & G (X p -> q)"),
        ("F (p & H q)", "q U (p & q)"),
        ("X (a S b)", "X b | (b & X a)"),
        ("Y p | Z q", "true"),
        ("O F p", "F p"),
        ("G (Y x = x) & (p <-> F q)", "G (Y x = x) & (p <-> F q)"),
    ] {
        assert_eq!(separate_text(input, Goal::FutureOnly).unwrap(), expected, "{input}");
    }
    assert_eq!(separate_text("F O p", Goal::Separated).unwrap(), "O p | F p");
}

#[test]
fn deep_formulas_are_refused_only_where_they_have_past() {
    let deep = "X ".repeat(100_000);
    assert_eq!(separate_text(&format!("{deep} Y p"), Goal::FutureOnly), Err(Refusal::TooDeep));
    assert_eq!(separate_text(&format!("{deep} p & Z q"), Goal::FutureOnly), Ok(deep + "p"));
    let within = format!("{} {} p", "X ".repeat(95), "Y ".repeat(95));
    assert_eq!(separate_text(&within, Goal::FutureOnly).unwrap(), "p");
}

#[test]
fn a_blow_up_is_refused() {
    // Markey's family, whose future-only forms are exponential.
    let same = |n| format!("(p{n} <-> O (p{n} & Z false))");
    let premise: Vec<String> = (1..=12).map(same).collect();
    let text = format!("G (({}) -> {})", premise.join(" & "), same(0));
    assert_eq!(separate_text(&text, Goal::FutureOnly), Err(Refusal::TooLarge));
}

#[test]
fn an_interruption_ends_it() {
    let (mut formulas, root) = Samples::formula(&mut Rng::with_seed(0), 2, false);
    let root = formulas.unary(Unary::Once, root);
    let limits = Limits { cancelled: std::sync::Arc::new(true.into()), ..Limits::default() };
    let result = separate(&mut formulas, root, Goal::Separated, LIMIT, &mut Budget::new(limits));
    assert_eq!(result.err(), Some(Refusal::Stopped(Stop::Cancelled)));
}

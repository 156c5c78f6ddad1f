use fastrand::Rng;

use super::*;
use crate::logic::{Domain, FormulaId};
use crate::separation::samples::{Samples, holds};
use crate::syntax::{Syntax, parse_specification, show};
use crate::witness::Witness;

const PLAIN: Request<'_> =
    Request { max_states: 500, state_based: false, spelled_out: false, exclusive: &[] };

fn build(formulas: &Formulas, root: FormulaId, request: Request<'_>) -> Result<Explicit, Refusal> {
    Explicit::build(formulas, &Lettered::new(formulas, root, &[]), request, &mut Budget::default())
}

fn of_text(text: &str, request: Request<'_>) -> Result<Explicit, Refusal> {
    let input = parse_specification(text, Syntax::Native, Domain::Int).unwrap().specification;
    build(&input.formulas, input.root, request)
}

/// The letters of a lasso. They repeat one instant after its values do, since terms look back.
fn word(formulas: &Formulas, alphabet: &[FormulaId], lasso: &Witness) -> Lasso<Vec<bool>> {
    let parts = formulas.parts(alphabet.iter().copied());
    let letter = |instant: usize| {
        let truths = formulas.truths(
            &parts,
            |prop| lasso.holds(formulas.symbols.prop_name(prop), instant).unwrap(),
            |read| lasso.value("x", instant as i64 + i64::from(read.shift)),
        );
        alphabet.iter().map(|symbol| truths[symbol]).collect()
    };
    Lasso {
        items: (0..=lasso.length()).map(letter).collect(),
        loop_start: lasso.loop_start().unwrap() + 1,
    }
}

fn assert_accepts(whole: &Explicit, word: &Lasso<Vec<bool>>, run: &Lasso<Move>) {
    let mut state = 0;
    for instant in 0..2 * (run.items.len() + word.items.len()) {
        let edge = &whole.edges[run.at(instant).edge];
        assert_eq!(edge.source, state);
        assert!(
            edge.cubes[run.at(instant).cube]
                .iter()
                .all(|&(symbol, holds)| word.at(instant)[symbol] == holds)
        );
        state = edge.target;
    }
    let repeated = || run.items[run.loop_start..].iter().map(|step| &whole.edges[step.edge]);
    match whole.sets {
        Some(sets) => {
            assert!((0..sets).all(|set| repeated().any(|edge| edge.marks.contains(&set))))
        }
        None => assert!(repeated().any(|edge| whole.states[edge.source].accepting)),
    }
}

#[test]
fn it_accepts_exactly_the_lassos_that_the_evaluator_accepts() {
    let mut verdicts = [0; 2];
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let (formulas, root) = Samples::formula(&mut rng, 3, seed % 3 == 0);
        let lettered = Lettered::new(&formulas, root, &[]);
        let request = Request { state_based: seed % 2 == 0, spelled_out: seed % 5 == 0, ..PLAIN };
        let whole = build(&formulas, root, request).unwrap();
        assert!(whole.sets.is_none() || !request.state_based);
        for round in 0..8 {
            let lasso = Samples::lasso(&mut rng);
            let (word, expected) =
                (word(&formulas, &lettered.alphabet, &lasso), holds(&formulas, root, &lasso));
            let part = (round == 0).then(|| {
                Explicit::along(&formulas, &lettered, &word, &mut Budget::default()).unwrap()
            });
            for automaton in part.iter().chain([&whole]) {
                let run = automaton.run(&word);
                assert_eq!(run.is_some(), expected, "seed {seed}: {}", show(&formulas, root));
                run.inspect(|run| assert_accepts(automaton, &word, run));
            }
            verdicts[usize::from(expected)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 1_000), "{verdicts:?}");
}

#[test]
fn familiar_formulas_get_their_usual_sizes() {
    let buchi = Request { state_based: true, ..PLAIN };
    for (text, generalized, state_based) in [
        ("true", 1, 1),
        ("p & !p", 0, 0),
        ("(p | r) U q", 2, 2),
        ("G F p", 1, 2),
        ("G F p & G F q", 1, 3),
        ("F G p", 2, 2),
        ("G (p -> F q)", 2, 2),
        ("G (p -> O q)", 2, 2),
        ("G (p -> Y q)", 2, 2),
        ("F (x < 0 & x > 0)", 0, 0),
        ("G (x < y & y < z) & F (z < x)", 0, 0),
        ("G F p & F G !p", 0, 0),
    ] {
        let states = [PLAIN, buchi].map(|request| of_text(text, request).unwrap().states.len());
        assert_eq!(states, [generalized, state_based], "{text}");
    }
}

#[test]
fn labels_leave_out_what_arithmetic_implies() {
    let whole = of_text("G (x > 1 & x > 0)", PLAIN).unwrap();
    assert_eq!(
        whole.edges.iter().map(|edge| &edge.cubes[..]).collect::<Vec<_>>(),
        [[vec![(0, true)]]]
    );
    // Waiting needs x > 1 without x > 0, which no value gives.
    assert_eq!(of_text("(x > 1) U (x > 0)", PLAIN).unwrap().edges.len(), 2);
}

#[test]
fn each_limit_is_a_refusal() {
    let all =
        |count, part: fn(usize) -> String| (0..count).map(part).collect::<Vec<_>>().join(" & ");
    let refusal = |text: &str, request| of_text(text, request).err();
    assert_eq!(
        refusal(&format!("{}p", "X ".repeat(PLAIN.max_states)), PLAIN),
        Some(Refusal::States)
    );
    assert_eq!(refusal(&all(MAX_SYMBOLS + 1, |n| format!("p{n}")), PLAIN), Some(Refusal::Symbols));
    assert_eq!(refusal(&all(MAX_SYMBOLS, |n| format!("p{n}")), PLAIN), None);
    let spelled = Request { spelled_out: true, ..PLAIN };
    assert_eq!(
        refusal(&all(MAX_SPELLED_SYMBOLS + 1, |n| format!("p{n}")), spelled),
        Some(Refusal::Letters)
    );
    let few = Request { max_states: 3, state_based: true, ..PLAIN };
    assert_eq!(refusal(&all(3, |n| format!("G F p{n}")), few), Some(Refusal::States));
}

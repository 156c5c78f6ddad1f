use cltlb::{Error, NormalForm, Options, SeparationOptions, Verdict};
use fastrand::Rng;

use crate::{AWKWARD, formula, quoted, random_text};

fn separate(text: &str, form: NormalForm) -> Result<String, Error> {
    let wanted = SeparationOptions::new(form).max_size(400);
    Ok(formula(text).separate(wanted, &Options::new())?.to_string())
}

/// The statements of an output as one formula.
fn conjoined(output: &str) -> String {
    formula(output).to_string()
}

#[track_caller]
fn assert_valid(claim: &str) {
    let answer = formula(claim).valid(&Options::new().threads(1)).unwrap();
    assert_eq!(answer.verdict(), Verdict::Valid, "{claim}");
}

fn assert_equivalent(input: &str) {
    let future = conjoined(&separate(input, NormalForm::FutureOnly).unwrap());
    assert!(!future.contains(['Y', 'Z', 'O', 'H', 'S', 'T']), "{future}");
    assert_valid(&format!("({input}) <-> ({future})"));
    let separated = conjoined(&separate(input, NormalForm::Separated).unwrap());
    assert_valid(&format!("G (({input}) <-> ({separated}))"));
}

#[test]
fn every_past_operator_separates_from_every_future_one_both_ways_round() {
    let future = ["X _", "F _", "G _", "_ U p", "p U _", "_ R p", "p R _", "_ W p", "p M _"];
    let past = ["Y _", "Z _", "O _", "H _", "_ S q", "q S _", "_ T q", "q T _"];
    for (future, past) in future.iter().flat_map(|future| past.map(|past| (future, past))) {
        for (outer, inner) in [(*future, past), (past, *future)] {
            assert_equivalent(&outer.replace('_', &format!("(r & ({}))", inner.replace('_', "s"))));
        }
    }
}

#[test]
fn gabbays_eight_eliminations_are_valid_in_both_tenses() {
    for (outer, inner) in [("U", "(a S b)"), ("S", "(a U b)")] {
        let sides = |join| [String::new(), format!(" {join} {inner}"), format!(" {join} !{inner}")];
        for guard in sides("|") {
            sides("&")
                .iter()
                .for_each(|target| assert_equivalent(&format!("(p{guard}) {outer} (q{target})")));
        }
    }
}

#[test]
fn random_formulas_are_equivalent_to_their_forms() {
    let mut proved = 0;
    for seed in 0..60 {
        let input = random_text(&mut Rng::with_seed(seed), 3, &["p", "q", "r"]);
        if separate(&input, NormalForm::Separated).is_ok() {
            assert_equivalent(&input);
            proved += 1;
        }
        let linear = separate(&input, NormalForm::Linear).unwrap();
        assert_valid(&format!("({}) -> ({input})", conjoined(&linear)));
        let [before, after] = [&input, &linear]
            .map(|text| formula(text).sat(&Options::new().threads(1)).unwrap().verdict());
        assert_eq!(before, after, "{input}");
    }
    assert!(proved > 50);
}

#[test]
fn terms_sorts_and_names_survive() {
    let output = separate("real x; G (x > Y x -> Y (x < 0.5))", NormalForm::FutureOnly).unwrap();
    assert_eq!(output, "real x;\n!(x > Y x) & G (X (x > Y x) -> x < 1/2);\n");
    for name in AWKWARD.map(quoted) {
        assert_eq!(
            conjoined(&separate(&format!("X Y {name}"), NormalForm::FutureOnly).unwrap()),
            name
        );
    }
    assert!(separate("F (past1 & Y q)", NormalForm::Linear).unwrap().contains("past2"));
}

#[test]
fn the_linear_form_stays_linear() {
    let nested = (0..200).fold("p".to_owned(), |inner, level| format!("q{level} <-> O ({inner})"));
    let nested = format!("G ({nested})");
    let shared =
        (0..200).fold("Y p".to_owned(), |inner, level| format!("q{level} <-> F ({inner})"));
    let deep = "X Y ".repeat(5_000) + "p";
    for input in [nested, shared, deep] {
        let refusal = separate(&input, NormalForm::FutureOnly);
        assert!(matches!(refusal, Err(Error::SeparationTooLarge(400) | Error::SeparationTooDeep)));
        let output = separate(&input, NormalForm::Linear).unwrap();
        assert!(output.len() < 20 * input.len(), "{} bytes from {}", output.len(), input.len());
        formula(&output);
    }
}

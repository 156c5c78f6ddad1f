//! Witnesses with a known verdict, and witnesses that must be refused.

use serde_json::{Value, json};

use crate::logic::Domain;
use crate::syntax::{Syntax, parse_specification};
use crate::witness::{Witness, WitnessError, check};

fn judge(formula: &str, witness: &Value) -> Result<bool, WitnessError> {
    let parsed = parse_specification(formula, Syntax::Native, Domain::Int).unwrap().specification;
    check(&parsed.formulas, parsed.root, &Witness::from_json(&witness.to_string())?, &|| false)
}

#[track_caller]
fn assert_verdicts(witness: &Value, holding: &[&str], failing: &[&str]) {
    for (formulas, verdict) in [(holding, true), (failing, false)] {
        for formula in formulas {
            assert_eq!(judge(formula, witness), Ok(verdict), "{formula}");
        }
    }
}

fn with(witness: &Value, key: &str, value: Value) -> Value {
    let mut changed = witness.clone();
    changed[key] = value;
    changed
}

fn counter() -> Value {
    json!({"kind": "lasso", "start": 0, "length": 1, "loop": 0,
           "props": {"p": [true]}, "values": {"x": ["0"]}, "drift": {"x": ["1"]}})
}

fn growing(kind: &str, first: &str, rates: &[&str], drifts: &[&str]) -> Value {
    let drifts: Vec<Value> = drifts.iter().map(|drift| json!({"x": [drift]})).collect();
    json!({"kind": kind, "length": 1, "loop": 0, "values": {"x": [first]},
           "rates": rates, "drifts": drifts})
}

#[test]
fn sees_what_happens_after_a_quintillion_rounds() {
    assert_verdicts(
        &counter(),
        &[
            "F (x = 1000000000000000000 & Y (x = 999999999999999999))",
            "x < 1000000000000000000 U (x = 1000000000000000000 & X G x > 1000000000000000000)",
            "F G O x = 1000000000000000000",
        ],
        &[
            "G x < 1000000000000000000",
            "F 2 * x = 1000000000000000001",
            "G F x = 1000000000000000000",
        ],
    );
}

#[test]
fn a_run_of_rounds_is_counted_in_both_directions_at_once() {
    let formula =
        |rounds: usize| format!("let a = 0 < x & x <= {rounds}; F (H[0,20] a & G[0,20] a)");
    assert_verdicts(&counter(), &[&formula(41), &formula(1000)], &[&formula(40)]);
}

#[test]
fn follows_values_that_accelerate() {
    let squares = growing("accelerating", "0", &["1", "1"], &["1", "2"]);
    let huge = format!("1{}", "0".repeat(40));
    assert_verdicts(&squares, &[&format!("F x = {huge}")], &[&format!("F x = {huge}0")]);
    let doubling = growing("accelerating", "1", &["2"], &["1"]);
    assert_verdicts(
        &doubling,
        &["G X x = 2 * x", "F x = 1267650600228229401496703205376"],
        &["F x = 1000"],
    );
    // The first drift stays at -1 although the second is positive.
    let balanced = growing("accelerating", "5", &["2", "1"], &["-1", "1"]);
    assert_verdicts(&balanced, &["G X x = x - 1", "F x = -1000"], &["F x > 5"]);
    let dipping = growing("accelerating", "1000", &["1", "1"], &["-99", "2"]);
    assert_verdicts(&dipping, &["F (x = -1500 & F G x > 1000)"], &["F x < -1500"]);
}

#[test]
fn a_converging_value_never_reaches_its_limit() {
    let halving = growing("converging", "0", &["1/2"], &["1/2"]);
    assert_verdicts(
        &halving,
        &["real x; G (x < X x & x < 1)", "real x; F G x > 0.999999999999999999999"],
        &["real x; F x >= 1", "real x; G x < 0.999999999999999999999"],
    );
}

#[test]
fn refuses_a_change_too_far_to_compute() {
    let slow = growing("accelerating", "0", &["1000000001/1000000000"], &["1"]);
    let verdict = judge("real x; F x > 1000000000000", &slow);
    assert!(matches!(verdict, Err(WitnessError::TooLarge(_))), "{verdict:?}");
}

#[test]
fn one_changed_entry_turns_the_verdict() {
    let formula = "x = 0 & G (X x = x + 1) & G p";
    assert_eq!(judge(formula, &counter()), Ok(true));
    for (key, value) in [
        ("props", json!({"p": [false]})),
        ("values", json!({"x": ["1"]})),
        ("drift", json!({"x": ["2"]})),
        ("drift", json!({})),
    ] {
        assert_eq!(judge(formula, &with(&counter(), key, value)), Ok(false), "{key}");
    }
}

#[test]
fn a_bounded_lasso_must_close() {
    let lasso = json!({"kind": "bounded-lasso", "length": 2, "loop": 1, "values": {"x": [0, 1, 2, 3]},
                       "props": {"p": [true, true], "q": [false, true]}});
    assert_verdicts(
        &lasso,
        &["G (p & X x > x & x < 3)", "p | Y p"],
        &["p | q", "p | x < 2", "p | Y Y p"],
    );
}

#[test]
fn nothing_holds_past_the_end_of_a_bounded_path() {
    let path = json!({"kind": "bounded-path", "length": 2, "props": {"p": [true, true]}});
    assert_verdicts(
        &path,
        &["X p", "!G !p"],
        &["G p", "!F !p", "X wX true", "!X X p", "G p <-> G p"],
    );
}

#[test]
fn a_free_tail_makes_both_literals_true() {
    let free = json!({"kind": "partial", "length": 2, "loop": 1, "bound": 0, "tail": "free", "values": {"x": [0]}});
    assert_verdicts(&free, &["F (x < 0 & !(x < 0))"], &["x < 0", "F false"]);
    let consistent =
        with(&with(&free, "tail", json!("consistent")), "windows", json!([{"x": [-1]}]));
    assert_verdicts(&consistent, &["X G x < 0"], &["F (x < 0 & !(x < 0))"]);
}

#[test]
fn machine_sums_do_not_overflow() {
    let trace = json!({"kind": "finite", "length": 2, "values": {"x": [i64::MAX, i64::MIN]}});
    assert_verdicts(&trace, &["x + 1 > 0 & x - X x > 0 & X (2 * x < 0)"], &["X (-x < 0)"]);
}

#[test]
fn takes_a_whole_answer_and_ignores_unknown_keys() {
    let witness = with(&counter(), "states", json!(["idle"]));
    let answer = json!({"verdict": "SAT", "bound": null, "length": "other", "witness": witness});
    assert_eq!(judge("G p", &answer), Ok(true));
}

#[test]
fn names_the_fault_of_a_bad_witness() {
    let changed = |key, value| with(&counter(), key, value);
    let partial = with(&changed("kind", json!("partial")), "bound", json!(u64::MAX));
    for (witness, fault) in [
        (json!([]), "expected a JSON object"),
        (json!({"verdict": "UNSAT", "witness": null}), "\"UNSAT\" comes with no witness"),
        (changed("kind", json!("spiral")), "`kind` is \"spiral\""),
        (changed("loop", json!(1)), "`loop` is 1"),
        (changed("loop", json!(null)), "needs the key `loop`"),
        (changed("loop", json!(-1)), "`loop` is -1, but must be an integer, 0 or more"),
        (changed("start", json!("0")), "`start` is a string, but must be an integer, 0 or less"),
        (changed("length", json!(1.5)), "`length` is 1.5, but must be an integer"),
        (changed("length", json!(null)), "needs the key `length`"),
        (with(&partial, "bound", json!([2])), "`bound` is a list"),
        (changed("length", json!(0)), "`length` must be"),
        (changed("length", json!(u64::MAX)), "`length` must be"),
        (changed("start", json!(i64::MIN)), "`start` must be"),
        (changed("start", json!(-1)), "`values` has 1 entries for \"x\", not 2"),
        (changed("props", json!({"p": []})), "`props` has 0 entries"),
        (changed("props", json!({})), "`props` lacks \"p\""),
        (changed("values", json!({})), "`drift` names \"x\""),
        (with(&changed("values", json!({})), "drift", json!({})), "`values` lacks \"x\""),
        (changed("values", json!({"x": [0.5]})), "expected an exact number"),
        (changed("values", json!({"x": ["1/0"]})), "expected an exact number"),
        (changed("values", json!({"x": ["1/2"]})), "has the value 1/2"),
        (changed("drift", json!({"x": ["1/2"]})), "to a fraction"),
        (changed("drift", json!({"x": []})), "`drift` has 0 entries"),
        (partial, "must be above `bound`"),
        (
            with(&growing("converging", "0", &["1/2"], &["1024"]), "props", json!({"p": [true]})),
            "to a fraction",
        ),
        (growing("converging", "0", &["2"], &["1"]), "do not fit the kind"),
        (growing("converging", "0", &["-1"], &["1"]), "`rates` must all be"),
        (growing("accelerating", "0", &["2", "2"], &["1"]), "`drifts` has 1"),
        (counter(), "no value at instant -1"),
    ] {
        let message = judge("p & Y x < x", &witness).unwrap_err().to_string();
        assert!(message.contains(fault), "{witness}: {message}");
    }
}

#[test]
fn deep_formulas_need_no_stack_and_can_be_interrupted() {
    let text = format!("{}p", "X O ".repeat(50_000));
    let parsed = parse_specification(&text, Syntax::Native, Domain::Int).unwrap().specification;
    let witness = Witness::from_json(&counter().to_string()).unwrap();
    assert_eq!(check(&parsed.formulas, parsed.root, &witness, &|| false), Ok(true));
    assert_eq!(
        check(&parsed.formulas, parsed.root, &witness, &|| true),
        Err(WitnessError::Interrupted)
    );
}

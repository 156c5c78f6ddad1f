//! `sat`, `valid` and `core`, and the ways to give them input.

use serde_json::{Value, json};

use crate::{Scratch, run, run_with};

const NEVER_NEGATIVE: &str = "-f 'x = 0 & G (X x = x + 1) & F (x < 0)'";

#[test]
fn the_formula_fixtures_have_their_stated_verdicts() {
    for file in ["paper", "buffer", "tickets", "service"] {
        run(&format!("sat {file}.cltl")).answers("SAT", 0);
    }
    run("sat requirements.cltl").answers("UNSAT", 0);
}

#[test]
fn each_answer_names_its_question_and_its_reach() {
    run(&format!("sat {NEVER_NEGATIVE}")).answers("UNSAT", 0).says("Infinite question");
    run(&format!("sat -k 5 {NEVER_NEGATIVE}"))
        .answers("SAT", 0)
        .says("Partial question, K = 5")
        .says("does not prove that an infinite trace does");
    run(&format!("sat -k 5 --bounded {NEVER_NEGATIVE}"))
        .answers("UNSAT", 0)
        .says("Bounded question, K = 5")
        .says("still might");
    run("sat -k 4 --bounded -f 'x = 0 & G (X x = x + 1 & x < 9)'")
        .answers("SAT", 0)
        .says("does not prove that an infinite trace does");
    run("sat --finite -f 'G X p'").answers("UNSAT", 0).says("Finite question");
}

#[test]
fn options_change_the_question() {
    run("sat -k 3 -f 'F (x < 0 & x > 0)'").answers("UNSAT", 0).says("so no infinite trace does");
    run("sat -k 3 --tail free -f 'F (x < 0 & x > 0)'").answers("SAT", 0).says("free tail");
    run("sat -f '0 < x < 1'").answers("UNSAT", 0);
    run("sat --domain real -f '0 < x < 1'").answers("SAT", 0);
    run("sat --syntax black -f 'false & p -> q'").answers("UNSAT", 0);
}

#[test]
fn valid_says_what_a_bound_leaves_open() {
    let lemma = "-f '(x = 0 & G (X x = x + 1)) -> G (x >= 0)'";
    run(&format!("valid {lemma}")).answers("VALID", 0);
    run(&format!("valid -k 3 {lemma}")).answers("INVALID", 0).says("does not prove");
    run("valid -k 3 -f 'G (x > 1 -> x > 0)'").answers("VALID", 0).says("so no infinite trace");
    run("valid -k 1 --bounded -f '!(p & X p & X X !p & X X X p)'")
        .answers("VALID", 0)
        .says("an infinite trace, still might");
    run("valid -f 'G F a -> F G a'").answers("INVALID", 0).says("for ever");
    run("valid --finite -f 'F wX false'").answers("VALID", 0);
}

#[test]
fn core_lists_statements_by_name_and_line() {
    let expected = json!([
        [6, "never_overflows"],
        [7, "pump_fills"],
        [10, "never_negative"],
        [12, "early_flush"]
    ]);
    for question in ["", "-k 8", "-k 9 --bounded", "--finite"] {
        let answer = run(&format!("core requirements.cltl --json {question}")).json();
        let parts = answer["core"].as_array().unwrap().iter();
        let parts: Value = parts.map(|part| json!([part["line"], part["name"]])).collect();
        assert_eq!((&parts, &answer["minimal"]), (&expected, &json!(true)), "{question}");
    }
    run("core paper.cltl").answers("SAT", 0);
}

#[test]
fn core_splits_an_unnamed_statement() {
    let ran = run("core -f 'G p & F q & F !p'");
    let listing =
        "These 2 parts conflict, and each is needed for that:\n  line 1: G p\n  line 1: F !p\n";
    assert!(ran.answers("UNSAT", 0).stdout.ends_with(listing), "{ran:?}");
}

#[test]
fn a_formula_may_look_like_an_option() {
    run("sat -f '-x > 0 & x > 0'").answers("UNSAT", 0);
    run("sat -f '!p'").answers("SAT", 0);
}

#[test]
fn standard_input_is_read_in_any_encoding() {
    let utf16: Vec<u8> = "\u{feff}p & ¬p\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    run_with("sat -", utf16).answers("UNSAT", 0);
}

#[test]
fn a_zot_file_brings_its_bound() {
    let scratch = Scratch::new();
    let file = scratch.write("spec.lisp", "(ae2zot:zot 7 (-P- a))");
    let asked = |options: &str| {
        let answer = run(&format!("sat --json {options} {file}")).json();
        json!([answer["question"], answer["bound"]])
    };
    assert_eq!(asked(""), json!(["bounded", 7]));
    assert_eq!(asked("--bounded"), json!(["bounded", 7]));
    assert_eq!(asked("--bounded -k 4"), json!(["bounded", 4]));
    assert_eq!(asked("-k 4"), json!(["partial", 4]));
    assert_eq!(asked("--infinite"), json!(["infinite", null]));
}

#[test]
fn expect_sets_the_status() {
    run("sat -f p --expect sat").answers("SAT", 0);
    run("sat -f p --expect UNSAT").answers("SAT", 1).tells("expected UNSAT, got SAT");
    run("sat -f p --expect VALID").refuses("this command answers SAT, UNSAT, UNKNOWN");
}

#[test]
fn several_inputs_get_a_line_each_in_order() {
    let files = "buffer.cltl missing.cltl requirements.cltl paper.cltl";
    for jobs in [1, 3] {
        let ran = run(&format!("sat -k 8 --jobs {jobs} {files}"));
        let expected =
            "buffer.cltl: SAT\nmissing.cltl: ERROR\nrequirements.cltl: UNSAT\npaper.cltl: SAT\n";
        assert_eq!((ran.stdout.as_str(), ran.status), (expected, 2));
        ran.tells("cannot read missing.cltl");
    }
    let ran = run(&format!("sat -k 8 --json {files}"));
    let lines: Vec<Value> = ran.stdout.lines().map(|line| line.parse().unwrap()).collect();
    let inputs: Vec<_> = lines.iter().map(|line| line["input"].as_str().unwrap()).collect();
    assert_eq!(inputs.join(" "), files);
    assert!(lines[1]["error"].is_string() && lines[2]["verdict"] == "UNSAT");
}

#[test]
fn statistics_go_to_stderr_or_into_the_json() {
    run("sat paper.cltl --stats").answers("SAT", 0).tells("time: ");
    let ran = run("sat paper.cltl --stats --json");
    assert!(ran.json()["stats"]["seconds"].is_f64() && ran.stderr.is_empty());
}

#[test]
fn notes_go_to_stderr() {
    run("sat -f Fq").answers("SAT", 0).tells("note: <formula>: ");
}

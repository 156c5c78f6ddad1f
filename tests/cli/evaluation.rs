//! `eval` on the output of every command that gives a witness.

use crate::{Scratch, run, run_with};

const QUESTIONS: [&str; 5] = ["", "-k 2", "-k 2 --tail free", "-k 4 --bounded", "--finite"];

fn round_trip(asking: &str, input: &str) -> crate::Ran {
    let answer = run(&format!("{asking} --json {input}"));
    assert!(answer.json()["witness"].is_object(), "{answer:?}");
    run_with(&format!("eval --trace - {input}"), answer.stdout)
}

#[test]
fn witnesses_are_true_and_counterexamples_false() {
    for question in QUESTIONS {
        round_trip(&format!("sat {question}"), "paper.cltl").answers("TRUE", 0);
        for formula in ["-f 'G (X x > x -> p)'", "-f 'X X X (x > 0)'"] {
            round_trip(&format!("valid {question}"), formula).answers("FALSE", 1);
        }
    }
}

#[test]
fn runs_and_paths_are_judged_against_their_model() {
    round_trip("reach", "buffer.kripke -f full").answers("TRUE", 0).says("gets to the target");
    for question in ["", "-k 3", "-k 9 --bounded"] {
        let input = "buffer.kripke -f 'G F full'";
        round_trip(&format!("check {question}"), input).answers("FALSE", 1);
        round_trip(&format!("check --exists {question}"), input).answers("TRUE", 0);
    }
}

#[test]
fn a_trace_that_leaves_the_model_is_no_counterexample() {
    let mut answer = run("check buffer.kripke -f 'F full' --json").json();
    answer["witness"]["values"]["count"][0] = "1".into();
    run_with("eval buffer.kripke -f 'F full' --trace -", answer.to_string()).refuses("not a run");
}

#[test]
fn a_short_path_establishes_neither_side() {
    let path = r#"{"kind": "bounded-path", "length": 2, "props": {"p": [true, true]}}"#;
    run_with("eval -f 'G p' --trace -", path).answers("FALSE", 1).says("neither");
    run_with("eval -f 'G p' --trace - --expect FALSE", path).answers("FALSE", 0);
}

#[test]
fn one_trace_serves_several_formulas() {
    let scratch = Scratch::new();
    let files = [scratch.write("yes", "G p"), scratch.write("no", "F !p")].join(" ");
    let ran = run_with(&format!("eval {files} --trace -"), run("sat -f 'G p' --json").stdout);
    let verdicts: Vec<_> = ran.stdout.lines().filter_map(|line| line.rsplit(' ').next()).collect();
    assert_eq!((verdicts, ran.status), (vec!["TRUE", "FALSE"], 1));
}

#[test]
fn a_trace_that_cannot_be_judged_is_refused() {
    run_with("eval -f p --trace -", "SAT").refuses("<stdin>: malformed witness");
    run_with("eval -f p --trace -", run("sat -f false --json").stdout).refuses("no witness");
    run_with("eval -f q --trace -", run("sat -f p --json").stdout).refuses("does not fit");
    run("eval -f p --trace missing.json").refuses("cannot read missing.json");
    run("eval - --trace -").refuses("both the formula and the trace");
}

//! SMV and VMT models, and audits.

use serde_json::{Value, json};

use crate::{Scratch, run, run_with};

#[test]
fn check_gives_each_property_a_line() {
    let ran = run("check lift.smv");
    assert_eq!(ran.stdout, "stands_open: HOLDS\nltl1: HOLDS\nltl2: FAILS\nctl1: SKIPPED\n");
    ran.tells("--spec ltl2");
    run("check lift.smv countdown.vmt")
        .says("lift.smv: ltl2: FAILS")
        .says("countdown.vmt: live0: HOLDS");
    assert_eq!(run("check lift.smv --expect holds").tells("HOLDS of ltl2").status, 1);
    let objects = run("check countdown.vmt --json").stdout;
    let keys = |object: Value| json!([object["property"], object["question"], object["verdict"]]);
    let found: Vec<Value> =
        objects.lines().map(|line| keys(serde_json::from_str(line).unwrap())).collect();
    assert_eq!(
        json!(found),
        json!([
            ["invar0", "invariant", "FAILS"],
            ["invar1", "invariant", "HOLDS"],
            ["live0", "infinite", "HOLDS"]
        ])
    );
}

#[test]
fn spec_picks_a_property_and_a_formula_replaces_them() {
    run("check lift.smv --spec ltl2").answers("FAILS", 0).says("closed");
    run("check lift.smv -f 'G F !moving' --exists").answers("HOLDS", 0);
    run("check lift.smv --spec ltl3").refuses("it has stands_open, ltl1, ltl2");
    run("check lift.smv --spec ctl1").refuses("is skipped");
    run("check lift.smv --exists").refuses("--spec");
    run_with("check -", "MODULE main VAR p : boolean; SPEC AG p").refuses("skipped: ctl1");
}

#[test]
fn a_hard_property_holds_up_no_easy_one() {
    let collatz = "MODULE main VAR n : integer; INIT n > 0
        ASSIGN next(n) := n mod 2 = 0 ? n / 2 : 3 * n + 1; LTLSPEC F n = 1 LTLSPEC n > 0";
    let ran = run_with("check - --timeout 2", collatz);
    assert_eq!((ran.stdout.as_str(), ran.status), ("ltl1: UNKNOWN\nltl2: HOLDS\n", 3));
}

#[test]
fn every_command_takes_them() {
    run("reach lift.smv -f 'level = 2'").answers("REACHABLE", 0).says("2 transitions");
    run("sat countdown.vmt -f 'G running'").answers("UNSAT", 0);
    run("smt -k 2 lift.smv --spec ltl2").says("(check-sat)");
    run("explain -k 1 countdown.vmt --spec live0").answers("FAILS", 0);
    let answers = run("check countdown.vmt --json").stdout;
    run_with("eval countdown.vmt --trace -", answers.clone()).answers("FALSE", 1);
    let damaged = answers.replace("\"-1\"", "\"-2\"");
    run_with("eval countdown.vmt --trace -", damaged).refuses("not a run or path");
    let path = run("reach lift.smv -f 'door = open' --json").stdout;
    run_with("eval lift.smv -f 'door = open' --trace -", path).answers("TRUE", 0);
}

#[test]
fn a_model_with_many_variables_is_shown_by_its_changes() {
    let text = "MODULE main VAR n : 0..2; FROZENVAR a : array 1..30 of 7..7;
        ASSIGN init(n) := 0; next(n) := min(n + 1, 2); INVARSPEC n < 2";
    let ran = run_with("check -", text);
    assert!(ran.stdout.ends_with("n = 0\ninstant 1: n = 1\ninstant 2: n = 2\n"), "{ran:?}");
    run_with("check - --full", text).says("instant  0  1  2");
    run("sat --changes -f 'x = 0 & G X x = x + 1'").says("the loop starts here").says("drift: x +");
}

#[test]
fn a_partial_counterexample_shows_the_values_that_violate() {
    let ran = run("check buffer.kripke -f 'G count != 77' -k 2");
    ran.answers("FAILS", 0).says("count = 77");
}

#[test]
fn audit_exits_by_its_verdict() {
    run("audit crossing.cltl").answers("FLAWED", 1).says("`emergency` (line 16)");
    run("audit -f 'G (p -> F q)' --examples").answers("CLEAN", 0).says("example for");
    run("audit lift.smv").answers("CLEAN", 0);
    run("audit -k 3 --bounded -f p").refuses("bounded question");
    let audit = run("audit crossing.cltl --json").json();
    assert_eq!(audit["findings"][3]["causes"][0]["name"], "speed_limit");
    let scratch = Scratch::new();
    run(&format!("audit crossing.cltl -o {}", scratch.path("audit.json"))).answers("FLAWED", 1);
    assert!(scratch.read("audit.json").starts_with('{'));
}

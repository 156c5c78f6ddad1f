//! `reach` and `check`.

use serde_json::json;

use crate::{Scratch, run, run_with};

#[test]
fn reach_finds_a_shortest_path() {
    let answer = run("reach -f full buffer.kripke --json").json();
    assert_eq!(answer["states"], json!(["resting", "putting", "putting", "putting", "blocked"]));
    run("reach buffer.kripke -f full -k 4").answers("REACHABLE", 0).says("4 transitions");
    run("reach buffer.kripke -f full -k 3").answers("UNREACHABLE", 0).says("A longer one still");
    run("reach buffer.kripke -f 'count > 3'").answers("UNREACHABLE", 0).says("any length");
}

#[test]
fn a_target_may_look_back_but_not_ahead() {
    run("reach buffer.kripke -f 'count = 0 & O full'").answers("REACHABLE", 0);
    run("reach buffer.kripke -f 'F full'").refuses("cltlb check --exists");
}

#[test]
fn the_model_fixtures_have_the_verdicts_that_their_comments_state() {
    let models = [
        ("buffer.kripke", include_str!("../../fixtures/buffer.kripke")),
        ("mutex.kripke", include_str!("../../fixtures/mutex.kripke")),
        ("service.kripke", include_str!("../../fixtures/service.kripke")),
        ("tickets.kripke", include_str!("../../fixtures/tickets.kripke")),
    ];
    for (file, text) in models {
        let claims: Vec<&str> = text.lines().filter_map(|line| line.strip_prefix("#   ")).collect();
        assert_eq!(claims.len(), 3);
        for (arguments, outcome) in claims.iter().map(|claim| claim.split_once("  ").unwrap()) {
            let verdict = outcome.trim().split(':').next().unwrap();
            run(&format!("{arguments} {file} --timeout 120")).answers(verdict, 0);
        }
    }
}

#[test]
fn check_with_a_bound_says_what_it_proves() {
    run("check buffer.kripke -f 'G count <= 3' -k 4")
        .answers("FAILS", 0)
        .says("does not prove")
        .says("may differ from the table's");
    run("check buffer.kripke -f 'G (full -> count = 3)' -k 4")
        .answers("HOLDS", 0)
        .says("so no infinite run does");
    run("check buffer.kripke -f 'G full' -k 4 --exists").answers("FAILS", 0);
}

#[test]
fn a_model_without_runs_gets_a_warning() {
    let stuck = "state a { X c = c + 1 } initial a { c = 0 }; a -> a { c < 3 };";
    run_with("check - -f false", stuck).answers("HOLDS", 0).tells("no infinite run at all");
    let answer = run_with("check - -f false -k 5 --json", stuck).json();
    assert!(answer["warnings"][0].as_str().unwrap().contains("no 5-partial run at all"));
    assert_eq!(run("check buffer.kripke -f true").answers("HOLDS", 0).stderr, "");
    run_with("reach - -f 'c = 3'", stuck).answers("REACHABLE", 0);
}

#[test]
fn a_misspelt_name_gets_a_note() {
    let ran = run("check buffer.kripke -f 'G cuont <= 3'");
    ran.answers("FAILS", 0).tells("does not know `cuont`");
    assert_eq!(ran.stderr.lines().count(), 1, "{ran:?}");
}

#[test]
fn a_property_can_come_from_a_file() {
    let scratch = Scratch::new();
    let property = scratch.write("safe.cltl", "G count >= 0;\nG count <= 3;\n");
    run(&format!("check buffer.kripke --property {property}")).answers("HOLDS", 0);
}

#[test]
fn sat_asks_for_a_run_of_a_model() {
    run("sat buffer.kripke").answers("SAT", 0);
    run("sat buffer.kripke -f 'F count = 4'").answers("UNSAT", 0);
}

#[test]
fn a_core_names_the_model_without_its_formula() {
    let ran = run("core buffer.kripke -f 'F full & F count = 4'");
    assert!(ran.stdout.ends_with("  the model\n  line 1: F (count = 4)\n"), "{ran:?}");
}

//! Files that are not what their names say, lists of formulas, and notes.

use crate::{Scratch, run, run_with};

#[test]
fn other_languages_are_named() {
    let cases = [
        ("byte n;\nactive proctype P() { n++ }", "Promela"),
        ("ltl safe { [] (n < 3) }", "Promela"),
        ("INFO {\n TITLE: \"a\"\n}\nMAIN {\n INPUTS { r; }\n}", "TLSF"),
        ("[{\"reqid\": \"R1\", \"fulltext\": \"it shall\"}]", "FRET"),
        ("INPUT\n a: bool;\nFTSPEC\n G[0,3] a;", "MLTL"),
        ("-- a model\nMODULE main VAR p : boolean;", "--syntax smv"),
        ("; a model\n(declare-fun p () Bool)", "--syntax vmt"),
    ];
    for (text, name) in cases {
        run_with("sat -", text).refuses(name);
    }
    run_with("sat - --syntax smv", cases[5].0).answers("SAT", 0);
    let scratch = Scratch::new();
    run(&format!("sat {}", scratch.write("a.mltl", "a U[2,5] b"))).answers("SAT", 0).tells("MLTL");
}

#[test]
fn a_zot_file_is_known_by_its_content() {
    let text = "; comment\n(use-package :trio-utils)\n(ae2zot:zot 3 (alwf (-P- a)))";
    let file = Scratch::new();
    let answer = run(&format!("sat --bounded --json {}", file.write("model.cltl", text))).json();
    assert_eq!((&answer["verdict"], &answer["bound"]), (&"SAT".into(), &3.into()));
    run("sat -f '(load & p)'").answers("SAT", 0);
}

#[test]
fn notes_are_in_the_json() {
    let answer = run("sat --json -f 'a <-> b -> c'").json();
    assert!(answer["notes"][0].as_str().unwrap().starts_with("line 1, column 9"));
    assert!(run("sat --json -f p").json().get("notes").is_none());
    run("sat --syntax black -f 'x > 0'").tells("--finite");
    assert_eq!(run("sat --syntax black --finite -f 'x > 0'").stderr, "");
    assert_eq!(run("sat --syntax black -f p").stderr, "");
}

#[test]
fn each_line_can_be_an_input() {
    let lines = "G p\n\n# none\nF p & G !p\n/* two\nlines */ p &\n";
    let ran = run_with("sat --lines -", lines);
    assert_eq!(ran.stdout, "<stdin>:1: SAT\n<stdin>:4: UNSAT\n<stdin>:6: ERROR\n");
    assert_eq!(ran.tells("<stdin>:6:13").status, 2);

    let scratch = Scratch::new();
    let sat = |name, text| run(&format!("sat {}", scratch.write(name, text)));
    sat("list.ltl", "G p\nF !p\n").says("list.ltl:2: SAT").tells("each line");
    sat("one.ltl", "G p\n& F !p\n").answers("UNSAT", 0);
    sat("statements.ltl", "G p;\nF !p\n").answers("UNSAT", 0);
    sat("list.cltl", "G p\nF !p\n").refuses("expected an operator");
    run(&format!("sat {0} -o {0}", scratch.path("list.ltl"))).refuses("also an input");
}

#[test]
fn a_name_with_a_non_breaking_space_survives_its_witness() {
    for name in ["a\\u{a0}b", "a\u{a0}b"] {
        let formula = format!("-f 'G \"{name}\"'");
        let answer = run(&format!("sat --json {formula}")).stdout;
        run_with(&format!("eval {formula} --trace -"), answer.clone()).answers("TRUE", 0);
        let retyped = answer.replace("a b", "a\u{a0}b");
        run_with(&format!("eval {formula} --trace -"), retyped).answers("TRUE", 0);
    }
}

#[test]
fn help_groups_the_commands() {
    run("--help").says("Commands for models:   check ").says("construction:   explain ");
}

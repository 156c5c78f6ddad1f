//! `separate`, `automaton` and `explain`.

use crate::{Scratch, run, run_with};

#[test]
fn all_that_separate_prints_parses_again() {
    for options in ["", "--steps", "--global --steps", "--linear"] {
        let printed =
            run(&format!("separate {options} --domain real -f 'F (0 < x < 1 & O p) & G !p'"));
        run_with("sat -k 1 -", printed.stdout).answers("UNSAT", 0);
        let printed = run(&format!("separate {options} --domain real -f 'F (0 < x < 1 & O p)'"));
        run_with("sat -k 1 -", printed.stdout).answers("SAT", 0);
    }
    let json = run("separate --json --steps -f 'X Y p'").json();
    assert_eq!([&json["formula"], &json["steps"][0]["rule"]], ["p", "Y under X"]);
}

#[test]
fn limits_name_the_way_out() {
    run("separate --max-size 5 -f 'G (p -> a S b)'")
        .refuses("size limit of 5 operators and letters; --linear");
    run("automaton --max-states 3 -f 'X X X p'")
        .refuses("more than 3 states before reduction; raise --max-states");
    run("automaton --letters buffer.kripke").refuses("letters are listed for at most 8");
    run("explain -k 1 --exists -f p").refuses("--exists needs a .kripke model");
}

#[test]
fn the_extension_chooses_the_format() {
    let scratch = Scratch::new();
    for (command, file, start) in [
        ("automaton", "a.svg", "<svg "),
        ("automaton", "a.HOA", "HOA: v1\n"),
        ("automaton", "a.json", "{\"formula\":"),
        ("automaton", "a.gv", "digraph "),
        ("automaton --format hoa", "b.svg", "HOA: v1\n"),
        ("sat", "w.json", "{\"verdict\":"),
        ("sat", "w.csv", "instant,"),
        ("sat --json", "j.csv", "{\"verdict\":"),
        ("sat --format text", "t.json", "SAT\n"),
        ("explain -k 2", "a.html", "<!DOCTYPE html>"),
        ("explain -k 2", "a.txt", "SAT\n"),
    ] {
        assert_eq!(run(&format!("{command} paper.cltl -o {}", scratch.path(file))).status, 0);
        assert!(scratch.read(file).starts_with(start), "{command} -o {file}");
    }
}

#[test]
fn a_refusal_leaves_the_output_file_alone() {
    let scratch = Scratch::new();
    let file = scratch.write("kept.svg", "before");
    run(&format!("automaton -f 'X[70] p' -o {file}")).refuses("too many for SVG");
    assert_eq!(scratch.read("kept.svg"), "before");
    run(&format!("automaton -f p -o {}", scratch.path("a.png"))).refuses("write an .svg file");
    assert_eq!(scratch.file_count(), 1);
}

#[test]
fn explain_answers_as_sat_and_check_do() {
    run("explain -k 2 paper.cltl --expect unsat").answers("SAT", 1);
    run("explain -k 5 buffer.kripke -f 'G (count <= 3)'").answers("FAILS", 0);
    run("explain -k 5 buffer.kripke -f 'X (count = 0)'").answers("HOLDS", 0);
    run("explain -k 5 buffer.kripke -f 'X (count = 1)' --exists").answers("FAILS", 0);
    run("explain -k 2 buffer.kripke").answers("HOLDS", 0).says("The model becomes a formula");
    assert_eq!(run("explain -k 2 paper.cltl --json").json()["witness"]["kind"], "partial");
}

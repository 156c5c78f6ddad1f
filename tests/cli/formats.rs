//! Stored formats. Scripts depend on these, so a change here needs a reason.

use serde_json::json;

use crate::{run, run_with};

/// Its one path is 0, 1/2, 1.
const RAMP: &str = "real x; state low [early] { X x = x + 0.5 } state high { X x = 0 }
                    initial low { x = 0 }; low -> low { x < 0.5 }; low -> high { x = 0.5 };
                    high -> low;";

#[test]
fn text() {
    let expected = "\
REACHABLE
Reachability: a shortest path to the target has 2 transitions. It need not go on to an infinite run.

instant    0    1     2  3
state    low  low  high
x          0  1/2     1  0
early      T    T     F
";
    assert_eq!(run_with("reach - -f high", RAMP).stdout, expected);
}

#[test]
fn csv_keeps_the_verdict_off_stdout() {
    let ran = run_with("reach - -f high --format csv", RAMP);
    let expected = "\
instant,loop,state,x,early,high,low
0,false,low,0,true,false,true
1,false,low,1/2,true,false,true
2,false,high,1,false,true,false
3,,,0,,,
";
    assert_eq!((ran.stdout.as_str(), ran.stderr.as_str()), (expected, "REACHABLE\n"));
    assert_eq!(run("sat -f false --format csv").tells("UNSAT").stdout, "");
}

#[test]
fn json_of_a_path() {
    let mut answer = run_with("reach - -f high -k 5 --json", RAMP).json();
    assert!(answer["meaning"].take().is_string());
    let expected = json!({
        "verdict": "REACHABLE", "question": "reach", "bound": 5, "meaning": null,
        "input": "<stdin>", "states": ["low", "low", "high"],
        "witness": {"kind": "path", "start": 0, "length": 3, "values": {"x": ["0", "1/2", "1", "0"]},
            "props": {"early": [true, true, false], "low": [true, true, false],
                      "high": [false, false, true]}}});
    assert_eq!(answer, expected);
}

#[test]
fn json_without_a_witness() {
    let mut answer = run("sat -k 2 -f false --format json").json();
    assert!(answer["meaning"].take().is_string());
    let expected = json!({"verdict": "UNSAT", "question": "partial", "bound": 2,
        "tail": "consistent", "meaning": null, "input": "<formula>"});
    assert_eq!(answer, expected);
}

#[test]
fn json_lists_every_name_of_the_input() {
    let answer = run("sat --json -f 'int x, unused; bool spare; p | Y x = 1'").json();
    let names = |key: &str| answer["witness"][key].as_object().unwrap().keys().cloned().collect();
    let names: [Vec<String>; 2] = [names("props"), names("values")];
    assert_eq!(names, [["p", "spare"], ["unused", "x"]]);
    assert_eq!(
        [&answer["witness"]["kind"], &answer["witness"]["start"]],
        [&json!("lasso"), &json!(-1)]
    );
}

#[test]
fn json_of_bad_input() {
    let ran = run("sat --json -f 'p & ) q'");
    let error = ran.json();
    assert_eq!((ran.status, &error["line"], &error["column"]), (2, &json!(1), &json!(5)));
    assert!(error["error"].is_string() && error.get("verdict").is_none());
    for usage in ["sat --json", "sat --json -f p -k many"] {
        assert!(run(usage).json()["error"].is_string());
    }
}

#[test]
fn an_answer_saved_by_the_first_release_is_still_read() {
    let saved = r#"{"verdict": "SAT", "question": "infinite", "bound": null, "new_key": [],
        "witness": {"kind": "lasso", "start": -1, "length": 2, "loop": 1,
                    "props": {"p": [true, false]}, "values": {"x": ["7", "0", "3/2"]},
                    "drift": {"x": ["3/2"]}}}"#;
    let formula = "real x; p & X G !p & Y x = 7 & G (X x = x + 1.5)";
    run_with(&format!("eval --trace - -f '{formula}'"), saved).answers("TRUE", 0);
}

#[test]
fn a_long_witness_is_cut_unless_all_is_asked_for() {
    let counting = "sat -k 300 -f 'x = 0 & G (X x = x + 1)'";
    let cut = run(counting);
    assert!(cut.says("--full").stdout.lines().all(|line| line.len() <= 100), "{cut:?}");
    run(&format!("{counting} --full")).says(" 150  151 ");
}

#[test]
fn every_command_has_examples_and_completions() {
    let help = run("--help").stdout;
    let listed = help.lines().take_while(|line| *line != "Options:");
    let names: Vec<&str> =
        listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert!(names.contains(&"sat") && names.contains(&"completions"));
    let completions = run("completions bash");
    for name in names {
        run(&format!("{name} --help")).says("Examples:").says(&format!("  cltlb {name} "));
        completions.says(&format!("cltlb,{name})"));
    }
}

use serde_json::{Value, json};

use super::*;
use crate::report::csv;

fn witness(fields: Value) -> Witness {
    Witness::from_json(&fields.to_string()).unwrap()
}

fn drifting() -> Witness {
    witness(json!({"kind": "lasso", "start": -1, "length": 3, "loop": 1,
        "props": {"p": [true, false, true]},
        "values": {"x": ["5", "0", "1/2", "1"], "y": ["0", "0", "0", "-10"]},
        "drift": {"x": ["1", "1"], "y": ["0", "-2"]}}))
}

fn counting(length: usize, loop_start: usize) -> Witness {
    let values: Vec<usize> = (0..length).collect();
    witness(json!({"kind": "lasso", "length": length, "loop": loop_start, "values": {"x": values}}))
}

fn lines(witness: &Witness, width: usize) -> (Vec<String>, bool) {
    let (text, is_whole) = Table::new(witness, None).render(width);
    (text.lines().map(String::from).collect(), is_whole)
}

#[test]
fn marks_the_loop_and_shows_the_drift() {
    let expected = [
        "instant  -1  0  |    1    2  |  drift",
        "x         5  0  |  1/2    1  |     +1",
        "y         0  0  |    0  -10  |   0,-2",
        "p            T  |    F    T  |",
    ];
    assert_eq!(lines(&drifting(), 80), (expected.map(String::from).to_vec(), true));
}

#[test]
fn csv_has_a_row_for_each_instant() {
    let expected = "instant,loop,x,y,p,drift(x),drift(y)\n-1,,5,0,,,\n0,false,0,0,true,,\n\
                    1,true,1/2,0,false,1,0\n2,true,1,-10,true,1,-2\n";
    assert_eq!(csv(&drifting(), None), expected);
}

#[test]
fn a_long_witness_keeps_both_ends_and_the_start_of_its_loop() {
    let (shown, is_whole) = lines(&counting(1000, 500), 60);
    assert_eq!(shown[0], "instant  0  1  2  ...  |  500  501  ...  998  999  |");
    assert!(!is_whole);
    let (all, is_whole) = lines(&counting(1000, 500), usize::MAX);
    assert!(is_whole && all[0].split_whitespace().count() == 1003);
}

#[test]
fn every_line_fits_the_width() {
    let long_name = "n".repeat(200);
    let huge = witness(json!({"kind": "lasso", "length": 3, "loop": 2,
        "values": {&long_name: vec!["9".repeat(300); 3], "幅の広い名前": ["1", "2", "3"]},
        "drift": {&long_name: ["7".repeat(300)]}}));
    for witness in [huge, drifting(), counting(1000, 0), counting(1000, 999), counting(30, 7)] {
        for width in 50..130 {
            let (shown, _) = lines(&witness, width);
            assert!(shown.iter().all(|line| line.width() <= width), "{width}: {shown:#?}");
        }
    }
}

#[test]
fn converging_values_are_shown_for_some_rounds() {
    let halving = witness(json!({"kind": "converging", "length": 1, "loop": 0,
        "values": {"x": ["1"]}, "rates": ["1/2"], "drifts": [{"x": ["-1/2"]}]}));
    assert_eq!(lines(&halving, 80).0[1], "x        |  1  |  1/2  1/4  1/8  1/16  1/32");
}

#[test]
fn names_stay_text() {
    let odd = witness(json!({"kind": "finite", "length": 1,
        "props": {"\u{1b}[2J": [true], "=1+1": [true], "a,\"b\"": [false]}}));
    assert!(lines(&odd, 80).0[1].starts_with("\\u{1b}[2J"));
    assert!(csv(&odd, None).contains(",'=1+1,\"a,\"\"b\"\"\"\n"));
}

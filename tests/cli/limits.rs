//! Every phase ends with UNKNOWN at a limit. Each input here would otherwise never end, so no
//! test depends on the machine's speed.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};

use rustix::process::{Pid, Signal, kill_process};

use crate::{Ran, Scratch, command, run};

/// Whether the Collatz sequence from some number above 4 stays above 4 is an open problem.
const COLLATZ: &str =
    "x > 4 & G (x > 4 & ((x = 2 * h & X x = h) | (x = 2 * h + 1 & X x = 3 * x + 1)))";

fn start(line: &str) -> Child {
    let mut command = command(line);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn a_timeout_ends_a_search_and_the_next_input_still_runs() {
    let scratch = Scratch::new();
    let open = scratch.write("open.cltl", COLLATZ);
    let ran = run(&format!("sat --json --timeout 0.3 {open}"));
    assert_eq!((ran.status, &ran.json()["verdict"]), (3, &"UNKNOWN".into()));
    assert!(ran.json()["reason"].as_str().unwrap().contains("time limit"));
    assert!(ran.json().get("partial_bound").is_some());

    let ran = run(&format!("sat --timeout 0.3 {open} missing.cltl"));
    assert!(ran.stdout.ends_with(": UNKNOWN\nmissing.cltl: ERROR\n"), "{ran:?}");
    run(&format!("sat --timeout 0.1 --expect SAT {open}")).answers("UNKNOWN", 3);
}

#[test]
fn a_timeout_ends_a_blocked_read() {
    let mut child = start("sat - -k 4 --json --timeout 0.1");
    let _open_for_ever = child.stdin.take();
    let ran = Ran::from(child.wait_with_output().unwrap());
    let answer = ran.json();
    assert_eq!(
        (ran.status, &answer["question"], &answer["bound"]),
        (3, &"partial".into(), &4.into())
    );
}

#[test]
fn a_timeout_ends_a_blocked_write() {
    let scratch = Scratch::new();
    let long_name = scratch.write("long.cltl", &"p".repeat(300_000));
    let mut child = start(&format!("sat {long_name} --json --timeout 1"));
    let _never_read = child.stdout.take();
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[test]
fn the_memory_limit_gives_unknown() {
    run(&format!("sat --memory 1 -f '{COLLATZ}'")).answers("UNKNOWN", 3).says("memory limit");
}

#[test]
fn an_endless_run_says_so_and_ends_on_ctrl_c() {
    let mut child = start(&format!("sat --threads 1 -f '{COLLATZ}'"));
    let mut notes = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    let first = [notes.next(), notes.next()].map(Option::unwrap_or_default);
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    Ran::from(child.wait_with_output().unwrap()).answers("UNKNOWN", 3).says("interrupted");
    assert!(first[0].contains("may never end") && first[1].starts_with("progress: "), "{first:?}");
}

//! `crosscheck` against shell scripts that behave as solvers should not.

use std::fs;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use tempfile::TempDir;

/// What a solver prints for `p & X p` at K = 1 in the `uf` encoding.
const TRUE_MODEL: &str = "echo 'sat\n((lasso true) (loop 1) ((p.p 0) true) ((p.p 1) true))'";
const FALSE_MODEL: &str = "echo 'sat\n((lasso false) (loop 0) ((p.p 0) true) ((p.p 1) false))'";
/// Starts a child and a grandchild, and lists them and itself in the file `pids`.
const FAMILY: &str = "sleep 600 & child=$!
sh -c 'sleep 600 & echo $$ $! > inner.new; mv inner.new inner; wait' &
until [ -e inner ]; do sleep 0.01; done
echo $$ $child $(cat inner) > pids.new; mv pids.new pids";

/// A folder in which the solver is the given script.
struct Scene(TempDir);

impl Scene {
    fn new(script: &str) -> Scene {
        let scene = Scene(TempDir::new().unwrap());
        fs::write(scene.0.path().join("solver"), script).unwrap();
        scene
    }

    fn cltlb(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cltlb"));
        command.current_dir(self.0.path());
        command
    }

    fn command(&self, bounds: &str, formula: &str) -> Command {
        let mut command = self.cltlb();
        command.args(["crosscheck", "--solver", "sh solver", "-k", bounds, "-f", formula]);
        command
    }

    /// The exit status and the output.
    fn crosscheck(&self, formula: &str, more: &[&str]) -> (i32, String) {
        outcome(self.command("1", formula).args(more))
    }

    fn read(&self, file: &str) -> Option<String> {
        fs::read_to_string(self.0.path().join(file)).ok()
    }

    #[track_caller]
    fn assert_no_process_is_left(&self) {
        for pid in self.read("pids").unwrap().split_whitespace() {
            assert!(eventually(|| !is_running(pid)), "{pid} is still running");
        }
    }
}

fn outcome(command: &mut Command) -> (i32, String) {
    let output = command.output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

/// A zombie has ended, and only waits for whoever adopted it.
fn is_running(pid: &str) -> bool {
    let state = match fs::read_to_string(format!("/proc/{pid}/stat")) {
        Ok(stat) => stat.rsplit_once(')').unwrap().1.to_owned(),
        Err(_) if cfg!(target_os = "linux") => String::new(),
        Err(_) => outcome(Command::new("ps").args(["-o", "stat=", "-p", pid])).1,
    };
    state.trim_start().chars().next().is_some_and(|state| state != 'Z')
}

fn eventually(condition: impl Fn() -> bool) -> bool {
    (0..3000).any(|_| {
        sleep(Duration::from_millis(10));
        condition()
    })
}

#[test]
fn an_honest_solver_agrees() {
    for (script, formula) in [(TRUE_MODEL, "p & X p"), ("echo unsat; exit 1", "p & !p")] {
        let scene = Scene::new(script);
        let (status, text) = scene.crosscheck(formula, &[]);
        assert!(status == 0 && text.starts_with("AGREE\n"), "{text}");
        assert_eq!(fs::read_dir(scene.0.path()).unwrap().count(), 1);
    }
}

#[test]
fn a_false_unsat_is_refuted_by_files_that_reproduce_it() {
    let scene = Scene::new("echo unsat");
    for folder in ["cltlb-disagreement-1", "cltlb-disagreement-2"] {
        let (status, text) = scene.crosscheck("real x; 0 < x & x < 1", &[]);
        assert!(status == 1 && text.starts_with("DISAGREE\n") && text.contains(folder), "{text}");
        assert!(text.contains("supports cltlb") && text.contains("UNSAT of sh solver is wrong"));
        assert_eq!(scene.read(&format!("{folder}/solver-1.out")).unwrap(), "unsat\n");
        assert!(scene.read(&format!("{folder}/query.smt2")).unwrap().contains("(check-sat)"));
        let eval =
            ["eval", &format!("{folder}/formula.cltl"), "--trace", &format!("{folder}/cltlb.json")];
        assert!(outcome(scene.cltlb().args(eval)).1.starts_with("TRUE\n"));
    }
}

#[test]
fn a_false_sat_or_a_false_model_disagrees() {
    for (script, formula, complaint) in [
        ("echo sat", "p & !p", "printed no model"),
        (TRUE_MODEL, "p & !p", "rejects its witness"),
        (FALSE_MODEL, "p & X p", "rejects its witness"),
        (&TRUE_MODEL.replace("loop 1", "loop 7"), "p & X p", "`loop` is 7"),
    ] {
        let (status, text) = Scene::new(script).crosscheck(formula, &[]);
        assert!(
            status == 1 && text.contains(complaint) && text.contains("supports cltlb"),
            "{text}"
        );
    }
}

#[test]
fn a_sweep_stops_at_the_first_disagreement() {
    let scene = Scene::new("echo unsat");
    let formula = "x = 0 & (X x = x + 1 U x = 3)";
    let (_, line) = outcome(scene.command("1..9", formula).args(["--json", "--save", "out"]));
    let json: Value = serde_json::from_str(&line).unwrap();
    let comparisons = json["comparisons"].as_array().unwrap();
    let verdicts: Vec<_> = comparisons.iter().map(|it| &it["verdict"]).collect();
    assert_eq!(verdicts, ["AGREE", "AGREE", "DISAGREE"]);
    assert_eq!((&json["bound"], &json["saved"]), (&3.into(), &"out/cltlb-disagreement-1".into()));
}

#[test]
fn each_failure_of_a_solver_is_named() {
    for (script, more, complaint) in [
        ("echo unknown", &[][..], "answered `unknown`"),
        ("echo '(error \"bad sort\")'; echo unsat", &[], "bad sort"),
        ("echo no licence >&2; exit 7", &[], "status 7, after printing `no licence`"),
        ("echo unsat; kill -KILL $$", &[], "crashed"),
        ("echo sat", &[], "printed no model"),
        ("echo 'sat\n((lasso 1))'", &[], "not the one asked for"),
        ("exec yes", &[], "printed too much"),
        ("sleep 600", &["--solver-timeout", "0.1"], "its time limit of 0.1 s was reached"),
        (TRUE_MODEL, &["--solver", "./absent"], "./absent could not be run: it was not found"),
    ] {
        let (status, text) = Scene::new(script).crosscheck("p & X p", more);
        assert!(status == 3 && text.starts_with("UNKNOWN\n") && text.contains(complaint), "{text}");
    }
}

#[test]
fn a_solver_may_read_standard_input() {
    let scene = Scene::new("[ $# = 1 ] && grep -q check-sat && echo unsat");
    let (_, text) =
        outcome(scene.cltlb().args(["crosscheck", "-k1", "-fp", "--solver", "sh solver -in"]));
    assert!(text.starts_with("DISAGREE\n"), "{text}");
    let readme = scene.read("cltlb-disagreement-1/README.txt").unwrap();
    assert!(readme.contains("sh solver -in < query.smt2"), "{readme}");
}

#[test]
fn the_command_goes_through_no_shell() {
    let scene = Scene::new("printf '%s,' \"$@\" >> arguments; echo unsat");
    scene.crosscheck("false", &["--solver", "sh solver 'a b' $HOME ; touch made"]);
    assert!(scene.read("arguments").unwrap().contains("a b,$HOME,;,touch,made,"));
    assert_eq!(scene.read("made"), None);
}

#[test]
fn a_solver_that_ends_takes_its_children_with_it() {
    let scene = Scene::new(&format!("{FAMILY}\necho unsat"));
    assert_eq!(scene.crosscheck("false", &[]).0, 0);
    scene.assert_no_process_is_left();
}

#[test]
fn a_signal_ends_a_hanging_solver_and_its_children() {
    // `timeout` moves its command to a process group of its own.
    let family = if cfg!(target_os = "linux") {
        FAMILY.replace("sh -c", "timeout 600 sh -c")
    } else {
        FAMILY.into()
    };
    for signal in [Signal::INT, Signal::TERM] {
        let scene = Scene::new(&format!("{family}\nwait"));
        let mut run = scene.command("1..3", "false").stdout(Stdio::null()).spawn().unwrap();
        assert!(eventually(|| scene.read("pids").is_some()));
        kill_process(Pid::from_child(&run), signal).unwrap();
        assert_eq!(run.wait().unwrap().code(), Some(3));
        scene.assert_no_process_is_left();
    }
}

#[test]
fn bad_bounds_and_commands_are_usage_errors() {
    let scene = Scene::new("echo unsat");
    for bounds in ["0", "0..2", "3..2", "1..", "x", "1..99999999999"] {
        assert_eq!(outcome(&mut scene.command(bounds, "false")).0, 2, "{bounds}");
    }
    for command in ["", "z3 'open"] {
        assert_eq!(scene.crosscheck("false", &["--solver", command]).0, 2, "{command}");
    }
}

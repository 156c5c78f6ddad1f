//! How each solver is called, and how its verdict is read.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use serde::Deserialize;

use crate::suite::{Case, Input};
use crate::{Result, process};

/// Writing an SMT script is not timed, but it must end.
const SCRIPT_TIME: Duration = Duration::from_secs(300);

pub enum Contestant {
    /// With this many threads.
    Cltlb(usize),
    Black(PathBuf),
    Aalta(PathBuf),
    /// A solver's command, and the encoding that it gets.
    Smt(Vec<String>, String),
}

pub enum Run {
    Solved {
        verdict: String,
        took: Duration,
        peak_bytes: Option<u64>,
    },
    /// Out of time, or an `UNKNOWN`.
    Unsolved,
    /// It ended in time with no verdict: a crash, or an input that it refused.
    Failed,
    /// The case is not of a kind that it takes.
    Skipped,
}

impl Run {
    pub fn verdict(&self) -> Option<&str> {
        match self {
            Run::Solved { verdict, .. } => Some(verdict),
            _ => None,
        }
    }

    pub fn seconds(&self) -> Option<f64> {
        match self {
            Run::Solved { took, .. } => Some(took.as_secs_f64()),
            _ => None,
        }
    }
}

impl Contestant {
    pub fn name(&self) -> String {
        match self {
            Contestant::Cltlb(1) => "cltlb, 1 thread".to_owned(),
            Contestant::Cltlb(threads) => format!("cltlb, {threads} threads"),
            Contestant::Black(_) => "BLACK".to_owned(),
            Contestant::Aalta(_) => "Aalta".to_owned(),
            Contestant::Smt(command, encoding) => {
                let program = Path::new(&command[0]).file_name().unwrap_or_default();
                format!("{}, {encoding}", program.to_string_lossy())
            }
        }
    }

    pub fn run(&self, case: &Case, cltlb: &Path, timeout: Duration) -> Result<Run> {
        let is_sat = case.args[0] == "sat";
        match (self, &case.input) {
            (Contestant::Cltlb(threads), _) => ours(case, cltlb, *threads, timeout),
            (Contestant::Black(program), Input::File(file)) if is_sat && !case.has("-k") => {
                let mut command = Command::new(program);
                command.arg("solve").args(case.has("--finite").then_some("--finite"));
                if let Some(domain) = case.value_of("--domain") {
                    command.args(["-d", if domain == "real" { "Real" } else { "Int" }]);
                }
                peer(command.arg(file), "", timeout)
            }
            (Contestant::Aalta(program), Input::File(file)) if case.args == ["sat"] => {
                // It reads one line, knows only `->` and `<->`, and takes a past operator for a name.
                let line = std::fs::read_to_string(file)?.replace(['\r', '\n'], " ") + "\n";
                let mut words = line.split(|c: char| !c.is_alphanumeric() && c != '_');
                if words.any(|word| ["Y", "Z", "O", "H", "S", "T"].contains(&word)) {
                    return Ok(Run::Skipped);
                }
                peer(&mut Command::new(program), &line.replace("=>", "->"), timeout)
            }
            (Contestant::Smt(solver, encoding), _) if is_sat && case.has("--bounded") => {
                let folder = tempfile::tempdir()?;
                let script = folder.path().join("case.smt2");
                write_script(case, cltlb, encoding, &script)?;
                peer(Command::new(&solver[0]).args(&solver[1..]).arg(script), "", timeout)
            }
            _ => Ok(Run::Skipped),
        }
    }
}

fn ours(case: &Case, cltlb: &Path, threads: usize, timeout: Duration) -> Result<Run> {
    #[derive(Deserialize)]
    struct Line {
        verdict: String,
        stats: Stats,
    }
    #[derive(Deserialize)]
    struct Stats {
        peak_memory_bytes: Option<u64>,
    }
    let mut command = Command::new(cltlb);
    command.args(&case.args).args(["--json", "--stats", "--threads", &threads.to_string()]);
    let Some(finished) = process::run(command.args(case.input_args()), "", timeout)? else {
        return Ok(Run::Unsolved);
    };
    Ok(match serde_json::from_str(&finished.stdout) {
        Ok(Line { verdict, .. }) if verdict == "UNKNOWN" => Run::Unsolved,
        Ok(Line { verdict, stats }) => {
            Run::Solved { verdict, took: finished.took, peak_bytes: stats.peak_memory_bytes }
        }
        Err(_) => Run::Failed,
    })
}

fn peer(command: &mut Command, stdin: &str, timeout: Duration) -> Result<Run> {
    let Some(finished) = process::run(command, stdin, timeout)? else { return Ok(Run::Unsolved) };
    let mut lines = finished.stdout.lines().map(|line| line.trim().to_uppercase());
    Ok(match lines.find(|line| ["SAT", "UNSAT", "UNKNOWN"].contains(&line.as_str())) {
        Some(verdict) if verdict == "UNKNOWN" => Run::Unsolved,
        Some(verdict) => Run::Solved { verdict, took: finished.took, peak_bytes: None },
        None => Run::Failed,
    })
}

fn write_script(case: &Case, cltlb: &Path, encoding: &str, script: &Path) -> Result<()> {
    let mut command = Command::new(cltlb);
    command.args(["smt", "--encoding", encoding, "-o"]).arg(script);
    command.args(case.args[1..].iter().filter(|word| *word != "--bounded"));
    process::run(command.args(case.input_args()), "", SCRIPT_TIME)?;
    if !script.exists() {
        return Err(format!("no script came of {command:?}").into());
    }
    Ok(())
}

//! An outside SMT solver, and one run of it on a script.
//!
//! Its input and output are files and not pipes, so neither side can block the other, and a child
//! that outlives it holds nothing that is waited for.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};
use std::{fmt, thread};

use tempfile::NamedTempFile;

use super::process::Process;
use super::reply::{Reply, quoted};

/// What a solver may print beyond twice the size of its script.
const SPARE_OUTPUT_BYTES: u64 = 64 << 20;
const LONGEST_NAP: Duration = Duration::from_millis(20);

/// The command line of an SMT solver. No shell is involved in running it.
///
/// The path of the script is added as the last argument, unless one of the arguments is `-` or
/// `-in`. The script is the solver's standard input as well.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Solver {
    program: OsString,
    arguments: Vec<OsString>,
    timeout: Option<Duration>,
}

/// What came of running a solver.
pub(crate) struct Run {
    pub reply: Reply,
    /// Its standard output, then its standard error.
    pub transcript: String,
}

impl Solver {
    /// A program by its path or its name on `PATH`, such as `z3`, `cvc5` or `yices-smt2`.
    pub fn new(program: impl Into<OsString>) -> Solver {
        Solver { program: program.into(), arguments: Vec::new(), timeout: None }
    }

    /// Splits a command into words at spaces, minding quotes and backslashes and expanding
    /// nothing. `None` if there is no word or a quote is left open.
    pub fn parse(command: &str) -> Option<Solver> {
        let mut words = shlex::split(command)?.into_iter();
        let solver = Solver::new(words.next()?);
        Some(words.fold(solver, Solver::argument))
    }

    /// Adds an argument.
    pub fn argument(mut self, argument: impl Into<OsString>) -> Solver {
        self.arguments.push(argument.into());
        self
    }

    /// Ends each run of this solver after so long, without ending the whole cross-check.
    pub fn timeout(self, timeout: Duration) -> Solver {
        Solver { timeout: Some(timeout), ..self }
    }

    /// Runs the solver until it ends or `stop` gives a cause. No process is left afterwards.
    pub(crate) fn run(&self, script: &str, stop: &dyn Fn() -> Option<String>) -> Run {
        self.try_run(script, stop).unwrap_or_else(|error| Run {
            reply: Reply::Failed(format!("could not be run: {error}")),
            transcript: String::new(),
        })
    }

    /// The same solver, set to answer several queries where it needs to be told.
    pub(crate) fn incremental(&self) -> Solver {
        let name = Path::new(&self.program).file_stem().and_then(OsStr::to_str);
        let mut solver = self.clone();
        if matches!(name, Some("cvc5" | "yices-smt2"))
            && !self.arguments.iter().any(|argument| argument == "--incremental")
        {
            solver.arguments.insert(0, "--incremental".into());
        }
        solver
    }

    fn try_run(&self, script: &str, stop: &dyn Fn() -> Option<String>) -> io::Result<Run> {
        let mut input = tempfile::Builder::new().prefix("cltlb-").suffix(".smt2").tempfile()?;
        input.write_all(script.as_bytes())?;
        let outputs = [NamedTempFile::new()?, NamedTempFile::new()?];
        let mut command = self.command(input.path());
        command.stdin(input.reopen()?).stdout(outputs[0].reopen()?).stderr(outputs[1].reopen()?);
        let process = Process::spawn(&mut command).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => {
                io::Error::other("it was not found; install it or give its path")
            }
            _ => error,
        })?;
        let most = SPARE_OUTPUT_BYTES + 2 * script.len() as u64;
        let flooded = || {
            let size = |file: &NamedTempFile| file.as_file().metadata().map_or(0, |it| it.len());
            outputs.iter().any(|file| size(file) > most).then(|| "it printed too much".to_owned())
        };
        let ending = self.wait(process, &|| stop().or_else(flooded))?;
        let [stdout, stderr] = outputs.each_ref().map(|file| text_of(file.as_file(), most));
        let (stdout, stderr) = (stdout?, stderr?);
        let reply = match ending {
            Ok(status) => conclude(status, &stdout, &stderr),
            Err(cause) => Reply::Failed(format!("was stopped before it answered: {cause}")),
        };
        Ok(Run { reply, transcript: stdout + &stderr })
    }

    fn command(&self, script: &Path) -> Command {
        let mut command = Command::new(&self.program);
        let name = Path::new(&self.program).file_stem().and_then(OsStr::to_str);
        // Yices reads nothing else, but these two would take standard input for another language.
        match name {
            Some("z3") => command.arg("-smt2"),
            Some("cvc5") => command.arg("--lang=smt2"),
            _ => &mut command,
        };
        command.args(&self.arguments);
        if !self.reads_standard_input() {
            command.arg(script);
        }
        command
    }

    /// A line for a shell that runs the solver on the file `script`.
    pub(crate) fn line_for(&self, script: &str) -> String {
        format!("{self} {}{script}", if self.reads_standard_input() { "< " } else { "" })
    }

    fn reads_standard_input(&self) -> bool {
        self.arguments.iter().any(|argument| argument == "-" || argument == "-in")
    }

    fn wait(
        &self,
        mut process: Process,
        stop: &dyn Fn() -> Option<String>,
    ) -> io::Result<Result<ExitStatus, String>> {
        let started = Instant::now();
        loop {
            if let Some(status) = process.status()? {
                return Ok(Ok(status));
            }
            let late = self.timeout.filter(|&timeout| started.elapsed() >= timeout);
            let late = late
                .map(|limit| format!("its time limit of {} s was reached", limit.as_secs_f64()));
            if let Some(cause) = late.or_else(stop) {
                return Ok(Err(cause));
            }
            thread::sleep((started.elapsed() / 8).clamp(Duration::from_millis(1), LONGEST_NAP));
        }
    }
}

fn text_of(file: &File, most: u64) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.take(most).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// The exit code says little, since solvers fail on the request for values that follows `unsat`.
fn conclude(status: ExitStatus, stdout: &str, stderr: &str) -> Reply {
    let ended = match (status.code(), Reply::read(stdout)) {
        (Some(_), Some(reply)) => return reply,
        (Some(code), None) => format!("gave no verdict and exited with status {code}"),
        (None, _) => format!("crashed ({status})"),
    };
    Reply::Failed(match [stderr, stdout].into_iter().find(|text| !text.trim().is_empty()) {
        Some(text) => format!("{ended}, after printing {}", quoted(text)),
        None => ended,
    })
}

/// Writes the command line, quoted so that [`Solver::parse`] reads it back.
impl fmt::Display for Solver {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = [&self.program].into_iter().chain(&self.arguments);
        let words: Vec<_> = words.map(|word| word.to_string_lossy()).collect();
        let joined = shlex::try_join(words.iter().map(AsRef::as_ref));
        out.pad(&joined.unwrap_or_else(|_| words.join(" ")))
    }
}

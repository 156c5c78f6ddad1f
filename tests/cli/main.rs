//! The command, as a user runs it.

mod construction;
mod evaluation;
mod failures;
mod formats;
mod formulas;
#[cfg(unix)]
mod limits;
mod models;
mod notations;
mod proofs;
mod systems;

use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// The command with the arguments of `line`, which is split as a shell would, run in `fixtures/`.
fn command(line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cltlb"));
    command.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures"));
    command.args(shlex::split(line).expect("quotes are closed"));
    command
}

#[derive(Debug)]
struct Ran {
    status: i32,
    stdout: String,
    stderr: String,
}

fn run(line: &str) -> Ran {
    run_with(line, "")
}

fn run_with(line: &str, stdin: impl Into<Vec<u8>>) -> Ran {
    Ran::from(assert_cmd::Command::from_std(command(line)).write_stdin(stdin).output().unwrap())
}

impl From<std::process::Output> for Ran {
    fn from(output: std::process::Output) -> Ran {
        Ran {
            status: output.status.code().expect("no signal ends it"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Ran {
    #[track_caller]
    fn answers(&self, verdict: &str, status: i32) -> &Ran {
        assert_eq!((self.stdout.lines().next(), self.status), (Some(verdict), status), "{self:?}");
        self
    }

    /// Stdout has these words, wherever its lines are broken.
    #[track_caller]
    fn says(&self, words: &str) -> &Ran {
        assert!(self.stdout.replace('\n', " ").contains(words), "{self:?}");
        self
    }

    #[track_caller]
    fn tells(&self, words: &str) -> &Ran {
        assert!(self.stderr.contains(words), "{self:?}");
        self
    }

    #[track_caller]
    fn refuses(&self, words: &str) {
        assert_eq!((self.status, self.stdout.as_str()), (2, ""), "{self:?}");
        self.tells(words);
    }

    #[track_caller]
    fn json(&self) -> Value {
        assert_eq!(self.stdout.lines().count(), 1, "{self:?}");
        serde_json::from_str(&self.stdout).unwrap()
    }
}

/// A folder of files that is removed afterwards.
struct Scratch(tempfile::TempDir);

impl Scratch {
    fn new() -> Scratch {
        Scratch(tempfile::tempdir().unwrap())
    }

    /// The path of `name`, quoted for a command line.
    fn path(&self, name: &str) -> String {
        format!("'{}'", self.0.path().join(name).display())
    }

    fn write(&self, name: &str, content: &str) -> String {
        std::fs::write(self.0.path().join(name), content).unwrap();
        self.path(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn file_count(&self) -> usize {
        std::fs::read_dir(self.0.path()).unwrap().count()
    }
}

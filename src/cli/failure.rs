//! Errors, and the exit status.

use std::fmt::Display;
use std::io::{IsTerminal, Write};

use cltlb::Error;

/// How a command ended. Of several inputs, the one latest in this order sets the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success,
    Unknown,
    /// `FALSE`, `DISAGREE` or a missed `--expect`.
    Negative,
    BadInput,
    /// A fault of the program itself.
    Crashed,
}

impl Status {
    /// Ends the process at once: no search is awaited and nothing is freed.
    pub fn exit(self) -> ! {
        std::process::exit(match self {
            Status::Success => 0,
            Status::Negative => 1,
            Status::BadInput => 2,
            Status::Unknown => 3,
            Status::Crashed => 101,
        })
    }
}

/// Why an input, or the whole command line, got no answer.
#[derive(Clone, Debug)]
pub struct Failure {
    /// One line, for JSON and for lists of inputs.
    pub message: String,
    /// The line and column of a syntax error.
    pub position: Option<(usize, usize)>,
    /// What stderr shows instead of the message, such as a source line with a caret.
    rendering: Option<String>,
}

impl Failure {
    pub fn new(message: impl Display) -> Failure {
        Failure { message: message.to_string(), position: None, rendering: None }
    }

    /// An error in the content of the input called `name`.
    pub fn within(name: &str, error: Error) -> Failure {
        match error {
            Error::Syntax(error) => Failure {
                message: format!("{name}: {error}"),
                position: Some((error.line(), error.column())),
                rendering: Some(error.render(name, wants_color())),
            },
            error => Failure::new(format!("{name}: {}", Failure::from(error).message)),
        }
    }

    /// The text for stderr, without a final newline.
    pub fn rendered(&self) -> String {
        self.rendering.clone().unwrap_or_else(|| format!("error: {}", self.message))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        match error {
            Error::FutureTarget => Failure::new(format!(
                "{error}; to ask for a run that satisfies it, use `cltlb check --exists`"
            )),
            error => Failure::new(error),
        }
    }
}

fn wants_color() -> bool {
    let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    std::io::stderr().is_terminal() && !refused && !is_dumb
}

/// Writes a line to stderr. Unlike `eprintln!`, it does not panic when stderr is closed.
pub fn tell(line: impl Display) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

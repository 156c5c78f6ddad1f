//! Errors, and the exit status.

use std::fmt::Display;
use std::io::{IsTerminal, Write};

use cltlb::Error;
use serde::Serialize;

/// How a command ended. Of several inputs, the one latest in this order sets the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success,
    Unknown,
    /// `FALSE`, `DISAGREE`, `FLAWED` or a missed `--expect`.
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

/// Why an input, or the whole command line, got no answer. It serializes as its JSON object.
#[derive(Clone, Debug, Serialize)]
pub struct Failure {
    #[serde(rename = "error")]
    pub message: String,
    #[serde(flatten)]
    position: Option<Position>,
    /// What stderr shows instead of the message, such as a source line with a caret.
    #[serde(skip)]
    rendering: Option<String>,
}

#[derive(Clone, Copy, Debug, Serialize)]
struct Position {
    line: usize,
    column: usize,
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
                position: Some(Position { line: error.line(), column: error.column() }),
                rendering: Some(error.render(name, wants_color())),
            },
            error => Failure::new(format!("{name}: {}", Failure::from(error).message)),
        }
    }

    /// A command line that clap refused.
    pub fn of_usage(error: &clap::Error) -> Failure {
        let plain = error.render().to_string();
        let words = plain.split("\n\n").next().unwrap_or_default().split_whitespace();
        let message = words.skip_while(|word| *word == "error:").collect::<Vec<_>>().join(" ");
        Failure { rendering: Some(plain.trim_end().to_owned()), ..Failure::new(message) }
    }

    /// The text for stderr, without a final newline.
    pub fn rendered(&self) -> String {
        self.rendering.clone().unwrap_or_else(|| format!("error: {}", self.message))
    }

    /// Reports a failure of the whole command: on stderr, and with `json` on stdout too.
    pub fn report(&self, json: bool) -> Status {
        tell(self.rendered());
        if json && let Ok(line) = serde_json::to_string(self) {
            let _ = writeln!(std::io::stdout(), "{line}");
        }
        Status::BadInput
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

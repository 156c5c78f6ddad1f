//! What the engine tells the page.

use cltlb::{Answer, Audit, Error};
use serde::Serialize;

/// The page scrolls sideways, so only a very long witness is cut.
const TABLE_WIDTH: usize = 2000;
/// An audit is prose, which should fit beside the input.
const AUDIT_WIDTH: usize = 70;

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Reply<'a> {
    Answer {
        name: Option<&'a str>,
        verdict: &'static str,
        meaning: String,
        waveform: Option<String>,
        /// The rest of the command's report.
        details: String,
    },
    Note {
        text: &'a str,
    },
    /// The invariants and rankings of a proof.
    Why {
        html: String,
    },
    Walk {
        html: String,
    },
    Failure {
        message: String,
        help: Option<String>,
        place: Option<Place>,
    },
}

pub type Failure = Box<Reply<'static>>;

#[derive(Serialize)]
pub struct Place {
    /// The text area that has the fault.
    field: &'static str,
    line: usize,
    column: usize,
    width: usize,
}

impl<'a> Reply<'a> {
    pub fn answer(answer: &'a Answer) -> Reply<'a> {
        Reply::Answer {
            name: answer.property(),
            verdict: answer.verdict().name(),
            meaning: answer.meaning(),
            waveform: answer.witness_svg(),
            details: after_meaning(&answer.report(TABLE_WIDTH)),
        }
    }

    pub fn audit(audit: &Audit) -> Reply<'a> {
        Reply::Answer {
            name: None,
            verdict: audit.verdict().name(),
            meaning: audit.meaning(),
            waveform: None,
            details: after_meaning(&audit.report(AUDIT_WIDTH)),
        }
    }

    pub fn failure(message: impl ToString) -> Failure {
        Box::new(Reply::Failure { message: message.to_string(), help: None, place: None })
    }

    pub fn failure_in(field: &'static str, error: Error) -> Failure {
        let Error::Syntax(error) = error else { return Reply::failure(error) };
        let place =
            Place { field, line: error.line(), column: error.column(), width: error.width() };
        Box::new(Reply::Failure {
            message: error.message().to_owned(),
            help: error.help().map(str::to_owned),
            place: Some(place),
        })
    }
}

fn after_meaning(report: &str) -> String {
    report.split_once("\n\n").map_or("", |(_, rest)| rest).to_owned()
}

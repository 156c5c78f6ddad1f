//! The parsers are tested through the printer, whose parentheses show how a text was grouped.

mod encodings;
mod errors;
mod families;
mod formulas;
mod limits;
mod models;
mod names;
mod printing;
mod zot;

use super::*;

fn parsed(text: &str, syntax: Syntax) -> Parsed {
    parse_specification(text, syntax, Domain::Int).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn shown(parsed: &Parsed) -> String {
    show(&parsed.specification.formulas, parsed.specification.root)
}

#[track_caller]
fn assert_read_as(syntax: Syntax, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(shown(&parsed(text, syntax)), *expected, "{text}");
    }
}

#[track_caller]
fn refusal(text: &str, syntax: Syntax) -> SyntaxError {
    match parse_specification(text, syntax, Domain::Int) {
        Ok(parsed) => panic!("{text} was read as {}", shown(&parsed)),
        Err(error) => error,
    }
}

/// Each case has `§` where its error points, and a part of that error's text.
#[track_caller]
fn assert_refused(read: impl Fn(&str) -> SyntaxError, cases: &[(&str, &str)]) {
    for (marked, expected) in cases {
        let error = read(&marked.replace('§', ""));
        let place = error::position(marked, marked.find('§').unwrap());
        assert_eq!((error.line(), error.column()), place, "{marked}: {error}");
        assert!(error.to_string().contains(expected), "{marked}: {error}");
    }
}

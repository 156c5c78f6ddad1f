//! The parsers are tested through the printer, whose parentheses show how a text was grouped.

mod formulas;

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

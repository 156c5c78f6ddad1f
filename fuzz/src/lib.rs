//! What must hold of every input, beyond the absence of panics.

use cltlb::{Encoding, Error, Formula, Parser, Syntax};

/// Printed formulas longer than this are not read again, to keep the fuzzer fast.
const MAX_REREAD_BYTES: usize = 20_000;

/// Reads the bytes as a formula file and checks the outcome.
pub fn read_formula(bytes: &[u8], syntax: Syntax) {
    check_reading(Parser::new().syntax(syntax).formula(bytes));
}

/// Reads the bytes as a model that states its own properties, and checks the outcome.
pub fn read_system(bytes: &[u8], syntax: Syntax) {
    match Parser::new().syntax(syntax).model(bytes) {
        Ok(model) => {
            // The SMT encoding walks every formula and term that the reader made.
            let formulas = model.properties().take(3).map(|property| property.satisfying_runs());
            formulas
                .chain([model.runs()])
                .for_each(|formula| drop(formula.smt(1, Encoding::Unrolled)));
            assert!(model.property("true").is_ok());
        }
        Err(error) => check_error(&error),
    }
}

/// A formula prints as text that reads again without notes. An error is safe to show.
pub fn check_reading(outcome: Result<Formula, Error>) {
    match outcome {
        Ok(formula) => {
            formula.notes().iter().for_each(|note| check_printable(note));
            let text = formula.to_string();
            if text.len() <= MAX_REREAD_BYTES {
                check_printable(&text);
                let again = Formula::parse(&text).unwrap_or_else(|error| panic!("{text}: {error}"));
                assert!(again.notes().is_empty(), "{text}: {:?}", again.notes());
            }
        }
        Err(error) => check_error(&error),
    }
}

/// An error has no control characters, and its rendering names its position.
pub fn check_error(error: &Error) {
    check_printable(&error.to_string());
    if let Error::Syntax(error) = error {
        let rendered = error.render("input", false);
        check_printable(&rendered);
        let position = format!("input:{}:{}\n", error.line(), error.column());
        assert!(rendered.contains(&position) || !rendered.contains('^'), "{rendered}");
    }
}

fn check_printable(text: &str) {
    assert!(!text.contains(|next: char| next.is_control() && next != '\n'), "{text:?}");
}

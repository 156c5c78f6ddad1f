//! SMV, VMT and audits, through the library.

mod audit;
mod explicit;
mod smv;
mod vmt;

use cltlb::{Error, Model, Options, Parser, Syntax, Verdict};

fn options() -> Options {
    Options::new().threads(1)
}

#[track_caller]
fn model(text: &str) -> Model {
    Model::parse(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// A `+` for each property that holds and a `-` for each that fails. Counterexamples are evaluated.
#[track_caller]
fn verdicts(text: &str) -> String {
    let model = model(text);
    let answers = model.check_all(&options(), |_| {}).unwrap();
    let mut signs = String::new();
    for (answer, property) in answers.iter().zip(model.properties()) {
        assert_ne!(answer.verdict(), Verdict::Unknown, "{text}: {answer}");
        signs.push(if answer.verdict() == Verdict::Holds { '+' } else { '-' });
        if let Some(trace) = answer.trace() {
            assert_eq!(property.eval(&trace, &options()).unwrap().verdict(), Verdict::False);
        }
    }
    signs
}

/// Each case follows `prefix`, has `§` where its error points, and a part of that error's text.
#[track_caller]
fn assert_refused(syntax: Syntax, prefix: &str, cases: &[(&str, &str)]) {
    for (marked, expected) in cases {
        let text = format!("{prefix}\n{}", marked.replace('§', ""));
        let Err(Error::Syntax(error)) = Parser::new().syntax(syntax).model(text) else {
            panic!("{marked} was read");
        };
        assert!(error.to_string().contains(expected), "{marked}: {error}");
        if let Some(offset) = marked.find('§') {
            assert_eq!((error.line(), error.column()), (2, offset + 1), "{marked}: {error}");
        }
    }
}

//! Zot's files get the verdicts of Zot's plugins.

mod clocks;
mod plugins;
mod random;

use cltlb::{Answer, Formula, Options, Parser, Question, Syntax, Verdict};

/// The variables x and y of `sort`, and the names x, y, a and b for them and two propositions.
fn model(sort: &str, call: &str) -> Formula {
    let text = format!(
        "(define-tvar x *{sort}*) (define-tvar y *{sort}*) (defvar x (-V- x)) (defvar y (-V- y))
         (defvar a (-P- a)) (defvar b (-P- b)) {call}"
    );
    Parser::new().syntax(Syntax::Zot).formula(text).unwrap_or_else(|error| panic!("{error}"))
}

fn answer(formula: &Formula) -> Answer {
    let bound = formula.bound().unwrap();
    formula.sat(&Options::new().threads(1).question(Question::Bounded { bound })).unwrap()
}

#[track_caller]
fn assert_verdicts(sort: &str, cases: &[(Verdict, &str)]) {
    for (expected, call) in cases {
        assert_eq!(answer(&model(sort, call)).verdict(), *expected, "{call}");
    }
}

//! A formula, and the questions that are asked of one.

use std::fmt;
use std::str::FromStr;

use super::proof::answered;
use super::{Answer, Asked, Error, Options, Parser};
use crate::decide::{self, Outcome, Settings};
use crate::logic::{FormulaId, Formulas, Question, Specification, Statement};
use crate::syntax::{self, Syntax};

/// A formula: the conjunction of the statements of a file, or the result of a
/// [`Builder`](crate::Builder).
///
/// Any depth of nesting is safe to clone, print and drop.
#[derive(Clone, Debug)]
pub struct Formula {
    pub(crate) specification: Specification,
    pub(super) notes: Vec<String>,
    pub(super) bound: Option<usize>,
    pub(super) syntax: Syntax,
}

impl Formula {
    /// Reads the native syntax, with undeclared variables as integers. [`Parser`] has the other
    /// choices.
    pub fn parse(text: &str) -> Result<Formula, Error> {
        Parser::new().formula(text)
    }

    /// A formula of one unnamed statement.
    pub(crate) fn from_root(formulas: Formulas, formula: FormulaId) -> Formula {
        let statements = vec![Statement { name: None, line: None, formula }];
        Formula::new(Specification::new(formulas, statements))
    }

    pub(super) fn new(specification: Specification) -> Formula {
        Formula { specification, notes: Vec::new(), bound: None, syntax: Syntax::Native }
    }

    /// Refuses bounded operators that are too long to be written out.
    pub(super) fn check_windows(&self) -> Result<(), Error> {
        self.specification
            .formulas
            .chains_fit(self.specification.root)
            .or(Err(Error::WindowsTooLong))
    }

    /// The parser's remarks on text that a reader might take differently.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// A remark, if the tool whose notation it is in would ask another question than this one.
    pub fn note_on(&self, question: Question) -> Option<&'static str> {
        let has_terms = self.specification.formulas.symbols.vars().next().is_some();
        (self.syntax == Syntax::Black && has_terms && question != Question::Finite).then_some(
            "BLACK takes any formula with terms over finite traces; `--finite` asks that question",
        )
    }

    /// The bound that the file itself asks for, as Zot's files do. No question uses it unasked.
    pub fn bound(&self) -> Option<usize> {
        self.bound
    }

    /// Is there a trace that satisfies the formula? Answers `Sat` with a witness, `Unsat` or
    /// `Unknown`.
    pub fn sat(&self, options: &Options) -> Result<Answer, Error> {
        let Specification { formulas, root, .. } = &self.specification;
        Ok(search(formulas, *root, options.checked_question()?, Asked::Sat, &options.start()))
    }

    /// Is there no trace that satisfies the formula's negation? Answers `Valid`, `Invalid` with a
    /// counterexample, or `Unknown`.
    ///
    /// With [`Question::Partial`], `Valid` holds of all infinite traces, but a counterexample need
    /// not extend to one. With [`Question::Bounded`], neither verdict carries over.
    pub fn valid(&self, options: &Options) -> Result<Answer, Error> {
        let (question, settings) = (options.checked_question()?, options.start());
        let mut formulas = self.specification.formulas.clone();
        let negation = formulas.not(self.specification.root);
        Ok(search(&formulas, negation, question, Asked::Valid, &settings))
    }
}

/// Looks for a trace that satisfies `root`, and words the outcome as `asked` needs it.
pub(super) fn search(
    formulas: &Formulas,
    root: FormulaId,
    question: Question,
    asked: fn(Question) -> Asked,
    settings: &Settings,
) -> Answer {
    // Setting up a large search takes a while, and reading may have used up a limit already.
    let outcome = match settings.limits.reached() {
        Some(stop) => Outcome::Unknown(stop.into()),
        None => decide::satisfiable(formulas, root, question, settings),
    };
    answered(asked(question), outcome, formulas, root, settings).with_progress(&settings.progress)
}

impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Formula, Error> {
        Formula::parse(text)
    }
}

/// Writes the formula in the native syntax, without declarations. Shared parts are written out
/// each time, so the text is cut off with `…` where it would be too long to read again.
impl fmt::Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Specification { formulas, root, .. } = &self.specification;
        out.write_str(&syntax::show_brief(formulas, *root, syntax::MAX_INPUT_BYTES))
    }
}

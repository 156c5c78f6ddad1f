//! The page's form, as calls of the library.

use std::collections::BTreeSet;
use std::time::Duration;

use cltlb::{Answer, Audit, AuditOptions, Error, Explanation, Model, Options, Parser, Property};
use cltlb::{Question, Syntax, Tail};
use serde::Deserialize;

use crate::post;
use crate::reply::{Failure, Reply};

/// The walk is an extra, and must not keep a page busy that has its verdict.
const WALK_TIME: Duration = Duration::from_secs(20);

#[derive(Deserialize)]
pub struct Request {
    input: String,
    /// The extension that a file of this text would have.
    notation: String,
    command: Command,
    property: String,
    question: QuestionName,
    k: usize,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Command {
    Sat,
    Valid,
    Core,
    Check,
    Exists,
    Reach,
    Audit,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum QuestionName {
    Infinite,
    Partial,
    Bounded,
    Finite,
}

impl Request {
    /// Posts the notes, the verdicts and the walk, in that order.
    pub fn answer(&self) -> Result<(), Failure> {
        let syntax = Syntax::for_path(format!("input.{}", self.notation));
        let parser = Parser::new().syntax(syntax);
        if syntax.is_for_models() { self.ask_model(&parser) } else { self.ask_formula(&parser) }
    }

    fn ask_formula(&self, parser: &Parser) -> Result<(), Failure> {
        let formula = parser.formula(&self.input).map_err(|it| Reply::failure_in("input", it))?;
        post_notes(formula.notes());
        post_notes(formula.note_on(self.question()).as_slice());
        let options = &self.options();
        match self.command {
            Command::Valid => return post_answer(formula.valid(options)),
            Command::Audit => return post_audit(formula.audit(&AuditOptions::new(), options)),
            Command::Core => post_answer(formula.core(options))?,
            _ => self.post_with_reasons(formula.sat(options), |options| formula.why(options))?,
        }
        self.post_walk(|options| formula.explain(self.k, options));
        Ok(())
    }

    fn ask_model(&self, parser: &Parser) -> Result<(), Failure> {
        let model = parser.model(&self.input).map_err(|it| Reply::failure_in("input", it))?;
        post_notes(model.notes());
        match self.command {
            _ if !self.property.trim().is_empty() => {}
            Command::Audit => {
                return post_audit(model.audit(&AuditOptions::new(), &self.options()));
            }
            Command::Check if model.property_names().next().is_some() => {
                return self.check_own_properties(&model);
            }
            _ => return Err(Reply::failure("type a property or target below the model")),
        }
        let property = parser.property(&model, &self.property);
        self.ask_property(&property.map_err(|it| Reply::failure_in("property", it))?)
    }

    fn check_own_properties(&self, model: &Model) -> Result<(), Failure> {
        let answers = model.check_all(&self.options(), |answer| post(&Reply::answer(answer)));
        let answers = answers.map_err(Reply::failure)?;
        for unknown in answers.iter().filter(|answer| answer.reason().is_some()) {
            post(&Reply::answer(unknown));
        }
        post_notes(answers.iter().flat_map(Answer::warnings).collect::<BTreeSet<_>>());
        post_notes(model.skipped().map(|(name, line)| {
            format!("line {line}: {name} is skipped, since only LTL and invariants are checked")
        }));
        Ok(())
    }

    fn ask_property(&self, property: &Property) -> Result<(), Failure> {
        post_notes(property.notes());
        let options = &self.options();
        match self.command {
            Command::Audit => post_audit(property.audit(&AuditOptions::new(), options))?,
            Command::Reach => post_answer(property.reach(self.question().bound(), options))?,
            Command::Exists => {
                self.post_with_reasons(property.check_exists(options), |it| {
                    property.why_exists(it)
                })?;
                self.post_walk(|options| property.explain_exists(self.k, options));
            }
            _ => {
                self.post_with_reasons(property.check(options), |options| property.why(options))?;
                self.post_walk(|options| property.explain(self.k, options));
            }
        }
        Ok(())
    }

    fn question(&self) -> Question {
        match self.question {
            QuestionName::Infinite => Question::Infinite,
            QuestionName::Partial => Question::Partial { bound: self.k, tail: Tail::Consistent },
            QuestionName::Bounded => Question::Bounded { bound: self.k },
            QuestionName::Finite => Question::Finite,
        }
    }

    fn options(&self) -> Options {
        Options::new().threads(1).question(self.question())
    }

    /// A witness speaks for itself, and with a bound the walk gives the reasons.
    fn post_with_reasons(
        &self,
        answer: Result<Answer, Error>,
        why: impl FnOnce(&Options) -> Result<Explanation, Error>,
    ) -> Result<(), Failure> {
        let is_refuted =
            answer.as_ref().is_ok_and(|it| it.witness().is_none() && it.reason().is_none());
        post_answer(answer)?;
        if is_refuted && self.question().bound().is_none() {
            match why(&self.options().timeout(WALK_TIME)) {
                Ok(why) if why.answer().reason().is_none() => {
                    post(&Reply::Why { html: why.to_html() })
                }
                _ => post_notes(["no proof was found in time to show"]),
            }
        }
        Ok(())
    }

    fn post_walk(&self, explain: impl FnOnce(&Options) -> Result<Explanation, Error>) {
        if matches!(self.question, QuestionName::Bounded | QuestionName::Finite) {
            return;
        }
        match explain(&self.options().timeout(WALK_TIME)) {
            Ok(walk) if walk.answer().reason().is_none() => {
                post(&Reply::Walk { html: walk.to_html() });
            }
            Ok(_) => post_notes(["the walk took too long; try a smaller K"]),
            Err(error) => post_notes([format!("there is no walk: {error}")]),
        }
    }
}

fn post_notes(notes: impl IntoIterator<Item: AsRef<str>>) {
    for note in notes {
        post(&Reply::Note { text: note.as_ref() });
    }
}

fn post_answer(answer: Result<Answer, Error>) -> Result<(), Failure> {
    let answer = answer.map_err(Reply::failure)?;
    post(&Reply::answer(&answer));
    post_notes(answer.warnings());
    Ok(())
}

fn post_audit(audit: Result<Audit, Error>) -> Result<(), Failure> {
    post(&Reply::audit(&audit.map_err(Reply::failure)?));
    Ok(())
}

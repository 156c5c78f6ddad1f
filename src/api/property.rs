//! A formula about a model, and the questions that are asked of the two together.

use std::collections::BTreeSet;
use std::time::Duration;

use super::answer::Route;
use super::formula::search;
use super::options::check_bound;
use super::{Answer, Asked, CorePart, Error, Formula, Options};
use crate::decide::{self, Outcome, Progress, Settings};
use crate::logic::{Binary, FormulaId, Formulas, Question, Specification, Statement, Unary};
use crate::search::Instant;

/// The longest that the search for some run may delay a verdict.
const VACUITY_TIME: Duration = Duration::from_secs(2);
/// Nor may it take more than one part in this many of the time that is left.
const VACUITY_SHARE: u32 = 5;

/// A property or a target, together with its [`Model`](crate::Model).
#[derive(Clone, Debug)]
pub struct Property {
    pub(super) formula: Formula,
    /// χ_M, in the arena of `formula`.
    pub(super) runs: FormulaId,
    /// The same without fairness, for finite paths.
    pub(super) paths: FormulaId,
    pub(super) is_invariant: bool,
    pub(super) state_names: BTreeSet<String>,
}

impl Property {
    /// The parser's remarks on the property's text.
    pub fn notes(&self) -> &[String] {
        self.formula.notes()
    }

    /// The formula that is true of exactly the runs that satisfy the property.
    pub fn satisfying_runs(&self) -> Formula {
        let Specification { formulas, statements, .. } = self.formula.specification.clone();
        let model =
            Statement { name: Some(CorePart::MODEL.to_owned()), line: None, formula: self.runs };
        let statements = std::iter::once(model).chain(statements).collect();
        let specification = Specification::new(formulas, statements);
        Formula { specification, notes: Vec::new(), bound: None }
    }

    /// Does every run satisfy the property? Answers `Holds`, `Fails` with a run that violates it,
    /// or `Unknown`. [`Answer::warnings`] says so if it holds only because there is no run.
    pub fn check(&self, options: &Options) -> Result<Answer, Error> {
        if self.is_invariant {
            return self.check_invariant(options);
        }
        self.search_runs(Formulas::not, Asked::EveryRun, options)
    }

    fn check_invariant(&self, options: &Options) -> Result<Answer, Error> {
        let settings = options.start();
        let Specification { mut formulas, root, .. } = self.formula.specification.clone();
        let mut violation = formulas.not(root);
        if formulas.is_temporal(root) || formulas.span(root).ahead > 0 {
            let last_instant = formulas.last_instant();
            let goes_on = formulas.not(last_instant);
            violation = formulas.binary(Binary::And, goes_on, violation);
        }
        let violated = eventually(&mut formulas, violation);
        let root = formulas.binary(Binary::And, self.paths, violated);
        Ok(Answer::new(Asked::Invariant, decide::shortest_path(&formulas, root, None, &settings)))
    }

    /// Does some run satisfy the property? Answers `Holds` with that run, `Fails` or `Unknown`.
    pub fn check_exists(&self, options: &Options) -> Result<Answer, Error> {
        self.search_runs(|_, property| property, Asked::SomeRun, options)
    }

    /// Does a path end where the property holds, within `max_transitions` if given? Answers
    /// `Reachable` with a shortest path, `Unreachable` or `Unknown`.
    ///
    /// The path need not go on to an infinite run. The target may have past operators and shifted
    /// terms, but no future operators. The question in `options` plays no part.
    pub fn reach(
        &self,
        max_transitions: Option<usize>,
        options: &Options,
    ) -> Result<Answer, Error> {
        check_bound(max_transitions)?;
        let settings = options.start();
        self.refuse_future_operators()?;
        let (formulas, root) = self.conjoined(self.paths, eventually);
        let outcome = decide::shortest_path(&formulas, root, max_transitions, &settings);
        Ok(self.with_states(Answer::new(Asked::Reach { transitions: max_transitions }, outcome)))
    }

    pub(super) fn refuse_future_operators(&self) -> Result<(), Error> {
        let Specification { formulas, root, .. } = &self.formula.specification;
        let is_future = |&part: &FormulaId| formulas.node(part).is_future();
        if formulas.subformulas(*root).iter().any(is_future) {
            return Err(Error::FutureTarget);
        }
        Ok(())
    }

    /// `model` conjoined with what `wrap` makes of the property.
    fn conjoined(
        &self,
        model: FormulaId,
        wrap: fn(&mut Formulas, FormulaId) -> FormulaId,
    ) -> (Formulas, FormulaId) {
        let mut formulas = self.formula.specification.formulas.clone();
        let condition = wrap(&mut formulas, self.formula.specification.root);
        let root = formulas.binary(Binary::And, model, condition);
        (formulas, root)
    }

    fn search_runs(
        &self,
        wrap: fn(&mut Formulas, FormulaId) -> FormulaId,
        asked: fn(Question) -> Asked,
        options: &Options,
    ) -> Result<Answer, Error> {
        let (question, settings) = (options.checked_question()?, options.start());
        if question == Question::Finite {
            return Err(Error::FiniteRuns);
        }
        let (formulas, root) = self.conjoined(self.runs, wrap);
        let mut answer = search(&formulas, root, question, asked, &settings);
        if answer.witness.is_none() && answer.reason.is_none() {
            answer.warnings.extend(self.vacuity(question, settings));
        }
        Ok(self.with_states(answer))
    }

    /// A warning, unless the model is quickly shown to have a run.
    fn vacuity(&self, question: Question, mut settings: Settings) -> Option<String> {
        let now = Instant::now();
        let left = settings.limits.deadline.map(|deadline| deadline.saturating_duration_since(now));
        let allowance = left.map_or(VACUITY_TIME, |left| VACUITY_TIME.min(left / VACUITY_SHARE));
        settings.limits.deadline = Some(now + allowance);
        settings.progress = Progress::default();
        let run = match question {
            Question::Partial { bound, .. } => format!("{bound}-partial run"),
            Question::Bounded { bound } => format!("lasso of length {bound}"),
            _ => "infinite run".to_owned(),
        };
        let formulas = &self.formula.specification.formulas;
        match decide::satisfiable(formulas, self.runs, question, &settings) {
            Outcome::Sat(_) => None,
            Outcome::Unsat => Some(format!(
                "the model has no {run} at all, so this verdict says nothing about the property"
            )),
            Outcome::Unknown(_) => Some(format!(
                "a short search found no {run} of the model; if there is none, this verdict says \
                 nothing about the property"
            )),
        }
    }

    fn with_states(&self, mut answer: Answer) -> Answer {
        let witness = answer.witness().filter(|_| !self.state_names.is_empty());
        answer.route = witness.map(|witness| Route::new(&self.state_names, witness));
        answer
    }
}

pub(super) fn eventually(formulas: &mut Formulas, target: FormulaId) -> FormulaId {
    formulas.unary(Unary::Eventually, target)
}

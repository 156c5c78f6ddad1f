//! A formula about a model, and the questions that are asked of the two together.

use std::collections::BTreeSet;

use super::formula::search;
use super::options::check_bound;
use super::proof::answered;
use super::{Answer, Asked, CorePart, Error, Formula, Model, Options, Route};
use crate::decide::{self, Outcome, Reason, Settings};
use crate::logic::{
    Binary, Claim, Domain, FormulaId, Formulas, Question, Specification, Statement, Unary,
};
use crate::search::Instant;
use crate::witness::Witness;

/// A property or a target, together with its [`Model`].
#[derive(Clone, Debug)]
pub struct Property {
    pub(super) model: Model,
    /// For an invariant, `G` of it.
    pub(super) formula: Formula,
    /// χ_M, in the arena of `formula`.
    pub(super) runs: FormulaId,
    /// The same without fairness, for finite paths.
    pub(super) paths: FormulaId,
    pub(super) claim: Option<Claim>,
}

impl Property {
    /// The parser's remarks on the property's text.
    pub fn notes(&self) -> &[String] {
        self.formula.notes()
    }

    /// Its name, if the model's file states it.
    pub fn name(&self) -> Option<&str> {
        self.claim.as_ref().map(|claim| claim.name.as_str())
    }

    /// The line on which the model's file states it.
    pub fn line(&self) -> Option<usize> {
        self.claim.as_ref().map(|claim| claim.line)
    }

    /// Whether the file states it as an invariant, which is about finite paths and not runs.
    pub fn is_invariant(&self) -> bool {
        self.claim.as_ref().is_some_and(Claim::is_invariant)
    }

    /// The formula that is true of exactly the runs that satisfy the property.
    pub fn satisfying_runs(&self) -> Formula {
        let Specification { formulas, statements, .. } = self.formula.specification.clone();
        let model =
            Statement { name: Some(CorePart::MODEL.to_owned()), line: None, formula: self.runs };
        Formula::new(Specification::new(
            formulas,
            std::iter::once(model).chain(statements).collect(),
        ))
    }

    /// Does every fair run satisfy the property? Answers `Holds`, `Fails` with a run that violates
    /// it, or `Unknown`. [`Answer::warnings`] says so if it holds only because there is no run.
    ///
    /// An [invariant](Property::is_invariant) must hold in every reachable state, and fails with a
    /// finite path.
    pub fn check(&self, options: &Options) -> Result<Answer, Error> {
        self.with_doubts(options, |question, settings| self.verdict(question, settings))
    }

    /// Does some run satisfy the property? Answers `Holds` with that run, `Fails` or `Unknown`.
    pub fn check_exists(&self, options: &Options) -> Result<Answer, Error> {
        self.with_doubts(options, |question, settings| {
            self.search_runs(|_, property| property, Asked::SomeRun, question, settings)
        })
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
        let mut formulas = self.formula.specification.formulas.clone();
        let arrival = self.arrival(&mut formulas)?;
        let root = formulas.binary(Binary::And, self.paths, arrival);
        let warnings = self.model.hazards(&settings);
        let outcome = decide::shortest_path(&formulas, root, max_transitions, &settings);
        Ok(Answer {
            warnings,
            ..self.dressed(answered(
                Asked::Reach { transitions: max_transitions },
                outcome,
                &formulas,
                root,
                &settings,
            ))
        })
    }

    /// That a path gets to the property as its target.
    pub(super) fn arrival(&self, formulas: &mut Formulas) -> Result<FormulaId, Error> {
        let mut target = self.formula.specification.root;
        if formulas.subformulas(target).iter().any(|&part| formulas.node(part).is_future()) {
            return Err(Error::FutureTarget);
        }
        // A system says nothing of the values after a path, so those that are read must lie on it.
        let ahead = formulas.span(target).ahead;
        if self.model.system().is_some() && ahead > 0 {
            let goes_on = formulas.lasts(ahead);
            target = formulas.binary(Binary::And, goes_on, target);
        }
        Ok(formulas.unary(Unary::Eventually, target))
    }

    pub(super) fn with_doubts(
        &self,
        options: &Options,
        ask: impl FnOnce(Question, &Settings) -> Answer,
    ) -> Result<Answer, Error> {
        let (question, settings, started) =
            (options.runs_question()?, options.start(), Instant::now());
        let warnings = self.model.hazards(&settings);
        let mut answer = Answer { warnings, ..ask(question, &settings) };
        self.model.doubt_vacuity(std::slice::from_mut(&mut answer), started, &settings);
        Ok(answer)
    }

    /// The answer of [`Property::check`], without its warnings.
    pub(super) fn verdict(&self, question: Question, settings: &Settings) -> Answer {
        if !self.is_invariant() {
            return self.search_runs(Formulas::not, Asked::EveryRun, question, settings);
        }
        let (formulas, root) = self.conjoined(self.paths, Formulas::not);
        let symbols = &formulas.symbols;
        let is_finite = symbols
            .vars()
            .all(|var| symbols.domain(var) == Domain::Int && symbols.extent(var).is_some());
        // A partial question must end, and `Holds` must be true of every path.
        let transitions =
            question.bound().filter(|_| !is_finite || matches!(question, Question::Bounded { .. }));
        let outcome = match transitions {
            None => decide::some_path(&formulas, root, settings),
            Some(_) => decide::shortest_path(&formulas, root, transitions, settings),
        };
        let outcome = match (outcome, question, transitions) {
            (Outcome::Unsat, Question::Partial { .. }, Some(bound)) => {
                Outcome::Unknown(Reason::Bound(bound))
            }
            (outcome, ..) => outcome,
        };
        self.dressed(answered(Asked::Invariant { transitions }, outcome, &formulas, root, settings))
    }

    pub(super) fn unanswered(claim: &Claim, question: Question, reason: Reason) -> Answer {
        let asked = if claim.is_invariant() {
            Asked::Invariant { transitions: question.bound() }
        } else {
            Asked::EveryRun(question)
        };
        Answer {
            property: Some((claim.name.clone(), claim.line)),
            ..Answer::new(asked, Outcome::Unknown(reason))
        }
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

    pub(super) fn search_runs(
        &self,
        wrap: fn(&mut Formulas, FormulaId) -> FormulaId,
        asked: fn(Question) -> Asked,
        question: Question,
        settings: &Settings,
    ) -> Answer {
        let (formulas, root) = self.conjoined(self.runs, wrap);
        let answer = search(&formulas, root, question, asked, settings);
        if question == Question::Infinite && answer.witness().is_some() {
            self.model.known.has_run.get_or_init(|| true);
        }
        self.dressed(answer)
    }

    /// Puts an answer in the model's terms.
    pub(super) fn dressed(&self, mut answer: Answer) -> Answer {
        answer.property = self.claim.as_ref().map(|claim| (claim.name.clone(), claim.line));
        answer.is_of_system = self.model.system().is_some();
        answer.route = answer.witness.as_mut().and_then(|witness| self.model.followed_by(witness));
        answer
    }
}

impl Model {
    /// The states that a witness visits. A system has none, and no values after a path's end.
    pub(super) fn followed_by(&self, witness: &mut Witness) -> Option<Route> {
        if self.system().is_none() {
            let names: BTreeSet<String> = self.state_names().map(str::to_owned).collect();
            return Some(Route::new(&names, witness));
        }
        if witness.kind().is_path() {
            let columns = witness.start.unsigned_abs() as usize + witness.length;
            witness.values.values_mut().for_each(|row| row.truncate(columns));
        }
        None
    }
}

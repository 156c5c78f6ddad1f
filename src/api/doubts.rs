//! What a verdict about a model could hide: that there is no run, or that an expression fails.

use std::sync::OnceLock;
use std::time::Duration;

use super::{Answer, Asked, Model, Options};
use crate::decide::{self, Outcome, Settings};
use crate::logic::{Content, FormulaId, Formulas, Hazard, Node, Question, Unary};
use crate::report::counted;
use crate::search::Instant;
use crate::witness::Witness;

/// The search for some run may take this long, or as long as the verdict did if that is longer.
const VACUITY_TIME: Duration = Duration::from_secs(2);
/// Nor may it take more than one part in this many of the time that is left.
const VACUITY_SHARE: usize = 5;

/// What one question has found out about a model, for the next to use.
#[derive(Debug, Default)]
pub(super) struct Known {
    hazards: OnceLock<Vec<String>>,
    pub has_run: OnceLock<bool>,
}

impl Model {
    /// A sentence for each place in an SMV model where an assignment may leave its variable's type,
    /// a `case` may have no true branch, an index may leave its array, or a divisor may be zero.
    /// The answers of [`Property`](crate::Property) have them among their warnings.
    pub fn warnings(&self, options: &Options) -> Vec<String> {
        self.hazards(&options.start())
    }

    pub(super) fn hazards(&self, settings: &Settings) -> Vec<String> {
        let Some(system) = self.system().filter(|_| self.known.hazards.get().is_none()) else {
            return self.known.hazards.get().cloned().unwrap_or_default();
        };
        let open = decide::open_hazards(&self.parsed.formulas, system, settings);
        let sentence = |(at, path): &(usize, Option<Box<Witness>>)| {
            hazard_sentence(&system.hazards[*at], path.as_deref())
                + "; any value is taken to be possible then"
        };
        let warnings: Vec<String> = open.iter().map(sentence).collect();
        if open.iter().all(|(_, path)| path.is_some()) {
            self.known.hazards.get_or_init(|| warnings.clone());
        }
        warnings
    }

    /// Warns each answer that has no run to show, unless the model is found to have one.
    pub(super) fn doubt_vacuity(
        &self,
        answers: &mut [Answer],
        started: Instant,
        settings: &Settings,
    ) {
        let time = VACUITY_TIME.max(Instant::now().saturating_duration_since(started));
        let (mut start, mut run) = (None, None);
        for answer in answers
            .iter_mut()
            .filter(|answer| answer.witness().is_none() && answer.reason().is_none())
        {
            let settings = settings.aside(time, VACUITY_SHARE);
            let (exists, sought) = match answer.asked {
                Asked::EveryRun(_) if self.claims_termination(answer) => continue,
                Asked::EveryRun(question) | Asked::SomeRun(question) => {
                    let exists = *run.get_or_insert_with(|| self.has_run(question, &settings));
                    answer.has_run = Some(exists);
                    (exists, self.noun(question))
                }
                _ => (
                    *start.get_or_insert_with(|| self.has_start(&settings)),
                    "initial state".to_owned(),
                ),
            };
            answer.warnings.extend(match exists {
                Some(true) => None,
                Some(false) => Some(format!("the model has no {sought} at all, so this verdict says nothing about the property")),
                None => Some(format!(
                    "a short search found no {sought} of the model, though there may be one; if there is none, this \
                     verdict says nothing about the property"
                )),
            });
        }
    }

    fn noun(&self, question: Question) -> String {
        let fair = if self.system().is_some_and(|system| !system.fairness.is_empty()) {
            "fair "
        } else {
            ""
        };
        match question {
            Question::Partial { bound, .. } => format!("{fair}{bound}-partial run"),
            Question::Bounded { bound } => format!("{fair}lasso of length {bound}"),
            _ => format!("{fair}infinite run"),
        }
    }

    /// `F G false` is how VMT asks whether there is no infinite run.
    fn claims_termination(&self, answer: &Answer) -> bool {
        let claim = self.checkable().find(|claim| Some(claim.name.as_str()) == answer.property());
        claim.is_some_and(|claim| matches!(claim.content, Content::Ltl(body) if is_termination(&self.parsed.formulas, body)))
    }

    fn has_run(&self, question: Question, settings: &Settings) -> Option<bool> {
        match (question, self.known.has_run.get()) {
            (Question::Bounded { .. }, _) => {}
            (_, Some(true)) => return Some(true),
            _ if self.parsed.structure.plainly_runs() => return Some(true),
            _ if self.system().is_some_and(|it| it.goes_on && it.fairness.is_empty()) => {
                return self.has_start(settings);
            }
            (Question::Infinite, Some(false)) => return Some(false),
            _ => {}
        }
        let runs = self.runs().specification;
        let exists = exists(&decide::satisfiable(&runs.formulas, runs.root, question, settings))?;
        if question == Question::Infinite {
            self.known.has_run.get_or_init(|| exists);
        }
        Some(exists)
    }

    fn has_start(&self, settings: &Settings) -> Option<bool> {
        let Some(system) = self.system().filter(|system| !system.starts) else {
            return Some(true);
        };
        let mut formulas = self.parsed.formulas.clone();
        let start = formulas.all(system.init.iter().chain(&system.invar).copied());
        exists(&decide::shortest_path(&formulas, start, Some(0), settings))
    }
}

fn is_termination(formulas: &Formulas, property: FormulaId) -> bool {
    let under = |operator, formula| match formulas.node(formula) {
        Node::Unary(own, operand) if own == operator => Some(operand),
        _ => None,
    };
    let body = under(Unary::Eventually, property).and_then(|lasting| under(Unary::Always, lasting));
    body.is_some_and(|body| formulas.constant_truth(body) == Some(false))
}

pub(super) fn hazard_sentence(hazard: &Hazard, path: Option<&Witness>) -> String {
    let when = match path.map(|path| path.length() - 1) {
        None => "it was not ruled out that".to_owned(),
        Some(0) => "in an initial state,".to_owned(),
        Some(steps) => format!("on a path of {},", counted(steps, "transition")),
    };
    format!("line {}: {when} {}", hazard.line, hazard.description)
}

fn exists(outcome: &Outcome) -> Option<bool> {
    (!matches!(outcome, Outcome::Unknown(_))).then(|| outcome.is_sat())
}

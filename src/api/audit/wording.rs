//! Puts what an audit found into the input's own names.

use super::{Audit, Example, Finding, Shown};
use crate::api::core::part_of;
use crate::api::doubts::hazard_sentence;
use crate::api::{CorePart, Model};
use crate::decide::{FindingKind, Flaw, Obstacle, Reason, Review, symbols_in};
use crate::logic::{FormulaId, Question, Statement, Symbol};
use crate::report::counted;
use crate::syntax::show_brief;
use crate::witness::Witness;

/// A formula in a sentence is cut here.
const MOST_QUOTED: usize = 60;

pub(super) struct Wording<'a> {
    review: &'a Review,
    statements: &'a [Statement],
    parts: Vec<CorePart>,
    model: Option<&'a Model>,
}

impl<'a> Wording<'a> {
    pub fn new(
        review: &'a Review,
        statements: &'a [Statement],
        model: Option<&'a Model>,
    ) -> Wording<'a> {
        let parts = statements
            .iter()
            .map(|statement| part_of(&review.formulas, statement, statement.formula))
            .collect();
        Wording { review, statements, parts, model }
    }

    pub fn audit(&self, question: Question) -> Audit {
        let subject = match (self.model, self.statements.len()) {
            (None, count) => counted(count, "statement"),
            (Some(_), 0) => "the model".to_owned(),
            (Some(_), 1) => "the model and 1 property".to_owned(),
            (Some(_), count) => format!("the model and {count} properties"),
        };
        let Review { flaws, open, examples, .. } = self.review;
        Audit {
            question,
            subject,
            findings: flaws.iter().map(|flaw| self.finding(flaw, self.claim(flaw))).collect(),
            undecided: open
                .iter()
                .map(|(flaw, obstacle)| self.finding(flaw, self.doubt(flaw, obstacle)))
                .collect(),
            examples: examples
                .iter()
                .map(|(statement, witness)| self.example(*statement, witness))
                .collect(),
        }
    }

    fn finding(&self, flaw: &Flaw, message: String) -> Finding {
        let parts =
            |positions: &[usize]| positions.iter().map(|&at| self.parts[at].clone()).collect();
        let about = match (flaw.kind, &flaw.about[..]) {
            (FindingKind::NoRun, _) | (_, []) => None,
            (FindingKind::UnusedTransition, [source, target, ..]) => {
                Some(format!("{} -> {}", self.text(*source), self.text(*target)))
            }
            (_, [first, ..]) => Some(self.text(*first)),
        };
        Finding {
            kind: flaw.kind,
            message,
            subjects: if flaw.kind == FindingKind::Undefined {
                Vec::new()
            } else {
                parts(&flaw.subjects)
            },
            about,
            causes: parts(&flaw.causes),
            is_minimal: flaw.is_minimal,
            path: flaw.path.as_deref().map(|path| self.shown(path)),
        }
    }

    fn shown(&self, witness: &Witness) -> Shown {
        let mut witness = witness.clone();
        Shown { route: self.model.and_then(|model| model.followed_by(&mut witness)), witness }
    }

    fn example(&self, statement: usize, witness: &Witness) -> Example {
        let formulas = &self.review.formulas;
        let name = |symbol| match symbol {
            Symbol::Prop(prop) => formulas.symbols.prop_name(prop).to_owned(),
            Symbol::Var(var) => formulas.symbols.var_name(var).to_owned(),
        };
        let names = symbols_in(formulas, self.statements[statement].formula)
            .into_iter()
            .map(name)
            .collect();
        Example { statement: self.parts[statement].clone(), shown: self.shown(witness), names }
    }

    fn text(&self, formula: FormulaId) -> String {
        show_brief(&self.review.formulas, formula, MOST_QUOTED)
    }

    /// Its name, or else its text, and its line.
    fn called(&self, statement: usize) -> String {
        let Statement { name, line, formula } = &self.statements[statement];
        let name = name
            .as_deref()
            .map_or_else(|| self.text(*formula), |name| name.escape_debug().to_string());
        line.map_or_else(|| format!("`{name}`"), |line| format!("`{name}` (line {line})"))
    }

    /// The finding as a clause.
    fn claim(&self, flaw: &Flaw) -> String {
        let about: Vec<String> =
            flaw.about.iter().map(|&formula| format!("`{}`", self.text(formula))).collect();
        let (others, subject) = (flaw.causes.len(), || self.called(flaw.subjects[0]));
        match (flaw.kind, &about[..]) {
            (FindingKind::Conflict, _) if flaw.subjects.len() == 1 => {
                format!("{} cannot hold, even alone", subject())
            }
            (FindingKind::Conflict, _) => {
                format!("{} cannot hold together", counted(flaw.subjects.len(), "statement"))
            }
            (FindingKind::NoRun, []) => {
                "the model has no fair infinite run, so every LTL property holds".to_owned()
            }
            (FindingKind::NoRun, _) => {
                "the model has no initial state, so every property holds".to_owned()
            }
            (FindingKind::Undefined, _) => {
                let hazard = self
                    .model
                    .and_then(Model::system)
                    .map(|system| &system.hazards[flaw.subjects[0]]);
                hazard
                    .map(|hazard| hazard_sentence(hazard, flaw.path.as_deref()))
                    .unwrap_or_default()
            }
            (FindingKind::DeadEnd, [state]) => format!("a path gets stuck in the state {state}"),
            (FindingKind::DeadEnd, _) => "a path gets stuck".to_owned(),
            (FindingKind::UnreachableState, [state]) => {
                format!("no path gets to the state {state}")
            }
            (FindingKind::UnusedTransition, [source, target, guard]) => {
                let guard = if guard == "`true`" {
                    String::new()
                } else {
                    format!(" with the guard {guard}")
                };
                format!("no path takes the transition from {source} to {target}{guard}")
            }
            (FindingKind::Redundant, _) if others == 0 => {
                format!("{} is true of every trace", subject())
            }
            (FindingKind::Redundant, _) => {
                format!("{} follows from {}", subject(), counted(others, "other statement"))
            }
            (FindingKind::VacuousTrigger, [trigger]) => {
                format!("{} holds only because its trigger {trigger} never fires", subject())
            }
            (FindingKind::VacuousPart, [part, worst]) => format!(
                "{part} never matters to {}, which holds with {worst} in its place too",
                subject()
            ),
            (FindingKind::Never, [fact]) => format!("{fact} is never true"),
            (FindingKind::Always, [fact]) => format!("{fact} is always true"),
            _ => format!("{} has a part that never matters", subject()),
        }
    }

    fn doubt(&self, flaw: &Flaw, obstacle: &Obstacle) -> String {
        let count = || counted(flaw.subjects.len(), "statement");
        let question = match (flaw.kind, &flaw.subjects[..], obstacle) {
            (FindingKind::Conflict, _, Obstacle::MoreConflicts) => {
                return format!("there are more conflicts among {} than are listed", count());
            }
            (FindingKind::Redundant, _, Obstacle::MoreConflicts) => {
                return format!(
                    "a conflict that is not listed keeps {} from being examined",
                    count()
                );
            }
            (FindingKind::Undefined, ..) => return self.claim(flaw),
            (FindingKind::Conflict, ..) => {
                format!("there is a conflict that is not listed among {}", count())
            }
            (FindingKind::Redundant, [only], _) => {
                format!("{} follows from other statements", self.called(*only))
            }
            (FindingKind::Redundant, ..) => format!("any of {} is redundant or vacuous", count()),
            (FindingKind::NoRun, ..) if flaw.about.is_empty() => {
                "the model has a fair infinite run".to_owned()
            }
            (FindingKind::NoRun, ..) => "the model has an initial state".to_owned(),
            (FindingKind::VacuousPart, [only], _) if !flaw.about.is_empty() => {
                format!("`{}` matters to {}", self.text(flaw.about[0]), self.called(*only))
            }
            _ => self.claim(flaw),
        };
        let cause = match obstacle {
            Obstacle::Search(Reason::Timeout) => "its share of the time ran out".to_owned(),
            Obstacle::Search(reason) => reason.to_string(),
            _ => "there are too many cases".to_owned(),
        };
        format!("whether {question}, because {cause}")
    }
}

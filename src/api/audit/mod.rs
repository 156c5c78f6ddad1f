//! Audits of requirements and of models.

mod output;
mod wording;

use super::{CorePart, Error, Formula, Model, Options, Property, Route, Verdict};
use crate::decide::{self, FindingKind, Wanted};
use crate::logic::{Content, FormulaId, Formulas, Question, Statement, Unary};
use crate::witness::Witness;
use wording::Wording;

/// What an audit looks for.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct AuditOptions {
    max_conflicts: usize,
    examples: bool,
}

impl Default for AuditOptions {
    fn default() -> AuditOptions {
        AuditOptions { max_conflicts: AuditOptions::DEFAULT_MAX_CONFLICTS, examples: false }
    }
}

impl AuditOptions {
    /// How many conflicts are listed unless another number is asked for.
    pub const DEFAULT_MAX_CONFLICTS: usize = 10;

    /// The defaults, without examples.
    pub fn new() -> AuditOptions {
        AuditOptions::default()
    }

    /// Lists at most this many minimal conflicts; 0 counts as 1.
    pub fn max_conflicts(self, max_conflicts: usize) -> AuditOptions {
        AuditOptions { max_conflicts: max_conflicts.max(1), ..self }
    }

    /// Also looks for a trace that exercises each statement.
    pub fn examples(self, examples: bool) -> AuditOptions {
        AuditOptions { examples, ..self }
    }

    fn under(&self, question: Question) -> Result<Wanted, Error> {
        match question {
            Question::Bounded { .. } => Err(Error::BoundedAudit),
            _ => {
                Ok(Wanted { question, max_conflicts: self.max_conflicts, examples: self.examples })
            }
        }
    }
}

/// What an audit found, and what it left open.
///
/// `Display` gives the command's text report, and `Serialize` its JSON object.
#[derive(Clone, Debug)]
#[must_use]
pub struct Audit {
    question: Question,
    /// What was audited, such as "12 statements".
    subject: String,
    findings: Vec<Finding>,
    undecided: Vec<Finding>,
    examples: Vec<Example>,
}

impl Audit {
    /// `Flawed` if there is a finding, or else `Unknown` if a question is open, or else `Clean`.
    pub fn verdict(&self) -> Verdict {
        match (&self.findings[..], &self.undecided[..]) {
            ([], []) => Verdict::Clean,
            ([], _) => Verdict::Unknown,
            _ => Verdict::Flawed,
        }
    }

    /// Each is proved. They are ordered by kind, and then by statement.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The findings that were neither proved nor ruled out.
    pub fn undecided(&self) -> &[Finding] {
        &self.undecided
    }

    /// Empty unless [asked for](AuditOptions::examples).
    pub fn examples(&self) -> &[Example] {
        &self.examples
    }
}

/// One thing that is wrong, or that could not be ruled out.
#[derive(Clone, Debug)]
pub struct Finding {
    kind: FindingKind,
    message: String,
    subjects: Vec<CorePart>,
    about: Option<String>,
    causes: Vec<CorePart>,
    is_minimal: bool,
    path: Option<Shown>,
}

impl Finding {
    /// What sort of finding it is.
    pub fn kind(&self) -> FindingKind {
        self.kind
    }

    /// A sentence of English.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The statements that it is about: the members of a conflict, or one, or none.
    pub fn subjects(&self) -> &[CorePart] {
        &self.subjects
    }

    /// The trigger, part, proposition, value or state that it is about, in the native syntax.
    pub fn about(&self) -> Option<&str> {
        self.about.as_deref()
    }

    /// Statements that bring it about. In a model there are none.
    pub fn causes(&self) -> &[CorePart] {
        &self.causes
    }

    /// Whether each cause, or each member of a conflict, is known to be needed.
    pub fn is_minimal(&self) -> bool {
        self.is_minimal
    }

    /// A path to a dead end, or to an expression without a value.
    pub fn witness(&self) -> Option<&Witness> {
        self.path.as_ref().map(|shown| &shown.witness)
    }
}

/// A trace that meets the requirements, and on which one of them makes a difference.
#[derive(Clone, Debug)]
pub struct Example {
    statement: CorePart,
    shown: Shown,
    /// The statement's own names, which are all that its table shows.
    names: Vec<String>,
}

impl Example {
    /// The statement that it exercises.
    pub fn statement(&self) -> &CorePart {
        &self.statement
    }

    /// The trace, with every name.
    pub fn witness(&self) -> &Witness {
        &self.shown.witness
    }
}

#[derive(Clone, Debug)]
struct Shown {
    witness: Witness,
    route: Option<Route>,
}

impl Formula {
    /// Looks for conflicts, redundancy and vacuity among the statements. A named statement counts
    /// as one, and any other is split into its top-level conjuncts.
    ///
    /// The question may be any but the bounded one. Without a timeout, each of the audit's many
    /// questions gets a few seconds at most, so it always ends.
    ///
    /// ```
    /// use cltlb::{AuditOptions, FindingKind, Formula, Options};
    ///
    /// let requirements = Formula::parse("cool: G (heat < 90); trip: G (heat > 100 -> X alarm)")?;
    /// let audit = requirements.audit(&AuditOptions::new(), &Options::new())?;
    /// let idle = audit.findings().iter().find(|it| it.kind() == FindingKind::VacuousTrigger);
    /// assert_eq!(idle.and_then(|it| it.causes()[0].name()), Some("cool"));
    /// # Ok::<(), cltlb::Error>(())
    /// ```
    pub fn audit(&self, wanted: &AuditOptions, options: &Options) -> Result<Audit, Error> {
        let (wanted, settings) = (wanted.under(options.checked_question()?)?, options.start());
        let formulas = &self.specification.formulas;
        let split = |statement: &Statement| {
            let parts = if statement.name.is_some() {
                vec![statement.formula]
            } else {
                formulas.conjuncts(statement.formula)
            };
            parts
                .into_iter()
                .map(|formula| Statement { formula, ..statement.clone() })
                .collect::<Vec<_>>()
        };
        let statements: Vec<Statement> =
            self.specification.statements.iter().flat_map(split).collect();
        let roots: Vec<FormulaId> = statements.iter().map(|statement| statement.formula).collect();
        let review = decide::audit_requirements(formulas.clone(), &roots, wanted, &settings);
        Ok(Wording::new(&review, &statements, None).audit(wanted.question))
    }
}

impl Model {
    /// Looks for states and values that cannot be reached, for dead ends, and for vacuity in the
    /// file's own properties. Limits are as in [`Formula::audit`].
    pub fn audit(&self, wanted: &AuditOptions, options: &Options) -> Result<Audit, Error> {
        let (mut formulas, mut properties) = (self.parsed.formulas.clone(), Vec::new());
        for claim in self.checkable() {
            let formula = match claim.content {
                Content::Invariant(body) => formulas.unary(Unary::Always, body),
                Content::Ltl(body) => body,
                Content::Skipped => continue,
            };
            let statement =
                Statement { name: Some(claim.name.clone()), line: Some(claim.line), formula };
            properties.push((statement, claim.is_invariant()));
        }
        self.audit_with(formulas, properties, wanted, options)
    }

    fn audit_with(
        &self,
        formulas: Formulas,
        properties: Vec<(Statement, bool)>,
        wanted: &AuditOptions,
        options: &Options,
    ) -> Result<Audit, Error> {
        let (wanted, settings) = (wanted.under(options.runs_question()?)?, options.start());
        let roots: Vec<(FormulaId, bool)> = properties
            .iter()
            .map(|(statement, is_invariant)| (statement.formula, *is_invariant))
            .collect();
        let review =
            decide::audit_model(formulas, &self.parsed.structure, &roots, wanted, &settings);
        let statements: Vec<Statement> =
            properties.into_iter().map(|(statement, _)| statement).collect();
        Ok(Wording::new(&review, &statements, Some(self)).audit(wanted.question))
    }
}

impl Property {
    /// As [`Model::audit`], with this property's statements in place of the model's own.
    pub fn audit(&self, wanted: &AuditOptions, options: &Options) -> Result<Audit, Error> {
        let specification = &self.formula.specification;
        let properties = specification
            .statements
            .iter()
            .map(|statement| (statement.clone(), self.is_invariant()));
        self.model.audit_with(specification.formulas.clone(), properties.collect(), wanted, options)
    }
}

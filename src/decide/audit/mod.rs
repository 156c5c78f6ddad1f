//! Audits: what is wrong with a set of requirements or with a model, beyond SAT and UNSAT.
//!
//! Every finding is an UNSAT answer of the engine, or a checked path. An audit runs in rounds that
//! give each question more time, so a hard one delays no easy one. The `oracle` remembers, so a
//! round repeats no work but for the questions that are still open.

mod conflicts;
mod dead_ends;
mod model;
mod oracle;
mod region;
mod requirements;
mod vacuity;

use std::time::Duration;

use super::{Reason, Settings};
use crate::logic::{FormulaId, Formulas, Question};
use crate::witness::Witness;
use oracle::Oracle;

pub(crate) use conflicts::symbols_in;
pub(crate) use model::audit_model;
pub(crate) use requirements::audit_requirements;

const FIRST_TIME: Duration = Duration::from_millis(500);
/// Without a deadline, no question gets longer.
const LAST_TIME: Duration = Duration::from_secs(8);
/// How many candidates a search by enumeration tries in the first round.
const FIRST_EFFORT: usize = 250;
const GROWTH: u32 = 4;

/// What an audit can find.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// Statements that cannot hold together.
    Conflict,
    /// A model has no initial state, or no fair infinite run.
    NoRun,
    /// An expression of an SMV model can be without a value, or an assignment leave its type.
    Undefined,
    /// A path through a model cannot go on.
    DeadEnd,
    /// No path gets to a state of a Kripke structure.
    UnreachableState,
    /// No path takes one of its transitions.
    UnusedTransition,
    /// A statement follows from others.
    Redundant,
    /// A statement holds because the left side of its implication never does.
    VacuousTrigger,
    /// A proposition or constraint makes no difference to a statement.
    VacuousPart,
    /// A proposition is never true, or an enumeration never has one of its values.
    Never,
    /// A proposition is always true, or an enumeration always has the same value.
    Always,
}

impl FindingKind {
    /// Its name in reports, such as `vacuous-trigger`.
    pub fn name(self) -> &'static str {
        match self {
            FindingKind::Conflict => "conflict",
            FindingKind::NoRun => "no-run",
            FindingKind::Undefined => "undefined",
            FindingKind::DeadEnd => "dead-end",
            FindingKind::UnreachableState => "unreachable-state",
            FindingKind::UnusedTransition => "unused-transition",
            FindingKind::Redundant => "redundant",
            FindingKind::VacuousTrigger => "vacuous-trigger",
            FindingKind::VacuousPart => "vacuous-part",
            FindingKind::Never => "never",
            FindingKind::Always => "always",
        }
    }
}

/// A finding, or a question that could have led to one.
#[derive(Clone, Debug)]
pub(crate) struct Flaw {
    pub kind: FindingKind,
    /// Positions among the statements; for `Undefined`, among the system's hazards.
    pub subjects: Vec<usize>,
    /// The trigger, part, proposition or states that it is about. A part comes with the constant
    /// that can take its place.
    pub about: Vec<FormulaId>,
    /// The statements that bring it about.
    pub causes: Vec<usize>,
    /// Whether each of those, or of the members of a conflict, is known to be needed.
    pub is_minimal: bool,
    pub path: Option<Box<Witness>>,
}

impl Flaw {
    fn new(
        kind: FindingKind,
        subjects: impl Into<Vec<usize>>,
        about: impl Into<Vec<FormulaId>>,
    ) -> Flaw {
        Flaw {
            kind,
            subjects: subjects.into(),
            about: about.into(),
            causes: Vec::new(),
            is_minimal: true,
            path: None,
        }
    }
}

/// Why a question was left open.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    Search(Reason),
    /// It had too many candidates to try.
    Effort,
    /// As many conflicts were found as were asked for, and there are more.
    MoreConflicts,
}

/// Its formulas are in `formulas`.
#[derive(Default)]
pub(crate) struct Review {
    pub formulas: Formulas,
    pub flaws: Vec<Flaw>,
    pub open: Vec<(Flaw, Obstacle)>,
    /// A trace for each of some statements.
    pub examples: Vec<(usize, Witness)>,
}

#[derive(Clone, Copy)]
pub(crate) struct Wanted {
    /// Not the bounded one, under which a refutation says too little.
    pub question: Question,
    pub max_conflicts: usize,
    pub examples: bool,
}

fn in_rounds(
    formulas: Formulas,
    settings: &Settings,
    mut round: impl FnMut(&mut Oracle<'_>, &mut Review),
) -> Review {
    let mut oracle = Oracle::new(formulas, settings, FIRST_TIME, FIRST_EFFORT);
    loop {
        let mut review = Review::default();
        oracle.wants_more = false;
        round(&mut oracle, &mut review);
        settings.progress.count("findings", review.flaws.len());
        let is_last = settings.limits.deadline.is_none() && oracle.time >= LAST_TIME;
        if !oracle.wants_more || is_last || settings.limits.reached().is_some() {
            review.flaws.sort_by(|one, other| {
                (one.kind, &one.subjects).cmp(&(other.kind, &other.subjects))
            });
            return Review { formulas: oracle.formulas, ..review };
        }
        oracle.time = oracle.time.saturating_mul(GROWTH);
        oracle.effort = oracle.effort.saturating_mul(GROWTH as usize);
    }
}

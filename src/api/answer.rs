//! What a question returns.

use std::collections::BTreeSet;
use std::fmt;

use super::{Core, Evaluation, Verdict};
use crate::decide::{Outcome, Progress, Reason};
use crate::logic::Question;
use crate::report;
use crate::witness::Witness;

/// What an answer is the answer to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Asked {
    Sat(Question),
    Valid(Question),
    EveryRun(Question),
    SomeRun(Question),
    Invariant,
    Reach {
        transitions: Option<usize>,
    },
    /// `None` if a limit ended the evaluation.
    Eval(Option<Evaluation>),
}

impl Asked {
    /// The verdict if the search finds a trace, and if it shows that there is none.
    fn verdicts(self) -> (Verdict, Verdict) {
        match self {
            Asked::Sat(_) => (Verdict::Sat, Verdict::Unsat),
            Asked::Valid(_) => (Verdict::Invalid, Verdict::Valid),
            Asked::EveryRun(_) | Asked::Invariant => (Verdict::Fails, Verdict::Holds),
            Asked::SomeRun(_) => (Verdict::Holds, Verdict::Fails),
            Asked::Reach { .. } => (Verdict::Reachable, Verdict::Unreachable),
            Asked::Eval(_) => (Verdict::True, Verdict::False),
        }
    }
}

/// A witness's way through a model.
#[derive(Clone, Debug)]
pub(crate) struct Route {
    /// The name of every state of the model.
    pub names: BTreeSet<String>,
    /// The state at each instant.
    pub visited: Vec<String>,
}

impl Route {
    /// χ_M makes exactly one state's name true at each instant.
    pub fn new(names: &BTreeSet<String>, witness: &Witness) -> Route {
        let mut visited = vec![String::new(); witness.length];
        for name in names {
            let row = witness.props.get(name).into_iter().flatten();
            for (state, _) in visited.iter_mut().zip(row).filter(|(_, is_here)| **is_here) {
                state.clone_from(name);
            }
        }
        Route { names: names.clone(), visited }
    }
}

/// A verdict with its evidence.
///
/// `Display` gives the command's text report, and `Serialize` its JSON object.
#[derive(Clone, Debug)]
#[must_use]
pub struct Answer {
    pub(crate) asked: Asked,
    pub(super) verdict: Verdict,
    pub(super) reason: Option<Reason>,
    pub(super) witness: Option<Box<Witness>>,
    pub(crate) route: Option<Route>,
    pub(super) core: Option<Core>,
    pub(super) partial_bound: Option<usize>,
    pub(super) warnings: Vec<String>,
}

impl Answer {
    pub(super) fn bare(asked: Asked, verdict: Verdict) -> Answer {
        Answer {
            asked,
            verdict,
            reason: None,
            witness: None,
            route: None,
            core: None,
            partial_bound: None,
            warnings: Vec::new(),
        }
    }

    pub(super) fn new(asked: Asked, outcome: Outcome) -> Answer {
        let (found, absent) = asked.verdicts();
        match outcome {
            Outcome::Sat(witness) => {
                Answer { witness: Some(witness), ..Answer::bare(asked, found) }
            }
            Outcome::Unsat => Answer::bare(asked, absent),
            Outcome::Unknown(reason) => {
                Answer { reason: Some(reason), ..Answer::bare(asked, Verdict::Unknown) }
            }
        }
    }

    /// Adds to `Unknown` how far the run got.
    pub(super) fn with_progress(self, progress: &Progress) -> Answer {
        Answer { partial_bound: self.reason.as_ref().and(progress.partial_bound()), ..self }
    }

    /// The result in one word.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The question that was answered; `None` for reachability and for evaluation.
    pub fn question(&self) -> Option<Question> {
        match self.asked {
            Asked::Sat(question)
            | Asked::Valid(question)
            | Asked::EveryRun(question)
            | Asked::SomeRun(question) => Some(question),
            Asked::Invariant | Asked::Reach { .. } | Asked::Eval(_) => None,
        }
    }

    /// What the verdict does and does not prove, in a sentence or two of English.
    pub fn meaning(&self) -> String {
        report::meaning(self)
    }

    /// Why the verdict is [`Verdict::Unknown`].
    pub fn reason(&self) -> Option<&Reason> {
        self.reason.as_ref()
    }

    /// The trace, counterexample, run or path behind the verdict. The evaluator has checked it.
    pub fn witness(&self) -> Option<&Witness> {
        self.witness.as_deref()
    }

    /// For a witness that goes through a model, the name of its state at each instant.
    pub fn states(&self) -> Option<&[String]> {
        self.route.as_ref().map(|route| &route.visited[..])
    }

    /// The conflicting parts, if [`Formula::core`](crate::Formula::core) answered `Unsat`.
    pub fn core(&self) -> Option<&Core> {
        self.core.as_ref()
    }

    /// With [`Verdict::Unknown`], the largest K at which a k-partial witness or counterexample
    /// is known to exist.
    pub fn partial_bound(&self) -> Option<usize> {
        self.partial_bound
    }

    /// Doubts that the verdict alone would hide, such as a model that has no run.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The verdict, its meaning and a table of the witness, in about `width` columns. What does
    /// not fit is left out; with `usize::MAX` nothing is.
    pub fn report(&self, width: usize) -> String {
        report::text(self, width)
    }

    /// The witness as comma-separated values: a row for each instant, a column for each name.
    pub fn witness_csv(&self) -> Option<String> {
        self.witness().map(|witness| report::csv(witness, self.states()))
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.report(report::PROSE_WIDTH).trim_end())
    }
}

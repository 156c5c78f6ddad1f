//! What a question returns.

use std::collections::BTreeSet;

use super::{Outcome, Progress, Reason, Verdict};
use crate::logic::Question;
use crate::proof::Proof;
use crate::witness::{Witness, WitnessKind};

/// What an answer is the answer to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Asked {
    Sat(Question),
    Valid(Question),
    EveryRun(Question),
    SomeRun(Question),
    Invariant {
        transitions: Option<usize>,
    },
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
            Asked::EveryRun(_) | Asked::Invariant { .. } => (Verdict::Fails, Verdict::Holds),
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
    pub(crate) verdict: Verdict,
    pub(crate) reason: Option<Reason>,
    pub(crate) witness: Option<Box<Witness>>,
    pub(crate) route: Option<Route>,
    pub(crate) core: Option<Core>,
    pub(crate) partial_bound: Option<usize>,
    pub(crate) warnings: Vec<String>,
    /// The name and line of a model's own property.
    pub(crate) property: Option<(String, usize)>,
    /// What became of the search for any run at all, if it was needed.
    pub(crate) has_run: Option<Option<bool>>,
    pub(crate) is_of_system: bool,
    pub(crate) proof: Option<Proof>,
    pub(crate) is_certified: bool,
}

impl Answer {
    pub(crate) fn bare(asked: Asked, verdict: Verdict) -> Answer {
        Answer {
            asked,
            verdict,
            reason: None,
            witness: None,
            route: None,
            core: None,
            partial_bound: None,
            warnings: Vec::new(),
            property: None,
            has_run: None,
            is_of_system: false,
            proof: None,
            is_certified: false,
        }
    }

    pub(crate) fn new(asked: Asked, outcome: Outcome) -> Answer {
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
    pub(crate) fn with_progress(self, progress: &Progress) -> Answer {
        Answer { partial_bound: self.reason.as_ref().and(progress.partial_bound()), ..self }
    }

    /// The result in one word.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The question that was answered; `None` for reachability, an invariant and evaluation.
    pub fn question(&self) -> Option<Question> {
        match self.asked {
            Asked::Sat(question)
            | Asked::Valid(question)
            | Asked::EveryRun(question)
            | Asked::SomeRun(question) => Some(question),
            Asked::Invariant { .. } | Asked::Reach { .. } | Asked::Eval(_) => None,
        }
    }

    /// Why the verdict is [`Verdict::Unknown`].
    pub fn reason(&self) -> Option<&Reason> {
        self.reason.as_ref()
    }

    /// The trace, counterexample, run or path behind the verdict. The evaluator has checked it.
    pub fn witness(&self) -> Option<&Witness> {
        self.witness.as_deref()
    }

    /// The proof of a verdict that has no witness, if [`Options::prove`](crate::Options::prove) or
    /// [`Options::certify`](crate::Options::certify) asked for one.
    pub fn proof(&self) -> Option<&Proof> {
        self.proof.as_ref()
    }

    /// For a witness that goes through a `.kripke` model, the name of its state at each instant. With
    /// stretches, there is one for each column of the witness.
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

    /// The name of the property, if it is one that a model's file states.
    pub fn property(&self) -> Option<&str> {
        self.property.as_ref().map(|(name, _)| name.as_str())
    }
}

/// What a trace was found to satisfy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Evaluation {
    pub kind: WitnessKind,
    /// Whether the formula was the target of a path.
    pub is_target: bool,
    pub formula: bool,
    pub negation: bool,
}

/// Parts of a formula that cannot hold together.
#[derive(Clone, Debug)]
pub struct Core {
    pub(crate) parts: Vec<CorePart>,
    pub(crate) doubt: Option<Reason>,
}

impl Core {
    /// The parts, in the order in which they were written.
    pub fn parts(&self) -> &[CorePart] {
        &self.parts
    }

    /// `None` if the set is minimal: without any one part, the rest are satisfiable. Otherwise,
    /// why that was not established. The parts conflict either way.
    pub fn doubt(&self) -> Option<&Reason> {
        self.doubt.as_ref()
    }
}

/// A named statement, or a top-level conjunct of an unnamed one.
#[derive(Clone, Debug, serde::Serialize)]
pub struct CorePart {
    pub(crate) name: Option<String>,
    pub(crate) line: Option<usize>,
    pub(crate) formula: String,
}

impl CorePart {
    /// The name of the statement that stands for a model's runs.
    pub(crate) const MODEL: &str = "model";

    pub(crate) fn is_model(&self) -> bool {
        self.line.is_none() && self.name() == Some(CorePart::MODEL)
    }

    /// The statement's name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The line on which its statement starts, if it was read from text.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The part in the native syntax, with abbreviations written out. A very long one ends in `…`.
    pub fn formula(&self) -> &str {
        &self.formula
    }
}

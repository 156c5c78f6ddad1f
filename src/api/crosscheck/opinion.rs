//! What one side says at one bound, once its witness has been checked.

use std::time::{Duration, Instant};

use crate::api::Verdict;
use crate::decide::{self, Outcome, Reason, Settings};
use crate::logic::{Question, Specification};
use crate::smt::{Reply, Script, Solver};
use crate::witness::{self, Witness, WitnessError};

/// The answer of the engine or of one solver, at one bound.
#[derive(Clone, Debug)]
pub struct Opinion {
    source: String,
    pub(super) finding: Finding,
    elapsed: Duration,
}

/// Each text is a phrase that says what went wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Finding {
    /// SAT, with a witness that the evaluator confirms.
    Proved,
    /// SAT, with a witness that the evaluator rejects.
    Refuted(String),
    /// SAT, with no witness that could be judged.
    Unproved(String),
    Unsat,
    Silent(String),
}

/// What is saved of an opinion if the sides disagree.
#[derive(Clone, Debug, Default)]
pub(super) struct Papers {
    pub witness: Option<Witness>,
    /// For a solver, the solver and what it printed.
    pub run: Option<(Solver, String)>,
}

impl Opinion {
    /// `cltlb`, or the solver's command line.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// `Sat`, `Unsat` or `Unknown`, as this side claims it.
    pub fn verdict(&self) -> Verdict {
        match self.finding {
            Finding::Proved | Finding::Refuted(_) | Finding::Unproved(_) => Verdict::Sat,
            Finding::Unsat => Verdict::Unsat,
            Finding::Silent(_) => Verdict::Unknown,
        }
    }

    /// Whether it is `Sat` with a witness that the evaluator confirms.
    pub fn is_confirmed(&self) -> bool {
        self.finding == Finding::Proved
    }

    /// Why there is no verdict, or no confirmed witness for `Sat`, in a sentence of English.
    pub fn problem(&self) -> Option<String> {
        let source = &self.source;
        match &self.finding {
            Finding::Proved | Finding::Unsat => None,
            Finding::Refuted(fault) | Finding::Unproved(fault) => {
                Some(format!("{source} answered SAT, but {fault}"))
            }
            Finding::Silent(fault) => Some(format!("{source} {fault}")),
        }
    }

    /// The wall-clock time it took. All sides run at once, so this is no benchmark.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }
}

pub(super) fn of_engine(
    specification: &Specification,
    bound: usize,
    settings: &Settings,
) -> (Opinion, Papers) {
    let Specification { formulas, root, .. } = specification;
    let started = Instant::now();
    let outcome = decide::satisfiable(formulas, *root, Question::Bounded { bound }, settings);
    let elapsed = started.elapsed();
    let (finding, witness) = match outcome {
        Outcome::Sat(witness) => (judge(specification, &witness, settings), Some(*witness)),
        Outcome::Unsat => (Finding::Unsat, None),
        Outcome::Unknown(reason) => (Finding::Silent(format!("has no verdict: {reason}")), None),
    };
    (Opinion { source: "cltlb".to_owned(), finding, elapsed }, Papers { witness, run: None })
}

pub(super) fn of_solver(
    specification: &Specification,
    script: &Script,
    solver: &Solver,
    settings: &Settings,
) -> (Opinion, Papers) {
    let started = Instant::now();
    let stop = || settings.limits.reached().map(|stop| Reason::from(stop).to_string());
    let run = solver.run(&script.text, &stop);
    let elapsed = started.elapsed();
    let (finding, witness) = match run.reply {
        Reply::Sat(Ok(values)) => {
            match script.witness(&values, specification.formulas.span(specification.root)) {
                Some(witness) => (judge(specification, &witness, settings), Some(witness)),
                None => (Finding::Unproved("its model is not the one asked for".to_owned()), None),
            }
        }
        Reply::Sat(Err(fault)) => (Finding::Unproved(fault), None),
        Reply::Unsat => (Finding::Unsat, None),
        Reply::Failed(fault) => (Finding::Silent(fault), None),
    };
    let opinion = Opinion { source: solver.to_string(), finding, elapsed };
    (opinion, Papers { witness, run: Some((solver.clone(), run.transcript)) })
}

fn judge(specification: &Specification, witness: &Witness, settings: &Settings) -> Finding {
    let interrupted = || settings.limits.reached().is_some();
    match witness::check(&specification.formulas, specification.root, witness, &interrupted) {
        Ok(true) => Finding::Proved,
        Ok(false) => Finding::Refuted("the evaluator rejects its witness".to_owned()),
        Err(error @ (WitnessError::Malformed(_) | WitnessError::Mismatch(_))) => {
            Finding::Refuted(format!("the evaluator rejects its witness ({error})"))
        }
        Err(error) => Finding::Unproved(error.to_string()),
    }
}

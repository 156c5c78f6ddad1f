//! Judging a given trace.
//!
//! On an infinite or finite trace, exactly one of a formula and its negation holds. The weaker
//! kinds of witness may satisfy neither (a bounded path that ends too early) or both (a free
//! tail), so both are evaluated, and the answer says what was found.

use serde::Deserialize;

use super::property::eventually;
use super::{Answer, Asked, Error, Formula, Options, Property, Verdict};
use crate::decide::{Outcome, Reason};
use crate::logic::{Binary, FormulaId, Formulas};
use crate::search::Limits;
use crate::syntax;
use crate::witness::{self, Witness, WitnessError, WitnessKind};

/// A witness to evaluate, and whether it was offered as a counterexample.
#[derive(Clone, Debug)]
pub struct Trace {
    witness: Witness,
    is_counterexample: bool,
}

impl Trace {
    /// Reads an [`Answer`] in JSON, or its `witness` object alone, in any encoding that
    /// [`Parser`](crate::Parser) accepts.
    pub fn from_json(json: impl AsRef<[u8]>) -> Result<Trace, Error> {
        #[derive(Deserialize)]
        struct Heading {
            verdict: String,
        }
        let text = syntax::decode(json.as_ref())?;
        let witness = Witness::from_json(&text)?;
        let refutes = |heading: Heading| REFUTING.iter().any(|v| v.name() == heading.verdict);
        Ok(Trace { witness, is_counterexample: serde_json::from_str(&text).is_ok_and(refutes) })
    }

    /// The witness itself.
    pub fn witness(&self) -> &Witness {
        &self.witness
    }
}

/// The verdicts whose witness satisfies the negation of what the user wrote.
const REFUTING: [Verdict; 2] = [Verdict::Invalid, Verdict::Fails];

impl From<Witness> for Trace {
    fn from(witness: Witness) -> Trace {
        Trace { witness, is_counterexample: false }
    }
}

impl Answer {
    /// The witness, ready to be evaluated against this or another formula.
    pub fn trace(&self) -> Option<Trace> {
        let is_counterexample = REFUTING.contains(&self.verdict);
        self.witness().map(|witness| Trace { witness: witness.clone(), is_counterexample })
    }
}

impl Formula {
    /// Does `trace` satisfy the formula, under the question that it is a witness for? Answers
    /// `True` or `False`, or `Unknown` at a limit. The question in `options` plays no part.
    ///
    /// A free tail can satisfy both the formula and its negation. Then a counterexample is
    /// `False` and any other trace is `True`.
    pub fn eval(&self, trace: &Trace, options: &Options) -> Result<Answer, Error> {
        let limits = options.start().limits;
        let mut formulas = self.specification.formulas.clone();
        let roots = [self.specification.root, formulas.not(self.specification.root)];
        unknown_at_limit(judge(&formulas, roots, trace, &limits), &limits)
    }
}

impl Property {
    /// As [`Formula::eval`], for a run of the model. A path from [`reach`](Property::reach) is
    /// `True` if it gets to the target. A trace that leaves the model is [`Error::NotARun`].
    pub fn eval(&self, trace: &Trace, options: &Options) -> Result<Answer, Error> {
        let limits = options.start().limits;
        let mut formulas = self.formula.specification.formulas.clone();
        let mut property = self.formula.specification.root;
        if trace.witness.kind() == WitnessKind::Path {
            self.refuse_future_operators()?;
            property = eventually(&mut formulas, property);
        }
        let negation = formulas.not(property);
        let roots = [property, negation].map(|root| formulas.binary(Binary::And, self.runs, root));
        let judged = match holds(&formulas, self.runs, trace, &limits) {
            Ok(true) => judge(&formulas, roots, trace, &limits),
            Ok(false) => return Err(Error::NotARun),
            Err(error) => Err(error),
        };
        unknown_at_limit(judged, &limits)
    }
}

fn holds(
    formulas: &Formulas,
    root: FormulaId,
    trace: &Trace,
    limits: &Limits,
) -> Result<bool, WitnessError> {
    witness::check(formulas, root, &trace.witness, &|| limits.reached().is_some())
}

fn judge(
    formulas: &Formulas,
    [formula, negation]: [FormulaId; 2],
    trace: &Trace,
    limits: &Limits,
) -> Result<Answer, WitnessError> {
    let formula = holds(formulas, formula, trace, limits)?;
    let negation = holds(formulas, negation, trace, limits)?;
    let is_true = formula && !(negation && trace.is_counterexample);
    let asked = Asked::Eval(Some(Evaluation { kind: trace.witness.kind(), formula, negation }));
    Ok(Answer::bare(asked, if is_true { Verdict::True } else { Verdict::False }))
}

fn unknown_at_limit(
    judged: Result<Answer, WitnessError>,
    limits: &Limits,
) -> Result<Answer, Error> {
    match judged {
        Err(WitnessError::Interrupted) => {
            // Only the memory limit can cease to be reached.
            let reason = limits.reached().map_or(Reason::Memory, Reason::from);
            Ok(Answer::new(Asked::Eval(None), Outcome::Unknown(reason)))
        }
        judged => Ok(judged?),
    }
}

/// What a trace was found to satisfy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Evaluation {
    pub kind: WitnessKind,
    pub formula: bool,
    pub negation: bool,
}

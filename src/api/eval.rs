//! Judging a given trace.
//!
//! On an infinite or finite trace, exactly one of a formula and its negation holds. The weaker
//! kinds of witness may satisfy neither (a bounded path that ends too early) or both (a free
//! tail), so both are evaluated, and the answer says what was found.

use std::borrow::Cow;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{Answer, Asked, Error, Evaluation, Formula, Model, Options, Property, Verdict};
use crate::decide::{Outcome, Reason};
use crate::logic::{Binary, FormulaId, Formulas, Span, Symbols};
use crate::search::Limits;
use crate::syntax;
use crate::witness::{self, Witness, WitnessError};

/// A witness to evaluate, and whether it was offered as a counterexample.
#[derive(Clone, Debug)]
pub struct Trace {
    witness: Witness,
    /// The same with plain spaces and quotes, which is how a formula's unescaped names are read.
    plain: Option<Box<Witness>>,
    is_counterexample: bool,
    property: Option<String>,
}

/// The keys of an answer that say what its witness is for.
#[derive(Default, Deserialize)]
struct Heading {
    verdict: String,
    property: Option<String>,
    witness: Option<IgnoredAny>,
}

impl Trace {
    /// Reads an [`Answer`] in JSON, or its `witness` object alone, in any encoding that
    /// [`Parser`](crate::Parser) accepts.
    pub fn from_json(json: impl AsRef<[u8]>) -> Result<Trace, Error> {
        let (text, verbatim) =
            (syntax::decode(json.as_ref())?, syntax::decode_verbatim(json.as_ref())?);
        let plain = Witness::from_json(&text)?;
        let (witness, plain) = match (verbatim != text).then(|| Witness::from_json(&verbatim)) {
            Some(Ok(witness)) => (witness, Some(Box::new(plain))),
            _ => (plain, None),
        };
        let Heading { verdict, property, .. } = serde_json::from_str(&text).unwrap_or_default();
        Ok(Trace {
            witness,
            plain,
            is_counterexample: REFUTING.iter().any(|own| own.name() == verdict),
            property,
        })
    }

    /// As [`from_json`](Trace::from_json), but also for the answers about several properties of a
    /// model, one on each line. Those without a witness are passed over.
    pub fn all_from_json(json: impl AsRef<[u8]>) -> Result<Vec<Trace>, Error> {
        let text = syntax::decode_verbatim(json.as_ref())?;
        let heading = |line| {
            serde_json::from_str::<Heading>(line).ok().filter(|heading| heading.property.is_some())
        };
        let lines = text.lines().filter(|line| !line.trim().is_empty());
        match lines.map(|line| Some((line, heading(line)?))).collect::<Option<Vec<_>>>() {
            Some(answers) if answers.len() > 1 => answers
                .into_iter()
                .filter(|(_, heading)| heading.witness.is_some())
                .map(|(line, _)| Trace::from_json(line))
                .collect(),
            _ => Ok(vec![Trace::from_json(json)?]),
        }
    }

    /// The name of the model's own property that the answer was about.
    pub fn property(&self) -> Option<&str> {
        self.property.as_deref()
    }

    /// Whichever spelling has more of the names of `symbols`.
    fn spelled_for(&self, symbols: &Symbols) -> &Witness {
        let known = |witness: &&Witness| {
            let names = witness.variables().chain(witness.propositions());
            let values = witness.variables().filter_map(|name| witness.value_name(name, 0));
            names.filter(|name| symbols.get(name).is_some()).count()
                + values.filter_map(|name| symbols.known_value(name)).count()
        };
        self.plain
            .as_deref()
            .filter(|plain| known(plain) > known(&&self.witness))
            .unwrap_or(&self.witness)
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
        Trace { witness, plain: None, is_counterexample: false, property: None }
    }
}

impl Answer {
    /// The witness, ready to be evaluated against this or another formula.
    pub fn trace(&self) -> Option<Trace> {
        let is_counterexample = REFUTING.contains(&self.verdict);
        self.witness().map(|witness| Trace {
            is_counterexample,
            property: self.property().map(str::to_owned),
            ..witness.clone().into()
        })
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
        let witness = trace.spelled_for(&formulas.symbols);
        let is_target = witness.kind().is_path();
        unknown_at_limit(
            judge(&formulas, roots, (witness, trace.is_counterexample, is_target), &limits),
            &limits,
        )
    }
}

impl Model {
    /// Is `trace` a fair run of the model, or a path through it? Answers as [`Formula::eval`] does.
    pub fn eval(&self, trace: &Trace, options: &Options) -> Result<Answer, Error> {
        let mut formulas = self.parsed.formulas.clone();
        let [paths, runs] = self.parsed.structure.paths_and_runs(&mut formulas);
        let witness = self.padded(trace.spelled_for(&formulas.symbols), formulas.span(paths));
        let root = if witness.kind().is_path() { paths } else { runs };
        let trace =
            Trace { is_counterexample: trace.is_counterexample, ..witness.into_owned().into() };
        Formula::from_root(formulas, root).eval(&trace, options)
    }

    /// The values after a system's path are of no account, but the evaluator reads them.
    fn padded<'a>(&self, witness: &'a Witness, span: Span) -> Cow<'a, Witness> {
        let mut witness = Cow::Borrowed(witness);
        if self.system().is_some() && witness.kind().is_path() {
            for row in witness.to_mut().values.values_mut() {
                row.extend(row.last().cloned().into_iter().cycle().take(span.ahead as usize));
            }
        }
        witness
    }
}

impl Property {
    /// As [`Formula::eval`], for a run of the model. A path from [`reach`](Property::reach) is
    /// `True` if it gets to the target, and any path if it keeps an invariant. A trace that leaves the model is [`Error::NotARun`].
    pub fn eval(&self, trace: &Trace, options: &Options) -> Result<Answer, Error> {
        let limits = options.start().limits;
        let mut formulas = self.formula.specification.formulas.clone();
        let (mut model, mut property) = (self.runs, self.formula.specification.root);
        let witness = trace.spelled_for(&formulas.symbols);
        let is_path = witness.kind().is_path();
        let is_target = is_path && !self.is_invariant();
        if is_target {
            property = self.arrival(&mut formulas)?;
        }
        if is_path {
            model = self.paths;
        }
        let witness =
            self.model.padded(witness, formulas.span(model).union(formulas.span(property)));
        let negation = formulas.not(property);
        let roots = [property, negation].map(|root| formulas.binary(Binary::And, model, root));
        let judged = match holds(&formulas, model, &witness, &limits) {
            Ok(true) => {
                judge(&formulas, roots, (&witness, trace.is_counterexample, is_target), &limits)
            }
            Ok(false) => return Err(Error::NotARun),
            Err(error) => Err(error),
        };
        unknown_at_limit(judged, &limits).map(|answer| self.dressed(answer))
    }
}

fn holds(
    formulas: &Formulas,
    root: FormulaId,
    witness: &Witness,
    limits: &Limits,
) -> Result<bool, WitnessError> {
    witness::check(formulas, root, witness, &|| limits.reached().is_some())
}

fn judge(
    formulas: &Formulas,
    [formula, negation]: [FormulaId; 2],
    (witness, is_counterexample, is_target): (&Witness, bool, bool),
    limits: &Limits,
) -> Result<Answer, WitnessError> {
    let formula = holds(formulas, formula, witness, limits)?;
    let negation = holds(formulas, negation, witness, limits)?;
    let is_true = formula && !(negation && is_counterexample);
    let asked =
        Asked::Eval(Some(Evaluation { kind: witness.kind(), is_target, formula, negation }));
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

//! A model, the properties that it states, and how a formula becomes one more.

use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use super::doubts::Known;
use super::{Answer, Error, Formula, Options, Parser, Property};
use crate::decide::Reason;
use crate::logic::{
    Claim, Content, FormulaId, Specification, Statement, Structure, Symbols, System, Unary,
};
use crate::search::Instant;
use crate::syntax::ParsedModel;

/// Every property gets this long before any gets longer, so a hard one holds up no easy one.
const FIRST_TURN: Duration = Duration::from_secs(1);

/// A transition system: a Kripke structure whose states and transitions carry constraints, or
/// what an SMV or VMT file describes. Clones are cheap.
///
/// ```
/// use cltlb::{Model, Options, Verdict};
///
/// let model = Model::parse(
///     "MODULE main
///      VAR n : 0..3;
///      ASSIGN init(n) := 0; next(n) := (n + 1) mod 4;
///      LTLSPEC G F n = 0
///      INVARSPEC NAME small := n < 3",
/// )?;
/// let answers = model.check_all(&Options::new(), |_| {})?;
/// let verdicts: Vec<_> = answers.iter().map(|it| (it.property(), it.verdict())).collect();
/// assert_eq!(verdicts, [(Some("ltl1"), Verdict::Holds), (Some("small"), Verdict::Fails)]);
/// # Ok::<(), cltlb::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Model {
    pub(super) parsed: Arc<ParsedModel>,
    pub(super) known: Arc<Known>,
}

impl Model {
    /// Reads the text of a `.kripke` file, with undeclared variables as integers, or of an SMV or
    /// VMT file.
    pub fn parse(text: &str) -> Result<Model, Error> {
        Parser::new().model(text)
    }

    /// The parser's remarks on text that a reader might take differently.
    pub fn notes(&self) -> &[String] {
        &self.parsed.notes
    }

    /// The formula that is true of exactly the model's fair runs.
    pub fn runs(&self) -> Formula {
        let mut formulas = self.parsed.formulas.clone();
        let [_, runs] = self.parsed.structure.paths_and_runs(&mut formulas);
        Formula::from_root(formulas, runs)
    }

    /// The LTL properties and invariants that the file itself states, in its order.
    pub fn properties(&self) -> impl Iterator<Item = Property> {
        self.parsed.claims.iter().filter_map(|claim| self.claimed(claim))
    }

    /// The names of those [properties](Model::properties).
    pub fn property_names(&self) -> impl Iterator<Item = &str> {
        self.checkable().map(|claim| claim.name.as_str())
    }

    /// The name and line of each property in a logic that is not checked, such as CTL.
    pub fn skipped(&self) -> impl Iterator<Item = (&str, usize)> {
        let skipped = self.parsed.claims.iter().filter(|claim| claim.content == Content::Skipped);
        skipped.map(|claim| (claim.name.as_str(), claim.line))
    }

    /// The file's own property of this name.
    pub fn property_named(&self, name: &str) -> Result<Property, Error> {
        let Some(claim) = self.parsed.claims.iter().find(|claim| claim.name == name) else {
            let known = self.property_names().map(str::to_owned).collect();
            return Err(Error::NoSuchProperty { name: name.to_owned(), known });
        };
        self.claimed(claim).ok_or_else(|| Error::SkippedProperty(name.to_owned()))
    }

    /// Reads a property or target, which may use the model's names, constants and abbreviations.
    pub fn property(&self, text: &str) -> Result<Property, Error> {
        Parser::new().property(self, text)
    }

    /// Takes a formula that was built or read on its own as a property. A name that the model has
    /// too must have the same sort in both.
    pub fn property_from(&self, formula: &Formula) -> Result<Property, Error> {
        let mut formulas = self.parsed.formulas.clone();
        let from = &formula.specification;
        let root = formulas.import(&from.formulas, from.root).map_err(Error::NameClash)?;
        // A misspelt name is free to take any value. The parser notes that of a property it reads.
        let is_foreign = |name: &&str| self.parsed.formulas.symbols.get(name).is_none();
        let note = |name| format!("the model does not know {name:?}, so it may take any value");
        let notes = names_of(&formulas.symbols).filter(is_foreign).map(note).collect();
        Ok(self.paired_with(Formula { notes, ..Formula::from_root(formulas, root) }))
    }

    /// [Checks](Property::check) each of the file's own properties, and gives the answers in their
    /// order. They share the timeout. `on_verdict` sees each verdict as soon as it is known.
    pub fn check_all(
        &self,
        options: &Options,
        mut on_verdict: impl FnMut(&Answer),
    ) -> Result<Vec<Answer>, Error> {
        let (question, settings, started) =
            (options.runs_question()?, options.start(), Instant::now());
        let warnings = self.hazards(&settings);
        let claims: Vec<&Claim> = self.checkable().collect();
        // With the time that each has had.
        let mut answers: Vec<(Answer, Option<Duration>)> = claims
            .iter()
            .map(|claim| (Property::unanswered(claim, question, Reason::Timeout), None))
            .collect();
        for round in 0..3 {
            let is_open = |(answer, _): &(Answer, _)| answer.reason() == Some(&Reason::Timeout);
            let open: Vec<usize> = (0..claims.len()).filter(|&at| is_open(&answers[at])).collect();
            for (position, &at) in open.iter().enumerate() {
                let share = settings.share(open.len() - position).unwrap_or(Duration::MAX);
                let time =
                    if round == 0 && claims.len() > 1 { share.min(FIRST_TURN) } else { share };
                if let Some(stop) = settings.limits.reached() {
                    answers[at].0.reason = Some(stop.into());
                } else if answers[at].1.is_none_or(|had| time > had)
                    && let Some(property) = self.claimed(claims[at])
                {
                    settings.progress.clear();
                    answers[at] = (property.verdict(question, &settings.within(time)), Some(time));
                    if answers[at].0.reason().is_none() {
                        on_verdict(&answers[at].0);
                    }
                }
            }
        }
        let mut answers: Vec<Answer> = answers
            .into_iter()
            .map(|(answer, _)| Answer { warnings: warnings.clone(), ..answer })
            .collect();
        self.doubt_vacuity(&mut answers, started, &settings);
        Ok(answers)
    }

    pub(super) fn system(&self) -> Option<&System> {
        match &self.parsed.structure {
            Structure::System(system) => Some(system),
            Structure::Kripke(_) => None,
        }
    }

    pub(super) fn checkable(&self) -> impl Iterator<Item = &Claim> {
        self.parsed.claims.iter().filter(|claim| claim.content != Content::Skipped)
    }

    fn claimed(&self, claim: &Claim) -> Option<Property> {
        let (Content::Invariant(body) | Content::Ltl(body)) = claim.content else { return None };
        let mut formulas = self.parsed.formulas.clone();
        let formula: FormulaId =
            if claim.is_invariant() { formulas.unary(Unary::Always, body) } else { body };
        let statement =
            Statement { name: Some(claim.name.clone()), line: Some(claim.line), formula };
        let property =
            self.paired_with(Formula::new(Specification::new(formulas, vec![statement])));
        Some(Property { claim: Some(claim.clone()), ..property })
    }

    /// The arena of `formula` must extend the model's.
    pub(super) fn paired_with(&self, mut formula: Formula) -> Property {
        let [paths, runs] =
            self.parsed.structure.paths_and_runs(&mut formula.specification.formulas);
        Property { model: self.clone(), formula, paths, runs, claim: None }
    }

    /// Empty unless it is a Kripke structure.
    pub(super) fn state_names(&self) -> impl Iterator<Item = &str> {
        let states = match &self.parsed.structure {
            Structure::Kripke(kripke) => &kripke.states[..],
            Structure::System(_) => &[],
        };
        states.iter().map(|state| self.parsed.formulas.symbols.prop_name(state.name))
    }
}

impl FromStr for Model {
    type Err = Error;

    fn from_str(text: &str) -> Result<Model, Error> {
        Model::parse(text)
    }
}

pub(super) fn names_of(symbols: &Symbols) -> impl Iterator<Item = &str> {
    let props = symbols.props().map(|prop| symbols.prop_name(prop));
    props.chain(symbols.vars().map(|var| symbols.var_name(var)))
}

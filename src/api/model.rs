//! A model, and how a formula becomes a property of it.

use std::str::FromStr;

use super::{Error, Formula, Parser, Property};
use crate::logic::{Claim, Content, Specification, Statement, Structure, Symbols};
use crate::syntax::ParsedModel;

/// A Kripke structure whose states and transitions carry constraints.
#[derive(Clone, Debug)]
pub struct Model {
    pub(super) parsed: ParsedModel,
}

impl Model {
    /// Reads the text of a `.kripke` file, with undeclared variables as integers.
    pub fn parse(text: &str) -> Result<Model, Error> {
        Parser::new().model(text)
    }

    /// The parser's remarks on text that a reader might take differently.
    pub fn notes(&self) -> &[String] {
        &self.parsed.notes
    }

    /// The formula that is true of exactly the model's runs.
    pub fn runs(&self) -> Formula {
        let mut formulas = self.parsed.formulas.clone();
        let [_, runs] = self.parsed.structure.paths_and_runs(&mut formulas);
        Formula::from_root(formulas, runs)
    }

    /// The properties that the file itself states, in its order.
    pub fn properties(&self) -> impl Iterator<Item = Property> {
        self.parsed.claims.iter().map(|claim| self.claimed(claim))
    }

    fn claimed(&self, Claim { name, line, content }: &Claim) -> Property {
        let (Content::Invariant(formula) | Content::Ltl(formula)) = *content;
        let statement = Statement { name: Some(name.clone()), line: Some(*line), formula };
        let specification = Specification::new(self.parsed.formulas.clone(), vec![statement]);
        let formula = Formula { specification, notes: Vec::new(), bound: None };
        Property {
            is_invariant: matches!(content, Content::Invariant(_)),
            ..self.paired_with(formula)
        }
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

    /// The arena of `formula` must extend the model's.
    pub(super) fn paired_with(&self, mut formula: Formula) -> Property {
        let ParsedModel { formulas: own, structure, .. } = &self.parsed;
        let [paths, runs] = structure.paths_and_runs(&mut formula.specification.formulas);
        let states = match structure {
            Structure::Kripke(kripke) => &kripke.states[..],
            Structure::System(_) => &[],
        };
        let names = states.iter().map(|state| own.symbols.prop_name(state.name).to_owned());
        Property { formula, paths, runs, is_invariant: false, state_names: names.collect() }
    }
}

impl FromStr for Model {
    type Err = Error;

    fn from_str(text: &str) -> Result<Model, Error> {
        Model::parse(text)
    }
}

fn names_of(symbols: &Symbols) -> impl Iterator<Item = &str> {
    let props = symbols.props().map(|prop| symbols.prop_name(prop));
    props.chain(symbols.vars().map(|var| symbols.var_name(var)))
}

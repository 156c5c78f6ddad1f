//! Text to formulas and back, with errors that point at their cause.
//!
//! `decode` turns bytes into text, `lex` text into tokens, and `parse` tokens into calls on
//! `build`, which knows what names and terms mean. `zot` does the same for Lisp, and
//! `print` goes the other way. Nothing here recurses over its input, and nothing is simplified.

mod build;
mod decode;
mod error;
mod lex;
pub(crate) mod limits;
mod parse;
mod print;
mod sexpr;
#[cfg(test)]
mod tests;
mod typed;
mod vmt;
mod zot;

use std::path::Path;

use crate::logic::{Claim, Domain, Formulas, Specification, Structure};
use build::{Builder, Scope};
use error::{Fault, Place};
use lex::Dialect;
use parse::Parser;
use zot::ZotParser;

pub use decode::decode;
pub use error::SyntaxError;
pub(crate) use error::is_unprintable;
pub use limits::{MAX_BOUND, MAX_INPUT_BYTES};
pub(crate) use print::{
    clipped, declarations, show, show_atom, show_brief, show_file, show_name, show_within,
};

/// The notation of a formula or a model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// Statements and declarations in this crate's own notation.
    #[default]
    Native,
    /// One formula in the notation and precedence of the BLACK solver.
    Black,
    /// The declarative part of the Lisp input of the Zot checker.
    Zot,
    /// A transition system in VMT-LIB.
    Vmt,
}

impl Syntax {
    /// The notation that a file's extension suggests: BLACK's for `.pltl` and `.ltlfmt`, Zot's for
    /// `.lisp` and `.zot`, VMT for `.vmt`, and otherwise the native one.
    pub fn for_path(path: impl AsRef<Path>) -> Syntax {
        let extension = path.as_ref().extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("pltl" | "ltlfmt") => Syntax::Black,
            Some("lisp" | "zot") => Syntax::Zot,
            Some("vmt") => Syntax::Vmt,
            _ => Syntax::Native,
        }
    }

    /// Whether it is a notation for models alone.
    pub fn is_for_models(self) -> bool {
        self == Syntax::Vmt
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Parsed {
    pub specification: Specification,
    /// Readings that may surprise, each a sentence that starts with its position.
    pub notes: Vec<String>,
    /// The bound of a Zot file's closing call.
    pub bound: Option<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct ParsedModel {
    pub formulas: Formulas,
    pub structure: Structure,
    pub claims: Vec<Claim>,
    pub notes: Vec<String>,
    scope: Scope,
}

/// Reads a formula file, whose undeclared variables range over `domain`.
pub(crate) fn parse_specification(
    text: &str,
    syntax: Syntax,
    domain: Domain,
) -> Result<Parsed, SyntaxError> {
    specification_in(Formulas::default(), Scope::new(domain), text, syntax)
}

/// Reads a model. Any `syntax` for formulas stands for `.kripke`, where undeclared variables range
/// over `domain`.
pub(crate) fn parse_model(
    text: &str,
    syntax: Syntax,
    domain: Domain,
) -> Result<ParsedModel, SyntaxError> {
    reading(text, |text| {
        let mut builder = Builder::new(Formulas::default(), Scope::new(domain), text.len());
        let system = |(system, claims)| (Structure::System(system), claims);
        let (structure, claims) = match syntax {
            Syntax::Vmt => system(vmt::read(text, &mut builder)?),
            _ => {
                let kripke = Parser::new(text, Dialect::Model, &mut builder)?.model()?;
                (Structure::Kripke(kripke), Vec::new())
            }
        };
        let (formulas, scope, notes) = builder.finish(text);
        Ok(ParsedModel { formulas, structure, claims, notes, scope })
    })
}

impl ParsedModel {
    /// Reads a property that may use the model's declarations, constants and abbreviations.
    /// Its arena extends a copy of the model's, so `self.structure` is valid there too.
    pub fn parse_property(&self, text: &str, syntax: Syntax) -> Result<Parsed, SyntaxError> {
        let syntax = if syntax.is_for_models() { Syntax::Native } else { syntax };
        specification_in(self.formulas.clone(), self.scope.for_property(), text, syntax)
    }
}

fn specification_in(
    formulas: Formulas,
    scope: Scope,
    text: &str,
    syntax: Syntax,
) -> Result<Parsed, SyntaxError> {
    reading(text, |text| {
        let mut builder = Builder::new(formulas, scope, text.len());
        let (statements, bound) = match syntax {
            Syntax::Native => (Parser::new(text, Dialect::Native, &mut builder)?.file()?, None),
            Syntax::Black => (Parser::new(text, Dialect::Black, &mut builder)?.black_file()?, None),
            Syntax::Zot => ZotParser::new(text, &mut builder)?.file()?,
            Syntax::Vmt => {
                return Err(Fault::new(Place::default(), "this is a VMT model, and no formula"));
            }
        };
        let (formulas, _, notes) = builder.finish(text);
        Ok(Parsed { specification: Specification::new(formulas, statements), notes, bound })
    })
}

/// Runs `read` on text of an admitted size whose lines end in `\n`, and locates its fault.
fn reading<T>(text: &str, read: impl FnOnce(&str) -> Result<T, Fault>) -> Result<T, SyntaxError> {
    limits::check_size(text.len())?;
    let text = decode::plain_lines(text);
    read(&text).map_err(|fault| fault.locate(&text))
}

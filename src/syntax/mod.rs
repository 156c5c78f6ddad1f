//! Text to formulas and back, with errors that point at their cause.
//!
//! `decode` turns bytes into text, `lex` text into tokens, and `parse` tokens into calls on
//! `build`, which knows what names and terms mean. `zot`, `smv` and `vmt` read the notations of
//! other tools, and `print` goes the other way.
//! Nothing here recurses over its input, and nothing is simplified.

mod build;
mod decode;
mod error;
mod lex;
pub(crate) mod limits;
mod parse;
mod print;
mod recognise;
mod sexpr;
mod smv;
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
pub(crate) use decode::decode_verbatim;
pub use error::SyntaxError;
pub(crate) use error::is_unprintable;
pub(crate) use lex::quote;
pub use limits::{MAX_BOUND, MAX_INPUT_BYTES};
pub(crate) use parse::ProofLine;
pub(crate) use print::{
    clipped, declarations, show, show_atom, show_brief, show_file, show_name, show_term,
    show_within,
};
pub(crate) use print::{infix, prefix, sign};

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
    /// A Kripke structure whose constraints are in this crate's own notation.
    Kripke,
    /// A model in the language of NuSMV and nuXmv.
    Smv,
    /// A transition system in VMT-LIB.
    Vmt,
}

impl Syntax {
    /// The notation that a file's extension suggests: BLACK's for `.pltl` and `.ltlfmt`, Zot's for
    /// `.lisp` and `.zot`, a model's for `.kripke`, `.smv` and `.vmt`, and otherwise the native one.
    pub fn for_path(path: impl AsRef<Path>) -> Syntax {
        let extension = path.as_ref().extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("pltl" | "ltlfmt") => Syntax::Black,
            Some("lisp" | "zot") => Syntax::Zot,
            Some("kripke") => Syntax::Kripke,
            Some("smv") => Syntax::Smv,
            Some("vmt") => Syntax::Vmt,
            _ => Syntax::Native,
        }
    }

    /// Zot's notation, SMV or VMT, if the file starts as theirs do. A [`Parser`](crate::Parser)
    /// turns to this by itself where the native syntax fails.
    pub fn recognise(text: impl AsRef<[u8]>) -> Option<Syntax> {
        recognise::notation(&decode(text.as_ref()).ok()?)
    }

    /// Whether it is a notation for models alone.
    pub fn is_for_models(self) -> bool {
        matches!(self, Syntax::Kripke | Syntax::Smv | Syntax::Vmt)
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
    let read = |syntax| specification_in(Formulas::default(), Scope::new(domain), text, syntax);
    read(syntax).or_else(|error| match recognise::notation(text) {
        _ if syntax.is_for_models() => Err(error),
        Some(notation) if notation != syntax => read(notation),
        _ => Err(foreign_or(error, text)),
    })
}

/// As [`parse_specification`], for a piece of a file that has `lines` before it.
pub(crate) fn parse_piece(
    text: &str,
    lines: usize,
    syntax: Syntax,
    domain: Domain,
) -> Result<Parsed, SyntaxError> {
    let mut parsed =
        parse_specification(text, syntax, domain).map_err(|error| error.moved_down(lines))?;
    for line in
        parsed.specification.statements.iter_mut().filter_map(|statement| statement.line.as_mut())
    {
        *line += lines;
    }
    for note in &mut parsed.notes {
        if let Some((line, rest)) = note.strip_prefix("line ").and_then(|rest| rest.split_once(','))
            && let Ok(line) = line.parse::<usize>()
        {
            *note = format!("line {},{rest}", line + lines);
        }
    }
    Ok(parsed)
}

fn foreign_or(error: SyntaxError, text: &str) -> SyntaxError {
    recognise::foreign_language(text).map_or(error, |fault| fault.locate(""))
}

/// Reads a model, whose undeclared variables range over `domain`. With a `syntax` for formulas,
/// its content decides.
pub(crate) fn parse_model(
    text: &str,
    syntax: Syntax,
    domain: Domain,
) -> Result<ParsedModel, SyntaxError> {
    model_in(text, syntax, domain).or_else(|error| match recognise::notation(text) {
        Some(notation) if notation != syntax && notation.is_for_models() => {
            model_in(text, notation, domain)
        }
        _ => Err(foreign_or(error, text)),
    })
}

fn model_in(text: &str, syntax: Syntax, domain: Domain) -> Result<ParsedModel, SyntaxError> {
    reading(text, |text| {
        let mut builder = Builder::new(Formulas::default(), Scope::new(domain), text.len());
        let system = |(system, claims)| (Structure::System(system), claims);
        let (structure, claims) = match syntax {
            Syntax::Smv => system(smv::read(text, &mut builder)?),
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
            Syntax::Kripke | Syntax::Smv | Syntax::Vmt => {
                return Err(recognise::model_as_formula(syntax));
            }
        };
        let (formulas, _, notes) = builder.finish(text);
        Ok(Parsed { specification: Specification::new(formulas, statements), notes, bound })
    })
}

/// Reads the steps of a proof about an input with these names, into an arena of their own.
pub(crate) fn parse_proof(
    text: &str,
    symbols: &crate::logic::Symbols,
) -> Result<(Formulas, Vec<ProofLine>), SyntaxError> {
    reading(text, |text| {
        let mut builder = Builder::new(Formulas::default(), Scope::new(Domain::Int), text.len());
        let lines = parse::proof_lines(text, symbols, &mut builder)?;
        Ok((builder.formulas, lines))
    })
}

/// An error about a whole line, counted from 1.
pub(crate) fn fault_in_line(text: &str, line: usize, message: &str) -> SyntaxError {
    let start: usize = text.split_inclusive('\n').take(line - 1).map(str::len).sum();
    let length = text[start..].find('\n').unwrap_or(text.len() - start);
    Fault::new(Place::new(start, start + length), message).locate(text)
}

/// Runs `read` on text of an admitted size whose lines end in `\n`, and locates its fault.
fn reading<T>(text: &str, read: impl FnOnce(&str) -> Result<T, Fault>) -> Result<T, SyntaxError> {
    limits::check_size(text.len())?;
    let text = decode::plain_lines(text);
    read(&text).map_err(|fault| fault.locate(&text))
}

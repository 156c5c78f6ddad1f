//! Reading formulas, models and properties.

use super::{Error, Formula, Model, Property};
use crate::logic::Domain;
use crate::syntax::{self, Parsed, Syntax};

/// How text is read.
///
/// Its methods take text or the bytes of a file. A byte-order mark, UTF-16 and any line ending
/// are accepted.
///
/// ```
/// use cltlb::{Domain, Options, Parser, Verdict};
///
/// let between = Parser::new().domain(Domain::Real).formula("0 < x < 1")?;
/// assert_eq!(between.sat(&Options::new())?.verdict(), Verdict::Sat);
/// # Ok::<(), cltlb::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Parser {
    syntax: Syntax,
    domain: Domain,
}

impl Parser {
    /// Reads the native syntax, with undeclared variables as integers.
    pub fn new() -> Parser {
        Parser::default()
    }

    /// Sets the notation. One for models leaves properties in the native syntax, and one for
    /// formulas leaves models in that of `.kripke` files.
    pub fn syntax(self, syntax: Syntax) -> Parser {
        Parser { syntax, ..self }
    }

    /// Sets the sort of undeclared variables.
    pub fn domain(self, domain: Domain) -> Parser {
        Parser { domain, ..self }
    }

    /// Reads a formula file.
    pub fn formula(&self, text: impl AsRef<[u8]>) -> Result<Formula, Error> {
        let text = syntax::decode(text.as_ref())?;
        Ok(formula(syntax::parse_specification(&text, self.syntax, self.domain)?))
    }

    /// Reads a model file.
    pub fn model(&self, text: impl AsRef<[u8]>) -> Result<Model, Error> {
        let text = syntax::decode(text.as_ref())?;
        Ok(Model { parsed: syntax::parse_model(&text, self.syntax, self.domain)? })
    }

    /// Reads a property or target, which may use the names, constants and abbreviations of
    /// `model`. Undeclared variables have the sort that the model was read with.
    pub fn property(&self, model: &Model, text: impl AsRef<[u8]>) -> Result<Property, Error> {
        let text = syntax::decode(text.as_ref())?;
        Ok(model.paired_with(formula(model.parsed.parse_property(&text, self.syntax)?)))
    }
}

fn formula(Parsed { specification, notes, bound }: Parsed) -> Formula {
    Formula { specification, notes, bound }
}

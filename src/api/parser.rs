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
    lines_before: usize,
}

impl Parser {
    /// Reads the native syntax, with undeclared variables as integers.
    pub fn new() -> Parser {
        Parser::default()
    }

    /// Sets the notation. One for models leaves properties in the native syntax, and with one for
    /// formulas a model's content decides.
    pub fn syntax(self, syntax: Syntax) -> Parser {
        Parser { syntax, ..self }
    }

    /// Sets the sort of undeclared variables.
    pub fn domain(self, domain: Domain) -> Parser {
        Parser { domain, ..self }
    }

    /// Numbers the lines of a formula from `line`, for one that is a piece of a file.
    pub fn first_line(self, line: usize) -> Parser {
        Parser { lines_before: line.saturating_sub(1), ..self }
    }

    /// The lines of a file that has one formula on each, with their numbers. Blank lines and
    /// comments are left out.
    pub fn lines(&self, text: impl AsRef<[u8]>) -> Result<Vec<(usize, String)>, Error> {
        let (text, mut is_in_comment, mut lines) =
            (syntax::decode(text.as_ref())?, false, Vec::new());
        for (number, line) in (1..).zip(text.lines()) {
            let mut rest = line.trim_start();
            while is_in_comment || rest.starts_with("/*") {
                let after = rest.split_once("*/").map(|(_, after)| after.trim_start());
                (rest, is_in_comment) = (after.unwrap_or_default(), after.is_none());
                if is_in_comment {
                    break;
                }
            }
            if !rest.is_empty() && !rest.starts_with('#') && !rest.starts_with("//") {
                let indent = line[..line.len() - rest.len()].chars().count();
                lines.push((number, " ".repeat(indent) + rest));
            }
        }
        Ok(lines)
    }

    /// Whether a file has no `;` and is not one formula, while one of its [lines](Parser::lines) is.
    pub fn is_list(&self, text: impl AsRef<[u8]>) -> bool {
        let lines = self.lines(&text).unwrap_or_default();
        let is_candidate = lines.len() > 1 && !lines.iter().any(|(_, line)| line.contains(';'));
        is_candidate
            && self.formula(&text).is_err()
            && lines.iter().any(|(_, line)| self.formula(line).is_ok())
    }

    /// Reads a formula file. One that is plainly Zot's is read as such.
    pub fn formula(&self, text: impl AsRef<[u8]>) -> Result<Formula, Error> {
        let text = syntax::decode(text.as_ref())?;
        Ok(Formula {
            syntax: self.syntax,
            ..formula(syntax::parse_piece(&text, self.lines_before, self.syntax, self.domain)?)
        })
    }

    /// Reads a model file.
    pub fn model(&self, text: impl AsRef<[u8]>) -> Result<Model, Error> {
        let text = syntax::decode(text.as_ref())?;
        Ok(Model {
            parsed: syntax::parse_model(&text, self.syntax, self.domain)?.into(),
            known: Default::default(),
        })
    }

    /// Reads a property or target, which may use the names, constants and abbreviations of
    /// `model`. Undeclared variables have the sort that the model was read with.
    pub fn property(&self, model: &Model, text: impl AsRef<[u8]>) -> Result<Property, Error> {
        let text = syntax::decode(text.as_ref())?;
        Ok(model.paired_with(formula(model.parsed.parse_property(&text, self.syntax)?)))
    }
}

fn formula(Parsed { specification, notes, bound }: Parsed) -> Formula {
    Formula { notes, bound, ..Formula::new(specification) }
}

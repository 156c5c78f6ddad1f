//! Where text comes from: a file, standard input or the command line.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cltlb::{MAX_INPUT_BYTES, Parser, Syntax};

use crate::arguments::Common;
use crate::failure::{Failure, tell};

/// Characters that are common in formulas and rare in the names of files.
const FORMULA_MARKS: [char; 8] = [' ', '(', '&', '|', '!', '<', '=', '>'];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    File(PathBuf),
    Stdin,
    Inline(String),
    /// One line of another source, with its number.
    Line(Arc<Source>, usize, String),
}

impl Source {
    pub fn from_path(path: &Path) -> Source {
        if path == Path::new("-") { Source::Stdin } else { Source::File(path.to_owned()) }
    }

    /// What messages and JSON call it.
    pub fn name(&self) -> String {
        match self {
            Source::File(path) => path.display().to_string(),
            Source::Stdin => "<stdin>".to_owned(),
            Source::Inline(_) => "<formula>".to_owned(),
            Source::Line(whole, number, _) => format!("{}:{number}", whole.name()),
        }
    }

    /// The source that it is a line of, or else itself.
    pub fn whole(&self) -> &Source {
        if let Source::Line(whole, ..) = self { whole } else { self }
    }

    pub fn first_line(&self) -> usize {
        if let Source::Line(_, number, _) = self { *number } else { 1 }
    }

    fn path(&self) -> Option<&Path> {
        match self {
            Source::File(path) => Some(path),
            Source::Stdin | Source::Inline(_) => None,
            Source::Line(whole, ..) => whole.path(),
        }
    }

    /// The file that is read, which for standard input may be one that the shell redirected.
    pub fn file_behind(&self) -> Option<&Path> {
        if *self.whole() == Source::Stdin { Some(Path::new("/dev/stdin")) } else { self.path() }
    }

    pub fn has_extension(&self, wanted: &str) -> bool {
        self.path()
            .and_then(Path::extension)
            .is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
    }

    /// A pipe could not be read a second time.
    pub fn may_be_list(&self) -> bool {
        self.has_extension("ltl") && self.path().is_some_and(Path::is_file)
    }

    pub fn default_syntax(&self) -> Syntax {
        self.path().map_or(Syntax::Native, Syntax::for_path)
    }

    pub fn read(&self) -> Result<Vec<u8>, Failure> {
        let bytes = match self {
            Source::File(path) => File::open(path).and_then(read_within_limit),
            Source::Stdin => read_within_limit(io::stdin()),
            Source::Inline(text) | Source::Line(_, _, text) => Ok(text.clone().into_bytes()),
        };
        bytes.map_err(|error| {
            let name = self.name();
            let is_formula =
                error.kind() == io::ErrorKind::NotFound && name.contains(FORMULA_MARKS);
            let advice = if is_formula { "; if that is a formula, put `-f` before it" } else { "" };
            Failure::new(format!("cannot read {name}: {error}{advice}"))
        })
    }
}

/// Stops early, so that an endless stream is refused as well.
fn read_within_limit(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(MAX_INPUT_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_INPUT_BYTES {
        return Err(io::Error::other(format!(
            "it is over the limit of {} MiB",
            MAX_INPUT_BYTES >> 20
        )));
    }
    Ok(bytes)
}

/// The inputs of a command line.
#[derive(Debug)]
pub struct Inputs {
    /// Each gets an answer of its own.
    pub subjects: Vec<Source>,
    /// The property or target, which every subject then must be a model for.
    pub property: Option<Source>,
}

impl Inputs {
    pub fn new(common: &Common) -> Result<Inputs, Failure> {
        let files: Vec<Source> = common.files.iter().map(|path| Source::from_path(path)).collect();
        let inline = common.formula.clone().map(Source::Inline);
        match inline {
            _ if !files.is_empty() => {
                let property = inline.or(common.property.as_deref().map(Source::from_path));
                if property == Some(Source::Stdin) && files.len() > 1 {
                    return Err(Failure::new(
                        "standard input cannot be the property of several models",
                    ));
                }
                Ok(Inputs { subjects: files, property })
            }
            Some(formula) => Ok(Inputs { subjects: vec![formula], property: None }),
            None => {
                Err(Failure::new("no input: give a file, `-f FORMULA`, or `-` for standard input"))
            }
        }
    }

    /// Replaces each file that has one formula a line by those lines.
    pub fn with_lines(self, common: &Common) -> Result<Inputs, Failure> {
        let mut subjects = Vec::new();
        for source in self.subjects {
            let syntax = common.syntax.unwrap_or_else(|| source.default_syntax());
            let parser = Parser::new().syntax(syntax).domain(common.domain);
            if common.lines && (syntax.is_for_models() || self.property.is_some()) {
                return Err(Failure::new("--lines takes files of formulas, and no model"));
            }
            // What cannot be read stays one input, which then gets the error.
            let text = (common.lines || source.may_be_list()).then(|| source.read().ok()).flatten();
            let text = text.filter(|text| common.lines || parser.is_list(text));
            let lines = text.map(|text| parser.lines(text).unwrap_or_default()).unwrap_or_default();
            if lines.is_empty() {
                subjects.push(source);
                continue;
            } else if !common.lines {
                tell(format_args!(
                    "note: {}: each line is read as a formula of its own; end them with `;` to conjoin them",
                    source.name()
                ));
            }
            let whole = Arc::new(source);
            subjects.extend(
                lines
                    .into_iter()
                    .map(|(number, line)| Source::Line(Arc::clone(&whole), number, line)),
            );
        }
        Ok(Inputs { subjects, ..self })
    }

    pub fn all(&self) -> impl Iterator<Item = &Source> {
        self.subjects.iter().chain(&self.property)
    }
}

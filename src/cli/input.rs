//! Where text comes from: a file, standard input or the command line.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use cltlb::{MAX_INPUT_BYTES, Syntax};

use crate::arguments::Common;
use crate::failure::Failure;

/// Characters that are common in formulas and rare in the names of files.
const FORMULA_MARKS: [char; 8] = [' ', '(', '&', '|', '!', '<', '=', '>'];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    File(PathBuf),
    Stdin,
    Inline(String),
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
        }
    }

    fn path(&self) -> Option<&Path> {
        match self {
            Source::File(path) => Some(path),
            Source::Stdin | Source::Inline(_) => None,
        }
    }

    /// The file that is read, which for standard input may be one that the shell redirected.
    pub fn file_behind(&self) -> Option<&Path> {
        if *self == Source::Stdin { Some(Path::new("/dev/stdin")) } else { self.path() }
    }

    pub fn has_model_extension(&self) -> bool {
        let extension = self.path().and_then(Path::extension);
        extension.is_some_and(|extension| extension.eq_ignore_ascii_case("kripke"))
            || self.default_syntax().is_for_models()
    }

    pub fn default_syntax(&self) -> Syntax {
        self.path().map_or(Syntax::Native, Syntax::for_path)
    }

    pub fn read(&self) -> Result<Vec<u8>, Failure> {
        let bytes = match self {
            Source::File(path) => File::open(path).and_then(read_within_limit),
            Source::Stdin => read_within_limit(io::stdin()),
            Source::Inline(text) => Ok(text.clone().into_bytes()),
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

    pub fn all(&self) -> impl Iterator<Item = &Source> {
        self.subjects.iter().chain(&self.property)
    }
}

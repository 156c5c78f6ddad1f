//! Formulas, models and properties, and reading them.

use std::path::PathBuf;

use cltlb::{Domain, Syntax};
use pyo3::prelude::*;

use crate::convert::{exception, exception_in, one_of};
use crate::options::Options;

const SYNTAXES: &[(&str, Syntax)] = &[
    ("native", Syntax::Native),
    ("black", Syntax::Black),
    ("zot", Syntax::Zot),
    ("kripke", Syntax::Kripke),
    ("smv", Syntax::Smv),
    ("vmt", Syntax::Vmt),
];

/// One text, and how it is to be read.
#[pyclass(frozen, module = "cltlb._native")]
pub struct Parser {
    text: Vec<u8>,
    origin: String,
    syntax: Syntax,
    parser: cltlb::Parser,
}

#[pymethods]
impl Parser {
    #[new]
    fn new(
        text: &[u8],
        path: Option<PathBuf>,
        syntax: Option<&str>,
        domain: &str,
    ) -> PyResult<Parser> {
        let by_extension = path.as_ref().map(Syntax::for_path).unwrap_or_default();
        let syntax = syntax.map_or(Ok(by_extension), |name| one_of("syntax", name, SYNTAXES))?;
        let domain = one_of("domain", domain, &[("int", Domain::Int), ("real", Domain::Real)])?;
        let origin = path.map_or("<text>".to_owned(), |path| path.display().to_string());
        let parser = cltlb::Parser::new().syntax(syntax).domain(domain);
        Ok(Parser { text: text.to_owned(), origin, syntax, parser })
    }

    #[getter]
    fn is_for_models(&self) -> bool {
        match self.syntax {
            Syntax::Native => Syntax::recognise(&self.text).is_some_and(Syntax::is_for_models),
            syntax => syntax.is_for_models(),
        }
    }

    fn formula(&self, py: Python<'_>) -> PyResult<Formula> {
        self.read(py, |parser, text| parser.formula(text)).map(Formula)
    }

    fn model(&self, py: Python<'_>) -> PyResult<Model> {
        self.read(py, |parser, text| parser.model(text)).map(Model)
    }

    fn property_of(&self, py: Python<'_>, model: &Model) -> PyResult<Property> {
        self.read(py, |parser, text| parser.property(&model.0, text)).map(Property)
    }
}

impl Parser {
    fn read<T: Send>(
        &self,
        py: Python<'_>,
        read: impl FnOnce(&cltlb::Parser, &[u8]) -> Result<T, cltlb::Error> + Send,
    ) -> PyResult<T> {
        py.detach(|| read(&self.parser, &self.text)).map_err(|it| exception_in(&self.origin, it))
    }
}

/// A formula that has been read, and can be asked about many times. `str` gives its text, without
/// declarations.
#[pyclass(frozen, module = "cltlb")]
pub struct Formula(pub cltlb::Formula);

#[pymethods]
impl Formula {
    /// The parser's remarks on text that a reader might take differently.
    #[getter]
    fn notes(&self) -> Vec<String> {
        self.0.notes().to_vec()
    }

    /// The bound that the file itself asks for, as Zot's files do.
    #[getter]
    fn bound(&self) -> Option<usize> {
        self.0.bound()
    }

    fn _note_on(&self, options: &Options) -> Option<&'static str> {
        self.0.note_on(options.question)
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        format!("<Formula {}>", self.0)
    }
}

/// A model that has been read, and can be asked about many times.
#[pyclass(frozen, module = "cltlb")]
pub struct Model(pub cltlb::Model);

#[pymethods]
impl Model {
    /// The parser's remarks on text that a reader might take differently.
    #[getter]
    fn notes(&self) -> Vec<String> {
        self.0.notes().to_vec()
    }

    /// The names of the properties that the file itself states, in its order.
    #[getter]
    fn specs(&self) -> Vec<&str> {
        self.0.property_names().collect()
    }

    /// The names of its properties that cannot be checked, such as those in CTL.
    #[getter]
    fn skipped(&self) -> Vec<&str> {
        self.0.skipped().map(|(name, _)| name).collect()
    }

    fn _warnings(&self, py: Python<'_>, options: &Options) -> PyResult<Vec<String>> {
        options.run(py, |options| Ok(self.0.warnings(options)))
    }

    fn _runs(&self) -> Formula {
        Formula(self.0.runs())
    }

    fn _spec(&self, name: &str) -> PyResult<Property> {
        self.0.property_named(name).map(Property).map_err(exception)
    }

    fn _property(&self, formula: &Formula) -> PyResult<Property> {
        self.0.property_from(&formula.0).map(Property).map_err(exception)
    }
}

#[pyclass(frozen, module = "cltlb._native")]
pub struct Property(pub cltlb::Property);

#[pymethods]
impl Property {
    #[getter]
    fn notes(&self) -> Vec<String> {
        self.0.notes().to_vec()
    }

    fn satisfying_runs(&self) -> Formula {
        Formula(self.0.satisfying_runs())
    }
}

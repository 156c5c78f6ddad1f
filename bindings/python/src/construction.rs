//! The steps of the construction.

use pyo3::prelude::*;

use crate::answer::Answer;
use crate::convert::{escaped, exception, plain};
use crate::input::Formula;

/// A reduced Büchi automaton whose letters give a truth value to each proposition and atom.
#[pyclass(frozen, module = "cltlb")]
pub struct Automaton(pub cltlb::Automaton);

#[pymethods]
impl Automaton {
    /// The number of states; 0 if no word is accepted.
    #[getter]
    fn state_count(&self) -> usize {
        self.0.state_count()
    }

    /// The number of edges.
    #[getter]
    fn edge_count(&self) -> usize {
        self.0.edge_count()
    }

    /// Graphviz's DOT.
    fn to_dot(&self) -> String {
        self.0.to_dot()
    }

    /// The Hanoi Omega-Automata format.
    fn to_hoa(&self) -> String {
        self.0.to_hoa()
    }

    /// A picture. Raises `Error` if the automaton is too large to draw.
    fn to_svg(&self) -> PyResult<String> {
        self.0.to_svg().map_err(exception)
    }

    /// The object of `--json`.
    fn to_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        plain(py, &self.0)
    }

    fn _repr_svg_(&self) -> Option<String> {
        self.0.to_svg().ok()
    }

    fn __repr__(&self) -> String {
        format!("<Automaton states={} edges={}>", self.state_count(), self.edge_count())
    }
}

/// An answer with each step that leads to it. `str` gives the walk as text.
#[pyclass(frozen, module = "cltlb")]
pub struct Explanation(pub cltlb::Explanation);

#[pymethods]
impl Explanation {
    /// The verdict and its witness.
    #[getter]
    fn answer(&self) -> Answer {
        Answer(self.0.answer().clone())
    }

    /// A page on which the reader steps through the path. It loads nothing and has no script.
    fn to_html(&self) -> String {
        self.0.to_html()
    }

    /// A frame keeps the page's styles out of the notebook.
    fn _repr_html_(&self, py: Python<'_>) -> PyResult<String> {
        let page = escaped(py, &self.to_html())?;
        let style = "width: 100%; height: 42rem; border: 0";
        Ok(format!(
            "<iframe sandbox title=\"The walk\" style=\"{style}\" srcdoc=\"{page}\"></iframe>"
        ))
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        format!("<Explanation {}>", self.0.answer().verdict())
    }
}

/// A formula with its past operators rewritten. `str` gives text that parses again.
#[pyclass(frozen, module = "cltlb")]
pub struct Separation(pub cltlb::Separation);

#[pymethods]
impl Separation {
    /// The rewritten formula.
    #[getter]
    fn formula(&self) -> Formula {
        Formula(self.0.formula().clone())
    }

    /// The rules in the order of their use.
    #[getter]
    fn steps<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        plain(py, &self.0.steps().collect::<Vec<_>>())
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        format!("<Separation {}>", self.0.formula())
    }
}

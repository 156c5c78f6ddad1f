//! A trace, read by name and instant.

use cltlb::Trace;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyIndexError, PyKeyError};
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::convert::{exception, from_number};

/// A trace, or as much of one as its question asks for, in finite form.
#[pyclass(frozen, module = "cltlb")]
pub struct Witness {
    pub trace: Trace,
    /// The answer that it came with, which knows its way through a model.
    pub answer: Option<Py<Answer>>,
}

#[pymethods]
impl Witness {
    /// Reads the JSON of an answer, or of its witness alone.
    #[staticmethod]
    fn from_json(text: &Bound<'_, PyAny>) -> PyResult<Witness> {
        let text =
            text.extract::<&[u8]>().or_else(|_| text.extract::<&str>().map(str::as_bytes))?;
        Ok(Witness { trace: Trace::from_json(text).map_err(exception)?, answer: None })
    }

    /// What the witness stands for, such as `"lasso"` or `"finite"`.
    #[getter]
    fn kind(&self) -> &'static str {
        self.trace.witness().kind().name()
    }

    /// The number of instants, from 0, before it ends or returns to its loop.
    #[getter]
    fn length(&self) -> usize {
        self.trace.witness().length()
    }

    /// The instant that follows the last one, if it loops.
    #[getter]
    fn loop_start(&self) -> Option<usize> {
        self.trace.witness().loop_start()
    }

    /// The names of the propositions, sorted.
    #[getter]
    fn propositions(&self) -> Vec<&str> {
        self.trace.witness().propositions().collect()
    }

    /// The names of the variables, sorted.
    #[getter]
    fn variables(&self) -> Vec<&str> {
        self.trace.witness().variables().collect()
    }

    /// The value of a name at an instant, following the loop if there is one: an `int` or a
    /// `Fraction`, a `str` for an enumeration, and a `bool` for a proposition.
    ///
    /// Raises `KeyError` for an unknown name, and `IndexError` where the witness has no value.
    fn value<'py>(&self, py: Python<'py>, name: &str, instant: i64) -> PyResult<Bound<'py, PyAny>> {
        let witness = self.trace.witness();
        if let Some(holds) = usize::try_from(instant).ok().and_then(|at| witness.holds(name, at)) {
            holds.into_bound_py_any(py)
        } else if let Some(value) = witness.value_name(name, instant) {
            value.into_bound_py_any(py)
        } else if let Some(number) = witness.value(name, instant) {
            from_number(py, &number)
        } else if witness.variables().chain(witness.propositions()).any(|known| known == name) {
            let kind = witness.kind();
            Err(PyIndexError::new_err(format!(
                "this {kind} witness has no value of {name} at instant {instant}"
            )))
        } else {
            Err(PyKeyError::new_err(name.to_owned()))
        }
    }

    /// The `witness` object of `--json`.
    fn to_json(&self) -> String {
        self.trace.witness().to_json()
    }

    /// A row for each instant and a column for each name; `None` unless it came with an `Answer`.
    fn to_csv(&self) -> Option<String> {
        self.answer.as_ref()?.get().0.witness_csv()
    }

    /// A waveform.
    fn to_svg(&self) -> String {
        let with_states = self.answer.as_ref().and_then(|answer| answer.get().0.witness_svg());
        with_states.unwrap_or_else(|| self.trace.witness().to_svg())
    }

    fn _repr_svg_(&self) -> String {
        self.to_svg()
    }

    fn __repr__(&self) -> String {
        format!("<Witness {}, length {}>", self.kind(), self.length())
    }
}

//! Numbers, errors, JSON and named choices, between Rust and Python.

use cltlb::{Error, Number};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use serde::Serialize;

mod exceptions {
    pyo3::import_exception!(cltlb._errors, Error);
    pyo3::import_exception!(cltlb._errors, ParseError);
    pyo3::import_exception!(cltlb._errors, Stopped);
}

pub fn exception(error: Error) -> PyErr {
    exception_in("<input>", error)
}

/// `origin` names the text that was being read.
pub fn exception_in(origin: &str, error: Error) -> PyErr {
    match error {
        Error::Syntax(error) => exceptions::ParseError::new_err((
            error.render(origin, false).trim_start_matches("error: ").to_owned(),
            origin.to_owned(),
            error.line(),
            error.column(),
            error.message().to_owned(),
            error.help().map(str::to_owned),
        )),
        Error::Stopped(_) => exceptions::Stopped::new_err(error.to_string()),
        _ => exceptions::Error::new_err(error.to_string()),
    }
}

/// The choice called `name`, for the argument `argument`.
pub fn one_of<T: Copy>(argument: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|choice| format!("'{}'", choice.0)).collect();
        PyValueError::new_err(format!("{argument} is one of {}, not '{name}'", names.join(", ")))
    })
}

pub fn json(value: &impl Serialize) -> PyResult<String> {
    serde_json::to_string(value).map_err(|error| exceptions::Error::new_err(error.to_string()))
}

/// The dicts and lists of `value`'s JSON.
pub fn plain<'py>(py: Python<'py>, value: &impl Serialize) -> PyResult<Bound<'py, PyAny>> {
    py.import("json")?.call_method1("loads", (json(value)?,))
}

/// Text as HTML needs it, in content and in quoted attributes.
pub fn escaped(py: Python<'_>, text: &str) -> PyResult<String> {
    py.import("html")?.call_method1("escape", (text,))?.extract()
}

// Digits go through `Decimal` both ways, because `int` refuses to read or write more than 4300.

/// An `int` if the number is whole, and a `Fraction` if not.
pub fn from_number<'py>(py: Python<'py>, number: &Number) -> PyResult<Bound<'py, PyAny>> {
    let decimal = py.import("decimal")?.getattr("Decimal")?;
    let int = |whole: Number| decimal.call1((whole.to_string(),))?.call_method0("__int__");
    if number.is_integer() {
        return int(number.clone());
    }
    let parts = (int(number.numerator())?, int(number.denominator())?);
    py.import("fractions")?.call_method1("Fraction", parts)
}

/// `rational` is an `int` or a `Fraction`.
pub fn to_number(rational: &Bound<'_, PyAny>) -> PyResult<Number> {
    let decimal = rational.py().import("decimal")?.getattr("Decimal")?;
    let digits = |part| decimal.call1((rational.getattr(part)?.call_method0("__int__")?,))?.str();
    let text = format!("{}/{}", digits("numerator")?, digits("denominator")?);
    Number::parse(&text).ok_or_else(|| PyValueError::new_err(format!("{text} is no number")))
}

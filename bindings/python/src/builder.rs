//! Replays a formula that was written with Python's operators into a [`Builder`].
//!
//! The builder's parts borrow it, which Python objects cannot do. So Python keeps the operations,
//! and hands them over as a list in which operands come first.

use cltlb::{Builder, Expr, Term};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::convert::{exception, to_number};
use crate::input::Formula;

/// An operation, the places of its operands in the list, and its names or numbers.
#[derive(FromPyObject)]
pub struct Step<'py>(String, Vec<usize>, Vec<Bound<'py, PyAny>>);

#[derive(Clone, Copy)]
enum Part<'b> {
    Expr(Expr<'b>),
    Term(Term<'b>),
}

#[pyfunction]
pub fn build(steps: Vec<Step<'_>>) -> PyResult<Formula> {
    let builder = Builder::new();
    // A value may be written before the enumeration that has it.
    for step in steps.iter().filter(|step| step.0 == "enum") {
        step.replay(&builder, &[])?;
    }
    let mut parts = Vec::with_capacity(steps.len());
    for step in &steps {
        parts.push(step.replay(&builder, &parts)?);
    }
    let Some(&Part::Expr(root)) = parts.last() else { return Err(malformed()) };
    builder.formula(root).map(Formula).map_err(exception)
}

fn malformed() -> PyErr {
    PyValueError::new_err("the steps of a built formula are malformed")
}

impl Step<'_> {
    fn replay<'b>(&self, builder: &'b Builder, parts: &[Part<'b>]) -> PyResult<Part<'b>> {
        use Part::{Expr as E, Term as T};
        let Step(operation, operands, constants) = self;
        let operands: Option<Vec<Part>> =
            operands.iter().map(|&at| parts.get(at).copied()).collect();
        let constant = |at: usize| constants.get(at).ok_or_else(malformed);
        let name = || constant(0)?.extract::<String>();
        let number = |at| to_number(constant(at)?);
        Ok(match (operation.as_str(), &operands.ok_or_else(malformed)?[..]) {
            ("truth", []) => E(builder.truth(constant(0)?.is_truthy()?)),
            ("bool", []) => E(builder.prop(&name()?)),
            ("number", []) => T(builder.number(number(0)?)),
            ("int", []) => T(builder.int(&name()?)),
            ("real", []) => T(builder.real(&name()?)),
            ("int in", []) => T(builder.int_in(&name()?, number(1)?..=number(2)?)),
            ("real in", []) => T(builder.real_in(&name()?, number(1)?..=number(2)?)),
            ("value", []) => T(builder.value(&name()?)),
            ("enum", []) => {
                let values: Vec<String> = constant(1)?.extract()?;
                let values: Vec<&str> = values.iter().map(String::as_str).collect();
                T(builder.enumeration(&name()?, &values))
            }

            ("!", &[E(a)]) => E(!a),
            ("X", &[E(a)]) => E(a.next()),
            ("wX", &[E(a)]) => E(a.weak_next()),
            ("F", &[E(a)]) => E(a.eventually()),
            ("G", &[E(a)]) => E(a.always()),
            ("Y", &[E(a)]) => E(a.yesterday()),
            ("Z", &[E(a)]) => E(a.weak_yesterday()),
            ("O", &[E(a)]) => E(a.once()),
            ("H", &[E(a)]) => E(a.historically()),
            ("&", &[E(a), E(b)]) => E(a & b),
            ("|", &[E(a), E(b)]) => E(a | b),
            ("xor", &[E(a), E(b)]) => E(a ^ b),
            ("->", &[E(a), E(b)]) => E(a.implies(b)),
            ("<->", &[E(a), E(b)]) => E(a.iff(b)),
            ("U", &[E(a), E(b)]) => E(a.until(b)),
            ("R", &[E(a), E(b)]) => E(a.release(b)),
            ("W", &[E(a), E(b)]) => E(a.weak_until(b)),
            ("M", &[E(a), E(b)]) => E(a.strong_release(b)),
            ("S", &[E(a), E(b)]) => E(a.since(b)),
            ("T", &[E(a), E(b)]) => E(a.trigger(b)),
            ("if", &[E(test), E(a), E(b)]) => E(test.either(a, b)),

            ("=", &[T(a), T(b)]) => E(a.eq(b)),
            ("!=", &[T(a), T(b)]) => E(a.ne(b)),
            ("<", &[T(a), T(b)]) => E(a.lt(b)),
            ("<=", &[T(a), T(b)]) => E(a.le(b)),
            (">", &[T(a), T(b)]) => E(a.gt(b)),
            (">=", &[T(a), T(b)]) => E(a.ge(b)),

            ("X", &[T(a)]) => T(a.next()),
            ("Y", &[T(a)]) => T(a.prev()),
            ("abs", &[T(a)]) => T(a.abs()),
            ("*", &[T(a)]) => T(a * number(0)?),
            ("/", &[T(a)]) => T(a / number(0)?),
            ("div", &[T(a)]) => T(a.div_euclid(number(0)?)),
            ("mod", &[T(a)]) => T(a.rem_euclid(number(0)?)),
            ("+", &[T(a), T(b)]) => T(a + b),
            ("-", &[T(a), T(b)]) => T(a - b),
            ("min", &[T(a), T(b)]) => T(a.min(b)),
            ("max", &[T(a), T(b)]) => T(a.max(b)),
            ("if", &[E(test), T(a), T(b)]) => T(test.choose(a, b)),
            _ => return Err(malformed()),
        })
    }
}

//! One function for each call of the library that may take long.

use std::time::Duration;

use cltlb::{
    AuditOptions, AutomatonOptions, Encoding, NormalForm, Proof, SeparationOptions, Solver,
};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::answer::{Answer, Audit, Crosscheck, Verification};
use crate::construction::{Automaton, Explanation, Separation};
use crate::convert::{exception_in, one_of};
use crate::input::{Formula, Model, Property};
use crate::options::{Options, at_least};
use crate::witness::Witness;

#[derive(FromPyObject)]
pub enum Subject {
    Formula(Py<Formula>),
    Model(Py<Model>),
    Property(Py<Property>),
}

#[pyfunction]
pub fn sat(py: Python<'_>, formula: &Formula, options: &Options) -> PyResult<Answer> {
    options.run(py, |options| formula.0.sat(options)).map(Answer)
}

#[pyfunction]
pub fn valid(py: Python<'_>, formula: &Formula, options: &Options) -> PyResult<Answer> {
    options.run(py, |options| formula.0.valid(options)).map(Answer)
}

#[pyfunction]
pub fn core(py: Python<'_>, formula: &Formula, options: &Options) -> PyResult<Answer> {
    options.run(py, |options| formula.0.core(options)).map(Answer)
}

#[pyfunction]
pub fn check(
    py: Python<'_>,
    property: &Property,
    exists: bool,
    options: &Options,
) -> PyResult<Answer> {
    let check = if exists { cltlb::Property::check_exists } else { cltlb::Property::check };
    options.run(py, |options| check(&property.0, options)).map(Answer)
}

#[pyfunction]
pub fn reach(
    py: Python<'_>,
    target: &Property,
    k: Option<i64>,
    options: &Options,
) -> PyResult<Answer> {
    let bound = k.map(|k| at_least(0, "k", k)).transpose()?;
    options.run(py, |options| target.0.reach(bound, options)).map(Answer)
}

#[pyfunction]
pub fn check_all(py: Python<'_>, model: &Model, options: &Options) -> PyResult<Vec<Answer>> {
    let answers = options.run(py, |options| model.0.check_all(options, |_| {}))?;
    Ok(answers.into_iter().map(Answer).collect())
}

#[pyfunction]
pub fn evaluate(
    py: Python<'_>,
    subject: Subject,
    witness: &Witness,
    options: &Options,
) -> PyResult<Answer> {
    let trace = &witness.trace;
    let answer = options.run(py, |options| match (&subject, trace.property()) {
        (Subject::Formula(formula), _) => formula.get().0.eval(trace, options),
        (Subject::Model(model), None) => model.get().0.eval(trace, options),
        (Subject::Model(model), Some(own)) => {
            model.get().0.property_named(own)?.eval(trace, options)
        }
        (Subject::Property(property), _) => property.get().0.eval(trace, options),
    });
    answer.map(Answer)
}

#[pyfunction]
pub fn audit(
    py: Python<'_>,
    subject: Subject,
    max_conflicts: Option<i64>,
    examples: bool,
    options: &Options,
) -> PyResult<Audit> {
    let mut wanted = AuditOptions::new().examples(examples);
    if let Some(most) = max_conflicts {
        wanted = wanted.max_conflicts(at_least(1, "max_conflicts", most)?);
    }
    let audit = options.run(py, |options| match &subject {
        Subject::Formula(formula) => formula.get().0.audit(&wanted, options),
        Subject::Model(model) => model.get().0.audit(&wanted, options),
        Subject::Property(property) => property.get().0.audit(&wanted, options),
    });
    audit.map(Audit)
}

#[pyfunction]
pub fn explain(
    py: Python<'_>,
    formula: &Formula,
    k: Option<i64>,
    options: &Options,
) -> PyResult<Explanation> {
    let bound = k.map(|k| at_least(0, "k", k)).transpose()?;
    let explanation = options.run(py, |options| match bound {
        Some(bound) => formula.0.explain(bound, options),
        None => formula.0.why(options),
    });
    explanation.map(Explanation)
}

#[pyfunction]
pub fn explain_runs(
    py: Python<'_>,
    property: &Property,
    exists: bool,
    k: Option<i64>,
    options: &Options,
) -> PyResult<Explanation> {
    let bound = k.map(|k| at_least(0, "k", k)).transpose()?;
    let explanation = options.run(py, |options| match (bound, exists) {
        (Some(bound), false) => property.0.explain(bound, options),
        (Some(bound), true) => property.0.explain_exists(bound, options),
        (None, false) => property.0.why(options),
        (None, true) => property.0.why_exists(options),
    });
    explanation.map(Explanation)
}

#[pyfunction]
pub fn verify(
    py: Python<'_>,
    subject: Subject,
    proof: &[u8],
    command: Option<&str>,
    options: &Options,
) -> PyResult<Verification> {
    let proof = &Proof::parse(proof).map_err(|error| exception_in("<proof>", error))?;
    let solver = command.map(solver).transpose()?;
    let verification = options.run(py, |options| {
        let of_formula = |formula: &cltlb::Formula| formula.verify(proof, solver.as_ref(), options);
        match &subject {
            Subject::Formula(formula) => of_formula(&formula.get().0),
            Subject::Model(model) => of_formula(&model.get().0.runs()),
            Subject::Property(property) if proof.is_about_property() => {
                property.get().0.verify(proof, solver.as_ref(), options)
            }
            Subject::Property(property) => of_formula(&property.get().0.satisfying_runs()),
        }
    });
    verification.map(Verification)
}

#[pyfunction]
pub fn automaton(
    py: Python<'_>,
    formula: &Formula,
    buchi: bool,
    letters: bool,
    max_states: Option<usize>,
    options: &Options,
) -> PyResult<Automaton> {
    let max_states = max_states.unwrap_or(AutomatonOptions::MAX_STATES);
    let wanted = AutomatonOptions::new().buchi(buchi).letters(letters).max_states(max_states);
    options.run(py, |options| formula.0.automaton(wanted, options)).map(Automaton)
}

#[pyfunction]
pub fn separate(
    py: Python<'_>,
    formula: &Formula,
    form: &str,
    max_size: Option<usize>,
    options: &Options,
) -> PyResult<Separation> {
    let forms = [
        ("future", NormalForm::FutureOnly),
        ("global", NormalForm::Separated),
        ("linear", NormalForm::Linear),
    ];
    let wanted = SeparationOptions::new(one_of("form", form, &forms)?)
        .max_size(max_size.unwrap_or(SeparationOptions::MAX_SIZE));
    options.run(py, |options| formula.0.separate(wanted, options)).map(Separation)
}

fn encoding_named(name: &str) -> PyResult<Encoding> {
    one_of("encoding", name, &[Encoding::Uf, Encoding::Unrolled].map(|it| (it.name(), it)))
}

#[pyfunction]
pub fn smt(
    py: Python<'_>,
    formula: &Formula,
    k: i64,
    encoding: &str,
    options: &Options,
) -> PyResult<String> {
    let (bound, encoding) = (at_least(0, "k", k)?, encoding_named(encoding)?);
    options.run(py, |_| formula.0.smt(bound, encoding))
}

fn solver(command: &str) -> PyResult<Solver> {
    let fault = "a solver is a program and its arguments, with every quote closed";
    Solver::parse(command).ok_or_else(|| PyValueError::new_err(fault))
}

#[pyfunction]
pub fn crosscheck(
    py: Python<'_>,
    formula: &Formula,
    bounds: (i64, i64),
    encoding: &str,
    solvers: Vec<String>,
    solver_timeout: Duration,
    options: &Options,
) -> PyResult<Crosscheck> {
    let bounds = at_least(0, "k", bounds.0)?..=at_least(0, "k", bounds.1)?;
    let encoding = encoding_named(encoding)?;
    let solvers = solvers.iter().map(|command| Ok(solver(command)?.timeout(solver_timeout)));
    let solvers = solvers.collect::<PyResult<Vec<_>>>()?;
    options
        .run(py, |options| formula.0.crosscheck(bounds, encoding, &solvers, options))
        .map(Crosscheck)
}

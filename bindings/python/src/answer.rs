//! Results that have a verdict.

use std::path::PathBuf;

use cltlb::Question;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::convert::{escaped, json, plain};
use crate::witness::Witness;

/// The methods of a class around a result that has `verdict`, `Display` and `Serialize`, followed
/// by the class's own.
macro_rules! verdict_methods {
    (impl $class:ident { $($own:tt)* }) => {
        #[pymethods]
        impl $class {
            /// The result in one word, such as `"SAT"`.
            #[getter]
            fn verdict(&self) -> &'static str {
                self.0.verdict().name()
            }

            /// What the command prints with `--json`.
            fn to_json(&self) -> PyResult<String> {
                json(&self.0)
            }

            /// The same as dicts and lists.
            fn to_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
                plain(py, &self.0)
            }

            fn __str__(&self) -> String {
                self.0.to_string()
            }

            fn __repr__(&self) -> String {
                format!("<{} {}>", stringify!($class), self.verdict())
            }

            fn __bool__(&self) -> PyResult<bool> {
                Err(PyTypeError::new_err("a result may be UNKNOWN, so compare its `verdict`"))
            }

            $($own)*
        }
    };
}

/// A verdict with its evidence. `str` gives the command's report.
#[pyclass(frozen, module = "cltlb")]
pub struct Answer(pub cltlb::Answer);

verdict_methods! {
    impl Answer {
        /// What the verdict does and does not prove, in English.
        #[getter]
        fn meaning(&self) -> String {
            self.0.meaning()
        }

        /// The question that was answered; `None` for reachability and for evaluation.
        #[getter]
        fn question(&self) -> Option<&'static str> {
            self.0.question().map(Question::name)
        }

        /// The K of that question, if it has one.
        #[getter]
        fn bound(&self) -> Option<usize> {
            self.0.question()?.bound()
        }

        /// The trace, counterexample, run or path behind the verdict. It has been checked.
        #[getter]
        fn witness(answer: Py<Self>) -> Option<Witness> {
            Some(Witness { trace: answer.get().0.trace()?, answer: Some(answer) })
        }

        /// For a witness that goes through a Kripke model, its state at each instant.
        #[getter]
        fn states(&self) -> Option<Vec<String>> {
            self.0.states().map(<[String]>::to_vec)
        }

        /// The parts that conflict, if `core` answered UNSAT.
        #[getter]
        fn core<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
            plain(py, &self.0.core().map(cltlb::Core::parts))
        }

        /// Whether each of those parts is known to be needed.
        #[getter]
        fn minimal(&self) -> Option<bool> {
            self.0.core().map(|core| core.doubt().is_none())
        }

        /// The text of the proof, if `prove` or `certify` asked for one and there is no witness.
        #[getter]
        fn proof(&self) -> Option<String> {
            self.0.proof().map(ToString::to_string)
        }

        /// Why the verdict is UNKNOWN.
        #[getter]
        fn reason(&self) -> Option<String> {
            self.0.reason().map(ToString::to_string)
        }

        /// With UNKNOWN, the largest K at which a partial witness is known to exist.
        #[getter]
        fn partial_bound(&self) -> Option<usize> {
            self.0.partial_bound()
        }

        /// Doubts that the verdict alone would hide, such as a model that has no run.
        #[getter]
        fn warnings(&self) -> Vec<String> {
            self.0.warnings().to_vec()
        }

        fn _repr_html_(&self, py: Python<'_>) -> PyResult<String> {
            let waveform = self.0.witness_svg().unwrap_or_default();
            Ok(format!("<pre>{}</pre>\n{waveform}", escaped(py, &self.0.to_string())?))
        }
    }
}

/// What an audit found, and what it left open. `str` gives the command's report.
#[pyclass(frozen, module = "cltlb")]
pub struct Audit(pub cltlb::Audit);

verdict_methods! {
    impl Audit {
        /// What is wrong. Each is proved.
        #[getter]
        fn findings<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
            plain(py, &self.0.findings())
        }

        /// The findings that were neither proved nor ruled out.
        #[getter]
        fn undecided<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
            plain(py, &self.0.undecided())
        }

        /// Each statement with a trace that exercises it, if those were asked for.
        #[getter]
        fn examples<'py>(&self, py: Python<'py>) -> PyResult<Vec<(Bound<'py, PyAny>, Witness)>> {
            let pair = |example: &cltlb::Example| {
                let witness = Witness { trace: example.witness().clone().into(), answer: None };
                Ok((plain(py, example.statement())?, witness))
            };
            self.0.examples().iter().map(pair).collect()
        }

        fn _repr_html_(&self, py: Python<'_>) -> PyResult<String> {
            Ok(format!("<pre>{}</pre>", escaped(py, &self.0.to_string())?))
        }
    }
}

/// The result of checking a proof. `str` gives the command's report.
#[pyclass(frozen, module = "cltlb")]
pub struct Verification(pub cltlb::Verification);

verdict_methods! {
    impl Verification {
        /// The line of the step that is rejected, and why.
        #[getter]
        fn fault(&self) -> Option<(usize, &str)> {
            self.0.fault()
        }
    }
}

/// What the engine and outside solvers said of one formula. `str` gives the command's report.
#[pyclass(frozen, module = "cltlb")]
pub struct Crosscheck(pub cltlb::Crosscheck);

verdict_methods! {
    impl Crosscheck {
        /// Writes what reproduces a disagreement into a new folder inside `parent`, and returns
        /// that folder. Without a disagreement it writes nothing.
        fn save(&self, parent: PathBuf) -> PyResult<Option<PathBuf>> {
            Ok(self.0.save(&parent)?)
        }
    }
}

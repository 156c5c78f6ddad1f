//! The limits of a call, and running it where Ctrl-C can end it.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use cltlb::{Cancellation, Error, Question, Search, Tail};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::convert::{exception, one_of};

/// How long Ctrl-C may go unnoticed.
const POLL: Duration = Duration::from_millis(50);
/// That of a main thread, which the library's limits on nesting assume.
const STACK_BYTES: usize = 8 << 20;

#[pyclass(frozen, module = "cltlb._native")]
pub struct Options {
    options: cltlb::Options,
    pub question: Question,
    /// A `threading.Event`.
    cancel: Option<Py<PyAny>>,
}

#[pymethods]
impl Options {
    #[new]
    fn new(
        timeout: Option<f64>,
        memory: Option<i64>,
        threads: Option<i64>,
        search: Option<&str>,
        cancel: Option<Py<PyAny>>,
    ) -> PyResult<Options> {
        let mut options = cltlb::Options::new();
        if let Some(seconds) = timeout {
            if seconds.is_nan() || seconds < 0.0 {
                return Err(PyValueError::new_err("timeout must be 0 or more seconds"));
            }
            options =
                options.timeout(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        }
        if let Some(mebibytes) = memory {
            options =
                options.memory_limit(at_least(1, "memory", mebibytes)?.saturating_mul(1 << 20));
        }
        if let Some(threads) = threads {
            options = options.threads(at_least(1, "threads", threads)?);
        }
        if let Some(name) = search {
            let searches: Vec<_> = Search::ALL.iter().map(|&it| (it.name(), it)).collect();
            options = options.search(one_of("search", name, &searches)?);
        }
        Ok(Options { options, question: Question::Infinite, cancel })
    }

    /// The same, with a proof for a verdict that has no witness.
    fn proving(&self, py: Python<'_>, prove: bool, certify: bool) -> Options {
        let cancel = self.cancel.as_ref().map(|event| event.clone_ref(py));
        Options {
            options: self.options.clone().prove(prove).certify(certify),
            question: self.question,
            cancel,
        }
    }

    /// The same limits for the question called `name`.
    fn asking(&self, py: Python<'_>, name: &str, k: i64, tail: &str) -> PyResult<Options> {
        let bound = at_least(0, "k", k)?;
        let tail = one_of("tail", tail, &[("consistent", Tail::Consistent), ("free", Tail::Free)])?;
        let questions = [
            Question::Infinite,
            Question::Partial { bound, tail },
            Question::Bounded { bound },
            Question::Finite,
        ];
        let question = one_of("question", name, &questions.map(|it| (it.name(), it)))?;
        let cancel = self.cancel.as_ref().map(|event| event.clone_ref(py));
        Ok(Options { options: self.options.clone().question(question), question, cancel })
    }
}

pub fn at_least(least: usize, argument: &str, value: i64) -> PyResult<usize> {
    usize::try_from(value).ok().filter(|&value| value >= least).ok_or_else(|| {
        PyValueError::new_err(format!("{argument} must be {least} or more, not {value}"))
    })
}

impl Options {
    /// Python runs signal handlers only on its main thread and only when asked. So `work` gets a
    /// thread of its own, and the caller's waits without the GIL and asks now and then.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&cltlb::Options) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let stop = Cancellation::new();
        let options = self.options.clone().cancellation(&stop);
        self.heed_caller(py, &stop)?;
        py.detach(|| {
            thread::scope(|scope| {
                // The channel closes when the work ends, by a panic too.
                let (working, channel) = mpsc::channel::<()>();
                let worker =
                    thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || {
                        let _working = working;
                        work(&options)
                    })?;
                while channel.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                    Python::attach(|py| self.heed_caller(py, &stop))
                        .inspect_err(|_| stop.cancel())?;
                }
                worker
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                    .map_err(exception)
            })
        })
    }

    fn heed_caller(&self, py: Python<'_>, stop: &Cancellation) -> PyResult<()> {
        if let Some(event) = &self.cancel
            && event.bind(py).call_method0("is_set")?.is_truthy()?
        {
            stop.cancel();
        }
        py.check_signals()
    }
}

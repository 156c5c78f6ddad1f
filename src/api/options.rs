//! Which question to ask, and under which limits.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::Error;
use crate::decide::{Progress, Search, Settings};
use crate::logic::Question;
use crate::proof::Sought;
use crate::search::{Instant, Limits};
use crate::syntax::MAX_BOUND;

/// A switch that ends runs from another thread. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// A switch that is off.
    pub fn new() -> Cancellation {
        Cancellation::default()
    }

    /// Ends every present and future run that was given this switch, with
    /// [`Reason::Cancelled`](crate::Reason::Cancelled).
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Cancellation::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The question and the limits of a run. One value can serve any number of runs.
///
/// By default the question is [`Question::Infinite`], every core is used, and there are no
/// limits. That question is undecidable with arithmetic, so give it a timeout.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) question: Question,
    timeout: Option<Duration>,
    memory_bytes: Option<usize>,
    threads: Option<NonZeroUsize>,
    cancellation: Cancellation,
    progress: Option<Progress>,
    search: Option<Search>,
    is_proving: bool,
    is_certifying: bool,
}

impl Options {
    /// The defaults.
    pub fn new() -> Options {
        Options::default()
    }

    /// Sets the kind of trace that is asked for.
    pub fn question(self, question: Question) -> Options {
        Options { question, ..self }
    }

    /// Gives each run this much wall-clock time, counted from its start.
    pub fn timeout(self, timeout: Duration) -> Options {
        Options { timeout: Some(timeout), ..self }
    }

    /// Ends a run once the whole process holds more than this much resident memory.
    pub fn memory_limit(self, bytes: usize) -> Options {
        Options { memory_bytes: Some(bytes), ..self }
    }

    /// Lets this many searches run at once; 0 means one for each core. With 1, every run on the
    /// same input gives the same witness.
    pub fn threads(self, threads: usize) -> Options {
        Options { threads: NonZeroUsize::new(threads), ..self }
    }

    /// Runs this search alone, in place of the race of all that apply.
    pub fn search(self, search: Search) -> Options {
        Options { search: Some(search), ..self }
    }

    /// Has `sat`, `valid`, `check`, `check_exists` and `reach` back a verdict that has no witness
    /// with a [`Proof`](crate::Proof). If none is found within the limits, the verdict is `Unknown`.
    pub fn prove(self, is_proving: bool) -> Options {
        Options { is_proving, ..self }
    }

    /// As [`prove`](Options::prove), and the proof is also verified from its text, so that no
    /// verdict is given that was not checked.
    pub fn certify(self, is_certifying: bool) -> Options {
        Options { is_certifying, ..self }
    }

    /// Lets `cancellation` end a run.
    pub fn cancellation(self, cancellation: &Cancellation) -> Options {
        Options { cancellation: cancellation.clone(), ..self }
    }

    /// Reports to `progress`, which each run clears first. Runs that overlap need one each.
    pub fn progress(self, progress: &Progress) -> Options {
        Options { progress: Some(progress.clone()), ..self }
    }

    /// The question, once its bound is known to be in range.
    pub(crate) fn checked_question(&self) -> Result<Question, Error> {
        if self.question == (Question::Bounded { bound: 0 }) {
            return Err(Error::ZeroBound);
        }
        if (self.is_proving || self.is_certifying) && Sought::of(self.question).is_none() {
            return Err(Error::NoProofs);
        }
        check_bound(self.question.bound())?;
        Ok(self.question)
    }

    /// The same, if it can be asked of the runs of a model.
    pub(super) fn runs_question(&self) -> Result<Question, Error> {
        if self.question == Question::Finite {
            Err(Error::FiniteRuns)
        } else {
            self.checked_question()
        }
    }

    /// The settings of a run that starts now.
    pub(crate) fn start(&self) -> Settings {
        let limits = Limits {
            deadline: self.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            memory_bytes: self.memory_bytes,
            cancelled: Arc::clone(&self.cancellation.0),
        };
        let threads = self.threads.or_else(|| std::thread::available_parallelism().ok());
        let progress = self.progress.clone().unwrap_or_default();
        progress.clear();
        Settings {
            limits,
            threads: threads.map_or(1, NonZeroUsize::get),
            progress,
            search: self.search,
            is_proving: self.is_proving || self.is_certifying,
            is_certifying: self.is_certifying,
        }
    }
}

pub(super) fn check_bound(bound: Option<usize>) -> Result<(), Error> {
    match bound {
        Some(bound) if bound > MAX_BOUND => Err(Error::BoundTooLarge(bound)),
        _ => Ok(()),
    }
}

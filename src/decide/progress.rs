//! What a run has done so far, readable from another thread.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A live view of one run. Clones share it, so another thread can watch a long run.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<Mutex<Record>>);

#[derive(Debug, Default)]
struct Record {
    counters: BTreeMap<&'static str, u64>,
    partial_bound: Option<usize>,
    may_not_end: bool,
    decided_by: Option<&'static str>,
}

impl Progress {
    /// The largest K at which the partial question is known to be satisfiable.
    pub fn partial_bound(&self) -> Option<usize> {
        self.record().partial_bound
    }

    /// Whether the question lies outside what is decided completely, so that only a limit may end it.
    pub fn may_not_end(&self) -> bool {
        self.record().may_not_end
    }

    /// The name of the search that found the answer. Names may change between releases.
    pub fn decided_by(&self) -> Option<&'static str> {
        self.record().decided_by
    }

    /// Sizes and amounts of work, by name. The set of names may change between releases.
    pub fn counters(&self) -> Vec<(&'static str, u64)> {
        self.record().counters.iter().map(|(&name, &count)| (name, count)).collect()
    }

    pub(crate) fn clear(&self) {
        *self.record() = Record::default();
    }

    /// Raises a counter to at least `count`.
    pub(crate) fn count(&self, name: &'static str, count: usize) {
        let mut record = self.record();
        let counter = record.counters.entry(name).or_default();
        *counter = (count as u64).max(*counter);
    }

    pub(crate) fn add(&self, name: &'static str, count: usize) {
        *self.record().counters.entry(name).or_default() += count as u64;
    }

    pub(crate) fn note_partial_bound(&self, bound: usize) {
        let mut record = self.record();
        record.partial_bound = record.partial_bound.max(Some(bound));
    }

    pub(crate) fn note_may_not_end(&self) {
        self.record().may_not_end = true;
    }

    pub(crate) fn note_decided_by(&self, search: &'static str) {
        self.record().decided_by = Some(search);
    }

    /// A search may have decided a step on the way to no answer.
    pub(crate) fn forget_decided_by(&self) {
        self.record().decided_by = None;
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

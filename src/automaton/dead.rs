//! Sets of obligations that no word meets, shared between searches. A state that contains one is
//! dead too (Li, Zhu, Pu and Vardi, "SAT-based explicit LTL reasoning").

use std::sync::{Mutex, MutexGuard, PoisonError};

use bit_set::BitSet;

#[derive(Default)]
pub(crate) struct DeadStates(Mutex<Record>);

#[derive(Default)]
struct Record {
    cores: Vec<BitSet>,
    /// Where each group of cores ends, and its reason.
    groups: Vec<(usize, Option<usize>)>,
}

impl DeadStates {
    /// Cores from which every edge leads into earlier ones or, if an eventuality is given, puts
    /// that off and leads into these.
    pub fn add(&self, cores: impl IntoIterator<Item = BitSet>, unfulfilled: Option<usize>) {
        let mut record = self.record();
        record.cores.extend(cores);
        let end = record.cores.len();
        record.groups.push((end, unfulfilled));
    }

    /// The cores as they were added.
    pub fn groups(&self) -> Vec<(Vec<BitSet>, Option<usize>)> {
        let (record, mut start) = (self.record(), 0);
        let group = |&(end, reason): &(usize, Option<usize>)| {
            (record.cores[std::mem::replace(&mut start, end)..end].to_vec(), reason)
        };
        record.groups.iter().map(group).collect()
    }

    pub fn count(&self) -> usize {
        self.record().cores.len()
    }

    /// The cores after the first `known`.
    pub fn since(&self, known: usize) -> Vec<BitSet> {
        self.record().cores[known..].to_vec()
    }

    /// A core within `state`, if there is one.
    pub fn within(&self, state: &BitSet) -> Option<BitSet> {
        self.record().cores.iter().rev().find(|core| core.is_subset(state)).cloned()
    }

    /// A core within a state that is known to be dead.
    pub fn core_of(&self, state: &BitSet) -> BitSet {
        self.within(state).unwrap_or_else(|| state.clone())
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

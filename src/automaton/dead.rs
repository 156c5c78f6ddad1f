//! Sets of obligations that no word meets, shared between searches. A state that contains one is
//! dead too (Li, Zhu, Pu and Vardi, "SAT-based explicit LTL reasoning").

use std::sync::{Mutex, MutexGuard, PoisonError};

use bit_set::BitSet;

#[derive(Default)]
pub(crate) struct DeadStates(Mutex<Vec<BitSet>>);

impl DeadStates {
    pub fn add(&self, cores: impl IntoIterator<Item = BitSet>) {
        self.cores().extend(cores);
    }

    pub fn count(&self) -> usize {
        self.cores().len()
    }

    /// The cores after the first `known`.
    pub fn since(&self, known: usize) -> Vec<BitSet> {
        self.cores()[known..].to_vec()
    }

    /// A core within `state`, if there is one.
    pub fn within(&self, state: &BitSet) -> Option<BitSet> {
        self.cores().iter().rev().find(|core| core.is_subset(state)).cloned()
    }

    /// A core within a state that is known to be dead.
    pub fn core_of(&self, state: &BitSet) -> BitSet {
        self.within(state).unwrap_or_else(|| state.clone())
    }

    fn cores(&self) -> MutexGuard<'_, Vec<BitSet>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

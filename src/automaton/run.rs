//! Pieces of runs: what the searches find.

use bit_set::BitSet;

use crate::search::Lit;

/// Literals of the step relation for propositions and bounds. The others may have any value.
pub(crate) type Letter = std::sync::Arc<[Lit]>;

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub letter: Letter,
    /// The eventualities that it puts off; it bears the acceptance marks of all others.
    pub pending: BitSet,
    pub target: BitSet,
}

impl Edge {
    /// Stands first in a list of edges, so that every state in it is some edge's target.
    pub(super) fn leading_to(start: &BitSet) -> Edge {
        Edge { letter: Letter::default(), pending: BitSet::new(), target: start.clone() }
    }
}

/// The word of an accepting run: `letters`, then those from `loop_start` on for ever.
#[derive(Clone, Debug)]
pub(crate) struct Lasso {
    pub letters: Vec<Letter>,
    pub loop_start: usize,
}

/// Whether a state accepts some word.
#[derive(Clone, Debug)]
pub(crate) enum Fate {
    Live(Lasso),
    /// With a subset of its obligations that is already dead.
    Dead(BitSet),
}

/// The eventualities that a stretch of edges puts off throughout.
#[derive(Clone, Debug, Default)]
pub(super) struct Unfulfilled(
    /// `None` while the stretch is empty.
    Option<BitSet>,
);

impl Unfulfilled {
    pub fn add(&mut self, pending: &BitSet) {
        match &mut self.0 {
            Some(unfulfilled) => unfulfilled.intersect_with(pending),
            None => self.0 = Some(pending.clone()),
        }
    }

    pub fn set(&self) -> Option<&BitSet> {
        self.0.as_ref()
    }

    /// Whether a loop over the stretch is accepting.
    pub fn is_settled(&self) -> bool {
        self.0.as_ref().is_some_and(BitSet::is_empty)
    }

    pub fn would_shrink(&self, pending: &BitSet) -> bool {
        self.0.as_ref().is_none_or(|unfulfilled| !unfulfilled.is_subset(pending))
    }

    /// This stretch and one more edge, or a new empty stretch if that settles it.
    pub fn carried_over(&self, pending: &BitSet) -> Unfulfilled {
        let mut longer = self.clone();
        longer.add(pending);
        if longer.is_settled() { Unfulfilled::default() } else { longer }
    }
}

//! What the searches have shown of every state on every run, each fact with its reason.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{Cube, Edge, Reduction};
use crate::search::Lit;

#[derive(Debug)]
pub(crate) enum Fact {
    /// Every state lies in the first cube of one of these pairs, and then in the second too. No two
    /// of the first meet. It holds at the first instant, and every step keeps it.
    Invariant(Vec<(Cube, Cube)>),
    /// Every later state than the first lies in one of these cubes. From outside them, no step
    /// has `goal` or leads into one.
    Shoal { cubes: Vec<Cube>, goal: Lit },
    /// No state lies in this cube, since no step leaves it.
    Stuck(Cube),
}

/// How the facts rule out every run.
#[derive(Debug)]
pub(crate) enum Argument {
    /// None of the `depth` steps from the instant `from` on has `goal`, nor one that follows so many
    /// without it. `from` is 0 or 1.
    Induction { goal: Lit, from: usize, depth: usize },
    /// A run would stay among `edges` from some instant on, but the reductions leave none.
    Termination { nodes: Vec<Cube>, edges: Vec<Edge>, reductions: Vec<Reduction> },
}

/// Facts are only ever added, and each rests on earlier ones alone.
#[derive(Default)]
pub(crate) struct Facts {
    facts: Mutex<Vec<Arc<Fact>>>,
}

impl Facts {
    pub(super) fn add(&self, fact: Fact) {
        self.lock().push(Arc::new(fact));
    }

    /// The facts after the first `known`.
    pub fn since(&self, known: usize) -> Vec<Arc<Fact>> {
        self.lock()[known..].to_vec()
    }

    fn lock(&self) -> MutexGuard<'_, Vec<Arc<Fact>>> {
        self.facts.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

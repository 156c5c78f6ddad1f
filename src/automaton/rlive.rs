//! rlive: a walk from one eventuality to the next until it meets its own trail (Xia,
//! Cimatti, Griggio and Li, "Avoiding the shoals"). Where an eventuality is out of reach, a whole
//! region of states is found dead without visiting them, and the walk backs out of it.

use bit_set::BitSet;
use hashbrown::HashMap;

use super::frames::Frames;
use super::run::Unfulfilled;
use super::successors::Terms;
use super::{Edge, Fate, Lasso, Successors};
use crate::search::{Budget, Stop};

/// Looking for its own trail costs a walk quadratic time, so a longer one gives way to other searches.
const LONG_WALK: usize = 4096;

pub(crate) struct Rlive<'a> {
    successors: Successors<'a>,
    frames: HashMap<usize, Frames>,
}

struct Stride {
    edge: Edge,
    /// What the walk has not fulfilled lately, this edge included.
    wanted: Unfulfilled,
}

impl<'a> Rlive<'a> {
    pub fn new(successors: Successors<'a>) -> Rlive<'a> {
        Rlive { successors, frames: HashMap::new() }
    }

    /// Decides whether `start` accepts some word.
    pub fn search(&mut self, start: &BitSet, budget: &mut Budget) -> Result<Fate, Stop> {
        let origin = Edge::leading_to(start);
        let mut walk = vec![Stride { edge: origin, wanted: Unfulfilled::default() }];
        while let Some(Stride { edge: Edge { target: state, .. }, wanted }) = walk.last() {
            let Some(edges) = self.advance(state, wanted, budget)? else {
                walk.pop();
                continue;
            };
            for edge in edges {
                let wanted = walk[walk.len() - 1].wanted.carried_over(&edge.pending);
                walk.push(Stride { edge, wanted });
                budget.spend(walk.len())?;
                if walk.len() > LONG_WALK {
                    budget.wait_for_others(budget.spent().saturating_mul(8))?;
                }
                if let Some(loop_start) = loop_start(&walk) {
                    let letters =
                        walk.into_iter().skip(1).map(|stride| stride.edge.letter).collect();
                    return Ok(Fate::Live(Lasso { letters, loop_start }));
                }
            }
        }
        Ok(Fate::Dead(self.successors.dead.core_of(start)))
    }

    /// Edges from `state` that fulfil something wanted; `None` if it is dead.
    fn advance(
        &mut self,
        state: &BitSet,
        wanted: &Unfulfilled,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Edge>>, Stop> {
        let Some(edge) = self.successors.find(state, Terms::default(), wanted, budget)? else {
            self.successors.block(state, budget)?;
            return Ok(None);
        };
        let goal = wanted.set().and_then(|wanted| wanted.iter().next());
        match goal.filter(|_| !wanted.would_shrink(&edge.pending)) {
            None => Ok(Some(vec![edge])),
            Some(goal) => {
                let frames = self.frames.entry(goal).or_insert_with(|| Frames::new(goal));
                frames.reach(&mut self.successors, state, wanted, budget)
            }
        }
    }
}

/// An earlier state with all the obligations of the last one, and everything fulfilled since.
fn loop_start(walk: &[Stride]) -> Option<usize> {
    let state = &walk.last()?.edge.target;
    let mut unfulfilled = Unfulfilled::default();
    let settled_from = walk[1..].iter().rposition(|stride| {
        unfulfilled.add(&stride.edge.pending);
        unfulfilled.is_settled()
    })?;
    walk[..=settled_from].iter().rposition(|stride| state.is_subset(&stride.edge.target))
}

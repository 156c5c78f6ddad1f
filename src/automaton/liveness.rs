//! Whether states reach an accepting component, for callers that ask about many.

use bit_set::BitSet;

use super::{DeadStates, Fate, Rlive, Step, Successors, search_components};
use crate::search::{Budget, Stop};

const FIRST_ALLOWANCE: u64 = 200_000;

/// The two searches take turns with growing allowances, and keep what they learn.
pub(crate) struct Liveness<'a> {
    rlive: Rlive<'a>,
    step: &'a Step,
    dead: &'a DeadStates,
    /// Built only if the first search ever runs out.
    explorer: Option<Successors<'a>>,
}

impl<'a> Liveness<'a> {
    pub fn new(
        step: &'a Step,
        dead: &'a DeadStates,
        budget: &mut Budget,
    ) -> Result<Liveness<'a>, Stop> {
        Ok(Liveness {
            rlive: Rlive::new(Successors::new(step, dead, budget)?),
            step,
            dead,
            explorer: None,
        })
    }

    pub fn fate(&mut self, state: &BitSet, budget: &mut Budget) -> Result<Fate, Stop> {
        let mut allowance = FIRST_ALLOWANCE;
        loop {
            if let Some(fate) =
                budget.at_most(allowance, |budget| self.rlive.search(state, budget))?
            {
                return Ok(fate);
            }
            let explorer = match &mut self.explorer {
                Some(explorer) => explorer,
                absent => absent.insert(Successors::new(self.step, self.dead, budget)?),
            };
            if let Some(fate) =
                budget.at_most(allowance, |budget| search_components(explorer, state, budget))?
            {
                return Ok(fate);
            }
            allowance = allowance.saturating_mul(2);
        }
    }
}

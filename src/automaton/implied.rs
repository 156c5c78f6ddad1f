//! Bounds that the invariants imply although none states them, as `X x >= x` follows from
//! `G (X x = x | X x = x + 1)`. Stated outright, they give variables ranges without any search.

use bit_set::BitSet;

use super::successors::Terms;
use super::{DeadStates, Role, Step, Successors};
use crate::search::{Budget, Lit, Stop};

/// Enough for a few dozen bounds. Larger inputs go without.
const ALLOWANCE: u64 = 100_000;

impl Step {
    pub fn with_implied_bounds(mut self) -> Step {
        let mut implied = Vec::new();
        if self.has_constraints() {
            // Whatever was found before the allowance ran out still holds.
            let _ = Budget::default()
                .at_most(ALLOWANCE, |budget| self.find_implied(&mut implied, budget));
        }
        self.implied = implied.into_iter().filter_map(|lit| self.constraint(lit)).collect();
        self
    }

    fn find_implied(&self, implied: &mut Vec<Lit>, budget: &mut Budget) -> Result<(), Stop> {
        let dead = DeadStates::default();
        let mut successors = Successors::new(self, &dead, budget)?;
        let lits = self.variables().flat_map(|lit| [lit, !lit]);
        for lit in lits
            .filter(|&lit| matches!(self.role(lit), Role::Bound(_)) && self.mentioned[lit.index()])
        {
            let is_stated = self.needs(Lit::TRUE).any(|options| options == [lit]);
            let terms = Terms { assumed: Some(!successors.lit(lit)), one_of: None };
            if !is_stated && !successors.exists(&BitSet::new(), terms, budget)? {
                implied.push(lit);
            }
            budget.spend(self.options.len() / 8)?;
        }
        Ok(())
    }
}

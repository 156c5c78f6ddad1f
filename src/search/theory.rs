//! The hook through which a theory follows the search.

use super::{Budget, Lit, Stop, Var};

/// A conflict is a set of literals, true on the trail, that cannot hold together.
pub(crate) trait Theory {
    /// Takes in the part of the trail that it has not seen yet.
    fn extend(&mut self, trail: &[Lit], budget: &mut Budget) -> Result<Option<Vec<Lit>>, Stop>;

    /// The last, complete check, when every variable has a value.
    fn finish(&mut self, budget: &mut Budget) -> Result<Option<Vec<Lit>>, Stop>;

    /// Forgets all but the first `length` literals of the trail.
    fn backtrack(&mut self, length: usize);

    /// The value for `var` that costs the theory nothing, if it has an opinion.
    fn phase(&self, var: Var) -> Option<bool>;
}

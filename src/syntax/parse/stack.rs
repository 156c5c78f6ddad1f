//! The operators that wait for an operand, innermost last.

use super::operators::{Level, Operator, Waiting};
use crate::syntax::error::Fault;
use crate::syntax::limits::check_nesting;

#[derive(Default)]
pub(super) struct Stack {
    waiting: Vec<Waiting>,
    /// How many of them hold a term, which must outlive what is parsed meanwhile.
    holding_terms: usize,
    parentheses: usize,
}

impl Stack {
    pub fn push(&mut self, waiting: Waiting) -> Result<(), Fault> {
        check_nesting(self.waiting.len(), waiting.place)?;
        self.holding_terms += usize::from(holds_term(&waiting));
        self.parentheses += usize::from(waiting.level == Level::Parenthesis);
        self.waiting.push(waiting);
        Ok(())
    }

    pub fn pop_if(&mut self, wanted: impl FnOnce(Level) -> bool) -> Option<Waiting> {
        let waiting = self.waiting.pop_if(|waiting| wanted(waiting.level))?;
        self.holding_terms -= usize::from(holds_term(&waiting));
        self.parentheses -= usize::from(waiting.level == Level::Parenthesis);
        Some(waiting)
    }

    pub fn innermost(&self) -> Option<&Waiting> {
        self.waiting.last()
    }

    pub fn holds_terms(&self) -> bool {
        self.holding_terms > 0
    }

    pub fn is_in_parentheses(&self) -> bool {
        self.parentheses > 0
    }
}

fn holds_term(waiting: &Waiting) -> bool {
    use Operator::{Arithmetic, Compare, Divide, Else};
    matches!(waiting.operator, Compare(..) | Arithmetic(..) | Divide(..) | Else(..))
}

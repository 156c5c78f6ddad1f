//! Formulas with their constants worked out, since a module's parameters bring many.

use super::Flattener;
use crate::logic::{Binary, FormulaId, Unary};

impl Flattener<'_, '_> {
    pub fn constant(&mut self, value: bool) -> FormulaId {
        self.builder.formulas.constant(value)
    }

    pub fn known(&self, formula: FormulaId) -> Option<bool> {
        self.builder.formulas.constant_truth(formula)
    }

    pub fn not(&mut self, formula: FormulaId) -> FormulaId {
        match self.known(formula) {
            Some(value) => self.constant(!value),
            None => self.builder.formulas.unary(Unary::Not, formula),
        }
    }

    pub fn join(&mut self, operator: Binary, left: FormulaId, right: FormulaId) -> FormulaId {
        use Binary::{And, Iff, Implies, Or, Xor};
        match (operator, self.known(left), self.known(right)) {
            (And, Some(true), _) | (Or | Xor, Some(false), _) | (Iff | Implies, Some(true), _) => {
                right
            }
            (And, _, Some(false)) | (Or | Implies, _, Some(true)) => right,
            (And | Iff, _, Some(true)) | (Or | Xor, _, Some(false)) => left,
            (And, Some(false), _) | (Or, Some(true), _) => left,
            (Iff, Some(false), _) | (Xor, Some(true), _) => self.not(right),
            (Iff | Implies, _, Some(false)) | (Xor, _, Some(true)) | (Implies, Some(false), _) => {
                self.not(left)
            }
            (And | Or, ..) if left == right => left,
            _ => self.builder.formulas.binary(operator, left, right),
        }
    }

    pub fn any(&mut self, formulas: impl IntoIterator<Item = FormulaId>) -> FormulaId {
        let never = self.constant(false);
        formulas.into_iter().fold(never, |sum, formula| self.join(Binary::Or, sum, formula))
    }

    /// `condition ? one : other`, as two implications, which propagate.
    pub fn either(&mut self, condition: FormulaId, one: FormulaId, other: FormulaId) -> FormulaId {
        match (self.known(one), self.known(other)) {
            _ if one == other => one,
            (Some(false), _) => {
                let negation = self.not(condition);
                self.join(Binary::And, negation, other)
            }
            (_, Some(false)) => self.join(Binary::And, condition, one),
            _ => {
                let (then, otherwise) = (
                    self.join(Binary::Implies, condition, one),
                    self.join(Binary::Or, condition, other),
                );
                self.join(Binary::And, then, otherwise)
            }
        }
    }
}

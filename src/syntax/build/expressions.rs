//! The arena of expressions: terms as written, some of which may turn out to be formulas.
//!
//! It is emptied as parsing goes on, down to the expressions that abbreviations stand for.

use std::sync::Arc;

use super::{NameId, Shift};
use crate::logic::{FormulaId, Number, Quantity};
use crate::syntax::error::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::syntax) struct ExpressionId(u32);

#[derive(Clone, Debug)]
pub(super) enum Expression {
    Name(NameId),
    Constant(Number),
    /// `0` or `1` as written, which may stand for a truth value.
    Bit(bool),
    Shifted(Shift, i64, ExpressionId),
    Scaled(Number, ExpressionId),
    Sum(ExpressionId, ExpressionId),
    /// Between two expressions that could still be terms or formulas.
    Choice(FormulaId, [ExpressionId; 2]),
    /// A term that is worked out already.
    Known(Arc<Quantity>),
}

impl Expression {
    fn operands(&self) -> Vec<ExpressionId> {
        match *self {
            Expression::Shifted(_, _, operand) | Expression::Scaled(_, operand) => vec![operand],
            Expression::Sum(left, right) | Expression::Choice(_, [left, right]) => {
                vec![left, right]
            }
            _ => Vec::new(),
        }
    }
}

/// What an expression is known to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) enum Nature {
    Open,
    Boolean,
    Numeric,
    /// An enumeration, or one of its values.
    Symbolic,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub expression: Expression,
    pub place: Place,
    pub nature: Nature,
    /// Its readings, once made, so that chains of abbreviations take linear time.
    pub formula: Option<FormulaId>,
    pub quantity: Option<Arc<Quantity>>,
    /// Whether it is, or was worked out from, a number with a decimal point.
    pub is_decimal: bool,
    pub is_division: bool,
    has_choice: bool,
    /// The entry that holds the value, if there are no variables.
    constant: Option<ExpressionId>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Expressions {
    entries: Vec<Entry>,
    /// Entries before this one belong to abbreviations.
    kept: usize,
}

impl Expressions {
    pub fn add(&mut self, expression: Expression, nature: Nature, place: Place) -> ExpressionId {
        let id = ExpressionId(self.entries.len() as u32);
        let has_choice = |id| self.entry(id).has_choice;
        let (constant, has_choice) = match expression {
            Expression::Constant(_) | Expression::Bit(_) => (Some(id), false),
            Expression::Shifted(_, _, operand) => {
                (self.entry(operand).constant, has_choice(operand))
            }
            Expression::Scaled(_, operand) => (None, has_choice(operand)),
            Expression::Sum(left, right) => (None, has_choice(left) || has_choice(right)),
            Expression::Choice(..) => (None, true),
            Expression::Name(_) | Expression::Known(_) => (None, false),
        };
        let (formula, quantity, is_decimal, is_division) = Default::default();
        self.entries.push(Entry {
            expression,
            place,
            nature,
            formula,
            quantity,
            is_decimal,
            is_division,
            has_choice,
            constant,
        });
        id
    }

    pub fn entry(&self, id: ExpressionId) -> &Entry {
        &self.entries[id.0 as usize]
    }

    pub fn entry_mut(&mut self, id: ExpressionId) -> &mut Entry {
        &mut self.entries[id.0 as usize]
    }

    pub fn constant(&self, id: ExpressionId) -> Option<Number> {
        match &self.entry(self.entry(id).constant?).expression {
            Expression::Constant(value) => Some(value.clone()),
            Expression::Bit(bit) => Some(Number::from(i64::from(*bit))),
            _ => None,
        }
    }

    pub fn is_shifted_constant(&self, id: ExpressionId) -> bool {
        let Entry { expression, constant, .. } = self.entry(id);
        matches!(expression, Expression::Shifted(Shift::Operator, ..)) && constant.is_some()
    }

    /// The choices in `root` that lack a reading, inner ones first.
    pub fn choices(
        &self,
        root: ExpressionId,
        is_read: impl Fn(&Entry) -> bool,
    ) -> Vec<ExpressionId> {
        let mut found =
            self.within(root, |id| self.entry(id).has_choice && !is_read(self.entry(id)));
        found.retain(|&id| matches!(self.entry(id).expression, Expression::Choice(..)));
        found
    }

    /// The names in `root` that are not yet kept, if it can only be a term.
    pub fn new_names_in_term(&self, root: ExpressionId) -> Vec<(NameId, Place)> {
        let entries: Vec<&Entry> = self
            .within(root, |id| !self.is_kept(id))
            .into_iter()
            .map(|id| self.entry(id))
            .collect();
        let is_term = |entry: &&Entry| match entry.expression {
            Expression::Shifted(how, ..) => {
                how != Shift::Operator && entry.nature != Nature::Boolean
            }
            Expression::Scaled(..) | Expression::Sum(..) => true,
            _ => false,
        };
        let name = |entry: &&Entry| match entry.expression {
            Expression::Name(name) => Some((name, entry.place)),
            _ => None,
        };
        if entries.iter().any(is_term) {
            entries.iter().filter_map(name).collect()
        } else {
            Vec::new()
        }
    }

    /// The expressions that `root` reaches through those that pass `is_wanted`, oldest first.
    fn within(
        &self,
        root: ExpressionId,
        is_wanted: impl Fn(ExpressionId) -> bool,
    ) -> Vec<ExpressionId> {
        if !is_wanted(root) {
            return Vec::new();
        }
        let (mut pending, mut found) = (vec![root], std::collections::BTreeSet::new());
        while let Some(id) = pending.pop() {
            if is_wanted(id) && found.insert(id) {
                pending.extend(self.entry(id).expression.operands());
            }
        }
        found.into_iter().collect()
    }

    pub fn keep(&mut self) {
        self.kept = self.entries.len();
    }

    pub fn is_kept(&self, id: ExpressionId) -> bool {
        (id.0 as usize) < self.kept
    }

    pub fn release(&mut self) {
        self.entries.truncate(self.kept);
    }
}

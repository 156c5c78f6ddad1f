//! The arena of expressions: terms as written, some of which may turn out to be formulas.
//!
//! It is emptied as parsing goes on, down to the expressions that abbreviations stand for.

use super::{NameId, Shift};
use crate::logic::{FormulaId, Number};
use crate::syntax::error::Place;

#[derive(Clone, Copy, Debug)]
pub(in crate::syntax) struct ExpressionId(u32);

#[derive(Clone, Debug)]
pub(super) enum Expression {
    Name(NameId),
    Constant(Number),
    /// `0` or `1` as written, which may stand for a truth value.
    Bit(bool),
    Shifted(Shift, i32, ExpressionId),
    Scaled(Number, ExpressionId),
    Sum(ExpressionId, ExpressionId),
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub expression: Expression,
    pub place: Place,
    /// Its reading as a formula, once made, so that chains of abbreviations take linear time.
    pub formula: Option<FormulaId>,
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
    pub fn add(&mut self, expression: Expression, place: Place) -> ExpressionId {
        let id = ExpressionId(self.entries.len() as u32);
        let constant = match expression {
            Expression::Constant(_) | Expression::Bit(_) => Some(id),
            Expression::Shifted(_, _, operand) => self.entry(operand).constant,
            _ => None,
        };
        self.entries.push(Entry { expression, place, formula: None, constant });
        id
    }

    pub fn entry(&self, id: ExpressionId) -> &Entry {
        &self.entries[id.0 as usize]
    }

    pub fn remember(&mut self, id: ExpressionId, formula: FormulaId) {
        self.entries[id.0 as usize].formula = Some(formula);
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

    /// The names among the entries not yet kept, if those can only make up a term.
    pub fn new_names_in_term(&self) -> Vec<(NameId, Place)> {
        let (mut names, mut is_term) = (Vec::new(), false);
        for entry in &self.entries[self.kept..] {
            match entry.expression {
                Expression::Name(name) => names.push((name, entry.place)),
                Expression::Shifted(how, ..) => is_term |= how != Shift::Operator,
                Expression::Scaled(..) | Expression::Sum(..) => is_term = true,
                Expression::Constant(_) | Expression::Bit(_) => {}
            }
        }
        if is_term { names } else { Vec::new() }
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

//! What the parsers call to make formulas: names, terms, comparisons and bounded operators.
//!
//! `X a` is a formula in `X a & b` and a term in `X a = b`, and only what comes later tells which.
//! So whatever could be a term stays an expression in `Scope` until its use decides.

mod bounded;
mod doubts;
mod expressions;
mod families;
mod functions;
mod linear;
mod names;
mod terms;

use super::error::{Fault, Place, position};
use super::limits::Allowance;
use crate::logic::{Binary, FormulaId, Formulas, Node, Number, Unary};

pub(super) use bounded::{Interval, distance, instants};
use doubts::Equations;
use expressions::ExpressionId;
pub(super) use expressions::Nature;
pub(super) use families::{Confinement, Selector};
pub(super) use functions::{Division, Function};
pub(super) use names::{NameId, Scope, Sort};
pub(super) use terms::{Arithmetic, Shift};

/// Notes beyond this number are only counted.
const MAX_NOTES: usize = 10;

#[derive(Clone, Copy, Debug)]
pub(super) enum Value {
    Formula(FormulaId),
    Expression(ExpressionId),
}

/// A value, and the text that it came from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Operand {
    pub value: Value,
    pub place: Place,
}

impl Operand {
    pub fn formula(formula: FormulaId, place: Place) -> Operand {
        Operand { value: Value::Formula(formula), place }
    }
}

pub(super) struct Builder {
    pub formulas: Formulas,
    pub scope: Scope,
    /// The first temporal operator outside terms since the parser last cleared this.
    pub temporal: Option<Place>,
    /// The variables of the quantifiers that are being read, with their present values.
    pub bindings: Vec<(String, Number)>,
    /// Whether one of those quantifiers ranges over nothing.
    pub is_idle: bool,
    /// Whether the text is in BLACK's notation, and so gets notes on where BLACK differs.
    pub is_black: bool,
    equations: Equations,
    allowance: Allowance,
    notes: Vec<(Place, String)>,
}

impl Builder {
    pub fn new(formulas: Formulas, scope: Scope, text_bytes: usize) -> Builder {
        let allowance = Allowance::for_text(text_bytes);
        let (temporal, bindings, is_idle, is_black, equations, notes) = Default::default();
        Builder {
            formulas,
            scope,
            temporal,
            bindings,
            is_idle,
            is_black,
            equations,
            allowance,
            notes,
        }
    }

    pub fn note(&mut self, place: Place, note: impl Into<String>) {
        self.notes.push((place, note.into()));
    }

    /// Accounts for work out of proportion to the text at `place`.
    pub fn spend(&mut self, amount: usize, cause: &str, place: Place) -> Result<(), Fault> {
        self.allowance.spend(amount, cause, place)
    }

    pub fn unary(&mut self, operator: Unary, operand: FormulaId, place: Place) -> FormulaId {
        self.add(Node::Unary(operator, operand), place)
    }

    pub fn binary(
        &mut self,
        operator: Binary,
        left: FormulaId,
        right: FormulaId,
        place: Place,
    ) -> FormulaId {
        self.add(Node::Binary(operator, left, right), place)
    }

    fn add(&mut self, node: Node, place: Place) -> FormulaId {
        if node.is_past() || node.is_future() {
            self.temporal.get_or_insert(place);
        }
        self.formulas.add(node)
    }

    /// The formulas, the names, and the notes in the order of the text.
    pub fn finish(mut self, text: &str) -> (Formulas, Scope, Vec<String>) {
        self.note_likely_values(text);
        self.settle_names(text);
        self.notes.sort_by_key(|(place, _)| place.start());
        self.notes.dedup_by(|later, kept| later.1 == kept.1);
        let located = self.notes.iter().take(MAX_NOTES).map(|(place, note)| {
            let (line, column) = position(text, place.start());
            format!("line {line}, column {column}: {note}")
        });
        let mut notes: Vec<String> = located.collect();
        if self.notes.len() > MAX_NOTES {
            notes.push(format!("{} more notes are left out", self.notes.len() - MAX_NOTES));
        }
        (self.formulas, self.scope, notes)
    }
}

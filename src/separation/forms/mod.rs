//! The formulas that separation rewrites: negation, conjunction, `X`, `U`, `Y` and `S` alone.
//!
//! Forms are hash-consed, and a part always has a smaller index than the whole. Negation is a sign
//! on the reference, so every rule is stated once for both polarities and both tenses.

mod convert;
mod simplify;

use std::ops::Not;

use hashbrown::HashMap;

pub(super) use self::convert::Converter;
use crate::logic::FormulaId;
pub(super) use crate::logic::Tense;

/// A shape, or its negation if the lowest bit is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Form(u32);

impl Form {
    pub const TRUE: Form = Form(0);
    pub const FALSE: Form = Form(1);

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn positive(self) -> Form {
        Form(self.0 & !1)
    }

    pub fn negated_if(self, negate: bool) -> Form {
        Form(self.0 ^ u32::from(negate))
    }
}

impl Not for Form {
    type Output = Form;

    fn not(self) -> Form {
        self.negated_if(true)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    True,
    /// A proposition or an atom.
    Letter(FormulaId),
    /// Two or more sorted conjuncts.
    And(Vec<Form>),
    /// `X` or `Y`.
    Step(Tense, Form),
    /// `guard U target` or `guard S target`.
    Until(Tense, Form, Form),
}

/// What is known of a shape without walking it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Measure {
    /// Operators and letters, written out as a tree.
    pub size: usize,
    pub depth: usize,
    pub future: bool,
    pub past: bool,
}

impl Measure {
    pub fn has(self, tense: Tense) -> bool {
        if tense == Tense::Future { self.future } else { self.past }
    }

    /// The measure of one operator, of this tense if any, over `parts`.
    pub fn above(tense: Option<Tense>, parts: impl IntoIterator<Item = Measure>) -> Measure {
        let (future, past) = (tense == Some(Tense::Future), tense == Some(Tense::Past));
        parts.into_iter().fold(Measure { size: 1, depth: 0, future, past }, |whole, part| Measure {
            size: whole.size.saturating_add(part.size),
            depth: whole.depth.max(part.depth + 1),
            future: whole.future || part.future,
            past: whole.past || part.past,
        })
    }
}

pub(super) struct Forms {
    shapes: Vec<(Shape, Measure)>,
    ids: HashMap<Shape, Form>,
    implications: HashMap<(Form, Form), bool>,
    assumptions: HashMap<(Form, Form), Form>,
}

impl Forms {
    pub fn new() -> Forms {
        let mut forms = Forms {
            shapes: Vec::new(),
            ids: HashMap::new(),
            implications: HashMap::new(),
            assumptions: HashMap::new(),
        };
        forms.add(Shape::True);
        forms
    }

    /// The number of table entries made so far, which bounds both time and memory.
    pub fn work(&self) -> usize {
        self.shapes.len() + self.implications.len() + self.assumptions.len()
    }

    /// The shape under the sign.
    pub fn shape(&self, form: Form) -> &Shape {
        &self.shapes[form.0 as usize / 2].0
    }

    pub fn measure(&self, form: Form) -> Measure {
        self.shapes[form.0 as usize / 2].1
    }

    /// Adds a shape as it is, without simplifying it.
    pub fn add(&mut self, shape: Shape) -> Form {
        if let Some(&form) = self.ids.get(&shape) {
            return form;
        }
        let (tense, parts) = match &shape {
            Shape::True | Shape::Letter(_) => (None, Vec::new()),
            Shape::And(parts) => (None, parts.clone()),
            &Shape::Step(tense, operand) => (Some(tense), vec![operand]),
            &Shape::Until(tense, guard, target) => (Some(tense), vec![guard, target]),
        };
        let measure = Measure::above(tense, parts.into_iter().map(|part| self.measure(part)));
        let form = Form(2 * self.shapes.len() as u32);
        self.shapes.push((shape.clone(), measure));
        self.ids.insert(shape, form);
        form
    }

    /// The conjuncts of a conjunction; any other form is its own only conjunct.
    pub fn conjuncts(&self, form: Form) -> Vec<Form> {
        match self.shape(form) {
            Shape::True if !form.is_negated() => Vec::new(),
            Shape::And(parts) if !form.is_negated() => parts.clone(),
            _ => vec![form],
        }
    }

    pub fn disjuncts(&self, form: Form) -> Vec<Form> {
        self.conjuncts(!form).into_iter().map(Form::not).collect()
    }

    /// The latest-made temporal formula of this tense under the Boolean operators of `form`.
    /// It is part of no other one there.
    pub fn outermost(&self, form: Form, tense: Tense) -> Option<Form> {
        match self.shape(form) {
            _ if !self.measure(form).has(tense) => None,
            Shape::And(parts) => parts.iter().filter_map(|&part| self.outermost(part, tense)).max(),
            _ => Some(form.positive()),
        }
    }
}

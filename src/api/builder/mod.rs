//! Formulas built in Rust.
//!
//! Parts are copyable handles into one arena, so sharing is free and no drop recurses. Operators
//! cannot return errors, so the builder keeps the first fault and reports it at the end.

mod expression;
mod term;

use std::cell::RefCell;

pub use expression::Expr;
pub use term::{IntoTerm, Term};

use super::{Error, Formula};
use crate::logic::{Domain, FormulaId, Formulas, Number};
use term::Linear;

/// Builds a [`Formula`] from propositions and terms.
///
/// Names are taken as they are, so none needs quoting. Faults, such as one name used with two
/// sorts, are reported by [`formula`](Builder::formula).
///
/// ```
/// use cltlb::{Builder, Options, Verdict};
///
/// let b = Builder::new();
/// let (x, tick) = (b.int("x"), b.prop("tick"));
/// let counts = tick.implies(x.next().eq(x + 1)) & (!tick).implies(x.next().eq(x));
/// let formula = b.formula(x.eq(0) & counts.always() & x.ge(3).eventually())?;
/// assert_eq!(formula.sat(&Options::new())?.verdict(), Verdict::Sat);
/// # Ok::<(), cltlb::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Builder {
    formulas: RefCell<Formulas>,
    terms: RefCell<Vec<Linear>>,
    fault: RefCell<Option<Fault>>,
}

#[derive(Clone, Debug)]
enum Fault {
    NameClash(String),
    DivisionByZero,
    ShiftTooLarge,
    MixedBuilders,
}

impl Builder {
    /// A builder with no names.
    pub fn new() -> Builder {
        Builder::default()
    }

    /// The proposition of this name.
    pub fn prop(&self, name: &str) -> Expr<'_> {
        self.expression(|formulas| match formulas.symbols.prop(name) {
            Some(prop) => formulas.prop(prop),
            None => {
                self.fail(Fault::NameClash(name.to_owned()));
                formulas.constant(false)
            }
        })
    }

    /// The integer variable of this name.
    pub fn int(&self, name: &str) -> Term<'_> {
        self.variable(name, Domain::Int)
    }

    /// The real variable of this name.
    pub fn real(&self, name: &str) -> Term<'_> {
        self.variable(name, Domain::Real)
    }

    /// A constant term. Operators and comparisons also take an `i64` or a [`Number`] directly.
    pub fn number(&self, value: impl Into<Number>) -> Term<'_> {
        self.term(Linear::constant(value.into()))
    }

    /// `true` or `false`.
    pub fn truth(&self, value: bool) -> Expr<'_> {
        self.expression(|formulas| formulas.constant(value))
    }

    /// The conjunction of `parts`; `true` if there are none.
    pub fn all<'b>(&'b self, parts: impl IntoIterator<Item = Expr<'b>>) -> Expr<'b> {
        parts.into_iter().reduce(|left, right| left & right).unwrap_or_else(|| self.truth(true))
    }

    /// The disjunction of `parts`; `false` if there are none.
    pub fn any<'b>(&'b self, parts: impl IntoIterator<Item = Expr<'b>>) -> Expr<'b> {
        parts.into_iter().reduce(|left, right| left | right).unwrap_or_else(|| self.truth(false))
    }

    /// The finished formula, or the first fault that this builder met.
    pub fn formula(&self, root: Expr<'_>) -> Result<Formula, Error> {
        self.owns(root.builder);
        match self.fault.borrow().clone() {
            None => Ok(Formula::from_root(self.formulas.borrow().clone(), root.id)),
            Some(Fault::NameClash(name)) => Err(Error::NameClash(name)),
            Some(Fault::DivisionByZero) => Err(Error::DivisionByZero),
            Some(Fault::ShiftTooLarge) => Err(Error::ShiftTooLarge),
            Some(Fault::MixedBuilders) => Err(Error::MixedBuilders),
        }
    }

    fn variable(&self, name: &str, domain: Domain) -> Term<'_> {
        let symbols = &mut self.formulas.borrow_mut().symbols;
        match symbols.var(name, domain).filter(|&var| symbols.domain(var) == domain) {
            Some(var) => self.term(Linear::variable(var)),
            None => {
                self.fail(Fault::NameClash(name.to_owned()));
                self.number(0)
            }
        }
    }

    fn expression(&self, make: impl FnOnce(&mut Formulas) -> FormulaId) -> Expr<'_> {
        Expr { builder: self, id: make(&mut self.formulas.borrow_mut()) }
    }

    fn term(&self, linear: Linear) -> Term<'_> {
        let mut terms = self.terms.borrow_mut();
        terms.push(linear);
        Term { builder: self, index: terms.len() - 1 }
    }

    /// Whether a part from `other` may be used here. If not, that is a fault.
    fn owns(&self, other: &Builder) -> bool {
        let same = std::ptr::eq(self, other);
        if !same {
            self.fail(Fault::MixedBuilders);
        }
        same
    }

    fn fail(&self, fault: Fault) {
        self.fault.borrow_mut().get_or_insert(fault);
    }
}

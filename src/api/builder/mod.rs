//! Formulas built in Rust.
//!
//! Parts are copyable handles into one arena, so sharing is free and no drop recurses. Operators
//! cannot return errors, so the builder keeps the first fault and reports it at the end.

mod expression;
mod term;

use std::cell::RefCell;
use std::ops::RangeInclusive;

pub use expression::Expr;
pub use term::{IntoTerm, Term};

use super::{Error, Formula};
use crate::logic::{Domain, Extent, FormulaId, Formulas, Number, Quantity, Symbols, VarId};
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
    TooManyCases,
    Sort(&'static str),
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
        self.variable(name, Domain::Int, |_, _| {})
    }

    /// The real variable of this name.
    pub fn real(&self, name: &str) -> Term<'_> {
        self.variable(name, Domain::Real, |_, _| {})
    }

    /// The integer variable of this name, which stays within `range` at every instant.
    pub fn int_in<N: Into<Number>>(&self, name: &str, range: RangeInclusive<N>) -> Term<'_> {
        let (least, greatest) = range.into_inner();
        self.ranged(
            name,
            Domain::Int,
            Extent::between(least.into().ceil(), greatest.into().floor()),
        )
    }

    /// The real variable of this name, which stays within `range` at every instant.
    pub fn real_in<N: Into<Number>>(&self, name: &str, range: RangeInclusive<N>) -> Term<'_> {
        let (least, greatest) = range.into_inner();
        self.ranged(name, Domain::Real, Extent::between(least.into(), greatest.into()))
    }

    /// The variable of this name, which has one of `values` at every instant. It is compared with
    /// another such, or with a [`value`](Builder::value).
    pub fn enumeration(&self, name: &str, values: &[&str]) -> Term<'_> {
        if values.is_empty() || !values.iter().all(|value| Symbols::may_name_a_value(value)) {
            self.fail(Fault::Sort(
                "an enumeration needs values, whose names do not start like numbers",
            ));
            return self.number(0);
        }
        self.variable(name, Domain::Int, |symbols, var| {
            symbols.enumerate(var, values.iter().copied())
        })
    }

    /// The value of this name, which an earlier [`enumeration`](Builder::enumeration) has.
    pub fn value(&self, name: &str) -> Term<'_> {
        let code = self.formulas.borrow().symbols.known_value(name);
        if code.is_none() {
            self.fail(Fault::Sort("a value is used that no enumeration has"));
        }
        self.term(Linear {
            is_symbolic: true,
            ..Linear::of(Quantity::constant(code.unwrap_or_default()))
        })
    }

    /// The sum of `terms`; 0 if there are none.
    pub fn sum<'b>(&'b self, terms: impl IntoIterator<Item = Term<'b>>) -> Term<'b> {
        terms.into_iter().fold(self.number(0), |sum, term| sum + term)
    }

    /// How many of `parts` hold.
    pub fn count<'b>(&'b self, parts: impl IntoIterator<Item = Expr<'b>>) -> Term<'b> {
        self.sum(parts.into_iter().map(|part| part.choose(1, 0)))
    }

    /// A constant term. Operators and comparisons also take an `i64` or a [`Number`] directly.
    pub fn number(&self, value: impl Into<Number>) -> Term<'_> {
        self.term(Linear::of(Quantity::constant(value.into())))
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
            Some(Fault::TooManyCases) => Err(Error::TooManyCases),
            Some(Fault::Sort(rule)) => Err(Error::IllSorted(rule)),
        }
    }

    fn ranged(&self, name: &str, domain: Domain, extent: Extent) -> Term<'_> {
        if extent.least > extent.greatest {
            self.fail(Fault::Sort("the range of a variable is empty"));
        }
        self.variable(name, domain, |symbols, var| symbols.restrict(var, extent))
    }

    /// A name that is asked for again has its first range, which `confine` must not change.
    fn variable(
        &self,
        name: &str,
        domain: Domain,
        confine: impl FnOnce(&mut Symbols, VarId),
    ) -> Term<'_> {
        let symbols = &mut self.formulas.borrow_mut().symbols;
        let is_new = symbols.get(name).is_none();
        let var = symbols.var(name, domain).filter(|&var| {
            let sort =
                |symbols: &Symbols| (symbols.extent(var).cloned(), symbols.is_enumerated(var));
            let before = sort(symbols);
            confine(symbols, var);
            symbols.domain(var) == domain && (is_new || sort(symbols) == before)
        });
        let Some(var) = var else {
            self.fail(Fault::NameClash(name.to_owned()));
            return self.number(0);
        };
        self.term(Linear {
            is_symbolic: symbols.is_enumerated(var),
            ..Linear::of(Quantity::variable(var, 0))
        })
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

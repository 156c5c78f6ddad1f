//! The terms and comparisons of built formulas.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Builder, Expr, Fault};
use crate::logic::{self, Atom, Number, Relation, Span, VarId};
use crate::syntax::limits::MAX_SHIFT;

/// A sum, with the least and greatest shift written in it. Shifts that cancel still count,
/// because on a finite trace they must stay inside the trace.
#[derive(Clone, Debug)]
pub(super) struct Linear {
    sum: logic::Term,
    shifts: Option<(i64, i64)>,
}

impl Linear {
    pub fn constant(value: Number) -> Linear {
        Linear { sum: logic::Term::of_constant(value), shifts: None }
    }

    pub fn variable(var: VarId) -> Linear {
        Linear { sum: logic::Term::of_variable(var, 0), shifts: Some((0, 0)) }
    }

    fn plus(&self, factor: i64, other: &Linear) -> Linear {
        let both = self.shifts.into_iter().chain(other.shifts);
        let shifts = both.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        Linear { sum: self.sum.plus(&factor.into(), &other.sum), shifts }
    }
}

/// A linear term under construction. `+` and `-` take terms and numbers, `*` and `/` numbers
/// alone. Division is exact.
#[derive(Clone, Copy)]
#[must_use]
pub struct Term<'b> {
    pub(super) builder: &'b Builder,
    pub(super) index: usize,
}

/// What can stand for a [`Term`]: a term, an `i64` or a [`Number`].
pub trait IntoTerm<'b> {
    /// The term, made in `builder` if it is new.
    fn into_term(self, builder: &'b Builder) -> Term<'b>;
}

impl<'b> IntoTerm<'b> for Term<'b> {
    fn into_term(self, _: &'b Builder) -> Term<'b> {
        self
    }
}

impl<'b, N: Into<Number>> IntoTerm<'b> for N {
    fn into_term(self, builder: &'b Builder) -> Term<'b> {
        builder.number(self)
    }
}

macro_rules! comparisons {
    ($($method:ident => $relation:ident, $sign:literal;)*) => {$(
        #[doc = concat!("The constraint `self ", $sign, " other`.")]
        pub fn $method(self, other: impl IntoTerm<'b>) -> Expr<'b> {
            (self - other).compared_with_zero(Relation::$relation)
        }
    )*};
}

impl<'b> Term<'b> {
    comparisons! {
        eq => Eq, "=";
        ne => Ne, "!=";
        lt => Lt, "<";
        le => Le, "<=";
        gt => Gt, ">";
        ge => Ge, ">=";
    }

    /// The term's value one instant later.
    pub fn next(self) -> Self {
        self.shift(1)
    }

    /// The term's value one instant earlier.
    pub fn prev(self) -> Self {
        self.shift(-1)
    }

    /// The term's value `by` instants later, or earlier if negative.
    pub fn shift(self, by: i32) -> Self {
        let Linear { sum, shifts } = self.linear();
        let shifts = shifts.map(|(least, most)| (least + i64::from(by), most + i64::from(by)));
        if shifts.is_some_and(|(least, most)| most.max(-least) > i64::from(MAX_SHIFT)) {
            self.builder.fail(Fault::ShiftTooLarge);
            return self;
        }
        self.builder.term(Linear { sum: sum.shifted(by), shifts })
    }

    fn linear(self) -> Linear {
        self.builder.terms.borrow()[self.index].clone()
    }

    fn plus(self, factor: i64, other: impl IntoTerm<'b>) -> Self {
        let other = other.into_term(self.builder);
        if !self.builder.owns(other.builder) {
            return self;
        }
        self.builder.term(self.linear().plus(factor, &other.linear()))
    }

    fn compared_with_zero(self, relation: Relation) -> Expr<'b> {
        let Linear { sum, shifts } = self.linear();
        let (least, most) = shifts.unwrap_or_default();
        let strong = Span::of_shift(least as i32).union(Span::of_shift(most as i32));
        let atom = Atom { term: sum, relation, strong, weak: Span::default() };
        self.builder.expression(|formulas| formulas.constraint(atom))
    }
}

impl<'b, T: IntoTerm<'b>> Add<T> for Term<'b> {
    type Output = Self;
    fn add(self, other: T) -> Self {
        self.plus(1, other)
    }
}

impl<'b, T: IntoTerm<'b>> Sub<T> for Term<'b> {
    type Output = Self;
    fn sub(self, other: T) -> Self {
        self.plus(-1, other)
    }
}

impl<N: Into<Number>> Mul<N> for Term<'_> {
    type Output = Self;
    fn mul(self, factor: N) -> Self {
        let Linear { sum, shifts } = self.linear();
        self.builder.term(Linear { sum: sum.scaled(&factor.into()), shifts })
    }
}

impl<'b> Mul<Term<'b>> for i64 {
    type Output = Term<'b>;
    fn mul(self, term: Term<'b>) -> Term<'b> {
        term * self
    }
}

impl<N: Into<Number>> Div<N> for Term<'_> {
    type Output = Self;
    fn div(self, divisor: N) -> Self {
        let divisor = divisor.into();
        if divisor.is_zero() {
            self.builder.fail(Fault::DivisionByZero);
            return self;
        }
        self * (Number::ONE / divisor)
    }
}

impl Neg for Term<'_> {
    type Output = Self;
    fn neg(self) -> Self {
        self * -1
    }
}

impl fmt::Debug for Term<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.linear().sum.fmt(out)
    }
}

//! The terms and comparisons of built formulas.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Builder, Expr, Fault};
use crate::logic::{Formulas, Number, Quantity, Relation, Span, TooManyCases};
use crate::syntax::limits::MAX_SHIFT;

const NOT_WHOLE: &str = "`div` and `mod` take an integer term and an integer";
const NOT_A_NUMBER: &str = "an enumeration is compared with `=` or `!=`, and with its like alone";

/// A sum, with the least and greatest shift written in it. Shifts that cancel still count,
/// because on a finite trace they must stay inside the trace.
#[derive(Clone, Debug, Default)]
pub(super) struct Linear {
    pub sum: Quantity,
    pub shifts: Option<(i64, i64)>,
    /// Whether it is an enumeration or one of its values.
    pub is_symbolic: bool,
}

impl Linear {
    pub fn of(sum: Quantity) -> Linear {
        let Span { back, ahead } = sum.strong;
        let shifts = sum.as_constant().is_none().then_some((-i64::from(back), i64::from(ahead)));
        Linear { sum, shifts, is_symbolic: false }
    }

    fn plus(&self, factor: i64, other: &Linear) -> Linear {
        let both = self.shifts.into_iter().chain(other.shifts);
        let shifts = both.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        Linear { sum: self.sum.plus(&factor.into(), &other.sum), shifts, is_symbolic: false }
    }

    fn quantity(self) -> Quantity {
        let (least, most) = self.shifts.unwrap_or_default();
        let strong = Span::of_shift(least as i32).union(Span::of_shift(most as i32));
        Quantity { strong, ..self.sum }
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
            self.compared(Relation::$relation, other.into_term(self.builder))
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
        let Linear { sum, shifts, is_symbolic } = self.linear();
        let shifts = shifts.map(|(least, most)| (least + i64::from(by), most + i64::from(by)));
        if shifts.is_some_and(|(least, most)| most.max(-least) > i64::from(MAX_SHIFT)) {
            self.builder.fail(Fault::ShiftTooLarge);
            return self;
        }
        let sum = self.by_cases(|formulas| formulas.shifted(&sum, by, false)).unwrap_or_default();
        self.builder.term(Linear { sum, shifts, is_symbolic })
    }

    /// That the term equals one of `values`.
    pub fn is_in<T: IntoTerm<'b>>(self, values: impl IntoIterator<Item = T>) -> Expr<'b> {
        self.builder.any(values.into_iter().map(|value| self.eq(value)))
    }

    /// The absolute value.
    pub fn abs(self) -> Self {
        self.max(-self)
    }

    /// The smaller of the two.
    pub fn min(self, other: impl IntoTerm<'b>) -> Self {
        let other = other.into_term(self.builder);
        self.le(other).choose(self, other)
    }

    /// The greater of the two.
    pub fn max(self, other: impl IntoTerm<'b>) -> Self {
        let other = other.into_term(self.builder);
        self.ge(other).choose(self, other)
    }

    /// `div`: the quotient of an integer term that leaves a remainder of 0 or more.
    pub fn div_euclid(self, divisor: impl Into<Number>) -> Self {
        self.division(&divisor.into(), 0)
    }

    /// `mod`: the remainder of an integer term, which is never negative.
    pub fn rem_euclid(self, divisor: impl Into<Number>) -> Self {
        self.division(&divisor.into(), 1)
    }

    fn division(self, divisor: &Number, which: usize) -> Self {
        let dividend = self.number().quantity();
        let is_integral = self.builder.formulas.borrow().symbols.is_integral(&dividend.term);
        if divisor.is_zero() || !is_integral || !divisor.is_integer() {
            self.builder.fail(if divisor.is_zero() {
                Fault::DivisionByZero
            } else {
                Fault::Sort(NOT_WHOLE)
            });
            return self;
        }
        let both =
            self.by_cases(|formulas| formulas.division(&dividend, divisor)).unwrap_or_default();
        self.builder.term(Linear::of(both[which].clone()))
    }

    fn by_cases<T>(self, work: impl FnOnce(&mut Formulas) -> Result<T, TooManyCases>) -> Option<T> {
        let result = work(&mut self.builder.formulas.borrow_mut());
        result.map_err(|TooManyCases| self.builder.fail(Fault::TooManyCases)).ok()
    }

    fn linear(self) -> Linear {
        self.builder.terms.borrow()[self.index].clone()
    }

    fn number(self) -> Linear {
        let linear = self.linear();
        if linear.is_symbolic {
            self.builder.fail(Fault::Sort(NOT_A_NUMBER));
        }
        linear
    }

    fn plus(self, factor: i64, other: impl IntoTerm<'b>) -> Self {
        let other = other.into_term(self.builder);
        if !self.builder.owns(other.builder) {
            return self;
        }
        self.builder.term(self.number().plus(factor, &other.number()))
    }

    /// Both terms, if they are of one builder and one sort.
    fn pair(self, other: Self) -> Option<[Linear; 2]> {
        let pair = self.builder.owns(other.builder).then(|| [self.linear(), other.linear()])?;
        if pair[0].is_symbolic != pair[1].is_symbolic {
            self.builder.fail(Fault::Sort(NOT_A_NUMBER));
        }
        Some(pair)
    }

    fn compared(self, relation: Relation, other: Self) -> Expr<'b> {
        if !matches!(relation, Relation::Eq | Relation::Ne) {
            self.number();
        }
        let [one, other] = self.pair(other).unwrap_or_default();
        let difference = one.plus(-1, &other).quantity();
        let id = self.by_cases(|formulas| formulas.comparison(&difference, relation));
        id.map_or_else(|| self.builder.truth(false), |id| Expr { builder: self.builder, id })
    }
}

impl<'b> Expr<'b> {
    /// The term `if self then one else other`.
    pub fn choose(self, one: impl IntoTerm<'b>, other: impl IntoTerm<'b>) -> Term<'b> {
        let (one, other) = (one.into_term(self.builder), other.into_term(self.builder));
        let pair = one.pair(other).filter(|_| self.builder.owns(one.builder)).unwrap_or_default();
        let is_symbolic = pair[0].is_symbolic;
        let [one, other] = pair.map(Linear::quantity);
        let choice =
            self.builder.formulas.borrow_mut().choice_of_sort(self.id, [&one, &other], is_symbolic);
        self.builder.term(Linear { is_symbolic, ..Linear::of(choice) })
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
        let linear = self.number();
        self.builder.term(Linear { sum: linear.sum.scaled(&factor.into()), ..linear })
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
        self.linear().sum.term.fmt(out)
    }
}

//! Rationals with an infinitesimal part, which turn strict bounds into weak ones, and the sparse
//! sums that the rest of the solver works on.

use std::ops::{Add, Mul, Sub};

use crate::logic::Number;

/// A variable of one simplex or system, counted from zero.
pub(super) type Var = usize;
/// Sorted by variable, with no zero coefficient.
pub(super) type Sum = Vec<(Var, Number)>;

/// `real + delta·δ` for a positive δ that is as small as need be.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Value {
    pub real: Number,
    pub delta: Number,
}

impl Value {
    pub fn is_zero(&self) -> bool {
        self.real.is_zero() && self.delta.is_zero()
    }

    pub fn is_integer(&self) -> bool {
        self.delta.is_zero() && self.real.is_integer()
    }

    pub fn floor(&self) -> Number {
        let just_below = self.real.is_integer() && self.delta.is_negative();
        if just_below { &self.real - Number::ONE } else { self.real.floor() }
    }

    pub fn ceil(&self) -> Number {
        if self.is_integer() { self.real.clone() } else { self.floor() + Number::ONE }
    }

    pub fn add_product(&mut self, value: &Value, factor: &Number) {
        self.real += &(&value.real * factor);
        if !value.delta.is_zero() {
            self.delta += &(&value.delta * factor);
        }
    }
}

impl From<Number> for Value {
    fn from(real: Number) -> Value {
        Value { real, delta: Number::ZERO }
    }
}

impl Add for &Value {
    type Output = Value;
    fn add(self, other: &Value) -> Value {
        Value { real: &self.real + &other.real, delta: &self.delta + &other.delta }
    }
}

impl Sub for &Value {
    type Output = Value;
    fn sub(self, other: &Value) -> Value {
        Value { real: &self.real - &other.real, delta: &self.delta - &other.delta }
    }
}

impl Mul<&Number> for &Value {
    type Output = Value;
    fn mul(self, factor: &Number) -> Value {
        Value { real: &self.real * factor, delta: &self.delta * factor }
    }
}

/// The whole number closest to `number`.
pub(super) fn nearest(number: &Number) -> Number {
    (number + Number::ONE / Number::from(2)).floor()
}

/// The ticks it takes to multiply two numbers and add the product to a third.
#[inline]
pub(super) fn cost(a: &Number, b: &Number) -> usize {
    match (a.words(), b.words()) {
        (1, 1) => 5,
        (m, n) if a.is_integer() && b.is_integer() => 25 + m + n + m * n / 4,
        (m, n) => 12 * (m + n) + m * n,
    }
}

/// The machine words that the coefficients fill.
pub(super) fn weight(sum: &[(Var, Number)]) -> usize {
    sum.iter().map(|(_, factor)| factor.words()).sum()
}

pub(super) fn coefficient(sum: &[(Var, Number)], var: Var) -> Option<&Number> {
    sum.binary_search_by_key(&var, |term| term.0).ok().map(|place| &sum[place].1)
}

pub(super) fn evaluate(sum: &[(Var, Number)], values: &[Value]) -> Value {
    let mut total = Value::default();
    sum.iter().for_each(|(var, factor)| total.add_product(&values[*var], factor));
    total
}

/// The positive number that leaves whole, coprime coefficients when it is divided out.
pub(super) fn content(sum: &[(Var, Number)]) -> Number {
    sum.iter().fold(Number::ZERO, |common, (_, factor)| common.gcd(factor))
}

pub(super) fn scaled(sum: &[(Var, Number)], by: &Number) -> Sum {
    sum.iter().map(|(var, factor)| (*var, factor * by)).collect()
}

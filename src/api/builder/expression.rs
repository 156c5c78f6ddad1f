//! The Boolean and temporal operators of built formulas.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitXor, Not};

use super::Builder;
use crate::logic::{Binary, FormulaId, Unary};

/// Part of a formula under construction. `!`, `&`, `|` and `^` are the Boolean operators.
#[derive(Clone, Copy)]
#[must_use]
pub struct Expr<'b> {
    pub(super) builder: &'b Builder,
    pub(super) id: FormulaId,
}

macro_rules! unary_methods {
    ($($(#[$doc:meta])* $method:ident => $operator:ident,)*) => {$(
        $(#[$doc])*
        pub fn $method(self) -> Self {
            self.unary(Unary::$operator)
        }
    )*};
}

macro_rules! binary_methods {
    ($($(#[$doc:meta])* $method:ident => $operator:ident,)*) => {$(
        $(#[$doc])*
        pub fn $method(self, other: Self) -> Self {
            self.binary(Binary::$operator, other)
        }
    )*};
}

impl Expr<'_> {
    unary_methods! {
        /// `X`: there is a next instant, and this holds there.
        next => Next,
        /// `wX`: this holds at the next instant, if there is one.
        weak_next => WeakNext,
        /// `F`: this holds now or later.
        eventually => Eventually,
        /// `G`: this holds from now on.
        always => Always,
        /// `Y`: there is a previous instant, and this held there.
        yesterday => Yesterday,
        /// `Z`: this held at the previous instant, if there is one.
        weak_yesterday => WeakYesterday,
        /// `O`: this holds now or held earlier.
        once => Once,
        /// `H`: this has held from instant 0 up to now.
        historically => Historically,
    }

    binary_methods! {
        /// `->`: `other` holds if this does.
        implies => Implies,
        /// `<->`: both hold or neither does.
        iff => Iff,
        /// `U`: `other` holds now or later, and this holds until then.
        until => Until,
        /// `R`: `other` holds up to and including the first instant of this, or for ever.
        release => Release,
        /// `W`: this holds until `other` does, or for ever.
        weak_until => WeakUntil,
        /// `M`: as `R`, and this does hold at some instant.
        strong_release => StrongRelease,
        /// `S`: `other` holds now or held earlier, and this has held since.
        since => Since,
        /// `T`: `other` has held from the latest instant of this, or from instant 0.
        trigger => Trigger,
    }

    /// The formula `if self then one else other`.
    pub fn either(self, one: Self, other: Self) -> Self {
        (self & one) | (!self & other)
    }

    fn unary(self, operator: Unary) -> Self {
        self.builder.expression(|formulas| formulas.unary(operator, self.id))
    }

    fn binary(self, operator: Binary, other: Self) -> Self {
        if !self.builder.owns(other.builder) {
            return self;
        }
        self.builder.expression(|formulas| formulas.binary(operator, self.id, other.id))
    }
}

impl Not for Expr<'_> {
    type Output = Self;
    fn not(self) -> Self {
        self.unary(Unary::Not)
    }
}

impl BitAnd for Expr<'_> {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        self.binary(Binary::And, other)
    }
}

impl BitOr for Expr<'_> {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        self.binary(Binary::Or, other)
    }
}

impl BitXor for Expr<'_> {
    type Output = Self;
    fn bitxor(self, other: Self) -> Self {
        self.binary(Binary::Xor, other)
    }
}

impl fmt::Debug for Expr<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&crate::syntax::show_brief(&self.builder.formulas.borrow(), self.id, 1000))
    }
}

//! Inequalities in canonical form: the only kind of constraint that the engine knows.

use super::{Number, Shifted, Term, VarId};

/// `term <= 0`, or `term < 0` if strict.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Bound {
    pub term: Term,
    pub strict: bool,
}

/// What an inequality comes to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Canonical {
    Constant(bool),
    /// A bound with whole, coprime coefficients, the first positive, that is never strict over
    /// the integers; and whether the inequality is this bound or its negation.
    Literal(Bound, bool),
}

impl Bound {
    pub fn at_most_zero(term: Term) -> Bound {
        Bound { term, strict: false }
    }

    pub fn below_zero(term: Term) -> Bound {
        Bound { term, strict: true }
    }

    pub fn negated(&self) -> Bound {
        Bound { term: self.term.scaled(&-Number::ONE), strict: !self.strict }
    }

    /// The same inequality, multiplied by a positive factor.
    pub fn scaled(&self, factor: &Number) -> Bound {
        Bound { term: self.term.scaled(factor), strict: self.strict }
    }

    pub fn shifted(&self, by: i32) -> Bound {
        Bound { term: self.term.shifted(by), strict: self.strict }
    }

    /// The same inequality about other variables or instants.
    pub fn renamed(&self, mut rename: impl FnMut(Shifted) -> Shifted) -> Bound {
        let summands =
            self.term.summands().iter().map(|(shifted, factor)| (rename(*shifted), factor.clone()));
        Bound {
            term: Term::new(summands.collect(), self.term.constant().clone()),
            strict: self.strict,
        }
    }

    pub fn variables(&self) -> impl Iterator<Item = Shifted> + Clone {
        self.term.summands().iter().map(|(shifted, _)| *shifted)
    }

    pub fn holds(&self, value_of: impl FnMut(Shifted) -> Number) -> bool {
        let sign = self.term.value(value_of).sign();
        sign.is_lt() || (sign.is_eq() && !self.strict)
    }

    /// Whether it compares two variables, or one with a constant, without offset or factor.
    /// Expects canonical coefficients; over the integers, `x - y + 1 <= 0` is `x < y`.
    pub fn is_comparison(&self, integral: bool) -> bool {
        let constant = self.term.constant();
        match self.term.summands() {
            [_] => true,
            [(_, first), (_, second)] => {
                (first + second).is_zero()
                    && (constant.is_zero() || (integral && *constant == Number::ONE))
            }
            _ => false,
        }
    }

    /// An equivalent inequality with whole, coprime coefficients, tightened over the integers.
    pub fn reduced(self, is_integer: impl Fn(VarId) -> bool) -> Bound {
        let factors = self.term.summands().iter().map(|(_, factor)| factor);
        let common = factors.fold(Number::ZERO, |common, factor| common.gcd(factor));
        let integral = self.variables().all(|shifted| is_integer(shifted.var));
        let term = if common.is_zero() || common == Number::ONE {
            self.term
        } else {
            self.term.scaled(&(Number::ONE / common))
        };
        if !integral || (!self.strict && term.constant().is_integer()) {
            return Bound { term, strict: self.strict };
        }
        let constant = if self.strict {
            term.constant().floor() + Number::ONE
        } else {
            term.constant().ceil()
        };
        Bound::at_most_zero(term.with_constant(constant))
    }

    pub fn canonical(self, is_integer: impl Fn(VarId) -> bool) -> Canonical {
        match self.term.summands().first() {
            None => Canonical::Constant(self.holds(|_| Number::ZERO)),
            Some((_, factor)) if factor.is_positive() => {
                Canonical::Literal(self.reduced(is_integer), true)
            }
            Some(_) => Canonical::Literal(self.negated().reduced(is_integer), false),
        }
    }
}

//! Statements about one state of a system, and states themselves.

use hashbrown::HashMap;

use crate::logic::{Bound, Number, Shifted, Term};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Literal {
    /// A bit of the system, by number, and its value.
    Bit(usize, bool),
    Bound(Bound),
    /// Whether an integral term is a multiple of a number above 1.
    Multiple(Term, Number, bool),
}

/// A conjunction.
pub(crate) type Cube = Vec<Literal>;

impl Literal {
    pub fn term(&self) -> Option<&Term> {
        match self {
            Literal::Bit(..) => None,
            Literal::Bound(Bound { term, .. }) | Literal::Multiple(term, ..) => Some(term),
        }
    }

    pub fn negated(&self) -> Literal {
        match self {
            Literal::Bit(bit, value) => Literal::Bit(*bit, !value),
            Literal::Bound(bound) => Literal::Bound(bound.negated()),
            Literal::Multiple(term, modulus, holds) => {
                Literal::Multiple(term.clone(), modulus.clone(), !holds)
            }
        }
    }

    /// The same statement about another term; a bit stays as it is.
    pub fn with_term(&self, image: impl FnOnce(&Term) -> Term) -> Literal {
        match self {
            Literal::Bit(..) => self.clone(),
            Literal::Bound(bound) => {
                Literal::Bound(Bound { term: image(&bound.term), strict: bound.strict })
            }
            Literal::Multiple(term, modulus, holds) => {
                Literal::Multiple(image(term), modulus.clone(), *holds)
            }
        }
    }

    /// Whether it implies `other`, as far as their forms show.
    pub fn implies(&self, other: &Literal) -> bool {
        match (self, other) {
            (Literal::Bound(one), Literal::Bound(other)) => {
                one.term.summands() == other.term.summands()
                    && (one.term.constant(), one.strict) >= (other.term.constant(), other.strict)
            }
            _ => self == other,
        }
    }

    /// The two bounds that make `term` zero.
    pub fn zero(term: &Term) -> [Literal; 2] {
        [term.clone(), term.scaled(&-Number::ONE)]
            .map(|term| Literal::Bound(Bound::at_most_zero(term)))
    }
}

/// Whether every state of `cube` is in `wider`, as far as their forms show.
pub(super) fn is_within(cube: &[Literal], wider: &[Literal]) -> bool {
    wider.iter().all(|wanted| cube.iter().any(|literal| literal.implies(wanted)))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct State {
    pub bits: Vec<bool>,
    /// By slot.
    pub values: HashMap<Shifted, Number>,
}

impl State {
    pub fn value(&self, term: &Term) -> Number {
        term.value(|slot| self.values[&slot].clone())
    }

    pub fn satisfies(&self, literal: &Literal) -> bool {
        match literal {
            Literal::Bit(bit, value) => self.bits[*bit] == *value,
            Literal::Bound(bound) => bound.holds(|slot| self.values[&slot].clone()),
            Literal::Multiple(term, modulus, holds) => {
                (self.value(term) / modulus).is_integer() == *holds
            }
        }
    }

    /// The cube that holds this state alone.
    pub fn cube(&self, slots: &[Shifted]) -> Cube {
        let bits = self.bits.iter().enumerate().map(|(bit, &value)| Literal::Bit(bit, value));
        let fixed = |slot: &Shifted| {
            Literal::zero(
                &Term::of_variable(slot.var, slot.shift).with_constant(-&self.values[slot]),
            )
        };
        bits.chain(slots.iter().flat_map(fixed)).collect()
    }
}

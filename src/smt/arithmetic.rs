//! Atoms in lowest terms, and the arithmetic that a set of them needs.

use crate::logic::{Atom, Domain, Number, Relation, Shifted, Symbols};

/// `summands relation bound`. The coefficients are whole and coprime, the first is positive, and
/// the bound is whole if all the variables are.
#[derive(Clone, Debug)]
pub(super) struct Constraint {
    pub summands: Vec<(Shifted, Number)>,
    pub relation: Relation,
    pub bound: Number,
    pub domain: Domain,
}

pub(super) enum Reduced {
    Constant(bool),
    Constraint(Constraint),
}

impl Constraint {
    pub fn reduce(atom: &Atom, symbols: &Symbols) -> Reduced {
        let summands = atom.term.summands();
        let Some((_, first)) = summands.first() else {
            return Reduced::Constant(atom.relation.holds(atom.term.constant().sign()));
        };
        let gcd = summands.iter().fold(Number::ZERO, |gcd, (_, factor)| gcd.gcd(factor));
        let (unit, relation) = if first.is_negative() {
            (-gcd, mirrored(atom.relation))
        } else {
            (gcd, atom.relation)
        };
        let mut bound = -atom.term.constant() / &unit;
        let whole = summands.iter().all(|(read, _)| symbols.domain(read.var) == Domain::Int);
        if whole && !bound.is_integer() {
            bound = match relation {
                Relation::Eq | Relation::Ne => return Reduced::Constant(relation == Relation::Ne),
                Relation::Le | Relation::Gt => bound.floor(),
                Relation::Lt | Relation::Ge => bound.ceil(),
            };
        }
        let summands = summands.iter().map(|(read, factor)| (*read, factor / &unit)).collect();
        let domain = if whole { Domain::Int } else { Domain::Real };
        Reduced::Constraint(Constraint { summands, relation, bound, domain })
    }

    /// x and perhaps y, if the left side is x or x - y.
    pub fn difference(&self) -> Option<(Shifted, Option<Shifted>)> {
        match &self.summands[..] {
            [(x, _)] => Some((*x, None)),
            [(x, a), (y, b)] if (a + b).is_zero() => Some((*x, Some(*y))),
            _ => None,
        }
    }
}

fn mirrored(relation: Relation) -> Relation {
    match relation {
        Relation::Lt => Relation::Gt,
        Relation::Le => Relation::Ge,
        Relation::Gt => Relation::Lt,
        Relation::Ge => Relation::Le,
        Relation::Eq | Relation::Ne => relation,
    }
}

/// What the constraints of a formula use.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Arithmetic {
    pub integers: bool,
    pub reals: bool,
    /// Some constraint is not a difference constraint.
    pub general: bool,
}

impl Arithmetic {
    pub fn include(&mut self, constraint: &Constraint, symbols: &Symbols) {
        self.general |= constraint.difference().is_none();
        for (read, _) in &constraint.summands {
            match symbols.domain(read.var) {
                Domain::Int => self.integers = true,
                Domain::Real => self.reals = true,
            }
        }
    }

    pub fn is_mixed(self) -> bool {
        self.integers && self.reals
    }
}

//! Linear terms over shifted variables, and the atoms that compare them.

use std::cmp::Ordering;

use super::{Number, VarId};

/// A variable read `shift` instants later, or earlier if negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Shifted {
    pub var: VarId,
    pub shift: i32,
}

/// A linear combination plus a constant. Summands are sorted, distinct and never zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term {
    summands: Vec<(Shifted, Number)>,
    constant: Number,
}

impl Term {
    /// Sorts the summands and adds up those of the same shifted variable.
    pub fn new(mut summands: Vec<(Shifted, Number)>, constant: Number) -> Term {
        summands.sort_by_key(|(shifted, _)| *shifted);
        summands.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            if same {
                kept.1 += &later.1;
            }
            same
        });
        summands.retain(|(_, coefficient)| !coefficient.is_zero());
        Term { summands, constant }
    }

    pub fn of_constant(constant: Number) -> Term {
        Term { summands: Vec::new(), constant }
    }

    pub fn of_variable(var: VarId, shift: i32) -> Term {
        Term { summands: vec![(Shifted { var, shift }, Number::ONE)], constant: Number::ZERO }
    }

    pub fn summands(&self) -> &[(Shifted, Number)] {
        &self.summands
    }

    /// 0 for a variable that it does not read.
    pub fn factor(&self, read: Shifted) -> Number {
        let found = self.summands().iter().find(|(own, _)| *own == read);
        found.map_or(Number::ZERO, |(_, factor)| factor.clone())
    }

    pub fn constant(&self) -> &Number {
        &self.constant
    }

    pub fn with_constant(&self, constant: Number) -> Term {
        Term { summands: self.summands.clone(), constant }
    }

    /// `self + factor * other`.
    pub fn plus(&self, factor: &Number, other: &Term) -> Term {
        let added =
            other.summands.iter().map(|(shifted, coefficient)| (*shifted, factor * coefficient));
        Term::new(
            self.summands.iter().cloned().chain(added).collect(),
            &self.constant + factor * &other.constant,
        )
    }

    pub fn minus(&self, other: &Term) -> Term {
        self.plus(&-Number::ONE, other)
    }

    pub fn scaled(&self, factor: &Number) -> Term {
        Term::default().plus(factor, self)
    }

    /// The same term read `by` instants later.
    pub fn shifted(&self, by: i32) -> Term {
        let mut term = self.clone();
        for (shifted, _) in &mut term.summands {
            shifted.shift += by;
        }
        term
    }

    /// The term in which each shifted variable is replaced by its `image`.
    pub fn substituted(&self, mut image: impl FnMut(Shifted) -> Term) -> Term {
        let (mut summands, mut constant) = (Vec::new(), self.constant.clone());
        for (read, factor) in &self.summands {
            let image = image(*read);
            constant += &(factor * image.constant);
            summands.extend(image.summands.into_iter().map(|(read, inner)| (read, factor * inner)));
        }
        Term::new(summands, constant)
    }

    /// The value of the term, given the value of each shifted variable.
    pub fn value(&self, mut value_of: impl FnMut(Shifted) -> Number) -> Number {
        self.summands.iter().fold(self.constant.clone(), |sum, (shifted, coefficient)| {
            sum + coefficient * value_of(*shifted)
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

impl Relation {
    /// Whether the relation holds of two values that compare as `order`.
    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Relation::Eq => order.is_eq(),
            Relation::Ne => order.is_ne(),
            Relation::Lt => order.is_lt(),
            Relation::Le => order.is_le(),
            Relation::Gt => order.is_gt(),
            Relation::Ge => order.is_ge(),
        }
    }
}

/// A range of shifts that includes 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    /// How many instants before the present.
    pub back: u32,
    /// How many instants after the present.
    pub ahead: u32,
}

impl Span {
    pub fn of_shift(shift: i32) -> Span {
        Span { back: shift.min(0).unsigned_abs(), ahead: shift.max(0).unsigned_abs() }
    }

    pub fn union(self, other: Span) -> Span {
        Span { back: self.back.max(other.back), ahead: self.ahead.max(other.ahead) }
    }
}

/// The constraint `term relation 0`: the left side as written, minus the right.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Atom {
    pub term: Term,
    pub relation: Relation,
    /// The shifts written with `X`, `Y`, `next` or `prev`, those that cancel included.
    /// On a finite trace the atom is false where one of them leaves the trace.
    pub strong: Span,
    /// The shifts written with `wnext` or `wprev` alone. On a finite trace the atom is true
    /// where one of them, and no strong one, leaves the trace.
    pub weak: Span,
}

impl Atom {
    /// The opposite comparison, wherever the values exist.
    pub fn opposite(&self) -> Atom {
        let relation = match self.relation {
            Relation::Eq => Relation::Ne,
            Relation::Ne => Relation::Eq,
            Relation::Lt => Relation::Ge,
            Relation::Le => Relation::Gt,
            Relation::Gt => Relation::Le,
            Relation::Ge => Relation::Lt,
        };
        Atom { relation, ..self.clone() }
    }

    /// An atom without compound terms, whose shifts are all strong.
    pub fn new(term: Term, relation: Relation) -> Atom {
        let shifts = term.summands.iter().map(|(shifted, _)| Span::of_shift(shifted.shift));
        let strong = shifts.fold(Span::default(), Span::union);
        Atom { term, relation, strong, weak: Span::default() }
    }

    /// Every shift that the atom reads.
    pub fn span(&self) -> Span {
        self.strong.union(self.weak)
    }
}

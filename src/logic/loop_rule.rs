//! How an input departs from the bounded question's rule for closing a loop.
//!
//! Zot's plugins each have their own rule, and some parts of it cannot be said in a formula: they
//! compare the two ends of the loop. No other question has a loop to close.

use hashbrown::HashSet;

use super::{
    Atom, AtomId, Binary, FormulaId, Formulas, Node, Number, Relation, Shifted, Term, Unary, VarId,
};

#[derive(Clone, Debug, Default)]
pub(crate) struct LoopRule {
    /// The propositions need not agree just before the loop and at K.
    pub loose_props: bool,
    /// Atoms that need not repeat at K + 1. None is under `X` or a past operator, other than
    /// through a `W`.
    pub loose_atoms: HashSet<AtomId>,
    pub ties: Vec<Tie>,
    /// A `wX false` that is true at the end of a finite path, so that `f W end` survives it.
    pub end: Option<FormulaId>,
    pub clocks: Option<Clocks>,
}

/// Variables that at each step are reset to 0 or grow by one shared, positive delay.
#[derive(Clone, Debug)]
pub(crate) struct Clocks {
    /// In ascending order.
    pub vars: Vec<VarId>,
    /// Whether the step from instant 0 is one of them.
    pub from_start: bool,
    /// The formula that says so. They are clocks wherever it is a conjunct.
    pub rule: FormulaId,
}

/// A term that passes the same tests at K + 1 as at the start of the loop. It may look one instant
/// further back than the formula does, since no loop starts at 0.
#[derive(Clone, Debug)]
pub(crate) struct Tie {
    pub term: Term,
    pub tests: Tests,
    /// The tie binds only if these hold at K + 1. Other ties make them repeat.
    pub guards: Vec<Atom>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Tests {
    /// Its relation to zero.
    One(Relation),
    /// Whether it is below, at or above each whole number from the first to the second.
    Levels(i64, i64),
}

impl Tie {
    pub fn new(term: Term, tests: Tests) -> Tie {
        Tie { term, tests, guards: Vec::new() }
    }

    /// Every test, as an atom.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        let (relations, low, high) = match self.tests {
            Tests::One(relation) => ([Some(relation), None], 0, 0),
            Tests::Levels(low, high) => ([Some(Relation::Lt), Some(Relation::Le)], low, high),
        };
        (low..=high).flat_map(move |level| {
            let relations = relations.into_iter().flatten();
            relations.map(move |relation| self.atom(relation, &level.into()))
        })
    }

    /// A test that tells the instants `start` and `end` apart: the middle one of those that do.
    pub fn broken(
        &self,
        [start, end]: [usize; 2],
        value_of: impl Fn(Shifted) -> Number,
    ) -> Option<Atom> {
        let at = |term: &Term, instant: usize| {
            term.value(|read| value_of(Shifted { shift: read.shift + instant as i32, ..read }))
        };
        if !self.guards.iter().all(|guard| guard.relation.holds(at(&guard.term, end).sign())) {
            return None;
        }
        let (one, other) = (at(&self.term, start), at(&self.term, end));
        match self.tests {
            Tests::One(relation) => (relation.holds(one.sign()) != relation.holds(other.sign()))
                .then(|| self.atom(relation, &Number::ZERO)),
            Tests::Levels(..) if one == other => None,
            Tests::Levels(low, high) => {
                let (less, more) = if one < other { (one, other) } else { (other, one) };
                let (low, high) = (less.ceil().max(low.into()), more.floor().min(high.into()));
                let level = ((&low + &high) / Number::from(2)).floor();
                let relation = if less < level { Relation::Lt } else { Relation::Le };
                (low <= high).then(|| self.atom(relation, &level))
            }
        }
    }

    fn atom(&self, relation: Relation, level: &Number) -> Atom {
        Atom::new(self.term.with_constant(self.term.constant() - level), relation)
    }
}

impl Formulas {
    /// The ties on values that a bounded lasso of `root` has.
    pub fn ties(&self, root: FormulaId) -> Vec<&Tie> {
        let span = self.span(root);
        let shifts = -1 - span.back as i32..=span.ahead as i32;
        let exists = |tie: &&Tie| {
            tie.term.summands().iter().all(|(shifted, _)| shifts.contains(&shifted.shift))
        };
        self.loop_rule.ties.iter().filter(exists).collect()
    }

    /// Whether a bounded lasso must repeat the truth of this atom or past formula at K + 1.
    pub fn repeats(&self, formula: FormulaId) -> bool {
        match self.node(formula) {
            Node::Atom(atom) => !self.loop_rule.loose_atoms.contains(&atom),
            node => node.is_past(),
        }
    }

    /// The formula that is true at the last instant of a finite trace or path, and nowhere else.
    pub fn end(&mut self) -> FormulaId {
        let end = self.last_instant();
        *self.loop_rule.end.insert(end)
    }

    /// That `body` holds from instant 0, or else 1, for as long as the trace or finite path lasts.
    pub fn at_every_instant(&mut self, body: FormulaId, from_start: bool) -> FormulaId {
        let end = self.end();
        let last = self.binary(Binary::And, body, end);
        let always = self.binary(Binary::WeakUntil, body, last);
        if from_start { always } else { self.unary(Unary::Next, always) }
    }
}

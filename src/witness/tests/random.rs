//! Small random formulas and witnesses over p, q and the reals x, y.

use fastrand::Rng;

use crate::logic::*;
use crate::witness::{Rows, Shape, Witness, WitnessKind};

pub(super) struct Random {
    rng: Rng,
    pub formulas: Formulas,
}

impl Random {
    pub fn new(seed: u64) -> Random {
        let mut formulas = Formulas::default();
        for (prop, var) in [("p", "x"), ("q", "y")] {
            formulas.symbols.prop(prop);
            formulas.symbols.var(var, Domain::Real);
        }
        Random { rng: Rng::with_seed(seed), formulas }
    }

    pub fn formula(&mut self, depth: usize) -> FormulaId {
        use {Binary::*, Unary::*};
        let node = match if depth == 0 { self.rng.u8(..9) } else { self.rng.u8(6..30) } {
            0 => Node::Constant(self.rng.bool()),
            1..=3 | 8 => Node::Prop(PropId(self.rng.u32(..2))),
            4..=7 => {
                let atom = self.atom();
                return self.formulas.constraint(atom);
            }
            9..=19 => {
                let all = [
                    Not,
                    Next,
                    WeakNext,
                    Eventually,
                    Always,
                    Yesterday,
                    WeakYesterday,
                    Once,
                    Historically,
                ];
                Node::Unary(self.pick(&all), self.formula(depth - 1))
            }
            _ => {
                let all = [
                    And,
                    Or,
                    Implies,
                    Iff,
                    Xor,
                    Until,
                    Release,
                    WeakUntil,
                    StrongRelease,
                    Since,
                    Trigger,
                ];
                Node::Binary(self.pick(&all), self.formula(depth - 1), self.formula(depth - 1))
            }
        };
        self.formulas.add(node)
    }

    fn atom(&mut self) -> Atom {
        use Relation::*;
        let (mut summands, mut spans) = (Vec::new(), [Span::default(); 2]);
        for _ in 0..self.rng.usize(1..=2) {
            let read = Shifted { var: VarId(self.rng.u32(..2)), shift: self.rng.i32(-2..=2) };
            let span = &mut spans[self.rng.usize(..2)];
            *span = span.union(Span::of_shift(read.shift));
            summands.push((read, Number::from(self.pick(&[-1, 1, 1, 2]))));
        }
        let term = Term::new(summands, Number::from(self.rng.i64(-9..=9)));
        let relation = self.pick(&[Eq, Ne, Lt, Le, Gt, Ge]);
        Atom { term, relation, strong: spans[0], weak: spans[1] }
    }

    pub fn witness(&mut self, kind: WitnessKind, longest: usize) -> Witness {
        let length = self.rng.usize(2..=longest);
        let (anywhere, later) = (self.rng.usize(..length), self.rng.usize(1..length));
        let period = length - anywhere;
        let (shape, stored) = match kind {
            WitnessKind::Lasso => {
                (Shape::Lasso { loop_start: anywhere, drift: self.rows(period, 1) }, 2 + length)
            }
            WitnessKind::Accelerating | WitnessKind::Converging => {
                let rates = self.rates(kind);
                let drifts = rates.iter().map(|_| self.rows(period, 2)).collect();
                (Shape::Recurrence { loop_start: anywhere, rates, drifts }, 2 + length)
            }
            WitnessKind::Partial => {
                let (bound, tail) =
                    (self.rng.usize(..later), self.pick(&[Tail::Free, Tail::Consistent]));
                let after = (bound + 1..length).filter(|_| tail == Tail::Consistent);
                let windows = after.map(|_| self.rows(5, 6)).collect();
                (Shape::Partial { bound, loop_start: later, tail, windows }, 5 + bound)
            }
            WitnessKind::BoundedLasso => (Shape::BoundedLasso { loop_start: later }, 5 + length),
            WitnessKind::BoundedPath => (Shape::BoundedPath, 4 + length),
            WitnessKind::Finite => (Shape::Finite, length),
            WitnessKind::Path => (Shape::Path, 4 + length),
        };
        let start = if kind == WitnessKind::Finite { 0 } else { -2 };
        let props = ["p", "q"].map(|name| (name.to_owned(), self.truths(length))).into();
        Witness {
            shape,
            start,
            length,
            props,
            values: self.rows(stored, 6),
            enumerations: Default::default(),
        }
    }

    fn rates(&mut self, kind: WitnessKind) -> Vec<Number> {
        let (choices, most) = match kind {
            WitnessKind::Converging => (&["1/2", "2/3"][..], 1),
            _ => (&["1", "1", "2", "3"][..], 2),
        };
        let count = self.rng.usize(1..=most);
        (0..count).map(|_| Number::parse(self.pick(choices)).unwrap()).collect()
    }

    /// Runs of like values, so that operators have to carry across words.
    fn truths(&mut self, length: usize) -> Vec<bool> {
        let mut truth = self.rng.bool();
        let mut next = |_| {
            truth ^= self.rng.usize(..2 + length / 4) == 0;
            truth
        };
        (0..length).map(&mut next).collect()
    }

    fn rows(&mut self, length: usize, magnitude: i64) -> Rows {
        let mut row = |name: &str| {
            let unit = Number::from(self.pick(&[1, 1, 2]));
            let entry = |_| Number::from(self.rng.i64(-magnitude..=magnitude)) / &unit;
            (name.to_owned(), (0..length).map(entry).collect())
        };
        Rows::from([row("x"), row("y")])
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }
}

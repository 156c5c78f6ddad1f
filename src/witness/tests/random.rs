//! Small random formulas and witnesses over p, q and the reals x, y.

use fastrand::Rng;

use crate::logic::*;
use crate::witness::{Rows, Shape, Stretch, Witness, WitnessKind};

pub(super) struct Random {
    rng: Rng,
    pub formulas: Formulas,
    has_windows: bool,
}

impl Random {
    pub fn new(seed: u64) -> Random {
        let mut formulas = Formulas::default();
        for (prop, var) in [("p", "x"), ("q", "y")] {
            formulas.symbols.prop(prop);
            formulas.symbols.var(var, Domain::Real);
        }
        Random { rng: Rng::with_seed(seed), formulas, has_windows: false }
    }

    pub fn formula(&mut self, depth: usize) -> FormulaId {
        use {Binary::*, Unary::*};
        if self.has_windows && depth > 0 && self.rng.u8(..4) == 0 {
            let (from, tense) =
                (self.pick(&[0, 0, 1, 7, 20]), self.pick(&[Tense::Future, Tense::Past]));
            let window = Window { from, to: from + self.rng.u64(..12) };
            let hold = if self.rng.bool() {
                self.formula(depth - 1)
            } else {
                self.formulas.constant(true)
            };
            let goal = self.formula(depth - 1);
            return self.formulas.within(tense, window, hold, goal);
        }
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

    pub fn formula_with_windows(&mut self, depth: usize) -> FormulaId {
        self.has_windows = true;
        self.formula(depth)
    }

    /// A witness of an infinite or finite `kind`, with stretches added.
    pub fn stretched(&mut self, kind: WitnessKind) -> Witness {
        let mut witness = self.witness(kind, 6);
        let first = witness.loop_column().unwrap_or(witness.length);
        while witness.stretches.is_empty() {
            self.add_stretches(0..first, 3, &mut witness.stretches);
            self.add_stretches(first..witness.length, 2, &mut witness.stretches);
        }
        witness
    }

    fn add_stretches(
        &mut self,
        within: std::ops::Range<usize>,
        depth: usize,
        all: &mut Vec<Stretch>,
    ) {
        if within.is_empty() || depth == 0 || self.rng.u8(..4) == 0 {
            return;
        }
        let start = self.rng.usize(within.clone());
        let columns = start..self.rng.usize(start + 1..=within.end);
        let change =
            self.rows(1, 1).into_iter().map(|(name, row)| (name, row[0].clone())).collect();
        let count = Number::from(self.rng.i64(1..=9));
        all.push(Stretch { columns: columns.clone(), count, change, growth: Vec::new() });
        self.add_stretches(columns.clone(), depth - 1, all);
        self.add_stretches(columns.end..within.end, depth, all);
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
            WitnessKind::Stretched | WitnessKind::StretchedFinite | WitnessKind::StretchedPath => {
                unreachable!("see `stretched`")
            }
            WitnessKind::Accelerating | WitnessKind::Converging | WitnessKind::Recurrent => {
                let [rates, feedback] = self.recurrence(kind);
                let drifts = rates.iter().map(|_| self.rows(period, 2)).collect();
                (Shape::Recurrence { loop_start: anywhere, rates, feedback, drifts }, 2 + length)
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
            stretches: Vec::new(),
        }
    }

    /// Rates and feedback.
    fn recurrence(&mut self, kind: WitnessKind) -> [Vec<Number>; 2] {
        if kind != WitnessKind::Recurrent {
            return [self.rates(kind), Vec::new()];
        }
        let choice = self.pick(&[
            ["0 0", "1 1"],
            ["1 0 0", "0 1 1"],
            ["1 1", "1 1"],
            ["1 1/2", ""],
            ["1/2 2", ""],
        ]);
        choice.map(|numbers| numbers.split_whitespace().filter_map(Number::parse).collect())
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

//! From formulas as written to circuits. Every question becomes one about infinite words here.
//!
//! Each subformula gets one signal for "it holds" and one for "it fails". Under two readings
//! these are not each other's negation, which is why those are defined on positive normal form.

use super::{Atom, Binary, Circuit, FormulaId, Formulas, Node, Signal, Span, Tense, Unary, Window};

/// How operators and atoms are read. Each signal is a fresh proposition of the caller's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    Infinite,
    /// Every arithmetic literal is true where `after` is.
    FreeTail {
        after: Signal,
    },
    /// The trace ends at the first instant where `more` is false.
    Finite {
        more: Signal,
    },
    /// As `Finite`, but values exist beyond both ends.
    Path {
        more: Signal,
    },
    /// As `Path`, but beyond the end every subformula and its negation are both false.
    Prefix {
        more: Signal,
    },
}

#[derive(Clone, Copy)]
struct Sides {
    holds: Signal,
    fails: Signal,
}

impl Sides {
    fn exact(holds: Signal) -> Sides {
        Sides { holds, fails: !holds }
    }

    fn negated_if(self, negate: bool) -> Sides {
        if negate { Sides { holds: self.fails, fails: self.holds } } else { self }
    }

    fn not(self) -> Sides {
        self.negated_if(true)
    }
}

/// A window on infinite words, and the fresh proposition that stands for it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NamedWindow {
    pub name: Signal,
    pub tense: Tense,
    pub window: Window,
    pub hold: Signal,
    pub goal: Signal,
}

/// The signal of `root`, and those of its past subformulas. Each window becomes its chain, so
/// [`Formulas::chains_fit`] must have passed.
pub(crate) fn lower(
    formulas: &Formulas,
    root: FormulaId,
    reading: Reading,
    circuit: &mut Circuit,
) -> (Signal, Vec<Signal>) {
    let (signals, past) = lower_with(formulas, root, reading, circuit, None);
    (signals[root.index()], past)
}

/// By formula: the signal of each subformula of `root`, the inner links of `&` and `|` aside.
pub(crate) fn lower_each(
    formulas: &Formulas,
    root: FormulaId,
    circuit: &mut Circuit,
) -> Vec<Signal> {
    lower_with(formulas, root, Reading::Infinite, circuit, None).0
}

/// The signal of `root` with a name for each window, inner ones first. Under `reading`, whatever
/// does not hold must fail.
pub(crate) fn lower_naming_windows(
    formulas: &Formulas,
    root: FormulaId,
    reading: Reading,
    circuit: &mut Circuit,
) -> (Signal, Vec<NamedWindow>) {
    let mut windows = Vec::new();
    (lower_with(formulas, root, reading, circuit, Some(&mut windows)).0[root.index()], windows)
}

fn lower_with(
    formulas: &Formulas,
    root: FormulaId,
    reading: Reading,
    circuit: &mut Circuit,
    mut named: Option<&mut Vec<NamedWindow>>,
) -> (Vec<Signal>, Vec<Signal>) {
    let subformulas = formulas.subformulas(root);
    let absorbed = absorbed_by_parent(formulas, &subformulas);
    let mut lowering =
        Lowering { circuit, reading, ahead: vec![Signal::TRUE], back: vec![Signal::TRUE] };
    let mut sides = vec![Sides::exact(Signal::TRUE); root.index() + 1];
    let mut past = Vec::new();
    for formula in subformulas.into_iter().filter(|formula| !absorbed[formula.index()]) {
        let node = formulas.node(formula);
        sides[formula.index()] = match node {
            _ if formulas.loop_rule.end == Some(formula) => Sides::exact(!lowering.more()),
            Node::Constant(value) => Sides::exact(Signal::constant(value)),
            Node::Prop(prop) => Sides::exact(lowering.circuit.prop(prop)),
            Node::Atom(atom) => lowering.atom(formulas, formulas.atom(atom)),
            Node::Unary(operator, operand) => lowering.unary(operator, sides[operand.index()]),
            Node::Binary(operator @ (Binary::And | Binary::Or), ..) => {
                let (mut pending, mut operands) = (node.operands().collect::<Vec<_>>(), Vec::new());
                while let Some(operand) = pending.pop() {
                    if absorbed[operand.index()] {
                        pending.extend(formulas.node(operand).operands());
                    } else {
                        operands.push(sides[operand.index()].negated_if(operator == Binary::Or));
                    }
                }
                lowering.and(&operands).negated_if(operator == Binary::Or)
            }
            Node::Binary(operator, left, right) => {
                lowering.binary(operator, sides[left.index()], sides[right.index()])
            }
            Node::Window(tense, window, hold, goal) => {
                let (window, operands) =
                    (formulas.window(window), [hold, goal].map(|operand| sides[operand.index()]));
                match &mut named {
                    Some(named) => {
                        named.push(lowering.name(tense, window, operands));
                        Sides::exact(named[named.len() - 1].name)
                    }
                    None => lowering.chain(tense, window, operands, &mut past),
                }
            }
        };
        if node.is_past() {
            past.push(sides[formula.index()].holds);
        }
    }
    (sides.into_iter().map(|sides| sides.holds).collect(), past)
}

/// By formula: whether it is an inner link of a chain of `&` or of `|`, used nowhere else.
fn absorbed_by_parent(formulas: &Formulas, subformulas: &[FormulaId]) -> Vec<bool> {
    let chain = |formula| match formulas.node(formula) {
        Node::Binary(operator @ (Binary::And | Binary::Or), ..) => Some(operator),
        _ => None,
    };
    let (mut used, mut absorbed) = (vec![false; formulas.len()], vec![false; formulas.len()]);
    for &parent in subformulas {
        for operand in formulas.node(parent).operands() {
            let first_use = !std::mem::replace(&mut used[operand.index()], true);
            absorbed[operand.index()] =
                first_use && chain(parent).is_some() && chain(parent) == chain(operand);
        }
    }
    absorbed
}

struct Lowering<'a> {
    circuit: &'a mut Circuit,
    reading: Reading,
    /// Entry n says that the trace goes on for n more instants.
    ahead: Vec<Signal>,
    /// Entry n says that the trace began at least n instants ago.
    back: Vec<Signal>,
}

impl Lowering<'_> {
    fn more(&self) -> Signal {
        match self.reading {
            Reading::Infinite | Reading::FreeTail { .. } => Signal::TRUE,
            Reading::Finite { more } | Reading::Path { more } | Reading::Prefix { more } => more,
        }
    }

    /// `holds`, with `fails` computed only where it may differ from the negation.
    fn sides(&mut self, holds: Signal, fails: impl FnOnce(&mut Self) -> Signal) -> Sides {
        match self.reading {
            Reading::FreeTail { .. } | Reading::Prefix { .. } => {
                Sides { holds, fails: fails(self) }
            }
            _ => Sides::exact(holds),
        }
    }

    fn atom(&mut self, formulas: &Formulas, atom: &Atom) -> Sides {
        let value = self.circuit.comparison(formulas, atom);
        match self.reading {
            Reading::FreeTail { after } => Sides {
                holds: self.circuit.or([value, after]),
                fails: self.circuit.or([!value, after]),
            },
            Reading::Finite { .. } => {
                let (strong, weak) = (self.inside(atom.strong), self.inside(atom.weak));
                let excused = self.circuit.or([!weak, value]);
                Sides::exact(self.circuit.and([strong, excused]))
            }
            _ => Sides::exact(value),
        }
    }

    /// That every instant of `span` lies in the trace.
    fn inside(&mut self, span: Span) -> Signal {
        while self.ahead.len() <= span.ahead as usize {
            let further = self.strong_next(self.ahead[self.ahead.len() - 1]);
            self.ahead.push(further);
        }
        while self.back.len() <= span.back as usize {
            let earlier = self.circuit.yesterday(self.back[self.back.len() - 1]);
            self.back.push(earlier);
        }
        self.circuit.and([self.ahead[span.ahead as usize], self.back[span.back as usize]])
    }

    fn unary(&mut self, operator: Unary, operand: Sides) -> Sides {
        let truth = Sides::exact(Signal::TRUE);
        match operator {
            Unary::Not => operand.not(),
            Unary::Next => self.next(operand),
            Unary::WeakNext => self.next(operand.not()).not(),
            Unary::Eventually => self.until(truth, operand),
            Unary::Always => self.until(truth, operand.not()).not(),
            Unary::Yesterday => self.yesterday(operand),
            Unary::WeakYesterday => self.yesterday(operand.not()).not(),
            Unary::Once => self.since(truth, operand),
            Unary::Historically => self.since(truth, operand.not()).not(),
        }
    }

    fn binary(&mut self, operator: Binary, left: Sides, right: Sides) -> Sides {
        match operator {
            Binary::And => self.and(&[left, right]),
            Binary::Or => self.and(&[left.not(), right.not()]).not(),
            Binary::Implies => self.and(&[left, right.not()]).not(),
            Binary::Iff | Binary::Xor => {
                let both_ways = [
                    self.binary(Binary::Implies, left, right),
                    self.binary(Binary::Implies, right, left),
                ];
                self.and(&both_ways).negated_if(operator == Binary::Xor)
            }
            Binary::Until => self.until(left, right),
            Binary::Release => self.until(left.not(), right.not()).not(),
            Binary::WeakUntil => self.binary(Binary::StrongRelease, left.not(), right.not()).not(),
            Binary::StrongRelease => {
                let both = self.and(&[left, right]);
                self.until(right, both)
            }
            Binary::Since => self.since(left, right),
            Binary::Trigger => self.since(left.not(), right.not()).not(),
        }
    }

    fn chain(
        &mut self,
        tense: Tense,
        window: Window,
        [hold, goal]: [Sides; 2],
        past: &mut Vec<Signal>,
    ) -> Sides {
        window.links().fold(goal, |rest, may_end| {
            let later = self.unary(tense.step(), rest);
            past.extend((tense == Tense::Past).then_some(later.holds));
            let wait = self.and(&[hold, later]);
            if may_end { self.binary(Binary::Or, goal, wait) } else { wait }
        })
    }

    fn name(&mut self, tense: Tense, window: Window, [hold, goal]: [Sides; 2]) -> NamedWindow {
        let more = if tense == Tense::Future { self.more() } else { Signal::TRUE };
        let hold = self.circuit.and([hold.holds, more]);
        NamedWindow { name: self.circuit.fresh_prop(), tense, window, hold, goal: goal.holds }
    }

    fn and(&mut self, operands: &[Sides]) -> Sides {
        let holds = self.conjunction(operands.iter().map(|operand| operand.holds));
        self.sides(holds, |this| this.circuit.or(operands.iter().map(|operand| operand.fails)))
    }

    /// Merges `F G a & F G b` into `F G (a & b)`: one eventuality instead of two.
    fn conjunction(&mut self, inputs: impl Iterator<Item = Signal>) -> Signal {
        let circuit = &mut *self.circuit;
        let (mut others, mut lasting) = (Vec::new(), Vec::new());
        for input in inputs {
            match circuit
                .as_eventually(input)
                .and_then(|goal| circuit.as_always(goal))
                .filter(|_| !circuit.is_plain)
            {
                Some(body) => lasting.push(body),
                None => others.push(input),
            }
        }
        let body = circuit.and(lasting);
        let goal = circuit.always(body);
        others.push(circuit.eventually(goal));
        circuit.and(others)
    }

    fn strong_next(&mut self, operand: Signal) -> Signal {
        let inputs = [self.more(), self.circuit.next(operand)];
        self.circuit.and(inputs)
    }

    fn strong_until(&mut self, hold: Signal, goal: Signal) -> Signal {
        let hold = self.circuit.and([hold, self.more()]);
        self.circuit.until(hold, goal)
    }

    fn next(&mut self, operand: Sides) -> Sides {
        let holds = self.strong_next(operand.holds);
        self.sides(holds, |this| this.strong_next(operand.fails))
    }

    fn until(&mut self, hold: Sides, goal: Sides) -> Sides {
        let holds = self.strong_until(hold.holds, goal.holds);
        self.sides(holds, |this| {
            if matches!(this.reading, Reading::Prefix { .. }) {
                let released = this.circuit.and([hold.fails, goal.fails]);
                this.strong_until(goal.fails, released)
            } else {
                !this.circuit.until(!hold.fails, !goal.fails)
            }
        })
    }

    fn yesterday(&mut self, operand: Sides) -> Sides {
        let holds = self.circuit.yesterday(operand.holds);
        self.sides(holds, |this| !this.circuit.yesterday(!operand.fails))
    }

    fn since(&mut self, hold: Sides, start: Sides) -> Sides {
        let holds = self.circuit.since(hold.holds, start.holds);
        self.sides(holds, |this| !this.circuit.since(!hold.fails, !start.fails))
    }
}

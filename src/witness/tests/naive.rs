//! The semantics as defined, with quantifiers over instants and no shortcuts.

use std::collections::HashMap;

use crate::logic::*;
use crate::witness::{Rows, Shape, Witness};

/// In the random witnesses, every atom and then every subformula has settled after so many rounds.
const ROUNDS: usize = 120;

/// The values of a witness, with `rounds` more rounds if it is an infinite trace.
pub(super) fn unrolled_values(witness: &Witness, rounds: usize) -> Rows {
    let mut values = witness.values.clone();
    let (rates, feedback, mut drifts) = match witness.shape.clone() {
        Shape::Lasso { drift, .. } => (vec![Number::ONE], Vec::new(), vec![drift]),
        Shape::Recurrence { rates, feedback, drifts, .. } => (rates, feedback, drifts),
        _ => return values,
    };
    let period = witness.length - witness.loop_start().unwrap();
    for (name, row) in &mut values {
        for position in (0..period).cycle().take(rounds * period) {
            row.push(&row[row.len() - period] + &drifts[0][name][position]);
            let gains = feedback.iter().zip(&drifts).map(|(by, rows)| by * &rows[name][position]);
            let gained = gains.fold(Number::ZERO, |sum, gain| sum + gain);
            for (level, rate) in rates.iter().enumerate() {
                let above = drifts.get(level + 1).map(|rows| rows[name][position].clone());
                let entry = &mut drifts[level].get_mut(name).unwrap()[position];
                *entry = rate * &*entry + above.unwrap_or(gained.clone());
            }
        }
    }
    values
}

pub(super) fn naive_check(formulas: &Formulas, root: FormulaId, witness: &Witness) -> bool {
    let period = witness.loop_start().map(|first| witness.length - first);
    let rounds = if witness.value("x", 1000).is_some() { ROUNDS } else { 5 };
    let end = witness.length + rounds * period.unwrap_or(0);
    let values = unrolled_values(witness, ROUNDS + 2);
    let mut naive = Naive { formulas, witness, values, period, end, known: HashMap::new() };
    if let Shape::BoundedLasso { loop_start } = witness.shape {
        let length = witness.length;
        let closes = |formula| match formulas.node(formula) {
            Node::Prop(_) => {
                naive.holds(formula, true, loop_start - 1) == naive.holds(formula, true, length - 1)
            }
            Node::Atom(atom) => {
                naive.on(&naive.values, atom, loop_start) == naive.on(&naive.values, atom, length)
            }
            node => {
                !node.is_past()
                    || naive.holds(formula, true, loop_start) == naive.holds(formula, true, length)
            }
        };
        if !formulas.subformulas(root).into_iter().all(closes) {
            return false;
        }
    }
    naive.holds(root, true, 0)
}

struct Naive<'a> {
    formulas: &'a Formulas,
    witness: &'a Witness,
    values: Rows,
    period: Option<usize>,
    /// Where the trace ends, or has long been repeating.
    end: usize,
    known: HashMap<(FormulaId, bool, usize), bool>,
}

impl Naive<'_> {
    /// Whether the positive normal form of the formula, or of its negation, holds.
    fn holds(&mut self, formula: FormulaId, positive: bool, at: usize) -> bool {
        if at >= self.end {
            return self.holds(formula, positive, at - self.period.unwrap());
        }
        if let Some(&known) = self.known.get(&(formula, positive, at)) {
            return known;
        }
        let truth = match self.formulas.node(formula) {
            Node::Window(..) => unreachable!("windows are compared with their chains"),
            Node::Constant(value) => value == positive,
            Node::Prop(prop) => {
                self.witness.holds(self.formulas.symbols.prop_name(prop), at) == Some(positive)
            }
            Node::Atom(atom) => self.atom(atom, at).is_none_or(|truth| truth == positive),
            Node::Unary(operator, operand) => self.unary(operator, operand, positive, at),
            Node::Binary(operator, a, b) => self.binary(operator, [a, b], positive, at),
        };
        self.known.insert((formula, positive, at), truth);
        truth
    }

    fn unary(&mut self, operator: Unary, a: FormulaId, positive: bool, at: usize) -> bool {
        let (later, weak_end) = (self.later(at), self.witness.shape != Shape::BoundedPath);
        match (operator, positive) {
            (Unary::Not, _) => self.holds(a, !positive, at),
            (Unary::Next | Unary::WeakNext, _) if later.len() > 1 => {
                self.holds(a, positive, at + 1)
            }
            (Unary::Next | Unary::WeakNext, _) => {
                weak_end && (operator == Unary::WeakNext) == positive
            }
            (Unary::Yesterday | Unary::WeakYesterday, _) if at > 0 => {
                self.holds(a, positive, at - 1)
            }
            (Unary::Yesterday | Unary::WeakYesterday, _) => {
                (operator == Unary::WeakYesterday) == positive
            }
            (Unary::Eventually, true) | (Unary::Always, false) => {
                later.into_iter().any(|i| self.holds(a, positive, i))
            }
            (Unary::Eventually | Unary::Always, _) => {
                weak_end && later.into_iter().all(|i| self.holds(a, positive, i))
            }
            (Unary::Once, true) | (Unary::Historically, false) => {
                (0..=at).any(|i| self.holds(a, positive, i))
            }
            (Unary::Once | Unary::Historically, _) => (0..=at).all(|i| self.holds(a, positive, i)),
        }
    }

    fn binary(
        &mut self,
        operator: Binary,
        [a, b]: [FormulaId; 2],
        positive: bool,
        at: usize,
    ) -> bool {
        use Binary::*;
        let mut now = |formula, positive| self.holds(formula, positive, at);
        let (releasing, weak) = match (operator, positive) {
            (And, true) | (Or, false) => return now(a, positive) && now(b, positive),
            (And | Or, _) => return now(a, positive) || now(b, positive),
            (Implies, true) => return now(a, false) || now(b, true),
            (Implies, false) => return now(a, true) && now(b, false),
            (Iff | Xor, _) => {
                let same = (operator == Iff) == positive;
                return (now(a, false) || now(b, same)) && (now(a, true) || now(b, !same));
            }
            (Until | Since, true) | (Release | Trigger, false) => (false, false),
            (Until | Since | Release | Trigger, _) => (true, true),
            (WeakUntil, true) | (StrongRelease, false) => (false, true),
            (WeakUntil | StrongRelease, _) => (true, false),
        };
        let past = matches!(operator, Since | Trigger);
        let instants: Vec<usize> =
            if past { (0..=at).rev().collect() } else { self.later(at).collect() };
        for i in instants {
            match (releasing, self.holds(a, positive, i), self.holds(b, positive, i)) {
                (false, _, true) | (true, true, true) => return true,
                (false, false, false) | (true, _, false) => return false,
                _ => {}
            }
        }
        weak && (past || self.witness.shape != Shape::BoundedPath)
    }

    fn later(&self, at: usize) -> std::ops::Range<usize> {
        at..self.end + self.period.unwrap_or(0)
    }

    /// `None` where both the atom and its negation count as true.
    fn atom(&self, id: AtomId, at: usize) -> Option<bool> {
        let length = self.witness.length;
        let folded = match self.period {
            Some(period) if at >= length => length - period + (at - length) % period,
            _ => at,
        };
        let leaves = |span: Span| at < span.back as usize || at + span.ahead as usize >= length;
        Some(match &self.witness.shape {
            Shape::Lasso { .. } | Shape::Recurrence { .. } => self.on(&self.values, id, at),
            Shape::Partial { bound, windows, .. } if folded > *bound => {
                self.on(windows.get(folded - bound - 1)?, id, 0)
            }
            Shape::Finite if leaves(self.formulas.atom(id).strong) => false,
            Shape::Finite if leaves(self.formulas.atom(id).weak) => true,
            _ => self.on(&self.values, id, folded),
        })
    }

    fn on(&self, rows: &Rows, atom: AtomId, at: usize) -> bool {
        let atom = self.formulas.atom(atom);
        let value = atom.term.value(|read| {
            let index = at as i64 + i64::from(read.shift) - self.witness.start;
            rows[self.formulas.symbols.var_name(read.var)][index as usize].clone()
        });
        atom.relation.holds(value.sign())
    }
}

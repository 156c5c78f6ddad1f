//! Truth of every subformula at every instant, operands first.
//!
//! Some readings let a subformula and its negation both hold or both fail. Instead of building the
//! positive normal form they keep two rows for each subformula: where it holds, and where its
//! negation does not. Negation swaps the two and complements them.

use super::error::Result;
use crate::logic::{AtomId, Binary, FormulaId, Formulas, Node, PropId, Tense, Unary, Window};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reading {
    Plain,
    /// As `Plain`, but no past subformula may tell these two instants apart.
    PastAgreesAt(usize, usize),
    /// In positive normal form, every subformula is false after the last instant.
    FalseBeyond,
    /// In positive normal form, every arithmetic literal is true after the end of its row.
    FreeTail,
    /// Where the truth of an atom is not known, neither it nor its negation holds.
    Cautious,
}

/// The rows of one trace, and the operators of the logic on them.
pub(super) trait Algebra {
    type Row: Default;

    fn constant(&self, value: bool) -> Self::Row;
    fn prop(&mut self, prop: PropId) -> Result<Self::Row>;
    /// Side 0 is where the atom holds, and side 1 where its negation does not.
    fn atom(&mut self, atom: FormulaId, id: AtomId, side: usize) -> Result<Self::Row>;
    fn at(&self, row: &Self::Row, instant: usize) -> bool;
    fn not(&self, row: &Self::Row) -> Self::Row;
    fn and(&mut self, left: &Self::Row, right: &Self::Row) -> Result<Self::Row>;
    fn or(&mut self, left: &Self::Row, right: &Self::Row) -> Result<Self::Row>;
    /// The row one instant later or earlier; `outside` stands in where there is no such instant.
    fn step(&mut self, tense: Tense, row: &Self::Row, outside: bool) -> Result<Self::Row>;
    /// `weak` is its value where `keep` lasts for ever or to the end.
    fn until(&mut self, keep: &Self::Row, goal: &Self::Row, weak: bool) -> Result<Self::Row>;
    fn since(&mut self, keep: &Self::Row, goal: &Self::Row) -> Result<Self::Row>;
    fn within(
        &mut self,
        tense: Tense,
        window: Window,
        keep: &Self::Row,
        goal: &Self::Row,
    ) -> Result<Self::Row>;
}

/// Whether `root` holds at instant 0, and whether its negation does.
pub(super) fn holds<A: Algebra>(
    formulas: &Formulas,
    root: FormulaId,
    algebra: &mut A,
    reading: Reading,
) -> Result<[bool; 2]> {
    let order = formulas.subformulas(root);
    let mut last_use = vec![root; root.index() + 1];
    for &formula in &order {
        formulas.node(formula).operands().for_each(|operand| last_use[operand.index()] = formula);
    }
    let sides = if matches!(reading, Reading::Plain | Reading::PastAgreesAt(..)) { 1 } else { 2 };
    let rows = (0..=root.index()).map(|_| Default::default()).collect();
    let mut table = Table { formulas, reading, sides, rows };
    for formula in order {
        let node = formulas.node(formula);
        for side in 0..sides {
            let row = table.row(algebra, formula, side)?;
            if let Reading::PastAgreesAt(first, second) = reading
                && node.is_past()
                && algebra.at(&row, first) != algebra.at(&row, second)
            {
                return Ok([false; 2]);
            }
            table.rows[formula.index()][side] = row;
        }
        for operand in node.operands().filter(|operand| last_use[operand.index()] == formula) {
            table.rows[operand.index()] = Default::default();
        }
    }
    let rows = &table.rows[root.index()];
    Ok([algebra.at(&rows[0], 0), !algebra.at(&rows[sides - 1], 0)])
}

struct Table<'a, A: Algebra> {
    formulas: &'a Formulas,
    reading: Reading,
    sides: usize,
    rows: Vec<[A::Row; 2]>,
}

impl<A: Algebra> Table<'_, A> {
    fn row(&self, time: &mut A, formula: FormulaId, side: usize) -> Result<A::Row> {
        match self.formulas.node(formula) {
            _ if self.formulas.loop_rule.end == Some(formula) => {
                time.step(Tense::Future, &time.constant(false), true)
            }
            Node::Constant(value) => Ok(time.constant(value)),
            Node::Prop(prop) => time.prop(prop),
            Node::Atom(atom) => time.atom(formula, atom, side),
            Node::Unary(operator, operand) => self.unary(time, operator, operand, side),
            Node::Binary(operator, left, right) => self.binary(time, operator, [left, right], side),
            Node::Window(tense, window, hold, goal) => {
                let [hold, goal] = [hold, goal].map(|operand| &self.rows[operand.index()][side]);
                time.within(tense, self.formulas.window(window), hold, goal)
            }
        }
    }

    fn unary(
        &self,
        time: &mut A,
        operator: Unary,
        operand: FormulaId,
        side: usize,
    ) -> Result<A::Row> {
        let row = &self.rows[operand.index()][side];
        match operator {
            Unary::Not => Ok(self.negation(time, operand, side)),
            Unary::Next => time.step(Tense::Future, row, self.beyond(false, side)),
            Unary::WeakNext => time.step(Tense::Future, row, self.beyond(true, side)),
            Unary::Eventually => time.until(&time.constant(true), row, self.beyond(false, side)),
            Unary::Always => time.until(row, &time.constant(false), self.beyond(true, side)),
            Unary::Yesterday => time.step(Tense::Past, row, false),
            Unary::WeakYesterday => time.step(Tense::Past, row, true),
            Unary::Once => time.since(&time.constant(true), row),
            Unary::Historically => {
                time.since(&time.constant(true), &time.not(row)).map(|failed| time.not(&failed))
            }
        }
    }

    fn binary(
        &self,
        time: &mut A,
        operator: Binary,
        [left, right]: [FormulaId; 2],
        side: usize,
    ) -> Result<A::Row> {
        let (a, b) = (&self.rows[left.index()][side], &self.rows[right.index()][side]);
        match operator {
            Binary::And => time.and(a, b),
            Binary::Or => time.or(a, b),
            Binary::Implies => time.or(&self.negation(time, left, side), b),
            Binary::Iff | Binary::Xor => {
                let [not_a, not_b] =
                    [left, right].map(|operand| self.negation(time, operand, side));
                let partners = if operator == Binary::Iff { [b, &not_b] } else { [&not_b, b] };
                let cases = [time.and(a, partners[0])?, time.and(&not_a, partners[1])?];
                time.or(&cases[0], &cases[1])
            }
            Binary::Until => time.until(a, b, self.beyond(false, side)),
            Binary::WeakUntil => time.until(a, b, self.beyond(true, side)),
            Binary::Release | Binary::StrongRelease => {
                let released = time.and(a, b)?;
                time.until(b, &released, self.beyond(operator == Binary::Release, side))
            }
            Binary::Since => time.since(a, b),
            Binary::Trigger => {
                time.since(&time.not(a), &time.not(b)).map(|failed| time.not(&failed))
            }
        }
    }

    fn negation(&self, time: &A, formula: FormulaId, side: usize) -> A::Row {
        time.not(&self.rows[formula.index()][self.sides - 1 - side])
    }

    /// The value of a future operator that waits for ever, or past the last instant.
    fn beyond(&self, weak: bool, side: usize) -> bool {
        if self.reading == Reading::FalseBeyond { side == 1 } else { weak }
    }
}

//! Truth of every subformula at every instant, operands first.
//!
//! Two readings speak of the positive normal form, in which a subformula and its negation may both
//! hold or both fail. Instead of building that form they keep two rows for each subformula: where
//! it holds, and where its negation does not. Negation swaps the two and complements them.

use super::bits::Bits;
use super::error::{Result, Watch};
use super::timeline::Timeline;
use crate::logic::{AtomId, Binary, FormulaId, Formulas, Node, PropId, Unary};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reading {
    Plain,
    /// As `Plain`, but no past subformula may tell these two instants apart.
    PastAgreesAt(usize, usize),
    /// In positive normal form, every subformula is false after the last instant.
    FalseBeyond,
    /// In positive normal form, every arithmetic literal is true after the end of its row.
    FreeTail,
}

/// The rows of the propositions and atoms, made when they are first needed.
pub(super) trait Letters {
    fn timeline(&self) -> Timeline;
    fn length(&self) -> usize;
    fn prop(&self, prop: PropId) -> Bits;
    fn atom(&mut self, atom: AtomId, watch: &mut Watch) -> Result<Bits>;
}

/// Whether `root` holds at instant 0.
pub(super) fn holds(
    formulas: &Formulas,
    root: FormulaId,
    letters: &mut dyn Letters,
    reading: Reading,
    watch: &mut Watch,
) -> Result<bool> {
    let order = formulas.subformulas(root);
    let mut last_use = vec![root; root.index() + 1];
    for &formula in &order {
        formulas.node(formula).operands().for_each(|operand| last_use[operand.index()] = formula);
    }
    let timeline = letters.timeline();
    let sides = if matches!(reading, Reading::FalseBeyond | Reading::FreeTail) { 2 } else { 1 };
    let rows = vec![Default::default(); root.index() + 1];
    let mut table = Table { timeline, reading, sides, rows };
    for formula in order {
        let node = formulas.node(formula);
        for side in 0..sides {
            let row = if formulas.loop_rule.end == Some(formula) {
                timeline.next(&Bits::filled(letters.length(), false), true)
            } else {
                table.row(node, side, letters, watch)?
            };
            watch.spend(8 + row.words().len())?;
            if let Reading::PastAgreesAt(first, second) = reading
                && node.is_past()
                && timeline.at(&row, first) != timeline.at(&row, second)
            {
                return Ok(false);
            }
            table.rows[formula.index()][side] = row;
        }
        for operand in node.operands().filter(|operand| last_use[operand.index()] == formula) {
            table.rows[operand.index()] = Default::default();
        }
    }
    Ok(table.rows[root.index()][0].get(0))
}

struct Table {
    timeline: Timeline,
    reading: Reading,
    sides: usize,
    rows: Vec<[Bits; 2]>,
}

impl Table {
    fn row(
        &self,
        node: Node,
        side: usize,
        letters: &mut dyn Letters,
        watch: &mut Watch,
    ) -> Result<Bits> {
        Ok(match node {
            Node::Constant(value) => Bits::filled(letters.length(), value),
            Node::Prop(prop) => letters.prop(prop),
            Node::Atom(atom) => {
                let mut row = letters.atom(atom, watch)?;
                if self.reading == Reading::FreeTail {
                    row.append(&Bits::filled(letters.length() - row.len(), side == 0));
                }
                row
            }
            Node::Unary(operator, operand) => self.unary(operator, operand, side),
            Node::Binary(operator, left, right) => self.binary(operator, left, right, side),
            Node::Window(..) => unreachable!("windows are written out first"),
        })
    }

    fn unary(&self, operator: Unary, operand: FormulaId, side: usize) -> Bits {
        let (time, row) = (self.timeline, &self.rows[operand.index()][side]);
        let all = || Bits::filled(row.len(), true);
        match operator {
            Unary::Not => self.negation(operand, side),
            Unary::Next => time.next(row, self.beyond(false, side)),
            Unary::WeakNext => time.next(row, self.beyond(true, side)),
            Unary::Eventually => time.until(&all(), row, self.beyond(false, side)),
            Unary::Always => time.until(&all(), &row.not(), !self.beyond(true, side)).not(),
            Unary::Yesterday => time.previous(row, false),
            Unary::WeakYesterday => time.previous(row, true),
            Unary::Once => time.since(&all(), row),
            Unary::Historically => time.since(&all(), &row.not()).not(),
        }
    }

    fn binary(&self, operator: Binary, left: FormulaId, right: FormulaId, side: usize) -> Bits {
        let time = self.timeline;
        let (a, b) = (&self.rows[left.index()][side], &self.rows[right.index()][side]);
        let (not_a, not_b) = (|| self.negation(left, side), || self.negation(right, side));
        let and = |a: &Bits, b: &Bits| time.join(a, b, |a, b| a & b);
        let or = |a: &Bits, b: &Bits| time.join(a, b, |a, b| a | b);
        match operator {
            Binary::And => and(a, b),
            Binary::Or => or(a, b),
            Binary::Implies => or(&not_a(), b),
            Binary::Iff => or(&and(a, b), &and(&not_a(), &not_b())),
            Binary::Xor => or(&and(a, &not_b()), &and(&not_a(), b)),
            Binary::Until => time.until(a, b, self.beyond(false, side)),
            Binary::WeakUntil => time.until(a, b, self.beyond(true, side)),
            Binary::Release => time.until(b, &and(a, b), self.beyond(true, side)),
            Binary::StrongRelease => time.until(b, &and(a, b), self.beyond(false, side)),
            Binary::Since => time.since(a, b),
            Binary::Trigger => time.since(&a.not(), &b.not()).not(),
        }
    }

    fn negation(&self, formula: FormulaId, side: usize) -> Bits {
        self.rows[formula.index()][self.sides - 1 - side].not()
    }

    /// The value of a future operator that waits for ever, or past the last instant.
    fn beyond(&self, weak: bool, side: usize) -> bool {
        if self.reading == Reading::FalseBeyond { side == 1 } else { weak }
    }
}

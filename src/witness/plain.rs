//! Rows of bits, for a witness that is written out and a formula without windows.

use super::bits::Bits;
use super::error::{Result, Watch};
use super::evaluate::{self, Algebra, Reading};
use super::timeline::Timeline;
use crate::logic::{AtomId, FormulaId, Formulas, PropId, Tense, Window};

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
    let mut rows = BitRows { timeline: letters.timeline(), letters, reading, watch };
    Ok(evaluate::holds(formulas, root, &mut rows, reading)?[0])
}

struct BitRows<'a, 'w> {
    letters: &'a mut dyn Letters,
    timeline: Timeline,
    reading: Reading,
    watch: &'a mut Watch<'w>,
}

impl BitRows<'_, '_> {
    fn paid(&mut self, row: Bits) -> Result<Bits> {
        self.watch.spend(8 + row.words().len()).map(|()| row)
    }
}

impl Algebra for BitRows<'_, '_> {
    type Row = Bits;

    fn constant(&self, value: bool) -> Bits {
        Bits::filled(self.letters.length(), value)
    }

    fn prop(&mut self, prop: PropId) -> Result<Bits> {
        self.paid(self.letters.prop(prop))
    }

    fn atom(&mut self, _: FormulaId, atom: AtomId, side: usize) -> Result<Bits> {
        let mut row = self.letters.atom(atom, self.watch)?;
        if self.reading == Reading::FreeTail {
            row.append(&Bits::filled(self.letters.length() - row.len(), side == 0));
        }
        self.paid(row)
    }

    fn at(&self, row: &Bits, instant: usize) -> bool {
        self.timeline.at(row, instant)
    }

    fn not(&self, row: &Bits) -> Bits {
        row.not()
    }

    fn and(&mut self, left: &Bits, right: &Bits) -> Result<Bits> {
        self.paid(self.timeline.join(left, right, |left, right| left & right))
    }

    fn or(&mut self, left: &Bits, right: &Bits) -> Result<Bits> {
        self.paid(self.timeline.join(left, right, |left, right| left | right))
    }

    fn step(&mut self, tense: Tense, row: &Bits, outside: bool) -> Result<Bits> {
        self.paid(match tense {
            Tense::Future => self.timeline.next(row, outside),
            Tense::Past => self.timeline.previous(row, outside),
        })
    }

    fn until(&mut self, keep: &Bits, goal: &Bits, weak: bool) -> Result<Bits> {
        self.paid(self.timeline.until(keep, goal, weak))
    }

    fn since(&mut self, keep: &Bits, goal: &Bits) -> Result<Bits> {
        self.paid(self.timeline.since(keep, goal))
    }

    fn within(&mut self, _: Tense, _: Window, _: &Bits, _: &Bits) -> Result<Bits> {
        unreachable!("windows are written out first")
    }
}

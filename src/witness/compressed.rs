//! Rows as words with nested repetition, for witnesses with stretches and formulas with windows.
//!
//! The first pass takes each stretch as a whole, and leaves an atom open where it changes its truth
//! within one. That confirms what the engine finds, in time that does not depend on the counts.
//! Only if the verdict is still open does a second pass look for the places where atoms change.
//!
//! On an infinite trace the last `period` letters of a row repeat for ever.

use super::error::{Result, Watch, WitnessError};
use super::evaluate::{self, Algebra, Reading};
use super::layout::{self, Layout};
use super::spelling::{Effort, Speller};
use super::words::{Effect, Reach, Word};
use super::{Shape, Witness};
use crate::logic::{AtomId, FormulaId, Formulas, Number, PropId, Tense, Window};

/// Where rounds grow longer, the second pass spells out so many more of them before it gives up.
const MORE_ROUNDS: [usize; 3] = [0, 64, 2048];

/// Whether `root` holds on an infinite or a finite trace, or a path.
pub(super) fn holds(
    formulas: &Formulas,
    root: FormulaId,
    witness: &Witness,
    watch: &mut Watch,
) -> Result<bool> {
    let attempts = if witness.has_growing_rounds() { MORE_ROUNDS.len() } else { 1 };
    let exact = MORE_ROUNDS[..attempts].iter().map(|&more_rounds| Effort::Exact { more_rounds });
    let blocks = layout::blocks(witness);
    for effort in [Effort::Whole].into_iter().chain(exact) {
        let mut speller = Speller::new(formulas, root, Layout::new(witness, &blocks), effort)?;
        if effort == Effort::Whole {
            speller.check_ranges(watch)?;
        }
        let (period, is_finite) = (speller.last_length()?, witness.loop_column().is_none());
        let mut rows = WordRows {
            formulas,
            speller,
            period,
            is_finite,
            shape: &witness.shape,
            letters: Word::default(),
            watch,
        };
        match evaluate::holds(formulas, root, &mut rows, Reading::Cautious)? {
            [false, false] => {}
            [holds, _] => return Ok(holds),
        }
    }
    Err(WitnessError::TooLarge(
        "an atom changes its truth at other places in every round".to_owned(),
    ))
}

struct WordRows<'a, 'w> {
    formulas: &'a Formulas,
    speller: Speller<'a>,
    /// The length of the loop, or of a finite trace.
    period: Number,
    is_finite: bool,
    shape: &'a Shape,
    /// Of the latest atom.
    letters: Word<Option<bool>>,
    watch: &'a mut Watch<'w>,
}

impl WordRows<'_, '_> {
    /// The same infinite row with at least `len` letters written.
    fn extended<L: Copy + Eq>(&self, row: &Word<L>, len: &Number) -> Word<L> {
        let (mut longer, end) = (row.clone(), row.len());
        if end < *len {
            longer.push_cycle(row.range(&(&end - &self.period), &end), &(len - &end));
        }
        longer
    }

    /// Without its last round, if that is written like the one before.
    fn shortened(&self, row: Word<bool>) -> Word<bool> {
        let last = row.len() - &self.period;
        let before = &last - &self.period;
        if before.is_negative() || row.range(&before, &last) != row.range(&last, &row.len()) {
            return row;
        }
        row.range(&Number::ZERO, &last)
    }

    fn join<M: Copy + Eq>(
        &mut self,
        left: &Word<bool>,
        right: &Word<bool>,
        join: fn(bool, bool) -> M,
    ) -> Result<Word<M>> {
        let len = left.len().max(right.len());
        self.extended(left, &len).join(&self.extended(right, &len), &join, self.watch)
    }

    fn delayed(&self, tense: Tense, row: &Word<bool>, by: &Number, outside: bool) -> Word<bool> {
        let (len, end) = (row.len(), row.len() + by);
        match tense {
            Tense::Future if self.is_finite => {
                let mut padded = row.clone();
                padded.push_run(outside, by);
                padded.range(by, &end)
            }
            Tense::Future => self.extended(row, &end).range(by, &end),
            Tense::Past => {
                let mut padded = Word::run(outside, by);
                padded.append(row);
                if self.is_finite {
                    padded.range(&Number::ZERO, &len)
                } else {
                    self.shortened(padded)
                }
            }
        }
    }

    /// `keep` until or since `goal`, which is at most `reach` instants away.
    fn scanned(
        &mut self,
        tense: Tense,
        [keep, goal]: [&Word<bool>; 2],
        reach: Reach,
        weak: bool,
    ) -> Result<Word<bool>> {
        let effects = self.join(keep, goal, |keep, goal| match (keep, goal) {
            (_, true) => Effect::Set,
            (true, _) => Effect::Keep,
            _ => Effect::Clear,
        })?;
        let len = effects.len();
        let mut left = if weak { None } else { Some(Number::ZERO) };
        // One more round shows all that lies ahead. What lies behind may need `reach` to fade.
        let further = match tense {
            _ if self.is_finite => Number::ZERO,
            Tense::Future => self.period.clone(),
            Tense::Past => &self.period + reach.clone().unwrap_or_default(),
        };
        let effects = self.extended(&effects, &(&len + further));
        Ok(match tense {
            Tense::Future => effects
                .reversed()
                .scan(&reach, &mut left, self.watch)?
                .reversed()
                .range(&Number::ZERO, &len),
            Tense::Past => {
                let row = effects.scan(&reach, &mut left, self.watch)?;
                self.shortened(row)
            }
        })
    }

    /// An atom is false where a strong shift leaves the trace, and else true where a weak one does.
    fn on_finite_trace(&mut self, id: AtomId, values: &Word<bool>) -> Result<Word<bool>> {
        let (atom, all) = (self.formulas.atom(id), self.constant(true));
        let mut inside = Vec::new();
        for span in [atom.strong, atom.weak] {
            let [back, ahead] = [(Tense::Past, span.back), (Tense::Future, span.ahead)]
                .map(|(tense, by)| self.delayed(tense, &all, &Number::from(i64::from(by)), false));
            inside.push(self.and(&back, &ahead)?);
        }
        let excused = self.or(&self.not(&inside[1]), values)?;
        self.and(&inside[0], &excused)
    }
}

impl Algebra for WordRows<'_, '_> {
    type Row = Word<bool>;

    fn constant(&self, value: bool) -> Word<bool> {
        Word::run(value, &self.period)
    }

    fn prop(&mut self, prop: PropId) -> Result<Word<bool>> {
        Ok(self.speller.prop(prop, self.watch)?.map(&|letter| letter == Some(true)))
    }

    fn atom(&mut self, atom: FormulaId, id: AtomId, side: usize) -> Result<Word<bool>> {
        if side == 0 {
            self.letters = self.speller.atom(atom, self.watch)?;
        }
        let row = self.letters.map(&|letter| letter.unwrap_or(side == 1));
        if *self.shape == Shape::Finite { self.on_finite_trace(id, &row) } else { Ok(row) }
    }

    fn at(&self, row: &Word<bool>, instant: usize) -> bool {
        let instant = Number::from(instant as i64);
        self.extended(row, &(&instant + Number::ONE)).at(&instant)
    }

    fn not(&self, row: &Word<bool>) -> Word<bool> {
        row.map(&|letter| !letter)
    }

    fn and(&mut self, left: &Word<bool>, right: &Word<bool>) -> Result<Word<bool>> {
        self.join(left, right, |left, right| left && right)
    }

    fn or(&mut self, left: &Word<bool>, right: &Word<bool>) -> Result<Word<bool>> {
        self.join(left, right, |left, right| left || right)
    }

    fn step(&mut self, tense: Tense, row: &Word<bool>, outside: bool) -> Result<Word<bool>> {
        self.watch.spend(16 * row.piece_count())?;
        Ok(self.delayed(tense, row, &Number::ONE, outside))
    }

    fn until(&mut self, keep: &Word<bool>, goal: &Word<bool>, weak: bool) -> Result<Word<bool>> {
        self.scanned(Tense::Future, [keep, goal], None, weak)
    }

    fn since(&mut self, keep: &Word<bool>, goal: &Word<bool>) -> Result<Word<bool>> {
        self.scanned(Tense::Past, [keep, goal], None, false)
    }

    fn within(
        &mut self,
        tense: Tense,
        Window { from, to }: Window,
        keep: &Word<bool>,
        goal: &Word<bool>,
    ) -> Result<Word<bool>> {
        let number = |instants: u64| Number::from_i128(instants.into());
        let near = self.scanned(tense, [keep, goal], Some(number(to - from)), false)?;
        let Some(last_kept) = from.checked_sub(1) else { return Ok(near) };
        let operands = [&self.constant(true), &self.not(keep)];
        let broken = self.scanned(tense, operands, Some(number(last_kept)), false)?;
        self.and(&self.not(&broken), &self.delayed(tense, &near, &number(from), false))
    }
}

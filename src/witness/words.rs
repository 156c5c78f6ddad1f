//! Words with nested repetition, on which the work does not depend on how often a part repeats.
//!
//! A word is a list of pieces: a run of one letter, or a cycle that goes through a shorter word at
//! least twice and may stop in the middle of it.

use std::rc::Rc;

use super::error::{Result, Watch, WitnessError};
use crate::logic::Number;

/// Cycles whose periods do not fit each other are written out, but not beyond this.
const MAX_PIECES: usize = 2_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Word<L> {
    pieces: Vec<Piece<L>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Piece<L> {
    body: Body<L>,
    /// The position after its last letter.
    end: Number,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Body<L> {
    Run(L),
    Cycle(Rc<Word<L>>),
}

impl<L> Default for Word<L> {
    fn default() -> Word<L> {
        Word { pieces: Vec::new() }
    }
}

impl<L: Copy + Eq> Word<L> {
    pub fn run(letter: L, len: &Number) -> Word<L> {
        let mut word = Word::default();
        word.push_run(letter, len);
        word
    }

    pub fn len(&self) -> Number {
        self.start_of(self.pieces.len())
    }

    pub fn piece_count(&self) -> usize {
        self.pieces.len()
    }

    pub fn at(&self, position: &Number) -> L {
        let index = self.index_at(position);
        match &self.pieces[index].body {
            Body::Run(letter) => *letter,
            Body::Cycle(body) => body.at(&modulo(&(position - self.start_of(index)), &body.len())),
        }
    }

    /// Its letter, if it has only one.
    pub fn only_letter(&self) -> Option<L> {
        match self.pieces[..] {
            [Piece { body: Body::Run(letter), .. }] => Some(letter),
            _ => None,
        }
    }

    pub fn push_run(&mut self, letter: L, len: &Number) {
        match self.pieces.last_mut() {
            _ if len.is_zero() => {}
            Some(last) if last.body == Body::Run(letter) => last.end += len,
            _ => self.pieces.push(Piece { body: Body::Run(letter), end: self.len() + len }),
        }
    }

    /// Appends `len` letters of `body`, which starts again whenever it ends.
    pub fn push_cycle(&mut self, body: Word<L>, len: &Number) {
        self.push_turned(&Rc::new(body), &Number::ZERO, len);
    }

    pub fn append(&mut self, other: &Word<L>) {
        self.append_range(other, &Number::ZERO, &other.len());
    }

    pub fn append_range(&mut self, other: &Word<L>, from: &Number, to: &Number) {
        let (mut index, mut at) = (other.index_at(from), from.clone());
        while at < *to {
            let Piece { body, end } = &other.pieces[index];
            let end = end.min(to);
            match body {
                Body::Run(letter) => self.push_run(*letter, &(end - &at)),
                Body::Cycle(body) => {
                    self.push_turned(body, &(&at - other.start_of(index)), &(end - &at))
                }
            }
            (index, at) = (index + 1, end.clone());
        }
    }

    pub fn range(&self, from: &Number, to: &Number) -> Word<L> {
        let mut word = Word::default();
        word.append_range(self, from, to);
        word
    }

    pub fn map<M: Copy + Eq>(&self, image: &dyn Fn(L) -> M) -> Word<M> {
        let mut word = Word::default();
        for (body, len) in self.parts() {
            match body {
                Body::Run(letter) => word.push_run(image(*letter), &len),
                Body::Cycle(body) => word.push_cycle(body.map(image), &len),
            }
        }
        word
    }

    pub fn reversed(&self) -> Word<L> {
        let mut word = Word::default();
        for (body, len) in self.parts().rev() {
            match body {
                Body::Run(letter) => word.push_run(*letter, &len),
                Body::Cycle(body) => word.push_turned(&Rc::new(body.reversed()), &-&len, &len),
            }
        }
        word
    }

    /// The word of `join` of the letters at each position. Both have one length.
    pub fn join<M: Copy + Eq>(
        &self,
        other: &Word<L>,
        join: &dyn Fn(L, L) -> M,
        watch: &mut Watch,
    ) -> Result<Word<M>> {
        let (mut word, mut at, mut indices) = (Word::default(), Number::ZERO, (0, 0));
        while let (Some(left), Some(right)) =
            (self.pieces.get(indices.0), other.pieces.get(indices.1))
        {
            watch.spend(16)?;
            let end = (&left.end).min(&right.end);
            match (&left.body, &right.body) {
                (Body::Run(left), Body::Run(right)) => {
                    word.push_run(join(*left, *right), &(end - &at))
                }
                (Body::Run(left), _) => {
                    word.append(&other.range(&at, end).map(&|right| join(*left, right)))
                }
                (_, Body::Run(right)) => {
                    word.append(&self.range(&at, end).map(&|left| join(left, *right)))
                }
                (Body::Cycle(left), Body::Cycle(right)) => {
                    let (left, right, len) = (left.len(), right.len(), end - &at);
                    let common = &left * &right / left.gcd(&right);
                    let mut between = |from: &Number, to: &Number| {
                        self.range(from, to).join(&other.range(from, to), join, watch)
                    };
                    if &common + &common <= len {
                        word.push_cycle(between(&at, &(&at + common))?, &len);
                    } else {
                        let stride = left.max(right);
                        within_limit(&(len / &stride))?;
                        while at < *end {
                            let next = (&at + &stride).min(end.clone());
                            word.append(&between(&at, &next)?);
                            within_limit(&Number::from(word.pieces.len() as i64))?;
                            at = next;
                        }
                    }
                }
            }
            indices.0 += usize::from(left.end == *end);
            indices.1 += usize::from(right.end == *end);
            at = end.clone();
        }
        Ok(word)
    }

    fn parts(&self) -> impl DoubleEndedIterator<Item = (&Body<L>, Number)> {
        let pieces = self.pieces.iter().enumerate();
        pieces.map(|(index, piece)| (&piece.body, &piece.end - self.start_of(index)))
    }

    fn start_of(&self, index: usize) -> Number {
        index.checked_sub(1).map_or(Number::ZERO, |before| self.pieces[before].end.clone())
    }

    fn index_at(&self, position: &Number) -> usize {
        self.pieces.partition_point(|piece| piece.end <= *position)
    }

    /// As `push_cycle`, but beginning at the position `offset` of the cycle.
    fn push_turned(&mut self, body: &Rc<Word<L>>, offset: &Number, len: &Number) {
        if let Some(letter) = body.only_letter() {
            return self.push_run(letter, len);
        } else if len.is_zero() {
            return;
        }
        let period = body.len();
        let mut offset = modulo(offset, &period);
        if *len < &period + &period {
            let mut left = len.clone();
            while left.is_positive() {
                let end = (&offset + &left).min(period.clone());
                self.append_range(body, &offset, &end);
                (left, offset) = (left - (end - offset), Number::ZERO);
            }
            return;
        }
        let turned = Body::Cycle(if offset.is_zero() {
            Rc::clone(body)
        } else {
            let mut turned = body.range(&offset, &period);
            turned.append_range(body, &Number::ZERO, &offset);
            Rc::new(turned)
        });
        let end = self.len() + len;
        let last = self.parts().next_back();
        if last.is_some_and(|(last, len)| (len / period).is_integer() && *last == turned) {
            self.pieces.pop();
        }
        self.pieces.push(Piece { body: turned, end });
    }
}

/// What an instant does to `hold S goal`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effect {
    Set,
    Keep,
    Clear,
}

/// A number of instants, or `None` for no end.
pub(super) type Reach = Option<Number>;

impl Word<Effect> {
    /// Where a `Set` lies at most `reach` letters back, with no `Clear` since. `left` says for how
    /// many more letters an earlier `Set` counts, and is brought up to date.
    pub fn scan(&self, reach: &Reach, left: &mut Reach, watch: &mut Watch) -> Result<Word<bool>> {
        let mut word = Word::default();
        for (body, len) in self.parts() {
            watch.spend(16)?;
            match (body, &mut *left) {
                (Body::Run(Effect::Set), _) => {
                    word.push_run(true, &len);
                    left.clone_from(reach);
                }
                (Body::Run(Effect::Clear), _) => {
                    word.push_run(false, &len);
                    *left = Some(Number::ZERO);
                }
                (Body::Run(Effect::Keep), None) => word.push_run(true, &len),
                (Body::Run(Effect::Keep), Some(left)) => {
                    let lasting = (&*left).min(&len).clone();
                    word.push_run(true, &lasting);
                    word.push_run(false, &(len - &lasting));
                    *left -= &lasting;
                }
                // A cycle has a letter other than `Keep`, so all its rounds but the first are alike.
                (Body::Cycle(body), _) => {
                    let first = body.scan(reach, left, watch)?;
                    let later = body.scan(reach, left, watch)?;
                    if first == later {
                        word.push_cycle(later, &len);
                    } else {
                        word.append(&first);
                        word.push_cycle(later, &(&len - body.len()));
                    }
                    body.range(&Number::ZERO, &modulo(&len, &body.len()))
                        .scan(reach, left, watch)?;
                }
            }
        }
        Ok(word)
    }
}

pub(super) fn modulo(number: &Number, period: &Number) -> Number {
    number - period * (number / period).floor()
}

fn within_limit(pieces: &Number) -> Result<()> {
    if *pieces <= Number::from(MAX_PIECES as i64) {
        return Ok(());
    }
    Err(WitnessError::TooLarge(format!(
        "a subformula changes its truth irregularly, over {MAX_PIECES} times"
    )))
}

//! The operators of the logic, on whole rows of bits.
//!
//! On a looping timeline a row stands for an infinite word: its last `period` bits repeat for ever.
//! Rows share the period but each has a stem of its own, because a past operator may need one more
//! round than its operands before it repeats.

use std::borrow::Cow;

use super::bits::Bits;

#[derive(Clone, Copy, Debug)]
pub(super) enum Timeline {
    /// All rows have one length, and nothing follows them.
    Finite,
    Looping {
        period: usize,
    },
}

impl Timeline {
    pub fn at(self, row: &Bits, instant: usize) -> bool {
        match self {
            Timeline::Looping { period } if instant >= row.len() => {
                row.get(row.len() - period + (instant - row.len()) % period)
            }
            _ => row.get(instant),
        }
    }

    pub fn join(self, left: &Bits, right: &Bits, join: impl Fn(u64, u64) -> u64) -> Bits {
        let len = left.len().max(right.len());
        let (left, right) = (self.stretched(left, len), self.stretched(right, len));
        let pairs = left.words().iter().zip(right.words());
        Bits::of_words(pairs.map(|(&left, &right)| join(left, right)).collect(), len)
    }

    /// `beyond` is what follows the end of a finite timeline.
    pub fn next(self, row: &Bits, beyond: bool) -> Bits {
        let mut next = Bits::default();
        next.append_range(row, 1..row.len());
        next.push(match self {
            Timeline::Finite => beyond,
            Timeline::Looping { .. } => self.at(row, row.len()),
        });
        next
    }

    pub fn previous(self, row: &Bits, initially: bool) -> Bits {
        let mut previous = Bits::filled(1, initially);
        previous.append(row);
        if let Timeline::Finite = self {
            previous.truncate(row.len());
        }
        self.shortened(previous)
    }

    /// The row r with r(i) = goal(i) | keep(i) & r(i + 1). `weak` is its value where `keep` lasts
    /// for ever or to the end.
    pub fn until(self, keep: &Bits, goal: &Bits, weak: bool) -> Bits {
        let len = keep.len().max(goal.len());
        let (keep, goal) = (self.stretched(keep, len), self.stretched(goal, len));
        let row = spread_backward(&keep, &goal, weak);
        match self {
            // One pass gets the first instant of the loop right, as it has seen the whole loop.
            Timeline::Looping { period } if row.get(len - period) != weak => {
                spread_backward(&keep, &goal, !weak)
            }
            _ => row,
        }
    }

    /// The row r with r(i) = goal(i) | keep(i) & r(i - 1), false before 0.
    pub fn since(self, keep: &Bits, goal: &Bits) -> Bits {
        let mut len = keep.len().max(goal.len());
        if let Timeline::Looping { period } = self {
            // A round acts on the carried bit monotonically, so the second round is like all later.
            len += period;
        }
        let (keep, goal) = (self.stretched(keep, len), self.stretched(goal, len));
        let mut carry = false;
        let pairs = keep.words().iter().zip(goal.words());
        let words = pairs.map(|(&keep, &goal)| spread(keep, goal, &mut carry)).collect();
        self.shortened(Bits::of_words(words, len))
    }

    fn stretched(self, row: &Bits, len: usize) -> Cow<'_, Bits> {
        let mut row = Cow::Borrowed(row);
        if let Timeline::Looping { period } = self
            && row.len() < len
        {
            row.to_mut().repeat_to(period, len);
        }
        row
    }

    /// The same word with the shortest stem.
    fn shortened(self, mut row: Bits) -> Bits {
        let Timeline::Looping { period } = self else { return row };
        let mut stem = row.len() - period;
        while stem >= 64 && row.word_at(stem - 64) == row.word_at(stem - 64 + period) {
            stem -= 64;
        }
        while stem > 0 && row.get(stem - 1) == row.get(stem - 1 + period) {
            stem -= 1;
        }
        row.truncate(stem + period);
        row
    }
}

/// r(i) = goal(i) | keep(i) & r(i - 1) within one word: the carries of an addition.
fn spread(keep: u64, goal: u64, carry: &mut bool) -> u64 {
    let either = keep | goal;
    let carries = either.wrapping_add(goal).wrapping_add(u64::from(*carry)) ^ either ^ goal;
    let row = goal | keep & carries;
    *carry = row >> 63 == 1;
    row
}

fn spread_backward(keep: &Bits, goal: &Bits, beyond: bool) -> Bits {
    let mut words = keep.words().to_vec();
    if let Some(last) = words.last_mut() {
        // The unused bits hand `beyond` down to the last instant.
        *last |= !(u64::MAX >> (keep.len().wrapping_neg() % 64));
    }
    let mut carry = beyond;
    for (word, goal) in words.iter_mut().zip(goal.words()).rev() {
        *word = spread(word.reverse_bits(), goal.reverse_bits(), &mut carry).reverse_bits();
    }
    Bits::of_words(words, keep.len())
}

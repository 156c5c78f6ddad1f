//! Rows of truth values, 64 instants to a word. Bits past the end of a row are always zero.

use std::ops::Range;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Bits {
    words: Vec<u64>,
    len: usize,
}

impl Bits {
    pub fn filled(len: usize, value: bool) -> Bits {
        Bits::of_words(vec![if value { u64::MAX } else { 0 }; len.div_ceil(64)], len)
    }

    pub fn of_bools(values: &[bool]) -> Bits {
        let pack = |chunk: &[bool]| chunk.iter().rfold(0, |word, &bit| word << 1 | u64::from(bit));
        Bits { words: values.chunks(64).map(pack).collect(), len: values.len() }
    }

    /// The first `len` bits of `words`.
    pub fn of_words(words: Vec<u64>, len: usize) -> Bits {
        let mut bits = Bits { words, len };
        bits.truncate(len);
        bits
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn words(&self) -> &[u64] {
        &self.words
    }

    pub fn get(&self, index: usize) -> bool {
        self.words[index / 64] >> (index % 64) & 1 == 1
    }

    pub fn flip(&mut self, index: usize) {
        self.words[index / 64] ^= 1 << (index % 64);
    }

    /// The 64 bits from `index` on.
    pub fn word_at(&self, index: usize) -> u64 {
        let word = |at: usize| u128::from(self.words.get(at).copied().unwrap_or(0));
        ((word(index / 64 + 1) << 64 | word(index / 64)) >> (index % 64)) as u64
    }

    pub fn truncate(&mut self, len: usize) {
        self.len = len;
        self.words.truncate(len.div_ceil(64));
        if let Some(last) = self.words.last_mut() {
            *last &= u64::MAX >> (len.wrapping_neg() % 64);
        }
    }

    pub fn push(&mut self, value: bool) {
        self.push_word(u64::from(value), 1);
    }

    pub fn append(&mut self, other: &Bits) {
        self.append_range(other, 0..other.len);
    }

    pub fn append_range(&mut self, other: &Bits, range: Range<usize>) {
        for from in range.clone().step_by(64) {
            self.push_word(other.word_at(from), (range.end - from).min(64));
        }
    }

    /// Repeats the last `period` bits until the row is `len` long.
    pub fn repeat_to(&mut self, period: usize, len: usize) {
        let stem = self.len - period;
        let mut distance = period;
        while self.len < len {
            // Copying from further back lets a short period fill whole words too.
            if distance < 64 && self.len - stem >= 2 * distance {
                distance *= 2;
            }
            let count = distance.min(64).min(len - self.len);
            self.push_word(self.word_at(self.len - distance), count);
        }
    }

    pub fn not(&self) -> Bits {
        Bits::of_words(self.words.iter().map(|word| !word).collect(), self.len)
    }

    /// Appends the lowest `count` bits of `word`, from 1 to 64.
    fn push_word(&mut self, word: u64, count: usize) {
        let word = word & u64::MAX >> (64 - count);
        let used = self.len % 64;
        match self.words.last_mut() {
            Some(last) if used > 0 => {
                *last |= word << used;
                if used + count > 64 {
                    self.words.push(word >> (64 - used));
                }
            }
            _ => self.words.push(word),
        }
        self.len += count;
    }
}

impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(values: I) -> Bits {
        let mut bits = Bits::default();
        values.into_iter().for_each(|value| bits.push(value));
        bits
    }
}

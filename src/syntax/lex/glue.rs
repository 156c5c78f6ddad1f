//! Which words are operators glued to a name, as `GFp` is and `Grant` is not.
//!
//! The answer depends on the names in the whole file, so it is settled before parsing starts.

use hashbrown::HashMap;

use super::{Dialect, Kind, Lexer, prefix_letter, word_kind};
use crate::syntax::error::{Place, quoted};

/// A name that starts with more operator letters than this is not looked for inside a word,
/// which keeps the search linear.
const MAX_LETTERS_IN_NAME: usize = 16;

/// How many of the word's first letters are prefix operators.
pub(in crate::syntax) fn operator_letters(word: &str) -> usize {
    word.bytes().take_while(|&letter| prefix_letter(letter).is_some()).count()
}

/// The numbers of letters that could be cut off the front and leave a name or a constant,
/// smallest first.
fn cuts(word: &str) -> impl Iterator<Item = usize> {
    let letters = operator_letters(word);
    (letters.saturating_sub(MAX_LETTERS_IN_NAME).max(1)..=letters).filter(|&cut| {
        let rest = &word[cut..];
        // An operator's own letter is a name once it is declared.
        let is_letter = matches!(rest.as_bytes(), [b'A'..=b'Z']);
        let is_word = || matches!(word_kind(rest, Dialect::Native), Kind::Word | Kind::Truth(_));
        is_letter || (rest.starts_with(super::starts_word) && is_word())
    })
}

/// The constant that the text spells, if any.
pub(in crate::syntax) fn truth_of(word: &str) -> Option<bool> {
    match word_kind(word, Dialect::Native) {
        Kind::Truth(value) => Some(value),
        _ => None,
    }
}

/// The cut of a word like `GFp`, which is split whatever other names there are.
fn evident_cut(word: &str) -> Option<usize> {
    let letters = operator_letters(word);
    let is_evident = letters >= 2 && word[letters..].starts_with(char::is_lowercase);
    cuts(word).last().filter(|&cut| is_evident && cut == letters)
}

/// Whether the word is like `Fq` or `Xx1`: more likely a formula than an English word.
fn looks_glued(word: &str) -> bool {
    let letters = operator_letters(word);
    let digits = word[letters..].strip_prefix(char::is_lowercase);
    letters > 0 && digits.is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()))
}

/// The word with spaces around its operator, if it is like `pUq` or `wXp`, which are never split.
fn spaced_infix(word: &str) -> Option<String> {
    match *word.as_bytes() {
        [b'w', b'X', name @ b'a'..=b'z'] => Some(format!("wX {}", char::from(name))),
        [b'a'..=b'z', b'U' | b'R' | b'W' | b'M' | b'S' | b'T', b'a'..=b'z'] => {
            Some([&word[..1], &word[1..2], &word[2..]].join(" "))
        }
        _ => None,
    }
}

/// Whether the word could be taken for operators, in a text whose names pass `is_name`.
pub(in crate::syntax) fn is_ambiguous(word: &str, is_name: impl Fn(&str) -> bool) -> bool {
    operator_letters(word) == word.len()
        || evident_cut(word).is_some()
        || looks_glued(word)
        || spaced_infix(word).is_some()
        || cuts(word).any(|cut| is_name(&word[cut..]))
}

/// The undeclared words of a file, and how they are read.
///
/// The file's words are given twice: first to `doubt`, and then, if `wants_names`, to `confirm`.
/// So the many names that no doubtful word ends in are never stored.
#[derive(Default)]
pub(in crate::syntax) struct Glue<'a> {
    /// Words that may have operators in them, each with its first place.
    doubtful: HashMap<&'a str, Place>,
    /// What cutting a doubtful word may leave, and whether that is known to be a name.
    rests: HashMap<&'a str, bool>,
    cuts: HashMap<&'a str, usize>,
}

fn is_doubtful(word: &str) -> bool {
    operator_letters(word) > 0 || spaced_infix(word).is_some()
}

impl<'a> Glue<'a> {
    pub fn doubt(&mut self, word: &'a str, place: Place) {
        if is_doubtful(word) && self.doubtful.try_insert(word, place).is_ok() {
            self.rests.extend(cuts(word).map(|cut| (&word[cut..], false)));
        }
    }

    pub fn wants_names(&self) -> bool {
        !self.rests.is_empty()
    }

    /// Records a use of a name. A doubtful word counts only once it is settled, or if in quotes.
    pub fn confirm(&mut self, name: &str, is_quoted: bool) {
        if let Some(is_name) = self.rests.get_mut(name) {
            *is_name |= is_quoted || !is_doubtful(name);
        }
    }

    /// Decides every word, and gives notes on the readings that may surprise.
    pub fn settle(&mut self, is_declared: impl Fn(&str) -> bool) -> Vec<(Place, String)> {
        let mut words: Vec<(&str, Place)> = self.doubtful.drain().collect();
        words.retain(|(word, _)| !is_declared(word));
        // What is left of a word is shorter than the word, and so is decided before it.
        words.sort_by_key(|&(word, place)| (word.len(), place.start()));
        for &(word, _) in &words {
            let inner_is_declared = cuts(word).any(|cut| is_declared(&word[cut..]));
            if let Some(cut) = evident_cut(word).filter(|_| looks_glued(word) && !inner_is_declared)
            {
                self.rests.insert(&word[cut..], true);
            }
        }
        let mut notes = Vec::new();
        for (word, place) in words {
            let is_name = |rest: &str| is_declared(rest) || self.rests.get(rest) == Some(&true);
            let known_cut = cuts(word).find(|&cut| is_name(&word[cut..]));
            let cut = known_cut.or_else(|| evident_cut(word)).unwrap_or(0);
            notes.extend(note(word, cut, known_cut.is_some()).map(|note| (place, note)));
            self.rests.insert(&word[cut..], true);
            self.cuts.insert(word, cut);
        }
        notes
    }

    /// How many letters of the word are operators, given that a name is left after them.
    pub fn cut(&self, word: &str) -> usize {
        if operator_letters(word) == 0 { 0 } else { self.cuts.get(word).copied().unwrap_or(0) }
    }
}

fn note(word: &str, cut: usize, rest_is_known: bool) -> Option<String> {
    let spaced = |cut: usize| {
        let letters: String = word[..cut].chars().flat_map(|letter| [letter, ' ']).collect();
        quoted(&(letters + &word[cut..]))
    };
    if cut == 0 {
        let letters = operator_letters(word);
        let prefixed =
            (looks_glued(word) || truth_of(&word[letters..]).is_some()).then(|| spaced(letters));
        let spaced = prefixed.or_else(|| spaced_infix(word).as_deref().map(quoted))?;
        let advice = format!("write {spaced} for the operator, or declare the name");
        return Some(format!("{} is read as a name; {advice}", quoted(word)));
    }
    // `Hold` beside `old`, and `On` beside `n`, may well be meant as names. `Xx` and `GFup` hardly.
    let is_shift = word.starts_with('X') || (word.starts_with('Y') && looks_glued(word));
    let is_plain = rest_is_known && (is_shift || (cut >= 2 && cut == operator_letters(word)));
    (!is_plain).then(|| {
        format!("{} is read as {}; declare or quote it if it is a name", quoted(word), spaced(cut))
    })
}

impl Lexer<'_> {
    /// Whether the next token can only go on after a prefix operator, and not after a name.
    pub fn operand_follows(self, is_declared: impl Fn(&str) -> bool) -> bool {
        let next = self.peek();
        match next.kind {
            Kind::Word | Kind::Quoted | Kind::Number | Kind::Truth(_) | Kind::Prefix(_) => true,
            Kind::Open | Kind::OpenBracket | Kind::Caret | Kind::Superscript => true,
            Kind::Infix(_) => is_declared(next.place.of(self.text)),
            _ => false,
        }
    }
}

//! Words that are operators only where a name could not stand, so that none of them is reserved.

use super::{Kind, Lexer};
use crate::logic::{Binary, Unary};

pub(in crate::syntax) fn prefix_word(word: &str) -> Option<Unary> {
    let words = [
        ("always", Unary::Always),
        ("eventually", Unary::Eventually),
        ("once", Unary::Once),
        ("historically", Unary::Historically),
    ];
    words.into_iter().find(|(spelling, _)| word.eq_ignore_ascii_case(spelling)).map(|(_, it)| it)
}

pub(in crate::syntax) fn infix_word(word: &str) -> Option<Binary> {
    let words = [
        ("until", Binary::Until),
        ("release", Binary::Release),
        ("since", Binary::Since),
        ("equiv", Binary::Iff),
    ];
    words.into_iter().find(|(spelling, _)| word.eq_ignore_ascii_case(spelling)).map(|(_, it)| it)
}

/// Whether the word has a meaning right after an operand.
pub(in crate::syntax) fn follows_operand(word: &str) -> bool {
    infix_word(word).is_some() || matches!(word, "mod" | "div" | "in" | "then" | "else")
}

/// Whether the word has a meaning right before an operand.
pub(in crate::syntax) fn precedes_operand(word: &str) -> bool {
    prefix_word(word).is_some()
        || matches!(word, "if" | "forall" | "exists" | "sum" | "abs" | "min" | "max" | "count")
}

impl Kind {
    pub(in crate::syntax) fn ends_operand(self) -> bool {
        use Kind::*;
        matches!(
            self,
            Word | Quoted | Number | Truth(_) | Close | CloseBracket | CloseBrace | Prime | Field
        )
    }
}

impl Lexer<'_> {
    /// Whether a word just read, which could be a name or a prefix, is the prefix. In
    /// `once until done` it is the name.
    pub fn has_operand(mut self, is_declared: impl Fn(&str) -> bool + Copy) -> bool {
        if !self.operand_follows(is_declared) {
            return false;
        }
        let next = self.next_or_end();
        let goes_on = self.operand_follows(is_declared) || matches!(self.peek_text(), "{" | "-");
        !(next.kind == Kind::Word && follows_operand(next.place.of(self.text)) && goes_on)
    }

    /// Whether `i in` follows.
    pub fn binding_follows(mut self) -> bool {
        let name = self.next_or_end();
        self.is_declarable(name) && self.peek_text() == "in" && self.range_follows()
    }

    /// Whether the statement goes on to a `then` that follows an operand.
    pub fn then_follows(mut self) -> bool {
        let mut previous = Kind::End;
        loop {
            let token = self.next_or_end();
            match token.kind {
                Kind::End | Kind::Semicolon => return false,
                Kind::Word if previous.ends_operand() && token.place.of(self.text) == "then" => {
                    return true;
                }
                kind => previous = kind,
            }
        }
    }
}

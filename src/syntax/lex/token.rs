//! Tokens, and every spelling of each.

use crate::logic::{Binary, Relation, Unary};
use crate::syntax::build::Arithmetic;
use crate::syntax::error::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) enum Dialect {
    Native,
    /// The native tokens, in a file that also has states.
    Model,
    Black,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) enum Kind {
    /// A word that is not reserved.
    Word,
    /// A name in quotes, or in BLACK's braces.
    Quoted,
    Number,
    Truth(bool),
    Prefix(Unary),
    Infix(Binary),
    Relation(Relation),
    Arithmetic(Arithmetic),
    /// `<>`: "eventually" before an operand, and "differs from" after one.
    Diamond,
    Prime,
    /// `..`
    Dots,
    /// `.name`, after an index.
    Field,
    Question,
    Percent,
    Infinity,
    Caret,
    Superscript,
    Open,
    Close,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    Comma,
    Colon,
    Semicolon,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::syntax) struct Token {
    pub kind: Kind,
    pub place: Place,
}

/// The prefix operator of a letter that may be glued to others.
pub(in crate::syntax) fn prefix_letter(letter: u8) -> Option<Unary> {
    Some(match letter {
        b'X' => Unary::Next,
        b'F' => Unary::Eventually,
        b'G' => Unary::Always,
        b'Y' => Unary::Yesterday,
        b'Z' => Unary::WeakYesterday,
        b'O' => Unary::Once,
        b'H' => Unary::Historically,
        _ => return None,
    })
}

/// What a word is: `Kind::Word` unless it is reserved.
pub(in crate::syntax) fn word_kind(word: &str, dialect: Dialect) -> Kind {
    const ANY_CASE: [(&str, Kind); 8] = [
        ("true", Kind::Truth(true)),
        ("false", Kind::Truth(false)),
        ("not", Kind::Prefix(Unary::Not)),
        ("and", Kind::Infix(Binary::And)),
        ("or", Kind::Infix(Binary::Or)),
        ("xor", Kind::Infix(Binary::Xor)),
        ("implies", Kind::Infix(Binary::Implies)),
        ("iff", Kind::Infix(Binary::Iff)),
    ];
    match word.as_bytes() {
        b"U" => Kind::Infix(Binary::Until),
        b"R" | b"V" => Kind::Infix(Binary::Release),
        b"W" => Kind::Infix(Binary::WeakUntil),
        b"M" => Kind::Infix(Binary::StrongRelease),
        b"S" => Kind::Infix(Binary::Since),
        b"T" => Kind::Infix(Binary::Trigger),
        b"wX" => Kind::Prefix(Unary::WeakNext),
        &[letter] => prefix_letter(letter).map_or(Kind::Word, Kind::Prefix),
        _ if dialect == Dialect::Black => match word {
            "True" | "true" => Kind::Truth(true),
            "False" | "false" => Kind::Truth(false),
            "NOT" => Kind::Prefix(Unary::Not),
            "AND" => Kind::Infix(Binary::And),
            "OR" => Kind::Infix(Binary::Or),
            "THEN" => Kind::Infix(Binary::Implies),
            "IFF" => Kind::Infix(Binary::Iff),
            _ => Kind::Word,
        },
        _ => {
            let found = ANY_CASE.iter().find(|(spelling, _)| word.eq_ignore_ascii_case(spelling));
            found.map_or(Kind::Word, |&(_, kind)| kind)
        }
    }
}

/// The longest ASCII symbol at the start of `rest`, and its length.
pub(super) fn ascii_symbol(rest: &[u8]) -> Option<(Kind, usize)> {
    Some(match rest {
        [b'<', b'-' | b'=', b'>', ..] => (Kind::Infix(Binary::Iff), 3),
        [b'-' | b'=', b'>', ..] => (Kind::Infix(Binary::Implies), 2),
        [b'&', b'&', ..] | [b'/', b'\\', ..] => (Kind::Infix(Binary::And), 2),
        [b'|', b'|', ..] | [b'\\', b'/', ..] => (Kind::Infix(Binary::Or), 2),
        [b'.', b'.', ..] => (Kind::Dots, 2),
        [b'[', b']', ..] => (Kind::Prefix(Unary::Always), 2),
        [b'<', b'>', ..] => (Kind::Diamond, 2),
        [b'=', b'=', ..] => (Kind::Relation(Relation::Eq), 2),
        [b'!', b'=', ..] => (Kind::Relation(Relation::Ne), 2),
        [b'<', b'=', ..] => (Kind::Relation(Relation::Le), 2),
        [b'>', b'=', ..] => (Kind::Relation(Relation::Ge), 2),
        [byte, ..] if byte.is_ascii() => (symbol(char::from(*byte))?, 1),
        _ => return None,
    })
}

/// The token that one character spells.
pub(super) fn symbol(character: char) -> Option<Kind> {
    Some(match character {
        '(' => Kind::Open,
        ')' => Kind::Close,
        '[' => Kind::OpenBracket,
        ']' => Kind::CloseBracket,
        '{' => Kind::OpenBrace,
        '}' => Kind::CloseBrace,
        ',' => Kind::Comma,
        ':' => Kind::Colon,
        ';' => Kind::Semicolon,
        '^' => Kind::Caret,
        '?' => Kind::Question,
        '%' => Kind::Percent,
        '∞' => Kind::Infinity,
        '\'' | '’' | '‘' | '′' => Kind::Prime,
        '⊤' => Kind::Truth(true),
        '⊥' => Kind::Truth(false),
        '!' | '~' | '¬' => Kind::Prefix(Unary::Not),
        '□' | '◻' | '☐' => Kind::Prefix(Unary::Always),
        '◇' | '◊' | '⋄' | '♢' => Kind::Prefix(Unary::Eventually),
        '○' | '◯' => Kind::Prefix(Unary::Next),
        '&' | '∧' => Kind::Infix(Binary::And),
        '|' | '∨' => Kind::Infix(Binary::Or),
        '⊕' | '⊻' => Kind::Infix(Binary::Xor),
        '→' | '⇒' | '⟶' | '⟹' => Kind::Infix(Binary::Implies),
        '↔' | '⇔' | '⟷' | '⟺' => Kind::Infix(Binary::Iff),
        '=' => Kind::Relation(Relation::Eq),
        '≠' => Kind::Relation(Relation::Ne),
        '<' => Kind::Relation(Relation::Lt),
        '≤' | '⩽' => Kind::Relation(Relation::Le),
        '>' => Kind::Relation(Relation::Gt),
        '≥' | '⩾' => Kind::Relation(Relation::Ge),
        '+' => Kind::Arithmetic(Arithmetic::Add),
        '-' | '−' | '–' => Kind::Arithmetic(Arithmetic::Subtract),
        '*' | '×' | '·' | '⋅' => Kind::Arithmetic(Arithmetic::Multiply),
        '/' => Kind::Arithmetic(Arithmetic::Divide),
        _ => return None,
    })
}

/// The ASCII digit that a raised digit stands for.
pub(in crate::syntax) fn superscript_digit(character: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..='9').find(|pair| pair.0 == character).map(|pair| pair.1)
}

pub(in crate::syntax) fn starts_word(character: char) -> bool {
    character == '_' || unicode_ident::is_xid_start(character)
}

pub(in crate::syntax) fn continues_word(character: char) -> bool {
    match character {
        '₀'..='₉' => true,
        '·' | '\u{200c}' | '\u{200d}' => false,
        _ => unicode_ident::is_xid_continue(character),
    }
}

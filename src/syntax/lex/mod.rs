//! Text to tokens, one at a time. A lexer is a position, so a copy of it looks ahead.

mod glue;
mod quoting;
mod token;
mod words;

use super::decode::is_curly_quote;
use super::error::{Fault, Place, is_unprintable};

pub(super) use glue::{Glue, is_ambiguous, operator_letters, truth_of};
pub(crate) use quoting::quote;
pub(super) use quoting::unquote;
pub(super) use token::{
    Dialect, Kind, Token, continues_word, prefix_letter, starts_word, superscript_digit, word_kind,
};
pub(super) use words::{follows_operand, infix_word, precedes_operand, prefix_word};

#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub dialect: Dialect,
    /// The end of the last token.
    at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Lexer<'a> {
        Lexer { text, dialect, at: 0 }
    }

    pub fn next_token(&mut self) -> Result<Token, Fault> {
        let start = self.after_blanks()?;
        if start == self.text.len() {
            // An error about the end points just past the last token, not at a blank line.
            return Ok(Token { kind: Kind::End, place: Place::new(self.at, self.at) });
        }
        let (kind, length) = self.token_at(start)?;
        self.at = start + length;
        Ok(Token { kind, place: Place::new(start, self.at) })
    }

    /// The next token, without moving. A fault reads as the end: it is reported once reached.
    pub fn peek(mut self) -> Token {
        self.next_or_end()
    }

    pub fn next_or_end(&mut self) -> Token {
        self.next_token().unwrap_or(Token { kind: Kind::End, place: Place::new(self.at, self.at) })
    }

    /// The text of the next token, without moving.
    pub fn peek_text(self) -> &'a str {
        self.peek().place.of(self.text)
    }

    /// Whether a declaration may introduce the token: a name, or an operator of one letter.
    pub fn is_declarable(&self, token: Token) -> bool {
        matches!(token.kind, Kind::Word | Kind::Quoted)
            || matches!(token.place.of(self.text).as_bytes(), [b'A'..=b'Z'])
    }

    /// Whether a keyword just read opens a declaration, rather than being a name itself, as
    /// `real` is in `real U fake`.
    pub fn declaration_follows(mut self) -> bool {
        let name = self.next_or_end();
        match name.kind {
            Kind::Infix(_) => {
                use Kind::{Comma, End, Relation, Semicolon};
                let ends = matches!(self.peek().kind, Comma | Semicolon | End | Relation(_))
                    || self.range_follows();
                let in_model = self.dialect == Dialect::Model;
                name.place.of(self.text).starts_with(starts_word) && (ends || in_model)
            }
            Kind::Word | Kind::Quoted | Kind::Prefix(_) | Kind::Truth(_) | Kind::Number => true,
            _ => false,
        }
    }

    /// Whether what follows a name is `in a..b`, or is `[a..b]` and no operand after it.
    fn range_follows(mut self) -> bool {
        let opener = self.next_or_end();
        if opener.place.of(self.text) == "in" {
            return self.operand_follows(|_| false) || self.peek_text() == "-";
        } else if opener.kind != Kind::OpenBracket {
            return false;
        }
        while !matches!(self.next_or_end().kind, Kind::CloseBracket | Kind::Semicolon | Kind::End) {
        }
        matches!(self.peek().kind, Kind::Comma | Kind::Semicolon | Kind::OpenBracket)
            || (self.peek_text() == "in" && self.range_follows())
    }

    fn after_blanks(&self) -> Result<usize, Fault> {
        let mut at = self.at;
        loop {
            at += match &self.text.as_bytes()[at..] {
                [b' ' | b'\t'..=b'\r', ..] => 1,
                [b'#', ..] | [b'/', b'/', ..] => self.length_while(at, |next| next != '\n'),
                [b'/', b'*', ..] => match self.text[at + 2..].find("*/") {
                    Some(length) => length + 4,
                    None => {
                        let fault = Fault::new(Place::new(at, at + 2), "this comment never ends");
                        return Err(fault.help("close it with `*/`"));
                    }
                },
                [0x80..=0xff, ..] => match self.length_while(at, is_blank) {
                    0 => return Ok(at),
                    length => length,
                },
                _ => return Ok(at),
            };
        }
    }

    fn length_while(&self, start: usize, belongs: impl Fn(char) -> bool) -> usize {
        let rest = &self.text[start..];
        rest.find(|next| !belongs(next)).unwrap_or(rest.len())
    }

    fn token_at(&self, start: usize) -> Result<(Kind, usize), Fault> {
        let rest = &self.text[start..];
        let first = rest.chars().next().unwrap_or_default();
        if first == '"' || is_curly_quote(first) || (first, self.dialect) == ('{', Dialect::Black) {
            Ok((Kind::Quoted, quoting::length(self.text, start)?))
        } else if let Some(symbol) = token::ascii_symbol(rest.as_bytes()) {
            Ok(symbol)
        } else if starts_word(first) {
            let length = word_length(rest, self.dialect);
            Ok((word_kind(&rest[..length], self.dialect), length))
        } else if first == '.'
            && self.text[..start].ends_with(']')
            && rest[1..].starts_with(starts_word)
        {
            Ok((Kind::Field, 1 + word_length(&rest[1..], self.dialect)))
        } else if first.is_ascii_digit() {
            Ok((Kind::Number, self.number_length(start)?))
        } else if superscript_digit(first).is_some() {
            let length = self.length_while(start, |next| superscript_digit(next).is_some());
            Ok((Kind::Superscript, length))
        } else {
            let kind = token::symbol(first).ok_or_else(|| stray_character(first, start))?;
            Ok((kind, first.len_utf8()))
        }
    }

    fn number_length(&self, start: usize) -> Result<usize, Fault> {
        let is_digit = |at: usize| self.text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
        let is_one_of = |at: usize, marks: &[u8]| {
            self.text.as_bytes().get(at).is_some_and(|byte| marks.contains(byte))
        };
        let after_digits = |mut at: usize| {
            while is_digit(at) || (is_one_of(at, b"_") && is_digit(at + 1)) {
                at += 1;
            }
            at
        };
        let mut end = after_digits(start);
        if is_one_of(end, b".") && is_digit(end + 1) {
            end = after_digits(end + 1);
        }
        let exponent = end + 1 + usize::from(is_one_of(end + 1, b"+-"));
        if is_one_of(end, b"eE") && is_digit(exponent) {
            end = after_digits(exponent);
        }
        match self.length_while(end, continues_word) {
            0 => Ok(end - start),
            glued => {
                Err(Fault::new(Place::new(start, end + glued), "this is not a number or a name")
                    .help("write numbers like `1000` or `0.25`, and products like `2 * x`"))
            }
        }
    }
}

/// The length of the word at the start of `text`. A dot inside it is followed by more of it.
pub(super) fn word_length(text: &str, dialect: Dialect) -> usize {
    let mut length = 0;
    loop {
        length += text[length..].find(|next| !continues_word(next)).unwrap_or(text.len() - length);
        match text[length..].strip_prefix('.') {
            Some(rest) if dialect != Dialect::Black && rest.starts_with(continues_word) => {
                length += 1
            }
            _ => return length,
        }
    }
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

fn stray_character(character: char, at: usize) -> Fault {
    let shown = match is_unprintable(character) {
        true => format!("U+{:04X}", u32::from(character)),
        false => format!("`{character}`"),
    };
    let help = match character {
        '.' => "write decimals like `0.5`, and ranges like `1..5`",
        '∀' | '∃' => "write `forall i in 1..3: …` or `exists i in 1..3: …`",
        _ => "remove it, or put the name that contains it in double quotes",
    };
    let place = Place::new(at, at + character.len_utf8());
    Fault::new(place, format!("unexpected character {shown}")).help(help)
}

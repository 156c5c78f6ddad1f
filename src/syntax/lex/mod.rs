//! Text to tokens, one at a time. A lexer is a position, so a copy of it looks ahead.

mod glue;
mod quoting;
mod token;

use super::decode::is_curly_quote;
use super::error::{Fault, Place, is_unprintable};

pub(super) use glue::{Glue, is_ambiguous, operator_letters, truth_of};
pub(super) use quoting::{quote, unquote};
pub(super) use token::{
    Dialect, Kind, Token, continues_word, prefix_letter, starts_word, superscript_digit, word_kind,
};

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
                let ends = matches!(self.peek().kind, Comma | Semicolon | End | Relation(_));
                let in_model = self.dialect == Dialect::Model;
                name.place.of(self.text).starts_with(starts_word) && (ends || in_model)
            }
            Kind::Word | Kind::Quoted | Kind::Prefix(_) | Kind::Truth(_) | Kind::Number => true,
            _ => false,
        }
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
            let length = self.length_while(start, continues_word);
            Ok((word_kind(&rest[..length], self.dialect), length))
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
        let digits = |from| self.length_while(from, |next| next.is_ascii_digit());
        let mut end = start + digits(start);
        if self.text[end..].starts_with('.') && digits(end + 1) > 0 {
            end += 1 + digits(end + 1);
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

fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

fn stray_character(character: char, at: usize) -> Fault {
    let shown = match is_unprintable(character) {
        true => format!("U+{:04X}", u32::from(character)),
        false => format!("`{character}`"),
    };
    let help = match character {
        '.' => "write decimals like `0.5`, and put a name with a dot in double quotes",
        '%' => "there is no remainder operator; write `x = 2 * q + 1` with a fresh variable `q`",
        '∀' | '∃' => "quantifiers are not supported",
        _ => "remove it, or put the name that contains it in double quotes",
    };
    let place = Place::new(at, at + character.len_utf8());
    Fault::new(place, format!("unexpected character {shown}")).help(help)
}

//! The tokens of s-expressions, in Lisp and in SMT-LIB. Lisp's reader macros that compute
//! something are refused here.

use crate::syntax::error::{Fault, Place, is_unprintable, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lexeme {
    Open,
    Close,
    /// `'`, or a backquote, which means the same before a symbol.
    Quote,
    /// A symbol, a keyword or a number.
    Atom,
    Text,
    End,
}

pub(super) struct Reader<'a> {
    pub text: &'a str,
    at: usize,
    /// SMT-LIB has `|quoted symbols|`, and no quotes, block comments or backslash escapes.
    is_lisp: bool,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Reader<'a> {
        Reader { text, at: 0, is_lisp: true }
    }

    /// Reads SMT-LIB from the offset `at` on.
    pub fn smtlib(text: &'a str, at: usize) -> Reader<'a> {
        Reader { text, at, is_lisp: false }
    }

    pub fn next_token(&mut self) -> Result<(Lexeme, Place), Fault> {
        let last_end = self.at;
        self.skip_blanks()?;
        let (start, rest) = (self.at, &self.text[self.at..]);
        let (lexeme, length) = match rest.chars().next() {
            None => return Ok((Lexeme::End, Place::new(last_end, last_end))),
            Some('(') => (Lexeme::Open, 1),
            Some(')') => (Lexeme::Close, 1),
            Some('"') => (Lexeme::Text, self.string_length()?),
            Some(_) if !self.is_lisp => (Lexeme::Atom, self.symbol_length()?),
            Some(quote @ ('\'' | '`' | '‘' | '’')) => (Lexeme::Quote, quote.len_utf8()),
            Some(_) => (Lexeme::Atom, self.atom_length()?),
        };
        self.at += length;
        Ok((lexeme, Place::new(start, self.at)))
    }

    fn skip_blanks(&mut self) -> Result<(), Fault> {
        loop {
            let rest = self.text[self.at..].trim_start();
            self.at = self.text.len() - rest.len();
            if rest.starts_with(';') {
                self.at += rest.find('\n').unwrap_or(rest.len());
            } else if self.is_lisp && rest.starts_with("#|") {
                self.at += self.comment_length()?;
            } else {
                return Ok(());
            }
        }
    }

    fn comment_length(&self) -> Result<usize, Fault> {
        let (mut depth, mut end) = (1usize, self.at + 2);
        while depth > 0 {
            match self.text.as_bytes()[end..] {
                [b'#', b'|', ..] => (depth, end) = (depth + 1, end + 2),
                [b'|', b'#', ..] => (depth, end) = (depth - 1, end + 2),
                [_, ..] => end += 1,
                [] => {
                    let place = Place::new(self.at, self.at + 2);
                    return Err(
                        Fault::new(place, "this comment never ends").help("close it with `|#`")
                    );
                }
            }
        }
        Ok(end - self.at)
    }

    fn string_length(&self) -> Result<usize, Fault> {
        let mut bytes = self.text[self.at..].bytes().enumerate().skip(1);
        while let Some((at, byte)) = bytes.next() {
            match byte {
                b'"' => return Ok(at + 1),
                b'\\' if self.is_lisp => drop(bytes.next()),
                _ => {}
            }
        }
        Err(Fault::new(Place::new(self.at, self.at + 1), "this string is never closed"))
    }

    fn symbol_length(&self) -> Result<usize, Fault> {
        let rest = &self.text[self.at..];
        let Some(inside) = rest.strip_prefix('|') else {
            let ends =
                |next: char| next.is_whitespace() || matches!(next, '(' | ')' | ';' | '"' | '|');
            return Ok(rest.find(ends).unwrap_or(rest.len()));
        };
        let unclosed = || Fault::new(Place::new(self.at, self.at + 1), "this `|` is never closed");
        inside.find('|').map(|length| length + 2).ok_or_else(unclosed)
    }

    fn atom_length(&self) -> Result<usize, Fault> {
        let rest = &self.text[self.at..];
        let ends =
            |next: char| next.is_whitespace() || matches!(next, '(' | ')' | ';' | '"' | '\'' | '`');
        let atom = &rest[..rest.find(ends).unwrap_or(rest.len())];
        let is_special = |next| matches!(next, '|' | '\\' | ',') || is_unprintable(next);
        if atom != "||" && (atom.starts_with('#') || atom.contains(is_special)) {
            let place = Place::new(self.at, self.at + atom.len());
            return Err(Fault::new(
                place,
                format!("the Lisp notation {} is unsupported", quoted(atom)),
            ));
        }
        Ok(atom.len())
    }
}

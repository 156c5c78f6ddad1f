//! Tokens to formulas and models, in the native notation and in BLACK's.

mod bounds;
mod declarations;
mod expression;
mod families;
mod foreign;
mod guards;
mod model;
mod operand;
mod operators;
mod proof;
mod stack;
mod statements;
mod survey;

use std::borrow::Cow;

use super::build::Builder;
use super::error::{Fault, Place};
use super::lex::{Dialect, Glue, Kind, Lexer, Token, unquote};

pub(crate) use proof::ProofLine;
pub(super) use proof::proof_lines;
pub(super) use survey::is_keyword;

pub(super) struct Parser<'a, 'b> {
    /// Stands just after `token`.
    lexer: Lexer<'a>,
    token: Token,
    previous: Token,
    glue: Glue<'a>,
    builder: &'b mut Builder,
    /// How many expressions are being read around the present one. They may hold terms.
    depth: usize,
}

impl<'a, 'b> Parser<'a, 'b> {
    pub fn new(text: &'a str, dialect: Dialect, builder: &'b mut Builder) -> Result<Self, Fault> {
        let mut lexer = Lexer::new(text, dialect);
        builder.is_black = dialect == Dialect::Black;
        let glue = match dialect {
            Dialect::Black => Glue::default(),
            Dialect::Native | Dialect::Model => survey::survey(lexer, builder),
        };
        let token = lexer.next_token()?;
        Ok(Parser { lexer, token, previous: token, glue, builder, depth: 0 })
    }

    fn is_black(&self) -> bool {
        self.lexer.dialect == Dialect::Black
    }

    fn text(&self) -> &'a str {
        self.token.place.of(self.lexer.text)
    }

    /// Moves on, and gives the place of the token left behind.
    fn advance(&mut self) -> Result<Place, Fault> {
        self.previous = std::mem::replace(&mut self.token, self.lexer.next_token()?);
        Ok(self.previous.place)
    }

    fn accept(&mut self, kind: Kind) -> Result<bool, Fault> {
        let is_there = self.token.kind == kind;
        if is_there {
            self.advance()?;
        }
        Ok(is_there)
    }

    fn is_word(&self, word: &str) -> bool {
        self.token.kind == Kind::Word && self.text() == word
    }

    fn expect_word(&mut self, word: &str) -> Result<Place, Fault> {
        if self.is_word(word) { self.advance() } else { Err(self.expected(&format!("`{word}`"))) }
    }

    fn expect(&mut self, kind: Kind, wanted: &str) -> Result<Place, Fault> {
        if self.token.kind == kind { self.advance() } else { Err(self.expected(wanted)) }
    }

    fn expected(&self, wanted: &str) -> Fault {
        Fault::expected(wanted, self.token.place, self.lexer.text)
    }

    /// A name where no formula can stand, so that an operator's letter may be one.
    fn name(&mut self, wanted: &str) -> Result<(Cow<'a, str>, Place), Fault> {
        if self.lexer.is_declarable(self.token) {
            return Ok((name_of(self.token, self.lexer.text), self.advance()?));
        }
        let fault = self.expected(wanted);
        Err(match self.text().starts_with(char::is_alphanumeric) {
            true => fault.help("put it in double quotes to use it as a name"),
            false => fault,
        })
    }
}

fn name_of(token: Token, text: &str) -> Cow<'_, str> {
    match token.kind {
        Kind::Quoted => unquote(token.place.of(text)),
        _ => Cow::Borrowed(token.place.of(text)),
    }
}

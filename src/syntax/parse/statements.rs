//! Formula files: statements and declarations, or the one formula of BLACK's notation.

use super::Parser;
use crate::logic::Statement;
use crate::syntax::error::{Fault, Lines};
use crate::syntax::lex::Kind;

impl Parser<'_, '_> {
    pub fn file(&mut self) -> Result<Vec<Statement>, Fault> {
        let (mut statements, mut lines) = (Vec::new(), Lines::default());
        while self.token.kind != Kind::End {
            if !self.accept(Kind::Semicolon)? && !self.declaration()? {
                statements.push(self.statement(&mut lines)?);
            }
        }
        self.builder.note_lone_names();
        if statements.is_empty() { Err(self.no_formula()) } else { Ok(statements) }
    }

    pub fn black_file(&mut self) -> Result<Vec<Statement>, Fault> {
        if self.token.kind == Kind::End {
            return Err(self.no_formula());
        }
        let line = Some(Lines::default().line_of(self.lexer.text, self.token.place));
        let formula = self.formula()?;
        self.accept(Kind::Semicolon)?;
        if self.token.kind != Kind::End {
            let help =
                "a file in BLACK's notation holds one formula; `--syntax native` has statements";
            return Err(self.expected("the end of the input").help(help));
        }
        Ok(vec![Statement { name: None, line, formula }])
    }

    fn no_formula(&self) -> Fault {
        Fault::new(self.token.place, "the input has no formula")
            .help("write one, such as `G (request -> F grant)`")
    }

    fn statement(&mut self, lines: &mut Lines) -> Result<Statement, Fault> {
        let line = Some(lines.line_of(self.lexer.text, self.token.place));
        let mut name = None;
        if self.lexer.peek().kind == Kind::Colon {
            name = Some(self.name("the statement's name")?.0.into_owned());
            self.advance()?;
        }
        let formula = self.formula()?;
        self.end_statement()?;
        Ok(Statement { name, line, formula })
    }

    pub(super) fn end_statement(&mut self) -> Result<(), Fault> {
        if self.token.kind != Kind::End {
            self.expect(Kind::Semicolon, "`;`")?;
        }
        Ok(())
    }
}

//! `int`, `real`, `bool` and `enum`, and the definitions `const` and `let`.

use super::Parser;
use super::survey::declared_by;
use crate::logic::Relation;
use crate::syntax::build::{Confinement, Operand, Sort};
use crate::syntax::error::{Fault, quoted};
use crate::syntax::lex::Kind;

impl Parser<'_, '_> {
    /// Reads a declaration or a definition, if one starts here.
    pub(super) fn declaration(&mut self) -> Result<bool, Fault> {
        match declared_by(self.text()).filter(|&sort| self.lexer.declares(sort)) {
            None => return Ok(false),
            Some(Sort::Abbreviation) => self.definitions()?,
            Some(sort) => self.names(sort)?,
        }
        self.end_statement().map(|()| true)
    }

    fn definitions(&mut self) -> Result<(), Fault> {
        let keyword = self.text();
        loop {
            self.advance()?;
            let (text, place) = self.name("a name to declare")?;
            let name = self.builder.declare(&text, Sort::Abbreviation, place)?;
            self.expect(Kind::Relation(Relation::Eq), "`=` and a definition")?;
            self.builder.temporal = None;
            let definition = self.expression()?;
            if keyword == "const" {
                let help = "`const` names a number; `let` names any term or formula";
                self.builder.as_constant(definition).map_err(|fault| fault.help(help))?;
            }
            self.builder.define(name, definition.value)?;
            if self.token.kind != Kind::Comma {
                return Ok(());
            }
        }
    }

    /// A range applies to the names since the range before it.
    fn names(&mut self, sort: Sort) -> Result<(), Fault> {
        let mut confinement = Confinement::default();
        self.advance()?;
        if sort == Sort::Enumeration {
            confinement.values = self.values()?;
        }
        let mut names = Vec::new();
        loop {
            names.push((self.name("a name to declare")?, self.dimensions()?));
            confinement.range = match sort {
                Sort::Variable(domain) if self.is_word("in") => {
                    self.advance()?;
                    let range = self.range()?;
                    Some(self.builder.extent(range, domain)?)
                }
                _ => None,
            };
            if confinement.range.is_some() || self.token.kind != Kind::Comma {
                for ((text, place), dimensions) in names.drain(..) {
                    self.builder.declare_family((&text, place), &dimensions, sort, &confinement)?;
                }
            }
            if self.token.kind == Kind::Relation(Relation::Eq) {
                let help =
                    "a declaration gives no value; state it separately, as in `int x; x = 0;`";
                return Err(self.expected("`,` or `;`").help(help));
            } else if !self.accept(Kind::Comma)? {
                return Ok(());
            }
        }
    }

    fn values(&mut self) -> Result<Vec<String>, Fault> {
        let (mut values, mut seen) = (Vec::new(), hashbrown::HashSet::new());
        while values.is_empty() || self.token.kind == Kind::Comma {
            self.advance()?;
            let (text, place) = self.name("the name of a value")?;
            if !seen.insert(text.clone()) {
                return Err(Fault::new(place, format!("{} is listed twice", quoted(&text))));
            }
            self.builder.declare_value(&text, place)?;
            values.push(text.into_owned());
        }
        self.expect(Kind::CloseBrace, "`,` or `}`").map(|_| values)
    }

    /// Reads `[1..3][0..1]` or `[1..3, 0..1]`, if there is such.
    fn dimensions(&mut self) -> Result<Vec<[Operand; 2]>, Fault> {
        let mut dimensions = Vec::new();
        while self.accept(Kind::OpenBracket)? {
            dimensions.push(self.range()?);
            while self.accept(Kind::Comma)? {
                dimensions.push(self.range()?);
            }
            self.expect(Kind::CloseBracket, "`]`")?;
        }
        Ok(dimensions)
    }
}

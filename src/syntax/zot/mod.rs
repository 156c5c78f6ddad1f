//! The declarative part of the input of the Zot checker (github.com/fm-polimi/zot).
//!
//! Nothing is executed and nothing is skipped: a form is either understood or refused by name.
//! Lisp ignores letter case, so names come out in lower case.

mod clocks;
mod closing;
mod expression;
mod forms;
mod meaning;
mod operators;
mod options;
mod plugins;
mod reader;
mod spelling;
mod statements;

use hashbrown::HashMap;

use super::build::{Builder, Value};
use super::error::{Fault, Lines, Place, quoted};
use plugins::Plugin;
use reader::{Lexeme, Reader};
use spelling::{SpellingId, Spellings};
use statements::Origins;

pub(super) struct ZotParser<'a, 'b> {
    /// Stands just after `lexeme`.
    reader: Reader<'a>,
    lexeme: Lexeme,
    place: Place,
    builder: &'b mut Builder,
    /// Lisp's variables, whose names are apart from those of propositions and Zot's variables.
    definitions: HashMap<String, (Value, Option<SpellingId>)>,
    spellings: Spellings,
    plugin: &'static Plugin,
    origins: Origins,
    lines: Lines,
}

impl<'a, 'b> ZotParser<'a, 'b> {
    pub fn new(text: &'a str, builder: &'b mut Builder) -> Result<Self, Fault> {
        let mut reader = Reader::new(text);
        let (lexeme, place) = reader.next_token()?;
        let (definitions, spellings, origins, lines) = Default::default();
        let plugin = Plugin::of_file(text);
        Ok(ZotParser {
            reader,
            lexeme,
            place,
            builder,
            definitions,
            spellings,
            plugin,
            origins,
            lines,
        })
    }

    /// Moves on, and gives the place of the token left behind.
    fn advance(&mut self) -> Result<Place, Fault> {
        let left = self.place;
        (self.lexeme, self.place) = self.reader.next_token()?;
        Ok(left)
    }

    fn accept_quote(&mut self) -> Result<bool, Fault> {
        if self.lexeme == Lexeme::Quote { self.advance().map(|_| true) } else { Ok(false) }
    }

    fn symbol(&mut self, wanted: &str) -> Result<(String, Place), Fault> {
        if self.lexeme != Lexeme::Atom {
            return Err(self.expected(wanted));
        }
        Ok((self.place.of(self.reader.text).to_lowercase(), self.advance()?))
    }

    /// Ends the form that `head` opens.
    fn close(&mut self, head: Place) -> Result<Place, Fault> {
        match self.lexeme {
            Lexeme::Close => self.advance(),
            Lexeme::End => Err(never_closed(head)),
            _ => Err(self.expected("`)`")),
        }
    }

    fn expected(&self, wanted: &str) -> Fault {
        Fault::expected(wanted, self.place, self.reader.text)
    }
}

fn never_closed(head: Place) -> Fault {
    Fault::new(head, "this form is never closed").help("add the missing `)`")
}

/// Where a model that needs Lisp can go.
const USE_THE_PLUGIN: &str = "Lisp is not run here; to check a model that is a program, run it in \
                              Zot with the `cltlb` plugin, from `bindings/zot`";

fn unsupported(name: &str, place: Place) -> Fault {
    Fault::new(place, format!("{} is unsupported here", quoted(name))).help(match name {
        "define-var" => "use `define-tvar`, and state that the variable keeps its value",
        "[%]" => "write the formula in the native syntax, which has `mod`",
        _ => USE_THE_PLUGIN,
    })
}

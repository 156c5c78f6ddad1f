//! Advice on words from other notations, which are names here and so leave an operator missing.

use super::Parser;
use crate::syntax::error::{Fault, quoted};
use crate::syntax::lex::{Dialect, Token};

impl Parser<'_, '_> {
    /// The fault, if such a word is to blame. Across a line break a missing `;` is likelier.
    pub(super) fn foreign_word(&self, is_on_new_line: bool) -> Option<Fault> {
        if is_on_new_line {
            return None;
        }
        let blame = |token: Token, advice: fn(&str) -> Option<&'static str>| {
            let word = token.place.of(self.lexer.text);
            let message = || format!("{} is not an operator", quoted(word));
            advice(word).map(|help| Fault::new(token.place, message()).help(help))
        };
        let of_model =
            || blame(self.previous, model).filter(|_| self.lexer.dialect != Dialect::Model);
        blame(self.token, infix).or_else(|| blame(self.previous, prefix)).or_else(of_model)
    }
}

fn prefix(word: &str) -> Option<&'static str> {
    if let [b'A' | b'E', b'X' | b'F' | b'G'] = word.as_bytes() {
        return Some(
            "there are no path quantifiers; `check --exists` asks about some run of a model",
        );
    }
    Some(match word.to_ascii_lowercase().as_str() {
        "always" | "globally" => "write `G`",
        "eventually" | "finally" => "write `F`",
        "never" => "write `G !`",
        "next" => "write `X`",
        "previously" | "yesterday" => "write `Y`",
        "once" => "write `O`",
        "historically" => "write `H`",
        "if" => "write `condition -> consequence`",
        _ => return None,
    })
}

fn infix(word: &str) -> Option<&'static str> {
    Some(match word.to_ascii_lowercase().as_str() {
        "until" => "write `U`",
        "unless" => "write `W`",
        "release" | "releases" => "write `R`",
        "since" => "write `S`",
        _ => return None,
    })
}

fn model(word: &str) -> Option<&'static str> {
    matches!(word, "state" | "initial")
        .then_some("if this is a model, give its file the extension `.kripke`")
}

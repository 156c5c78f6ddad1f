//! Notes and advice on text that belongs to other notations, or means something else in them.

use super::Parser;
use super::operators::{Level, Operator, Waiting};
use crate::logic::{Binary, Relation};
use crate::syntax::build::{Arithmetic, Operand};
use crate::syntax::error::{Fault, Place, quoted};
use crate::syntax::lex::{Dialect, Kind, Token};

impl Parser<'_, '_> {
    /// `waiting` takes `last` as its operand, before an operator of level `next`.
    pub(super) fn note_foreign_reduction(&mut self, waiting: &Waiting, last: Operand, next: Level) {
        let note = match waiting.operator {
            _ if !self.is_black() || next != Level::Sum => return,
            Operator::Negate => {
                "this minus applies to the first summand; BLACK would negate the whole sum"
            }
            Operator::Arithmetic(_, Arithmetic::Subtract) if self.builder.is_product(last) => {
                "this minus applies to the product alone; BLACK would subtract the rest of the sum too"
            }
            _ => return,
        };
        self.builder.note(waiting.place, note);
    }

    /// The present token is `operator`, and it takes its left operand from `before`.
    pub(super) fn note_foreign_grouping(&mut self, operator: Binary, before: Option<&Waiting>) {
        let Some(Waiting { operator: Operator::Infix(_, earlier), level, .. }) = before else {
            return;
        };
        let note = match (earlier, operator) {
            _ if self.is_black() => return,
            (Binary::Iff, Binary::Implies) => {
                "`a <-> b -> c` is read as `a <-> (b -> c)`, but as `(a <-> b) -> c` in SMV"
            }
            (Binary::Xor, Binary::Or) => {
                "`a xor b | c` is read as `a xor (b | c)`, but as `(a xor b) | c` in SMV and Spot"
            }
            _ if *level == Level::Temporal && Level::of_infix(operator, false) == *level => {
                "`a U b U c` and its like are read as `a U (b U c)`, but as `(a U b) U c` in SMV and BLACK"
            }
            _ => return,
        };
        self.builder.note(self.token.place, format!("{note}; parentheses settle it"));
    }

    /// The present token is a comparison.
    pub(super) fn note_foreign_comparison(&mut self) {
        let rest = &self.lexer.text[self.token.place.end()..];
        if self.is_black()
            && self.token.kind == Kind::Relation(Relation::Lt)
            && rest.starts_with('-')
        {
            self.builder
                .note(self.token.place, "`<-` is read as `<` and a minus; BLACK would read `<=`");
        }
    }

    /// The present token is a minus before an operand.
    pub(super) fn note_foreign_comment(&mut self) {
        if self.previous.place.end() == self.token.place.start()
            && self.previous.kind == self.token.kind
        {
            let note = "`--` is read as two signs; a comment starts with `#` or `//`, and `- -` gets no note";
            self.builder.note(self.previous.place.to(self.token.place), note);
        }
    }

    pub(super) fn missing_operator(&self) -> Fault {
        let before = self.previous.place.of(self.lexer.text);
        let between = &self.lexer.text[self.previous.place.end()..self.token.place.start()];
        let follows_name = matches!(self.previous.kind, Kind::Word | Kind::Quoted);
        if self.is_black() && self.text() == "div" {
            return Fault::new(self.token.place, "integer division (`div`) is unsupported")
                .help("`/` divides exactly by a constant");
        }
        if follows_name && matches!(before, "forall" | "exists") {
            return quantifier(self.previous.place, self.is_black());
        }
        if self.is_black() && matches!(before, "to_int" | "equal" | "distinct") {
            return Fault::new(self.previous.place, format!("`{before}` is unsupported"));
        }
        if let Some(fault) = self.foreign_word(between.contains('\n')) {
            return fault;
        }
        if follows_name && self.token.kind == Kind::Open && !between.contains('\n') {
            let message = format!(
                "uninterpreted functions and relations such as {} are unsupported",
                quoted(before)
            );
            return Fault::new(self.previous.place, message)
                .help("use a variable or a proposition, or put an operator before the `(`");
        }
        self.expected("an operator").help(match self.token.kind {
            Kind::Caret | Kind::Superscript => {
                "only `X` and `Y` take a power; terms must be linear"
            }
            Kind::OpenBracket => {
                "an index follows the name of an array, and bounds follow `F G O H U R S T X Y`"
            }
            Kind::Colon => "a statement's name comes first, after the `;` of the one before",
            _ if self.lexer.text[..self.token.place.start()]
                .rsplit('\n')
                .next()
                .is_some_and(|line| line.contains("--")) =>
            {
                "`--` starts no comment here; write `#` or `//`"
            }
            _ if between.contains('\n') && !self.is_black() => {
                "end the statement before this with `;`"
            }
            _ => "join the two parts with an operator such as `&`",
        })
    }

    /// The fault, if such a word is to blame. Across a line break a missing `;` is likelier.
    fn foreign_word(&self, is_on_new_line: bool) -> Option<Fault> {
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

pub(super) fn quantifier(place: Place, is_black: bool) -> Fault {
    if is_black {
        return Fault::new(place, "quantifiers are unsupported")
            .help("write out the instances that are needed");
    }
    Fault::new(place, "quantifiers over all values are unsupported")
        .help("give a constant range, as in `forall i in 1..3: x > i`")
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
        "if" => "write `if c then a else b`, or `c -> a`",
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

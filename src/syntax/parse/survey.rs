//! A first pass over the tokens, for what parsing must know in advance: which names are declared
//! anywhere in the file, and which are used. It reports nothing; faults are left to the parser.

use super::name_of;
use crate::logic::Domain;
use crate::syntax::build::{Builder, Shift, Sort};
use crate::syntax::lex::{
    self, Dialect, Glue, Kind, Lexer, Token, follows_operand, operator_letters, precedes_operand,
};

/// What a word declares at the start of a statement. Anywhere else it is a name.
pub(super) fn declared_by(word: &str) -> Option<Sort> {
    match word {
        "int" => Some(Sort::Variable(Domain::Int)),
        "real" => Some(Sort::Variable(Domain::Real)),
        "bool" => Some(Sort::Proposition),
        "enum" => Some(Sort::Enumeration),
        "const" | "let" => Some(Sort::Abbreviation),
        _ => None,
    }
}

/// The shift that a word stands for before `(`. Anywhere else it is a name.
pub(super) fn shift_function(word: &str) -> Option<(Shift, i32)> {
    match word {
        "next" => Some((Shift::Strong, 1)),
        "prev" => Some((Shift::Strong, -1)),
        "wnext" => Some((Shift::Weak, 1)),
        "wprev" => Some((Shift::Weak, -1)),
        _ => None,
    }
}

/// Whether a word that is not reserved has a meaning of its own in some places.
pub(in crate::syntax) fn is_keyword(word: &str) -> bool {
    declared_by(word).is_some()
        || shift_function(word).is_some()
        || follows_operand(word)
        || lex::prefix_word(word).is_some()
        || word == "if"
}

impl Lexer<'_> {
    /// Whether the keyword of `sort`, just read, opens a declaration and is no name.
    pub(super) fn declares(mut self, sort: Sort) -> bool {
        if sort != Sort::Enumeration {
            return self.declaration_follows();
        }
        self.next_or_end().kind == Kind::OpenBrace
    }
}

pub(super) fn survey<'a>(lexer: Lexer<'a>, builder: &mut Builder) -> Glue<'a> {
    let mut glue = Glue::default();
    Survey { lexer, builder }.run(|token| {
        if token.kind == Kind::Word {
            glue.doubt(token.place.of(lexer.text), token.place);
        }
    });
    if glue.wants_names() {
        let confirm = |token| glue.confirm(&name_of(token, lexer.text), token.kind == Kind::Quoted);
        Survey { lexer, builder }.run(confirm);
    }
    let notes = glue.settle(|word| builder.scope.is_declared(word));
    for (place, note) in notes {
        builder.note(place, note);
    }
    glue
}

struct Survey<'a, 'b> {
    lexer: Lexer<'a>,
    builder: &'b mut Builder,
}

impl Survey<'_, '_> {
    /// Announces the declared names, and gives `used` each word or quoted name in a formula.
    fn run(&mut self, mut used: impl FnMut(Token)) {
        let in_model = self.lexer.dialect == Dialect::Model;
        let (mut may_start, mut in_formula) = (true, false);
        // A `const` or `let` goes on after a comma, unless that lies between brackets of some kind.
        let (mut defining, mut brackets, mut braces, mut is_after_operand) =
            (false, 0_usize, 0_usize, false);
        loop {
            let token = self.lexer.next_or_end();
            let was_after_operand =
                std::mem::replace(&mut is_after_operand, token.kind.ends_operand());
            let word = token.place.of(self.lexer.text);
            let is_start = std::mem::take(&mut may_start) || (in_model && !in_formula && !defining);
            match token.kind {
                Kind::End => return,
                Kind::Semicolon => (may_start, defining, brackets) = (!in_formula, false, 0),
                Kind::OpenBrace | Kind::CloseBrace => {
                    braces = if token.kind == Kind::OpenBrace {
                        braces + 1
                    } else {
                        braces.saturating_sub(1)
                    };
                    in_formula = braces > 0;
                }
                Kind::OpenBracket | Kind::Open => brackets += 1,
                Kind::CloseBracket | Kind::Close => brackets = brackets.saturating_sub(1),
                Kind::Comma if defining && brackets + braces == 0 => {
                    self.announce(Sort::Abbreviation)
                }
                Kind::Word | Kind::Quoted if is_start && self.lexer.peek().kind == Kind::Colon => {}
                Kind::Word if is_start && self.opens_declaration(word) => match declared_by(word) {
                    Some(Sort::Abbreviation) => {
                        defining = true;
                        self.announce(Sort::Abbreviation);
                    }
                    Some(sort) => self.announce_declaration(sort),
                    None => self.announce_state(),
                },
                Kind::Word if was_after_operand && !is_start && follows_operand(word) => {
                    is_after_operand = false
                }
                Kind::Word
                    if (operator_letters(word) == word.len() || precedes_operand(word))
                        && self.lexer.has_operand(|_| false) =>
                {
                    is_after_operand = false
                }
                Kind::Word | Kind::Quoted => used(token),
                _ => {}
            }
        }
    }

    fn opens_declaration(&self, word: &str) -> bool {
        let is_state = word == "state" && self.lexer.dialect == Dialect::Model;
        (is_state && self.lexer.declaration_follows())
            || declared_by(word).is_some_and(|sort| self.lexer.declares(sort))
    }

    fn announce(&mut self, sort: Sort) {
        let token = self.lexer.peek();
        if self.lexer.is_declarable(token) {
            self.lexer.next_or_end();
            self.builder.scope.announce(&name_of(token, self.lexer.text), sort);
            if !matches!(token.kind, Kind::Word | Kind::Quoted) {
                self.builder.scope.declare_letter(token.place.of(self.lexer.text));
            }
        }
    }

    fn announce_declaration(&mut self, sort: Sort) {
        if sort == Sort::Enumeration && self.skip(Kind::OpenBrace) {
            self.announce_list(Sort::Value);
            self.skip(Kind::CloseBrace);
        }
        loop {
            let mut ahead = self.lexer;
            ahead.next_or_end();
            self.announce(if ahead.peek().kind == Kind::OpenBracket { Sort::Array } else { sort });
            let mut brackets = 0_usize;
            loop {
                match self.lexer.peek().kind {
                    Kind::End | Kind::Semicolon => return,
                    Kind::Comma if brackets == 0 => break,
                    Kind::OpenBracket | Kind::Open => brackets += 1,
                    Kind::CloseBracket | Kind::Close => brackets = brackets.saturating_sub(1),
                    _ => {}
                }
                self.lexer.next_or_end();
            }
            self.lexer.next_or_end();
        }
    }

    fn announce_list(&mut self, sort: Sort) {
        self.announce(sort);
        while self.skip(Kind::Comma) {
            self.announce(sort);
        }
    }

    fn announce_state(&mut self) {
        self.announce_list(Sort::Proposition);
        if self.skip(Kind::OpenBracket) {
            while self.lexer.is_declarable(self.lexer.peek()) {
                self.announce_list(Sort::Proposition);
            }
        }
    }

    fn skip(&mut self, kind: Kind) -> bool {
        self.lexer.peek().kind == kind && self.lexer.next_or_end().kind == kind
    }
}

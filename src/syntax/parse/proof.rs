//! The steps of a proof: a word, perhaps a number in brackets, and formulas. Only `let` and `const`
//! may declare, since a sort or a range would be an assumption.

use super::Parser;
use crate::logic::{FormulaId, Symbols, Term};
use crate::syntax::build::{Builder, Sort};
use crate::syntax::error::{Fault, Lines, Place};
use crate::syntax::lex::{Dialect, Kind};

pub(crate) struct ProofLine {
    pub word: String,
    pub line: usize,
    pub number: Option<usize>,
    /// The first operand of a `ranking`.
    pub term: Option<Term>,
    pub formulas: Vec<FormulaId>,
}

/// Names have the sorts that they have in `symbols`, with enumerations as plain integers.
pub(in crate::syntax) fn proof_lines(
    text: &str,
    symbols: &Symbols,
    builder: &mut Builder,
) -> Result<Vec<ProofLine>, Fault> {
    let props = symbols.props().map(|prop| (symbols.prop_name(prop), Sort::Proposition));
    for (name, sort) in props.chain(
        symbols.vars().map(|var| (symbols.var_name(var), Sort::Variable(symbols.domain(var)))),
    ) {
        builder.declare(name, sort, Place::default())?;
    }
    let (mut parser, mut lines, mut steps) =
        (Parser::new(text, Dialect::Native, builder)?, Lines::default(), Vec::new());
    while parser.token.kind != Kind::End {
        if !(matches!(parser.text(), "let" | "const") && parser.declaration()?) {
            steps.push(parser.proof_line(&mut lines)?);
        }
    }
    Ok(steps)
}

impl Parser<'_, '_> {
    fn proof_line(&mut self, lines: &mut Lines) -> Result<ProofLine, Fault> {
        let (word, start) =
            (self.text().to_owned(), self.expect(Kind::Word, "a step such as `lemma`")?);
        let mut step = ProofLine {
            line: lines.line_of(self.lexer.text, start),
            word,
            number: None,
            term: None,
            formulas: Vec::new(),
        };
        if self.accept(Kind::OpenBracket)? {
            step.number =
                Some(self.text().parse().map_err(|_| self.expected("a number of instants"))?);
            self.advance()?;
            self.expect(Kind::CloseBracket, "`]`")?;
        }
        if step.word == "ranking" {
            let operand = self.expression()?;
            let term = self.builder.quantity(operand)?.term;
            if !self.builder.formulas.symbols.is_of_one_instant(&term) {
                return Err(Fault::new(
                    operand.place,
                    "the conditions in a ranking cannot have temporal operators",
                ));
            }
            step.term = Some(term);
            self.expect(Kind::Comma, "`,`")?;
        }
        while !self.accept(Kind::Semicolon)? {
            if !step.formulas.is_empty() {
                self.expect(Kind::Comma, "`,` or `;`")?;
            }
            step.formulas.push(self.formula()?);
        }
        if self.builder.formulas.has_windows() {
            return Err(Fault::new(
                start,
                "a proof cannot have bounded operators with large bounds",
            ));
        }
        Ok(step)
    }
}

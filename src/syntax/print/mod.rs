//! Formulas to native text that parses to the same formulas again.
//!
//! Different binary operators never meet without parentheses, so the text needs no table of
//! precedence to be read. Shared subformulas are written out, which can take exponential space:
//! where the formula is not known to be small, use a form with a limit.

mod atom;

use std::borrow::Cow;

use super::lex::{self, Dialect, Kind};
use super::parse::is_keyword;
use crate::logic::{Binary, Domain, FormulaId, Formulas, Node, Symbols, Unary};

pub(crate) use atom::show_atom;

/// The whole text of a formula.
pub(crate) fn show(formulas: &Formulas, formula: FormulaId) -> String {
    write(formulas, formula, usize::MAX)
}

/// The whole text, or `None` if it has more than `limit` bytes. The time is linear in `limit`.
pub(crate) fn show_within(formulas: &Formulas, formula: FormulaId, limit: usize) -> Option<String> {
    Some(write(formulas, formula, limit)).filter(|text| text.len() <= limit)
}

/// The text for a message: at most `limit` characters, the last being `…` if some are left out.
pub(crate) fn show_brief(formulas: &Formulas, formula: FormulaId, limit: usize) -> String {
    clipped(&write(formulas, formula, limit.saturating_mul(4)), limit)
}

/// At most `limit` characters, the last being `…` if some are left out.
pub(crate) fn clipped(text: &str, limit: usize) -> String {
    if text.chars().count() <= limit {
        return text.to_owned();
    }
    text.chars().take(limit.saturating_sub(1)).chain(['…']).collect()
}

/// A file that declares every name and states the formula, or `None` if the formula's text has
/// more than `limit` bytes.
pub(crate) fn show_file(formulas: &Formulas, formula: FormulaId, limit: usize) -> Option<String> {
    let symbols = &formulas.symbols;
    let variables = |domain| {
        let vars = symbols.vars().filter(|&var| symbols.domain(var) == domain);
        vars.map(|var| symbols.var_name(var)).collect::<Vec<_>>()
    };
    let props = symbols.props().map(|prop| symbols.prop_name(prop)).collect();
    let mut text = String::new();
    for (keyword, names) in
        [("int", variables(Domain::Int)), ("real", variables(Domain::Real)), ("bool", props)]
    {
        if !names.is_empty() {
            let names: Vec<_> = names.iter().map(|name| show_name(symbols, name)).collect();
            text += &format!("{keyword} {};\n", names.join(", "));
        }
    }
    Some(text + &show_within(formulas, formula, limit)? + ";\n")
}

/// A name, in quotes if it could be read as anything else among these symbols.
pub(crate) fn show_name<'a>(symbols: &Symbols, name: &'a str) -> Cow<'a, str> {
    let is_plain = name.starts_with(lex::starts_word)
        && name.chars().all(lex::continues_word)
        && lex::word_kind(name, Dialect::Native) == Kind::Word
        && !is_keyword(name)
        && !lex::is_ambiguous(name, |rest| symbols.get(rest).is_some());
    if is_plain { Cow::Borrowed(name) } else { Cow::Owned(lex::quote(name)) }
}

enum Piece {
    Text(&'static str),
    Formula(FormulaId),
}

/// Stops as soon as the text has more than `limit` bytes.
fn write(formulas: &Formulas, root: FormulaId, limit: usize) -> String {
    let symbols = &formulas.symbols;
    let (mut text, mut pieces) = (String::new(), vec![Piece::Formula(root)]);
    while let Some(piece) = pieces.pop().filter(|_| text.len() <= limit) {
        let node = match piece {
            Piece::Text(piece) => {
                text += piece;
                continue;
            }
            Piece::Formula(formula) => formulas.node(formula),
        };
        let push = |pieces: &mut Vec<Piece>, operand, is_left| {
            if needs_parentheses(node, formulas.node(operand), is_left) {
                pieces.extend([Piece::Text(")"), Piece::Formula(operand), Piece::Text("(")]);
            } else {
                pieces.push(Piece::Formula(operand));
            }
        };
        match node {
            Node::Constant(value) => text += if value { "true" } else { "false" },
            Node::Prop(prop) => text += &show_name(symbols, symbols.prop_name(prop)),
            Node::Atom(atom) => text += &show_atom(symbols, formulas.atom(atom)),
            Node::Unary(operator, operand) => {
                text += prefix(operator);
                push(&mut pieces, operand, false);
            }
            Node::Binary(operator, left, right) => {
                push(&mut pieces, right, false);
                pieces.push(Piece::Text(infix(operator)));
                push(&mut pieces, left, true);
            }
        }
    }
    text
}

fn needs_parentheses(parent: Node, operand: Node, is_left: bool) -> bool {
    match (parent, operand) {
        (
            Node::Binary(outer @ (Binary::And | Binary::Or | Binary::Xor), ..),
            Node::Binary(inner, ..),
        ) => !is_left || inner != outer,
        (_, Node::Binary(..)) | (Node::Unary(..), Node::Atom(_)) => true,
        (_, Node::Atom(_)) => parent.is_future() || parent.is_past(),
        _ => false,
    }
}

fn prefix(operator: Unary) -> &'static str {
    match operator {
        Unary::Not => "!",
        Unary::Next => "X ",
        Unary::WeakNext => "wX ",
        Unary::Eventually => "F ",
        Unary::Always => "G ",
        Unary::Yesterday => "Y ",
        Unary::WeakYesterday => "Z ",
        Unary::Once => "O ",
        Unary::Historically => "H ",
    }
}

fn infix(operator: Binary) -> &'static str {
    match operator {
        Binary::And => " & ",
        Binary::Or => " | ",
        Binary::Implies => " -> ",
        Binary::Iff => " <-> ",
        Binary::Xor => " xor ",
        Binary::Until => " U ",
        Binary::Release => " R ",
        Binary::WeakUntil => " W ",
        Binary::StrongRelease => " M ",
        Binary::Since => " S ",
        Binary::Trigger => " T ",
    }
}

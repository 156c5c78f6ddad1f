//! Formulas to native text that parses to the same formulas again.
//!
//! Different binary operators never meet without parentheses, so the text needs no table of
//! precedence to be read. Shared subformulas are written out, which can take exponential space:
//! where the formula is not known to be small, use a form with a limit.

mod atom;

use std::borrow::Cow;

use super::lex::{self, Dialect, Kind};
use super::parse::is_keyword;
use crate::logic::{
    Atom, Binary, Domain, FormulaId, Formulas, Node, Relation, Symbols, Tense, Unary,
};
use crate::logic::{VarId, Window};

/// The text of an atom, with `…` for what passes `limit` characters.
pub(crate) fn show_atom(formulas: &Formulas, atom: &Atom, limit: usize) -> String {
    let pieces = atom::atom_pieces(formulas, atom).into_iter().rev().collect();
    clipped(&write_pieces(formulas, pieces, limit.saturating_mul(4)), limit)
}

/// The term that `atom` compares with 0.
pub(crate) fn show_term(formulas: &Formulas, atom: &Atom, limit: usize) -> String {
    let pieces = atom::term_pieces(&formulas.symbols, &atom.term, atom).into_iter().rev().collect();
    clipped(&write_pieces(formulas, pieces, limit.saturating_mul(4)), limit)
}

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
    Some(declarations(&formulas.symbols, true) + &show_within(formulas, formula, limit)? + ";\n")
}

/// The declarations of all names, or only of those that would be read otherwise without.
pub(crate) fn declarations(symbols: &Symbols, all: bool) -> String {
    // In a declaration, brackets would make an array.
    let shown = |name| {
        if str::contains(name, '[') {
            lex::quote(name)
        } else {
            show_name(symbols, name).into_owned()
        }
    };
    let mut groups: Vec<((String, String), Vec<String>)> = Vec::new();
    let mut positions = hashbrown::HashMap::new();
    let mut add = |around: (String, String), name| {
        let position = *positions.entry(around.clone()).or_insert(groups.len());
        groups.resize_with(groups.len().max(position + 1), || (around.clone(), Vec::new()));
        groups[position].1.push(shown(name));
    };
    for (domain, keyword) in [(Domain::Int, "int"), (Domain::Real, "real")] {
        for var in symbols.vars().filter(|&var| symbols.domain(var) == domain) {
            let around = match (symbols.values_of(var), symbols.extent(var)) {
                (Some(values), _) => (
                    format!(
                        "enum {{{}}}",
                        Vec::from_iter(values.into_iter().map(shown)).join(", ")
                    ),
                    String::new(),
                ),
                (None, Some(extent)) => {
                    (keyword.to_owned(), format!(" in {}..{}", extent.least, extent.greatest))
                }
                (None, None) if all || domain == Domain::Real => {
                    (keyword.to_owned(), String::new())
                }
                (None, None) => continue,
            };
            add(around, symbols.var_name(var));
        }
    }
    for prop in symbols.props().filter(|_| all) {
        add(("bool".to_owned(), String::new()), symbols.prop_name(prop));
    }
    groups
        .iter()
        .map(|((before, after), names)| format!("{before} {}{after};\n", names.join(", ")))
        .collect()
}

/// A name, in quotes if it could be read as anything else among these symbols.
pub(crate) fn show_name<'a>(symbols: &Symbols, name: &'a str) -> Cow<'a, str> {
    let (word, indices) = name.split_at(lex::word_length(name, Dialect::Native));
    let is_known = |text: &str| symbols.get(text).is_some() || symbols.known_value(text).is_some();
    let is_plain = word.starts_with(lex::starts_word)
        && lex::word_kind(word, Dialect::Native) == Kind::Word
        && !is_keyword(word)
        && !lex::is_ambiguous(word, is_known)
        && (indices.is_empty() || (are_indices(indices) && !is_known(word)));
    if is_plain { Cow::Borrowed(name) } else { Cow::Owned(lex::quote(name)) }
}

/// Whether the text is like `[1][-2]`, with each number in its shortest form.
fn are_indices(text: &str) -> bool {
    let inner = text.strip_prefix('[').and_then(|text| text.strip_suffix(']'));
    inner.is_some_and(|inner| {
        inner
            .split("][")
            .all(|index| index.parse::<i64>().is_ok_and(|value| value.to_string() == index))
    })
}

enum Piece<'a> {
    Text(&'static str),
    Owned(String),
    /// With the atom that it is in, which says whether shifts are weak.
    Compound(VarId, &'a Atom),
    Formula(FormulaId),
}

/// Stops as soon as the text has more than `limit` bytes.
fn write(formulas: &Formulas, root: FormulaId, limit: usize) -> String {
    write_pieces(formulas, vec![Piece::Formula(root)], limit)
}

/// The pieces are in reverse order.
fn write_pieces<'a>(formulas: &'a Formulas, mut pieces: Vec<Piece<'a>>, limit: usize) -> String {
    let (symbols, mut text) = (&formulas.symbols, String::new());
    while let Some(piece) = pieces.pop().filter(|_| text.len() <= limit) {
        let node = match piece {
            Piece::Text(piece) => {
                text += piece;
                continue;
            }
            Piece::Owned(piece) => {
                text += &piece;
                continue;
            }
            Piece::Compound(var, atom) => {
                pieces.extend(atom::compound_pieces(formulas, var, atom).into_iter().rev());
                continue;
            }
            Piece::Formula(formula) => formulas.node(formula),
        };
        let push = |pieces: &mut Vec<Piece>, operand, is_left| {
            if needs_parentheses(formulas, node, operand, is_left) {
                pieces.extend([Piece::Text(")"), Piece::Formula(operand), Piece::Text("(")]);
            } else {
                pieces.push(Piece::Formula(operand));
            }
        };
        if let Some((prefix, operand)) = bounded_prefix(formulas, node) {
            text += &prefix;
            push(&mut pieces, operand, false);
            continue;
        }
        match node {
            Node::Constant(value) => text += if value { "true" } else { "false" },
            Node::Prop(prop) => text += &show_name(symbols, symbols.prop_name(prop)),
            Node::Atom(atom) => {
                pieces.extend(atom::atom_pieces(formulas, formulas.atom(atom)).into_iter().rev())
            }
            Node::Unary(operator, operand) => {
                text += prefix(operator);
                push(&mut pieces, operand, false);
            }
            Node::Binary(operator, left, right) => {
                push(&mut pieces, right, false);
                pieces.push(Piece::Text(infix(operator)));
                push(&mut pieces, left, true);
            }
            Node::Window(tense, window, hold, goal) => {
                let Window { from, to } = formulas.window(window);
                let letter = if tense == Tense::Future { 'U' } else { 'S' };
                push(&mut pieces, goal, false);
                pieces.push(Piece::Owned(format!(" {letter}[{from},{to}] ")));
                push(&mut pieces, hold, true);
            }
        }
    }
    text
}

/// The operator and the operand of a window that is written as a prefix.
fn bounded_prefix(formulas: &Formulas, node: Node) -> Option<(String, FormulaId)> {
    let negated = |node| match node {
        Node::Unary(Unary::Not, operand) => Some(operand),
        _ => None,
    };
    let inner = negated(node).map(|inner| formulas.node(inner));
    let Node::Window(tense, window, hold, goal) = inner.unwrap_or(node) else { return None };
    let Window { from, to } = formulas.window(window);
    let [next, some, all] = if tense == Tense::Future { ['X', 'F', 'G'] } else { ['Y', 'O', 'H'] };
    match inner {
        _ if formulas.node(hold) != Node::Constant(true) => None,
        Some(_) => Some((format!("{all}[{from},{to}] "), negated(formulas.node(goal))?)),
        None if from == to => Some((format!("{next}[{to}] "), goal)),
        None => Some((format!("{some}[{from},{to}] "), goal)),
    }
}

fn needs_parentheses(formulas: &Formulas, parent: Node, operand: FormulaId, is_left: bool) -> bool {
    match (parent, formulas.node(operand)) {
        (_, window @ Node::Window(..)) => bounded_prefix(formulas, window).is_none(),
        (
            Node::Binary(outer @ (Binary::And | Binary::Or | Binary::Xor), ..),
            Node::Binary(inner, ..),
        ) => !is_left || inner != outer,
        (_, Node::Binary(..)) | (Node::Unary(..), Node::Atom(_)) => true,
        (_, Node::Atom(_)) => parent.is_future() || parent.is_past(),
        _ => false,
    }
}

pub(crate) fn prefix(operator: Unary) -> &'static str {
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

pub(crate) fn infix(operator: Binary) -> &'static str {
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

pub(crate) fn sign(relation: Relation) -> &'static str {
    match relation {
        Relation::Eq => " = ",
        Relation::Ne => " != ",
        Relation::Lt => " < ",
        Relation::Le => " <= ",
        Relation::Gt => " > ",
        Relation::Ge => " >= ",
    }
}

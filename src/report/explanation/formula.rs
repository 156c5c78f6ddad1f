//! The first two steps: the formula with its letters, and its future-only form.

use super::document::{Block, Table};
use super::{Narrator, Story, abridged, counted};
use crate::logic::{FormulaId, Formulas, Node, Unary};
use crate::report::source::statements;
use crate::separation::substitute;
use crate::syntax::show_brief;

const MOST_LINES: usize = 12;
const LINE_LENGTH: usize = 400;

impl Narrator<'_> {
    pub(super) fn formula(&self) -> Vec<Block> {
        let Story { formulas, root, evidence, .. } = self.story;
        let mut blocks = Vec::new();
        if self.story.is_model {
            blocks.push(Block::Text(
                "The model becomes a formula that is true of exactly its runs. The last conjunct \
                 says which of those runs are sought."
                    .to_owned(),
            ));
        }
        blocks.push(code(formulas, root));
        let named = self.alphabet.symbols.iter().filter_map(|symbol| {
            Some(vec![symbol.literals[1].clone(), symbol.constraint.clone()?])
        });
        let named: Vec<Vec<String>> = named.collect();
        if named.is_empty() {
            blocks.push(Block::Text(
                "It has no constraints, so a letter is a set of propositions.".to_owned(),
            ));
            return blocks;
        }
        let span = formulas.span(root);
        blocks.push(Block::Text(format!(
            "Its terms look {} ahead and {} back. From here on each constraint counts as a \
             proposition, and a letter is the set of those that hold at one instant.",
            counted(span.ahead as usize, "instant"),
            counted(span.back as usize, "instant"),
        )));
        blocks.push(Block::Table(Table::new(&["name", "constraint"], abridged(named))));
        if !self.story.is_model {
            let (named, root) =
                substitute(formulas, root, &evidence.lettered.alphabet, self.alphabet.names());
            blocks.push(code(&named, root));
        }
        blocks
    }

    pub(super) fn future_only_form(&self) -> Vec<Block> {
        let Story { formulas, root, separated, linear, .. } = self.story;
        let text = |text: &str| Block::Text(text.to_owned());
        if !formulas.subformulas(root).into_iter().any(|part| formulas.node(part).is_past()) {
            let in_terms = if formulas.span(root).back > 0 {
                " A Y inside a term is part of its constraint, and stays."
            } else {
                ""
            };
            return vec![text(&format!(
                "The formula has no past operators, so it is its own future-only form.{in_terms}"
            ))];
        }
        let mut blocks = match separated {
            Some(separated) => vec![
                text(
                    "Gabbay's separation gives a formula without past operators that is equivalent at instant 0:",
                ),
                code(formulas, separated),
            ],
            None => {
                vec![text("Gabbay's separation gives a formula that is too long to show here.")]
            }
        };
        if !linear.names.is_empty() {
            blocks.push(text(
                "Separation can blow up, so the solver instead names each past subformula and ties \
                 the name to its meaning. The automaton comes from this form, with the new names \
                 dropped from its labels.",
            ));
            let row = |&(name, past): &(FormulaId, FormulaId)| {
                vec![show_brief(formulas, name, LINE_LENGTH), show_brief(formulas, past, 80)]
            };
            blocks.push(code(formulas, linear.formula));
            blocks.push(Block::Table(Table::new(
                &["name", "stands for"],
                abridged(linear.names.iter().map(row).collect()),
            )));
        }
        blocks
    }
}

/// One conjunct a line, if the whole is long; and likewise for a conjunction under `G`.
fn code(formulas: &Formulas, formula: FormulaId) -> Block {
    let mut parts: Vec<(bool, FormulaId)> = Vec::new();
    for statement in statements(formulas, formula) {
        let bodies = match formulas.node(statement) {
            Node::Unary(Unary::Always, body) => statements(formulas, body),
            _ => Vec::new(),
        };
        match bodies.len() {
            0 | 1 => parts.push((false, statement)),
            _ => parts.extend(bodies.into_iter().map(|body| (true, body))),
        }
    }
    let left_out = parts.len().saturating_sub(MOST_LINES);
    // The last is kept, since for a model it is the property.
    parts.drain(parts.len() - 1 - left_out..parts.len() - 1);
    let end = if parts.len() > 1 { ";" } else { "" };
    let line = |(always, part)| {
        let text = show_brief(formulas, part, LINE_LENGTH);
        if always { format!("G ({text}){end}") } else { text + end }
    };
    let mut lines: Vec<String> = parts.into_iter().map(line).collect();
    if left_out > 0 {
        lines.insert(lines.len() - 1, format!("… {} left out", counted(left_out, "conjunct")));
    }
    Block::Code(lines.join("\n"))
}

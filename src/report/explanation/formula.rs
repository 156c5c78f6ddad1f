//! The first two steps: the formula with its letters, and its future-only form.

use super::document::{Block, Table};
use super::{Narrator, Story, abridged, counted};
use crate::logic::FormulaId;
use crate::report::source::statements;
use crate::syntax::show_brief;

const MOST_LINES: usize = 12;
const LINE_LENGTH: usize = 400;

impl Narrator<'_> {
    pub(super) fn formula(&self) -> Vec<Block> {
        let Story { formulas, root, condition, .. } = self.story;
        let mut blocks = Vec::new();
        if condition.is_some() {
            blocks.push(Block::Text(
                "The model becomes a formula that is true of exactly its runs. The last conjunct \
                 says which of those runs are sought."
                    .to_owned(),
            ));
        }
        blocks.push(self.code(root));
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
                self.code(separated),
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
            blocks.push(self.code(linear.formula));
            blocks.push(Block::Table(Table::new(
                &["name", "stands for"],
                abridged(linear.names.iter().map(row).collect()),
            )));
        }
        blocks
    }

    fn code(&self, formula: FormulaId) -> Block {
        let formulas = self.story.formulas;
        let mut parts = statements(formulas, formula);
        let left_out = parts.len().saturating_sub(MOST_LINES);
        // The last is kept, since for a model it is the property.
        parts.drain(parts.len() - 1 - left_out..parts.len() - 1);
        let end = if parts.len() > 1 { ";" } else { "" };
        let mut lines: Vec<String> =
            parts.into_iter().map(|part| show_brief(formulas, part, LINE_LENGTH) + end).collect();
        if left_out > 0 {
            lines.insert(lines.len() - 1, format!("… {} left out", counted(left_out, "conjunct")));
        }
        Block::Code(lines.join("\n"))
    }
}

//! The walk through the proof for one input. Each step is a section, worded in a file of its own.

mod automaton;
mod constraints;
mod document;
mod formula;
mod html;
mod values;
mod why;

use std::ops::Range;

use self::document::{Block, Section};
use super::alphabet::Alphabet;
use super::meaning::counted;
use crate::decide::explanation::Evidence;
use crate::decide::{Answer, Verdict};
use crate::logic::{FormulaId, Formulas};
use crate::separation::Spelled;
use crate::syntax::clipped;

pub(crate) use document::Document;

/// The most instants that are shown.
const MOST_INSTANTS: usize = 12;
/// The most rows of a table.
const MOST_ROWS: usize = 24;

/// Everything that the walk tells of.
pub(crate) struct Story<'a> {
    /// What the verdict is about.
    pub subject: &'a str,
    pub answer: &'a Answer,
    pub formulas: &'a Formulas,
    pub root: FormulaId,
    /// Whether `root` is a model's runs and a condition on them.
    pub is_model: bool,
    pub bound: usize,
    /// What separation gives, if it is short enough.
    pub separated: Option<FormulaId>,
    pub linear: &'a Spelled,
    pub evidence: &'a Evidence,
}

struct Narrator<'a> {
    story: Story<'a>,
    alphabet: Alphabet,
    /// The instants of the path that are shown.
    window: Range<usize>,
}

impl Story<'_> {
    pub fn tell(self) -> Document {
        let alphabet = Alphabet::named(self.formulas, &self.evidence.lettered.alphabet);
        let narrator = Narrator { alphabet, window: self.window(), story: self };
        let section = |title, is_stepped, blocks| Section { title, is_stepped, blocks };
        let mut sections = vec![
            section("The formula", false, narrator.formula()),
            section("The future-only form", false, narrator.future_only_form()),
            section("The automaton", true, narrator.automaton()),
            section("The path", true, narrator.path()),
            section("The constraint graph", true, narrator.constraint_graph()),
            section("The witness", true, narrator.waveform()),
            section("The verdict", false, narrator.verdict()),
        ];
        sections.retain(|section| !section.blocks.is_empty());
        let Story { subject, answer, .. } = narrator.story;
        Document {
            subject: subject.to_owned(),
            verdict: answer.verdict().name(),
            sections,
            steps: narrator.steps(),
        }
    }

    /// A rejected path is shown up to where it fails, and a witness from its start.
    fn window(&self) -> Range<usize> {
        let Evidence { word, run, last_satisfiable, .. } = self.evidence;
        match (last_satisfiable, word) {
            (Some(last), _) => (last + 2).saturating_sub(MOST_INSTANTS)..last + 2,
            (None, Some(word)) => {
                let until_loop = run.as_ref().map_or(0, |run| run.loop_start + 1);
                0..word.items.len().max(until_loop).min(MOST_INSTANTS)
            }
            (None, None) => 0..0,
        }
    }
}

impl Narrator<'_> {
    fn verdict(&self) -> Vec<Block> {
        let Story { answer, formulas, root, .. } = self.story;
        let mut blocks = vec![Block::Text(format!("{}. {}", answer.verdict(), answer.meaning()))];
        if answer.witness().is_some() && formulas.atoms_of(root).is_empty() {
            blocks.push(Block::Text(
                "Here there are no constraints, so the word itself is an infinite trace."
                    .to_owned(),
            ));
        }
        blocks.extend(
            answer.warnings().iter().map(|warning| Block::Text(format!("Warning: {warning}."))),
        );
        blocks
    }

    fn is_undecided(&self) -> bool {
        self.story.answer.verdict() == Verdict::Unknown
    }
}

/// `1 state`, `2 states`.
/// The rows, with a gap in the middle if there are too many.
fn abridged(mut rows: Vec<Vec<String>>) -> Vec<Vec<String>> {
    if rows.len() > MOST_ROWS {
        let gap = MOST_ROWS / 2..rows.len() - MOST_ROWS / 2 + 1;
        let note = vec!["…".to_owned(), format!("{} more", gap.len())];
        rows.splice(gap, [note]);
    }
    rows
}

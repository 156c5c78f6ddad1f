//! An answer for all time, with its witness or the steps of its proof in words.

use hashbrown::HashSet;

use super::document::{Block, Document, Section};
use crate::decide::Answer;
use crate::report::{PROSE_WIDTH, text};

const MOST_REASONS: usize = 24;

impl Document {
    /// `formula` is that whose traces were sought, and `subject` a short form of it.
    pub fn of_reasons(subject: &str, formula: &str, answer: &Answer) -> Document {
        let section = |title, blocks| Section { title, is_stepped: false, blocks };
        let sought = Block::Text("The search is for a trace that satisfies this:".to_owned());
        let mut sections =
            vec![section("The formula", vec![sought, Block::Code(formula.to_owned())])];
        if answer.witness().is_some() {
            let report = text(answer, PROSE_WIDTH, false);
            let table = report.split_once("\n\n").map_or(&report[..], |(_, table)| table);
            let checked = Block::Text("The evaluator has confirmed this trace.".to_owned());
            sections.push(section("The witness", vec![checked, Block::Code(table.to_owned())]));
        }
        sections.extend(
            answer.proof().map(|proof| section("Why there is none", reasons(&proof.reasons))),
        );
        let mut verdict = vec![Block::Text(format!("{}. {}", answer.verdict(), answer.meaning()))];
        verdict.extend(
            answer.warnings().iter().map(|warning| Block::Text(format!("Warning: {warning}."))),
        );
        sections.push(section("The verdict", verdict));
        Document {
            subject: subject.to_owned(),
            verdict: answer.verdict().name(),
            sections,
            steps: Vec::new(),
        }
    }
}

fn reasons(sentences: &[String]) -> Vec<Block> {
    let mut seen = HashSet::new();
    let mut distinct: Vec<String> =
        sentences.iter().filter(|&sentence| seen.insert(sentence)).cloned().collect();
    if distinct.is_empty() {
        return vec![Block::Text("The formula's demands contradict each other outright, with no need for an invariant. `cltlb core` names the parts that conflict.".to_owned())];
    }
    if distinct.len() > MOST_REASONS {
        distinct.truncate(MOST_REASONS);
        distinct.push("And so on: `--proof` writes out every step.".to_owned());
    }
    let opening = Block::Text("Suppose that a trace satisfies it. Then, step by step:".to_owned());
    let closing = Block::Text("No trace can meet all of this. The checker has verified the proof that these steps summarise.".to_owned());
    vec![opening, Block::List(distinct), closing]
}

//! The whole automaton in each of its formats.

mod dot;
mod hoa;
mod json;
mod picture;

use unicode_width::UnicodeWidthStr;

use super::alphabet::Alphabet;
use crate::automaton::explicit::{Edge, Explicit};

/// Labels in pictures break into lines of about this many columns.
const LABEL_COLUMNS: usize = 26;

/// An automaton with the text that goes with it.
#[derive(Clone, Debug)]
pub(crate) struct Diagram {
    /// The formula, perhaps cut short.
    pub title: String,
    pub alphabet: Alphabet,
    pub whole: Explicit,
    /// Whether every cube is one letter, to be written as the set of its true symbols.
    pub spelled_out: bool,
}

impl Diagram {
    /// The ways to take an edge, each as the lines of a label.
    fn alternatives(&self, edge: &Edge) -> Vec<Vec<String>> {
        if !self.spelled_out {
            return edge
                .cubes
                .iter()
                .map(|cube| wrap(&self.alphabet.literals(cube), " &"))
                .collect();
        }
        let letters: Vec<String> =
            edge.cubes.iter().map(|cube| self.alphabet.letter(cube)).collect();
        vec![wrap(&letters, ",")]
    }
}

/// Joins `items` with `separator` and a space or a line break. No items make `true`.
fn wrap(items: &[String], separator: &str) -> Vec<String> {
    let Some((first, rest)) = items.split_first() else { return vec!["true".to_owned()] };
    let total: usize = items.iter().map(|item| item.width() + separator.len() + 1).sum();
    // Lines of like length, not full ones and a stub.
    let columns = total.div_ceil((total - separator.len() - 1).div_ceil(LABEL_COLUMNS).max(1));
    let (mut lines, mut line) = (Vec::new(), first.clone());
    for item in rest {
        line += separator;
        if line.width() + 1 + item.width() / 2 > columns {
            lines.push(std::mem::take(&mut line));
        } else {
            line.push(' ');
        }
        line += item;
    }
    lines.push(line);
    lines
}

/// A string in double quotes, as DOT and HOA both write it.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// `{0 2}`, or nothing for no marks.
pub(super) fn marks_suffix(marks: &[usize]) -> String {
    let marks: Vec<String> = marks.iter().map(usize::to_string).collect();
    if marks.is_empty() { String::new() } else { format!(" {{{}}}", marks.join(" ")) }
}

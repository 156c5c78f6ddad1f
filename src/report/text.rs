//! An answer as text: the verdict alone on the first line, then its meaning and its witness.

use super::changes::{changes, windows};
use super::meaning;
use super::table::{Table, legend, printable};
use crate::decide::{Answer, Core, CorePart, Route, Verdict};
use crate::witness::Witness;

/// Sentences are wrapped here even on a wider terminal.
pub(crate) const PROSE_WIDTH: usize = 100;
/// So much of a conflicting part is shown however long its name.
const LEAST_FORMULA_CHARS: usize = 20;

/// The witness of a system with more names than this is shown by its changes.
const MOST_TABULATED: usize = 24;

pub(crate) fn text(answer: &Answer, width: usize, by_changes: bool) -> String {
    let prose = |text: &str| wrapped(text, width.min(PROSE_WIDTH));
    let mut out = format!("{}\n{}", answer.verdict(), prose(&meaning(answer)));
    if let Some(core) = answer.core() {
        out += &format!("\n{}", prose(&core_heading(core)));
        out.extend(core.parts().iter().map(|part| part_line(part, width)));
    }
    if let Some(witness) = answer.witness() {
        let names = witness.variables().count() + witness.propositions().count();
        let is_crowded = answer.is_of_system && names > MOST_TABULATED && width != usize::MAX;
        out += &format!(
            "\n{}",
            trace_text(witness, answer.route.as_ref(), width, by_changes || is_crowded)
        );
        // What violates the property may be in these values alone.
        let windows = windows(witness, width);
        if matches!(answer.verdict(), Verdict::Fails | Verdict::Invalid) && !windows.is_empty() {
            out += &format!("\nThe values that each of those instants has to itself:\n{windows}");
        }
    }
    out
}

/// A witness as a table or by its changes, and the sentence that goes under it.
pub(crate) fn trace_text(
    witness: &Witness,
    route: Option<&Route>,
    width: usize,
    by_changes: bool,
) -> String {
    let (table, is_whole) = match by_changes {
        true => changes(witness, route, width),
        false => Table::new(witness, route).render(width),
    };
    let mut legend = legend(witness);
    if !is_whole {
        legend += " Parts are left out; --full, --json or --format csv gives them all.";
    }
    if legend.is_empty() {
        table
    } else {
        format!("{table}\n{}", wrapped(&legend, width.min(PROSE_WIDTH)))
    }
}

fn core_heading(core: &Core) -> String {
    match (core.parts().len(), core.doubt()) {
        (1, None) => "This part cannot hold, even alone:".to_owned(),
        (count, None) => format!("These {count} parts conflict, and each is needed for that:"),
        (_, Some(doubt)) => format!("These parts conflict. Some may not be needed, since {doubt}:"),
    }
}

pub(crate) fn part_line(part: &CorePart, width: usize) -> String {
    if part.is_model() {
        return "  the model\n".to_owned();
    }
    let place = part.line().map(|line| format!("line {line}: ")).unwrap_or_default();
    let name = part.name().map(|name| format!("{}: ", printable(name))).unwrap_or_default();
    let room =
        width.saturating_sub(2 + place.len() + name.chars().count()).max(LEAST_FORMULA_CHARS);
    let mut formula = part.formula().to_owned();
    if formula.chars().count() > room {
        formula = formula.chars().take(room - 3).chain("...".chars()).collect();
    }
    format!("  {place}{name}{formula}\n")
}

/// Breaks `text` at spaces, and ends it with a newline.
pub(crate) fn wrapped(text: &str, width: usize) -> String {
    let mut out = String::new();
    let mut column = 0;
    for word in text.split_whitespace() {
        let length = word.chars().count();
        if column > 0 {
            let fits = column + 1 + length <= width;
            out.push(if fits { ' ' } else { '\n' });
            column = if fits { column + 1 } else { 0 };
        }
        out += word;
        column += length;
    }
    out + "\n"
}

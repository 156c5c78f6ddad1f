//! Formulas as the text of a file that parses again.

use hashbrown::HashMap;

use super::PROSE_WIDTH;
use crate::logic::{FormulaId, Formulas};
use crate::syntax::{declarations, show, show_within};

/// A subformula that occurs twice and has more operators and letters than this gets a `let`.
const LONGEST_REPEATED: usize = 24;

/// The formula alone if it fits on a line, or else its conjuncts.
pub(crate) fn statements(formulas: &Formulas, root: FormulaId) -> Vec<FormulaId> {
    match show_within(formulas, root, PROSE_WIDTH) {
        Some(_) => vec![root],
        None => formulas.conjuncts(root),
    }
}

/// The text of `root`, after `definitions` as `let`s. Plain integers need no declaring.
pub(crate) fn source(
    formulas: &Formulas,
    definitions: &[(FormulaId, FormulaId)],
    root: FormulaId,
) -> String {
    let declared = declarations(&formulas.symbols, false);
    let mut lines: Vec<String> = declared.split_terminator(";\n").map(str::to_owned).collect();
    lines.extend(definitions.iter().map(|&(name, formula)| {
        format!("let {} = {}", show(formulas, name), show(formulas, formula))
    }));
    lines.extend(statements(formulas, root).into_iter().map(|statement| show(formulas, statement)));
    let end = if lines.len() > 1 { ";\n" } else { "\n" };
    lines.join(end) + end
}

/// As [`source`], but linear in the number of distinct subformulas, which long shared ones could
/// otherwise make exponential.
pub(crate) fn source_with_sharing(formulas: &Formulas, root: FormulaId) -> String {
    let parts = formulas.subformulas(root);
    let mut uses = vec![0_usize; formulas.len()];
    parts
        .iter()
        .flat_map(|&part| formulas.node(part).operands())
        .for_each(|operand| uses[operand.index()] += 1);
    let (mut formulas, mut numbers, mut definitions) = (formulas.clone(), 1.., Vec::new());
    let mut copies: HashMap<FormulaId, (FormulaId, usize)> = HashMap::new();
    for part in parts {
        let node = formulas.node(part);
        let size = 1 + node.operands().map(|operand| copies[&operand].1).sum::<usize>();
        let copy = formulas.add(node.with_operands(|operand| copies[&operand].0));
        if uses[part.index()] > 1 && size > LONGEST_REPEATED {
            let name = formulas.fresh_prop("part", &mut numbers);
            definitions.push((name, copy));
            copies.insert(part, (name, 1));
        } else {
            copies.insert(part, (copy, size));
        }
    }
    source(&formulas, &definitions, copies[&root].0)
}

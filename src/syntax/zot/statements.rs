//! The formula of a `zot` call, which holds at instant 1, as statements that hold at instant 0.
//!
//! A conjunct `(yesterday f)` becomes `f` and any other gets an `X`, so that the axioms of a model,
//! written `(yesterday (alwf …))`, come out as invariants from instant 0.

use hashbrown::{HashMap, HashSet};

use crate::logic::{Binary, FormulaId, Formulas, Node, Statement, Unary};

/// The name and line of each formula that a `defvar` defines.
pub(super) type Origins = HashMap<FormulaId, (String, usize)>;

/// One statement for each innermost `defvar` among the conjuncts, and for each conjunct in none.
pub(super) fn statements(
    formulas: &mut Formulas,
    root: FormulaId,
    line: usize,
    origins: &Origins,
) -> Vec<Statement> {
    let mut statements: Vec<Statement> = Vec::new();
    let mut statement_of: HashMap<FormulaId, usize> = HashMap::new();
    let mut seen = HashSet::new();
    let mut pending = vec![(root, 1, None)];
    while let Some((formula, instant, outer)) = pending.pop() {
        if !seen.insert((formula, instant)) {
            continue;
        }
        let origin = if origins.contains_key(&formula) { Some(formula) } else { outer };
        match formulas.node(formula) {
            Node::Binary(Binary::And, left, right) => {
                pending.extend([(right, instant, origin), (left, instant, origin)]);
            }
            Node::Unary(Unary::Yesterday, operand) if instant == 1 => {
                pending.push((operand, 0, origin))
            }
            _ => {
                let formula =
                    if instant == 1 { formulas.unary(Unary::Next, formula) } else { formula };
                let fresh = statements.len();
                let index =
                    origin.map_or(fresh, |origin| *statement_of.entry(origin).or_insert(fresh));
                if let Some(statement) = statements.get_mut(index) {
                    statement.formula = formulas.binary(Binary::And, statement.formula, formula);
                } else {
                    let (name, own_line) = origin.map(|origin| origins[&origin].clone()).unzip();
                    statements.push(Statement { name, line: own_line.or(Some(line)), formula });
                }
            }
        }
    }
    statements
}

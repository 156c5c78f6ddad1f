//! The formula of a `zot` call, which holds at instant 1, as statements that hold at instant 0.
//!
//! A conjunct `(yesterday f)` becomes `f` and any other gets an `X`, so that the axioms of a model,
//! written `(yesterday (alwf …))`, come out as invariants from instant 0. A loop must still
//! repeat `Y f`, as it must any past subformula, so where that matters a tautology keeps it.

use hashbrown::{HashMap, HashSet};

use super::plugins::Plugin;
use crate::logic::{Binary, FormulaId, Formulas, Node, Statement, Unary};

/// The name and line of each formula that a `defvar` defines.
pub(super) type Origins = HashMap<FormulaId, (String, usize)>;

/// One statement for each innermost `defvar` among the conjuncts, and for each conjunct in none.
pub(super) fn statements(
    formulas: &mut Formulas,
    root: FormulaId,
    line: usize,
    origins: &Origins,
    plugin: &Plugin,
) -> Vec<Statement> {
    let mut statements: Vec<Statement> = Vec::new();
    let mut statement_of: HashMap<FormulaId, usize> = HashMap::new();
    let mut seen = HashSet::new();
    let mut stripped = Vec::new();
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
                stripped.push(operand);
                pending.push((operand, 0, origin));
            }
            Node::Unary(Unary::Historically, operand) if is_always(formulas, operand) => {
                pending.push((operand, 0, origin));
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
    if let Some(formula) = repeating(formulas, &stripped, plugin) {
        statements.push(Statement { name: Some("repeats".to_owned()), line: Some(line), formula });
    }
    statements
}

fn is_always(formulas: &Formulas, formula: FormulaId) -> bool {
    matches!(formulas.node(formula), Node::Unary(Unary::Always, _))
}

/// A tautology that mentions `Y f` for each of `stripped`, unless they all repeat anyway.
fn repeating(
    formulas: &mut Formulas,
    stripped: &[FormulaId],
    plugin: &Plugin,
) -> Option<FormulaId> {
    let last = *stripped.iter().max()?;
    let whole = formulas.all(stripped.iter().copied());
    // By formula: whether the loop's own conditions make it agree just before the loop and at K.
    let mut agrees = vec![false; last.index() + 1];
    // By formula: what is left without the conjuncts that hold for good.
    let mut rests = vec![None; last.index() + 1];
    for formula in formulas.subformulas(whole).into_iter().filter(|&formula| formula <= last) {
        let node = formulas.node(formula);
        agrees[formula.index()] = match node {
            Node::Prop(_) => plugin.ties_props,
            Node::Atom(_) => plugin.ties_atoms_early,
            _ => !node.is_past() && node.operands().all(|operand| agrees[operand.index()]),
        };
        rests[formula.index()] = match node {
            Node::Unary(Unary::Always, _) => None,
            Node::Unary(Unary::Historically, operand) if is_always(formulas, operand) => None,
            Node::Binary(Binary::And, left, right) => {
                match (rests[left.index()], rests[right.index()]) {
                    (Some((left, one)), Some((right, other))) => {
                        Some((formulas.binary(Binary::And, left, right), one && other))
                    }
                    (left, right) => left.or(right),
                }
            }
            _ => Some((formula, agrees[formula.index()])),
        };
    }
    let open = stripped.iter().filter_map(|formula| rests[formula.index()]);
    let tautologies: Vec<FormulaId> = open
        .filter(|(_, agrees)| !agrees)
        .map(|(rest, _)| {
            let before = formulas.unary(Unary::Yesterday, rest);
            formulas.binary(Binary::Implies, before, before)
        })
        .collect();
    (!tautologies.is_empty()).then(|| formulas.all(tautologies))
}

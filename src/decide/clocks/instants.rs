//! What the shape of a formula tells about instant 0 and instant 1.

use hashbrown::HashSet;

use crate::logic::{Binary, FormulaId, Formulas, Node, Relation, Unary, VarId};

/// By formula: whether its value at instant 0 can matter, to `root` or to a past subformula.
pub(super) fn read_at_zero(formulas: &Formulas, root: FormulaId) -> Vec<bool> {
    let mut read = vec![false; root.index() + 1];
    read[root.index()] = true;
    for formula in formulas.subformulas(root).into_iter().rev() {
        let node = formulas.node(formula);
        let is_next = matches!(node, Node::Unary(Unary::Next | Unary::WeakNext, _));
        if node.is_past() || (read[formula.index()] && !is_next) {
            node.operands().for_each(|operand| read[operand.index()] = true);
        }
    }
    read
}

/// Variables that `root` states not to be negative at instant 1.
pub(super) fn not_negative_at_one(formulas: &Formulas, root: FormulaId) -> HashSet<VarId> {
    let (mut found, mut seen, mut pending) = (HashSet::new(), HashSet::new(), vec![(root, 0)]);
    while let Some((formula, instant)) = pending.pop() {
        match (formulas.node(formula), instant) {
            _ if !seen.insert((formula, instant)) => {}
            (Node::Binary(Binary::And, left, right), _) => {
                pending.extend([(left, instant), (right, instant)]);
            }
            (Node::Unary(Unary::Next, operand), 0) | (Node::Unary(Unary::Always, operand), _) => {
                pending.push((operand, 1));
            }
            (Node::Atom(atom), 1) => {
                let atom = formulas.atom(atom);
                if let [(read, factor)] = atom.term.summands()
                    && matches!(atom.relation, Relation::Eq | Relation::Ge | Relation::Gt)
                    && read.shift == 0
                    && factor.is_positive()
                    && !atom.term.constant().is_positive()
                {
                    found.insert(read.var);
                }
            }
            _ => {}
        }
    }
    found
}

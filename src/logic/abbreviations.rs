//! Names for formulas: those that the input gave, and fresh ones.

use std::ops::RangeFrom;

use super::{FormulaId, Formulas, Node};

impl Formulas {
    /// The abbreviated formulas that speak of values alone, and of one instant.
    pub fn named_constraints(&self) -> Vec<FormulaId> {
        let is_constraint = |&root: &FormulaId| {
            let nodes: Vec<Node> =
                self.subformulas(root).into_iter().map(|part| self.node(part)).collect();
            nodes.iter().any(|node| matches!(node, Node::Atom(_)))
                && !nodes
                    .iter()
                    .any(|node| node.is_past() || node.is_future() || matches!(node, Node::Prop(_)))
        };
        self.abbreviations.iter().map(|(_, formula)| *formula).filter(is_constraint).collect()
    }

    /// A new proposition, named by `stem` and the next of `numbers` that gives an unused name.
    pub fn fresh_prop(&mut self, stem: &str, numbers: &mut RangeFrom<usize>) -> FormulaId {
        loop {
            let name = format!("{stem}{}", numbers.start);
            numbers.start += 1;
            if self.symbols.get(&name).is_none()
                && let Some(prop) = self.symbols.prop(&name)
            {
                return self.prop(prop);
            }
        }
    }
}

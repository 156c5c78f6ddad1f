//! What a plugin asks of a loop beyond the bounded question's own conditions, clocks aside.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashSet;
use petgraph::unionfind::UnionFind;

use super::ZotParser;
use super::options::Options;
use super::plugins::Arithmetic;
use super::spelling::SpellingId;
use crate::logic::{Binary, FormulaId, Formulas, Node, Relation, Span, Term, Tests, Tie, Unary};
use crate::syntax::error::{Fault, Place};

/// Below, at or above zero.
const SIGN: Tests = Tests::Levels(0, 0);

/// A tie takes about as much memory as this many operators.
pub(super) const TIE_COST: usize = 4;

impl ZotParser<'_, '_> {
    pub(super) fn add_loop_rule(
        &mut self,
        root: FormulaId,
        options: &Options,
        place: Place,
    ) -> Result<(), Fault> {
        let formulas = &self.builder.formulas;
        let mut ties = Vec::new();
        if self.plugin.ties_atoms_early {
            let atoms = formulas.atoms_of(root).into_iter().map(|atom| formulas.atom(atom));
            ties.extend(atoms.map(|it| Tie::new(it.term.shifted(-1), Tests::One(it.relation))));
        }
        if self.plugin.arithmetic == Arithmetic::Ae2zot {
            ties.extend(negated_equalities(formulas, root).map(|term| Tie::new(term, SIGN)));
        }
        let has_valuations = match self.plugin.arithmetic {
            Arithmetic::None => false,
            Arithmetic::Ae2zot => !options.discrete_regions,
            Arithmetic::Ae2bvzot => true,
            Arithmetic::Ae2sbvzot => options.clocks.is_none(),
        };
        if has_valuations && !options.no_symbolic_valuations {
            ties.extend(self.symbolic_valuations(root, place)?);
        }
        let rule = &mut self.builder.formulas.loop_rule;
        (rule.ties, rule.loose_props) = (ties, !self.plugin.ties_props);
        Ok(())
    }

    /// `:gen-symbolic-val`: within each group of related variables and numbers, the values in reach
    /// are in the same order just before the loop and at K.
    fn symbolic_valuations(&mut self, root: FormulaId, place: Place) -> Result<Vec<Tie>, Fault> {
        let (spellings, formulas) = (&self.spellings, &self.builder.formulas);
        let parts = formulas.subformulas(root);
        let sides = parts.iter().filter_map(|formula| spellings.sides.get(formula)).flatten();
        let mut related = UnionFind::new(spellings.len());
        for [left, right] in sides.clone() {
            related.union(left.0, right.0);
        }
        let mut groups: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
        let mut reach = Span::default();
        for &side in sides.flatten() {
            let spelling = spellings.get(side);
            groups.entry(related.find_mut(side.0)).or_default().insert(spelling.head.0);
            reach = reach.union(spelling.reach);
        }
        // A lasso has no values beyond these.
        let span = formulas.span(root);
        let (back, ahead) = (reach.back.min(span.back), reach.ahead.min(span.ahead + 1));
        let shifts = -1 - back as i32..ahead as i32;

        let (mut ties, mut seen) = (Vec::new(), HashSet::new());
        for group in groups.values() {
            let heads = group.iter().map(|&head| spellings.leaf(SpellingId(head)));
            let (numbers, variables): (Vec<&Term>, Vec<&Term>) =
                heads.partition(|head| head.summands().is_empty());
            let count = variables.len().saturating_mul(shifts.len());
            let cost = count.saturating_mul(count / 2 + numbers.len()).saturating_mul(TIE_COST);
            self.builder.spend(cost, "symbolic valuations", place).map_err(|fault| {
                fault.help("`:gen-symbolic-val nil` asks the question without them")
            })?;
            let points: Vec<Term> = variables
                .iter()
                .flat_map(|variable| shifts.clone().map(|by| variable.shifted(by)))
                .collect();
            for (index, point) in points.iter().enumerate() {
                let others = points[..index].iter().chain(numbers.iter().copied());
                let fresh =
                    others.map(|other| point.minus(other)).filter(|it| seen.insert(it.clone()));
                ties.extend(fresh.map(|term| Tie::new(term, SIGN)));
            }
        }
        Ok(ties)
    }
}

/// The terms of the equalities that `ae2zot` negates. It writes `<` or `>` for them, and repeats
/// each. It pushes no negation into an implication or an equivalence that is not negated itself.
fn negated_equalities(formulas: &Formulas, root: FormulaId) -> impl Iterator<Item = Term> {
    const PLAIN: u8 = 1;
    const NEGATED: u8 = 2;
    let mut signs = vec![0; root.index() + 1];
    signs[root.index()] = PLAIN;
    formulas.subformulas(root).into_iter().rev().filter_map(move |formula| {
        let (node, own) = (formulas.node(formula), signs[formula.index()]);
        let passed = match node {
            Node::Unary(Unary::Not, _) => [(own & PLAIN) << 1 | own >> 1; 2],
            Node::Binary(Binary::Implies, ..) => [PLAIN, own],
            Node::Binary(Binary::Iff, ..) => [PLAIN | own; 2],
            _ => [own; 2],
        };
        node.operands().zip(passed).for_each(|(operand, sign)| signs[operand.index()] |= sign);
        let Node::Atom(atom) = node else { return None };
        let atom = formulas.atom(atom);
        (atom.relation == Relation::Eq && own & NEGATED != 0).then(|| atom.term.clone())
    })
}

//! The inside of atoms: their compound terms and the conditions of those, and their values.

use hashbrown::{HashMap, HashSet};

use super::{Binary, FormulaId, Formulas, Node, Number, PropId, Rule, Shifted, Term, Unary, VarId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    Formula(FormulaId),
    Compound(VarId),
}

impl Formulas {
    pub fn rule(&self, compound: VarId) -> &Rule {
        &self.symbols.definition(compound).expect("it is a compound term").rule
    }

    /// `roots` and all that is in them, each after its own parts.
    pub fn parts(&self, roots: impl IntoIterator<Item = FormulaId>) -> Vec<Part> {
        self.parts_unless(roots.into_iter().map(Part::Formula), |_| false)
    }

    /// As [`Formulas::parts`], without those that pass `is_skipped` or lie only within such.
    pub fn parts_unless(
        &self,
        roots: impl IntoIterator<Item = Part>,
        is_skipped: impl Fn(Part) -> bool,
    ) -> Vec<Part> {
        let (mut pending, mut seen) = (Vec::from_iter(roots), HashSet::new());
        let within = |term| self.symbols.compounds(term).map(|(var, _)| Part::Compound(var));
        while let Some(part) = pending.pop() {
            if is_skipped(part) || !seen.insert(part) {
                continue;
            }
            match part {
                Part::Formula(formula) => match self.node(formula) {
                    Node::Atom(atom) => pending.extend(within(&self.atom(atom).term)),
                    node => pending.extend(node.operands().map(Part::Formula)),
                },
                Part::Compound(var) => match self.rule(var) {
                    Rule::Choice { condition, then, otherwise, .. } => {
                        pending.push(Part::Formula(*condition));
                        pending.extend(within(then).chain(within(otherwise)));
                    }
                    Rule::Quotient { dividend, .. } => pending.extend(within(dividend)),
                    Rule::Remainder(quotient) => pending.push(Part::Compound(*quotient)),
                },
            }
        }
        let mut parts = Vec::from_iter(seen);
        parts.sort_unstable_by_key(|part| match *part {
            Part::Formula(formula) => (formula.index(), usize::MAX),
            Part::Compound(var) => {
                (self.symbols.definition(var).map_or(0, |it| it.rank), var.index())
            }
        });
        parts
    }

    /// The atoms of `root` that have a compound term.
    pub fn compound_atoms(&self, root: FormulaId) -> Vec<FormulaId> {
        if self.compounds.is_empty() {
            return Vec::new();
        }
        let is_compound = |formula: &FormulaId| matches!(self.node(*formula), Node::Atom(atom) if self.symbols.is_compound(&self.atom(atom).term));
        self.subformulas(root).into_iter().filter(is_compound).collect()
    }

    /// The terms that `part` itself is made of.
    pub fn terms_of(&self, part: Part) -> Vec<&Term> {
        match part {
            Part::Formula(formula) => match self.node(formula) {
                Node::Atom(atom) => vec![&self.atom(atom).term],
                _ => Vec::new(),
            },
            Part::Compound(var) => match self.rule(var) {
                Rule::Choice { then, otherwise, .. } => vec![then, otherwise],
                Rule::Quotient { dividend, .. } => vec![dividend],
                Rule::Remainder(_) => Vec::new(),
            },
        }
    }

    /// The named variables that `parts` read, with repetitions.
    pub fn reads_in<'a>(&'a self, parts: &'a [Part]) -> impl Iterator<Item = Shifted> {
        let summands = parts.iter().flat_map(|&part| self.terms_of(part)).flat_map(Term::summands);
        summands.map(|(read, _)| *read).filter(|read| self.symbols.definition(read.var).is_none())
    }

    pub fn props_in<'a>(&'a self, parts: &'a [Part]) -> impl Iterator<Item = PropId> {
        parts.iter().filter_map(|part| match *part {
            Part::Formula(formula) => match self.node(formula) {
                Node::Prop(prop) => Some(prop),
                _ => None,
            },
            Part::Compound(_) => None,
        })
    }

    /// The truth at one instant of each formula among `parts`, which have no temporal operators.
    /// One that reads a missing value is left out.
    pub fn truths(
        &self,
        parts: &[Part],
        holds: impl Fn(PropId) -> bool,
        value: impl Fn(Shifted) -> Option<Number>,
    ) -> HashMap<FormulaId, bool> {
        let (mut truths, mut values) = (HashMap::new(), HashMap::<VarId, Number>::new());
        for &part in parts {
            let sum = |term: &Term| {
                term.summands().iter().try_fold(term.constant().clone(), |sum, (read, factor)| {
                    Some(
                        sum + factor
                            * match self.symbols.definition(read.var) {
                                Some(_) => values.get(&read.var)?.clone(),
                                None => value(*read)?,
                            },
                    )
                })
            };
            match part {
                Part::Formula(formula) => {
                    let truth = match self.node(formula) {
                        Node::Prop(prop) => Some(holds(prop)),
                        Node::Atom(atom) => {
                            let atom = self.atom(atom);
                            sum(&atom.term).map(|sum| atom.relation.holds(sum.sign()))
                        }
                        node => node.connective(|operand| truths.get(&operand).copied()),
                    };
                    truths.extend(truth.map(|truth| (formula, truth)));
                }
                Part::Compound(var) => {
                    let value = match self.rule(var) {
                        Rule::Choice { condition, then, otherwise, .. } => truths
                            .get(condition)
                            .and_then(|&holds| sum(if holds { then } else { otherwise })),
                        Rule::Quotient { dividend, divisor } => {
                            sum(dividend).map(|sum| (sum / divisor).floor())
                        }
                        Rule::Remainder(quotient) => {
                            let (dividend, divisor) = self.symbols.division(*quotient);
                            sum(dividend).map(|sum| &sum - divisor * (&sum / divisor).floor())
                        }
                    };
                    values.extend(value.map(|value| (var, value)));
                }
            }
        }
        truths
    }
}

impl Node {
    /// The truth of a constant or a Boolean operator, given that of its operands.
    pub fn connective(self, truth: impl Fn(FormulaId) -> Option<bool>) -> Option<bool> {
        match self {
            Node::Constant(value) => Some(value),
            Node::Unary(Unary::Not, operand) => truth(operand).map(|truth| !truth),
            Node::Binary(operator, left, right) => {
                let (left, right) = (truth(left)?, truth(right)?);
                match operator {
                    Binary::And => Some(left && right),
                    Binary::Or => Some(left || right),
                    Binary::Implies => Some(!left || right),
                    Binary::Iff => Some(left == right),
                    Binary::Xor => Some(left != right),
                    _ => None,
                }
            }
            _ => None,
        }
    }
}

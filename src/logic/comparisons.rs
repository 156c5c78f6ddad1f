//! Atoms in terms of bounds.
//!
//! A choice is lifted out of its atom where that leaves few cases, since clauses are cheaper than
//! arithmetic. Otherwise it stays a variable, and its definition holds at every instant.

use std::collections::BTreeSet;

use hashbrown::{HashMap, HashSet};

use super::cases::Case;
use super::{Atom, Binary, Bound, Circuit, Extent, FormulaId, Formulas, Node, Number, Part};
use super::{Relation, Rule, Shifted, Signal, Term, Unary, VarId};

/// The most cases of a term with one choice, such as a long chain of `else if`.
const MOST_BRANCHES: u64 = 1024;
/// The most cases of a sum of choices.
const MOST_COMBINATIONS: u64 = 16;
/// The most summands in the cases of a sum of choices between constants, such as a count.
const MOST_COUNTING_SUMMANDS: usize = 400_000;

/// What a circuit knows of the compound terms of its arena.
#[derive(Clone, Default)]
pub(super) struct Compounds {
    conditions: HashMap<FormulaId, Signal>,
    /// The parts whose conditions are all in `conditions`.
    prepared: HashSet<Part>,
    defined: HashSet<VarId>,
    undefined: Vec<VarId>,
    definitions: Vec<Signal>,
}

impl Circuit {
    /// The atom in terms of bounds, wherever its values exist.
    pub fn comparison(&mut self, formulas: &Formulas, atom: &Atom) -> Signal {
        if !formulas.symbols.is_compound(&atom.term) {
            return self.linear_comparison(&atom.term, atom.relation);
        }
        let roots = formulas.symbols.compounds(&atom.term).map(|(var, _)| Part::Compound(var));
        for part in formulas.parts_unless(roots, |part| self.compounds.prepared.contains(&part)) {
            self.compounds.prepared.insert(part);
            if let Part::Formula(formula) = part {
                let signal = self.condition(formulas, formula);
                self.compounds.conditions.insert(formula, signal);
            }
        }
        let signal = self.by_cases(formulas, &atom.term, atom.relation);
        while let Some(var) = self.compounds.undefined.pop() {
            let definition = self.definition(formulas, var);
            self.compounds.definitions.push(definition);
        }
        signal
    }

    /// What must hold at every instant besides the formula: the definitions of the compound terms
    /// that are still variables, and the range of each variable wherever a bound reads it.
    pub fn side_conditions(&mut self) -> Signal {
        let reads =
            self.bounds().flat_map(Bound::variables).filter(|read| self.extent(read.var).is_some());
        let reads: BTreeSet<Shifted> =
            reads.flat_map(|read| [read, Shifted { shift: 0, ..read }]).collect();
        let mut conditions = self.compounds.definitions.clone();
        for read in reads {
            let Some(extent) = self.extent(read.var).cloned() else { continue };
            conditions.push(self.within(read, &extent));
        }
        self.and(conditions)
    }

    fn within(&mut self, read: Shifted, extent: &Extent) -> Signal {
        let mut compare = |relation, value: &Number| {
            self.linear_comparison(
                &Term::of_variable(read.var, read.shift).with_constant(-value),
                relation,
            )
        };
        let mut clauses = vec![
            vec![compare(Relation::Ge, &extent.least)],
            vec![compare(Relation::Le, &extent.greatest)],
        ];
        for (low, high) in extent.gaps() {
            clauses.push(vec![compare(Relation::Le, low), compare(Relation::Ge, high)]);
        }
        let clauses: Vec<Signal> = clauses.into_iter().map(|clause| self.or(clause)).collect();
        self.and(clauses)
    }

    /// `term relation 0`, with every variable of the term taken as an unknown.
    pub fn linear_comparison(&mut self, term: &Term, relation: Relation) -> Signal {
        let at_most = Bound::at_most_zero(term.clone());
        let at_least = Bound::at_most_zero(term.scaled(&-Number::ONE));
        match relation {
            Relation::Le | Relation::Gt => self.bound(at_most).signed(relation == Relation::Le),
            Relation::Ge | Relation::Lt => self.bound(at_least).signed(relation == Relation::Ge),
            Relation::Eq | Relation::Ne => {
                let halves = [self.bound(at_most), self.bound(at_least)];
                self.and(halves).signed(relation == Relation::Eq)
            }
        }
    }

    /// `if condition then one else other`, as two implications, which propagate.
    pub fn either(&mut self, condition: Signal, one: Signal, other: Signal) -> Signal {
        match (one, other) {
            _ if one == other => one,
            (Signal::TRUE, _) => self.or([condition, other]),
            (Signal::FALSE, _) => self.and([!condition, other]),
            (_, Signal::TRUE) => self.or([!condition, one]),
            (_, Signal::FALSE) => self.and([condition, one]),
            _ => {
                let cases = [self.or([!condition, one]), self.or([condition, other])];
                self.and(cases)
            }
        }
    }

    fn condition(&mut self, formulas: &Formulas, formula: FormulaId) -> Signal {
        let known = |operand| self.compounds.conditions[&operand];
        match formulas.node(formula) {
            Node::Constant(value) => Signal::constant(value),
            Node::Prop(prop) => self.prop(prop),
            Node::Atom(atom) => {
                let atom = formulas.atom(atom);
                self.by_cases(formulas, &atom.term, atom.relation)
            }
            Node::Unary(Unary::Not, operand) => !known(operand),
            Node::Binary(operator, left, right) => match (operator, known(left), known(right)) {
                (Binary::And, left, right) => self.and([left, right]),
                (Binary::Or, left, right) => self.or([left, right]),
                (Binary::Implies, left, right) => self.or([!left, right]),
                (_, left, right) => {
                    self.either(left, right, !right).signed(operator == Binary::Iff)
                }
            },
            _ => unreachable!("temporal conditions are lifted out of atoms"),
        }
    }

    fn by_cases(&mut self, formulas: &Formulas, term: &Term, relation: Relation) -> Signal {
        let symbols = &formulas.symbols;
        let choices = symbols.compounds(term).filter(|(_, inner)| inner.cases > 1).count();
        let is_small =
            symbols.cases(term) <= if choices == 1 { MOST_BRANCHES } else { MOST_COMBINATIONS };
        let is_count = || {
            term.summands().iter().all(|(read, _)| {
                matches!(symbols.definition(read.var).map(|inner| &inner.rule),
                    Some(Rule::Choice { then, otherwise, .. })
                        if then.summands().is_empty() && otherwise.summands().is_empty())
            })
        };
        let limit = if is_small {
            usize::MAX
        } else if is_count() {
            MOST_COUNTING_SUMMANDS
        } else {
            0
        };
        let is_settled = |term: &Term| symbols.settled(term, relation).is_some();
        let cases = symbols.diagram(term, |_| true, is_settled, limit);
        let mut signals: Vec<Signal> = Vec::new();
        for case in cases.unwrap_or_else(|| vec![Case::Leaf(term.clone())]) {
            signals.push(match case {
                Case::Leaf(term) => match symbols.settled(&term, relation) {
                    Some(truth) => Signal::constant(truth),
                    None => {
                        symbols.compounds(&term).for_each(|(var, _)| self.require_definition(var));
                        self.linear_comparison(&term, relation)
                    }
                },
                Case::Split { condition, then, otherwise } => self.either(
                    self.compounds.conditions[&condition],
                    signals[then],
                    signals[otherwise],
                ),
            });
        }
        signals[signals.len() - 1]
    }

    fn require_definition(&mut self, var: VarId) {
        if self.compounds.defined.insert(var) {
            self.compounds.undefined.push(var);
        }
    }

    fn definition(&mut self, formulas: &Formulas, var: VarId) -> Signal {
        let mut compare = |term: Term, relation| {
            let others = formulas.symbols.compounds(&term).filter(|&(other, _)| other != var);
            others.for_each(|(other, _)| self.require_definition(other));
            self.linear_comparison(&term, relation)
        };
        let itself = Term::of_variable(var, 0);
        match formulas.rule(var) {
            Rule::Choice { condition, then, otherwise, .. } => {
                let [then, otherwise] =
                    [then, otherwise].map(|branch| compare(itself.minus(branch), Relation::Eq));
                self.either(self.compounds.conditions[condition], then, otherwise)
            }
            Rule::Quotient { dividend, divisor } => {
                let rest = dividend.plus(&-divisor, &itself);
                let excess = rest.minus(&Term::of_constant(divisor.clone()));
                let limits = [compare(rest, Relation::Ge), compare(excess, Relation::Lt)];
                self.and(limits)
            }
            Rule::Remainder(quotient) => {
                let (dividend, divisor) = formulas.symbols.division(*quotient);
                let rest = dividend.plus(&-divisor, &Term::of_variable(*quotient, 0));
                compare(rest.minus(&itself), Relation::Eq)
            }
        }
    }
}

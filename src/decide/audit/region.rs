//! From one step of a model to a region of states that can all take such a step.
//!
//! This is model-based projection on formulas as written: the literals that make the rule true of
//! the step are collected, and inputs and later values are eliminated from them. Where no exact
//! rule applies, a value stays as the step has it, which only makes the region smaller.

use std::collections::BTreeSet;

use hashbrown::{HashMap, HashSet};

use crate::logic::{Binary, Domain, FormulaId, Formulas, Node, Number, Part, Quantity, Relation};
use crate::logic::{Rule, Shifted, Span, Symbol, Term, Unary, VarId};
use crate::witness::Witness;

/// The most constraints that eliminating one unknown may add.
const MOST_RESOLVENTS: usize = 64;

/// `term relation 0`, where the relation is `Eq`, `Ge` or `Gt`.
type Constraint = (Term, Relation);

struct Projection<'a> {
    formulas: &'a mut Formulas,
    step: &'a Witness,
    inputs: &'a HashSet<Symbol>,
    /// By instant.
    truths: HashMap<(FormulaId, usize), bool>,
    /// What each compound term comes to at each instant, with shifts counted from instant 0.
    linear: HashMap<(VarId, usize), Term>,
    /// The values of the quotients that are left in those terms.
    quotients: HashMap<VarId, Number>,
    constraints: Vec<Constraint>,
}

/// A formula about one instant that holds where `step` starts, and only where a path that keeps
/// `rule` can go on. `None` if the rule has temporal operators other than `X`.
pub(super) fn region(
    formulas: &mut Formulas,
    rule: FormulaId,
    step: &Witness,
    inputs: &HashSet<Symbol>,
) -> Option<FormulaId> {
    let (parts, strong) = (formulas.parts([rule]), Span { ahead: 0, ..formulas.span(rule) });
    let (truths, linear, quotients, constraints) = Default::default();
    let mut projection =
        Projection { formulas, step, inputs, truths, linear, quotients, constraints };
    for instant in (0..step.length()).rev() {
        parts.iter().try_for_each(|&part| projection.evaluate(part, instant))?;
    }
    let mut facts = projection.implicant(rule);
    let reads =
        projection.constraints.iter().flat_map(|(term, _)| term.summands()).map(|(read, _)| *read);
    let unknowns: BTreeSet<Shifted> = reads.filter(|&read| projection.is_unknown(read)).collect();
    unknowns.into_iter().for_each(|unknown| projection.eliminate(unknown));
    for (term, relation) in
        projection.constraints.into_iter().filter(|(term, _)| !term.summands().is_empty())
    {
        facts.push(
            formulas
                .comparison(&Quantity { term, strong, weak: Span::default() }, relation)
                .ok()?,
        );
    }
    Some(formulas.all(facts))
}

impl Projection<'_> {
    fn is_unknown(&self, read: Shifted) -> bool {
        read.shift > 0 || self.inputs.contains(&Symbol::Var(read.var))
    }

    fn has_unknown(&self, term: &Term) -> bool {
        term.summands().iter().any(|(read, _)| self.is_unknown(*read))
    }

    fn value(&self, term: &Term) -> Number {
        let stored = |read: Shifted| {
            self.step.value(self.formulas.symbols.var_name(read.var), read.shift.into())
        };
        term.value(|read| {
            self.quotients.get(&read.var).cloned().or_else(|| stored(read)).unwrap_or_default()
        })
    }

    fn linearised(&self, term: &Term, instant: usize) -> Term {
        let plain = |read: Shifted| Term::of_variable(read.var, read.shift + instant as i32);
        term.substituted(|read| {
            self.linear.get(&(read.var, instant)).cloned().unwrap_or_else(|| plain(read))
        })
    }

    fn evaluate(&mut self, part: Part, instant: usize) -> Option<()> {
        let formula = match part {
            Part::Formula(formula) => formula,
            Part::Compound(var) => {
                let term = self.resolved(var, instant)?;
                self.linear.insert((var, instant), term);
                return Some(());
            }
        };
        let truth = match self.formulas.node(formula) {
            Node::Prop(prop) => self.step.holds(self.formulas.symbols.prop_name(prop), instant)?,
            Node::Atom(atom) => {
                let atom = self.formulas.atom(atom);
                atom.relation.holds(self.value(&self.linearised(&atom.term, instant)).sign())
            }
            Node::Unary(step @ (Unary::Next | Unary::WeakNext), operand) => {
                self.truths.get(&(operand, instant + 1)).copied().unwrap_or(step == Unary::WeakNext)
            }
            node => node.connective(|operand| self.truths.get(&(operand, instant)).copied())?,
        };
        self.truths.insert((formula, instant), truth);
        Some(())
    }

    fn resolved(&mut self, var: VarId, instant: usize) -> Option<Term> {
        Some(match self.formulas.rule(var).clone() {
            Rule::Choice { condition, then, otherwise, .. } => self.linearised(
                if self.truths[&(condition, instant)] { &then } else { &otherwise },
                instant,
            ),
            Rule::Remainder(quotient) => {
                let (dividend, divisor) = self.formulas.symbols.division(quotient);
                self.linearised(dividend, instant)
                    .plus(&-divisor, &self.linear[&(quotient, instant)])
            }
            Rule::Quotient { dividend, divisor } => {
                let term = self.linearised(&dividend, instant);
                let value = (self.value(&term) / &divisor).floor();
                if self.has_unknown(&term) {
                    return Some(Term::of_constant(value));
                }
                let [quotient, _] = self
                    .formulas
                    .division(&Quantity { term, ..Quantity::default() }, &divisor)
                    .ok()?;
                self.quotients
                    .extend(quotient.term.summands().first().map(|(read, _)| (read.var, value)));
                quotient.term
            }
        })
    }

    /// Collects constraints that make `rule` true all along the step, and gives the propositions
    /// and negated propositions of instant 0 that are needed besides.
    fn implicant(&mut self, rule: FormulaId) -> Vec<FormulaId> {
        let mut pending: Vec<(Part, usize)> =
            (0..self.step.length()).map(|instant| (Part::Formula(rule), instant)).collect();
        let (mut seen, mut facts) = (HashSet::new(), Vec::new());
        while let Some((part, instant)) = pending.pop() {
            if !seen.insert((part, instant)) {
                continue;
            }
            let truth = |formula| self.truths[&(formula, instant)];
            let (mut operands, mut inner) = (Vec::new(), Term::default());
            match part {
                Part::Formula(formula) => match self.formulas.node(formula) {
                    Node::Prop(prop)
                        if instant > 0 || self.inputs.contains(&Symbol::Prop(prop)) => {}
                    Node::Prop(_) => facts.push(if truth(formula) {
                        formula
                    } else {
                        self.formulas.not(formula)
                    }),
                    Node::Atom(atom) => {
                        let atom = self.formulas.atom(atom);
                        let relation =
                            if truth(formula) { atom.relation } else { atom.opposite().relation };
                        inner = atom.term.clone();
                        self.constrain(self.linearised(&inner, instant), relation);
                    }
                    Node::Unary(Unary::Next | Unary::WeakNext, operand) => {
                        pending.extend(
                            (instant + 1 < self.step.length())
                                .then_some((Part::Formula(operand), instant + 1)),
                        );
                    }
                    Node::Binary(
                        operator @ (Binary::And | Binary::Or | Binary::Implies),
                        left,
                        right,
                    ) => {
                        let settling =
                            [(left, operator == Binary::Or), (right, operator != Binary::And)];
                        let alone =
                            settling.into_iter().find(|&(operand, value)| truth(operand) == value);
                        operands = alone.map_or(vec![left, right], |(operand, _)| vec![operand]);
                    }
                    node => operands.extend(node.operands()),
                },
                Part::Compound(var) => match self.formulas.rule(var).clone() {
                    Rule::Choice { condition, then, otherwise, .. } => {
                        (operands, inner) =
                            (vec![condition], if truth(condition) { then } else { otherwise });
                    }
                    Rule::Remainder(quotient) => pending.push((Part::Compound(quotient), instant)),
                    Rule::Quotient { dividend, divisor } => {
                        let term = self.linearised(&dividend, instant);
                        if self.has_unknown(&term) {
                            let rest = term.plus(&-&divisor, &self.linear[&(var, instant)]);
                            self.constrain(rest.minus(&Term::of_constant(divisor)), Relation::Lt);
                            self.constrain(rest, Relation::Ge);
                        }
                        inner = dividend;
                    }
                },
            }
            let compounds =
                self.formulas.symbols.compounds(&inner).map(|(var, _)| Part::Compound(var));
            pending.extend(
                operands
                    .into_iter()
                    .map(Part::Formula)
                    .chain(compounds)
                    .map(|part| (part, instant)),
            );
        }
        facts
    }

    /// Adds a comparison that is true of the step.
    fn constrain(&mut self, term: Term, relation: Relation) {
        let is_below = matches!(relation, Relation::Lt | Relation::Le)
            || (relation == Relation::Ne && self.value(&term).is_negative());
        let term = if is_below { term.scaled(&-Number::ONE) } else { term };
        self.constraints.push(match relation {
            Relation::Eq => (term, Relation::Eq),
            Relation::Le | Relation::Ge => (term, Relation::Ge),
            _ if self.formulas.symbols.is_integral(&term) => {
                (term.minus(&Term::of_constant(Number::ONE)), Relation::Ge)
            }
            _ => (term, Relation::Gt),
        });
    }

    fn eliminate(&mut self, unknown: Shifted) {
        let itself = Term::of_variable(unknown.var, unknown.shift);
        let factor = |term: &Term| {
            term.summands()
                .iter()
                .find(|(read, _)| *read == unknown)
                .map(|(_, factor)| factor.clone())
        };
        let (mut own, others): (Vec<Constraint>, _) = std::mem::take(&mut self.constraints)
            .into_iter()
            .partition(|(term, _)| factor(term).is_some());
        self.constraints = others;
        // The value of the unknown at which a term is zero, if its sort allows that.
        let symbols = &self.formulas.symbols;
        let root = |term: &Term| {
            let root = itself.plus(&-(Number::ONE / factor(term)?), term);
            (symbols.domain(unknown.var) == Domain::Real || symbols.is_integral(&root))
                .then_some(root)
        };
        let equal = own
            .iter()
            .filter(|(_, relation)| *relation == Relation::Eq)
            .find_map(|(term, _)| root(term));
        let is_twin = |term: &Term| {
            matches!(term.summands(), [(read, _)]
            if *term == Term::of_variable(read.var, read.shift) && symbols.extent(read.var) == symbols.extent(unknown.var))
        };
        if let Some(extent) =
            symbols.extent(unknown.var).filter(|_| !equal.as_ref().is_some_and(is_twin))
        {
            let value = self.value(&itself);
            let least = extent
                .gaps()
                .map(|(_, high)| high)
                .filter(|&high| *high <= value)
                .max()
                .unwrap_or(&extent.least);
            let greatest = extent
                .gaps()
                .map(|(low, _)| low)
                .find(|&low| *low >= value)
                .unwrap_or(&extent.greatest);
            own.push((itself.with_constant(-least), Relation::Ge));
            own.push((Term::of_constant(greatest.clone()).minus(&itself), Relation::Ge));
        }
        let (lower, upper): (Vec<&Constraint>, Vec<&Constraint>) = own
            .iter()
            .partition(|(term, _)| factor(term).is_some_and(|factor| factor.is_positive()));
        let is_real = symbols.domain(unknown.var) == Domain::Real;
        let is_exact = |(term, relation): &Constraint| {
            root(term).is_some() && (is_real || *relation == Relation::Ge)
        };
        let pairs = lower.len() * upper.len();
        if own.iter().all(|(_, relation)| *relation != Relation::Eq)
            && (pairs == 0 || pairs <= MOST_RESOLVENTS && own.iter().all(is_exact))
        {
            for ((low, one), (high, other)) in
                lower.iter().flat_map(|low| upper.iter().map(move |high| (low, high)))
            {
                let gap = root(high).zip(root(low)).map(|(high, low)| high.minus(&low));
                self.constraints
                    .extend(gap.map(|gap| (gap, if *one == Relation::Gt { *one } else { *other })));
            }
            return;
        }
        let image = equal.unwrap_or_else(|| Term::of_constant(self.value(&itself)));
        for (term, relation) in own {
            let replaced = |read: Shifted| {
                if read == unknown {
                    image.clone()
                } else {
                    Term::of_variable(read.var, read.shift)
                }
            };
            self.constraints.push((term.substituted(replaced), relation));
        }
    }
}

//! Compound terms: choices, quotients and remainders, and all that is made of them.
//!
//! Each is a nameless variable with a definition, so terms stay linear and sharing is free. Such a
//! variable is read at shift 0 alone: a shift moves into its definition.

use super::{Domain, Extent, FormulaId, Formulas, Node, Number, Relation, Span, Term};
use super::{Symbols, VarId};

/// A term, with the shifts that it was written with. See [`Atom`](super::Atom) for their use.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Quantity {
    pub term: Term,
    pub strong: Span,
    pub weak: Span,
}

impl Quantity {
    pub fn constant(value: Number) -> Quantity {
        Quantity { term: Term::of_constant(value), ..Quantity::default() }
    }

    /// A named variable.
    pub fn variable(var: VarId, shift: i32) -> Quantity {
        let term = Term::of_variable(var, shift);
        Quantity { term, strong: Span::of_shift(shift), weak: Span::default() }
    }

    pub fn as_constant(&self) -> Option<&Number> {
        self.term.summands().is_empty().then(|| self.term.constant())
    }

    /// `self + factor * other`.
    pub fn plus(&self, factor: &Number, other: &Quantity) -> Quantity {
        Quantity {
            term: self.term.plus(factor, &other.term),
            strong: self.strong.union(other.strong),
            weak: self.weak.union(other.weak),
        }
    }

    pub fn minus(&self, other: &Quantity) -> Quantity {
        self.plus(&-Number::ONE, other)
    }

    pub fn scaled(&self, factor: &Number) -> Quantity {
        self.with_term(self.term.scaled(factor))
    }

    /// The sum of any number of quantities, in time linear in their size.
    pub fn sum(parts: impl IntoIterator<Item = Quantity>) -> Quantity {
        let (mut summands, mut constant, mut sum) = (Vec::new(), Number::ZERO, Quantity::default());
        for part in parts {
            summands.extend_from_slice(part.term.summands());
            constant += part.term.constant();
            (sum.strong, sum.weak) = (sum.strong.union(part.strong), sum.weak.union(part.weak));
        }
        sum.with_term(Term::new(summands, constant))
    }

    pub(super) fn with_term(&self, term: Term) -> Quantity {
        Quantity { term, strong: self.strong, weak: self.weak }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Rule {
    /// `is_enumerated` says that the branches are values of enumerations, and no numbers.
    Choice { condition: FormulaId, then: Term, otherwise: Term, is_enumerated: bool },
    /// Rounded down. The dividend is integral, and the divisor whole and above 1.
    Quotient { dividend: Term, divisor: Number },
    /// What the quotient that is this variable leaves.
    Remainder(VarId),
}

#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub rule: Rule,
    /// Whether a condition in it has a temporal operator. No atom holds such a term.
    pub(super) is_temporal: bool,
    pub(super) has_props: bool,
    /// How many formulas there were before it.
    pub(super) rank: usize,
    /// How many linear terms it comes to if nothing is shared.
    pub(super) cases: u64,
}

impl Symbols {
    /// The compound terms that `term` reads directly.
    pub fn compounds<'a>(
        &'a self,
        term: &'a Term,
    ) -> impl Iterator<Item = (VarId, &'a Definition)> {
        term.summands().iter().filter_map(|(read, _)| Some((read.var, self.definition(read.var)?)))
    }

    /// Whether no condition in `term` has a temporal operator.
    pub fn is_of_one_instant(&self, term: &Term) -> bool {
        self.compounds(term).all(|(_, definition)| !definition.is_temporal)
    }

    pub fn is_compound(&self, term: &Term) -> bool {
        self.compounds(term).next().is_some()
    }

    /// The dividend and the divisor of a quotient.
    pub fn division(&self, quotient: VarId) -> (&Term, &Number) {
        match self.definition(quotient).map(|definition| &definition.rule) {
            Some(Rule::Quotient { dividend, divisor }) => (dividend, divisor),
            _ => unreachable!("a remainder belongs to a quotient"),
        }
    }

    /// Whether `term` compares or is the values of enumerations.
    pub fn is_symbolic(&self, term: &Term) -> bool {
        term.summands().first().is_some_and(|(read, _)| self.is_enumerated(read.var))
    }

    pub(super) fn cases(&self, term: &Term) -> u64 {
        self.compounds(term).fold(1, |cases, (_, inner)| cases.saturating_mul(inner.cases))
    }
}

impl Formulas {
    /// `if condition then one else other`.
    pub fn choice(&mut self, condition: FormulaId, one: &Quantity, other: &Quantity) -> Quantity {
        self.choice_of_sort(condition, [one, other], false)
    }

    /// As [`Formulas::choice`], between the values of enumerations if `is_enumerated`.
    pub fn choice_of_sort(
        &mut self,
        condition: FormulaId,
        [one, other]: [&Quantity; 2],
        is_enumerated: bool,
    ) -> Quantity {
        let (strong, weak) = self.reads(condition);
        Quantity {
            term: self.choice_of_terms(
                condition,
                [one.term.clone(), other.term.clone()],
                is_enumerated,
            ),
            strong: strong.union(one.strong).union(other.strong),
            weak: weak.union(one.weak).union(other.weak),
        }
    }

    /// 1 where `condition` holds, and 0 elsewhere.
    pub fn indicator(&mut self, condition: FormulaId) -> Quantity {
        self.choice(condition, &Quantity::constant(Number::ONE), &Quantity::default())
    }

    pub(super) fn choice_of_terms(
        &mut self,
        condition: FormulaId,
        [then, otherwise]: [Term; 2],
        is_enumerated: bool,
    ) -> Term {
        match self.constant_truth(condition) {
            Some(holds) => {
                if holds {
                    then
                } else {
                    otherwise
                }
            }
            None if then == otherwise => then,
            None => self.compound(Rule::Choice { condition, then, otherwise, is_enumerated }),
        }
    }

    /// The Euclidean quotient and remainder of an integral term by a whole divisor other than 0.
    pub fn division_of_term(&mut self, dividend: &Term, divisor: &Number) -> [Term; 2] {
        let (size, sign) = (divisor.abs(), divisor / divisor.abs());
        let (quotient, remainder) = if dividend.summands().is_empty() {
            let quotient = (dividend.constant() / &size).floor();
            let remainder = dividend.constant() - &size * &quotient;
            (Term::of_constant(quotient), Term::of_constant(remainder))
        } else if size == Number::ONE {
            (dividend.clone(), Term::default())
        } else {
            let quotient =
                self.compound(Rule::Quotient { dividend: dividend.clone(), divisor: size });
            let remainder = self.compound(Rule::Remainder(quotient.summands()[0].0.var));
            (quotient, remainder)
        };
        [quotient.scaled(&sign), remainder]
    }

    /// The truth of a constant, or of an atom about constants.
    pub fn constant_truth(&self, formula: FormulaId) -> Option<bool> {
        match self.node(formula) {
            Node::Constant(value) => Some(value),
            Node::Atom(atom) => {
                let atom = self.atom(atom);
                let is_constant = atom.term.summands().is_empty() && atom.span() == Span::default();
                is_constant.then(|| atom.relation.holds(atom.term.constant().sign()))
            }
            _ => None,
        }
    }

    /// The operands of a choice that is `max(one, other)`, or with `Relation::Le` their `min`.
    pub fn as_extremum<'a>(&self, rule: &'a Rule) -> Option<(Relation, &'a Term, &'a Term)> {
        let Rule::Choice { condition, then, otherwise, .. } = rule else { return None };
        let Node::Atom(atom) = self.node(*condition) else { return None };
        let atom = self.atom(atom);
        let compares_them = atom.term == then.minus(otherwise);
        (compares_them && matches!(atom.relation, Relation::Ge | Relation::Le)).then_some((
            atom.relation,
            then,
            otherwise,
        ))
    }

    fn compound(&mut self, rule: Rule) -> Term {
        if let Some(&known) = self.compounds.get(&rule) {
            return Term::of_variable(known, 0);
        }
        let symbols = &self.symbols;
        let (operands, condition, extent, cases): (Vec<&Term>, _, _, _) = match &rule {
            Rule::Choice { condition, then, otherwise, .. } => {
                let extent = symbols.hull(then).zip(symbols.hull(otherwise)).map(|(one, other)| {
                    Extent::between(one.least.min(other.least), one.greatest.max(other.greatest))
                });
                let cases = symbols.cases(then).saturating_add(symbols.cases(otherwise));
                (vec![then, otherwise], Some(*condition), extent, cases)
            }
            Rule::Quotient { dividend, divisor } => {
                let extent = symbols.hull(dividend).map(|Extent { least, greatest, .. }| {
                    Extent::between((least / divisor).floor(), (greatest / divisor).floor())
                });
                (vec![dividend], None, extent, 1)
            }
            Rule::Remainder(quotient) => {
                let (dividend, divisor) = symbols.division(*quotient);
                (
                    vec![dividend],
                    None,
                    Some(Extent::between(Number::ZERO, divisor - Number::ONE)),
                    1,
                )
            }
        };
        let inner = || operands.iter().flat_map(|term| symbols.compounds(term));
        let is_temporal = condition.is_some_and(|condition| self.is_temporal(condition))
            || inner().any(|(_, inner)| inner.is_temporal);
        let has_props = condition.is_some_and(|condition| self.has_props(condition))
            || inner().any(|(_, inner)| inner.has_props);
        let is_integral = operands.iter().all(|term| symbols.is_integral(term));
        let is_enumerated = matches!(rule, Rule::Choice { is_enumerated: true, .. });
        let domain = if is_integral { Domain::Int } else { Domain::Real };
        let definition =
            Definition { rule: rule.clone(), is_temporal, has_props, rank: self.len(), cases };
        let var = self.symbols.define(definition, domain, extent, is_enumerated);
        self.compounds.insert(rule, var);
        Term::of_variable(var, 0)
    }
}

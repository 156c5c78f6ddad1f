//! What can be done with a term by cases: comparing it, dividing it and shifting it.
//!
//! An atom speaks of one letter, so a condition with a temporal operator cannot stay inside it. It
//! is lifted out instead. Cases that leave the same term are shared, which keeps chains linear and
//! counts quadratic.

use hashbrown::HashMap;

use super::{Atom, Binary, FormulaId, Formulas, Node, Number, Part, Quantity, Relation, Rule};
use super::{Shifted, Span, Symbols, Term, Unary, VarId};

/// The most summands in all the cases of one term.
pub(crate) const MAX_CASES: usize = 2_000_000;

/// A term has too many cases.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TooManyCases;

/// A node of a decision diagram. Branches are earlier positions in it.
pub(super) enum Case {
    Leaf(Term),
    Split { condition: FormulaId, then: usize, otherwise: usize },
}

impl Symbols {
    /// The diagram that splits on the choices which pass `is_lifted`, with its root last; `None`
    /// if its terms would have more than `limit` summands. `is_settled` ends a branch early.
    pub(super) fn diagram(
        &self,
        root: &Term,
        is_lifted: impl Fn(VarId) -> bool,
        is_settled: impl Fn(&Term) -> bool,
        mut limit: usize,
    ) -> Option<Vec<Case>> {
        let (mut cases, mut positions) = (Vec::new(), HashMap::<Term, usize>::new());
        let mut pending = vec![root.clone()];
        while let Some(term) = pending.pop() {
            if positions.contains_key(&term) {
                continue;
            }
            let mut newest_first = term.summands().iter().rev();
            let choice =
                newest_first.find_map(|(read, factor)| match &self.definition(read.var)?.rule {
                    Rule::Choice { condition, then, otherwise, .. } if is_lifted(read.var) => {
                        let rest = term.plus(&-factor, &Term::of_variable(read.var, 0));
                        Some((
                            *condition,
                            [then, otherwise].map(|branch| rest.plus(factor, branch)),
                        ))
                    }
                    _ => None,
                });
            let case = match choice.filter(|_| !is_settled(&term)) {
                None => Case::Leaf(term.clone()),
                Some((condition, branches)) => match [0, 1]
                    .map(|side| positions.get(&branches[side]))
                {
                    [Some(&then), Some(&otherwise)] => Case::Split { condition, then, otherwise },
                    _ => {
                        limit = limit.checked_sub(1 + term.summands().len())?;
                        pending.push(term);
                        pending.extend(branches);
                        continue;
                    }
                },
            };
            positions.insert(term, cases.len());
            cases.push(case);
        }
        Some(cases)
    }

    /// The truth of `term relation 0`, if the ranges of its variables settle it.
    pub fn settled(&self, term: &Term, relation: Relation) -> Option<bool> {
        let hull = self.hull(term)?;
        let (low, high) = (hull.least.sign(), hull.greatest.sign());
        let spans_zero = low.is_lt() && high.is_gt();
        let truth = relation.holds(low);
        (relation.holds(high) == truth && !spans_zero).then_some(truth)
    }
}

impl Formulas {
    /// `quantity relation 0`.
    pub fn comparison(
        &mut self,
        quantity: &Quantity,
        relation: Relation,
    ) -> Result<FormulaId, TooManyCases> {
        let Quantity { strong, weak, .. } = *quantity;
        let mut results: Vec<FormulaId> = Vec::new();
        for case in self.temporal_cases(&quantity.term)? {
            results.push(match case {
                Case::Leaf(term) => self.constraint(Atom { term, relation, strong, weak }),
                Case::Split { condition, then, otherwise } => {
                    self.either(condition, results[then], results[otherwise])
                }
            });
        }
        Ok(results[results.len() - 1])
    }

    /// `if condition then one else other`, of formulas.
    pub fn either(&mut self, condition: FormulaId, one: FormulaId, other: FormulaId) -> FormulaId {
        let negation = self.not(condition);
        let cases = [(condition, one), (negation, other)];
        let [one, other] = cases.map(|(when, then)| self.binary(Binary::And, when, then));
        self.binary(Binary::Or, one, other)
    }

    /// `max(one, other)` for `Relation::Ge`, and `min` for `Relation::Le`.
    pub fn extremum(
        &mut self,
        relation: Relation,
        one: &Quantity,
        other: &Quantity,
    ) -> Result<Quantity, TooManyCases> {
        let condition = self.comparison(&one.minus(other), relation)?;
        Ok(self.choice(condition, one, other))
    }

    pub fn abs(&mut self, quantity: &Quantity) -> Result<Quantity, TooManyCases> {
        self.extremum(Relation::Ge, quantity, &quantity.scaled(&-Number::ONE))
    }

    /// The Euclidean quotient and remainder of an integral term by a whole divisor other than 0.
    pub fn division(
        &mut self,
        dividend: &Quantity,
        divisor: &Number,
    ) -> Result<[Quantity; 2], TooManyCases> {
        let mut results: Vec<[Term; 2]> = Vec::new();
        for case in self.temporal_cases(&dividend.term)? {
            results.push(match case {
                Case::Leaf(term) => self.division_of_term(&term, divisor),
                Case::Split { condition, then, otherwise } => [0, 1].map(|which| {
                    let branches = [then, otherwise].map(|at| results[at][which].clone());
                    self.choice_of_terms(condition, branches, false)
                }),
            });
        }
        Ok(results.swap_remove(results.len() - 1).map(|term| dividend.with_term(term)))
    }

    fn temporal_cases(&self, term: &Term) -> Result<Vec<Case>, TooManyCases> {
        let symbols = &self.symbols;
        let is_temporal = |var| symbols.definition(var).is_some_and(|inner| inner.is_temporal);
        symbols.diagram(term, is_temporal, |_| false, MAX_CASES).ok_or(TooManyCases)
    }

    /// `quantity`, read `by` instants later. A condition about values is shifted with them, and
    /// any other gets `X` or `Y`.
    pub fn shifted(
        &mut self,
        quantity: &Quantity,
        by: i32,
        is_weak: bool,
    ) -> Result<Quantity, TooManyCases> {
        if by == 0 {
            return Ok(quantity.clone());
        }
        let is_about_values =
            |this: &Formulas, part| !this.has_props(part) && !this.is_temporal(part);
        let roots = self.symbols.compounds(&quantity.term).map(|(var, _)| Part::Compound(var));
        let parts = self.parts_unless(
            roots,
            |part| matches!(part, Part::Formula(formula) if !is_about_values(self, formula)),
        );
        let (mut formulas, mut terms) = (HashMap::new(), HashMap::<VarId, Term>::new());
        let mut span = Span::default();
        let moved = |term: &Term, terms: &HashMap<VarId, Term>, span: &mut Span| {
            term.substituted(|read| {
                terms.get(&read.var).cloned().unwrap_or_else(|| {
                    let read = Shifted { shift: read.shift + by, ..read };
                    *span = span.union(Span::of_shift(read.shift));
                    Term::of_variable(read.var, read.shift)
                })
            })
        };
        for part in parts {
            match part {
                Part::Formula(formula) => {
                    let image = match self.node(formula) {
                        Node::Atom(atom) => {
                            let (atom, mut own) = (self.atom(atom).clone(), Span::default());
                            let term = moved(&atom.term, &terms, &mut own);
                            span = span.union(own);
                            self.constraint(Atom {
                                term,
                                strong: span,
                                weak: Span::default(),
                                ..atom
                            })
                        }
                        node => self.add(node.with_operands(|operand| formulas[&operand])),
                    };
                    formulas.insert(formula, image);
                }
                Part::Compound(var) => {
                    let image = match self.rule(var).clone() {
                        Rule::Choice { condition, then, otherwise, is_enumerated } => {
                            let condition =
                                formulas.get(&condition).copied().unwrap_or_else(|| {
                                    span = span.union(Span::of_shift(by));
                                    let step = if by < 0 { Unary::Yesterday } else { Unary::Next };
                                    (0..by.unsigned_abs())
                                        .fold(condition, |inner, _| self.unary(step, inner))
                                });
                            let branches =
                                [then, otherwise].map(|term| moved(&term, &terms, &mut span));
                            self.choice_of_terms(condition, branches, is_enumerated)
                        }
                        rule => {
                            let quotient =
                                if let Rule::Remainder(quotient) = rule { quotient } else { var };
                            let (dividend, divisor) = self.symbols.division(quotient);
                            let (term, divisor) =
                                (moved(dividend, &terms, &mut span), divisor.clone());
                            let both =
                                self.division(&Quantity { term, ..Quantity::default() }, &divisor)?;
                            both[usize::from(quotient != var)].term.clone()
                        }
                    };
                    terms.insert(var, image);
                }
            }
        }
        let term = moved(&quantity.term, &terms, &mut span);
        let none = Span::default();
        let (strong, weak) =
            if is_weak && quantity.strong == none { (none, span) } else { (span, none) };
        Ok(Quantity { term, strong, weak })
    }
}

//! The input and the proof in one arena, with `X`, `U`, `Y` and `S` as the only temporal operators.
//!
//! A claim about finite traces becomes one about infinite ones. A fresh proposition says that
//! there is a next instant, and any finite trace is padded to an infinite one on which it turns
//! false at the last.

use hashbrown::HashMap;

use super::Sought;
use crate::logic::{Atom, Binary, FormulaId, Formulas, Node, Part, Quantity, Relation, Rule};
use crate::logic::{Span, Term, TooManyLinks, Unary, VarId};

#[derive(Clone, Debug)]
pub(crate) struct Normal {
    pub formulas: Formulas,
    /// What the traces in question satisfy at instant 0.
    pub root: FormulaId,
    /// For finite traces and paths: that there is a next instant.
    pub more: Option<FormulaId>,
    /// How many propositions the input has, with `more`.
    pub given_props: usize,
}

/// The copies that have been made of another arena's formulas and compound terms.
#[derive(Default)]
pub(super) struct Copies {
    formulas: HashMap<FormulaId, FormulaId>,
    compounds: HashMap<VarId, Term>,
}

impl Normal {
    pub fn new(input: &Formulas, root: FormulaId, sought: Sought) -> Result<Normal, TooManyLinks> {
        let mut input = input.clone();
        let root = input.with_chains(root, None)?;
        let mut formulas = Formulas::default();
        formulas.symbols = input.symbols.named();
        let more = matches!(sought, Sought::Finite | Sought::Path(_))
            .then(|| formulas.fresh_prop("more", &mut (0..)));
        let (given_props, top) = (formulas.symbols.props().len(), formulas.constant(true));
        let mut normal = Normal { formulas, root: top, more, given_props };
        // Conditions inside atoms are read on values alone, so they have copies of their own.
        let (mut inner, mut outer) = (Copies::default(), HashMap::new());
        for formula in input.subformulas(root) {
            let copy = match input.node(formula) {
                Node::Atom(atom) if sought == Sought::Finite => {
                    let value = normal.copy(&input, formula, &mut inner);
                    normal.within_trace(input.atom(atom), value)
                }
                Node::Prop(_) | Node::Atom(_) => normal.copy(&input, formula, &mut inner),
                node => normal.operator(node.with_operands(|operand| outer[&operand]), more),
            };
            outer.insert(formula, copy);
        }
        normal.root = outer[&root];
        if let Some(more) = more {
            let ends = normal.not(more);
            let ends = normal.eventually(ends);
            normal.root = normal.formulas.binary(Binary::And, normal.root, ends);
        }
        Ok(normal)
    }

    /// A formula without windows about infinite traces, with names matched. Those that are new
    /// here must not be taken by the other sort.
    pub(super) fn copy(
        &mut self,
        from: &Formulas,
        root: FormulaId,
        copies: &mut Copies,
    ) -> FormulaId {
        self.copy_parts(from, vec![Part::Formula(root)], copies);
        copies.formulas[&root]
    }

    pub(super) fn copy_term(&mut self, from: &Formulas, term: &Term, copies: &mut Copies) -> Term {
        self.copy_parts(
            from,
            from.symbols.compounds(term).map(|(var, _)| Part::Compound(var)).collect(),
            copies,
        );
        self.term(from, term, copies)
    }

    fn copy_parts(&mut self, from: &Formulas, roots: Vec<Part>, copies: &mut Copies) {
        let is_copied = |part| match part {
            Part::Formula(formula) => copies.formulas.contains_key(&formula),
            Part::Compound(var) => copies.compounds.contains_key(&var),
        };
        for part in from.parts_unless(roots, is_copied) {
            match part {
                Part::Formula(formula) => {
                    let copy = match from.node(formula) {
                        Node::Prop(prop) => {
                            let prop = self.formulas.symbols.prop(from.symbols.prop_name(prop));
                            self.formulas.prop(prop.expect("the name has one sort"))
                        }
                        Node::Atom(atom) => {
                            let term = self.term(from, &from.atom(atom).term, copies);
                            self.atom(term, from.atom(atom).relation)
                        }
                        node => self.operator(
                            node.with_operands(|operand| copies.formulas[&operand]),
                            None,
                        ),
                    };
                    copies.formulas.insert(formula, copy);
                }
                Part::Compound(var) => {
                    let copy = match from.rule(var) {
                        Rule::Choice { condition, then, otherwise, .. } => {
                            let branches =
                                [then, otherwise].map(|branch| self.term(from, branch, copies));
                            self.choice(copies.formulas[condition], branches)
                        }
                        rule => {
                            let quotient =
                                if let Rule::Remainder(quotient) = rule { *quotient } else { var };
                            let (dividend, divisor) = from.symbols.division(quotient);
                            let dividend = self.term(from, dividend, copies);
                            self.formulas.division_of_term(&dividend, divisor)
                                [usize::from(quotient != var)]
                            .clone()
                        }
                    };
                    copies.compounds.insert(var, copy);
                }
            }
        }
    }

    fn term(&mut self, from: &Formulas, term: &Term, copies: &Copies) -> Term {
        term.substituted(|read| {
            copies.compounds.get(&read.var).cloned().unwrap_or_else(|| {
                let var = self
                    .formulas
                    .symbols
                    .var(from.symbols.var_name(read.var), from.symbols.domain(read.var));
                Term::of_variable(var.expect("the name has one sort"), read.shift)
            })
        })
    }

    /// With `more`, the operator is read on a finite trace.
    fn operator(&mut self, node: Node, more: Option<FormulaId>) -> FormulaId {
        use {Binary::*, Unary::*};
        let top = self.formulas.constant(true);
        let going_on = |this: &mut Self, formula| match more {
            Some(more) if formula == top => more,
            Some(more) => this.formulas.binary(And, more, formula),
            None => formula,
        };
        let dual = |this: &mut Self, node: Node| {
            let node = node.with_operands(|operand| this.not(operand));
            let formula = this.operator(node, more);
            this.not(formula)
        };
        match node {
            Node::Unary(Not, operand) => self.not(operand),
            Node::Unary(Next, operand) => {
                let next = self.formulas.unary(Next, operand);
                going_on(self, next)
            }
            Node::Binary(Until, hold, goal) => {
                let hold = going_on(self, hold);
                self.formulas.binary(Until, hold, goal)
            }
            Node::Unary(Eventually, goal) => self.operator(Node::Binary(Until, top, goal), more),
            Node::Unary(Once, start) => self.formulas.binary(Since, top, start),
            Node::Binary(StrongRelease, left, right) => {
                let both = self.formulas.binary(And, left, right);
                self.operator(Node::Binary(Until, right, both), more)
            }
            Node::Unary(WeakNext, operand) => dual(self, Node::Unary(Next, operand)),
            Node::Unary(Always, operand) => dual(self, Node::Unary(Eventually, operand)),
            Node::Unary(WeakYesterday, operand) => dual(self, Node::Unary(Yesterday, operand)),
            Node::Unary(Historically, operand) => dual(self, Node::Unary(Once, operand)),
            Node::Binary(Release, left, right) => dual(self, Node::Binary(Until, left, right)),
            Node::Binary(WeakUntil, left, right) => {
                dual(self, Node::Binary(StrongRelease, left, right))
            }
            Node::Binary(Trigger, left, right) => dual(self, Node::Binary(Since, left, right)),
            Node::Constant(_)
            | Node::Unary(Yesterday, _)
            | Node::Binary(And | Or | Implies | Iff | Xor | Since, ..) => self.formulas.add(node),
            Node::Prop(_) | Node::Atom(_) | Node::Window(..) => {
                unreachable!("it is no operator, or a chain by now")
            }
        }
    }

    /// On a finite trace, an atom is false where a strong shift leaves it, and else true where a
    /// weak one does.
    fn within_trace(&mut self, atom: &Atom, value: FormulaId) -> FormulaId {
        let top = self.formulas.constant(true);
        let [strong, weak] = [atom.strong, atom.weak].map(|Span { back, ahead }| {
            let ahead = (0..ahead)
                .fold(top, |rest, _| self.operator(Node::Unary(Unary::Next, rest), self.more));
            let back = (0..back).fold(top, |rest, _| self.formulas.unary(Unary::Yesterday, rest));
            self.and([ahead, back])
        });
        let excused =
            if weak == top { value } else { self.formulas.binary(Binary::Implies, weak, value) };
        self.and([strong, excused])
    }

    /// The shifts that an atom was written with matter no more, so atoms that mean the same are one.
    pub fn atom(&mut self, term: Term, relation: Relation) -> FormulaId {
        self.formulas.constraint(Atom {
            term,
            relation,
            strong: Span::default(),
            weak: Span::default(),
        })
    }

    /// The condition has no temporal operator.
    pub fn choice(&mut self, condition: FormulaId, branches: [Term; 2]) -> Term {
        let [one, other] = branches.map(|term| Quantity { term, ..Quantity::default() });
        self.formulas.choice(condition, &one, &other).term
    }

    pub fn not(&mut self, formula: FormulaId) -> FormulaId {
        match self.formulas.node(formula) {
            Node::Unary(Unary::Not, operand) => operand,
            _ => self.formulas.not(formula),
        }
    }

    pub fn and(&mut self, operands: impl IntoIterator<Item = FormulaId>) -> FormulaId {
        let top = self.formulas.constant(true);
        self.formulas.all(operands.into_iter().filter(|&operand| operand != top))
    }

    pub fn eventually(&mut self, goal: FormulaId) -> FormulaId {
        self.operator(Node::Unary(Unary::Eventually, goal), None)
    }

    pub fn always(&mut self, body: FormulaId) -> FormulaId {
        self.operator(Node::Unary(Unary::Always, body), None)
    }

    /// `Z false`.
    pub fn first(&mut self) -> FormulaId {
        let top = self.formulas.constant(true);
        let later = self.formulas.unary(Unary::Yesterday, top);
        self.not(later)
    }
}

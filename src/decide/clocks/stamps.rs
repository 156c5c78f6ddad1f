//! A formula about clocks, rewritten so that each clock's variable holds the time of its last reset.

use hashbrown::HashSet;

use super::instants::{not_negative_at_one, read_at_zero};
use crate::decide::problem::Input;
use crate::logic::{
    Atom, AtomId, Binary, Clocks, FormulaId, Formulas, LoopRule, Node, Number, Relation, Shifted,
    Term, Tie, VarId,
};
use crate::witness::Witness;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Translation {
    /// A change of variables and nothing more. `X x > x` then has four unknowns.
    Exact,
    /// Such an atom is split by whether the clock is reset, and atoms about a clock's next value need
    /// not repeat. They mean the same up to K, so every witness stays one.
    Relaxed,
}

pub(super) struct Stamped<'a> {
    pub formulas: Formulas,
    pub root: FormulaId,
    pub clocks: &'a Clocks,
    pub now: VarId,
    /// Clocks that are never negative from instant 1 on.
    pub not_negative: HashSet<VarId>,
}

impl<'a> Stamped<'a> {
    pub fn new(input: Input<'_>, clocks: &'a Clocks, translation: Translation) -> Stamped<'a> {
        let old = input.formulas;
        let mut formulas = Formulas::default();
        formulas.symbols = old.symbols.clone();
        let mut name = "now".to_owned();
        while formulas.symbols.get(&name).is_some() {
            name.push('\'');
        }
        let now = formulas.symbols.var(&name, old.symbols.domain(clocks.vars[0]));
        let (now, root) = (now.expect("the name is new"), formulas.constant(true));
        let mut not_negative = not_negative_at_one(old, input.root);
        not_negative.retain(|var| clocks.vars.binary_search(var).is_ok());
        let mut this = Stamped { formulas, root, clocks, now, not_negative };

        let (rest, tied) = this.translate(input, translation);
        let steps = this.steps(rest);
        this.root = this.formulas.binary(Binary::And, rest, steps);
        let atoms = this.formulas.atoms_of(this.root).into_iter();
        let ties = old.ties(input.root).into_iter().map(|tie| Tie {
            term: this.term(&tie.term),
            tests: tie.tests,
            guards: tie.guards.iter().map(|guard| this.atom(guard)).collect(),
        });
        this.formulas.loop_rule = LoopRule {
            loose_props: old.loop_rule.loose_props,
            loose_atoms: atoms.filter(|atom| !tied.contains(atom)).collect(),
            ties: ties.collect(),
            end: Some(this.formulas.end()),
            clocks: None,
        };
        this
    }

    /// The witness in terms of clocks again.
    pub fn read_clocks(&self, mut witness: Witness) -> Witness {
        let name = |var| self.formulas.symbols.var_name(var);
        let times = witness.values.remove(name(self.now)).unwrap_or_default();
        for &clock in &self.clocks.vars {
            let row = witness.values.get_mut(name(clock)).into_iter().flatten();
            row.zip(&times).for_each(|(value, now)| *value = now - &*value);
        }
        witness
    }

    /// The conjuncts other than the clocks' rule, and which of their atoms a loop must repeat.
    fn translate(
        &mut self,
        input: Input<'_>,
        translation: Translation,
    ) -> (FormulaId, HashSet<AtomId>) {
        let old = input.formulas;
        let mut conjuncts = old.conjuncts(input.root);
        conjuncts.retain(|&conjunct| conjunct != self.clocks.rule);
        let mut is_needed = vec![false; input.root.index() + 1];
        conjuncts.iter().for_each(|conjunct| is_needed[conjunct.index()] = true);
        let mut parts = old.subformulas(input.root);
        for &part in parts.iter().rev() {
            let needed = is_needed[part.index()];
            old.node(part).operands().for_each(|operand| is_needed[operand.index()] |= needed);
        }
        parts.retain(|part| is_needed[part.index()]);

        let at_zero = read_at_zero(old, input.root);
        let (mut new, mut tied) = (vec![self.root; input.root.index() + 1], HashSet::new());
        for part in parts {
            let of = |operand: FormulaId| new[operand.index()];
            new[part.index()] = match old.node(part) {
                Node::Window(tense, window, hold, goal) => {
                    self.formulas.within(tense, old.window(window), of(hold), of(goal))
                }
                Node::Atom(id) => {
                    let atom = &self.simplest(old.atom(id), at_zero[part.index()]);
                    let ahead =
                        |(read, _): &(Shifted, _)| read.shift > 0 && self.is_clock(read.var);
                    let is_relaxed = translation == Translation::Relaxed
                        && atom.term.summands().iter().any(ahead);
                    let split =
                        if is_relaxed { self.split(atom, at_zero[part.index()]) } else { None };
                    let formula =
                        split.unwrap_or_else(|| self.formulas.constraint(self.atom(atom)));
                    if let (Node::Atom(id), false) = (self.formulas.node(formula), is_relaxed) {
                        tied.insert(id);
                    }
                    formula
                }
                node => self.formulas.add(node.with_operands(of)),
            };
        }
        (self.formulas.all(conjuncts.iter().map(|conjunct| new[conjunct.index()])), tied)
    }

    /// `x = 0` is a single bound where x is not negative.
    fn simplest(&self, atom: &Atom, at_zero: bool) -> Atom {
        let is_zero_test = matches!(atom.term.summands(), [(read, factor)]
            if read.shift == 0 && factor.is_positive() && self.not_negative.contains(&read.var))
            && atom.relation == Relation::Eq
            && atom.term.constant().is_zero();
        let relation = if is_zero_test && !at_zero { Relation::Le } else { atom.relation };
        Atom { relation, ..atom.clone() }
    }

    fn is_clock(&self, var: VarId) -> bool {
        self.clocks.vars.binary_search(&var).is_ok()
    }

    pub fn term(&self, term: &Term) -> Term {
        let mut summands = Vec::new();
        for (read, factor) in term.summands().iter().cloned() {
            if self.is_clock(read.var) {
                summands.extend([(read, -&factor), (Shifted { var: self.now, ..read }, factor)]);
            } else {
                summands.push((read, factor));
            }
        }
        Term::new(summands, term.constant().clone())
    }

    fn atom(&self, atom: &Atom) -> Atom {
        Atom { term: self.term(&atom.term), ..*atom }
    }

    pub fn compare(
        &mut self,
        left: (VarId, i32),
        relation: Relation,
        right: (VarId, i32),
    ) -> FormulaId {
        let [left, right] = [left, right].map(|(var, shift)| Term::of_variable(var, shift));
        self.formulas.constraint(Atom::new(left.minus(&right), relation))
    }

    /// An atom about `X x - x` alone, which is the delay unless x is reset, and -x if it is.
    fn split(&mut self, atom: &Atom, at_zero: bool) -> Option<FormulaId> {
        let [(before, minus), (after, factor)] = atom.term.summands() else { return None };
        let (x, constant) = (before.var, atom.term.constant());
        if (before.shift, after.shift, after.var) != (0, 1, x)
            || !(minus + factor).is_zero()
            || (at_zero && !self.clocks.from_start)
        {
            return None;
        }
        let not_negative = !at_zero && self.not_negative.contains(&x);
        let holds = |number: &Number| atom.relation.holds(number.sign());
        let case = |this: &mut Self, term: Term| {
            let term = term.scaled(factor).with_constant(constant.clone());
            this.formulas.constraint(Atom::new(term, atom.relation))
        };
        let if_kept = if constant.is_zero() {
            self.formulas.constant(holds(factor))
        } else {
            case(self, Term::of_variable(self.now, 1).minus(&Term::of_variable(self.now, 0)))
        };
        let if_reset = if not_negative && constant.is_zero() && holds(minus) == holds(constant) {
            self.formulas.constant(holds(minus))
        } else {
            case(self, Term::of_variable(x, 0).minus(&Term::of_variable(self.now, 0)))
        };
        let reset = self.is_reset(x, not_negative);
        let kept = self.formulas.not(reset);
        let cases = [(kept, if_kept), (reset, if_reset)];
        let cases = cases.map(|(when, then)| self.formulas.binary(Binary::And, when, then));
        Some(self.formulas.any(cases))
    }

    pub fn is_reset(&mut self, x: VarId, not_negative: bool) -> FormulaId {
        self.compare((x, 1), if not_negative { Relation::Ge } else { Relation::Eq }, (self.now, 1))
    }

    fn steps(&mut self, rest: FormulaId) -> FormulaId {
        let (step, lemmas) = (self.step(true), self.lemmas(rest));
        let later = self.formulas.all([step].into_iter().chain(lemmas));
        let later = self.formulas.at_every_instant(later, false);
        let first = self.clocks.from_start.then(|| self.step(false));
        self.formulas.all(first.into_iter().chain([later]))
    }

    /// With a clock that is not negative, each equality is one bound, and the two exclude each other.
    fn step(&mut self, after_zero: bool) -> FormulaId {
        let now = self.now;
        let mut parts = vec![self.compare((now, 1), Relation::Gt, (now, 0))];
        for &x in &self.clocks.vars {
            if after_zero && self.not_negative.contains(&x) {
                let (reset, kept) =
                    (self.is_reset(x, true), self.compare((x, 1), Relation::Le, (x, 0)));
                parts.push(self.formulas.binary(Binary::Xor, reset, kept));
                parts.push(self.compare((x, 1), Relation::Ge, (x, 0)));
                parts.extend([0, 1].map(|at| self.compare((x, at), Relation::Le, (now, at))));
            } else {
                let (reset, kept) =
                    (self.is_reset(x, false), self.compare((x, 1), Relation::Eq, (x, 0)));
                parts.push(self.formulas.binary(Binary::Or, reset, kept));
            }
        }
        self.formulas.all(parts)
    }
}
